"""From a building to the effects of its actions, whatever their source."""

from dataclasses import replace
from itertools import chain

from assessment.building import Building
from assessment.core.errors import InputError
from assessment.core.progress import SOLVING, Progress, unreported, within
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

_MEMBERS_BETWEEN = 0.1, 0.7
"""For the progress: the models are built before, and the elements are found after."""


def action_effects(building: Building) -> Demand:
    """The characteristic effects of each action, in each of its arrangements, at every place to be checked.

    Frames are analysed, and other members take their forces from the file or from its table.

    `building` is what `load_building` read. Forces are in kN, moments in kNm and distances in m.
    """
    return effects_with_progress(building, unreported)


def effects_with_progress(building: Building, progress: Progress) -> Demand:
    try:
        return _analyse(building, progress)
    except InputError as error:
        raise error.in_file(building.file) from None


def _analyse(building: Building, progress: Progress) -> Demand:
    notes = Notes()
    progress(SOLVING, 0.0)
    demand = _of_members(building, notes, within(progress, *_MEMBERS_BETWEEN))
    progress(SOLVING, _MEMBERS_BETWEEN[1])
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


def _of_members(building: Building, notes: Notes, progress: Progress) -> Demand:
    sources = sources_of(building)
    for source in sources:
        source.progress = progress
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
