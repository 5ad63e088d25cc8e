"""Variables made from others: one that is often zero, and one whose parameters are themselves random."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy import special

from reliability.arrays import Array, Values
from reliability.distributions.base import Distribution, finite, normal_density, standard_from_tails
from reliability.distributions.discrete import Discrete
from reliability.distributions.foreign import as_distribution
from reliability.distributions.normal import Constant
from reliability.errors import ModelError
from reliability.sentences import sentence

_REACH = 8.0
_NODES = {1: 3201, 2: 161}
"""The points of the trapezoidal rule for each random parameter, by how many of them there are."""
_KNOTS = 200


@dataclass(frozen=True, init=False)
class ZeroInflated(Distribution):
    """Exactly 0 with the probability `zero_probability`, and otherwise `parent`, as a load often absent."""

    parent: Distribution
    zero_probability: Values

    has_atoms = True

    def __init__(self, parent: Any, zero_probability: Values) -> None:
        share = finite("zero_probability", zero_probability)
        if np.any(share < 0) or np.any(share >= 1):
            raise ModelError(sentence("zero_probability is at least 0, and less than 1"))
        self._set(parent=as_distribution(parent), zero_probability=share)

    def from_standard(self, u: Values) -> Values:
        present, at_zero = 1 - self.zero_probability, self.parent.to_standard(0.0)
        below, above = special.ndtr(u) / present, special.ndtr(np.negative(u)) / present
        is_negative, is_positive = below < special.ndtr(at_zero), above < special.ndtr(-at_zero)
        score = np.where(is_negative, special.ndtri(below), np.where(is_positive, -special.ndtri(above), 0.0))
        return np.where(is_negative | is_positive, self.parent.from_standard(score), 0.0 * np.abs(u))[()]

    def to_standard(self, x: Values) -> Values:
        present, score = 1 - self.zero_probability, self.parent.to_standard(x)
        below = present * special.ndtr(score) + self.zero_probability * np.greater_equal(x, 0)
        above = present * special.ndtr(-score) + self.zero_probability * np.less(x, 0)
        return standard_from_tails(below, above)

    def pdf(self, x: Values) -> Values:
        """The density of the part that is not zero."""
        return (1 - self.zero_probability) * self.parent.pdf(x)

    def _moments(self) -> tuple[Values, Values]:
        present, mean, std = 1 - self.zero_probability, self.parent.mean, self.parent.std
        return present * mean, np.sqrt(present * (std**2 + self.zero_probability * mean**2))


@dataclass(frozen=True, init=False)
class Compound(Distribution):
    """A variable of the `family` whose `parameters`, one or two of them, are themselves random.

    `Compound(Normal, mean=Normal(30, 2), std=4)` is the predictive distribution, which holds the scatter of
    the variable and the uncertainty of its mean. It is found by quadrature, out to 8 standard deviations.
    """

    parameters: dict[str, Any]
    _curve: Any = field(repr=False, compare=False)

    def __init__(self, family: Callable[..., Distribution], /, **parameters: Any) -> None:
        from scipy.interpolate import PchipInterpolator

        laws = {name: as_distribution(given) for name, given in parameters.items()}
        if any(law.shape for law in laws.values()):
            raise ModelError("a compound variable takes no array parameters")
        values, weights, coarse = _nodes(laws)
        try:
            given = family(**values)
        except ModelError as error:
            raise ModelError(
                sentence(
                    "a random parameter reaches values that cannot be used ({error}): truncate it, or give "
                    "it a distribution that stays in range",
                    error=error.args[0],
                )
            ) from None
        if given.has_atoms:
            raise ModelError(sentence("the family of a compound variable must be continuous"))
        x = _knots(given, weights)
        below = special.ndtr(conditional := given.to_standard(x[:, None]))
        above = special.ndtr(-conditional)
        scores, rougher = (standard_from_tails(below @ rule, above @ rule) for rule in (weights, coarse))
        kept = np.abs(scores) < _REACH
        if np.abs(scores - rougher)[np.abs(scores) < 6].max() > 0.02:
            raise ModelError(
                sentence(
                    "the parameters scatter far more than the variable does around them: make them variables "
                    "of the problem, as in `mu + sigma*z` with z standard normal"
                )
            )
        x, scores = x[kept], scores[kept]
        rises = np.append(True, scores[1:] > np.maximum.accumulate(scores)[:-1] + 1e-6)
        self._set(parameters=laws, _curve=PchipInterpolator(scores[rises], x[rises]))

    def from_standard(self, u: Values) -> Values:
        return self._curve(np.clip(u, *self._curve.x[[0, -1]]))[()]

    def to_standard(self, x: Values) -> Values:
        first, last = self._curve.x[[0, -1]]
        low, high = np.full(np.shape(x), first), np.full(np.shape(x), last)
        for _ in range(50):
            middle = (low + high) / 2
            is_below = self._curve(middle) < x
            low, high = np.where(is_below, middle, low), np.where(is_below, high, middle)
        ends = [np.isnan(x), x < self._curve(first), x > self._curve(last)]
        return np.select(ends, [np.nan, -np.inf, np.inf], low)[()]

    def to_dict(self) -> dict[str, Any]:
        return {"distribution": "compound", "mean": self.mean, "std": self.std}


def _nodes(laws: dict[str, Distribution]) -> tuple[dict[str, Values], Array, Array]:
    """The parameters at each node of a product rule, its weights, and those of a rule half as fine."""
    values = {name: law.mean for name, law in laws.items() if isinstance(law, Constant)}
    random = [name for name in laws if name not in values]
    if len(random) not in _NODES:
        raise ModelError(
            sentence("a compound variable has one or two random parameters, not {count}", count=len(random))
        )
    scores = np.linspace(-_REACH, _REACH, _NODES[len(random)])
    density = normal_density(scores)
    rules = [
        (law.values, law.probabilities, law.probabilities)
        if isinstance(law, Discrete)
        else (law.from_standard(scores), density, density * (np.arange(scores.size) % 2))
        for law in map(laws.get, random)
        if law is not None
    ]
    points, fine, coarse = (
        np.reshape(np.meshgrid(*part), (len(random), -1)) for part in zip(*rules, strict=True)
    )
    fine, coarse = fine.prod(axis=0), coarse.prod(axis=0)
    return values | dict(zip(random, points, strict=True)), fine / fine.sum(), coarse / coarse.sum()


def _knots(given: Distribution, weights: Array) -> Array:
    """Values that are about evenly spaced in the compound's score, from its coarsely weighted table."""
    scores = np.linspace(-_REACH - 1, _REACH + 1, 73 if weights.size < 5000 else 19)
    x = given.from_standard(scores[:, None]).ravel()
    order = x.argsort()
    masses = np.outer(normal_density(scores) / normal_density(scores).sum(), weights).ravel()[order]
    rough = standard_from_tails(masses.cumsum() - masses / 2, masses[::-1].cumsum()[::-1] - masses / 2)
    return np.unique(np.interp(np.linspace(-_REACH, _REACH, _KNOTS), rough, x[order]))
