"""Articles 6.2 to 6.8 and 6.12: walls of length l_w, thickness b_w and height H_w."""

from assessment.codes.cirsoc103.shear import lower_stress, upper_stress

MIN_LENGTH_RATIO = 4.0
"""6.2: a wall's l_w/b_w is above this."""

COUPLING_OVERSTRENGTH = 1.25
"""On the shear strength of the coupling beams, for the walls' axial force: 6.3.3 b."""

ORDINARY_DUCTILITY = 4.0
"""6.4.2 applies above this global ductility."""

SPECIAL_DUCTILITY = 6.0
"""That of coupled walls with diagonally reinforced beams: 6.2.2 b."""

HIGH_STRAIN = 0.0015
"""The shortening beyond which concrete is confined (6.9) and kept from buckling (6.4.2)."""

MIN_STEEL_RATIO = 0.0025
MAX_STEEL_RATIO = 0.05
MAX_LAPPED_STEEL_RATIO = 0.07
"""6.6.3.4, 6.7.1 and 6.8.1."""

MIN_VERTICAL_BAR_MM = 8.0
"""6.7.2."""

MIN_LAYERS = 2
MAX_BAR_SPACING_MM = 200.0
"""6.7.4 and 6.8.3."""

MAX_CRITICAL_LAPPED_FRACTION = 1 / 3
"""6.7.5.1."""


def is_slender(H_w: float, l_w: float) -> bool:
    """Whether a wall is at least twice as high as long (INPRES-CIRSOC 103-II (1991) 6.2.1)."""
    return H_w >= 2 * l_w


def min_redistributed_shear(elastic_shear: float) -> float:
    """The least shear after redistribution, in the unit of the elastic one.

    INPRES-CIRSOC 103-II (1991) 6.3.1.
    """
    return 0.70 * elastic_shear


def envelope_moment(base_moment: float, z: float, H_w: float, l_w: float) -> float:
    """The design moment at the height `z`, in mm, in the unit and sign of the base's.

    INPRES-CIRSOC 103-II (1991) 6.3.2. It is the straight line from the base moment to zero at the top, moved
    up by l_w.
    """
    return base_moment * min(1.0, (H_w + l_w - z) / H_w)


def dynamic_magnification(storeys: float) -> float:
    """The magnification of shears that come from the static method.

    INPRES-CIRSOC 103-II (1991) 6.3.4.1.1 and 6.3.4.2.1.
    """
    return 1 + 0.04 * (storeys - 1)


def shear_amplification(magnification: float) -> float:
    """The factor f_aq on a wall's shear (INPRES-CIRSOC 103-II (1991) 6.3.4.1).

    The magnification is 1 after a dynamic analysis.
    """
    return min(1.25 * magnification, 2.25)


def ductile_shear_amplification(overstrength: float, magnification: float) -> float:
    """The factor f_aq on a ductile wall's shear, from M_ue/M_u (INPRES-CIRSOC 103-II (1991) 6.3.4.2).

    Coupled walls and a dynamic analysis have no magnification.
    """
    return min(max(overstrength, 1.35), 4.0) * magnification


def min_thickness(Z: float) -> float:
    """The least thickness of a wall, in mm (INPRES-CIRSOC 103-II (1991) 6.4.1 a)."""
    return 150 / Z


def min_thickness_between_supports(d_det: float, Z: float) -> float:
    """The least thickness, in mm, for supports `d_det` mm apart (INPRES-CIRSOC 103-II (1991) 6.4.1 b)."""
    return d_det / (20 * Z)


def min_bracing_length(storey_height: float) -> float:
    """The least length, in mm, of a cross wall that counts as a support.

    INPRES-CIRSOC 103-II (1991) 6.4.1 b.
    """
    return storey_height / 5


def min_ductile_thickness(storey_height: float, Z: float) -> float:
    """The least thickness of a ductile wall, in mm (INPRES-CIRSOC 103-II (1991) 6.4.2, as printed).

    Elsewhere Z relaxes a limit, so 1/(10 Z) may be meant; Z/10 is the stricter.
    """
    return storey_height * Z / 10


def is_high_strain_zone_short(x_0015: float, b_w: float, l_w: float) -> bool:
    """Whether the zone of high compression, in mm, is short enough to waive the ductile thickness.

    INPRES-CIRSOC 103-II (1991) 6.4.2 a.
    """
    return x_0015 <= min(2 * b_w, 0.20 * l_w)


