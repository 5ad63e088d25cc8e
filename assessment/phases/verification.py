"""The three phases of DB-SE D.5.2, for every member, place, mode and situation."""

from collections.abc import Callable, Collection, Hashable, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, field
from functools import cached_property

from assessment.building import Building
from assessment.core.doubts import Doubt, answered, still_open, unless_doubted
from assessment.core.errors import InputError
from assessment.core.progress import CHECKING, unreported, within
from assessment.core.text import Text
from assessment.core.verdicts import Verdict, worst_verdict
from assessment.core.wording import phrase
from assessment.core.working import Step
from assessment.demand import Demand
from assessment.demand.analysis import effects_with_progress
from assessment.evidence.basis import Basis, establish_basis
from assessment.modes.rotation import ROTATION
from assessment.phases.face_shear import with_shear_at_d
from assessment.phases.groups import check_groups
from assessment.phases.joist_reactions import GreaterReactions
from assessment.phases.ranking import Ranking
from assessment.phases.redistribution.account import account_of
from assessment.phases.redistribution.attempt import key_of
from assessment.phases.redistribution.doubts import doubts_after
from assessment.phases.redistribution.procedure import (
    Redistributed,
    may_redistribute,
    redistribute,
    with_redistribution,
)
from assessment.phases.redistribution.reserve import on_the_evenest_field
from assessment.phases.redistribution.results import Redistribution
from assessment.phases.reliance import reliance_doubts
from assessment.phases.results import (
    Check,
    LoadTestResult,
    SituationKind,
    SystemReliability,
    VariableInfo,
)
from assessment.phases.revisit import revisit
from assessment.phases.running import Runner
from assessment.phases.screening import screen
from assessment.phases.situations import design_situations
from assessment.phases.struts import with_steepest_struts
from assessment.phases.systems import frame_systems
from assessment.phases.variables import describe_variables

PHASES = (1, 2, 3)
_PHASE_1 = Runner(last_phase=1)
_CHECKED_BEFORE_HINGES = 0.4
"""For the progress: the elastic checks' part of the time of all."""


@dataclass(frozen=True, kw_only=True)
class Verification:
    last_phase: int
    """The last phase that was run: 1, 2 or 3."""
    seed: int
    """The seed of the simulations."""
    checks: tuple[Check, ...]
    """In the order of the file; sort by `Check.severity` for the worst first."""
    basis: Basis
    """The strengths, loads, models and target that the checks rest on."""
    demand: Demand
    """The effects of the actions."""
    variables: Mapping[str, VariableInfo]
    """What each name in a check's `alpha` stands for."""
    load_tests: tuple[LoadTestResult, ...]
    """What each load test shows about the checks that it bears on."""
    not_checked: tuple[Text, ...]
    """What the phases leave unchecked in this building."""
    _redistributed: tuple[Redistributed, ...] = field(default=(), repr=False)
    """The working of each model that fails elastically. `redistribution` gives its results."""

    @property
    def is_redistributed(self) -> bool:
        """Whether the checks of some model rest on hinges."""
        return any(model.obstacle is None for model in self._redistributed)

    @cached_property
    def redistribution(self) -> Redistribution:
        """The hinges and the collapse factor of the models that fail elastically (D.5.1.2)."""
        demand = self._at_faces if self._redistributed else self.demand
        return account_of(self.basis, demand, self.checks, self._redistributed)

    def demand_of(self, check: Check) -> Demand:
        """The effects that one of `checks` was made on."""
        for model in self._redistributed if check.situation == "persistent" else ():
            if key_of(check) in model.checks and (check.elastic is not None or check.mode == ROTATION.name):
                return model.demand_of(check.mode)
        return self._at_faces

    @cached_property
    def _at_faces(self) -> Demand:
        return with_shear_at_d(self.basis, self.demand)

    @cached_property
    def doubts(self) -> tuple[Doubt, ...]:
        """Of the whole building, even where only some members or situations were checked."""
        found = [*self.demand.doubts, *screen(self.basis, self.demand)]
        found += reliance_doubts(self.basis, self.checks, self.last_phase, self.seed, self._recheck)
        found += self.greater_reactions.doubts(self.checks, self.last_phase, self._recheck)
        doubts = answered(found, self.basis.building.justified)
        if not (attempts := [model.attempt for model in self._redistributed if model.attempt]):
            return doubts
        raised = {doubt.kind for doubt in still_open(doubts) if doubt.situation == "persistent"}
        raised_ids = {doubt.id for doubt in doubts}
        further = doubts_after(self.basis, self.demand, attempts, self._in_phase_1)
        found += [each for each in further if each.kind not in raised and each.id not in raised_ids]
        return answered(found, self.basis.building.justified)

    @cached_property
    def greater_reactions(self) -> GreaterReactions:
        """The building with the reactions of continuous joists on its beams."""
        return GreaterReactions(self.basis, self.demand)

    def under_greater_reactions(self, executor: Executor | None = None) -> "Verification":
        """Every check but the earthquake's, with those reactions. They are made once, and then kept."""
        if not self._under_greater_reactions:
            greater = self.greater_reactions
            found = verify(
                greater.basis.building,
                last_phase=self.last_phase,
                seed=self.seed,
                situations=("persistent", "accidental"),
                basis=greater.basis,
                demand=greater.demand,
                executor=executor,
            )
            self._under_greater_reactions.append(found)
        return self._under_greater_reactions[0]

    @cached_property
    def _under_greater_reactions(self) -> list["Verification"]:
        return []

    def _in_phase_1(self, demand: Demand, members: Collection[str]) -> tuple[Check, ...]:
        basis = self.basis
        return verify(
            basis.building,
            last_phase=1,
            members=members,
            situations=["persistent"],
            basis=basis,
            demand=demand,
        ).checks

    def _recheck(
        self, basis: Basis, last_phase: int, members: Collection[str], demand: Demand | None = None
    ) -> tuple[Check, ...]:
        return verify(
            basis.building,
            last_phase=last_phase,
            seed=self.seed,
            members=members,
            situations={check.situation for check in self.checks},
            basis=basis,
            demand=demand or self.demand,
        ).checks

    @cached_property
    def verdict_of_checks(self) -> Verdict:
        return worst_verdict(check.verdict for check in self.checks)

    @property
    def verdict(self) -> Verdict:
        """That of the checks, unless a doubt is open."""
        if self.verdict_of_checks != "adequate":
            return self.verdict_of_checks  # Which spares the screens.
        return unless_doubted("adequate", self.doubts)

    @cached_property
    def ranking(self) -> Ranking:
        return Ranking(self.basis.building, self.checks)

    def trace(self, check: Check, phase: int = 1) -> tuple[Step, ...]:
        """The working of the resistance of one of `checks` in `phase` 1 or 2, down to its utilisation."""
        result = {1: check.phase1, 2: check.phase2}.get(phase)
        if result is None:
            cause = phrase("only phases 1 and 2 have a trace, and only if they ran; not {phase}", phase=phase)
            raise InputError(cause, "phase")
        key = (
            check.member,
            check.place,
            check.mode,
            check.situation,
            check.event,
            phase,
            check.elastic is None,
        )
        if key not in self._traces:
            self._traces[key] = revisit(self.basis, self.demand_of(check), check).trace(result)
        return self._traces[key]

    @cached_property
    def _traces(self) -> dict[Hashable, tuple[Step, ...]]:
        return {}

    @cached_property
    def systems(self) -> tuple[SystemReliability, ...]:
        """A redistributed model has the better of two bounds: on its checks and on its evenest field."""
        systems = list(frame_systems(self.checks, self.variables, self.seed))
        phases = Runner(last_phase=3, seed=self.seed, confirm=False)
        attempts = {model.name: model.attempt for model in self._redistributed}
        for number, system in enumerate(systems):
            if system.situation == "persistent" and (attempt := attempts.get(system.frame or "")):
                own = [
                    each
                    for each in self.checks
                    if (each.frame, each.situation) == (system.frame, "persistent")
                ]
                evened = on_the_evenest_field(attempt, own, _PHASE_1.persistent, phases.persistent)
                others = frame_systems(evened, self.variables, self.seed)
                systems[number] = max([system, *others], key=lambda each: each.beta)
        return tuple(systems)


