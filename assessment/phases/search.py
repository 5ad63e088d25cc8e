"""Design points, and the careful search for one that planes do not settle, as on a face with no
resistance."""

from dataclasses import dataclass

import numpy as np

from assessment.core.arrays import Array, Indices, Mask
from assessment.phases.indexing import least_of_each, taken
from assessment.phases.limit_state import LimitState, Rows
from assessment.phases.planes.descent import REACH
from assessment.phases.planes.layout import RADIUS, SAME_POINT
from reliability.search import find_design_points

BETA_LIMIT = RADIUS
"""Half a unit past the greatest β that is reported."""
_TOLERANCE = 1e-2
"""A distance in standard space. It leaves β within about 1e-4, and α within 0.003."""
_PATIENCE = 6
"""g is nearly linear, so a search that stalls is at a corner, where plain steps gain nothing."""
_UNLOADED = 10.0
"""A row with g above this has next to no force in it."""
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
    normal: Array
    """(forces, points): how fast β falls with each force. It is NaN where no plane gave the point."""

    @classmethod
    def without_normals(
        cls, rows: Rows, beta: Array, alpha: Array, u: Array, state: LimitState
    ) -> "Solutions":
        return cls(rows, beta, alpha, u, np.full((len(state.cases.columns.table), len(beta)), np.nan))

    def take(self, which: Indices | Mask) -> "Solutions":
        return Solutions(self.rows.take(which), *taken(self._arrays, which, axis=-1))

    def of_rows(self, rows: Rows) -> "Solutions":
        return Solutions(rows, *self._arrays)

    def joined(self, other: "Solutions") -> "Solutions":
        return Solutions(
            self.rows.joined(other.rows), *map(np.hstack, zip(self._arrays, other._arrays, strict=True))
        )

    @property
    def _arrays(self) -> tuple[Array, ...]:
        return self.beta, self.alpha, self.u, self.normal

    def least(self) -> "Solutions":
        """The least β of each check, in the order of the checks; a failed search only as a last resort."""
        return self.take(least_of_each(self.beta, self.rows.check))


def solve(state: LimitState, rows: Rows, start: Array) -> Solutions:
    """FORM on each row."""
    if not len(rows.check):
        return Solutions.without_normals(rows, np.empty(0), start, start, state)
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
    return Solutions.without_normals(
        rows, found.beta, found.alpha, np.where(np.isnan(found.beta), start, found.u), state
    )


def solve_reversal(state: LimitState, rows: Rows, start: Array) -> Solutions:
    """FORM with no resistance: each row fails as soon as its forces load its side."""
    if not len(rows.check):
        return Solutions.without_normals(rows, np.empty(0), start, start, state)
    found = find_design_points(
        lambda u, which: -state.reach(u, rows.take(which)),
        len(state.names),
        len(rows.check),
        start=start,
        beta_limit=BETA_LIMIT,
        tolerance=_TOLERANCE,
        patience=_PATIENCE,
    )
    return Solutions.without_normals(
        rows, found.beta, found.alpha, np.where(np.isnan(found.beta), start, found.u), state
    )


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
        return Solutions.without_normals(rows, np.empty(0), points, points, state)
    origin = np.zeros_like(points)
    before, start, fails = _edge(state, rows, origin, points)
    sides = state.side_of(state.forces_at(start, rows)) if state.sides is None else state.sides[:, rows.check]
    state, own = state.on_sides(rows.check, sides), rows._replace(check=np.arange(len(fails)))
    found = Solutions.without_normals(
        rows, np.full(len(fails), np.nan), np.full_like(start, np.nan), start, state
    )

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


def distinct_points(found: Solutions, best: Solutions, count: int) -> Array:
    """Up to `count` different points of each check in `best`, as (count, variables, checks); NaN pads."""
    points = np.full((count, *best.u.shape), np.nan)
    points[0] = best.u
    others = found.take(np.flatnonzero(np.isin(found.rows.check, best.rows.check)))
    item = np.searchsorted(best.rows.check, others.rows.check)
    is_open = ~(others.beta > best.beta[item] + REACH)
    for position in range(1, count):
        is_open &= ~(np.linalg.norm(others.u - points[position - 1][:, item], axis=0) < SAME_POINT)
        chosen = others.take(np.flatnonzero(is_open)).least()
        points[position][:, np.searchsorted(best.rows.check, chosen.rows.check)] = chosen.u
    return points
