"""The doubt on a pass that rests on beams taking only half of each span of continuous joists."""

import math
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from assessment.core.doubts import Doubt, still_open
from assessment.core.wording import names, phrase, tr
from assessment.demand import Demand, action_effects
from assessment.demand.joists.reactions import reaction_excess, with_greater_reactions
from assessment.demand.joists.relief import Relief, forecast_relief
from assessment.evidence.basis import Basis
from assessment.phases.results import Check, SituationKind
from assessment.phases.screening.figures import worst_first

ON_MEMBERS, ON_FOOTINGS = "joist-reactions", "footing-reactions"
"""The kinds of the doubt."""
_CAUTION = 2.0
"""A check is tried again unless it could bear this many times the growth that is expected of it."""
_BETA_A_LOG_LOAD = 5.0
"""Roughly what β loses as the logarithm of the forces grows by one."""
_NOTICEABLE = 1.01

Recheck = Callable[[Basis, int, Collection[str], Demand], Sequence[Check]]
"""The checks of some members on another basis, up to a phase, under other effects."""
_Subject = tuple[SituationKind, str]


@dataclass(frozen=True)
class GreaterReactions:
    """The building under the reactions of continuous joists. It is analysed only when that is needed.

    Its floor loads have the greater reactions in some arrangements, and the relief in others.
    """

    given_basis: Basis
    """That of the file's checks."""
    given_demand: Demand
    """Their effects, with half of each span on each beam."""

    @cached_property
    def excess(self) -> float:
        """The greatest part that they add to a beam's floor load. Where it is zero, nothing is tried."""
        return 0.0 if self.given_demand.structure is None else reaction_excess(self.given_basis.building)

    @cached_property
    def basis(self) -> Basis:
        return replace(self.given_basis, building=with_greater_reactions(self.given_basis.building))

    @cached_property
    def demand(self) -> Demand:
        demand = action_effects(self.basis.building)
        for action, factor in self.given_demand.scales.items():
            demand = demand.with_imposed_load([action], factor)
        return demand

    def relief(self) -> Relief:
        """A forecast of the effects with less weight on the beams that continuity relieves."""
        return forecast_relief(self.basis.building, self.given_demand)

    def could_exhaust(self, utilisation: float) -> bool:
        """Whether a check with no β is near enough to its limit to be tried again."""
        return bool(self.excess) and not utilisation * (1 + self.excess) ** _CAUTION <= 1

    def doubts(self, checks: Sequence[Check], last_phase: int, recheck: Recheck) -> Iterator[Doubt]:
        """On the members that pass `checks` in a situation, and would not under the greater reactions."""
        if not self.excess or self.given_demand.structure is None:
            return
        own = self.given_demand.structure.layout.number
        failing = {_subject(check) for check in checks if check.verdict != "adequate"}
        passing = [check for check in checks if check.member in own and _subject(check) not in failing]
        near = {check.member for check in passing if _may_fail(check, 1 + self.excess)}
        near |= self._hurt_by_relief([check for check in passing if check.member not in near], recheck)
        if not near:
            return
        # Phase 1 shows how much each check really grows, and so spares most of them the other phases.
        again = recheck(self.basis, 1, near, self.demand)
        suspects = _suspects(passing, again)
        if suspects and last_phase > 1:
            again = recheck(self.basis, last_phase, {member for _, member in suspects}, self.demand)
        lost = [check for check in again if _subject(check) in suspects and check.verdict != "adequate"]
        yield from reaction_doubts(
            ON_MEMBERS, ((check.situation, check.member, check.phase1.utilisation) for check in lost)
        )

    def _hurt_by_relief(self, passing: Sequence[Check], recheck: Recheck) -> set[str]:
        """A low utilisation clears no member here, since weight may be holding down a great pull."""
        if not passing:
            return set()
        relief = self.relief()
        if not (reached := relief.members & {check.member for check in passing}):
            return set()
        forecast = recheck(self.given_basis, 1, reached, relief.demand)
        high = [check for check in forecast if not is_clear(check.phase1.utilisation)]
        return {member for _, member in _suspects(passing, high)}


def is_clear(forecast: float) -> bool:
    """Whether a utilisation under the forecast of the relief is too low to call for an analysis."""
    return forecast * _CAUTION <= 1


def reaction_doubts(kind: str, lost: Iterable[tuple[SituationKind, str, float]]) -> Iterator[Doubt]:
    """One for each situation, from the utilisations under the greater reactions."""
    by_situation: dict[SituationKind, list[tuple[str, float]]] = {}
    for situation, name, utilisation in lost:
        by_situation.setdefault(situation, []).append((name, utilisation))
    for situation, own in by_situation.items():
        figures = worst_first(own)
        subject = names(figures)
        yield Doubt(
            kind=kind,
            situation=situation,
            finding=phrase(
                "Beams take half of each span of the joists. With the reactions of continuous joists, "
                "which are greater on some beams and smaller on others, {members} would not pass, with a "
                "utilisation of up to {worst:.2f}.",
                members=subject
                if kind == ON_MEMBERS
                else phrase("the footings of {columns}", columns=subject),
                worst=max(figures.values()),
            ).with_id("beams-take-half-of-each-span-eeeb"),
            remedy=tr(
                "If the joists are not continuous, give `continuous = false` in their `joists`. "
                "Otherwise strengthen what carries them, or show that they can shed their support moments."
            ).with_id("if-the-joists-are-simple-spans-ea4c"),
            figures=figures,
        )


def would_not_pass(doubts: Iterable[Doubt], situation: SituationKind | None = None) -> dict[str, float]:
    """The members of the open doubts on those reactions, with their utilisations under them."""
    own = (each for each in still_open(doubts) if each.kind == ON_MEMBERS)
    return worst_first(
        pair for each in own if situation in (None, each.situation) for pair in each.figures.items()
    )


def _subject(check: Check) -> _Subject:
    return check.situation, check.member


def _suspects(passing: Sequence[Check], in_phase_1: Sequence[Check]) -> set[_Subject]:
    def key(check: Check) -> tuple[str | None, ...]:
        return check.member, check.place, check.mode, check.situation, check.event

    before, suspects = {key(check): check for check in passing}, set()
    for check in in_phase_1:
        now, given = check.phase1.utilisation, before.get(key(check))
        if given is None or not given.phase1.utilisation:
            is_suspect = not now * _CAUTION <= 1
        else:
            growth = now / given.phase1.utilisation
            is_suspect = not growth <= _NOTICEABLE and _may_fail(given, growth)
        if is_suspect:
            suspects.add(_subject(check))
    return suspects & set(map(_subject, passing))


def _may_fail(check: Check, growth: float) -> bool:
    """Whether a check that passes is in reach of failing if its utilisation grows by that factor."""
    reach, third = growth**_CAUTION, check.phase3
    if third is None or third.margin is None or third.status == "bound":
        return not (check.phase2 or check.phase1).utilisation * reach <= 1
    return not third.margin >= _BETA_A_LOG_LOAD * math.log(reach)
