"""What β owes to each variable, at the nearest design point (DB-SE C.6.3)."""

import math
from dataclasses import asdict, dataclass

import numpy as np

from reliability.arrays import Array
from reliability.batch import local_search
from reliability.dependence import Correlation
from reliability.distributions import Distribution
from reliability.errors import ModelError
from reliability.problem import Problem
from reliability.results import DesignPoint, Result

_STEP = 1e-5


@dataclass(frozen=True)
class Sensitivity:
    """All are first-order. A measure that does not exist, such as an elasticity at β = 0, is NaN."""

    alpha: float
    """Positive for a resistance, and negative for an action (DB-SE C.15)."""
    design_value: float
    """At the design point, in the variable's own unit."""
    omission_factor: float
    """β with this variable fixed at its median, over β (Madsen)."""
    elasticity_mean: float
    """The per cent that β gains when the mean grows by 1%, at the same deviation."""
    elasticity_std: float
    """The same when the deviation grows by 1%, at the same mean."""

    def to_dict(self) -> dict[str, float]:
        return asdict(self)


def sensitivities(problem: Problem, result: Result) -> dict[str, Sensitivity]:
    """For each variable, constants included. `result` is of `problem`, and has a design point.

    A Python function is called four times for each constant.
    """
    if not result.design_points:
        raise ModelError("sensitivities need a design point, and this result has none")
    point, space = result.design_points[0], problem._space
    if len(point.standard) != space.size or point.values.keys() != problem.variables.keys():
        raise ModelError("the result is not of this problem")
    normal = np.array(point.standard)[:, None]
    u = -point.beta * normal
    per_beta = 1 / point.beta if abs(point.beta) > 1e-6 else math.nan
    with np.errstate(all="ignore"):
        by_scores = space.push_forward(normal, u)[:, 0]
        omitted = dict(zip(space.names, _omitted_betas(problem, u, by_scores) * per_beta, strict=True))
        weights = dict(zip(space.names, by_scores, strict=True))
        table = {}
        for name in problem.variables:
            if name in space.constants:
                changes = _constant_change(problem, name, u, normal), 0.0
            else:
                changes = _moment_changes(problem, name, point, weights) if name in weights else (0.0, 0.0)
            mean, std = (float(change * per_beta) + 0.0 for change in changes)
            table[name] = Sensitivity(
                point.alpha[name], point.values[name], float(omitted.get(name, 1)), mean, std
            )
    return table


def _omitted_betas(problem: Problem, u: Array, by_scores: Array) -> Array:
    """The distance to the tangent plane once each score in turn is held at 0."""
    space = problem._space
    z = space.scores(u)
    jacobian = (space.scores(u + _STEP * np.eye(space.size)) - z) / _STEP
    others = by_scores * (1 - np.eye(space.size))
    scatter = np.linalg.norm(others @ jacobian, axis=1)
    # Without its only random variable a limit state has no β.
    return -(by_scores * z[:, 0] + others @ jacobian @ u[:, 0]) / np.where(scatter > 1e-3, scatter, np.nan)


def _moment_changes(
    problem: Problem, name: str, point: DesignPoint, weights: dict[str, float]
) -> tuple[float, float]:
    """θ·dβ/dθ for the mean and the deviation: the design point stays, and its score moves."""
    variable = problem.variables[name]
    mean, std = float(variable.mean), float(variable.std)
    if not math.isfinite(mean + std) or variable.has_atoms:
        return math.nan, math.nan
    pairs = [item for item in problem.dependence if isinstance(item, Correlation) and name in item.names]

    def beta_shift(changed: Distribution) -> float:
        shift = -weights[name] * changed.to_standard(point.values[name])
        for pair in pairs:
            # A Pearson correlation stays as given, so that of the scores moves.
            variables = {
                other: changed if other == name else problem.variables[other] for other in pair.names
            }
            shift -= point.beta * weights[pair.first] * weights[pair.second] * pair.of_scores(variables)
        return shift

    def rate(by_mean: float, by_std: float) -> float:
        up, down = (variable.with_moments(mean + h * by_mean, std + h * by_std) for h in (_STEP, -_STEP))
        return (beta_shift(up) - beta_shift(down)) / (2 * _STEP)

    try:
        return rate(std, 0.0) * mean / std, rate(0.0, std)
    except ModelError:
        return math.nan, math.nan


def _constant_change(problem: Problem, name: str, u: Array, normal: Array) -> float:
    value, step = problem.variables[name].mean, 1e-3
    if (space := problem._space).may_be_rough:
        # Four calls, over steps long enough for noise: the change of g, over its slope.
        up, down = (space.with_constant(name, value * (1 + h)).g(u)[0] for h in (0.01, -0.01))
        ahead, behind = space.g(u + 0.05 * np.hstack([normal, -normal]))
        return (up - down) / 0.02 / ((ahead - behind) / 0.1)
    up, down = (
        local_search(problem._space.with_constant(name, value * (1 + h)), 1, u).beta[0] for h in (step, -step)
    )
    return (up - down) / (2 * step)
