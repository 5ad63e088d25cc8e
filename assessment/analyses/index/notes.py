"""The seismic index's conclusion, and what limits it."""

from collections.abc import Iterator, Mapping, Sequence

from assessment.analyses.index.result import StoreyIndex, Strengthening
from assessment.building import Building
from assessment.building.index import Index
from assessment.codes import hokyo
from assessment.core.doubt_words import subjects
from assessment.core.doubts import Doubt, still_open
from assessment.core.text import Text
from assessment.core.wording import join, names, phrase, tr

LEVELS = {
    "first": tr("first level"),
    "second": tr("second level"),
    "detailed": tr("detailed level"),
}
STRUCTURE_LEFT_OUT = tr("the structure is not evaluated, only the frames or storeys given beside it")


def labels(storeys: Sequence[StoreyIndex] | Sequence[tuple[int, str]]) -> Text:
    """`1x, 2x and 1y`."""
    pairs = [(each.storey, each.direction) if isinstance(each, StoreyIndex) else each for each in storeys]
    return names(f"{number}{direction}" for number, direction in pairs)


def headline(terms: Index, worst: StoreyIndex, limits: Sequence[Text], doubts: Sequence[Doubt]) -> Text:
    values = phrase(
        "I~s~ = {Is:.2f} against I~so~ = {Iso:.2f}, in storey {storey} along {direction}",
        Is=worst.Is,
        Iso=worst.Iso,
        storey=worst.storey,
        direction=worst.direction,
    )
    limits = list(limits)
    if unanswered := still_open(doubts):
        kinds = subjects(unanswered)
        limits.append(phrase("doubts remain open ({kinds})", kinds=kinds))
    if worst.passes is None:
        outcome = tr("The seismic index ({level}) is not shown to be met: {doubts}.")
    elif not worst.passes:
        outcome = tr("The seismic index ({level}) is not met: {values}.")
    elif limits:
        outcome = tr(
            "The storeys evaluated meet the seismic index ({level}; at worst {values}), but that is no "
            "proof: {doubts}."
        )
    elif doubts:
        outcome = tr(
            "Every storey meets the seismic index ({level}), on the engineer's justification: at worst "
            "{values}."
        )
    else:
        outcome = tr("Every storey meets the seismic index ({level}): at worst {values}.")
    return outcome.format(level=LEVELS[terms.level], values=values, doubts=join(limits, "; "))


def outside_the_method(terms: Index, count: int, storeys: Sequence[StoreyIndex]) -> Iterator[Text]:
    """The limits of the second level (the guide's Table 6)."""
    if terms.level != "second":
        return
    if count > hokyo.MAX_SECOND_LEVEL_STOREYS:
        yield phrase(
            "the second level is for up to six storeys, not {count}; use the detailed level", count=count
        )
    untested = [each for each in storeys if each.mechanism_ratio is None]
    weak_beams = [each for each in storeys if (each.mechanism_ratio or 0) >= hokyo.COLUMN_MECHANISM_RATIO]
    if failed := weak_beams + (untested if terms.column_mechanism is False else []):
        yield phrase(
            "the second level needs columns that yield before the beams, and ΣM~c~ < 1.2·ΣM~b~ does not "
            "hold in storeys {storeys}, where it overrates the strength; use the detailed level",
            storeys=labels(failed),
        )
    if untested and terms.column_mechanism is None:
        yield phrase(
            "the column mechanism is not confirmed in storeys {storeys} (`column_mechanism`)",
            storeys=labels(untested),
        )


def on_lower_bounds(storeys: Sequence[StoreyIndex]) -> Iterator[Text]:
    if unproven := [each for each in storeys if each.passes is None]:
        yield phrase(
            "the pushover ends before storeys {storeys} have shown their capacity, so their I~s~ is only a "
            "lower bound, and they neither pass nor fail",
            storeys=labels(unproven),
        )


def taken_as_one(symbol: str) -> Text:
    return phrase("{symbol} is not given, and is taken as 1", symbol=symbol)


def left_out(storeys: Sequence[tuple[int, str]]) -> Text:
    return phrase("storeys {storeys} are not evaluated", storeys=labels(storeys))


def sentence(words: Text) -> Text:
    return phrase("Seismic index: {words}.", words=words)


