"""Resistance to N and one or two moments that grow together, along their load ray.

This is the method of EN 1992-1-1:2004 and Anejo 19 (2021), 6.1. N is in newtons, positive in tension. Moments
are in N·mm, and M is positive where it compresses the top face.
"""

from dataclasses import dataclass

import numpy as np

from assessment.core.arrays import Array, Mask
from assessment.mechanics.section.compressed import Bow, Column, failing_compression
from assessment.mechanics.section.model import Sections, take
from assessment.mechanics.section.roots import falling_root
from assessment.mechanics.section.strain import PURE_COMPRESSION, Bent, bend_oblique, bend_square, poles

_TOLERANCE = 1e-12
_ANGLE_TOLERANCE = 1e-11
# Stands for an infinite utilisation while the angle of the neutral axis is searched.
_HOPELESS = 1e100
# Past this eccentricity, in depths, N is too small a part of the load to measure it by.
_GREATEST_ECCENTRICITY = 5.0


@dataclass(frozen=True)
class Failure:
    utilisation: Array
    """The demand over the resistance on its ray: 0 for no demand, inf for no resistance."""
    steel_yields: Mask


@dataclass(frozen=True)
class _Bowing:
    """Takes the bows' moments off a point of the diagram, so that one search finds the member's failure."""

    in_plane: Bow
    lateral: Bow | None
    axes: Array
    """What a unit moment of each bow adds to each moment: (bows, moments, m)."""

    def first_order(self, N: Array, *moments: Array) -> tuple[Array, ...]:
        push, left = np.maximum(-N, 0), np.stack(moments)
        left -= push * self.in_plane.eccentricity(push) * self.axes[0]
        if self.lateral is not None:
            left -= push * self.lateral.eccentricity(push) * self.axes[1]
        return N, *left


@dataclass(frozen=True)
class _Ray:
    """A unit ray in the plane of N and M over the extent."""

    bent: Bent
    bowing: _Bowing | None
    n: Array
    m: Array

    def measure(self, N: Array, M: Array, *others: Array) -> Array:
        """How far a point of the diagram falls short of the ray, and its length along it."""
        short, length = N * self.m - M * self.n, N * self.n + M * self.m
        if (behind := length < 0).any():
            # The cross product also vanishes on the opposite ray, where the sign of N tells the side.
            side = np.where((N > 0) != (self.n > 0), N, short)
            short = np.where(behind, np.copysign(np.abs(short) - length, side), short)
        return np.stack([short, length, *others])

    def evaluate(self, t: Array) -> Array:
        forces = self.bent.forces(t)
        return self.measure(*(forces if self.bowing is None else self.bowing.first_order(*forces)))


@dataclass(frozen=True)
class _Search:
    """The search for the angle of the neutral axis. `guess` hands each depth found on to the next angle."""

    sections: Sections
    bow: Bow | None
    lateral_bow: Bow | None
    poles: Array
    lateral_poles: Array
    demand: Array
    guess: Array

    def evaluate(self, angle: Array) -> Array:
        N, M, lateral = self.demand
        cosine, sine = np.cos(angle), np.sin(angle)
        ends = self.poles.copy()
        ends[1::2] = cosine * self.poles[1::2] + sine * self.lateral_poles
        sign = _compressed_side(ends, N, cosine * M + sine * lateral)
        cosine, sine = sign * cosine, sign * sine
        bent, extent = bend_oblique(self.sections, cosine, sine)
        ends[1::2] *= sign / extent
        across = cosine * self.lateral_poles - sine * self.poles[1::2]
        bowing = None
        if self.bow is not None:
            in_plane, sideways = np.array([[cosine / extent, -sine], [sine / extent, cosine]])
            axes = np.array([in_plane / self.sections.height, sideways / self.sections.width])
            bowing = _Bowing(self.bow, self.lateral_bow, axes)
        along = (cosine * M + sine * lateral) / extent
        utilisation, t, slope, (moment,) = _meet(bent, bowing, N, along, ends, across, self.guess)
        self.guess[:] = t, slope
        utilisation = np.minimum(utilisation, _HOPELESS)
        missing = sign * (cosine * lateral - sine * M - moment * utilisation)
        missing[utilisation == _HOPELESS] = 0
        return np.stack([missing, np.abs(self.demand).sum(axis=0), utilisation, bent.has_yielded(t)])


def uniaxial_failure(sections: Sections, N: Array, M: Array, bow: Bow | None = None) -> Failure:
    """Failure under N and M that grow together. With a `bow`, M is the first-order moment."""
    ends, M = _first_order_poles(sections, bow), M / sections.height
    sign = _compressed_side(ends, N, M)
    ends[1::2] *= sign
    bent = bend_square(sections, sign)
    bowing = None if bow is None else _Bowing(bow, None, (sign / sections.height)[None, None])
    utilisation, t, _, _ = _meet(bent, bowing, N, sign * M, ends)
    return Failure(utilisation, bent.has_yielded(t) > 0)


