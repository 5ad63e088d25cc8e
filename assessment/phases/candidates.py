"""The rows that may govern a check, with their β and margin on the planes of a `Survey`.

Each way of failing gives a row for every station and turn: the case that goes furthest along its plane's
normal. No other has a lower β on that plane. Near the limit it has the least margin too, since more load
enlarges the strict design and not the real section; `rivals` later tries its neighbours.
"""

from typing import NamedTuple

import numpy as np

from assessment.core.arrays import Array, Indices, Mask
from assessment.demand.effects import FORCES
from assessment.phases.batch import Batch
from assessment.phases.form import grounds_of
from assessment.phases.groups import every_row
from assessment.phases.heavy import failing_forces
from assessment.phases.indexing import among, least_by, least_of_each, pairs
from assessment.phases.limit_state import THETA_R, Rows
from assessment.phases.partial_factors import representative_strengths
from assessment.phases.planes.layout import OWN
from assessment.phases.planes.problems import Problems
from assessment.phases.planes.space import Space
from assessment.phases.planes.ways import Ground, Ways
from assessment.phases.requirement import required_beta, unloaded_cap
from assessment.phases.search import BETA_LIMIT
from assessment.phases.sides import design_forces_along, rough_scales
from assessment.phases.survey import Survey, extreme_rows, survey

_N = FORCES.index("N_kn")
FEW_CASES, _FEW_IF_TESTED = 6, 64
"""Up to so many, every case is tried. A load test may clear the extreme case and leave a milder one."""
_BEYOND = 3.0
"""The β of strict designs differ by less. So a row this far past the least β of its check, and past a usual
requirement, has not the least margin."""
_SHAKEN, _SHALLOW = 0.25, 5.0
"""Past this utilisation in an earthquake, β is seldom above 4. A section is then taken no further than so
many standard deviations from its median, unless its β proves to be."""
_NEAR_THE_LIMIT = 0.6
"""A row with such a utilisation is kept whatever its β: its strict design can have a β of 7, where the
combination leaves out a favourable weight."""
_LEAST_ERROR, _AT_A_CORNER, _ON_A_CURVE = 0.015, 0.15, 0.5
"""The least error of an estimate of β. A plane's ln u errs besides, by so many times the distance from where
it touches, and so many times its square. They are tuned on studies/arrangements."""
_UNCHECKED_ERROR = 1.5
"""Of an estimate on a first plane that could not be taken again."""
_STEADY = 0.3
"""A β that changes by less from one plane to the next can be relied on to pass over other ways."""
_ALIKE, _NO_LOSS = 0.05, 0.002
"""Two rows are alike if their design points and their strict designs differ by less than the first part. One
may then stand for the other, though that has the second less in β."""
_MAIN = 0.5
"""Of the greatest force, with its weight."""
_GREATEST_SCALE = 1e9
_PAST = 0.02
"""A failure at the very reversal of the forces belongs to the side beyond it, so that is read this far
past."""


class Candidates(NamedTuple):
    """One for each row and face."""

    rows: Rows
    forces: Array
    """(forces, rows): at the design point. They are nil where it may lie on either side."""
    beta: Array
    margin: Array
    error: Array
    """What those two may be too high by, as the planes were taken elsewhere."""
    is_steady: Mask
    """Whether the β of its way hardly moved with its last plane."""
    is_echo: Mask
    """Whether it all but repeats a worse one, which may stand for it if that proves to be as estimated."""


def are_listed(batch: Batch) -> bool:
    """Whether every case is a candidate."""
    return batch.random_cases.count <= FEW_CASES