def unverified(terms: Index, storeys: Sequence[StoreyIndex]) -> Iterator[Text]:
    """The guide prints none of these formulas."""
    parts = []
    modes = {member.mode for storey in storeys for member in storey.members}
    if terms.level == "first" or "wall" in modes:
        parts.append(tr("the first level's stresses and shares"))
    if modes & {"bending", "shear", "brittle"}:
        parts.append(phrase("the columns' M~u~, the limits on Q~su~, and F"))
    if terms.level == "second" and any(len(storey.members) > 1 for storey in storeys):
        parts.append(tr("the combination of members of unequal F"))
    if terms.level == "detailed":
        parts.append(tr("the cap on F"))
    if terms.irregularity is not None:
        parts.append(phrase("S~D~ from grades"))
    if terms.age_years is not None:
        parts.append(tr("T from the age"))
    if parts:
        yield phrase(
            "these follow the Japanese standard (JBDPA), which the guide does not print, and are "
            "unverified: {parts}",
            parts=join(parts, "; "),
        )
    if terms.site is not None:
        yield phrase(
            "the shape of the NTDS 94 spectrum, and C~o~, T~o~ and C~t~ unless given, are unverified"
        )


def on_strengthening(elements: Mapping[str, Strengthening], storeys: Sequence[StoreyIndex]) -> Iterator[Text]:
    for direction, element in elements.items():
        own = [each for each in storeys if each.direction == direction]
        if element.steps.get("slenderness", 0.0) > hokyo.MAX_BRACE_SLENDERNESS:
            yield phrase(
                "the braces along {direction} have a slenderness of {value:.0f}, above the guide's 58, so "
                "its F does not hold",
                direction=direction,
                value=element.steps["slenderness"],
            )
        if element.kind == "wall" and "monolithic_kn" not in element.steps:
            yield phrase(
                "the walls along {direction} are checked as panels only; the guide also asks for "
                "`monolithic`",
                direction=direction,
            )
        if early := [each for each in own if each.F_strengthened < element.F and each.passes is False]:
            yield phrase(
                "in storeys {storeys} vital members fail before the strengthening reaches F = {F:g}, so it "
                "is sized at their F; making them ductile first would need less of it",
                storeys=labels(early),
                F=element.F,
            )
        if few := [each for each in own if (each.elements_placed or 0) < (each.elements_needed or 0)]:
            yield phrase("storeys {storeys} have fewer braces or walls than they need", storeys=labels(few))


def on_weights(too_light: set[int]) -> Iterator[Text]:
    if too_light:
        yield phrase(
            "`weight_above_kn` of storey {storeys} is below the weight that its frames move, which is used",
            storeys=names(map(str, sorted(too_light))),
        )


def assumptions(
    building: Building, terms: Index, has_frames: bool, without_diameters: set[str]
) -> Iterator[Text]:
    if has_frames and not building.frames:
        yield tr(
            "each direction has every column of the structure, and its whole seismic weight. Torsion counts "
            "only through the index of irregularity"
        )
        if terms.level != "detailed" and building.structure and building.structure.walls:
            yield tr(
                "a wall resists only along its length, with the first level's stress or its strength in "
                "bending if that is less, and has F = 1"
            )
    elif has_frames:
        yield tr(
            "weights and strengths are those of the frames described, each with its share of the seismic "
            "weight"
        )
    if has_frames and terms.level != "detailed" and terms.redundant is None:
        yield tr("every column is vital, so a storey's F ends where its first column fails (`redundant`)")
    if terms.level == "detailed":
        yield tr("F is the storey's ductility at collapse prevention, by equal displacement")
    if terms.level == "first":
        yield tr("the first level only ranks buildings for a closer evaluation, and sizes no strengthening")
    if without_diameters:
        yield phrase(
            "the bars of {sections} have no diameter, and are taken to buckle between the hoops",
            sections=names(sorted(without_diameters)),
        )
    is_surveyed = any(section.original.measured for section in building.sections.values())
    if terms.level != "detailed" and (building.corrosion or is_surveyed):
        yield tr("sections are as drawn: corrosion and measured sizes count only through T")


def not_checked(has_strengthening: bool) -> Iterator[Text]:
    yield tr(
        "masonry infill, foundations, the joints of columns that are in no frame, and Seki's simplified "
        "evaluations, which the guide does not print"
    )
    if has_strengthening:
        yield tr(
            "the anchors of new braces and walls, their overturning, and their effect on the irregularity"
        )
