"""The spans of every line of joists, as elements with their forces."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from assessment.building import Building
from assessment.building.joists import Joists
from assessment.building.model import is_named
from assessment.building.sections import Section
from assessment.core.arrays import Array
from assessment.core.errors import InputError
from assessment.core.wording import phrase, tr
from assessment.demand.effects import Demand, Outline, Place
from assessment.demand.element import Element
from assessment.demand.joists import remarks
from assessment.demand.joists.beam import Beam, per_joist
from assessment.demand.joists.effects import JoistEffects
from assessment.demand.joists.in_structure import lines_in_structure
from assessment.demand.joists.kinds import CATALOGUE_JOIST, JOIST, Rated
from assessment.demand.joists.lines import JoistLine, JoistSpan, line_of
from assessment.demand.loaded_elements import LoadedElement
from assessment.demand.notes import Notes
from assessment.demand.plane_skeleton import plane_skeleton
from assessment.demand.shift import shifted_stations
from assessment.demand.stations import Stations, choose_stations

_JUST_BEYOND_M = 1e-7
_MOST_OF_A_SPAN = 0.25
_D_OVER_H = 0.85
"""A cautious effective depth for a joist whose bars are not known."""
_SPAN, _SUPPORT = "catalogue", "catalogue, over a support"


def joist_lines(building: Building) -> list[JoistLine]:
    return [*map(line_of, building.joist_floors), *lines_in_structure(building)]


def joists_by_section(building: Building, _members: Demand, notes: Notes) -> list[LoadedElement]:
    """Also makes the remarks on every floor."""
    beams = [Beam(building, line) for line in joist_lines(building)]
    remarks.on_joists(building, beams, notes)
    return _of_beams([beam for beam in beams if not _is_rated(beam.line)])


def joists_by_catalogue(building: Building, _members: Demand, _notes: Notes) -> list[LoadedElement]:
    lines = [line for line in joist_lines(building) if _is_rated(line)]
    floors = {host for line in lines for span in line.spans for host in span.hosts}
    for number, entry in enumerate(building.corrosion, start=1):
        lacks = any(each.current_ua_cm2 and not each.bar_diameter_mm for each in entry.attacks.values())
        if lacks and not entry.bar_diameter_mm and any(is_named(floor, entry.members) for floor in floors):
            cause = tr("is needed: a catalogue does not give the joists' bars or wires")
            raise InputError(cause, f"corrosion[{number}].bar_diameter_mm")
    return _of_beams([Beam(building, line) for line in lines])


def _of_beams(beams: Sequence[Beam]) -> list[LoadedElement]:
    """A structure repeats a few lines many times, and each is solved once."""
    solved: dict[Hashable, list[tuple[int, LoadedElement]]] = {}
    elements = []
    for beam in beams:
        line = beam.line
        if line.likeness not in solved:
            solved[line.likeness] = list(_elements(beam))
        skeleton = solved[line.likeness][0][1].skeleton
        skeleton = skeleton and replace(skeleton, name=line.name, members=tuple(outlines_of(beam)))
        for number, loaded in solved[line.likeness]:
            span = line.spans[number]
            element = replace(loaded.element, hosts=() if span.hosts == (span.id,) else span.hosts)
            frame = loaded.frame and line.name
            elements.append(replace(loaded, id=span.id, element=element, frame=frame, skeleton=skeleton))
    return elements


def _is_rated(line: JoistLine) -> bool:
    return line.spans[0].joists.catalogue is not None


def outlines_of(beam: Beam) -> list[Outline]:
    outlines = []
    for number, span in enumerate(beam.line.spans):
        own = span.joists.section or _SPAN
        over = _SUPPORT if span.joists.section is None else span.joists.support_section or own
        start, end = (over if hogs else own for hogs in beam.hogs[number : number + 2])
        walls = [x_m + beyond for *_, x_m in span.line_loads for beyond in (0.0, _JUST_BEYOND_M)]
        outlines.append(
            Outline(
                id=span.id,
                kind="beam",
                frame=beam.line.name if beam.hogs.any() else None,
                length_m=span.length_m,
                from_m=0.0,
                to_m=span.length_m,
                sections=(over,) * 3 if beam.is_cantilever[number] else (start, own, end),
                support_zone=span.joists.support_zone,
                buckling_length_m=None,
                buckling_length_lateral_m=None,
                is_loaded=True,
                knots_m=sorted(walls),
            )
        )
    return outlines


def _elements(beam: Beam) -> Iterator[tuple[int, LoadedElement]]:
    """Each place, with the number of its span."""
    building, effects, outlines = beam.building, JoistEffects(beam), outlines_of(beam)
    # Stations are chosen for every mix of the actions, so those that do not load the floor are left out.
    acting = {name: building.actions[name] for name in effects.arrangements}
    if _is_rated(beam.line):
        stations = choose_stations(outlines, effects.at, acting)
    else:
        stations = shifted_stations(outlines, effects.at, building.model_copy(update={"actions": acting}))
    forces = [_forces(effects, stations, is_released=False)]
    forces += [_forces(effects, stations, is_released=True)] if beam.is_bare.any() else []
    skeleton = None
    if (beam.hogs & ~beam.is_root).any() and not _is_rated(beam.line):
        skeleton = plane_skeleton(
            beam.line.name,
            beam.solver,
            outlines,
            lambda spans, x_m: effects.at(spans, x_m, is_released=False),
            effects.arrangements,
        )
    for place in stations.places:
        number = int(stations.members[place.stations.start])
        # Until the concrete cracks at the end of the top bars, a support has its elastic moment too.
        is_over_support = place.name != "span" and beam.hogs[number + (place.name == "end")]
        own, shifted = place.stations, slice(place.stations.stop, place.stations_with_shift.stop)
        parts = [(forces[-1], own), (forces[-1], shifted)]
        if is_over_support and len(forces) > 1:
            parts.insert(1, (forces[0], own))
        yield (
            number,
            LoadedElement(
                id=place.member,
                element=_element(building, beam.line.spans[number], place),
                forces={name: _gathered(name, parts) for name in effects.arrangements},
                arrangements=effects.arrangements,
                place=place.name,
                section=place.section,
                frame=place.frame,
                x_m=np.concatenate([stations.x_m[which] for _, which in parts]).tolist(),
                shifted_count=place.shifted_count,
                length_m=place.length_m,
                skeleton=skeleton,
            ),
        )


def _gathered(name: str, parts: Sequence[tuple[dict[str, Array], slice]]) -> dict[str, Array]:
    _, shear, moment = np.concatenate(
        [forces[name][..., which] for forces, which in parts], axis=-1
    ).swapaxes(0, 1)
    return {"V_kn": shear, "M_knm": moment}


def _forces(effects: JoistEffects, stations: Stations, *, is_released: bool) -> dict[str, Array]:
    """Nearer to a support than d from its face, the shear is that at d (CE Anejo 19, 6.2.1(8))."""
    beam, spans = effects.beam, stations.members
    forces = effects.at(spans, stations.x_m, is_released=is_released)
    reach_m = np.array([_clear_of_shear_m(beam.building, span) for span in beam.line.spans])
    if reach_m.any():
        low, high = reach_m.copy(), beam.lengths_m - reach_m
        low[0] *= not beam.line.overhangs[0]
        high[-1] += reach_m[-1] * beam.line.overhangs[1]
        at_d = effects.at(spans, np.clip(stations.x_m, low[spans], high[spans]), is_released=is_released)
        for name, each in forces.items():
            each[:, 1] = at_d[name][:, 1]
    return forces


def _clear_of_shear_m(building: Building, span: JoistSpan) -> float:
    """With stirrups the struts may crush at the face, and a wall may stand near it, so d is not taken."""
    joists = span.joists
    if joists.support_width_mm is None or span.line_loads:
        return 0.0
    if joists.catalogue is not None:
        d_mm = _D_OVER_H * joists.catalogue.depth_mm
    else:
        sections = [building.sections[name] for name in (joists.section, joists.support_section) if name]
        has_ties = any(each.stirrups or each.inclined_bars for each in sections)
        d_mm = 0.0 if has_ties else min(_least_d_mm(each) for each in sections)
    return min((joists.support_width_mm / 2 + d_mm) / 1e3, _MOST_OF_A_SPAN * span.length_m)


def _least_d_mm(section: Section) -> float:
    return min((max(depth, section.h_mm - depth) for _, depth, _, _ in section.layers_mm), default=0.0)


def _element(building: Building, span: JoistSpan, place: Place) -> Element:
    if span.joists.catalogue is None:
        return Element(kind=JOIST, section=building.sections[place.section])
    return _rated(span.joists, is_over_support=place.section == _SUPPORT)


def _rated(joists: Joists, *, is_over_support: bool) -> Element:
    catalogue, factor = joists.catalogue, per_joist(joists)
    assert catalogue is not None
    rated = Rated(
        factor * catalogue.sagging_knm,
        factor * catalogue.hogging_knm * is_over_support,
        factor * catalogue.shear_kn,
    )
    outline = {"b_mm": 1e3 * joists.spacing_m, "h_mm": catalogue.depth_mm, "concrete": catalogue.concrete}
    return Element(
        kind=CATALOGUE_JOIST,
        section=Section.model_validate(outline | {"bars": []}),
        details=rated,
        description=phrase(
            "{depth:g} deep; by its catalogue, one joist resists {sagging:.1f} kNm sagging, {hogging:.1f} "
            "kNm hogging and {shear:.1f} kN",
            depth=catalogue.depth_mm,
            sagging=rated.sagging_knm,
            hogging=rated.hogging_knm,
            shear=rated.shear_kn,
        ),
    )
