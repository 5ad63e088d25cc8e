"""The frames of one direction as a single plane model, joined by their floors, with their masses."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from assessment.analyses.planes import Plane
from assessment.building import Building
from assessment.building.layout import FrameMember, Joint, Layout
from assessment.building.short_columns import held_layout, short_columns
from assessment.building.stated import clear_lengths_m
from assessment.core.arrays import Array, Indices
from assessment.demand.effects import Demand, SolvedFrame
from assessment.demand.levels import Levels
from assessment.demand.weights import SeismicWeights
from assessment.mechanics.frame import Loads, PlaneFrame, Solution, Solver
from assessment.mechanics.frame.holding import Hold, loads_with_holds, with_holds
from assessment.mechanics.pushover import GROUND

GRAVITY_M_S2 = 9.81
_LEVEL_DECIMALS = 2


@dataclass(frozen=True, kw_only=True, eq=False)
class Assembly:
    direction: str
    frames: tuple[str, ...]
    joints: tuple[Joint, ...]
    members: tuple[FrameMember, ...]
    """Their `start` and `end` are indices into this assembly's joints."""
    frame_of_joint: Indices
    gravity: Solution
    """The linear analysis under the gravity load that goes with an earthquake."""
    weights_kn: Array
    """(joints,): seismic weights, those on supports too."""
    torsion_factor: float
    building_levels: Levels
    squat: Mapping[int, float]
    """By squat column between deep beams, its clear length over that of the centre lines."""
    holds: tuple[Hold, ...] = ()
    """Of the captive columns. Each adds a joint, and a member for its held part, after all the others."""
    bare: "Assembly | None" = None
    """Where there are holds, the same frames without them."""
    plane: Plane | None = None
    """Where the frames are the lines of a structure."""

    @property
    def model(self) -> PlaneFrame:
        return self.gravity.frame

    @cached_property
    def held_m(self) -> dict[str, float]:
        """By captive column, the length below its free part."""
        return {self.members[hold.member].id: hold.length_m for hold in self.holds}

    @cached_property
    def offsets_m(self) -> Array:
        """(members,): from the start of the member as it is drawn."""
        offsets = np.zeros(len(self.members))
        offsets[[hold.member for hold in self.holds]] = [hold.length_m for hold in self.holds]
        return offsets

    @cached_property
    def as_drawn(self) -> tuple[tuple[Joint, ...], tuple[FrameMember, ...]]:
        """The joints and members with each captive column in one piece."""
        count = len(self.members) - len(self.holds)
        members = list(self.members[:count])
        for hold, held in zip(self.holds, self.members[count:], strict=True):
            free = members[hold.member]
            members[hold.member] = replace(free, start=held.start, length_m=free.length_m + held.length_m)
        return self.joints[: len(self.joints) - len(self.holds)], tuple(members)

    @cached_property
    def is_column(self) -> np.ndarray:
        return np.array([member.kind == "column" for member in self.members])

    @cached_property
    def compression_kn(self) -> Array:
        """(members,): under gravity, at mid-height of the columns. Beams count as having none."""
        lengths = self.model.lengths_m
        return -self.gravity.forces(np.arange(len(lengths)), lengths / 2)[0, 0] * self.is_column

    @cached_property
    def floor(self) -> Indices:
        """Beams tie their joints, and a floor ties the heaviest run of beams that each frame has there."""
        links = [self.model.ends[~self.is_column]]
        if self.plane is not None:
            floors = self.plane.floors
            on_floor = np.flatnonzero(floors >= 0)
            _, firsts, own = np.unique(floors[on_floor], return_index=True, return_inverse=True)
            ties = np.column_stack([on_floor, on_floor[firsts[own]]])
            return _connected(len(self.joints), np.vstack([*links, ties, self._held_to]))
        run = _connected(len(self.joints), links[0])
        heaviest: dict[float, dict[int, int]] = {}
        for joint in np.argsort(np.bincount(run, self.weights_kn)[run], kind="stable").tolist():
            if self.joints[joint].level:
                heaviest.setdefault(self._elevation[joint], {})[self.frame_of_joint[joint]] = joint
        for by_frame in heaviest.values():
            first, *others = by_frame.values()
            links.append(np.array([(first, other) for other in others], np.intp).reshape(-1, 2))
        return _connected(len(self.joints), np.vstack([*links, self._held_to]))

    @cached_property
    def masses_t(self) -> Array:
        """(joints,): zero where a support holds the joint's floor."""
        held = np.isin(self.floor, self.floor[self.model.restraints[:, 0]])
        return self.weights_kn * ~held / GRAVITY_M_S2

    @cached_property
    def elevations_m(self) -> Array:
        """Of the levels that sway and have mass."""
        return np.unique(self._elevation[self.masses_t > 0])

    @cached_property
    def levels(self) -> Array:
        """(levels, joints): 1 where the joint is on the level."""
        return 1.0 * (self._elevation == self.elevations_m[:, None])

    @cached_property
    def level_means(self) -> Array:
        """(levels, joints): gives the displacement of each level's centre of mass."""
        masses = self.levels * self.masses_t
        return masses / masses.sum(axis=1, keepdims=True)

    @cached_property
    def base_m(self) -> float:
        """The foot of the lowest column that sways."""
        foot, head = self.model.ends[self.is_column].T
        return float(self._elevation[foot[self._elevation[head] >= self.elevations_m[0]]].min())

    @cached_property
    def storey_tops(self) -> Indices:
        """The levels that end a storey. A landing ends none, and a tower on the roof ends its own."""
        z, building = self.elevations_m, self.building_levels
        storeys = building.storey(z)
        tops = set(np.flatnonzero(storeys < 0).tolist())
        for storey in np.unique(storeys[storeys >= 0]).tolist():
            tops.add(
                int(np.where(storeys == storey, np.abs(z - building.storeys_m[storey]), np.inf).argmin())
            )
        return np.array(sorted(tops | {len(z) - 1}))

    @cached_property
    def storey_of_member(self) -> Indices:
        """From 0. A beam belongs to the storey below it."""
        tops = self.elevations_m[self.storey_tops]
        return np.minimum(np.searchsorted(tops, self._elevation[self.model.ends[:, 1]]), len(tops) - 1)

    def struts(self) -> tuple[Indices, Array]:
        """For P-Delta: the columns, then any seismic weight that stands elsewhere and leans on the frames."""
        ends, lengths = self.model.ends[self.is_column], self.model.lengths_m[self.is_column]
        compression = self.compression_kn[self.is_column]
        top = self._elevation[ends[:, 1]]
        crosses = (self._elevation[ends[:, 0]] < self.elevations_m[:, None]) & (
            self.elevations_m[:, None] <= top
        )
        above = np.cumsum((self.levels @ self.weights_kn)[::-1])[::-1]
        leaning = np.maximum(above - crosses @ compression, 0.0) / np.diff(
            self.elevations_m, prepend=self.base_m
        )
        heads = (self.levels * self.masses_t).argmax(axis=1)
        storeys = np.column_stack([np.append(GROUND, heads[:-1]), heads])
        return np.vstack([ends, storeys[leaning > 0]]), np.append(compression / lengths, leaning[leaning > 0])

    @cached_property
    def _elevation(self) -> Array:
        """(joints,): that of the building's level, for a joint on one, and of its floor for a held one."""
        z, levels = self.model.coordinates_m[:, 1], self.building_levels
        level = np.where([joint.level > 0 for joint in self.joints], levels.level(z), -1)
        elevation = np.where(level >= 0, np.append(levels.elevations_m, 0.0)[level], z.round(_LEVEL_DECIMALS))
        elevation[self._held_to[:, 0]] = elevation[self._held_to[:, 1]]
        return elevation

    @cached_property
    def _held_to(self) -> Indices:
        """(holds, 2): the joint at the top of each held part, and the one on the floor that it moves with."""
        ends, first = self.model.ends, len(self.members) - len(self.holds)
        pairs = [
            (ends[hold.member, 0], ends[(*hold.below, first + number)[0], 0])
            for number, hold in enumerate(self.holds)
        ]
        return np.array(pairs, np.intp).reshape(-1, 2)


