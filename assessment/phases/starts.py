"""Where the searches for the design points of some rows begin."""

import numpy as np

from assessment.core.arrays import Array, Indices, Mask
from assessment.phases.indexing import least_by, pairs, taken
from assessment.phases.planes.descent import REACH
from assessment.phases.planes.layout import LOG_U, OWN, RIDGE, SIDE, SLOPES, Found, Searches, is_switch
from assessment.phases.planes.problems import Problems
from assessment.phases.planes.ways import Ground
from assessment.phases.search import BETA_LIMIT, Solutions

_FACING, _OPPOSITE = -0.3, -0.9999
"""The cosine between a side and the forces of a way, below which the way is of the other side. A first plane
may be taken far from where it fails, and has the second."""
_RARE, _LEADING = 1.5, 3.0
"""In standard deviations: an action that a failure rests on, and where the leading one starts by itself."""


def started(problems: Problems, ground: Ground) -> Searches:
    """Each row on every way of its check, but for those known to be of its other side."""
    ways = ground.ways
    row, way = pairs(problems.of_resistance, ways.row)
    row, way = taken((row, way), _are_facing(problems, ground, row, way))
    item, found = problems.explored(row, ways, way)
    row, way = row[item], way[item]
    is_near = found.beta < least_by(row, found.beta, len(problems.rows.check))[row] + REACH
    if problems.state.situation.kind == "seismic":
        # The hazard bends at each return period, so a plane can have a design point on either side of a bend.
        (again,) = is_near.nonzero()
        start = _medians_for_nan(ways.start.take(way[again], 0))
    else:
        again, start = _with_the_leader_alone(problems, row, found, is_near, ways.start, way)
    if again.size:
        found = found.joined(problems.estimated(row[again], ways, way[again], start))
        row, way = np.concatenate([row, row[again]]), np.concatenate([way, way[again]])
    return Searches(row, ways.planes.take(way, 0), ways.points.take(way, 0), found)


def _medians_for_nan(start: Array) -> Array:
    return np.where(np.isnan(start), 0.0, start)


def _are_facing(problems: Problems, ground: Ground, row: Indices, way: Indices) -> Mask:
    ways = ground.ways
    weights = problems.space.weights[: problems.space.variables.resisted, None]
    sides = problems.loading.sides[:, SLOPES : SLOPES + len(weights)].T / weights
    forces = ways.points[:, OWN, : len(weights)].T * weights
    sides, forces = (each / np.maximum(np.sqrt((each**2).sum(axis=0)), 1e-300) for each in (sides, forces))
    # With no resistance, or past a change of sign, a plane too may fail far from where it was taken.
    is_loose = np.isinf(ways.planes[:, OWN, LOG_U]) | is_switch(ways.planes[:, RIDGE])
    least = np.where(is_loose | (not ground.is_settled), _OPPOSITE, _FACING)
    is_facing = (sides.take(row, 1) * forces.take(way, 1)).sum(axis=0) > least[way]
    # With none of its own, a side may still fail at its edge, as the other side does.
    return is_facing | (np.bincount(row[is_facing], minlength=len(problems.rows.check))[row] == 0)


def _with_the_leader_alone(
    problems: Problems, row: Indices, found: Found, is_near: Mask, starts: Array, way: Indices
) -> tuple[Indices, Array]:
    """The searches that end under an accompanying action, and their start under the leading one alone."""
    if len(variable := problems.space.variable_actions) < 2:
        return row[:0], starts[:0]
    of_actions, (near,) = problems.space.variables.of_actions, (is_near & (found.beta < BETA_LIMIT)).nonzero()
    leading = np.vstack([of_actions, [0, 0]])[problems.state.cases.leaders(problems.rows.case)[row[near]]]
    greatest = variable[found.u[near][:, variable].sum(axis=2).argmax(axis=1), 0]
    is_under_another = (greatest != leading[:, 0]) & (found.u[near, greatest] > _RARE) & (leading[:, 1] > 0)
    start = _medians_for_nan(starts[way[near[is_under_another]]])
    start[np.arange(len(start))[:, None], leading[is_under_another]] = _LEADING
    return near[is_under_another], start


def hinted(problems: Problems, hints: Solutions) -> Searches:
    """Searches that start at design points of rows like these, and have no plane yet."""
    space, hints = problems.space, hints.take(np.abs(hints.beta) < BETA_LIMIT)
    planes = np.full((len(hints.beta), SIDE, SLOPES + len(space.forces) + len(space.sectional)), np.nan)
    found = Found.starting_at(hints.u.T.copy(), len(space.forces))._replace(beta=hints.beta)
    return Searches(hints.rows.check, planes, planes[..., SLOPES:].copy(), found)
