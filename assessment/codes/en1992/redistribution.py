"""Redistribution and plastic hinges: CE Anejo 19 (2021) 5.3.2.2, 5.5 and 5.6, as in EN 1992-1-1:2004."""

import numpy as np

from assessment.core.arrays import Array
from assessment.core.working import step

LEAST_FACE_MOMENT = 0.65
"""5.3.2.2(3), note: of the fixed-end moment."""
HINGE_LENGTH = 1.2
"""5.6.3(1): in depths of the section. At a support, half of it lies in each span."""
RATIO_RANGE = (0.5, 2.0)
"""Of adjacent spans in 5.5(4) b, and of the moments at a support and in the span in 5.6.2(2) iii."""
LEAST_DELTA = {"A": 0.8, "B": 0.7, "C": 0.7}
"""5.5(4): k₆ and k₅, by the ductility class of the steel."""
ULTIMATE_STRAIN = {"A": 0.9 * 0.025, "B": 0.9 * 0.05, "C": 0.9 * 0.075}
"""EN 1992-1-1:2004 3.2.7(2) and Table C.1: ε_ud = 0.9·ε_uk."""
MEAN_HINGE_STRAIN = {"A": 0.0, "B": 0.012, "C": 0.025}
"""The bars' strain over the hinge's length that gives θ_pl,d. Class A has none (5.6.3(4)).

Figure A19.5.6 could not be read. These keep the rotation near the peaks that are recalled of it, about 0.013
and 0.030 rad, and are unverified.
"""
ROTATION_FACTOR = 1.3
"""It divides the rotation that the strains allow. It is a choice: without it, frames of
studies/redistribution crush just below their design load, as cracking loads a hinge more than the analysis.
"""
_ORDINARY_MPA = 50


def greatest_hinge_depth(fck: float) -> float:
    """5.6.3(2): the greatest x_u/d in a plastic hinge, for f_ck in MPa."""
    return 0.45 if fck <= _ORDINARY_MPA else 0.35


def greatest_unchecked_depth(fck: float) -> float:
    """5.6.2(2) i: the greatest x_u/d at which a plastic analysis needs no check of rotation."""
    return 0.25 if fck <= _ORDINARY_MPA else 0.15


def least_delta(*, xu: Array, d: Array, eps_cu2: float, least: Array) -> Array:
    """5.5(4), eq. 5.10: the least redistributed moment over the elastic one.

    `xu` and `d` are in mm, and `least` is k₅ or k₆. Above 50 MPa, ε_cu2 is below 0.0035 and k₃ replaces k₁.
    """
    k1, k2 = 0.44 if eps_cu2 >= 0.0035 else 0.54, 1.25 * (0.6 + 0.0014 / eps_cu2)
    return step("δ", np.minimum(np.maximum(k1 + k2 * xu / d, least), 1), "", "5.5(4)")


def plastic_rotation(
    *, xu: Array, d: Array, length: Array, eps_cu2: float, eps_su: Array, eps_y: Array
) -> Array:
    """5.6.3(1): the rotation in radians of a hinge of that `length`, between yield and failure.

    The concrete fails at the strain `eps_cu2`, and the bars at `eps_su`. Lengths are in mm.
    """
    lever = np.maximum(d - xu, 1e-6)
    curvature = np.minimum(eps_cu2 / xu, eps_su / lever) - eps_y / lever
    return step("θ~pl~", length * np.maximum(curvature, 0) / ROTATION_FACTOR, "rad", "5.6.3")


def shear_slenderness_factor(*, M: float, V: float, d: float) -> float:
    """5.6.3(4), eqs. 5.11 and 5.12: k_λ, with M in kN·m, V in kN and d in m. No credit is taken above 1."""
    return float(np.sqrt(abs(M) / max(3 * abs(V) * d, abs(M), 1e-12)))
