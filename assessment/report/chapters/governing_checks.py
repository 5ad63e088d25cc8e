"""In the body, the worst check of each failure mode in a situation, with its numbers in."""

from assessment.core.text import Text
from assessment.core.wording import capitalised, formula, join, names, phrase, tr
from assessment.phases.results import Check
from assessment.phases.situations import Situation
from assessment.report import terms
from assessment.report.cells import beta_cells, member_at, utilisation_words
from assessment.report.chapters.worked_checks import allowances, description, materials, scales
from assessment.report.chapters.workings import step_lines, worked
from assessment.report.document import Block, Bullets, Paragraph, Section
from assessment.report.findings import Findings, situation_of


def governing_checks(findings: Findings, situation: Situation) -> list[Block]:
    """Those that govern are worked through. Each of the others takes a line, with its last formula."""
    worst = [check for check in findings.worst_by_mode if situation_of(check) == situation]
    blocks: list[Block] = [_brief(findings, check) for check in worst if findings.is_worked_in_body(check)]
    others = [_line(findings, check) for check in worst if not findings.is_worked_in_body(check)]
    title = tr("The other failure modes")
    return [*blocks, Section(title, [Bullets(others)], numbered=False)] if others else blocks


def _line(findings: Findings, check: Check) -> Text:
    ((last, _),) = step_lines(findings.verification.trace(check)[-1:])
    return phrase(
        "**{mode}** in {member}: {formula}. {outcome}",
        mode=capitalised(terms.mode_name(check.mode)),
        member=member_at(check),
        formula=last,
        outcome=_outcome(check),
    )


def _brief(findings: Findings, check: Check) -> Section:
    title = phrase(
        "{mode} in {member}: {verdict}",
        mode=capitalised(terms.mode_name(check.mode)),
        member=member_at(check),
        verdict=terms.VERDICTS[check.verdict],
    )
    inputs = [
        phrase("Section {name}: {what}.", name=check.section, what=description(findings, check)),
        phrase("Materials: {materials}.", materials=materials(findings, check)),
        *(phrase("It allows for {what}.", what=what) for what in allowances(findings, check)),
        *scales(findings, check),
        *_bare_face(findings, check),
    ]
    blocks: list[Block] = [Paragraph(join(inputs, " ")), worked(findings, check), Paragraph(_outcome(check))]
    return Section(title, blocks, numbered=False)


def _bare_face(findings: Findings, check: Check) -> list[Text]:
    """Why a utilisation is so high, which the formulas alone do not tell."""
    place, moment = findings.place(check), check.phase1.forces.get("M_knm", 0.0)
    if check.mode != "bending" or check.verdict != "inadequate" or not moment:
        return []
    if place.element is not None and place.element.description is not None:
        return []
    section = place.section_among(findings.building.sections)
    if any((depth > section.h_mm / 2) == (moment > 0) for _, depth, _, _ in section.layers_mm):
        return []
    if moment > 0:
        return [phrase("**The moment stretches the bottom face, and this section has no bars there.**")]
    return [phrase("**The moment stretches the top face, and this section has no bars there.**")]


def _outcome(check: Check) -> Text:
    ratios = [
        phrase("{ratio} in phase {n}", ratio=utilisation_words(phase.utilisation), n=n)
        for n, phase in enumerate((check.phase1, check.phase2), start=1)
        if phase is not None
    ]
    parts = [formula("E~d~/R~d~ = {ratios}", ratios=names(ratios))]
    if check.phase3 is not None and check.phase3.beta is not None:
        beta, required = (cell.words for cell in beta_cells(check.phase3))
        beta = formula("β {beta}" if check.phase3.status == "bound" else "β = {beta}", beta=beta)
        parts.append(phrase("{beta} in phase 3, against β~req~ = {required}", beta=beta, required=required))
    return phrase(
        "{phases}. **{verdict}**; its failure would be {ductility}.",
        phases=join(parts, "; "),
        verdict=capitalised(terms.VERDICTS[check.verdict]),
        ductility=terms.DUCTILITY[check.ductile],
    )
