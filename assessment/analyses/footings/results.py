"""What the checks of the footings find."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from assessment.building.footings import Footing
from assessment.core.outcome import Outcome
from assessment.core.text import Text
from assessment.core.verdicts import Verdict, worst_verdict
from assessment.core.wording import tr
from assessment.phases.results import SituationKind

CRITERIA = {
    "pressure": (tr("pressure on the ground"), "kPa", "DB-SE-C 4.3.1"),
    "uplift": (tr("uplift"), "kN", "DB-SE 4.2.1"),
    "sliding": (tr("sliding"), "kN", "DB-SE-C 4.2.3.1"),
    "overturning": (tr("overturning"), "kNm", "DB-SE-C Table 2.1"),
}
"""The name in a report, the unit and the clause of each."""


@dataclass(frozen=True, kw_only=True)
class FootingCheck:
    """One criterion at one footing, under the worst combination of one design situation."""

    footing: str
    """Its id, or that of the column that it bears."""
    criterion: str
    """`pressure`, `uplift`, `sliding` or `overturning`."""
    situation: SituationKind
    """The kind of design situation."""
    event: str | None
    """The accidental or seismic action that defines the situation, if there is one."""
    effect: float
    """The pressure in kPa, or the design force or moment in kN or kNm. Infinite if the load lies outside."""
    limit: float
    """What the effect may reach, in the same unit."""
    combination: Mapping[str, float]
    """The factor on each action that is present."""
    pad: Footing | None = field(default=None, repr=False)
    """Its entry in the file, for the working."""
    forces: tuple[float, ...] = field(default=(), repr=False)
    """N, V, M and the lateral V and M on its top in that combination, in kN and kNm, for the working."""

    @property
    def utilisation(self) -> float:
        if not self.effect:
            return 0.0
        return self.effect / self.limit if self.limit > 0 else math.inf

    @property
    def verdict(self) -> Verdict:
        return "adequate" if self.utilisation <= 1 else "inadequate"

    @property
    def title(self) -> Text:
        return CRITERIA[self.criterion][0]

    def to_dict(self) -> dict[str, Any]:
        _, unit, clause = CRITERIA[self.criterion]
        numbers = {"effect": self.effect, "utilisation": self.utilisation}
        finite = {key: value if math.isfinite(value) else None for key, value in numbers.items()}
        own = {key: value for key, value in vars(self).items() if key not in ("pad", "forces")}
        return {**own, **finite, "unit": unit, "clause": clause, "verdict": self.verdict}


@dataclass(frozen=True, kw_only=True)
class FootingsResult(Outcome):
    """The ground under pad footings, with safety factors and no β."""

    checks: tuple[FootingCheck, ...]
    """The worst first."""
    unfounded: tuple[str, ...] = ()
    """The lowest columns and walls that the file gives no footing for."""

    @property
    def verdict(self) -> Verdict:
        return worst_verdict(check.verdict for check in self.checks)

    @property
    def footings(self) -> list[str]:
        """Their ids, the worst first."""
        return list(dict.fromkeys(check.footing for check in self.checks))

    def to_dict(self) -> dict[str, Any]:
        return {
            "verdict": self.verdict,
            "checks": [check.to_dict() for check in self.checks],
            "unfounded": list(self.unfounded),
            **self.notes_to_dict(),
        }
