"""What a section's resistance leaves out."""

from collections.abc import Sequence

from assessment.building import Building
from assessment.building.sections import Section
from assessment.codes.concrete_code import ConcreteCode
from assessment.core.arrays import Array
from assessment.core.text import Text
from assessment.core.wording import names, phrase, tr
from assessment.demand.effects import Place
from assessment.demand.space.model import FRAME
from assessment.modes.columns import is_column

_ANCHORAGE = tr("Anchorage and laps of bars: every bar is taken to reach yield.")
_NO_SHIFT = tr("The shift of the bars' tension by shear.")
_NO_SHIFT_AT_A_SECTION = tr(
    "The shift of the bars' tension by shear, where one cross-section is given without `peak_distance_m`: "
    "its moment is taken as the peak."
)
_NO_MINIMUM = tr("The minimum eccentricity of columns ({clause}), which the file turns off.")
_BEAMS = tr(
    "Minimum eccentricity and buckling of members not declared as columns, whatever their axial load."
)
_OUT_OF_PLANE = tr(
    "Moments that act on a frame's columns across its plane. That way a column only bows under its own N."
)
_JACKET = tr(
    "The interface of concrete jackets and the anchorage of their bars through the floors: a jacket is taken "
    "as monolithic, with a reduction factor."
)
_ANGLES = tr(
    "The welds of battens, and the anchorage and local buckling of steel angles. "
    "Their confinement earns nothing."
)
_CFRP = tr("Debonding of CFRP at its ends, its anchorage past columns, and its loss in a fire.")
_PLAIN = tr("Shear in concrete without bars: it is given no resistance.")
_SHIFTED = tr(
    "Where a member's section changes, its bars stop, and each section also carries the moment from up to "
    "one depth further on ({clause}). If the bars over the supports reach further, raise `support_zone`."
)
_INCLINED = tr(
    "Inclined bars are anchored, and lean so as to carry the shear of the gravity loads. They carry none of "
    "the opposite sign, and bent-up bars count up to the amount of the stirrups."
)
_FLANGE = tr("Shear between the flange and the web of T sections.")


def on_the_code(building: Building, places: Sequence[Place]) -> list[Text]:
    """The assumptions that come with the building's concrete code."""
    if not places:
        return []
    terms = building.evaluation
    code = terms.code
    found = [
        phrase(
            "Sections are checked by {bending} in bending and by {shear} in shear.",
            bending=code.bending_clause(),
            shear=code.shear.clause,
        )
    ]
    if terms.minimum_eccentricity and not code.is_eccentricity_verified and any(map(is_column, places)):
        found.append(
            phrase(
                "A column's minimum eccentricity ({clause}) is not verified against the official text.",
                clause=code.eccentricity_clause,
            )
        )
    if any(place.shifted_count and place.name != "section" for place in places):
        found.append(_SHIFTED.format(clause=code.cite("9.2.1.3")))
    if any(building.sections[name].inclined_bars for name in {place.section for place in places}):
        found.append(_INCLINED)
    return found


def of_bending(
    sections: Sequence[Section],
    places: Sequence[Place],
    slenderness: Array,
    code: ConcreteCode,
    minimum_eccentricity: bool,
) -> tuple[Text, ...]:
    """`slenderness` is (2, places): in the plane and across it, and zero where no length is known."""
    columns = [
        (place, ratios) for place, ratios in zip(places, slenderness.T, strict=True) if is_column(place)
    ]
    conditions = {
        _ANCHORAGE: True,
        _NO_SHIFT: not code.shifts_tension,
        _NO_SHIFT_AT_A_SECTION: code.shifts_tension
        and any(place.name == "section" and not place.shifted_count for place in places),
        _NO_MINIMUM.format(clause=code.eccentricity_clause): bool(columns) and not minimum_eccentricity,
        _BEAMS: any(not place.frame and not is_column(place) for place in places),
        _OUT_OF_PLANE: any(place.frame not in (None, FRAME) for place, _ in columns),
        _JACKET: any(section.core for section in sections),
        _ANGLES: any(section.angles for section in sections),
        _CFRP: any(section.laminates for section in sections),
    }
    found = [note for note, holds in conditions.items() if holds]
    if unknown := list(dict.fromkeys(place.member for place, ratios in columns if not ratios.all())):
        found.append(
            phrase(
                "Buckling of columns in a direction with no buckling length: {members}.",
                members=names(unknown),
            )
        )
    if slender := [place.member for place, ratios in columns if ratios.max() > code.greatest_slenderness]:
        found.append(
            phrase(
                "A nonlinear analysis of the columns with a slenderness over {most:g}: {members}.",
                most=code.greatest_slenderness,
                members=names(list(dict.fromkeys(slender))),
            )
        )
    return tuple(found)


def of_shear(sections: Sequence[Section]) -> tuple[Text, ...]:
    conditions = {
        _PLAIN: any(not section.steel_area_mm2 for section in sections),
        _FLANGE: any(section.flange for section in sections),
    }
    return tuple(note for note, holds in conditions.items() if holds)
