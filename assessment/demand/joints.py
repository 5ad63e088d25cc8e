"""The joints between beams and columns as elements, with the horizontal shear that each takes."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from assessment.building import Building
from assessment.building.sections import Section
from assessment.building.stated import JointDetail, joint_details, transverse_beams
from assessment.codes.asce41 import joints as code
from assessment.core.arrays import Array
from assessment.core.text import Text
from assessment.core.wording import formula, join, names, phrase, tr
from assessment.demand.effects import Demand
from assessment.demand.element import Element, ElementKind
from assessment.demand.loaded_elements import LoadedElement
from assessment.demand.nodes import Arm, MemberForces, Node, nodes
from assessment.demand.notes import Notes

JOINT = ElementKind(
    name="joint",
    title=tr("joint"),
    plural=tr("joints"),
    remedy=tr("a survey of its ties; if it has none, a jacket or haunches"),
    places={"head": tr("head"), "head x": tr("head, along x"), "head y": tr("head, along y")},
)
DOUBT = "joint-shear"
_LEVER_ARM = 0.9
"""Of a beam's effective depth: the usual distance between its chords."""
_KINDS = {
    code.INTERIOR: tr("interior joint"),
    code.EXTERIOR: tr("exterior joint"),
    code.KNEE: tr("knee joint"),
}

Bars = tuple[tuple[str, float], ...]
"""The steel and the area in mm² of each layer."""


@dataclass(frozen=True, kw_only=True)
class Panel:
    """A joint in one plane, besides its column's section. Lengths are in mm."""

    kind: int
    is_turned: bool
    """The column's width, and not its depth, lies in the plane."""
    beam_width: float
    eccentricity: float
    has_ties: bool
    has_transverse_beams: bool
    stretched: tuple[Bars, Bars] | None
    """The beams' bars that yield under a positive shear and a negative one. None if they do not bound it."""
    relief: float
    """The shear of the column above, over the force of those bars."""


def is_answered(building: Building) -> bool:
    """Whether the engineer vouches in writing for the ties and transverse beams that the file leaves out."""
    return any(key.partition(":")[0].split()[:1] == [DOUBT] for key in building.justified)


def stretched_bars(beam: Section, *, sagging: bool) -> Bars | None:
    """Those at mid-depth yield whichever face is in tension. Bars bound no beam with CFRP or angles."""
    if beam.laminates or beam.angles:
        return None
    third = beam.h_mm / 3
    layers = beam.layers_mm
    return tuple(
        (steel, area) for area, at, _, steel in layers if (at >= third if sagging else at <= 2 * third)
    )


def joint_elements(building: Building, demand: Demand, notes: Notes) -> Iterator[LoadedElement]:
    """Those at which a beam passes a moment to the column below it, if there is an earthquake."""
    if not demand.seismic:
        return
    every = list(nodes(demand))
    details = joint_details(building, _joint_ids(building, every))
    across = transverse_beams(building)
    by_frame: dict[str, list[tuple[Node, list[Arm]]]] = defaultdict(list)
    for node in filter(_is_held, every):
        for axis in (0, 1):
            # A slab fails around its column, by punching.
            beams = [
                each for each in node.along(axis) if not (each.is_hinged or each.member in building.strips)
            ]
            if beams:
                by_frame[node.frame].append((node, beams))
    member_forces, unstated = MemberForces(demand), []
    for frame, planes in by_frame.items():
        points = [point for node, beams in planes for point in _points(building, node, beams)]
        effects, first = member_forces.at(frame, points), 0
        for node, beams in planes:
            own = slice(first, first := first + len(beams) + (node.above is not None))
            detail = details[node.id]
            if detail.transverse_beams is None and (
                stated := [across[b.member] for b in beams if b.member in across]
            ):
                detail = detail._replace(transverse_beams=all(stated))
            unstated += [node.id] * (detail.ties is None)
            yield _loaded(
                building, node, beams, detail, {name: each[:, :, own] for name, each in effects.items()}
            )
    if unstated and not is_answered(building):
        notes.assumptions.append(
            phrase(
                "The joints at the heads of {names} are taken to have no ties, since `[[joints]]` states "
                "none. Ties make a joint 1.5 to 2 times as strong.",
                names=names(unstated),
            )
        )


def _joint_ids(building: Building, found: Sequence[Node]) -> list[str]:
    """`[[detailing.joints]]` may also name a joint that has no beam."""
    return [*(node.id for node in found), *(every_joint(building) if building.detailing else ())]


def every_joint(building: Building) -> list[str]:
    """The ids of those of the frames and of the structure."""
    ids = [joint.id for frame in building.frames for joint in frame.layout().joints]
    return ids + ([joint.id for joint in building.structure.layout().joints] if building.structure else [])


def _is_held(node: Node) -> bool:
    return node.below is not None and any(not each.is_hinged for each in (node.below, node.above) if each)


