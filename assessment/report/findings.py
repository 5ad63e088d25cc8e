"""An assessment's checks in the orders in which the report tells of them."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from assessment.building import Building
from assessment.demand import Demand, Place
from assessment.evaluation.result import Assessment
from assessment.evidence.as_built import AsBuilt, AsBuiltSections
from assessment.evidence.basis import Basis
from assessment.phases.results import Check
from assessment.phases.situations import Situation, design_situations
from assessment.phases.verification import Verification

_GOVERNING_ROWS = 6
_MOST_DETAILED = 12


def situation_of(check: Check) -> Situation:
    return Situation(check.situation, check.event)


def worst_of_each_member(ranked: Iterable[Check]) -> dict[str, Check]:
    worst: dict[str, Check] = {}
    for check in ranked:
        worst.setdefault(check.member, check)
    return worst


def is_loaded(check: Check) -> bool:
    return check.phase1.utilisation != 0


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

    @cached_property
    def ranked(self) -> list[Check]:
        """Every check, the worst first."""
        return sorted(self.verification.checks, key=lambda check: check.severity)

    @cached_property
    def by_situation(self) -> dict[Situation, list[Check]]:
        """Situations in the order of the file, each with its checks ranked."""
        found: dict[tuple[str, str | None], list[Check]] = {}
        for check in self.ranked:
            found.setdefault((check.situation, check.event), []).append(check)
        situations = design_situations(self.building)
        return {one: found[one.kind, one.event] for one in situations if (one.kind, one.event) in found}

    @cached_property
    def members(self) -> dict[Situation, dict[str, Check]]:
        """In each situation, each member's worst check, the worst member first."""
        return {situation: worst_of_each_member(checks) for situation, checks in self.by_situation.items()}

    @cached_property
    def brittle(self) -> set[tuple[Situation, str]]:
        """The members that fail a brittle check in a situation, whether or not it is their worst."""
        failing = (check for check in self.ranked if check.verdict == "inadequate" and not check.ductile)
        return {(situation_of(check), check.member) for check in failing}

    @cached_property
    def governing(self) -> list[Check]:
        """The worst few members of every situation: an earthquake must not hide a failure under gravity."""
        each = max(1, _GOVERNING_ROWS // max(len(self.members), 1))
        return [check for members in self.members.values() for check in list(members.values())[:each]]

    @cached_property
    def worst_by_mode(self) -> list[Check]:
        """The worst loaded check of each situation and mode."""
        worst: dict[tuple[Situation, str], Check] = {}
        for situation, checks in self.by_situation.items():
            for check in filter(is_loaded, checks):
                worst.setdefault((situation, check.mode), check)
        return list(worst.values())

    @cached_property
    def detailed(self) -> list[Check]:
        """The checks that are worked through, each on a sheet of its own."""
        distinct = {id(check): check for check in (*self.governing, *self.worst_by_mode)}
        chosen = sorted(filter(is_loaded, distinct.values()), key=lambda check: check.severity)
        order = list(self.by_situation)
        return sorted(chosen[:_MOST_DETAILED], key=lambda check: order.index(situation_of(check)))

    def as_built(self, check: Check) -> AsBuilt:
        return self._sections.at(self.place(check))

    @cached_property
    def _sections(self) -> AsBuiltSections:
        return AsBuiltSections(self.basis, self.demand.places)

    def anchor(self, check: Check) -> str | None:
        """Of the check's sheet, if it has one."""
        return next((f"check_{n}" for n, one in enumerate(self.detailed, start=1) if one is check), None)

    def place(self, check: Check) -> Place:
        return self._places[check.member, check.place]

    @cached_property
    def _places(self) -> dict[tuple[str, str], Place]:
        return {(place.member, place.name): place for place in self.demand.all_places}
