"""Phase 3 (DB-SE D.5.2.3): a check is adequate when, on every side, its β reaches that of a strict design."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from assessment.core.arrays import Indices
from assessment.evidence.basis import CODE_BETA
from assessment.evidence.models import REFERENCE_YEARS
from assessment.phases.batch import Batch
from assessment.phases.choice import solve_checks
from assessment.phases.comparison import compare, least_beta, needs_confirming
from assessment.phases.design_points import search_checks
from assessment.phases.governing import results_of
from assessment.phases.groups import parts_of
from assessment.phases.indexing import among
from assessment.phases.judgement import judge
from assessment.phases.life_safety import is_relieved
from assessment.phases.limit_state import exposure_years
from assessment.phases.load_tests import tested_checks, update_on_load_tests, within_reach_of_tests
from assessment.phases.planes.sharing import completed, together
from assessment.phases.results import BETA_BOUND, LoadTestResult, ReliabilityCheck
from assessment.phases.usual import worst_rows
from reliability.targets import mean_annual_pf

_VALUES_AT_ONCE = 400_000
"""This bounds the memory. A check has stations times turns times actions, and some for its searches."""
_SEARCHES = 50
"""About how many a check has at once, each with every variable."""

_ZERO_DEMAND = ReliabilityCheck(verdict="adequate", status="zero demand", alpha={}, design_point={})
_ZERO_RESISTANCE = ReliabilityCheck(verdict="inadequate", status="zero resistance", alpha={}, design_point={})
_NO_STRICT_DESIGN = ReliabilityCheck(
    verdict="undetermined", status="no strict design", alpha={}, design_point={}
)
_NOT_CONVERGED = ReliabilityCheck(verdict="undetermined", status="not converged", alpha={}, design_point={})


Outcome = tuple[list[ReliabilityCheck], list[LoadTestResult]]


def phase3(batch: Batch, *, seed: int, confirm: bool) -> Outcome:
    return completed(_phase3(batch, seed, confirm))


def phase3_together(batches: Iterable[Batch], *, seed: int, confirm: bool) -> list[Outcome]:
    """The same of each. It is quicker for the situations of one group, whose sections are solved at once."""
    return completed(together(_phase3(each, seed, confirm) for each in batches))


async def _phase3(batch: Batch, seed: int, confirm: bool) -> Outcome:
    """A check is undetermined until its sides show otherwise."""
    results = dict(enumerate(map(_without_beta, batch.phase1.value.tolist())))
    results |= _without_design_resistance(batch, seed)
    load_tests = []
    cases = batch.random_cases
    sizes = batch.group.station_count[batch.loaded] * len(cases.turns.roles) * len(cases.actions)
    for part in parts_of(sizes + _SEARCHES * len(batch.real.names), _VALUES_AT_ONCE):
        judged, tests = await _judge_checks(batch, batch.loaded[part], seed=seed, confirm=confirm)
        results |= judged
        load_tests += tests
    return list(results.values()), load_tests


async def _judge_checks(
    batch: Batch, checks: Indices, *, seed: int, confirm: bool
) -> tuple[dict[int, ReliabilityCheck], list[LoadTestResult]]:
    form, unsized = await solve_checks(batch, checks, seed, in_full=tested_checks(batch))
    results: dict[int, ReliabilityCheck] = {}
    load_tests: list[LoadTestResult] = []
    if len(form.sides):
        is_sampled = within_reach_of_tests(form)
        comparison = compare(form, is_sampled | needs_confirming(form) if confirm else is_sampled, seed)
        survived, load_tests = update_on_load_tests(comparison, seed)
        check = form.sides.rows.check
        standing = _pass_without_relief(batch, np.unique(check[~np.isnan(survived)]), seed, confirm)
        results = results_of(judge(comparison, survived, among(check, standing, len(batch.group))))
    for check in unsized.tolist():
        if check not in results or results[check].verdict != "inadequate":
            results[check] = _NO_STRICT_DESIGN
    return results, load_tests


def _pass_without_relief(batch: Batch, checks: Indices, seed: int, confirm: bool) -> Indices:
    """Of the checks that a load test helps, those that it also clears over 50 years with a target of 3.8."""
    if not checks.size or not is_relieved(batch):
        return checks[:0]
    basis, group = batch.basis, batch.group.take(checks)
    years = max(basis.years, REFERENCE_YEARS)
    unrelieved = replace(
        batch,
        basis=replace(basis, years=years, target_beta=max(basis.target_beta, CODE_BETA)),
        group=replace(group, updated=replace(group.updated, years=years)),
    )
    return checks[
        [result.verdict == "adequate" for result in phase3(unrelieved, seed=seed, confirm=confirm)[0]]
    ]


def _without_beta(utilisation: float) -> ReliabilityCheck:
    if utilisation == 0:
        return _ZERO_DEMAND
    return _ZERO_RESISTANCE if np.isinf(utilisation) else _NOT_CONVERGED


def _without_design_resistance(batch: Batch, seed: int) -> dict[int, ReliabilityCheck]:
    """The annual Pf of checks whose resistance is cancelled at design values, but not at the median.

    They have no strict design and so no β to compare; their risk still says how urgent they are.
    """
    checks = np.flatnonzero(np.isinf(batch.phase1.value))
    if not checks.size or batch.situation.kind == "accidental":
        return {}
    state = batch.real
    checks = checks[worst_rows(state, checks, np.zeros((len(state.names), len(checks))))[1] > 0]
    if not checks.size:
        return {}
    found = least_beta(state, search_checks(state, checks), seed)
    years = exposure_years(batch.situation, state.knowledge)
    annual = mean_annual_pf(np.minimum(found.best.beta, BETA_BOUND), years)
    return {
        int(checks[item]): replace(_ZERO_RESISTANCE, annual_pf=float(annual[item]), years=years)
        for item in np.flatnonzero(~found.is_doubtful)
    }
