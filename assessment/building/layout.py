"""A frame's grid tables, expanded to plain joints, members and loads."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise, product
from typing import Any

from assessment.building.frame_tables import Beams, Columns, FrameTables, Load
from assessment.building.members import SUPPORT_ZONE, MemberKind
from assessment.building.quantities import require_known
from assessment.core.errors import InputError
from assessment.core.text import Text
from assessment.core.wording import phrase, tr
from assessment.files.toml import suggestion

MAX_MEMBERS = 50_000
MAX_LOADS = 250_000
SHORTEST_MEMBER_M, LONGEST_MEMBER_M = 0.05, 100.0

_RESTRAINTS = {
    "fixed": (True, True, True),
    "pinned": (True, True, False),
    "roller": (False, True, False),
    "brace": (True, False, False),
}
_Node = tuple[int, int]
"""Line index and level; level 0 is a column's base."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Joint:
    id: str
    """The joint's name in results and messages."""
    line: str
    """The name of its grid line."""
    level: int
    """0 at a column's base."""
    x_m: float
    """Its position along the frame, in m."""
    z_m: float
    """Its elevation, in m."""
    restraints: tuple[bool, bool, bool]
    """Whether a support holds it along x, along z and in rotation."""


@dataclass(frozen=True, slots=True, kw_only=True)
class FrameMember:
    """It runs upwards or towards the last line. A column's bottom face looks towards the last line."""

    id: str
    """The member's name in results and messages."""
    kind: MemberKind
    """The kind of member."""
    grid: str
    """A column's line or a beam's bay."""
    level: int
    """A column lies below its level."""
    start: int
    """The index of its first joint in `Layout.joints`."""
    end: int
    """The index of its last joint in `Layout.joints`."""
    length_m: float
    """Its length between joints, in m."""
    sections: tuple[str, str, str]
    """At the start, in the span and at the end."""
    support_zone: float
    """The fraction of the length, at each end, that has the end's section."""
    hinges: tuple[bool, bool]
    """Whether it is hinged at its start, and at its end."""
    stiffness_factor: float
    """Cracked over gross stiffness, in bending and shear."""
    buckling_length_m: float | None
    """In the frame's plane, in m, as the file states it. The analysis may find a longer one."""
    buckling_length_lateral_m: float | None
    """The same across the frame's plane, in m."""
    held_laterally: bool = False
    """Whether a beam or a floor across the frame holds its top."""


@dataclass(frozen=True, slots=True, kw_only=True)
class AppliedLoad:
    """One entry of `loads`, with the indices of the joints, or else the members, that it acts on."""

    load: Load
    """The entry, as the file gives it."""
    targets: tuple[int, ...]
    """Indices into `Layout.joints`, or else into `Layout.members`."""


@dataclass(frozen=True, kw_only=True)
class Layout:
    joints: tuple[Joint, ...]
    """Level by level, and along each level."""
    members: tuple[FrameMember, ...]
    """The columns line by line, then the beams level by level."""
    loads: tuple[AppliedLoad, ...]
    """Each entry of the frame's `loads`, with what it acts on."""

    def spans(self) -> list[list[int]]:
        """Runs of beams from one column or support to the next, or to a free end."""
        carried = self.carried_joints()
        spans: list[list[int]] = []
        for index, member in enumerate(self.members):
            if member.kind == "beam":
                if spans and self.members[spans[-1][-1]].end == member.start and member.start not in carried:
                    spans[-1].append(index)
                else:
                    spans.append([index])
        return spans

    def carried_joints(self) -> set[int]:
        """Those on a column or on a vertical support."""
        tops = {member.end for member in self.members if member.kind == "column"}
        return tops | {index for index, joint in enumerate(self.joints) if joint.restraints[1]}


