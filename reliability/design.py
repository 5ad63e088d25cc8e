"""The value of one parameter at which a problem has a target reliability (DB-SE C.4.3)."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from reliability.analysis import analyse
from reliability.distributions import Constant
from reliability.distributions.base import finite, ordered
from reliability.errors import ModelError
from reliability.problem import Problem
from reliability.results import Result
from reliability.status import Status

_TOLERANCE = 1e-3
_MOST_TRIALS = 30
_FAR = 20.0
_SIDES = {
    Status.NO_FAILURE_DOMAIN: _FAR,
    Status.NO_FAILURES: _FAR,
    Status.NO_SAFE_DOMAIN: -_FAR,
    Status.NO_SURVIVALS: -_FAR,
}
"""Results with no β that still tell on which side of the target they lie."""


@dataclass(frozen=True, kw_only=True)
class Design:
    """`value` is an answer only if `converged`."""

    value: float
    """The parameter, in its own unit; NaN if no value gives the target."""
    status: Status
    """That of the analysis at `value`, or why there is no such value."""
    result: Result
    """The analysis at `value`, or else the last one tried."""
    trials: tuple[tuple[float, float], ...]
    """Each value that was tried, and its β."""
    evaluations: int
    """Of the limit state, in all the trials."""
    warnings: tuple[str, ...]
    """Reasons to doubt the value, or why there is none."""

    @property
    def converged(self) -> bool:
        return self.status is Status.CONVERGED

    def to_dict(self) -> dict[str, Any]:
        return vars(self) | {"result": self.result.to_dict()}


def design_for(
    problem: Problem,
    target_beta: float,
    parameter: str | Callable[[float], Problem],
    between: tuple[float, float],
    method: str = "form",
    **options: Any,
) -> Design:
    """Find the value, `between` two bounds, at which `problem` has the β `target_beta`.

    `parameter` names a constant, or a random variable whose mean is sought at the same CoV. It may instead be
    a function from the value to the problem. `method` and `options` are those of `analyse`, and
    `max_evaluations` holds for all the trials together. β is met to 0.001, or to its sampling error.
    """
    target, bounds = finite("the target beta", target_beta), ordered(*between)
    with_value = parameter if callable(parameter) else _setter(problem, parameter)
    budget = options.pop("max_evaluations", None)
    trials: list[tuple[float, Result]] = []

    def spent() -> int:
        return sum(result.evaluations for _, result in trials)

    def excess(value: float) -> float:
        # A sampling method would spend all that it is given on the first trial.
        share = budget and max(
            1, (budget - spent()) // (1 if method in ("form", "sorm", "fosm") else max(2, 7 - len(trials)))
        )
        result = analyse(with_value(value), method, max_evaluations=share, **options)
        trials.append((value, result))
        return _SIDES.get(result.status, result.beta) - target

    def ended(status: Status, cause: str = "") -> Design:
        value, result = trials[-1]
        return Design(
            value=math.nan if cause else value,
            status=status,
            result=result,
            trials=tuple((tried, each.beta) for tried, each in trials),
            evaluations=spent(),
            warnings=(cause, *result.warnings) if cause else result.warnings,
        )

    bracket: list[tuple[float, float]] = []
    for turn in range(_MOST_TRIALS):
        if budget is not None and spent() >= budget:
            return ended(Status.BUDGET_SPENT, "the budget of evaluations ran out before the target was met")
        value = bounds[turn] if turn < 2 else _between(*bracket)
        miss, result = excess(value), trials[-1][1]
        if math.isnan(miss):
            return ended(result.status, f"there is no beta at the value {value:.6g}")
        low, high = result.beta_interval or (0.0, 0.0)
        if result.converged and abs(miss) <= max(_TOLERANCE, (high - low) / 4):
            return ended(result.status)
        if result.status is Status.UNCONFIRMED and abs(miss) <= 10 * _TOLERANCE:
            return ended(result.status)
        bracket = _narrowed(bracket, (value, miss))
        if turn == 1 and bracket[0][1] * miss > 0:
            betas = " and ".join(f"{each.beta:.3g}" for _, each in trials)
            return ended(
                Status.NOT_CONVERGED, f"beta is {betas} at the bounds, so the target is not between them"
            )
    return ended(Status.NOT_CONVERGED, f"beta jumps past the target near the value {trials[-1][0]:.6g}")


def _between(older: tuple[float, float], newer: tuple[float, float]) -> float:
    """Where the chord meets the target."""
    return (older[0] * newer[1] - newer[0] * older[1]) / (newer[1] - older[1])


def _narrowed(bracket: list[tuple[float, float]], trial: tuple[float, float]) -> list[tuple[float, float]]:
    """Anderson and Björck's rule: an end that stays counts for less, so that both ends close in."""
    if len(bracket) < 2:
        return [*bracket, trial]
    older, newer = bracket
    if newer[1] * trial[1] < 0:
        return [newer, trial]
    shrink = 1 - trial[1] / newer[1]
    return [(older[0], older[1] * (shrink if shrink > 0.1 else 0.5)), trial]


def _setter(problem: Problem, name: str) -> Callable[[float], Problem]:
    if name not in problem.variables:
        raise ModelError(f"'{name}' is not a variable of the problem")
    variable = problem.variables[name]
    if isinstance(variable, Constant):
        return lambda value: problem.with_variables({name: value})
    if not 0 < variable.cov < math.inf:
        raise ModelError(f"'{name}' has no CoV to keep: give a function from the value to the problem")
    return lambda mean: problem.with_variables({name: variable.with_moments(mean, variable.cov * abs(mean))})
