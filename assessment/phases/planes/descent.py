"""From the design point on a plane to that of the real resistance.

Each round solves the sections once, for all the searches together. It takes the tangent plane at each design
point, and finds the design point on that. Where the resistance is convex, every round comes nearer, and two
or three are enough. Where it is not, the design point may lie on a ridge, and the last two planes hold it.
"""

from typing import NamedTuple

import numpy as np

from assessment.core.arrays import Array, Indices, Mask
from assessment.phases.groups import least_by
from assessment.phases.planes.layout import LOG_U, OWN, RADIUS, RIDGE, is_switch
from assessment.phases.planes.problems import Problems, Searches

REACH = 1.0
"""A design point so much further out than the nearest adds little to Pf."""
_MAY_BE_NEARER = 0.5
"""In β. A search that seems to end further than this past the nearest is left where its plane puts it."""
SAME_POINT = 0.4
"""Two design points nearer than this are one way of failing."""
_ROUNDS, _BOLD_ROUNDS = 20, 3
_TOLERANCE, _ROUGH_TOLERANCE = 0.05, 0.5
"""The last move of a design point, and of one that does not govern. The error of β goes with its square."""
_SAME_BETA, _AS_PROMISED = 1e-3, 1.005
_ASIDE, _LEAST_ASIDE, _MOST_ASIDE = 0.1, 0.02, 1.0
"""On a ridge, the tangent is taken so far onto the older face, so that the two are renewed in turn."""
_SAFER, _STALE, _STEP = 2e-4, 0.15, 1.1
"""What a plane may overstate the utilisation by before it is another face, and understate it by and still be
one; and the factor that shows a step in the resistance."""


class Round(NamedTuple):
    searches: Searches
    fails_at_origin: Mask
    is_checked: Mask
    """Whether the section was solved at the design point in hand, and does about fail there."""
    failure: Array
    """(searches, variables): a point that is sure to fail, near where it was solved; NaN if there is none."""


def descend(problems: Problems, searches: Searches, reach: float) -> tuple[Searches, Indices, Array]:
    """The design points within `reach` of each row's nearest, and the rows and points that planes do not
    settle."""
    searches = searches.take(np.arange(len(searches.row)))
    row, beta = searches.row, searches.found.beta
    is_lost, (is_settled, is_spare, fails_at_origin) = np.isnan(beta), np.zeros((3, len(row)), dtype=bool)
    allowance = np.full(len(row), _MAY_BE_NEARER)
    last_move, witness = np.full(len(row), np.inf), np.full(searches.found.u.shape, np.inf)
    for turn in range(_ROUNDS + 1):
        is_spare |= repeats(searches, is_spare, is_settled)
        least = least_by(row, np.where(is_spare, np.inf, beta), len(problems.rows.check))[row]
        is_near = (beta <= least + allowance * (least < RADIUS + reach)) & ~is_spare
        if not (live := np.flatnonzero(is_near & ~is_settled)).size or turn == _ROUNDS:
            break
        before = searches.take(live)
        after, fails_at_origin[live], is_checked, failure = advanced(
            problems, before, fails_at_origin[live], is_bold=turn < _BOLD_ROUNDS
        )
        searches.put(live, after)
        is_nearer = (failure**2).sum(axis=1) < (witness[live] ** 2).sum(axis=1)
        witness[live[is_nearer]] = failure[is_nearer]
        move, change = (
            np.linalg.norm(after.found.u - before.found.u, axis=1),
            np.abs(beta[live] - before.found.beta),
        )
        is_remote = np.minimum(np.abs(beta[live]), np.abs(before.found.beta)) > RADIUS
        allowance[live] = np.where(
            is_checked & (move < _ROUGH_TOLERANCE),
            np.minimum(0.02 + 10 * change, _MAY_BE_NEARER),
            _MAY_BE_NEARER,
        )
        on_a_ridge = (change < _SAME_BETA) & (np.maximum(move, last_move[live]) < 3 * _TOLERANCE)
        is_still = np.where(after.found.across.any(axis=1), on_a_ridge, move < _TOLERANCE)
        is_lost[live], last_move[live] = np.isnan(beta[live]), move
        is_settled[live] = (
            np.where(is_remote, move < _ROUGH_TOLERANCE, is_still) & is_checked & ~is_lost[live]
        )
    is_met = is_settled | ~is_near & (beta < np.minimum(least + reach, RADIUS))
    # A search that met a failure nearer than the design point has lost its way since.
    distance = np.linalg.norm(witness, axis=1)
    nearest = least_by(row, distance, len(problems.rows.check))[row]
    strayed, lost = (
        (distance == nearest) & (distance < np.minimum(least, RADIUS) - 5 * _SAME_BETA),
        is_lost | is_near & ~is_settled,
    )
    starts = np.vstack([witness[strayed], searches.found.u[lost & ~strayed]])
    return searches.take(is_met & ~is_spare), np.concatenate([row[strayed], row[lost & ~strayed]]), starts


