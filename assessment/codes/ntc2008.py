"""NTC 2008 (D.M. 14/01/2008): the horizontal seismic action and the lateral-force method, in m/s² and s."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from assessment.core.arrays import Array

G_M_S2 = 9.81
RETURN_PERIODS_YEARS = (30, 50, 72, 101, 140, 201, 475, 975, 2475)
TALLEST_FOR_PERIOD_M = 40.0

_EXCEEDANCE = {"SLO": 0.81, "SLD": 0.63, "SLV": 0.10, "SLC": 0.05}
_USE = {"I": 0.7, "II": 1.0, "III": 1.5, "IV": 2.0}
_TOPOGRAPHY = {"T1": 1.0, "T2": 1.2, "T3": 1.2, "T4": 1.4}
# Table 3.2.V: Ss = a − b·F0·ag/g between two limits, and Cc = c·Tc*^d.
_SOIL = {
    "A": (1.00, 0.00, 1.00, 1.00, 1.00, 0.00),
    "B": (1.40, 0.40, 1.00, 1.20, 1.10, -0.20),
    "C": (1.70, 0.60, 1.00, 1.50, 1.05, -0.33),
    "D": (2.40, 1.50, 0.90, 1.80, 1.25, -0.50),
    "E": (2.00, 1.10, 1.00, 1.60, 1.15, -0.40),
}


class SiteParameters(NamedTuple):
    """The hazard on level rock: a_g in m/s², the amplification F₀, and T_C* in s (NTC 2008 3.2)."""

    ag: float
    F0: float
    Tc_star: float


def return_period(nominal_life_years: float, use_class: str, limit_state: str) -> float:
    """The return period T_R = −V_R/ln(1 − P), in years (NTC 2008 2.4.3 and Table 3.2.I).

    V_R is at least 35 years, and T_R stays within the 30 to 2475 years of Allegato A.
    """
    VR = max(nominal_life_years * _USE[use_class], 35.0)
    TR = -VR / math.log1p(-_EXCEEDANCE[limit_state])
    return min(max(TR, RETURN_PERIODS_YEARS[0]), RETURN_PERIODS_YEARS[-1])


def at_return_period(TR: float, periods: ArrayLike, parameters: ArrayLike) -> SiteParameters:
    """The site's parameters at a return period of `TR` years (NTC 2008 Allegato A).

    They are linear in logarithms between the rows (ag, F0, Tc*) of `parameters`, one for each of `periods`.
    """
    known = np.log(np.asarray(periods, float))
    return SiteParameters(*(math.exp(np.interp(math.log(TR), known, row)) for row in np.log(parameters).T))


def between_nodes(distances: Array, parameters: Array) -> Array:
    """The parameters inside a cell of the grid (NTC 2008 Allegato A).

    They are the mean of the corners', each weighted by the inverse of its distance, in any unit.
    """
    weights = 1 / np.maximum(distances, 1e-12)
    return np.tensordot(weights / weights.sum(), parameters, 1)


def Ss(soil: str, site: SiteParameters) -> float:
    """The amplification by the soil's strata (NTC 2008 Table 3.2.V)."""
    a, b, least, most, _, _ = _SOIL[soil]
    return min(max(a - b * site.F0 * site.ag / G_M_S2, least), most)


def Cc(soil: str, site: SiteParameters) -> float:
    """The soil's factor on the corner period T_C* (NTC 2008 Table 3.2.V)."""
    *_, c, d = _SOIL[soil]
    return c * site.Tc_star**d


def ST(topography: str, relative_height: float = 1.0) -> float:
    """The amplification by the topography (NTC 2008 Table 3.2.VI).

    The table's value holds at the crest, and falls linearly to 1 at the foot of the slope.
    """
    return 1 + (_TOPOGRAPHY[topography] - 1) * relative_height


def eta(damping_percent: float) -> float:
    """The factor η for a damping other than 5% (NTC 2008 eq. 3.2.6)."""
    return max(math.sqrt(10 / (5 + damping_percent)), 0.55)


