"""Fragility curves, and their integral over a site's hazard."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_ndtr, ndtr, ndtri_exp

from assessment.core.arrays import Array


@dataclass(frozen=True)
class Hazard:
    """The annual rate at which each intensity is exceeded: linear in logarithms, between and beyond them."""

    intensities: Array
    """Multiples of the design spectrum, in increasing order."""
    rates: Array
    """How many times a year each is exceeded."""

    @classmethod
    def of_one_point(cls, rate: float, slope: float) -> "Hazard":
        """Known only at an intensity of 1, and extrapolated from there as intensity^−slope."""
        intensities = np.array([1.0, 1.0 + 1e-6])
        return cls(intensities, rate * intensities**-slope)

    def rate(self, intensity: Array) -> Array:
        x, y, at = np.log(self.intensities), np.log(self.rates), np.log(intensity)
        stretch = np.searchsorted(x[1:-1], at)
        return np.exp(y[stretch] + (np.diff(y) / np.diff(x))[stretch] * (at - x[stretch]))

    def exceedance_parts(self, median: ArrayLike, dispersion: float) -> Array:
        """The annual rate past a lognormal capacity, from earthquakes below, within and above the table.

        On a stretch where the hazard is k0·s^−k the integral of the fragility is closed; with one stretch it
        is Cornell's H(median)·exp(k²β²/2).
        """
        x, y = np.log(self.intensities), np.log(self.rates)
        slope = -np.diff(y) / np.diff(x)
        # One stretch before the first point and one after the last continue their neighbours.
        slope = np.concatenate([slope[:1], slope, slope[-1:]])
        anchor_x, anchor_y = np.concatenate([x[:1], x]), np.concatenate([y[:1], y])
        centre = np.log(np.asarray(median, dtype=float))[..., None]
        z = (np.concatenate([[-np.inf], x, [np.inf]]) - centre) / dispersion
        shift = slope * dispersion
        log_rate = anchor_y - slope * (centre - anchor_x) + shift**2 / 2
        by_capacity = np.exp(log_rate + log_ndtr(z[..., 1:] + shift))
        by_capacity -= np.exp(log_rate + log_ndtr(z[..., :-1] + shift))
        # By parts: the same integral, attributed to the earthquake's intensity and not to the capacity.
        at_points = ndtr(z[..., 1:-1]) * self.rates
        below = np.maximum(by_capacity[..., 0] - at_points[..., 0], 0.0)
        above = by_capacity[..., -1] + at_points[..., -1]
        return np.stack([below, np.maximum(by_capacity.sum(axis=-1) - below - above, 0.0), above], axis=-1)


@dataclass(frozen=True, kw_only=True)
class Fragility:
    """The lognormal probability of passing a limit state, against the intensity of the earthquake."""

    median: float
    """The multiple of the design spectrum at which that probability is one half."""
    dispersion: float
    """The standard deviation of the logarithm of the intensity that passes the limit state."""
    capacity_dispersion: float
    """The part that the samples give; the rest is that from one ground motion to another."""

    def probability(self, intensity: ArrayLike) -> Array:
        return ndtr(np.log(np.asarray(intensity, dtype=float) / self.median) / self.dispersion)


@dataclass(frozen=True, kw_only=True)
class Exceedance:
    """How often one limit state is passed."""

    fragility: Fragility | None
    """Of the samples that gravity alone does not take past it; None if there are fewer than two."""
    annual_rate: float
    """The larger of the next two. In both, a sample that needs no earthquake fails within the year."""
    fitted_rate: float
    """The rate per year from the lognormal `fragility`."""
    sampled_rate: float
    """The rate per year from each sample's own, which keeps a weak tail that a lognormal misses."""
    cov: float
    """Of `annual_rate`, from the number of samples. A Latin hypercube does somewhat better."""
    annual_pf: float
    """The probability of passing the limit state in one year."""
    annual_beta: float
    """The reliability index for one year."""
    years: float
    """The period to which `beta` refers, in years."""
    beta: float
    """Over `years`."""
    share_without_earthquake: float
    """The fraction of the samples that gravity alone takes past the limit state."""
    share_below_hazard: float
    """The fraction of the earthquakes' rate that comes from below the tabulated hazard."""
    share_above_hazard: float
    """The fraction of the earthquakes' rate that comes from above the tabulated hazard."""


def exceedance(capacities: Array, hazard: Hazard, record_dispersion: float, years: float) -> Exceedance:
    """Fit a fragility to the intensities that samples withstand, and integrate it over the hazard."""
    stands = capacities > 0
    share = 1 - float(stands.mean())
    own = hazard.exceedance_parts(capacities[stands], record_dispersion)
    # However often a very weak sample would be shaken too hard, it fails only once in a year.
    probabilities = np.ones(len(capacities))
    probabilities[stands] = -np.expm1(-own.sum(axis=1))
    parts = (probabilities[stands] / np.maximum(own.sum(axis=1), 1e-300)) @ own
    fragility, fitted_rate = None, np.inf
    with np.errstate(divide="ignore"):
        sampled_rate = -np.log1p(-probabilities.mean())
    if stands.sum() >= 2:
        logs = np.log(capacities[stands])
        spread = float(logs.std(ddof=1))
        dispersion = float(np.hypot(spread, record_dispersion))
        fragility = Fragility(
            median=float(np.exp(logs.mean())), dispersion=dispersion, capacity_dispersion=spread
        )
        fitted = hazard.exceedance_parts(fragility.median, dispersion)
        fitted_rate = fitted.sum() - np.log1p(-share)
        parts = fitted if fitted_rate > sampled_rate else parts
    rate = max(fitted_rate, sampled_rate)
    below, _, above = parts / max(parts.sum(), 1e-300)
    return Exceedance(
        fragility=fragility,
        annual_rate=float(rate),
        fitted_rate=float(fitted_rate),
        sampled_rate=float(sampled_rate),
        cov=float(probabilities.std() / max(probabilities.mean(), 1e-300) / np.sqrt(len(capacities))),
        annual_pf=float(-np.expm1(-rate)),
        annual_beta=float(ndtri_exp(-rate)),
        years=years,
        beta=float(ndtri_exp(-rate * years)),
        share_without_earthquake=share,
        share_below_hazard=float(below),
        share_above_hazard=float(above),
    )
