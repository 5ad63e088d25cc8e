"""The panels of a structure's floors, and the joints that move with them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from assessment.building.space import polygons
from assessment.building.space.entries import merged_floors
from assessment.building.space.layout import Bar, Panel, SpaceJoint
from assessment.building.space.plan import PLACE, Plan
from assessment.core.errors import InputError
from assessment.core.wording import phrase

_LEAST_AREA_M2 = 0.001
_OVERLAP_M2 = 0.05


def find_panels(plan: Plan) -> tuple[Panel, ...]:
    cells = set(plan.panels())
    panels = []
    for (points, level), entry in merged_floors(plan).items():
        is_cell = points in cells
        name = f"{':'.join(points[::2] if is_cell else points)}.{level}"
        is_clockwise = polygons.area_m2([plan.xy_m[point] for point in points]) < 0
        corners = points[::-1] if is_clockwise and not is_cell else points
        outline = tuple(plan.xy_m[point] for point in corners)
        if not polygons.is_convex(outline) or polygons.area_m2(outline) < _LEAST_AREA_M2:
            cause = phrase(
                "floor {name} is not convex, or has no area; check its points, or give it in parts", name=name
            )
            raise InputError(cause, f"{PLACE}.floors")
        if entry.cantilever and entry.span not in ("x", "y"):
            cause = phrase('floor {name} is a cantilever, so its `span` is "x" or "y"', name=name)
            raise InputError(cause, f"{PLACE}.floors")
        if entry.edge_loads_kn_m and not entry.cantilever:
            cause = phrase("floor {name} has `edge_loads_kn_m`, and is no `cantilever`", name=name)
            raise InputError(cause, f"{PLACE}.floors")
        cell = plan.cells[points[0]] if is_cell else None
        panels.append(Panel(id=name, level=level, corners=corners, outline_m=outline, cell=cell, entry=entry))
    _refuse_overlaps(panels)
    return tuple(sorted(panels, key=lambda panel: panel.level))


def on_floors(joints: Sequence[SpaceJoint], bars: Sequence[Bar], panels: Sequence[Panel]) -> list[SpaceJoint]:
    """The joints, with those marked that touch a floor, and those that beams tie to one."""
    touching = set(_touching(joints, panels))
    neighbours = defaultdict(list)
    for bar in bars:
        if not bar.axes[0][2]:
            neighbours[bar.start].append(bar.end)
            neighbours[bar.end].append(bar.start)
    reached, front = set(touching), touching
    while front:
        front = {other for joint in front for other in neighbours[joint]} - reached
        reached |= front
    return [
        replace(joint, touches_floor=index in touching, is_on_floor=index in reached)
        for index, joint in enumerate(joints)
    ]


def _touching(joints: Sequence[SpaceJoint], panels: Sequence[Panel]) -> Iterator[int]:
    corners = {(point, panel.level) for panel in panels for point in panel.corners}
    others = defaultdict(list)
    for index, joint in enumerate(joints):
        if (joint.point, joint.level) in corners:
            yield index
        else:
            others[joint.level].append(index)
    at = {
        level: np.array([complex(joints[i].x_m, joints[i].y_m) for i in own]) for level, own in others.items()
    }
    for panel in panels:
        if panel.level in at:
            starts = np.array([complex(*corner) for corner in panel.outline_m])[:, None]
            sides = np.roll(starts, -1, axis=0) - starts
            inside = ((at[panel.level] - starts) * np.conj(sides)).imag >= -polygons.NEAR_M * np.abs(sides)
            yield from (others[panel.level][index] for index in np.flatnonzero(inside.all(axis=0)))


def _refuse_overlaps(panels: Sequence[Panel]) -> None:
    by_level = defaultdict(list)
    for panel in panels:
        by_level[panel.level].append(panel)
    for one in (panel for panel in panels if panel.cell is None):
        for other in by_level[one.level]:
            if other is not one and (
                polygons.area_m2(polygons.overlap(one.outline_m, other.outline_m)) > _OVERLAP_M2
            ):
                cause = phrase(
                    "floor {id} overlaps floor {other_id}; remove one with `absent = true`",
                    id=one.id,
                    other_id=other.id,
                )
                raise InputError(cause, f"{PLACE}.floors")