def verify(
    building: Building,
    *,
    last_phase: int = 3,
    seed: int = 0,
    members: Collection[str] | None = None,
    situations: Collection[SituationKind] | None = None,
    basis: Basis | None = None,
    demand: Demand | None = None,
    confirm: bool = True,
    executor: Executor | None = None,
    progress: Callable[[str, float], None] | None = None,
) -> Verification:
    """Run the phases on the building as it is given; a retrofit in its file is not applied here.

    `members` and `situations` narrow the checks. `basis` and `demand` spare computing them again, or stand in
    for the file's. Without `confirm`, FORM is not checked by simulation.
    """
    if last_phase not in PHASES:
        raise InputError(
            phrase("the phases are 1, 2 and 3, not {last_phase}", last_phase=last_phase), "last_phase"
        )
    progress, checked = progress or unreported, _CHECKED_BEFORE_HINGES if may_redistribute(building) else 1.0
    basis = establish_basis(building, seed) if basis is None else basis
    demand = with_steepest_struts(
        basis, effects_with_progress(building, progress) if demand is None else demand
    )
    chosen = [each for each in design_situations(building) if situations is None or each.kind in situations]
    groups = list(check_groups(basis, demand, None if members is None else frozenset(members)))
    runner = Runner(last_phase=last_phase, seed=seed, confirm=confirm, executor=executor)
    at_faces = with_shear_at_d(basis, demand)
    progress(CHECKING, 0.0)
    elastic, load_tests = runner.run(basis, at_faces, groups, chosen, within(progress, 0.0, checked))
    redistributed = redistribute(
        basis, at_faces, elastic, runner.persistent, members, within(progress, checked, 1.0)
    )
    progress(CHECKING, 1.0)
    all_checks = with_redistribution(elastic, redistributed)
    names = dict.fromkeys(name for check in all_checks if check.phase3 for name in check.phase3.alpha)
    return Verification(
        last_phase=last_phase,
        seed=seed,
        checks=all_checks,
        basis=basis,
        demand=demand,
        variables=describe_variables(building, names),
        load_tests=tuple(load_tests),
        not_checked=tuple(dict.fromkeys(note for group in groups for note in group.resistance.not_checked)),
        _redistributed=redistributed,
    )
