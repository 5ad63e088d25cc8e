"""From a building to the effects of its actions, whatever their source."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import chain

import numpy as np

from assessment.building import Building
from assessment.core.arrays import Array
from assessment.core.errors import InputError
from assessment.core.text import Text
from assessment.demand import remarks
from assessment.demand.arrangements import AS_GIVEN
from assessment.demand.effects import COMPONENTS, Demand, Place
from assessment.demand.inclined_bars import with_gravity_shear
from assessment.demand.notes import Notes
from assessment.demand.seismic import seismic_action
from assessment.demand.seismic_doubts import possible_excesses
from assessment.demand.seismic_remarks import on_earthquake
from assessment.demand.sources import sources_of


def action_effects(building: Building) -> Demand:
    """The characteristic effects of each action, in each of its arrangements, at every place to be checked.

    Frames are analysed, and other members take their forces from the file or from its table.

    `building` is what `load_building` read. Forces are in kN, moments in kNm and distances in m.
    """
    try:
        return _analyse(building)
    except InputError as error:
        raise error.in_file(building.file) from None


def _analyse(building: Building) -> Demand:
    notes, sources = Notes(), sources_of(building)
    parts = {source.key: source.parts(notes) for source in sources}
    demand = with_gravity_shear(building, _joined(building, list(chain(*parts.values()))))
    for source in sources:
        others = [part for key, own in parts.items() if key != source.key for part in own]
        demand = source.completed(demand, others, notes)
    if not demand.seismic:
        demand = _with_given_earthquake(building, demand, notes)
    remarks.on_actions(building, demand, notes)
    return replace(
        demand,
        assumptions=tuple(notes.assumptions),
        not_checked=tuple(notes.not_checked),
        tables=tuple(notes.tables),
        warnings=tuple(notes.warnings),
        doubts=tuple(notes.doubts),
    )


def _with_given_earthquake(building: Building, demand: Demand, notes: Notes) -> Demand:
    """Where no source has described the earthquake, its forces are taken as given."""
    if not any(action.kind == "seismic" for action in building.actions.values()):
        return demand
    earthquake = seismic_action(building, [])
    seismic = {event: earthquake.demand({}, is_all_computed=False) for event in earthquake.events}
    on_earthquake(earthquake, seismic, notes)
    return replace(demand, seismic=seismic, possible_excesses=tuple(possible_excesses(earthquake)))


def _joined(building: Building, parts: Sequence[Demand]) -> Demand:
    places: list[Place] = []
    offset = 0
    for part in parts:
        places += [
            replace(place, stations=slice(place.stations.start + offset, place.stations.stop + offset))
            if offset
            else place
            for place in part.places
        ]
        offset += len(part.x_m)
    effects, torques, arrangements = {}, {}, {}
    for action in building.actions:
        names = list(dict.fromkeys(name for part in parts for name in part.arrangements.get(action, ())))
        # What acts in one way only acts so in every arrangement of the other parts.
        arrangements[action] = tuple(name for name in names if name != AS_GIVEN) or (AS_GIVEN,)
        blocks = [_in_every_arrangement(part, action, arrangements) for part in parts]
        effects[action] = np.concatenate(blocks, axis=2) if blocks else np.zeros((1, len(COMPONENTS), 0))
        if any(action in part.torques for part in parts):
            torques[action] = np.hstack([_torques(part, action, arrangements[action]) for part in parts])
    return Demand(
        places=tuple(places),
        x_m=np.concatenate([np.zeros(0), *(part.x_m for part in parts)]),
        effects=effects,
        torques=torques,
        arrangements=arrangements,
        frames=tuple(frame for part in parts for frame in part.frames),
        imported=next((part.imported for part in parts if part.imported), None),
    )


def _in_every_arrangement(part: Demand, action: str, arrangements: Mapping[str, Sequence[Text]]) -> Array:
    if action not in part.effects:
        return np.zeros((len(arrangements[action]), len(COMPONENTS), len(part.x_m)))
    return part.effects[action][_own_rows(part.arrangements[action], arrangements[action])]


def _torques(part: Demand, action: str, arrangements: Sequence[Text]) -> Array:
    if action not in part.torques:
        return np.zeros((len(arrangements), len(part.x_m)))
    return part.torques[action][_own_rows(part.arrangements[action], arrangements)]


def _own_rows(own: Sequence[Text], arrangements: Sequence[Text]) -> list[int]:
    """An arrangement that only other parts have repeats this part's first, and so adds no new case to it."""
    return [own.index(name) if name in own else 0 for name in arrangements]