async def candidates(batch: Batch, checks: Indices, in_full: Indices) -> tuple[Candidates, list[Ground]]:
    """Those of `checks`, and what their searches start from. `in_full` keep every row."""
    space = Space(batch.real)
    surveyed, least = await _surveyed(batch, space, checks)
    ways, check = surveyed.ways, surveyed.rows.check
    radius = np.maximum(least, required_beta(batch, np.array(unloaded_cap(batch)))) + _BEYOND
    radius[in_full] = np.inf

    def matters(rows: Rows, way: Indices, beta: Array, limit: float) -> Mask:
        is_near = ~(beta >= np.minimum(radius[rows.check], limit))
        far = np.flatnonzero(~is_near & (batch.strict_utilisation[rows.check] > _NEAR_THE_LIMIT))
        if far.size:
            utilisation = _design_utilisations(batch, space, rows.take(far), ways.take(way[far]))
            is_near[far] = utilisation > _NEAR_THE_LIMIT
        return is_near

    is_kept = matters(surveyed.rows, np.arange(len(check)), surveyed.beta, BETA_LIMIT + 1)
    way, rows = _rows(batch, space, surveyed, is_kept, in_full)
    problems, each = Problems(space, batch.real, rows), np.arange(len(way))
    item, found = problems.explored(each, ways, way)
    kept = np.flatnonzero(matters(rows.take(item), way[item], found.beta, BETA_LIMIT))
    way, rows, found = way[item[kept]], rows.take(item[kept]), found.take(kept)
    points = problems.points(item[kept], found.u - _PAST * found.alpha)
    forces = space.widened(points[:, : len(space.forces)])
    if space.axes.is_proportional:
        # With next to no resistance, a face fails where the forces reverse, which may be on either side.
        forces[:, np.isinf(surveyed.change[way]) | space.may_lose_its_bars] = 0.0

    # The ways of a row with like forces are one side, which has the least β of any. One that has not settled
    # may promise a failure that is not there, and must not hide another.
    is_steady = surveyed.change < _STEADY
    first = least_of_each(found.beta, rows.keys + 2 * _patterns(batch, forces) + is_steady[way])
    way, rows, forces = way[first], rows.take(first), forces[:, first]
    grounds = grounds_of(batch, _within(surveyed, batch, radius), checks)
    direction = space.widened(ways.direction[way]) * (batch.group.failure_mode.side_weights > 0)
    scale = rough_scales(batch, rows, direction)
    admissible = np.max(
        [_admissible(batch, each, surveyed, rows, way, scale, direction) for each in grounds[1:]], axis=0
    )
    beta, admissible = (
        np.clip(np.nan_to_num(each), -BETA_LIMIT, BETA_LIMIT) for each in (found.beta[first], admissible)
    )
    angle, change = space.distances(ways.planes[way, OWN], ways.points[way, OWN], points[first])
    beta_by_g = np.nan_to_num(found.alpha[first, THETA_R], nan=1.0) / batch.real.theta_R_log_std[rows.check]
    error = _LEAST_ERROR + np.abs(beta_by_g) * (_AT_A_CORNER * angle + _ON_A_CURVE * (angle**2 + change**2))
    error += _UNCHECKED_ERROR * np.isinf(surveyed.change[way])
    margin = beta - required_beta(batch, admissible, scale)
    pool = Candidates(rows, forces, beta, margin, error, is_steady[way], np.zeros(len(way), dtype=bool))
    is_echo = _echoes(batch, space, pool, ways, way, points[first], scale, np.abs(beta_by_g))
    return pool._replace(is_echo=is_echo), grounds


def _echoes(
    batch: Batch,
    space: Space,
    pool: Candidates,
    ways: Ways,
    way: Indices,
    points: Array,
    scale: Array,
    by_g: Array,
) -> Mask:
    """Those that all but repeat the best on their plane, and are no worse. The two estimates err alike."""
    turn = way * (len(batch.cases.actions) + 1) + batch.random_cases.leaders(pool.rows.case)
    best = least_of_each(pool.beta, turn)
    best = best[turn[best].searchsorted(turn)]
    angle, change = space.distances(ways.planes[way, OWN], points[best], points)
    behind = np.minimum(pool.beta - pool.beta[best], pool.margin - pool.margin[best])
    is_alike = (angle + change < _ALIKE) & (np.abs(scale - scale[best]) <= _ALIKE * scale) & pool.is_steady
    # Where a moment or a shear has another sign, other bars may count. The resistance has no step in N.
    signs = np.sign(np.delete(pool.forces, _N, axis=0))
    is_alike &= (signs == signs[:, best]).all(axis=0)
    is_behind = behind > by_g * _AT_A_CORNER * (angle + change) - _NO_LOSS
    return is_alike & is_behind & (best != np.arange(len(best)))


async def _surveyed(batch: Batch, space: Space, checks: Indices) -> tuple[Survey, Array]:
    """With about the least β of each check. One that is sure to fail sooner is spared the deepest tails."""

    def least(found: Survey) -> Array:
        return least_by(
            found.rows.check, np.where(found.change < _STEADY, found.beta, np.inf), len(batch.group)
        )

    is_shallow = (batch.phase1.value[checks] > _SHAKEN) & (batch.situation.kind == "seismic")
    # Where the planes choose the cases, even one that is far off may choose a case that the others miss.
    is_shallow &= are_listed(batch)
    depth = np.where(is_shallow, _SHALLOW, np.inf) if is_shallow.any() else None
    beta = least(surveyed := await survey(space, checks, failing_forces(batch, checks), depth))
    if not (again := checks[is_shallow & (beta[checks] > _SHALLOW - 1)]).size:
        return surveyed, beta
    surveyed = surveyed.joined(await survey(space, again))
    return surveyed, least(surveyed)


