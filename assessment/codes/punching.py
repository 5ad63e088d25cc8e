"""Punching of a slab at a column: EN 1992-1-1:2004 and Anejo 19 (2021), 6.4. In N, mm and MPa, on arrays.

`c1` is the column's side along the eccentricity of M₁, and `c2` the one along that of M₂. At an edge, `c1` is
perpendicular to it. `d` is the slab's mean effective depth. A moment is positive where it moves the reaction
away from the slab's edge.
"""

import math
from typing import Literal, NamedTuple

import numpy as np

from assessment.codes.en1992.shear import nu
from assessment.core.arrays import Array
from assessment.core.working import step

Position = Literal["interior", "edge", "corner"]

APPROXIMATE_BETA: dict[Position, float] = {"interior": 1.15, "edge": 1.4, "corner": 1.5}
"""Figure 6.21. Unverified: the text that was read lacks the figure."""
TURN: dict[Position, float] = {"interior": 2 * math.pi, "edge": math.pi, "corner": math.pi / 2}
"""The angle through which a control perimeter turns, and so its growth with the distance from the column."""
K_MAX = 1.5
"""6.4.5(1): the most by which reinforcement multiplies the resistance."""
OPENINGS_WITHIN = 6
"""6.4.2(3): an opening counts up to this many d from the column."""
REINFORCED_REACH = 1.5
"""6.4.5(1) and (4), in d: the reinforcement that a crack crosses, and how far u_out lies beyond the last."""


class Perimeters(NamedTuple):
    u0: Array
    """6.4.5(3): at the column's face, in mm."""
    u1: Array
    """Figures 6.13 and 6.15: at 2d from it, in mm."""
    u1_reduced: Array
    """Figure 6.20, in mm. Inside the slab it is u1."""
    W1: Array
    """Eq. 6.40 for M₁, about the centroid of u1, in mm²."""
    W2: Array
    """The same for M₂."""


def perimeters(
    position: Position, *, c1: Array, c2: Array, d: Array, beyond: tuple[Array, Array] | tuple[float, float]
) -> Perimeters:
    """6.4.2 and 6.4.5(3), around a rectangle. The slab goes `beyond` the column's outer faces, in mm."""
    if position == "interior":
        u0 = step("u~0~", 2 * (c1 + c2), "mm", "6.4.5(3)")
        u1 = step("u~1~", u0 + 4 * math.pi * d, "mm", "6.4.2(1)")
        W1 = step("W~1~", _W_of_a_ring(c1, c2, d), "mm²", "6.4.3(3)")
        return Perimeters(u0, u1, u1, W1, step("W~2~", _W_of_a_ring(c2, c1, d), "mm²", "6.4.3(3)"))
    l1, l2 = c1 + beyond[0], c2 + beyond[1]
    left_out1, left_out2 = (c - np.minimum(1.5 * d, c / 2) for c in (c1, c2))
    if position == "edge":
        u0, u1 = c2 + np.minimum(3 * d, 2 * c1), c2 + 2 * l1 + 2 * math.pi * d
        left_out, W1 = 2 * left_out1, 2 * _W_of_a_corner(l1, c2 / 2, d)
        W2 = c2**2 / 4 + l1 * c2 + 4 * l1 * d + 8 * d**2 + math.pi * d * c2
    else:
        u0, u1 = np.minimum(3 * d, c1 + c2), l1 + l2 + math.pi * d
        left_out, W1, W2 = left_out1 + left_out2, _W_of_a_corner(l1, l2, d), _W_of_a_corner(l2, l1, d)
    u1 = step("u~1~", u1, "mm", "6.4.2(4)")
    return Perimeters(
        step("u~0~", u0, "mm", "6.4.5(3)"),
        u1,
        step("u~1*~", u1 - left_out, "mm", "6.4.3(4)"),
        step("W~1~", W1, "mm²", "6.4.3(4)"),
        step("W~2~", W2, "mm²", "6.4.3(4)"),
    )


def round_perimeters(*, D: Array, d: Array) -> Perimeters:
    """Around an interior circle of diameter `D`. With k = 0.6, eq. 6.39 is then eq. 6.42."""
    u1 = step("u~1~", math.pi * (D + 4 * d), "mm", "6.4.2(1)")
    W = step("W~1~", (D + 4 * d) ** 2, "mm²", "6.4.3(3)")
    return Perimeters(step("u~0~", math.pi * D, "mm", "6.4.5(3)"), u1, u1, W, W)


def k(*, c1: float, c2: float) -> float:
    """6.4.3, Table 6.1: the fraction of the unbalanced moment that uneven shear transfers."""
    return float(np.interp(c1 / c2, (0.5, 1.0, 2.0, 3.0), (0.45, 0.60, 0.70, 0.80)))


def moment_shares(position: Position, *, c1: float, c2: float) -> tuple[float, float]:
    """k for M₁ and for M₂.

    Along an edge, 6.4.3(4) enters Table 6.1 with c₁/2c₂. As in eq. 6.45 and in u₀, c₁ is across the edge.
    """
    if position == "edge":
        return k(c1=c1, c2=c2), k(c1=c1, c2=2 * c2)
    return k(c1=c1, c2=c2), k(c1=c2, c2=c1)


