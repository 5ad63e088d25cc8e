"""Design points: the least β of a check over its stations and cases, and that of one row on one side."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from assessment.core.arrays import Array, Indices, Mask
from assessment.phases.groups import least_of_each
from assessment.phases.limit_state import THETA_R, LimitState, Rows
from assessment.phases.probes import probe_failures, probe_rows, usual_point, usual_rows, worst_rows
from assessment.phases.probes.arcs import lobes
from assessment.phases.results import BETA_BOUND
from reliability.search import find_design_points

BETA_LIMIT = BETA_BOUND + 0.5
_TOLERANCE = 1e-2
"""A distance in standard space. It leaves β within about 1e-4, and α within 0.003."""
_PATIENCE = 6
"""g is nearly linear, so a search that stalls is at a corner, where plain steps gain nothing."""
_REACH = 0.5
"""How far beyond the β found so far the probes look: a region further out adds little to Pf."""
_EXCHANGES, _LOBES = 6, 3
_GAIN = 1e-3
"""A smaller fall of β is not worth another round."""
_UNLOADED = 10.0
"""A row with g above this has next to no force in it."""
_NONE = np.empty(0, dtype=np.intp)
_SAME_POINT = 0.5
_PAST_A_HINT = 1.02
_RAY = np.linspace(0, 1, 7)
_THIN = 0.005
"""A face that fails this close behind the reversal of its forces, in standard space, has no resistance."""


@dataclass(frozen=True)
class Solutions:
    """Design points, one a column. Where a search failed, β and α are NaN and `u` is where it started."""

    rows: Rows
    beta: Array
    alpha: Array
    u: Array

    def take(self, which: Indices | Mask) -> "Solutions":
        return Solutions(self.rows.take(which), self.beta[which], self.alpha[:, which], self.u[:, which])

    def of_rows(self, rows: Rows) -> "Solutions":
        return Solutions(rows, self.beta, self.alpha, self.u)

    def joined(self, other: "Solutions") -> "Solutions":
        return Solutions(
            self.rows.joined(other.rows),
            np.concatenate([self.beta, other.beta]),
            np.hstack([self.alpha, other.alpha]),
            np.hstack([self.u, other.u]),
        )

    def least(self) -> "Solutions":
        """The least β of each check, in the order of the checks; a failed search only as a last resort."""
        return self.take(least_of_each(self.beta, self.rows.check))


def solve(state: LimitState, rows: Rows, start: Array) -> Solutions:
    """FORM on each row."""
    if not len(rows.check):
        return Solutions(rows, np.empty(0), start, start)
    found = find_design_points(
        lambda u, which: state.margin(u, rows.take(which)),
        len(state.names),
        len(rows.check),
        start=start,
        gradient=lambda u, which: state.gradient(u, rows.take(which)),
        beta_limit=BETA_LIMIT,
        tolerance=_TOLERANCE,
        patience=_PATIENCE,
    )
    return Solutions(rows, found.beta, found.alpha, np.where(np.isnan(found.beta), start, found.u))


def solve_reversal(state: LimitState, rows: Rows, start: Array) -> Solutions:
    """FORM with no resistance: each row fails as soon as its forces load its side."""
    if not len(rows.check):
        return Solutions(rows, np.empty(0), start, start)
    found = find_design_points(
        lambda u, which: -state.reach(u, rows.take(which)),
        len(state.names),
        len(rows.check),
        start=start,
        beta_limit=BETA_LIMIT,
        tolerance=_TOLERANCE,
        patience=_PATIENCE,
    )
    return Solutions(rows, found.beta, found.alpha, np.where(np.isnan(found.beta), start, found.u))


def _edge(state: LimitState, rows: Rows, safe: Array, far: Array) -> tuple[Array, Array, Mask]:
    """On each line from `safe` to `far`: the steps before and at the first failure, and if there is one."""
    along = safe[:, :, None] + (far - safe)[:, :, None] * _RAY
    each = np.arange(len(rows.check))
    margin = state.margin(along.reshape(len(far), -1), rows.take(np.repeat(each, _RAY.size)))
    is_safe = margin.reshape(len(each), -1) > 0
    fails = (~is_safe).sum(axis=1) > 0
    step = np.where(fails, is_safe.argmin(axis=1), _RAY.size - 1)
    return along[:, each, np.maximum(step - 1, 0)], along[:, each, step], fails


def solve_towards(state: LimitState, rows: Rows, points: Array) -> Solutions:
    """FORM on the first failure region met on the way to each point, or from the point if there is none.

    Where actions nearly cancel, a weak face fails just past the reversal, and a free search steps over that
    thin gap and ends on the strong face. So it starts at the region's edge and keeps to that side; and one
    that still ends further out than it began has failed.
    """
    if not len(rows.check):
        return Solutions(rows, np.empty(0), points, points)
    origin = np.zeros_like(points)
    before, start, fails = _edge(state, rows, origin, points)
    sides = state.side_of(state.forces_at(start, rows)) if state.sides is None else state.sides[:, rows.check]
    state, own = state.on_sides(rows.check, sides), rows._replace(check=np.arange(len(fails)))
    found = Solutions(rows, np.full(len(fails), np.nan), np.full_like(start, np.nan), start)

    def keep(which: Indices, solved: Solutions) -> None:
        found.beta[which], found.alpha[:, which], found.u[:, which] = solved.beta, solved.alpha, solved.u

    # Near a reversal ln u is too steep for a coarse start, and with no resistance it has no slope at all.
    if (steep := np.flatnonzero(fails & (state.reach(before, own) < 0))).size:
        start[:, steep] = _edge(state, own.take(steep), before[:, steep], start[:, steep])[1]
    unresisted = fails & (state.margin(start, own) < -_UNLOADED)
    unresisted[steep] = True
    if (bare := np.flatnonzero(unresisted)).size:
        reversal = solve_reversal(state, own.take(bare), start[:, bare])
        # The search ends within its tolerance of the reversal, on either side of it.
        behind = reversal.u - _THIN * np.nan_to_num(reversal.alpha)
        is_thin = (state.margin(behind, reversal.rows) < 0) & ~np.isnan(reversal.beta)
        # Forces that start on this side need no reversal, unless the section fails from the start.
        is_thin &= (reversal.beta > 0) | (state.margin(origin[:, bare], reversal.rows) < 0)
        keep(bare[is_thin], reversal.take(is_thin))
    rest = np.flatnonzero(np.isnan(found.beta))
    solved = solve(state, own.take(rest), start[:, rest])
    escaped = fails[rest] & (solved.beta > np.linalg.norm(start[:, rest], axis=0) + _TOLERANCE)
    keep(rest[~escaped], solved.take(~escaped))
    return found


class Starts(NamedTuple):
    """For some rows, a design point that is known: their own, or that of a similar row."""

    points: Solutions
    is_enough: Mask
    """Whether the row is already shown to pass, so that no other design point need be sought."""


def search_sides(
    state: LimitState, rows: Rows, aims: Array, hints: Solutions, starts: Starts | None = None
) -> Solutions:
    """Every design point met on `rows`, one for each check of a limit state that has sides.

    `aims` are the directions of the first search, where a row has none of the `starts`. `hints` are points at
    which some of them may fail.
    """
    given, is_enough = starts or (hints.take(_NONE), np.zeros(0, dtype=bool))
    near = solve(state, given.rows, given.u)
    is_done = np.isin(rows.check, near.rows.check[is_enough & ~np.isnan(near.beta)])
    near = near.take(~np.isnan(near.beta))
    others = ~np.isin(rows.check, near.rows.check)
    best = solve_towards(state, rows.take(others), aims[:, others] * BETA_LIMIT).joined(near).least()
    if is_done.all():
        return best
    tried, points, margin = probe_rows(state, rows.take(~is_done), _probe_radius(best)[~is_done])
    beyond = hints.u * _PAST_A_HINT
    at_hints = state.margin(beyond, hints.rows)
    failing = ~(at_hints > 0)
    tried, points = _unexplained(
        state,
        best,
        tried.joined(hints.rows.take(failing)),
        np.hstack([points, beyond[:, failing]]),
        np.concatenate([margin, at_hints[failing]]),
    )
    # A first search may fail where g is almost flat. If no probe fails either, failure is out of reach.
    is_remote = np.isnan(best.beta) & ~np.isin(rows.check, tried.check) & (state.margin(best.u, rows) > 0)
    best.beta[is_remote] = BETA_LIMIT
    found = best.joined(solve_towards(state, tried, points))
    return found.joined(_beside(state, found.least().take(~is_done)))


def may_fail_within(state: LimitState, rows: Rows, aims: Array, radius: Array) -> Mask:
    """Whether a design point may lie within `radius`, for one row of each check, short of running FORM.

    Probes are overlong, so some fail on a row that holds. Two steps of FORM tell whether they all belong to
    one failure region that lies further out.
    """
    may_fail = ~(state.margin(aims * radius, rows) > 0)
    held = np.flatnonzero(~may_fail)
    tried, points, margin = probe_rows(state, rows.take(held), radius[held])
    suspects = np.flatnonzero(np.isin(rows.check, tried.check))
    if not suspects.size:
        return may_fail
    own, u = rows.take(suspects), aims[:, suspects] * radius[suspects]
    with np.errstate(all="ignore"):
        for _ in range(2):
            g, gradient = state.gradient(np.nan_to_num(u), own)
            slope = np.linalg.norm(gradient, axis=0)
            alpha, beta = gradient / slope, (g - (gradient * u).sum(axis=0)) / slope
            before, u = u, -alpha * np.clip(beta, -BETA_LIMIT, BETA_LIMIT)
        # β errs with the square of the step that is left.
        is_beyond = beta - ((u - before) ** 2).sum(axis=0) / 4 > radius[suspects]
        unexplained = _unexplained(state, Solutions(own, beta, alpha, u), tried, points, margin)[0]
    may_fail[suspects] = ~is_beyond | np.isin(own.check, unexplained.check)
    return may_fail


def further_points(state: LimitState, best: Solutions, radius: float) -> Solutions:
    """The design points within `radius` of the same rows that those in hand do not explain."""
    failures = probe_rows(state, best.rows, np.full(len(best.beta), radius))
    return solve_towards(state, *_unexplained(state, best, *failures))


def search_checks(state: LimitState, checks: Indices, first: Rows | None = None) -> Solutions:
    """Every design point met for `checks`, which are in rising order. `least` picks each check's own."""
    first = usual_rows(state, checks) if first is None else first
    best = solve(state, first, np.tile(usual_point(state)[:, None], len(checks)))
    tried, at, margin = probe_failures(state, checks, _probe_radius(best))
    margin[_is_another_way(state, best, tried, at)] = -np.inf
    rows, points = _unexplained(state, best, tried, at, margin)
    # A first search may fail where g is almost flat. If no probe fails either, failure is out of reach.
    best.beta[np.isnan(best.beta) & ~np.isin(checks, rows.check)] = BETA_LIMIT
    found, promising = best, best
    for _ in range(_EXCHANGES):
        rivals, at = _rivals(state, promising)
        rows, points = rows.joined(rivals), np.hstack([points, at])
        if not len(rows.check):
            break
        new = solve_towards(state, rows, points)
        before = best.take(np.searchsorted(checks, rows.check))
        found = found.joined(new)
        best = found.least()
        promising = new.take(np.flatnonzero(~(new.beta > before.beta - _GAIN))).least()
        rows, points = rows.take(_NONE), points[:, _NONE]
    return found.joined(_beside(state, best))


