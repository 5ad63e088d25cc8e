"""EN 1992-1-1:2004 7.4.3: the curvature of a cracked member in service."""

import numpy as np

from assessment.core.arrays import Array

SINGLE_LOADING, SUSTAINED_LOADING = 1.0, 0.5
"""β of eq. 7.19."""


def zeta(*, M: Array, M_cr: Array, beta: float) -> Array:
    """EN 1992-1-1:2004 eq. 7.19: how far a section is cracked, from 0 to 1, with M_cr/M for σ_sr/σ_s.

    `M` and the cracking moment `M_cr` are in any one unit, and their signs do not matter.

    The clause jumps from 0 to 1 − β at M_cr. This follows its curve down to 0 at √β·M_cr instead, which is
    continuous, as a search for a design point needs, and never gives less deflection.
    """
    return np.maximum(1 - beta * (M_cr / np.maximum(np.abs(M), 1e-12)) ** 2, 0.0)


def between_states(uncracked: Array, cracked: Array, zeta: Array) -> Array:
    """EN 1992-1-1:2004 eq. 7.18: a deformation between its two states, with their unit and sign."""
    return uncracked + zeta * (cracked - uncracked)


def shrinkage_curvature(*, eps_cs: float, EsS: float, EI: float) -> float:
    """EN 1992-1-1:2004 eq. 7.21, with α_e·S/I written as E_s·S/(E_c,eff·I).

    `eps_cs` is the free shrinkage strain, positive for a shortening. `EsS` is the steel's modulus times its
    first moment about the centroid. With that in N·mm and `EI` in N·mm², the curvature is in 1/mm. It is
    positive, as under a sagging moment, where the steel lies below the centroid.
    """
    return eps_cs * EsS / EI
