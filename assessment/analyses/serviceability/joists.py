"""The spans of one-way floors, for their deflection under the distributed loads."""

from collections.abc import Container, Hashable, Mapping

import numpy as np

from assessment.analyses.serviceability.sections import Sections
from assessment.analyses.serviceability.spans import CELLS, CENTRES, Spans
from assessment.building import Building
from assessment.core.wording import names, phrase
from assessment.demand import Demand, Place
from assessment.demand.joists.beam import Beam, per_joist
from assessment.demand.joists.effects import JoistEffects
from assessment.demand.joists.kinds import is_joist
from assessment.demand.joists.lines import JoistLine
from assessment.demand.joists.source import joist_lines
from assessment.demand.notes import Notes
from assessment.demand.stations import PLACES


def joist_spans(
    building: Building, demand: Demand, sections: Sections, notes: Notes, chosen: Container[str] | None = None
) -> list[Spans]:
    """Those with the `chosen` ids, or else all."""
    places = {(place.member, place.name): place for place in demand.element_places if is_joist(place)}
    solved: dict[Hashable, JoistEffects] = {}
    found, unknown = [], []
    for line in joist_lines(building):
        effects = solved.setdefault(line.likeness, JoistEffects(Beam(building, line)))
        for number, span in enumerate(line.spans):
            if span.joists.catalogue is not None and span.joists.catalogue.stiffness_knm2 is None:
                unknown.append(span.id)
            elif chosen is None or span.id in chosen:
                found.append(_of_one(line, number, effects, places, sections))
    if unknown:
        notes.not_checked.append(
            phrase("The deflection of {floors}: the catalogue gives no stiffness.", floors=names(unknown))
        )
    return found


def _of_one(
    line: JoistLine,
    number: int,
    effects: JoistEffects,
    places: Mapping[tuple[str, str], Place],
    sections: Sections,
) -> Spans:
    span, joists = line.spans[number], line.spans[number].joists
    # A cantilever's cells run from its root.
    is_reversed = number == 0 and line.overhangs[0]
    along = CENTRES[::-1] if is_reversed else CENTRES
    if joists.catalogue is None:
        numbers = np.array([sections.number_at(places[span.id, name]) for name in PLACES])
    else:
        stiffness = (joists.catalogue.stiffness_knm2 or 0.0) * per_joist(joists)
        numbers = np.full(len(PLACES), sections.number_of_stiffness(stiffness))
    moments, drops = {}, {}
    for name, (field, count) in effects.in_service().items():
        moments[name] = field.at(np.full(CELLS, number), along * span.length_m)[:count, 2]
        turn = field.solution.displacements[:count, number + is_reversed, 2]
        drops[name] = turn * span.length_m * (1 if is_reversed else -1)
    position = (along >= joists.support_zone).astype(np.intp) + (along > 1 - joists.support_zone)
    is_cantilever = line.is_cantilever(number)
    EI_knm2 = effects.beam.solver.frame.EI_knm2[number]
    return Spans(
        names=[span.id],
        lengths_m=np.array([span.length_m]),
        sections=numbers[position][None],
        moments={name: each[:, None] for name, each in moments.items()},
        is_cantilever=is_cantilever,
        root_drops={name: each[:, None] for name, each in drops.items() if is_cantilever},
        elastic_EI_knm2=np.full((1, CELLS), EI_knm2) if is_cantilever else None,
    )
