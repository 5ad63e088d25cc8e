"""The arrays that the compiled FORM reads and fills."""

from typing import NamedTuple

from assessment.core.arrays import Array, Indices, Mask

LOG_U, PUSH, HELP, SLOPES = range(4)
"""A plane is a row of numbers. Under the forces F, with the section's variables at x, its utilisation is

    exp(LOG_U) · (PUSH + k·F) / (HELP − k′·F − b·x).

From `SLOPES` on come k and k′, as one slope for each force, and then b. k is of the forces that the mode
resists, and k′ of those that only change its resistance. LOG_U is infinite where there is no resistance.
"""
OWN, RIDGE, SIDE = range(3)
"""The planes of a problem. One that it lacks is NaN."""

TABLE_END, TABLE_STEP = 9.0, 1 / 16
"""A table holds a variable at equal steps of u, from −`TABLE_END` to `TABLE_END`."""
RADIUS = 8.5
"""No search goes further from the origin. A β beyond it is that of the tangent there."""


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


class Loading(NamedTuple):
    """What the rows of a limit state add to that."""

    zone: Indices
    models: Array
    """(rows, 3): g at the median θ_R and θ_E with u = 1, and its slope by each of the two."""
    effects: Array
    """(rows, actions, forces), with their factors."""
    shifts: Array
    """(rows, actions), as in `LimitState`."""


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

    def take(self, which: Indices | Mask) -> "Found":
        return Found(*(each[which] for each in self))
