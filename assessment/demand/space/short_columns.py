"""A structure whose short columns are as stiff as they really are, by the rules of a plane frame.

The file does not say which way a parapet runs, so it holds its column in both directions.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from assessment.building.layout import SHORTEST_MEMBER_M
from assessment.building.short_columns import DEEP_JOINTS, SHORTENED, SQUAT_DEPTHS
from assessment.building.space.layout import Link, SpaceLayout
from assessment.building.stated import clear_lengths_m
from assessment.core.arrays import Array, Indices
from assessment.demand.space.model import StructureModel

_NO_TURN = (False, False, False, True, True, False)


@dataclass(frozen=True)
class Shortened:
    model: StructureModel
    """Its members keep their numbers."""
    held_m: Mapping[int, float]
    """Of the captive columns, the length that a wall holds from the foot."""

    @classmethod
    def of(cls, model: StructureModel) -> Self | None:
        """None where no column is captive, and none squat between deep beams."""
        layout, sections, stated = model.layout, model.building.sections, clear_lengths_m(model.building)
        held_m, squat = {}, {}
        for index, member in enumerate(layout.members):
            if member.kind != "column" or member.is_wall:
                continue
            foot_m, top_m = (layout.face_m(index, end, sections) for end in (0, 1))
            length_m, section = member.length_m, sections[member.sections[1]]
            drawn_m, depth_m = max(length_m - foot_m - top_m, 0.0), max(section.h_mm, section.b_mm) / 1e3
            if stated.get(member.id, drawn_m) < SHORTENED * drawn_m:
                least_m = min(SHORTEST_MEMBER_M, length_m / 4)
                held_m[index] = min(max(length_m - top_m - stated[member.id], least_m), length_m - least_m)
            elif drawn_m < min(DEEP_JOINTS * length_m, SQUAT_DEPTHS * depth_m + 1e-9):
                squat[index] = max(drawn_m, depth_m / 2) / max(length_m, depth_m / 2)
        if not held_m and not squat:
            return None
        return cls(StructureModel(model.building, _held(layout, held_m) if held_m else layout, squat), held_m)

    def distances_m(self, members: Indices, x_m: Array) -> Array:
        """Along its members. A station behind a parapet takes the forces at its top."""
        held_m = np.zeros(len(self.model.layout.members))
        held_m[list(self.held_m)] = list(self.held_m.values())
        return np.maximum(x_m - held_m[members], 0.0)


def _held(layout: SpaceLayout, held_m: Mapping[int, float]) -> SpaceLayout:
    """Each captive column starts at a new joint, which cannot turn, on a rigid link pinned to the floor."""
    joints, members, links = list(layout.joints), list(layout.members), list(layout.links)
    for index, length_m in held_m.items():
        column, top = members[index], len(joints)
        foot = joints[column.start]
        joints.append(
            replace(
                foot,
                level=0,
                z_m=foot.z_m + length_m,
                restraints=_NO_TURN,
                springs=(0.0,) * 6,
                touches_floor=False,
                is_on_floor=False,
            )
        )
        free_m, hinges = column.length_m - length_m, (False, column.hinges[1])
        members[index] = replace(column, start=top, length_m=free_m, hinges=hinges)
        stub = {"start": column.start, "end": top, "wall": index, "level": column.level}
        links.append(Link(id=column.id, length_m=length_m, axes=column.axes, **stub))  # type: ignore[arg-type]
    return replace(layout, joints=tuple(joints), members=tuple(members), links=tuple(links))
