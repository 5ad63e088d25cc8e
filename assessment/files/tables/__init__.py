"""One reader for every table that users bring: CSV, TSV, aligned text, xlsx, xls and ods."""

import gc
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from os import PathLike
from pathlib import Path

from assessment.core.errors import InputError
from assessment.core.text import Text
from assessment.core.wording import phrase, tr
from assessment.files.source import read_bytes
from assessment.files.tables.blocks import find_blocks, holds_a_table
from assessment.files.tables.choice import only_table, sheets_to_open, tables_named
from assessment.files.tables.columns import Column, fold
from assessment.files.tables.delimited import read_text
from assessment.files.tables.grid import Grid
from assessment.files.tables.layout import lay_out
from assessment.files.tables.record import HIDDEN_SHEET, Account, TableRecord, not_read
from assessment.files.tables.rows import Recogniser
from assessment.files.tables.table import Table
from assessment.files.tables.workbooks import is_spreadsheet, read_sheets
from assessment.files.units import unit_factor

Expected = Iterable[str] | Callable[[Column], bool]

_PAGE = re.compile(
    r"\b(p[aá]g(ina|e)?\.?|hoja|sheet) *\d+( *(de|of|/) *\d+)?|\bcontinu\w+|\bcont\.", re.IGNORECASE
)


def read_table(
    path: str | PathLike[str],
    *,
    expect: Expected = (),
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Table:
    """The table in a file.

    `expect` names headings that the table may have, or tells one when it sees it. It picks out the heading
    row below a title block, and the table among several. The other options settle what is ambiguous.
    """
    is_expected = _recogniser(expect)
    tables = read_tables(path, expect=is_expected, sheet=sheet, decimal=decimal, encoding=encoding)
    return choose_table(tables, is_expected)[0]


def read_tables(
    path: str | PathLike[str],
    *,
    expect: Expected = (),
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> list[Table]:
    """Every table in a file: on each sheet, hidden or not, and below or beside one another.

    `sheet` narrows them to a sheet, to a table by its title, or to tables by their number: "Hoja1#2".
    """
    file = Path(path)
    if decimal not in (None, ".", ","):
        raise InputError(phrase("should be '.' or ',', not {decimal}", decimal=repr(decimal)), "decimal")
    content = read_bytes(file)
    is_expected = _recogniser(expect)
    try:
        with _collector_paused():
            if is_spreadsheet(content):
                grids = read_sheets(content, lambda names: sheets_to_open(names, sheet))
            else:
                grids = [read_text(content, decimal, encoding)]
            del content  # it may be 200 MB
            tables = [table for grid in grids for table in _tables_of(grid, is_expected, file, decimal)]
        if tables and sheet is not None:
            tables = tables_named(tables, sheet)
    except InputError as error:
        raise error.in_file(file) from None
    if not tables:
        cause = tr("has no rows of data")
        raise InputError(cause, "" if sheet is None else phrase("sheet {sheet}", sheet=repr(sheet)), file)
    return tables


def choose_table(tables: list[Table], expect: Expected) -> tuple[Table, list[TableRecord]]:
    """The one table with expected headings, and the records of the others. A visible one comes first."""
    is_expected = _recogniser(expect)
    visible = [table for table in tables if not table.hidden] or tables
    likely = [table for table in tables if any(map(is_expected, table.columns))]
    shown = [table for table in likely if table in visible]
    if not shown:
        # A hidden template must not win over the visible table only by its better headings.
        shown = likely + [t for t in visible if not likely or any(map(t.has_numbers, t.columns))]
    chosen = only_table(shown, tr("such data"))
    reason = tr("it has none of the expected headings")
    return chosen, [not_read(t, HIDDEN_SHEET if t.hidden else reason) for t in tables if t is not chosen]


def _tables_of(grid: Grid, is_expected: Recogniser, file: Path, decimal: str | None) -> list[Table]:
    """A table that goes on under the same headings, with no new title, is one table."""
    runs: list[list[Table]] = []
    blocks = find_blocks(grid.rows, is_expected)[::-1]
    while blocks:
        block = blocks.pop()
        if (table := lay_out(block, grid, is_expected, file, decimal)) is None:
            continue
        title = len(table.title_rows)
        if table.numbers_in_title and holds_a_table(block.part(0, title), is_expected):
            blocks += [block.part(title, None), block.part(0, title)]
            continue
        if runs and table.has_headings_of(runs[-1][0]) and _title_lines(table) <= _title_lines(runs[-1][0]):
            runs[-1].append(table)
        else:
            runs.append([table])
    tables = [run[0].followed_by(run[1:]) if len(run) > 1 else run[0] for run in runs]
    return tables if len(tables) == 1 else [replace(t, ordinal=n) for n, t in enumerate(tables, start=1)]


def _title_lines(table: Table) -> set[str]:
    return {fold(_PAGE.sub("", line)) for line in table.title_rows.values()} - {""}


def _recogniser(expect: Expected) -> Recogniser:
    if callable(expect):
        return expect
    aliases = {fold(alias) for alias in expect}
    return lambda column: not aliases.isdisjoint(column.spellings)


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Making a list for each row sets off collections that find nothing and double the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