def assemble(
    building: Building,
    demand: Demand,
    weights: SeismicWeights,
    frames: Sequence[SolvedFrame],
    factors: Mapping[str, float],
) -> Assembly:
    """`factors` are those of the actions that stand on the frames during an earthquake."""
    described = {frame.name: frame for frame in building.frames}
    return _assembled(
        building,
        frames,
        [_under_gravity(building, demand, frame, factors) for frame in frames],
        weights_kn=np.concatenate([weights.at_joints_kn(frame.name) for frame in frames]),
        torsion_factor=max(described[frame.name].torsion_factor for frame in frames),
        levels=weights.levels,
    )


def assemble_plane(plane: Plane, factors: Mapping[str, float], torsion_factor: float) -> Assembly:
    """One direction of a structure. Its columns already have the gravity load of the beams across it."""
    return _assembled(
        plane.building,
        plane.frames,
        [frame.solution.combine(frame.case_factors(factors)[None]) for frame in plane.frames],
        weights_kn=plane.weights_kn,
        torsion_factor=torsion_factor,
        levels=plane.levels,
        plane=plane,
    )


def _assembled(
    building: Building,
    frames: Sequence[SolvedFrame],
    solutions: Sequence[Solution],
    *,
    weights_kn: Array,
    torsion_factor: float,
    levels: Levels,
    plane: Plane | None = None,
) -> Assembly:
    clear = clear_lengths_m(building)
    counts = [len(frame.layout.joints) for frame in frames]
    offsets = (np.cumsum(counts) - counts).tolist()
    members: list[FrameMember] = []
    holds: list[Hold] = []
    squat: dict[int, float] = {}
    for frame, offset in zip(frames, offsets, strict=True):
        first, short = len(members), short_columns(frame.layout, building.sections, clear)
        squat |= {first + index: ratio for index, ratio in short.squat.items()}
        holds += [
            Hold(first + hold.member, hold.length_m, tuple(first + index for index in hold.below))
            for hold in short.holds
        ]
        members += [
            replace(each, start=each.start + offset, end=each.end + offset) for each in frame.layout.members
        ]
    assembly = Assembly(
        direction=frames[0].direction,
        frames=tuple(frame.name for frame in frames),
        joints=tuple(joint for frame in frames for joint in frame.layout.joints),
        members=tuple(members),
        frame_of_joint=np.repeat(np.arange(len(frames)), counts),
        gravity=_side_by_side(solutions, offsets),
        weights_kn=weights_kn,
        torsion_factor=torsion_factor,
        building_levels=levels,
        plane=plane,
        squat=squat,
    )
    return _with_captive_columns(assembly, holds) if holds else assembly


