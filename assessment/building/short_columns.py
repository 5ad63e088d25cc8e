"""Columns that are much shorter between their faces than a frame's centre lines make them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from assessment.building.connections import Run, connections, runs
from assessment.building.layout import SHORTEST_MEMBER_M, Layout
from assessment.building.sections import Section
from assessment.mechanics.frame.holding import Hold

SHORTENED = 0.9
"""A stated clear length above this part of the drawn one is only another way of measuring it."""
SQUAT_DEPTHS = 4.0
"""A column no longer than this many depths has L_v/h ≤ 2, and is squat by EN 1998-3 A.3.3.1(3)."""
DEEP_JOINTS = 2 / 3
"""Where the clear length is less than this part of the centre lines', these miss over two thirds of the
column's stiffness in bending."""


@dataclass(frozen=True, kw_only=True)
class ShortColumns:
    """Of one frame. Members are indices into its layout."""

    holds: tuple[Hold, ...]
    """Of the captive columns: a wall holds each from its foot up to its stated clear length."""
    squat: Mapping[int, float]
    """Of the squat columns between deep beams, the clear length over that of the centre lines."""

    def __bool__(self) -> bool:
        return bool(self.holds or self.squat)


def short_columns(
    layout: Layout, sections: Mapping[str, Section], clear_lengths_m: Mapping[str, float]
) -> ShortColumns:
    number = {member.id: index for index, member in enumerate(layout.members)}
    holds: list[Hold] = []
    squat: dict[int, float] = {}
    for run, stated_m in _columns(layout, sections, clear_lengths_m):
        indices, drawn_m = [number[member.id] for member in run.members], run.clear_mm / 1e3
        length_m = sum(member.length_m for member in run.members)
        depth_m = max(sections[member.sections[1]].h_mm for member in run.members) / 1e3
        if stated_m < SHORTENED * drawn_m:
            holds.append(_hold(run, indices, length_m - run.end.face_m("column", sections) - stated_m))
        elif drawn_m < min(DEEP_JOINTS * length_m, SQUAT_DEPTHS * depth_m + 1e-9):
            squat |= dict.fromkeys(indices, max(drawn_m, depth_m / 2) / max(length_m, depth_m / 2))
    return ShortColumns(holds=tuple(holds), squat=squat)


def held_layout(layout: Layout, holds: Sequence[Hold]) -> Layout:
    """The joints and members of `with_holds`. Both parts of a captive column have its id."""
    joints, members = list(layout.joints), list(layout.members)
    for hold in holds:
        column, top = members[hold.member], len(joints)
        foot, free_m = joints[column.start], column.length_m - hold.length_m
        joints.append(replace(foot, level=0, z_m=foot.z_m + hold.length_m, restraints=(False, False, True)))
        (start, span, end), zone_m = column.sections, column.support_zone * column.length_m
        members[hold.member] = replace(
            column,
            start=top,
            length_m=free_m,
            sections=(start if hold.length_m < zone_m else span, span, end),
            support_zone=min(zone_m / free_m, 0.49),
            hinges=(False, column.hinges[1]),
        )
        members.append(replace(column, end=top, length_m=hold.length_m, sections=(start, span, span)))
    return replace(layout, joints=tuple(joints), members=tuple(members))


def _columns(
    layout: Layout, sections: Mapping[str, Section], clear_lengths_m: Mapping[str, float]
) -> Iterator[tuple[Run, float]]:
    """Each column from floor to floor, with the least clear length that is stated or drawn."""
    for run in runs(layout, connections(layout), sections):
        if run.members[0].kind == "column":
            stated = [clear_lengths_m[member.id] for member in run.members if member.id in clear_lengths_m]
            yield run, min([run.clear_mm / 1e3, *stated])


def _hold(run: Run, indices: list[int], held_m: float) -> Hold:
    position = 0
    while position < len(indices) - 1 and held_m >= run.members[position].length_m:
        held_m -= run.members[position].length_m
        position += 1
    length_m = run.members[position].length_m
    least = min(SHORTEST_MEMBER_M, length_m / 4)
    return Hold(indices[position], min(max(held_m, least), length_m - least), tuple(indices[:position]))
