"""EN 1998-1:2004: the horizontal spectrum and the lateral-force method, in m/s² and s."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from assessment.core.arrays import Array

REFERENCE_RETURN_PERIOD_YEARS = 475.0
NEGLIGIBLE_THETA, LARGEST_AMPLIFIED_THETA = 0.1, 0.2
"""4.4.2.2: second-order effects may be left out up to the first, and taken as 1/(1 − θ) up to the second."""
LARGEST_THETA = 0.3
"""4.4.2.2(4)."""
CRACKED_STIFFNESS = 0.5
"""4.3.1(7): the part of the gross stiffness, in bending and shear, that a cracked member keeps."""
ACCIDENTAL_ECCENTRICITY = 0.05
"""4.3.2(1): of the floor's dimension across the earthquake. NCSE-02 3.2 and NTC 2008 7.2.6 ask the same."""
OTHER_COMPONENT = 0.3
"""Eqs. 4.18 and 4.19: of one component, with all of the other. So too NCSE-02 3.4 and NTC 2008 eq. 7.3.15."""
LARGEST_ECCENTRICITY, LARGEST_PLAN_SLENDERNESS, LARGEST_RECESS = 0.3, 4.0, 0.05
"""4.2.3.2: in a regular plan, e_0 over the torsional radius, length over width, and recess over area."""
TORSIONALLY_FLEXIBLE_Q = 2.0
"""Table 5.1: the q of a building whose torsional radius is below the radius of gyration of its mass."""

_RECOMMENDED = {
    1: {
        "A": (1.00, 0.15, 0.4, 2.0),
        "B": (1.20, 0.15, 0.5, 2.0),
        "C": (1.15, 0.20, 0.6, 2.0),
        "D": (1.35, 0.20, 0.8, 2.0),
        "E": (1.40, 0.15, 0.5, 2.0),
    },
    2: {
        "A": (1.00, 0.05, 0.25, 1.2),
        "B": (1.35, 0.05, 0.25, 1.2),
        "C": (1.50, 0.10, 0.25, 1.2),
        "D": (1.80, 0.10, 0.30, 1.2),
        "E": (1.60, 0.05, 0.25, 1.2),
    },
}


def recommended(spectrum_type: int, ground: str) -> tuple[float, float, float, float]:
    """The soil factor S, and the corner periods T_B, T_C and T_D in s (EN 1998-1:2004 Tables 3.2 and 3.3)."""
    return _RECOMMENDED[spectrum_type][ground]


@dataclass(frozen=True)
class Spectrum:
    """The horizontal spectrum (EN 1998-1:2004 3.2.2).

    `ag` is the design acceleration on rock, in m/s², and `S` the soil factor. The corner periods are in s,
    and `lower_bound` is β.
    """

    ag: float
    S: float
    TB: float
    corner_period_s: float
    TD: float
    damping_percent: float = 5.0
    lower_bound: float = 0.2
    clause = "EN 1998-1 3.2.2"

    def elastic(self, period_s: ArrayLike) -> Array:
        """The elastic acceleration S_e, in m/s² (EN 1998-1:2004 eqs. 3.2 to 3.6)."""
        eta = max(math.sqrt(10 / (5 + self.damping_percent)), 0.55)
        return self._ordinates(np.asarray(period_s, float), 1.0, 2.5 * eta)

    def design(self, period_s: ArrayLike, q: float) -> Array:
        """The design acceleration S_d, in m/s² (EN 1998-1:2004 eqs. 3.13 to 3.16)."""
        T = np.asarray(period_s, float)
        least = np.where(self.corner_period_s <= T, self.lower_bound * self.ag, 0.0)
        return np.maximum(self._ordinates(T, 2 / 3, 2.5 / q), least)

    def modal(self, period_s: ArrayLike, q: float) -> Array:
        """The modes take the design spectrum, in m/s²."""
        return self.design(period_s, q)

    def parameters(self) -> dict[str, float]:
        """The values that define it, by symbol and unit."""
        return {
            "ag_m_s2": self.ag,
            "S": self.S,
            "TB_s": self.TB,
            "TC_s": self.corner_period_s,
            "TD_s": self.TD,
        }

    def _ordinates(self, T: Array, at_zero: float, plateau: float) -> Array:
        rise, TC = at_zero + (plateau - at_zero) * np.minimum(T / self.TB, 1), self.corner_period_s
        return self.ag * self.S * rise * TC / np.maximum(T, TC) * self.TD / np.maximum(T, self.TD)


def return_period(importance_factor: float, k: float) -> float:
    """The return period, in years, at which the action is γ_I times the reference one.

    EN 1998-1:2004 2.1(4), note. The rate of exceedance falls as the acceleration to the power −k.
    """
    return REFERENCE_RETURN_PERIOD_YEARS * importance_factor**k


def longest_static_period(TC: float) -> float:
    """The longest period, in s, for the lateral-force method (EN 1998-1:2004 eq. 4.4)."""
    return min(4 * TC, 2.0)


def mass_factor(T1: float, TC: float, storeys: int) -> float:
    """The factor λ on the base shear, with both periods in s (EN 1998-1:2004 eq. 4.5)."""
    return 0.85 if storeys > 2 and T1 <= 2 * TC else 1.0


def irregular_behaviour_factor(q: float) -> float:
    """The q of a building that is not regular in elevation (EN 1998-1:2004 4.2.3.1(7)).

    It is 0.8·q, but not below the 1.5 of 5.2.2.2.
    """
    return min(q, max(0.8 * q, 1.5))


def drift_sensitivity(*, P: Array, dr: Array, V: Array, h: Array) -> Array:
    """The sensitivity θ of a storey to second-order effects (EN 1998-1:2004 eq. 4.28).

    NTC 2008 eq. 7.3.2 is the same. The weight above `P`, positive downwards, and the shear `V` are in kN. The
    true drift `dr` and the height `h` are in m. The signs of `V` and `dr` do not count, and θ is zero in a
    storey that takes no shear.
    """
    return np.divide(P * np.abs(dr), np.abs(V) * h, out=np.zeros_like(P), where=np.abs(V) * h > 1e-9)
