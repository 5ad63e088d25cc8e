"""What an analysis returns: a number with its standing."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from scipy import special

from reliability.status import Status
from reliability.systems import SystemReliability


@dataclass(frozen=True)
class DesignPoint:
    """A point of g = 0 that is more likely than its neighbours (DB-SE C.6.2)."""

    beta: float
    """Its distance from the origin of standard space; negative if the origin fails."""
    alpha: Mapping[str, float]
    """Positive for a resistance (C.15). With dependence, the unit gradient by the normal scores."""
    values: Mapping[str, float]
    """By variable, in its own unit."""
    standard: tuple[float, ...] = field(default=(), repr=False)
    """The unit normal there, in the space of independent normals."""

    def to_dict(self) -> dict[str, Any]:
        return {"beta": self.beta, "alpha": dict(self.alpha), "design_point": dict(self.values)}


@dataclass(frozen=True, kw_only=True)
class Result:
    """`pf` and `beta` are an answer only if `converged`; they are NaN unless that or `UNCONFIRMED`."""

    method: str
    """The method that gave the number."""
    status: Status
    """Whether there is an answer, and if not, why."""
    engine: str = "fiable"
    """"fiable" or "openturns"."""
    pf: float = math.nan
    """The probability of failure."""
    beta: float = math.nan
    """The reliability index, −Φ⁻¹(pf) (DB-SE C.9)."""
    cov: float | None = None
    """Of `pf`, where it is sampled."""
    pf_interval: tuple[float, float] | None = None
    """Holds Pf with 95% confidence. If no sample failed it starts at 0."""
    evaluations: int = 0
    """How often the limit state was evaluated."""
    design_points: tuple[DesignPoint, ...] = ()
    """Nearest first."""
    components: Mapping[str, float] = field(default_factory=dict)
    """FORM's β of each component of a system."""
    system: SystemReliability | None = None
    """The first-order estimate and bounds for a system's components, or for several design points."""
    steps: tuple[str, ...] = ()
    """What was done, in order."""
    warnings: tuple[str, ...] = ()
    """Reasons to doubt the number."""
    clause: str = "DB-SE C.5.2"
    """Where DB-SE allows the method."""

    @property
    def converged(self) -> bool:
        return self.status is Status.CONVERGED

    @property
    def alpha(self) -> Mapping[str, float] | None:
        return self.design_points[0].alpha if self.design_points else None

    @property
    def design_point(self) -> Mapping[str, float] | None:
        return self.design_points[0].values if self.design_points else None

    @property
    def beta_interval(self) -> tuple[float, float] | None:
        if self.pf_interval is None:
            return None
        return float(-special.ndtri(self.pf_interval[1])), float(-special.ndtri(self.pf_interval[0]))

    def to_dict(self) -> dict[str, Any]:
        nearest = self.design_points[0].to_dict() if self.design_points else {}
        return vars(self) | {
            "beta_interval": self.beta_interval,
            "alpha": nearest.get("alpha"),
            "design_point": nearest.get("design_point"),
            "design_points": [point.to_dict() for point in self.design_points],
            "system": self.system and self.system.to_dict(),
        }
