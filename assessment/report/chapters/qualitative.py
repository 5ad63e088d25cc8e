"""The qualitative evaluation of DB-SE D.6."""

from assessment.core.wording import tr
from assessment.report import terms
from assessment.report.document import Block, Cell, Facts, Paragraph, Section, Table
from assessment.report.findings import Findings

_CONCLUSIONS = {
    "adequate": tr("may be taken as adequate"),
    "inadequate": tr("is not adequate"),
    "undetermined": tr("is not shown by this route"),
}
_FOUND = {
    True: Cell(terms.YES_NO[True], "good"),
    False: Cell(tr("not established"), "warning"),
}


def qualitative(findings: Findings) -> list[Block]:
    result = findings.assessment.qualitative
    if result is None:
        return []
    table = Table(
        tr("Conditions of D.6, as the engineer found them."),
        [terms.CLAUSE, tr("Condition"), tr("Met")],
        [[clause, condition, _FOUND[is_met]] for clause, condition, is_met in result.conditions],
    )
    conclusions = Facts(
        [
            (
                tr("Load-bearing capacity (D.6.1)"),
                _CONCLUSIONS[result.capacity],
            ),
            (
                tr("Serviceability (D.6.2)"),
                _CONCLUSIONS[result.serviceability],
            ),
        ]
    )
    blocks: list[Block] = [table, conclusions, *(Paragraph(note) for note in result.notes)]
    return [Section(tr("Qualitative evaluation"), blocks)]
