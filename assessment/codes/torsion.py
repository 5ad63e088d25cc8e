"""Torsion of a solid section as a thin-walled tube: EN 1992-1-1:2004 and Anejo 19 (2021), 6.3.2.

Units are N, mm and MPa. A resistance is a positive number, whatever the sign of the torque.
"""

import math
from typing import NamedTuple

import numpy as np

from assessment.codes.en1992.concrete import fctm
from assessment.codes.en1992.shear import nu

_ANGLES_TRIED = 400


class Tube(NamedTuple):
    t_ef: float
    """The effective thickness of the wall, in mm."""
    A_k: float
    """The area inside the wall's centre line, in mm²."""
    u_k: float
    """The length of that line, in mm."""


def tube(*, b: float, h: float, edge: float, is_round: bool = False) -> Tube:
    """6.3.2(1): the wall is A/u thick, and at least twice the `edge` from the face to the bars' axis."""
    t_ef = min(max(b * h / (2 * (b + h)), 2 * edge), min(b, h) / 2)
    roundness = math.pi / 4 if is_round else 1.0
    return Tube(t_ef, roundness * (b - t_ef) * (h - t_ef), roundness * 2 * (b + h - 2 * t_ef))


def TRdc(wall: Tube, *, fck: float, gamma_c: float) -> float:
    """6.3.2(5): the cracking torque in N·mm, from eq. 6.26 with f_ctd = 0.7·f_ctm/γ_c."""
    return 2 * wall.A_k * wall.t_ef * 0.7 * float(fctm(fck)) / gamma_c


def TRd(
    wall: Tube,
    *,
    fck: float,
    gamma_c: float,
    Asw_fywd_per_s: float,
    Asl_fyd: float,
    cotangents: tuple[float, float],
) -> float:
    """6.3.2: the resistance to pure torsion in N·mm, at the best strut angle within `cotangents`.

    It is the least of the stirrups, the bars (eq. 6.28) and the struts (eq. 6.30). `Asw_fywd_per_s` is the
    design force of one leg per length of member, in N/mm, and `Asl_fyd` that of all the longitudinal bars, in
    N.
    """
    cot = np.geomspace(*cotangents, _ANGLES_TRIED)
    struts = nu(np.asarray(fck)) * fck / gamma_c * wall.t_ef * cot / (1 + cot**2)
    flows = np.minimum(np.minimum(Asw_fywd_per_s * cot, Asl_fyd / (wall.u_k * cot)), struts)
    return 2 * wall.A_k * float(flows.max())
