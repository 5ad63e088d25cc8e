"""The displacement that an earthquake asks of a capacity curve, by four methods.

Each method idealises the curve up to a trial displacement and answers with a demand. The target is the
least trial whose demand is no greater than itself. Scanning for it, in place of the standards' fixed-point
iterations, also copes with FEMA 440's jumps and with curves that have sudden drops.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from assessment.analyses.nonlinear.assembly import GRAVITY_M_S2
from assessment.building.pushover import Method
from assessment.codes import atc40, fema440, n2
from assessment.codes.asce41 import coefficients
from assessment.codes.spectrum import Spectrum
from assessment.core.arrays import Array
from assessment.mechanics.pushover import Curves

USABLE_STRENGTH = 0.8
"""A frame has collapsed once its base shear stays below this part of its peak."""

CLAUSES: Mapping[Method, str] = {
    "n2": "EN 1998-1 B.5",
    "coefficient": "ASCE 41-17 7.4.3.3",
    "capacity_spectrum": "FEMA 440 6.4",
    "capacity_spectrum_atc40": "ATC-40 8.2.2",
}
_SCAN_POINTS = 256
_REFINEMENTS = 3
_Terms = dict[str, Array]


@dataclass(frozen=True, kw_only=True)
class Oscillator:
    """The single-degree system that stands for a frame under one load pattern."""

    mass_t: float
    """m*, the equivalent mass of the pattern's shape, in t."""
    participation: float
    """Γ of that shape: the control level's displacement over the oscillator's."""
    total_mass_t: float
    """The whole mass that sways, in t."""
    storeys: int
    """The number of storeys up to the control level."""
    first_mode_participation: float
    """Γ of the first mode's shape, whatever the pattern."""
    period_s: float
    """The period of the first mode, in s."""
    torsion_factor: float
    """On the target displacement."""

    def spectral(self, curves: Curves) -> Curves:
        """S_a in m/s² against S_d in m."""
        gamma = self.participation
        return Curves(curves.displacement / gamma, curves.force / (gamma * self.mass_t))


@dataclass(frozen=True, kw_only=True)
class Target:
    method: Method
    """The method that found it."""
    displacement_m: float | None
    """That of the control level, in m. None where a capacity spectrum has no performance point."""
    on_curve: bool
    """False if the frame collapses, or its curve ends, before the target."""
    terms: Mapping[str, float]
    """The method's own quantities at the target, or at the end of the curve if it is beyond."""

    def to_dict(self) -> dict[str, Any]:
        return {**vars(self), "clause": CLAUSES[self.method]}


def intensities(curves: Curves, limits_m: Array, oscillator: Oscillator, spectrum: Spectrum) -> Array:
    """(curves, limits): the least multiple of the spectrum whose N2 target passes each limit."""
    spectral = oscillator.spectral(curves)

    def multiple(d: Array, energy: Array, highest: Array) -> Array:
        stands = (d > 0) & (highest > 0)
        d, energy, highest = (
            np.where(stands, x, idle) for x, idle in ((d, 1.0), (energy, 0.5), (highest, 1.0))
        )
        period, strength = _n2_system(d, energy, highest)
        Se = n2.acceleration_for(d / oscillator.torsion_factor, period, spectrum.corner_period_s, strength)
        return stands * Se / spectrum.elastic(period)

    # After a drop the idealised system is softer, so an earlier point may have needed a stronger earthquake.
    at_points = multiple(spectral.displacement, spectral.energies, spectral.highest)
    found = np.empty(limits_m.shape)
    for index, limit in enumerate(limits_m.T / oscillator.participation):
        earlier = (at_points * (spectral.displacement <= limit)).max(axis=0)
        found[:, index] = np.maximum(
            earlier, multiple(limit, spectral.energy(limit), spectral.highest_force(limit))
        )
    return found


def _n2_system(d: Array, energy: Array, highest: Array) -> tuple[Array, Array]:
    """T* and F_y*/m* of a curve idealised up to `d`, as in the iteration of EN 1998-1 B.5."""
    yielding = np.clip(n2.yield_displacement(d, energy, highest), 1e-6 * d, d)
    return n2.period(1.0, yielding, highest), highest


