"""Which sides of which rows FORM must solve. Every other one is shown to pass.

A side is cleared in one of two ways, both from an upper bound of the β that it must reach:

- the least β of its whole check is above that bound;
- probes, which are made to fail wherever a design point is nearer than that bound, find no such point.

Where the cases are many, the rows are those of `shortlist`. The sides that seem to have the least margins are
solved in any case, so that the worst is reported.
"""

from typing import NamedTuple

import numpy as np
from scipy import special

from assessment.core.arrays import Array, Indices, Mask
from assessment.phases.batch import Batch
from assessment.phases.groups import blocks, least_of_each
from assessment.phases.life_safety import safe_beta
from assessment.phases.limit_state import THETA_E, THETA_R, LimitState, Rows
from assessment.phases.probes import STRENGTH_SCATTER, aims
from assessment.phases.requirement import OVERLOAD, required_beta, unloaded_cap
from assessment.phases.results import BETA_BOUND
from assessment.phases.search import (
    BETA_LIMIT,
    Solutions,
    Starts,
    may_fail_within,
    moved,
    of_the_section,
    pairs,
)
from assessment.phases.shortlist import heavily_loaded, shortlist
from assessment.phases.sides import Sides, both_sides

_TRIAL_BETA = {"persistent": 3.5, "accidental": 2.5, "seismic": 2.1}
"""The distance of the one point at which every side is tried: near the β of most strict designs."""
_REVERSALS = (3.0, 2.25, 1.5, 0.0)
"""The distances at which a side with no strict design is tried for a reversal of its forces."""
_LIKELIEST, _RIVAL_MARGIN = 3, 0.3
"""Of each check, at most so many sides are solved for the report, within so much of the least estimate."""
_ALLOWANCE = 0.3
"""Added to every bound, for what a simulation may take from FORM's β and for a probe's imperfect aim."""
_HOPELESS = -0.15
"""A check with an estimated margin below this is expected to fail, and then needs no side cleared."""
_SAME_BETA, _ROUGH_BETA = 0.003, 0.15
"""The error of an estimate of β from a design point of another row, and from a trial point."""
_THIN_ALPHA = 0.02
"""Below this α of θ_R, a failure is a reversal onto a face with next to no resistance."""
FEW_CASES, _FEW_IF_TESTED = 6, 64
"""Up to so many, every row is tried. A load test may clear the extreme case and leave a milder one."""
_BEYOND = 0.7
"""How far the shortlist's probes reach past the check's least β, or past a usual requirement if that is more.
They are overlong by a quarter, so they find every way of failing within about 2 of it."""


class Candidates(NamedTuple):
    sides: Sides
    hints: Solutions
    """Points at which they may fail, numbered by side."""
    starts: Starts
    is_cleared: Mask
    """Solved only for the report."""
    unsized: Indices
    """The checks with a side whose strict design is infinite or no number."""
    unfinished: Indices
    """The checks that were expected to fail, and so had no side cleared."""


