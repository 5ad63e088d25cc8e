"""The first-order reliability method (DB-SE C.5.2 c)."""

from typing import Any

import numpy as np
from scipy import special

from reliability.arrays import Array
from reliability.calls.ledger import BudgetSpent
from reliability.limit_states import System
from reliability.methods.design_points import Found, find_all
from reliability.problem import Problem
from reliability.results import Result
from reliability.run import Run
from reliability.sentences import sentence
from reliability.space import StandardSpace
from reliability.status import Status
from reliability.systems import SystemReliability, cut_set_system, series_system

CLAUSE = "DB-SE C.5.2 c"
INCOMPLETE = sentence(
    "g also changes sign far from the design point, which is not counted: use the method auto"
)
_TOLERATED_RATIO = 1.1
TOLERATED_NOISE = 0.05


def form(problem: Problem, run: Run) -> Result:
    """β is that of the nearest design point; for a `System`, that of its linearised components."""
    found, fields = first_order(problem, run)
    system = fields["system"]
    if isinstance(problem.limit_state, System) and system is not None:
        if any(len(cut) > 1 for cut in problem.limit_state.cut_sets):
            run.warnings.append(
                sentence(
                    "each component is linearised at its own design point, which can be far from where a cut "
                    "set fails: check this with the method auto"
                )
            )
        elif found.points.beta.size > len(problem.limit_state.cut_sets):
            run.warnings.append(
                sentence("a component has several design points: check this with the method auto")
            )
        elif run.global_search and found.points.beta.size:
            _warn_if_curved(problem._space, found, run)
        if system.pf > 0:
            return run.result("form", standing(problem, found, run), pf=system.pf, clause=CLAUSE, **fields)
    if found.status is not Status.CONVERGED:
        return run.result("form", found.status, clause=CLAUSE, **fields)
    if found.points.beta.size > 1 and system is not None:
        run.warnings.append(
            sentence(
                "there are {count} design points, and Pf counts the nearest only; together they give "
                "{pf:.3g} to first order",
                count=found.points.beta.size,
                pf=system.pf,
            )
        )
    elif run.global_search:
        _warn_if_curved(problem._space, found, run)
    status = standing(problem, found, run)
    return run.result("form", status, beta=float(found.points.beta[0]), clause=CLAUSE, **fields)


def standing(problem: Problem, found: Found, run: Run) -> Status:
    """Whether a probability that rests on these design points alone is an answer."""
    doubts = []
    if found.is_cut_short or (isinstance(problem.limit_state, System) and run.ledger.was_refused):
        doubts.append(sentence("the budget ran out before the search for other design points ended"))
    if found.space and found.space.noise and found.space.noise.distance > TOLERATED_NOISE:
        doubts.append(sentence("the noise is too large for a design point to give Pf: use the method auto"))
    space = problem._space
    if found.points.beta.size and any(x.has_atoms for x in space.variables.values()):
        scores = space.scores(found.points.u[:, :1])[:, 0]
        for (name, x), score in zip(space.variables.items(), scores, strict=True):
            if x.has_atoms and x.from_standard(score - 1e-6) == x.from_standard(score + 1e-6):
                doubts.append(
                    sentence(
                        "'{name}' is discrete at the design point, where it has no slope: "
                        "use the method auto",
                        name=name,
                    )
                )
    run.warnings += doubts
    return Status.UNCONFIRMED if doubts else Status.CONVERGED


def first_order(problem: Problem, run: Run) -> tuple[Found, dict[str, Any]]:
    """The design points, and the fields of a result that come from them."""
    found = find_all(problem._space, run)
    run.steps.append(found.describe())
    fields: dict[str, Any] = {"design_points": found.named(problem), "system": None}
    if isinstance(problem.limit_state, System):
        fields |= linearised_system(problem, problem.limit_state, run)
    elif found.points.beta.size > 1:
        fields["system"] = beyond_any(found.points.beta, found.points.alpha)
    return found, fields


def beyond_any(betas: Array, alphas: Array) -> SystemReliability:
    """Pf from the planes at several design points. If the origin fails, it is the safe regions that unite."""
    if betas[0] >= 0:
        return series_system(betas, alphas)
    safe = series_system(-betas, -alphas)
    bounds = 1 - safe.pf_bounds[1], 1 - safe.pf_bounds[0]
    return SystemReliability(1 - safe.pf, safe.cov * safe.pf / max(1 - safe.pf, 1e-300), bounds)


def linearised_system(problem: Problem, system: System, run: Run) -> dict[str, Any]:
    space = problem._space
    betas, alphas = {}, np.zeros((space.size, len(problem._components)))
    for column, (name, g) in enumerate(problem._components.items()):
        found = find_all(space.with_limit_state(g), run)
        if found.status is Status.CONVERGED:
            betas[name], alphas[:, column] = float(found.points.beta[0]), found.points.alpha[:, 0]
        else:
            certain = {Status.NO_FAILURE_DOMAIN: np.inf, Status.NO_SAFE_DOMAIN: -np.inf}
            betas[name] = certain.get(found.status, np.nan)
    if np.isnan(list(betas.values())).any() or np.isinf(list(betas.values())).all():
        return {"components": betas}
    cut_sets = [[list(betas).index(name) for name in cut] for cut in system.cut_sets]
    return {"components": betas, "system": cut_set_system(list(betas.values()), alphas, cut_sets)}


def _warn_if_curved(space: StandardSpace, found: Found, run: Run) -> None:
    """Sample the tangent plane: g there, over its slope, says how far the true surface lies from it."""
    beta, alpha, point = found.points.beta[0], found.points.alpha[:, :1], found.points.u[:, :1]
    across = np.random.default_rng(0).standard_normal((space.size, 32))
    across -= alpha * (alpha.T @ across)
    across = across[:, : max(4, (run.left - 2) // 2)]
    try:
        g = space.g(point + np.hstack([0.25 * alpha, -0.25 * alpha, across, -across]))
    except BudgetSpent:
        run.warnings.append(
            sentence("the budget left no evaluations to see whether the limit state is plane")
        )
        return
    with np.errstate(all="ignore"):
        distances = np.copysign(1.0, beta) * (beta + g[2:] / (2 * (g[0] - g[1])))
        ratio = special.ndtr(-distances).mean() / special.ndtr(-abs(beta))
    if not (g[0] > 0 > g[1] and 1 / _TOLERATED_RATIO < ratio < _TOLERATED_RATIO):
        run.warnings.append(
            sentence(
                "the limit state is not plane near the design point, so FORM's Pf is probably off by more "
                "than 10%: check it with the method auto"
            )
        )
    elif found.is_incomplete:
        run.warnings.append(INCOMPLETE)
