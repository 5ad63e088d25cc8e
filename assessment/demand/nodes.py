"""The points at which beams meet a column, and the members' forces there, whatever the structural model."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from assessment.building.connections import connections
from assessment.building.layout import FrameMember
from assessment.building.space import Panel, SpaceLayout
from assessment.building.space.layout import SpaceMember
from assessment.core.arrays import Array
from assessment.core.text import Text
from assessment.demand.effects import Demand, SolvedFrame
from assessment.demand.space.model import FRAME
from assessment.demand.space.plan_axes import directions, plan_angle_deg
from assessment.demand.space.reductions import imposed_reductions


class Arm(NamedTuple):
    """A member as seen from a node at one of its ends."""

    member: str
    axis: int
    """For a beam, 0 along its frame or along x, and 1 along y. For a column, the axis of its depth."""
    side: int
    """1 if the member starts at the node, and −1 if it ends there."""
    section: str
    """The name of its section at the node."""
    length_m: float
    is_hinged: bool

    def x_m(self, distance_m: float = 0.0) -> float:
        """From the member's start to the point at that distance from the node."""
        distance_m = min(distance_m, self.length_m)
        return distance_m if self.side > 0 else self.length_m - distance_m


@dataclass(frozen=True, kw_only=True)
class Node:
    id: str
    frame: str
    is_plane: bool
    """In a plane frame nothing is known of the other axis."""
    beams: tuple[Arm, ...]
    below: Arm | None
    above: Arm | None
    is_support: bool
    """Whether the file holds it vertically."""

    above_faces: tuple[tuple[float, float], tuple[float, float]] = ((1.0, 0.0), (0.0, 1.0))
    """For each axis, how far the faces that the upper column's M and lateral M stretch look along it."""
    point_m: tuple[float, float] = (0.0, 0.0)
    floors: tuple[Panel, ...] = ()
    """In a structure, where it is in plan, and the floors of its level."""

    def column_shear(self, forces: Array, axis: int) -> Array:
        """That of the column above along an axis, as a frame signs it, from (arrangements, COMPONENTS)."""
        return forces[:, [1, 3]] @ self.above_faces[axis]

    def along(self, axis: int) -> list[Arm]:
        return [beam for beam in self.beams if beam.axis == axis]


def nodes(demand: Demand) -> Iterator[Node]:
    """Those with a beam, in every model that was analysed."""
    for frame in demand.frames:
        yield from _of_frame(frame)
    if demand.structure is not None:
        yield from _of_structure(demand.structure.layout)


def _of_frame(frame: SolvedFrame) -> Iterator[Node]:
    def arm(member: FrameMember, side: int) -> Arm:
        return Arm(member.id, 0, side, member.sections[1 - side], member.length_m, member.hinges[side < 0])

    for each in connections(frame.layout):
        if beams := tuple(arm(beam, side) for beam, side in ((each.left, -1), (each.right, 1)) if beam):
            yield Node(
                id=each.joint.id,
                frame=frame.name,
                is_plane=True,
                beams=beams,
                below=arm(each.below, -1) if each.below else None,
                above=arm(each.above, 1) if each.above else None,
                is_support=each.joint.restraints[1],
            )


def _of_structure(layout: SpaceLayout) -> Iterator[Node]:
    """A skew member counts along the nearer of the plan's own axes. What meets a wall is no node."""
    floors = defaultdict(list)
    for panel in layout.floors:
        floors[panel.level].append(panel)
    by_level = {level: tuple(own) for level, own in floors.items()}

    axes = directions(plan_angle_deg(layout))

    def arm(member: SpaceMember, end: int) -> Arm:
        x, y = axes @ member.axes[2 if member.kind == "column" else 0][:2]
        axis = int(abs(y) > abs(x))
        return Arm(
            member.id, axis, 1 - 2 * end, member.sections[2 * end], member.length_m, member.hinges[end]
        )

    for joint, meeting in zip(layout.joints, layout.at_joints, strict=True):
        members = [(layout.members[index], end) for index, end in meeting]
        beams = tuple(arm(*each) for each in members if each[0].kind == "beam")
        if not beams or any(member.is_wall for member, _ in members):
            continue
        columns = {end: member for member, end in members if member.kind == "column"}
        _, width, top = np.array(columns[0].axes if 0 in columns else np.eye(3))[:, :2]
        # A frame signs its forces along its beams, which a turned plan may point any way.
        lines = {arm(*each).axis: each[0].axes[0][:2] for each in members if each[0].kind == "beam"}
        x, y = (lines.get(axis, axes[axis]) for axis in (0, 1))
        yield Node(
            id=columns[1].id if 1 in columns else joint.id,
            frame=FRAME,
            is_plane=False,
            beams=beams,
            below=arm(columns[1], 1) if 1 in columns else None,
            above=arm(columns[0], 0) if 0 in columns else None,
            is_support=joint.holds(2),
            above_faces=((-top @ x, -width @ x), (-top @ y, -width @ y)),
            point_m=(joint.x_m, joint.y_m),
            floors=by_level.get(joint.level, ()),
        )


