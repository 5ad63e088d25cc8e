"""The neighbours of the sides that govern: another station, or another option for an action.

The extreme case is not always the one with the least margin. Less of the leading action may raise the β of
the strict design, and an action whose ψ0 is nil changes both β and not the design. So each neighbour is
judged at the two design points in hand, which is right to the first order, and those that promise less are
solved.
"""

from dataclasses import replace

import numpy as np

from assessment.core.arrays import Array, Indices, Mask
from assessment.phases.batch import Batch
from assessment.phases.candidates import Candidates
from assessment.phases.comparison import Form, Least, form_of, least_beta, solve_sides
from assessment.phases.groups import every_row, least_of_each
from assessment.phases.limit_state import THETA_R, LimitState, Rows
from assessment.phases.probes import aims
from assessment.phases.probes.arcs import has_steps
from assessment.phases.requirement import required_beta
from assessment.phases.results import BETA_BOUND
from assessment.phases.search import distinct, moved, pairs, search_sides, solve
from assessment.phases.sides import Sides, both_sides, rough_scales

_ROUNDS = 6
_LEAST_SHARE = 0.6
"""Of its parent's strict design, below which a neighbour is too unlike it to be judged from it."""
_STEP_NEIGHBOURS, _STEP_REACH = 2, 0.3
"""Where the resistance has steps, so many more neighbours are solved, within so much of the least β."""
_GAIN = 2e-3
"""A smaller fall of the margin is within what FORM's tolerance leaves."""
_CONTENDER = 0.1
"""A side this near to its check's least margin may have a neighbour below it."""


def solve_chosen(batch: Batch, chosen: Candidates, seed: int) -> tuple[Form, Mask]:
    """FORM on the chosen sides and on their rivals, and which of them were only solved for the report."""
    form = solve_sides(batch, chosen.sides, chosen.hints, seed, chosen.starts)
    is_cleared, first = chosen.is_cleared, 0
    for _ in range(_ROUNDS):
        parents = _contenders(form)
        sides, parent = _promising(form, parents[parents >= first])
        if not len(sides):
            break
        first = len(form.sides)
        form, is_cleared = (
            form.joined(_solved(form, sides, parent, is_cleared[parent], seed)),
            np.concatenate([is_cleared, is_cleared[parent]]),
        )
    return form, is_cleared


def _solved(form: Form, sides: Sides, parent: Indices, is_cleared: Mask, seed: int) -> Form:
    """From their parents' design points and also anew, as they may fail in a way that their parents do not.

    Only a real section that is already cleared is spared the second search, unless the first one fails.
    """
    batch = form.batch

    def searched(state: LimitState, own: Sides, known: Least, numbers: Indices, is_spared: Mask) -> Least:
        points = distinct(known.found.take(np.isin(known.found.rows.check, numbers)))
        side, point = pairs(numbers, points.rows.check)
        found = solve(state, own.own_rows.take(side), points.u[:, point])
        found = found.take(~np.isin(found.rows.check, found.rows.check[np.isnan(found.beta)]))
        anew = own.own_rows.take(~(is_spared & np.isin(np.arange(len(own)), found.rows.check)))
        aim = aims(state, anew, own.design_reach[anew.check])[0]
        return least_beta(state, found.joined(search_sides(state, anew, aim, found.take(side[:0]))), seed)

    loaded, of_loaded = sides.take(sides.scale > 0), parent[sides.scale > 0]
    numbers = np.where(form.sides.scale[of_loaded] > 0, np.searchsorted(form.loaded, of_loaded), -1)
    strict = [
        searched(loaded.strict(documented), loaded, known, numbers, np.zeros(len(loaded), dtype=bool))
        for documented, known in zip(batch.documented, form.strict, strict=True)
    ]
    return form_of(
        batch, sides, searched(sides.real(batch.real), sides, form.real, parent, is_cleared), strict
    )


def _contenders(form: Form) -> Indices:
    """Of each leading action, the sides of least margin and of least β, if those are near the check's."""
    best, check, cases = form.real.best, form.sides.rows.check, form.batch.random_cases
    turn = check * (len(cases.actions) + 1) + cases.leaders(form.sides.rows.case)
    is_smooth, found = (np.abs(best.beta) < BETA_BOUND) & (best.alpha[THETA_R] > 0), []
    for score in (np.where(is_smooth, each, np.nan) for each in (form.margin, best.beta)):
        own = least_of_each(score, turn)
        found.append(own[score[own] <= _least_of_its_check(form, score)[own] + _CONTENDER])
    return np.union1d(*found)


def _least_of_its_check(form: Form, values: Array) -> Array:
    least = np.full(len(form.batch.group), np.inf)
    np.fmin.at(least, form.sides.rows.check, values)
    return least[form.sides.rows.check]


def _promising(form: Form, parents: Indices) -> tuple[Sides, Indices]:
    """The rows that promise a lower margin, or a lower β, than any solved, with the parent of each."""
    if not parents.size:
        return form.sides.take(parents), parents
    own = form.sides.rows.take(parents)
    neighbours = _neighbours(form, own)
    changes = _changes(form, neighbours[0], parents, neighbours[1])
    found = [
        _best(own, *neighbours, change, (score - _least_of_its_check(form, score))[parents])
        for change, score in zip(changes, (form.margin, form.real.best.beta), strict=True)
    ]
    found.append(_past_a_step(form, parents, neighbours[0], neighbours[1], changes[1]))
    rows, parent = (
        Rows.joined(*(each[0] for each in found)),
        parents[np.concatenate([each[1] for each in found])],
    )
    keys, new = np.unique(rows.keys, return_index=True)
    # The best options of several columns may exclude each other.
    is_case = form.batch.random_cases.in_turns(rows.case[new]).any(axis=1)
    new = new[is_case & ~np.isin(keys, form.sides.rows.keys)]
    sides = _facing(form, rows.take(new), parent[new])
    is_usable = np.isfinite(sides.scale) & sides.direction.any(axis=0)
    return sides.take(is_usable), parent[new][is_usable]


