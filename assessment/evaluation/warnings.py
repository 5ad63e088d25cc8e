"""What a reader must know before relying on the checks."""

from collections.abc import Callable

from assessment.core.text import Text
from assessment.core.wording import names, phrase, tr
from assessment.demand.space.model import FRAME
from assessment.demand.space_effects.missed import missed_shares
from assessment.modes.columns import is_column
from assessment.phases import Check, Verification
from assessment.phases.factors import usual_gamma
from reliability.targets import LEAST_ULTIMATE_BETA

_LITTLE_TO_SPARE = 0.5
"""Below this utilisation, another arrangement of the spans would have to double the design moment."""
_LEAST_FCK_MPA = 12.0
"""The lowest class of EN 1992-1-1 Table 3.1."""


def warnings(verification: Verification) -> list[Text]:
    basis = verification.basis
    notes = list(verification.demand.warnings)
    if verification.last_phase < 3 and verification.checks:
        notes.append(
            phrase(
                "Unconfirmed: the run stopped at phase {phase}, which can pass what phase 3 fails.",
                phase=verification.last_phase,
            )
        )
    if verification.last_phase == 2 and basis.building.evaluation.factor_method == "design-value":
        notes.append(_PLAIN_FACTORS)
    materials = basis.building.materials
    if lowered := [name for name, each in materials.items() if each.gamma < usual_gamma(each)]:
        notes.append(_LOW_GAMMA.format(materials=names(lowered)))
    notes += basis.warnings
    weak = [
        name
        for (name, _), strength in basis.strengths.items()
        if basis.building.materials[name].kind == "concrete" and strength.representative < _LEAST_FCK_MPA
    ]
    if weak and verification.checks:
        notes.append(_WEAK_CONCRETE.format(names=names(weak), least=_LEAST_FCK_MPA))

    def is_risky_pass(check: Check) -> bool:
        if check.verdict != "adequate" or check.situation != "persistent" or check.phase3 is None:
            return False
        return (check.phase3.annual_pf or 0.0) > basis.life_safety.annual_pf

    def is_weak_pass(check: Check) -> bool:
        if check.verdict != "adequate" or check.situation != "persistent" or check.phase3 is None:
            return False
        beta = check.phase3.least_beta
        return beta is not None and beta < min(basis.target_beta, LEAST_ULTIMATE_BETA)

    columns = {place.member for place in verification.demand.places if is_column(place)}
    undeclared = {member.id for member in basis.building.members if member.forces} - columns

    def is_undeclared_column(check: Check) -> bool:
        return check.member in undeclared and check.resistance_model == "theta_R_compression"

    missed = {(place.member, place.name): place.missed_share for place in verification.demand.all_places}
    missed |= _missed_in_the_structure(verification)

    def may_fail_under_another_pattern(check: Check) -> bool:
        if (check.verdict, check.mode, check.situation) != ("adequate", "bending", "persistent"):
            return False
        share = missed[check.member, check.place]
        return share > 0 and (check.phase2 or check.phase1).utilisation * (1 + share) > 1

    findings: list[tuple[Callable[[Check], bool], Text]] = [
        (lambda check: check.verdict == "undetermined", _UNDETERMINED),
        (lambda check: check.phase3 is not None and check.phase3.fails_life_safety, _LIFE_SAFETY),
        (lambda check: check.phase3 is not None and check.phase3.fails_overload, _OVERLOAD),
        (lambda check: check.phases_disagree, _DISAGREE),
        (is_risky_pass, _RISKY_PASS),
        (is_weak_pass, _WEAK_PASS),
        (may_fail_under_another_pattern, _OTHER_PATTERN),
        (is_undeclared_column, _UNDECLARED_COLUMN),
        (lambda check: check.phase3 is not None and check.phase3.method == "importance sampling", _SIMULATED),
        (lambda check: check.phase2 is not None and check.phase2.c20_holds is False, _C20),
    ]
    ranked = sorted(verification.checks, key=lambda check: check.severity)
    for applies, template in findings:
        if members := [check.member for check in ranked if applies(check)]:
            notes.append(template.format(members=names(members)))
    return notes


_UNDETERMINED = tr("No trustworthy number was reached for {members}. They are not shown to be adequate.")
_LIFE_SAFETY = tr(
    "β is enough only thanks to a short life or a low target, and the annual risk to life is past C.6 or C.7 "
    "(C.4.2.3), in {members}."
)
_OVERLOAD = tr(
    "β reaches that of the strict design but not the target, with a utilisation above 1.5 in phase 1, in "
    "{members}."
)
_DISAGREE = tr("The phases disagree: an earlier one passes a check that the last does not, in {members}.")
_RISKY_PASS = tr(
    "Adequate against the strict design, but with an annual Pf past the life-safety limit of C.6 or C.7: "
    "{members}."
)
_WEAK_CONCRETE = tr(
    "{names}: the characteristic strength is below {least:g} MPa, where the resistance formulas end. Bond "
    "and anchorage, which are not checked, may fail first."
)
_WEAK_PASS = tr(
    "Adequate only because the strict design is itself unreliable, as under snow or where actions nearly "
    "cancel: β is below both the target and the 3.1 of C.4.3.4 c in {members}."
)
_OTHER_PATTERN = tr(
    "Adequate under the code's span patterns, but imposed load on other spans would take the design moment "
    "past the resistance: {members}."
)
_UNDECLARED_COLUMN = tr(
    "Compressed like a column but checked as a beam, with no minimum eccentricity and no slenderness: "
    '{members}. Give `kind = "column"` and a `length_m`.'
)
_SIMULATED = tr(
    "In some check of {members}, β comes from importance sampling, which differs from FORM."
).with_id("in-comes-from-importance-sampling-which-0f12")
_C20 = tr("Eq. C.20 does not hold, so phase 2's factors are only approximate, in some check of {members}.")
_PLAIN_FACTORS = tr(
    "Plain design-value factors fall short of the target in shear, where the resistance model dominates."
)
_LOW_GAMMA = tr(
    "The partial factor given for {materials} is below the usual one. It applies in phases 1 and 2; phase "
    "3 sizes the strict design with the usual one."
)


def _missed_in_the_structure(verification: Verification) -> dict[tuple[str, str], float]:
    """Only at the places that pass with little to spare, since each span must be solved alone."""
    demand = verification.demand
    if demand.structure is None:
        return {}
    close = {
        (check.member, check.place)
        for check in verification.checks
        if (check.verdict, check.mode, check.situation) == ("adequate", "bending", "persistent")
        and (check.phase2 or check.phase1).utilisation > _LITTLE_TO_SPARE
    }
    places = [each for each in demand.places if each.frame == FRAME and (each.member, each.name) in close]
    shares = missed_shares(verification.basis.building, demand, places).round(3).tolist()
    return {(place.member, place.name): share for place, share in zip(places, shares, strict=True)}