class _Model(NamedTuple):
    numbers: Mapping[str, int]
    """Of its members, by id."""
    cases: Mapping[str, Mapping[Text, int]]
    forces: Callable[[Sequence[int], Array], Array]
    """(cases, forces, points), of the first order."""


class MemberForces:
    """The effects anywhere along the analysed members, in the arrangements of a demand.

    They are those of the nearest station, which hold any sway and redistribution, carried on by statics.
    """

    def __init__(self, demand: Demand) -> None:
        self._demand = demand

    def at(self, frame: str, points: Sequence[tuple[str, float]]) -> dict[str, Array]:
        """By action, (arrangements, COMPONENTS, points), for pairs of a member's id and a distance in m."""
        demand, model = self._demand, self._model(frame)
        x_m = np.array([x for _, x in points])
        own = [self._stations[member] for member, _ in points]
        nearest = [each[np.abs(demand.x_m[each] - x).argmin()] for each, x in zip(own, x_m, strict=True)]
        step_m, numbers = x_m - demand.x_m[nearest], [model.numbers[member] for member, _ in points]
        there, here = (model.forces(numbers, x)[:, :3] for x in (x_m, demand.x_m[nearest]))
        of_loads = there - here
        of_loads[:, 2] -= here[:, 1] * step_m
        found = {}
        for action, effects in demand.effects.items():
            forces = found[action] = effects[:, :, nearest]
            forces[:, [2, 4]] += forces[:, [1, 3]] * step_m
            if cases := model.cases.get(action):
                first = next(iter(cases.values()))
                forces[:, :3] += of_loads[[cases.get(name, first) for name in demand.arrangements[action]]]
        return found

    def lifts(self, beams: Sequence[Arm]) -> dict[str, Array]:
        """By action, (arrangements, beams): what a flat slab's two frames count twice at each beam's node.

        It is the upward load that the structure has there, in kN.
        """
        demand, solved = self._demand, self._demand.structure
        if solved is None:
            return {}
        layout, reductions = solved.layout, imposed_reductions(solved.model)
        numbers = [layout.number[beam.member] for beam in beams]
        joints = [
            layout.members[number].start if beam.side > 0 else layout.members[number].end
            for number, beam in zip(numbers, beams, strict=True)
        ]
        found = {}
        for action, cases in solved.cases.items():
            rows = [cases.get(name, next(iter(cases.values()))) for name in demand.arrangements[action]]
            upwards = (
                solved.loads.on_joints[rows][:, joints, 2]
                - solved.model.loading.point_loads_kn(action)[joints, 2]
            )
            found[action] = np.maximum(upwards, 0.0) * (
                reductions[action][1].min() if action in reductions else 1.0
            )
        return found

    def _model(self, name: str) -> _Model:
        if name == FRAME and (solved := self._demand.structure) is not None:
            return _Model(solved.layout.number, solved.cases, solved.solution.forces)
        frame = next(frame for frame in self._demand.frames if frame.name == name)
        numbers = {member.id: index for index, member in enumerate(frame.layout.members)}
        return _Model(numbers, frame.cases, frame.solution.forces)

    @cached_property
    def _stations(self) -> dict[str, list[int]]:
        stations: dict[str, list[int]] = defaultdict(list)
        for place in self._demand.places:
            stations[place.member] += range(place.stations.start, place.stations.stop)
        # At a face there is a second station, with the code's least moment in place of the real one.
        x_m = self._demand.x_m
        return {
            member: [own[0], *(at for at in own if x_m[own[0]] < x_m[at] < x_m[own[-1]]), own[-1]]
            for member, own in stations.items()
        }
