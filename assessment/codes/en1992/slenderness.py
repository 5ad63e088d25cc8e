"""EN 1992-1-1:2004 5.8: second-order effects in an isolated member. Units are N, mm and MPa.

`n` is N/(Ac·fcd), positive in compression, and `omega` is As·fyd/(Ac·fcd). `phi_ef` is the effective creep
ratio, `l0` the buckling length and `slenderness` is l0/i. An eccentricity is a size, with no sign.
"""

import numpy as np

from assessment.core.arrays import Array
from assessment.core.working import step

NEGLIGIBLE_SECOND_ORDER = 0.1
"""5.8.2(6): second-order effects below this part of the first-order ones may be left out."""
N_BALANCED = 0.4
"""5.8.8.3(3): n_bal, the relative axial force at the greatest resisting moment."""


def minimum_eccentricity(h: Array) -> Array:
    """EN 1992-1-1:2004 6.1(4): the least eccentricity in mm, h/30 and no less than 20, for a depth `h`."""
    return np.maximum(h / 30, 20.0)


def imperfection(l0: Array) -> Array:
    """EN 1992-1-1:2004 5.2(9): the eccentricity l0/400 that stands for imperfections, in mm."""
    return step("e~i~", l0 / 400, "mm", "5.2(9)")


def lambda_lim(*, n: Array, omega: Array, phi_ef: Array) -> Array:
    """EN 1992-1-1:2004 5.8.3.1, eq. 5.13N: the slenderness below which second order may be left out.

    It takes C = 0.7, the value for unbraced members and for unknown end moments.
    """
    return 20 * np.sqrt(1 + 2 * omega) * 0.7 / (1 + 0.2 * phi_ef) / np.sqrt(n)


def Kr(*, n: Array, omega: Array) -> Array:
    """EN 1992-1-1:2004 5.8.8.3, eq. 5.36: the factor on the curvature for axial force, with n_bal = 0.4."""
    return step("K~r~", np.clip((1 + omega - n) / (1 + omega - N_BALANCED), 0, 1), "", "5.8.8.3(3)")


def Kphi(*, fck: Array, slenderness: Array, phi_ef: Array) -> Array:
    """EN 1992-1-1:2004 5.8.8.3, eq. 5.37: the factor on the curvature for creep, which is at least 1."""
    return step("K~φ~", np.maximum(1 + (0.35 + fck / 200 - slenderness / 150) * phi_ef, 1), "", "5.8.8.3(4)")


def e2(*, l0: Array, d: Array, eps_yd: Array, K: Array) -> Array:
    """EN 1992-1-1:2004 5.8.8, eqs. 5.33 and 5.34: the deflection by nominal curvature, in mm.

    `d` is the effective depth, `eps_yd` the steel's design yield strain and `K` is Kr·Kφ. It takes c = 10.
    """
    return step("e~2~", K * eps_yd / (0.45 * d) * l0**2 / 10, "mm", "5.8.8.2(3), 5.8.8.3(1)")


def magnification(share: float) -> float:
    """EN 1992-1-1:2004 5.8.7.3, eqs. 5.28 and 5.29: the factor on a constant first-order moment.

    It takes c₀ = 8. `share` is N/N_B, the compression over the buckling load, and is below 1.
    """
    return 1 + np.pi**2 / 8 * share / (1 - share)


def buckling_stress(*, Ecm: float, slenderness: float, phi_ef: float) -> float:
    """EN 1992-1-1:2004 5.8.7.2: N_B/A_c, the mean compression at buckling, in MPa.

    It takes the nominal stiffness of eq. 5.26, and E_cd = E_cm/1.2 (5.8.6(3)).
    """
    return np.pi**2 * 0.3 / (1 + 0.5 * phi_ef) * Ecm / 1.2 / slenderness**2
