"""What a pushover says in words: its verdict, what it assumed, what to beware of, and what it left out."""

from collections.abc import Iterator, Mapping, Sequence

from assessment.analyses.nonlinear.bond import Bond
from assessment.analyses.nonlinear.judgement import may_be_unstable
from assessment.analyses.nonlinear.model import PushModel
from assessment.analyses.nonlinear.results import (
    Direction,
    Limit,
    Mode,
    OtherHinges,
    Push,
    governing_push,
    is_unmodelled,
    standing,
)
from assessment.building import Building
from assessment.building.pushover import HingeModel, LimitState, Pushover
from assessment.core.doubt_words import subjects
from assessment.core.doubts import Doubt, still_open
from assessment.core.text import Text
from assessment.core.wording import formula, join, names, phrase, tr

LIMIT_STATE_NAMES: Mapping[LimitState, Text] = {
    "damage": tr("damage"),
    "life_safety": tr("life safety"),
    "collapse": tr("collapse"),
}
MODE_NAMES: Mapping[Mode, Text] = {
    "bending": tr("bending"),
    "shear": tr("shear"),
    "axial": tr("axial force"),
    "joint": tr("joint shear"),
}
HINGE_CLAUSES: Mapping[HingeModel, Text] = {
    "asce41": tr("ASCE 41-17 Tables 10-7 and 10-8"),
    "en1998-3": tr("EN 1998-3 Annex A"),
}
_PATTERNS = {
    "modal": Text.verbatim("modal"),
    "uniform": tr("uniform"),
    "imported": tr("imported"),
}
_LEAST_MASS_RATIO = 0.75
_PERIOD_MISMATCH = 0.2


def push_name(push: Push) -> Text:
    sense = "" if push.pattern == "imported" else "+" if push.sense > 0 else "-"
    return join([_PATTERNS[push.pattern], sense + push.direction], " ")


def limit_cause(limit: Limit) -> Text:
    if limit.member is not None and limit.mode is not None:
        return formula("{member}, {mode}", member=limit.member, mode=MODE_NAMES[limit.mode])
    return {
        "loss of strength": tr("loss of lateral strength"),
        "end of the curve": tr("end of the curve"),
        "given": tr("given limit"),
    }[limit.cause]


def headline(
    directions: Sequence[Direction], terms: Pushover, doubts: Sequence[Doubt], other: OtherHinges | None
) -> Text:
    pushes = [push for direction in directions for push in direction.pushes]
    push, state = governing_push(pushes, terms.limit_state), LIMIT_STATE_NAMES[terms.limit_state]
    outcome = {
        True: tr("meets {state} under the design earthquake"),
        False: tr("does not meet {state}"),
        None: tr("is not shown to meet {state}"),
    }[standing(pushes, doubts)]
    sentences = [_reason(push, push.limits.get(terms.limit_state))]
    sentences += on_doubts(doubts) if push.acceptable or is_unmodelled(doubts) else []
    sentences += on_other_hinges(other)
    verdict = outcome.format(state=phrase("the limit state of {name}", name=state))
    return phrase(
        "By pushover in {directions}, the structure {verdict}. {reason}",
        directions=join([direction.name for direction in directions]),
        verdict=verdict,
        reason=join(sentences, " "),
    )


def on_doubts(doubts: Sequence[Doubt]) -> list[Text]:
    """What a headline adds to a result that would otherwise be a pass."""
    if unanswered := still_open(doubts):
        kinds = subjects(unanswered)
        return [phrase("Doubts remain open: {kinds}.", kinds=kinds)]
    words = tr("The pass rests on the engineer's justification.")
    return [words] if doubts else []


def on_other_hinges(other: OtherHinges | None) -> list[Text]:
    if other is None or not other.disagrees:
        return []
    finding = {
        True: tr("meets the limit state"),
        False: tr("does not meet the limit state"),
        None: tr("is not shown to meet the limit state"),
    }[other.acceptable]
    return [
        phrase(
            "The hinges of {clause} disagree: with them the structure {finding}, which it reaches at "
            "{intensity:.2f} times the design earthquake.",
            clause=HINGE_CLAUSES[other.hinges],
            finding=finding,
            intensity=other.intensity or 0.0,
        )
    ]


