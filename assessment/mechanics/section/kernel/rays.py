"""Where the ray of N and two moments meets a section's surface of failure.

At each angle of the neutral axis, one search finds the depth at which N and the moment along that angle are
in the ray's proportion. A second search finds the angle at which the moment across it matches too. The
section's symmetry brackets that angle between 0 and π, so both always converge.
"""

import math
from typing import NamedTuple

from assessment.core.arrays import Array, Indices
from assessment.mechanics.section.kernel.compiling import entry, inner
from assessment.mechanics.section.kernel.roots import MOST_STEPS, NARROWEST, is_near, narrowed, opened
from assessment.mechanics.section.kernel.strain import PURE_COMPRESSION, forces, outermost
from assessment.mechanics.section.packing import Layout

_TOLERANCE = 1e-12
_ANGLE_TOLERANCE = 1e-11
_ROUGH = 0.02
"""Of what an angle leaves unmatched: so much may its depth leave, and the next angle is as good."""
_HOPELESS = 1e100
"""Stands for an infinite utilisation while the angle is searched."""
_BESIDE = 1e-4
"""A row that differs from an earlier one by less than this part, as a gradient's do, starts from its end."""


_CLEARLY = 20 * _BESIDE


class _Forces(NamedTuple):
    N: float
    M: float
    M_lateral: float


class _Ray(NamedTuple):
    """The demand as a unit vector (n, m): N, and the moment along the angle of this cosine and sine."""

    n: float
    m: float
    cosine: float
    sine: float


class _Measure(NamedTuple):
    """A point of the surface, as a `_Ray` sees it."""

    short: float
    """How far it falls short of the ray: positive on the side of pure tension."""
    length: float
    across: float
    """Its moment across the ray's angle."""


class _Meeting(NamedTuple):
    """The failure at one angle of the neutral axis."""

    utilisation: float
    missing: float
    """The part of the demand's moment across that angle which the section does not match."""
    has_yielded: bool
    t: float
    slope: float
    """With `t`, it starts the search at the next angle."""


@entry
def meet_rays(
    sections: Array, layout: Layout, rows: Indices, bows: Array, demands: Array, found: Array
) -> None:
    """For the section of each row, fills `found` with the utilisation, and 1 where a bar yields in tension.

    `demands` holds N, M and the size of the lateral moment. Each row has no bow, one, or two.
    """
    # The last row that was solved from nothing, and where its searches ended: in the plane, and at an angle.
    known, known_search, is_clearly_turned = -1, opened(0.0, 0.0, math.pi), False
    known_flat = known_turned = unknown = _Meeting(0.0, 0.0, False, 0.0, 0.0)
    for row in range(len(rows)):
        demand = _Forces(demands[0, row], demands[1, row], demands[2, row])
        size = abs(demand.N) + abs(demand.M) + demand.M_lateral
        is_beside = known >= 0 and _is_beside(sections, layout, rows, demands, row, known)
        here = before = after = flat = known_flat if is_beside else unknown
        search, in_plane, t, slope = opened(0.0, 0.0, math.pi), 0.0, here.t, here.slope
        for trial in range(MOST_STEPS):
            angle, last = search.x, here
            if trial > 0 or not (is_beside and is_clearly_turned):
                here = _meet(sections[rows[row]], layout, bows[row], demand, angle, t, slope, trial > 0)
            flat, slope = here if trial == 0 else flat, here.slope
            utilisation, missing, t = here.utilisation, here.missing, here.t
            if not abs(missing) > _ANGLE_TOLERANCE * size or (trial == 0 and missing < 0):
                break
            if trial == 0:
                # The angles 0 and π both give the failure in the plane.
                in_plane, before = utilisation, here
                after = _Meeting(utilisation, -missing, False, 0.0, 0.0)
                search = opened(math.atan2(missing, demand.M), -math.hypot(demand.M, missing), math.pi)
                if is_beside and 0 < known_search.x < math.pi and known_search.slope < 0:
                    search = opened(known_search.x, known_search.slope, math.pi)
                    t, slope = known_turned.t, known_turned.slope
                continue
            is_done = is_near(missing, search.last_residual, size, _ANGLE_TOLERANCE)
            deepening = (t - last.t) / (angle - search.last_x) if trial > 1 else 0.0
            before, after = (here, after) if missing > 0 else (before, here)
            search = narrowed(search, missing)
            if is_done or search.high - search.low <= NARROWEST:
                one, other = (here, last) if is_done else (before, after)
                share = one.missing / (one.missing - other.missing)
                utilisation = one.utilisation + share * (other.utilisation - one.utilisation)
                break
            t += deepening * (search.x - angle)
        if not is_beside:
            known, known_search, known_flat, known_turned = row, search, flat, here
            # The rows beside it then need no failure in the plane of their own.
            is_clearly_turned = 0 < in_plane < utilisation * (1 - _CLEARLY) and flat.missing > _CLEARLY * size
        # The surface is not quite convex in places, and a second moment must still never help.
        utilisation = in_plane if in_plane > utilisation else utilisation
        found[0, row] = math.inf if utilisation >= _HOPELESS else utilisation
        found[1, row] = 1.0 if here.has_yielded else 0.0


@inner
def _is_beside(sections: Array, layout: Layout, rows: Indices, demands: Array, row: int, other: int) -> bool:
    """Whether two rows are nearly the same. Equal ones are not, so that their results stay equal."""
    apart = size = 0.0
    for force in range(3):
        apart += abs(demands[force, row] - demands[force, other])
        size += abs(demands[force, row])
    own, others = sections[rows[row], layout.poles], sections[rows[other], layout.poles]
    change = apart / size + (abs(own[0] - others[0]) + abs(own[2] - others[2])) / (own[0] - own[2])
    return bool(_TOLERANCE < change < _BESIDE)


