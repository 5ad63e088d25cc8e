"""One horizontal component of the earthquake on a structure: its forces on the bodies, by either method."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from assessment.building.earthquake import Earthquake
from assessment.codes.spectrum import Spectrum
from assessment.core.arrays import Array, Mask
from assessment.demand.lateral import LateralMethod
from assessment.demand.space_earthquake.masses import Bodies
from assessment.mechanics.frame.vibration import correlations
from assessment.mechanics.space import Modes

_SIGNIFICANT = 0.01
"""Of the mass. A mode that moves less does not set the ratio of brittle to ductile forces."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Component:
    """Forces are (bodies, 4), in kN and kN·m, with q for ductile modes unless another is given."""

    earthquake: Earthquake
    spectrum: Spectrum
    bodies: Bodies
    modes: Modes
    direction: Array
    widths_m: Array
    """Of each level, across the direction."""

    @cached_property
    def participation(self) -> Array:
        return self.modes.participation[:, :2] @ self.direction

    @cached_property
    def correlations(self) -> Array:
        return correlations(self.modes.periods_s, self.earthquake.damping_percent)

    @cached_property
    def period_s(self) -> float | None:
        """Of the mode that moves most mass. None where supports hold it all."""
        masses_t = self.participation**2
        is_free = masses_t.sum() > 1e-9 * self.bodies.masses.masses_t.sum()
        return float(self.modes.periods_s[masses_t.argmax()]) if is_free else None

    @cached_property
    def untested(self) -> LateralMethod:
        """With the file's period, or else the code's."""
        bodies, levels = self.bodies, self.bodies.storeys(self.earthquake.base_m)
        weights = levels.by_level(bodies.elevations_m, bodies.weights_kn)
        return LateralMethod.of(
            self.earthquake, self.spectrum, levels, weights, bodies.elevations_m[self.is_held]
        )

    @cached_property
    def lateral(self) -> LateralMethod:
        return self.untested.tested(self.period_s)

    @cached_property
    def is_held(self) -> Mask:
        """Whether supports hold each body in this direction."""
        moving = self.participation @ (self.modes.inertia[..., :2] @ self.direction)
        return moving < self.bodies.masses.masses_t[:, 0] / 2

    @cached_property
    def lateral_forces(self) -> Array:
        return self.spread(self.lateral.forces_kn(self.earthquake.q_ductile))

    @cached_property
    def accelerations(self) -> Array:
        """Γ·S_d of each mode, which multiplies its `inertia`."""
        return self.participation * self.spectrum.modal(self.modes.periods_s, self.earthquake.q_ductile)

    @cached_property
    def modal_shears_kn(self) -> Array:
        """Below each level, by the complete quadratic combination."""
        peaks = self.accelerations[:, None] * self.bodies.shears_kn(self.modes.inertia, self.direction)
        return np.sqrt(np.maximum(((self.correlations @ peaks) * peaks).sum(axis=0), 0.0))

    @cached_property
    def lateral_shears_kn(self) -> Array:
        return self.bodies.shears_kn(self.lateral_forces, self.direction)

    @cached_property
    def for_the_stated_period(self) -> float:
        """The factor on the modes' forces, where `period_s` is less favourable than the model's."""
        q = self.earthquake.q_ductile
        if self.earthquake.period_s is None or not self.at_model_period.acceleration(q):
            return 1.0
        return max(self.lateral.acceleration(q) / self.at_model_period.acceleration(q), 1.0)

    def modal_pushes(self, base_shear_kn: float) -> Array:
        """The lateral forces that give the modes their accidental torques (EN 1998-1:2004 4.3.3.3.3).

        They are those at the model's period, and add up to at least the modes' base shear.
        """
        forces = self.at_model_period.forces_kn(self.earthquake.q_ductile)
        return self.spread(forces * max(base_shear_kn / forces.sum(), 1.0) if forces.any() else forces)

    def torques_knm(self, forces: Array) -> Array:
        """e_a·F at each level (EN 1998-1:2004 eqs. 4.3 and 4.17)."""
        eccentricities_m = self.earthquake.accidental_eccentricity * self.widths_m
        return eccentricities_m * self.bodies.by_level(forces[:, :2] @ self.direction)

    def spread(self, at_levels_kn: Array) -> Array:
        """Forces at the levels of `lateral`, on their bodies by weight."""
        for_a_kn = np.append(at_levels_kn / np.maximum(self.untested.weights_kn, 1e-30), 0.0)
        levels = self.bodies.storeys(self.earthquake.base_m).level(self.bodies.elevations_m)
        return np.outer(self.bodies.weights_kn * for_a_kn[levels], [*self.direction, 0, 0])

    def brittle_scale(self, *, is_modal: bool) -> float:
        """The greatest ratio of the forces for brittle modes to those for ductile ones."""
        both = (self.earthquake.q_brittle, self.earthquake.q_ductile)
        method = self.at_model_period if is_modal else self.lateral
        brittle, ductile = (np.cumsum(method.forces_kn(q)[::-1]) for q in both)
        ratios = [1.0, *(brittle[ductile > 0] / ductile[ductile > 0])]
        if is_modal:
            masses_t = self.participation**2
            periods_s = self.modes.periods_s[masses_t > _SIGNIFICANT * masses_t.sum()]
            ratios += list(np.divide(*(self.spectrum.modal(periods_s, q) for q in both)))
        return float(max(ratios))

    def displacement_factor(self) -> float:
        return self.at_model_period.displacement_factor()

    @cached_property
    def at_model_period(self) -> LateralMethod:
        return replace(self.untested, period_s=self.period_s or self.untested.period_s, source="model")
