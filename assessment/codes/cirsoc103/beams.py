"""Articles 5.2 and 5.6.1: members governed by bending."""

from math import radians, sin

from assessment.codes.cirsoc103.general import bar_area, weaker_steel_factor

MAX_STEEL_RATIO = 0.025
"""5.6.1.3.2 a."""

MIN_BARS = 2
"""On the top and on the bottom: 5.6.1.3.4."""

MAX_FIRST_HOOP_MM = 50.0
"""From the face of the support: 5.6.1.4.1 c."""

X_BAR_ZONES = (3, 4)
"""The seismic zones in which 5.6.1.6 applies."""


def min_clear_span(d: float) -> float:
    """The least clear span, in mm (INPRES-CIRSOC 103-II (1991) 5.2.1).

    A shorter beam also falls under 6.11.
    """
    return 4 * d


def max_width(b_c: float, d: float) -> float:
    """The greatest width, in mm: a quarter of the depth may overhang each side of the column.

    INPRES-CIRSOC 103-II (1991) 5.2.2.
    """
    return b_c + 0.5 * d


def min_width(d: float) -> float:
    """The least width, in mm (INPRES-CIRSOC 103-II (1991) 5.2.3)."""
    return max(0.30 * d, 200.0)


def min_share_in_core(*, flanged: bool, interior: bool, transverse_beams: bool) -> float:
    """The least share of the bars that crosses the column's core or is anchored in it.

    INPRES-CIRSOC 103-II (1991) 5.6.1.3.1.
    """
    return 0.75 if flanged or interior or transverse_beams else 1.0


def max_slab_reach(slab_thickness: float, *, interior: bool, transverse_beams: bool) -> float:
    """How far from the column's side the bars of a T or L beam may lie, in mm.

    INPRES-CIRSOC 103-II (1991) 5.6.1.3.1 b.
    """
    return 1.5 * slab_thickness * (interior + transverse_beams)


def min_steel_ratio(beta_R: float, beta_S: float) -> float:
    """The least ratio of tension steel, with strengths in MPa (INPRES-CIRSOC 103-II (1991) 5.6.1.3.2 b)."""
    return 0.10 * beta_R / beta_S


def max_end_steel_ratio(r: float, beta_R: float, beta_S: float) -> float:
    """The greatest ratio of tension steel within 2d of a support (INPRES-CIRSOC 103-II (1991) 5.6.1.3.2).

    `r` is the compression steel over the tension steel, and strengths are in MPa.
    """
    return (0.30 + 0.20 * min(r, 1.0)) * beta_R / beta_S


def min_bottom_steel(top_area: float, Z: float) -> float:
    """The least bottom steel at the ends, in mm² (INPRES-CIRSOC 103-II (1991) 5.6.1.3.3 a)."""
    return 0.50 / Z * top_area


def min_continuous_steel(largest_area: float, Z: float) -> float:
    """The least steel that runs the whole span, in mm² (INPRES-CIRSOC 103-II (1991) 5.6.1.3.3 b)."""
    return 0.25 / Z * largest_area


def min_face_steel(zone: int, beta_S: float) -> float:
    """The least steel on the top and on the bottom, in mm².

    INPRES-CIRSOC 103-II (1991) 5.6.1.3.4, Table 4.
    """
    return MIN_BARS * bar_area({1: 8, 2: 10, 3: 10, 4: 12}[zone]) * weaker_steel_factor(beta_S)


def max_bar_through_joint(d_c: float) -> float:
    """The greatest diameter of a bar through a joint, in mm (INPRES-CIRSOC 103-II (1991) 5.6.1.3.5, Table 5).

    `d_c` is the column's side along the beam.
    """
    return 16.0 if d_c <= 300 else 20.0 if d_c < 500 else 25.0


def min_lap_distance(d: float) -> float:
    """The least distance from the column's face to a lap, in mm (INPRES-CIRSOC 103-II (1991) 5.6.1.3.7 a)."""
    return 1.5 * d


def max_lapped_fraction(allowed_by_cirsoc201: float) -> float:
    """The greatest share of the bars lapped in one section (INPRES-CIRSOC 103-II (1991) 5.6.1.3.7 c)."""
    return 2 / 3 * allowed_by_cirsoc201


def end_zone_length(d: float) -> float:
    """The length of the end zone with close hoops, in mm (INPRES-CIRSOC 103-II (1991) 5.6.1.4.1 a)."""
    return 2 * d


def min_right_angle_hook(hoop_diameter: float) -> float:
    """The least length of a hoop's 90° hook, in mm (INPRES-CIRSOC 103-II (1991) 5.6.1.4.1 b)."""
    return 15 * hoop_diameter


def max_hoop_spacing(d: float) -> float:
    """The greatest spacing of hoops by the size of the section, in mm.

    INPRES-CIRSOC 103-II (1991) 5.6.1.4.1 c.
    """
    return min(d / 4, 200.0)


def max_hoop_spacing_for_bars(bar_diameter: float) -> float:
    """The greatest spacing of hoops by the thinnest longitudinal bar, in mm.

    INPRES-CIRSOC 103-II (1991) 5.6.1.4.1 c.
    """
    return 10 * bar_diameter


def max_unsupported_hoop(hoop_diameter: float) -> float:
    """The longest side of a hoop that may hold bars by its own bending, in mm.

    INPRES-CIRSOC 103-II (1991) 5.6.1.4.1 e.
    """
    return 30 * hoop_diameter


def min_hoop_diameter(bar_diameter: float) -> float:
    """The least diameter of a hoop, in mm (INPRES-CIRSOC 103-II (1991) 5.6.1.4.1 e)."""
    return 6.0 if bar_diameter <= 20 else 8.0


def max_stirrup_spacing(d: float) -> float:
    """The greatest spacing of stirrups between the end zones, in mm.

    INPRES-CIRSOC 103-II (1991) 5.6.1.4.2.
    """
    return d / 2


def min_side_steel(largest_face_area: float, Z: float) -> float:
    """The least steel on each side in shear zone 3, in mm² (INPRES-CIRSOC 103-II (1991) 5.6.1.5)."""
    return 0.15 / Z * largest_face_area


def min_x_bar_area(Q: float, angle_deg: float, largest_face_area: float, beta_S: float) -> float:
    """The least area of each arm of the X bars, in mm², for a shear `Q` in kN.

    INPRES-CIRSOC 103-II (1991) 5.6.1.6 a and b.
    """
    for_shear = 0.75 * Q * 1e3 / (beta_S * sin(radians(angle_deg)))
    return max(for_shear, 0.10 * largest_face_area, 2 * bar_area(8))


def min_x_bar_start(d: float) -> float:
    """The least distance from the column's face to the first bend of an X bar, in mm.

    INPRES-CIRSOC 103-II (1991) 5.6.1.6 c.
    """
    return max(d / 5, 150.0)


def min_x_bar_extension(l_0: float) -> float:
    """The least horizontal branch of an X bar towards midspan, in mm.

    INPRES-CIRSOC 103-II (1991) 5.6.1.6 c.
    """
    return 1.3 * l_0