@inner
def _meet(
    parts: Array,
    layout: Layout,
    bows: Array,
    demand: _Forces,
    angle: float,
    t: float,
    slope: float,
    may_be_rough: bool,
) -> _Meeting:
    """The search for the depth at one angle. `t` and `slope` are those of an angle near by, or zero.

    If it `may_be_rough`, it ends as soon as it shows how far the angle is still out.
    """
    (N, M, M_lateral), cosine, sine = demand, math.cos(angle), math.sin(angle)
    pull = _Forces(parts[layout.poles, 0], parts[layout.poles, 1], 0.0)
    push = _first_order(bows, parts[layout.poles, 2], parts[layout.poles, 3], 0.0)

    # The poles part the diagram into two branches, one for each face in compression.
    along, pole = cosine * M + sine * M_lateral, pull if N > 0 else push
    turn = pole.N * along - (cosine * pole.M + sine * pole.M_lateral) * N
    side = math.copysign(1.0, turn if N > 0 else -turn)
    size = math.sqrt(N * N + along * along)
    n, m = (N / size, side * along / size) if size > 0 else (-1.0, 0.0)
    ray = _Ray(n, m, side * cosine, side * sine)

    before, after = _measure(pull, ray), _measure(push, ray)
    if pull.N == 0:
        # With no steel, the branch leaves the origin as a compression at the most compressed fibre.
        short = outermost(parts, layout, ray.cosine, ray.sine)[0] * n - m
        before = _Measure(short if short > _TOLERANCE and n < 0 else 0.0, 0.0, 0.0)

    has_yielded = False
    if not before.short > _TOLERANCE * before.length:
        here, t, has_yielded = before, 0.0, pull.N > 0
    elif not after.short < -_TOLERANCE * after.length:
        here, t = after, PURE_COMPRESSION
    else:
        if not (0 < t < PURE_COMPRESSION and slope < 0):
            # A first guess, fitted to ordinary sections.
            t = 0.01 + 0.11 * abs(m) + (1.5 * n / (n - 7 * abs(m)) if n < 0 else 0.0)
            slope = push.N * (0.15 + 0.6 * abs(m))
        here, search = before, opened(t, slope, PURE_COMPRESSION)
        for _ in range(MOST_STEPS):
            point, last = forces(parts, layout, ray.cosine, ray.sine, search.x), here
            here = _measure(_first_order(bows, point.N, point.M, point.M_lateral), ray)
            has_yielded = point.has_yielded
            if abs(here.short) <= _TOLERANCE * here.length:
                break
            is_done = is_near(here.short, search.last_residual, here.length, _TOLERANCE)
            if may_be_rough and 0 < abs(here.short) < 0.5 * abs(search.last_residual):
                askew = (cosine * M_lateral - sine * M) * here.length / size - side * here.across
                is_done |= abs(here.short) < _ROUGH * abs(askew)
            before, after = (here, after) if here.short > 0 else (before, here)
            search = narrowed(search, here.short)
            if is_done or search.high - search.low <= NARROWEST:
                here = _on_the_ray(here if is_done else before, last if is_done else after)
                break
        t, slope = search.x, search.slope
    if not here.length > 0 or size >= here.length * _HOPELESS:
        return _Meeting(_HOPELESS, 0.0, has_yielded, t, slope)
    utilisation = size / here.length
    missing = cosine * M_lateral - sine * M - side * here.across * utilisation
    return _Meeting(utilisation, missing, has_yielded, t, slope)


@inner
def _measure(point: _Forces, ray: _Ray) -> _Measure:
    along = ray.cosine * point.M + ray.sine * point.M_lateral
    short, length = point.N * ray.m - along * ray.n, point.N * ray.n + along * ray.m
    if length < 0:
        # The cross product also vanishes on the opposite ray, where the sign of N tells the side.
        short = math.copysign(abs(short) - length, point.N if (point.N > 0) != (ray.n > 0) else short)
    return _Measure(short, length, ray.cosine * point.M_lateral - ray.sine * point.M)


@inner
def _on_the_ray(one: _Measure, other: _Measure) -> _Measure:
    """Where the straight line through two points crosses the ray."""
    share = one.short / (one.short - other.short)
    return _Measure(
        0.0,
        one.length + share * (other.length - one.length),
        one.across + share * (other.across - one.across),
    )


@inner
def _first_order(bows: Array, N: float, M: float, M_lateral: float) -> _Forces:
    """Takes the bows' moments off a point of the surface, so that one search finds the member's failure."""
    for way in range(len(bows) if N < 0 else 0):
        # The fields of a `BowShape`, in their order.
        sign, least, most, imperfection = bows[way, 0], bows[way, 1], bows[way, 2], bows[way, 3]
        deflection, onset, slender = bows[way, 4], bows[way, 5], bows[way, 6]
        balanced, squash = bows[way, 7], bows[way, 8]
        whole = imperfection + deflection * _ramp(-N, squash, balanced)
        bow = whole * _ramp(-N, onset, slender)
        bow = most if bow > most else bow
        moment = N * sign * (least if bow < least else bow)
        M, M_lateral = (M + moment, M_lateral) if way == 0 else (M, M_lateral + moment)
    return _Forces(N, M, M_lateral)


@inner
def _ramp(x: float, zero: float, one: float) -> float:
    share = (x - zero) / (one - zero)
    return 0.0 if share < 0 else 1.0 if share > 1 else share
