"""A scene, and an assessment's results, as the plain data that the view's script reads."""

from collections.abc import Iterator
from typing import Any

from assessment.building import Building
from assessment.building.elements import element_ids
from assessment.building.model import matching_members
from assessment.building.sections import Section
from assessment.core.labels import labelled
from assessment.core.languages import LANGUAGES, Language
from assessment.core.text import Words
from assessment.core.wording import say
from assessment.demand.flat_slabs import STRIP
from assessment.report.findings import Findings
from assessment.report.own_labels import report_labels
from assessment.report.section_words import bars_words, element_words, shape_words, stirrups_words
from assessment.report.view.marks import Numbered, Say, element_spot, results
from assessment.report.view.scene import DrawnFloor, DrawnMember, PointLoad, Scene, Vector
from assessment.report.view.words import KINDS, WORDS


def view_data(
    building: Building, scene: Scene, language: Language, findings: Findings | None = None
) -> dict[str, Any]:
    labels = report_labels(building, building.sections)

    def said(words: Words) -> str:
        return say(labelled(words, labels), language)

    sections = Numbered()
    items = [_member(member, sections, said) for member in scene.members]
    for item in items:
        if item["id"] in building.strips:
            item["kind"] = said(STRIP.title)
    items += (_floor(floor, said) for floor in scene.floors)
    items += (
        {"id": each.id, "shape": "support", "kind": said(WORDS[each.kind]), "held": each.kind}
        | {"level": each.level, "at": _rounded(each.at)}
        for each in scene.supports
    )
    items += _others(building, scene, findings, sections, said)
    return {
        "decimal": LANGUAGES[language].decimal,
        "words": {key: said(words) for key, words in WORDS.items()},
        "items": items,
        "sections": [_section(name, building.sections[name], said) for name in sections],
        "pointLoads": [_point_load(load, said) for load in scene.point_loads],
        "grid": [[line.name, line.axis, line.position_m, line.is_arbitrary] for line in scene.grid],
        "levels": sorted(scene.levels_m.items(), key=lambda level: level[1]),
        "zones": [(said(zone), members) for zone, members in _zones(building)],
        "remarks": [said(remark) for remark in scene.remarks],
        "results": None if findings is None else results(findings, said),
    }


def _rounded(vector: Vector) -> list[float]:
    return [round(each, 4) for each in vector]


def _load_name(action: str, case: str | None) -> str:
    return action if case is None else f"{action} ({case})"


def _member(member: DrawnMember, sections: Numbered, said: Say) -> dict[str, Any]:
    item: dict[str, Any] = {
        "id": member.id,
        "shape": "beam" if member.kind == "beam" else "column",
        "kind": said(KINDS[member.kind]),
        "level": member.level,
        "ends": [_rounded(member.start), _rounded(member.end)],
        "top": _rounded(member.top),
        "sections": [sections[name] for name in member.sections],
    }
    if len(set(member.sections)) > 1:
        item["supportZone"] = round(member.support_zone, 4)
    if any(member.hinges):
        item["hinges"] = member.hinges
    if member.loads:
        item["loads"] = [
            [_load_name(said(load.action), load.case), load.from_m, load.to_m, *load.kn_m, load.towards]
            for load in member.loads
        ]
    return item


def _floor(floor: DrawnFloor, said: Say) -> dict[str, Any]:
    return {
        "id": floor.id,
        "shape": "floor",
        "kind": said(KINDS["floor"]),
        "level": floor.level,
        "outline": [_rounded(corner) for corner in floor.outline],
        "span": floor.span,
        "cantilever": floor.is_cantilever,
        "areaLoads": [(said(action), load) for action, load in floor.loads_kn_m2.items()],
        "edgeLoads": [(said(action), load) for action, load in floor.edge_loads_kn_m.items()],
    }


def _point_load(load: PointLoad, said: Say) -> dict[str, Any]:
    name = _load_name(said(load.action), load.case)
    return {"name": name, "on": load.on, "at": _rounded(load.at), "level": load.level} | {
        "value": load.value,
        "towards": load.towards,
    }


def _others(
    building: Building, scene: Scene, findings: Findings | None, sections: Numbered, said: Say
) -> Iterator[dict[str, Any]]:
    """Elements, which are marked where their members meet, and whatever has no place and is only listed."""
    members = {member.id: member for member in scene.members}
    seen = {*members, *(floor.id for floor in scene.floors)}
    for member in building.listed_members():
        if member.id not in seen:
            own = [sections[name] for name in member.sections]
            yield {"id": member.id, "shape": "none", "kind": said(KINDS[member.kind]), "sections": own}
    for place in () if findings is None else findings.demand.element_places:
        if place.element is not None and place.member not in seen:
            seen.add(place.member)
            item = {"id": place.member, "shape": "none", "kind": said(place.element.kind.title)}
            item["description"] = said(element_words(place.element))
            spot = element_spot(place.element.hosts, members)
            yield item if spot is None else {**item, "shape": "spot", "at": spot[0], "level": spot[1]}
    for name in element_ids(building):
        if name not in seen:
            yield {"id": name, "shape": "none", "kind": said(KINDS["other"])}


def _section(name: str, section: Section, said: Say) -> dict[str, Any]:
    """Lengths are in mm. A layer is its depth, or None for a ring, and the diameter of each bar."""
    steels = [section.steel, *(layer.steel for layer in section.bars)]
    steels.append(section.stirrups.steel if section.stirrups else None)
    return {
        "name": said(name),
        "b": section.b_mm,
        "h": section.h_mm,
        "round": section.shape == "circle",
        "strips": section.strips_mm,
        "layers": [
            [layer.depth_mm, [group.diameter_mm for group in layer.groups for _ in range(group.count)]]
            for layer in section.bars
        ],
        "outline": said(shape_words(section)),
        "bars": said(bars_words(section)),
        "stirrups": said(stirrups_words(section)),
        "materials": ", ".join(map(said, dict.fromkeys(filter(None, [section.concrete, *steels])))),
    }


def _zones(building: Building) -> list[tuple[str, list[str]]]:
    ids = [*(member.id for member in building.listed_members()), *element_ids(building)]
    return [(zone, sorted(matching_members(names, ids, zone))) for zone, names in building.zones.items()]