def _is_another_way(state: LimitState, best: Solutions, rows: Rows, points: Array) -> Mask:
    """Whether each point loads the other side, or reverses a force that changes the resistance.

    A wind from the other side is the same variable, so the design point in hand only seems to explain it.
    """
    own, weights = (
        best.take(np.searchsorted(best.rows.check, rows.check)),
        state.group.failure_mode.side_weights,
    )
    products = state.forces_at(points, rows) * state.forces_at(own.u, own.rows)
    unresisted = [row for row in state.group.failure_mode.pushed if not weights[row, 0]]
    return ((products * weights**2).sum(axis=0) < 0) | (products[unresisted] < 0).any(axis=0)


def _beside(state: LimitState, best: Solutions) -> Solutions:
    """The design points of any lobes close beside these, where they are nearer."""
    best, found = best.take(best.beta < BETA_LIMIT), best.take(_NONE)
    for _ in range(_LOBES):
        new = solve(state, *lobes(state, best.rows, best.beta, best.alpha))
        nearest = best.beta[np.searchsorted(best.rows.check, new.rows.check)]
        best = new.take((new.beta > 0) & (new.beta < nearest - _GAIN)).least()
        found = found.joined(best)
    return found


def _rivals(state: LimitState, best: Solutions) -> tuple[Rows, Array]:
    """A row that fails at its check's design point has a nearer one of its own."""
    best = best.take(np.flatnonzero(np.abs(best.beta) < BETA_LIMIT))
    failing = -_GAIN * state.model_std(best.rows.check)
    rows, margin = worst_rows(state, best.rows.check, best.u, below=failing)
    rivals = np.flatnonzero((rows.keys != best.rows.keys) & (margin < failing))
    return rows.take(rivals), best.u[:, rivals]


