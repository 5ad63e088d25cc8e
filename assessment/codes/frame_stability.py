"""Imperfection and buckling length in frames: Código Estructural (2021), Anejo 19, 5.2 and 5.8."""

import math

NEGLIGIBLE_THETA = 0.1
"""Eq. H.6: sway may be ignored up to this part of the buckling load."""
LEAST_FLEXIBILITY = 0.1
"""The note to 5.8.3.2(3): no end is fully fixed."""


def inclination(*, height_m: float, columns: int) -> float:
    """The inclination θ_i, in rad, of a structure of that height with that many columns.

    Código Estructural (2021), Anejo 19, eq. 5.1. It has no sign: it is applied in the unfavourable sense.
    """
    alpha_h = min(max(2 / math.sqrt(height_m), 2 / 3), 1.0)
    return alpha_h * math.sqrt(0.5 * (1 + 1 / columns)) / 200


def braced_length_factor(k1: float, k2: float) -> float:
    """The ratio l0/l of a braced column (Código Estructural (2021), Anejo 19, eq. 5.15).

    5.15: l0/l of a braced column. Each k is the relative flexibility of an end, infinite at a pin.
    """
    first, second = (2 - 0.45 / (0.45 + max(k, LEAST_FLEXIBILITY)) for k in (k1, k2))
    return 0.5 * math.sqrt(first * second)
