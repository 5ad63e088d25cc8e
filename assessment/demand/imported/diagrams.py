"""One load case's forces along the members, between the stations of its table too."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from assessment.core.arrays import Array, Indices, Mask
from assessment.core.errors import InputError
from assessment.core.text import Text
from assessment.core.wording import tr

JUMP_M = 1e-5
"""Two rows at one station are the two sides of a point load, and are set this far apart."""

# Members lie end to end on one axis, each given more room than the longest can need.
_ROOM_M = 128.0
# Over less, the rounding of the moments would swamp their slope.
_SHORTEST_CURVE_M = 0.05
_PLANES = ((1, 2), (3, 4))
# What a table's rounding can leave between a shear and the slope of its moment: a share, and kNm.
_SLOPE_TOLERANCE, _ROUNDING_KNM = 0.1, 0.01


@dataclass(frozen=True, kw_only=True)
class Diagram:
    """Rows in order of member and distance. Every member has at least one."""

    members: Indices
    x_m: Array
    forces: Array
    """(6, rows)."""
    is_signed: bool = True

    @classmethod
    def from_rows(
        cls, members: Indices, x_m: Array, forces: Array, error: Callable[[int, Text], InputError]
    ) -> Self:
        """Rows in any order. One that is repeated whole counts once."""
        order = np.lexsort((np.round(x_m, 6), members))
        is_same = np.isclose(forces[:, order], np.roll(forces[:, order], 1, axis=1), rtol=1e-9, atol=1e-9)
        order = order[~(_repeats(members[order], x_m[order]) & is_same.all(axis=0))]
        members, x_m = members[order], x_m[order]
        repeats = _repeats(members, x_m)
        is_first, is_last = np.diff(members, prepend=-1) != 0, np.diff(members, append=-1) != 0
        # A second block of rows, such as another run of the analysis, repeats both of a member's ends.
        # If it is of another length it repeats the start alone, but not in the next row.
        repeats_start = repeats & np.roll(is_first, 1)
        starts_twice = np.isin(members, members[repeats_start])
        position = np.argsort(np.lexsort((order, members)))
        is_apart = repeats_start & (np.diff(position, prepend=0) != 1)
        ends_twice = repeats & (np.roll(repeats, 1) | (is_last & starts_twice))
        if (wrong := np.concatenate([np.flatnonzero(ends_twice), np.flatnonzero(is_apart)])).size:
            cause = tr("an earlier row has other forces for this member, load case and station")
            raise error(int(order[wrong[0]]), cause)
        return cls(members=members, x_m=x_m + JUMP_M * repeats, forces=forces[:, order])

    @property
    def first_rows(self) -> Indices:
        return np.flatnonzero(np.diff(self.members, prepend=-1))

    @property
    def last_rows(self) -> Indices:
        return np.flatnonzero(np.diff(self.members, append=-1))

    def at(self, members: Indices, x_m: Array) -> Array:
        """(6, points). M follows the cubic whose slopes are V: exact under a linearly varying load."""
        first, last = self.first_rows[members], self.last_rows[members]
        found = np.searchsorted(self.members * _ROOM_M + self.x_m, members * _ROOM_M + x_m, side="right") - 1
        left = np.clip(found, first, np.maximum(last - 1, first))
        right = np.minimum(left + 1, last)
        h = np.maximum(self.x_m[right] - self.x_m[left], 1e-12)
        t = np.clip((x_m - self.x_m[left]) / h, 0, 1)
        before, after = self.forces[:, left], self.forces[:, right]
        forces = before + t * (after - before)
        if self.is_signed:
            bulge = t * (1 - t) * (h >= _SHORTEST_CURVE_M)
            for V, M in _PLANES:
                chord = (after[M] - before[M]) / h
                forces[M] += h * bulge * ((before[V] - chord) * (1 - t) - (after[V] - chord) * t)
                slope = forces[V] + 6 * bulge * (chord - (before[V] + after[V]) / 2)
                forces[V] = np.clip(slope, np.minimum(before[V], after[V]), np.maximum(before[V], after[V]))
        return forces

    def is_curved(self) -> Mask:
        """For each member, whether its shear changes, or any of its forces leaves a straight line."""
        starts = self.first_rows
        first, last = starts[self.members], self.last_rows[self.members]
        t = (self.x_m - self.x_m[first]) / np.maximum(self.x_m[last] - self.x_m[first], 1e-12)
        forces = self.forces
        rise = (forces[:, last] - forces[:, first]) * np.array([1, 0, 1, 0, 1, 1])[:, None]
        departure = np.abs(forces - forces[:, first] - t * rise)
        size = np.maximum.reduceat(np.abs(forces), starts, axis=1)
        return np.logical_or.reduce(np.maximum.reduceat(departure, starts, axis=1) > 2e-3 + 5e-4 * size)

    def slope_evidence(self, plane: int) -> Array:
        """(2, members): the lengths over which V = dM/dx, less those over which V = −dM/dx.

        The first row counts where the other sign is impossible, and the second where it only fits worse.
        A step in M fits neither sign, and so says nothing.
        """
        h, chord, before, after = self._intervals(plane)
        fits, fits_reversed = _spans(h, chord, before, after), _spans(h, -chord, before, after)
        mean = (before + after) / 2
        is_close = np.abs(np.abs(chord) - np.abs(mean)) < _SLOPE_TOLERANCE * np.abs(mean)
        votes = (
            fits.astype(float) - fits_reversed,
            np.sign(chord * mean) * is_close * (np.abs(chord) > 0.01),
        )
        return np.array([self._by_member(h * vote) for vote in votes])

    def has_hidden_step(self) -> Mask:
        """For each member, whether M changes between two stations by much that V does not explain."""
        found = np.zeros(self.members[-1] + 1, bool)
        largest = np.maximum.reduceat(np.abs(self.forces[[2, 4]]).max(axis=0), self.first_rows)
        for plane in (0, 1):
            h, chord, before, after = self._intervals(plane)
            excess = h * np.abs(chord - np.clip(chord, np.minimum(before, after), np.maximum(before, after)))
            found |= self._by_member(excess > np.maximum(0.2 * largest[self.members[1:]], 1.0)) > 0
        return found

    def with_jumps_in_order(self) -> Self:
        """A sorted table may have the two sides of a point load the wrong way round. Statics tells."""
        forces = self.forces.copy()
        is_joined = np.diff(self.members, prepend=-1, append=-1) == 0
        left = np.flatnonzero(is_joined[1:-1] & (np.diff(self.x_m) < 2 * JUMP_M))
        if not self.is_signed or not left.size:
            return self

        def misfit(row: Indices, neighbour: Indices, exists: Mask) -> Array:
            neighbour = np.where(exists, neighbour, row)
            h = np.abs(self.x_m[neighbour] - self.x_m[row])
            change, mean = forces[:, neighbour] - forces[:, row], (forces[:, neighbour] + forces[:, row]) / 2
            bending = sum(np.abs(np.abs(change[M]) - h * np.abs(mean[V])) for V, M in _PLANES)
            # The steadier forces settle what the moments leave open.
            return np.asarray(bending + 0.01 * np.abs(change[[0, 1, 3, 5]]).sum(axis=0))

        right = left + 1
        before, after = (left - 1, is_joined[left]), (right + 1, is_joined[right + 1])
        as_written = misfit(left, *before) + misfit(right, *after)
        swapped = misfit(right, *before) + misfit(left, *after)
        wrong = left[swapped + 1e-3 < 0.5 * as_written]
        forces[:, wrong], forces[:, wrong + 1] = self.forces[:, wrong + 1], self.forces[:, wrong]
        return replace(self, forces=forces)

    def _intervals(self, plane: int) -> tuple[Array, Array, Array, Array]:
        """Between each row and the next: the distance, or 0 if it tells nothing; M's slope; and both V."""
        V, M = self.forces[list(_PLANES[plane])]
        h = np.diff(self.x_m)
        counts = (np.diff(self.members) == 0) & (h >= _SHORTEST_CURVE_M) & self.is_signed
        return h * counts, np.diff(M) / np.where(counts, h, np.inf), V[:-1], V[1:]

    def _by_member(self, intervals: Array | Mask) -> Array:
        return np.bincount(self.members[1:], intervals, self.members[-1] + 1).astype(float)

    def with_shear_reversed(self, plane: int, members: Mask) -> Self:
        """`members` has a flag for each."""
        forces = self.forces.copy()
        forces[_PLANES[plane][0], members[self.members]] *= -1
        return replace(self, forces=forces)


def _spans(h: Array, slope: Array, before: Array, after: Array) -> Mask:
    """Under loads of one sense, the mean slope of M between two stations lies between their shears."""
    slack = _SLOPE_TOLERANCE * np.abs(slope) + _ROUNDING_KNM / np.maximum(h, _SHORTEST_CURVE_M)
    return (np.minimum(before, after) - slack <= slope) & (slope <= np.maximum(before, after) + slack)


def _repeats(members: Indices, x_m: Array) -> Mask:
    return (np.diff(members, prepend=-1) == 0) & (np.abs(np.diff(x_m, prepend=0.0)) < 1e-6)
