"""The methods for costly limit states: a surrogate on its word, and `auto`'s surrogate with its check."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import special

from reliability.arrays import Array, Indices
from reliability.batch import local_search
from reliability.calls.ledger import BudgetSpent
from reliability.errors import ModelError
from reliability.limit_states import System
from reliability.methods import sampling
from reliability.methods.design_points import Found, distinct, that_matter
from reliability.methods.estimates import ACCEPTABLE_COV, CLAUSE
from reliability.methods.form import INCOMPLETE, beyond_any, linearised_system
from reliability.problem import Problem
from reliability.results import Result
from reliability.run import SMALL_BUDGET, Run
from reliability.search import find_design_points
from reliability.search.noise import central_differences, measure
from reliability.sentences import sentence
from reliability.simulation.event import Event
from reliability.status import Status
from reliability.surrogate.audit import overlooked
from reliability.surrogate.estimate import (
    Correction,
    Estimate,
    checks_wanted,
    on_its_word,
    predicted_failures,
    sampled,
)
from reliability.surrogate.learning import MOST_POINTS, End, Learner

MOST_VARIABLES = 30
_MOST_VARIABLES_IN_AUTO = 20
_PATIENCE = 150
"""With this many points, an error that is acceptable ends the learning even if it is above the target."""
_FINEST_COV = 0.005
_MOST_STARTS = 8
_MOST_ROUNDS = 3
_JUMP = sentence(
    "the limit state jumps into failure where no slope leads, which a surrogate cannot "
    "follow: use the method auto with a budget above 100,000"
)


def surrogate(problem: Problem, run: Run) -> Result:
    space = problem._space
    if space.size > MOST_VARIABLES:
        raise ModelError(
            sentence(
                "the surrogate takes up to {limit} random variables, not {count}",
                limit=MOST_VARIABLES,
                count=space.size,
            )
        )
    learner, cov = Learner(space, run, stands_alone=True), max(run.cov, _FINEST_COV)
    # A little is left for the error of sampling the surrogate.
    end = learner.learn(0.9 * cov, 0.9 * max(cov, ACCEPTABLE_COV), _PATIENCE, _frames(space.size, 1))
    if refusal := _refusal("surrogate", learner, end, run):
        return refusal
    tally, population = sampled(learner, cov / 3)
    if not 0 < tally.mean < 1:
        return _none_found("surrogate", learner, run)
    estimate = on_its_word(tally, population)
    run.steps.append(
        sentence(
            "sampling the surrogate {count:,} times gave a CoV of {share:.1%}, and its own error is "
            "{cov:.1%}",
            count=tally.count,
            share=tally.error / tally.mean,
            cov=population.cov,
        )
    )
    if end is End.UNSETTLED:
        run.warnings.append(
            sentence(
                "the surrogate had not settled, or had not been tested for other failure regions, when "
                "the budget ran out or it reached {limit} points",
                limit=MOST_POINTS,
            )
        )
    fields = _design_points(problem, learner, run, polish=False) | {
        "_failures": predicted_failures(population)
    }
    return _result("surrogate", learner, estimate, run, end is End.SETTLED, fields)


def sparingly(problem: Problem, run: Run) -> Result:
    """`auto` for a small budget or a costly function. Its number rests on g itself, and not on a fit."""
    space = problem._space
    if space.size > _MOST_VARIABLES_IN_AUTO:
        return _by_lines(problem, run)
    learner, cov = Learner(space, run, gives_way=run.budget > 2 * SMALL_BUDGET), max(run.cov, _FINEST_COV)
    frames = _frames(
        space.size, 3 if run.cov < ACCEPTABLE_COV and run.left >= 800 else 2 if run.left >= 400 else 1
    )
    most_checks = min(30 * checks_wanted(run), SMALL_BUDGET)
    for turn in range(_MOST_ROUNDS):
        with run.ledger.at_most(max(int(0.6 * run.left), run.left - 2 * checks_wanted(run))):
            end = learner.learn(2 * cov, 0.2, _PATIENCE, frames)
        if refusal := _refusal("importance", learner, end, run):
            return refusal
        if learner.gives_way and end is End.UNSETTLED:
            return run.result("importance", Status.NOT_CONVERGED)
        tally, population = sampled(learner, cov / 2)
        if not (0 < tally.mean < 1 and population.probability > 0):
            return _none_found("importance", learner, run)
        correction = Correction(learner, tally, population)
        correction.check(min(checks_wanted(run), run.left))
        is_last = (
            turn == _MOST_ROUNDS - 1 or learner.stand_in.g.size >= MOST_POINTS or run.left < correction.g.size
        )
        # The checks are a fair test, so one that goes badly teaches the surrogate, and is made afresh.
        is_reachable = (
            correction.estimate.cov**2 * correction.g.size
            < max(cov, ACCEPTABLE_COV) ** 2 * min(run.left, most_checks) / 4
        )
        if is_last or is_reachable or not correction.misplaced.size:
            break
        worst = correction.misplaced[:30]
        learner.stand_in.add(correction.u[:, worst], correction.g[worst])
        run.steps.append(
            sentence("{count:,} checks found it wanting, and it was trained again", count=correction.g.size)
        )
    while correction.estimate.cov > cov and (room := min(run.left, most_checks - correction.g.size)) > 0:
        run.report(sentence("checking the surrogate"), (cov / correction.estimate.cov) ** 2)
        learner.record(correction.estimate.value, *correction.estimate.interval)
        correction.check(min(room, max(run.batch or 1, correction.g.size // 4)))
    estimate = correction.estimate
    run.steps.append(
        sentence(
            "importance sampling of the limit state itself, {count:,} evaluations, found {misplaced} on "
            "the wrong side and changed the estimate by {share:+.1%}",
            count=correction.g.size,
            misplaced=correction.misplaced.size,
            share=estimate.value / tally.mean - 1,
        )
    )
    if correction.undefined / correction.g.size > 0.01 * estimate.value:
        return run.result("importance", Status.NAN, clause=CLAUSE)
    if not run.is_sparing:
        count = _wide_samples(run)
        run.steps.append(
            sentence("{count:,} wide samples looked for small regions that it had missed", count=count)
        )
        if overlooked(learner.stand_in, count, learner.generator) > cov * estimate.value:
            run.warnings.append(
                sentence("a wide sample failed where the surrogate was sure that it would not")
            )
            learner.stand_in.has_jump = True
    if not learner.is_audited:
        run.warnings.append(sentence("the budget ran out before the search for other failure regions ended"))
    fields = _design_points(problem, learner, run, polish=not run.is_sparing)
    fields["_failures"] = predicted_failures(population)
    return _result(
        "importance", learner, estimate, run, learner.is_audited and correction.g.size >= 20, fields
    )


def _by_lines(problem: Problem, run: Run) -> Result:
    """For many variables. Where the budget allows, no wide sample may fail far short of every plane."""
    with run.ledger.at_most(SMALL_BUDGET):
        result = sampling.line(problem, run)
    if run.is_sparing or not result.converged:
        return result
    betas = np.array([point.beta for point in result.design_points])
    normals = np.array([point.standard for point in result.design_points])
    u = max(1.0, abs(result.beta) / 1.3) * run.generator().standard_normal(
        (problem._space.size, _wide_samples(run))
    )
    u = u[:, (np.sign(betas[0]) * (betas[:, None] + normals @ u)).min(axis=0) > abs(betas[0])]
    is_missed = u.size and np.any(Event(problem._space, is_survival=betas[0] < 0).level(u) < 0)
    run.steps.append(
        sentence("{count:,} wide samples looked for regions with no design point", count=u.shape[1])
    )
    status = Status.UNCONFIRMED if is_missed else Status.CONVERGED
    warnings = (*result.warnings, *[INCOMPLETE] * bool(is_missed))
    return replace(result, status=status, evaluations=run.spent, steps=tuple(run.steps), warnings=warnings)


def _wide_samples(run: Run) -> int:
    return min(max(100, round(1 / max(run.cov, 0.01) ** 2)), run.left // 10)


def _frames(n_variables: int, thoroughness: int) -> int:
    """In few dimensions one frame has too few points."""
    return thoroughness * (2 if n_variables <= 3 else 1)


def _refusal(method: str, learner: Learner, end: End, run: Run) -> Result | None:
    run.steps.append(
        sentence("a Gaussian process was trained on {count:,} points", count=learner.stand_in.g.size)
    )
    if learner.is_audited:
        run.steps.append(
            sentence(
                "far points in every direction showed no failure region that it had missed, though a "
                "small or narrow one can lie between them"
            )
        )
    if end is End.UNDEFINED:
        status = Status.NAN if np.isnan(learner.stand_in.g).any() else Status.NOT_CONVERGED
        return run.result(method, status, clause=CLAUSE)
    is_blind = end is End.UNSETTLED and not learner.stand_in.has_both_sides
    if learner.population is None or is_blind or (method == "importance" and not run.left):
        return run.result(method, Status.BUDGET_SPENT, clause=CLAUSE)
    return (
        _none_found(method, learner, run) if end is End.EMPTY or not learner.stand_in.has_both_sides else None
    )


def _none_found(method: str, learner: Learner, run: Run) -> Result:
    if learner.stand_in.has_both_sides:
        run.warnings.append(sentence("the surrogate gives its rarer side no probability that can be sampled"))
    else:
        run.warnings.append(
            sentence("there is no estimate, since the limit state had one sign at every point tried")
        )
    return run.result(
        method, Status.NO_FAILURES if learner.stand_in.side > 0 else Status.NO_SURVIVALS, clause=CLAUSE
    )


def _result(
    method: str, learner: Learner, estimate: Estimate, run: Run, is_tested: bool, fields: dict[str, Any]
) -> Result:
    stand_in = learner.stand_in
    if stand_in.has_jump:
        run.warnings.append(_JUMP)
    if estimate.cov > run.cov:
        run.warnings.append(
            sentence(
                "it stopped at a CoV of {cov:.1%}, above the target of {target:.1%}",
                cov=estimate.cov,
                target=run.cov,
            )
        )
    is_trusted = is_tested and not stand_in.has_jump and estimate.cov <= max(run.cov, ACCEPTABLE_COV)
    learner.record(estimate.value, *estimate.interval)
    last = learner.history[-1]
    return run.result(
        method,
        Status.CONVERGED if is_trusted else Status.UNCONFIRMED,
        pf=last.pf,
        beta=float(-stand_in.side * special.ndtri(estimate.value)),
        cov=estimate.cov * estimate.value / last.pf,
        pf_interval=(last.low, last.high),
        history=tuple(learner.history),
        clause=CLAUSE,
        **fields,
    )


def _design_points(problem: Problem, learner: Learner, run: Run, polish: bool) -> dict[str, Any]:
    """Those of the surrogate, which cost nothing. To `polish` them is to finish the search on g itself."""
    stand_in, space = learner.stand_in, problem._space

    def g(u: Array, rows: Indices) -> Array:
        return stand_in.side * stand_in.mean(u)

    starts = learner.mixture.centres[np.argsort(-learner.mixture.shares)]
    starts = starts[starts.any(axis=1)][:_MOST_STARTS].T
    gradient = central_differences(g, 0.02)
    points = find_design_points(
        g,
        space.size,
        starts.shape[1],
        start=starts,
        gradient=gradient,
        tolerance=2e-3,
        difference_step=1e-3,
        patience=10,
    )
    points = that_matter(distinct(space, points.take(points.converged)))
    fields: dict[str, Any] = {}
    source = sentence("the surrogate")
    if polish and points.beta.size:
        with run.ledger.at_most(30 * (space.size + 2) * points.beta.size), suppress(BudgetSpent):
            rough = space.without_gradient().with_noise(measure(space.g, points.u[:, :1]))
            exact = distinct(rough, local_search(rough, points.beta.size, points.u))
            if (
                exact.beta.size
                and abs(exact.beta[0] - points.beta[0]) < 0.1
                and exact.alpha[:, 0] @ points.alpha[:, 0] > 0.98
            ):
                points, source = that_matter(exact), sentence("the limit state")
    if points.beta.size:
        run.steps.append(
            sentence(
                "{found}, on {source}",
                found=Found(Status.CONVERGED, points, points.u).describe(),
                source=source,
            )
        )
    if polish and isinstance(problem.limit_state, System):
        fields = linearised_system(problem, problem.limit_state, run)
    elif points.beta.size > 1:
        fields["system"] = beyond_any(points.beta, points.alpha)
    return fields | {"design_points": Found(Status.CONVERGED, points, points.u).named(problem)}
