"""The seismic weight that each frame moves with, tested against the loads of every frame in the file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from assessment.building import Building
from assessment.building.earthquake import Earthquake
from assessment.core.arrays import Array
from assessment.core.errors import InputError
from assessment.core.wording import phrase, tr
from assessment.demand.levels import LOWEST_STOREY_M, Levels, from_above
from assessment.demand.masses import joint_weights_kn, seismic_masses
from assessment.demand.storeys import Storeys
from assessment.demand.structure import Structure, build_structure
from assessment.mechanics.frame import Loads


@dataclass(frozen=True)
class CarriedWeights:
    """The seismic weight of a frame's own loads."""

    structure: Structure
    at_joints_kn: Array

    @cached_property
    def storeys(self) -> Storeys:
        return Storeys.of(self.structure)

    @cached_property
    def at_levels_kn(self) -> Array:
        return self.storeys.total(self.at_joints_kn)

    @property
    def name(self) -> str:
        return self.structure.frame.name

    @property
    def z_m(self) -> Array:
        return self.storeys.elevations_m

    @property
    def shares(self) -> Array | None:
        """Its `seismic_share` at each of its levels."""
        shares = self.structure.frame.seismic_share
        return None if shares is None else np.broadcast_to(np.array(shares, float), len(self.z_m))

    def nearest(self, z_m: float) -> int:
        """The index of its level that is nearest to an elevation, of those that have joints."""
        return int(np.where(self.storeys.has_joints, np.abs(self.z_m - z_m), np.inf).argmin())


@dataclass(frozen=True, kw_only=True)
class SeismicWeights:
    """Of the frames that have columns. A frame's arrays have one value for each of its `levels_m`."""

    levels: Levels
    carried: Mapping[str, Sequence[CarriedWeights]]
    """By direction."""
    frames_kn: Mapping[str, Array]
    """By frame, the weight that moves with it. A direction's frames add up to all that they brace."""
    stated_kn: Array | None
    """The file's `weights_kn` at each of `levels`."""
    whole_kn: Array | None
    """The same, raised where the frames of a direction carry more."""

    def direction_kn(self, direction: str) -> Array:
        """At each of `levels`, the weight that the frames of this direction brace."""
        parts = [
            self.levels.by_level(each.z_m, self.frames_kn[each.name]) for each in self.carried[direction]
        ]
        return np.sum(parts, axis=0)

    def at_joints_kn(self, frame: str) -> Array:
        """The frame's weights, shared among the joints of each level as its own loads are."""
        own = next(each for frames in self.carried.values() for each in frames if each.name == frame)
        spread = own.storeys.spread(self.frames_kn[frame], own.at_joints_kn).on_joints[0, :, 0]
        return np.where(own.storeys.joint_levels == 0, own.at_joints_kn, spread)


def seismic_weights(building: Building, structures: Sequence[Structure] | None = None) -> SeismicWeights:
    """The building's true storeys and tested weights. It needs no seismic action in the file."""
    if structures is None:
        structures = [build_structure(building, frame) for frame in building.frames]
    earthquake, factors = building.earthquake or Earthquake(), seismic_masses(building)
    carried: dict[str, list[CarriedWeights]] = {}
    for structure in structures:
        if any(member.kind == "column" for member in structure.layout.members):
            own = CarriedWeights(structure, joint_weights_kn(building, structure, factors))
            carried.setdefault(structure.frame.direction, []).append(own)
    frames = [each for direction in carried.values() for each in direction]
    base = (
        _foundation_m([each.structure for each in frames]) if earthquake.base_m is None else earthquake.base_m
    )
    z = np.concatenate([np.zeros(0), *(each.z_m[each.storeys.has_joints] for each in frames)])
    own_kn = np.concatenate([np.zeros(0), *(each.at_levels_kn[each.storeys.has_joints] for each in frames)])
    levels, stated, whole = Levels.of(z, own_kn, base), None, None
    shared: dict[str, Array] = {}
    if earthquake.weights_kn is not None and (structures or earthquake.levels_m):
        given, given_z = np.array(earthquake.weights_kn), _stated_elevations(earthquake, structures, levels)
        levels = Levels.of(np.append(z, given_z), np.append(own_kn, given), base)
        stated = levels.by_level(given_z, given)
        whole = _raised(levels, stated, carried)
        for each in frames:
            # Forces that are given need no share, and are tested against the frame's own weight.
            is_given = any(building.actions[name].kind == "seismic" for name in each.structure.loads)
            if each.shares is not None or not is_given:
                shared[each.name] = _by_share(levels, each, stated, whole, is_strict=not is_given)
    moving = {
        name: shared.get(name, weights)
        for direction in carried
        for name, weights in _with_other_direction(levels, carried, direction).items()
    }
    return SeismicWeights(levels=levels, carried=carried, frames_kn=moving, stated_kn=stated, whole_kn=whole)


