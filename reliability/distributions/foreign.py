"""SciPy's and OpenTURNS's distributions, seen as our own."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from reliability.arrays import Array, Values
from reliability.distributions.base import Distribution, standard_from_tails
from reliability.distributions.discrete import Discrete
from reliability.distributions.normal import Constant
from reliability.errors import ModelError

_SCORES = np.arange(-6.1, 6.2, 0.4)
_TOLERANCE = 0.005
"""How far, in standard deviations, a quantile may be from where the distribution function puts it."""
_LONGEST_TABLE = 200_000
_NEGLIGIBLE = 1e-16


def as_distribution(variable: Any) -> Distribution:
    """Our own distribution, a frozen SciPy one, an OpenTURNS one, or a number or array as a constant."""
    if isinstance(variable, Distribution):
        return variable
    if hasattr(variable, "computeQuantile"):
        if variable.getDimension() != 1:
            raise ModelError(
                "an OpenTURNS distribution must have one dimension; join variables with a Copula"
            )
        return _checked(FromOpenTurns._native(source=variable))
    if hasattr(variable, "freeze"):
        variable = _frozen(variable)
    if hasattr(variable, "ppf") or hasattr(variable, "icdf"):
        wrapped = FromScipy._native(source=variable)
        if np.ndim(wrapped.median) or not np.isfinite(wrapped.median):
            raise ModelError("the SciPy distribution needs valid parameters, each a single number")
        return _checked(wrapped)
    return Constant(variable)


def _frozen(family: Any) -> Any:
    """A histogram, a table or a user's own class needs no parameters. One of SciPy's families does."""
    from scipy import stats

    if family.numargs or getattr(stats, str(family.name), None) is family:
        raise ModelError("give the SciPy distribution its parameters, as in stats.norm(10, 2)")
    return family.freeze()


def _checked(law: "Foreign") -> Distribution:
    """A discrete law becomes a table. Any other's quantiles must agree with its distribution function."""
    if (table := law._table()) is not None:
        discrete = Discrete(table[0], table[1] / table[1].sum())
        return Constant(discrete.values[0]) if len(discrete.values) == 1 else discrete
    inverted = law._native(source=law.source, _inverts=True)
    # A law that is found by quadrature may be right no farther out than a probability of 1e-5.
    for candidate, scores in ((law, _SCORES), (inverted, _SCORES), (law, _SCORES[5:-5])):
        with np.errstate(all="ignore"):
            x = candidate.from_standard(scores)
            # A little to each side, since the distribution function jumps at an atom.
            nudge = 1e-12 * np.abs(x) + 1e-9 * np.ptp(x[np.abs(scores) < 3]) + 1e-300
            below, above = candidate.to_standard(x - nudge), candidate.to_standard(x + nudge)
        if np.all((below < scores + _TOLERANCE) & (above > scores - _TOLERANCE)):
            return candidate
    raise ModelError("its distribution function does not rise from 0 to 1, or disagrees with its quantiles")


@dataclass(frozen=True, init=False)
class Foreign(Distribution):
    """Each tail goes through its own function, so it is as accurate as the source's is."""

    source: Any

    is_foreign = True
    _inverts = False
    """The source's quantiles are wrong, so they are found from its distribution function."""

    def _table(self) -> tuple[Array, Array] | None:
        """The values and probabilities of a discrete law, unless they are too many."""
        raise NotImplementedError

    def _quantile(self, tail: Values, is_upper: bool) -> Values:
        raise NotImplementedError

    def from_standard(self, u: Values) -> Values:
        u = np.asarray(u, dtype=float)
        if self._inverts:
            return self._bisected(u)
        tail, x = np.asarray(special.ndtr(-np.abs(u))), np.full(u.shape, np.nan)
        for is_upper, side in ((False, u <= 0), (True, u > 0)):
            if side.any():
                x[side] = self._quantile(tail[side], is_upper)
        return x[()]

    def _bisected(self, u: Array) -> Values:
        """The least x whose score reaches u, halving in asinh(x) so that any size of x is within reach."""
        low, high = np.full(u.shape, -230.0), np.full(u.shape, 230.0)
        with np.errstate(all="ignore"):
            for _ in range(62):
                middle = (low + high) / 2
                score = self.to_standard(np.sinh(middle))
                is_below = np.where(np.isnan(score), middle < 0, score < u)
                low, high = np.where(is_below, middle, low), np.where(is_below, high, middle)
        return np.where(np.isnan(u), np.nan, np.sinh(high))[()]

    def to_dict(self) -> dict[str, Any]:
        return {"distribution": type(self.source).__name__, "mean": self.mean, "std": self.std}


class FromScipy(Foreign):
    def _method(self, frozen: str, modern: str) -> Any:
        """SciPy names the same functions differently in its two families of classes."""
        return getattr(self.source, frozen if hasattr(self.source, "ppf") else modern)

    @property
    def has_atoms(self) -> bool:
        return hasattr(self.source, "pmf") and bool(self.source.pmf(self._quantile(0.5, False)) > 0)

    def _table(self) -> tuple[Array, Array] | None:
        if not self.has_atoms:
            return None
        family: Any = getattr(self.source, "dist", None)
        if hasattr(family, "xk"):
            return family.xk + (self.source.support()[0] - family.xk.min()), family.pk
        for reach in (100, 3000, _LONGEST_TABLE // 2):
            values = self._quantile(0.5, False) + np.arange(-reach, reach + 1.0)
            masses = self.source.pmf(values)
            if max(masses[0], masses[-1]) * reach < _NEGLIGIBLE and abs(masses.sum() - 1) < 1e-9:
                return values, masses
        return None

    def _quantile(self, tail: Values, is_upper: bool) -> Values:
        return (self._method("isf", "iccdf") if is_upper else self._method("ppf", "icdf"))(tail)

    def to_standard(self, x: Values) -> Values:
        return standard_from_tails(self.source.cdf(x), self._method("sf", "ccdf")(x))

    def _moments(self) -> tuple[Values, Values]:
        return float(self.source.mean()), float(self._method("std", "standard_deviation")())


class FromOpenTurns(Foreign):
    @property
    def has_atoms(self) -> bool:
        return not self.source.isContinuous()

    def _table(self) -> tuple[Array, Array] | None:
        if not self.source.isDiscrete():
            return None
        extent = self.source.getRange()
        if self.source.isIntegral() and extent.getVolume() > 10 * _LONGEST_TABLE:
            return None
        values = self.source.getSupport()
        return np.ravel(values), np.ravel(self.source.computePDF(values))

    def _quantile(self, tail: Values, is_upper: bool) -> Values:
        return np.ravel(self.source.computeQuantile(tail, is_upper))

    def to_standard(self, x: Values) -> Values:
        points = np.reshape(x, (-1, 1)).astype(float)
        below, above = self.source.computeCDF(points), self.source.computeComplementaryCDF(points)
        return standard_from_tails(np.ravel(below), np.ravel(above)).reshape(np.shape(x))[()]

    def _moments(self) -> tuple[Values, Values]:
        try:
            return self.source.getMean()[0], self.source.getStandardDeviation()[0]
        except RuntimeError:
            return np.nan, np.nan