def _within(surveyed: Survey, batch: Batch, radius: Array) -> Ground:
    """Without the spare ways whose section lies beyond the `radius` of their check."""
    spare, of_row = surveyed.spare, np.zeros(batch.group.rows.max() + 1)
    of_row[batch.group.rows] = radius
    is_beyond = np.asarray((np.abs(spare.start) > of_row[spare.row, None]).any(axis=1))
    return surveyed._replace(spare=spare.take(~is_beyond)).ground


def _rows(
    batch: Batch, space: Space, surveyed: Survey, is_kept: Mask, in_full: Indices
) -> tuple[Indices, Rows]:
    """Those of the ways that are kept, after the way of each."""
    cases, check = batch.random_cases, surveyed.rows.check
    is_listed = cases.count <= np.where(among(check, in_full, len(batch.group)), _FEW_IF_TESTED, FEW_CASES)
    found = [surveyed.rows._replace(check=np.arange(len(check))).take(is_kept & ~is_listed)]
    if (listed := np.flatnonzero(is_kept & is_listed)).size:
        item, station, number = every_row(batch.group, check[listed], len(cases.listed))
        found.append(Rows(listed[item], station, cases.listed[number]))
    if (others := np.flatnonzero(is_kept & ~is_listed)).size:
        item, rows = extreme_rows(space, check[others], surveyed.ways.direction[others])
        found[0] = found[0].joined(rows._replace(check=others[item])).distinct()
    rows = Rows.joined(*found)
    return rows.check, rows._replace(check=check[rows.check])


def _design_utilisations(batch: Batch, space: Space, rows: Rows, ways: Ways) -> Array:
    """About that of phase 1, of each row on the plane of its way."""
    points, group = ways.points[:, OWN].copy(), batch.group
    points[:, : len(space.forces)] = design_forces_along(batch, rows, space.widened(ways.direction))[
        space.forces
    ].T
    strengths = representative_strengths(group.updated, group.rows[rows.check])
    for column, (name, strength) in enumerate(strengths.items(), start=len(space.forces)):
        points[:, column] = strength / batch.strict_factors[name]
    return space.by_planes(ways.planes[:, OWN], points)


def _faces(batch: Batch, forces: Array) -> Indices:
    """A small number for the greatest of each column's forces, and its sign."""
    weighted = forces * batch.group.failure_mode.side_weights
    return np.vstack([weighted, -weighted]).argmax(axis=0)


def _patterns(batch: Batch, forces: Array) -> Indices:
    """A small number for the signs of each column's main forces."""
    weighted = forces * batch.group.failure_mode.side_weights
    main, places = _MAIN * np.abs(weighted).max(axis=0), 3.0 ** np.arange(len(forces))
    return np.asarray(places @ (weighted > main) - places @ (weighted < -main)).astype(np.intp)


def _admissible(
    batch: Batch, strict: Ground, surveyed: Survey, rows: Rows, way: Indices, scale: Array, direction: Array
) -> Array:
    """Of each row on the plane of its way, or with no resistance if no design combination loads it.

    A strict design has no very weak material. So where that is the way, it is tried on the others of its
    face.
    """
    space, ways, admissible = strict.space, strict.ways, np.empty(len(way))
    if (idle := np.flatnonzero(~(scale > 0))).size:
        reversals = Problems(space, space.state, rows.take(idle)).reversals(direction[:, idle])
        admissible[idle] = np.minimum(reversals, unloaded_cap(batch))
    loaded = np.flatnonzero(scale > 0)
    rows, way, each = rows.take(loaded), way[loaded], np.arange(len(loaded))
    weak, others = np.flatnonzero(surveyed.ways.is_weak[way]), np.flatnonzero(~surveyed.ways.is_weak)
    row, other = pairs(rows.check[weak], surveyed.rows.check[others])
    row, other = weak[row], others[other]
    face = _faces(batch, space.widened(ways.points[:, OWN, : len(space.forces)]))
    is_facing = face[way[row]] == face[other]
    row, way = np.concatenate([each, row[is_facing]]), np.concatenate([way, other[is_facing]])
    state = space.state.on_sides(rows.check, None, np.minimum(scale[loaded], _GREATEST_SCALE))
    admissible[loaded] = least_by(
        row, Problems(space, state, rows._replace(check=each)).estimated(row, ways, way).beta, len(each)
    )
    return admissible
