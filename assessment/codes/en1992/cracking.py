"""EN 1992-1-1:2004 7.2 and 7.3.4: the stress of bars and the width of cracks in service.

The constants are the recommended ones. They were not compared with the text of CE Anejo 19.
"""

GREATEST_STEEL_STRESS = 0.8
"""7.2(5): k₃, of f_yk under the characteristic combination."""
_LONG_TERM = 0.4


def crack_width(
    *,
    sigma_s: float,
    Es: float,
    alpha_e: float,
    fctm: float,
    As: float,
    b: float,
    h: float,
    d: float,
    x: float,
    diameter: float,
    is_plain: bool = False,
) -> float:
    """Eqs. 7.8, 7.9 and 7.11: w_k in mm, in bending and under lasting load. Stresses are in MPa, sizes in mm.

    `x` is the depth of the neutral axis of the cracked section, and `alpha_e` is E_s/E_cm.
    """
    rho = As / (b * min(2.5 * (h - d), (h - x) / 3, h / 2))
    strain = max(sigma_s - _LONG_TERM * fctm / rho * (1 + alpha_e * rho), 0.6 * sigma_s) / Es
    cover, bond = h - d - diameter / 2, 1.6 if is_plain else 0.8
    return (3.4 * cover + 0.425 * bond * 0.5 * diameter / rho) * strain
