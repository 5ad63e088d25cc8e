"""The building under other loads on its floors: analysed again, and checked only as far as is asked."""

import math
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from assessment.analyses.admissible.results import Limit
from assessment.analyses.footings import check_footings
from assessment.analyses.stability import check_stability
from assessment.building import Building
from assessment.core.doubts import still_open
from assessment.decisions.measures.load_trials import BETA_A_LOG_LOAD, margin_of
from assessment.demand import Demand, action_effects
from assessment.evidence.basis import Basis
from assessment.phases import Check, Verification, verify
from assessment.phases.reliance import may_rely
from assessment.phases.results import SituationKind

SITUATIONS: tuple[SituationKind, ...] = ("persistent", "accidental")

Key = tuple[Limit, str | None]
"""What is checked, and the accident that it is checked under, if any."""


class Standing(NamedTuple):
    """How a check comes out."""

    passes: bool
    utilisation: float
    margin: float
    """In β, or its rough equal. NaN where there is no number."""


Standings = dict[Key, Standing]


def of_checks(checks: Iterable[Check]) -> Standings:
    return {
        (Limit(kind="check", member=check.member, place=check.place, mode=check.mode), check.event): Standing(
            check.verdict == "adequate", check.phase1.utilisation, margin_of(check)
        )
        for check in checks
        if check.situation in SITUATIONS
    }


def _without_beta(building: Building, demand: Demand) -> Iterator[tuple[Key, Standing]]:
    def standing(utilisation: float) -> Standing:
        margin = -BETA_A_LOG_LOAD * math.log(utilisation) if 0 < utilisation < math.inf else math.nan
        return Standing(utilisation <= 1, utilisation, margin)

    footings = check_footings(building, demand, SITUATIONS)
    for check in footings.checks if footings else ():
        limit = Limit(kind="footing", member=check.footing, mode=check.criterion)
        yield (limit, check.event), standing(check.utilisation)
    stability = check_stability(building, demand) if building.structure else None
    for balance in stability.checks if stability else ():
        limit = Limit(kind="stability", member="", mode=balance.name.en)
        yield (limit, balance.event), standing(balance.utilisation)


@dataclass(frozen=True)
class Trial:
    basis: Basis
    """With the building under those loads."""
    last_phase: int
    seed: int
    _verified: dict[frozenset[str] | None, Verification] = field(default_factory=dict)

    @classmethod
    def of(cls, building: Building, basis: Basis, like: Verification) -> "Trial":
        return cls(replace(basis, building=building), like.last_phase, like.seed)

    @cached_property
    def demand(self) -> Demand:
        return action_effects(self.basis.building)

    @cached_property
    def without_beta(self) -> Standings:
        """The footings and the building's stability."""
        return dict(_without_beta(self.basis.building, self.demand))

    @cached_property
    def screened(self) -> Standings:
        """Of everything, with the members in phase 1 alone."""
        return of_checks(self._verify(None, 1).checks) | self.without_beta

    def judged(self, members: Collection[str] | None) -> Standings:
        """Of these members, or else of all, through every phase; and of what has no β."""
        key = None if members is None else frozenset(members)
        if key not in self._verified:
            self._verified[key] = self._verify(key, self.last_phase)
        return of_checks(self._verified[key].checks) | self.without_beta

    @cached_property
    def doubt(self) -> Limit | None:
        """The first on the persistent situation that is open under these loads."""
        self.judged(members := None if may_rely(self.basis, self.last_phase) else frozenset[str]())
        for doubt in still_open(self._verified[members].doubts):
            if doubt.situation == "persistent":
                return Limit(kind="doubt", member=next(iter(doubt.figures), ""), mode=doubt.kind)
        return None

    def _verify(self, members: Collection[str] | None, last_phase: int) -> Verification:
        return verify(
            self.basis.building,
            last_phase=last_phase,
            seed=self.seed,
            members=members,
            situations=SITUATIONS,
            basis=self.basis,
            demand=self.demand,
        )
