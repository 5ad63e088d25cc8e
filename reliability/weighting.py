"""The arithmetic that all importance sampling shares: the weight of a point, and the error of a mean.

A sampler chooses a mixture of round normals in standard space and draws from it. Its estimate is the mean,
over the points, of the weight times the probability of the event at that point.
"""

import numpy as np
from scipy import special

from reliability.arrays import Array, Values


def log_ratios(centres: Array, shares: Array, u: Array, variances: Array | None = None) -> Array:
    """ln(share × density / standard density) of each component at each point, as (components, points).

    `centres` is (components, variables) and `u` is (variables, points). Without `variances` the components
    are unit normals. Any leading axes count problems, each with a mixture of its own.
    """
    with np.errstate(divide="ignore"):
        log_shares = np.log(shares)[..., None]
    shifts = centres @ u - (centres**2).sum(axis=-1)[..., None] / 2
    if variances is None:
        return shifts + log_shares
    squares, variances = (u * u).sum(axis=-2, keepdims=True), variances[..., None]
    widening = (squares * (1 - 1 / variances) - u.shape[-2] * np.log(variances)) / 2
    return shifts / variances + widening + log_shares


def weights(ratios: Array) -> Array:
    """The standard density over the mixture's at each point, from the result of `log_ratios`."""
    if ratios.shape[-2] == 1:
        return np.exp(-ratios[..., 0, :])
    largest = ratios.max(axis=-2)
    return np.exp(-largest) / np.exp(ratios - largest[..., None, :]).sum(axis=-2)


def standard_error(mean: Values, mean_square: Values, count: Values) -> Values:
    """The error of the mean of `count` independent estimates, from their first two moments."""
    return np.sqrt(np.maximum(mean_square - mean**2, 0.0) / (count - 1))


def as_beta(probability: Array, error: Array) -> tuple[Array, Array]:
    """β and its standard error; NaN where the estimate is no probability, or no sample met the event."""
    probability = np.where((probability > 0) & (probability < 1), probability, np.nan)
    beta = -special.ndtri(probability)
    return beta, error * np.sqrt(2 * np.pi) * np.exp(np.minimum(beta**2 / 2, 700))