def is_high_strain_zone_braced(d_0015: float, b_w: float) -> bool:
    """Whether a cross wall `d_0015` mm away waives the ductile thickness.

    INPRES-CIRSOC 103-II (1991) 6.4.2 b.
    """
    return d_0015 <= 3 * b_w


def shear_stress(Q_ud: float, b_w: float, l_w: float) -> float:
    """The stress τ_ou of a wall, in MPa, from kN and mm (INPRES-CIRSOC 103-II (1991) 6.6.1)."""
    return Q_ud * 1e3 / (0.9 * b_w * l_w)


def critical_height(H_w: float, l_w: float, first_storey: float) -> float:
    """The height h_qw of the critical zone for shear and laps, in mm.

    INPRES-CIRSOC 103-II (1991) 6.6.3.1.
    """
    return min(max(H_w / 6, l_w, first_storey), 2 * l_w)


def critical_zone_stress(tau_ou: float, n_min: float, fck: float) -> float:
    """The stress τ_u that the steel carries in the critical zone, in MPa.

    INPRES-CIRSOC 103-II (1991) 6.6.3.2. The relief grows with the least compression, up to that of the normal
    zones. The printed `≤` would instead give the critical zone at least that relief. `n_min` is positive in
    compression.
    """
    relief = min(upper_stress(fck) * n_min, lower_stress(fck)) if n_min > 0.12 else 0.0
    return max(tau_ou - relief, 0.0)


def normal_zone_stress(tau_ou: float, fck: float) -> float:
    """The stress τ_u that the steel carries in a normal zone, in MPa.

    INPRES-CIRSOC 103-II (1991) 6.6.3.3.
    """
    return max(tau_ou - lower_stress(fck), 0.0)


def min_horizontal_ratio(tau_u: float, beta_S: float) -> float:
    """The least ratio μ_hq of horizontal steel, with stresses in MPa.

    INPRES-CIRSOC 103-II (1991) 6.6.3.4.1 and 6.12.
    """
    return max(tau_u / beta_S, MIN_STEEL_RATIO)


def min_vertical_ratio(tau_u: float, n_min: float, beta_R: float, beta_S: float) -> float:
    """The least ratio μ_vq of vertical steel in a slender wall (INPRES-CIRSOC 103-II (1991) 6.6.3.4.2).

    Stresses are in MPa, and `n_min` is positive in compression.
    """
    return max((tau_u - n_min * beta_R) / beta_S, min_horizontal_ratio(tau_u, beta_S) / 3, MIN_STEEL_RATIO)


def min_squat_vertical_ratio(mu_hq: float, H_w: float, l_w: float) -> float:
    """The least ratio of vertical steel in a squat wall (INPRES-CIRSOC 103-II (1991) 6.12).

    It is all the horizontal ratio up to H_w = l_w, and falls to 70% of it at 2 l_w.
    """
    return mu_hq * min(1.0, 1 - 0.30 * (H_w / l_w - 1))


def min_casting_joint_steel(Q_ud: float, N_min: float, beta_S: float) -> float:
    """The least steel A_v,tot across a casting joint, in mm² (INPRES-CIRSOC 103-II (1991) 6.6.4).

    Forces are in kN, and `N_min` is negative in tension.
    """
    return max(1.3 * Q_ud - 0.75 * N_min, 0.0) * 1e3 / beta_S


def max_bar_diameter(b_w: float) -> float:
    """The greatest diameter of a bar, in mm (INPRES-CIRSOC 103-II (1991) 6.7.2 and 6.8.2)."""
    return b_w / 10


def min_lap_stagger(l_e: float) -> float:
    """The least stagger of laps in the critical zone, in mm (INPRES-CIRSOC 103-II (1991) 6.7.5.1)."""
    return 2 * l_e


def min_lap_length(l_0: float, bar_diameter: float, alpha_e: float) -> float:
    """The least lap of a wall's bars, in mm (INPRES-CIRSOC 103-II (1991) 6.7.5.3)."""
    return max(alpha_e * l_0, 30 * bar_diameter)


def anchorage_length(l_0: float, bar_diameter: float) -> float:
    """The anchorage length of a wall's bars, in mm (INPRES-CIRSOC 103-II (1991) 6.7.6.2)."""
    return max(l_0, 30 * bar_diameter)


def min_anchorage_tail(l_0: float, bar_diameter: float) -> float:
    """The least straight length after the bend in the foundation, in mm.

    INPRES-CIRSOC 103-II (1991) 6.7.6.1, with the least l_0 of 6.7.6.2.
    """
    return max(0.7 * anchorage_length(l_0, bar_diameter), 20 * bar_diameter)