class _Grid:
    """The names of a frame's lines, bays and levels."""

    def __init__(self, frame: FrameTables) -> None:
        self.frame = frame
        self.place = f"frames[{frame.name!r}]"
        self.lines = list(frame.lines_m)
        self.line_index = {line: index for index, line in enumerate(self.lines)}
        self.x_m = list(frame.lines_m.values())
        self.joiner = "" if all(len(line) == 1 and line.isalpha() for line in self.lines) else "-"

    def name(self, lines: tuple[int, ...]) -> str:
        return self.joiner.join(self.lines[line] for line in lines)

    def id(self, lines: tuple[int, ...], level: int) -> str:
        name = self.name(lines)
        return f"{self.frame.prefix}{name}{'.' if name[-1].isdigit() else ''}{level}"

    def levels(self, levels: Sequence[int] | None, place: str) -> list[int]:
        top = len(self.frame.levels_m)
        if levels is not None and max(levels) > top:
            cause = phrase("there is no level {level}; `levels_m` has {top}", level=max(levels), top=top)
            raise InputError(cause, f"{place}.levels")
        return list(dict.fromkeys(levels or range(1, top + 1)))

    def pick_lines(self, names: Sequence[str] | None, place: str) -> list[tuple[int, ...]]:
        for name in names or ():
            require_known(name, self.line_index, tr("line"), place)
        return [(self.line_index[name],) for name in dict.fromkeys(names or self.lines)]

    def pick_bays(self, names: Sequence[str] | None, place: str) -> list[tuple[int, ...]]:
        if names is None:
            return list(pairwise(range(len(self.lines))))
        return list(dict.fromkeys(self._bay(name, place) for name in names))

    def _bay(self, name: str, place: str) -> tuple[int, int]:
        for cut in range(1, len(name)):
            left, right = name[:cut], name[cut:].removeprefix("-")
            if -1 < self.line_index.get(left, -1) < self.line_index.get(right, -1):
                return self.line_index[left], self.line_index[right]
        bays = [self.name(bay) for bay in self.pick_bays(None, place)]
        raise InputError(
            phrase("there is no bay '{name}'; {hint}", name=name, hint=suggestion(name, bays)), place
        )


_Key = tuple[tuple[int, ...], int]
"""The lines and the level of a joint or a member."""
_Entries = dict[_Key, dict[str, Any]]


def lay_out(frame: FrameTables) -> Layout:
    grid = _Grid(frame)
    columns = dict(sorted(_merge(grid, "columns", frame.columns).items()))
    beams = dict(sorted(_merge(grid, "beams", frame.beams).items(), key=lambda item: item[0][::-1]))
    feet = _feet(grid, columns)
    ends = [(feet[key], (key[0][0], key[1])) for key in columns]
    ends += [((lines[0], level), (lines[1], level)) for lines, level in beams]
    nodes = sorted({node for pair in ends for node in pair}, key=lambda node: node[::-1])
    number = {node: index for index, node in enumerate(nodes)}
    joints = _joints(grid, number)
    members = [
        _member(grid, key, keys, number[start], number[end], joints)
        for (key, keys), (start, end) in zip((columns | beams).items(), ends, strict=True)
    ]
    loads = _loads(grid, number, {key: index for index, key in enumerate(columns | beams)}, members)
    return Layout(joints=joints, members=tuple(members), loads=tuple(loads))