def _foundation_m(structures: Sequence[Structure]) -> float:
    """The elevation of the lowest support."""
    feet = [
        joint.z_m for structure in structures for joint in structure.layout.joints if any(joint.restraints)
    ]
    return min(feet, default=0.0)


def carried_by_storey(levels: Levels, frames: Sequence[CarriedWeights]) -> Array:
    return np.sum([levels.by_storey(each.z_m, each.at_levels_kn) for each in frames], axis=0)


def least_braced(levels: Levels, carried: Mapping[str, Sequence[CarriedWeights]], direction: str) -> Array:
    """By storey, the least weight that stands on the columns of a direction's frames.

    A floor moves both ways, whichever way it spans. Where these frames have fewer columns than those across
    them, the file may hold only some of them, and they are given that part of the others' weight.
    """
    own = carried[direction]
    columns = _columns(levels, own)
    # Frames with landings are a stair's, whose few columns stand beside the others and not for them.
    is_stair = all(_has_landings(levels, each) for each in own)
    braced = [carried_by_storey(levels, own)]
    for frames in carried.values():
        part = np.minimum(columns / np.maximum(_columns(levels, frames), 1), 1)
        braced.append(carried_by_storey(levels, frames) * (np.floor(part) if is_stair else part))
    return np.max(braced, axis=0)


def most_braced(building: Building, weights: SeismicWeights) -> Array:
    """By storey, the weight if the beams of the two directions carry different loads, on the same columns."""
    levels, factors = weights.levels, seismic_masses(building)
    own = [carried_by_storey(levels, frames) for frames in weights.carried.values()]
    beams = [
        np.sum([levels.by_storey(each.z_m, _on_beams(each, factors)) for each in frames], axis=0)
        for frames in weights.carried.values()
    ]
    # What stands on a column directly may be the reaction of a beam of the other direction.
    return np.max([*own, np.sum(beams, axis=0) + np.min(np.subtract(own, beams), axis=0)], axis=0)


def shortfall(needed: Array, taken: Array) -> float:
    """The greatest ratio of two weights or forces, each summed from the top, in a storey that takes any."""
    needed, taken = from_above(needed), from_above(taken)
    if not taken.any():
        return np.inf if needed.any() else 1.0
    return float((needed[taken > 0] / taken[taken > 0]).max())


def _columns(levels: Levels, frames: Sequence[CarriedWeights]) -> Array:
    """The number of column lines in each storey."""
    counts = np.zeros(len(levels.storeys_m))
    for each in frames:
        layout = each.structure.layout
        columns = [member for member in layout.members if member.kind == "column"]
        storeys = levels.storey([layout.joints[column.end].z_m for column in columns]).tolist()
        for _, storey in {(column.grid, storey) for column, storey in zip(columns, storeys, strict=True)}:
            if storey >= 0:
                counts[storey] += 1
    return counts


def _has_landings(levels: Levels, own: CarriedWeights) -> bool:
    reached = levels.level(own.z_m[own.storeys.has_joints])
    is_landing = ~levels.is_floor[reached[reached >= 0]]
    return bool(2 * is_landing.sum() >= len(is_landing) - 1 > 0)


