"""The neighbours of the sides that govern: another station, or another option for an action.

The extreme case is not always the one with the least margin. Less of the leading action may raise the β of
the strict design, and an action whose ψ0 is nil changes both β and not the design. So each neighbour is
judged at the two design points in hand, which is right to the first order, and those that promise less are
solved.
"""

import numpy as np

from assessment.core.arrays import Array, Indices, Mask
from assessment.phases.batch import Batch
from assessment.phases.candidates import Candidates, is_listed
from assessment.phases.comparison import Form, Least, solve_sides
from assessment.phases.groups import every_row, least_of_each
from assessment.phases.limit_state import THETA_R, LimitState, Rows
from assessment.phases.requirement import required_beta
from assessment.phases.results import BETA_BOUND
from assessment.phases.sides import Sides, both_sides

_ROUNDS = 6
_GAIN = 2e-3
"""A smaller fall of the margin is within what FORM's tolerance leaves."""
_CONTENDER = 0.1
"""A side this near to its check's least margin may have a neighbour below it."""


def solve_chosen(batch: Batch, chosen: Candidates, seed: int) -> tuple[Form, Mask]:
    """FORM on the chosen sides and on their rivals, and which of them were only solved for the report."""
    form, is_cleared, first = solve_sides(batch, chosen.sides, chosen.hints, seed), chosen.is_cleared, 0
    for _ in range(0 if is_listed(batch) else _ROUNDS):
        parents = _contenders(form)
        sides, parent = _promising(form, parents[parents >= first])
        if not len(sides):
            break
        first = len(form.sides)
        hints = form.real.best.take(parent).of_rows(sides.own_rows)
        form = form.joined(solve_sides(form.batch, sides, hints, seed))
        is_cleared = np.concatenate([is_cleared, is_cleared[parent]])
    return form, is_cleared


def _contenders(form: Form) -> Indices:
    """Of each check and leading action, the side with the least margin, if that is near the check's least."""
    best, check = form.real.best, form.sides.rows.check
    margin = np.where((np.abs(best.beta) < BETA_BOUND) & (best.alpha[THETA_R] > 0), form.margin, np.nan)
    least = np.full(len(form.batch.group), np.inf)
    np.fmin.at(least, check, margin)
    cases = form.batch.random_cases
    own = least_of_each(margin, check * (len(cases.actions) + 1) + cases.leaders(form.sides.rows.case))
    return own[margin[own] <= least[check[own]] + _CONTENDER]


def _promising(form: Form, parents: Indices) -> tuple[Sides, Indices]:
    """The best neighbour of each parent, and the row that takes the best option of every column at once."""
    if not parents.size:
        return form.sides.take(parents), parents
    own = form.sides.rows.take(parents)
    rows, item, column = _neighbours(form, own)
    change = _change_of_margin(form, _facing(form, rows, parents[item]), parents[item])
    better = np.flatnonzero(change < -_GAIN)
    best = better[least_of_each(change[better], item[better])]

    of_cases = better[column[better] >= 0]
    of_cases = of_cases[
        least_of_each(change[of_cases], item[of_cases] * own.case.shape[1] + column[of_cases])
    ]
    own.case[item[of_cases], column[of_cases]] = rows.case[of_cases, column[of_cases]]
    rows, parent = rows.take(best).joined(own), np.concatenate([parents[item[best]], parents])
    keys, new = np.unique(rows.keys, return_index=True)
    new = new[~np.isin(keys, form.sides.rows.keys)]
    sides = _facing(form, rows.take(new), parent[new])
    is_usable = np.isfinite(sides.scale) & sides.direction.any(axis=0)
    return sides.take(is_usable), parent[new][is_usable]


def _neighbours(form: Form, rows: Rows) -> tuple[Rows, Indices, Indices]:
    """Those of `rows` within their turns, with the row and the column of each; −1 for another station."""
    cases, group = form.batch.random_cases, form.batch.group
    is_choice = np.zeros((len(cases.choices), len(cases.options.column)), dtype=bool)
    for turn, choices in enumerate(cases.choices):
        is_choice[turn, np.concatenate(choices)] = True
    is_other = rows.case[:, cases.options.column] != np.arange(is_choice.shape[1])
    item, option = np.nonzero(is_choice[cases.turn_of(rows.case)] & is_other)
    changed, column = rows.take(item), cases.options.column[option]
    changed.case[np.arange(len(item)), column] = option

    moved, station, _ = every_row(group.take(rows.check), np.arange(len(rows.check)), 1)
    elsewhere = rows.take(moved)._replace(station=station)
    return changed.joined(elsewhere), np.concatenate([item, moved]), np.concatenate([column, 0 * moved - 1])


def _facing(form: Form, rows: Rows, parent: Indices) -> Sides:
    """Each row on the side that its parent's design point loads."""
    sides, each = both_sides(form.batch, rows), np.arange(len(parent))
    forces = form.batch.real.forces_at(form.real.best.u[:, parent], rows)
    return sides.take(each + len(each) * ((forces * sides.direction[:, each]).sum(axis=0) < 0))


def _change_of_margin(form: Form, sides: Sides, parent: Indices) -> Array:
    """To the first order, from each side's parent."""
    batch = form.batch
    beta = _moved(sides.real(batch.real), sides.own_rows, form.real, parent)
    admissible = form.admissible[parent]
    if (both := np.flatnonzero((sides.scale > 0) & (form.sides.scale[parent] > 0))).size:
        loaded, number = sides.take(both), np.searchsorted(form.loaded, parent[both])
        admissible[both] = np.max(
            [
                _moved(loaded.strict(documented), loaded.own_rows, strict, number)
                for documented, strict in zip(batch.documented, form.strict, strict=True)
            ],
            axis=0,
        )
    with np.errstate(invalid="ignore"):
        return beta - required_beta(batch, admissible, form.utilisation[parent]) - form.margin[parent]


def _moved(state: LimitState, rows: Rows, known: Least, which: Indices) -> Array:
    """β of `rows`, from their g at the design points that are `known`."""
    best = known.best.take(which)
    with np.errstate(invalid="ignore"):
        return (
            best.beta + state.margin(best.u, rows) * best.alpha[THETA_R] / state.theta_R_log_std[rows.check]
        )
