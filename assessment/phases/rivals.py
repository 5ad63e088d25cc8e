"""The neighbours of the sides that govern: the same row, with another option for an action.

The extreme case is not always the one with the least margin. Less of the leading action may raise the β of
the strict design, and an action whose ψ0 is nil changes both β and not the design. The forces are a sum over
the actions, so what each option changes follows from the normals at the two design points in hand. That is
right to the first order, and the options that promise less are solved. A whole action may change more than
the first order shows, so a side that barely passes is also solved with each one added or taken away.
"""

import numpy as np

from assessment.core.arrays import Array, Indices, Mask
from assessment.phases.cases.space import Cases
from assessment.phases.comparison import Form
from assessment.phases.indexing import least_by, least_of_each
from assessment.phases.limit_state import THETA_R, LimitState, Rows
from assessment.phases.partial_factors import load_scales
from assessment.phases.results import BETA_BOUND
from assessment.phases.search import Solutions
from assessment.phases.sides import design_forces_along

_GAIN = 2e-3
"""A smaller fall of the margin is within what FORM's tolerance leaves."""
_CONTENDER = 0.1
"""A side this near to its check's least margin may have a neighbour below it."""
_DOUBTED, _MOST_DOUBTED = 0.1, 4
"""In a check that passes, so many neighbours of a side are solved if they seem to pass by less than this."""
_BARELY, _MOST_SWITCHED = 0.4, 8
"""A side that passes by less is solved with each of so many actions added or taken away."""
_NOTHING, _STEP = 1e-9, 0.5
_LEAST_SHARE = 0.6
"""Of its parent's strict design, below which a neighbour is too unlike it to be judged from it."""


def rivals(form: Form, first: int) -> tuple[Rows, Indices]:
    """The neighbours of the sides from `first` on that promise less than any solved, and the side of each."""
    best, check, cases = form.real.best, form.sides.rows.check, form.batch.random_cases
    scores = np.where(np.abs(best.beta) < BETA_BOUND, [form.margin, best.beta], np.nan)
    behind = np.array([each - least_by(check, each, len(form.batch.group))[check] for each in scores])
    # Of each leading action, only the side of least margin and that of least β are taken up.
    turn = check * (len(cases.actions) + 1) + cases.leaders(form.sides.rows.case)
    parents = np.union1d(
        *(own[each[own] <= _CONTENDER] for each in behind for own in [least_of_each(each, turn)])
    )
    parents = parents[(parents >= first) & (best.alpha[THETA_R, parents] > 0)]
    rows = form.sides.rows.take(parents)
    if not parents.size:
        return rows, parents
    is_taken = rows.case[:, cases.options.column] == np.arange(len(cases.options.column))
    is_choice = np.logical_and(cases.in_turns(rows.case) @ _choices(cases), ~is_taken)
    changes = np.where(is_choice, _changes(form, parents), np.nan)
    found = [
        _best(cases, rows, np.where(change < -_GAIN, change, 0.0), lag)
        for change, lag in zip(changes, behind[:, parents], strict=True)
    ]
    passes = (scores[0] - behind[0])[parents] >= 0
    # An option that changes nothing would take the place of one that does.
    is_other = is_choice & passes[:, None] & ~(np.abs(changes) < _NOTHING).all(axis=0)
    margin = scores[0, parents, None] + changes[0]
    found.append(_near_the_limit(cases, rows, np.where(is_other, margin, np.nan)))
    if form.batch.situation.kind != "seismic":
        found.append(_switched(cases, rows, is_other & (scores[0, parents, None] < _BARELY), margin))
    item, case = map(np.concatenate, zip(*found, strict=True))
    # The best options of several columns may exclude each other.
    is_case = np.flatnonzero(cases.in_turns(case).any(axis=1))
    return rows.take(item)._replace(case=case).take(is_case), parents[item[is_case]]


def _choices(cases: Cases) -> Array:
    """(turns, options): those that each turn has."""
    is_choice = np.zeros((len(cases.choices), len(cases.options.column)), dtype=bool)
    for turn, choices in enumerate(cases.choices):
        is_choice[turn, np.concatenate(choices)] = True
    return is_choice


def _best(cases: Cases, rows: Rows, change: Array, behind: Array) -> tuple[Indices, Indices]:
    """Of each of `rows`: the case with its best option, and that with the best option of every column at
    once.

    They are left out where all their gains together would not make up for how far the row is `behind`.
    """
    column, starts = cases.options.column, cases.options.first[0]
    least = np.minimum.reduceat(change, starts, axis=1)
    item = np.flatnonzero(behind + least.sum(axis=1) < -_GAIN)
    change, least, alone = change[item], least[item], rows.case[item]
    options = np.where(change == least[:, column], np.arange(len(column)), len(column))
    together = np.where(least < 0, np.minimum.reduceat(options, starts, axis=1), alone)
    best = change.argmin(axis=1)
    alone[np.arange(len(item)), column[best]] = best
    return np.tile(item, 2), np.vstack([alone, together])


