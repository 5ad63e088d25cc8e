"""Which sides FORM solves on the real resistance: the best estimates first, until no other comes near."""

import numpy as np

from assessment.core.arrays import Array, Indices, Mask
from assessment.phases.batch import Batch
from assessment.phases.candidates import Candidates, are_listed, candidates
from assessment.phases.comparison import Form
from assessment.phases.form import grounds_of, solve_sides
from assessment.phases.heavy import failing_forces, heavy_rows
from assessment.phases.indexing import among, least_by, numbered, pairs
from assessment.phases.life_safety import safe_beta
from assessment.phases.planes.problems import Problems
from assessment.phases.planes.seeds import first_ways
from assessment.phases.planes.space import Space
from assessment.phases.planes.ways import Ground
from assessment.phases.requirement import OVERLOAD
from assessment.phases.results import BETA_BOUND
from assessment.phases.rivals import rivals
from assessment.phases.search import BETA_LIMIT
from assessment.phases.sides import Sides, both_sides, facing

_FEW_ROWS = 64
"""Stations times cases. Up to so many, solving them all is quicker than choosing among them."""
_ROUNDS = 8
_STRICT_ERROR = 0.025
"""Of a margin. The planes are taken where the real section fails, and a strict design fails sooner."""
_ALLOWANCE = 0.3
"""A side that seems to pass by less is solved, since a simulation may take that much from FORM's β."""
_UNSTEADY = 0.5
"""About how much too low an estimate is on a plane that has not settled."""
_WORTH_A_ROUND = 60
"""So many more sides cost about as much as one more round does with none."""
_BELIED = 0.02
"""An echo is solved after all if it promises so much less than any side that was."""
_HOPELESS = -0.15
"""A check with a side so far short fails whatever its others do."""


async def solve_checks(batch: Batch, checks: Indices, seed: int, in_full: Indices) -> tuple[Form, Indices]:
    """FORM on the sides that may govern, and the checks with a strict design that is infinite or no number.

    The checks `in_full` have every side solved that can fail.
    """
    if batch.group.station_count[checks].sum() * batch.random_cases.count <= _FEW_ROWS:
        return await _solve_every_side(batch, checks, seed)
    pool, grounds = await candidates(batch, checks, in_full)
    is_wanted, count = _first_contenders(batch, pool) & ~pool.is_echo, len(batch.group)
    is_wanted |= among(pool.rows.check, in_full, count) & (pool.beta < BETA_BOUND)
    is_open = ~is_wanted
    # Where nothing is within reach, the case of phase 1 stands for the check.
    is_reached = among(checks, pool.rows.check[is_wanted & pool.forces.any(axis=0)], count)
    heavy, heavy_forces = heavy_rows(batch, checks, ~is_reached)
    rows, forces = (
        pool.rows.take(is_wanted).joined(heavy),
        np.hstack([pool.forces[:, is_wanted], heavy_forces]),
    )
    form, unsized, solved, hints = None, [], np.empty(0, dtype=np.intp), None
    for _ in range(_ROUNDS):
        sides, source = facing(batch, rows, forces)
        unsized.append(sides.rows.check[~np.isfinite(sides.scale)])
        keys = np.concatenate([solved, _keys(sides)])
        new = numbered(keys)[0] - len(solved)
        new = new[new >= 0]
        new = new[(np.isfinite(sides.scale) & sides.direction.any(axis=0))[new]]
        if form is not None and not new.size:
            break
        sides = sides.take(new)
        if hints is not None:
            side, hint = pairs(source[new], hints.rows.check)
            hints = hints.take(hint).of_rows(sides.own_rows.take(side))
        found, first = await solve_sides(batch, sides, hints, seed, grounds), len(solved)
        form, solved = found if form is None else form.joined(found), np.append(solved, keys[first + new])

        is_wanted = is_open & _contenders(
            batch, pool, form.sides.rows.check, form.real.best.beta, form.margin
        )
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


async def _solve_every_side(batch: Batch, checks: Indices, seed: int) -> tuple[Form, Indices]:
    """All but those that no design combination loads, nor any actions within reach."""
    space, sides = Space(batch.real), both_sides(batch, batch.real.every_row(checks))
    ground = Ground(space, (await first_ways(space, checks, failing=failing_forces(batch, checks)))[0])
    is_sized, reversal = np.isfinite(sides.scale), Problems(space, batch.real, sides.rows).reversals
    is_loaded = (sides.scale > 0) | ~(reversal(sides.direction) >= BETA_LIMIT)
    chosen = sides.take(is_sized & is_loaded & sides.direction.any(axis=0))
    form = await solve_sides(batch, chosen, None, seed, grounds_of(batch, ground, checks))
    return form, np.unique(sides.rows.check[~is_sized])


def _keys(sides: Sides) -> Indices:
    """Equal only for equal sides. The two of a row differ in the sign of their greatest component."""
    main = np.abs(sides.direction).argmax(axis=0)
    return sides.rows.keys + (sides.direction[main, np.arange(len(sides))] > 0)


def _first_contenders(batch: Batch, pool: Candidates) -> Mask:
    """If they are few, also those that would contend once the best estimates proved too low."""
    surely, perhaps = (
        _contenders(batch, pool, pool.rows.check, pool.beta + slack, pool.margin + slack)
        for slack in (0.0, pool.error + _UNSTEADY * ~pool.is_steady)
    )
    return surely | perhaps if np.count_nonzero(perhaps & ~surely) <= _WORTH_A_ROUND else surely


def _contenders(batch: Batch, pool: Candidates, of_known: Indices, beta: Array, margin: Array) -> Mask:
    """Those that may make their check fail, or have less than the `beta` or `margin` of its known sides."""
    least_margin, least_beta = (
        least_by(of_known, each, len(batch.group))
        for each in (np.where(beta < BETA_BOUND, margin, np.inf), beta)
    )
    check, beta, margin = (
        pool.rows.check,
        pool.beta - pool.error,
        pool.margin * (1 - _STRICT_ERROR * (pool.margin > 0)) - pool.error,
    )
    may_govern = ((margin < least_margin[check]) | (beta < least_beta[check])) & (beta < BETA_BOUND)
    is_overloaded = batch.strict_utilisation[check] > OVERLOAD
    enough = np.maximum(safe_beta(batch), np.where(is_overloaded, batch.basis.target_beta, -np.inf))
    may_fail = ((margin < _ALLOWANCE) | (beta < enough + _ALLOWANCE)) & (pool.beta < BETA_LIMIT)
    may_pass = least_margin[check] > _HOPELESS
    is_belied = may_pass & (pool.margin < least_margin[check] - _BELIED)
    is_belied |= pool.beta < least_beta[check] - _BELIED
    return (may_govern | may_fail & may_pass) & (is_belied | ~pool.is_echo)
