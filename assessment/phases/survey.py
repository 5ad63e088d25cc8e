"""Every way in which some checks can fail, each as a plane near its design point, and with about its β.

Against one plane, no case of a turn has a lower β than the one that goes furthest along its normal. That case
is found one action at a time, so the cases are never listed.
"""

from typing import NamedTuple

import numpy as np

from assessment.core.arrays import Array, Indices
from assessment.phases.groups import every_station
from assessment.phases.indexing import least_of_each
from assessment.phases.limit_state import Rows
from assessment.phases.planes.descent import Descent
from assessment.phases.planes.layout import OWN, RADIUS, RIDGE, SLOPES, Searches, is_switch
from assessment.phases.planes.problems import Problems
from assessment.phases.planes.seeds import first_ways
from assessment.phases.planes.space import Space
from assessment.phases.planes.ways import Ground, Ways

_TIE = 0.02
"""So much of a way's first direction is kept, for where its plane has no slope along a force."""
_SLIDING = 1.5
"""In standard deviations of the section's variables. A search that moves so far may have left a way of
failing behind, which governs another row or a strict design."""


class Survey(NamedTuple):
    ways: Ways
    rows: Rows
    """Of each way: the station and case that seem worst."""
    beta: Array
    change: Array
    """Of that β, from the first plane to this one. It is infinite where the section then had no
    resistance."""
    spare: Ways
    """The first planes of which they may have lost sight."""
    space: Space

    @property
    def ground(self) -> Ground:
        """The `ways`, and after them the `spare` ones."""
        return Ground(self.space, self.ways.joined(self.spare), is_settled=not self.space.may_lose_its_bars)

    def joined(self, other: "Survey") -> "Survey":
        beta, change = np.concatenate([self.beta, other.beta]), np.concatenate([self.change, other.change])
        ways, spare = self.ways.joined(other.ways), self.spare.joined(other.spare)
        return Survey(ways, self.rows.joined(other.rows), beta, change, spare, self.space)


async def survey(
    space: Space, checks: Indices, failing: Array | None = None, depth: Array | None = None
) -> Survey:
    """The `first_ways`, each taken once more at its design point, and none twice."""
    first, item = await first_ways(space, checks, depth=depth, failing=failing)
    way, rows = _furthest_rows(space, checks[item], first.direction)
    distinct, row = rows.numbered()
    problems = Problems(space, space.state, distinct)
    item, found = problems.explored(row, first, way)
    worst = least_of_each(found.beta, way[item] + len(first.row) * (np.arange(len(item)) >= len(way)))
    way = way[item[worst]]
    searches = Searches(
        row[item[worst]], first.planes.take(way, 0), first.points.take(way, 0), found.take(worst)
    )
    past_nil = _past_nil(problems, searches, first, way)
    await (descent := Descent(problems, searches, reach=np.inf)).run(most_moves=1)
    change, (distinct_ways,) = descent.last_change, (~descent.is_spare).nonzero()

    has_slid = (np.abs(searches.found.u - first.start.take(way, 0)) > _SLIDING).any(axis=1)
    spare = first.take(way[(has_slid | is_switch(first.planes[:, RIDGE])[way]) & np.isfinite(change)])
    ways = problems.ground_of(searches := searches.take(distinct_ways)).ways
    length = np.abs(ways.direction * ways.points[:, OWN, : len(space.forces)]).sum(axis=1, keepdims=True)
    ways = ways._replace(
        direction=ways.direction / np.maximum(length, 1e-300) + _TIE * first.direction[way[distinct_ways]]
    )
    surveyed = Survey(
        ways, distinct.take(searches.row), searches.found.beta, change[distinct_ways], spare, space
    )
    return surveyed if past_nil is None else surveyed.joined(past_nil)


def _past_nil(problems: Problems, searches: Searches, first: Ways, way: Indices) -> Survey | None:
    """The first planes that promise a failure while their face is still unloaded, held to its being loaded.

    A plane may take a slight resistance below nothing. The next one would be of the opposite face, and lose
    sight of the failure that comes as soon as the forces reverse.
    """
    space, (row, planes, _, found) = problems.space, searches
    if not space.axes.is_proportional:
        return None
    is_unloaded = space.by_planes(planes[:, OWN], problems.points(row, found.u)) < 0
    if not (kept := np.flatnonzero(is_unloaded & (found.beta < RADIUS))).size:
        return None
    ways = first.take(way[kept])
    ways.planes[:, RIDGE] = space.switches(ways.planes[:, OWN, SLOPES : SLOPES + len(space.forces)])
    beta = problems.estimated(row[kept], ways, np.arange(len(kept))).beta
    if not (near := np.flatnonzero(beta < RADIUS)).size:
        return None
    rows, unknown = problems.rows.take(row[kept[near]]), np.full(len(near), np.inf)
    return Survey(ways.take(near), rows, beta[near], unknown, ways.take(near[:0]), space)


def extreme_rows(space: Space, check: Indices, direction: Array) -> tuple[Indices, Rows]:
    """For each check and direction, the extreme case of every turn at every station, after its direction."""
    cases, (item, station, arrangement, gain) = space.state.cases, _gains(space, check, direction)
    turn, pair = np.divmod(np.arange(len(cases.fullest) * len(item)), len(item))
    case = cases.composed(turn, arrangement[:, pair], gain[:, pair])
    return item[pair], Rows(check[item[pair]], station[pair], case)


def _furthest_rows(space: Space, check: Indices, direction: Array) -> tuple[Indices, Rows]:
    """Of those, the row that goes furthest under usual loads and, if it is another, under rare ones."""
    item, station, arrangement, gain = _gains(space, check, direction)
    starts, found = np.searchsorted(item, np.arange(len(check))), []
    for low, high in (space.multipliers.usual, space.multipliers.rare):
        reach = high.T @ np.maximum(gain, 0) + low.T @ np.minimum(gain, 0)
        furthest = reach.max(axis=0)
        is_short = furthest < np.maximum.reduceat(furthest, starts)[item]
        pair = np.minimum.reduceat(np.where(is_short, len(item), np.arange(len(item))), starts)
        found.append(np.array([pair, reach[:, pair].argmax(axis=0)]))
    pair, turn = np.hstack([found[0], found[1][:, (found[0] != found[1]).any(axis=0)]])
    case = space.state.cases.composed(turn, arrangement[:, pair], gain[:, pair])
    return item[pair], Rows(check[item[pair]], station[pair], case)


def _gains(space: Space, check: Indices, direction: Array) -> tuple[Indices, Indices, Indices, Array]:
    """For each direction and each station of its check: both, and what `Columns.best_along` gives."""
    item, station = every_station(space.state.group, check)
    return item, station, *space.state.cases.columns.best_along(station, space.widened(direction[item]))