def choose_sides(batch: Batch, found: Solutions, *, thorough: bool, in_full: Indices) -> Candidates:
    """Of the checks of `found`, their design points on any side. Those `in_full` have every side solved."""
    state, least = batch.real, found.least()
    checks = least.rows.check
    floor = np.where(np.isin(checks, found.rows.check[np.isnan(found.beta)]), -np.inf, least.beta)
    # Nothing is within reach of a check that passes phase 1 with such a β, so one row stands for it.
    is_remote = (floor >= BETA_LIMIT) & (batch.phase1.value[checks] <= 1) & ~np.isin(checks, in_full)
    is_listed = (state.cases.count <= FEW_CASES) | (
        np.isin(checks, in_full) & (state.cases.count <= _FEW_IF_TESTED)
    )
    rows = _shortlisted(batch, checks[~is_remote & ~is_listed], floor[~is_remote & ~is_listed], found)
    if is_listed.any():
        rows = rows.joined(state.every_row(checks[~is_remote & is_listed]))
    rows = rows.joined(least.rows.take(is_remote))
    sides = both_sides(batch, rows)
    unsized = np.unique(sides.rows.check[~np.isfinite(sides.scale)])
    is_usable = np.isfinite(sides.scale) & sides.direction.any(axis=0)

    is_known = np.zeros(len(sides), dtype=bool)
    hints = _on_their_sides(state, sides, found.take(~(found.beta >= BETA_LIMIT)))
    is_known[hints.rows.check[np.isnan(hints.beta)]] = True
    least = _on_their_sides(state, sides, least)
    is_known[least.rows.check] = True

    item = np.searchsorted(checks, sides.rows.check)
    weak = of_the_section(state, found)
    ceiling, (beta, if_weak) = np.full(len(sides), unloaded_cap(batch)), np.full((2, len(sides)), np.inf)
    loaded = np.flatnonzero(is_usable & (sides.scale > 0))
    for block in blocks(len(loaded)):
        ceiling[loaded[block]], beta[loaded[block]] = _trial(batch, sides.take(loaded[block]))
        side, point = pairs(sides.rows.check[loaded[block]], weak.rows.check)
        own = sides.take(loaded[block][side])
        if_weak[loaded[block][side]] = moved(own.real(state), own.own_rows, weak.take(point))
    is_weak, beta = if_weak < beta, np.fmin(beta, if_weak)
    with np.errstate(invalid="ignore"):
        estimate = np.nan_to_num(beta - required_beta(batch, ceiling), nan=np.inf, posinf=np.inf)
    least_estimate = np.full(len(checks), np.inf)
    np.fmin.at(least_estimate, item, estimate)
    is_hopeless = ((least_estimate < _HOPELESS) & (not thorough) & ~np.isin(checks, in_full))[item]
    is_likely = _likeliest(state, sides, estimate, item) | (
        _likeliest(state, sides, beta, item)
        & (beta < floor[item] + np.where(is_weak, -_SAME_BETA, _ROUGH_BETA))
    )
    # Its strict design may have a β of 7 or more, which no estimate shows.
    heaviest = least_of_each(-sides.scale, item)
    is_likely[heaviest] |= sides.scale[heaviest] > OVERLOAD

    # A side with no strict design has no estimate, so it is probed as far as it could have the least margin.
    beyond = np.where(sides.scale == 0, np.clip(least_estimate[item], _ALLOWANCE, BETA_BOUND), _ALLOWANCE)
    idle = np.flatnonzero(is_usable & (sides.scale == 0) & (floor[item] < ceiling + beyond))
    for block in blocks(len(idle)):
        ceiling[idle[block]] = _unloaded_ceiling(batch, sides.take(idle[block]))
    enough = np.where(
        np.isin(sides.rows.check, in_full), BETA_BOUND - _ALLOWANCE, _enough(batch, sides, ceiling)
    )
    radius = np.clip(enough + beyond, 0.0, BETA_LIMIT)
    is_open = is_usable & (floor[item] < np.minimum(enough + beyond, BETA_LIMIT))
    probed = np.flatnonzero(is_open & ~is_hopeless)
    is_open[probed] = may_fail(state, sides.take(probed), radius[probed])
    is_cleared = ~is_open | (floor[item] >= enough + _ALLOWANCE)

    chosen = np.flatnonzero(is_usable & (is_known | is_likely | is_open & ~is_hopeless))
    # A thin failure just past a reversal is lost by a plain search, even from its own design point.
    kept = least.take((least.alpha[THETA_R] > _THIN_ALPHA) & (np.abs(least.beta) < BETA_LIMIT))
    borrowers = np.setdiff1d(chosen[is_weak[chosen]], kept.rows.check)
    borrowed = weak.take(np.searchsorted(weak.rows.check, sides.rows.check[borrowers]))
    points = kept.joined(borrowed.of_rows(sides.own_rows.take(borrowers)))
    hints, points = (_numbered_among(each, chosen) for each in (hints, points))
    starts, sides = Starts(points, is_cleared[chosen][points.rows.check]), sides.take(chosen)
    return Candidates(sides, hints, starts, is_cleared[chosen], unsized, np.unique(checks[item[is_hopeless]]))


def _numbered_among(found: Solutions, chosen: Indices) -> Solutions:
    found = found.take(np.isin(found.rows.check, chosen))
    return found.of_rows(found.rows._replace(check=np.searchsorted(chosen, found.rows.check)))


def _enough(batch: Batch, sides: Sides, ceiling: Array) -> Array:
    """A β that meets every rule, on sides whose β_admissible is at most `ceiling`."""
    enough = np.maximum(required_beta(batch, ceiling), safe_beta(batch))
    is_overloaded = batch.strict_utilisation[sides.rows.check] > OVERLOAD
    return np.where(is_overloaded, np.maximum(enough, batch.basis.target_beta), enough)


def _shortlisted(batch: Batch, checks: Indices, floor: Array, found: Solutions) -> Rows:
    """The shortlist of `checks`, with the rows that phase 1 loads heavily or that have a design point."""
    known = found.rows.take(np.isin(found.rows.check, checks))
    if not checks.size:
        return known
    asked = required_beta(batch, np.array(unloaded_cap(batch)))
    radius = np.minimum(np.maximum(floor, max(float(asked), safe_beta(batch))) + _BEYOND, BETA_LIMIT)
    return shortlist(batch.real, checks, radius).joined(heavily_loaded(batch, checks), known).distinct()


