"""ATC-40 8.2.2: damping and spectral reduction for the capacity spectrum method, on arrays."""

from typing import Literal

import numpy as np

from assessment.core.arrays import Array

Behaviour = Literal["A", "B", "C"]

# Table 8-2: the least SR_A and SR_V.
_LEAST_REDUCTION = {"A": (0.33, 0.50), "B": (0.44, 0.56), "C": (0.56, 0.67)}


def effective_damping(dy: Array, ay: Array, d: Array, a: Array, behaviour: Behaviour) -> Array:
    """The damping β_eff, in per cent, at the point (d, a) of a bilinear that yields at (dy, ay).

    ATC-40 (1996) eq. 8-8 and Table 8-1. Spectral displacements are in m and accelerations in m/s², all
    positive.
    """
    # A loop holds no more than the rectangle around it, which the formula exceeds once strength is lost.
    loop = np.clip((ay * d - dy * a) / (a * d), 0.0, 1.0)
    beta0 = 63.7 * loop
    kappa = {
        "A": np.where(beta0 <= 16.25, 1.0, 1.13 - 0.51 * loop),
        "B": np.where(beta0 <= 25, 0.67, 0.845 - 0.446 * loop),
        "C": np.full_like(loop, 0.33),
    }[behaviour]
    return 5 + kappa * beta0


def spectral_reduction(beta_eff: Array, behaviour: Behaviour) -> tuple[Array, Array]:
    """The factors SR_A and SR_V on the spectrum, for a damping in per cent.

    ATC-40 (1996) eqs. 8-9 and 8-10, within Table 8-2.
    """
    least_a, least_v = _LEAST_REDUCTION[behaviour]
    log = np.log(beta_eff)
    return np.maximum((3.21 - 0.68 * log) / 2.12, least_a), np.maximum((2.31 - 0.41 * log) / 1.65, least_v)