def beta_V(
    position: Position, around: Perimeters, *, k1: Array, k2: Array, V: Array, M1: Array, M2: Array
) -> Array:
    """6.4.3: β·V_Ed in N, by eqs. 6.39, 6.42, 6.44 and 6.46. `V` is a size, and the moments are in N·mm.

    Two moments add as a vector, as in the approximate eq. 6.43, so that a vanishing one changes nothing. An
    eccentricity towards an edge never gives less than one away from it.
    """
    _, u1, reduced, W1, W2 = around

    def uneven(k: Array, M: Array, W: Array, *, at_an_edge: bool) -> Array:
        acting = np.maximum(-M, 0) if at_an_edge else np.abs(M)
        return k * acting * u1 / W if np.any(acting > 0) else 0 * V

    first = uneven(k1, M1, W1, at_an_edge=position != "interior")
    second = uneven(k2, M2, W2, at_an_edge=position == "corner")
    if position == "edge":
        return np.maximum(V * u1 / reduced, V + first) + second
    both = np.hypot(first, second) if np.any(first > 0) and np.any(second > 0) else first + second
    return V + both if position == "interior" else np.maximum(V * u1 / reduced, V + both)


def vRdc(*, fck: Array, gamma_c: Array, d: Array, rho: Array) -> Array:
    """6.4.4, eq. 6.47: the resistance in MPa with no shear reinforcement and no prestress.

    `rho` is the geometric mean of the two ratios of the bars in tension.
    """
    size = step("k", np.minimum(1 + np.sqrt(200 / d), 2), "", "6.4.4(1)")
    least = step("v~min~", 0.035 * size * np.sqrt(size * fck), "MPa", "6.4.4(1)")
    stress = 0.18 / gamma_c * size * np.cbrt(100 * np.minimum(rho, 0.02) * fck)
    return step("v~Rd,c~", np.maximum(stress, least), "MPa", "6.4.4(1)")


def fywd_ef(*, d: Array) -> Array:
    """6.4.5(1): the greatest design stress of punching reinforcement, in MPa."""
    return 250 + 0.25 * d


def vRdcs(*, v_Rdc: Array, u1: Array, pull: Array) -> Array:
    """6.4.5, eq. 6.52: the resistance in MPa with reinforcement, at most k_max times `v_Rdc`.

    `pull` is A_sw·f_ywd,ef·sin α/s_r, in N/mm.
    """
    return step("v~Rd,cs~", np.minimum(0.75 * v_Rdc + 1.5 * pull / u1, K_MAX * v_Rdc), "MPa", "6.4.5(1)")


def u_out(position: Position, *, u1: Array, d: Array, reach: Array) -> Array:
    """6.4.5(4): the perimeter in mm at 1.5d beyond the last reinforcement, at `reach` from the column."""
    return step("u~out~", u1 + TURN[position] * (reach - (2 - REINFORCED_REACH) * d), "mm", "6.4.5(4)")


def vRdmax(*, fck: Array, gamma_c: Array) -> Array:
    """6.4.5(3): the greatest shear stress at the column's face, 0.4·ν·f_cd, in MPa."""
    return step("v~Rd,max~", 0.4 * nu(fck) * fck / gamma_c, "MPa", "6.4.5(3)")


def Mt_max(*, be: float, d: float, fck: float) -> float:
    """EN 1992-1-1 I.1.2(5): the most that a slab passes to a column at its edge, in N·mm. Unverified.

    `be` is the width of Figure 9.9.
    """
    return 0.17 * be * d**2 * fck


def V_fan(*, rho: float, fyd: float, d: float) -> float:
    """The reaction in N that forms a fan of yield lines, 2π·(m + m′), with bottom bars like the top ones.

    Each moment is ρ·f_yd·d times a lever arm of 0.9·d. The column's own size is left out.
    """
    return 4 * math.pi * rho * fyd * 0.9 * d**2


def _W_of_a_ring(c1: Array, c2: Array, d: Array) -> Array:
    """Eq. 6.41."""
    return c1**2 / 2 + c1 * c2 + 4 * c2 * d + 16 * d**2 + 2 * math.pi * d * c1


def _W_of_a_corner(along: Array, across: Array, d: Array) -> Array:
    """Eq. 6.40 over one side along the eccentricity, a quarter circle and one side across it.

    It is twice the moment of the part that lies between the slab's edge and the centroid.
    """
    r, arc = 2 * d, math.pi * d
    centroid = (along**2 / 2 + arc * along + r**2 + across * (along + r)) / (along + arc + across)
    centroid = step("x~g~", centroid, "mm", "6.4.3(4)")
    straight, rest = np.minimum(centroid, along), np.maximum(centroid - along, 0)
    angle = step("φ", np.arcsin(rest / r), "rad")
    return straight * (2 * centroid - straight) + 2 * r * (rest * angle - r * (1 - np.cos(angle)))
