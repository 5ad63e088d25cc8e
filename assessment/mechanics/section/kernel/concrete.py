"""Force and moments of the concrete under a plane of strain (EN 1992-1-1:2004 3.1.7, eq. 3.17).

The depth v runs from 0 at the most compressed fibre, and w runs across it. The stress is the full strength
down to v = `knee`, and falls as 1 − (k·(v − knee))^n to nothing at the neutral axis, v = knee + 1/k. Written
so, nothing cancels as the curvature k goes to zero. Results are for a unit strength, and compression
is positive.
"""

import math

import numpy as np

from assessment.mechanics.section.kernel.compiling import inner

_POINTS = 8
_NODES, _WEIGHTS = (tuple(part.tolist()) for part in np.polynomial.legendre.leggauss(_POINTS))


@inner
def along_edge(
    v: float, w: float, v_next: float, w_next: float, knee: float, k: float, n: float
) -> tuple[float, float, float]:
    """One edge's part in a polygon's force, its moment about v = 0 and its moment about w = 0.

    This is Green's theorem: the edge stands for the strip between itself and w = 0.
    """
    low, high = (v, v_next) if v < v_next else (v_next, v)
    axis = knee + 1 / k
    if low == high or low >= axis:
        return 0.0, 0.0, 0.0
    slope = (w_next - w) / (v_next - v)
    bend = low if knee < low else high if knee > high else knee
    end = high if axis > high else axis

    # The stretch at full strength. `half` is half its depth, and w ± dw are its widths at both ends.
    half = 0.5 * (bend - low)
    dw = slope * half
    w = (w if v < v_next else w_next) + dw
    force = half * w
    moment = force * (bend - half) + half * half * dw / 3
    across = half * (w * w + dw * dw / 3)

    # The stretch on the parabola. s0, s1 and s2 are the means of its stress times 1, ξ and ξ² on [−1, 1].
    half = 0.5 * (end - bend)
    if half > 0:
        middle = bend + half
        w += dw + slope * half
        dw = slope * half
        q, dq = k * (middle - knee), k * half
        if n == 2.0:
            s0, s1, s2 = 1 - q * q - dq * dq / 3, -2 / 3 * q * dq, (1 - q * q) / 3 - dq * dq / 5
        else:
            s0 = s1 = s2 = 0.0
            for point in range(_POINTS):
                node = _NODES[point]
                stress = 0.5 * _WEIGHTS[point] * (1 - abs(q + dq * node) ** n)
                s0, s1, s2 = s0 + stress, s1 + stress * node, s2 + stress * node * node
        mean, tilt = half * (s0 * w + s1 * dw), half * (s1 * w + s2 * dw)
        force += mean
        moment += middle * mean + half * tilt
        across += w * mean + dw * tilt
    sense = 1.0 if v < v_next else -1.0
    return 2 * sense * force, 2 * sense * moment, sense * across


@inner
def over_disc(radius: float, knee: float, k: float, n: float) -> tuple[float, float]:
    """The force on a disc whose centre is at v = 1/2, and its moment about v = 0."""
    flat, end = _angle_at(knee, radius), _angle_at(knee + 1 / k, radius)
    half = 0.5 * (end - flat)
    force, lean = 0.5 * flat - 0.25 * math.sin(2 * flat), math.sin(flat) ** 3.0 / 3
    for point in range(_POINTS if half > 0 else 0):
        cosine = math.cos(flat + half * (1 + _NODES[point]))
        q = abs(k * (0.5 - radius * cosine - knee))
        strip = half * _WEIGHTS[point] * (1 - (q * q if n == 2.0 else q**n)) * (1 - cosine * cosine)
        force, lean = force + strip, lean + strip * cosine
    return 2 * radius * radius * force, 2 * radius * radius * (0.5 * force - radius * lean)


@inner
def _angle_at(v: float, radius: float) -> float:
    cosine = (0.5 - v) / radius
    return 0.0 if cosine >= 1 else math.pi if cosine <= -1 else math.acos(cosine)
