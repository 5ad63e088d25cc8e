"""From the design point on a plane to that of the real resistance.

Each round solves the sections once, for all the searches together. It takes the tangent plane at each design
point, and finds the design point on that. Two or three rounds are usually enough.
"""

import numpy as np

from assessment.core.arrays import Array, Indices, Mask
from assessment.phases.indexing import least_of_each
from assessment.phases.planes import compiled
from assessment.phases.planes.layout import (
    LOST,
    MOVED,
    OPEN,
    RADIUS,
    RECORD,
    SETTLED,
    SPARE,
    Found,
    Progress,
    Searches,
)
from assessment.phases.planes.problems import Problems

REACH = 1.0
"""A design point so much further out than the nearest adds little to Pf."""
MAY_BE_NEARER = 0.5
"""A search that seems to end further than this past the nearest will not turn out nearer."""
_MOST_MOVES = 20
_BROKEN = 0.3
"""In β. A search that ends so much further than its first plane promised may have left a failure behind."""
STRAYED = 5e-3
"""In β. A failure that is nearer than a design point by less than this is within FORM's tolerance."""


class Descent:
    """Some searches on their way. `run` moves them in place."""

    def __init__(
        self,
        problems: Problems,
        searches: Searches,
        reach: Array | float = MAY_BE_NEARER,
        to_beat: Array | None = None,
    ) -> None:
        """A search waits while it seems to end more than its row's `reach` past the nearest.

        `to_beat` has a β for each row where other searches have been before. One that is no lower waits too.
        """
        self.to_beat = to_beat
        self.problems, self.searches, row, found = problems, searches, searches.row, searches.found
        self._record = record = np.zeros(len(row), dtype=RECORD)
        record["state"], record["to_beat"] = MOVED, np.inf if to_beat is None else to_beat[row]
        record["reach"] = record["allowance"] = reach[row] if isinstance(reach, np.ndarray) else reach
        record["last_move"] = record["witnessed"] = np.inf
        last_u, witness = np.empty((2, *found.u.shape))
        point = np.empty((len(row), searches.points.shape[2]))
        self._progress = Progress(
            row.argsort(kind="stable"), record, np.ones(len(row)), last_u, witness, point
        )
        self._first_beta, self._first_u = found.beta.copy(), found.u.copy()

    @property
    def is_spare(self) -> Mask:
        """Whether each has met a nearer one."""
        return np.asarray(self._record["state"] == SPARE)

    @property
    def last_change(self) -> Array:
        """Of each β, in its last move; infinite if it made none."""
        change = np.abs(self.searches.found.beta - self._record["last_beta"])
        return np.where(self._record["moves"] > 0, change, np.inf)

    def met(self, reach: float) -> tuple[Indices, Found]:
        """The design points with their rows, and those within `reach` that have all but settled."""
        met = self._met(reach)
        return self.searches.row[met], self.searches.found.take(met)

    def nearest(self, is_wanted: Mask) -> Searches:
        """The nearest design point of each row that `is_wanted`, if it has any."""
        met, row = self._met(REACH), self.searches.row
        met = met[is_wanted[row[met]]]
        return self.searches.take(met[least_of_each(self.searches.found.beta[met], row[met])])

    def _met(self, reach: float) -> Indices:
        record = self._record
        has_waited = (record["state"] == OPEN) & ~record["is_near"] & record["is_close"]
        is_within_reach = (record["behind"] < reach) & (self.searches.found.beta < RADIUS)
        return ((record["state"] == SETTLED) | has_waited & is_within_reach).nonzero()[0]

    def unsettled(self) -> tuple[Indices, Array]:
        """The rows of the searches that planes did not settle, and the points at which those stopped."""
        record, (row, _, _, found) = self._record, self.searches
        (lost,) = ((record["state"] == LOST) | (record["state"] == OPEN) & record["is_near"]).nonzero()
        return row[lost], found.u[lost]

    def failures_within(self, beta: Array) -> tuple[Indices, Array]:
        """The rows in which a search passed a sure failure nearer than their `beta`, and those points."""
        row, distance = self.searches.row, self._record["witnessed"]
        nearer = np.flatnonzero(distance < beta[row] - STRAYED)
        return row[nearer], self._progress.witness[nearer]

    def promised_within(self, beta: Array) -> tuple[Indices, Array]:
        """The rows of the searches whose first plane failed well within their `beta`, and where."""
        row, first = self.searches.row, self._first_beta
        (nearer,) = ((first > 0) & (first < beta[row] - _BROKEN)).nonzero()
        return row[nearer], self._first_u[nearer]

    async def run(self, most_moves: int | None = None) -> None:
        problems, progress, queue = self.problems, self._progress, np.empty_like(self.searches.row)
        given = problems.space.variables, problems.loading, self.searches, progress
        of_resistance = problems.of_resistance[self.searches.row]
        while count := compiled.choose_trials(*given, most_moves or _MOST_MOVES, queue, problems.work):
            live = queue[:count]
            tangents, utilisations = await problems.space.tangents(
                of_resistance[live], progress.point.take(live, 0)
            )
            if count := compiled.renew_planes(*given, live, tangents, utilisations):
                problems.continued(self.searches, live[:count], progress.sense)
