"""What a verdict rests on: its assumptions, the method's own choices, and what was not checked."""

from collections.abc import Iterator, Sequence

from assessment.building.deterioration import Corrosion
from assessment.core.text import Text
from assessment.core.wording import formula, join, names, phrase, tr
from assessment.evaluation.action_notes import action_assumptions
from assessment.evaluation.model_names import model_name, set_name
from assessment.evaluation.scope import has_floors
from assessment.evidence.corroding import model_rows
from assessment.evidence.models import BORROWED
from assessment.modes.notes import on_the_code
from assessment.phases import Verification
from assessment.phases.screening import unscreened

_ALWAYS_UNCHECKED = (
    tr("Anchorages and laps; and joints, punching and torsion wherever no check of them is listed.").with_id(
        "the-resistance-of-joints-anchorages-and-6d8d"
    ),
    tr("Fire and fatigue (D.5.1.4)."),
)
_CORROSION_UNCHECKED = tr(
    "Corrosion's effect on bond, on the cover and on the bars' ductility: only the loss of steel is counted."
)
_NO_EARTHQUAKE = tr("The earthquake: none is given.")
_NO_WIND = tr("Wind: none is given.")
_NO_SHEAR = tr("Shear: no shear force is given.")
_STANDINGS = {
    "unverified": tr("These probabilistic models are not verified against their source: {rows}."),
    "assumed": tr("These probabilistic models are assumed: {rows}."),
}


def not_checked(verification: Verification) -> list[Text]:
    building = verification.basis.building
    kinds = {action.kind for action in building.actions.values()}
    shear = [check for check in verification.checks if check.mode.endswith("shear")]
    conditional = (
        (_NO_EARTHQUAKE, "seismic" not in kinds),
        (_NO_WIND, "wind" not in kinds),
        (_NO_SHEAR, bool(verification.checks) and not any(check.phase1.utilisation for check in shear)),
        (_CORROSION_UNCHECKED, bool(building.corrosion)),
    )
    return [
        *(note for note, applies in conditional if applies),
        *verification.demand.not_checked,
        *verification.not_checked,
        *_elements_without_a_check(verification),
        *unscreened(building),
        *(() if building.footings else [tr("Foundations and the ground.")]),
        tr("Walls, stairs, and any floor or member that was not modelled.")
        if has_floors(verification.demand)
        else tr("Floors, walls, stairs and any member that was not modelled."),
        *_ALWAYS_UNCHECKED,
    ]


def _elements_without_a_check(verification: Verification) -> list[Text]:
    checked = {(check.member, check.place) for check in verification.checks}
    places = verification.demand.element_places
    left = [place.member for place in places if (place.member, place.name) not in checked]
    return [phrase("{names}: no failure mode applies.", names=names(left))] if left else []


def assumptions(verification: Verification) -> list[Text]:
    basis = verification.basis
    building = basis.building
    notes = [*verification.demand.assumptions, *action_assumptions(building.actions)]
    for name, update in basis.materials.items():
        notes += [formula("{name}: {note}", name=name, note=note) for note in update.notes]
    if verification.last_phase > 1:
        kinds = [part.kind for part in (*building.materials.values(), *building.actions.values())]
        used = {"theta_E", *kinds, *(f"theta_Q_{kind}" for kind in kinds)}
        used |= {check.resistance_model for check in verification.checks}
        used |= model_rows(verification.variables)
        for standing, template in _STANDINGS.items():
            if rows := [
                name for name, row in basis.models.rows.items() if name in used and row.standing == standing
            ]:
                notes.append(template.format(rows=join(map(model_name, rows), "; ")))
        if rows := [
            name for name, row in basis.models.rows.items() if name in used and row.source == BORROWED
        ]:
            notes.append(
                phrase(
                    "The file's model set lacks {rows}, so fiable's own rows are used for them.",
                    rows=join(map(model_name, rows), "; "),
                )
            )
    notes += on_the_code(building, verification.demand.places)
    if any(check.situation == "accidental" for check in verification.checks) and (
        lowered := building.evaluation.code.accidental_gamma
    ):
        notes.append(
            phrase(
                "In an accident the code's partial factors are {concrete:g} for concrete and {rebar:g} for "
                "bars. They are not verified against its text; `gamma_accidental` replaces them.",
                **lowered,
            )
        )
    if building.corrosion:
        notes.append(
            tr(
                "A corroding member is checked as it will be at the end of the remaining life, under the "
                "greatest load of that whole life. The corrosion current is constant."
            )
        )
    notes += _on_corrosion(building.corrosion)
    if building.load_tests:
        notes.append(
            tr(
                "A test load is borne by the member in its present state, over the whole of its action's "
                "area."
            )
        )
    return notes


