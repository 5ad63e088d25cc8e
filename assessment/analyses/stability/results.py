"""What the check of stability finds."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

from assessment.core.outcome import Outcome
from assessment.core.text import Text
from assessment.core.verdicts import Verdict, worst_verdict
from assessment.phases.results import SituationKind


@dataclass(frozen=True, kw_only=True)
class Balance:
    """Eq. 4.1 under the worst combination of one design situation."""

    name: Text
    """What is balanced, such as overturning or sliding."""
    situation: SituationKind
    """The kind of design situation."""
    event: str | None
    """The accidental or seismic action that defines the situation, if there is one."""
    unit: Literal["kN", "kNm"]
    """The unit of the two effects."""
    destabilising: float
    """E_d,dst: the design effect of the actions that upset the body, in `unit`."""
    stabilising: float
    """E_d,stb: the design effect of the actions that hold it, in `unit`."""
    factors: Mapping[str, tuple[float, float]]
    """On each action's destabilising part, and on its stabilising part."""
    lacks_footings: bool = False
    """The weight of the foundations, which would help, is not known."""

    @property
    def utilisation(self) -> float:
        if not self.destabilising:
            return 0.0
        return self.destabilising / self.stabilising if self.stabilising else float("inf")

    @property
    def verdict(self) -> Verdict:
        if self.utilisation <= 1:
            return "adequate"
        return "undetermined" if self.lacks_footings else "inadequate"

    def to_dict(self) -> dict[str, Any]:
        ratio = self.utilisation if self.stabilising or not self.destabilising else None
        return {**vars(self), "name": self.name.en, "utilisation": ratio, "verdict": self.verdict}


@dataclass(frozen=True, kw_only=True)
class Uplift:
    """A support that has to hold the frame down, beyond the weight of its footing."""

    frame: str
    """The name of the frame."""
    joint: str
    """The id of the joint at the support."""
    situation: SituationKind
    """The kind of design situation in which the pull is greatest."""
    force_kn: float
    """That pull, in kN."""


@dataclass(frozen=True, kw_only=True)
class StabilityResult(Outcome):
    """Overturning and sliding, by DB-SE 4.2.1."""

    checks: tuple[Balance, ...]
    """The worst first."""
    uplifts: tuple[Uplift, ...]
    """The supports that must hold a frame down, with their forces in kN."""

    @property
    def verdict(self) -> Verdict:
        return worst_verdict(check.verdict for check in self.checks)

    def to_dict(self) -> dict[str, Any]:
        return {
            "verdict": self.verdict,
            "clause": "DB-SE 4.2.1, eq. 4.1",
            "checks": [check.to_dict() for check in self.checks],
            "uplifts": [vars(uplift).copy() for uplift in self.uplifts],
            **self.notes_to_dict(),
        }
