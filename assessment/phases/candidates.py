"""Which sides of which rows FORM must solve. Every other one is shown to pass.

A side is cleared in one of two ways, both from an upper bound of the β that it must reach:

- the least β of its whole check is above that bound;
- probes, which are made to fail wherever a design point is nearer than that bound, find no such point.

The sides that seem to have the least margins are solved in any case, so that the worst is reported.
"""

from typing import NamedTuple

import numpy as np
from scipy import special

from assessment.core.arrays import Array, Indices, Mask
from assessment.phases.batch import Batch
from assessment.phases.groups import blocks, least_of_each
from assessment.phases.life_safety import safe_beta
from assessment.phases.limit_state import THETA_E, LimitState, Rows
from assessment.phases.probes import STRENGTH_SCATTER, aims
from assessment.phases.requirement import OVERLOAD, required_beta, unloaded_cap
from assessment.phases.results import BETA_BOUND
from assessment.phases.search import BETA_LIMIT, Solutions, may_fail_within
from assessment.phases.shortlist import shortlist
from assessment.phases.sides import Sides, both_sides

_TRIAL_BETA = {"persistent": 3.5, "accidental": 2.5, "seismic": 2.1}
"""The distance of the one point at which every side is tried: near the β of most strict designs."""
_REVERSALS = (3.0, 2.25, 1.5, 0.0)
"""The distances at which a side with no strict design is tried for a reversal of its forces."""
_LIKELIEST, _RIVAL_MARGIN = 3, 0.3
"""Of each check, at most so many sides are solved for the report, within so much of the least estimate."""
_ALLOWANCE = 0.3
"""Added to every bound, for what a simulation may take from FORM's β and for a probe's imperfect aim."""
_HOPELESS = -0.5
"""A check with an estimated margin below this is expected to fail, and then needs no side cleared."""
_SAME_ESTIMATE = 0.005
FEW_CASES = 12
_BEYOND = 0.7
"""How far the shortlist's probes reach past the check's least β, or past a usual requirement if that is more.
They are overlong by a quarter, so they find every way of failing within about 2 of it."""


class Candidates(NamedTuple):
    sides: Sides
    hints: Solutions
    """Points at which they may fail, numbered by side."""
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
    rows = _rows(batch, checks[~is_remote], floor[~is_remote], found).joined(least.rows.take(is_remote))
    sides = both_sides(batch, rows)
    unsized = np.unique(sides.rows.check[~np.isfinite(sides.scale)])
    is_usable = np.isfinite(sides.scale) & sides.direction.any(axis=0)

    is_known = np.zeros(len(sides), dtype=bool)
    hints = _on_their_sides(state, sides, found.take(~(found.beta >= BETA_LIMIT)))
    is_known[hints.rows.check[np.isnan(hints.beta)]] = True
    is_known[_on_their_sides(state, sides, least).rows.check] = True

    item = np.searchsorted(checks, sides.rows.check)
    ceiling, estimate = np.full(len(sides), unloaded_cap(batch)), np.full(len(sides), np.inf)
    loaded = np.flatnonzero(is_usable & (sides.scale > 0))
    for block in blocks(len(loaded)):
        ceiling[loaded[block]], estimate[loaded[block]] = _trial(batch, sides.take(loaded[block]))
    idle = np.flatnonzero(is_usable & (sides.scale == 0) & (floor[item] < ceiling + _ALLOWANCE))
    for block in blocks(len(idle)):
        ceiling[idle[block]] = _unloaded_ceiling(batch, sides.take(idle[block]))
    least_estimate = np.full(len(checks), np.inf)
    np.fmin.at(least_estimate, item, estimate)
    is_likely = _likeliest(estimate if is_listed(batch) else _of_each_turn(state, sides, estimate), item)
    is_likely &= estimate <= least_estimate[item] + _RIVAL_MARGIN
    is_hopeless = (least_estimate < _HOPELESS) & (not thorough) & ~np.isin(checks, in_full)

    enough = np.maximum(required_beta(batch, ceiling), safe_beta(batch))
    is_overloaded = batch.strict_utilisation[sides.rows.check] > OVERLOAD
    enough = np.where(is_overloaded, np.maximum(enough, batch.basis.target_beta), enough) + _ALLOWANCE
    enough = np.where(np.isin(sides.rows.check, in_full), BETA_BOUND, np.minimum(enough, BETA_LIMIT))
    is_open = is_usable & (floor[item] < enough)
    probed = np.flatnonzero(is_open & ~is_hopeless[item])
    is_open[probed] = may_fail(state, sides.take(probed), np.maximum(enough[probed], 0.0))

    chosen = np.flatnonzero(is_usable & (is_known | is_likely | is_open & ~is_hopeless[item]))
    hints = hints.take(np.isin(hints.rows.check, chosen))
    hints = hints.of_rows(hints.rows._replace(check=np.searchsorted(chosen, hints.rows.check)))
    return Candidates(sides.take(chosen), hints, ~is_open[chosen], unsized, checks[is_hopeless])


def _rows(batch: Batch, checks: Indices, floor: Array, found: Solutions) -> Rows:
    """All those of `checks` if the cases are few. Otherwise a shortlist, and those known to matter."""
    state = batch.real
    if is_listed(batch):
        return state.every_row(checks)
    known = batch.design_rows(checks).joined(found.rows.take(np.isin(found.rows.check, checks)))
    if not checks.size:
        return known
    asked = required_beta(batch, np.array(unloaded_cap(batch)))
    radius = np.minimum(np.maximum(floor, max(float(asked), safe_beta(batch))) + _BEYOND, BETA_LIMIT)
    return shortlist(state, checks, radius).joined(known).distinct()


def is_listed(batch: Batch) -> bool:
    """Whether phase 3 has so few cases that every one is tried."""
    return batch.random_cases.count <= FEW_CASES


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
    """From one point on each side: an upper bound of β_admissible, and an estimate of the margin."""
    rows, real, distance = sides.own_rows, sides.real(batch.real), _TRIAL_BETA[batch.situation.kind]
    ceiling, at_strict = np.full((2, len(sides)), -np.inf)
    for documented in batch.documented:
        strict = sides.strict(documented)
        point = distance * aims(strict, rows, sides.design_reach)[0]
        demand = strict.demand_margin(strict.values(point), rows)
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
    return ceiling, surplus / np.hypot(model, scatter / (sides.design_reach * growth))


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


def _of_each_turn(state: LimitState, sides: Sides, estimate: Array) -> Array:
    """Only the least estimate of each check and leading action. `rivals` finds the others from it."""
    turn = sides.rows.check * (len(state.cases.actions) + 1) + state.cases.leaders(sides.rows.case)
    kept, least = np.full(len(estimate), np.inf), least_of_each(estimate, turn)
    kept[least] = estimate[least]
    return kept


def _likeliest(estimate: Array, item: Indices) -> Mask:
    """The few least estimates of each check. Rows with equal estimates repeat the same forces."""
    left, chosen = estimate.copy(), np.zeros(len(item), dtype=bool)
    for _ in range(_LIKELIEST if len(item) else 0):
        least = least_of_each(left, item)
        chosen[least[np.isfinite(left[least])]] = True
        left[left <= left[least][item] + _SAME_ESTIMATE] = np.inf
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
