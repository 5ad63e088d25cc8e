"""The arrays that the compiled FORM reads and fills."""

from typing import NamedTuple

import numpy as np

from assessment.core.arrays import Array, Indices, Mask
from assessment.phases.indexing import taken

LOG_U, PUSH, HELP, SLOPES = range(4)
"""A plane is a row of numbers. Under the forces F, with the section's variables at x, its utilisation is

    exp(LOG_U) · (PUSH + k·F) / (HELP − k′·F − b·x).

From `SLOPES` on come k and k′, as one slope for each force, and then b. k is of the forces that the mode
resists, and k′ of those that only change its resistance. LOG_U is infinite where there is no resistance.
"""
OWN, RIDGE, OLDER, SIDE = range(4)
"""The planes of a problem: its own, the other face of a ridge, in a descent an older one, and that of its
row's side. One that it lacks has NaN for LOG_U."""

TABLE_END, TABLE_STEP = 9.0, 1 / 16
"""A table holds a variable at equal steps of u, from −`TABLE_END` to `TABLE_END`."""
RADIUS = 8.5
"""No search goes further from the origin. A β beyond it is that of the tangent there."""

SAME_POINT = 0.4
"""Two design points nearer than this are one way of failing."""
WORK_ROWS = 25
"""Of the kernel's scratch space."""


def node_at(u: Array) -> Indices:
    """The nearest in a table."""
    return np.rint((u + TABLE_END) / TABLE_STEP).astype(np.intp)


def is_switch(planes: Array) -> Mask:
    """Whether each plane only tells where a force changes its sign."""
    return (planes[..., LOG_U] == 0) & (planes[..., HELP] == 0)


class Variables(NamedTuple):
    """Those of a limit state. θ_R and θ_E are the first two of u, and have no table."""

    tables: Array
    table_of: Indices
    """(zones, variables)."""
    of_section: Indices
    """The position in u of each variable of the section."""
    of_actions: Indices
    """(actions, 2): that of each action's size and of its model factor. It is 0 for what is no variable."""
    resisted: int
    """How many of the forces the mode resists. They come first."""
    strengths: int
    """How many of the section's variables are strengths. They come first too."""


class Axes(NamedTuple):
    """Those of a point: some forces, and then the variables of the section."""

    forces: int
    weights: Array
    """They bring the resisted forces to one unit, and are nil for the other axes."""
    least: Array
    """A strength is never taken as less. It is −∞ for the other axes."""
    rows: Indices
    """Of each in what a resistance is given: all the mode's forces, and then the section's variables."""
    is_proportional: bool
    """As in `FailureMode`."""


class Loading(NamedTuple):
    """What the rows of a limit state add to that."""

    zone: Indices
    models: Array
    """(rows, 3): g at the median θ_R and θ_E with u = 1, and its slope by each of the two."""
    effects: Array
    """(rows, actions, forces), with their factors."""
    shifts: Array
    """(rows, actions), as in `LimitState`."""
    sides: Array
    """For each row, a plane beyond which the forces are on its side."""


class Found(NamedTuple):
    """One row for each problem."""

    beta: Array
    u: Array
    """The start, and then the design point. An action that starts at NaN chooses for itself."""
    alpha: Array
    normal: Array
    """How fast β falls with each force."""
    across: Array
    """On a ridge, the unit step towards its other face; nil elsewhere."""
    ridge: Indices
    """The plane of that other face, or else `OWN`."""

    @classmethod
    def starting_at(cls, u: Array, forces: int) -> "Found":
        """`u` becomes its own."""
        beta, ridge = np.zeros(len(u)), np.zeros(len(u), dtype=np.intp)
        return cls(beta, u, np.zeros(u.shape), np.zeros((len(u), forces)), np.zeros(u.shape), ridge)

    def take(self, which: Indices | Mask) -> "Found":
        return Found(*taken(self, which))

    def joined(self, other: "Found") -> "Found":
        return Found._make(map(np.concatenate, zip(self, other, strict=True)))


class Searches(NamedTuple):
    """Some searches for design points. A row of `Problems` may have several."""

    row: Indices
    planes: Array
    points: Array
    """These two are as in `Ways`."""
    found: Found

    def take(self, which: Indices | Mask) -> "Searches":
        row, planes, points = taken(self[:-1], which)
        return Searches(row, planes, points, self.found.take(which))

    def joined(self, other: "Searches") -> "Searches":
        found = self.found.joined(other.found)
        return Searches._make([*map(np.concatenate, zip(self[:-1], other[:-1], strict=True)), found])


OPEN, SETTLED, MOVED, HALVING, LOST, SPARE = range(6)
"""The states of a search. It is lost if it meets no demand or no resistance, and spare if it meets
another."""

RECORD = np.dtype(
    [
        ("state", np.intp),
        ("moves", np.intp),
        ("halvings", np.intp),
        ("last_beta", float),
        ("last_move", float),
        ("aside", float),  # How far from its design point its next trial is, on a ridge.
        ("behind", float),  # Its β less the least of its row.
        ("reach", float),  # It waits while it is further behind than this.
        ("allowance", float),  # The same, but less once it has all but settled.
        ("to_beat", float),  # It also waits while its β is not below this.
        ("witnessed", float),  # The distance of its `witness`.
        ("is_near", bool),
        ("is_close", bool),  # Whether it has all but settled.
        ("is_at_origin", bool),
        ("is_checked", bool),  # Whether its last trial was at its design point, and bore its planes out.
    ],
    align=True,
)


class Progress(NamedTuple):
    """What a descent keeps of each search."""

    order: Indices
    """The searches of the rows that have not ended, row by row. A negative number follows the last."""
    record: np.ndarray
    sense: Array
    """−1 where the origin is known to fail."""
    last_u: Array
    witness: Array
    """The nearest point met that is sure to fail."""
    point: Array
    """Where its section is solved next."""
