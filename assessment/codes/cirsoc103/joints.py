"""Article 5.7: beam-column joints. b_c is the column's side across the beam, and d_c its side along it."""


def effective_width(b_o: float, b_c: float, d_c: float) -> float:
    """The width b_j of a joint, in mm (INPRES-CIRSOC 103-II (1991) 5.7.3)."""
    return min(b_o + 0.5 * d_c, b_c) if b_c >= b_o else min(b_c + 0.25 * d_c, b_o)


def max_eccentricity(b_c: float) -> float:
    """The greatest distance between the axes of beam and column, in mm.

    INPRES-CIRSOC 103-II (1991) 5.7.4.
    """
    return b_c / 3


def min_vertical_steel(largest_face_area: float) -> float:
    """The least area, in mm², of the bars between the corners on the faces parallel to the beam.

    INPRES-CIRSOC 103-II (1991) 5.7.5.2.
    """
    return 0.40 * largest_face_area
