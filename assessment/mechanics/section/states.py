"""Planes of strain in equilibrium with a given N: at failure, and at first yield."""

from dataclasses import dataclass, replace

import numpy as np

from assessment.core.arrays import Array
from assessment.mechanics.section.model import Curve, Limits, Sections
from assessment.mechanics.section.packing import packed


@dataclass(frozen=True)
class State:
    """A plane of strain in equilibrium with a given N. NaN where the section cannot carry that N."""

    moment: Array
    """In N·mm, positive where it compresses the top face."""
    curvature: Array
    """The size of the curvature, in 1/mm."""
    neutral_axis: Array
    """Its depth from the compressed face, in mm, and no more than the section's."""


def ultimate_state(sections: Sections, N: Array, sign: Array) -> State:
    """The greatest (`sign` 1) or least (`sign` −1) moment that goes with N (EN 1992-1-1:2004 6.1).

    N is in newtons, positive in tension.
    """
    from assessment.mechanics.section.kernel.levels import meet_levels

    moment, curvature, axis = found = np.empty((3, len(N)))
    meet_levels(*packed(sections), np.array([N, np.broadcast_to(sign, len(N))], dtype=float), found)
    return State(moment * sections.height, curvature / sections.height, axis * sections.height)


def first_yield_state(sections: Sections, N: Array, sign: Array) -> State:
    """Where the first bar yields in tension or the concrete reaches its peak strain."""
    bars, curve = sections.bars, sections.curve
    limits = Limits(bars.depth, bars.offset, bars.strength / bars.modulus) if len(bars.area) else None
    elastic = Curve(curve.peak, curve.peak, curve.exponent)
    return ultimate_state(replace(sections, curve=elastic, limits=limits), N, sign)
