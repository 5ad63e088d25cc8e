"""Running the phases on groups of checks, in batches."""

from collections.abc import Callable, Generator, Sequence
from concurrent.futures import Executor, as_completed
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from itertools import accumulate, chain, repeat
from typing import Any

from assessment.core.arrays import Indices
from assessment.core.execution import call_workers, return_freed_memory
from assessment.core.progress import CHECKING, Progress, unreported
from assessment.core.text import Text
from assessment.demand import Demand
from assessment.evidence.basis import Basis
from assessment.modes import MODES
from assessment.phases.batch import Batch
from assessment.phases.groups import Group
from assessment.phases.probabilistic import Outcome, phase3_together
from assessment.phases.results import Check, FactorCheck, LoadTestResult
from assessment.phases.situations import Situation
from assessment.phases.zones import merge_zones

_Outcome = tuple[list[Check], list[LoadTestResult]]

BATCH_CHECKS = 2000
"""Fixed, so that results do not depend on the number of workers. More would only take more memory."""
_SMALL = 100
"""Up to so many checks, their situations gain more from sharing rounds than from separate workers."""
_WORTH_SHARING = 1000
"""Fewer checks are done before a worker has started."""
_CHECKS_A_MEMBER = 4
"""The fewest in a frame: two modes, at each end of a column."""


def is_worth_sharing(checks: int) -> bool:
    return checks >= _WORTH_SHARING


def expect_checks(executor: Executor | None, members: int) -> None:
    """The workers that so many members will need start now, while the structure is analysed."""
    if is_worth_sharing(members * _CHECKS_A_MEMBER):
        call_workers(executor, __name__)


def jobs_of(
    basis: Basis, demand: Demand, groups: Sequence[Group], chosen: Sequence[Situation]
) -> list[list[Batch]]:
    """Each group in those of the `chosen` situations in which its mode is checked. A small one is one job."""
    jobs = []
    for part in (part for group in merge_zones(groups) for part in group.split(BATCH_CHECKS)):
        own = [
            Batch(basis, demand, part, each) for each in chosen if each.kind in part.failure_mode.situations
        ]
        jobs += [own] if own and len(part) <= _SMALL else [[batch] for batch in own]
    return jobs


@dataclass(frozen=True, kw_only=True)
class Runner:
    last_phase: int
    seed: int = 0
    confirm: bool = True
    executor: Executor | None = None

    def run(
        self,
        basis: Basis,
        demand: Demand,
        groups: Sequence[Group],
        chosen: Sequence[Situation],
        progress: Progress = unreported,
    ) -> tuple[list[Check], list[LoadTestResult]]:
        """The checks of `groups` in the `chosen` situations, in the order of the places."""
        jobs = jobs_of(basis, demand, groups, chosen)
        batches = [batch for job in jobs for batch in job]
        total, done = sum(map(_effort, batches)), 0.0
        run = partial(_run_phases, last_phase=self.last_phase, seed=self.seed, confirm=self.confirm)
        is_large = is_worth_sharing(sum(len(batch.group) for batch in batches))
        ordered: list[tuple[tuple[int, int, int], Check]] = []
        load_tests: list[list[LoadTestResult]] = [[] for _ in batches]
        cases: dict[Text, Text] = {}
        with closing(_as_finished(run, jobs, self.executor if is_large else None)) as outcomes:
            for number, (checks, load_tests[number]) in outcomes:
                batch = batches[number]
                mode, situation = MODES.index(batch.group.failure_mode), chosen.index(batch.situation)
                keys = ((place, mode, situation) for place in batch.group.places.tolist())
                ordered += zip(keys, checks, strict=True)
                _restore_stations(checks, batch.group.stations)
                if is_large:
                    _share_what_is_equal(checks, cases)
                done += _effort(batch)
                progress(CHECKING, done / total)
        ordered.sort(key=lambda entry: entry[0])
        return [check for _, check in ordered], [test for own in load_tests for test in own]

    def persistent(self, basis: Basis, demand: Demand, groups: Sequence[Group]) -> list[Check]:
        return self.run(basis, demand, groups, [Situation("persistent")])[0]


def _effort(batch: Batch) -> float:
    """For the progress: its time beside that of other batches, as measured on the benchmark's buildings."""
    of_mode = 2.0 if batch.group.mode == "bending" else 1.0
    return len(batch.group) * of_mode * (1.0 if batch.situation.kind == "seismic" else 2.0)


@dataclass(frozen=True)
class _Job:
    """It is cut out only as it is run or pickled, so that few copies of the effects exist at once."""

    batches: list[Batch]
    is_cut: bool = False

    def cut_out(self) -> list[Batch]:
        return self.batches if self.is_cut else [each.cut_out() for each in self.batches]

    def __reduce__(self) -> tuple[Any, ...]:
        return _Job, (self.cut_out(), True)


def _as_finished(
    run: Callable[[_Job], list[_Outcome]], jobs: Sequence[list[Batch]], executor: Executor | None
) -> Generator[tuple[int, _Outcome], None, None]:
    """Each batch's number and outcome. In their own order, one slow job would hide the others' progress."""
    if executor is None:
        yield from enumerate(chain.from_iterable(map(run, map(_Job, jobs))))
        return
    return_freed_memory()
    firsts = accumulate(map(len, jobs), initial=0)
    numbers = {executor.submit(run, _Job(job)): first for job, first in zip(jobs, firsts, strict=False)}
    try:
        for future in as_completed(numbers):
            if future.exception() is not None:
                # The first batch to fail gives the error, as it does without workers.
                for each in numbers:
                    each.result()
            yield from enumerate(future.result(), start=numbers[future])
    finally:
        for future in numbers:
            future.cancel()


def _restore_stations(checks: Sequence[Check], stations: Indices) -> None:
    """What phase 3 kept of a batch that was cut out takes the numbers of the whole demand."""
    for found in {check.phase3._found[0] for check in checks if check.phase3 and check.phase3._found}:
        found.station[:] = stations[found.station]


def _share_what_is_equal(checks: Sequence[Check], cases: dict[Text, Text]) -> None:
    """It saves a fifth of their memory. Nobody else has these checks yet, and no value changes."""
    for check in checks:
        if check.phase2 and check.phase2.forces == check.phase1.forces:
            object.__setattr__(check.phase2, "forces", check.phase1.forces)
        if check.phase3 and (case := check.phase3.case):
            object.__setattr__(check.phase3, "case", cases.setdefault(case, case))


def _run_phases(job: _Job, last_phase: int, seed: int, confirm: bool) -> list[_Outcome]:
    batches = job.cut_out()
    second = [each.phase2() if last_phase >= 2 else None for each in batches]
    third = phase3_together(batches, seed=seed, confirm=confirm) if last_phase >= 3 else repeat(None)
    return list(map(_outcome, batches, second, third))


def _outcome(batch: Batch, second: list[FactorCheck] | None, found: Outcome | None) -> _Outcome:
    group, not_run = batch.group, [None] * len(batch.group)
    third, load_tests = found or (not_run, [])
    rows = zip(
        batch.places,
        [(group.parts or [group])[number].zone for number in group.part_of.tolist()],
        group.resistance.clauses(group.rows),
        batch.ductile,
        batch.resistance_models,
        batch.preliminary(),
        second or not_run,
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
            zone=zone,
            clause=clause,
            ductile=ductile,
            resistance_model=model,
            verdict=(reliability or detailed or preliminary).verdict,
            phase1=preliminary,
            phase2=detailed,
            phase3=reliability,
        )
        for place, zone, clause, ductile, model, preliminary, detailed, reliability in rows
    ]
    return checks, load_tests
