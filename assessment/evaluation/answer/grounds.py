"""The results of an assessment from which its answer is drawn."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from assessment.analyses.admissible import AdmissibleLoad
from assessment.analyses.admissible.floors import floors_of
from assessment.building import Building
from assessment.core.doubts import Doubt
from assessment.core.verdicts import Verdict
from assessment.decisions.measures import BetaHistory, ImposedLoadLimit, Inspection, UrgentMember
from assessment.evaluation.analyses import Analysis, as_reported
from assessment.evaluation.answer.places import Places
from assessment.evaluation.qualitative import QualitativeEvaluation
from assessment.evaluation.scope import Scope
from assessment.evaluation.standing import Standing
from assessment.phases import Check, Verification


@dataclass(frozen=True, kw_only=True)
class Grounds:
    """Each field is that of the same name in `Assessment` or in its `Measures`."""

    verdict: Verdict
    verification: Verification
    before: Verification | None
    """The phases without the retrofit, if the file has one."""
    standing: Standing | None
    doubts: Sequence[Doubt]
    analyses: Mapping[str, Any]
    qualitative: QualitativeEvaluation | None
    scope: Scope
    histories: Sequence[BetaHistory]
    urgent: Sequence[UrgentMember]
    imposed_load: ImposedLoadLimit | None
    admissible_loads: Sequence[AdmissibleLoad]
    inspections: Sequence[Inspection]

    @property
    def building(self) -> Building:
        return self.verification.basis.building

    @property
    def today(self) -> Verification:
        """The phases on the building as it stands."""
        return self.before or self.verification

    @cached_property
    def as_it_stands(self) -> "Grounds":
        """The same, with the analyses and the doubts of the building without its retrofit."""
        own = self.standing
        return self if own is None else replace(self, analyses=own.analyses, doubts=own.doubts)

    @property
    def is_unconfirmed(self) -> bool:
        return self.verification.last_phase < 3 and bool(self.verification.checks)

    @property
    def describes_a_proposal(self) -> bool:
        """Whether the loads of the file are those of a proposed use."""
        return any(use.when == "today" for use in self.building.uses)

    @property
    def may_be_damaged(self) -> bool:
        """Whether a calculation decides, though the inspection is not stated to show no damage."""
        findings = self.building.qualitative
        return bool(self.verification.checks and findings and not findings.inspection_shows_no_damage)

    def has_a_heavier_use(self, when: str) -> bool:
        """Whether a use of `[[uses]]`, "today" or "proposed", weighs more than the load that was assessed."""
        uses = [use for use in self.building.uses if use.when == when]
        floors = floors_of(self.building) if uses else []
        return any(floor.takes(use) and use.uniform_kn_m2 > floor.kn_m2 for use in uses for floor in floors)

    def escapes_the_earthquake(self, when: str) -> bool:
        """Whether such a use adds a mass with which the earthquake was not assessed."""
        return "seismic" in self.acting.values() and self.has_a_heavier_use(when)

    @cached_property
    def acting(self) -> dict[str, str]:
        """The kind of each action that has an effect on some member."""
        effects = self.verification.demand.effects
        actions = self.building.actions.items()
        return {name: action.kind for name, action in actions if name in effects and effects[name].any()}

    @cached_property
    def places(self) -> Places:
        return Places(self.verification)

    @cached_property
    def places_today(self) -> Places:
        return self.places if self.before is None else Places(self.before)

    def ran(self) -> Iterator[tuple[Analysis, Any]]:
        return ((each, self.analyses[each.key]) for each in as_reported() if each.key in self.analyses)

    def unmet(self, key: str, situation: str | None = None) -> list[Any]:
        """The checks of stability or of the footings that do not pass, in one kind of situation or in any."""
        checks = self.analyses[key].checks if key in self.analyses else ()
        return [each for each in checks if each.verdict != "adequate" and situation in (None, each.situation)]


def checks_with(verification: Verification, verdict: Verdict, situation: str) -> list[Check]:
    return [each for each in verification.checks if each.verdict == verdict and each.situation == situation]
