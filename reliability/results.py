"""What an analysis returns: a number with its standing."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from scipy import special

from reliability.calls.ledger import FailedCall
from reliability.display import as_frame, as_html, failures_frame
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


class Interim(NamedTuple):
    """The estimate after some of the evaluations, with its 95% interval."""

    evaluations: int
    pf: float
    low: float
    high: float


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
    """At how many points the limit state was evaluated. It is never more than the budget."""
    reused: int = field(default=0, compare=False)
    """How many of those values were read from the `store` of an earlier run."""
    errors: tuple[FailedCall, ...] = ()
    """The first hundred points at which the limit state raised an exception."""
    history: tuple[Interim, ...] = field(default=(), repr=False)
    """How a sampled estimate settled."""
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
    _failures: Any = field(default=None, repr=False, compare=False)
    """What `failing_samples` gives."""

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
        return {name: value for name, value in vars(self).items() if name != "_failures"} | {
            "errors": [vars(error) for error in self.errors],
            "history": [interim._asdict() for interim in self.history],
            "beta_interval": self.beta_interval,
            "alpha": nearest.get("alpha"),
            "design_point": nearest.get("design_point"),
            "design_points": [point.to_dict() for point in self.design_points],
            "system": self.system and self.system.to_dict(),
        }

    def to_frame(self) -> Any:
        """One row of a `pandas.DataFrame`, so that `pandas.concat` sets several results side by side."""
        return as_frame(self.to_dict())

    def failing_samples(self) -> Any:
        """Up to about 2,000 sampled points that fail, as a `pandas.DataFrame` with a column a variable.

        The column `weight` adds up to 1: weighted by it, the points follow the variables' distribution given
        failure. It is empty for the methods that sample no points: all but `auto`, `mc`, `importance`,
        `subset` and `surrogate`.
        """
        return failures_frame(self._failures)

    def _repr_html_(self) -> str:
        return as_html(self.to_dict())
