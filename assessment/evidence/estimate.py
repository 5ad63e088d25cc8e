"""What is known of one variable."""

from dataclasses import dataclass

import numpy as np

from assessment.core.arrays import Array, Indices
from reliability.distributions import Distribution


@dataclass(frozen=True)
class Estimate:
    """A variable for the partial-factor phases and for the probabilistic one (D.3.2)."""

    representative: float
    """The value that phases 1 and 2 take: a strength in MPa, or a load over its nominal value."""
    distribution: Distribution
    """The distribution that phase 3 takes, in the same unit."""


@dataclass(frozen=True, eq=False)
class ByZone:
    """A strength at the rows of a resistance that lie in several zones, each with its own estimate."""

    estimates: tuple[Estimate, ...]
    of_row: Indices
    """The position in `estimates` of each row's own."""

    def representative(self, rows: Indices) -> Array:
        return np.array([each.representative for each in self.estimates])[self.of_row[rows]]

    def from_standard(self, u: Array, rows: Indices) -> Array:
        """The last axis of `u` runs over `rows`."""
        found, of_row = np.empty(u.shape), self.of_row[rows]
        for number, estimate in enumerate(self.estimates):
            if (own := np.flatnonzero(of_row == number)).size:
                found[..., own] = estimate.distribution.from_standard(u[..., own])
        return found
