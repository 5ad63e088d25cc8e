"""Chapters 1, 3 and 4, and the articles of chapter 5 that beams and columns share."""

from math import pi

REFERENCE_YIELD_MPA = 420.0
"""The highest nominal yield stress (4.2), and the one for which minimum areas are printed."""

MIN_COLUMN_SLENDERNESS = 4.0
"""3.2 b: a column whose clear length is less than this times its width is short."""

AMPLIFICATION = 1.35
"""On the shear of beams (5.6.1.2) and on the moments and shear of columns (5.6.2.1 b, 5.6.2.2)."""

HOOK_ANGLE_DEG = 135.0
RIGHT_HOOK_ANGLE_DEG = 90.0
CROSSTIE_HOOK_ANGLE_DEG = 180.0
ANCHORAGE_BEND_DEG = 90.0


def bar_area(diameter: float) -> float:
    """The area of a round bar, in mm², from its diameter in mm."""
    return pi * diameter**2 / 4


def zone_factor(zone: int) -> float:
    """The factor Z of a seismic zone (INPRES-CIRSOC 103-II (1991) 1.2, Table 1)."""
    return {1: 1.25, 2: 1.15, 3: 1.05, 4: 1.00}[zone]


def min_concrete_strength(*, one_storey_group_b: bool) -> float:
    """The least concrete strength, in MPa: H-17, or H-13 in one-storey buildings of group B.

    INPRES-CIRSOC 103-II (1991) 4.2.
    """
    return 13.0 if one_storey_group_b else 17.0


def max_actual_yield(nominal: float) -> float:
    """The greatest real yield stress of the bars, in MPa (INPRES-CIRSOC 103-II (1991) 4.2)."""
    return 1.3 * nominal


def weaker_steel_factor(beta_S: float) -> float:
    """The factor on minimum areas of steel weaker than 420 MPa.

    INPRES-CIRSOC 103-II (1991) 5.6.1.3.4 and 7.5.
    """
    return max(1.0, REFERENCE_YIELD_MPA / beta_S)


def max_beam_compression(A_b: float, beta_R: float) -> float:
    """The design compression, in kN, up to which a member is a beam and not a column.

    INPRES-CIRSOC 103-II (1991) 5.1.
    """
    return 0.12 * A_b * beta_R / 1e3


def specific_compression(N_u: float, A_b: float, beta_R: float) -> float:
    """The ratio n*_u, with `N_u` in kN and positive in compression.

    INPRES-CIRSOC 103-II (1991) 5.6.2.5.2 and 6.6.3.2.1.
    """
    return N_u * 1e3 / (A_b * beta_R)


def min_relative_eccentricity(zone: int) -> float:
    """The least ratio e/d of eccentricity to depth (INPRES-CIRSOC 103-II (1991) 5.4.1, Table 3)."""
    return {1: 0.10, 2: 0.12, 3: 0.15, 4: 0.20}[zone]


def min_hook_length(hoop_diameter: float) -> float:
    """The least hook of a hoop or crosstie, in mm.

    INPRES-CIRSOC 103-II (1991) 5.6.1.4.1 b, 5.6.2.5.3 c and 6.9.2.2.5.
    """
    return 10 * hoop_diameter


def min_anchorage_tail(l_0: float, bar_diameter: float) -> float:
    """The least straight length after the bend, in mm.

    INPRES-CIRSOC 103-II (1991) 5.6.1.3.6 a and 5.6.2.4.4.
    """
    return max(0.85 * l_0, 25 * bar_diameter)


def min_lap_length(l_0: float, bar_diameter: float, *, alpha_e: float, alpha_1: float = 1.0) -> float:
    """The least lap, in mm (INPRES-CIRSOC 103-II (1991) 5.6.1.3.7 b).

    Columns take alpha_1 = 1 (5.6.2.4.3 c).
    """
    return max(alpha_1 * alpha_e * l_0, 30 * bar_diameter, 400.0)
