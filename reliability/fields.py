"""Many correlations at once (DB-SE C.2.2.2): from a matrix, or from the distances between points."""

from collections.abc import Sequence
from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from reliability.arrays import Array
from reliability.dependence import MEASURES, Correlation
from reliability.distributions import Compound, Distribution
from reliability.distributions.base import positive
from reliability.distributions.foreign import as_distribution
from reliability.errors import ModelError
from reliability.sentences import sentence

MAX_POINTS = 140
"""Their pairs stay within a problem's limit on correlations."""
_KERNELS = {"exponential": 1, "gaussian": 2}
_NUGGET = 1e-8
"""A smooth field at close points is singular to rounding, without this much that is independent."""


def correlation_matrix(
    names: Sequence[str], matrix: ArrayLike, measure: str = "pearson"
) -> list[Correlation]:
    """The `dependence` of a problem, from the correlation `matrix` of the variables `names`.

    `measure` is "pearson", "spearman", "kendall" or "normal", as in `Correlation`.
    """
    if measure not in MEASURES:
        raise ModelError(sentence("the measure is one of {known}", known=", ".join(MEASURES)))
    if len(set(names)) < len(names):
        raise ModelError(sentence("a correlation matrix names each variable once"))
    values = _numbers(sentence("a correlation matrix"), matrix)
    if values.shape != (len(names), len(names)):
        raise ModelError(
            sentence(
                "the correlation matrix of {count} variables has {count} rows and columns", count=len(names)
            )
        )
    if not np.allclose(np.diag(values), 1.0, rtol=0, atol=1e-9):
        raise ModelError(sentence("a correlation matrix has 1 on its diagonal; is this one of covariances?"))
    pairs = list(combinations(range(len(names)), 2))
    for i, j in pairs:
        if abs(values[i, j] - values[j, i]) > 1e-9:
            raise ModelError(
                sentence(
                    "the correlation matrix is not symmetric at '{name}' and '{other}'",
                    name=names[i],
                    other=names[j],
                )
            )
    return [
        Correlation(names[i], names[j], **{measure: float(values[i, j])}) for i, j in pairs if values[i, j]
    ]


def random_field(
    name: str, distribution: Any, points: ArrayLike, length: float, kernel: str = "exponential"
) -> tuple[dict[str, Distribution], list[Correlation]]:
    """A variable at each of the `points`, called `name`_1, `name`_2 and so on, and their correlations.

    Each has the `distribution`. The points are positions on a line, or rows of coordinates. At a distance d,
    the normal scores have the correlation exp(−d/`length`), or exp(−(d/`length`)²) if the `kernel` is
    "gaussian" and not "exponential". Add the two results to a problem's variables and to its dependence.
    """
    if kernel not in _KERNELS:
        raise ModelError(f"the kernel is {' or '.join(_KERNELS)}")
    law = inner = as_distribution(distribution)
    while hasattr(inner, "parent"):
        inner = inner.parent
    if isinstance(inner, Compound):
        raise ModelError(
            sentence(
                "the points of a field would each draw their own random parameter, whose uncertainty "
                "would then average out: make it a variable of the problem, and add it to the field in "
                "the limit state"
            )
        )
    places = _numbers(sentence("the points of a field"), points)
    if places.ndim not in (1, 2) or not 1 <= len(places) <= MAX_POINTS:
        raise ModelError(
            sentence(
                "a field has from 1 to {limit} points, each a number or a row of coordinates",
                limit=MAX_POINTS,
            )
        )
    places = places.reshape(len(places), -1)
    if len(np.unique(places, axis=0)) < len(places):
        raise ModelError(sentence("two points of the field coincide"))
    distances = np.linalg.norm(places[:, None] - places, axis=2) / positive(
        sentence("the correlation length"), length
    )
    matrix = (1 - _NUGGET) * np.exp(-(distances ** _KERNELS[kernel])) + _NUGGET * np.eye(len(places))
    names = [f"{name}_{number}" for number in range(1, len(places) + 1)]
    return dict.fromkeys(names, law), correlation_matrix(names, matrix, "normal")


def _numbers(what: str, given: ArrayLike) -> Array:
    try:
        values = np.array(given, dtype=float)
    except (TypeError, ValueError):
        raise ModelError(sentence("{what} must be numbers, in rows of one length", what=what)) from None
    if not np.isfinite(values).all():
        raise ModelError(sentence("{what} must be finite numbers", what=what))
    return values
