"""Every way in which some checks can fail, each as a plane near its design point, and with about its β.

Against one plane, no case of a turn has a lower β than the one that goes furthest along its normal. That case
is found one action at a time, so the cases are never listed.
"""

from typing import NamedTuple

import numpy as np

from assessment.core.arrays import Array, Indices, Mask
from assessment.phases.groups import every_row, least_of_each
from assessment.phases.limit_state import Rows
from assessment.phases.planes.descent import advanced, repeats
from assessment.phases.planes.layout import OWN, RIDGE, is_switch
from assessment.phases.planes.problems import Problems
from assessment.phases.planes.space import Space
from assessment.phases.planes.ways import Ground, Ways, ways_to_fail

_TIE = 0.02
"""So much of a way's first direction is kept, for where its plane has no slope along a force."""
_STEADY = 0.3
"""A β that changes by less from one plane to the next is about right."""
_SLIDING = 2.0
"""In standard deviations: a search that leaves a weak section by so much may have stepped over its
failure."""


class Survey(NamedTuple):
    ways: Ways
    rows: Rows
    """Of each way: the station and case that seem worst."""
    beta: Array
    is_steady: Mask
    """Whether that β can be relied on to pass over other ways."""
    ground: Ground
    """The same ways, and then the first planes of which they may have lost sight."""


def survey(space: Space, checks: Indices) -> Survey:
    """The first planes of `ways_to_fail`, each taken once more at its design point, and none twice."""
    first, item = ways_to_fail(space, checks)
    way, rows = _furthest_rows(space, checks[item], first.direction)
    distinct, row = rows.numbered()
    problems = Problems(space, space.state, distinct)
    searches = problems.started(row, first.take(way))
    way = way[worst := least_of_each(searches.found.beta, way)]
    is_new = ~repeats(searches := searches.take(worst))
    ways, searches = first.take(way[is_new]), searches.take(is_new)

    after, of_section = (
        advanced(problems, searches, np.zeros(len(ways.row), dtype=bool), is_bold=True).searches,
        space.variables.of_section,
    )
    is_steady = np.abs(after.found.beta - searches.found.beta) < _STEADY
    has_slid = (
        np.abs(after.found.u[:, of_section] - ways.start[:, of_section]).max(axis=1, initial=0) > _SLIDING
    )
    spare = ways.take(
        has_slid & (np.abs(ways.start[:, of_section]).max(axis=1, initial=0) > 2 * _SLIDING)
        | is_switch(ways.planes[:, RIDGE])
    )
    searches.put(moved := np.flatnonzero(~np.isnan(after.found.beta)), after.take(moved))

    normal = searches.found.normal
    length = np.abs(normal * searches.points[:, OWN, : normal.shape[1]]).sum(axis=1, keepdims=True)
    direction = normal / np.maximum(length, 1e-300) + _TIE * ways.direction
    ways.start[:, of_section] = searches.found.u[:, of_section]
    kept = np.flatnonzero(~repeats(searches))
    ways = Ways(ways.row, searches.planes, searches.points, direction, ways.start).take(kept)
    return Survey(
        ways,
        distinct.take(searches.row[kept]),
        searches.found.beta[kept],
        is_steady[kept],
        Ground(space, ways.joined(spare)),
    )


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
    for low, high in (space.usual_multipliers, space.rare_multipliers):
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
    item, station, _ = every_row(space.state.group.take(check), np.arange(len(check)), 1)
    return item, station, *space.state.cases.columns.best_along(station, space.widened(direction[item]))