def _probe_radius(best: Solutions) -> Array:
    return np.clip(np.nan_to_num(best.beta, nan=BETA_BOUND), 0.0, BETA_BOUND) + _REACH


def _unexplained(
    state: LimitState, best: Solutions, rows: Rows, points: Array, margin: Array
) -> tuple[Rows, Array]:
    """Of some points that fail, those for which the design point in hand does not say why."""
    own = best.take(np.searchsorted(best.rows.check, rows.check))
    predicted = own.beta + (own.alpha * points).sum(axis=0)
    # With no resistance, θ_R has no part and g falls without limit.
    slope = state.theta_R_log_std[rows.check] / np.maximum(own.alpha[THETA_R], 1e-9)
    # Where the plane says "safe" and the probe fails, a second region may begin just beyond the first.
    is_explained = (margin > slope * (predicted - _REACH)) & (predicted < _REACH)
    unexplained = np.flatnonzero(~is_explained)
    return rows.take(unexplained), points[:, unexplained]


def pairs(keys: Indices, others: Indices) -> tuple[Indices, Indices]:
    """The two positions of every pair with the same key."""
    order = np.argsort(others, kind="stable")
    first, last = (np.searchsorted(others[order], keys, side=side) for side in ("left", "right"))
    own = np.repeat(np.arange(len(keys)), last - first)
    return own, order[np.arange(len(own)) + (last - np.cumsum(last - first))[own]]


