"""Articles 6.2.2, 6.4.3 and 6.11: coupling beams of clear span l and depth d."""

from math import radians, sin, sqrt

from assessment.codes.cirsoc103.general import REFERENCE_YIELD_MPA, bar_area
from assessment.codes.cirsoc103.shear import root_strength

MAX_DUCTILE_SPAN_RATIO = 2.5
"""l/d between walls of special ductility: 6.2.2 b."""

MIN_DIAGONAL_BARS = 4
MIN_EDGE_BARS = 2
"""6.11.2.2."""


def min_thickness(Z: float) -> float:
    """The least thickness of a beam with diagonal bars, in mm (INPRES-CIRSOC 103-II (1991) 6.4.3)."""
    return 200 / Z


def conventional_stress_limit(fck: float, l: float, d: float) -> float:
    """The τ_ou, in MPa, from which the beam needs diagonal bars (INPRES-CIRSOC 103-II (1991) 6.11.2.1 a)."""
    return 0.15 * root_strength(fck) * l / d


def conventional_steel_limit(beta_R: float, beta_S: float, l: float, d: float) -> float:
    """The ratio of top or bottom steel from which the beam needs diagonal bars.

    INPRES-CIRSOC 103-II (1991) 6.11.2.1 b.
    """
    return 0.3 * l * sqrt(beta_R) / (d * beta_S)


def diagonal_shear_strength(A_d: float, beta_S: float, angle_deg: float) -> float:
    """The shear, in kN, that the diagonals carry and that 6.3.3 b passes to the walls.

    INPRES-CIRSOC 103-II (1991) 6.11.2.2, solved for the shear.
    """
    return 2 * A_d * beta_S * sin(radians(angle_deg)) / 1e3


def min_diagonal_area(Q_u: float, beta_S: float, angle_deg: float) -> float:
    """The least area A_d of each diagonal, in mm², for a shear in kN.

    INPRES-CIRSOC 103-II (1991) 6.11.2.2.
    """
    return Q_u / diagonal_shear_strength(1.0, beta_S, angle_deg)


def max_diagonal_tie_spacing(bar_diameter: float) -> float:
    """The greatest spacing of the diagonals' ties, in mm (INPRES-CIRSOC 103-II (1991) 6.11.2.2)."""
    return min(6 * bar_diameter, 100.0)


def min_diagonal_anchorage(l_0: float) -> float:
    """The least anchorage of the diagonals, in mm (INPRES-CIRSOC 103-II (1991) 6.11.2.2)."""
    return 1.5 * l_0


def min_cage_width(d: float) -> float:
    """The least width of a diagonal's cage, in mm (INPRES-CIRSOC 103-II (1991) 6.11.2.2).

    The article asks for "about" a fifth of the depth, which is read as no less than nine tenths of that.
    """
    return 0.9 * 0.20 * d


def min_mesh_area(beta_S: float) -> float:
    """The least mesh on each side and each way, in mm²/m (INPRES-CIRSOC 103-II (1991) 6.11.2.2).

    It is Ø8 at 10 cm, or Ø10 at 10 cm in steel below 420 MPa.
    """
    return bar_area(8 if beta_S >= REFERENCE_YIELD_MPA else 10) * 1e3 / 100


def max_mesh_spacing(beta_S: float) -> float:
    """The greatest spacing of the mesh, in mm (INPRES-CIRSOC 103-II (1991) 6.11.2.2)."""
    return 150.0 if beta_S >= REFERENCE_YIELD_MPA else 100.0


def min_edge_bar_diameter(beta_S: float) -> float:
    """The least diameter of the top and bottom bars, in mm (INPRES-CIRSOC 103-II (1991) 6.11.2.2)."""
    return 16.0 if beta_S >= REFERENCE_YIELD_MPA else 20.0
