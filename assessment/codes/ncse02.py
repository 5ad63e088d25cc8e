"""NCSE-02, the Spanish seismic code: its spectrum and its simplified method, in m/s² and s."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from assessment.core.arrays import Array

G_M_S2 = 9.81
RHO = {"normal": 1.0, "special": 1.3}
RETURN_PERIOD_YEARS = 500.0
FLOORS_BELOW, HEIGHT_BELOW_M = 20, 60.0
"""3.5.1: the limits of the simplified method."""
LARGEST_MU = 4.0
"""3.7.3.1: the μ of very high ductility."""
LASTING_SNOW_MASS_FRACTION = 0.5
"""3.2: of snow that lies more than 30 days a year."""

# 3.2, by the uses of DB-SE-AE Table 3.1. It names neither garages (E) nor roofs (G), which keep their ψ2.
_MASS_FRACTIONS = {"A": 0.5, "A2": 1.0, "B": 0.6, "C": 0.6, "D": 0.6, "E": 0.6, "G": 0.0}


def imposed_mass_fraction(category: str, subcategory: str | None = None) -> float:
    """The part of an imposed load that counts as mass (NCSE-02 3.2).

    Storerooms (A2) count as stores.
    """
    return _MASS_FRACTIONS.get(subcategory or category, _MASS_FRACTIONS[category])


def S(C: float, rho_ab_g: float) -> float:
    """The soil's amplification, from its coefficient C and ρ·a_b in g (NCSE-02 2.2)."""
    if rho_ab_g >= 0.4:
        return 1.0
    return C / 1.25 + 3.33 * max(rho_ab_g - 0.1, 0.0) * (1 - C / 1.25)


@dataclass(frozen=True)
class Spectrum:
    """The horizontal spectrum (NCSE-02 2.2 to 2.5).

    `ab_g` is the basic acceleration in g, `K` the coefficient of contribution, `C` that of the ground and
    `rho` that of risk.
    """

    ab_g: float
    K: float
    C: float
    rho: float = 1.0
    damping_percent: float = 5.0
    soft_soil_plateau: bool = True
    clause = "NCSE-02 2.2-2.5"

    @property
    def ac(self) -> float:
        """The design ground acceleration a_c = S·ρ·a_b, in m/s² (NCSE-02 2.2)."""
        return S(self.C, self.rho * self.ab_g) * self.rho * self.ab_g * G_M_S2

    @property
    def TA(self) -> float:
        """The period at which the plateau starts, in s (NCSE-02 2.3)."""
        return self.K * self.C / 10

    @property
    def corner_period_s(self) -> float:
        """The period T_B at which the plateau ends, in s (NCSE-02 2.3)."""
        return self.K * self.C / 2.5

    @property
    def nu(self) -> float:
        """The factor ν for a damping other than 5% (NCSE-02 2.5)."""
        return (5 / self.damping_percent) ** 0.4

    def elastic(self, period_s: ArrayLike) -> Array:
        """The elastic acceleration a_c·α(T), in m/s² (NCSE-02 2.3, with the damping of 2.5)."""
        T = np.asarray(period_s, float)
        return self.ac * (1 + (2.5 * self.nu - 1) * np.minimum(T / self.TA, 1)) * self._fall(T)

    def design(self, period_s: ArrayLike, q: float) -> Array:
        """The acceleration a_c·α·β of the simplified method, in m/s² (NCSE-02 3.7.3).

        `q` is the ductility μ. The plateau runs back to T = 0.
        """
        return self.ac * 2.5 * self.nu / q * self._fall(np.asarray(period_s, float))

    def modal(self, period_s: ArrayLike, mu: float) -> Array:
        """The acceleration a_c·α_i of a mode, in m/s² (NCSE-02 3.6.2.2).

        Below T_A it runs to a_c, since a stiff mode follows the ground.
        """
        rise = np.minimum(np.asarray(period_s, float) / self.TA, 1)
        return self.ac + (self.design(period_s, mu) - self.ac) * rise

    def parameters(self) -> dict[str, float]:
        """The values that define it, by symbol and unit."""
        site = {"ab_g": self.ab_g, "K": self.K, "C": self.C, "rho": self.rho}
        return {**site, "ac_m_s2": self.ac, "TA_s": self.TA, "TB_s": self.corner_period_s}

    def _fall(self, T: Array) -> Array:
        if self.C > 1.8 and self.soft_soil_plateau:  # 2.4
            return np.ones_like(T)
        return self.corner_period_s / np.maximum(T, self.corner_period_s)


def fundamental_period(floors: int) -> float:
    """The period, in s, of concrete frames without walls (NCSE-02 3.7.2.2)."""
    return 0.09 * floors


def storey_forces(spectrum: Spectrum, TF: float, mu: float, weights: Array, heights: Array) -> Array:
    """The lateral force at each floor, in kN (NCSE-02 3.7.3 and 3.7.4).

    They give the root sum of squares of the modes' storey shears. `TF` is the fundamental period in s,
    `weights` are in kN, and `heights` are in m above the base, from the lowest floor.
    """
    modes = 1 if TF <= 0.75 else 2 if TF <= 1.25 else 3
    # A building has no more modes than floors.
    odd = 2 * np.arange(min(modes, len(weights)))[:, None] + 1
    phi = np.sin(odd * np.pi * heights / (2 * heights.max()))
    eta = phi * ((phi @ weights) / (phi**2 @ weights))[:, None]
    forces = weights * spectrum.design(TF / odd, mu) / G_M_S2 * eta
    shears = np.linalg.norm(np.cumsum(forces[:, ::-1], axis=1), axis=0)
    return np.diff(shears, prepend=0.0)[::-1]
