"""The points at which beams meet a column, and the members' forces there, whatever the structural model."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from assessment.building.connections import connections
from assessment.building.layout import FrameMember
from assessment.core.arrays import Array
from assessment.core.text import Text
from assessment.demand.effects import Demand, SolvedFrame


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

    def column_shear(self, forces: Array, axis: int) -> Array:
        """That of the column above, from its (arrangements, COMPONENTS). It is positive where it acts against
        a beam that starts here along that axis and sags.
        """
        return forces[:, 1]

    def along(self, axis: int) -> list[Arm]:
        return [beam for beam in self.beams if beam.axis == axis]


def nodes(demand: Demand) -> Iterator[Node]:
    """Those with a beam, in every model that was analysed."""
    for frame in demand.frames:
        yield from _of_frame(frame)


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
            forces[:, 2] += forces[:, 1] * step_m
            if cases := model.cases.get(action):
                first = next(iter(cases.values()))
                forces[:, :3] += of_loads[[cases.get(name, first) for name in demand.arrangements[action]]]
        return found

    def _model(self, name: str) -> _Model:
        frame = next(frame for frame in self._demand.frames if frame.name == name)
        numbers = {member.id: index for index, member in enumerate(frame.layout.members)}
        return _Model(numbers, frame.cases, frame.solution.forces)

    @cached_property
    def _stations(self) -> dict[str, list[int]]:
        stations: dict[str, list[int]] = defaultdict(list)
        for place in self._demand.places:
            stations[place.member] += range(place.stations.start, place.stations.stop)
        return stations
