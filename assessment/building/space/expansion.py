"""From a structure's tables to its joints and members."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Any, NamedTuple

from assessment.building.layout import LONGEST_MEMBER_M, SHORTEST_MEMBER_M
from assessment.building.quantities import require_known
from assessment.building.space import segments
from assessment.building.space.entries import merged_beams, merged_columns, merged_walls
from assessment.building.space.layout import Link, SpaceJoint, SpaceLayout, SpaceMember, axes_of
from assessment.building.space.panels import find_panels, on_floors
from assessment.building.space.plan import PLACE, Plan
from assessment.building.space.polygons import NEAR_M, Point
from assessment.building.space.segments import Segment
from assessment.building.space.spans import find_spans, with_sections_by_span
from assessment.building.space.supports import free_to_twist, point_loads, with_supports
from assessment.building.space.tables import Members, SpaceBeams, SpaceColumns, StructureTables, Walls
from assessment.core.errors import InputError
from assessment.core.wording import phrase, tr

_Node = tuple[str, int]
"""A point and a level; level 0 is a column's base."""


class _Piece(NamedTuple):
    """A beam of the file, or a part of it between two joints."""

    entry: SpaceBeams
    whole: Segment


def lay_out(tables: StructureTables) -> SpaceLayout:
    return _Expansion(Plan(tables)).layout()


