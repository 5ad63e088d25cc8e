"""Where the searches for the design points of some rows begin."""

import numpy as np

from assessment.core.arrays import Array, Indices, Mask
from assessment.phases.indexing import least_by, pairs, taken
from assessment.phases.planes.descent import REACH
from assessment.phases.planes.layout import OWN, SLOPES, Found, Searches
from assessment.phases.planes.problems import Problems
from assessment.phases.planes.ways import Ground, Ways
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
    least = _FACING if ground.is_settled else _OPPOSITE
    row, way = taken((row, way), _are_facing(problems, row, ways.points[way, OWN], least))
    item, found = problems.explored(row, ways, way)
    row, way = row[item], way[item]
    searches = Searches(row, ways.planes[way], ways.points[way], found)
    if problems.state.situation.kind != "seismic":
        return _with_the_leader_alone(problems, searches, ways, way)
    # The hazard bends at each return period, so a plane can have a design point on either side of a bend.
    beta = searches.found.beta
    low = np.flatnonzero(beta < least_by(row, beta, len(problems.rows.check))[row] + REACH)
    return searches.joined(
        problems.started(row[low], ways._replace(start=np.nan_to_num(ways.start)), way[low])
    )


def _are_facing(problems: Problems, row: Indices, points: Array, least: float) -> Mask:
    weights = problems.space.weights[: problems.space.variables.resisted]
    side = problems.loading.sides[row, SLOPES : SLOPES + len(weights)] / weights
    forces = points[:, : len(weights)] * weights
    lengths = np.sqrt((side**2).sum(axis=1) * (forces**2).sum(axis=1))
    is_facing = (side * forces).sum(axis=1) > least * lengths
    # With none of its own, a side may still fail at its edge, as the other side does.
    return is_facing | (np.bincount(row[is_facing], minlength=len(problems.rows.check))[row] == 0)


def _with_the_leader_alone(problems: Problems, searches: Searches, ways: Ways, way: Indices) -> Searches:
    """A search that ends under an accompanying action starts again under the leading one alone."""
    of_actions = problems.space.variables.of_actions
    if len(variable := problems.space.variable_actions) < 2:
        return searches
    row, beta, u = searches.row, searches.found.beta, searches.found.u
    leading = np.vstack([of_actions, [0, 0]])[problems.state.cases.leaders(problems.rows.case)[row]]
    greatest = variable[u[:, variable].sum(axis=2).argmax(axis=1)]
    is_near = beta < np.minimum(least_by(row, beta, len(problems.rows.check))[row] + REACH, BETA_LIMIT)
    is_under_another = (greatest[:, 0] != leading[:, 0]) & (u[np.arange(len(row)), greatest[:, 0]] > _RARE)
    if not (again := np.flatnonzero(is_near & is_under_another & (leading[:, 1] > 0))).size:
        return searches
    own, each = ways.take(way[again]), np.arange(len(again))
    start = np.nan_to_num(own.start)
    start[each[:, None], leading[again]] = _LEADING
    return searches.joined(problems.started(row[again], own._replace(start=start), each))


def hinted(problems: Problems, hints: Solutions) -> Searches:
    """Searches that start at design points of rows like these, and have no plane yet."""
    space, hints = problems.space, hints.take(np.abs(hints.beta) < BETA_LIMIT)
    planes = np.full((len(hints.beta), 2, SLOPES + len(space.forces) + len(space.sectional)), np.nan)
    found = Found.starting_at(hints.u.T, len(space.forces))._replace(beta=hints.beta)
    return Searches(hints.rows.check, planes, planes[..., SLOPES:], found)
