"""A weighed load also changes the mass that the earthquake moves."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from assessment.building import Building
from assessment.building.specimens import LoadSurvey
from assessment.core.arrays import Array
from assessment.decisions.planning.examined import Examined
from assessment.demand.source import EffectSource
from assessment.demand.sources import sources_of
from assessment.phases import Verification
from assessment.phases.limit_state import model_factor_name

_STEP = 0.05


@dataclass(frozen=True)
class Masses:
    """The seismic effects are taken to grow as the base shear does."""

    verification: Verification
    _shears: dict[tuple[str, str | None], float] = field(default_factory=dict)

    def slopes(self, action: str, part: Examined) -> Array:
        """dβ/d(surveyed mean of `action`) through the seismic forces, for the checks of `part`."""
        event, seismic = part.state.situation.event, self.verification.demand.seismic
        if event is None or event not in seismic or not (today_kn := self._shear_kn(event, None)):
            return np.zeros(len(part.checks))
        growth = (self._shear_kn(event, action) / today_kn - 1) / _STEP
        # The lognormal factor on the seismic effect shows what a change of that effect does to β.
        alpha = part.points.alpha[part.state.names.index(model_factor_name(event))]
        return np.asarray(np.nan_to_num(alpha) / seismic[event].dispersion * growth)

    def _shear_kn(self, event: str, heavier: str | None) -> float:
        if (event, heavier) not in self._shears:
            sources = self._sources
            if heavier is not None:
                sources = [each.with_surveys_of(self._with_heavier(heavier)) for each in sources]
            self._shears[event, heavier] = sum(each.base_shear_kn(event) for each in sources)
        return self._shears[event, heavier]

    @cached_property
    def _sources(self) -> list[EffectSource]:
        return sources_of(self.verification.basis.building)

    def _with_heavier(self, action: str) -> Building:
        basis = self.verification.basis
        survey = LoadSurvey.model_construct(bias=basis.loads[action].representative + _STEP, cov=_STEP)
        weighed = basis.building.actions[action].model_copy(update={"measured": survey})
        return basis.building.model_copy(update={"actions": {**basis.building.actions, action: weighed}})
