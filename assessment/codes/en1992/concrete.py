"""EN 1992-1-1:2004 Table 3.1: properties of concrete from `fck`, its characteristic strength in MPa."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

FCTK_OVER_FCTM = 0.7
"""The 5% fractile of the tensile strength over its mean."""


def Ecm(fck: float) -> float:
    """EN 1992-1-1:2004 Table 3.1: the secant modulus of elasticity, in MPa, with f_cm = f_ck + 8."""
    return 22_000 * ((fck + 8) / 10) ** 0.3


def fctm(fck: ArrayLike) -> NDArray[np.float64]:
    """EN 1992-1-1:2004 Table 3.1: the mean tensile strength, in MPa, as a positive number."""
    fck = np.add(fck, 0.0)  # As `np.asarray`, but a traced quantity stays one.
    # The second expression starts 0.2% below the first; the floor spares sampled strengths that jump.
    ordinary = 0.3 * np.cbrt(np.minimum(fck, 50)) ** 2
    return np.where(fck <= 50, ordinary, np.maximum(2.12 * np.log1p((fck + 8) / 10), ordinary))


def parabola_rectangle(fck: float) -> tuple[float, float, float]:
    """EN 1992-1-1:2004 3.1.7, eq. 3.17: the strain at the peak, the ultimate strain and the exponent.

    Strains are plain ratios, positive in compression. The values are those of Table 3.1, which ends at 90
    MPa.
    """
    if fck <= 50:
        return 0.002, 0.0035, 2.0
    fck = min(fck, 90)
    fall = ((90 - fck) / 100) ** 4
    eps_cu2 = (2.6 + 35 * fall) / 1000
    return min((2 + 0.085 * (fck - 50) ** 0.53) / 1000, eps_cu2), eps_cu2, 1.4 + 23.4 * fall