def _merge(grid: _Grid, table: str, entries: Iterable[Columns | Beams]) -> _Entries:
    merged: _Entries = {}
    for number, entry in enumerate(entries, start=1):
        place = f"{grid.place}.{table}[{number}]"
        given = entry.model_dump(exclude_unset=True)
        if table == "columns":
            picked = grid.pick_lines(given.get("lines"), f"{place}.lines")
        else:
            picked = grid.pick_bays(given.get("bays"), f"{place}.bays")
        levels = grid.levels(entry.levels, place)
        if max(len(picked) * len(levels), len(merged)) > MAX_MEMBERS:
            cause = phrase(
                "a frame may have up to {limit:,} {members}",
                limit=MAX_MEMBERS,
                members=tr("columns", context="member") if table == "columns" else tr("beams"),
            )
            raise InputError(cause, place)
        # A new section replaces the member's old ones at its ends too.
        replaced = ["start_section", "end_section"] if entry.section or entry.support_section else []
        replaced += ["support_section"] if entry.section else []
        changes = dict.fromkeys(replaced) | given
        keys = [(lines, level) for lines in picked for level in levels]
        if entry.section is None:
            keys = [key for key in keys if key in merged]
        if not keys:
            raise InputError(
                tr("defines no member; a new one needs a `section`, and a beam two lines"), place
            )
        for key in keys:
            merged[key] = merged.get(key, {}) | changes
    return merged


def _feet(grid: _Grid, columns: _Entries) -> dict[_Key, _Node]:
    """The node under each column: its own base, or the joint of the level below."""
    lowest: dict[int, int] = {}
    for (line,), level in columns:
        lowest.setdefault(line, level)
    for name in grid.frame.bases_m:
        with_columns = [grid.lines[line] for line in lowest]
        require_known(name, with_columns, tr("column on line"), f"{grid.place}.bases_m.{name}")
    founded = {(line, level) for line, level in lowest.items() if grid.lines[line] in grid.frame.bases_m}
    return {
        (lines, level): (lines[0], 0 if (lines[0], level) in founded else level - 1)
        for lines, level in columns
    }


def _joints(grid: _Grid, number: dict[_Node, int]) -> tuple[Joint, ...]:
    frame = grid.frame
    restraints = {node: _RESTRAINTS["fixed"] for node in number if node[1] == 0}
    for count, support in enumerate(frame.supports, start=1):
        for node in _pick_nodes(
            grid, support.lines, support.levels, number, f"{grid.place}.supports[{count}]"
        ):
            restraints[node] = _RESTRAINTS[support.kind]
    return tuple(
        Joint(
            id=grid.id((line,), level),
            line=grid.lines[line],
            level=level,
            x_m=grid.x_m[line],
            z_m=frame.levels_m[level - 1] if level else frame.bases_m.get(grid.lines[line], 0.0),
            restraints=restraints.get((line, level), (False, False, False)),
        )
        for line, level in number
    )


def _pick_nodes(
    grid: _Grid,
    lines: Sequence[str] | None,
    levels: Sequence[int] | None,
    number: dict[_Node, int],
    place: str,
) -> list[_Node]:
    picked = grid.pick_lines(lines, f"{place}.lines")
    keys = _existing(
        grid, picked, bool(lines), levels, lambda key: (*key[0], key[1]) in number, tr("joint"), place
    )
    return [(line, level) for (line,), level in keys]


def _existing(
    grid: _Grid,
    picked: list[tuple[int, ...]],
    is_named: bool,
    levels: Sequence[int] | None,
    exists: Callable[[_Key], bool],
    what: Text,
    place: str,
) -> list[_Key]:
    """The keys that a selection covers. Whatever is named outright must exist."""
    wanted = list(product(picked, grid.levels(levels, place)))
    found = list(filter(exists, wanted))
    if is_named and levels:
        missing = {grid.id(*key) for key in set(wanted) - set(found)}
        cause = tr("there is no {what} {name}")
    elif is_named:
        missing = {grid.name(at) for at in set(picked) - {key[0] for key in found}}
        cause = tr("there is no {what} on {name}")
    else:
        missing = {str(level) for level in set(levels or ()) - {key[1] for key in found}}
        cause = tr("there is no {what} at level {name}")
    if missing:
        raise InputError(cause.format(what=what, name=min(missing)), place)
    if not found:
        raise InputError(phrase("there is no {what} in the frame", what=what), place)
    return found


