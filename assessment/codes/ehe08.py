"""EHE-08, the Spanish concrete code of 2008. Units are N, mm and MPa.

`sigma_cd` is the mean design stress on the section, positive in compression. `b0` is the width of the web,
`d` its effective depth and `As` the area of the bars in tension. The shear formulas were checked against the
XC finite-element program, not against the official text.
"""

import numpy as np

from assessment.codes.en1992.concrete import fctm
from assessment.core.arrays import Array
from assessment.core.working import step

GREATEST_SLENDERNESS = 100.0
"""EHE-08 43.1.2: approximate methods end at this slenderness, and a nonlinear analysis is needed."""
GREATEST_STIRRUP_STRESS_MPA = 400.0
"""EHE-08 40.2: the greatest design stress that stirrups may be given."""


def minimum_eccentricity(h: Array) -> Array:
    """EHE-08 42.2.1: the least eccentricity in mm, h/20 and no less than 20, about one axis at a time."""
    return np.maximum(h / 20, 20.0)


def Vu1(*, fck: Array, gamma_c: Array, b0: Array, d: Array, sigma_cd: Array) -> Array:
    """EHE-08 44.2.3.1: the shear that crushes the web, in N, with struts at 45° and vertical stirrups.

    Here `sigma_cd` leaves out what the compressed bars carry.
    """
    fcd = _fcd(fck, gamma_c)
    ratio = np.maximum(sigma_cd / fcd, 0)
    K = step("K", np.clip(np.minimum(1 + ratio, 2.5 * (1 - ratio)), 0, 1.25), "", "44.2.3.1")
    return step("V~u1~", K * np.clip(0.9 - fck / 200, 0.5, 0.6) * fcd * b0 * d / 2, "N", "44.2.3.1")


def Vu2_without_stirrups(
    *, fck: Array, gamma_c: Array, b0: Array, d: Array, As: Array, sigma_cd: Array
) -> Array:
    """EHE-08 44.2.3.2.1.2: the shear resistance in N of a web with no stirrups, cracked in bending."""
    fcv, xi = np.minimum(fck, 60), _xi(d)
    stress = np.maximum(0.18 * xi * _steel_term(As, b0, d, fcv), 0.075 * xi * np.sqrt(xi * fcv)) / gamma_c
    stress = step("τ~u2~", stress, "MPa", "44.2.3.2.1.2") + _axial_term(sigma_cd, _fcd(fck, gamma_c))
    return step("V~u2~", np.maximum(stress, 0) * b0 * d, "N", "44.2.3.2.1.2")


def Vcu(*, fck: Array, gamma_c: Array, b0: Array, d: Array, As: Array, sigma_cd: Array) -> Array:
    """EHE-08 44.2.3.2.2: the concrete's part of the shear resistance, in N, with struts at 45°.

    Tension steepens the cracks, so β < 1. Compression flattens them; β = 1 is kept, since struts along the
    cracks have β = 1 and a greater V_su.
    """
    cot_crack = step("cot θ~e~", np.sqrt(np.clip(1 + sigma_cd / fctm(fck), 0.25, 1)), "", "44.2.3.2.2")
    stress = 0.15 / gamma_c * _xi(d) * _steel_term(As, b0, d, np.minimum(fck, 100))
    stress = step("τ~cu~", stress, "MPa", "44.2.3.2.2") + _axial_term(sigma_cd, _fcd(fck, gamma_c))
    return step("V~cu~", np.maximum(stress, 0) * b0 * d / (2 - cot_crack), "N", "44.2.3.2.2")


def Vsu(*, d: Array, Asw_fywd_per_s: Array) -> Array:
    """EHE-08 44.2.3.2.2: the part of vertical stirrups, in N, with struts at 45° and z = 0.9·d.

    `Asw_fywd_per_s` is the design force of the stirrups per length of member, in N/mm.
    """
    return step("V~su~", 0.9 * d * Asw_fywd_per_s, "N", "44.2.3.2.2")


def _fcd(fck: Array, gamma_c: Array) -> Array:
    return step("f~cd~", fck / gamma_c, "MPa", "39.4")


def _xi(d: Array) -> Array:
    return step("ξ", np.minimum(1 + np.sqrt(200 / d), 2), "", "44.2.3.2.1.2")


def _steel_term(As: Array, b0: Array, d: Array, fcv: Array) -> Array:
    return np.cbrt(100 * step("ρ~l~", np.minimum(As / (b0 * d), 0.02), "", "44.2.3.2.1.2") * fcv)


def _axial_term(sigma_cd: Array, fcd: Array) -> Array:
    return 0.15 * np.minimum(sigma_cd, np.minimum(0.3 * fcd, 12))
