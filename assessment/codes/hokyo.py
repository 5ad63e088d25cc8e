"""The formulas that the HOKYO guide (OPAMSS and JICA) prints, in N, mm and MPa."""

from math import cos, pi, radians, sqrt

MAX_SECOND_LEVEL_STOREYS = 6
COLUMN_MECHANISM_RATIO = 1.2
"""Table 6, items 7 and 13: the second level needs ΣMc < 1.2·ΣMb at a typical joint."""

BRACE_F = 2.0
WALL_F = 1.27
"""5.2.2."""

MAX_BRACE_SLENDERNESS = 58.0
"""5.2.3 (1) a."""


def storey_factor(storey: int, storeys: int) -> float:
    """The factor φ = (n + 1)/(n + i), by which E0 = φ·C·F; the lowest storey is 1 (HOKYO guide 5.2.2)."""
    return (storeys + 1) / (storeys + storey)


def required_strength(Iso: float, weight: float, *, phi: float, F: float, SD: float, T: float) -> float:
    """The storey shear at which Is = Iso, in the unit of `weight` (HOKYO guide 5.2.2)."""
    return Iso * weight / (phi * F * SD * T)


def limit_slenderness(fy: float, E: float) -> float:
    """The limit slenderness Λ of a steel brace, with `fy` and `E` in MPa (HOKYO guide 5.2.3 (1) a)."""
    return sqrt(pi**2 * E / (0.6 * fy))


def buckling_stress(slenderness: float, fy: float, E: float) -> float:
    """The compressive stress at which a brace buckles, in MPa and positive (HOKYO guide 5.2.3 (1) a).

    Beyond Λ it is Euler's stress, which the guide's parabola meets there.
    """
    ratio = slenderness / limit_slenderness(fy, E)
    return (1 - 0.4 * ratio**2) * fy if ratio <= 1 else 0.6 * fy / ratio**2


def brace_strength(area: float, fy: float, compression_stress: float, angle_deg: float) -> float:
    """The horizontal strength, in N, of two diagonals, one in tension and one in compression.

    HOKYO guide 5.2.3 (1) a. `area` is that of one, in mm². Both stresses are in MPa and positive, and the
    angle is from the horizontal.
    """
    return cos(radians(angle_deg)) * area * (fy + compression_stress)


def shear_stress(
    *, pt_percent: float, fc: float, shear_span_ratio: float, pw_fy: float, sigma_0: float
) -> float:
    """The shear strength Qsu/(b·j), in MPa, of a wall that acts with its columns (HOKYO guide 5.2.3 (2) a).

    `pw_fy` is p_se·σ_wy, and `sigma_0` the axial stress, positive in compression. Both are in MPa, as is
    `fc`.
    """
    concrete = 0.053 * pt_percent**0.23 * (18 + fc) / (shear_span_ratio + 0.12)
    return concrete + 0.85 * sqrt(pw_fy) + 0.1 * sigma_0


def panel_stress(pw: float, fy: float, fc: float) -> float:
    """The shear strength wQsu/(t·l), in MPa, of a panel by itself with the steel ratio `pw`.

    HOKYO guide 5.2.3 (2) b.
    """
    return max(pw * fy, fc / 20 + 0.5 * pw * fy)