def _under_gravity(
    building: Building, demand: Demand, frame: SolvedFrame, factors: Mapping[str, float]
) -> Solution:
    """A column that also stands in a frame of the other direction carries that one's axial load too."""
    own = frame.solution.combine(frame.case_factors(factors)[None])
    if len({each.direction for each in building.frames if each.position_m is not None}) < 2:
        return own
    number = {
        member.id: index for index, member in enumerate(frame.layout.members) if member.kind == "column"
    }
    feet = [place for place in demand.places if place.member in number and place.name == "start"]
    columns, stations = [number[place.member] for place in feet], [place.stations.start for place in feet]
    shared = sum(factor * demand.effects[name][0, 0, stations] for name, factor in factors.items())
    more = np.maximum(own.forces(columns, demand.x_m[stations])[0, 0] - shared, 0.0)
    foot, head = frame.model.ends[columns].T
    pinch = Loads.at_joints(frame.model, np.append(foot, head), np.outer(np.append(more, -more), [0, 1, 0]))
    return Solver(frame.model).solve(Loads.total([own.loads, pinch]))


def _with_captive_columns(whole: Assembly, holds: Sequence[Hold]) -> Assembly:
    model = with_holds(whole.model, holds)
    layout = held_layout(Layout(joints=whole.joints, members=whole.members, loads=()), holds)
    heads = [whole.members[hold.member].end for hold in holds]
    loads = loads_with_holds(whole.model, whole.gravity.loads, holds)
    # The lines of a structure lean on its floors, and need not stand by themselves.
    sideways = np.zeros_like(model.restraints)
    if whole.plane is not None:
        sideways[np.flatnonzero(whole.plane.floors >= 0), 0] = True
    gravity = Solver(replace(model, restraints=model.restraints | sideways)).solve(loads)
    return replace(
        whole,
        joints=layout.joints,
        members=layout.members,
        frame_of_joint=np.append(whole.frame_of_joint, whole.frame_of_joint[heads]),
        gravity=replace(gravity, frame=model),
        weights_kn=np.pad(whole.weights_kn, (0, len(holds))),
        holds=tuple(holds),
        bare=whole,
    )


def _side_by_side(solutions: Sequence[Solution], offsets: Sequence[int]) -> Solution:
    frames, loads = [each.frame for each in solutions], [each.loads for each in solutions]
    counts = [len(frame.ends) for frame in frames]

    def joined(parts: Sequence[object], name: str, axis: int = 0) -> np.ndarray:
        return np.concatenate([getattr(part, name) for part in parts], axis=axis)

    arrays = ("coordinates_m", "restraints", "hinges", "EA_kn", "EI_knm2", "GAs_kn")
    return Solution(
        frame=PlaneFrame(
            joint_names=tuple(name for frame in frames for name in frame.joint_names),
            ends=np.vstack([frame.ends + offset for frame, offset in zip(frames, offsets, strict=True)]),
            **{name: joined(frames, name) for name in arrays},
        ),
        loads=Loads(
            on_joints=joined(loads, "on_joints", 1),
            members=joined(loads, "members")
            + np.repeat(np.cumsum(counts) - counts, [len(x.members) for x in loads]),
            start_m=joined(loads, "start_m"),
            orders=joined(loads, "orders"),
            intensities=joined(loads, "intensities", 1),
        ),
        displacements=joined(solutions, "displacements", 1),
        end_forces=joined(solutions, "end_forces", 1),
    )


def _connected(joints: int, links: Indices) -> Indices:
    graph = sparse.coo_array((np.ones(len(links)), tuple(links.T)), shape=(joints, joints))
    return connected_components(graph, directed=False)[1].astype(np.intp)
