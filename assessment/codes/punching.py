"""Punching at a rectangular column: EN 1992-1-1:2004 and Anejo 19 (2021), 6.4. In N, mm and MPa.

`c1` is the column's side along the eccentricity, and `c2` the one across it. `d` is the slab's mean effective
depth.
"""

import math
from typing import Literal, NamedTuple

import numpy as np

from assessment.codes.en1992.shear import VRdc, nu

Position = Literal["interior", "end", "side", "corner"]
"""At an `end` the slab's edge is across the eccentricity, and at a `side` along it. Edges are flush."""

APPROXIMATE_BETA: dict[Position, float] = {"interior": 1.15, "end": 1.4, "side": 1.4, "corner": 1.5}
"""Figure 6.21. Unverified: the text that was read lacks the figure."""
K_MAX = 1.5
"""6.4.5(1): the most by which reinforcement multiplies the resistance."""


class Perimeters(NamedTuple):
    u0: float
    """6.4.5(3): at the column's face."""
    u1: float
    """Figures 6.13 and 6.15: at 2d from it."""
    u1_reduced: float
    """Figure 6.20."""
    W1: float
    """Eq. 6.40, about the centroid of u1."""


def perimeters(position: Position, *, c1: float, c2: float, d: float) -> Perimeters:
    """6.4.2 and 6.4.5(3): the control perimeters in mm, and W1 in mm²."""
    arc, short1, short2 = math.pi * d, min(1.5 * d, c1 / 2), min(1.5 * d, c2 / 2)
    whole = c1**2 / 2 + c1 * c2 + 4 * c2 * d + 16 * d**2 + 2 * math.pi * d * c1
    match position:
        case "interior":
            u1 = 2 * (c1 + c2) + 4 * arc
            return Perimeters(2 * (c1 + c2), u1, u1, whole)
        case "side":
            W1 = c1**2 / 4 + c1 * c2 + 4 * c2 * d + 8 * d**2 + math.pi * d * c1
            return Perimeters(c1 + min(3 * d, 2 * c2), c1 + 2 * c2 + 2 * arc, c1 + 2 * short2 + 2 * arc, W1)
        case "end":
            W1 = 2 * _W1_of_a_corner(c1, c2 / 2, d)
            return Perimeters(c2 + min(3 * d, 2 * c1), c2 + 2 * c1 + 2 * arc, c2 + 2 * short1 + 2 * arc, W1)
        case "corner":
            W1 = _W1_of_a_corner(c1, c2, d)
            return Perimeters(min(3 * d, c1 + c2), c1 + c2 + arc, short1 + short2 + arc, W1)


def k(*, c1: float, c2: float) -> float:
    """6.4.3, Table 6.1: the fraction of the unbalanced moment that uneven shear transfers."""
    return float(np.interp(c1 / c2, (0.5, 1.0, 2.0, 3.0), (0.45, 0.60, 0.70, 0.80)))


def beta_V(position: Position, *, c1: float, c2: float, d: float, V: np.ndarray, M: np.ndarray) -> np.ndarray:
    """6.4.3: β·V_Ed in N, by eqs. 6.39, 6.44 and 6.46, and at least with the approximate β.

    `V` is the size of the punching force, in N, and `M` the unbalanced moment, in N·mm. At an end or a
    corner, M is positive where the eccentricity is towards the inside.
    """
    _, u1, reduced, W1 = perimeters(position, c1=c1, c2=c2, d=d)
    eccentric = k(c1=c1, c2=2 * c2 if position == "side" else c2) * np.abs(M) * u1 / W1
    if position in ("end", "corner"):
        exact = np.where(M >= 0, V * u1 / reduced, V + eccentric)
    else:
        exact = V * u1 / reduced + eccentric
    return np.maximum(exact, APPROXIMATE_BETA[position] * V)


def vRdc(*, fck: float, gamma_c: float, d: float, rho: float) -> float:
    """6.4.4, eq. 6.47: the resistance in MPa with no shear reinforcement and no prestress.

    `rho` is the ratio of the bars in tension. This is the stress of eq. 6.2.
    """
    values = {"fck": fck, "gamma_c": gamma_c, "bw": 1.0, "d": d, "Asl": rho * d, "sigma_cp": 0.0}
    return float(VRdc(**{name: np.asarray(value) for name, value in values.items()})) / d


def vRdcs(*, v_Rdc: float, d: float, u1: float, Asw_per_sr: float, fywd: float) -> float:
    """6.4.5, eq. 6.52: the resistance in MPa with vertical legs, between `v_Rdc` and k_max times that.

    `Asw_per_sr` is the area of one perimeter of legs over their radial spacing, in mm²/mm.
    """
    steel = 1.5 * Asw_per_sr * min(250 + 0.25 * d, fywd) / u1
    return min(max(0.75 * v_Rdc + steel, v_Rdc), K_MAX * v_Rdc)


def vRdmax(*, fck: float, gamma_c: float) -> float:
    """6.4.5(3): the greatest shear stress at the column's face, 0.4·ν·f_cd, in MPa."""
    return 0.4 * float(nu(np.asarray(fck))) * fck / gamma_c


def _W1_of_a_corner(c1: float, c2: float, d: float) -> float:
    """Eq. 6.40 over one side along the eccentricity, one quarter circle and one side across it."""
    along = (np.arange(200) + 0.5) / 200
    x = np.concatenate([c1 * along, c1 + 2 * d * np.sin(along * math.pi / 2), np.full(200, c1 + 2 * d)])
    lengths = np.repeat([c1, math.pi * d, c2], 200) / 200
    return float(np.abs(x - np.average(x, weights=lengths)) @ lengths)
