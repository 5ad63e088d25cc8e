"""What each search does before and after its section is solved, compiled. `descent` runs the rounds.

A new tangent replaces the search's plane. Where the resistance is convex, that always brings the design point
nearer. Where it is not, the point may lie on a ridge between two faces, and the older planes hold it there.
"""

import math
from typing import Any

from assessment.core.arrays import Array, Indices
from assessment.mechanics.section.kernel.compiling import entry, inner
from assessment.phases.planes.kernel import point_at
from assessment.phases.planes.layout import (
    HALVING,
    HELP,
    LOG_U,
    LOST,
    MOVED,
    OLDER,
    OPEN,
    OWN,
    PUSH,
    RADIUS,
    RIDGE,
    SAME_POINT,
    SETTLED,
    SLOPES,
    SPARE,
    Loading,
    Progress,
    Searches,
    Variables,
)

_TOLERANCE, _RIDGE_TOLERANCE, _ROUGH_TOLERANCE = 0.05, 0.15, 0.5
"""The last move of a design point: on a smooth face, on a ridge, and where it does not govern."""
_SAME_BETA, _CLOSE = 1e-3, 0.25
"""A change of β that does not count, and the last move of a search that has all but settled."""
_LEAST_ALLOWANCE, _FALLS_LEFT = 0.02, 10.0
"""A search that has all but settled can still fall by so much, and by so many times its last change."""
_ASIDE, _LEAST_ASIDE, _MOST_ASIDE = 0.1, 0.02, 1.0
"""On a ridge, the tangent is taken so far onto the older face, so that the two are renewed in turn."""
_AS_PROMISED, _STEP = 1.005, 1.1
"""A plane that overstates the utilisation by the first factor is off, and by the second has met a step."""
_SAFER, _STALE = 2e-4, 0.15
"""An old plane is another face if it overstates the utilisation by the first part, on the whole. It is given
up if it understates it by the second."""
_MOST_HALVINGS, _BOLD_MOVES = 2, 3


@entry
def choose_trials(
    variables: Variables,
    loading: Loading,
    searches: Searches,
    progress: Progress,
    most_moves: int,
    live: Indices,
    work: Array,
) -> int:
    """Fills `live` with the searches that go on, and returns how many. A row that has none has ended."""
    order, count, first, kept = progress.order, 0, 0, 0
    while first < len(order) and order[first] >= 0:
        row, end, before = searches.row[order[first]], first + 1, count
        while end < len(order) and order[end] >= 0 and searches.row[order[end]] == row:
            end += 1
        _rank_row(searches, progress, order[first:end])
        for search in order[first:end]:
            own = progress.record[search]
            if own["state"] == OPEN and own["is_near"] and own["moves"] < most_moves:
                _place_trial(searches, progress, search)
                point_at(variables, loading, row, searches.found.u[search], progress.point[search], work)
            elif own["state"] != HALVING:
                continue
            live[count], count = search, count + 1
        for position in range(first, end if count > before else first):
            order[kept], kept = order[position], kept + 1
        first = end
    if kept < len(order):
        order[kept] = -1
    return count


@inner
def _rank_row(searches: Searches, progress: Progress, of_row: Indices) -> None:
    """A search waits while it seems to end well beyond the nearest of its row."""
    beta, least = searches.found.beta, math.inf
    for search in of_row:
        if progress.record[search]["state"] == MOVED:
            _take_stock(searches, progress, search)
            _drop_repeats(searches, progress, search, of_row)
    for search in of_row:
        if progress.record[search]["state"] < LOST and beta[search] < least:
            least = beta[search]
    for search in of_row:
        own = progress.record[search]
        is_remote = least > RADIUS + 1 and own["reach"] < math.inf
        own["behind"] = beta[search] - least
        is_near = own["behind"] <= (0.0 if is_remote else own["allowance"])
        own["is_near"] = is_near and beta[search] < own["to_beat"]


