"""Planes of strain in equilibrium with a given N: at failure, and at first yield."""

from dataclasses import dataclass, replace

import numpy as np

from assessment.core.arrays import Array
from assessment.mechanics.section.model import Curve, Limits, Sections
from assessment.mechanics.section.roots import falling_root
from assessment.mechanics.section.strain import PURE_COMPRESSION, Bent, bend_square, poles

_TOLERANCE = 1e-12


@dataclass(frozen=True)
class State:
    """A plane of strain in equilibrium with a given N. NaN where the section cannot carry that N."""

    moment: Array
    """In N·mm, positive where it compresses the top face."""
    curvature: Array
    """The size of the curvature, in 1/mm."""
    neutral_axis: Array
    """Its depth from the compressed face, in mm, and no more than the section's."""


@dataclass(frozen=True)
class _Level:
    bent: Bent
    N: Array
    size: Array

    def evaluate(self, t: Array) -> Array:
        N, M = self.bent.forces(t)
        curvature = self.bent.curve.peak * self.bent.plane(t)[1]
        return np.stack([N - self.N, self.size, M, curvature, np.minimum(t, 1)])


def ultimate_state(sections: Sections, N: Array, sign: Array) -> State:
    """The greatest (`sign` 1) or least (`sign` −1) moment that goes with N (EN 1992-1-1:2004 6.1).

    N is in newtons, positive in tension.
    """
    pull, pull_moment, push, push_moment = poles(sections)
    size, zero = pull - push, np.zeros_like(N)
    _, rows, _ = falling_root(
        _Level.evaluate,
        _Level(bend_square(sections, sign), N, size),
        span=PURE_COMPRESSION,
        first=np.stack([pull - N, size, sign * pull_moment, zero, zero]),
        last=np.stack([push - N, size, sign * push_moment, zero, zero + 1]),
        start=np.clip(0.15 + 1.1 * N / push, 0.02, 1.5),
        slope=0.8 * push,
        tolerance=_TOLERANCE,
    )
    rows[:, np.maximum(N - pull, push - N) > _TOLERANCE * size] = np.nan
    return State(sign * rows[2] * sections.height, rows[3] / sections.height, rows[4] * sections.height)


def first_yield_state(sections: Sections, N: Array, sign: Array) -> State:
    """Where the first bar yields in tension or the concrete reaches its peak strain."""
    bars, curve = sections.bars, sections.curve
    limits = Limits(bars.depth, bars.offset, bars.strength / bars.modulus) if len(bars.area) else None
    elastic = Curve(curve.peak, curve.peak, curve.exponent)
    return ultimate_state(replace(sections, curve=elastic, limits=limits), N, sign)
