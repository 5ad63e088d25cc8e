"""Everything that an assessment finds."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import TYPE_CHECKING, Any

from assessment.analyses.admissible import AdmissibleLoad
from assessment.building import Building
from assessment.core.outcome import Outcome
from assessment.core.text import Text
from assessment.core.verdicts import Verdict
from assessment.decisions.measures import BetaHistory, ImposedLoadLimit, Inspection, UrgentMember
from assessment.evaluation.analyses import as_reported
from assessment.evaluation.answer.drawing_up import answer_of
from assessment.evaluation.answer.grounds import Grounds
from assessment.evaluation.answer.result import Answer
from assessment.evaluation.document import check_documents, head_document, json_chunks
from assessment.evaluation.qualitative import QualitativeEvaluation
from assessment.evaluation.scope import Scope
from assessment.evaluation.standing import Standing
from assessment.evaluation.tables import checks_dataset, checks_frame
from assessment.files.output import plain
from assessment.files.tables import TableRecord
from assessment.phases import Check, Verification
from assessment.phases.redistribution.results import Redistribution

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr

    from assessment.analyses.detailing import Detailing
    from assessment.analyses.index import SeismicIndex
    from assessment.analyses.nonlinear import PushoverResult, RiskResult
    from assessment.analyses.serviceability import ServiceabilityResult
    from assessment.analyses.stability import StabilityResult
    from assessment.decisions.planning import Plan
    from assessment.decisions.retrofit import Comparison


@dataclass(frozen=True, kw_only=True)
class Measures:
    """DB-SE D.8."""

    urgent: tuple[UrgentMember, ...]
    """The members that call for urgent measures, in the building as it stands."""
    imposed_load: ImposedLoadLimit | None
    """The largest imposed load that passes, where it was searched for."""
    inspections: tuple[Inspection, ...]
    """The proposed programme of inspections."""
    next_steps: tuple[Text, ...]
    """What to do, most pressing first."""
    admissible_loads: tuple[AdmissibleLoad, ...] = ()
    """The admissible load of each floor and imposed action, in kN/m², where it was searched for."""


@dataclass(frozen=True, kw_only=True, repr=False)
class Assessment(Outcome):
    """What `assess` finds. It gathers the notes of every analysis. Open doubts are also warnings."""

    NOTE_KINDS = ("caveats", "assumptions", "choices", "warnings", "not_checked")

    building: Building
    """The building that was verified: with its retrofit, if the file has one."""
    verdict: Verdict
    """One of "adequate", "inadequate" or "undetermined", for what `scope` covers."""
    headline: Text
    """The verdict, with what it covers, its reasons, and the main things that were not checked."""
    reasons: Text
    """The headline's reasons alone."""
    scope: Scope
    """What the verdict covers, and what it leaves out."""
    verification: Verification
    """The three phases: every check, with the materials and action effects behind it."""
    measures: Measures
    """What to do next (D.8)."""
    rests_on_justification: bool = False
    """It is adequate only through the engineer's written answers to its doubts."""
    histories: tuple[BetaHistory, ...] = ()
    """β year by year, for the members that corrode."""
    qualitative: QualitativeEvaluation | None = None
    """The qualitative evaluation (D.6), if the file has one."""
    analyses: Mapping[str, Outcome] = field(default_factory=dict)
    """Each analysis that ran beside the phases, by its key. Six of them are also attributes, below."""
    retrofit: "Comparison | None" = None
    """The checks before and after the retrofit, if the file has one."""
    standing: Standing | None = None
    """The verdict, analyses and doubts without the retrofit, if the file has one. `answer` tells them."""
    planning: "Plan | None" = None
    """The further tests that could turn a failing verdict, where they were searched for."""
    stability: "StabilityResult | None" = None
    """Overturning and sliding (4.2.1). This and the next five are None where they did not run."""
    serviceability: "ServiceabilityResult | None" = None
    """Deflection, drift and vibration (4.3)."""
    pushover: "PushoverResult | None" = None
    """The nonlinear static analysis."""
    risk: "RiskResult | None" = None
    """The annual seismic risk."""
    index: "SeismicIndex | None" = None
    """The seismic index."""
    detailing: "Detailing | None" = None
    """The seismic detailing rules."""
    tables: tuple[TableRecord, ...] = ()
    """How each table that the file names was read."""
    caveats: tuple[Text, ...] = ()
    """The file's own reservations about its data."""
    choices: tuple[Text, ...] = ()
    """Where the method is the project's decision and not the code's."""

    def __repr__(self) -> str:
        return f"<Assessment of {self.building.name!r}: {self.verdict}, {len(self.checks)} checks>"

    @property
    def checks(self) -> tuple[Check, ...]:
        return self.verification.checks

    @cached_property
    def answer(self) -> Answer:
        """What the owner is told: whether it can be used and under what load, what is urgent, what to do."""
        measures = self.measures
        grounds = Grounds(
            verdict=self.verdict,
            verification=self.verification,
            before=self.retrofit.before if self.retrofit else None,
            standing=self.standing,
            doubts=self.doubts,
            analyses=self.analyses,
            qualitative=self.qualitative,
            scope=self.scope,
            histories=self.histories,
            urgent=measures.urgent,
            imposed_load=measures.imposed_load,
            admissible_loads=measures.admissible_loads,
            inspections=measures.inspections,
        )
        return answer_of(grounds)

    @property
    def redistribution(self) -> Redistribution:
        return self.verification.redistribution

    @property
    def other_warnings(self) -> list[Text]:
        """The warnings that are not doubts."""
        sentences = {doubt.sentence.en for doubt in self.doubts}
        return [warning for warning in self.warnings if warning.en not in sentences]

    def governing(self, count: int = 5) -> list[Check]:
        """The worst checks, the worst first."""
        return sorted(self.checks, key=lambda check: check.severity)[:count]

    def to_dict(self) -> dict[str, Any]:
        """What `result.json` holds."""
        return self._without_checks() | {"checks": list(check_documents(self.verification))}

    def json_chunks(self) -> Iterator[str]:
        """The same as JSON text, in pieces."""
        return json_chunks(self._without_checks(), check_documents(self.verification))

    def _without_checks(self) -> dict[str, Any]:
        unwritten = ("building", "verification", "reasons", "analyses", "standing", *self.NOTE_KINDS)
        own = {each.name: getattr(self, each.name) for each in fields(self) if each.name not in unwritten}
        analyses = {each.key: self.analyses.get(each.key) for each in as_reported()}
        head = head_document(self.verification, self.verdict, self.headline)
        return plain(head | {"answer": self.answer} | own | analyses | self.notes_to_dict())

    def to_frame(self) -> "pd.DataFrame":
        """One row for each check."""
        return checks_frame(self.to_dict())

    def to_dataset(self) -> "xr.Dataset":
        """The checks along `check`, with α and the design point along `variable` too."""
        return checks_dataset(self.to_dict())