def atc40_spectrum(spectrum: Spectrum, period: Array, SRA: Array | float, SRV: Array | float) -> Array:
    """The spectrum with its plateau reduced by SR_A and its falling branch by SR_V."""
    plateau = SRA * spectrum.elastic(np.minimum(period, spectrum.corner_period_s))
    return np.minimum(plateau, SRV * spectrum.elastic(period))


@dataclass(frozen=True, kw_only=True)
class TargetSearch:
    curve: Curves
    """One curve: base shear against control displacement."""
    oscillator: Oscillator
    spectrum: Spectrum
    behaviour: atc40.Behaviour
    site_class: str

    def targets(self) -> dict[Method, Target]:
        methods: dict[Method, Callable[[Array], tuple[Array, _Terms]]] = {
            "n2": self._n2,
            "coefficient": self._coefficient,
            "capacity_spectrum": self._fema440,
            "capacity_spectrum_atc40": self._atc40,
        }
        return {method: self._search(method, demand) for method, demand in methods.items()}

    @cached_property
    def ultimate_m(self) -> float:
        return float(self.curve.last_holding(USABLE_STRENGTH)[0])

    @cached_property
    def _spectral(self) -> Curves:
        return self.oscillator.spectral(self.curve)

    def _search(self, method: Method, demand_at: Callable[[Array], tuple[Array, _Terms]]) -> Target:
        low, high = 0.0, self.ultimate_m
        for _ in range(_REFINEMENTS):
            trials = np.linspace(low, high, _SCAN_POINTS + 1)[1:]
            demand, terms = demand_at(trials)
            demand = demand * self.oscillator.torsion_factor
            met = demand <= trials
            at = int(met.argmax()) if met.any() else -1
            if at < 0:
                break
            low, high = trials[at - 1] if at else low, trials[at]
        values = {name: float(np.broadcast_to(term, trials.shape)[at]) for name, term in terms.items()}
        if method == "coefficient":
            values["mu_max"] = self._greatest_strength_ratio(values, high)
        if at >= 0:
            return Target(method=method, displacement_m=float(high), on_curve=True, terms=values)
        beyond = None if method.startswith("capacity_spectrum") else float(demand[-1])
        return Target(method=method, displacement_m=beyond, on_curve=False, terms=values)

    def _n2(self, trial: Array) -> tuple[Array, _Terms]:
        gamma = self.oscillator.participation
        d = trial / gamma
        period, strength = _n2_system(d, self._spectral.energy(d), self._spectral.highest_force(d))
        Se = self.spectrum.elastic(period)
        target = n2.target_displacement(Se, period, self.spectrum.corner_period_s, strength)
        return gamma * target, {"period_s": period, "Sa_m_s2": Se, "Say_m_s2": strength, "qu": Se / strength}

    def _coefficient(self, trial: Array) -> tuple[Array, _Terms]:
        system, Ki = self.oscillator, float(self.curve.initial_stiffness[0])
        Vy, Ke = self._asce_bilinear(np.minimum(trial, self.curve.peak_displacement))
        Te = coefficients.effective_period(system.period_s, Ki, Ke)
        Sa, a = self.spectrum.elastic(Te), coefficients.SITE_FACTOR[self.site_class]
        Cm = coefficients.mass_factor(system.storeys, Te)
        mu = coefficients.strength_ratio(Sa, Vy, system.total_mass_t, Cm)
        C0 = system.first_mode_participation
        factors = {
            "C0": np.array(C0),
            "C1": coefficients.C1(mu, Te, a),
            "C2": coefficients.C2(mu, Te),
            "Cm": Cm,
        }
        terms = {"period_s": Te, "Sa_m_s2": Sa, "Vy_kn": Vy, "Ke_kn_m": Ke, "mu_strength": mu, **factors}
        return coefficients.target_displacement(C0, mu, Te, Sa, a), terms

    def _asce_bilinear(self, end: Array) -> tuple[Array, Array]:
        """V_y and K_e of 7.4.3.2.4: equal areas, with the first line through the curve at 0.6·V_y."""
        curve = self.curve
        force, highest = curve.force_at(end), curve.highest_force(end)
        bulge = 2 * curve.energy(end) - force * end
        straight = bulge <= 1e-9 * force * end
        Vy = highest
        for _ in range(12):
            Ke = 0.6 * Vy / curve.first_reaching(0.6 * Vy)
            Vy = np.clip(bulge / np.maximum(end - force / Ke, 1e-300), 0.01 * highest, highest)
            Vy = np.where(straight, highest, Vy)
        return np.where(straight, curve.peak, Vy), Ke

    def _greatest_strength_ratio(self, terms: Mapping[str, float], target: float) -> float:
        curve, Vy, Ke = self.curve, terms["Vy_kn"], terms["Ke_kn_m"]
        peak, turning = float(curve.peak[0]), np.minimum(target, curve.peak_displacement)
        if curve.force[-1, 0] > 0.99 * peak:
            return np.inf
        # 7.4.3.2.4: the third line runs from the target, or the peak if that comes first, down to 0.6·V_y.
        fall = min(max(0.6 * Vy, curve.force[-1, 0]) - curve.force_at(turning)[0], 0.0)
        alpha2 = fall / max((curve.last_holding(0.6 * Vy / peak) - turning)[0], 1e-9) / Ke
        # Hinges here lose strength only suddenly, so every slope that falls gradually is P-Delta's.
        run, rise = np.diff(curve.displacement[:, 0]), np.diff(curve.force[:, 0])
        gradual = (rise[run > 1e-6] / run[run > 1e-6]).min(initial=0.0) / Ke
        near_field = bool(1.5 * self.spectrum.elastic(1.0) >= 0.6 * GRAVITY_M_S2)
        return coefficients.greatest_strength_ratio(
            float(turning[0]) * Ke / Vy,
            terms["period_s"],
            alpha2,
            max(gradual, alpha2),
            near_field=near_field,
        )

    def _bilinear(self, trial: Array) -> tuple[Array, Array, Array, Array]:
        """d_y, a_y, d and a of the equal-area bilinear that starts with the initial stiffness."""
        spectral, d = self._spectral, trial / self.oscillator.participation
        k, a = spectral.initial_stiffness, np.maximum(spectral.force_at(d), 1e-9)
        offset, bulge = k * d - a, 2 * spectral.energy(d) - a * d
        yielded = (offset > 1e-9 * a) & (bulge > 0)
        dy = np.where(yielded, np.minimum(bulge / np.maximum(offset, 1e-300), d), d)
        return dy, np.where(yielded, k * dy, a), d, a

    def _fema440(self, trial: Array) -> tuple[Array, _Terms]:
        dy, ay, d, a = self._bilinear(trial)
        mu = d / dy
        period = 2 * np.pi * np.sqrt(dy / ay) * fema440.period_ratio(mu)
        damping = fema440.effective_damping(mu)
        B = fema440.damping_coefficient(damping)
        demand = self.spectrum.elastic(period) / B * (period / (2 * np.pi)) ** 2
        M = fema440.modification_factor(period, 2 * np.pi * np.sqrt(d / a))
        terms = {"period_s": period, "ductility": mu, "damping_percent": damping, "B": B, "M": M}
        return self.oscillator.participation * demand, terms | {"Sd_m": d, "Sa_m_s2": a}

    def _atc40(self, trial: Array) -> tuple[Array, _Terms]:
        dy, ay, d, a = self._bilinear(trial)
        period = 2 * np.pi * np.sqrt(d / a)
        damping = atc40.effective_damping(dy, ay, d, a, self.behaviour)
        SRA, SRV = atc40.spectral_reduction(damping, self.behaviour)
        demand = atc40_spectrum(self.spectrum, period, SRA, SRV) * d / a
        terms = {"period_s": period, "ductility": d / dy, "damping_percent": damping, "SRA": SRA, "SRV": SRV}
        return self.oscillator.participation * demand, terms | {"Sd_m": d, "Sa_m_s2": a}
