"""Defaults for the values that belong to CIRSOC 201 (1982).

Every one is unverified: it was not read from that standard. A building file can replace each of them, and
a result names those that it used.
"""

import numpy as np

_GRADES_MPA = (0.0, 13.0, 17.0, 21.0, 30.0, 38.0, 47.0)
_DESIGN_STRENGTHS_MPA = (0.0, 10.5, 14.0, 17.5, 23.0, 27.0, 30.0)
_BOND_STRESSES_MPA = (0.0, 1.4, 1.6, 1.8, 2.2, 2.6, 3.0)

POOR_BOND_DEPTH_MM = 250.0
"""The top bars of a deeper beam are taken to be in the poor position for bond."""

POOR_BOND_FACTOR = 2.0
"""On l_0, in that position."""

LAPPED_FRACTION = 0.5
"""18.6.2: the share of ribbed bars that may be lapped in one section, if they lie in several layers."""


def design_strength(fck: float) -> float:
    """The design strength β_R, in MPa, linear between grades and constant above H-47.

    CIRSOC 201 (1982), unverified.
    """
    return float(np.interp(fck, _GRADES_MPA, _DESIGN_STRENGTHS_MPA))


def anchorage_diameters(fck: float, beta_S: float) -> float:
    """The anchorage l_0/d_s = β_S/(4·1.75·τ) of a ribbed bar, with strengths in MPa.

    CIRSOC 201 (1982), 18.5.2.1; unverified.
    """
    bond = float(np.interp(fck, _GRADES_MPA, _BOND_STRESSES_MPA))
    return beta_S / (7 * bond)


def lap_coefficient(bar_diameter: float, lapped_fraction: float) -> float:
    """The factor α_e for close laps of bars of this diameter, in mm.

    CIRSOC 201 (1982), Table 26; unverified.
    """
    thin, thick = (
        (1.2, 1.4) if lapped_fraction <= 0.2 else (1.4, 1.8) if lapped_fraction <= 0.5 else (1.6, 2.2)
    )
    return thin if bar_diameter < 16 else thick


def flexural_tensile_strength(fck: float) -> float:
    """The tensile strength in bending, in MPa (CIRSOC 201 (1982), unverified).

    It gives the cracking moment of INPRES-CIRSOC 103-II 8.6 b, where a high value is the cautious one.
    """
    return 0.45 * fck ** (2 / 3)


def min_topping(clear_rib_distance: float) -> float:
    """The least topping of a ribbed slab, in mm (CIRSOC 201 (1982), 21.2.2.1; unverified)."""
    return max(clear_rib_distance / 10, 50.0)
