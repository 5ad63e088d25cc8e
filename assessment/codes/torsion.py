"""Torsion of a solid section as a thin-walled tube: EN 1992-1-1:2004 and Anejo 19 (2021), 6.3.2.

Units are N, mm and MPa, on arrays. A resistance is a positive number, whatever the sign of the torque.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from assessment.codes.en1992.shear import nu
from assessment.core.arrays import Array
from assessment.core.working import step

NEGLIGIBLE = 0.25
"""Of the cracking torque: the threshold below which ACI 318-14 22.7.4 neglects a torque. Unverified."""


class Tube(NamedTuple):
    t_ef: Array
    """The effective thickness of the wall, in mm."""
    A_k: Array
    """The area inside the wall's centre line, in mm²."""
    u_k: Array
    """The length of that line, in mm."""


def tube(*, b: Array, h: Array, edge: Array, is_round: bool = False) -> Tube:
    """6.3.2(1): the wall is A/u thick, and at least twice the `edge` from the face to the bars' axis."""
    t_ef = np.minimum(np.maximum(b * h / (2 * (b + h)), 2 * edge), np.minimum(b, h) / 2)
    t_ef, roundness = step("t~ef~", t_ef, "mm", "6.3.2(1)"), math.pi / 4 if is_round else 1.0
    A_k = step("A~k~", roundness * (b - t_ef) * (h - t_ef), "mm²", "6.3.2(1)")
    return Tube(t_ef, A_k, step("u~k~", roundness * 2 * (b + h - 2 * t_ef), "mm", "6.3.2(3)"))


def TRdc(wall: Tube, *, fctd: Array) -> Array:
    """6.3.2(5): the cracking torque in N·mm, from eq. 6.26."""
    return step("T~Rd,c~", 2 * wall.A_k * wall.t_ef * fctd, "N·mm", "6.3.2(5)")


def TRds_at_45_degrees(wall: Tube, *, leg_force_per_s: Array) -> Array:
    """6.3.2(2), eqs. 6.8 and 6.27: the torque in N·mm that yields closed stirrups. It grows with cot θ.

    `leg_force_per_s` is the design force of one leg per length of member, in N/mm.
    """
    return step("T~Rd,s,45~", 2 * wall.A_k * leg_force_per_s, "N·mm", "6.3.2(2)")


def TRdmax_at_45_degrees(wall: Tube, *, fck: Array, gamma_c: Array) -> Array:
    """6.3.2(4), eq. 6.30: the torque in N·mm that crushes the struts. It falls with sin 2θ."""
    return step("T~Rd,max,45~", nu(fck) * fck / gamma_c * wall.A_k * wall.t_ef, "N·mm", "6.3.2(4)")


def pull(wall: Tube, *, T: Array, cot_theta: Array | float) -> Array:
    """6.3.2(3), eq. 6.28: the tension in N that a torque of that size adds to the longitudinal bars."""
    return step("ΔN", T * wall.u_k * cot_theta / (2 * wall.A_k), "N", "6.3.2(3)")


def best_cot_theta(
    *, stirrups: Array, struts: Array, bars: tuple[Array, Array], cotangents: tuple[Any, Any]
) -> Array:
    """6.3.2(2): the cot θ within `cotangents` at which the greatest of three utilisations is least.

    `stirrups` and `struts` are theirs at 45°. That of the `bars` is taken as linear between its values at the
    two limits. All three are convex, so the answer is at a limit, at 45°, or where two are equal.
    """
    low, high = cotangents
    slope = (bars[1] - bars[0]) / np.maximum(high - low, 1e-9)
    base, half = bars[0] - slope * low, struts / 2
    with np.errstate(all="ignore"):
        root = np.sqrt(base**2 - 4 * (half - slope) * half)
        equal = [
            np.sqrt(stirrups / half - 1),
            2 * stirrups / (base + np.sqrt(base**2 + 4 * slope * stirrups)),
            2 * half / (base + root),
            2 * half / (base - root),
        ]
        fixed = [0 * struts + each for each in (1.0, low, high)]
        cot = np.clip(np.nan_to_num(np.array([*fixed, *equal]), nan=1.0), low, high)
        greatest = np.maximum(np.maximum(stirrups / cot, half * (cot + 1 / cot)), base + slope * cot)
    return np.take_along_axis(cot, np.nan_to_num(greatest, nan=np.inf).argmin(axis=0)[None], axis=0)[0]