def _sides_mm(building: Building, node: Node, axis: int) -> tuple[float, float]:
    """The column's depth in that plane, and its width."""
    assert node.below is not None
    column = building.sections[node.below.section]
    return (column.h_mm, column.b_mm) if node.below.axis == axis else (column.b_mm, column.h_mm)


def _points(building: Building, node: Node, beams: Sequence[Arm]) -> Iterator[tuple[str, float]]:
    """Each beam at the column's face, and then the foot of the column above."""
    face_m = _sides_mm(building, node, beams[0].axis)[0] / 2e3
    yield from ((beam.member, beam.x_m(min(face_m, beam.length_m / 2))) for beam in beams)
    if node.above is not None:
        yield node.above.member, 0.0


def lever_arm_m(beam: Section) -> float:
    """Between its chords, with the face in tension that gives less."""
    halves: dict[bool, list[tuple[float, float]]] = defaultdict(list)
    for area, depth, _, _ in beam.layers_mm:
        if abs(depth - beam.h_mm / 2) >= beam.h_mm / 4:
            halves[depth > beam.h_mm / 2].append((max(depth, beam.h_mm - depth), area))
    depths = [sum(d * area for d, area in own) / sum(area for _, area in own) for own in halves.values()]
    return _LEVER_ARM * min(depths, default=0.9 * beam.h_mm) / 1e3


def _loaded(
    building: Building, node: Node, beams: Sequence[Arm], detail: JointDetail, effects: dict[str, Array]
) -> LoadedElement:
    """The shear at mid-height is ΣM/z of the beams, less the shear of the column above."""
    assert node.below is not None
    axis, sections = beams[0].axis, [building.sections[beam.section] for beam in beams]
    levers_m = np.array([lever_arm_m(section) for section in sections])
    per_moment = np.array([beam.side for beam in beams]) / levers_m
    forces = {}
    for action, each in effects.items():
        shear = each[:, 2, : len(beams)] @ per_moment
        if node.above is not None:
            shear = shear - node.column_shear(each[:, :, -1], axis)
        forces[action] = {"V_kn": shear[:, None]}
    panel = _panel(building, node, beams, detail, float(levers_m.min()))
    steels = (steel for bars in panel.stretched or () for steel, _ in bars)
    element = Element(
        kind=JOINT,
        section=building.sections[node.below.section],
        description=_described(panel, _sides_mm(building, node, axis)),
        details=panel,
        other_materials=tuple(sorted(set(steels))),
        hosts=(node.below.member,),
    )
    return LoadedElement(
        id=node.below.member,
        place="head" if node.is_plane else f"head {'xy'[axis]}",
        element=element,
        forces=forces,
        section=node.below.section,
        frame=node.frame,
    )


def _panel(
    building: Building, node: Node, beams: Sequence[Arm], detail: JointDetail, lever_m: float
) -> Panel:
    assert node.below is not None
    axis, above = beams[0].axis, node.above
    if_unknown = node.is_plane and is_answered(building)
    has_ties = if_unknown if detail.ties is None else detail.ties
    if not isinstance(has_ties, bool):
        has_ties = bool(code.ties_conform(has_ties.spacing_mm, _sides_mm(building, node, axis)[0]))
    is_confined = detail.transverse_beams
    if is_confined is None:
        is_confined = if_unknown or are_confining(building, node, 1 - axis)
    by_sense = [
        [stretched_bars(building.sections[beam.section], sagging=sense * beam.side > 0) for beam in beams]
        for sense in (1, -1)
    ]
    positive, negative = (tuple(layer for bars in own for layer in bars or ()) for own in by_sense)
    return Panel(
        kind=code.kind_of(
            beams=len({beam.side for beam in node.along(axis)}), has_column_above=above is not None
        ),
        is_turned=node.below.axis != axis,
        beam_width=min(building.sections[beam.section].b_mm for beam in node.along(axis)),
        eccentricity=detail.eccentricity_mm or 0.0,
        has_ties=has_ties,
        has_transverse_beams=is_confined,
        stretched=None if None in by_sense[0] else (positive, negative),
        # The columns bend about their mid-heights.
        relief=2 * lever_m / (node.below.length_m + above.length_m) if above and not above.is_hinged else 0.0,
    )


def are_confining(building: Building, node: Node, axis: int) -> bool:
    """Beams on both sides, each over 3/4 of the column's face (ACI 318-14 18.8.4.2; unverified)."""
    least_mm = 0.75 * _sides_mm(building, node, axis)[1]
    return (
        len({beam.side for beam in node.along(axis) if building.sections[beam.section].b_mm >= least_mm}) == 2
    )


def _described(panel: Panel, sides_mm: tuple[float, float]) -> Text:
    parts = [
        formula(
            "{kind} {width:g} × {depth:g}", kind=_KINDS[panel.kind], width=sides_mm[1], depth=sides_mm[0]
        ),
        tr("with ties") if panel.has_ties else tr("no ties"),
    ]
    return join([*parts, *[tr("with transverse beams")] * panel.has_transverse_beams], "; ")
