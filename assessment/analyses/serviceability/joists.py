"""The spans of one-way floors, for their deflection under the distributed loads."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from assessment.analyses.serviceability.sections import Sections
from assessment.analyses.serviceability.spans import CELLS, CENTRES, Spans
from assessment.building import Building
from assessment.core.arrays import Array, Indices
from assessment.core.wording import names, phrase
from assessment.demand import Demand, Place
from assessment.demand.joists.beam import Beam, per_joist
from assessment.demand.joists.effects import JoistEffects
from assessment.demand.joists.kinds import is_joist
from assessment.demand.joists.lines import JoistLine, JoistSpan
from assessment.demand.joists.source import joist_lines
from assessment.demand.notes import Notes
from assessment.demand.stations import PLACES


class _Row(NamedTuple):
    span: JoistSpan
    sections: Indices
    EI_knm2: float
    moments: dict[str, Array]
    root_drops: dict[str, Array]


def joist_spans(building: Building, demand: Demand, sections: Sections, notes: Notes) -> list[Spans]:
    places = {(place.member, place.name): place for place in demand.element_places if is_joist(place)}
    solved: dict[Hashable, JoistEffects] = {}
    rows, unknown = defaultdict(list), []
    for line in joist_lines(building):
        effects = solved.setdefault(line.likeness, JoistEffects(Beam(building, line)))
        for number, span in enumerate(line.spans):
            if span.joists.catalogue is not None and span.joists.catalogue.stiffness_knm2 is None:
                unknown.append(span.id)
            else:
                rows[line.is_cantilever(number)].append(_row(line, number, effects, places, sections))
    if unknown:
        notes.not_checked.append(
            phrase("The deflection of {floors}: the catalogue gives no stiffness.", floors=names(unknown))
        )
    return [_stacked(own, is_cantilever=is_cantilever) for is_cantilever, own in rows.items()]


def _row(
    line: JoistLine,
    number: int,
    effects: JoistEffects,
    places: Mapping[tuple[str, str], Place],
    sections: Sections,
) -> _Row:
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
    return _Row(span, numbers[position], effects.beam.solver.frame.EI_knm2[number], moments, drops)


def _stacked(rows: Sequence[_Row], *, is_cantilever: bool) -> Spans:
    return Spans(
        names=[row.span.id for row in rows],
        lengths_m=np.array([row.span.length_m for row in rows]),
        sections=np.array([row.sections for row in rows]),
        moments=dict(_by_action([row.moments for row in rows])),
        is_cantilever=is_cantilever,
        root_drops=dict(_by_action([row.root_drops for row in rows])) if is_cantilever else {},
        elastic_EI_knm2=np.array([[row.EI_knm2] * CELLS for row in rows]) if is_cantilever else None,
    )


def _by_action(rows: Sequence[Mapping[str, Array]]) -> Iterator[tuple[str, Array]]:
    """(arrangements, spans, ...). A span with fewer arrangements repeats its own."""
    for name in dict.fromkeys(name for row in rows for name in row):
        longest = max((row[name] for row in rows if name in row), key=len)
        yield name, np.stack([np.resize(row.get(name, 0.0), longest.shape) for row in rows], axis=1)
