"""Each measure in words, and what a retrofitted building's result rests on."""

from collections.abc import Iterator, Sequence

from assessment.building.retrofit import PLACE_NAMES, Bonding, Cage, Cut, Jacket, Measure
from assessment.core.text import Text
from assessment.core.wording import formula, join, names, phrase, tr
from assessment.decisions.retrofit.layer import Layered, changes_stiffness
from assessment.phases import Check

_FACES = {"top": tr("top"), "bottom": tr("bottom")}
_PLACES = {"start": tr("start"), "span": tr("span"), "end": tr("end")}

_REANALYSED = tr(
    "The retrofitted frames are analysed again under all their loads, as if the floors were propped while "
    "the work is done. A jacket or a cut stays centred on the old axis."
)
_CFRP_STRAIN = tr(
    "CFRP with no given initial strain is bonded under the permanent actions, to a cracked section."
)
_CFRP_LIMIT = tr(
    "CFRP debonds at the strain of ACI 440.2R-08 eq. 10-2, from the concrete's design or sampled strength. "
    "Its section takes the θ_R of reinforced concrete: the scatter of that formula is not modelled."
)
_WEIGHTS = tr("The seismic weights are those of the file: add the weight of the jackets if they lack it.")
_FOUNDATIONS = tr(
    "The foundations and joints under the forces that strengthened members can now bring to them."
)
_WORKS = tr("The structure while the retrofit is being built.")


def describe(measure: Measure) -> Text:
    match measure:
        case Jacket():
            size = phrase("to {b:g} × {h:g} mm", b=measure.b_mm or 0, h=measure.h_mm or 0)
            if measure.thickness_mm is not None:
                size = phrase("{t:g} mm thick", t=measure.thickness_mm)
            return phrase(
                "concrete jacket {size}, with {bars} and stirrups Ø{d:g} at {s:g} mm",
                size=size,
                bars=measure.bars,
                d=measure.stirrups.diameter_mm,
                s=measure.stirrups.spacing_mm,
            )
        case Cut():
            sides = {"b": measure.b_mm, "h": measure.h_mm}
            left = join(formula("{side} = {mm:g} mm", side=side, mm=mm) for side, mm in sides.items() if mm)
            return phrase("section cut to {left}", left=left)
        case Cage():
            return phrase(
                "four angles L{leg:g} × {t:g}, {anchored}, with battens {w:g} × {tb:g} at {s:g} mm",
                leg=measure.leg_mm,
                t=measure.thickness_mm,
                anchored=tr("anchored") if measure.anchored else tr("not anchored"),
                w=measure.battens.width_mm,
                tb=measure.battens.thickness_mm,
                s=measure.battens.spacing_mm,
            )
        case Bonding():
            words = phrase(
                "CFRP {plies} × {w:g} × {t:g} mm on the {face} face",
                plies=measure.plies,
                w=measure.width_mm,
                t=measure.thickness_mm,
                face=_FACES[measure.face],
            )
            if set(measure.places) == set(PLACE_NAMES):
                return words
            return formula("{words} ({at})", words=words, at=join(_PLACES[place] for place in measure.places))


def assumptions(layered: Layered) -> Iterator[Text]:
    measures = [each.measure for each in layered.applied]
    is_analysed = bool(layered.building.structural_models.keys() - {"members"})
    if is_analysed and any(map(changes_stiffness, measures)):
        yield _REANALYSED
    if bonded := [measure for measure in measures if isinstance(measure, Bonding)]:
        if any(measure.initial_strain is None for measure in bonded):
            yield _CFRP_STRAIN
        yield _CFRP_LIMIT


def warnings(layered: Layered, checks: Sequence[Check]) -> Iterator[Text]:
    building, earthquake = layered.building, layered.building.earthquake
    if earthquake is not None:
        if earthquake.weights_kn and any(isinstance(each.measure, Jacket) for each in layered.applied):
            yield _WEIGHTS
        bonded = [
            check.member
            for check in checks
            if (check.situation, check.mode) == ("seismic", "bending")
            and check.section in building.sections
            and building.sections[check.section].laminates
        ]
        if bonded and earthquake.q_ductile > earthquake.q_brittle:
            yield phrase(
                "CFRP fails without warning, so in {members} bending takes the earthquake with the behaviour "
                "factor of brittle modes, {brittle:g}, and not {q:g}.",
                members=names(bonded),
                q=earthquake.q_ductile,
                brittle=earthquake.q_brittle,
            )
    given = {member.id for member in building.members}
    stiffened = [
        member for each in layered.applied if changes_stiffness(each.measure) for member in each.members
    ]
    if stale := [member for member in dict.fromkeys(stiffened) if member in given]:
        yield phrase(
            "The retrofit changes the stiffness of {members}, whose forces are given and were not analysed "
            "again. The result holds only if they come from a model with the new sections.",
            members=names(stale),
        )
    if layered.voided_tests:
        yield phrase(
            "The loads survived by {members} are not counted after the retrofit, which changes their "
            "sections or their forces.",
            members=names(layered.voided_tests),
        )


def lost_by_sizing(members: Sequence[str]) -> Text:
    return phrase(
        "Checks of {members} pass with the sizes in the file, and fail with these.", members=names(members)
    )


def not_checked() -> tuple[Text, ...]:
    return _FOUNDATIONS, _WORKS
