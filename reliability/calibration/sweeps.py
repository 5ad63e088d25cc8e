"""The same calibration over a grid of targets, penalties or fixed factors."""

import functools
import itertools
import math
from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from reliability.calibration.dataset import FORMAT, unused
from reliability.calibration.deviation import Measure
from reliability.calibration.findings import Finding
from reliability.calibration.model import Factor, FormatError, Group
from reliability.calibration.problem import CalibrationProblem
from reliability.calibration.procedure import Progress, solve
from reliability.calibration.results import Evaluation
from reliability.sentences import sentence

if TYPE_CHECKING:
    import xarray

MAX_POINTS = 10_000
OPTIONS = ("target_beta", "shortfall_weight")
_TASKS = 64
_FIGURES = ("deviation", "mean_beta", "std_beta", "min_beta", "max_beta")


@dataclass(frozen=True, kw_only=True)
class SweepPoint:
    """The optimum at one point. Its numbers are NaN if it has none, and `warnings` say why."""

    at: Mapping[str, float]
    """The value of each quantity that was swept."""
    factors: Mapping[str, float]
    """The value of each factor, free or fixed."""
    deviation: float
    """D of C.34."""
    mean_beta: float
    """The weighted mean of the members' β."""
    std_beta: float
    """Their weighted standard deviation."""
    min_beta: float
    """The least β."""
    max_beta: float
    """The greatest β."""
    warnings: tuple[Finding, ...]
    """Reasons to doubt the optimum, or why there is none."""

    def to_dict(self) -> dict[str, Any]:
        return vars(self) | {"warnings": [str(warning) for warning in self.warnings]}


@dataclass(frozen=True)
class Sweep:
    """The optimum of a calibration at every combination of some values."""

    axes: Mapping[str, tuple[float, ...]]
    """The values of each quantity that was swept."""
    points: tuple[SweepPoint, ...]
    """The last axis varies fastest."""

    def to_dict(self) -> dict[str, Any]:
        return {"axes": dict(self.axes), "points": [point.to_dict() for point in self.points]}

    def to_dataset(self) -> "xarray.Dataset":
        """One dimension for each axis."""
        import xarray

        taken = {*_FIGURES, "factor", "factors", "warnings"}
        axes = {unused(name, taken): list(values) for name, values in self.axes.items()}
        shape, names = [len(values) for values in axes.values()], list(self.points[0].factors)
        columns: dict[str, list[Any]] = {key: [getattr(p, key) for p in self.points] for key in _FIGURES}
        columns["warnings"] = ["\n".join(map(str, point.warnings)) for point in self.points]
        factors = np.reshape([list(point.factors.values()) for point in self.points], (*shape, len(names)))
        return xarray.Dataset(
            {key: (list(axes), np.reshape(values, shape)) for key, values in columns.items()}
            | {"factors": ([*axes, "factor"], factors)},
            coords={**axes, "factor": np.array(names, dtype=str)},
            attrs={"format": FORMAT},
        )


def sweep(
    groups: Group | Sequence[Group],
    factors: Mapping[str, Factor | float],
    over: Mapping[str, ArrayLike],
    *,
    target_beta: float,
    measure: Measure = "beta",
    shortfall_weight: float = 1.0,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Sweep:
    """Calibrate at every combination of `over`: values of `target_beta`, `shortfall_weight` or factors.

    A swept factor is fixed at each value, and the other free ones are calibrated again. Every point starts
    from the initial factors, so the result is the same on any `executor`. `groups`, `factors`, `measure` and
    `progress` are as in `calibrate`.
    """
    axes = {name: tuple(np.ravel(np.asarray(values, dtype=float)).tolist()) for name, values in over.items()}
    _check_axes(axes, factors)
    places = [dict(zip(axes, values, strict=True)) for values in itertools.product(*axes.values())]
    options = {"target_beta": target_beta, "measure": measure, "shortfall_weight": shortfall_weight}
    size = math.ceil(len(places) / _TASKS)
    tasks = [places[first : first + size] for first in range(0, len(places), size)]
    work = functools.partial(_points, groups, dict(factors), options)
    points: list[SweepPoint] = []
    for done in map(work, tasks) if executor is None else executor.map(work, tasks):
        points += done
        if progress is not None:
            progress(sentence("Sweeping"), len(points) / len(places))
    return Sweep(axes, tuple(points))


def _check_axes(axes: Mapping[str, tuple[float, ...]], factors: Mapping[str, Factor | float]) -> None:
    if not axes:
        raise FormatError(sentence("needs at least one axis"), "sweep")
    for name, values in axes.items():
        if name not in factors and name not in OPTIONS:
            raise FormatError(
                sentence("is not one of {known}", known=", ".join((*OPTIONS, *factors))), f"sweep.{name}"
            )
        if not values or not np.isfinite(values).all() or len(set(values)) < len(values):
            raise FormatError(sentence("needs finite values, each once"), f"sweep.{name}")
    if (count := math.prod(map(len, axes.values()))) > MAX_POINTS:
        raise FormatError(
            sentence("{count:,} points are more than the limit of {limit:,}", count=count, limit=MAX_POINTS),
            "sweep",
        )


def _points(
    groups: Group | Sequence[Group],
    factors: dict[str, Factor | float],
    options: dict[str, Any],
    places: Sequence[dict[str, float]],
) -> list[SweepPoint]:
    points = []
    for place in places:
        fixed = {name: value for name, value in place.items() if name in factors}
        changed: dict[str, Any] = {name: value for name, value in place.items() if name not in factors}
        problem = CalibrationProblem(groups, factors | fixed, **(options | changed))
        optimum = solve(problem, lambda _share: None)[1]
        found = optimum.trial and Evaluation.of(problem, optimum.trial)
        points.append(
            SweepPoint(
                at=place,
                factors=found.factors if found else dict.fromkeys(factors, math.nan),
                warnings=optimum.findings,
                **{key: getattr(found, key) if found else math.nan for key in _FIGURES},
            )
        )
    return points
