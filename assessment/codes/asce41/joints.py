"""ASCE 41-17 10.4.2.3.2: the shear strength of a beam-column joint, and the shear that it takes, on arrays.

Units are kN, m and MPa. No safety factor is applied.
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from assessment.core.arrays import Array

INTERIOR, EXTERIOR, KNEE = range(3)
"""A knee has one beam, and no column above it."""
PROBABLE_STRESS = 1.25
"""The stress of a yielding bar over its specified yield strength (ACI 318-14 18.8.2.1)."""

# Table 10-12, by [conforming ties][kind of joint][transverse beams].
_GAMMA = np.array([[[10, 12], [6, 8], [4, 4]], [[15, 20], [12, 15], [8, 8]]], dtype=float)


def kind_of(*, beams: int, has_column_above: bool) -> int:
    """The column of ASCE 41-17 Table 10-12, from the beams in one plane. Any three members make a T."""
    return (KNEE, EXTERIOR, INTERIOR)[beams - 1 + has_column_above]


def gamma(kind: ArrayLike, *, conforming: ArrayLike, transverse_beams: ArrayLike) -> Array:
    """The factor γ of an `INTERIOR`, `EXTERIOR` or `KNEE` joint (ASCE 41-17 Table 10-12)."""
    return _GAMMA[np.asarray(conforming, int), np.asarray(kind, int), np.asarray(transverse_beams, int)]


def ties_conform(spacing: ArrayLike, hc: ArrayLike) -> NDArray[np.bool_]:
    """Whether a joint's ties are no further apart than half the column's depth `hc`, in m.

    ASCE 41-17 Table 10-12, note.
    """
    return np.asarray(spacing) <= np.asarray(hc) / 2


def effective_area(bc: ArrayLike, hc: ArrayLike, bb: ArrayLike, eccentricity: ArrayLike = 0.0) -> Array:
    """The area A_j, in m² or mm²: the column's depth `hc` times the joint's width (ASCE 41-17 10.4.2.3.2).

    That is the least of the column's width `bc`, the beam's width `bb` plus `hc`, and twice the distance from
    the beam's axis to the nearer side of the column.
    """
    to_the_side = np.maximum(np.subtract(bc, 2 * np.abs(eccentricity)), 0.0)
    return np.minimum(to_the_side, np.add(bb, hc)) * hc


def shear_strength_n(gamma: ArrayLike, fc: ArrayLike, Aj: ArrayLike) -> Array:
    """V_J = 0.083·γ·√fc·A_j, in N from MPa and mm², for concrete of normal weight (ASCE 41-17 eq. 10-4)."""
    return np.multiply(np.multiply(0.083, gamma) * np.sqrt(fc), Aj)


def shear_strength(gamma: ArrayLike, fc: ArrayLike, Aj: ArrayLike) -> Array:
    """V_J of ASCE 41-17 eq. 10-4 in kN, with A_j in m²."""
    return 1e3 * shear_strength_n(gamma, fc, Aj)


def shear_demand(chord_forces: ArrayLike, yield_forces: ArrayLike, column_shear: ArrayLike) -> Array:
    """The horizontal shear at a joint's mid-height, in kN, by the equilibrium of its upper half.

    The last axis of the first two has the beams on either side. `chord_forces` are M/z at the column's faces,
    positive where they turn the joint anticlockwise; `yield_forces` are the most that each beam can deliver
    in that sense. `column_shear` is that of the column above, positive where it opposes positive chord
    forces. Where the beams yield, it falls in the same proportion as their forces.
    """
    elastic = np.sum(chord_forces, axis=-1)
    limit = np.asarray(yield_forces, dtype=float)
    delivered = np.clip(chord_forces, -limit, limit).sum(axis=-1)
    share = np.clip(np.abs(delivered) / np.maximum(np.abs(elastic), 1e-9), 0.0, 1.0)
    return np.abs(delivered - share * column_shear)