def of_the_section(state: LimitState, found: Solutions) -> Solutions:
    """Of each check, the nearest design point that is mostly a weak section's. Its other rows fail so too."""
    of_section = [*state.knowledge.strengths, *state.knowledge.geometry.variables]
    share = (found.alpha[np.isin(state.names, of_section)] ** 2).sum(axis=0)
    return found.take((share > 0.5) & (found.beta > 0) & (found.beta < BETA_LIMIT)).least()


def moved(state: LimitState, rows: Rows, known: Solutions) -> Array:
    """β of `rows` to the first order, each from its g at a `known` design point of a similar row."""
    with np.errstate(invalid="ignore"):
        return (
            known.beta
            + state.margin(known.u, rows) * known.alpha[THETA_R] / state.theta_R_log_std[rows.check]
        )


def distinct(found: Solutions) -> Solutions:
    """Each check's design points within reach of its least β, without those that repeat a nearer one."""
    one, other = pairs(found.rows.check, found.rows.check)
    gap = found.beta[one] - found.beta[other]
    is_same = np.linalg.norm(found.u[:, one] - found.u[:, other], axis=0) < _SAME_POINT
    is_spare = (gap > 2 * _REACH) | (is_same & ((gap > 0) | ((gap == 0) & (one > other))))
    return found.take(np.setdiff1d(np.flatnonzero(~np.isnan(found.beta)), one[is_spare]))


def distinct_points(found: Solutions, best: Solutions, count: int) -> Array:
    """Up to `count` different points of each check in `best`, as (count, variables, checks); NaN pads."""
    points = np.full((count, *best.u.shape), np.nan)
    points[0] = best.u
    others = found.take(np.flatnonzero(np.isin(found.rows.check, best.rows.check)))
    item = np.searchsorted(best.rows.check, others.rows.check)
    is_open = ~(others.beta > best.beta[item] + 2 * _REACH)
    for position in range(1, count):
        is_open &= ~(np.linalg.norm(others.u - points[position - 1][:, item], axis=0) < _SAME_POINT)
        chosen = others.take(np.flatnonzero(is_open)).least()
        points[position][:, np.searchsorted(best.rows.check, chosen.rows.check)] = chosen.u
    return points