def _on_their_sides(state: LimitState, sides: Sides, found: Solutions) -> Solutions:
    """The same points, with each one's position in `sides` for its check."""
    half = len(sides) // 2
    keys, wanted = sides.rows.take(np.arange(half)).keys, found.rows.keys
    found, wanted = found.take(np.isin(wanted, keys)), wanted[np.isin(wanted, keys)]
    order = np.argsort(keys)
    first = order[np.searchsorted(keys, wanted, sorter=order)]
    # A failure at the very reversal belongs to the side beyond it.
    beyond = found.u - 0.1 * np.nan_to_num(found.alpha)
    is_second = (state.forces_at(beyond, found.rows) * sides.direction[:, first]).sum(axis=0) < 0
    return found.of_rows(found.rows._replace(check=first + half * is_second))


def _trial(batch: Batch, sides: Sides) -> tuple[Array, Array]:
    """From one point on each side: an upper bound of β_admissible, and an estimate of β."""
    rows, real, distance = sides.own_rows, sides.real(batch.real), _TRIAL_BETA[batch.situation.kind]
    ceiling, at_strict = np.full((2, len(sides)), -np.inf)
    for documented in batch.documented:
        strict = sides.strict(documented)
        point = distance * aims(strict, rows, sides.design_reach)[0]
        demand = strict.demand_margin(strict.values(point, rows.check), rows)
        # With the other variables held there, θ_R and θ_E alone reach failure at a known distance.
        rest = np.maximum(strict.log_offset + demand, 0.0) / strict.model_std(rows.check)
        bound = np.hypot(np.linalg.norm(point[THETA_E + 1 :], axis=0), np.where(np.isnan(rest), np.inf, rest))
        ceiling = np.maximum(ceiling, bound)
        at_strict = np.maximum(at_strict, strict.model_margin(point, rows.check) + demand)
    aim, scatter = aims(real, rows, sides.design_reach)
    with np.errstate(invalid="ignore", over="ignore"):
        surplus = np.nan_to_num(real.margin(distance * aim, rows) - at_strict, nan=np.inf, posinf=np.inf)
        # The loads' share of the scatter falls as they grow from the strict resistance to the real one.
        growth = special.exprel(np.clip(surplus, -10, 10))
    model = np.hypot(real.model_std(rows.check), STRENGTH_SCATTER)
    with np.errstate(invalid="ignore"):
        return ceiling, ceiling + surplus / np.hypot(model, scatter / (sides.design_reach * growth))


def _unloaded_ceiling(batch: Batch, sides: Sides) -> Array:
    """An upper bound of β_admissible with no strict design: a distance at which the forces load the side."""
    ceilings = []
    for documented in batch.documented:
        state, rows = sides.real(documented), sides.own_rows
        aim, ceiling = aims(state, rows, sides.design_reach)[0], np.full(len(sides), unloaded_cap(batch))
        for distance in _REVERSALS:
            rows = rows.take(state.reach(distance * aim[:, rows.check], rows) > 0)
            ceiling[rows.check] = np.minimum(ceiling[rows.check], distance)
        ceilings.append(ceiling)
    return np.max(ceilings, axis=0)


def _likeliest(state: LimitState, sides: Sides, estimate: Array, item: Indices) -> Mask:
    """The few least estimates of each check, with one for each leading action: `rivals` finds the others."""
    turn = item * (len(state.cases.actions) + 1) + state.cases.leaders(sides.rows.case)
    own = least_of_each(estimate, turn)
    own = own[np.lexsort((estimate[own], item[own]))]
    first = np.searchsorted(item[own], item[own])
    is_near = np.isfinite(estimate[own]) & (estimate[own] <= estimate[own[first]] + _RIVAL_MARGIN)
    chosen = np.zeros(len(item), dtype=bool)
    chosen[own[is_near & (np.arange(len(own)) < first + _LIKELIEST)]] = True
    return chosen


def may_fail(state: LimitState, sides: Sides, radius: Array) -> Mask:
    """Whether a side's β may be below its `radius`."""
    is_near = np.zeros(len(sides), dtype=bool)
    for block in blocks(len(sides)) if len(sides) else ():
        own = sides.take(block)
        real, rows = own.real(state), own.own_rows
        # The actions alone, a little further out than any probe, must at least bring the forces to the side.
        pushed = aims(real, rows, np.zeros(len(own)))[0] * (radius[block] + 1)
        rows = rows.take(~(real.reach(pushed, rows) <= 0))
        aim = aims(real, rows, own.design_reach[rows.check])[0]
        is_near[block[rows.check]] = may_fail_within(real, rows, aim, radius[block][rows.check])
    return is_near
