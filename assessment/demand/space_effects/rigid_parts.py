"""Where a structure's model leans on a rigid floor or a wall's rigid edge that the building may not have."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from assessment.building.space import Panel, SpaceLayout
from assessment.building.space.polygons import NEAR_M, Point, sides, turn
from assessment.core.arrays import Indices
from assessment.core.doubts import Doubt
from assessment.core.wording import names, phrase, tr
from assessment.demand.space.model import StructureModel
from assessment.demand.space.takedown import floor_shares

_LANDING = 0.1
"""A part with less than this of its level's area is a landing or a canopy, which beams can hold."""


def rigidity_doubts(model: StructureModel) -> list[Doubt]:
    separate = list(_separate_floors(model.layout))
    return [*(separate or _loosely_tied_floors(model)), *_walls_as_beams(model.layout)]


def _walls_as_beams(layout: SpaceLayout) -> Iterator[Doubt]:
    """A wall's rigid edge carries any load to whatever is under it, and relieves a beam along its foot."""
    stands_on = {member.end for member in layout.members if member.is_wall}
    stands_on |= {index for index, joint in enumerate(layout.joints) if joint.holds(2)}
    on_walls = {
        joint
        for link in layout.links
        if layout.members[link.wall].level == link.level
        for joint in (link.start, link.end)
    }
    feet: dict[int, set[int]] = defaultdict(set)
    for link in layout.links:
        if layout.members[link.wall].level > link.level:
            feet[link.wall].update((link.start, link.end))
    if figures := {
        wall.id: wall.wall_length_m
        for number, wall in enumerate(layout.members)
        if wall.wall_length_m and wall.start not in stands_on and not feet[number] <= on_walls
    }:
        yield Doubt(
            kind="wall-as-beam",
            situation="persistent",
            finding=phrase(
                "The walls {walls} stand on no wall or foundation along their whole length, so they work as "
                "deep beams. The model takes them as rigid, and that work was not checked.",
                walls=names(figures),
            ),
            remedy=tr("Check their horizontal bars and their bearings by struts and ties."),
            figures=figures,
        )


def _loosely_tied_floors(model: StructureModel) -> Iterator[Doubt]:
    """Beams, or a corner, pass little shear in plan from one part of a level to another."""
    kinds = {action.kind for action in model.building.actions.values()}
    if kinds.isdisjoint(("wind", "seismic")):
        return
    by_level = defaultdict(list)
    for panel in model.layout.floors:
        by_level[panel.level].append(panel)
    parts = {level: count for level, own in by_level.items() if (count := _large_parts(own)) > 1}
    if parts:
        yield Doubt(
            kind="separate-floors",
            situation="persistent" if "wind" in kinds else "seismic",
            finding=phrase(
                "The floors of level {levels} are in parts that only beams or a corner join, but under "
                "horizontal loads the model ties each level as one rigid floor.",
                levels=names(map(str, parts)),
            ),
            remedy=tr("Give the floor that joins them, or check each part in a file of its own."),
            figures={f"level {level}": float(count) for level, count in parts.items()},
        )


def _large_parts(panels: Sequence[Panel]) -> int:
    """Of one level. Panels are in one part where they meet along a side."""
    owners = {side: number for number, panel in enumerate(panels) for side in sides(panel.outline_m)}
    ties = [(number, owners[b, a]) for (a, b), number in owners.items() if (b, a) in owners]
    outer = {(a, b): number for (a, b), number in owners.items() if (b, a) not in owners}
    ties += [
        (number, other)
        for side, number in outer.items()
        if panels[number].cell is None
        for beside, other in outer.items()
        if _common_m(side, beside) > 2 * NEAR_M
    ]
    areas_m2 = np.bincount(_groups(ties, len(panels)), [panel.area_m2 for panel in panels])
    return int((areas_m2 >= _LANDING * areas_m2.sum()).sum())


def _common_m(side: tuple[Point, Point], other: tuple[Point, Point]) -> float:
    (a, b), length_m = side, math.dist(*side)
    if max(abs(turn(a, b, end)) for end in other) >= 2 * NEAR_M * length_m:
        return 0.0
    along_m = [((x - a[0]) * (b[0] - a[0]) + (y - a[1]) * (b[1] - a[1])) / length_m for x, y in other]
    return min(max(along_m), length_m) - max(min(along_m), 0.0)


def _groups(ties: Sequence[tuple[int, int]], count: int) -> Indices:
    """A number for each of `count` things, shared by those that the ties join."""
    pairs = tuple(np.reshape(ties, (-1, 2)).T.astype(int))
    graph = sparse.coo_array((np.ones(len(ties)), pairs), shape=(count, count))
    return np.asarray(connected_components(graph, directed=False)[1], np.intp)


def _separate_floors(layout: SpaceLayout) -> Iterator[Doubt]:
    """One rigid floor would let separate parts of a level steady each other."""
    nodes: dict[tuple[str, int], int] = defaultdict(lambda: len(nodes))
    joints = [nodes[joint.point, joint.level] for joint in layout.joints]
    ties = [(joints[bar.start], joints[bar.end]) for bar in layout.bars if not bar.axes[0][2]]
    ties += [
        (nodes[p.corners[0], p.level], nodes[corner, p.level]) for p in layout.floors for corner in p.corners
    ]
    ties += _panels_to_their_beams(layout, joints, nodes)
    bodies, parts = _groups(ties, len(nodes)), defaultdict(set)
    for panel in layout.floors:
        parts[panel.level].add(bodies[nodes[panel.corners[0], panel.level]])
    if figures := {f"level {level}": float(len(own)) for level, own in parts.items() if len(own) > 1}:
        yield Doubt(
            kind="separate-floors",
            situation="persistent",
            finding=phrase(
                "The floors of level {levels} are in parts that nothing joins, but the model ties each level "
                "as one rigid floor.",
                levels=names(str(level) for level, own in parts.items() if len(own) > 1),
            ),
            remedy=tr("Give each part a file of its own, or give the beams or floors that join them."),
            figures=figures,
        )


def _panels_to_their_beams(
    layout: SpaceLayout, joints: list[int], nodes: Mapping[tuple[str, int], int]
) -> list[tuple[int, int]]:
    shares = floor_shares(layout)
    firsts = [nodes[panel.corners[0], panel.level] for panel in layout.floors]
    pairs = zip(shares.panel.tolist(), shares.bar.tolist(), strict=True)
    return [(firsts[panel], joints[layout.bars[bar].start]) for panel, bar in pairs]
