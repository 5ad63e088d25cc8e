"""The records of tables in words, for the console and the report."""

from collections.abc import Iterable
from typing import NamedTuple

from assessment.core.text import Text, Versions, Words
from assessment.core.wording import formula, join, names, phrase, tr
from assessment.files.tables.columns import Column
from assessment.files.tables.record import ColumnRead, TableRecord, lines_named

_TABLES_NAMED = 120
_NOT_READ = tr("Not read")


class Description(NamedTuple):
    title: Text
    facts: list[tuple[Text, Text]]
    """Each with its label."""


def describe(records: Iterable[TableRecord]) -> list[Description]:
    """One for each table that was read, and one for those of each file that were not."""
    descriptions, unread = [], dict[str, dict[Text, list[TableRecord]]]()
    for record in records:
        if record.is_read:
            descriptions.append(_described(record))
        else:
            unread.setdefault(record.file.name, {}).setdefault(record.purpose, []).append(record)
    for file, by_reason in unread.items():
        facts = [
            (_NOT_READ, _because(names(map(_where, alike), _TABLES_NAMED), reason))
            for reason, alike in by_reason.items()
        ]
        title = phrase("{file}: its other tables", file=file)
        descriptions.append(Description(title, facts))
    return descriptions


def _described(record: TableRecord) -> Description:
    place: list[Words] = [record.file.name]
    if record.sheet is not None:
        place.append(phrase("sheet '{sheet}'", sheet=record.sheet))
    if record.title and record.title != record.sheet:
        place.append(_quoted(record.title))
    rows, columns = tr("Rows"), tr("Columns")
    if record.across:
        rows, columns = columns, rows
    facts = [
        (rows, phrase("{rows} ({n:,} read)", rows=record.rows, n=record.rows_read)),
        (columns, join(map(_column, record.columns), "; ")),
        *((tr("Left out"), _because(each.what, each.reason)) for each in record.left_out),
        *((tr("Note"), note) for note in record.notes),
    ]
    return Description(formula("{place}: {purpose}", place=join(place), purpose=record.purpose), facts)


_FORCES = {
    f"{sign}{letter}_lateral": formula("{letter}~lat~", letter=sign + letter)
    for sign in ("", "−")
    for letter in "VM"
}


def _column(column: ColumnRead) -> Text:
    name = _quoted(column.heading) if column.heading else phrase("no. {n}", n=column.position)
    said = phrase("{name} as {meaning}", name=name, meaning=_FORCES.get(column.meaning.en, column.meaning))
    if column.meaning.en == Column.from_heading(0, column.heading).stem and isinstance(
        column.meaning, Versions
    ):
        said = name  # the heading is the building file's own key
    if not column.unit:
        return said
    return phrase("{said}, in {unit}", said=said, unit=column.unit)


def _where(record: TableRecord) -> Text:
    """A table that has its sheet to itself goes by that sheet's name."""
    if record.ordinal is None and record.sheet is not None:
        return _quoted(record.sheet)
    name = join(filter(None, (record.sheet, record.title)), ": ")
    rows = lines_named(record.rows, across=record.across)
    return formula("{name} ({rows})", name=_quoted(name), rows=rows) if name.en else rows


def _quoted(words: Words) -> Text:
    return phrase("'{words}'", words=words)


def _because(what: Text, reason: Text) -> Text:
    return formula("{what}: {reason}", what=what, reason=reason)
