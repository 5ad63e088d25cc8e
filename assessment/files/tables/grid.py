"""A file's cells before anything is made of them, and the limits on their number."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from assessment.core.errors import InputError
from assessment.core.wording import phrase, tr

MAX_ROWS = 2_000_000
MAX_COLUMNS = 2_000
MAX_CELLS = 12_000_000
"""A cell takes up to 100 bytes while it is read, so this many fit in 2 GB with room to assess them."""

UNSAVED = "#UNSAVED!"
"""Stands in a cell whose formula has no saved value."""

Cell = str | float
Row = list[Cell]


class Range(NamedTuple):
    """A rectangle of cells, counted from 0, with its last row and column."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass(frozen=True)
class Grid:
    rows: list[Row]
    sheet: str | None = None
    delimiter: str | None = None
    """A space stands for any run of blanks. None in a spreadsheet, or a text of one column."""
    encoding: str | None = None
    hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()
    """Numbered from 1, like `hidden_columns`."""
    hidden_columns: frozenset[int] = frozenset()
    merged: tuple[Range, ...] = ()


def check_size(rows: int, columns: int, cells: int = 0) -> None:
    for count, limit, what in (
        (rows, MAX_ROWS, tr("rows")),
        (columns, MAX_COLUMNS, tr("columns")),
        (max(cells, rows * columns), MAX_CELLS, tr("cells")),
    ):
        if count > limit:
            raise InputError(
                phrase("spans {count:,} {what}; the limit is {limit:,}", count=count, what=what, limit=limit)
            )


def text_of(cell: Cell) -> str:
    """A spreadsheet holds the name 12 as 12.0."""
    return cell.strip() if isinstance(cell, str) else f"{cell:.15g}"


def is_blank(row: Iterable[Cell]) -> bool:
    for cell in row:  # noqa: SIM110 (four times as quick as `any`, and it runs on every row)
        if not isinstance(cell, str) or cell.strip():
            return False
    return True
