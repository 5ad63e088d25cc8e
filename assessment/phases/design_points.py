"""The design points of rows on their sides: started from planes, and finished on the real resistance."""

import numpy as np

from assessment.core.arrays import Indices
from assessment.phases.indexing import least_by, numbered
from assessment.phases.limit_state import LimitState, Rows
from assessment.phases.planes.descent import REACH, Descent
from assessment.phases.planes.layout import OWN
from assessment.phases.planes.problems import Problems
from assessment.phases.planes.seeds import first_ways
from assessment.phases.planes.sharing import completed
from assessment.phases.planes.space import Space
from assessment.phases.planes.ways import Ground
from assessment.phases.search import BETA_LIMIT, Solutions, solve_towards
from assessment.phases.starts import hinted, started
from assessment.phases.sure_failures import sure_failures
from assessment.phases.survey import extreme_rows, survey
from assessment.phases.usual import usual_point

_PAST = 1.02
"""A careful search walks out to a point this much further than the one that it is given."""


async def followed(descent: Descent, reach: float = REACH) -> Solutions:
    """Runs it, and gives the design points within `reach` of each row's nearest."""
    await descent.run()
    met = _met(descent, reach)
    if (sure := await sure_failures(descent, met.rows.check, met.beta)) is None:
        return met
    # A sure failure bounds β, whatever becomes of the careful search towards it.
    careful = solve_towards(descent.problems.state, sure.rows, sure.u * _PAST)
    return met.joined(careful).joined(sure.take(careful.beta > sure.beta))


def _met(descent: Descent, reach: float) -> Solutions:
    (row, found), problems = descent.met(reach), descent.problems
    beta, normal = found.beta.clip(-BETA_LIMIT, BETA_LIMIT), problems.space.widened(found.normal)
    met = Solutions(problems.rows.take(row), beta, found.alpha.T, found.u.T, normal)
    lost, starts = descent.unsettled()
    if lost.size:
        met = met.joined(solve_towards(problems.state, problems.rows.take(lost), starts.T * _PAST))
    return met if descent.to_beat is None else met.take(met.beta < descent.to_beat[met.rows.check])


async def finished(descent: Descent, reach: float = REACH) -> Solutions:
    """As `followed`, with a result for every row.

    One that met no way of failing is out of reach, unless usual loads bring its forces to its side.
    """
    state, rows, found = descent.problems.state, descent.problems.rows, await followed(descent, reach)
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
    ground = Ground(space, completed(first_ways(space, rows.check[distinct]))[0])
    searches = started(problems := Problems(space, state, rows), ground)
    if hints is not None:
        searches = searches.joined(hinted(problems, hints))
    return completed(finished(Descent(problems, searches, reach), reach))


def further_points(state: LimitState, best: Solutions, reach: float) -> Solutions:
    """The design points of the same rows, up to `reach` beyond their nearest. `state` has sides."""
    assert state.sides is not None
    own = state.on_sides(best.rows.check, state.sides[:, best.rows.check])
    found = search_rows(own, best.rows._replace(check=np.arange(len(best.beta))), reach=reach)
    return found.of_rows(best.rows.take(found.rows.check))


def search_checks(state: LimitState, checks: Indices) -> Solutions:
    """The design points of the rows that may have the least β of `checks`. No strict design is needed."""
    surveyed = completed(survey(space := Space(state), checks))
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
    found = completed(finished(Descent(problems, started(problems, surveyed.ground))))
    return found.of_rows(rows.take(found.rows.check))
