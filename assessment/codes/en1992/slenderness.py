"""Second-order effects in an isolated member (5.8). `n` is N/(Ac·fcd) and `omega` is As·fyd/(Ac·fcd)."""

import numpy as np

from assessment.core.arrays import Array
from assessment.core.working import step

NEGLIGIBLE_SECOND_ORDER = 0.1
"""5.8.2(6): second-order effects below this part of the first-order ones may be left out."""


def minimum_eccentricity(h: Array) -> Array:
    """6.1(4): h/30 and no less than 20 mm, for a section of depth h in mm."""
    return np.maximum(h / 30, 20.0)


def imperfection(l0: Array) -> Array:
    """5.2(9): the eccentricity l0/400."""
    return step("e~i~", l0 / 400, "mm", "5.2(9)")


def lambda_lim(*, n: Array, omega: Array, phi_ef: Array) -> Array:
    """Eq. 5.13N with C = 0.7, its value for unbraced members and for unknown end moments."""
    return 20 * np.sqrt(1 + 2 * omega) * 0.7 / (1 + 0.2 * phi_ef) / np.sqrt(n)


def Kr(*, n: Array, omega: Array) -> Array:
    """Eq. 5.36, with n_bal = 0.4."""
    return step("K~r~", np.clip((1 + omega - n) / (0.6 + omega), 0, 1), "", "5.8.8.3(3)")


def Kphi(*, fck: Array, slenderness: Array, phi_ef: Array) -> Array:
    """Eq. 5.37."""
    return step("K~φ~", np.maximum(1 + (0.35 + fck / 200 - slenderness / 150) * phi_ef, 1), "", "5.8.8.3(4)")


def e2(*, l0: Array, d: Array, eps_yd: Array, K: Array) -> Array:
    """Eqs. 5.33 and 5.34, the deflection by nominal curvature with c = 10. `K` is Kr·Kφ."""
    return step("e~2~", K * eps_yd / (0.45 * d) * l0**2 / 10, "mm", "5.8.8.2(3), 5.8.8.3(1)")


def magnification(share: float) -> float:
    """Eqs. 5.28 and 5.29: the factor on a constant first-order moment (c₀ = 8), where N/N_B is `share`."""
    return 1 + np.pi**2 / 8 * share / (1 - share)


def buckling_stress(*, Ecm: float, slenderness: float, phi_ef: float) -> float:
    """N_B/A_c in MPa, with the nominal stiffness of eq. 5.26 and E_cd = E_cm/1.2 (5.8.6(3))."""
    return np.pi**2 * 0.3 / (1 + 0.5 * phi_ef) * Ecm / 1.2 / slenderness**2