def on_bars(terms: Pushover, models: Sequence[PushModel]) -> list[Text]:
    """Why a frame with straight laps of plain bars has no curve."""
    lapped = [
        member.id
        for model in models
        for member, known in model.members.sections_by_member()
        if known.bond.is_plain and known.bond.is_lapped
    ]
    if not lapped or terms.hinges != "en1998-3" or terms.lap_hooks is not False:
        return []
    return [
        phrase(
            "Plain bars lapped with no hooks leave {members} no capacity to rotate (Circolare C8.7.2.3.2), "
            "so the pushover gives them no strength in bending.",
            members=names(lapped),
        )
    ]


def _reason(push: Push, limit: Limit | None) -> Text:
    if push.ending == "gravity" and limit is not None and limit.member is not None:
        return phrase("A member fails under the gravity load alone: {cause}.", cause=limit_cause(limit))
    if push.ending == "gravity":
        return tr("It does not carry its gravity load.")
    if not push.targets and push.acceptable is None:
        return tr("The file gives no spectrum.")
    demand = tr("has no performance point")
    if push.target_m is not None:
        demand = phrase("has a target of {d:.0f} mm", d=1e3 * push.target_m)
    capacity = phrase(
        "its usable curve ends at {d:.0f} mm, and no limit of its members is given", d=1e3 * push.ultimate_m
    )
    if limit is not None:
        capacity = phrase(
            "its limit is at {d:.0f} mm ({cause})", d=1e3 * limit.displacement_m, cause=limit_cause(limit)
        )
    if push.acceptable is None and may_be_unstable(push.targets):
        capacity = join([capacity, tr("but it may be dynamically unstable")])
    return phrase(
        "The governing push ({push}) {demand}; {capacity}.",
        push=push_name(push),
        demand=demand,
        capacity=capacity,
    )


def assumptions(terms: Pushover, models: Sequence[PushModel]) -> tuple[Text, ...]:
    found = [
        tr(
            "The pushover's formulas were read in public implementations and transcriptions of their "
            "standards, not in the official editions."
        )
    ]
    if terms.curve is not None and terms.curve.shape is None:
        found.append(tr("The first mode of the imported curve is taken as proportional to height."))
    return (*found, *_of_models(terms, models)) if models else tuple(found)


def _of_models(terms: Pushover, models: Sequence[PushModel]) -> Iterator[Text]:
    factors = {name: factor for model in models for name, factor in model.members.confidence.items()}
    yield phrase(
        "Hinges follow {clause}, with median strengths. In shear and rotation capacities these are divided "
        "by a confidence factor: {factors}.",
        clause=HINGE_CLAUSES[terms.hinges],
        factors=join(
            [formula("{name} {factor:.2f}", name=name, factor=each) for name, each in factors.items()], "; "
        ),
    )
    yield tr(
        "In the pushover, floors are rigid, beams take no axial force, and the gravity load is G + ψ2·Q. A "
        "member that fails in shear does not meet life safety, and a frame has collapsed once its base "
        "shear stays below 80% of its peak."
    )
    if torsion := {
        each.assembly.direction: each.assembly.torsion_factor for each in models if each.assembly.plane
    }:
        yield phrase(
            "The structure is pushed as its lines of beams along each direction, with every column and the "
            "whole mass. For torsion, each target is multiplied by the sway of the worst column over that of "
            "the centre of mass, in the linear analysis (EN 1998-1 4.3.3.4.2.7): {factors}.",
            factors=join(
                [formula("{name} {factor:.2f}", name=name, factor=each) for name, each in torsion.items()],
                "; ",
            ),
        )
    yield from _on_bond(terms, [known.bond for model in models for known in model.members.known])
    if captive := [name for model in models for name in model.assembly.held_m]:
        yield phrase(
            "In the pushover, a rigid wall that never fails holds {members} from the floor up to the stated "
            "clear length.",
            members=names(captive),
        )
    sections = [known.section for model in models for known in model.members.known]
    if any(section.laminates for section in sections):
        yield tr("CFRP adds to a hinge's strength, and comes off as soon as the hinge turns.")
    if any(section.core or section.angles for section in sections):
        yield tr("Jackets and steel cages count as seismic detailing, and as making good any lap.")


