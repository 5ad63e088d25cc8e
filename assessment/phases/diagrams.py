"""What the report's diagrams draw: phase 1's design effects under every combination, and an N–M boundary."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from assessment.core.arrays import Array, Indices
from assessment.demand.effects import COMPONENTS, Demand
from assessment.evidence.basis import Basis
from assessment.phases.batch import Batch
from assessment.phases.groups import check_groups
from assessment.phases.partial_factors import design_effects
from assessment.phases.results import Check
from assessment.phases.revisit import revisit
from assessment.phases.situations import Situation, load_cases

Envelope = tuple[Array, Array, Array]
"""x along a member, and the least and the greatest moment there."""

_VALUES_AT_ONCE = 200_000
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
    effects = next(_every_combination(batch, batch.group.stations)).reshape(len(plane), -1)
    demands = np.unique(np.round([effects[_M], effects[_N]], 1), axis=1)
    return Interaction(
        boundary=rays / used,
        demands=demands[:, : 0 if worst[_LATERAL] else None : -(-demands.shape[1] // _MOST_DEMANDS)],
        worst=np.array([[plane @ worst], [worst[_N]]]),
        is_biaxial=bool(worst[_LATERAL]),
    )


def moment_envelopes(
    basis: Basis, demand: Demand, situation: Situation, members: Sequence[str]
) -> dict[str, Envelope]:
    """Over every combination, at the stations where the members are checked."""
    wanted = frozenset(members)
    least, greatest = np.full(len(demand.x_m), np.inf), np.full(len(demand.x_m), -np.inf)
    for group in check_groups(basis, demand, wanted):
        if group.mode == "bending":
            at = group.stations
            for effects in _every_combination(Batch(basis, demand, group, situation), at):
                least[at] = np.minimum(least[at], effects[_M].min(axis=0))
                greatest[at] = np.maximum(greatest[at], effects[_M].max(axis=0))
    stations: dict[str, list[int]] = defaultdict(list)
    for place in demand.places:
        if place.member in wanted:
            stations[place.member] += range(place.stations.start, place.stations.stop)
    along = {member: sorted(own, key=lambda station: demand.x_m[station]) for member, own in stations.items()}
    return {member: (demand.x_m[own], least[own], greatest[own]) for member, own in along.items()}


def _every_combination(batch: Batch, stations: Indices) -> Iterator[Array]:
    """(forces, combinations, stations) at some of the batch's stations, some combinations at a time."""
    cases = load_cases(batch.basis.building, batch.acting, batch.situation, batch.code_factors.actions)
    step = max(1, _VALUES_AT_ONCE // len(stations))
    for some in np.split(np.arange(len(cases)), range(step, len(cases), step)):
        station, case = np.tile(stations, len(some)), np.repeat(some, len(stations))
        yield design_effects(cases, batch.group.updated, station, case).reshape(-1, len(some), len(stations))
