"""Articles 5.3 and 5.6.2: members in compression and bending."""

from math import cos, radians

import numpy as np

from assessment.codes.cirsoc103.general import REFERENCE_YIELD_MPA, bar_area

MAX_SIDE_RATIO = 4.0
"""5.3.1, and 5.3.2 for a flange over its thickness. Past it the member is a wall (6.2)."""

MAX_HOLLOW_RATIO = 8.0
"""5.3.2: the clear width of a hollow section's wall over its thickness."""

MIN_STEEL_RATIO = 0.01
MAX_STEEL_RATIO = 0.06
MAX_LAPPED_STEEL_RATIO = 0.08
MIN_FACE_STEEL_RATIO = 0.004
"""5.6.2.4.1."""

CORNER_BARS_ONLY_MM = 300.0
"""5.6.2.4.2: a column with no side above this needs bars at its corners only."""

MIN_HOOP_DIAMETER_MM = 8.0
MAX_SPIRAL_DIAMETER_MM = 16.0
"""5.6.2.5.3 b and 5.6.2.5.5 b."""

STIFF_ELEMENT_FACTOR = 1.30
"""On the confinement at the ends of a column under a wall or an infilled frame: 5.6.2.7 a."""

MIN_KICKER_HEIGHT_MM = 150.0
MIN_KICKER_HOOPS = 2
MIN_OPENING_MM = 120.0
"""5.6.2.10."""

USUAL_CORE_DEDUCTION_MM = 60.0
"""5.6.2.5.2 a: a side less this is the core, for Table 6."""

TABLE_6_DESIGN_STRENGTH_MPA = 17.5
"""The β_R at which Table 6 is closest to the formula. The table has no term for stronger concrete."""

_TABLE_6_AREAS_CM2 = (625, 800, 1000, 1400, 1800, 2200)
_TABLE_6_COMPRESSIONS = (0.12, 0.20, 0.30, 0.40, 0.50, 0.60, 0.70, 0.80, 0.90)
_TABLE_6 = (
    (0.70, 0.84, 1.05, 1.22, 1.40, 1.61, 1.82, 2.03, 2.24),
    (0.59, 0.70, 0.88, 1.02, 1.17, 1.34, 1.52, 1.67, 1.87),
    (0.50, 0.60, 0.75, 0.87, 1.00, 1.15, 1.30, 1.45, 1.60),
    (0.40, 0.48, 0.60, 0.70, 0.80, 0.92, 1.04, 1.16, 1.28),
    (0.35, 0.42, 0.54, 0.61, 0.70, 0.81, 0.91, 1.01, 1.12),
    (0.30, 0.36, 0.45, 0.52, 0.60, 0.69, 0.78, 0.87, 0.96),
)


def min_thickness(shape: str, Z: float) -> float:
    """The least thickness of a solid, open or hollow section, in mm.

    INPRES-CIRSOC 103-II (1991) 5.3.2, Table 2.
    """
    return {"solid": 250.0, "open": 180.0, "hollow": 140.0}[shape] / Z


def min_thickness_in_group_b(zone: int, storeys: float, Z: float) -> float:
    """The least side of a solid column in a building of group B, in mm.

    INPRES-CIRSOC 103-II (1991) 5.3.2, note 1 of Table 2.
    """
    return 200.0 if storeys <= (3 if zone <= 2 else 2) else min_thickness("solid", Z)


def max_compression(A_b: float, beta_R: float, Z: float, *, spiral: bool) -> float:
    """The greatest design compression, in kN and positive, from mm² and MPa.

    INPRES-CIRSOC 103-II (1991) 5.6.2.3.
    """
    return Z * (0.85 if spiral else 0.75) * A_b * beta_R / 1e3


def max_bar_spacing(Z: float) -> float:
    """The greatest distance between longitudinal bars, in mm (INPRES-CIRSOC 103-II (1991) 5.6.2.4.2)."""
    return 200 * Z


def min_lap_centre_distance(clear_length: float) -> float:
    """The least distance from either end to a lap's centre, in mm.

    INPRES-CIRSOC 103-II (1991) 5.6.2.4.3 a.
    """
    return clear_length / 4


def confined_length(longest_side: float, clear_length: float) -> float:
    """The confined length l_c at each end, in mm (INPRES-CIRSOC 103-II (1991) 5.6.2.5.1)."""
    return max(longest_side, clear_length / 6, 500.0)


def confinement_area(
    n_u: float, *, gross_over_core: float, beta_R: float, beta_S: float, s_e: float, h_k: float
) -> float:
    """The least hoops A_sh in one layer and one direction, in mm² (INPRES-CIRSOC 103-II (1991) 5.6.2.5.2).

    `n_u` is positive in compression. `s_e` is the spacing and `h_k` the core across that direction, in mm.
    """
    ratio = max((0.6 * n_u + 0.15) * (gross_over_core - 1), 0.2 * n_u + 0.05)
    return ratio * beta_R / beta_S * s_e * h_k


def confinement_coefficient(A_b: float, n_u: float) -> float:
    """The coefficient K_c, for an area in mm² (INPRES-CIRSOC 103-II (1991) 5.6.2.5.2 a, Table 6).

    It is linear between the table's entries and, along its last step, beyond n*_u = 0.9.
    """
    beyond = max(n_u - _TABLE_6_COMPRESSIONS[-1], 0.0) / 0.1
    rows = [np.interp(n_u, _TABLE_6_COMPRESSIONS, row) + beyond * (row[-1] - row[-2]) for row in _TABLE_6]
    return float(np.interp(A_b / 100, _TABLE_6_AREAS_CM2, rows))


