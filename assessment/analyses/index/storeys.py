"""The storeys to evaluate: their weights and their columns, from the frames and from `[[index.storeys]]`."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np

from assessment.analyses.index.columns import StandingColumn, StandingWall
from assessment.analyses.planes import planes_of
from assessment.building import Building
from assessment.building.connections import Connection, Run, connections, millimetres, runs
from assessment.building.index import Index, Storey
from assessment.building.model import matching_members
from assessment.building.stated import clear_lengths_m
from assessment.core.errors import InputError
from assessment.core.wording import phrase, tr
from assessment.demand import Demand
from assessment.demand.effects import SolvedFrame
from assessment.demand.levels import SAME_LEVEL_M, Levels
from assessment.demand.seismic import seismic_masses
from assessment.demand.weights import seismic_weights

_SAME_LEVEL_M = 0.01
_ROUNDED = 1.01


@dataclass
class StoreyContents:
    number: int
    direction: str
    weight_above_kn: float = 0.0
    columns: list[StandingColumn] = field(default_factory=list)
    joints: list[Connection] = field(default_factory=list)
    """At the heads of the frames' columns."""
    given: Storey | None = None
    walls: list[StandingWall] = field(default_factory=list)


class Storeys:
    def __init__(self, building: Building, terms: Index, demand: Demand) -> None:
        self.planes = planes_of(building, demand)
        self.building = self.planes.building if self.planes else building
        """With a structure's turned sections."""
        self._terms, self._demand = terms, demand
        frames = [
            each for each in demand.frames if any(member.kind == "column" for member in each.layout.members)
        ]
        self.weights = seismic_weights(building)
        levels = self.weights.levels
        if self.planes is not None:
            frames = [frame for plane in self.planes.along for frame in plane.frames]
            levels = self.planes.along[0].levels
        self._base_m = levels.base_m
        self._tops_m = self._tops(levels)
        self.frames = frames
        self.compression_kn = self._compressions()
        self.elevations_m: list[float] = levels.storeys_m.tolist()
        """Of the top of each true storey."""
        self.count = terms.storey_count or len(self.elevations_m)
        self.too_light: set[int] = set()
        """The storeys whose stated weight `contents` found to be below the frames', and raised."""

    @property
    def height_m(self) -> float | None:
        return self.elevations_m[-1] - self._base_m if self.elevations_m else None

    def number(self, z_m: float) -> int:
        """Of the storey whose top is at or above this elevation. A tower on the roof is one more."""
        return bisect_left(self._tops_m, z_m - _SAME_LEVEL_M) + 1

    def contents(self) -> list[StoreyContents]:
        """By direction, and from the lowest."""
        found: dict[tuple[str, int], StoreyContents] = {}

        def storey(direction: str, number: int) -> StoreyContents:
            return found.setdefault((direction, number), StoreyContents(number, direction))

        ids = [
            member.id for frame in self.frames for member in frame.layout.members if member.kind == "column"
        ]
        redundant = matching_members(self._terms.redundant or (), ids, "index.redundant")
        heights = clear_lengths_m(self.building)
        weights: dict[str, np.ndarray] = defaultdict(lambda: np.zeros(len(self._tops_m) + 1))
        for direction, z_m, weight in self._weights():
            weights[direction][self.number(z_m) - 1] += weight * (z_m > self._base_m)
        space = self._demand.structure.layout.members if self._demand.structure else ()
        walls = {member.id for member in space if member.is_wall}
        for frame in self.frames:
            if frame.layout.members[0].id in walls:
                for number, wall in self._walls(frame, redundant):
                    storey(frame.direction, number).walls += filter(None, [wall])
                continue
            for run in runs(frame.layout, connections(frame.layout), self.building.sections):
                if run.members[0].kind == "column" and run.end.joint.z_m > self._base_m:
                    column, top = (
                        self._standing(frame, run, heights, redundant),
                        self.number(run.end.joint.z_m),
                    )
                    foot = max(run.start.joint.z_m, self._base_m)
                    for number in range(min(self.number(foot + SAME_LEVEL_M), top), top + 1):
                        storey(frame.direction, number).columns.append(column)
                    storey(frame.direction, top).joints.append(run.end)
        for (direction, number), each in found.items():
            each.weight_above_kn = float(weights[direction][number - 1 :].sum())
        for position, given in enumerate(self._terms.storeys, start=1):
            self._add(storey(given.direction, given.storey), given, f"index.storeys[{position}]")
        return [found[key] for key in sorted(found) if found[key].weight_above_kn > 0]

    def _weights(self) -> Iterator[tuple[str, float, float]]:
        """Each seismic weight with its direction and its elevation."""
        if self.planes is not None:
            for plane in self.planes.along:
                joints = (joint for frame in plane.frames for joint in frame.layout.joints)
                for joint, weight in zip(joints, plane.weights_kn.tolist(), strict=True):
                    yield plane.direction, joint.z_m, weight
            return
        for frame in self.frames:
            levels_m = next(each.levels_m for each in self.building.frames if each.name == frame.name)
            for z_m, weight in zip(levels_m, self.weights.frames_kn[frame.name].tolist(), strict=True):
                yield frame.direction, z_m, weight

    def _walls(self, frame: SolvedFrame, redundant: set[str]) -> Iterator[tuple[int, StandingWall | None]]:
        """The lowest length of one wall in each storey. It resists nothing across its thickness."""
        joints, taken = frame.layout.joints, set()
        for member in frame.layout.members:
            foot_m, top_m = max(joints[member.start].z_m, self._base_m), joints[member.end].z_m
            section = self.building.sections[member.sections[0]]
            # The forces grow with height, so their resultant is at two thirds of the wall above.
            lever_m = max(2 / 3 * (joints[-1].z_m - foot_m), top_m - foot_m)
            last = self.number(top_m)
            for number in range(min(self.number(foot_m + SAME_LEVEL_M), last), last + 1):
                if top_m > self._base_m and number not in taken:
                    taken.add(number)
                    wall = StandingWall(
                        name=member.id,
                        section=member.sections[0],
                        compression_kn=self.compression_kn[member.id],
                        lever_m=lever_m,
                        vital=member.id not in redundant,
                    )
                    yield number, wall if section.h_mm > section.b_mm and not member.hinges[0] else None

    def _add(self, storey: StoreyContents, given: Storey, place: str) -> None:
        if given.weight_above_kn and given.weight_above_kn * _ROUNDED < storey.weight_above_kn:
            self.too_light.add(given.storey)
        storey.given, storey.weight_above_kn = (
            given,
            max(given.weight_above_kn or 0.0, storey.weight_above_kn),
        )
        if not self.count:
            raise InputError(
                tr("missing, and it is required where there are no frames"), "index.storey_count"
            )
        if given.storey > self.count:
            raise InputError(phrase("the building has {count} storeys", count=self.count), f"{place}.storey")
        if not storey.weight_above_kn:
            raise InputError(tr("missing, and no frame gives it"), f"{place}.weight_above_kn")
        if not (storey.columns or storey.walls or given.groups or given.columns or given.walls):
            raise InputError(tr("has nothing that resists: give `groups`, `columns` or `walls`"), place)
        storey.columns += [
            StandingColumn(
                name=each.section,
                sections=(each.section,) * 3,
                compression_kn=-each.N_kn,
                clear_mm=millimetres(each.clear_height_m),
                standard_mm=millimetres(max(other.clear_height_m for other in given.columns)),
                count=each.count,
                vital=each.vital,
            )
            for each in given.columns
        ]

    @staticmethod
    def _tops(levels: Levels) -> list[float]:
        """The highest elevation in each true storey, and then that of any tower on the roof."""
        tops = levels.tops_m[levels.is_floor].tolist()
        return tops if levels.is_floor[-1:].all() else [*tops, float(levels.tops_m[-1])]

    def _compressions(self) -> dict[str, float]:
        """At the foot of each column, under the seismic weight."""
        demand = self._demand
        N = np.zeros(len(demand.x_m))
        for action, factor in seismic_masses(self.building).items():
            N += factor * demand.effects[action][0, 0]
        return {
            place.member: -float(N[place.stations.start])
            for place in demand.places
            if place.kind == "column" and place.name == "start"
        }

    def _standing(
        self, frame: SolvedFrame, run: Run, heights: Mapping[str, float], redundant: set[str]
    ) -> StandingColumn:
        foot, head = run.members[0], run.members[-1]
        given = [millimetres(heights[member.id]) for member in run.members if member.id in heights]
        clear_mm = max(min([*given, run.clear_mm]), millimetres(_SAME_LEVEL_M))
        return StandingColumn(
            name=head.id,
            member=foot.id,
            line=(frame.name, foot.grid),
            sections=(foot.sections[0], foot.sections[1], head.sections[2]),
            compression_kn=self.compression_kn[foot.id],
            clear_mm=clear_mm,
            standard_mm=max(run.clear_mm, clear_mm),
            is_fixed=(_holds(run.start) and not foot.hinges[0], _holds(run.end) and not head.hinges[1]),
            vital=any(member.id not in redundant for member in run.members),
        )


def _holds(joint: Connection) -> bool:
    """Against rotation. Like the method, it takes any beam that is not hinged there as rigid."""
    beams = [(joint.left, 1), (joint.right, 0)]
    return joint.joint.restraints[2] or any(beam is not None and not beam.hinges[at] for beam, at in beams)