def _on_corrosion(entries: Sequence[Corrosion]) -> Iterator[Text]:
    attacks = [attack for entry in entries for attack in entry.attacks.values()]
    if any(attack.fronts_mm for attack in attacks):
        yield tr(
            "Carbonation and chlorides advance as the square root of time. Corrosion starts when they reach "
            "a tenth of the bars, by the scatter of the readings; with fewer than three, that scatter is "
            "assumed."
        )
    if classes := [each.exposure for each in attacks if each.exposure and each.rate_ua_cm2 is None]:
        yield phrase(
            "The corrosion rate of {classes} is a usual value, and is not verified against Anejo 12 of the "
            "Código Estructural. A measured `rate_ua_cm2` replaces it.",
            classes=names(classes),
        )
    if any(entry.top or entry.bottom for entry in entries):
        yield tr("Stirrups corrode as the worse face does, and so do all the bars of a column.")
    if any(entry.has_tested_model for entry in entries):
        yield tr(
            "Phase 3 adds the scatter of tests on corroded beams, which grows with the loss. It is "
            "extrapolated to slabs, columns and precast joists."
        )
    if untested := [each for entry in entries if not entry.has_tested_model for each in entry.members]:
        yield phrase(
            "In {members}, a corroded section is taken to be as predictable as a sound one. Tests on "
            "corroded beams scatter more, and `tested_model = true` counts that.",
            members=names(untested),
        )


def choices(verification: Verification) -> list[Text]:
    """Where the method is the project's decision and not the code's."""
    basis, terms = verification.basis, verification.basis.building.evaluation
    situations = {check.situation for check in verification.checks}
    notes = []
    if not verification.checks:
        return []
    if verification.is_redistributed:
        notes.append(
            tr(
                "D.5.1.2 gives no method of redistribution. The hinges are chosen from design values, by "
                "the least rotation. A hinge at the end of a column goes beyond Anejo 19 5.5(6), and rests "
                "on 5.7."
            )
        )
    if any(check.mode == "punching" for check in verification.checks):
        notes.append(_SENSE_OF_PUNCHING)
    if verification.last_phase >= 2:
        notes.append(
            phrase(
                "DB-SE prints no implicit models (D.5.2.3 b). The set used is “{name}”.",
                name=set_name(basis.models.name),
            )
        )
        notes.append(_ADJUSTED_FACTORS if terms.factor_method == "adjusted" else _PLAIN_FACTORS)
    if verification.last_phase >= 3:
        notes += [_PHASE_3_DECIDES, _STRICT_DESIGN]
        notes.append(
            phrase(
                "The code gives no figures for C.6. The admissible individual risk is {risk:.0e} a year, "
                "and the probability of death given failure is {death:g}.",
                risk=terms.individual_risk_per_year,
                death=terms.fatality_probability,
            )
        )
        notes += [note for situation, note in _BY_SITUATION.items() if situation in situations]
    notes.append(tr("The intervals of inspection are a proposal."))
    return notes


_SENSE_OF_PUNCHING = phrase(
    "The rules for punching say nothing of a moment with next to no reaction. Past an eccentricity e = M/V "
    "of 10 m, the worse sense of the reaction takes over, with the weight k~e~ = 1 − (10 m)/e."
)
_ADJUSTED_FACTORS = tr(
    "Phase 2 multiplies each of the code's factors by the ratio of its design-value factors (C.29, C.30) "
    "after and before updating, so with no new information it returns the code's."
)
_PLAIN_FACTORS = tr("Phase 2 uses the design-value factors of C.29 and C.30 as they are.")
_PHASE_3_DECIDES = tr(
    "All three phases run and phase 3 gives the verdict, since an earlier phase can pass what it fails."
)
_STRICT_DESIGN = phrase(
    "Each station, load case and side of a section has its own strict design: the real resistance scaled to "
    "just meet the code there. The required β is that design's, plus β~t~ − 3.8, but a low target never "
    "takes it below the lesser of that β and β~t~. Above a utilisation of 1.5, β must also reach β~t~."
)
_BY_SITUATION = {
    "seismic": tr(
        "Against the earthquake the period is at least 50 years and a low target earns nothing. A strict "
        "seismic design has a β far below 3.8; it, and not Table C.2, is the yardstick."
    ),
    "accidental": tr(
        "In an accidental situation β is conditional on the event, and a low target earns nothing."
    ),
}
