"""The beam-column joints of a frame: their strength, and their shear under the forces of any analysis."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from assessment.building import Building
from assessment.building.connections import Connection, connections
from assessment.building.layout import FrameMember, Layout
from assessment.building.sections import Section
from assessment.building.stated import JointDetail, joint_details, transverse_beams
from assessment.codes.asce41 import joints as code
from assessment.core.arrays import Array
from assessment.core.doubts import Doubt
from assessment.core.text import Text
from assessment.core.wording import names, phrase, tr
from assessment.demand.joints import every_joint, stretched_bars
from assessment.evidence.changes import Changes
from assessment.modes import webs

StrengthsOf = Callable[[str], Mapping[str, float]]
"""From a member's id to its materials' strengths, in MPa."""

_LEVER_ARM = 0.9
"""Of a beam's effective depth: the usual distance between its chords."""


class BeamEnd(NamedTuple):
    """A beam where it meets a joint. The pairs are for the bottom face in tension, and then the top one."""

    member: FrameMember
    is_left: bool
    """It lies to the left of the joint, and so ends there."""
    face_m: float
    """From the beam's start to the column's face."""
    lever_arms_m: tuple[float, float]
    yield_forces_kn: tuple[float, float]


@dataclass(frozen=True, kw_only=True)
class FrameJoint:
    connection: Connection
    beams: tuple[BeamEnd, ...]
    strength_kn: float
    """With the ties and the transverse beams that the file states, and no others."""
    best_strength_kn: float
    """With all those that the file does not rule out."""
    fc_mpa: float
    area_mm2: float
    has_ties: bool | None
    """None where that is not stated."""

    @property
    def id(self) -> str:
        return self.connection.joint.id

    def shear_kn(self, moments_knm: Sequence[Array], column_shear_kn: Array | float) -> Array:
        """From each beam's moment at the face, sagging positive, and the V of the column above."""
        chords, limits = [], []
        for beam, moment in zip(self.beams, moments_knm, strict=True):
            face = (np.asarray(moment) < 0).astype(np.intp)
            chords.append((-1 if beam.is_left else 1) * moment / np.take(beam.lever_arms_m, face))
            limits.append(np.take(beam.yield_forces_kn, face))
        return code.shear_demand(np.stack(chords, axis=-1), np.stack(limits, axis=-1), column_shear_kn)


class JointShear(NamedTuple):
    joint: FrameJoint
    shear_kn: float

    @property
    def ratio(self) -> float:
        return self.shear_kn / max(self.joint.strength_kn, 1e-9)


def frame_joints(
    building: Building,
    layouts: Iterable[Layout],
    strengths: StrengthsOf,
    confined: Mapping[str, bool] | None = None,
) -> list[FrameJoint]:
    """The joints at which a beam passes a moment to the column below it.

    `confined` says by joint whether transverse beams confine it, where a structure shows that.
    """
    meeting = [
        each for layout in layouts for each in connections(layout) if each.below and each.beam_sections
    ]
    details = joint_details(building, every_joint(building) if building.detailing or building.joints else [])
    transverse = transverse_beams(building)

    @cache
    def chords(section: str) -> list[webs.Chord]:
        return webs.chords(building.sections[section], Changes(), lateral=False)

    found = []
    for each in meeting:
        column = building.sections[each.column_sections[0]]
        beams = tuple(
            _beam_end(building.sections[name], chords(name), beam, is_left, column, strengths(beam.id))
            for beam, is_left in ((each.left, True), (each.right, False))
            if beam is not None and not beam.hinges[is_left] and (name := beam.sections[2 * is_left])
        )
        assert each.below is not None
        is_held = not each.below.hinges[1] or (each.above is not None and not each.above.hinges[0])
        if beams and is_held:
            stated = [transverse[beam.member.id] for beam in beams if beam.member.id in transverse]
            detail = details.get(each.joint.id, JointDetail())
            if detail.transverse_beams is None and stated:
                detail = detail._replace(transverse_beams=all(stated))
            if detail.transverse_beams is None and confined is not None:
                detail = detail._replace(transverse_beams=confined.get(each.joint.id, False))
            found.append(_joint(building, each, beams, strengths(each.below.id), detail))
    return found


