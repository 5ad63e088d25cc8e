"""The building under other loads on its floors, checked only as far as is asked."""

import math
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from assessment.analyses.admissible.results import Limit
from assessment.analyses.footings import check_footings
from assessment.analyses.stability import check_stability
from assessment.building import Building
from assessment.core.doubts import still_open
from assessment.decisions.measures.load_trials import BETA_A_LOG_LOAD, margin_of
from assessment.demand import Demand
from assessment.evidence.basis import Basis
from assessment.phases import Check, Verification, verify
from assessment.phases.face_shear import with_shear_at_d
from assessment.phases.groups import check_groups
from assessment.phases.redistribution.procedure import may_redistribute
from assessment.phases.reliance import may_rely
from assessment.phases.results import SituationKind
from assessment.phases.running import Runner
from assessment.phases.situations import design_situations
from assessment.phases.struts import with_steepest_struts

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
    stability = check_stability(building, demand) if demand.structure else None
    for balance in stability.checks if stability else ():
        limit = Limit(kind="stability", member="", mode=balance.name.en)
        yield (limit, balance.event), standing(balance.utilisation)


@dataclass(frozen=True)
class Trial:
    basis: Basis
    """With the building under those loads."""
    effects: Callable[[], Demand]
    runner: Runner
    _judged: Standings = field(default_factory=dict)
    _verified: dict[frozenset[str] | None, Verification] = field(default_factory=dict)

    @cached_property
    def demand(self) -> Demand:
        return self.effects()

    @cached_property
    def without_beta(self) -> Standings:
        """The footings and the building's stability."""
        return dict(_without_beta(self.basis.building, self.demand))

    @cached_property
    def screened(self) -> Standings:
        """Of everything, with the members in phase 1 alone."""
        return self.in_phase_1(None)

    def in_phase_1(self, members: Collection[str] | None) -> Standings:
        """Of these members, or else of all; and of what has no β."""
        return of_checks(self._verify(members, 1).checks) | self.without_beta

    def judged(self, keys: Collection[Key]) -> Standings:
        """Of these checks through every phase, and of what has no β."""
        checks = {key for key in keys if key[0].kind == "check"}
        if self._may_yield:
            # Hinges are found for whole members, and bring checks of their own.
            members = frozenset(limit.member for limit, _ in checks)
            return of_checks(self._in_every_phase(members).checks) | self.without_beta
        if new := checks - self._judged.keys():
            self._judged.update(of_checks(self._elastic_checks(new)))
        return {key: each for key, each in self._judged.items() if key in checks} | self.without_beta

    @cached_property
    def doubt(self) -> Limit | None:
        """The first on the persistent situation that is open under these loads."""
        self._in_every_phase(None if may_rely(self.basis, self.runner.last_phase) else frozenset())
        # The hinges that a judged member rests on may raise doubts too.
        for doubt in still_open([doubt for each in self._verified.values() for doubt in each.doubts]):
            if doubt.situation == "persistent":
                return Limit(kind="doubt", member=next(iter(doubt.figures), ""), mode=doubt.kind)
        return None

    @property
    def _may_yield(self) -> bool:
        return bool(self.demand.skeletons) and may_redistribute(self.basis.building)

    @cached_property
    def _at_faces(self) -> Demand:
        return with_shear_at_d(self.basis, with_steepest_struts(self.basis, self.demand))

    def _elastic_checks(self, keys: Collection[Key]) -> list[Check]:
        demand, groups = self._at_faces, []
        wanted = {(limit.member, limit.place, limit.mode) for limit, _ in keys}
        for group in check_groups(self.basis, demand, frozenset(member for member, _, _ in wanted)):
            places = (demand.all_places[index] for index in group.places.tolist())
            own = np.flatnonzero([(place.member, place.name, group.mode) in wanted for place in places])
            groups += [group.take(own)] if own.size else []
        events = {event for _, event in keys}
        situations = design_situations(self.basis.building)
        chosen = [each for each in situations if each.kind in SITUATIONS and each.event in events]
        return self.runner.run(self.basis, demand, groups, chosen)[0]

    def _in_every_phase(self, members: frozenset[str] | None) -> Verification:
        if members not in self._verified:
            self._verified[members] = self._verify(members, self.runner.last_phase)
        return self._verified[members]

    def _verify(self, members: Collection[str] | None, last_phase: int) -> Verification:
        return verify(
            self.basis.building,
            last_phase=last_phase,
            seed=self.runner.seed,
            members=members,
            situations=SITUATIONS,
            basis=self.basis,
            demand=self.demand,
        )
