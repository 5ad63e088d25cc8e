"""What every distribution offers, and the checks on its parameters."""

import copy
import dataclasses
import math
from abc import ABC, abstractmethod
from typing import Any, Self

import numpy as np
from scipy import special

from reliability.arrays import Indices, Values
from reliability.distributions.streams import own_generator
from reliability.errors import ModelError
from reliability.sentences import sentence

LOG_SQRT_2PI = 0.5 * math.log(2 * math.pi)
_MOMENT_RULE = np.linspace(-8.5, 8.5, 1701)


def normal_density(u: Values) -> Values:
    return np.exp(-0.5 * np.square(u) - LOG_SQRT_2PI)


@dataclasses.dataclass(frozen=True, init=False)
class Distribution(ABC):
    """A random variable as a rising map x(u) of a standard normal u.

    Working through u, never through 1 − F, keeps both tails accurate. Parameters may be arrays, with one
    value a problem; they broadcast along the last axis of the argument.
    """

    @abstractmethod
    def from_standard(self, u: Values) -> Values:
        """The x whose probability of not being exceeded is Φ(u)."""

    @abstractmethod
    def to_standard(self, x: Values) -> Values:
        """Φ⁻¹(F(x)): −∞ below the support and +∞ above it."""

    def slope(self, u: Values, x: Values) -> Values:
        """dx/du at u, where x is `from_standard(u)`."""
        step = 1e-5
        return (self.from_standard(u + step) - self.from_standard(u - step)) / (2 * step)

    def cdf(self, x: Values) -> Values:
        return special.ndtr(self.to_standard(x))

    def sf(self, x: Values) -> Values:
        """The probability of exceeding x."""
        return special.ndtr(-self.to_standard(x))

    def pdf(self, x: Values) -> Values:
        u = self.to_standard(x)
        with np.errstate(all="ignore"):
            return np.where(np.isinf(u), 0.0, normal_density(u) / self.slope(u, np.asarray(x)))[()]

    def quantile(self, p: Values) -> Values:
        return self.from_standard(special.ndtri(p))

    def sample(self, size: int, *, seed: int | None = None) -> Values:
        """`size` independent values, along the first axis. The same call gives the same values.

        The samples of different variables are independent of each other. Only variables with equal
        parameters that are given the same `seed` share their values.
        """
        return self.from_standard(own_generator(self, seed).standard_normal((size, *self.shape)))

    def draw(self, generator: np.random.Generator, size: int) -> Values:
        """Values for crude simulation. Families override it where there is a quicker way than through u."""
        return self.from_standard(generator.standard_normal(size))

    def with_moments(self, mean: float, std: float) -> "Distribution":
        """The same family with these moments. One that they do not fix is shifted and stretched."""
        stretch = std / self.std
        return _Stretched._native(parent=self, shift=mean - stretch * self.mean, stretch=stretch)

    @property
    def mean(self) -> Values:
        return self._moments()[0]

    @property
    def std(self) -> Values:
        return self._moments()[1]

    @property
    def cov(self) -> Values:
        """The coefficient of variation, std / |mean|."""
        mean, std = self._moments()
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.divide(std, np.abs(mean))

    @property
    def median(self) -> Values:
        return self.from_standard(0.0)

    @property
    def has_atoms(self) -> bool:
        """Whether some single value has a probability of its own."""
        return any(isinstance(part, Distribution) and part.has_atoms for part in vars(self).values())

    @property
    def is_foreign(self) -> bool:
        """Whether it calls another library's distribution, which may not be safe in threads."""
        return any(isinstance(part, Distribution) and part.is_foreign for part in vars(self).values())

    @property
    def shape(self) -> tuple[int, ...]:
        """() for one problem, and (m,) when the parameters describe m."""
        shapes = [value.shape for value in self._per_problem().values()]
        return np.broadcast_shapes(*shapes) if shapes else ()

    def take(self, rows: Indices) -> Self:
        """The distribution of the problems `rows`. Parameters shared by all problems stay as they are."""
        varying = self._per_problem()
        if not varying:
            return self
        return copy.copy(self)._set(**{name: value.take(rows) for name, value in varying.items()})

    def to_dict(self) -> dict[str, Any]:
        parameters = {field.name: getattr(self, field.name) for field in dataclasses.fields(self)}
        return {"distribution": type(self).__name__.lower(), "mean": self.mean, "std": self.std, **parameters}

    def _per_problem(self) -> dict[str, Any]:
        return {
            name: value
            for name, value in vars(self).items()
            if isinstance(value, np.ndarray | Distribution) and value.shape
        }

    def _moments(self) -> tuple[Values, Values]:
        """Mean and deviation by the trapezoidal rule in u, for families with no closed form."""
        weights = normal_density(_MOMENT_RULE)
        weights /= weights.sum()
        x = self.from_standard(_MOMENT_RULE[:, None] if self.shape else _MOMENT_RULE)
        mean = weights @ x
        return mean, np.sqrt(weights @ (x - mean) ** 2)

    def _set(self, **parameters: Any) -> Self:
        vars(self).update(parameters)
        return self

    @classmethod
    def _native(cls, **parameters: Any) -> Self:
        return object.__new__(cls)._set(**parameters)


@dataclasses.dataclass(frozen=True, init=False)
class _Stretched(Distribution):
    parent: Distribution
    shift: float
    stretch: float

    def from_standard(self, u: Values) -> Values:
        return self.shift + self.stretch * self.parent.from_standard(u)

    def to_standard(self, x: Values) -> Values:
        return self.parent.to_standard(np.subtract(x, self.shift) / self.stretch)

    def _moments(self) -> tuple[Values, Values]:
        return self.shift + self.stretch * self.parent.mean, self.stretch * self.parent.std


def finite(name: str, value: Values) -> Values:
    """`value` as a float, or as a private array of floats with one value a problem."""
    if isinstance(value, float | int) and abs(value) < 1e308:
        return float(value)
    try:
        values = np.array(value, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise ModelError(f"{name} must be a number, not {value!r:.40}") from None
    if values.ndim > 1:
        raise ModelError(f"{name} must be a number or a flat array with one value a problem")
    if not np.isfinite(values).all():
        raise ModelError(sentence("{name} must be a finite number", name=name))
    return values if values.ndim else float(values)


def positive(name: str, value: Values) -> Values:
    values = finite(name, value)
    least = values if isinstance(values, float) else values.min(initial=math.inf)
    if least <= 0:
        raise ModelError(sentence("{name} must be positive, not {least:g}", name=name, least=least))
    return values


def deviation(mean: Values, std: Values | None, cov: Values | None) -> Values:
    """The standard deviation, given as itself or as a coefficient of variation of |mean|."""
    if (std is None) == (cov is None):
        raise ModelError(sentence("give either std or cov"))
    if std is not None:
        return positive("std", std)
    if np.any(mean == 0):
        raise ModelError(sentence("cov means nothing when the mean is 0: give std"))
    return positive("std", positive("cov", cov) * abs(mean))


def ordered(lower: Values, upper: Values) -> tuple[Values, Values]:
    lower, upper = finite("lower", lower), finite("upper", upper)
    if np.any(lower >= upper):
        raise ModelError(sentence("lower must be less than upper"))
    positive("upper - lower", upper - lower)
    return lower, upper


def standard_from_tails(below: Values, above: Values) -> Values:
    """Φ⁻¹ of a probability given with its complement, from whichever of the two is smaller."""
    return np.where(below < above, 1.0, -1.0) * special.ndtri(np.minimum(below, above))
