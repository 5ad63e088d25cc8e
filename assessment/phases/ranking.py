"""A verification's checks from the worst to the best, and those that govern."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from assessment.building import Building
from assessment.phases.results import Check
from assessment.phases.situations import Situation, design_situations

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
class Ranking:
    building: Building
    """The building that was checked."""
    checks: tuple[Check, ...]
    """The checks that are ranked."""

    @cached_property
    def ranked(self) -> list[Check]:
        """Every check, the worst first."""
        return sorted(self.checks, key=lambda check: check.severity)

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
        """The checks that are worked through, in the report and in the JSON."""
        distinct = {id(check): check for check in (*self.governing, *self.worst_by_mode)}
        chosen = sorted(filter(is_loaded, distinct.values()), key=lambda check: check.severity)
        order = list(self.by_situation)
        return sorted(chosen[:_MOST_DETAILED], key=lambda check: order.index(situation_of(check)))