@entry
def renew_planes(
    variables: Variables,
    loading: Loading,
    searches: Searches,
    progress: Progress,
    live: Indices,
    tangents: Array,
    utilisations: Array,
) -> int:
    """Gives each of `live` its tangent, moves those that need FORM to its front, and returns how many."""
    count, resisted = 0, variables.resisted
    for number in range(len(live)):
        search, tangent, utilisation = live[number], tangents[number], utilisations[number]
        own, point, planes, points = (
            progress.record[search],
            progress.point[search],
            searches.planes[search],
            searches.points[search],
        )
        # Where the resistance is convex, no plane overstates the utilisation at the point of another.
        ahead = _by_plane(planes[OWN], point, resisted) / utilisation
        if own["state"] == OPEN:
            _read_trial(loading, searches, progress, search, utilisation)
            other = (
                math.nan
                if _is_switch(planes[RIDGE])
                else _by_plane(planes[RIDGE], point, resisted) / utilisation
            )
            is_off = ahead > _AS_PROMISED and not other <= _AS_PROMISED and own["last_beta"] < RADIUS
            own["is_checked"] = own["is_checked"] and not is_off
        if not math.isfinite(tangent[LOG_U]):
            own["state"] = LOST
            continue
        behind = _by_plane(tangent, points[OWN], resisted) / math.exp(planes[OWN, LOG_U])
        is_step = _STEP < ahead < math.inf and behind < 1 / _STEP and progress.sense[search] > 0
        if is_step and own["halvings"] < _MOST_HALVINGS and own["moves"] < _BOLD_MOVES:
            # A failure that the old plane promised and the new one does not see may lie between them.
            for index in range(len(point)):
                point[index] = (point[index] + points[OWN, index]) / 2
            own["state"], own["halvings"], own["is_checked"] = HALVING, own["halvings"] + 1, False
            continue
        for face in (RIDGE, OWN):
            raised = _keep_if_a_face(
                planes, points, face, tangent, point, utilisation, progress.sense[search], resisted
            )
        own["is_checked"] = own["is_checked"] and (raised < _SAFER or own["last_beta"] > RADIUS)
        _copy(tangent, planes[OWN])
        _copy(point, points[OWN])
        own["state"], own["halvings"], own["moves"] = MOVED, 0, own["moves"] + 1
        live[count], count = search, count + 1
    return count


@inner
def _place_trial(searches: Searches, progress: Progress, search: int) -> None:
    """Moves `u` from the design point to where the section is to be solved.

    A plane may put the origin in the failure region only because it is taken far from there. So unless that
    is known, the origin is tried. A plane with no resistance is tried just past where the forces first load
    it.
    """
    own, found, planes = progress.record[search], searches.found, searches.planes[search]
    u, beta, is_bare = found.u[search], found.beta[search], planes[OWN, LOG_U] == math.inf
    own["is_at_origin"] = beta < 0 and progress.sense[search] > 0
    own["last_beta"], own["is_checked"] = (
        beta,
        not is_bare and not (own["is_at_origin"] and beta < -_SAME_BETA),
    )
    aside = 0.0 if _is_switch(planes[RIDGE]) else own["aside"] if own["moves"] else _ASIDE
    for index in range(len(u)):
        progress.last_u[search, index] = u[index]
        u[index] += -_ASIDE * found.alpha[search, index] if is_bare else aside * found.across[search, index]
        u[index] *= 0.0 if own["is_at_origin"] else 1.0


@inner
def _read_trial(
    loading: Loading, searches: Searches, progress: Progress, search: int, utilisation: float
) -> None:
    """Whether the origin fails, and a point that is sure to: θ_R and θ_E alone reach failure at a known
    distance."""
    own, u, row = progress.record[search], searches.found.u[search], searches.row[search]
    models, side = loading.models[row], loading.sides[row]
    margin = models[0] - math.log(utilisation) if utilisation != 0 else math.inf
    is_failing = margin < 0 if own["is_at_origin"] else own["last_beta"] < 0
    progress.sense[search] = -1.0 if is_failing else 1.0
    scatter, reach = models[1] ** 2 + models[2] ** 2, 0.0
    distance = max(margin, 0.0) ** 2 / scatter
    for index in range(2, len(u)):
        distance += u[index] ** 2
    for force in range(loading.effects.shape[2]):
        reach += side[SLOPES + force] * progress.point[search, force]
    if math.sqrt(distance) < own["witnessed"] and not reach < 0:
        own["witnessed"], witness = math.sqrt(distance), progress.witness[search]
        _copy(u, witness)
        witness[0], witness[1] = (
            -models[1] * max(margin, 0.0) / scatter,
            -models[2] * max(margin, 0.0) / scatter,
        )


