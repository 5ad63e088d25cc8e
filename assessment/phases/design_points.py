"""The design points of rows on their sides: started from planes, and finished on the real resistance."""

import numpy as np

from assessment.core.arrays import Array, Indices
from assessment.phases.indexing import least_by, least_of_each, numbered, pairs
from assessment.phases.limit_state import THETA_E, LimitState, Rows
from assessment.phases.planes.descent import REACH, STRAYED, Descent, run
from assessment.phases.planes.layout import OWN, SLOPES, Found, Searches
from assessment.phases.planes.problems import Problems
from assessment.phases.planes.seeds import first_ways
from assessment.phases.planes.space import Space
from assessment.phases.planes.ways import Ways
from assessment.phases.search import BETA_LIMIT, Solutions, solve_towards
from assessment.phases.survey import extreme_rows, survey
from assessment.phases.usual import usual_point

_FACING = -0.3
"""The cosine between a side and the forces of a way, below which the way is of the other side."""
_RARE, _LEADING = 1.5, 3.0
"""In standard deviations: an action that a failure rests on, and where the leading one starts by itself."""
_ON_THE_WAY = np.array([0.15, 0.35, 0.6, 0.9])
"""Parts of the way from a promised design point out to the distance of the one that was found."""
_PAST = 1.02
"""A careful search walks out to a point this much further than the one that it is given."""


def started(problems: Problems, ways: Ways) -> Searches:
    """Each row on every one of `ways` that is of its check and not of its other side, if any is."""
    space, (row, way) = problems.space, pairs(problems.of_resistance, ways.row)
    resisted = space.variables.resisted
    side = problems.loading.sides[row, SLOPES : SLOPES + resisted] / space.weights[:resisted]
    forces = ways.points[way, OWN, :resisted] * space.weights[:resisted]
    lengths = np.sqrt((side**2).sum(axis=1) * (forces**2).sum(axis=1))
    is_facing = (side * forces).sum(axis=1) > _FACING * lengths
    # With none of its own, a side may still fail at its edge, as the other side does.
    is_facing |= np.bincount(row[is_facing], minlength=len(problems.rows.check))[row] == 0
    row, way = row[is_facing], way[is_facing]
    searches = problems.started(row, ways, way)
    if problems.state.situation.kind != "seismic":
        return _with_the_leader_alone(problems, searches, ways, way)
    # The hazard bends at each return period, so a plane can have a design point on either side of a bend.
    beta = searches.found.beta
    low = np.flatnonzero(beta < least_by(row, beta, len(problems.rows.check))[row] + REACH)
    return searches.joined(
        problems.started(row[low], ways._replace(start=np.nan_to_num(ways.start)), way[low])
    )


def _with_the_leader_alone(problems: Problems, searches: Searches, ways: Ways, way: Indices) -> Searches:
    """A search that ends under an accompanying action starts again under the leading one alone."""
    of_actions = problems.space.variables.of_actions
    variable = np.array(sorted({(size, factor) for size, factor in of_actions.tolist() if factor}))
    if len(variable) < 2:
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


def followed(descent: Descent, reach: float = REACH) -> Solutions:
    """The design points within `reach` of each row's nearest, once a descent has run."""
    (row, found), problems = descent.met(reach), descent.problems
    beta, normal = np.clip(found.beta, -BETA_LIMIT, BETA_LIMIT), problems.space.widened(found.normal)
    met = Solutions(problems.rows.take(row), beta, found.alpha.T, found.u.T, normal)
    lost, starts = descent.unsettled()
    if lost.size:
        met = met.joined(solve_towards(problems.state, problems.rows.take(lost), starts.T * _PAST))
    # A failure that was passed on the way bounds β, whatever became of its search.
    least = least_by(met.rows.check, met.beta, len(problems.rows.check))
    strayed, points = descent.failures_within(least)
    promised, behind = _failures_promised(descent, least)
    strayed, points = np.concatenate([strayed, promised]), np.concatenate([points, behind])
    if not strayed.size:
        return met
    nearest = least_of_each(distance := np.linalg.norm(points, axis=1), strayed)
    rows, points, distance = problems.rows.take(strayed[nearest]), points[nearest], distance[nearest]
    careful = solve_towards(problems.state, rows, points.T * _PAST)
    passed = Solutions.without_normals(
        rows, distance, -points.T / np.maximum(distance, 1e-300), points.T, problems.state
    )
    return met.joined(careful).joined(passed.take(careful.beta > distance))


