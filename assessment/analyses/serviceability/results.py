"""What the checks of serviceability find."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from assessment.core.outcome import Outcome
from assessment.core.verdicts import Verdict, worst_verdict

CLAUSES = {
    "integrity": "4.3.3.1.1",
    "comfort": "4.3.3.1.2",
    "appearance": "4.3.3.1.3",
    "total_drift": "4.3.3.2.1 a",
    "storey_drift": "4.3.3.2.1 b",
    "drift_appearance": "4.3.3.2.2",
    "frequency": "4.3.4.4",
}


@dataclass(frozen=True, slots=True, kw_only=True)
class ServiceCheck:
    """One criterion at one span, storey or floor, under its worst combination."""

    criterion: str
    """What is limited: a deflection, a drift or a frequency, such as `integrity` or `storey_drift`."""
    member: str
    """A span's beams, a storey's worst column, or the frame."""
    value: float
    """The deflection or the drift in mm, or the frequency in Hz."""
    limit: float
    """The greatest deflection or drift allowed, in mm, or the least frequency, in Hz."""
    combination: Mapping[str, float]
    """The factor on each variable action that is present."""
    beta: float | None = None
    """Of an irreversible state over the remaining life, where the search found it."""
    beta_required: float | None = None
    """The β that `beta` must reach."""

    @property
    def utilisation(self) -> float:
        return self.limit / self.value if self.criterion == "frequency" else self.value / self.limit

    @property
    def is_reliable(self) -> bool | None:
        return None if self.beta is None or self.beta_required is None else self.beta >= self.beta_required

    @property
    def verdict(self) -> Verdict:
        """D.5.3 accepts either route: the limits of 4.3, or the probabilistic one."""
        return "adequate" if self.utilisation <= 1 or self.is_reliable else "inadequate"

    def to_dict(self) -> dict[str, Any]:
        unit = "hz" if self.criterion == "frequency" else "mm"
        return {
            "criterion": self.criterion,
            "clause": f"DB-SE {CLAUSES[self.criterion]}",
            "member": self.member,
            f"value_{unit}": self.value,
            f"limit_{unit}": self.limit,
            "combination": dict(self.combination),
            "utilisation": self.utilisation,
            "beta": self.beta,
            "beta_required": self.beta_required,
            "verdict": self.verdict,
        }


@dataclass(frozen=True, kw_only=True)
class ServiceabilityResult(Outcome):
    """Deflection, drift and vibration, by DB-SE 4.3."""

    checks: tuple[ServiceCheck, ...]
    """The worst first."""
    limits: Mapping[str, float]
    """The n of each limit of 1/n."""

    @property
    def verdict(self) -> Verdict:
        return worst_verdict(check.verdict for check in self.checks)

    def to_dict(self) -> dict[str, Any]:
        return {
            "verdict": self.verdict,
            "limits": dict(self.limits),
            "checks": [check.to_dict() for check in self.checks],
            **self.notes_to_dict(),
        }
