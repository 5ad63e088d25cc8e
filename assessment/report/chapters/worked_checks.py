"""An annex: the governing checks, each followed from its inputs to its verdict."""

from collections.abc import Sequence

from assessment.core.digits import NO_VALUE
from assessment.core.text import Text, Words
from assessment.core.wording import formula, join, number, phrase, tr
from assessment.core.working import Step
from assessment.modes import failure_mode
from assessment.phases.results import Check
from assessment.report import terms
from assessment.report.cells import (
    FORCES,
    check_name,
    clause_words,
    combination_words,
    situation_name,
)
from assessment.report.chapters.worked_phases import phase_results
from assessment.report.chapters.workings import UNITS, from_floor_loads, resistance_lines
from assessment.report.document import Annexed, Block, Facts, Formulas, Paragraph, Section, Table
from assessment.report.findings import Findings, situation_of
from assessment.report.references import ref
from assessment.report.section_words import bars_words, shape_words, stirrups_words

_SURVEYED = tr("the surveyed load over the nominal one")
_BRITTLE = tr("the ductile q over the brittle one")


def worked_checks(findings: Findings) -> list[Block]:
    if not findings.detailed:
        return []
    signs = tr(
        "N is positive in tension, and M with the bottom face in tension. x runs from the member's start: "
        "the foot of a column, or the left end of a beam. α is positive for a resistance, and beside it "
        "stands the variable at the design point: in MPa for a strength, and otherwise over its nominal "
        "value."
    )
    sheets = [_sheet(findings, check) for check in findings.detailed]
    return [Annexed("worked", None, [Paragraph(join([signs, UNITS], " ")), *sheets])]


def _sheet(findings: Findings, check: Check) -> Section:
    inputs: list[tuple[Words, Words]] = [
        (terms.SECTION, formula("{name}: {what}", name=check.section, what=description(findings, check))),
        (tr("Materials"), materials(findings, check)),
        (
            tr("Resistance"),
            phrase(
                "{clause}; {ductility} failure",
                clause=clause_words(check.clause),
                ductility=terms.DUCTILITY[check.ductile],
            ),
        ),
        *((tr("Allowing for"), what) for what in allowances(findings, check)),
    ]
    title = formula(
        "{check}; {situation}: {verdict}",
        check=check_name(check),
        situation=situation_name(situation_of(check), list(findings.by_situation)),
        verdict=terms.VERDICTS[check.verdict],
    )
    blocks: list[Block] = [
        Facts(inputs),
        _effects(findings, check),
        _resistance(findings, check),
        phase_results(findings, check),
    ]
    return Section(title, blocks, anchor=findings.anchor(check))


def _resistance(findings: Findings, check: Check) -> Block:
    """A working is printed once: in the body, or on the first of the sheets that share it."""
    steps = findings.verification.trace(check)
    sheets = (*findings.worked_in_body, *findings.detailed)
    first = next(one for one in sheets if one is check or _is_same(findings, one, steps))
    if findings.is_worked_in_body(check) or findings.is_worked_in_body(first):
        anchor = findings.situation_anchor(
            situation_of(check if findings.is_worked_in_body(check) else first)
        )
    elif first is not check:
        anchor = findings.anchor(first) or ""
    else:
        return Formulas([*from_floor_loads(findings, check), *resistance_lines(steps)])
    return Paragraph(phrase("Its resistance is worked out in {section}.", section=ref(anchor)))


def _is_same(findings: Findings, check: Check, steps: Sequence[Step]) -> bool:
    """To the digits that are printed."""
    own = findings.verification.trace(check)
    return [(one.numbers, one.digits) for one in own] == [(one.numbers, one.digits) for one in steps]


def description(findings: Findings, check: Check) -> Text:
    place = findings.place(check)
    if place.element is not None and place.element.description is not None:
        return place.element.description
    section = place.section_among(findings.building.sections)
    parts = [shape_words(section), bars_words(section)]
    if failure_mode(check.mode).uses_stirrups:
        stirrups = stirrups_words(section)
        parts.append(
            tr("no stirrups") if stirrups == NO_VALUE else phrase("stirrups {stirrups}", stirrups=stirrups)
        )
    return join(parts, "; ")


def materials(findings: Findings, check: Check) -> Text:
    basis = findings.basis
    parts = [
        formula(
            "{name}: f~k~ = {strength:.1f} MPa, γ = {gamma:.3g}",
            name=formula("{name} ({zone})", name=name, zone=check.zone)
            if basis.tested_zone(name, check.zone)
            else name,
            strength=basis.strength(name, check.zone).representative,
            gamma=gamma,
        )
        for name, gamma in check.phase1.factors.items()
        if name in findings.building.materials
    ]
    return join(parts, "; ")


def allowances(findings: Findings, check: Check) -> list[Text]:
    """What makes the checked section other than the drawn one: one list, or nothing."""
    built, place, parts = findings.as_built(check), findings.place(check), []
    if built.section.original.measured is not None:
        parts.append(phrase("surveyed dimensions (section {n})", n=ref("results")))
    if built.corrosion is not None:
        parts.append(phrase("corrosion at the end of the remaining life (section {n})", n=ref("description")))
    if place.buckling_length_m is not None and check.mode == "bending":
        parts.append(phrase("buckling length {L:.2f} m", L=place.buckling_length_m))
    if place.buckling_length_lateral_m is not None and check.mode == "bending":
        parts.append(phrase("lateral buckling length {L:.2f} m", L=place.buckling_length_lateral_m))
    if check.elastic is not None:
        parts.append(tr("redistribution, of which each action's effects hold their share"))
    return [join(parts, "; ")] if parts else []


def scales(findings: Findings, check: Check) -> list[Text]:
    """Why a factor is not the code's."""
    return [
        phrase(
            "The factor of '{action}' includes {scale:.4g}, {why}.",
            action=part.action,
            scale=part.scale,
            why=_SURVEYED if part.action in findings.basis.loads else _BRITTLE,
        )
        for part in check.phase1.terms
        if part.scale != 1
    ]


def _effects(findings: Findings, check: Check) -> Table:
    phase, parts = check.phase1, check.phase1.terms
    rows: list[list[Words]] = []
    for part in parts:
        factor = number(part.factor * part.scale, ".4g")
        name = combination_words({part.action: 1}, phase.arrangements)
        rows.append([name, factor, *map(number, part.characteristic.values())])
    totals = [formula("**{value:.2f}**", value=value) for value in phase.forces.values()]
    rows.append([phrase("**Design effects**"), "", *totals])
    where = phrase(", at x = {x:.2f} m", x=phase.x_m) if findings.has_length(check) else ""
    scaled = scales(findings, check)
    return Table(
        phrase("Characteristic effects and worst combination of phase 1{where}.", where=where),
        [terms.ACTION, tr("Factor"), *(FORCES[name] for name in phase.forces)],
        rows,
        note=join(scaled, " ") if scaled else None,
    )
