"""Articles 6.9 and 6.10: the hoops at the vertical edges of walls.

`ductile` is a wall designed for special ductility (6.9.3, and otherwise 6.9.2); `deep` says that its neutral
axis is deep enough to ask for confinement.
"""


def confined_height(H_w: float, l_w: float) -> float:
    """The confined height h_qw, in mm, and no more than the wall's (INPRES-CIRSOC 103-II (1991) 6.9.1 a)."""
    return min(max(l_w, H_w / 6), H_w)


def deep_axis_limit(l_w: float) -> float:
    """The depth, in mm, from which the neutral axis is deep.

    INPRES-CIRSOC 103-II (1991) 6.9.2.1 and 6.9.2.2.
    """
    return 0.20 * l_w


def ductile_deep_axis_limit(l_w: float, overstrength: float) -> float:
    """The depth, in mm, from which the neutral axis of a ductile wall is deep.

    INPRES-CIRSOC 103-II (1991) 6.9.3.1 and 6.9.3.2. `overstrength` is M_ue/M_u, which is at most 4
    (6.3.4.2.1).
    """
    return 0.10 * min(overstrength, 4.0) * l_w


def min_edge_length(l_w: float, x_0015: float, *, ductile: bool, deep: bool) -> float:
    """The least length d_w of an edge, in mm.

    INPRES-CIRSOC 103-II (1991) 6.9.2.1.1, 6.9.2.2.1, 6.9.3.1.1 and 6.9.3.2.1.
    """
    if deep:
        return max(x_0015, l_w / 5)
    return l_w / (5 if ductile else 6)


def confinement_ratio(
    x_over_l_w: float, *, gross_over_core: float, beta_R: float, beta_S: float, ductile: bool
) -> float:
    """The least ratio A_sh/(s_e·h_k) of an edge's hoops.

    INPRES-CIRSOC 103-II (1991) 6.9.2.2.2 and 6.9.3.2.2.
    """
    ratio = max((0.10 + 0.40 * x_over_l_w) * (gross_over_core - 1), 0.04 + 0.16 * x_over_l_w)
    return (1.10 if ductile else 1.0) * ratio * beta_R / beta_S


def max_tie_spacing(bar_diameter: float) -> float:
    """The greatest spacing of ties against buckling, in mm.

    INPRES-CIRSOC 103-II (1991) 6.9.2.1.2, 6.9.3.1.2 and 6.10.
    """
    return min(10 * bar_diameter, 150.0)


def max_hoop_spacing(b_w: float, bar_diameter: float, *, ductile: bool, deep: bool) -> float:
    """The greatest spacing of an edge's hoops, in mm (INPRES-CIRSOC 103-II (1991) 6.9.2.2.3 and 6.9.3.2.3).

    Where the axis is not deep, it is that of ties.
    """
    if not deep:
        return max_tie_spacing(bar_diameter)
    return min(b_w / 2, 7 * bar_diameter, 100.0) if ductile else min(b_w, 9 * bar_diameter, 120.0)


def max_leg_spacing(b_w: float, Z: float, *, ductile: bool, deep: bool) -> float:
    """The greatest distance between legs, in mm.

    INPRES-CIRSOC 103-II (1991) 6.9.2.1.2, 6.9.2.2.6, 6.9.3.1.2 and 6.9.3.2.6.
    """
    return (min if deep else max)(b_w, 200.0 if ductile else 200 * Z)


def needs_ties(local_steel_ratio: float, bar_diameter: float) -> bool:
    """Whether bars of this diameter, in mm, that may yield in compression must be held against buckling.

    INPRES-CIRSOC 103-II (1991) 6.10.
    """
    return local_steel_ratio > 0.0075 and bar_diameter > 12
