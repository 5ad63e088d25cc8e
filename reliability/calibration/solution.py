"""A group's members sized with one set of factors, and their reliability (C.7.2.2 c)."""

import functools
from collections.abc import Mapping, Sequence

import numpy as np

from reliability.arrays import Array, Indices
from reliability.batch import BETA_LIMIT, by_name
from reliability.calibration.checked import CheckedGroup
from reliability.calibration.findings import NO_ROOT, ROOT_OUT_OF_RANGE
from reliability.calibration.roots import least_roots
from reliability.importance import sample_around
from reliability.search import DesignPoints, find_design_points
from reliability.sentences import sentence
from reliability.space import StandardSpace

_STEP = 1e-6
_START_RADIUS = 4.0
_SAMPLES = 8000
_SEARCHED_AGAIN = 100
_SAME_BETA = 1e-3


class Solution:
    def __init__(self, model: CheckedGroup, factors: Mapping[str, float]) -> None:
        self._model, self._factors = model, factors
        self.parameter = least_roots(self._margin, np.arange(model.size), *model.group.parameter_range)
        self._space = model.space(factors, self.parameter)
        self._sized = np.flatnonzero(~np.isnan(self.parameter))
        self._points = _least(
            [_nearest(_searches(branch, self._sized, model.needs_many_starts)) for branch in self._branches()]
        )
        self.beta = self._spread(np.where(self._points.converged, self._points.beta, np.nan))

    @functools.cached_property
    def status(self) -> np.ndarray:
        status = np.empty(self._model.size, dtype=object)
        status[self._sized] = self._points.status
        unsized = np.flatnonzero(np.isnan(self.parameter))
        elsewhere = least_roots(self._margin, unsized, -np.inf, np.inf)
        status[unsized] = np.where(np.isnan(elsewhere), NO_ROOT, ROOT_OUT_OF_RANGE).tolist()
        return status

    def governing_equation(self) -> Indices:
        governing = np.zeros(self._model.size, dtype=np.intp)
        margins = self._model.margins(self._factors, self.parameter[self._sized], self._sized)
        governing[self._sized] = np.argmin(margins, axis=0) + 1
        return governing

    def by_name(self) -> tuple[dict[str, Array], dict[str, Array]]:
        """α and the design point, by variable."""
        points = self._points
        everyone = DesignPoints(
            self.beta, self._spread(points.alpha), self._spread(points.u), self.status, points.evaluations
        )
        alphas, values = by_name(self._model.problem, everyone)
        names = self._model.variables
        return {name: alphas[name] for name in names}, {name: values[name] for name in names}

    def slopes(self, free: Sequence[str]) -> Array:
        """dβ/dγ, (members, factors), with no new search: to first order the design point stays put."""
        rows, points = self._sized, self._points
        z, slopes = self.parameter[rows], np.zeros((self._model.size, len(free)))
        if not rows.size:
            return slopes
        u, along = np.nan_to_num(points.u), _STEP * np.nan_to_num(points.alpha)
        with np.errstate(all="ignore"):
            steepness = (self._space.g(u + along, rows) - self._space.g(u - along, rows)) / (2 * _STEP)
            margin_by_z = functools.reduce(np.subtract, (self._margin(moved, rows) for moved in _beside(z)))
            margin_by_z /= np.subtract(*_beside(z))
            for column, name in enumerate(free):
                step = _STEP * max(abs(self._factors[name]), 0.1)
                up, down = ({**self._factors, name: self._factors[name] + move} for move in (step, -step))
                shift = (self._margin(z, rows, down) - self._margin(z, rows, up)) / (2 * margin_by_z)
                shift[~np.isfinite(shift)] = 0.0
                change = self._g(up, z + shift, u) - self._g(down, z - shift, u)
                slopes[rows, column] = change / (2 * step * steepness)
        return np.where(np.isfinite(slopes) & np.isfinite(self.beta)[:, None], slopes, 0.0)

    def check_senses(self) -> None:
        """The least of several equations is the worst only if each is positive on the safe side."""
        model, rows = self._model, self._sized
        if len(model.equations) == 1 or not rows.size:
            return
        above, below = _beside(self.parameter[rows])
        # A member that FORM could not solve is judged at the medians.
        u = np.nan_to_num(self._points.u)
        safer = np.sign(self._g(self._factors, above, u) - self._g(self._factors, below, u))
        pairs = zip(*(model.margins(self._factors, z, rows) for z in (above, below)), strict=True)
        for position, (after, before) in enumerate(pairs, start=1):
            if np.any((after - before) * safer < 0):
                cause = sentence("falls as g rises; write each equation, and g, as resistance minus effect")
                raise model.error(cause, f"equation[{position}]")

    def spread_of_members(self, count: int) -> Indices:
        """Up to `count` members, evenly from the least β to the greatest."""
        solved = np.flatnonzero(np.isfinite(self.beta))
        ranks = np.linspace(0, solved.size - 1, min(count, solved.size)).round().astype(np.intp)
        return solved[np.argsort(self.beta[solved], kind="stable")[ranks]]

    def missed_a_design_point(self) -> bool:
        """Whether, for a spread of members, other starts find a failure region nearer than the one found."""
        rows = self.spread_of_members(_SEARCHED_AGAIN)
        again = _least([_nearest(_searches(branch, rows, True)) for branch in self._branches()])
        return bool(np.any(np.abs(again.beta) < np.abs(self.beta[rows]) - _SAME_BETA))

    def simulate(self, rows: Indices, seed: int) -> Array:
        """β by importance sampling, around every design point that a search from many starts finds."""
        points = [found for branch in self._branches() for found in _searches(branch, rows, True)]
        return sample_around(self._space.g, points, rows=rows, samples=_SAMPLES, seed=seed).beta

    def _branches(self) -> list[StandardSpace]:
        return [self._space.with_limit_state(branch) for branch in self._space.limit_state.branches()]

    def _margin(self, z: Array, rows: Indices, factors: Mapping[str, float] | None = None) -> Array:
        return functools.reduce(np.minimum, self._model.margins(factors or self._factors, z, rows))

    def _g(self, factors: Mapping[str, float], z: Array, u: Array) -> Array:
        return self._model.space(factors, self._spread(z)).g(u, self._sized)

    def _spread(self, values: Array) -> Array:
        """From the members that have a size to all of them."""
        everyone = np.full((*values.shape[:-1], self._model.size), np.nan)
        everyone[..., self._sized] = values
        return everyone


