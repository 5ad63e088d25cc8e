"""EN 1992-1-1:2004 6.2: shear with no prestress. Units are N, mm and MPa.

`bw` is the width of the web and `d` its effective depth. `sigma_cp` is the mean stress on the section,
positive in compression. A resistance is a positive number, whatever the sign of the shear.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from assessment.core.arrays import Array
from assessment.core.working import step

STRUT_COTANGENTS = (1.0, 2.5)
"""Eq. 6.7N: the least and the greatest cot θ."""
LEVER_ARM = 0.9
"""6.2.3(1): z over d."""
LEAST_SHARE_OF_STIRRUPS = 0.5
"""β₃ of 9.2.2(4): bent-up bars make no more than the rest of the shear reinforcement."""
BENT_BAR_SPACING, STIRRUP_SPACING = 0.6, 0.75
"""Eqs. 9.7N and 9.6N: the greatest spacing, over d·(1 + cot α)."""


class Inclined(NamedTuple):
    """Shear reinforcement at an angle α to the member's axis."""

    pull: Array
    """A_sw·f_ywd·sin α/s: its force across the axis, in N/mm."""
    cot_alpha: Array


def VRdc(*, fck: Array, gamma_c: Array, bw: Array, d: Array, Asl: Array, sigma_cp: Array) -> Array:
    """EN 1992-1-1:2004 6.2.2, eq. 6.2: the resistance with no shear reinforcement, in N.

    `Asl` is the area of the bars in tension. The result is within the limit of eq. 6.5. Tension can cancel
    it, but never makes it negative.
    """
    fcd = step("f~cd~", fck / gamma_c, "MPa", "3.1.6")
    k = step("k", np.minimum(1 + np.sqrt(200 / d), 2), "", "6.2.2(1)")
    rho = step("ρ~l~", np.minimum(Asl / (bw * d), 0.02), "", "6.2.2(1)")
    least = step("v~min~", 0.035 * k * np.sqrt(k * fck), "MPa", "6.2.2(1)")
    stress = step("v~c~", np.maximum(0.18 / gamma_c * k * np.cbrt(100 * rho * fck), least), "MPa", "6.2.2(1)")
    pressed = np.clip(stress + 0.15 * np.minimum(sigma_cp, 0.2 * fcd), 0, 0.5 * nu(fck) * fcd)
    return step("V~Rd,c~", pressed * bw * d, "N", "6.2.2(1), 6.2.2(6)")


def VRd(
    *,
    fck: Array,
    gamma_c: Array,
    bw: Array,
    d: Array,
    Asw_fywd_per_s: Array,
    inclined: Sequence[Inclined] = (),
    cotangents: tuple[float, float] = STRUT_COTANGENTS,
) -> Array:
    """EN 1992-1-1:2004 6.2.3: the resistance in N of the truss at its best strut angle.

    It takes α_cw = 1 and z = 0.9·d. `Asw_fywd_per_s` is the design force of the vertical stirrups per length
    of member, in N/mm. `cotangents` are the least and the greatest cot θ.

    With one kind of reinforcement this is the lesser of eqs. 6.8 and 6.9, or of eqs. 6.13 and 6.14. Several
    kinds share the struts, which carry their joint pull times 1 + cot²θ. The flattest kind earns most for
    what it takes, so it is used first: `inclined` is in that order, and the vertical stirrups come last.
    """
    strut = step("p~c~", bw * nu(fck) * fck / gamma_c, "N/mm", "6.2.3(3)")
    used: Array = np.zeros_like(strut)
    along: Array = np.zeros_like(strut)
    for pull, cot_alpha in (*inclined, Inclined(Asw_fywd_per_s, np.zeros(()))):
        # Eq. 6.14 is greatest at this angle, so more steel than the struts then hold is left unused.
        steepest = np.maximum(np.hypot(1, cot_alpha) - cot_alpha, cotangents[0])
        taken = np.clip(strut / (1 + steepest**2) - used, 0, pull)
        used, along = used + taken, along + taken * cot_alpha
    used = step("p~s~", used, "N/mm", "6.2.3(3)")
    balanced = np.sqrt(strut / np.maximum(used, 1e-30) - 1)
    cot_theta = step("cot θ", np.minimum(balanced, cotangents[1]), "", "6.2.3(2)")
    return step("V~Rd,s~", LEVER_ARM * d * (used * cot_theta + along), "N", "6.2.3(3)")


def shift(*, d: float, cot_theta: float) -> float:
    """EN 1992-1-1:2004 9.2.1.3, eq. 9.2: the shift a_l in mm, with vertical stirrups. Others need less."""
    return LEVER_ARM * d * cot_theta / 2


def nu(fck: Array) -> Array:
    """EN 1992-1-1:2004 eq. 6.6N: the factor ν on the strength of concrete that is cracked in shear.

    Beyond 90 MPa, where a sampled strength can lie, it keeps its value for 90 MPa.
    """
    return step("ν", 0.6 * (1 - np.minimum(fck, 90) / 250), "", "6.2.2(6)")
