"""The design points of rows on their sides: started from planes, and finished on the real resistance."""

import numpy as np

from assessment.core.arrays import Indices
from assessment.phases.groups import least_by, pairs
from assessment.phases.limit_state import LimitState, Rows
from assessment.phases.planes.descent import REACH, descend
from assessment.phases.planes.layout import OWN, SLOPES, Found
from assessment.phases.planes.problems import Problems, Searches
from assessment.phases.planes.space import Space
from assessment.phases.planes.ways import Ways, ways_to_fail
from assessment.phases.search import BETA_LIMIT, Solutions, solve_towards
from assessment.phases.survey import extreme_rows, survey
from assessment.phases.usual import usual_point

_FACING = -0.3
"""The cosine between a side and the forces of a way, below which the way is of the other side."""
_PAST = 1.02
"""A careful search walks out to a point this much further than the one that it is given."""


def started(problems: Problems, ways: Ways) -> Searches:
    """Each row on every one of `ways` that is of its check and not of its other side."""
    space, (row, way) = problems.space, pairs(problems.of_resistance, ways.row)
    resisted = space.variables.resisted
    side = problems.side_planes[row, SLOPES : SLOPES + resisted] / space.weights[:resisted]
    forces = ways.points[way, OWN, :resisted] * space.weights[:resisted]
    is_facing = (side * forces).sum(axis=1) > _FACING * np.linalg.norm(side, axis=1) * np.linalg.norm(
        forces, axis=1
    )
    row, way = row[is_facing], way[is_facing]
    searches = problems.started(row, ways.take(way))
    if problems.state.situation.kind != "seismic":
        return searches
    # The hazard bends at each return period, so a plane can have a design point on either side of a bend.
    beta = searches.found.beta
    low = np.flatnonzero(beta < least_by(row, beta, len(problems.rows.check))[row] + REACH)
    again = ways.take(way[low])
    return searches.joined(problems.started(row[low], again._replace(start=np.nan_to_num(again.start))))


def hinted(problems: Problems, hints: Solutions) -> Searches:
    """Searches that start at design points of rows like these, and have no plane yet."""
    space, hints = problems.space, hints.take(np.abs(hints.beta) < BETA_LIMIT)
    planes = np.full((len(hints.beta), 2, SLOPES + len(space.forces) + len(space.sectional)), np.nan)
    u, normal = hints.u.T, np.zeros((len(planes), len(space.forces)))
    return Searches(
        hints.rows.check, planes, planes[..., SLOPES:], Found(hints.beta, u, 0 * u, normal, 0 * u)
    )


def followed(problems: Problems, searches: Searches, reach: float = REACH) -> tuple[Solutions, Searches]:
    """The design points of the real resistance to which the searches lead, and those that settled on
    planes."""
    settled, lost, starts = descend(problems, searches, reach)
    (beta, u, alpha, normal, _), rows = settled.found, problems.rows
    found = Solutions(
        rows.take(settled.row),
        np.clip(beta, -BETA_LIMIT, BETA_LIMIT),
        alpha.T,
        u.T,
        problems.space.widened(normal),
    )
    if lost.size:
        found = found.joined(solve_towards(problems.state, rows.take(lost), starts.T * _PAST))
    return found, settled


def finished(problems: Problems, searches: Searches, reach: float = REACH) -> tuple[Solutions, Searches]:
    """The same, with a result for every row.

    One that met no way of failing is out of reach, unless usual loads bring its forces to its side.
    """
    state, (found, settled) = problems.state, followed(problems, searches, reach)
    unmet = problems.rows.take(np.bincount(found.rows.check, minlength=len(problems.rows.check)) == 0)
    if not (count := len(unmet.check)):
        return found, settled
    usual = np.tile(usual_point(state)[:, None], count)
    is_loaded = ~(state.reach(usual, unmet) <= 0)
    remote = Solutions.without_normals(unmet, np.full(count, BETA_LIMIT), np.nan * usual, usual, state)
    return found.joined(remote.take(~is_loaded)).joined(
        solve_towards(state, unmet.take(is_loaded), usual[:, is_loaded])
    ), settled


def search_rows(
    state: LimitState, rows: Rows, hints: Solutions | None = None, reach: float = REACH
) -> Solutions:
    """The design points of `rows` within `reach` of each one's nearest. Each is a check of `state`, on a
    side."""
    space, distinct = Space(state), np.unique(state.group.rows[rows.check], return_index=True)[1]
    searches = started(problems := Problems(space, state, rows), ways_to_fail(space, rows.check[distinct])[0])
    return finished(problems, searches if hints is None else searches.joined(hinted(problems, hints)), reach)[
        0
    ]


def further_points(state: LimitState, best: Solutions, reach: float) -> Solutions:
    """The design points of the same rows, up to `reach` beyond their nearest. `state` has sides."""
    assert state.sides is not None
    own = state.on_sides(best.rows.check, state.sides[:, best.rows.check])
    found = search_rows(own, best.rows._replace(check=np.arange(len(best.beta))), reach=reach)
    return found.of_rows(best.rows.take(found.rows.check))


def search_checks(state: LimitState, checks: Indices) -> Solutions:
    """The design points of the rows that may have the least β of `checks`. No strict design is needed."""
    surveyed = survey(space := Space(state), checks)
    way, rows = extreme_rows(space, surveyed.rows.check, surveyed.ways.direction)
    ways, each = surveyed.ways.take(way), np.arange(len(way))
    beta = Problems(space, state, rows).started(each, ways).found.beta
    least = least_by(rows.check, beta, len(state.group))[rows.check]
    near = np.flatnonzero(
        (beta <= least) | (beta < np.minimum(np.maximum(least, 0.0) + 2 * REACH, BETA_LIMIT))
    )
    rows, sides = rows.take(near), state.side_of(space.widened(ways.points[near, OWN, : len(space.forces)]))
    problems = Problems(space, state.on_sides(rows.check, sides), rows._replace(check=each[: len(near)]))
    found = finished(problems, started(problems, surveyed.ground.ways))[0]
    return found.of_rows(rows.take(found.rows.check))
