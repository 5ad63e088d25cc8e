"""Updating a normal variable of unknown mean and deviation (JCSS Probabilistic Model Code 3.0, Annex A)."""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from reliability.distributions import LogStudent, Student
from reliability.errors import ModelError
from reliability.sentences import sentence
from reliability.updating.fractiles import tolerance_factor


@dataclass(frozen=True)
class Sample:
    """All that matters of a set of results. Add two to join them."""

    n: int
    """How many there are."""
    mean: float
    """Their mean."""
    squares: float
    """The sum of squared distances from the mean."""

    @classmethod
    def of(cls, values: ArrayLike) -> Self:
        x = np.ravel(np.asarray(values, dtype=float))
        if not x.size or not np.isfinite(x).all():
            raise ModelError(sentence("a sample needs at least one value, and finite ones only"))
        mean = float(x.mean())
        return cls(x.size, mean, float(np.square(x - mean).sum()))

    @property
    def std(self) -> float:
        """With the divisor n − 1; zero for one result."""
        return math.sqrt(self.squares / max(self.n - 1, 1))

    def __add__(self, other: "Sample") -> "Sample":
        n, gap = self.n + other.n, other.mean - self.mean
        between = gap**2 * self.n * other.n / n
        return Sample(n, self.mean + gap * other.n / n, self.squares + other.squares + between)


@dataclass(frozen=True)
class Belief:
    """A normal–inverse-gamma law: a `mean` worth `n` results, and a `std` worth `dof` degrees of freedom.

    `Belief()` knows nothing, and `Belief(std=..., dof=...)` knows of the scatter alone. For a lognormal
    variable, work in logarithms.
    """

    mean: float = 0.0
    """The best estimate of the mean, in the variable's unit."""
    n: float = 0.0
    """How many results that estimate is worth."""
    std: float = 0.0
    """The best estimate of the standard deviation, in the variable's unit."""
    dof: float = 0.0
    """The degrees of freedom of that estimate."""

    def __post_init__(self) -> None:
        if not math.isfinite(self.mean + self.n + self.std + self.dof) or min(self.n, self.std, self.dof) < 0:
            raise ModelError("a belief needs finite values, and n, std and dof that are not negative")

    def update(self, results: Sample | ArrayLike) -> "Belief":
        """Bayes' rule. Updating in steps equals updating at once."""
        sample = _as_sample(results)
        n, dof = self.n + sample.n, self.dof + sample.n - (self.n == 0)
        gap = sample.mean - self.mean
        squares = self.dof * self.std**2 + sample.squares + gap**2 * self.n * sample.n / n
        return Belief(sample.mean - gap * self.n / n, n, math.sqrt(squares / dof) if dof else 0.0, dof)

    def update_cautiously(self, results: Sample | ArrayLike, *, least_std: float = 0.0) -> "Belief":
        """As `update`, for a strength: never a higher mean or a lower deviation than the results' own.

        Results above the prior's mean are good news, so their distance from it adds nothing to the deviation.
        Call it once, on the prior, with all the results: in steps it would hold each batch against them.
        """
        sample = _as_sample(results)
        plain = self.update(sample)
        std = replace(self, mean=max(self.mean, sample.mean)).update(sample).std
        return replace(plain, mean=min(plain.mean, sample.mean), std=max(std, sample.std, least_std))

    def surprise(self, results: Sample | ArrayLike) -> tuple[float, float]:
        """The prior probability of a lower sample mean, and of a lower deviation; ½ where it has no view."""
        sample = _as_sample(results)
        of_mean = of_std = 0.5
        if self.dof and self.std and self.n:
            scale = self.std * math.sqrt(1 / self.n + 1 / sample.n)
            of_mean = float(special.stdtr(self.dof, (sample.mean - self.mean) / scale))
        if self.dof and self.std and sample.n > 1:
            of_std = float(special.fdtr(sample.n - 1, self.dof, (sample.std / self.std) ** 2))
        return of_mean, of_std

    @property
    def k(self) -> float:
        return tolerance_factor(self.n, self.dof)

    @property
    def characteristic(self) -> float:
        """mean − k·std: the 25% quantile of what the 5% fractile may be."""
        return self.mean - self.k * self.std

    def predictive(self) -> Student:
        """The distribution of one more result, with the statistical uncertainty in it."""
        return Student(self.mean, self._predictive_scale(), self.dof)

    def log_predictive(self) -> LogStudent:
        """`predictive`, for a belief about logarithms."""
        return LogStudent(self.mean, self._predictive_scale(), self.dof)

    def _predictive_scale(self) -> float:
        if not (self.n and self.dof and self.std):
            raise ModelError(sentence("nothing is known yet of the mean or of the scatter"))
        return self.std * math.sqrt(1 + 1 / self.n)


def _as_sample(results: Sample | ArrayLike) -> Sample:
    return results if isinstance(results, Sample) else Sample.of(results)