def _on_bond(terms: Pushover, bonds: Sequence[Bond]) -> Iterator[Text]:
    if not all(bond.is_stated for bond in bonds):
        yield tr(
            "Anchorages, and laps of which the file says nothing, are taken to develop the bars' yield. Bars "
            "are taken as ribbed unless the file says that they are plain."
        )
    is_lapped, is_plain = any(bond.is_lapped for bond in bonds), any(bond.is_plain for bond in bonds)
    if is_lapped and terms.hinges == "asce41":
        yield phrase(
            "The strength of a short lap is unverified: a full lap is taken as {full:g} diameters of a "
            "ribbed bar (`full_lap_diameters`), and twice that of a plain one.",
            full=terms.full_lap_diameters,
        )
    elif is_lapped:
        yield tr(
            "The strength of a short lap is unverified: it is taken in proportion to its length, up to 40 "
            "diameters."
        )
    if is_plain and terms.hinges == "en1998-3" and terms.plain_bars == "en1998-3":
        yield tr(
            "The rotation of plain bars takes the factors of EN 1998-3 A.3.2.2(5), which are unverified. "
            '`plain_bars = "circolare"` takes the slightly higher ones of Circolare C8.7.2.3.2.'
        )


def warnings(directions: Sequence[Direction], terms: Pushover) -> tuple[Text, ...]:
    return tuple(text for direction in directions for text in _warnings(direction, terms))


def _warnings(direction: Direction, terms: Pushover) -> Iterator[Text]:
    main = direction.modes[direction.main_mode - 1]
    if main.mass_ratio < _LEAST_MASS_RATIO:
        yield phrase(
            "The main mode in {name} moves only {ratio:.0%} of the mass. A pushover misses the higher "
            "modes, so check the upper storeys by a modal analysis too.",
            name=direction.name,
            ratio=main.mass_ratio,
        )
    given = terms.curve and terms.curve.period_s
    if given and abs(given / main.period_s - 1) > _PERIOD_MISMATCH:
        yield phrase(
            "The imported curve and its weights give a period of {own:.2f} s, and the file {given:.2f} s. "
            "Are the weights those that were pushed?",
            own=main.period_s,
            given=given,
        )
    remarks = (
        (
            [
                push
                for push in direction.pushes
                if push.acceptable is not False and may_be_unstable(push.targets)
            ],
            phrase(
                "μ~strength~ is above μ~max~, so the frame may be dynamically unstable, and ASCE 41-17 "
                "7.3.2.1 asks for a dynamic analysis"
            ),
        ),
        (
            [p for p in direction.pushes if p.ending == "unstable" and p.ultimate_m >= p.displacement_m[-1]],
            phrase(
                "no equilibrium was found beyond the end of the curve, which counts as collapse. A mechanism "
                "above the `control_level` does this too"
            ),
        ),
        (
            [push for push in direction.pushes if push.ending == "event limit"],
            phrase("the solver stopped at its limit of events, before the frame collapsed"),
        ),
    )
    for pushes, remark in remarks:
        if pushes:
            which = join(map(push_name, pushes))
            yield phrase("Pushover {names}: {remark}.", names=which, remark=remark)


def not_checked(building: Building, terms: Pushover, models: Sequence[PushModel]) -> tuple[Text, ...]:
    if not models:
        return (
            tr(
                "The members behind the imported curve, the other sense and the other direction. The curve "
                "is taken as it is, with or without any retrofit."
            ),
        )
    found = [
        tr(
            "In the pushover: frames that the file lacks, the deformation of joints and the anchorage of "
            "bars in them, infill walls, foundations, the buckling of single members, bending out of the "
            "frame's plane, and torsion beyond the `torsion_factor`."
        )
    ]
    if models[0].assembly.plane is not None:
        found = [
            tr(
                "In the pushover: a column's bending about both axes at once, the twist that follows uneven "
                "yielding, the deformation of joints and the anchorage of bars in them, infill walls, "
                "foundations, and the buckling of single members."
            )
        ]
    elif building.structure is not None:
        found.append(tr("The pushover of the structure, since the file also has frames."))
    pushed = {name for model in models for name in model.assembly.frames}
    left = [frame.name for frame in building.frames if frame.name not in pushed]
    if left:
        found.append(phrase("The pushover of frames {names}.", names=names(left)))
    for axis in sorted({"x", "y"} - {model.assembly.direction for model in models}):
        found.append(phrase("The pushover in direction {axis}.", axis=axis))
    if building.earthquake is None or building.earthquake.site is None:
        found.append(tr("Target displacements, which need the spectrum of an `[earthquake.site]`."))
    if building.corrosion:
        found.append(
            tr("The loss of ductility of corroded bars: the pushover counts only their loss of area.")
        )
    return tuple(found)
