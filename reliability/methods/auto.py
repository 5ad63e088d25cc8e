"""The default: FORM, then a simulation that does not rely on it, then a check of that by another."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from reliability.arrays import Array
from reliability.limit_states import is_vectorised
from reliability.methods import sampling
from reliability.methods.adaptive import Sampled, sample_adaptively
from reliability.methods.design_points import Found
from reliability.methods.estimates import (
    ACCEPTABLE_COV,
    binomial_interval,
    conclude,
    describe,
    has_much_nan,
    is_acceptable,
)
from reliability.problem import Problem
from reliability.results import Result
from reliability.run import SMALL_BUDGET, Run
from reliability.sentences import sentence
from reliability.simulation.event import Event
from reliability.simulation.exploration import explore
from reliability.simulation.streaming import Tally
from reliability.simulation.subset import SubsetSampler
from reliability.space import StandardSpace
from reliability.status import Status

_SUBSET_RUNS = 8
_POINTS_A_RUN = 100
_FEWEST_TO_COMPARE = 250
_HEAVY_WEIGHT = 200
"""In multiples of the probability sought."""


def auto(problem: Problem, run: Run) -> Result:
    if run.is_sparing or not is_vectorised(problem._space.limit_state):
        # It imports OpenTURNS, which takes a while.
        from reliability.methods.surrogate import sparingly

        result = sparingly(problem, run)
        if result.converged or run.left <= SMALL_BUDGET:
            return result
        run.warnings.clear()
        run.steps.append(
            sentence("that gave no answer, so the rest of the budget goes to a search with no surrogate")
        )
    found, fields = sampling.design_points_first(problem, run)
    result = _simulate(problem, found, run, fields)
    return result if result.converged or result.status is Status.UNCONFIRMED else _without_points(result)


def _simulate(problem: Problem, found: Found, run: Run, fields: dict[str, Any]) -> Result:
    space = problem._space
    pilot = sampling.pilot(space, run)
    if pilot.undefined >= 10 and has_much_nan(pilot):
        run.steps.append(describe("Monte Carlo", pilot))
        return conclude("mc", pilot, run, **fields)
    # Crude sampling can miss nothing, so it has the last word wherever it is as precise for the cost.
    needed = pilot.count * (pilot.cov / max(run.cov, 1e-9)) ** 2 if pilot.cov < 0.3 else math.inf
    if needed <= run.effort:
        tally = sampling.crude_tally(space, run, run.left, least=8 * run.effort)
        return _conclude("mc", tally, found, run, **fields)

    event = sampling.rarer_event(space, pilot)
    scattered = explore(event, run, found.met)
    run.steps.append(
        sentence(
            "a wide search that uses only the sign of g found {count} points to follow",
            count=scattered.shape[1],
        )
    )
    rough, descended = _rough_subset(event, run)
    points = np.hstack([scattered, descended, *(_descend(event, part, run) for part in found.lost_branches)])
    sampled = sample_adaptively(event, found, points, run, 0.4)
    tally, fields["is_survival"] = sampled.tally, event.is_survival
    if not tally.count:
        return _nothing_found(event, found, run)
    is_contradicted = _exceeds(rough, tally) or (not event.is_survival and _exceeds(pilot, tally))
    if has_much_nan(tally) or (is_acceptable(tally, run) and not sampled.is_blind and not is_contradicted):
        return _conclude("importance", tally, found, run, **fields)
    rarity = max(rough.mean, tally.mean, min(pilot.mean, 1 - pilot.mean))
    if rarity * run.left * (0.8 * ACCEPTABLE_COV) ** 2 > 1:
        fields["is_survival"] = False
        return _conclude("mc", sampling.crude_tally(space, run, run.left), found, run, **fields)
    return _escalate(event, sampled, descended, found, run, fields)


def _escalate(
    event: Event, sampled: Sampled, descended: Array, found: Found, run: Run, fields: dict[str, Any]
) -> Result:
    """Importance sampling is imprecise, blind or contradicted: spend the rest on subset simulation."""
    assert sampled.mixture is not None
    with run.ledger.at_most(run.left - min(sampled.mixture.block, run.left // 10)):
        tally, full = sampled.tally, sampling.subset_tally(event, run)
    is_sound = is_acceptable(tally, run) and not sampled.is_blind
    if is_sound and not _exceeds(full, tally):
        return _conclude("importance", tally, found, run, **fields)
    is_known = is_acceptable(full, run) and full.count >= sampling.FEWEST_RUNS
    if not is_sound and is_known and not _missed_by_subset(sampled, descended, full, run):
        run.warnings.append(
            sentence("importance sampling did not converge, so this rests on subset simulation alone")
        )
        return _conclude("subset", full, found, run, **fields)
    # Either method errs low when it misses a region, so the higher is nearer the truth.
    run.warnings.append(
        sentence(
            "importance sampling and subset simulation do not confirm each other; the larger estimate "
            "is given, and Pf may be larger still"
        )
    )
    method, chosen = ("subset", full) if full.mean > tally.mean else ("importance", tally)
    return conclude(method, chosen, run, is_disputed=True, **fields)


def _missed_by_subset(sampled: Sampled, descended: Array, full: Tally, run: Run) -> bool:
    """Whether importance sampling knows of a region that subset simulation's own points stay out of."""
    assert sampled.mixture is not None
    if sampled.tally.mean > (1 + 3 * math.hypot(ACCEPTABLE_COV, full.cov)) * full.mean:
        return True
    mixture, size = sampled.mixture, min(sampled.mixture.block, run.left)
    visited = mixture.weights(descended) / full.mean
    if size < _FEWEST_TO_COMPARE or visited.max(initial=0.0) < _HEAVY_WEIGHT:
        # These would have been easy to sample, so the trouble lies elsewhere.
        return True
    weights = mixture.weights(mixture.hits(run.generator(), size)[0]) / full.mean
    limit = 0.002 * size
    return bool(weights[weights < limit].sum() / size > 1.2 * np.mean(visited < limit) + 0.03)


