"""What is known of one variable."""

from dataclasses import dataclass

from reliability.distributions import Distribution


@dataclass(frozen=True)
class Estimate:
    """A variable for the partial-factor phases and for the probabilistic one (D.3.2)."""

    representative: float
    """The value that phases 1 and 2 take: a strength in MPa, or a load over its nominal value."""
    distribution: Distribution
    """The distribution that phase 3 takes, in the same unit."""
