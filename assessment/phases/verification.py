"""The three phases of DB-SE D.5.2, for every member, place, mode and situation."""

from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import cached_property, partial

from assessment.building import Building
from assessment.core.doubts import Doubt, answered, unless_doubted
from assessment.core.errors import InputError
from assessment.core.text import Text
from assessment.core.verdicts import Verdict, worst_verdict
from assessment.core.working import Step
from assessment.demand import Demand, action_effects
from assessment.evidence.basis import Basis, establish_basis
from assessment.modes import MODES
from assessment.phases.batch import Batch
from assessment.phases.face_shear import with_shear_at_d
from assessment.phases.groups import check_groups
from assessment.phases.probabilistic import phase3
from assessment.phases.ranking import Ranking
from assessment.phases.reliance import reliance_doubts
from assessment.phases.results import (
    Check,
    FactorCheck,
    LoadTestResult,
    ReliabilityCheck,
    SituationKind,
    SystemReliability,
    VariableInfo,
)
from assessment.phases.revisit import revisit
from assessment.phases.screening import screen
from assessment.phases.situations import design_situations
from assessment.phases.struts import with_steepest_struts
from assessment.phases.systems import frame_systems
from assessment.phases.variables import describe_variables

PHASES = (1, 2, 3)
BATCH_CHECKS = 8000
"""Fixed, so that results do not depend on the number of workers."""
_WORTH_SHARING = 6000
"""Fewer checks are done before a worker has started."""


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

    @cached_property
    def doubts(self) -> tuple[Doubt, ...]:
        """Of the whole building, even where only some members or situations were checked."""
        found = [*self.demand.doubts, *screen(self.basis, self.demand)]
        found += reliance_doubts(self.basis, self.checks, self.last_phase, self.seed, self._recheck)
        return answered(found, self.basis.building.justified)

    def _recheck(self, basis: Basis, last_phase: int, members: Collection[str]) -> tuple[Check, ...]:
        return verify(
            basis.building,
            last_phase=last_phase,
            seed=self.seed,
            members=members,
            situations={check.situation for check in self.checks},
            basis=basis,
            demand=self.demand,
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
            raise InputError(f"only phases 1 and 2 have a trace, and only if they ran; not {phase}", "phase")
        key = check.member, check.place, check.mode, check.situation, check.event, phase
        if key not in self._traces:
            self._traces[key] = revisit(self.basis, self.demand, check).trace(result)
        return self._traces[key]

    @cached_property
    def _traces(self) -> dict[Hashable, tuple[Step, ...]]:
        return {}

    @cached_property
    def systems(self) -> tuple[SystemReliability, ...]:
        return frame_systems(self.checks, self.variables, self.seed)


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
        raise InputError(f"the phases are 1, 2 and 3, not {last_phase}", "last_phase")
    basis = establish_basis(building, seed) if basis is None else basis
    demand = with_steepest_struts(basis, action_effects(building) if demand is None else demand)
    chosen = [each for each in design_situations(building) if situations is None or each.kind in situations]
    groups = list(check_groups(basis, demand, None if members is None else frozenset(members)))
    # The solved frames are most of a demand's size, and no check reads them.
    effects = replace(with_shear_at_d(basis, demand), frames=())
    batches = [
        Batch(basis, effects, part, each)
        for group in groups
        for part in group.split(BATCH_CHECKS)
        for each in chosen
        if each.kind in group.failure_mode.situations
    ]
    total, done = sum(len(batch.group) for batch in batches), 0
    run = partial(_run_phases, last_phase=last_phase, seed=seed, confirm=confirm)
    outcomes: Iterable[tuple[list[Check], list[LoadTestResult]]]
    if executor is None or total < _WORTH_SHARING:
        # Each batch is dropped once it is done, with all that it has cached.
        outcomes = (run(replace(batch)) for batch in batches)
    else:
        outcomes = executor.map(run, batches)
    ordered: list[tuple[tuple[int, int, int], Check]] = []
    load_tests: list[LoadTestResult] = []
    for batch, (checks, tests) in zip(batches, outcomes, strict=True):
        mode, situation = MODES.index(batch.group.failure_mode), chosen.index(batch.situation)
        ordered += zip(
            ((place, mode, situation) for place in batch.group.places.tolist()), checks, strict=True
        )
        load_tests += tests
        done += len(checks)
        if progress is not None:
            progress("Checking members", done / total)
    ordered.sort(key=lambda entry: entry[0])
    all_checks = tuple(check for _, check in ordered)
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
    )


def _run_phases(
    batch: Batch, last_phase: int, seed: int, confirm: bool
) -> tuple[list[Check], list[LoadTestResult]]:
    group, count = batch.group, len(batch.group)
    second: Sequence[FactorCheck | None] = batch.phase2() if last_phase >= 2 else [None] * count
    third: Sequence[ReliabilityCheck | None] = [None] * count
    load_tests: list[LoadTestResult] = []
    if last_phase >= 3:
        third, load_tests = phase3(batch, seed=seed, confirm=confirm)
    rows = zip(
        batch.places,
        group.resistance.clauses(group.rows),
        batch.ductile,
        batch.resistance_models,
        batch.preliminary(),
        second,
        third,
        strict=True,
    )
    checks = [
        Check(
            member=place.member,
            place=place.name,
            mode=group.mode,
            situation=batch.situation.kind,
            event=batch.situation.event,
            frame=place.frame,
            section=place.section,
            zone=group.zone,
            clause=clause,
            ductile=ductile,
            resistance_model=model,
            verdict=(reliability or detailed or preliminary).verdict,
            phase1=preliminary,
            phase2=detailed,
            phase3=reliability,
        )
        for place, clause, ductile, model, preliminary, detailed, reliability in rows
    ]
    return checks, load_tests
