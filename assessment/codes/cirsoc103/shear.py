"""Article 5.5: shear in beams and columns."""

from math import sqrt

from assessment.codes.cirsoc103.general import bar_area

MIN_STIRRUP_DIAMETER_MM = 6.0
"""5.5.5 a and 5.6.1.4.1 d."""

HIGHEST_GRADE_MPA = 47.0


def root_strength(fck: float) -> float:
    """The root √σ'_bk, with the strength in MPa (INPRES-CIRSOC 103-II (1991) 5.5).

    The standard's grades end at H-47, so stronger concrete earns no more.
    """
    return sqrt(min(fck, HIGHEST_GRADE_MPA))


def lower_stress(fck: float) -> float:
    """The top of shear zone 1 for Z = 1, in MPa (INPRES-CIRSOC 103-II (1991) 5.5.5 a).

    Concrete between H-17 and H-21 counts as H-17.
    """
    return (0.20 if fck >= 21 else 0.18) * root_strength(fck)


def upper_stress(fck: float) -> float:
    """The top of shear zone 2 for Z = 1, in MPa (INPRES-CIRSOC 103-II (1991) 5.5.5 b)."""
    return (0.47 if fck >= 21 else 0.40) * root_strength(fck)


def shear_stress(Q: float, b_o: float, lever_arm: float) -> float:
    """The stress τ_ou at the neutral axis of the cracked section, in MPa, from kN and mm.

    INPRES-CIRSOC 103-II (1991) 5.5.3.
    """
    return Q * 1e3 / (b_o * lever_arm)


def max_shear_stress(fck: float, Z: float, *, wholly_in_tension: bool = False) -> float:
    """The greatest τ_ou, in MPa (INPRES-CIRSOC 103-II (1991) 5.5.4, and 6.6.2 for walls)."""
    return Z * (upper_stress(fck) if wholly_in_tension else 0.95 * root_strength(fck))


def shear_zone(tau_ou: float, fck: float, Z: float) -> int:
    """The shear zone 1, 2 or 3 of a stress τ_ou, in MPa and positive (INPRES-CIRSOC 103-II (1991) 5.5.5)."""
    return 1 if tau_ou <= Z * lower_stress(fck) else 2 if tau_ou <= Z * upper_stress(fck) else 3


def stirrup_stress(tau_ou: float, fck: float, Z: float, *, reducible: bool) -> float:
    """The stress τ_u that the stirrups must carry, in MPa (INPRES-CIRSOC 103-II (1991) 5.5.5).

    That of an end zone is not reducible. The printed formula of zone 2 lacks the square on τ_ou: with it τ_u
    is a stress, and meets zone 3.
    """
    zone = shear_zone(tau_ou, fck, Z)
    if zone == 1:
        return 0.0
    if zone == 2 and reducible:
        return max(tau_ou**2 / (Z * upper_stress(fck)), 0.5 * tau_ou)
    return tau_ou


def stirrup_stress_in_tension(tau_ou: float, sigma: float, fck: float, Z: float) -> float:
    """The stress τ_u of a section wholly in tension, in MPa (INPRES-CIRSOC 103-II (1991) 5.5.5 a and b).

    `sigma` is the uncracked section's stress, positive in tension.
    """
    principal = sigma / 2 + sqrt(sigma**2 / 4 + tau_ou**2)
    return 0.0 if principal <= Z * lower_stress(fck) else tau_ou


def min_stirrup_area(tau_u: float, b_o: float, beta_S: float) -> float:
    """The least stirrups, in mm²/m (INPRES-CIRSOC 103-II (1991) 5.5.1 and 5.5.5).

    It is that of the 45° truss with no help from the concrete, and at least Ø6 at 20 cm.
    """
    return 1e3 * max(tau_u * b_o / beta_S, 2 * bar_area(MIN_STIRRUP_DIAMETER_MM) / 200)
