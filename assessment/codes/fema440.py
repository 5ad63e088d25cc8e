"""FEMA 440 chapter 6: equivalent linearisation for any capacity curve, on arrays."""

import numpy as np

from assessment.core.arrays import Array


def period_ratio(mu: Array) -> Array:
    """The ratio T_eff/T_0 at the ductility `mu` (FEMA 440 (2005) eqs. 6-10 to 6-12).

    6-10 to 6-12. The branches do not meet at a ductility of 4 or 6.5.
    """
    m = np.maximum(mu - 1, 0.0)
    large = 1 + 0.89 * (np.sqrt(m / (1 + 0.05 * (m - 1))) - 1)
    return np.select([mu < 4, mu <= 6.5], [1 + 0.20 * m**2 - 0.038 * m**3, 1.28 + 0.13 * m], large)


def effective_damping(mu: Array, *, beta0: float = 5.0) -> Array:
    """The damping β_eff, in per cent, at the ductility `mu` (FEMA 440 (2005) eqs. 6-4 to 6-6)."""
    m = np.maximum(mu - 1, 0.0)
    x = 0.64 * np.maximum(m, 5.5)
    large = 19 * (x - 1) / x**2 * period_ratio(mu) ** 2
    return beta0 + np.select([mu < 4, mu <= 6.5], [4.9 * m**2 - 1.1 * m**3, 14.0 + 0.32 * m], large)


def damping_coefficient(beta_eff: Array) -> Array:
    """The coefficient B that divides the spectrum for 5%, with the damping in per cent.

    FEMA 440 (2005) eq. 6-17.
    """
    return 4 / (5.6 - np.log(beta_eff))


def modification_factor(T_eff: Array, T_sec: Array) -> Array:
    """The factor M on the accelerations, with both periods in s (FEMA 440 (2005) eq. 6-14).

    With it, the demand meets the capacity curve at the secant period.
    """
    return (T_eff / T_sec) ** 2
