"""Where a frame's members may yield or fail."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np

from assessment.analyses.nonlinear.assembly import Assembly
from assessment.building.sections import Section
from assessment.core.arrays import Array
from assessment.mechanics.macaulay import POINT
from assessment.mechanics.pushover import Force, Stations

Part = Literal["start", "span", "end"]

_SPAN_STATIONS = np.arange(1, 8) / 8
"""Between two of these, a uniform load's moment passes theirs by at most 1.6% of its simple-span moment."""
_NEAR = 0.04
_DEEPEST_FACES = 0.9
"""Of a member's length: what the joints at its two ends may take between them."""
_NEGLIGIBLE_BENDING_KN_M2 = 300.0
"""A tenth of the stress at which concrete cracks. A load that bends a member less makes no span hinge."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Placement:
    stations: Stations
    parts: tuple[Part, ...]
    sections: tuple[str, ...]
    """These two have one value a hinge."""
    shear_span_m: Array
    """(members,): L_v, from a hinge to the point of no moment."""
    clear_m: Array
    """(members,): between the faces of the joints."""

    def end_hinges(self, assembly: Assembly) -> tuple[dict[tuple[str, bool], int], dict[str, int]]:
        """By member: the moment hinge at each face, True for its end; and the shear hinge at its start."""
        moments: dict[tuple[str, bool], int] = {}
        shears: dict[str, int] = {}
        rows = zip(self.stations.member.tolist(), self.stations.force.tolist(), self.parts, strict=True)
        # The held part of a captive column comes last, and so is the one that meets the joint below.
        for hinge, (member, force, part) in enumerate(rows):
            if force == Force.MOMENT and part != "span":
                moments[assembly.members[member].id, part == "end"] = hinge
            elif force == Force.SHEAR and part == "start":
                shears[assembly.members[member].id] = hinge
        return moments, shears


def place_hinges(assembly: Assembly, sections: Mapping[str, Section], *, at_faces: bool) -> Placement:
    model = assembly.model
    drawn_faces = _faces(assembly, sections)
    faces = drawn_faces * at_faces
    along = model.lengths_m[:, None] * np.linspace(0, 1, 9)
    moments = assembly.gravity.forces(np.arange(len(along))[:, None], along)[0, 2].reshape(along.shape)
    sagging = np.abs(moments - np.linspace(moments[:, 0], moments[:, -1], 9, axis=1)).max(axis=1)
    loads = assembly.gravity.loads
    is_point = (loads.orders == POINT) & loads.intensities[0].any(axis=1)
    rows = []
    for index, member in enumerate(assembly.members):
        span = sections[member.sections[1]]
        is_loaded = sagging[index] > _NEGLIGIBLE_BENDING_KN_M2 * 2e-9 * span.inertia_mm4 / span.h_mm
        points = loads.start_m[is_point & (loads.members == index)] if is_loaded else None
        hinges = _on_member(member.length_m, faces[index], member.support_zone, member.sections, points)
        rows += [(index, *hinge) for hinge in hinges]
    members, forces, x_m, parts, names = zip(*rows, strict=True)
    runs = _runs(assembly)
    ends = {(row[0], row[3]): hinge for hinge, row in enumerate(rows) if row[1] == Force.MOMENT}
    twins = [(ends[first, "end"], ends[second, "start"]) for run in runs for first, second in pairwise(run)]
    stations = Stations(
        member=np.array(members),
        force=np.array(forces),
        x_m=np.array(x_m),
        in_span=np.array(parts) == "span",
        twins=np.array(twins, np.intp).reshape(-1, 2),
    )
    return Placement(
        stations=stations,
        parts=parts,
        sections=names,
        shear_span_m=_shear_spans(assembly, faces, runs),
        clear_m=model.lengths_m - drawn_faces.sum(axis=1),
    )


def _on_member(
    length: float, faces: Array, zone: float, sections: tuple[str, str, str], point_loads: Array | None
) -> Iterator[tuple[Force, float, Part, str]]:
    """`point_loads` is None if no load bends the member between its ends."""
    first, last = float(faces[0]), length - float(faces[1])
    left, right = max(zone * length, first), min((1 - zone) * length, last)
    start, span, end = sections
    taken = [first, last]
    yield Force.AXIAL, length / 2, "span", span
    ends: tuple[tuple[float, float, Part, str], ...] = (
        (first, left, "start", start),
        (last, right, "end", end),
    )
    for face, boundary, part, section in ends:
        yield Force.MOMENT, face, part, section
        yield Force.SHEAR, face, part, section
        if section != span:
            taken.append(boundary)
            yield Force.MOMENT, boundary, "span", span
            yield Force.SHEAR, boundary, "span", span
            if point_loads is not None and boundary != face:
                yield Force.MOMENT, boundary, "span", section
    if point_loads is not None:
        inner = [x for x in np.unique(point_loads).tolist() if first < x < last and x not in taken]
        taken += inner
        regular = [x for x in length * _SPAN_STATIONS if np.abs(np.subtract(taken, x)).min() > _NEAR * length]
        for x in inner + [x for x in regular if first < x < last]:
            yield Force.MOMENT, x, "span", start if x < left else end if x > right else span


def _faces(assembly: Assembly, sections: Mapping[str, Section]) -> Array:
    """(members, 2): from each joint to the face of the members that cross there."""
    model, kind = assembly.model, assembly.is_column.astype(np.intp)[:, None]
    halves = [[sections[name].h_mm / 2000 for name in member.sections[::2]] for member in assembly.members]
    reach = np.zeros((2, len(assembly.joints)))
    np.maximum.at(reach, (kind, model.ends), halves)
    faces, room = reach[1 - kind, model.ends], _DEEPEST_FACES * model.lengths_m[:, None]
    return faces * room / np.maximum(faces.sum(axis=1, keepdims=True), room)


def _runs(assembly: Assembly) -> list[list[int]]:
    """Members that run on through a joint with nothing else on it, and so are one."""
    model = assembly.model
    meeting = np.bincount(model.ends.ravel())
    runs: list[list[int]] = []
    for index, (start, _) in enumerate(model.ends.tolist()):
        follows = (
            index
            and model.ends[index - 1, 1] == start
            and assembly.is_column[index] == assembly.is_column[index - 1]
        )
        is_broken = model.hinges[index, 0] or model.hinges[index - 1, 1] or model.restraints[start].any()
        if follows and meeting[start] == 2 and not is_broken:
            runs[-1].append(index)
        else:
            runs.append([index])
    return runs


def _shear_spans(assembly: Assembly, faces: Array, runs: list[list[int]]) -> Array:
    """Half the clear length of a member held at both ends, and all of it if one end is free to turn."""
    model = assembly.model
    rigid = np.bincount(model.ends[~model.hinges], minlength=len(assembly.joints))
    holds = ~model.hinges & ((rigid > 1) | model.restraints[:, 2])[model.ends]
    spans = model.lengths_m - faces.sum(axis=1)
    for run in runs:
        spans[run] = spans[run].sum() / (2 if holds[run[0], 0] and holds[run[-1], 1] else 1)
    return spans
