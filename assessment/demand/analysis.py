"""From a building to the effects of its actions, whatever their source."""

from dataclasses import replace
from itertools import chain

from assessment.building import Building
from assessment.core.errors import InputError
from assessment.demand import remarks
from assessment.demand.effects import Demand
from assessment.demand.element_sources import with_every_element
from assessment.demand.inclined_bars import with_gravity_shear
from assessment.demand.joining import joined
from assessment.demand.notes import Notes
from assessment.demand.seismic import seismic_action
from assessment.demand.seismic_doubts import possible_excesses
from assessment.demand.seismic_remarks import on_earthquake
from assessment.demand.sources import sources_of
from assessment.demand.torsion import with_kinds_of_torsion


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
    notes = Notes()
    demand = _of_members(building, notes)
    if not demand.seismic:
        demand = _with_given_earthquake(building, demand, notes)
    demand = with_kinds_of_torsion(building, demand, notes)
    demand = with_every_element(building, demand, notes)
    remarks.on_actions(building, demand, notes)
    return replace(
        demand,
        assumptions=tuple(notes.assumptions),
        not_checked=tuple(notes.not_checked),
        tables=tuple(notes.tables),
        warnings=tuple(notes.warnings),
        doubts=tuple(notes.doubts),
    )


def _of_members(building: Building, notes: Notes) -> Demand:
    sources = sources_of(building)
    parts = {source.key: source.parts(notes) for source in sources}
    demand = with_gravity_shear(building, joined(building, list(chain(*parts.values()))))
    for source in sources:
        others = [part for key, own in parts.items() if key != source.key for part in own]
        demand = source.completed(demand, others, notes)
    return demand


def _with_given_earthquake(building: Building, demand: Demand, notes: Notes) -> Demand:
    """Where no source has described the earthquake, its forces are taken as given."""
    if not any(action.kind == "seismic" for action in building.actions.values()):
        return demand
    earthquake = seismic_action(building, [])
    seismic = {event: earthquake.demand({}, is_all_computed=False) for event in earthquake.events}
    on_earthquake(earthquake, seismic, notes)
    return replace(demand, seismic=seismic, possible_excesses=tuple(possible_excesses(earthquake)))
