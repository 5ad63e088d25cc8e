"""Some rows of a limit state, and FORM on any planes for them."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from assessment.core.arrays import Array, Indices, Mask
from assessment.phases.limit_state import THETA_E, LimitState, Rows
from assessment.phases.planes.layout import SIDE, SLOPES, Found, Loading
from assessment.phases.planes.space import Space
from assessment.phases.planes.ways import Ground, Ways


class Searches(NamedTuple):
    """Some searches for design points. A row of `Problems` may have several."""

    row: Indices
    planes: Array
    """(searches, 2, ...), as `Problems.solve` takes them."""
    points: Array
    """(searches, 2, ...): where they touch the resistance."""
    found: Found

    @property
    def _arrays(self) -> tuple[Array, ...]:
        return self.planes, self.points, *self.found

    def take(self, which: Indices | Mask) -> "Searches":
        return Searches(self.row[which], self.planes[which], self.points[which], self.found.take(which))

    def put(self, which: Indices, others: "Searches") -> None:
        for whole, part in zip(self._arrays, others._arrays, strict=True):
            whole[which] = part

    def joined(self, other: "Searches") -> "Searches":
        planes, points, *found = map(np.concatenate, zip(self._arrays, other._arrays, strict=True))
        return Searches(np.concatenate([self.row, other.row]), planes, points, Found(*found))


@dataclass(frozen=True)
class Problems:
    """In every method, `which` numbers these rows, and may repeat them."""

    space: Space
    state: LimitState
    """That of `space`, or the same with other checks, on their sides."""
    rows: Rows

    @cached_property
    def of_resistance(self) -> Indices:
        return self.state.group.rows[self.rows.check]

    @cached_property
    def loading(self) -> Loading:
        state, (check, station, case) = self.state, self.rows
        models = np.empty((len(check), 3))
        models[:, 0], models[:, 1] = state.log_offset[check], state.theta_R_log_std[check]
        models[:, THETA_E + 1] = -state.theta_E.log_std
        effects = state.cases.effects(station, case)[self.space.forces] * state.scale(case)
        shifts = np.zeros(effects.shape[:0:-1]) + state.shift(case).T
        return Loading(
            self.space.zones(self.of_resistance),
            models,
            np.ascontiguousarray(effects.T),
            np.ascontiguousarray(shifts),
        )

    @cached_property
    def side_planes(self) -> Array:
        """For each row, a plane beyond which the forces are on its side."""
        if self.state.sides is None:
            return np.nan * self.space.bare(np.zeros((len(self.rows.check), 1)))
        return self.space.bare(self.state.sides[self.space.forces][:, self.rows.check].T)

    def solve(self, which: Indices, planes: Array, start: Array, senses: Array | None = None) -> Found:
        """FORM on `planes`, (m, 2, ...): each row's own, and the other face of a ridge or else NaN."""
        # Numba takes a third of a second to import, which a command that finds no β is spared.
        from assessment.phases.planes.kernel import nearest_failures

        every = np.empty((len(which), SIDE + 1, planes.shape[2]))
        every[:, :SIDE], every[:, SIDE] = planes, self.side_planes[which]
        alpha, across = np.zeros((2, *start.shape))
        normal = np.zeros((len(which), len(self.space.forces)))
        found = Found(np.empty(len(which)), np.array(start, order="C"), alpha, normal, across)
        senses = np.ones(len(which)) if senses is None else senses
        nearest_failures(
            self.space.variables, self.loading, np.ascontiguousarray(which), every, senses, found, self._work
        )
        return found

    def started(self, which: Indices, ways: Ways) -> Searches:
        """FORM on the planes of one way for each."""
        return Searches(which, ways.planes, ways.points, self.solve(which, ways.planes, ways.start))

    def ground_of(self, searches: Searches) -> Ground:
        """Their planes as ways, from which other rows can start."""
        start, of_section = np.full(searches.found.u.shape, np.nan), self.space.variables.of_section
        start[:, of_section] = searches.found.u[:, of_section]
        return Ground(
            self.space,
            Ways(
                self.of_resistance[searches.row],
                searches.planes,
                searches.points,
                searches.found.normal,
                start,
            ),
        )

    def reversals(self, directions: Array) -> Array:
        """β of every row with no resistance: it fails once its forces go along its column of `directions`."""
        planes = self.space.bare(directions[self.space.forces].T)
        start = np.full((len(planes), len(self.state.names)), np.nan)
        return self.solve(np.arange(len(planes)), np.stack([planes, np.nan * planes], axis=1), start).beta

    def failures_from(self, which: Indices, u: Array, points: Array, utilisation: Array) -> Array:
        """With the other variables at `u`, where θ_R and θ_E alone reach failure; NaN off the row's side."""
        models, failures = self.loading.models[which], u.copy()
        with np.errstate(all="ignore"):
            lack = np.maximum(models[:, 0] - np.log(utilisation), 0.0) / (models[:, 1:] ** 2).sum(axis=1)
            failures[:, : THETA_E + 1] = -models[:, 1:] * lack[:, None]
        count = len(self.space.forces)
        failures[(self.side_planes[which, SLOPES : SLOPES + count] * points[:, :count]).sum(axis=1) < 0] = (
            np.nan
        )
        return failures

    def points(self, which: Indices, u: Array) -> Array:
        """Of `Space`, from those of standard space, (m, variables)."""
        from assessment.phases.planes.kernel import points_at

        points = np.zeros((len(which), len(self.space.forces) + len(self.space.sectional)))
        points_at(
            self.space.variables,
            self.loading,
            np.ascontiguousarray(which),
            np.ascontiguousarray(u),
            points,
            self._work,
        )
        return points

    @cached_property
    def _work(self) -> Array:
        return np.zeros((12, len(self.state.names) + len(self.space.forces)))
