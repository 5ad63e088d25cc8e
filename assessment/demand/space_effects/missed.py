"""How far a structure's span patterns fall short of the worst way of loading its spans."""

from collections.abc import Sequence

import numpy as np

from assessment.building import Building
from assessment.core.arrays import Array, Indices
from assessment.demand.effects import COMPONENTS, Demand, Place
from assessment.demand.space.solved import SolvedStructure, forces_in_blocks
from assessment.demand.survey import design_factors
from assessment.mechanics.space import Loads

MOST_SPANS = 600
"""A larger structure is not measured: the work grows with the square of its spans."""
_SPANS_AT_ONCE = 100
_MOMENTS = [COMPONENTS.index("M_knm"), COMPONENTS.index("M_lateral_knm")]
_SENSES = np.array([1.0, -1.0])[:, None, None, None]
_NEGLIGIBLE_KNM = 1.0


def missed_shares(building: Building, demand: Demand, places: Sequence[Place]) -> Array:
    """At each of these places, what the full envelope adds to the greatest design moment, as a part of it.

    It is `Place.missed_share`, which for a structure is worked out only where it is asked for.
    """
    solved = demand.structure
    if solved is None or not places or len(solved.layout.spans) > MOST_SPANS:
        return np.zeros(len(places))
    stations = [np.r_[place.stations] for place in places]
    counts = [len(own) for own in stations]
    members = np.repeat([solved.layout.number[place.member] for place in places], counts)
    at = np.concatenate(stations)
    patterned = solved.effects_at(members, demand.x_m[at])
    checked, missed = np.zeros((2, 2, len(_MOMENTS), len(at)))
    for name, factor in design_factors(building).items():
        action = building.actions[name]
        worst = (_SENSES * demand.effects[name][..., at][:, _MOMENTS]).max(axis=1)
        checked += factor * (np.maximum(worst, 0.0) if action.is_variable else worst)
        if action.kind == "imposed" and len(solved.cases.get(name, ())) > 1:
            reached = np.maximum((_SENSES * patterned[name][:, _MOMENTS]).max(axis=1), 0.0)
            missed += factor * np.maximum(_envelope(solved, name, members, demand.x_m[at]) - reached, 0.0)
    starts = np.cumsum(counts) - counts
    before, after = (
        np.maximum.reduceat(each.max(axis=(0, 1)), starts) for each in (checked, checked + missed)
    )
    return np.asarray((after - before) / np.maximum(before, _NEGLIGIBLE_KNM))


def _envelope(solved: SolvedStructure, action: str, members: Indices, x_m: Array) -> Array:
    """(senses, moments, points), with each span loaded where that does harm."""
    model, count = solved.model, len(solved.layout.spans)

    def moments(numbers: Sequence[int]) -> Array:
        each = [
            model.loading.of(action, on_spans=1.0 * (np.arange(count + 1) == n), with_relief=False)
            for n in numbers
        ]
        return np.asarray(
            _SENSES * forces_in_blocks(model.solve(Loads.stack(each)), members, x_m)[:, _MOMENTS]
        )

    # What belongs to no span is in every pattern.
    total, in_use = moments([count])[:, 0], np.flatnonzero(model.loading.spans_in_use(action)).tolist()
    for first in range(0, len(in_use), _SPANS_AT_ONCE):
        total = total + np.maximum(moments(in_use[first : first + _SPANS_AT_ONCE]), 0.0).sum(axis=1)
    return total
