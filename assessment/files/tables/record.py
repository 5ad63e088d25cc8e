"""How a table was read: what each column was taken for, and what was left out and why."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path
from typing import Any

from assessment.core.text import Text, Words
from assessment.core.wording import join, names, phrase, plural, tr
from assessment.files.tables.columns import Column
from assessment.files.tables.table import Table

NOT_RECOGNISED = tr("heading not recognised")
HIDDEN_SHEET = tr("the sheet is hidden")
_RUNS_NAMED = 8


@dataclass(frozen=True)
class ColumnRead:
    heading: str
    """The heading, as the file writes it."""
    position: int
    """From 1."""
    meaning: Text
    """What the column was taken for."""
    unit: str | None
    """That in which its numbers were read."""


@dataclass(frozen=True)
class Omission:
    what: Text
    """The rows or columns that were not read."""
    reason: Text
    """Why they were not."""


@dataclass(frozen=True, kw_only=True)
class TableRecord:
    """One table of a file, whether it was read or not."""

    file: Path
    """The file's path."""
    sheet: str | None
    """The name of the sheet. None in a text file."""
    ordinal: int | None = None
    """Its place from 1 among the tables of its sheet or text file; None if it is the only one."""
    title: str
    """The title above the table. Empty if it has none."""
    purpose: Text
    """What the table was read as; or, where no column was read, why not."""
    rows: str
    """Those of its data, numbered as a spreadsheet shows them: "4–9"."""
    rows_read: int
    """How many of those rows were used."""
    across: bool = False
    """Its records lie in columns, so `rows` counts those."""
    columns: tuple[ColumnRead, ...] = ()
    """The columns that were read, and what each was taken for."""
    left_out: tuple[Omission, ...] = ()
    """What was not read, and why."""
    notes: tuple[Text, ...] = ()
    """Anything else that was assumed in reading it."""

    @property
    def is_read(self) -> bool:
        return bool(self.columns)

    def to_dict(self) -> dict[str, Any]:
        return {"read": self.is_read, **vars(self)}


@dataclass
class Account:
    """The record of a table while it is being read. A column that is never mentioned is named as left out."""

    table: Table
    purpose: Text
    _used: dict[int, ColumnRead] = field(default_factory=dict)
    _passed_over: dict[int, Text] = field(default_factory=dict)
    _rows_left_out: dict[Text, list[int]] = field(default_factory=dict)
    _notes: list[Text] = field(default_factory=list)

    def use(self, column: Column, meaning: Words, unit: str | None = None) -> None:
        said = Text.verbatim(meaning) if isinstance(meaning, str) else meaning
        self._used[column.index] = ColumnRead(column.name, column.index + 1, said, unit)

    def pass_over(self, column: Column, reason: Text) -> None:
        """Say why a column is harmless. The first reason given stands."""
        self._passed_over.setdefault(column.index, reason)

    def leave_out(self, rows: Iterable[int], reason: Text) -> None:
        """The rows are given by their numbers in the file, as `Table.rows` has them."""
        if numbers := [int(row) for row in rows]:
            self._rows_left_out.setdefault(reason, []).extend(numbers)

    def note(self, remark: Text) -> None:
        self._notes.append(remark)

    def unexplained(self) -> list[Column]:
        """The columns that hold a number, and that were neither used nor found harmless."""
        known = self._used.keys() | self._passed_over.keys()
        return [c for c in self.table.columns if c.index not in known and self.table.has_numbers(c)]

    def record(self) -> TableRecord:
        table = self.table
        columns: dict[Text, list[Column]] = {}
        for column in table.columns:
            if column.index not in self._used and not table.is_empty(column):
                columns.setdefault(self._passed_over.get(column.index, NOT_RECOGNISED), []).append(column)
        left_out = [Omission(_columns_named(each), reason) for reason, each in columns.items()]
        left_out += [Omission(_rows_named(table, each), why) for why, each in self._rows_left_out.items()]
        if table.numbers_in_title:
            above = tr("above the headings")
            left_out.append(Omission(lines_named(runs_of(table.numbers_in_title), across=False), above))
        return TableRecord(
            file=table.file,
            sheet=table.sheet,
            ordinal=table.ordinal,
            title=table.caption,
            purpose=self.purpose,
            rows=_extent(table),
            rows_read=len(table) - sum(map(len, self._rows_left_out.values())),
            across=table.across,
            columns=tuple(self._used[index] for index in sorted(self._used)),
            left_out=tuple(left_out),
            notes=tuple(dict.fromkeys((*_reader_notes(table), *self._notes))),
        )


def not_read(table: Table, reason: Text) -> TableRecord:
    """The record of a table that was passed over whole."""
    return TableRecord(
        file=table.file,
        sheet=table.sheet,
        ordinal=table.ordinal,
        title=table.caption,
        purpose=reason,
        rows=_extent(table),
        rows_read=0,
        across=table.across,
    )


def distinct(records: Iterable[TableRecord]) -> tuple[TableRecord, ...]:
    """Each once. A file may be opened for several purposes, and a table is unread only if none reads it."""
    read, unread = [], dict[tuple[Path, str | None, int | None], TableRecord]()
    for record in dict.fromkeys(records):
        if record.is_read:
            read.append(record)
        else:
            unread[record.file, record.sheet, record.ordinal] = record
    for record in read:
        unread.pop((record.file, record.sheet, record.ordinal), None)
    return (*read, *unread.values())


def runs_of(numbers: Iterable[int]) -> str:
    """Such as "4–9, 12"."""
    ordered = sorted(set(numbers))
    runs = [[n for _, n in run] for _, run in groupby(enumerate(ordered), lambda pair: pair[1] - pair[0])]
    parts = [str(run[0]) if len(run) == 1 else f"{run[0]}–{run[-1]}" for run in runs[:_RUNS_NAMED]]
    return ", ".join(parts) + (f"… ({len(ordered)})" if len(runs) > _RUNS_NAMED else "")


def _extent(table: Table) -> str:
    return "–".join(dict.fromkeys((str(table.rows.min()), str(table.rows.max())))) if len(table) else ""


def lines_named(numbers: str, *, across: bool) -> Text:
    """Such as "row 4" or "columns 2–7"."""
    count = 1 if numbers.isdigit() else 2
    return join(
        [plural("column", "columns", count) if across else plural("row", "rows", count), numbers], " "
    )


def _rows_named(table: Table, rows: list[int]) -> Text:
    return lines_named(runs_of(rows), across=table.across)


def _columns_named(columns: list[Column]) -> Text:
    labels = [
        phrase("'{name}'", name=column.name) if column.name else phrase("column {n}", n=column.index + 1)
        for column in columns
    ]
    return names(labels, shown=len(labels))


def _reader_notes(table: Table) -> list[Text]:
    notes = []
    if table.hidden:
        notes.append(tr("The sheet is hidden."))
    if table.hidden_rows:
        rows = _rows_named(table, list(table.hidden_rows))
        notes.append(phrase("Hidden in the file: {rows}.", rows=rows))
    if table.merged:
        notes.append(
            phrase(
                "A merged cell gives its value to each cell that it covers: {rows}.",
                rows=_rows_named(table, [row for row, _ in table.merged]),
            )
        )
    return notes
