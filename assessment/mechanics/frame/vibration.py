"""Modes of lumped masses that move one way, and the combination of their peaks, in t, kN, m and s."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from assessment.core.arrays import Array


@dataclass(frozen=True, kw_only=True)
class Modes:
    """Every mode, from the longest period."""

    periods_s: Array
    masses_t: Array
    """(modes, points): m·Γ·φ, which gives a mode's inertia forces when multiplied by its acceleration."""

    @classmethod
    def of(cls, stiffness_kn_m: Array, masses_t: Array) -> Self:
        """Points with no mass follow the others statically."""
        massive = np.flatnonzero(masses_t > 0)
        root = np.sqrt(masses_t[massive])
        flexibility = np.linalg.solve(stiffness_kn_m, np.eye(len(masses_t))[:, massive])[massive]
        values, vectors = np.linalg.eigh(root[:, None] * flexibility * root)
        shapes = vectors[:, ::-1].T
        shares = np.zeros((len(massive), len(masses_t)))
        shares[:, massive] = (shapes @ root)[:, None] * shapes * root
        return cls(periods_s=2 * np.pi * np.sqrt(np.maximum(values[::-1], 1e-18)), masses_t=shares)

    @property
    def effective_masses_t(self) -> Array:
        return self.masses_t.sum(axis=1)

    @property
    def fundamental_period_s(self) -> float:
        """Of the mode that moves most mass: the longest one may be that of a light mast or tower alone."""
        return float(self.periods_s[self.effective_masses_t.argmax()])

    def combined(self, peaks: Array, damping_percent: float) -> Array:
        """The complete quadratic combination of `peaks` (modes, effects)."""
        rho = correlations(self.periods_s, damping_percent)
        return np.sqrt(np.maximum(((rho @ peaks) * peaks).sum(axis=0), 0.0))


def correlations(periods_s: Array, damping_percent: float) -> Array:
    """(modes, modes): ρ of the complete quadratic combination (NTC 2008 eqs. 7.3.3 and 7.3.4)."""
    ratio, xi = periods_s / periods_s[:, None], damping_percent / 100
    return 8 * xi**2 * ratio**1.5 / ((1 + ratio) * ((1 - ratio) ** 2 + 4 * xi**2 * ratio))
