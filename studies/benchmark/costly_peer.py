"""Pystra 2.0 on the costly problems. It needs Python 3.12, so `calls.py` runs it in a process of its own.

It is set up as its documentation advises. With one failure region its estimator is importance sampling on the
design point of its FORM; with several it is subset simulation, which needs no centres.
Usage: python costly_peer.py SURROGATE SEEDS [PROBLEM ...], which prints a line of JSON for each run.
"""

import json
import sys
import warnings
from typing import Any

import numpy as np
import pystra
from costly_problems import PROBLEMS, Costly
from pystra import active_learning as learning

_FAMILIES = {"normal": "Normal", "lognormal": "Lognormal", "gumbel": "Gumbel", "uniform": "Uniform"}
_FUNCTIONS = {"sqrt": np.sqrt, "sin": np.sin, "pi": np.pi, "min": lambda *terms: np.minimum.reduce(terms)}


def solve(problem: Costly, method: str, seed: int) -> dict[str, Any]:
    calls = 0

    def g(**values: np.ndarray) -> np.ndarray:
        nonlocal calls
        calls += np.size(next(iter(values.values())))
        return eval(problem.g, dict(_FUNCTIONS), values)

    model, limit_state = pystra.StochasticModel(), pystra.LimitState(g)
    for name, (family, mean, std) in problem.variables.items():
        model.add_variable(getattr(pystra, _FAMILIES[family])(name, mean, std))
    if problem.regions == 1:
        centre = pystra.FORM(model, limit_state).run().design_point_u
        estimator = learning.ImportanceSamplingEstimator(centers=np.atleast_2d(centre))
    else:
        estimator = learning.SubsetSimulationEstimator()
    # The rule of Moustapha and others (2022), which stops far sooner than its default.
    rule = learning.AllCriteria(
        criteria=(learning.BetaBounds(consecutive=2), learning.BetaStability(consecutive=2))
    )
    result = learning.ActiveLearning(
        model,
        limit_state,
        surrogate=method,
        estimator=estimator,
        stopping_criterion=rule,
        n_initial=max(12, 2 * len(problem.variables) + 2),
        rng=seed,
    ).run()
    before = calls - result.n_limit_state_evaluations
    history = [(before + step.n_limit_state_evaluations, step.failure_probability) for step in result.history]
    pf = result.estimate.failure_probability
    return {"pf": pf, "calls": calls, "converged": result.converged, "history": history}


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    method, seeds, *names = sys.argv[1:]
    for name in names or PROBLEMS:
        for seed in range(int(seeds)):
            try:
                found = solve(PROBLEMS[name], method, seed)
            except (pystra.PystraError, RuntimeError) as error:
                found = {"error": f"{type(error).__name__}: {error}"}
            print(json.dumps({"problem": name, "method": method, "seed": seed} | found), flush=True)
