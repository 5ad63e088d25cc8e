"""How each table was read: its rows, each column's meaning and unit, and what was left out."""

from collections.abc import Iterable

from assessment.core.wording import formula, tr
from assessment.files.tables import TableRecord
from assessment.files.tables.description import describe
from assessment.report.document import Block, Facts, Paragraph, Section

TITLE = tr("How the tables were read")


def tables_read(records: Iterable[TableRecord]) -> list[Section]:
    blocks: list[Block] = []
    for title, facts in describe(records):
        blocks += [Paragraph(formula("**{title}**", title=title)), Facts(facts)]
    return [Section(TITLE, blocks)] if blocks else []
