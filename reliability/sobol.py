"""Sobol's indices: the share of the variance of g that each variable causes."""

from collections.abc import Mapping
from concurrent.futures import Executor
from dataclasses import dataclass
from numbers import Real
from os import PathLike
from typing import Any

import numpy as np
from scipy import special

from reliability.arrays import Array
from reliability.conduct import Plan, about_errors, begin
from reliability.errors import ModelError
from reliability.problem import Problem
from reliability.status import Status

_COPIES = 8
"""Independently scrambled designs, whose scatter gives the error."""
_FEWEST_ROWS = 4
_MOST_DEFAULT_ROWS = 2**12
_MOST_ROWS = 2**16
_ACCEPTABLE_ERROR = 0.05


@dataclass(frozen=True, kw_only=True)
class SobolIndices:
    """By variable. They describe g over all its range, where α describes it at failure."""

    first_order: Mapping[str, float]
    """The share of the variance that the variable causes alone."""
    total: Mapping[str, float]
    """The share that it causes alone or with others."""
    first_order_error: Mapping[str, float]
    """Half the width of the 95% interval."""
    total_error: Mapping[str, float]
    """Half the width of the 95% interval."""
    status: Status
    """`UNCONFIRMED` if any error is above 0.05. The numbers are NaN unless that or `CONVERGED`."""
    evaluations: int
    """At how many points the limit state was evaluated."""
    warnings: tuple[str, ...]
    """Reasons to doubt the numbers."""

    def to_dict(self) -> dict[str, Any]:
        return dict(vars(self))

    def to_frame(self) -> Any:
        """A `pandas.DataFrame` with a row for each variable."""
        import pandas

        columns = ("first_order", "first_order_error", "total", "total_error")
        return pandas.DataFrame({column: getattr(self, column) for column in columns})


def sobol_indices(
    problem: Problem,
    *,
    max_evaluations: int | None = None,
    seed: int = 0,
    executor: Executor | None = None,
    store: str | PathLike[str] | None = None,
) -> SobolIndices:
    """The indices of the limit state of `problem`, by Saltelli's design and SciPy's estimator.

    The variables must be independent. For n of them it takes 32·(n + 2) evaluations or more, and never passes
    `max_evaluations`. `seed`, `executor` and `store` are those of `analyse`.
    """
    from scipy import stats

    problem._require_single()
    if problem._space.links:
        raise ModelError("Sobol's indices need independent variables")
    n, cost = problem._space.size, _COPIES * (problem._space.size + 2)
    if max_evaluations is not None and not (
        isinstance(max_evaluations, Real) and max_evaluations >= cost * _FEWEST_ROWS
    ):
        raise ModelError(f"Sobol's indices of {n} variables need {cost * _FEWEST_ROWS:,} evaluations or more")
    called, run = begin(problem, Plan(seed, 0.0, max_evaluations, executor=executor, store=store))
    allowed = run.left if max_evaluations else min(run.left // 10, cost * _MOST_DEFAULT_ROWS)
    rows = 2 ** int(np.log2(np.clip(allowed // cost, _FEWEST_ROWS // 2, _MOST_ROWS)))
    estimates, status = np.full((_COPIES, 2, n), np.nan), Status.CONVERGED
    for copy in range(_COPIES):
        first, second = np.split(
            special.ndtri(stats.qmc.Sobol(2 * n, rng=run.generator(), bits=52).random(rows).T), 2
        )
        designs = [
            first,
            second,
            *(np.where(np.arange(n)[:, None] == axis, second, first) for axis in range(n)),
        ]
        g = np.array([called._space.g(design) for design in designs])[:, None, :]
        if not np.isfinite(g).all() or not np.ptp(g[:2]):
            status = Status.FLAT if np.isfinite(g).all() else Status.NAN
            estimates[:] = np.nan
            break
        found = stats.sobol_indices(func={"f_A": g[0], "f_B": g[1], "f_AB": g[2:]}, n=rows)
        estimates[copy] = np.ravel(found.first_order), np.ravel(found.total_order)
    errors = special.stdtrit(_COPIES - 1, 0.975) * estimates.std(axis=0, ddof=1) / np.sqrt(_COPIES)
    if errors.max() > _ACCEPTABLE_ERROR:
        status = Status.UNCONFIRMED
        run.warnings.append(f"an index is uncertain by {errors.max():.2f}: allow more evaluations")

    def named(values: Array) -> dict[str, float]:
        known = dict(zip(called._space.names, values.tolist(), strict=True))
        return {name: known.get(name, 0.0) for name in problem.variables}

    means = estimates.mean(axis=0)
    return SobolIndices(
        first_order=named(means[0]),
        total=named(means[1]),
        first_order_error=named(errors[0]),
        total_error=named(errors[1]),
        status=status,
        evaluations=run.spent,
        warnings=(
            *run.result("sobol", status).warnings,
            *problem._cautions,
            *about_errors(run, Status.CONVERGED),
        ),
    )
