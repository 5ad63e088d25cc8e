"""Some rows of a limit state, and FORM on any planes for them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from assessment.core.arrays import Array, Indices
from assessment.phases.limit_state import THETA_E, LimitState, Rows
from assessment.phases.planes import compiled
from assessment.phases.planes.layout import OLDER, SLOPES, WORK_ROWS, Found, Loading, Searches
from assessment.phases.planes.space import Space
from assessment.phases.planes.ways import Ground, Ways

_TOLERANCE, _ROUGH_TOLERANCE = 5e-3, 0.04
"""The last step of FORM on a plane. The error of β goes with its square."""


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
        effects = state.cases.effects(station, case, self.space.forces) * state.scale(case)
        shifts = np.zeros(effects.shape[:0:-1]) + state.shift(case).T
        if state.sides is None:
            sides = np.full((len(check), SLOPES + len(self.space.axes.rows)), np.nan)
        else:
            sides = self.space.bare(state.sides[self.space.forces].take(check, 1).T)
        return Loading(
            self.space.zones(self.of_resistance),
            models,
            np.ascontiguousarray(effects.T),
            np.ascontiguousarray(shifts),
            sides,
        )

    def estimated(self, which: Indices, ways: Ways, way: Indices, start: Array | None = None) -> Found:
        """FORM on the planes of one of `ways` for each, to about 0.001 in β. `start` replaces the way's."""
        found = Found.starting_at(ways.start.take(way, 0) if start is None else start, len(self.space.forces))
        self._solve(which, ways.planes, way, np.arange(len(way)), np.ones(len(way)), _ROUGH_TOLERANCE, found)
        return found

    def explored(self, which: Indices, ways: Ways, way: Indices) -> tuple[Indices, Found]:
        """The same, and then the design points that lie far out in one action, after the position of each."""
        found, item = self.estimated(which, ways, way), np.arange(len(way))
        again, starts = np.empty_like(item), np.empty_like(found.u)
        which, way, variables = np.ascontiguousarray(which), np.ascontiguousarray(way), self.space.variables
        count = compiled.far_starts(
            variables, self.loading, which, ways.planes, way, found, again, starts, self.work
        )
        if not count:
            return item, found
        further = self.estimated(which[(again := again[:count])], ways, way[again], starts[:count])
        return np.concatenate([item, again]), found.joined(further)

    def continued(self, searches: Searches, live: Indices, senses: Array) -> None:
        """FORM on the planes of some of the searches, in place. A sense is −1 where the origin fails."""
        self._solve(
            searches.row, searches.planes, np.arange(len(senses)), live, senses, _TOLERANCE, searches.found
        )

    def ground_of(self, searches: Searches) -> Ground:
        """Their planes as ways, from which other rows can start."""
        start, of_section = np.full(searches.found.u.shape, np.nan), self.space.variables.of_section
        start[:, of_section] = searches.found.u[:, of_section]
        planes = searches.planes.copy()
        planes[:, OLDER] = np.nan
        ways = Ways(self.of_resistance[searches.row], planes, searches.points, searches.found.normal, start)
        return Ground(self.space, ways)

    def reversals(self, directions: Array) -> Array:
        """β of every row with no resistance: it fails once its forces go along its column of `directions`."""
        planes, each = (
            self.space.bare(directions[self.space.forces].T)[:, None],
            np.arange(len(self.rows.check)),
        )
        found = Found.starting_at(np.full((len(each), len(self.state.names)), np.nan), len(self.space.forces))
        self._solve(each, planes, each, each, np.ones(len(each)), _TOLERANCE, found)
        return found.beta

    def points(self, which: Indices, u: Array) -> Array:
        """Of `Space`, from those of standard space, (m, variables)."""
        points = np.empty((len(which), len(self.space.forces) + len(self.space.sectional)))
        compiled.points_at(
            self.space.variables,
            self.loading,
            np.ascontiguousarray(which),
            np.ascontiguousarray(u),
            points,
            self.work,
        )
        return points

    @cached_property
    def work(self) -> Array:
        """The kernel's scratch space."""
        return np.zeros(
            (WORK_ROWS, len(self.state.names) + len(self.state.cases.actions) + len(self.space.forces))
        )

    def _solve(
        self,
        which: Indices,
        planes: Array,
        way: Indices,
        live: Indices,
        senses: Array,
        tolerance: float,
        found: Found,
    ) -> None:
        # The kernel would be compiled once more for an array with gaps.
        which, way, planes = (
            np.ascontiguousarray(which),
            np.ascontiguousarray(way),
            np.ascontiguousarray(planes),
        )
        compiled.nearest_failures(
            self.space.variables, self.loading, which, planes, way, live, senses, tolerance, found, self.work
        )
