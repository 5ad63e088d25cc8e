"""Article 5.7: the joints of beams and columns."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from assessment.analyses.detailing.cage import Cage
from assessment.analyses.detailing.pieces import Piece, Pieces, Stretch
from assessment.analyses.detailing.sheet import Sheet
from assessment.analyses.detailing.terms import Terms
from assessment.analyses.detailing.unknown import Given, Maybe, Unknown
from assessment.building.model import matching_members
from assessment.codes.cirsoc103 import general, joints

_KEY = "detailing.joints"


class DetailedJoint(NamedTuple):
    columns: list[Cage]
    """The lower one first."""
    beams: list[Cage]
    ends: list[Stretch]
    """Of those columns that are members."""
    is_turned: bool = False
    """The cages of `columns` are turned a quarter from the one by which the file counts the hoops' legs."""


def check_joints(
    terms: Terms, builder: Pieces, pieces: Sequence[Piece], in_space: Iterable[tuple[str, DetailedJoint]]
) -> Iterator[Sheet]:
    """`in_space` has those of a structure, each once for each of its planes."""
    by_id = {piece.id: piece for piece in pieces}
    found = {
        each.joint.id: DetailedJoint(
            [builder.cage(name) for name in each.column_sections],
            [builder.cage(name) for name in each.beam_sections],
            [by_id[column.id].stretches[at] for column, at in ((each.below, -1), (each.above, 0)) if column],
        )
        for each in builder.joints
    }
    for piece in pieces:
        if not piece.is_in_frame and piece.ends and (support := piece.ends[0].support) is not None:
            if isinstance(support, Unknown):
                sheet = Sheet(piece.id, "joint")
                sheet.lacks("5.7", "joint_hoops", support)
                yield sheet
            else:
                found[piece.id] = DetailedJoint([support.cage], [end.cage for end in piece.ends], [])
    planes = defaultdict(list)
    for name, joint in (*found.items(), *in_space):
        planes[name].append(joint)
    entries = defaultdict(list)
    for number, entry in enumerate(terms.tables.joints, start=1):
        place = f"{_KEY}[{number}].joints"
        for name in matching_members(entry.joints, planes, place) if entry.joints else planes:
            entries[name].append(entry)
    for name, own in planes.items():
        sheet = Sheet(name, "joint")
        for joint in own:
            _check_joint(sheet, joint, Given.merged(_KEY, *entries[name]))
        yield sheet


def _check_joint(sheet: Sheet, joint: DetailedJoint, given: Given) -> None:
    lower = joint.columns[0]
    sheet.at_most("5.7.4", "eccentricity", given["eccentricity_mm"], joints.max_eccentricity(lower.b))
    b_j = min(joints.effective_width(beam.b, lower.b, lower.d) for beam in joint.beams)
    sheet.values["b_j_mm"] = min(b_j, sheet.values.get("b_j_mm", b_j))
    for end in joint.ends:
        for lateral, needed in end.needed_hoops.items():
            sheet.at_least("5.7.5.1", "joint_hoops", _hoops(given, lateral), needed)
    for column in joint.columns:
        for lateral in (False, True):
            required: Maybe = column.no_stirrups
            if (stirrups := column.stirrups) is not None:
                required = (
                    (stirrups.lateral_area_mm2 if lateral else stirrups.area_mm2) * 1e3 / stirrups.spacing_mm
                )
            sheet.at_least("5.7.5.1", "joint_hoops", _hoops(given, lateral != joint.is_turned), required)
        between = column.section.steel_area_mm2 - sum(column.column_faces)
        sheet.at_least("5.7.5.2", "joint_bars", between, joints.min_vertical_steel(max(column.column_faces)))
        if column.b > b_j:
            sheet.at_most("5.7.6", "bar_spread", column.bar_spread, b_j)


def _hoops(given: Given, lateral: bool) -> Maybe:
    """mm²/m."""
    hoops = given["hoops"]
    if hoops is not True:
        return hoops if isinstance(hoops, Unknown) else 0.0
    legs = given.get("hoops.lateral_legs" if lateral else "hoops.legs", 2)
    return legs * general.bar_area(given["hoops.diameter_mm"]) * 1e3 / given["hoops.spacing_mm"]