@inner
def _keep_if_a_face(
    planes: Array,
    points: Array,
    face: int,
    tangent: Array,
    point: Array,
    utilisation: float,
    sense: float,
    resisted: int,
) -> float:
    """Moves an old plane one place down, if it and the tangent promise failures that are not there.

    It returns the part by which the plane had to be raised.
    """
    ahead = sense * (_by_plane(planes[face], point, resisted) / utilisation - 1)
    behind = sense * (_by_plane(tangent, points[face], resisted) / math.exp(planes[face, LOG_U]) - 1)
    _copy(planes[face], planes[face + 1])
    _copy(points[face], points[face + 1])
    is_real = math.isfinite(planes[face, LOG_U]) and not _is_switch(planes[face])
    if is_real and ahead > -_STALE and ahead + max(behind, -1.0) > _SAFER:
        # It cannot be safer than the section is here, though it may seem so, as it was taken elsewhere.
        planes[face + 1, LOG_U] -= math.log(1 + sense * min(ahead, 0.0))
        return -min(ahead, 0.0)
    planes[face + 1, LOG_U] = math.nan
    return 0.0


@inner
def _take_stock(searches: Searches, progress: Progress, search: int) -> None:
    """After FORM on its new planes: whether a search has settled, and how far aside its next trial is."""
    own, found = progress.record[search], searches.found
    beta, ridge = found.beta[search], found.ridge[search]
    if math.isnan(beta):
        own["state"] = LOST
    elif own["moves"] == 0:
        own["state"] = OPEN
    else:
        move, change = _apart(found.u[search], progress.last_u[search]), abs(beta - own["last_beta"])
        aside = own["aside"] if own["moves"] > 1 else _ASIDE
        own["aside"] = min(max(0.3 * move, _LEAST_ASIDE), _ASIDE)
        if ridge == OLDER:
            # The step aside did not reach the other face, so the next one is longer.
            _copy(searches.planes[search, OLDER], searches.planes[search, RIDGE])
            _copy(searches.points[search, OLDER], searches.points[search, RIDGE])
            own["aside"], own["is_checked"] = (
                min(2.5 * aside, _MOST_ASIDE),
                own["is_checked"] and beta > RADIUS,
            )
        if min(abs(beta), abs(own["last_beta"])) > RADIUS:
            is_still = move < _ROUGH_TOLERANCE
        elif ridge != OWN:
            is_still = change < _SAME_BETA and max(move, own["last_move"]) < _RIDGE_TOLERANCE
        else:
            is_still = move < _TOLERANCE
        own["state"], own["last_move"] = SETTLED if is_still and own["is_checked"] else OPEN, move
        own["is_close"] = own["is_checked"] and move < _CLOSE
        own["allowance"] = min(
            _LEAST_ALLOWANCE + _FALLS_LEFT * change if own["is_close"] else math.inf, own["reach"]
        )


@inner
def _drop_repeats(searches: Searches, progress: Progress, search: int, of_row: Indices) -> None:
    """Of two searches of a row that lie together, the further is spare, unless only that one has settled."""
    found, record = searches.found, progress.record
    for other in of_row:
        gap = abs(found.beta[search] - found.beta[other])
        if not gap < SAME_POINT or other == search or record[other]["state"] > SETTLED:
            continue
        if record[search]["state"] > SETTLED:
            break
        # Two searches on a ridge may be on their way down its two sides.
        near = SAME_POINT if found.ridge[search] == found.ridge[other] == OWN else _LEAST_ASIDE
        if gap < near and _apart(found.u[search], found.u[other]) < near:
            is_further = _rank(found.beta[search], record[search]) >= _rank(found.beta[other], record[other])
            record[search if is_further else other]["state"] = SPARE


@inner
def _rank(beta: float, record: Any) -> float:
    return beta - _SAME_BETA if record["state"] == SETTLED else beta


@inner
def _by_plane(plane: Array, point: Array, resisted: int) -> float:
    """The utilisation that a plane gives at a point."""
    push, helped = plane[PUSH], plane[HELP]
    for index in range(len(point)):
        term = plane[SLOPES + index] * point[index]
        push, helped = (push + term, helped) if index < resisted else (push, helped - term)
    return float(math.exp(plane[LOG_U]) * push / max(helped, 1e-100))


@inner
def _is_switch(plane: Array) -> bool:
    return bool(plane[LOG_U] == 0 and plane[HELP] == 0)


@inner
def _apart(one: Array, other: Array) -> float:
    square = 0.0
    for index in range(len(one)):
        square += (one[index] - other[index]) ** 2
    return math.sqrt(square)


@inner
def _copy(source: Array, target: Array) -> None:
    for index in range(len(source)):
        target[index] = source[index]
