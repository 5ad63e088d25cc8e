"""ASCE 41-17 7.4.3.3: the target displacement by the coefficient method, on arrays."""

import numpy as np

from assessment.core.arrays import Array

SITE_FACTOR = {"A": 130.0, "B": 130.0, "C": 90.0, "D": 60.0, "E": 60.0, "F": 60.0}
"""The factor a of eq. 7-29, by the site class of ASCE 7."""


def effective_period(Ti: float, Ki: float, Ke: Array) -> Array:
    """The period T_e, in s, from the elastic one and the initial and effective stiffness.

    ASCE 41-17 eq. 7-27.
    """
    return Ti * np.sqrt(Ki / Ke)


def mass_factor(storeys: int, Te: Array) -> Array:
    """The factor C_m of a concrete moment frame, with its period in s (ASCE 41-17 Table 7-4)."""
    return np.where((storeys >= 3) & (Te <= 1.0), 0.9, 1.0)


def strength_ratio(Sa: Array, Vy: Array, mass: float, Cm: Array) -> Array:
    """The ratio μ_strength, with Sa in m/s², Vy in kN and the mass in tonnes (ASCE 41-17 eq. 7-31)."""
    return Cm * Sa * mass / Vy


def C1(mu: Array, Te: Array, a: float) -> Array:
    """The ratio of inelastic to elastic displacement, with `Te` in s (ASCE 41-17 eq. 7-29)."""
    return np.where(Te > 1.0, 1.0, 1 + np.maximum(mu - 1, 0) / (a * np.maximum(Te, 0.2) ** 2))


def C2(mu: Array, Te: Array) -> Array:
    """The factor for pinching and cyclic degradation, with `Te` in s (ASCE 41-17 eq. 7-30)."""
    return np.where(Te > 0.7, 1.0, 1 + (np.maximum(mu - 1, 0) / np.maximum(Te, 0.2)) ** 2 / 800)


def target_displacement(C0: float, mu: Array, Te: Array, Sa: Array, a: float) -> Array:
    """The target displacement, in m, with `Sa` in m/s² and `Te` in s (ASCE 41-17 eq. 7-28)."""
    return C0 * C1(mu, Te, a) * C2(mu, Te) * Sa * (Te / (2 * np.pi)) ** 2


def greatest_strength_ratio(
    peak_ductility: float, Te: float, alpha2: float, alpha_p_delta: float, *, near_field: bool
) -> float:
    """The ratio μ_max, beyond which a frame that loses strength may be dynamically unstable.

    ASCE 41-17 eqs. 7-32 and 7-33. `Te` is in s. The two alphas are the falling slopes over the effective
    stiffness, and have the same sign.
    """
    alpha_e = alpha_p_delta + (0.8 if near_field else 0.2) * (alpha2 - alpha_p_delta)
    return peak_ductility + abs(alpha_e) ** -(1 + 0.15 * np.log(Te)) / 4 if alpha_e else np.inf
