"""How each table was read, on the console."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from assessment.cli.console import tell
from assessment.cli.language import said

if TYPE_CHECKING:
    from assessment.files.tables import TableRecord


def print_tables_read(records: Iterable["TableRecord"]) -> None:
    from assessment.files.tables.description import describe

    for title, facts in describe(records):
        tell(title)
        for label, words in facts:
            tell(f"  {said(label)}: {said(words)}")
