"""The simulation methods (DB-SE C.5.2 d)."""

from dataclasses import replace
from typing import Any

import numpy as np

from reliability.calls.ledger import BudgetSpent
from reliability.limit_states import is_vectorised
from reliability.methods.adaptive import sample_adaptively
from reliability.methods.design_points import Found
from reliability.methods.estimates import CLAUSE, conclude, describe
from reliability.methods.form import INCOMPLETE, TOLERATED_NOISE, first_order
from reliability.methods.sideways import hides_failures
from reliability.problem import Problem
from reliability.results import Result
from reliability.run import Run
from reliability.sentences import sentence
from reliability.simulation.event import CrudeSampler, Event
from reliability.simulation.exploration import explore
from reliability.simulation.lines import LineSampler
from reliability.simulation.mixture import covering
from reliability.simulation.rays import RaySampler
from reliability.simulation.streaming import Tally, stream
from reliability.simulation.subset import SubsetSampler
from reliability.space import StandardSpace
from reliability.status import Status

FEWEST_RUNS = 10
_FEWEST_CHAINS = 40
"""Smaller runs of subset simulation are biased upwards, and too skewed for an interval."""
_FEWEST_LINES = 50
_SMALL_BLOCK = 50
_ROOT_ERROR = 0.002
_TOLERATED_RETURNS = 0.03
_CUT_SHORT = sentence("the budget ran out before the search for other design points ended")
_ASIDE = sentence(
    "rare values of one variable bring failure much nearer, beside the design point, where "
    "the samples do not reach: use the method auto"
)


def monte_carlo(problem: Problem, run: Run) -> Result:
    return conclude("mc", crude_tally(problem._space, run, run.left), run)


def importance(problem: Problem, run: Run) -> Result:
    found, fields = design_points_first(problem, run)
    if run.is_sparing:
        return _around_design_points(problem, found, run, fields)
    event = rarer_event(problem._space, pilot(problem._space, run))
    sampled = sample_adaptively(event, found, explore(event, run, found.met), run, 1.0)
    return conclude(
        "importance",
        sampled.tally,
        run,
        is_survival=event.is_survival,
        is_disputed=sampled.is_blind,
        **fields,
    )


def _around_design_points(problem: Problem, found: Found, run: Run, fields: dict[str, Any]) -> Result:
    """A small budget allows no wide search and no fitting: unit normals on the design points must do."""
    if found.status is not Status.CONVERGED:
        return run.result("importance", found.status, clause=CLAUSE, **fields)
    event = Event(problem._space, is_survival=bool(found.points.beta[0] < 0))
    mixture = covering(event, found.points.u, found.points.u[:, :0])
    with run.ledger.at_most(_before_looking_aside(run, event)):
        tally = stream(mixture, run, sentence("importance sampling"), run.left, least=200, block=_SMALL_BLOCK)
    run.steps.append(
        describe(sentence("importance sampling around the design points"), tally, event.is_survival)
    )
    is_disputed = _may_miss_a_region(found, event, tally, run)
    return conclude(
        "importance", tally, run, is_survival=event.is_survival, is_disputed=is_disputed, **fields
    )


