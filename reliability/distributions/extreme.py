"""Extreme-value distributions (DB-SE C.2.3): Gumbel and Fréchet for maxima, Weibull for minima."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import special

from reliability.arrays import Values
from reliability.distributions.base import Distribution, deviation, finite, normal_density, positive
from reliability.errors import ModelError
from reliability.sentences import sentence

_GUMBEL_STD = math.pi / math.sqrt(6)


def exceedances(u: Values) -> Values:
    """−ln Φ(u): the Poisson mean number of exceedances of the level that stands at u."""
    # Twice as quick as SciPy's log_ndtr, and as accurate until the tail itself underflows.
    tail = np.maximum(special.ndtr(-np.abs(u)), 1e-308)
    return -np.where(np.greater(u, 0), np.log1p(-tail), np.log(tail))


def standard_from_exceedances(count: Values) -> Values:
    return special.ndtri_exp(-count)


def _log_exceedance_slope(u: Values, count: Values) -> Values:
    """−d ln(count)/du."""
    return normal_density(u) * np.exp(count) / count


def _exponent(cov: Values, lowest: float, highest: float) -> Values:
    """The p for which a standard exponential variable to the power p has this CoV, by bisection."""
    target = np.log1p(np.square(np.minimum(cov, 1e100)))
    near, far = np.full(np.shape(cov), lowest), np.full(np.shape(cov), highest)

    def spread(power: Values) -> Values:
        return special.gammaln(1 + 2 * power) - 2 * special.gammaln(1 + power)

    if np.any(target <= spread(near)) or np.any(target >= spread(far)):
        raise ModelError(sentence("the coefficient of variation is outside the range of this distribution"))
    for _ in range(70):
        middle = (near + far) / 2
        below = spread(middle) < target
        near, far = np.where(below, middle, near), np.where(below, far, middle)
    return finite("cov", near)


@dataclass(frozen=True, init=False)
class Gumbel(Distribution):
    """Largest values: F(x) = exp(−exp(−(x − location)/scale)).

    Give the `mean`, and either the standard deviation `std` or the coefficient of variation `cov`.
    """

    location: Values
    scale: Values

    def __init__(self, mean: Values, std: Values | None = None, *, cov: Values | None = None) -> None:
        mean = finite("mean", mean)
        scale = deviation(mean, std, cov) / _GUMBEL_STD
        self._set(location=mean - np.euler_gamma * scale, scale=scale)

    @classmethod
    def from_parameters(cls, location: Values, scale: Values) -> Self:
        return cls._native(location=finite("location", location), scale=positive("scale", scale))

    def from_standard(self, u: Values) -> Values:
        return self.location - self.scale * np.log(exceedances(u))

    def to_standard(self, x: Values) -> Values:
        with np.errstate(over="ignore"):
            return standard_from_exceedances(np.exp(np.subtract(self.location, x) / self.scale))

    def slope(self, u: Values, x: Values) -> Values:
        return self.scale * _log_exceedance_slope(u, np.exp((self.location - x) / self.scale))

    def draw(self, generator: np.random.Generator, size: int) -> Values:
        return self.location - self.scale * np.log(generator.standard_exponential(size))

    def _moments(self) -> tuple[Values, Values]:
        return self.location + np.euler_gamma * self.scale, _GUMBEL_STD * self.scale


@dataclass(frozen=True, init=False)
class _PowerOfExponential(Distribution):
    """location + scale·E^(sense/exponent), with E standard exponential: Weibull and Fréchet."""

    location: Values
    scale: Values
    exponent: Values

    _sense = 1
    _powers = (1e-5, 20.0)

    def __init__(
        self, mean: Values, std: Values | None = None, *, cov: Values | None = None, location: Values = 0.0
    ) -> None:
        mean, location = finite("mean", mean), finite("location", location)
        if np.any(mean <= location):
            raise ModelError(
                sentence("the mean must be above the location, the least value (0 unless given)")
            )
        power = _exponent(deviation(mean, std, cov) / (mean - location), *self._powers)
        self._set(
            location=location, scale=(mean - location) / special.gamma(1 + power), exponent=1 / abs(power)
        )

    @classmethod
    def from_parameters(cls, scale: Values, shape: Values, location: Values = 0.0) -> Self:
        return cls._native(
            location=finite("location", location),
            scale=positive("scale", scale),
            exponent=positive("shape", shape),
        )

    def from_standard(self, u: Values) -> Values:
        count = exceedances(np.multiply(u, -self._sense))
        return self.location + self.scale * count ** (self._sense / self.exponent)

    def to_standard(self, x: Values) -> Values:
        reduced = np.maximum(np.subtract(x, self.location) / self.scale, 0.0)
        with np.errstate(divide="ignore", over="ignore"):
            return -self._sense * standard_from_exceedances(reduced ** (self._sense * self.exponent))

    def slope(self, u: Values, x: Values) -> Values:
        count = exceedances(np.multiply(u, -self._sense))
        excess = self.scale * count ** (self._sense / self.exponent)
        return excess / self.exponent * _log_exceedance_slope(u, count)

    def draw(self, generator: np.random.Generator, size: int) -> Values:
        return self.location + self.scale * generator.standard_exponential(size) ** (
            self._sense / self.exponent
        )

    def with_moments(self, mean: float, std: float) -> Distribution:
        return type(self)(mean, std, location=self.location)

    def _moments(self) -> tuple[Values, Values]:
        power = self._sense / self.exponent
        first, second = (np.where(k * power > -1, special.gamma(1 + k * power), np.inf)[()] for k in (1, 2))
        variance = second - np.where(np.isfinite(first), first, 0.0) ** 2
        return self.location + self.scale * first, self.scale * np.sqrt(variance)


class Weibull(_PowerOfExponential):
    """Smallest values: F(x) = 1 − exp(−((x − location)/scale)^shape).

    Give the `mean`, and either the standard deviation `std` or the coefficient of variation `cov`. `location`
    is the least value.
    """


class Frechet(_PowerOfExponential):
    """Largest values with a heavy tail: F(x) = exp(−((x − location)/scale)^−shape).

    Give the `mean`, and either the standard deviation `std` or the coefficient of variation `cov`. `location`
    is the least value.
    """

    _sense = -1
    _powers = (-1e-5, -0.499999)


@dataclass(frozen=True, init=False)
class GeneralisedExtreme(Distribution):
    """Largest values of any type (GEV): F(x) = exp(−(1 + ξ·(x − location)/scale)^(−1/ξ)).

    Give the `mean`, and either `std` or `cov`. `shape` is ξ: positive for a heavy tail, 0 for Gumbel's, and
    negative for an upper bound. SciPy's `c` has the opposite sign.
    """

    location: Values
    scale: Values
    xi: Values

    def __init__(
        self, mean: Values, std: Values | None = None, *, cov: Values | None = None, shape: Values
    ) -> None:
        mean, unit = finite("mean", mean), self.from_parameters(0.0, 1.0, shape)
        if np.any(unit.xi >= 0.5):
            raise ModelError(
                sentence("with a shape of 0.5 or more there is no deviation: give location and scale")
            )
        scale = deviation(mean, std, cov) / unit.std
        self._set(location=mean - scale * unit.mean, scale=scale, xi=unit.xi)

    @classmethod
    def from_parameters(cls, location: Values, scale: Values, shape: Values) -> Self:
        return cls._native(
            location=finite("location", location), scale=positive("scale", scale), xi=finite("shape", shape)
        )

    def from_standard(self, u: Values) -> Values:
        return self.location - self.scale * special.boxcox(exceedances(u), -self.xi)

    def to_standard(self, x: Values) -> Values:
        reduced = np.subtract(x, self.location) / self.scale
        outside = np.where(reduced > 0, 0.0, np.inf)
        count = np.where(self.xi * reduced <= -1, outside, special.inv_boxcox(-reduced, -self.xi))
        return standard_from_exceedances(count)

    def slope(self, u: Values, x: Values) -> Values:
        count = exceedances(u)
        return self.scale * count**-self.xi * _log_exceedance_slope(u, count)

    def _moments(self) -> tuple[Values, Values]:
        # Near ξ = 0 the closed forms cancel, and their first two terms in ξ serve.
        is_small = np.abs(self.xi) < 1e-4
        xi = np.where(is_small, 0.1, self.xi)
        first, second = (np.where(k * xi < 1, special.gamma(1 - k * xi), np.inf) for k in (1, 2))
        variance = (second - np.where(xi < 1, first, 0.0) ** 2) / xi**2
        mean = np.where(is_small, np.euler_gamma + 0.98906 * self.xi, (first - 1) / xi)
        std = np.where(is_small, _GUMBEL_STD + 1.67755 * self.xi, np.sqrt(variance))
        return (self.location + self.scale * mean)[()], (self.scale * std)[()]