def approximate_confinement_area(n_u: float, *, A_b: float, beta_S: float, s_e: float, h_k: float) -> float:
    """The approximate A_sh, in mm² (INPRES-CIRSOC 103-II (1991) 5.6.2.5.2 a).

    Below the 220 MPa where the article stops, it grows as the steel weakens.
    """
    divisor = 100.0 if beta_S >= REFERENCE_YIELD_MPA else 53.0 * min(1.0, beta_S / 220)
    return confinement_coefficient(A_b, n_u) / divisor * s_e * h_k


def inclined_leg_area(diameter: float, angle_deg: float) -> float:
    """What a leg at an angle to the direction considered adds to A_sh, in mm².

    INPRES-CIRSOC 103-II (1991) 5.6.2.5.2 b.
    """
    return bar_area(diameter) * cos(radians(angle_deg))


def max_hoop_spacing(least_side: float) -> float:
    """The greatest spacing of hoops by the size of the section, in mm.

    INPRES-CIRSOC 103-II (1991) 5.6.2.5.3 a.
    """
    return min(least_side / 2, 100.0)


def max_hoop_spacing_for_bars(bar_diameter: float) -> float:
    """The greatest spacing of hoops by the thinnest longitudinal bar, in mm.

    INPRES-CIRSOC 103-II (1991) 5.6.2.5.3 a and 5.6.2.5.5 a.
    """
    return 9 * bar_diameter


def min_crosstie_diameter(hoop_diameter: float) -> float:
    """The least diameter of a crosstie, in mm (INPRES-CIRSOC 103-II (1991) 5.6.2.5.3 b and 6.9.2.2.4)."""
    return 0.75 * hoop_diameter


def max_leg_spacing(side: float, Z: float) -> float:
    """The greatest distance between legs, in mm; `side` is measured across them.

    INPRES-CIRSOC 103-II (1991) 5.6.2.5.3 d.
    """
    return max(200 * Z, side / 2)


def spiral_ratio(A_sw: float, d_k: float, s_w: float) -> float:
    """The volume of the spiral over that of the core, A_w/A_k, from mm² and mm.

    INPRES-CIRSOC 103-II (1991) 5.6.2.5.4.
    """
    return 4 * A_sw / (d_k * s_w)


def min_spiral_ratio(n_u: float, *, gross_over_core: float, beta_R: float, beta_S: float) -> float:
    """The least A_w/A_k, with `n_u` positive in compression (INPRES-CIRSOC 103-II (1991) 5.6.2.5.4)."""
    return max(0.65 * (gross_over_core - 1), 0.15) * (n_u + 0.40) * beta_R / beta_S


def max_spiral_pitch(d_k: float) -> float:
    """The greatest pitch of a spiral by the size of the core, in mm.

    INPRES-CIRSOC 103-II (1991) 5.6.2.5.5 a.
    """
    return min(d_k / 5, 100.0)


def min_spiral_tail(spiral_diameter: float) -> float:
    """The least tail of a spiral, in mm (INPRES-CIRSOC 103-II (1991) 5.6.2.5.5 c)."""
    return 15 * spiral_diameter


def max_stirrup_spacing(least_side: float, Z: float) -> float:
    """The greatest spacing of stirrups between the confined ends, in mm.

    INPRES-CIRSOC 103-II (1991) 5.6.2.6.
    """
    return min(0.60 * Z * least_side, 200.0)


def inflects_in_middle_half(M_start: np.ndarray, M_end: np.ndarray) -> np.ndarray:
    """Whether the moment changes sign in the middle half of the column (INPRES-CIRSOC 103-II (1991) 5.6.2.7).

    Both moments are those of the diagram, in any one unit, so double curvature gives them opposite signs.
    """
    start, end = np.abs(M_start), np.abs(M_end)
    return (M_start * M_end <= 0) & (np.maximum(start, end) <= 3 * np.minimum(start, end))


def max_unsupported_hoop(hoop_diameter: float) -> float:
    """The longest side of a hoop that may hold bars by its own bending, in mm.

    INPRES-CIRSOC 103-II (1991) 5.6.2.9 and 6.10.
    """
    return 25 * hoop_diameter


def corner_reach(hoop_diameter: float) -> float:
    """The distance, in mm, within which a hoop's corner also holds the next bar.

    INPRES-CIRSOC 103-II (1991) 5.6.2.9 and 6.10.
    """
    return 8 * hoop_diameter


def min_tie_diameter(bar_diameter: float) -> float:
    """The least diameter of a tie against buckling, in mm (INPRES-CIRSOC 103-II (1991) 5.6.2.9).

    6.9.2.1.2, 6.9.3.1.2, 6.10 and 6.11.2.2 say the same.
    """
    return 6.0 if bar_diameter <= 16 else 8.0


def min_casting_joint_distance(l_c: float) -> float:
    """The least distance from the beam's face to a casting joint, in mm.

    INPRES-CIRSOC 103-II (1991) 5.6.2.10 a.
    """
    return 1.20 * l_c