def _near_the_limit(cases: Cases, rows: Rows, margin: Array) -> tuple[Indices, Indices]:
    """The few neighbours of each of `rows` that seem to pass by least, where the first order cannot tell."""
    order = np.argsort(margin, axis=1)[:, :_MOST_DOUBTED]
    item, rank = np.nonzero(np.take_along_axis(margin, order, axis=1) < _DOUBTED)
    return item, _with_option(cases, rows.case[item], order[item, rank])


def _switched(cases: Cases, rows: Rows, is_open: Mask, margin: Array) -> tuple[Indices, Indices]:
    """Each of `rows` without each action that it has, and with each that it lacks in its worst option."""
    column, is_absent = cases.options.column, cases.options.slot == 0
    item, option = np.nonzero(is_open & (is_absent != is_absent[rows.case[:, column]]))
    # Those that cannot be judged at all come first.
    margin = np.nan_to_num(margin[item, option], nan=-np.inf)
    best = least_of_each(margin, item * len(column) + column[option])
    best = best[np.lexsort((margin[best], item[best]))]
    best = best[np.arange(len(best)) - np.searchsorted(item[best], item[best]) < _MOST_SWITCHED]
    return item[best], _with_option(cases, rows.case[item[best]], option[best])


def _with_option(cases: Cases, case: Indices, option: Indices) -> Indices:
    return np.where(np.arange(case.shape[1]) == cases.options.column[option, None], option[:, None], case)


def _changes(form: Form, parents: Indices) -> tuple[Array, Array]:
    """(parents, options): of the margin and of β, on taking each option in place of its column's own."""
    batch, rows, real = form.batch, form.sides.rows.take(parents), form.real.best.take(parents)
    beta = -_pushes(batch.real, rows, real)
    admissible = np.zeros_like(beta)
    if (loaded := np.flatnonzero(form.sides.scale[parents] > 0)).size:
        own, number = rows.take(loaded), np.searchsorted(form.loaded, parents[loaded])
        admissible[loaded] = (
            np.max(
                [
                    _strict_changes(form, own, state, each.best.take(number)) + each.best.beta[number, None]
                    for state, each in zip(batch.documented, form.strict, strict=True)
                ],
                axis=0,
            )
            - form.admissible[parents[loaded], None]
        )
    before = form.admissible[parents]
    with np.errstate(invalid="ignore"):
        return beta - (form.required(before + admissible.T, parents) - form.required(before, parents)).T, beta


def _strict_changes(form: Form, rows: Rows, state: LimitState, found: Solutions) -> Array:
    """Of β_admissible: an option loads the strict design, and enlarges it by its design value."""
    batch, cases = form.batch, state.cases
    loads = np.array(load_scales(batch.cases, batch.group.documented.loads))
    normal = np.nan_to_num(found.normal)
    resisted = normal * (batch.group.failure_mode.side_weights > 0)
    with np.errstate(invalid="ignore", divide="ignore"):
        growth = _along(cases, rows, normal, (batch.cases.levels * loads[:, None])[..., None])
        growth /= (resisted * design_forces_along(batch, rows, normal)).sum(axis=0)[:, None]
        by_scale = np.log(np.where(1 + growth < _LEAST_SHARE, np.nan, 1 + growth))
    return by_scale * (found.alpha[THETA_R] / state.theta_R_log_std[rows.check])[:, None] - _pushes(
        state, rows, found
    )


def _pushes(state: LimitState, rows: Rows, found: Solutions) -> Array:
    """(rows, options): how far each option takes β down, from the design points `found`.

    It adds to the forces there, and its own scatter turns the design point, which is of the second order.
    """
    here, further = (
        state.multipliers_by_role(state.action_values(found.u + step), rows.case) for step in (0.0, _STEP)
    )
    pushes, slopes = (
        _along(state.cases, rows, found.normal, each) for each in (here, (further - here) / _STEP)
    )
    # Both variables of an action took the step.
    return pushes + found.beta[:, None] * slopes**2 / 4


def _along(cases: Cases, rows: Rows, normal: Array, multipliers: Array) -> Array:
    """(rows, options): what each adds along `normal`, less its column's own. `multipliers` are (actions,
    roles, rows)."""
    options, columns = cases.options, cases.columns
    read = np.flatnonzero(np.nan_to_num(normal).any(axis=1))
    along = np.einsum(
        "fms,fm->ms", columns.table[read[:, None], columns.position[rows.station]], normal[read]
    )
    added = along[:, options.slot] * multipliers[columns.owners[options.column], options.role].T
    return added - np.take_along_axis(added, rows.case[:, options.column], axis=1)
