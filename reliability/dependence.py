"""Dependence between variables (DB-SE C.2.2.2): correlations by Nataf's model, and OpenTURNS copulas.

Each variable is a rising map of its normal score z. A link makes some scores from independent normals u.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cache
from typing import Any

import numpy as np

from reliability.arrays import Array, Indices, Values
from reliability.distributions.base import Distribution, finite, normal_density
from reliability.distributions.normal import Normal
from reliability.errors import ModelError
from reliability.sentences import joined, sentence

MEASURES = ("pearson", "spearman", "kendall", "normal")
_GRID = np.linspace(-10, 10, 501)
_TERMS = 80
_COPULA_REACH = 8.0
"""A copula works with probabilities, which round to 1 a little past this score."""


@dataclass(frozen=True)
class Correlation:
    """The correlation of two variables, by exactly one of four measures, strictly between −1 and 1."""

    first: str
    """The name of one variable."""
    second: str
    """The name of the other."""
    _: KW_ONLY
    pearson: float | None = None
    """The linear correlation of the variables themselves."""
    spearman: float | None = None
    """Spearman's rank correlation."""
    kendall: float | None = None
    """Kendall's τ."""
    normal: float | None = None
    """The correlation of their normal scores."""

    def __post_init__(self) -> None:
        given = [measure for measure in MEASURES if getattr(self, measure) is not None]
        if len(given) != 1:
            raise ModelError(sentence("give exactly one of {known}", known=", ".join(MEASURES)))
        if np.ndim(getattr(self, given[0])) or abs(finite(given[0], getattr(self, given[0]))) >= 1:
            raise ModelError(
                sentence(
                    "{name} must be above -1 and below 1; for full dependence use one variable", name=given[0]
                )
            )
        if self.first == self.second:
            raise ModelError(sentence("'{first}' cannot be correlated with itself", first=self.first))

    @property
    def names(self) -> tuple[str, ...]:
        return self.first, self.second

    def of_scores(self, variables: Mapping[str, Distribution]) -> Values:
        """The correlation of the normal scores that gives this one."""
        if self.spearman is not None:
            return 2 * math.sin(math.pi * self.spearman / 6)
        if self.kendall is not None:
            return math.sin(math.pi * self.kendall / 2)
        if not self.pearson:
            return self.normal or 0.0
        if all(isinstance(variables[name], Normal) for name in self.names):
            return self.pearson
        first, second = (_hermite_terms(name, variables[name]) for name in sorted(self.names))
        terms = np.moveaxis(first * second, -1, 0)
        low, high = np.full(terms.shape[1:], -1.0), np.ones(terms.shape[1:])
        least, most = np.polyval(terms, low).max(), np.polyval(terms, high).min()
        if not least < self.pearson < most:
            raise ModelError(
                sentence(
                    "no joint distribution of '{first}' and '{second}' has a Pearson correlation of "
                    "{pearson:g}: their distributions allow only {least:.3g} to {most:.3g}",
                    first=self.first,
                    second=self.second,
                    pearson=self.pearson,
                    least=least,
                    most=most,
                )
            )
        powers = np.arange(_TERMS, -1, -1).reshape(-1, *(1,) * low.ndim)
        for _ in range(45):
            middle = (low + high) / 2
            is_below = (terms * middle**powers).sum(axis=0) < self.pearson
            low, high = np.where(is_below, middle, low), np.where(is_below, high, middle)
        return (low + high) / 2


@dataclass(frozen=True)
class Copula:
    """An OpenTURNS `copula` that joins the variables `names`, in its own order."""

    names: Sequence[str]
    copula: Any

    def __post_init__(self) -> None:
        if not (hasattr(self.copula, "isCopula") and self.copula.isCopula()):
            raise ModelError("a copula is an OpenTURNS one, such as openturns.ClaytonCopula(2.0)")
        if not len(self.names) == len(set(self.names)) == self.copula.getDimension():
            raise ModelError(f"the copula joins {self.copula.getDimension()} different variables")


@cache
def _hermite_rule() -> Array:
    """Weights that give the coefficients of the orthonormal Hermite polynomials, highest first."""
    polynomials = [np.ones_like(_GRID), _GRID]
    for order in range(1, _TERMS):
        polynomials.append(
            (_GRID * polynomials[-1] - math.sqrt(order) * polynomials[-2]) / math.sqrt(order + 1)
        )
    return np.array(polynomials[::-1]) * normal_density(_GRID) * (_GRID[1] - _GRID[0])


def _hermite_terms(name: str, variable: Distribution) -> Array:
    """By Mehler's formula, Pearson's correlation is a power series in the scores' with these products."""
    with np.errstate(all="ignore"):
        x = variable.from_standard(_GRID[:, None] if variable.shape else _GRID)
        terms = (_hermite_rule() @ ((x - variable.mean) / variable.std)).T
        variance = (terms**2).sum(axis=-1, keepdims=True)
    if not np.all(np.abs(variance - 1) < 0.01):
        raise ModelError(
            sentence(
                "'{name}' is too heavy-tailed or irregular for a Pearson correlation: give spearman",
                name=name,
            )
        )
    return terms / np.sqrt(variance)