def _beside(z: Array) -> tuple[Array, Array]:
    step = _STEP * np.where(z == 0, 1.0, np.abs(z))
    return z + step, z - step


def _searches(space: StandardSpace, rows: Indices, from_many_starts: bool) -> list[DesignPoints]:
    """From the medians and, if asked, from far out in each tail of each variable."""
    axes = _START_RADIUS * np.eye(space.size)
    starts = np.hstack([np.zeros((space.size, 1)), *((axes, -axes) if from_many_starts else ())])
    members, gradient = np.tile(rows, starts.shape[1]), space.gradient
    found = find_design_points(
        lambda u, columns: space.g(u, members[columns]),
        space.size,
        members.size,
        start=np.repeat(starts, rows.size, axis=1) if from_many_starts and rows.size else None,
        gradient=None if gradient is None else lambda u, columns: gradient(u, members[columns]),
        beta_limit=BETA_LIMIT,
    )
    return [found.take(part) for part in np.split(np.arange(members.size), starts.shape[1])]


def _nearest(searches: Sequence[DesignPoints]) -> DesignPoints:
    """Searches on one limit state: any that succeeds will do."""
    return _chosen(searches, [np.nan_to_num(np.abs(found.beta), nan=np.inf) for found in searches])


def _least(branches: Sequence[DesignPoints]) -> DesignPoints:
    """Different limit states: one that has no answer might be the worst, so it leaves the member without."""
    return _chosen(branches, [np.nan_to_num(found.beta, nan=-np.inf) for found in branches])


def _chosen(options: Sequence[DesignPoints], ranks: Sequence[Array]) -> DesignPoints:
    if len(options) == 1:
        return options[0]
    best = np.argmin(ranks, axis=0)
    stacks = (np.stack(arrays, axis=-1) for arrays in zip(*(vars(o).values() for o in options), strict=True))
    return DesignPoints(*(stack[..., np.arange(best.size), best] for stack in stacks))