def advanced(problems: Problems, searches: Searches, fails_at_origin: Mask, *, is_bold: bool) -> Round:
    """One more round. A search that meets no demand or no resistance gets a β of NaN.

    A plane may put the origin in the failure region only because it is taken far from there. So unless that
    is known, the origin is where such a search is tried. A bold round also looks behind a step of the
    resistance.
    """
    space, (row, planes, _, found) = problems.space, searches
    is_bare, is_negative = planes[:, OWN, LOG_U] == np.inf, found.beta < 0
    # A plane with no resistance is tried just past where the forces first load it.
    aside = np.where(is_bare[:, None], -found.alpha, found.across * ~is_switch(planes[:, RIDGE, None]))
    is_doubted = is_negative & ~fails_at_origin
    trials = np.where(is_doubted[:, None], 0.0, found.u + _ASIDE * aside)
    points = problems.points(row, trials)
    tangents, utilisation = space.tangents(problems.of_resistance[row], points)
    is_negative &= ~is_doubted | (utilisation > np.exp(problems.loading.models[row, 0]))
    senses, is_checked = (
        np.where(is_negative, -1.0, 1.0),
        ~is_bare & (~is_doubted | (found.beta > -_SAME_BETA)),
    )

    failure = problems.failures_from(row, trials, points, utilisation)
    ahead, behind = _overstated(problems, searches, tangents, points, utilisation)
    promised = np.fmin(ahead[:, OWN], np.where(is_switch(planes[:, RIDGE]), np.nan, ahead[:, RIDGE]))
    is_checked &= ~(promised > _AS_PROMISED) | (found.beta > RADIUS)
    # A failure that the old plane promised and the new one does not see may lie between them.
    for _ in range(2 * is_bold):
        is_step = (ahead[:, OWN] > _STEP) & (behind[:, OWN] < 1 / _STEP) & ~is_negative & ~is_bare
        if not is_step.any():
            break
        points[is_step] = (points[is_step] + searches.points[is_step, OWN]) / 2
        tangents[is_step], utilisation[is_step] = space.tangents(
            problems.of_resistance[row[is_step]], points[is_step]
        )
        ahead, behind = _overstated(problems, searches, tangents, points, utilisation)
        is_checked &= ~is_step
    tangents[tangents[:, LOG_U] == np.inf] = np.nan
    after, is_stale = _on_new_planes(
        problems,
        searches,
        tangents,
        points,
        trials,
        senses,
        senses[:, None] * (np.array([ahead, behind]) - 1),
    )
    return Round(after, is_negative, is_checked & ~(is_stale & (after.found.beta < RADIUS)), failure)


