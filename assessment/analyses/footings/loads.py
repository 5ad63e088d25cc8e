"""Each footing, and the characteristic forces on its top."""

from collections.abc import Mapping
from dataclasses import dataclass
from fnmatch import fnmatchcase

import numpy as np

from assessment.building import Building
from assessment.building.footings import Footing
from assessment.core.arrays import Array
from assessment.core.errors import InputError
from assessment.core.wording import phrase
from assessment.demand import Demand
from assessment.demand.effects import COMPONENTS
from assessment.files.hints import suggestion


@dataclass(frozen=True)
class Pads:
    ids: list[str]
    entries: list[Footing]
    forces: Mapping[str, Array]
    """By action, (arrangements, COMPONENTS, footings), in kN and kNm."""
    unfounded: list[str]

    def of(self, key: str) -> Array:
        """That key of every entry, with the footings along the last axis. One that is left out is NaN."""
        return np.array([getattr(entry, key) for entry in self.entries], dtype=float).T


def pads_of(building: Building, demand: Demand) -> Pads:
    feet = _feet(building, demand)
    under: dict[str, Footing] = {}
    for number, entry in enumerate(building.footings, start=1):
        for pattern in entry.under or ():
            named = [pattern] if pattern in feet else [name for name in feet if fnmatchcase(name, pattern)]
            if not named:
                cause = phrase(
                    "no column that stands on the ground is '{pattern}'; {hint}",
                    pattern=pattern,
                    hint=suggestion(pattern, feet),
                )
                raise InputError(cause, f"footings[{number}].under")
            under |= dict.fromkeys(named, entry)
    alone = [entry for entry in building.footings if entry.id is not None]
    ids = [*under, *(str(entry.id) for entry in alone)]
    if repeated := [name for name in ids if ids.count(name) > 1] if alone else []:
        raise InputError(phrase("two footings have the id '{repeated}'", repeated=repeated[0]), "footings")
    forces, entries = {}, [*under.values(), *alone]
    stations = np.array([feet[column] for column in under], dtype=np.intp)
    for name, action in building.actions.items():
        found = demand.effects[name][:, : len(COMPONENTS), stations]
        given = np.array([[getattr(each.forces.get(name), key, 0.0) for each in alone] for key in COMPONENTS])
        senses = (1, -1) if action.kind == "seismic" and alone else (1,)
        forces[name] = np.array([np.hstack([row, sense * given]) for sense in senses for row in found])
        forces[name][:, 0] *= [entry.reaction_factor for entry in entries]
    return Pads(ids, entries, forces, [name for name in feet if name not in under])


def _feet(building: Building, demand: Demand) -> dict[str, int]:
    """The lowest station of each column that stands on a support. A column of given forces may do so."""
    raised: set[str] = set()
    for frame in building.frames:
        layout = frame.layout()
        raised |= {each.id for each in layout.members if not layout.joints[each.start].restraints[1]}
    if building.structure is not None:
        space = building.structure.layout()
        feet = {space.members[link.wall].id for link in space.links if space.joints[link.start].holds(2)}
        raised |= {each.id for each in space.members if not space.joints[each.start].holds(2)} - feet
    stations: dict[str, int] = {}
    for place in demand.places:
        if place.kind == "column" and place.member not in raised:
            stations.setdefault(place.member, place.stations.start)
    return stations
