"""EN 1998-1 Annex B, the N2 method, on arrays. Units are kN, m, s and tonnes."""

import numpy as np

from assessment.core.arrays import Array


def transformation(masses: Array, shape: Array) -> tuple[float, float]:
    """The mass m*, in tonnes, and Γ, for a shape that is 1 at the control node.

    EN 1998-1:2004 eqs. B.2 and B.3.
    """
    mass = float(masses @ shape)
    return mass, mass / float(masses @ shape**2)


def yield_displacement(dm: Array, Em: Array, Fy: Array) -> Array:
    """The yield displacement d_y*, in m (EN 1998-1:2004 eq. B.6).

    It is that of the elastic-perfectly plastic system of strength `Fy`, in kN, that takes the energy `Em`, in
    kNm, up to `dm`.
    """
    return 2 * (dm - Em / Fy)


def period(mass: float, dy: Array, Fy: Array) -> Array:
    """The period T*, in s, from tonnes, m and kN (EN 1998-1:2004 eq. B.7)."""
    return 2 * np.pi * np.sqrt(mass * dy / Fy)


def target_displacement(Se: Array, T: Array, TC: float, Say: Array) -> Array:
    """The target displacement d_t*, in m (EN 1998-1:2004 eqs. B.8 to B.12).

    `Se` and `Say`, which is F_y*/m*, are in m/s², and the periods in s. The optional cap of 3·d_et* is not
    applied.
    """
    elastic = Se * (T / (2 * np.pi)) ** 2
    qu = np.maximum(Se / Say, 1.0)
    return elastic / qu * (1 + (qu - 1) * np.maximum(TC / T, 1.0))


def acceleration_for(dt: Array, T: Array, TC: float, Say: Array) -> Array:
    """The S_e(T*), in m/s², whose target displacement is `dt`, in m.

    EN 1998-1:2004 eqs. B.8 to B.12, inverted.
    """
    ductility = dt / (Say * (T / (2 * np.pi)) ** 2)
    return Say * np.minimum(ductility, 1 + (ductility - 1) * np.minimum(T / TC, 1.0))
