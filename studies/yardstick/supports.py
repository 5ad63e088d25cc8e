"""Punching where the wind nearly cancels a slab's reaction: `supports.py FIRST LAST`, for those seeds."""

import sys

import numpy as np
from scipy.optimize import differential_evolution

from assessment import Building, parse_building
from assessment.demand import action_effects
from assessment.evidence.basis import establish_basis
from assessment.phases.batch import Batch
from assessment.phases.groups import check_groups
from assessment.phases.limit_state import LimitState, Rows
from assessment.phases.probabilistic import phase3
from assessment.phases.results import BETA_BOUND
from assessment.phases.situations import Situation

_MODEL_VARIABLES = 2


def generated(seed: int) -> Building:
    draw = np.random.default_rng(seed)
    V_kn = round(draw.uniform(30, 120))
    support = {
        "id": "P",
        "position": str(draw.choice(["interior", "edge", "corner"])),
        "d_mm": 200,
        "rho_percent": round(draw.uniform(0.5, 1.8), 1),
        "concrete": "concrete",
        "column_mm": [400, 300],
        "forces": {
            "floor": {"V_kn": V_kn, "M_knm": round(draw.normal(0, 15))},
            "wind": {
                "V_kn": -round(V_kn * draw.uniform(0.3, 0.9)),
                "M_knm": round(draw.choice([-1, 1]) * draw.uniform(30, 110)),
            },
        },
    }
    return parse_building(
        {
            "name": f"Support {seed}",
            "materials": {"concrete": {"kind": "concrete", "fck_mpa": 25}},
            "actions": {"floor": {"kind": "permanent"}, "wind": {"kind": "wind"}},
            "slab_supports": [support],
        }
    )


def nearest_failure(state: LimitState, row: Rows) -> float:
    """By differential evolution, with no plane or gradient. θ_R and θ_E make up what each point lacks."""

    def squared_distance(x: np.ndarray) -> np.ndarray:
        rows = row.take(np.zeros(x.shape[1], dtype=np.intp))
        margin = state.margin(np.vstack([np.zeros((_MODEL_VARIABLES, x.shape[1])), x]), rows)
        return (x**2).sum(axis=0) + (np.clip(margin, 0, 50) / state.model_std(rows.check)) ** 2

    bounds = [(-6, 6)] * (len(state.names) - _MODEL_VARIABLES)
    options = {"strategy": "rand1bin", "popsize": 25, "tol": 1e-4, "polish": False, "updating": "deferred"}
    return np.sqrt(differential_evolution(squared_distance, bounds, vectorized=True, seed=0, **options).fun)


def difference(building: Building) -> float:
    """fiable's least β, less that of every case. Both are 0 where the support fails at its medians."""
    basis, demand = establish_basis(building), action_effects(building)
    batch = Batch(basis, demand, next(check_groups(basis, demand)), Situation("persistent"))
    (found,), rows = phase3(batch, seed=0, confirm=False)[0], batch.real.every_row(np.array([0]))
    least = min(nearest_failure(batch.real, rows.take(np.array([row]))) for row in range(len(rows.check)))
    return np.nan if found.least_beta is None else max(found.least_beta, 0) - min(least, BETA_BOUND)


if __name__ == "__main__":
    found = np.array([difference(generated(seed)) for seed in range(*map(int, sys.argv[1:]))])
    print(f"{np.count_nonzero(np.abs(found) <= 0.01)} of {len(found)} least β are within 0.01.")
    print(f"fiable's less the brute force's: {found.min():.3f} to {found.max():.3f}.")
