"""Distributions with a bound: uniform, beta, exponential, gamma, and any other truncated."""

import math
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from scipy import special

from reliability.arrays import Values
from reliability.distributions.base import (
    Distribution,
    deviation,
    finite,
    normal_density,
    ordered,
    positive,
    standard_from_tails,
)
from reliability.distributions.extreme import exceedances, standard_from_exceedances
from reliability.distributions.foreign import as_distribution
from reliability.errors import ModelError
from reliability.sentences import sentence


@dataclass(frozen=True, init=False)
class Uniform(Distribution):
    """Equally likely anywhere between `lower` and `upper`."""

    lower: Values
    upper: Values

    def __init__(self, lower: Values, upper: Values) -> None:
        lower, upper = ordered(lower, upper)
        self._set(lower=lower, upper=upper)

    def from_standard(self, u: Values) -> Values:
        inset = (self.upper - self.lower) * special.ndtr(-np.abs(u))
        return np.where(np.less(u, 0), self.lower + inset, self.upper - inset)[()]

    def to_standard(self, x: Values) -> Values:
        x, width = np.clip(x, self.lower, self.upper), self.upper - self.lower
        return standard_from_tails((x - self.lower) / width, (self.upper - x) / width)

    def slope(self, u: Values, x: Values) -> Values:
        return (self.upper - self.lower) * normal_density(u)

    def draw(self, generator: np.random.Generator, size: int) -> Values:
        return generator.uniform(self.lower, self.upper, size)

    def _moments(self) -> tuple[Values, Values]:
        return (self.lower + self.upper) / 2, (self.upper - self.lower) / math.sqrt(12)


@dataclass(frozen=True, init=False)
class Beta(Distribution):
    """Density proportional to (x − lower)^(a − 1)·(upper − x)^(b − 1).

    Give the `mean`, and either the standard deviation `std` or the coefficient of variation `cov`. It lies
    between `lower` and `upper`.
    """

    a: Values
    b: Values
    lower: Values
    upper: Values

    def __init__(
        self,
        mean: Values,
        std: Values | None = None,
        *,
        cov: Values | None = None,
        lower: Values = 0.0,
        upper: Values = 1.0,
    ) -> None:
        mean, (lower, upper) = finite("mean", mean), ordered(lower, upper)
        if np.any(mean <= lower) or np.any(mean >= upper):
            raise ModelError(sentence("the mean must lie between lower and upper"))
        std = deviation(mean, std, cov)
        total = (mean - lower) / std * (upper - mean) / std - 1
        if np.any(total <= 0):
            raise ModelError(sentence("std must be less than sqrt((mean - lower)*(upper - mean))"))
        share = (mean - lower) / (upper - lower)
        self._set(
            a=positive("a", total * share), b=positive("b", total * (1 - share)), lower=lower, upper=upper
        )

    @classmethod
    def from_parameters(cls, a: Values, b: Values, lower: Values = 0.0, upper: Values = 1.0) -> Self:
        lower, upper = ordered(lower, upper)
        return cls._native(a=positive("a", a), b=positive("b", b), lower=lower, upper=upper)

    def from_standard(self, u: Values) -> Values:
        low = np.less(u, 0)
        near, far = np.where(low, self.a, self.b), np.where(low, self.b, self.a)
        inset = (self.upper - self.lower) * special.betaincinv(near, far, special.ndtr(-np.abs(u)))
        return np.where(low, self.lower + inset, self.upper - inset)[()]

    def to_standard(self, x: Values) -> Values:
        x, width = np.clip(x, self.lower, self.upper), self.upper - self.lower
        below = special.betainc(self.a, self.b, (x - self.lower) / width)
        return standard_from_tails(below, special.betainc(self.b, self.a, (self.upper - x) / width))

    def draw(self, generator: np.random.Generator, size: int) -> Values:
        return self.lower + (self.upper - self.lower) * generator.beta(self.a, self.b, size)

    def with_moments(self, mean: float, std: float) -> Distribution:
        return Beta(mean, std, lower=self.lower, upper=self.upper)

    def _moments(self) -> tuple[Values, Values]:
        total, width = self.a + self.b, self.upper - self.lower
        return self.lower + width * self.a / total, width / total * np.sqrt(self.a * self.b / (total + 1))


