"""From the peaks of two components, which have no signs, to sixteen sets of forces that enclose them.

Whatever N and two moments the codes let act together lie inside the convex hull of the sixteen. A section's
resistance is convex too, so one that holds at each of them holds for all.

As a rule they are the corners of two boxes, one for each leading component, with every force at its peak. But
in a turned column, or in a building that twists, one component gives both moments, and their peaks cannot
come together in every pair of signs. There the corners are cut, to an octagon that touches what can happen on
all eight sides, with the greatest N at every vertex. No force is ever above its peak, and each one reaches
it.
"""

from dataclasses import dataclass
from itertools import product

import numpy as np

from assessment.codes.en1998 import OTHER_COMPONENT
from assessment.core.arrays import Array
from assessment.core.text import Text
from assessment.core.wording import phrase, tr

_N, _V, _M, _V_LATERAL, _M_LATERAL, _T = range(6)
_PAIRS = ([_V, _V_LATERAL], [_M, _M_LATERAL])
_LEADING = np.array([[1.0, OTHER_COMPONENT], [OTHER_COMPONENT, 1.0]])
_CORNERS = list(product((0, 1), (1, -1), (1, -1), (1, -1)))
"""The leading component, the senses of x and of y, and the sign of N."""
_LEVER = 0.4
"""A tension N loads the bars as a moment of this times N·h does."""
_WORTH_CUTTING = 0.99


def _name(leader: int, along_x: int, along_y: int, axial: int) -> Text:
    x, y, N = ("+" if sign > 0 else tr("-", context="sign") for sign in (along_x, along_y, axial))
    if leader:
        return phrase("{x}{part:.0%} x {y}y [{N}N]", x=x, y=y, N=N, part=OTHER_COMPONENT)
    return phrase("{x}x {y}{part:.0%} y [{N}N]", x=x, y=y, N=N, part=OTHER_COMPONENT)


ARRANGEMENTS = tuple(_name(*corner) for corner in _CORNERS)


@dataclass(frozen=True)
class Peaks:
    """Of one component. The last two axes are (FORCES, points), or any others for `sizes` alone."""

    parts: Array
    """Along the first axis, parts that are not correlated, so that their root sum of squares is the CQC."""
    torsion: Array
    """Of the accidental eccentricity, which may be to either side."""
    sway: Array
    """What goes with a positive base shear. It lends its signs, so that the forces at a joint balance."""

    @property
    def magnitudes(self) -> Array:
        """With no accidental torsion."""
        return np.sqrt(np.einsum("k...,k...->...", self.parts, self.parts))

    @property
    def sizes(self) -> Array:
        return self.magnitudes + np.abs(self.torsion)

    def size_of_sum(self, rows: list[int], weights: Array) -> Array:
        """The peak of a weighted sum of some forces, which is less than the sum of their peaks."""
        parts, torsion = ((each[..., rows, :] * weights).sum(axis=-2) for each in (self.parts, self.torsion))
        return np.linalg.norm(parts, axis=0) + np.abs(torsion)


def both_components(x: Peaks, y: Peaks) -> Array:
    """Along a first axis, the peaks when x leads and when y does (EN 1998-1:2004 eqs. 4.18 and 4.19)."""
    return np.tensordot(_LEADING, [x.sizes, y.sizes], 1)


def enclosing_forces(x: Peaks, y: Peaks, sides_m: Array) -> Array:
    """(ARRANGEMENTS, FORCES, points). `sides_m` is (2, points): the section's depth and width."""
    sizes = np.array([x.sizes, y.sizes])
    boxes = np.tensordot(_LEADING, sizes, 1)
    peaks = boxes.max(axis=0)
    # Each plane of a member sways with the component that shears it more.
    is_main_x = sizes[0, _V] + sizes[1, _V_LATERAL] >= sizes[1, _V] + sizes[0, _V_LATERAL]
    follows_x = np.array([is_main_x, ~is_main_x])
    signs = [np.where(np.where(follows_x, x.sway[pair], y.sway[pair]) < 0, -1.0, 1.0) for pair in _PAIRS]
    cuts = [_cuts(x, y, pair, sign, peaks[pair]) for pair, sign in zip(_PAIRS, signs, strict=True)]
    M, M_lateral = peaks[_PAIRS[1]] / sides_m
    cut = np.abs(cuts[1]).max(axis=0)
    by_octagon = np.maximum(np.hypot(M, cut * M_lateral), np.hypot(cut * M, M_lateral)) + _LEVER * peaks[_N]
    by_boxes = (np.linalg.norm(boxes[:, _PAIRS[1]] / sides_m, axis=1) + _LEVER * boxes[:, _N]).max(axis=0)
    is_cut = by_octagon < _WORTH_CUTTING * by_boxes

    forces = np.empty((len(_CORNERS), *peaks.shape))
    for own, (leader, along_x, along_y, axial) in zip(forces, _CORNERS, strict=True):
        own[:] = np.where(is_cut, peaks, boxes[leader])
        own[_N] *= axial
        own[_T] *= axial * along_x * along_y
        is_reduced = is_cut & (follows_x == bool(leader))
        for pair, sign, cut in zip(_PAIRS, signs, cuts, strict=True):
            own[pair] *= sign * np.where(follows_x, along_x, along_y)
            own[pair] *= np.where(is_reduced, cut[int(along_x != along_y)], 1.0)
    return forces


def _cuts(x: Peaks, y: Peaks, pair: list[int], signs: Array, peaks: Array) -> Array:
    """(2, points): the part of its peak that one of a pair keeps at a vertex where the other has all of its.

    The first row is for the pair's own signs, and the second for one of them reversed.
    """
    weights = signs / np.maximum(peaks, 1e-12)
    sums = [[each.size_of_sum(pair, weights * [[1], [sense]]) for sense in (1, -1)] for each in (x, y)]
    return np.clip(np.tensordot(_LEADING, sums, 1).max(axis=0) - 1, -1.0, 1.0)
