"""Wind on a building with floors: DB-SE-AE (2009) 3.3 and Annex D, read in transcriptions."""

import numpy as np
from numpy.typing import ArrayLike

from assessment.core.arrays import Array

BASIC_PRESSURE_KN_M2 = {"A": 0.42, "B": 0.45, "C": 0.52}
"""D.1(4): q_b of each zone."""
ECCENTRICITY = 0.05
"""3.3.2(2): of the building's greatest dimension across the wind."""
LARGEST_SLENDERNESS, TALLEST_M = 6.0, 200.0
"""3.3.1(3) and D.2(1): past either, the document does not apply."""

# Table D.2: k, L in m and Z in m.
_TERRAIN = {
    "I": (0.156, 0.003, 1.0),
    "II": (0.17, 0.01, 1.0),
    "III": (0.19, 0.05, 2.0),
    "IV": (0.22, 0.3, 5.0),
    "V": (0.24, 1.0, 10.0),
}
_SLENDERNESS = (0.25, 0.5, 0.75, 1.0, 1.25, 5.0)
_PRESSURE = (0.7, 0.7, 0.8, 0.8, 0.8, 0.8)
_SUCTION = (-0.3, -0.4, -0.4, -0.5, -0.6, -0.7)


def ce(z_m: ArrayLike, roughness: str) -> Array:
    """The coefficient of exposure at a height above the ground, in m (DB-SE-AE 2009 eqs. D.2 and D.3)."""
    k, L, Z = _TERRAIN[roughness]
    F = k * np.log(np.maximum(z_m, Z) / L)
    return F * (F + 7 * k)


def cp_and_cs(slenderness: float) -> tuple[float, float]:
    """The coefficients of pressure, positive, and of suction, negative (DB-SE-AE 2009 Table 3.5).

    `slenderness` is the height over the depth along the wind. They are linear between the table's columns.
    """
    cp, cs = (float(np.interp(slenderness, _SLENDERNESS, row)) for row in (_PRESSURE, _SUCTION))
    return cp, cs
