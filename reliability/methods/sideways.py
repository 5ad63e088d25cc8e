"""Failures beside the design points, too rare for a few samples around those points to meet.

A rare value of one variable, such as a gross error or a load that is mostly absent, can bring failure much
nearer without failing alone. Rays from the origin do not see that, and neither do some tens of lines.
"""

import numpy as np
from scipy import special

from reliability.arrays import Array, Mask
from reliability.search import DesignPoints
from reliability.simulation.event import Event

_SHARE_THAT_MATTERS = 0.05
_STEP = 0.5
_BACK = 0.25


def hides_failures(event: Event, points: DesignPoints, samples: int, probability: float) -> bool:
    """Whether a share of the `probability` that matters lies farther aside than so many `samples` reach.

    It goes aside from the nearest design point along each variable, from the farthest place inwards. The
    level there, over its slope at the design point, tells how near the surface has come.
    """
    n, beta, point = event.space.size, abs(points.beta[0]), points.u[:, :1]
    towards = points.alpha[:, :1] * (1 if event.is_survival else -1)
    tolerated, reached = _SHARE_THAT_MATTERS * probability, special.ndtri(1 - 1 / max(samples, 2))
    axes = np.eye(n) - towards * towards.T
    axes = axes[:, np.linalg.norm(axes, axis=0) > 0.3]
    axes = np.hstack([axes, -axes]) / np.tile(np.linalg.norm(axes, axis=0), 2)
    radii = np.arange(min(-special.ndtri(tolerated), 8.0), reached, -_STEP)
    if not radii.size or not axes.size:
        return False
    slope = event.level(point - _BACK * towards)[0] / _BACK
    hidden, beyond = 0.0, 0.0
    for radius in radii:
        u = point + radius * axes
        with np.errstate(all="ignore"):
            shifts = np.where(_is_of_another(points, u), 0.0, np.nan_to_num(event.level(u) / slope))
        gains = np.maximum(special.ndtr(-beta - np.clip(shifts, -20, 20)) - special.ndtr(-beta), 0.0)
        hidden, beyond = hidden + (special.ndtr(-radius) - beyond) * gains.sum(), special.ndtr(-radius)
        axes = axes[:, gains * special.ndtr(-reached) > tolerated]
        if hidden > tolerated or not axes.size:
            break
    return bool(hidden > tolerated)


def _is_of_another(points: DesignPoints, u: Array) -> Mask:
    """Whether each column lies past the plane of another design point, whose own samples answer for it."""
    margins = (points.beta[1:, None] + points.alpha[:, 1:].T @ u) * np.copysign(1.0, points.beta[0])
    return margins.min(axis=0, initial=np.inf) < 0
