"""A strength as the phases take it."""

import math
from dataclasses import dataclass, replace
from typing import Any, Self

from reliability.distributions import Distribution
from reliability.updating import Belief


@dataclass(frozen=True, kw_only=True)
class StrengthEstimate:
    characteristic_mpa: float
    """In MPa: the 25% posterior quantile of the 5% fractile, or the grade if nothing was tested."""
    distribution: Distribution
    """Predictive, in MPa: it holds the statistical uncertainty."""
    belief: Belief | None = None
    """About the logarithm. For a sampled model, the one that has the same lower tail."""
    cores: int = 0
    """The number of cores or specimens that it rests on."""
    places: int = 0
    """The number of places with a core or an indirect reading."""

    @classmethod
    def from_belief(cls, belief: Belief, cores: int) -> Self:
        return cls(
            characteristic_mpa=math.exp(belief.characteristic),
            distribution=belief.log_predictive(),
            belief=belief,
            cores=cores,
            places=cores,
        )

    def divided_by(self, gamma: float) -> Self:
        assert self.belief is not None
        belief = replace(self.belief, mean=self.belief.mean - math.log(gamma))
        return replace(
            self,
            characteristic_mpa=self.characteristic_mpa / gamma,
            distribution=belief.log_predictive(),
            belief=belief,
        )

    def to_dict(self) -> dict[str, Any]:
        return {
            "fck_mpa": self.characteristic_mpa,
            "median_mpa": float(self.distribution.median),
            "cores": self.cores,
            "places": self.places,
            "posterior": None if self.belief is None else vars(self.belief),
        }
