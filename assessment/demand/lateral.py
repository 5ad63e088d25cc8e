"""The lateral-force method of the site's code, with a period that the model bears out."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from assessment.building.earthquake import Earthquake
from assessment.codes.spectrum import Spectrum
from assessment.core.arrays import Array
from assessment.core.text import Text
from assessment.demand.effects import PeriodSource
from assessment.demand.levels import LIGHT, Levels

# Periods whose accelerations differ by less than this are as good as one another.
_SAME_ACCELERATION = 1 + 1e-9


@dataclass(frozen=True, kw_only=True)
class LateralMethod:
    earthquake: Earthquake
    spectrum: Spectrum | None
    heights_m: Array
    """Of each level, above the base."""
    weights_kn: Array
    storeys: int
    period_s: float | None
    source: PeriodSource

    @classmethod
    def of(
        cls,
        earthquake: Earthquake,
        spectrum: Spectrum | None,
        levels: Levels,
        weights_kn: Array,
        held_m: Array,
    ) -> Self:
        """With the file's period, or else the code's. Supports hold the floors at the elevations `held_m`."""
        heights, period = levels.elevations_m - levels.base_m, earthquake.period_s
        storeys = _storeys(levels, weights_kn, held_m)
        if period is None and storeys:
            height = float(heights[weights_kn > 0].max())
            period = earthquake.code.fundamental_period_s(storeys=storeys, height_m=height)
        return cls(
            earthquake=earthquake,
            spectrum=spectrum,
            heights_m=heights,
            weights_kn=weights_kn,
            storeys=storeys,
            period_s=period,
            source="formula" if earthquake.period_s is None else "stated",
        )

    def tested(self, model_period_s: float | None) -> Self:
        """With the worst period between its own and the model's, since the true one may be either."""
        spectrum, period, q = self.spectrum, self.period_s, self.earthquake.q_ductile
        if period is None or model_period_s is None:
            return self
        by_model = replace(self, period_s=model_period_s, source="model")
        if spectrum is None:
            return by_model if model_period_s < period else self
        others = [by_model]
        if min(period, model_period_s) < spectrum.corner_period_s < max(period, model_period_s):
            others.append(replace(self, period_s=spectrum.corner_period_s, source="plateau"))
        worst = self
        for other in others:
            if other.acceleration(q) > _SAME_ACCELERATION * worst.acceleration(q):
                worst = other
        # On the spectrum's lower bound the accelerations tie, but the elastic ones of the index do not.
        return by_model if worst is self and period > model_period_s > spectrum.corner_period_s else worst

    def acceleration(self, q: float) -> float:
        """S_d(T₁) in m/s²; zero with no spectrum."""
        if self.spectrum is None or self.period_s is None:
            return 0.0
        return float(self.spectrum.design(self.period_s, q))

    @property
    def mass_factor(self) -> float | None:
        """λ: the code's, or the file's where that is greater."""
        spectrum, stated = self.spectrum, self.earthquake.mass_factor
        if spectrum is None or self.period_s is None:
            return stated
        return max(self.earthquake.code.mass_factor(spectrum, self.period_s, self.storeys), stated or 0.0)

    def forces_kn(self, q: float) -> Array:
        """At each level."""
        spectrum, period, factor = self.spectrum, self.period_s, self.mass_factor
        forces, heavy = np.zeros(len(self.weights_kn)), self.weights_kn > 0
        if spectrum is None or period is None or factor is None or not heavy.any():
            return forces
        weights, heights = self.weights_kn[heavy], self.heights_m[heavy]
        forces[heavy] = factor * self.earthquake.code.storey_forces_kn(spectrum, period, q, weights, heights)
        return forces

    def displacement_factor(self) -> float:
        """From the displacements of the linear analysis to the true ones."""
        spectrum, q = self.spectrum, self.earthquake.q_ductile
        if spectrum is None or self.period_s is None:
            return q
        return self.earthquake.code.displacement_factor(spectrum, self.period_s, q)

    def limits_passed(self, model_period_s: float | None) -> list[Text]:
        """Why the building is too tall or too flexible for the method, if it is."""
        spectrum, height = self.spectrum, float(self.heights_m.max(initial=0.0))
        if spectrum is None:
            return []
        period = max(self.period_s or 0.0, model_period_s or 0.0)
        return self.earthquake.code.limits_passed(
            spectrum, period_s=period, storeys=self.storeys, height_m=height
        )


def _storeys(levels: Levels, weights_kn: Array, held_m: Array) -> int:
    """Those that count for the period and λ: no basement that is held, and no light tower on the roof."""
    weights = levels.by_storey(levels.elevations_m, weights_kn)
    is_counted = (weights > 0) & ~np.isin(np.flatnonzero(levels.is_floor), levels.level(held_m))
    counted = weights[is_counted]
    is_light_top = len(counted) > 1 and counted[-1] < LIGHT * counted[-2]
    return max(len(counted) - int(is_light_top), int(weights.any()))