def _rough_subset(event: Event, run: Run) -> tuple[Tally, Array]:
    """A few runs that follow the values of g downhill: a second estimate, and more points to cover."""
    sampler, generator = SubsetSampler.within(event, run.effort, _SUBSET_RUNS), run.generator()
    tally, points = Tally(), [np.empty((event.space.size, 0))]
    while tally.count < _SUBSET_RUNS and tally.evaluations < 2 * run.effort:
        run.report(sentence("subset simulation"), tally.count / _SUBSET_RUNS)
        part, inside = sampler.descend(generator)
        tally += part
        points.append(inside[:, -_POINTS_A_RUN:])
    run.steps.append(
        describe(sentence("subset simulation in {count} runs", count=tally.count), tally, event.is_survival)
    )
    return tally, np.hstack(points)


def _descend(event: Event, branch: StandardSpace, run: Run) -> Array:
    """Points of one term of a minimum, sought by itself so that the others cannot hide it."""
    if event.is_survival or run.spent > run.budget / 2:
        return np.empty((branch.size, 0))
    _, inside = SubsetSampler.within(Event(branch), run.effort, 20).descend(run.generator())
    if not inside.size:
        inside = explore(Event(branch), run, inside)
    return inside[:, :: 1 + inside.shape[1] // _POINTS_A_RUN]


def _exceeds(one: Tally, other: Tally) -> bool:
    """Whether `one` is larger by more than chance."""
    return one.mean - other.mean > 3 * math.hypot(one.error, other.error)


def _conclude(method: str, tally: Tally, found: Found, run: Run, **fields: Any) -> Result:
    """Say also what the simulation makes of FORM."""
    if found.points.beta.size and is_acceptable(tally, run) and not has_much_nan(tally):
        first_order = float(found.points.pf[0])
        pf = 1 - tally.mean if fields.get("is_survival") else tally.mean
        if abs(first_order - pf) <= 0.1 * min(pf, 1 - pf):
            run.steps.append(
                sentence("FORM's Pf of {first_order:.4g} is confirmed within 10%", first_order=first_order)
            )
        else:
            run.steps.append(
                sentence(
                    "FORM's Pf of {first_order:.4g} is not confirmed: alpha is of the nearest design point "
                    "only",
                    first_order=first_order,
                )
            )
    return conclude(method, tally, run, **fields)


def _nothing_found(event: Event, found: Found, run: Run) -> Result:
    crude = sampling.crude_tally(event.space, run, min(run.left, run.budget // 20))
    if 0 < crude.mean < 1 or found.status is Status.CONVERGED:
        return conclude("mc", crude, run)
    empty = Status.NO_SAFE_DOMAIN if event.is_survival else Status.NO_FAILURE_DOMAIN
    if found.status not in (empty, Status.BEYOND_LIMIT):
        return conclude("mc", crude, run)
    return run.result("mc", found.status, pf_interval=binomial_interval(crude.total, crude.count))


def _without_points(result: Result) -> Result:
    """A design point beside a refusal would look like an answer."""
    return replace(result, design_points=(), system=None)
