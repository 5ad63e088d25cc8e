"""Every design point of one problem: a local search, then more from wherever probes say it missed one."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from reliability.arrays import Array
from reliability.batch import BETA_LIMIT, by_name, local_search
from reliability.calls.ledger import BudgetSpent
from reliability.limit_states import is_vectorised
from reliability.methods.local import first_search
from reliability.problem import Problem
from reliability.results import DesignPoint
from reliability.run import Run
from reliability.search import DesignPoints
from reliability.search.surface import generic_directions
from reliability.sentences import sentence
from reliability.space import StandardSpace
from reliability.status import Status

_REACH = 1.5
"""How far past the nearest design point others are sought."""
_SAME_POINT = 0.1
_NEGLIGIBLE = 1e-3
_MOST_POINTS = 200
_MOST_BRANCHES = 500


@dataclass(frozen=True)
class Found:
    status: Status
    points: DesignPoints
    """Distinct and nearest first; none unless the status is `CONVERGED`."""
    met: Array
    """Every point that a search ended on, whatever the status."""
    is_incomplete: bool = False
    """g also changes sign in a direction that no design point accounts for."""
    lost_branches: tuple[StandardSpace, ...] = ()
    space: StandardSpace | None = None
    """As the search came to know it: with its noise, and without a gradient that is wrong."""
    is_cut_short: bool = False
    """The budget ended the search for other design points."""

    @classmethod
    def nothing(cls, status: Status, n_variables: int) -> "Found":
        none = np.empty((n_variables, 0))
        return cls(
            status, DesignPoints(none[0], none, none, none[0].astype(object), np.empty(0, np.intp)), none
        )

    def named(self, problem: Problem) -> tuple[DesignPoint, ...]:
        if not self.points.beta.size:
            return ()
        alpha, values = by_name(problem, self.points)
        return tuple(
            DesignPoint(
                float(beta),
                {name: float(column[index]) for name, column in alpha.items()},
                {name: float(column[index]) for name, column in values.items()},
                tuple(self.points.alpha[:, index].tolist()),
            )
            for index, beta in enumerate(self.points.beta)
        )

    def describe(self) -> str:
        count = self.points.beta.size
        if not count:
            return sentence("FORM found no design point ({status})", status=self.status.words)
        several = (
            sentence("{count} design points, the nearest", count=count)
            if count > 1
            else sentence("one design point,")
        )
        return sentence(
            "FORM found {several} at beta = {value:.4f}", several=several, value=self.points.beta[0]
        )


def find_all(space: StandardSpace, run: Run) -> Found:
    run.report(sentence("searching for design points"), 0.0)
    is_cheap = is_vectorised(space.limit_state) and not run.is_sparing
    # On arrays, a few more starts cost next to nothing.
    others = 3 * generic_directions(space.size, 6) if is_cheap and run.global_search else None
    try:
        space, first = first_search(
            space, run, None if others is None else np.hstack([np.zeros((space.size, 1)), others])
        )
    except BudgetSpent:
        return Found.nothing(Status.BUDGET_SPENT, space.size)
    points = distinct(space, first)
    if not run.global_search:
        return Found(first.status[0], points, points.u, space=space)
    try:
        return replace(_find_others(space, first, is_cheap), space=space)
    except BudgetSpent:
        status = Status.CONVERGED if points.beta.size else Status.BUDGET_SPENT
        return Found(status, points, points.u, space=space, is_cut_short=True)


def _find_others(space: StandardSpace, first: DesignPoints, is_cheap: bool) -> Found:
    points = distinct(space, first)
    at_origin = space.g(np.zeros((space.size, 1)))[0]
    none = points.take(np.empty(0, dtype=np.intp))
    if np.isnan(at_origin):
        return Found(Status.NAN, none, points.u)
    crossings, nearest_nan = _probe(space, at_origin < 0, points, is_cheap)
    branch_points, lost = _branch_points(space)
    starts = branch_points
    untried, count = crossings, 24 if is_cheap else 3
    for _ in range(3):
        # Beside a lone design point, the farther out a crossing is, the more of it mere curvature explains.
        farther = np.linalg.norm(untried, axis=0) - abs(points.beta[0]) if points.beta.size == 1 else 0.0
        untried = untried[:, _short_of_planes(points, untried) > 0.05 + 0.5 * np.maximum(farther, 0.0)]
        start, untried, starts = np.hstack([*starts, untried[:, :count]]), untried[:, count:], []
        if start.size:
            points = distinct(space, points, _search(space, start))
    nearest, met = np.abs(points.beta).min(initial=np.inf), np.hstack([points.u, *branch_points])
    blur = 0.01 + (4 * space.noise.distance if space.noise else 0.0)
    if nearest_nan < nearest and points.beta.size:
        status = Status.NAN
    elif crossings.size and np.linalg.norm(crossings[:, 0]) < min(nearest - blur, BETA_LIMIT):
        # g changes sign nearer than any point found: it jumps, or is too rough to follow.
        status = first.status[0] if first.status[0] in (Status.FLAT, Status.NAN) else Status.NOT_CONVERGED
    elif not points.beta.size:
        status = (_search(space, None) if is_cheap else first).status[0]
    else:
        is_incomplete = bool((_short_of_planes(points, crossings) > nearest / 2 + 0.05).any())
        return Found(Status.CONVERGED, that_matter(points), met, is_incomplete, lost)
    return Found(status, none, met, lost_branches=lost)


def that_matter(points: DesignPoints) -> DesignPoints:
    tails = special.ndtr(-np.abs(points.beta))
    return points.take(tails >= _NEGLIGIBLE * tails.max(initial=0.0))


def _short_of_planes(points: DesignPoints, u: Array) -> Array:
    """How far each column is from the nearest tangent plane. Past one, a crossing tells nothing new."""
    margins = (points.beta[:, None] + points.alpha.T @ u) * np.copysign(1.0, points.beta)[:, None]
    return margins.min(axis=0, initial=np.inf)


def _search(space: StandardSpace, start: Array | None) -> DesignPoints:
    return local_search(space, 1 if start is None else start.shape[1], start)


def _branch_points(space: StandardSpace) -> tuple[list[Array], tuple[StandardSpace, ...]]:
    """The design point of each term of a minimum, which the others would hide; and the terms without one."""
    branches = space.limit_state.branches()
    if len(branches) == 1:
        return [], ()
    parts = [space.with_limit_state(g) for g in branches[:_MOST_BRANCHES]]
    searches = [_search(part, None) for part in parts]
    lost = tuple(part for part, found in zip(parts, searches, strict=True) if not found.converged[0])
    return [found.u[:, found.converged] for found in searches], lost


def _probe(
    space: StandardSpace, origin_fails: bool, known: DesignPoints, is_cheap: bool
) -> tuple[Array, float]:
    """The first point past the limit state on each of many rays, nearest first, and the radius of any NaN."""
    n = space.size
    # In many dimensions a random ray is nearly square to any design point, so it must go farther.
    random = max(1.0, np.sqrt(n) / 2) * generic_directions(n, 128 if is_cheap else 8)
    rays = np.hstack([known.alpha[:, :1], np.eye(n), random])
    rays = np.hstack([rays, -rays]) * (abs(known.beta[0]) + _REACH if known.beta.size else 10.0)
    fractions = np.linspace(0, 1, 13 if is_cheap else 4)[1:]
    parts = np.array_split(rays, 1 + rays.shape[1] * fractions.size // space.block, axis=1)
    g = np.vstack(
        [space.g((part[:, :, None] * fractions).reshape(n, -1)).reshape(-1, fractions.size) for part in parts]
    )
    crossed = g >= 0 if origin_fails else g < 0
    radii = np.linalg.norm(rays, axis=0)[:, None] * fractions
    hits, steps = np.flatnonzero(crossed.any(axis=1)), crossed.argmax(axis=1)
    hits = hits[np.argsort(radii[hits, steps[hits]].round(9), kind="stable")]
    return rays[:, hits] * fractions[steps[hits]], radii[np.isnan(g)].min(initial=np.inf)


def distinct(space: StandardSpace, *searches: DesignPoints) -> DesignPoints:
    same = _SAME_POINT + (3 * space.noise.tolerance(space.size) if space.noise else 0.0)
    points = DesignPoints(
        *(
            np.concatenate(arrays, axis=-1)
            for arrays in zip(*(vars(s).values() for s in searches), strict=True)
        )
    )
    # Rounding leaves equally near points in the order in which they were found, whatever the units of g.
    order = np.argsort(np.abs(points.beta).round(5), kind="stable")[
        : np.count_nonzero(~np.isnan(points.beta))
    ]
    kept: list[int] = []
    for index in order:
        if len(kept) == _MOST_POINTS:
            break
        if np.linalg.norm(points.u[:, kept] - points.u[:, [index]], axis=0).min(initial=np.inf) > same:
            kept.append(index)
    return points.take(np.array(kept, dtype=np.intp))