def joint_doubt(kind: str, when: Text, shears: Iterable[JointShear]) -> Doubt | None:
    """The doubt on the joints that take more than their strength, if any does. `when` names the analysis."""
    worst: dict[str, JointShear] = {}
    for each in sorted(shears, key=lambda each: -each.ratio):
        if not each.ratio <= 1:
            worst.setdefault(each.joint.id, each)
    if not worst:
        return None
    first = next(iter(worst.values()))
    beyond = [name for name, each in worst.items() if each.shear_kn > each.joint.best_strength_kn]
    remedy = tr(
        "Survey the joints, and state their `ties` and any `transverse_beams` in `[[joints]]`; or strengthen "
        "them."
    ).with_id("survey-the-joints-and-state-their-02ae")
    if beyond:
        remedy = phrase(
            "Strengthen {joints}: no ties or transverse beams that the file allows for would be enough.",
            joints=names(beyond),
        )
    return Doubt(
        kind=kind,
        situation="seismic",
        finding=phrase(
            "{when}, the joints at the heads of {joints} take more shear than they resist by ASCE 41-17 "
            "Table 10-12, with no ties but those stated. The worst, {worst}, takes {V:.0f} kN against "
            "{VR:.0f} kN ({ratio:.2f}).",
            when=when,
            joints=names(worst),
            worst=first.joint.id,
            V=first.shear_kn,
            VR=first.joint.strength_kn,
            ratio=first.ratio,
        ),
        remedy=remedy,
        figures={name: each.ratio for name, each in worst.items()},
        answerable=not beyond,
    )


def _joint(
    building: Building,
    connection: Connection,
    beams: tuple[BeamEnd, ...],
    strengths: Mapping[str, float],
    detail: JointDetail,
) -> FrameJoint:
    column = building.sections[connection.column_sections[0]]
    bc, hc = (math.sqrt(column.area_mm2),) * 2 if column.shape == "circle" else (column.b_mm, column.h_mm)
    bb = min(building.sections[name].b_mm for name in connection.beam_sections)
    area = code.effective_area(bc / 1e3, hc / 1e3, bb / 1e3, (detail.eccentricity_mm or 0.0) / 1e3)
    kind = code.kind_of(beams=1 + connection.is_interior, has_column_above=connection.above is not None)
    fc = min(strengths[column.concrete], strengths[column.original.concrete])
    is_tied, transverse = detail.ties, detail.transverse_beams
    if not isinstance(is_tied, bool | None):
        is_tied = bool(code.ties_conform(is_tied.spacing_mm, hc))

    def strength(*, if_unknown: bool) -> float:
        gamma = code.gamma(
            kind,
            conforming=if_unknown if is_tied is None else is_tied,
            transverse_beams=if_unknown if transverse is None else transverse,
        )
        return float(code.shear_strength(gamma, fc, area))

    return FrameJoint(
        connection=connection,
        beams=beams,
        strength_kn=strength(if_unknown=False),
        best_strength_kn=strength(if_unknown=True),
        fc_mpa=fc,
        area_mm2=1e6 * float(area),
        has_ties=is_tied,
    )


def _beam_end(
    section: Section,
    chords: Sequence[webs.Chord],
    beam: FrameMember,
    is_left: bool,
    column: Section,
    strengths: Mapping[str, float],
) -> BeamEnd:
    face = min(column.h_mm / 2e3, beam.length_m / 2)
    bottom, top = (_LEVER_ARM * (chord.d or 0.9 * section.h_mm) / 1e3 for chord in chords)
    sagging, hogging = (
        math.inf
        if bars is None
        else code.PROBABLE_STRESS * sum(area * strengths[steel] for steel, area in bars) / 1e3
        for bars in (stretched_bars(section, sagging=each) for each in (True, False))
    )
    return BeamEnd(
        beam, is_left, beam.length_m - face if is_left else face, (bottom, top), (sagging, hogging)
    )
