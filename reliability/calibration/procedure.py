"""The steps of DB-SE C.7.2, from a format to its calibrated factors."""

import math
from collections.abc import Callable, Mapping, Sequence

import numpy as np

from reliability.calibration.deviation import Measure
from reliability.calibration.findings import Finding
from reliability.calibration.model import Factor, FormatError, Group
from reliability.calibration.optimum import Optimum, minimise
from reliability.calibration.problem import CalibrationProblem, Trial
from reliability.calibration.results import Calibration, Evaluation, SimulationCheck
from reliability.calibration.rounding import round_factors
from reliability.sentences import sentence

Progress = Callable[[str, float], None]

SIMULATION_TOLERANCE = 0.1
_SIMULATED_PER_GROUP = 5


def calibrate(
    groups: Group | Sequence[Group],
    factors: Mapping[str, Factor | float],
    *,
    target_beta: float,
    measure: Measure = "beta",
    shortfall_weight: float = 1.0,
    rounding: float | None = 0.05,
    seed: int = 0,
    progress: Progress | None = None,
) -> Calibration:
    """Find the free `factors` of least D (DB-SE C.34), or just evaluate the format when none is free.

    `measure` is what D compares with its target: β, Pf (C.7.2.2 f) or log₁₀ Pf. `shortfall_weight`
    multiplies the terms of the members below their target (C.7.2.3). `seed` serves only the simulation that
    checks FORM. If a member that counts has no β, it is named, and there is no D and no optimum.

    `groups` hold the members, which aim at `target_beta` unless their group has its own. A plain number among
    the factors is a fixed one. The optimum is also rounded to multiples of `rounding`, unless that is None.
    `progress` is called with the name of a stage and the fraction done.
    """
    if rounding is not None and not 1e-6 <= rounding < math.inf:
        raise FormatError(
            sentence("is a positive step, such as 0.05, not {rounding}", rounding=rounding), "rounding"
        )
    tell = progress or (lambda _stage, _fraction: None)
    problem = CalibrationProblem(groups, factors, target_beta, measure, shortfall_weight)
    tell(sentence("Evaluating the format"), 0.0)
    initial, optimum = solve(
        problem, lambda share: tell(sentence("Searching for the factors"), 0.1 + 0.7 * share)
    )
    findings, best = list(optimum.findings), optimum.trial
    rounded = simulation = None
    if best is not None:
        if problem.free and rounding is not None:
            tell(sentence("Rounding"), 0.8)
            rounded = round_factors(problem, best, rounding)
            findings += [Finding("not_rounded")] if rounded is None else []
        tell(sentence("Checking FORM by simulation"), 0.9)
        simulation = _simulate(problem, best, seed)
        findings += _disagreement(problem, simulation)
    tell("Calibrated", 1.0)
    evaluations = {trial: Evaluation.of(problem, trial) for trial in {initial, best, rounded} if trial}
    return Calibration(
        factors=problem.factors,
        members=problem.members,
        target_beta=target_beta,
        measure=measure,
        shortfall_weight=shortfall_weight,
        rounding=rounding,
        initial=evaluations[initial],
        optimum=evaluations[best] if best else None,
        rounded=evaluations[rounded] if rounded else None,
        simulation=simulation,
        warnings=tuple(findings),
    )


def solve(problem: CalibrationProblem, progress: Callable[[float], None]) -> tuple[Trial, Optimum]:
    """The format as given, and its optimum; found again if FORM proves to have missed design points."""
    initial, optimum = _solve_once(problem, progress)
    trials = [initial] if optimum.trial in (None, initial) else [initial, optimum.trial]
    misled = [
        model
        for trial in filter(None, trials)
        for model, solution in zip(problem.models, trial.solutions, strict=True)
        if not model.needs_many_starts and solution.missed_a_design_point()
    ]
    for model in misled:
        model.needs_many_starts = True
    return solve(problem, progress) if misled else (initial, optimum)


def _solve_once(problem: CalibrationProblem, progress: Callable[[float], None]) -> tuple[Trial, Optimum]:
    initial = problem.trial(problem.start)
    for solution in initial.solutions:
        solution.check_senses()
    members = problem.members
    status = np.concatenate([solution.status for solution in initial.solutions])
    findings = []
    for cause in dict.fromkeys(status[np.isnan(initial.betas)]):
        findings += members.finding("failed", status == cause, cause=cause)
    findings += members.finding("unweighted", members.weights == 0)
    findings += members.finding("negative_beta", (initial.betas < 0) & (members.targets > 0))
    if problem.missing(initial).any():
        return initial, Optimum(None, tuple(findings))
    optimum = minimise(problem, initial, progress) if problem.free else Optimum(initial, ())
    return initial, Optimum(optimum.trial, (*findings, *optimum.findings))


def _simulate(problem: CalibrationProblem, trial: Trial, seed: int) -> SimulationCheck:
    """In each group, members spread from the least β to the greatest."""
    positions, sampled, first = [], [], 0
    for solution in trial.solutions:
        if (rows := solution.spread_of_members(_SIMULATED_PER_GROUP)).size:
            positions.append(first + rows)
            sampled.append(solution.simulate(rows, seed))
        first += solution.beta.size
    members = np.concatenate(positions)
    return SimulationCheck(members, trial.betas[members], np.concatenate(sampled))


def _disagreement(problem: CalibrationProblem, check: SimulationCheck) -> list[Finding]:
    gaps = np.zeros(len(problem.members))
    gaps[check.members] = np.nan_to_num(np.abs(check.form_betas - check.sampled_betas))
    return problem.members.finding("simulation_differs", gaps > SIMULATION_TOLERANCE, value=float(gaps.max()))