def _overstated(
    problems: Problems, searches: Searches, tangents: Array, points: Array, utilisation: Array
) -> tuple[Array, Array]:
    """(searches, 2): the utilisation by each old plane at the new point, and by the new one at each old
    point.

    Each is over the real one there. Where the resistance is convex, neither is above 1.
    """
    by_planes = problems.space.by_planes
    with np.errstate(all="ignore"):
        return (
            by_planes(searches.planes, points[:, None]) / utilisation[:, None],
            by_planes(tangents[:, None], searches.points) / np.exp(searches.planes[:, :, LOG_U]),
        )


def _on_new_planes(
    problems: Problems,
    old: Searches,
    tangents: Array,
    points: Array,
    trials: Array,
    senses: Array,
    gaps: Array,
) -> tuple[Searches, Mask]:
    """An old plane stays as the other face of a ridge where the two promise failures that are not there."""
    (ahead, behind), faces = gaps, old.planes.copy()
    is_face = (ahead > -_STALE) & (ahead + np.maximum(behind, -1.0) > _SAFER)
    is_face &= np.isfinite(faces[:, :, LOG_U]) & ~is_switch(faces)
    # It cannot be safer than the section is here, though it may seem so, as it was taken elsewhere.
    faces[:, :, LOG_U] -= np.log1p(senses[:, None] * np.clip(ahead, -_STALE, 0.0))
    faces[~is_face] = np.nan

    def beside(face: int, which: Mask | slice) -> Searches:
        planes, at = faces[which].copy(), old.points[which].copy()
        planes[:, RIDGE], at[:, RIDGE] = planes[:, face], at[:, face]
        planes[:, OWN], at[:, OWN] = tangents[which], points[which]
        return Searches(
            old.row[which], planes, at, problems.solve(old.row[which], planes, trials[which], senses[which])
        )

    new, is_stale = beside(OWN, slice(None)), np.zeros(len(trials), dtype=bool)
    if (both := np.flatnonzero(is_face[:, RIDGE])).size:
        other = beside(RIDGE, is_face[:, RIDGE])
        is_tighter = senses[both] * (other.found.beta - new.found.beta[both]) > 0
        new.put(both[is_tighter], other.take(is_tighter))
        is_stale[both] = is_tighter & other.found.across.any(axis=1)
    if new.found.across.any():
        # Where the step aside did not reach the other face, the next one is longer.
        aside = np.clip(0.3 * np.linalg.norm(new.found.u - old.found.u, axis=1), _LEAST_ASIDE, _ASIDE)
        longer = np.clip(2.5 * _ASIDE * np.linalg.norm(old.found.across, axis=1), _LEAST_ASIDE, _MOST_ASIDE)
        new.found.across[:] *= np.where(is_stale, longer, aside)[:, None] / _ASIDE
    return new, is_stale


def repeats(searches: Searches, is_ignored: Mask | None = None, is_preferred: Mask | None = None) -> Mask:
    """One of any two searches of a row that follow each other in β and lie together: the further, as a
    rule."""
    row, found = searches.row, searches.found
    order = np.flatnonzero(
        ~np.isnan(found.beta) if is_ignored is None else ~(np.isnan(found.beta) | is_ignored)
    )
    order = order[np.lexsort((found.beta[order], row[order]))]
    is_pair = row[order[:-1]] == row[order[1:]]
    one, other = order[:-1][is_pair], order[1:][is_pair]
    # Two searches on a ridge may be on their way down its two sides.
    is_on_ridge = found.across.any(axis=1)
    near = np.where(is_on_ridge[one] | is_on_ridge[other], _LEAST_ASIDE, SAME_POINT)
    is_same = ((found.u[one] - found.u[other]) ** 2).sum(axis=1) < near**2
    spare = other
    if is_preferred is not None:
        is_as_near = found.beta[other] < found.beta[one] + _SAME_BETA
        spare = np.where(is_preferred[other] & ~is_preferred[one] & is_as_near, one, other)
    is_repeat = np.zeros(len(row), dtype=bool)
    is_repeat[spare[is_same]] = True
    return is_repeat