@dataclass(frozen=True, init=False)
class Exponential(Distribution):
    """Starts at 0 if given only its `mean`. With a deviation, as `std` or `cov`, it starts at mean − std."""

    location: Values
    scale: Values

    def __init__(self, mean: Values, std: Values | None = None, *, cov: Values | None = None) -> None:
        mean = finite("mean", mean)
        scale = positive("mean", mean) if std is None and cov is None else deviation(mean, std, cov)
        self._set(location=mean - scale, scale=scale)

    @classmethod
    def from_parameters(cls, rate: Values, location: Values = 0.0) -> Self:
        return cls._native(location=finite("location", location), scale=1 / positive("rate", rate))

    def from_standard(self, u: Values) -> Values:
        return self.location + self.scale * exceedances(np.negative(u))

    def to_standard(self, x: Values) -> Values:
        return -standard_from_exceedances(np.maximum(np.subtract(x, self.location), 0.0) / self.scale)

    def slope(self, u: Values, x: Values) -> Values:
        return self.scale * math.sqrt(2 / math.pi) / special.erfcx(u / math.sqrt(2))

    def draw(self, generator: np.random.Generator, size: int) -> Values:
        return self.location + generator.exponential(self.scale, size)

    def _moments(self) -> tuple[Values, Values]:
        return self.location + self.scale, self.scale


@dataclass(frozen=True, init=False)
class Gamma(Distribution):
    """Density proportional to z^(order − 1)·exp(−z), with z = (x − location)/scale.

    Give the `mean`, and either the standard deviation `std` or the coefficient of variation `cov`. `location`
    is the least value.
    """

    location: Values
    scale: Values
    order: Values

    def __init__(
        self, mean: Values, std: Values | None = None, *, cov: Values | None = None, location: Values = 0.0
    ) -> None:
        mean, location = finite("mean", mean), finite("location", location)
        if np.any(mean <= location):
            raise ModelError(
                sentence("the mean must be above the location, the least value (0 unless given)")
            )
        ratio = (mean - location) / deviation(mean, std, cov)
        order = positive("shape", ratio * ratio)
        self._set(location=location, scale=(mean - location) / order, order=order)

    @classmethod
    def from_parameters(cls, scale: Values, shape: Values, location: Values = 0.0) -> Self:
        return cls._native(
            location=finite("location", location),
            scale=positive("scale", scale),
            order=positive("shape", shape),
        )

    def from_standard(self, u: Values) -> Values:
        u, order = np.broadcast_arrays(u, self.order)
        low, tail, z = u < 0, np.asarray(special.ndtr(-np.abs(u))), np.empty(u.shape)
        z[low] = special.gammaincinv(order[low], tail[low])
        z[~low] = special.gammainccinv(order[~low], tail[~low])
        return self.location + self.scale * z

    def to_standard(self, x: Values) -> Values:
        z = np.maximum(np.subtract(x, self.location), 0.0) / self.scale
        return standard_from_tails(special.gammainc(self.order, z), special.gammaincc(self.order, z))

    def draw(self, generator: np.random.Generator, size: int) -> Values:
        return self.location + generator.gamma(self.order, self.scale, size)

    def with_moments(self, mean: float, std: float) -> Distribution:
        return Gamma(mean, std, location=self.location)

    def _moments(self) -> tuple[Values, Values]:
        return self.location + self.order * self.scale, np.sqrt(self.order) * self.scale


def _normal_mass(start: Values, end: Values) -> Values:
    """Φ(end) − Φ(start), taken in the tail where it does not cancel."""
    upper_tail = special.ndtr(-start) - special.ndtr(-end)
    return np.where(start > 0, upper_tail, special.ndtr(end) - special.ndtr(start))


@dataclass(frozen=True, init=False)
class Truncated(Distribution):
    """`parent`, given that it lies between `lower` and `upper`. Its moments are not the parent's."""

    parent: Distribution
    lower: Values
    upper: Values

    def __init__(self, parent: Any, lower: Values | None = None, upper: Values | None = None) -> None:
        if lower is None and upper is None:
            raise ModelError(sentence("a truncation needs lower, upper or both"))
        self._set(
            parent=as_distribution(parent),
            lower=-math.inf if lower is None else finite("lower", lower),
            upper=math.inf if upper is None else finite("upper", upper),
        )
        if np.any(self.lower >= self.upper):
            raise ModelError(sentence("lower must be less than upper"))
        if not np.all(self._window()[2] > 1e-200):
            raise ModelError(sentence("the distribution has no probability between lower and upper"))

    def from_standard(self, u: Values) -> Values:
        start, end, mass = self._window()
        below = special.ndtr(start) + mass * special.ndtr(u)
        above = special.ndtr(-end) + mass * special.ndtr(np.negative(u))
        score = standard_from_tails(below, above)
        if self.parent.has_atoms:
            score = np.clip(score, start + 1e-12, end - 1e-12)
        return np.clip(self.parent.from_standard(score), self.lower, self.upper)

    def to_standard(self, x: Values) -> Values:
        start, end, mass = self._window()
        inner = np.clip(self.parent.to_standard(x), start, end)
        return standard_from_tails(_normal_mass(start, inner) / mass, _normal_mass(inner, end) / mass)

    def _window(self) -> tuple[Values, Values, Values]:
        # A value that lies exactly on a bound is kept.
        lower = np.nextafter(self.lower, -np.inf) if self.parent.has_atoms else self.lower
        start, end = self.parent.to_standard(lower), self.parent.to_standard(self.upper)
        return start, end, _normal_mass(start, end)