def _member(
    grid: _Grid,
    key: _Key,
    keys: dict[str, Any],
    start: int,
    end: int,
    joints: Sequence[Joint],
) -> FrameMember:
    name, is_column = grid.id(*key), len(key[0]) == 1
    length = joints[end].z_m - joints[start].z_m if is_column else joints[end].x_m - joints[start].x_m
    if not SHORTEST_MEMBER_M <= length <= LONGEST_MEMBER_M:
        cause = phrase(
            "{name} is {length:g} m long, outside the plausible {shortest:g} to {limit:g} m; "
            "are the coordinates in metres, and its base below its top?",
            name=name,
            length=length,
            shortest=SHORTEST_MEMBER_M,
            limit=LONGEST_MEMBER_M,
        )
        raise InputError(cause, grid.place)
    if not is_column and end != start + 1:
        cause = phrase(
            "beam {name} runs through joint {id}; give a beam on each side of it",
            name=name,
            id=joints[start + 1].id,
        )
        raise InputError(cause, f"{grid.place}.beams")
    support = keys.get("support_section") or keys["section"]
    return FrameMember(
        id=name,
        kind="column" if is_column else "beam",
        grid=grid.name(key[0]),
        level=key[1],
        start=start,
        end=end,
        length_m=length,
        sections=(keys.get("start_section") or support, keys["section"], keys.get("end_section") or support),
        support_zone=keys.get("support_zone", SUPPORT_ZONE),
        hinges=(keys.get("hinges") in ("start", "both"), keys.get("hinges") in ("end", "both")),
        stiffness_factor=keys.get("stiffness_factor", 1.0),
        buckling_length_m=length * keys.get("buckling_factor", 1.0) if is_column else None,
        buckling_length_lateral_m=length * keys.get("buckling_factor_lateral", 1.0) if is_column else None,
        held_laterally=keys.get("held_laterally", False),
    )


def _loads(
    grid: _Grid,
    joints: dict[_Node, int],
    index: dict[_Key, int],
    members: Sequence[FrameMember],
) -> Iterator[AppliedLoad]:
    total = 0
    bays: list[tuple[int, ...]] = list(dict.fromkeys(lines for lines, _ in index if len(lines) == 2))
    for number, load in enumerate(grid.frame.loads, start=1):
        place = f"{grid.place}.loads[{number}]"
        if load.is_on_joints:
            targets = [joints[node] for node in _pick_nodes(grid, load.lines, load.levels, joints, place)]
        else:
            if load.columns:
                what, picked = (
                    tr("column", context="member"),
                    grid.pick_lines(load.columns, f"{place}.columns"),
                )
            else:
                what, picked = tr("beam"), grid.pick_bays(load.bays, f"{place}.bays") if load.bays else bays
            is_named = bool(load.columns or load.bays)
            keys = _existing(grid, picked, is_named, load.levels, index.__contains__, what, place)
            targets = [index[key] for key in keys]
            _check_extent(load, min((members[target] for target in targets), key=lambda m: m.length_m), place)
        total += len(targets)
        if total > MAX_LOADS:
            raise InputError(phrase("a frame may have up to {limit:,} loads", limit=MAX_LOADS), place)
        yield AppliedLoad(load=load, targets=tuple(targets))


def _check_extent(load: Load, shortest: FrameMember, place: str) -> None:
    for key in ("x_m", "from_m", "to_m"):
        if (distance := getattr(load, key) or 0.0) > shortest.length_m + 1e-9:
            cause = phrase(
                "{distance:g} m is beyond the end of {id}, {length_m:g} m long",
                distance=distance,
                id=shortest.id,
                length_m=shortest.length_m,
            )
            raise InputError(cause, f"{place}.{key}")
    end = shortest.length_m if load.to_m is None else load.to_m
    if load.is_distributed and end - (load.from_m or 0.0) < 1e-3:
        raise InputError(
            phrase("covers no length of {id}: `to_m` must be beyond `from_m`", id=shortest.id), place
        )