@dataclass(frozen=True)
class Spectrum:
    """The horizontal spectrum of a site, on its soil and topography (NTC 2008 3.2.3)."""

    site: SiteParameters
    soil: str
    ST: float = 1.0
    damping_percent: float = 5.0
    clause = "NTC 2008 3.2.3"

    @property
    def S(self) -> float:
        """The amplification by soil and topography (NTC 2008 eq. 3.2.5)."""
        return Ss(self.soil, self.site) * self.ST

    @property
    def corner_period_s(self) -> float:
        """The period T_C at which the plateau ends, in s (NTC 2008 eq. 3.2.7)."""
        return Cc(self.soil, self.site) * self.site.Tc_star

    @property
    def TB(self) -> float:
        """The period at which the plateau starts, in s (NTC 2008 eq. 3.2.8)."""
        return self.corner_period_s / 3

    @property
    def TD(self) -> float:
        """The period at which constant displacement starts, in s (NTC 2008 eq. 3.2.9)."""
        return 4 * self.site.ag / G_M_S2 + 1.6

    def elastic(self, period_s: ArrayLike) -> Array:
        """The elastic acceleration S_e, in m/s² (NTC 2008 eq. 3.2.4)."""
        return self._ordinates(period_s, eta(self.damping_percent))

    def design(self, period_s: ArrayLike, q: float) -> Array:
        """The design acceleration S_d, in m/s², with η = 1/q and not below 0.2·a_g (NTC 2008 3.2.3.5)."""
        return np.maximum(self._ordinates(period_s, 1 / q), 0.2 * self.site.ag)

    def modal(self, period_s: ArrayLike, q: float) -> Array:
        """The modes take the design spectrum, in m/s²."""
        return self.design(period_s, q)

    def parameters(self) -> dict[str, float]:
        """The values that define it, by symbol and unit."""
        ag, F0, Tc_star = self.site
        corners = {"TB_s": self.TB, "TC_s": self.corner_period_s, "TD_s": self.TD}
        return {"ag_m_s2": ag, "F0": F0, "Tc_star_s": Tc_star, "S": self.S, **corners}

    def _ordinates(self, period_s: ArrayLike, eta: float) -> Array:
        T, TC = np.asarray(period_s, float), self.corner_period_s
        rise = 1 + (eta * self.site.F0 - 1) * np.minimum(T / self.TB, 1)
        return self.site.ag * self.S * rise * TC / np.maximum(T, TC) * self.TD / np.maximum(T, self.TD)


def fundamental_period(height_m: float) -> float:
    """The period, in s, of a concrete frame up to 40 m high (NTC 2008 eq. 7.3.5)."""
    return 0.075 * height_m**0.75


def longest_static_period(spectrum: Spectrum) -> float:
    """The longest period, in s, for the lateral-force method (NTC 2008 7.3.3.2)."""
    return min(2.5 * spectrum.corner_period_s, spectrum.TD)


def mass_factor(T1: float, TC: float, floors: int) -> float:
    """The factor λ on the base shear, with both periods in s (NTC 2008 7.3.3.2)."""
    return 0.85 if floors >= 3 and T1 < 2 * TC else 1.0


def storey_forces(Sd: float, weights: Array, heights: Array, mass_factor: float) -> Array:
    """The lateral force at each floor, in kN (NTC 2008 eq. 7.3.6).

    `Sd` is in m/s² and `weights` in kN. `heights` are in m above the foundation, and not storey heights.
    """
    base_shear = Sd * weights.sum() * mass_factor / G_M_S2
    return base_shear * heights * weights / (heights @ weights)


def displacement_factor(q: float, T1: float, TC: float) -> float:
    """The factor μ_d from linear to true displacements, with both periods in s (NTC 2008 eq. 7.3.9)."""
    return q if T1 >= TC else min(1 + (q - 1) * TC / T1, 5 * q - 4)
