"""What the report's diagrams draw: phase 1's design effects under every combination, and an N–M boundary."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from assessment.core.arrays import Array
from assessment.demand.effects import COMPONENTS, Demand
from assessment.evidence.basis import Basis
from assessment.phases.batch import Batch
from assessment.phases.cases.extremes import extreme_cases
from assessment.phases.groups import check_groups, every_row
from assessment.phases.partial_factors import design_effects
from assessment.phases.results import Check
from assessment.phases.revisit import revisit
from assessment.phases.situations import Situation

Envelope = tuple[Array, Array, Array]
"""x along a member, and the least and the greatest moment there."""

_OUTLINING_DIRECTIONS = 48
_N, _M, _LATERAL = (COMPONENTS.index(name) for name in ("N_kn", "M_knm", "M_lateral_knm"))
_RAYS = 240
_MOST_DEMANDS = 400


@dataclass(frozen=True)
class Interaction:
    """Each array is (2, points): M and N."""

    boundary: Array
    demands: Array
    worst: Array
    is_biaxial: bool
    """M is then the resultant, in the plane of the worst demand."""


def interaction(basis: Basis, demand: Demand, check: Check) -> Interaction:
    """The boundary comes from the check's own resistance, so a point is outside exactly when it fails."""
    revisited = revisit(basis, demand, check)
    worst = revisited.forces(check.phase1)
    plane = np.zeros(len(COMPONENTS))
    plane[[_M, _LATERAL]] = worst[[_M, _LATERAL]] if worst[_LATERAL] else (1, 0)
    plane *= (-1 if plane[_M] < 0 else 1) / np.linalg.norm(plane)

    # Rays are spread evenly over a diagram whose M is about a quarter of the depth times its N.
    angles = np.linspace(0, 2 * np.pi, _RAYS + 1)
    lever_m = basis.building.sections[check.section].h_mm / 4e3
    rays = np.array([lever_m * np.cos(angles), np.sin(angles)])
    forces = plane[:, None] * rays[0]
    forces[_N] = rays[1]
    used = revisited.utilisation(check.phase1, forces)

    batch = revisited.batch
    effects = _combinations(batch, lever_m)
    demands = np.unique(np.round([effects[_M], effects[_N]], 1), axis=1)
    return Interaction(
        boundary=rays / used,
        demands=demands[:, : 0 if worst[_LATERAL] else None : -(-demands.shape[1] // _MOST_DEMANDS)],
        worst=np.array([[plane @ worst], [worst[_N]]]),
        is_biaxial=bool(worst[_LATERAL]),
    )


def moment_envelopes(
    basis: Basis,
    demand: Demand,
    situation: Situation,
    members: Sequence[str],
    planes: Mapping[str, tuple[float, float]] | None = None,
) -> dict[str, Envelope]:
    """Over every combination, at the stations where the members are checked.

    `planes` has, for some members, the weights of M and of the lateral M in the moment that is wanted.
    """
    wanted, stations = frozenset(members), defaultdict[str, list[int]](list)
    weights = np.zeros((len(COMPONENTS), len(demand.x_m)))
    for place in demand.places:
        if place.member in wanted:
            stations[place.member] += range(place.stations.start, place.stations.stop)
            weights[[_M, _LATERAL], place.stations_with_shift] = np.c_[
                list((planes or {}).get(place.member, (1, 0)))
            ]
    least, greatest = np.full(len(demand.x_m), np.inf), np.full(len(demand.x_m), -np.inf)
    for group in check_groups(basis, demand, wanted):
        if group.mode == "bending":
            at, batch = group.stations, Batch(basis, demand, group, situation)
            for sign, found in ((-1, least), (1, greatest)):
                item, case = extreme_cases(batch.cases, at, sign * weights[None, :, at])
                effects = design_effects(batch.cases, group.updated, at[item], case)[: len(COMPONENTS)]
                moments = (effects * weights[:, at[item]]).sum(axis=0).reshape(-1, len(at))
                found[at] = sign * np.maximum(sign * found[at], (sign * moments).max(axis=0))
    return {member: _in_order(demand.x_m[own], least[own], greatest[own]) for member, own in stations.items()}


def _in_order(x_m: Array, least: Array, greatest: Array) -> Envelope:
    """Stations at one point become one. A support's face has a second, for its least moment."""
    order = np.argsort(x_m, kind="stable")
    points, firsts = np.unique(x_m[order], return_index=True)
    return points, np.minimum.reduceat(least[order], firsts), np.maximum.reduceat(greatest[order], firsts)


def _combinations(batch: Batch, lever_m: float) -> Array:
    """The design effects of one check in every case or, if they are many, in those that outline each turn."""
    cases, stations = batch.cases, batch.group.stations
    if cases.count <= _MOST_DEMANDS:
        _, station, number = every_row(batch.group, np.arange(1), len(cases.listed))
        return design_effects(cases, batch.group.updated, station, cases.listed[number])
    angles = np.linspace(0, 2 * np.pi, _OUTLINING_DIRECTIONS, endpoint=False)[:, None]
    directions = np.zeros((len(angles), len(COMPONENTS), len(stations)))
    directions[:, _M], directions[:, _N] = np.cos(angles), lever_m * np.sin(angles)
    item, case = extreme_cases(cases, stations, directions)
    return design_effects(cases, batch.group.updated, stations[item], case)
