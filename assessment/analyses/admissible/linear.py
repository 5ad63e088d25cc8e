"""The effects under any loads on a structure's floors, from one analysis with each floor as an action.

They only forecast. They keep the sway and the stations of the file's loads, and no load acts with a joist's
local one. So every load that is reported is confirmed on the building itself.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from assessment.analyses.admissible.floors import Floor, Loads, with_loads
from assessment.building import Building
from assessment.building.space.tables import Floors
from assessment.core.arrays import Array
from assessment.demand import Demand, action_effects
from assessment.demand.joists.effects import LOCAL

_LEAST_KN_M2 = 0.01
_TRACE_KN_M2 = 1e-6
"""On the action's other floors, so that each floor's own action has all the patterns of the file's."""
_COLUMN_REACH, _OTHER_REACH = 3e-4, 5e-3
"""A floor reaches a member if 1 kN/m² adds this part to one of its forces."""


@dataclass(frozen=True)
class LinearEffects:
    part: Building
    floors: Sequence[Floor]

    def under(self, loads: Loads) -> Demand:
        """With no hinges, and no body whose stability could be checked."""
        split, actions = self._split, self.part.actions
        effects = {name: split.effects[name] for name in actions}
        torques = {name: each for name, each in split.torques.items() if name in actions}
        for floor, (unit, torque) in self._units.items():
            kn_m2 = loads.get(floor, floor.kn_m2)
            effects[floor.action] = effects[floor.action] + kn_m2 * unit
            if torque is not None:
                torques[floor.action] = torques.get(floor.action, 0.0) + kn_m2 * torque
        arrangements = {name: split.arrangements[name] for name in actions}
        return replace(
            split, effects=effects, torques=torques, arrangements=arrangements, skeletons=(), structure=None
        )

    def reached_by(self, floor: Floor) -> set[str]:
        """The members and elements whose forces that floor's load changes by more than a little."""
        places, unit = self._split.all_places, np.abs(self._units[floor][0]).max(axis=0)
        starts = [place.stations.start for place in places]
        added, whole = (np.maximum.reduceat(each, starts, axis=1) for each in (unit, self._sizes))
        parts = (added / np.maximum(whole, 1.0)).max(axis=0)
        return {
            place.member
            for place, part in zip(places, parts.tolist(), strict=True)
            if part > (_COLUMN_REACH if place.kind == "column" else _OTHER_REACH)
        }

    @cached_property
    def _sizes(self) -> Array:
        return np.sum([np.abs(each).max(axis=0) for each in self._split.effects.values()], axis=0)

    @cached_property
    def _names(self) -> dict[Floor, str]:
        return {floor: f"{floor.action} (floor {number})" for number, floor in enumerate(self.floors, 1)}

    @cached_property
    def _units(self) -> Mapping[Floor, tuple[Array, Array | None]]:
        """The effects and torques of 1 kN/m², in the arrangements of the floor's action in the file."""
        split, units = self._split, {}
        for floor, own in self._names.items():
            row_of = {name: row for row, name in enumerate(split.arrangements[own])}
            names = split.arrangements[floor.action]
            rows = [row_of.get(name, 0) for name in names]
            scale = np.array([[name not in LOCAL] for name in names]) / max(floor.kn_m2, _LEAST_KN_M2)
            torque = split.torques[own][rows] * scale if own in split.torques else None
            units[floor] = split.effects[own][rows] * scale[..., None], torque
        return units

    @cached_property
    def _split(self) -> Demand:
        """The file's actions keep only what is not a floor's uniform load."""
        bare = with_loads(self.part, dict.fromkeys(self.floors, 0.0))
        assert bare.structure is not None
        loaded = {(panel.id, floor) for floor in self.floors for panel in floor.panels}
        entries = [
            Floors.model_construct(
                corners=panel.corners,
                levels=(panel.level,),
                loads_kn_m2={
                    **panel.entry.loads_kn_m2,
                    **{
                        name: max(floor.kn_m2, _LEAST_KN_M2) if (panel.id, floor) in loaded else _TRACE_KN_M2
                        for floor, name in self._names.items()
                        if floor.action in panel.entry.loads_kn_m2
                    },
                },
            )
            for panel in bare.structure.layout().floors
        ]
        update = {
            "actions": bare.actions | {name: bare.actions[each.action] for each, name in self._names.items()},
            "structure": bare.structure.model_copy(update={"floors": (*bare.structure.floors, *entries)}),
        }
        return action_effects(bare.model_copy(update=update))