def _failures_promised(descent: Descent, beta: Array) -> tuple[Indices, Array]:
    """Sure failures nearer than each row's `beta`, on the way to those that its first planes promised.

    A face may begin only past its plane's design point, so that a search meets another there and follows it.
    """
    problems, (row, u) = descent.problems, descent.promised_within(beta)
    if not row.size:
        return row, u
    limit, distance = np.minimum(beta[row], BETA_LIMIT), np.linalg.norm(u, axis=1)
    stretches = 1 + np.outer(limit / distance - 1, _ON_THE_WAY)
    u = (u[:, None] * stretches[..., None]).reshape(-1, u.shape[1])
    row, limit = row.repeat(len(_ON_THE_WAY)), limit.repeat(len(_ON_THE_WAY))
    # From any point, θ_R and θ_E alone reach failure at a known distance.
    state, rows = problems.state, problems.rows.take(row)
    u[:, : THETA_E + 1], slopes = 0.0, problems.loading.models[row, 1:]
    with np.errstate(invalid="ignore"):
        lacking = np.maximum(state.margin(u.T, rows), 0.0)
        u[:, : THETA_E + 1] = -slopes * (lacking / (slopes**2).sum(axis=1))[:, None]
    is_nearer = np.linalg.norm(u, axis=1) < limit - STRAYED
    return row[is_nearer], u[is_nearer]


def finished(descent: Descent, reach: float = REACH) -> Solutions:
    """The same, with a result for every row.

    One that met no way of failing is out of reach, unless usual loads bring its forces to its side.
    """
    state, rows, found = descent.problems.state, descent.problems.rows, followed(descent, reach)
    if (is_met := np.bincount(found.rows.check, minlength=len(rows.check)) > 0).all():
        return found
    unmet = rows.take(~is_met)
    usual = np.tile(usual_point(state)[:, None], len(unmet.check))
    is_loaded = ~(state.reach(usual, unmet) <= 0)
    remote = Solutions.without_normals(
        unmet, np.full(len(is_loaded), BETA_LIMIT), np.nan * usual, usual, state
    )
    loaded = solve_towards(state, unmet.take(is_loaded), usual[:, is_loaded])
    return found.joined(remote.take(~is_loaded)).joined(loaded)


def search_rows(
    state: LimitState, rows: Rows, hints: Solutions | None = None, reach: float = REACH
) -> Solutions:
    """The design points within `reach` of each row's nearest. Each row is a check of `state`, on a side."""
    space, distinct = Space(state), numbered(state.group.rows[rows.check])[0]
    searches = started(problems := Problems(space, state, rows), first_ways(space, rows.check[distinct])[0])
    if hints is not None:
        searches = searches.joined(hinted(problems, hints))
    run([descent := Descent(problems, searches, reach)])
    return finished(descent, reach)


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
    ways, each = surveyed.ways, np.arange(len(way))
    beta = Problems(space, state, rows).estimated(each, ways, way).beta
    least = least_by(rows.check, beta, len(state.group))[rows.check]
    near = np.flatnonzero(
        (beta <= least) | (beta < np.minimum(np.maximum(least, 0.0) + 2 * REACH, BETA_LIMIT))
    )
    rows, sides = (
        rows.take(near),
        state.side_of(space.widened(ways.points[way[near], OWN, : len(space.forces)])),
    )
    problems = Problems(space, state.on_sides(rows.check, sides), rows._replace(check=each[: len(near)]))
    run([descent := Descent(problems, started(problems, surveyed.ground.ways))])
    found = finished(descent)
    return found.of_rows(rows.take(found.rows.check))