def line(problem: Problem, run: Run) -> Result:
    found, fields = design_points_first(problem, run)
    if found.status is not Status.CONVERGED:
        return run.result("line", found.status, clause=CLAUSE, **fields)
    space, points = problem._space, found.points
    event = Event(space, is_survival=bool(points.beta[0] < 0))
    directions = points.alpha * (1 if event.is_survival else -1)
    before, after = np.split(
        event.level(np.hstack([points.u - directions / 4, points.u + directions / 4])), 2
    )
    is_costly = run.is_sparing or not is_vectorised(space.limit_state)
    lines = max(4, (_SMALL_BLOCK // 2 if is_costly else 2000) // points.beta.size)
    with np.errstate(all="ignore"):
        sampler = LineSampler(event, directions, np.abs(points.beta), 2 * (before - after), lines)
    with run.ledger.at_most(_before_looking_aside(run, event)):
        tally = stream(sampler, run, sentence("line sampling"), run.left, least=_FEWEST_LINES)
    run.steps.append(
        describe(
            sentence("line sampling on {count:,} lines", count=tally.count * sampler.cost),
            tally,
            event.is_survival,
        )
    )
    is_disputed = _may_miss_a_region(found, event, tally, run)
    if 0 < tally.count < _FEWEST_LINES:
        run.warnings.append(
            sentence(
                "the budget allowed fewer than the {least} lines that tell the error", least=_FEWEST_LINES
            )
        )
        is_disputed = True
    if tally.doubtful > _TOLERATED_RETURNS * tally.total:
        run.warnings.append(
            sentence("some lines leave the failure region again, which is not counted: use the method auto")
        )
        is_disputed = True
    noise = found.space.noise.distance if found.space and found.space.noise else 0.0
    if noise > TOLERATED_NOISE:
        run.warnings.append(
            sentence("the noise is too large for a line to have one crossing: use the method auto")
        )
        is_disputed = True
    # On a plane the lines agree to more digits than their roots have, and noise moves all roots alike.
    error = _ROOT_ERROR + 0.3 * noise * sampler.distances[0]
    tally = replace(tally, squares=tally.squares + (error * tally.total) ** 2)
    return conclude("line", tally, run, is_survival=event.is_survival, is_disputed=is_disputed, **fields)


def design_points_first(problem: Problem, run: Run) -> tuple[Found, dict[str, Any]]:
    """FORM, on at most six tenths of the budget."""
    with run.ledger.at_most(int(0.6 * run.left)):
        return first_order(problem, run)


def _before_looking_aside(run: Run, event: Event) -> int:
    return run.left - min(run.left // 3, 6 * event.space.size)


def _may_miss_a_region(found: Found, event: Event, tally: Tally, run: Run) -> bool:
    doubt = ""
    if found.is_cut_short:
        doubt = _CUT_SHORT
    elif found.is_incomplete or found.lost_branches:
        doubt = INCOMPLETE
    elif tally.count and 0 < tally.mean < 1:
        try:
            doubt = _ASIDE if hides_failures(event, found.points, tally.count, tally.mean) else ""
        except BudgetSpent:
            doubt = _CUT_SHORT
    run.warnings += [doubt] * bool(doubt)
    return bool(doubt)


def subset(problem: Problem, run: Run) -> Result:
    event = rarer_event(problem._space, pilot(problem._space, run))
    tally = subset_tally(event, run)
    return conclude(
        "subset", tally, run, is_survival=event.is_survival, is_disputed=tally.count < FEWEST_RUNS
    )


def directional(problem: Problem, run: Run) -> Result:
    sampler = RaySampler(problem._space)
    # What the crossings cost is not known beforehand, so no one block may hold most of the budget.
    block = min(sampler.block, max(1, run.left // (4 * sampler.cost)))
    least = min(2000, 4 * sampler.block)
    tally = stream(sampler, run, sentence("directional sampling"), run.left, least=least, block=block)
    run.steps.append(
        describe(sentence("directional sampling on {count:,} rays", count=2 * tally.count), tally)
    )
    return conclude("directional", tally, run)


def pilot(space: StandardSpace, run: Run) -> Tally:
    return CrudeSampler(space)(run.generator(), max(1, min(space.block * 4, run.effort // 4)))


def rarer_event(space: StandardSpace, pilot: Tally) -> Event:
    """By sampling, since the sign of g at the origin can mislead in many dimensions."""
    return Event(space, is_survival=pilot.total - pilot.undefined > pilot.count / 2)


def crude_tally(space: StandardSpace, run: Run, budget: int, least: int = 0) -> Tally:
    tally = stream(CrudeSampler(space), run, "Monte Carlo", budget, least=least)
    run.steps.append(describe("Monte Carlo", tally))
    return tally


def subset_tally(event: Event, run: Run) -> Tally:
    sampler = SubsetSampler.within(event, run.left, 60, _FEWEST_CHAINS)
    tally = stream(sampler, run, sentence("subset simulation"), run.left, least=30)
    if 0 < tally.count < FEWEST_RUNS:
        run.warnings.append(
            sentence("{count} runs of subset simulation are too few to tell its error", count=tally.count)
        )
    run.steps.append(
        describe(sentence("subset simulation in {count} runs", count=tally.count), tally, event.is_survival)
    )
    return tally
