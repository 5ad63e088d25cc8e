"""The normal family: normal, lognormal, their predictive Student forms, and a constant."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Self

import numpy as np
from scipy import special

from reliability.arrays import Array, Values
from reliability.distributions.base import Distribution, deviation, finite, normal_density, positive
from reliability.errors import ModelError
from reliability.sentences import sentence

_TABLE_STEP = 1 / 64
_TABLE_END = 12.0


def _logarithm(x: Values) -> Values:
    with np.errstate(divide="ignore"):
        return np.log(np.maximum(x, 0.0))


@dataclass(frozen=True, init=False)
class Normal(Distribution):
    """DB-SE C.16. Give the `mean`, and either the deviation `std` or the coefficient of variation `cov`."""

    location: Values
    scale: Values

    def __init__(self, mean: Values, std: Values | None = None, *, cov: Values | None = None) -> None:
        mean = finite("mean", mean)
        self._set(location=mean, scale=deviation(mean, std, cov))

    def from_standard(self, u: Values) -> Values:
        return np.multiply(u, self.scale) + self.location

    def to_standard(self, x: Values) -> Values:
        return np.subtract(x, self.location) / self.scale

    def slope(self, u: Values, x: Values) -> Values:
        return self.scale

    def _moments(self) -> tuple[Values, Values]:
        return self.location, self.scale


@dataclass(frozen=True, init=False)
class Lognormal(Distribution):
    """DB-SE C.17. Give the `mean`, and either `std` or `cov`: those of the variable, not of its logarithm."""

    log_mean: Values
    log_std: Values

    def __init__(self, mean: Values, std: Values | None = None, *, cov: Values | None = None) -> None:
        mean = positive("mean", mean)
        with np.errstate(over="ignore"):
            variance = np.log1p(np.square(deviation(mean, std, cov) / mean))
        self._set(log_std=positive("cov", np.sqrt(variance)), log_mean=np.log(mean) - variance / 2)

    @classmethod
    def from_log(cls, log_mean: Values, log_std: Values) -> Self:
        return cls._native(log_mean=finite("log_mean", log_mean), log_std=positive("log_std", log_std))

    def from_standard(self, u: Values) -> Values:
        return np.exp(np.multiply(u, self.log_std) + self.log_mean)

    def to_standard(self, x: Values) -> Values:
        return (_logarithm(x) - self.log_mean) / self.log_std

    def slope(self, u: Values, x: Values) -> Values:
        return x * self.log_std

    def with_moments(self, mean: float, std: float) -> Distribution:
        return Lognormal(mean, std)

    def _moments(self) -> tuple[Values, Values]:
        variance = np.square(self.log_std)
        mean = np.exp(self.log_mean + variance / 2)
        return mean, mean * np.sqrt(np.expm1(variance))


@dataclass(frozen=True, init=False)
class ShiftedLognormal(Distribution):
    """A lognormal variable whose least value is `location`.

    Give the `mean`, and either `std` or `cov`: those of the whole variable, not of its excess over that.
    """

    location: Values
    excess: Lognormal

    def __init__(
        self, mean: Values, std: Values | None = None, *, cov: Values | None = None, location: Values
    ) -> None:
        mean, location = finite("mean", mean), finite("location", location)
        if np.any(mean <= location):
            raise ModelError(sentence("the mean must be above the location, the least value"))
        self._set(location=location, excess=Lognormal(mean - location, deviation(mean, std, cov)))

    @classmethod
    def from_log(cls, log_mean: Values, log_std: Values, location: Values) -> Self:
        """By the mean and the deviation of ln(x − location)."""
        return cls._native(
            location=finite("location", location), excess=Lognormal.from_log(log_mean, log_std)
        )

    def from_standard(self, u: Values) -> Values:
        return self.location + self.excess.from_standard(u)

    def to_standard(self, x: Values) -> Values:
        return self.excess.to_standard(np.subtract(x, self.location))

    def slope(self, u: Values, x: Values) -> Values:
        return self.excess.slope(u, self.excess.from_standard(u))

    def with_moments(self, mean: float, std: float) -> Distribution:
        return ShiftedLognormal(mean, std, location=self.location)

    def _moments(self) -> tuple[Values, Values]:
        return self.location + self.excess.mean, self.excess.std


def _student_from_standard(u: Values, dof: Values) -> Values:
    """From a table where it reaches, which is 30 times quicker and good to nine digits."""
    if np.ndim(dof) or dof < 1:
        return _exact_student(u, dof)
    distance = np.abs(u)
    position = np.fmin(distance, _TABLE_END) / _TABLE_STEP
    cell = position.astype(np.intp)
    a, b, c, d = _student_table(float(dof)).take(cell, axis=1)
    within = position - cell
    t = np.asarray(np.copysign(np.sinh(a + within * (b + within * (c + within * d))), u))
    if (beyond := ~(distance <= _TABLE_END)).any():
        t[beyond] = _exact_student(np.asarray(u)[beyond], dof)
    return t[()]


@lru_cache(maxsize=256)
def _student_table(dof: float) -> Array:
    """Cubic Hermite coefficients of asinh(t), which is smooth in u however heavy the tail."""
    u = np.arange(0, _TABLE_END + 1.5 * _TABLE_STEP, _TABLE_STEP)
    t = _exact_student(u, dof)
    slopes = _student_slope(u, t, dof) / np.hypot(1, t) * _TABLE_STEP
    rise, start, end = np.diff(np.arcsinh(t)), slopes[:-1], slopes[1:]
    return np.array([np.arcsinh(t[:-1]), start, 3 * rise - 2 * start - end, start + end - 2 * rise])


def _exact_student(u: Values, dof: Values) -> Values:
    tail = special.ndtr(-np.abs(u))
    return np.copysign(np.where(tail == 0, np.inf, special.stdtrit(dof, tail)), u)


def _student_to_standard(t: Values, dof: Values) -> Values:
    return np.copysign(special.ndtri(special.stdtr(dof, -np.abs(t))), t)


def _student_slope(u: Values, t: Values, dof: Values) -> Values:
    log_constant = special.betaln(0.5, dof / 2) + 0.5 * np.log(dof)
    return normal_density(u) * np.exp(log_constant + (dof + 1) / 2 * np.log1p(t * t / dof))


@dataclass(frozen=True, init=False)
class Student(Distribution):
    """location + scale·t: the predictive distribution of a normal variable with estimated parameters.

    t is Student's with `dof` degrees of freedom. `location` is the median, and `scale` is less than the
    standard deviation.
    """

    location: Values
    scale: Values
    dof: Values

    def __init__(self, location: Values, scale: Values, dof: Values) -> None:
        self._set(
            location=finite("location", location), scale=positive("scale", scale), dof=positive("dof", dof)
        )

    def from_standard(self, u: Values) -> Values:
        return self.location + self.scale * _student_from_standard(u, self.dof)

    def to_standard(self, x: Values) -> Values:
        return _student_to_standard(np.subtract(x, self.location) / self.scale, self.dof)

    def slope(self, u: Values, x: Values) -> Values:
        return self.scale * _student_slope(u, (x - self.location) / self.scale, self.dof)

    def draw(self, generator: np.random.Generator, size: int) -> Values:
        return self.location + self.scale * generator.standard_t(self.dof, size)

    def _moments(self) -> tuple[Values, Values]:
        with np.errstate(divide="ignore"):
            std = self.scale * np.sqrt(self.dof / np.maximum(self.dof - 2, 0.0))
        return np.where(self.dof > 1, self.location, np.nan)[()], std


@dataclass(frozen=True, init=False)
class LogStudent(Distribution):
    """exp(log_location + log_scale·t): the predictive distribution of a lognormal variable.

    Strictly it has no moments. `mean` and `std` are those of its body, within 4 standard normal deviations of
    the median, and serve for display only. `log_location` and `log_scale` are those of the logarithm, and t
    is Student's with `dof` degrees of freedom.
    """

    log_location: Values
    log_scale: Values
    dof: Values

    def __init__(self, log_location: Values, log_scale: Values, dof: Values) -> None:
        self._set(
            log_location=finite("log_location", log_location),
            log_scale=positive("log_scale", log_scale),
            dof=positive("dof", dof),
        )

    def from_standard(self, u: Values) -> Values:
        # Few degrees of freedom overflow within u = 8: keep the value positive and finite.
        exponent = self.log_location + self.log_scale * _student_from_standard(u, self.dof)
        return np.exp(np.clip(exponent, -230.0, 230.0))

    def to_standard(self, x: Values) -> Values:
        return _student_to_standard((_logarithm(x) - self.log_location) / self.log_scale, self.dof)

    def slope(self, u: Values, x: Values) -> Values:
        t = (np.log(x) - self.log_location) / self.log_scale
        return x * self.log_scale * _student_slope(u, t, self.dof)

    def _moments(self) -> tuple[Values, Values]:
        u = np.linspace(-4, 4, 161)
        weights = normal_density(u) / normal_density(u).sum()
        x = self.from_standard(u[:, None] if self.shape else u)
        mean = weights @ x
        return mean, np.sqrt(weights @ (x - mean) ** 2)


@dataclass(frozen=True, init=False)
class Constant(Distribution):
    """A `value` with no uncertainty. Its α is 0."""

    value: Values

    def __init__(self, value: Values) -> None:
        self._set(value=finite("value", value))

    def from_standard(self, u: Values) -> Values:
        return np.zeros(np.shape(u)) + self.value

    def to_standard(self, x: Values) -> Values:
        return np.where(np.less(x, self.value), -np.inf, np.inf)[()]

    def slope(self, u: Values, x: Values) -> Values:
        return 0.0

    def _moments(self) -> tuple[Values, Values]:
        return self.value, 0.0 * self.value
