"""The beams of frames and structures that name a slab as their section, each with the strip that it is."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from assessment.building.frames import Frame
from assessment.building.materials import Material
from assessment.building.quantities import require_known
from assessment.building.sections import Section
from assessment.building.slabs import Slab
from assessment.building.space import SpaceLayout, SpaceStructure, polygons
from assessment.building.strips import Strip
from assessment.building.structural import SectionNames
from assessment.core.errors import InputError
from assessment.core.wording import phrase, tr

LATERAL_STIFFNESS = 0.4
"""EN 1992-1-1 I.1.2(1): the part of a strip's stiffness that counts under horizontal loads. Unverified."""
_ON_A_SIDE_M = 1e-3


class BeamStrip(NamedTuple):
    strip: Strip
    at_support: tuple[bool, bool, bool]
    """Whether its start, its span and its end have the bars of a support."""

    @property
    def section_names(self) -> SectionNames:
        start, span, end = (self.strip.section_name(at_support=each) for each in self.at_support)
        return start, span, end


class _Beam(NamedTuple):
    id: str
    sections: SectionNames
    axis: str
    panels_m: tuple[float, float]
    span_m: float
    is_supported: tuple[bool, bool]
    is_cantilever: bool
    is_in_a_frame: bool


def slab_strips(
    slabs: Mapping[str, Slab], frames: Sequence[Frame], structure: SpaceStructure | None, *, sways: bool
) -> dict[str, BeamStrip]:
    """By the beam's id. A building `sways` if horizontal loads act on it."""
    beams = [beam for frame in frames for beam in _of_frame(frame, slabs)]
    beams += _of_structure(structure.layout(), slabs) if structure else []
    known: dict[tuple[object, ...], Strip] = {}
    found = {}
    for beam in beams:
        if len(set(beam.sections)) > 1:
            raise InputError(tr("is a strip of a slab, so it takes no other section at its ends"), beam.id)
        panels_m = tuple(sorted(round(each, 3) for each in beam.panels_m))
        key = (
            beam.sections[1],
            beam.axis,
            panels_m,
            round(min(beam.span_m, panels_m[1]), 3),
            beam.is_in_a_frame,
        )
        if key not in known:
            known[key] = Strip(
                name=key[0],
                slab=slabs[key[0]],
                axis=beam.axis,
                panels_m=(panels_m[0], panels_m[1]),
                span_m=key[3],
                is_weighed=beam.is_in_a_frame,
                stiffness_share=LATERAL_STIFFNESS if sways else 1.0,
            )
        start, end = beam.is_supported
        found[beam.id] = BeamStrip(
            known[key], (True, True, True) if beam.is_cantilever else (start, False, end)
        )
    return found


def strip_sections(
    slabs: Mapping[str, Slab],
    strips: Mapping[str, BeamStrip],
    sections: Mapping[str, Section],
    materials: Mapping[str, Material],
) -> dict[str, Section]:
    """The sections that the slabs add to the file's. A slab's own name stands for one of them."""
    found = {}
    for name, slab in slabs.items():
        if name in sections:
            raise InputError(tr("a section has the same name; rename one of them"), f"slabs.{name}")
        own = {id(each.strip): each.strip for each in strips.values() if each.strip.name == name}
        if not own:
            raise InputError(
                tr("no beam of a frame or of the structure names it as its section"), f"slabs.{name}"
            )
        for strip in own.values():
            for at_support in (True, False):
                found[name] = found[strip.section_name(at_support=at_support)] = strip.sections[
                    "whole", at_support
                ]
        found[name].check_materials(materials, f"slabs.{name}")
        if slab.ribs and slab.ribs.stirrups and slab.ribs.stirrups.steel:
            steels = [key for key, each in materials.items() if each.kind == "rebar"]
            require_known(slab.ribs.stirrups.steel, steels, tr("rebar"), f"slabs.{name}.ribs.stirrups.steel")
    return found


def _of_frame(frame: Frame, slabs: Mapping[str, Slab]) -> Iterator[_Beam]:
    layout, place = frame.layout(), f"frames[{frame.name!r}].slab_spans_m"
    carried, members = layout.carried_joints(), layout.members
    spans = [[members[index] for index in span] for span in layout.spans()]
    longest_m = max((sum(each.length_m for each in span) for span in spans), default=0.0)
    for span in spans:
        for member in (each for each in span if not slabs.keys().isdisjoint(each.sections)):
            if frame.slab_spans_m is None or not any(frame.slab_spans_m):
                raise InputError(
                    phrase("is needed, since beam {id} is a strip of a slab", id=member.id), place
                )
            yield _Beam(
                member.id,
                member.sections,
                frame.direction,
                frame.slab_spans_m,
                longest_m,
                (member.start in carried, member.end in carried),
                not {span[0].start, span[-1].end} <= carried,
                is_in_a_frame=True,
            )


def _of_structure(layout: SpaceLayout, slabs: Mapping[str, Slab]) -> Iterator[_Beam]:
    flat = defaultdict(list)
    for panel in layout.floors:
        if panel.span == "flat":
            flat[panel.level].append(panel)
    for span in layout.spans:
        for member in (layout.members[index] for index in span.members):
            if slabs.keys().isdisjoint(member.sections):
                continue
            ends = [(layout.joints[at].x_m, layout.joints[at].y_m) for at in (member.start, member.end)]
            panels_m = [
                panel.area_m2 / math.dist(*side)
                for panel in flat[member.level]
                for side in polygons.sides(panel.outline_m)
                if all(_lies_on(side, end) for end in ends)
            ]
            if not panels_m:
                cause = phrase(
                    'beam {id} is a strip of a slab, but no floor beside it has `span = "flat"`', id=member.id
                )
                raise InputError(cause, "structure.floors")
            is_supported = [
                layout.column_below(at) is not None
                or layout.joints[at].holds(2)
                or at in (span.start, span.end)
                for at in (member.start, member.end)
            ]
            yield _Beam(
                member.id,
                member.sections,
                span.along,
                (panels_m[0], sum(panels_m[1:])),
                # A short cantilever has the column strip of the span behind it.
                math.inf if span.is_cantilever else span.length_m,
                (is_supported[0], is_supported[1]),
                span.is_cantilever,
                is_in_a_frame=False,
            )


def _lies_on(side: tuple[polygons.Point, polygons.Point], point: polygons.Point) -> bool:
    return math.dist(side[0], point) + math.dist(point, side[1]) - math.dist(*side) < _ON_A_SIDE_M**2
