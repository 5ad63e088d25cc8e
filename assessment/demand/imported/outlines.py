"""The extent of each imported member: its stations, its length and its buckling lengths."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from assessment.building.exports.model import ExportedFrame, ExportedModel
from assessment.building.members import Member
from assessment.core.errors import InputError
from assessment.core.wording import listed, phrase, tr
from assessment.demand.effects import Outline
from assessment.demand.imported.claims import Claim
from assessment.demand.imported.free_lengths import free_lengths_m
from assessment.demand.imported.layouts import Rows
from assessment.demand.notes import Notes

_SAME_END_M = 0.011
_DEEPEST_BEAM_M = 1.5
"""A column whose last station is further than this below its storey's top does not span that storey."""


def outlines_of(
    members: Sequence[Member],
    claims: Sequence[Claim],
    read: Sequence[Rows],
    model: ExportedModel,
    notes: Notes,
) -> list[Outline]:
    diagrams = [claim.diagram for claim in claims]
    is_curved = np.any([diagram.is_curved() for diagram in diagrams], axis=0)
    knots: dict[int, set[float]] = defaultdict(set)
    for diagram in diagrams:
        rows = is_curved[diagram.members]
        for index, x_m in zip(diagram.members[rows].tolist(), diagram.x_m[rows].tolist(), strict=True):
            knots[index].add(x_m)
    by_name = model.by_name()
    frames = [by_name.get(member.id, ExportedFrame(member.id)) for member in members]
    outlines, guessed, shortened = [], [], []
    for index, (member, frame, (from_m, to_m)) in enumerate(
        zip(members, frames, _extents(members, claims), strict=True)
    ):
        modelled = _modelled_length_m(frame, to_m, model)
        outlines.append(
            _outline(member, member.length_m or modelled, from_m, to_m, sorted(knots.get(index, ())))
        )
        if member.length_m is None and modelled is None and to_m > from_m:
            guessed.append(index)
        elif member.length_m and modelled and member.length_m < 0.98 * modelled:
            shortened.append(f"{member.id} ({member.length_m:g} < {modelled:g})")
    free = free_lengths_m(outlines, frames, claims, model)
    for index, length_m in free.items():
        in_plane, lateral = members[index].buckling_lengths_m(length_m)
        outlines[index] = replace(
            outlines[index], buckling_length_m=in_plane, buckling_length_lateral_m=lateral
        )
    defaulted = {
        index
        for index, member in enumerate(members)
        if member.kind == "column" and not (member.buckling_length_m and member.buckling_length_lateral_m)
    }
    in_etabs = {name for rows in read if rows.heading == "column" for names in rows.names for name in names}
    short = [outlines[index] for index in guessed if index in defaulted and members[index].id in in_etabs]
    _note_lengths([outlines[index] for index in guessed], short, shortened, notes)
    _note_buckling(bool(defaulted), [f"{members[i].id} ({free[i]:g})" for i in free if i in defaulted], notes)
    return outlines


def _extents(members: Sequence[Member], claims: Sequence[Claim]) -> list[tuple[float, float]]:
    diagrams = [claim.diagram for claim in claims]
    starts = np.array([diagram.x_m[diagram.first_rows] for diagram in diagrams])
    ends = np.array([diagram.x_m[diagram.last_rows] for diagram in diagrams])
    short = (starts > starts.min(axis=0) + _SAME_END_M) | (ends < ends.max(axis=0) - _SAME_END_M)
    if short.any():
        case, index = np.argwhere(short)[0]
        cause = phrase(
            "on member '{id}', the rows of '{name}' run from {start:g} to {end:g} m, and others from "
            "{other_start:g} to {other_end:g} m",
            id=members[index].id,
            name=claims[case].name,
            start=starts[case, index],
            end=ends[case, index],
            other_start=starts[:, index].min(),
            other_end=ends[:, index].max(),
        )
        raise InputError(cause, "tables.forces")
    return list(zip(starts.min(axis=0).tolist(), ends.max(axis=0).tolist(), strict=True))


def _modelled_length_m(frame: ExportedFrame, to_m: float, model: ExportedModel) -> float | None:
    """Between its joints: as stated, from its end offset, or as the height of a column's storey."""
    if frame.length_m is not None:
        return frame.length_m if frame.length_m > to_m - _SAME_END_M else None
    if frame.end_offset_m is not None:
        return round(to_m + frame.end_offset_m, 5)
    height = model.storey_heights_m.get(frame.id.rpartition("/")[0])
    spans_it = height is not None and -_SAME_END_M < height - to_m < _DEEPEST_BEAM_M
    return height if frame.kind == "column" and spans_it else None


def _outline(
    member: Member, known_m: float | None, from_m: float, to_m: float, knots_m: list[float]
) -> Outline:
    place = f"members[{member.id!r}]"
    if member.length_m is not None and to_m > member.length_m + _SAME_END_M:
        cause = phrase(
            "is {length_m:g} m, but the table has forces at {to_m:g} m", length_m=member.length_m, to_m=to_m
        )
        raise InputError(cause, f"{place}.length_m")
    if from_m == to_m and len(set(member.sections)) > 1:
        raise InputError(tr("has one station in the table of forces, so only `section` applies"), place)
    # Stations start at the face of a support, and the other support is taken to be as wide.
    length = known_m or (from_m + to_m if to_m > from_m else None)
    in_plane, lateral = member.buckling_lengths_m(length)
    return Outline(
        id=member.id,
        kind=member.kind,
        length_m=length or 0.0,
        from_m=from_m,
        to_m=to_m,
        sections=member.sections,
        support_zone=member.support_zone,
        buckling_length_m=in_plane,
        buckling_length_lateral_m=lateral,
        is_loaded=bool(knots_m),
        knots_m=knots_m,
    )


def _note_lengths(guessed: list[Outline], short: list[Outline], shortened: list[str], notes: Notes) -> None:
    columns_first = sorted(guessed, key=lambda member: member.kind != "column")
    if lengths := listed(f"{member.id} ({member.length_m:g})" for member in columns_first):
        notes.assumptions.append(
            phrase(
                "No table gives the length of these members, so it is taken as their last station plus "
                "their first, in m: {lengths}.",
                lengths=lengths,
            )
        )
    if lengths := listed(f"{member.id} ({member.length_m:g} m)" for member in short):
        notes.warnings.append(
            phrase(
                "ETABS ends a column's stations below the beams, so these buckling lengths may be "
                "short by a beam's depth: {lengths}. Give `length_m`, or export \"Frame Assignments - "
                'Summary" too.',
                lengths=lengths,
            )
        )
    if lengths := listed(shortened):
        notes.warnings.append(
            phrase(
                "`length_m` is used, though it is less than the model's length, in m: {lengths}.",
                lengths=lengths,
            )
        )


def _note_buckling(is_defaulted: bool, free: list[str], notes: Notes) -> None:
    if is_defaulted:
        notes.assumptions.append(
            tr(
                "An imported column with no buckling length takes its own length in both planes, as if both "
                "ends were held and the building did not sway. The force table cannot show this. If the "
                "building sways, give the buckling lengths, or export forces that include P-Delta effects."
            )
        )
    if lengths := listed(free):
        notes.assumptions.append(
            phrase(
                "In the model nothing holds these columns where they meet the next, so they buckle "
                "over the length of the whole, in m: {lengths}.",
                lengths=lengths,
            )
        )
