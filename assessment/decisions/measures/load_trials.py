"""The phases under another imposed load, and a forecast of the load at which a check stops passing."""

import math
from collections.abc import Collection, Hashable
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace

from assessment.core.progress import Progress, unreported
from assessment.modes import failure_mode
from assessment.phases import Check, Verification, verify
from assessment.phases.redistribution.procedure import may_redistribute
from assessment.phases.reliance import may_rely
from assessment.phases.results import SituationKind

STEPS = 100
"""A load is tried in hundredths of the file's, which are called steps."""
_NO_LOAD = 1e-6
BETA_A_LOG_LOAD = 5.0
"""Roughly what β loses as the logarithm of the forces grows by one. It only guides a search."""
_LEAST_SHARE = 1e-3
_MOST_BYTES_KEPT = 100e6


@dataclass(frozen=True)
class LoadTrials:
    """Verifications with some imposed actions multiplied. None is run twice, unless they are very large."""

    verification: Verification
    """Under the file's loads."""
    actions: frozenset[str]
    executor: Executor | None = None
    _known: dict[Hashable, Verification] = field(default_factory=dict)

    def under(
        self,
        step: int,
        members: Collection[str] | None,
        situation: SituationKind = "persistent",
        progress: Progress = unreported,
    ) -> Verification:
        """Of `members`, or else of every member. Its doubts hold only with hinges or a relief."""
        key = step, None if members is None else frozenset(members), situation
        if key not in self._known:
            # Each holds a copy of the whole building's effects, so the oldest may have to go.
            size = sum(each.nbytes for each in self.verification.demand.effects.values())
            while len(self._known) * size > _MOST_BYTES_KEPT:
                del self._known[next(iter(self._known))]
            self._known[key] = self._verified(max(step / STEPS, _NO_LOAD), members, situation, progress)
        return self._known[key]

    def _verified(
        self, factor: float, members: Collection[str] | None, situation: SituationKind, progress: Progress
    ) -> Verification:
        basis, demand = self.verification.basis, self.verification.demand
        if members and self._members_stand_alone:
            demand = demand.of_members(frozenset(members))
        demand = demand.with_imposed_load(self.actions, factor)
        # A test load is given over the file's characteristic load, and must stay the same load.
        load_tests = tuple(
            test.model_copy(update={"load_factor": test.load_factor / factor})
            if test.action in self.actions
            else test
            for test in basis.building.load_tests
            if test.status == "survived"
        )
        building = basis.building.model_copy(update={"load_tests": load_tests})
        return verify(
            building,
            last_phase=self.verification.last_phase,
            seed=self.verification.seed,
            members=members,
            situations=[situation],
            basis=replace(basis, building=building),
            demand=demand,
            executor=self.executor,
            progress=progress,
        )

    @property
    def _members_stand_alone(self) -> bool:
        """Hinges, load tests and the doubts on a relief need the effects on the other members too."""
        basis = self.verification.basis
        is_relieved = may_rely(basis, self.verification.last_phase)
        return not (may_redistribute(basis.building) or basis.building.load_tests or is_relieved)

    def forecast(self, check: Check, step: int) -> float:
        """The step at which a check that was made at `step` should just pass. It proves nothing.

        The check's stored terms give the imposed load's share in its forces, and its margin says how far
        those forces may grow.
        """
        passes, forces = check.verdict == "adequate", check.phase1.forces
        weights = {
            name: weight**2 * forces.get(name, 0.0)
            for name, weight in failure_mode(check.mode).forces.items()
        }
        imposed = sum(
            term.factor * term.scale * term.characteristic.get(name, 0.0) * weight
            for term in check.phase1.terms
            if term.action in self.actions
            for name, weight in weights.items()
        )
        whole = sum(forces.get(name, 0.0) * weight for name, weight in weights.items())
        if not imposed > _LEAST_SHARE * whole > 0 or not math.isfinite(margin := margin_of(check)):
            return math.inf if passes else -math.inf
        return step * (1 + math.expm1(margin / BETA_A_LOG_LOAD) * whole / imposed)


def margin_of(check: Check) -> float:
    """In β or, without phase 3, its rough equal in utilisation. NaN where there is no number."""
    if check.phase3 is not None:
        return math.nan if check.phase3.margin is None else check.phase3.margin
    utilisation = (check.phase2 or check.phase1).utilisation
    return -BETA_A_LOG_LOAD * math.log(utilisation) if 0 < utilisation < math.inf else math.nan