class _Expansion:
    def __init__(self, plan: Plan) -> None:
        self.plan, self.tables = plan, plan.tables
        columns, walls, beams = merged_columns(plan), merged_walls(plan), merged_beams(plan)
        self.uprights: dict[_Node, SpaceColumns | Walls] = {
            **{(points[0], level): entry for (points, level), entry in columns.items()},
            **{(plan.middle(points), level): entry for (points, level), entry in walls.items()},
        }
        self.bases_m = self._bases_m()
        self.uprights = {
            node: entry
            for node, entry in sorted(self.uprights.items())
            if self._z_m(node) > self.bases_m.get(node[0], -math.inf) + NEAR_M
        }
        self.lowest = dict(reversed(self.uprights.keys()))
        by_level: dict[int, dict[Segment, SpaceBeams]] = defaultdict(dict)
        for (points, level), entry in beams.items():
            by_level[level][points[0], points[1]] = entry
        self.beams: dict[tuple[Segment, int], _Piece] = {}
        self.edges: dict[tuple[Segment, int], _Node] = {}
        for level in range(1, len(self.tables.levels_m) + 1):
            self._divide(level, by_level[level])
        self.flat_nodes = {(point, level) for pair, level in (*self.beams, *self.edges) for point in pair}
        self.feet = {node: self._foot(node) for node in self.uprights}
        ends = {*map(self._shared, self.feet), *self.feet.values()}
        nodes = sorted(self.flat_nodes | ends, key=lambda node: node[::-1])
        self.number = {node: index for index, node in enumerate(nodes)}

    def layout(self) -> SpaceLayout:
        plan = self.plan
        joints = with_supports(plan, [self._joint(node) for node in self.number], self._founded())
        members = [self._upright(node, entry, joints) for node, entry in self.uprights.items()]
        # A wall takes the place of a beam along its top, and that beam's loads.
        beams = {key: piece for key, piece in self.beams.items() if self.edges.get(key, ("", 0))[1] != key[1]}
        members += [self._beam(*key, piece) for key, piece in beams.items()]
        if not members:
            raise InputError(tr("has no member left"), PLACE)
        links = tuple(self._links(beams))
        tops = [link for link in links if members[link.wall].level == link.level]
        spans = find_spans(
            plan, joints, members, {joint for link in tops for joint in (link.start, link.end)}
        )
        entries = dict(enumerate((piece.entry for piece in beams.values()), start=len(self.uprights)))
        for span in (span for span in spans if len(span.members) > 1):
            for index, member in zip(span.members, list(with_sections_by_span(members, span)), strict=True):
                if not (entries[index].start_section or entries[index].end_section):
                    members[index] = member
        self._refuse_loose_feet(joints)
        floors = find_panels(plan)
        joints = free_to_twist(on_floors(joints, [*members, *links], floors), self._founded())
        return SpaceLayout(
            joints=tuple(joints),
            members=tuple(self._with_own_sections(members)),
            links=links,
            spans=spans,
            floors=floors,
            loads=tuple(point_loads(plan, joints)),
            surprises=plan.surprises,
        )

    def _bases_m(self) -> dict[str, float]:
        """By point. A wall stands on the lower foundation of its two ends."""
        bases, standing = dict[str, float](), {point for point, _ in self.uprights}
        for key, z_m in self.tables.bases_m.items():
            inside = self.plan.inside(key, f"{PLACE}.bases_m")
            walls = {name for name, ends in self.plan.wall_ends.items() if inside.issuperset(ends)}
            if standing.isdisjoint(inside | walls):
                raise InputError(tr("no column or wall stands there"), f"{PLACE}.bases_m.{key}")
            bases |= dict.fromkeys(inside, z_m)
        for name, ends in self.plan.wall_ends.items():
            if any(end in bases for end in ends):
                bases[name] = min(bases.get(end, 0.0) for end in ends)
        return bases

    def _z_m(self, node: _Node) -> float:
        return self.tables.levels_m[node[1] - 1] if node[1] else self.bases_m.get(node[0], 0.0)

    def _is_founded(self, node: _Node) -> bool:
        point, level = node
        return level == 1 or (point in self.bases_m and level == self.lowest[point])

    def _foot(self, node: _Node) -> _Node:
        """Its own base, or the joint of the level below. On a slope, beams may meet a base."""
        point, level = node
        below = self._shared((point, level - 1))
        if not self._is_founded(node):
            return below
        if below in self.flat_nodes and abs(self._z_m(below) - self._z_m((point, 0))) <= NEAR_M:
            return below
        return point, 0

    def _shared(self, node: _Node) -> _Node:
        """A wall's axis has the joint of the point that lies on it."""
        return self.plan.on_wall_axes.get(node[0], node[0]), node[1]

    def _founded(self) -> set[int]:
        return {self.number[foot] for node, foot in self.feet.items() if self._is_founded(node)}

    def _divide(self, level: int, beams: dict[Segment, SpaceBeams]) -> None:
        """Enter the beams and the walls' edges of one level, from joint to joint."""
        plan = self.plan
        tops = [node for node in self.uprights if node[1] == level]
        feet = [node for node in self.uprights if node[1] == level + 1 and not self._is_founded(node)]
        walls = {_ends(plan, node[0]): node for node in (*feet, *tops) if node[0] in plan.wall_ends}
        points = {point for pair in (*beams, *walls) for point in pair}
        points |= {self._shared(node)[0] for node in tops + feet}
        segments.refuse_coincident(points - plan.wall_ends.keys(), level, plan.xy_m)
        for entry in (*self.tables.loads, *(each for each in self.tables.supports if each.levels)):
            if entry.within in plan.xy_m and level in (entry.levels or (level,)):
                points.add(str(entry.within))
        chains = segments.divided([*(beams | walls)], points, plan.xy_m)
        for whole, beam in beams.items():
            for pair in pairwise(chains[whole]):
                if (other := self.beams.setdefault((pair, level), _Piece(beam, whole)).whole) != whole:
                    cause = phrase(
                        "{id} lies on {other_id}; remove one with `absent = true`",
                        id=_id(whole, level),
                        other_id=_id(other, level),
                    )
                    raise InputError(cause, f"{PLACE}.beams")
        for whole, node in walls.items():
            self.edges |= {(pair, level): node for pair in pairwise(chains[whole])}
        pieces = [pair for chain in chains.values() for pair in pairwise(chain)]
        bays = set(plan.bays())
        odd = [
            pair for pair in pieces if pair not in bays or not self.tables.points_m.keys().isdisjoint(pair)
        ]
        segments.refuse_crossings(odd, pieces, level, plan.xy_m)

    def _joint(self, node: _Node) -> SpaceJoint:
        (point, level), (x_m, y_m) = node, self.plan.xy_m[node[0]]
        return SpaceJoint(
            id=f"{point}.{level}", point=point, level=level, x_m=x_m, y_m=y_m, z_m=self._z_m(node)
        )

    def _upright(self, node: _Node, entry: SpaceColumns | Walls, joints: list[SpaceJoint]) -> SpaceMember:
        start, end = self.number[self.feet[node]], self.number[self._shared(node)]
        name = f"{node[0]}.{node[1]}"
        if isinstance(entry, Walls):
            facing = self._step(_ends(self.plan, node[0]))
        else:
            facing = (math.cos(math.radians(entry.angle_deg)), math.sin(math.radians(entry.angle_deg)))
        return SpaceMember(
            id=name,
            kind="column",
            level=node[1],
            start=start,
            end=end,
            length_m=_plausible(name, joints[end].z_m - joints[start].z_m),
            axes=axes_of(facing, is_upright=True),
            buckling_factors=(entry.buckling_factor, entry.buckling_factor_lateral),
            wall_length_m=math.hypot(*facing) if isinstance(entry, Walls) else None,
            **_member_keys(entry, (True, True)),
        )

    def _beam(self, pair: Segment, level: int, piece: _Piece) -> SpaceMember:
        is_whole = (pair[0] == piece.whole[0], pair[1] == piece.whole[1])
        return SpaceMember(
            kind="beam",
            along=self.plan.along(*piece.whole),
            loads_kn_m=piece.entry.loads_kn_m,
            **self._flat(pair, level),
            **_member_keys(piece.entry, is_whole),
        )

    def _links(self, kept: dict[tuple[Segment, int], _Piece]) -> Iterator[Link]:
        walls = {node: index for index, node in enumerate(self.uprights)}
        for key, wall in self.edges.items():
            loads = self.beams[key].entry.loads_kn_m if key in self.beams and key not in kept else {}
            yield Link(wall=walls[wall], loads_kn_m=loads, **self._flat(*key))

    def _flat(self, pair: Segment, level: int) -> dict[str, Any]:
        name, step = _id(pair, level), self._step(pair)
        return {
            "id": name,
            "level": level,
            "start": self.number[pair[0], level],
            "end": self.number[pair[1], level],
            "length_m": _plausible(name, math.hypot(*step)),
            "axes": axes_of(step, is_upright=False),
        }

    def _step(self, pair: Segment) -> Point:
        first, second = map(self.plan.xy_m.__getitem__, pair)
        return second[0] - first[0], second[1] - first[1]

    def _refuse_loose_feet(self, joints: list[SpaceJoint]) -> None:
        for (point, level), foot in self.feet.items():
            if not (foot in self.flat_nodes or foot in self.uprights or joints[self.number[foot]].is_support):
                cause = phrase(
                    "column {column}.{level} stands on nothing; give it a column or a beam, or `bases_m`",
                    column=point,
                    level=level,
                )
                raise InputError(cause, f"{PLACE}.columns")

    def _with_own_sections(self, members: list[SpaceMember]) -> Iterator[SpaceMember]:
        own, ids = self.tables.member_sections, {member.id for member in members}
        for name in own:
            require_known(name, ids, tr("member"), f"{PLACE}.member_sections")
        return (replace(each, sections=own[each.id]) if each.id in own else each for each in members)