class GaussianLink:
    """z = L·u. With array parameters there is one L a problem."""

    def __init__(self, correlations: Sequence[Correlation], variables: Mapping[str, Distribution]) -> None:
        self.names = sorted({name for correlation in correlations for name in correlation.names})
        places = {name: place for place, name in enumerate(self.names)}
        values = [correlation.of_scores(variables) for correlation in correlations]
        problems = max((np.shape(value) for value in values), key=len)
        self.matrix = np.zeros((*problems, len(places), len(places))) + np.eye(len(places))
        for correlation, value in zip(correlations, values, strict=True):
            first, second = places[correlation.first], places[correlation.second]
            self.matrix[..., first, second] = self.matrix[..., second, first] = value
        try:
            self._factor: Values = np.linalg.cholesky(self.matrix)
        except np.linalg.LinAlgError:
            raise ModelError(
                sentence(
                    "the correlations contradict each other: their matrix is not positive definite (pairs "
                    "that are not listed count as uncorrelated)"
                )
            ) from None

    def scores(self, u: Array, rows: Indices | None = None) -> Array:
        return _times(self._factor, u, rows)

    def independent(self, z: Array) -> Array:
        return _times(np.linalg.inv(self._factor), z, None)

    def pull_back(self, by_scores: Array, rows: Indices | None) -> Array:
        """A gradient by z as a gradient by u."""
        return _times(self._factor.swapaxes(-1, -2), by_scores, rows)

    def push_forward(self, by_u: Array, u: Array) -> Array:
        """A gradient by u, at u, as a gradient by z."""
        return _times(np.linalg.inv(self._factor).swapaxes(-1, -2), by_u, None)


def _times(matrix: Array, columns: Array, rows: Indices | None) -> Array:
    if matrix.ndim == 2:
        return matrix @ columns
    return np.einsum("pij,jp->ip", matrix if rows is None else matrix[rows], columns)


class CopulaLink:
    """Rosenblatt's transformation, which conditions each variable on those before it in the copula."""

    def __init__(self, copula: Copula) -> None:
        import openturns as ot

        self.names = list(copula.names)
        self.copula = copula.copula
        joint = ot.JointDistribution([ot.Normal()] * len(self.names), self.copula)
        self._forward = ot.Function(ot.InverseRosenblattEvaluation(joint))
        self._backward = ot.Function(ot.RosenblattEvaluation(joint))

    def scores(self, u: Array, rows: Indices | None = None) -> Array:
        return _through(self._forward, u)

    def independent(self, z: Array) -> Array:
        return _through(self._backward, z)

    def push_forward(self, by_u: Array, u: Array) -> Array:
        z, step = self.scores(u), 1e-4
        shifts = step * np.eye(len(z))[:, :, None]
        changes = [self.independent(z + shift) - self.independent(z - shift) for shift in shifts]
        return np.array([(change * by_u).sum(axis=0) for change in changes]) / (2 * step)


def _through(function: Any, columns: Array, reach: float = _COPULA_REACH) -> Array:
    """Far in the tails OpenTURNS can round a probability out of range: such a point is drawn in a little."""
    if not columns.size:
        return columns
    try:
        return np.array(function(np.clip(np.nan_to_num(columns.T), -reach, reach).copy())).T
    except (RuntimeError, TypeError) as error:
        if columns.shape[1] > 1:
            return np.hstack([_through(function, half, reach) for half in np.array_split(columns, 2, axis=1)])
        if reach < 4:
            raise ModelError(
                sentence("OpenTURNS cannot evaluate the copula: {error}", error=str(error))
            ) from None
        return _through(function, columns, reach - 0.5)


Link = GaussianLink | CopulaLink


def pearson_matrix(link: Link, variables: Mapping[str, Distribution]) -> Array:
    """The linear correlations of a link's variables; for a copula, from a sample."""
    if isinstance(link, CopulaLink):
        scores = link.scores(np.random.default_rng(0).standard_normal((len(link.names), 20_000)))
        return np.corrcoef(
            [variables[name].from_standard(z) for name, z in zip(link.names, scores, strict=True)]
        )
    terms = np.array([_hermite_terms(name, variables[name]) for name in link.names]).T
    series = (np.outer(term, term) * link.matrix**order for order, term in enumerate(terms[::-1]))
    return sum(series, np.zeros(link.matrix.shape))


def links(dependence: Sequence[Correlation | Copula], variables: Mapping[str, Distribution]) -> list[Link]:
    """The groups of dependent variables. `variables` are the random ones."""
    pairs = set()
    for item in dependence:
        if not isinstance(item, Correlation | Copula):
            raise ModelError("dependence is a list of Correlation and Copula")
        for name in item.names:
            if name not in variables:
                raise ModelError(
                    sentence(
                        "'{name}' is given a dependence, but is not one of the random variables", name=name
                    )
                )
        if frozenset(item.names) in pairs:
            raise ModelError(
                sentence(
                    "the dependence of {names} is given twice", names=joined(item.names, sentence(" and "))
                )
            )
        pairs.add(frozenset(item.names))
    found: list[Link] = [CopulaLink(item) for item in dependence if isinstance(item, Copula)]
    if correlations := [item for item in dependence if isinstance(item, Correlation)]:
        found.append(GaussianLink(correlations, variables))
    linked = [name for link in found for name in link.names]
    if repeated := sorted({name for name in linked if linked.count(name) > 1}):
        raise ModelError(
            sentence(
                "'{name}' is in a copula, so it can be in no other copula or correlation", name=repeated[0]
            )
        )
    return found
