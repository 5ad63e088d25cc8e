"""Chapter 7: slabs loaded in their plane. Steel is in mm² a metre, and e_l is the slab or its topping."""

from assessment.codes.cirsoc103.general import bar_area, weaker_steel_factor
from assessment.codes.cirsoc103.shear import root_strength

SHEAR_AMPLIFICATION = 1.25
"""7.2 b."""

MAX_TOPPING_SPACING_MM = 250.0
MAX_RIB_SPACING_MM = 700.0
"""7.5.2 b. Ribs that are farther apart call for a study of the slab in its plane."""


def min_chord_area(M: float, tension: float, lever_arm: float, beta_S: float) -> float:
    """The least area of each chord, in mm² (INPRES-CIRSOC 103-II (1991) 7.3).

    As in a deep beam, each takes M/z and half of `tension`. `M` is in kNm, and `tension` in kN and positive.
    """
    return max(M * 1e6 / lever_arm + tension * 1e3 / 2, 0.0) / beta_S


def shear_stress(Q_u: float, e_l: float, l_d: float) -> float:
    """The stress τ_nu, in MPa, from kN and mm (INPRES-CIRSOC 103-II (1991) 7.4.1)."""
    return Q_u * 1e3 / (e_l * l_d)


def plain_stress_limit(fck: float) -> float:
    """The τ_nu, in MPa, up to which the minimum steel is enough (INPRES-CIRSOC 103-II (1991) 7.4.3 a)."""
    return 0.15 * root_strength(fck)


def max_shear_stress(fck: float, a_el: float, e_l: float, beta_S: float) -> float:
    """The greatest τ_nu, in MPa, with `a_el` in mm²/m (INPRES-CIRSOC 103-II (1991) 7.4.2).

    The printed 170 is for a_el in cm²/m and e_l in cm.
    """
    return min(0.60 * root_strength(fck), plain_stress_limit(fck) + (a_el / 100) / (170 * e_l / 10) * beta_S)


def min_shear_steel(Q_u: float, l_d: float, beta_S: float) -> float:
    """The least steel a_e each way, in mm²/m, for a shear in kN (INPRES-CIRSOC 103-II (1991) 7.4.3 b)."""
    return Q_u * 1e6 / (l_d * beta_S)


def min_solid_slab_steel(e_l: float, beta_S: float, *, two_way: bool, main: bool) -> float:
    """The least steel of a solid slab in its main direction or the other, in mm²/m.

    INPRES-CIRSOC 103-II (1991) 7.5.1.
    """
    ratios = (0.0023, 0.0020) if two_way else (0.0025, 0.0013)
    return ratios[0 if main else 1] * e_l * 1e3 * weaker_steel_factor(beta_S)


def max_solid_slab_spacing(Z: float) -> float:
    """The greatest spacing of a solid slab's bars, in mm (INPRES-CIRSOC 103-II (1991) 7.5.1)."""
    return 250 * Z


def min_topping_steel(beta_S: float) -> float:
    """The least steel of a topping, which is Ø4 at 20 cm, in mm²/m (INPRES-CIRSOC 103-II (1991) 7.5.2 b)."""
    return bar_area(4) * 1e3 / 200 * weaker_steel_factor(beta_S)
