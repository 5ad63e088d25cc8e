"""What the utilisation cannot exceed within a box of forces, from its values at the corners.

Two bounds are used, and the lower one counts:

- The worst corner. It holds wherever more shear or moment never helps, and the resistance has no hollow along
  any other force. So it covers a shear whose resistance jumps as the moment changes sign.
- A plane above all the corners, which holds where the utilisation is convex along each force that the mode
  resists. The plane is what lets each action be judged by itself.

A slender column is not quite convex. So one edge along each force is also tried at its middle, and both
bounds are raised by a multiple of what the utilisation bulges there.
"""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from assessment.core.arrays import Array, Indices, Mask

_BULGE = 2.0
"""A concave curve rises above its chord by at most twice what it does at the middle."""


class Bound(NamedTuple):
    """Of some boxes. Forces are only those that the mode reads."""

    top: Array
    slopes: Array
    """(forces, boxes), along the edges at the worst corner."""
    normal: Array
    """The slopes of the plane: the same, but nil along a force that only changes the resistance."""
    excess: Array
    """No utilisation in the box is above this plus the product of the forces with the normal."""
    sensitivities: Array
    """(forces, boxes): the steepest slope along each force, in size."""


def bound(
    evaluate: Callable[[Indices, Array], Array], low: Array, high: Array, is_resisted: Mask, has_notch: Mask
) -> Bound:
    """`evaluate` takes the numbers of some boxes, and forces in them. The masks have one flag a force.

    Along a force that `has_notch`, the utilisation may bend one way and then the other.
    """
    size, count = low.shape
    each, width = np.arange(count), high - low
    is_high = _corners(size)
    corners = np.where(is_high[:, :, None], high[:, None], low[:, None])
    # The edges that are halved are those at the corner with the greatest forces.
    far = (np.abs(high) > np.abs(low)).T @ 2 ** np.arange(size)
    curved = np.flatnonzero(is_resisted | has_notch)
    middles = np.repeat(corners[:, far, each][:, None], len(curved), axis=1)
    middles[curved, np.arange(len(curved))] = ((low + high) / 2)[curved]
    points = np.concatenate([corners, middles], axis=1)
    found = evaluate(np.tile(each, points.shape[1]), points.reshape(size, -1)).reshape(-1, count)
    values, at_middles = found[: 2**size], found[2**size :]

    with np.errstate(invalid="ignore", divide="ignore"):
        ends = values[far, each] + values[far ^ 2 ** curved[:, None], each]
        bulge = np.nan_to_num(at_middles - ends / 2, nan=0.0, neginf=0.0)
        guard = _BULGE * np.maximum(bulge, 0.0)
        raised = guard.sum(axis=0)
        worst, flips = values.argmax(axis=0), 2 ** np.arange(size)[:, None]
        # Where there is no resistance, any great number gives the way towards it.
        finite = np.minimum(values, 1e6)
        per_unit = np.where(width > 0, 1 / width, 0.0)
        slopes = (finite[worst | flips, each] - finite[worst & ~flips, each]) * per_unit
        changes = np.abs(finite[np.arange(2**size) ^ flips] - finite).max(axis=1)
        changes[curved] += 2 * np.abs(np.minimum(bulge, 1e6))
        normal = slopes * is_resisted[:, None]
        excess = (values - np.einsum("fkm,fm->km", corners, normal)).max(axis=0) + raised
    top = found.max(axis=0) + guard[has_notch[curved]].sum(axis=0)
    return Bound(top, slopes, normal, excess, changes * per_unit)


@cache
def _corners(size: int) -> Mask:
    """(forces, corners). Bit f of a corner's number says whether force f is at its high end."""
    return (np.arange(2**size) >> np.arange(size)[:, None] & 1) > 0
