"""ASCE 41-17 chapter 10, on arrays. Units are MN, m and MPa; axial load is positive in compression."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from assessment.core.arrays import Array

LEAST_TRANSVERSE_RATIO = 0.0005
"""Table 10-8 does not hold for a column with fewer ties."""
UNANCHORED_TRANSVERSE_RATIO = 0.0075
"""The most that counts of ties that are not anchored in the core, or that enclose a poor splice."""
FULL_LAP_DIAMETERS = 40.0
"""Stands for ACI 318's development length; it is the Italian Circolare's full lap of a ribbed bar."""
PLAIN_BAR_LENGTH = 2.0
"""10.3.5 (recalled, not verified): a plain bar needs this many times a ribbed bar's lap."""


class Hinge(NamedTuple):
    """Plastic rotations in rad: strength drops to the fraction `c` at `a`, and is lost at `b`."""

    a: Array
    b: Array
    c: Array
    io: Array
    ls: Array
    cp: Array


# Table 10-7 i, by [conforming][reinforcement ratio 0, 0.5][shear 0.25, 0.5].
_BEAM_FLEXURE = np.array(
    [
        [
            [[0.02, 0.03, 0.2, 0.005, 0.02, 0.03], [0.01, 0.015, 0.2, 0.0015, 0.01, 0.015]],
            [[0.01, 0.015, 0.2, 0.005, 0.01, 0.015], [0.005, 0.01, 0.2, 0.0015, 0.005, 0.01]],
        ],
        [
            [[0.025, 0.05, 0.2, 0.010, 0.025, 0.05], [0.02, 0.04, 0.2, 0.005, 0.02, 0.04]],
            [[0.02, 0.03, 0.2, 0.005, 0.02, 0.03], [0.015, 0.02, 0.2, 0.005, 0.015, 0.02]],
        ],
    ]
)
# Table 10-7 ii, by [stirrups further apart than d/2].
_BEAM_SHEAR = np.array([[0.003, 0.02, 0.2, 0.0015, 0.01, 0.02], [0.003, 0.01, 0.2, 0.0015, 0.005, 0.01]])


def beam_hinge(reinforcement: ArrayLike, shear: ArrayLike, conforming: ArrayLike) -> Hinge:
    """The hinge of a beam controlled by bending, in rad (ASCE 41-17 Table 10-7 i, interpolated).

    `reinforcement` is (ρ − ρ')/ρbal, and `shear` is V/(bw·d·√fc) in MN, m and MPa.
    """
    r = np.clip(np.asarray(reinforcement) / 0.5, 0, 1)[..., None]
    v = np.clip(np.asarray(shear) / 0.25 - 1, 0, 1)[..., None]
    rows = _BEAM_FLEXURE[np.asarray(conforming, dtype=int)]
    light, heavy = ((1 - v) * rows[..., i, 0, :] + v * rows[..., i, 1, :] for i in (0, 1))
    return Hinge(*np.moveaxis((1 - r) * light + r * heavy, -1, 0))


def beam_shear_hinge(s: ArrayLike, d: ArrayLike) -> Hinge:
    """The hinge of a beam controlled by shear, in rad (ASCE 41-17 Table 10-7 ii).

    The stirrups' spacing `s` and the effective depth `d` are in m.
    """
    return Hinge(*np.moveaxis(_BEAM_SHEAR[(np.asarray(s) > np.asarray(d) / 2).astype(int)], -1, 0))


def beam_splice_hinge(s: ArrayLike, d: ArrayLike) -> Hinge:
    """The hinge of a beam controlled by its splices, in rad (ASCE 41-17 Table 10-7 iii).

    It is as in shear, but keeps no strength.
    """
    sheared = beam_shear_hinge(s, d)
    return sheared._replace(c=0 * sheared.c)


def beam_conforms(s: ArrayLike, d: ArrayLike, Vs: ArrayLike, V: ArrayLike) -> NDArray[np.bool_]:
    """Whether the hoops conform: at d/3 or closer, they carry three quarters of the shear.

    ASCE 41-17 Table 10-7, note. Lengths are in m, and both shears in MN and positive.
    """
    return (np.asarray(s) <= np.asarray(d) / 3) & (np.asarray(Vs) >= 0.75 * np.asarray(V))