def biaxial_failure(
    sections: Sections, N: Array, M: Array, M_lateral: Array, bows: tuple[Bow, Bow] | None = None
) -> Failure:
    """Failure of rectangles or Ts under N and two moments that grow together.

    A second moment only lowers the load at failure. So with no lateral moment, a member that has not bowed
    sideways by the load that fails it in its plane never does, and that failure is the answer.
    """
    bow, lateral_bow = bows or (None, None)
    plane = uniaxial_failure(sections, N, M, bow)
    utilisation, steel_yields = plane.utilisation.copy(), plane.steel_yields.copy()
    in_plane = np.maximum(-N, 0) / np.where(utilisation > 0, utilisation, np.inf)
    is_left = M_lateral != 0
    if lateral_bow is not None:
        is_left |= in_plane * lateral_bow.eccentricity(in_plane) > 0
    is_pressed = (
        np.abs(M) / sections.height + np.abs(M_lateral) / sections.width < -N * _GREATEST_ECCENTRICITY
    )
    if (some := np.flatnonzero(is_left & is_pressed & (in_plane > 0))).size:
        eccentricities = np.stack([M, np.abs(M_lateral)]) / np.where(is_pressed, -N, 1)
        column = take(Column(sections, bow, lateral_bow, eccentricities, -poles(sections)[2]), some)
        compression, yields = failing_compression(column, in_plane[some])
        is_found = compression <= in_plane[some] * (1 + 1e-9)
        done = some[is_found]
        utilisation[done] = np.maximum(utilisation[done], -N[done] / compression[is_found])
        steel_yields[done], is_left[done] = yields[is_found], False
    if (some := np.flatnonzero(is_left)).size:
        own = None if bows is None else (take(bows[0], some), take(bows[1], some))
        rest = _by_brackets(take(sections, some), N[some], M[some], M_lateral[some], own, take(plane, some))
        utilisation[some], steel_yields[some] = rest.utilisation, rest.steel_yields
    return Failure(utilisation, steel_yields)


def _by_brackets(
    sections: Sections, N: Array, M: Array, M_lateral: Array, bows: tuple[Bow, Bow] | None, plane: Failure
) -> Failure:
    """The search that always converges, from the failure in the `plane`.

    At each angle of the neutral axis this is the uniaxial problem; the angle is then sought at which the
    moment across it matches too. The section's symmetry brackets that angle between 0 and π.
    """
    bow, lateral_bow = bows or (None, None)
    ends = _first_order_poles(sections, bow)
    demand = np.stack([N, M / sections.height, np.abs(M_lateral) / sections.width])
    resists = np.isfinite(plane.utilisation) & (plane.utilisation > 0)
    missing, lateral_poles = demand[2] * resists, np.zeros((2, len(N)))
    if lateral_bow is not None:
        push = np.maximum(-N, 0) * resists
        at_failure = push / np.where(resists, plane.utilisation, 1)
        missing += push * lateral_bow.eccentricity(at_failure) / sections.width
        lateral_poles[1] = ends[2] * lateral_bow.eccentricity(-ends[2]) / sections.width
    # A moment that is purely lateral leaves nothing in the plane, and the search must still start.
    missing = np.where(plane.utilisation == 0, demand[2], missing)
    rest = [np.abs(demand).sum(axis=0), plane.utilisation, plane.steel_yields]
    _, rows, _ = falling_root(
        _Search.evaluate,
        _Search(sections, bow, lateral_bow, ends, lateral_poles, demand, np.zeros((2, len(N)))),
        span=np.pi,
        first=np.stack([missing, *rest]),
        last=np.stack([-missing, *rest]),
        start=np.arctan2(missing, demand[1]),
        slope=-np.hypot(demand[1], missing),
        tolerance=_ANGLE_TOLERANCE,
    )
    # The limit strains leave the domain not quite convex in places; a second moment must still never help.
    utilisation = np.maximum(rows[2], plane.utilisation)
    return Failure(np.where(utilisation < _HOPELESS, utilisation, np.inf), rows[3] > 0.5)


def _first_order_poles(sections: Sections, bow: Bow | None) -> Array:
    ends = poles(sections)
    if bow is not None:
        ends[3] += ends[2] * bow.eccentricity(-ends[2]) / sections.height
    return ends


def _compressed_side(ends: Array, N: Array, M: Array) -> Array:
    """1 where the ray meets the branch that compresses the top face, else −1."""
    turn = np.where(N > 0, ends[0] * M - ends[1] * N, ends[3] * N - ends[2] * M)
    return np.copysign(1.0, turn)


def _meet(
    bent: Bent,
    bowing: _Bowing | None,
    N: Array,
    M: Array,
    ends: Array,
    across: Array | None = None,
    guess: Array | None = None,
) -> tuple[Array, Array, Array, Array]:
    """The utilisation, t and slope where a ray meets the branch of `bent`, and any moment across."""
    size = np.hypot(N, M)
    idle = size == 0
    ray = _Ray(bent, bowing, (N - idle) / (size + idle), M / (size + idle))
    # With no steel the branch leaves the origin as a compression at the top face.
    plain = ends[0] == 0
    others = np.empty((2, 0, len(N))) if across is None else across[:, None]
    first = ray.measure(ends[0] - plain, ends[1] + plain * bent.centroid, *others[0])
    outside = plain & ((first[0] <= _TOLERANCE) | (ray.n >= 0))
    first[1:] *= ~plain
    first[0, outside] = 0

    push, bending = np.maximum(-ray.n, 0), np.abs(ray.m)
    start = 0.01 + 0.11 * bending + 1.5 * push / (push + 7 * bending + 1e-30)
    slope = ends[2] * (0.15 + 0.6 * bending)
    if guess is not None:
        known = (guess[0] > 0) & (guess[0] < PURE_COMPRESSION)
        start, slope = np.where(known, guess, [start, slope])
    t, rows, slope = falling_root(
        _Ray.evaluate,
        ray,
        span=PURE_COMPRESSION,
        first=first,
        last=ray.measure(ends[2], ends[3], *others[1]),
        start=start,
        slope=slope,
        tolerance=_TOLERANCE,
    )
    resists = rows[1] > 0
    with np.errstate(over="ignore"):
        utilisation = np.where(resists, size / np.where(resists, rows[1], 1), np.inf)
    return utilisation, t, slope, rows[2:]