def _past_a_step(
    form: Form, parents: Indices, rows: Rows, item: Indices, change: Array
) -> tuple[Rows, Indices]:
    """The next best neighbours of each check's least β, where a force that is not resisted changes it.

    Such a resistance has steps, which the first order does not see.
    """
    state, best = form.batch.real, form.real.best.take(parents)
    is_least = best.beta <= _least_of_its_check(form, form.real.best.beta)[parents]
    near = np.flatnonzero(
        (is_least & has_steps(state, best.rows._replace(check=form.sides.rows.check[parents]), best.u))[item]
        & (change < _STEP_REACH)
    )
    near = near[~np.isin(rows.take(near).keys, form.sides.rows.keys)]
    near = near[np.lexsort((change[near], item[near]))]
    near = near[np.arange(len(near)) < np.searchsorted(item[near], item[near]) + _STEP_NEIGHBOURS]
    return rows.take(near), item[near]


def _best(
    own: Rows, rows: Rows, item: Indices, column: Indices, change: Array, behind: Array
) -> tuple[Rows, Indices]:
    """Of each of `own`: its best neighbour, and the row with the best option of every column at once.

    They are left out where all their gains together would not make up for how far it is `behind`.
    """
    better = np.flatnonzero(change < -_GAIN)
    width = own.case.shape[1] + 1
    better = better[least_of_each(change[better], item[better] * width + column[better] + 1)]
    total = np.bincount(item[better], change[better], minlength=len(behind))
    better = better[(behind + total < -_GAIN)[item[better]]]
    best, of_cases = better[least_of_each(change[better], item[better])], better[column[better] >= 0]
    together = own._replace(case=own.case.copy())
    together.case[item[of_cases], column[of_cases]] = rows.case[of_cases, column[of_cases]]
    return rows.take(best).joined(together.take(item[best])), np.tile(item[best], 2)


def _neighbours(form: Form, rows: Rows) -> tuple[Rows, Indices, Indices]:
    """Those of `rows` within their turns, with the row and the column of each; −1 for another station.

    A row without either of two exclusive actions is in a turn of each, and may gain one or the other.
    """
    cases, group = form.batch.random_cases, form.batch.group
    is_choice = np.zeros((len(cases.choices), len(cases.options.column)), dtype=bool)
    for turn, choices in enumerate(cases.choices):
        is_choice[turn, np.concatenate(choices)] = True
    is_other = rows.case[:, cases.options.column] != np.arange(is_choice.shape[1])
    item, option = np.nonzero((cases.in_turns(rows.case) @ is_choice) & is_other)
    changed, column = rows.take(item), cases.options.column[option]
    changed.case[np.arange(len(item)), column] = option

    of, station, _ = every_row(group.take(rows.check), np.arange(len(rows.check)), 1)
    elsewhere = rows.take(of)._replace(station=station)
    return (
        changed.joined(elsewhere),
        np.concatenate([item, of]),
        np.concatenate([column, np.full(len(of), -1)]),
    )


def _facing(form: Form, rows: Rows, parent: Indices) -> Sides:
    """Each row on the side that its parent's design point loads."""
    sides, each = both_sides(form.batch, rows), np.arange(len(parent))
    forces = form.batch.real.forces_at(form.real.best.u[:, parent], rows)
    return sides.take(each + len(each) * ((forces * sides.direction[:, each]).sum(axis=0) < 0))


def _changes(form: Form, rows: Rows, parents: Indices, item: Indices) -> tuple[Array, Array]:
    """Of the margin and of β, to the first order, on going from the parent numbered `item` to each row."""
    batch, parent, own = form.batch, parents[item], form.sides.take(parents)
    rough = rough_scales(batch, own.rows.joined(rows), np.hstack([own.direction, own.direction[:, item]]))
    with np.errstate(invalid="ignore", divide="ignore"):
        scale = np.nan_to_num(own.scale[item] * rough[len(own) :] / rough[item], posinf=0.0)
    sides = replace(own.take(item), rows=rows, scale=scale)
    beta = moved(sides.real(batch.real), sides.own_rows, form.real.best.take(parent))
    admissible = form.admissible[parent]
    if (both := np.flatnonzero(scale > 0)).size:
        loaded, number = sides.take(both), np.searchsorted(form.loaded, parent[both])
        admissible[both] = np.max(
            [
                moved(loaded.strict(documented), loaded.own_rows, strict.best.take(number))
                for documented, strict in zip(batch.documented, form.strict, strict=True)
            ],
            axis=0,
        )
    # The first order says nothing of a row that is loaded far less.
    admissible[scale < _LEAST_SHARE * own.scale[item]] = np.nan
    with np.errstate(invalid="ignore"):
        margin = beta - required_beta(batch, admissible, form.utilisation[parent])
        return margin - form.margin[parent], beta - form.real.best.beta[parent]
