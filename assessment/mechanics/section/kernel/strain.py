"""The planes of strain at which a section fails when bent one way, and the forces that they give.

They are those of EN 1992-1-1:2004 6.1, Figure 6.1, and one number t orders them. From 0 (pure tension) to 1
it is the depth of the neutral axis over the section's, with the ultimate strain at the most compressed fibre.
From 1 to 2 (pure compression) the plane turns about the fibre that is at the peak strain.
"""

import math
from typing import NamedTuple

from assessment.core.arrays import Array
from assessment.mechanics.section.kernel.compiling import inner
from assessment.mechanics.section.kernel.concrete import along_edge, over_disc
from assessment.mechanics.section.packing import Layout

PURE_COMPRESSION = 2.0


class Point(NamedTuple):
    """A point of the surface of failure. Forces are in N, positive in tension."""

    N: float
    M: float
    """Over the height, positive where it compresses the top face."""
    M_lateral: float
    """Over the width."""
    curvature: float
    """The change of strain over a unit of cosine·down + sine·right."""
    has_yielded: bool
    """Whether some bar yields in tension."""


@inner
def outermost(parts: Array, layout: Layout, cosine: float, sine: float) -> tuple[float, float]:
    """The least and the greatest value of cosine·down + sine·right in the concrete."""
    nearest, furthest = math.inf, -math.inf
    for block in range(layout.bars):
        top, bottom, side = cosine * parts[block, 0], cosine * parts[block, 1], abs(sine) * parts[block, 2]
        if top > bottom:
            top, bottom = bottom, top
        nearest = top - side if top - side < nearest else nearest
        furthest = bottom + side if bottom + side > furthest else furthest
    return nearest, furthest


@inner
def forces(parts: Array, layout: Layout, cosine: float, sine: float, t: float) -> Point:
    """At the plane `t` of those whose strain grows along cosine·down + sine·right."""
    nearest, furthest = outermost(parts, layout, cosine, sine)
    # The strain is the peak strain at the depth `knee`, and nothing at the depth `knee + radius`.
    peak, ratio, depth = (
        layout.peak,
        layout.peak / layout.ultimate,
        (furthest - nearest) * (t if t < 1 else 1.0),
    )
    knee, radius = (1 - ratio) * depth, ratio * depth
    if t > 1:
        radius /= PURE_COMPRESSION - t + 1e-30
    axis = knee + radius
    for limit in range(layout.limits, layout.poles):
        line = cosine * parts[limit, 0] + abs(sine) * parts[limit, 1] - nearest
        least = (line - axis) * peak / parts[limit, 2]
        if least > radius:
            knee, radius = axis - least, least
    k = 1 / radius

    push = along = across = 0.0
    for block in range(layout.bars):
        top, bottom, half, strength = parts[block, 0], parts[block, 1], parts[block, 2], parts[block, 3]
        if layout.is_round:
            force, moment = over_disc(half, knee, k, layout.exponent)
            push, along = push + strength * force, along + strength * moment
            continue
        v, w = cosine * top + sine * half - nearest, cosine * half - sine * top
        for corner in range(4):
            down, right = bottom if corner < 2 else top, half if corner == 0 or corner == 3 else -half
            v_next, w_next = cosine * down + sine * right - nearest, cosine * right - sine * down
            force, moment, turning = along_edge(v, w, v_next, w_next, knee, k, layout.exponent)
            push, along, across = (
                push + strength * force,
                along + strength * moment,
                across + strength * turning,
            )
            v, w = v_next, w_next
    along += push * nearest
    N, M, M_lateral = -push, sine * across - cosine * along, -sine * along - cosine * across

    curvature, has_yielded = peak * k, False
    for bar in range(layout.bars, layout.limits):
        down, right = parts[bar, 0], parts[bar, 1]
        strain = curvature * (cosine * down + sine * right - nearest - knee) - peak
        if bar < layout.sheets:
            pull, greatest = parts[bar, 2] * strain, parts[bar, 3]
            has_yielded |= pull >= greatest > 0
            pull = greatest if pull > greatest else -greatest if pull < -greatest else pull
        else:
            pull = parts[bar, 2] * (strain - parts[bar, 3]) if strain > parts[bar, 3] else 0.0
        N, M, M_lateral = N + pull, M + pull * down, M_lateral + pull * right
    return Point(N, M, M_lateral, curvature, has_yielded)
