"""The strain of a face at the time when CFRP is bonded to it (ACI 440.2R-08 10.2.3)."""

from functools import cached_property

import numpy as np

from assessment.building import Building
from assessment.building.sections import UNGRADED_FCK_MPA
from assessment.building.strengthening import Face
from assessment.core.errors import InputError
from assessment.core.wording import tr
from assessment.demand import Demand, Place, action_effects
from assessment.demand.effects import COMPONENTS
from assessment.demand.survey import surveyed_ratio
from assessment.modes import cracked_stiffness

_GREATEST = 0.01
_DECIMALS = 5
"""Places whose strains round alike share one section."""


class InitialStrains:
    """Of the building as it stands, under its permanent actions as surveyed, on cracked sections."""

    def __init__(self, building: Building) -> None:
        self._building = building

    def at(self, member: str, place_name: str, face: Face) -> float:
        places = self._places.get(member)
        if not places:
            raise InputError(tr("it has no forces from which to find the CFRP's initial strain"))
        sign = 1 if face == "bottom" else -1
        # A member that is checked at fewer places takes the most stretched of them.
        chosen = [place for place in places if place.name == place_name] or places
        return round(max(self._strain(place, sign) for place in chosen), _DECIMALS)

    def _strain(self, place: Place, sign: int) -> float:
        section, materials = self._building.sections[place.section], self._building.materials
        moment = float((sign * self._moments[place.stations]).max())
        if moment <= 0:
            return 0.0
        fck = materials[section.concrete].grade_mpa or UNGRADED_FCK_MPA
        cracked = cracked_stiffness(section, materials, sign=sign, fck_mpa=fck)
        if not cracked.EI_cracked_knm2:
            return _GREATEST
        return min(
            moment / cracked.EI_cracked_knm2 * (section.h_mm - cracked.neutral_axis_mm) / 1e3, _GREATEST
        )

    @cached_property
    def _demand(self) -> Demand:
        return action_effects(self._building)

    @cached_property
    def _moments(self) -> np.ndarray:
        total = np.zeros(len(self._demand.x_m))
        for name, action in self._building.actions.items():
            if action.is_permanent:
                total += surveyed_ratio(action) * self._demand.effects[name][0, COMPONENTS.index("M_knm")]
        return total

    @cached_property
    def _places(self) -> dict[str, list[Place]]:
        places: dict[str, list[Place]] = {}
        for place in self._demand.places:
            places.setdefault(place.member, []).append(place)
        return places
