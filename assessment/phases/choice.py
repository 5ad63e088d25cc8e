"""Which sides FORM solves on the real resistance: the best estimates first, until no other comes near."""

import numpy as np

from assessment.core.arrays import Array, Indices, Mask
from assessment.phases.batch import Batch
from assessment.phases.candidates import Candidates, are_listed, candidates
from assessment.phases.comparison import Form
from assessment.phases.form import solve_sides
from assessment.phases.heavy import heavy_rows
from assessment.phases.indexing import least_by, pairs
from assessment.phases.life_safety import safe_beta
from assessment.phases.requirement import OVERLOAD
from assessment.phases.results import BETA_BOUND
from assessment.phases.rivals import rivals
from assessment.phases.search import BETA_LIMIT
from assessment.phases.sides import Sides, facing

_ROUNDS = 8
_STRICT_ERROR = 0.025
"""Of a margin. The planes are taken where the real section fails, and a strict design fails sooner."""
_ALLOWANCE = 0.3
"""A side that seems to pass by less is solved, since a simulation may take that much from FORM's β."""
_HOPELESS = -0.15
"""A check with a side so far short fails whatever its others do."""


def solve_checks(batch: Batch, checks: Indices, seed: int, in_full: Indices) -> tuple[Form, Indices]:
    """FORM on the sides that may govern, and the checks with a strict design that is infinite or no number.

    The checks `in_full` have every side solved that can fail.
    """
    pool, grounds = candidates(batch, checks, in_full)
    margin = np.where(pool.beta < BETA_BOUND, pool.margin, np.inf)
    is_wanted = _contenders(
        batch, pool, *(least_by(pool.rows.check, each, len(batch.group)) for each in (margin, pool.beta))
    )
    is_wanted |= np.isin(pool.rows.check, in_full) & (pool.beta < BETA_BOUND)
    is_open = ~is_wanted
    # Where nothing is within reach, the case of phase 1 stands for the check.
    heavy, heavy_forces = heavy_rows(batch, checks, ~np.isin(checks, pool.rows.check[is_wanted]))
    rows, forces = (
        pool.rows.take(is_wanted).joined(heavy),
        np.hstack([pool.forces[:, is_wanted], heavy_forces]),
    )
    form, unsized, solved, hints = None, [], np.empty(0, dtype=np.intp), None
    for _ in range(_ROUNDS):
        sides, source = facing(batch, rows, forces)
        unsized.append(sides.rows.check[~np.isfinite(sides.scale)])
        keys, new = np.unique(_keys(sides), return_index=True)
        new = new[
            np.isfinite(sides.scale[new]) & sides.direction[:, new].any(axis=0) & ~np.isin(keys, solved)
        ]
        if form is not None and not new.size:
            break
        if hints is not None:
            side, hint = pairs(source[new], hints.rows.check)
            hints = hints.take(hint).of_rows(sides.take(new).own_rows.take(side))
        found, first = solve_sides(batch, sides.take(new), hints, seed, grounds), len(solved)
        form, solved = (
            found if form is None else form.joined(found),
            np.concatenate([solved, _keys(found.sides)]),
        )

        beta = form.real.best.beta
        margin = np.where(beta < BETA_BOUND, form.margin, np.inf)
        least = (least_by(form.sides.rows.check, each, len(batch.group)) for each in (margin, beta))
        is_wanted = is_open & _contenders(batch, pool, *least)
        is_open &= ~is_wanted
        rows, forces, hints = pool.rows.take(is_wanted), pool.forces[:, is_wanted], None
        if not are_listed(batch):
            neighbours, parent = rivals(form, first)
            points = form.real.best.take(parent)
            hints = points.of_rows(neighbours._replace(check=np.arange(len(parent))))
            rows, forces = (
                neighbours.joined(rows),
                np.hstack([batch.real.forces_at(points.u, neighbours), forces]),
            )
        if not len(rows.check):
            break
    assert form is not None
    return form, np.unique(np.concatenate(unsized))


def _keys(sides: Sides) -> Indices:
    """Equal only for equal sides. The two of a row differ in the sign of their greatest component."""
    main = np.abs(sides.direction).argmax(axis=0)
    return sides.rows.keys + (sides.direction[main, np.arange(len(sides))] > 0)


def _contenders(batch: Batch, pool: Candidates, least_margin: Array, least_beta: Array) -> Mask:
    """Those that may have the least margin or the least β of their check, or make it fail."""
    check, beta, margin = (
        pool.rows.check,
        pool.beta - pool.error,
        pool.margin * (1 - _STRICT_ERROR * (pool.margin > 0)) - pool.error,
    )
    may_govern = ((margin < least_margin[check]) | (beta < least_beta[check])) & (beta < BETA_BOUND)
    is_overloaded = batch.strict_utilisation[check] > OVERLOAD
    enough = np.maximum(safe_beta(batch), np.where(is_overloaded, batch.basis.target_beta, -np.inf))
    may_fail = (np.minimum(margin, beta - enough) < _ALLOWANCE) & (pool.beta < BETA_LIMIT)
    return may_govern | may_fail & (least_margin[check] > _HOPELESS)
