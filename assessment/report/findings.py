"""An assessment's checks in the orders in which the report tells of them."""

from dataclasses import dataclass, replace
from functools import cached_property
from operator import attrgetter

from assessment.building import Building
from assessment.core.doubts import still_open
from assessment.demand import Demand, Place
from assessment.demand.joists.kinds import CATALOGUE_JOIST, JOIST
from assessment.demand.joists.lines import JoistSpan
from assessment.demand.joists.source import joist_lines
from assessment.evaluation.result import Assessment
from assessment.evidence.as_built import AsBuilt, AsBuiltSections
from assessment.evidence.basis import Basis
from assessment.phases.joist_reactions import ON_FOOTINGS
from assessment.phases.ranking import is_loaded as is_loaded
from assessment.phases.ranking import situation_of as situation_of
from assessment.phases.ranking import worst_of_each_member as worst_of_each_member
from assessment.phases.results import Check
from assessment.phases.situations import Situation
from assessment.phases.unshaken import tried_members
from assessment.phases.verification import Verification

_WORKED_IN_BODY = 5
_SEVERITY = attrgetter("severity")


@dataclass(frozen=True)
class Findings:
    assessment: Assessment

    @property
    def building(self) -> Building:
        return self.assessment.building

    @property
    def verification(self) -> Verification:
        return self.assessment.verification

    @property
    def basis(self) -> Basis:
        return self.verification.basis

    @property
    def demand(self) -> Demand:
        return self.verification.demand

    @property
    def last_phase(self) -> int:
        return self.verification.last_phase

    @property
    def ranked(self) -> list[Check]:
        return self.verification.ranking.ranked

    @property
    def by_situation(self) -> dict[Situation, list[Check]]:
        return self.verification.ranking.by_situation

    @cached_property
    def members(self) -> dict[Situation, dict[str, Check]]:
        return tried_members(self.verification)

    @cached_property
    def brittle(self) -> dict[tuple[Situation, str], Check]:
        """The worst brittle check that each member fails in a situation, whether or not it is its worst."""
        failing = [check for check in self.ranked if check.verdict == "inadequate" and not check.ductile]
        return {(situation_of(check), check.member): check for check in reversed(failing)}

    def is_doubted(self, check: Check) -> bool:
        """Whether it passes, but an open doubt on its situation names its member."""
        return check.verdict == "adequate" and (check.situation, check.member) in self._doubted

    @cached_property
    def _doubted(self) -> set[tuple[str, str]]:
        doubts = still_open(self.assessment.doubts)
        # A footing has the id of its column.
        return {(one.situation, name) for one in doubts if one.kind != ON_FOOTINGS for name in one.figures}

    @property
    def worst_by_mode(self) -> list[Check]:
        return self.verification.ranking.worst_by_mode

    @property
    def detailed(self) -> list[Check]:
        return self.verification.ranking.detailed

    @cached_property
    def worked_in_body(self) -> list[Check]:
        """The worst check of each situation, then that of each mode that does not pass: a few at most."""
        firsts = {situation_of(check): check for check in reversed(self.worst_by_mode)}
        failing = [check for check in self.worst_by_mode if check.verdict != "adequate"]
        in_order = [check for group in (firsts.values(), failing) for check in sorted(group, key=_SEVERITY)]
        return list({id(check): check for check in in_order}.values())[:_WORKED_IN_BODY]

    def is_worked_in_body(self, check: Check) -> bool:
        return any(check is one for one in self.worked_in_body)

    def situation_anchor(self, situation: Situation) -> str:
        return f"situation_{list(self.by_situation).index(situation)}"

    def as_built(self, check: Check) -> AsBuilt:
        return self._sections.at(self.place(check))

    @cached_property
    def _sections(self) -> AsBuiltSections:
        return AsBuiltSections(self.basis, self.demand.places)

    def joist_span(self, check: Check) -> JoistSpan | None:
        element = self.place(check).element
        is_joist = element is not None and element.kind in (JOIST, CATALOGUE_JOIST)
        return self._joist_spans.get(check.member) if is_joist else None

    @cached_property
    def _joist_spans(self) -> dict[str, JoistSpan]:
        return {span.id: span for line in joist_lines(self.building) for span in line.spans}

    def has_length(self, check: Check) -> bool:
        """Whether its x says something. That of a lone section, a joint or a slab support does not."""
        place = self.place(check)
        if place.element is not None and place.name in place.element.kind.places:
            return bool(self.demand.x_m[place.stations].any())
        return place.name != "section"

    def anchor(self, check: Check) -> str | None:
        """Of the check's sheet, if it has one."""
        return next((f"check_{n}" for n, one in enumerate(self.detailed, start=1) if one is check), None)

    def place(self, check: Check) -> Place:
        place = self._places[check.member, check.place]
        # A hinge at the end of a member may form in the section of its span, whose bars stop there.
        return place if place.section == check.section else replace(place, section=check.section)

    @cached_property
    def _places(self) -> dict[tuple[str, str], Place]:
        return {(place.member, place.name): place for place in self.demand.all_places}