def _ends(plan: Plan, wall: str) -> Segment:
    first, second = plan.wall_ends[wall]
    return first, second


def _id(pair: Segment, level: int) -> str:
    return f"{pair[0]}-{pair[1]}.{level}"


def _member_keys(entry: Members, has_end: tuple[bool, bool]) -> dict[str, Any]:
    """`has_end` says whether the member has each end of the entry's, of which it may be only a part."""
    support = entry.support_section or entry.section
    ends = list(zip(("start", "end"), (entry.start_section, entry.end_section), has_end, strict=True))
    first, last = ((own if is_kept else None) or support for _, own, is_kept in ends)
    return {
        "sections": (first, entry.section, last),
        "support_zone": entry.support_zone,
        "hinges": tuple(is_kept and entry.hinges in (name, "both") for name, _, is_kept in ends),
        "stiffness_factor": entry.stiffness_factor,
    }


def _plausible(name: str, length_m: float) -> float:
    if not SHORTEST_MEMBER_M - 1e-9 <= length_m <= LONGEST_MEMBER_M:
        cause = phrase(
            "{name} is {length_m:g} m long, outside the plausible {shortest:g} to {limit:g} m; "
            "are the coordinates in metres, and its base below its top?",
            name=name,
            length_m=length_m,
            shortest=SHORTEST_MEMBER_M,
            limit=LONGEST_MEMBER_M,
        )
        raise InputError(cause, PLACE)
    return length_m
