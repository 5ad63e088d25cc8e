"""Where the seismic forces may be greater than those used, a doubt, unless the frames would take them too."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

import numpy as np

from assessment.codes.en1998 import LARGEST_AMPLIFIED_THETA
from assessment.core.doubts import Doubt
from assessment.demand import Demand
from assessment.demand.effects import Place, SolvedFrame
from assessment.demand.seismic import second_order_factor
from assessment.demand.space.model import FRAME
from assessment.evidence.basis import Basis
from assessment.phases.batch import Batch
from assessment.phases.groups import check_groups
from assessment.phases.situations import Situation


def greater_earthquake(
    basis: Basis, demand: Demand, others: Callable[[Basis, Demand], Iterable[Doubt]]
) -> tuple[Doubt, ...]:
    """The demand's `possible_excesses`, unless phase 1 and the `others` screens pass under all at once."""
    if not (factors := _factors(demand)):
        return ()
    greater = magnified(demand)
    if greater is None or not _holds(basis, greater, factors):
        return demand.possible_excesses
    is_doubted = any(doubt.situation == "seismic" for doubt in others(basis, greater))
    return demand.possible_excesses if is_doubted else ()


def _factors(demand: Demand) -> dict[str, float]:
    factors: dict[str, float] = defaultdict(lambda: 1.0)
    for doubt in demand.possible_excesses:
        for frame, factor in doubt.figures.items():
            factors[frame] *= factor
    return dict(factors)


def magnified(demand: Demand) -> Demand | None:
    """Under all its `possible_excesses`. None where they have no bound, or take θ past its limit."""
    factors = _factors(demand)
    scales = dict(factors)
    for forces in (forces for event in demand.seismic.values() for forces in event.frames.values()):
        factor = factors.get(forces.frame, 1.0)
        theta = factor * float(forces.drift_sensitivity.max())
        if factor > 1:
            growth = second_order_factor(theta) / forces.amplification
            scales[forces.frame] = max(scales[forces.frame], factor * growth)
            if not theta <= LARGEST_AMPLIFIED_THETA:
                return None
    for shaken in filter(None, (event.structure for event in demand.seismic.values())):
        if (factor := factors.get(FRAME, 1.0)) > 1:
            theta = shaken.greatest_theta
            scales[FRAME] = factor * second_order_factor(factor * theta) / second_order_factor(theta)
            if not factor * theta <= LARGEST_AMPLIFIED_THETA:
                return None
    if not all(map(math.isfinite, scales.values())):
        return None
    at_stations = np.ones(len(demand.x_m))
    for place in demand.all_places:
        at_stations[place.stations_with_shift] = scales.get(place.frame or "", 1.0) * _own(scales, place)
    return replace(
        demand,
        effects={**demand.effects, **{name: demand.effects[name] * at_stations for name in demand.seismic}},
        torques={
            name: T * at_stations if name in demand.seismic else T for name, T in demand.torques.items()
        },
        seismic_factor=demand.seismic_factor * scales.get(FRAME, 1.0),
        frames=tuple(
            scaled_frame(frame, demand.seismic, scales.get(frame.name, 1.0)) for frame in demand.frames
        ),
    )


def _own(scales: Mapping[str, float], place: Place) -> float:
    """The factor on a single column of a structure."""
    return scales.get(place.member, 1.0) if place.frame == FRAME else 1.0


def scaled_frame(frame: SolvedFrame, events: Iterable[str], scale: float) -> SolvedFrame:
    """With the loads and forces of these actions multiplied."""
    on_cases = np.ones(frame.loads.n_cases)
    on_cases[[case for event in events for case in frame.cases.get(event, {}).values()]] = scale
    solution = frame.solution.combine(np.diag(on_cases))
    return replace(frame, loads=frame.loads.combine(np.diag(on_cases)), solution=solution)


def _holds(basis: Basis, demand: Demand, frames: Mapping[str, float]) -> bool:
    members = frozenset(
        place.member for place in demand.all_places if place.frame in frames or place.member in frames
    )
    return all(
        (Batch(basis, demand, group, Situation("seismic", event)).phase1.value <= 1).all()
        for group in check_groups(basis, demand, members)
        for event in demand.seismic
    )