def balanced_ratio(fc: Array, fy: Array) -> Array:
    """The steel ratio ρbal, with both strengths in MPa (ACI 318-14 22.2).

    The concrete reaches 0.003 as steel of 200 GPa yields.
    """
    beta1 = np.clip(0.85 - 0.05 * (fc - 28) / 7, 0.65, 0.85)
    return 0.85 * beta1 * fc / fy * 600 / (600 + fy)


def column_hinge(n: Array, rho_t: Array, shear_ratio: Array, fc: Array, fyt: Array) -> Hinge:
    """The hinge of a column that its splices do not control, in rad (ASCE 41-17 Table 10-8).

    `n` is N_UD/(Ag·fc), positive in compression, and `shear_ratio` is V_yE/V_Col0E. Strengths are in MPa.
    """
    rho_t = np.clip(rho_t, 1e-9, 0.0175)

    def a_and_b(n: Array) -> tuple[Array, Array]:
        a = np.maximum(0.042 - 0.043 * n + 0.63 * rho_t - 0.023 * np.maximum(shear_ratio, 0.2), 0.0)
        b = 0.5 / (5 + np.minimum(n, 0.5) / 0.8 * fc / (rho_t * fyt)) - 0.01
        return a, np.maximum(b * np.clip((0.7 - n) / 0.2, 0, 1), a)

    a, b = a_and_b(np.maximum(n, 0.0))
    _, limit = a_and_b(np.maximum(n, 0.1))
    c = np.clip(0.24 - 0.4 * n, 0.0, 0.24)
    return Hinge(*np.broadcast_arrays(a, b, c, np.minimum(0.15 * a, 0.005), 0.5 * limit, 0.7 * limit))


def column_splice_hinge(n: Array, rho_t: Array, rho_l: Array, fyt: Array, fyl: Array) -> Hinge:
    """The hinge of a column controlled by its splices, in rad (ASCE 41-17 Table 10-8).

    `n` is positive in compression. None is fit for immediate occupancy once it yields.
    """
    rho_t = np.minimum(rho_t, UNANCHORED_TRANSVERSE_RATIO)
    a = np.minimum(rho_t * fyt / (8 * np.maximum(rho_l, 1e-9) * fyl), 0.025)
    b = np.clip(0.012 - 0.085 * np.maximum(n, 0.0) + 12 * rho_t, a, 0.06)
    return Hinge(*np.broadcast_arrays(a, b, np.minimum(0.15 + 36 * rho_t, 0.4), 0 * a, 0.5 * b, 0.7 * b))


def lapped_stress_ratio(lap: float, full_lap: float = FULL_LAP_DIAMETERS) -> float:
    """The ratio f_s/f_y that a lap develops (ASCE 41-17 eq. 10-1a; recalled, not verified).

    `lap` and `full_lap`, which develops yield, are in any one unit.
    """
    return min(1.25 * (lap / full_lap) ** (2 / 3), 1.0)


def column_shear(Vs: Array, d: ArrayLike, fc: Array, Ag: Array, N: Array, Lv: ArrayLike) -> Array:
    """The shear strength V_Col0 of a column, in MN (ASCE 41-17 eq. 10-3, with k_nl = 1).

    `Vs` is α_Col·Av·fyt·d/s, and `N` is positive in compression; both are in MN. `Lv` is M/V, in m.
    """
    tensile = 0.5 * np.sqrt(fc)
    concrete = tensile / np.clip(np.divide(Lv, d), 2, 4) * np.sqrt(1 + np.maximum(N, 0) / (tensile * Ag))
    return Vs + concrete * 0.8 * Ag


def beam_shear(Vs: Array, s: ArrayLike, d: ArrayLike, fc: Array, bw: ArrayLike) -> Array:
    """The shear strength of a beam, in MN (ASCE 41-17 10.3.4, with ACI 318-14 22.5).

    Lengths are in m, `fc` in MPa and `Vs` in MN. Stirrups beyond d/2 count half, and beyond d not at all.
    """
    concrete = np.sqrt(fc) * np.multiply(bw, d)
    spacing = np.divide(s, d)
    effective = np.select([spacing <= 0.5, spacing <= 1], [1.0, 0.5], 0.0)
    return 0.17 * concrete + np.minimum(effective * Vs, 0.66 * concrete)


def flexural_rigidity_factor(n: ArrayLike) -> Array:
    """The ratio of the effective EI to Ec·Ig (ASCE 41-17 Table 10-5).

    `n` is the gravity load N_UG/(Ag·fc), positive in compression; a beam's is zero.
    """
    return np.clip(0.2 + np.asarray(n, dtype=float), 0.3, 0.7)
