"""Importance sampling of phase 3's limit states (DB-SE C.5.2 d).

θ_R and θ_E enter g linearly, so they are integrated in closed form and only the other variables are sampled.
That takes a tenth of the samples of counting failures, and is what lets a large building be confirmed.
"""

from typing import NamedTuple

import numpy as np
from scipy import special

from assessment.core.arrays import Array, Indices
from assessment.phases.limit_state import THETA_E, LimitState, Rows
from reliability.importance import integrate
from reliability.weighting import as_beta


class SimulatedBeta(NamedTuple):
    beta: Array
    error: Array
    cov: Array
    """Of Pf."""
    centre: Array
    """The point of standard space around which it was sampled."""


def simulate_rows(
    state: LimitState, rows: Rows, points: Array, *, samples: int, seed: int, adaptations: int = 0
) -> SimulatedBeta:
    """β of each row, sampled around `points` (components, variables, rows) of the whole standard space."""
    origin = np.zeros((len(state.names), len(rows.check)))
    # Where the origin fails it is survival that is rare, and that is sampled.
    side = np.where(state.margin(origin, rows) < 0, -1.0, 1.0)

    def probability(x: Array, item: Indices) -> Array:
        taken = rows.take(item)
        margin = state.log_offset[taken.check] + state.demand_margin(
            state.values_of_others(x, taken.check), taken
        )
        return special.ndtr(-side[item] * margin / state.model_std(taken.check))

    centres = points[:, THETA_E + 1 :].copy()
    for turn in range(adaptations):
        centres[0] = integrate(probability, centres, samples, seed + turn + 1).centroid
    rare = integrate(probability, centres, samples, seed)
    beta, error = as_beta(rare.value, rare.error)
    centre = np.vstack([points[0, : THETA_E + 1], centres[0]])
    return SimulatedBeta(side * beta, error, rare.error / special.ndtr(-side * beta), centre)