def _on_beams(own: CarriedWeights, factors: Mapping[str, float]) -> Array:
    """At each of a frame's levels, the weight that its beams bring to the columns."""
    structure = own.structure
    layout, total = structure.layout, np.zeros(len(own.at_joints_kn))
    is_beam = np.array([member.kind == "beam" for member in layout.members])
    is_in_span = ~np.isin(np.arange(len(total)), list(layout.carried_joints()))
    for action, arrangements in structure.loads.items():
        loads = Loads.stack(list(arrangements.values()))
        on_beams = Loads(
            on_joints=loads.on_joints * is_in_span[:, None],
            members=loads.members,
            start_m=loads.start_m,
            orders=loads.orders,
            intensities=loads.intensities * is_beam[loads.members, None],
        )
        downwards = np.maximum(-on_beams.lumped(structure.model)[..., 1], 0.0)
        total += factors.get(action, 0.0) * downwards[downwards.sum(axis=1).argmax()]
    return own.storeys.total(total)


def _with_other_direction(
    levels: Levels, carried: Mapping[str, Sequence[CarriedWeights]], direction: str
) -> dict[str, Array]:
    """Each frame's own weight, and a part by its columns of what only the frames across it carry."""
    frames = carried[direction]
    missing = np.maximum(least_braced(levels, carried, direction) - carried_by_storey(levels, frames), 0.0)
    for_a_column = missing / np.maximum(_columns(levels, frames), 1)
    weights = {}
    for each in frames:
        weights[each.name] = each.at_levels_kn.copy()
        for storey, weight in enumerate(for_a_column * _columns(levels, [each])):
            if weight:
                weights[each.name][each.nearest(levels.storeys_m[storey])] += weight
    return weights


def _stated_elevations(earthquake: Earthquake, structures: Sequence[Structure], levels: Levels) -> Array:
    if earthquake.levels_m is not None:
        return np.array(earthquake.levels_m)
    count = len(earthquake.weights_kn or ())
    every = np.unique([z for structure in structures for z in structure.frame.levels_m])
    for elevations in (every, levels.elevations_m, levels.storeys_m):
        if len(elevations) == count:
            return elevations
    cause = phrase(
        "has {count} weights for the frames' {other_count} levels; give `levels_m`",
        count=count,
        other_count=len(every),
    )
    raise InputError(cause, "earthquake.weights_kn")


def _raised(levels: Levels, stated: Array, carried: Mapping[str, Sequence[CarriedWeights]]) -> Array:
    """No storey weighs less than the frames of one direction carry."""
    given = levels.by_storey(levels.elevations_m, stated)
    least = np.max([given, *(carried_by_storey(levels, frames) for frames in carried.values())], axis=0)
    whole = stated.copy()
    whole[levels.is_floor] += least - given
    return whole


def _by_share(levels: Levels, own: CarriedWeights, stated: Array, whole: Array, *, is_strict: bool) -> Array:
    shares, place = own.shares, own.structure.place
    if shares is None:
        cause = tr(
            "needs `seismic_share`, its part of the storey forces, since `earthquake.weights_kn` is given"
        )
        raise InputError(cause, place)
    weights, on_level = np.zeros(len(shares)), levels.level(own.z_m)
    for level, z_m in enumerate(levels.elevations_m.tolist()):
        nearest, is_floor = own.nearest(z_m), levels.is_floor[level]
        is_reached = on_level[nearest] == level
        is_inside = (own.z_m[0] if is_floor else levels.base_m) < z_m < own.z_m[-1]
        is_near = abs(own.z_m[nearest] - z_m) < LOWEST_STOREY_M and on_level[nearest] >= 0
        is_stray = is_near and not stated[on_level[nearest]] and shares[nearest] > 0
        if is_strict and is_floor and (is_stray or (is_inside and stated[level] and level not in on_level)):
            odd_m = own.z_m[nearest] if is_stray else z_m
            cause = phrase(
                "the level at {odd_m:g} m is not both in its `levels_m` and in the earthquake's", odd_m=odd_m
            )
            raise InputError(cause, place)
        if is_reached or (is_inside and not is_floor):
            weights[nearest] += shares[nearest] * whole[level]
    return weights
