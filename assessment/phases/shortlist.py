"""The rows of phase 3 that may have the least margin, where the cases are too many to try.

A way of failing is a station and a direction of its forces. Near its limit, a side loses margin with every
action that pushes that way, since the strict design grows by the action's design value and the real section
does not. So of each turn only the extreme case is kept, and `rivals` then tries its neighbours.
"""

from itertools import combinations

import numpy as np

from assessment.core.arrays import Array, Indices
from assessment.demand.effects import FORCES
from assessment.phases.batch import Batch
from assessment.phases.cases.extremes import axes_of, extreme_cases
from assessment.phases.groups import every_row, least_of_each
from assessment.phases.limit_state import LimitState, Rows
from assessment.phases.partial_factors import design_effects, representative_strengths
from assessment.phases.probes.directions import section_probes, strength_shares
from assessment.phases.probes.trials import probe_points, reaches

_N = FORCES.index("N_kn")
_NEAR_THE_LIMIT = 0.7
"""A utilisation in phase 1."""
_STEP = 1e-3
"""Of the range of a force, to find the resistance's normal."""


def shortlist(state: LimitState, checks: Indices, radius: Array) -> Rows:
    """The extreme case of every turn, in each way of failing that a probe finds within a check's `radius`.

    At each station, the actions first push each force each way. The resistance's normal there is then tried,
    and the direction halfway to it, which serves where the resistance has a corner or a step.
    """
    axes = axes_of(state.cases, state.group.failure_mode)
    item, station, _ = every_row(state.group.take(checks), np.arange(len(checks)), 1)
    first = np.repeat(axes.T, len(item), axis=1)
    check, station = np.tile(checks[item], len(axes)), np.tile(station, len(axes))
    radius = np.tile(radius[item], len(axes))
    shares = np.where(
        first[_N] < 0, *(strength_shares(state, is_crushing=each)[:, None] for each in (True, False))
    )

    def pushed(direction: Array) -> tuple[Rows, Array]:
        arrangement, gain = state.cases.columns.best_along(station, direction)
        turn = reaches(state, gain, radius).argmax(axis=0)
        rows = Rows(check, station, state.cases.composed(turn, arrangement, gain))
        return rows, probe_points(state, rows, direction, shares) * radius

    rows, points = pushed(first)
    g, normal, ranges = _linearised(state, rows, points, axes)
    direction = first
    for trial in (normal + first, normal):
        found, points = pushed(trial / ranges)
        margin = state.margin(points, found)
        is_worse = margin <= g
        direction, g = np.where(is_worse, trial / ranges, direction), np.where(is_worse, margin, g)
        rows.case[is_worse] = found.case[is_worse]
    for probe in section_probes(state):
        held = np.flatnonzero(g > 0)
        points = (
            probe_points(state, rows.take(held), 0 * first[:, held], probe.shares[:, None]) * radius[held]
        )
        g[held] = state.margin(points, rows.take(held))

    ways = np.flatnonzero(~(g > 0))
    ways = ways[np.unique(rows.take(ways).keys, return_index=True)[1]]
    way, case = extreme_cases(state.cases, station[ways], direction[None, :, ways])
    return Rows(check[ways[way]], station[ways[way]], case).distinct()


def heavily_loaded(batch: Batch, checks: Indices) -> Rows:
    """The case that governs phase 1, and the extreme design case in any other direction that nears the limit.

    Such a row may have a β beyond the probes and still fail. Its strict design can have a β of 7, where the
    combination leaves out a favourable weight or relieves many.
    """
    worst, cases, mode = batch.phase1.take(checks), batch.cases, batch.group.failure_mode
    found = [(checks, worst.station, worst.case)]
    near = checks[worst.value > _NEAR_THE_LIMIT]
    item, station, _ = every_row(batch.group.take(near), np.arange(len(near)), 1)
    axes = [axis for axis in axes_of(cases, mode) * mode.side_weights.T if axis.any()]
    diagonals = [one + other for one, other in combinations(axes, 2) if not one @ other]
    for direction in axes + diagonals if near.size else ():
        each, case = extreme_cases(cases, station, direction[None, :, None] * np.ones(len(station)))
        best = least_of_each(
            -direction @ design_effects(cases, worst.knowledge, station[each], case), item[each]
        )
        found.append((near, station[each[best]], case[best]))
    rows = Rows(*map(np.concatenate, zip(*found, strict=True))).distinct()
    utilisation = batch.group.resistance.utilisation(
        batch.group.rows[rows.check],
        design_effects(cases, worst.knowledge, rows.station, rows.case),
        representative_strengths(worst.knowledge, batch.group.rows[rows.check]),
        gamma=batch.strict_factors,
        changes=worst.knowledge.representative_changes,
    )
    rows = rows.take((utilisation > _NEAR_THE_LIMIT) | (np.arange(len(utilisation)) < len(checks)))
    return rows._replace(case=batch.as_random(rows.case))


def _linearised(state: LimitState, rows: Rows, points: Array, axes: Array) -> tuple[Array, Array, Array]:
    """g, the unit normal of the resistance, and the range of each force, in units of which the normal is.

    `rows` are those of the first of the `axes` at every station, then those of the second, and so on.
    """
    values = state.values(points, rows.check)
    forces = state.forces(state.multipliers(values, rows.case), rows)
    ranges = np.tile(np.ptp(forces.reshape(len(forces), len(axes), -1), axis=1), len(axes))
    ranges = np.maximum(np.nan_to_num(ranges), 1e-6)
    log_u, normal = state.log_utilisation(values, forces, rows.check), np.zeros_like(forces)
    for axis in axes[::2]:
        moved = forces + _STEP * axis[:, None] * ranges
        normal[axis.argmax()] = np.nan_to_num(state.log_utilisation(values, moved, rows.check) - log_u)
    normal /= np.maximum(np.linalg.norm(normal, axis=0), 1e-300)
    return state.model_margin(points, rows.check) - log_u, normal, ranges
