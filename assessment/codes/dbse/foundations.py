"""Pad footings: CTE DB-SE-C (2007), Table 2.1, 4.2.3.1 and 4.3.1.3.

The factors agree with other programs' where those give them, and are not verified against the official text.
Forces are in kN, moments in kNm and lengths in m. A vertical load is positive downwards.
"""

from typing import NamedTuple

import numpy as np

from assessment.core.arrays import Array

CONTACT_FRICTION = 0.75
"""4.2.3.1: the angle of friction between the footing and the ground, over the ground's own."""


class GroundFactors(NamedTuple):
    """Table 2.1. The actions themselves are not factored."""

    sliding: float
    overturning: float
    stabilising: float


PERSISTENT = GroundFactors(sliding=1.5, overturning=1.8, stabilising=0.9)
EXTRAORDINARY = GroundFactors(sliding=1.1, overturning=1.2, stabilising=0.9)


def gross_pressure_kpa(*, V: Array, M_b: Array, M_l: Array, B: Array, L: Array) -> Array:
    """4.3.1.3: V/(B*·L*), on the area that is centred on the load. Infinite where the load lies outside."""
    with np.errstate(divide="ignore", invalid="ignore"):
        width, length = B - 2 * np.abs(M_b) / V, L - 2 * np.abs(M_l) / V
        return np.where((V > 0) & (width > 0) & (length > 0), V / (width * length), np.inf)


def sliding_resistance_kn(*, V: Array, friction_deg: Array) -> Array:
    """4.2.3.1: V·tan(3φ′/4), drained and with no adhesion. The earth in front of the footing is left out."""
    return np.asarray(np.maximum(V, 0) * np.tan(np.radians(CONTACT_FRICTION * friction_deg)))
