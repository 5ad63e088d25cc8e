"""A table as read: columns found by name, cells as numbers or text, and errors that name the row."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from assessment.core.errors import InputError
from assessment.core.text import Text, Words
from assessment.core.wording import all_of, join, phrase, tr
from assessment.files.tables.aligned import TABLE_MARK
from assessment.files.tables.columns import Column, fold
from assessment.files.tables.grid import UNSAVED, Cell, is_blank, text_of
from assessment.files.tables.numbers import looks_numeric, marks_in, readings
from assessment.files.tables.summaries import is_statistic_symbol, is_summary_label
from assessment.files.toml import suggestion
from assessment.files.units import is_unit, unit_factor

_PLAIN = {mark: re.compile(rf"[-+0-9eE{mark} \n]*") for mark in ".,"}
_DECIMAL_FOR_SURE = {mark: re.compile(rf"[{mark}](?!\d{{3}}\b)\d|(?:\d{{4}}|\b0)[{mark}]") for mark in ".,"}
_ERROR = re.compile(r"#(N/[AD]|[¡¿]?[A-ZÚ_]{3,12}(/0)?[!?])|#{3,}|Err:5\d\d")
_LARGE_UNITS, _SMALL_UNIT = ("kN", "kNm", "m"), 0.02
_ROWS_SEARCHED = 2000
_LONGEST_LABEL = 120


def _is_force(column: Column) -> bool:
    return any(unit_factor(column.unit, unit) for unit in ("kN", "kNm"))


def _stands_for_a_number(text: str) -> bool:
    return looks_numeric(text) or text == UNSAVED or _ERROR.fullmatch(text) is not None


@dataclass(frozen=True, kw_only=True, eq=False)
class Table:
    file: Path
    sheet: str | None
    encoding: str | None
    title_rows: Mapping[int, str]
    """What stands above the headings, by row."""
    numbers_in_title: list[int]
    """The rows of the title that hold a number."""
    columns: tuple[Column, ...]
    rows: NDArray[np.intp]
    """The number of each row of data, as a spreadsheet shows it."""
    across: bool
    """The file has its records in columns, so `rows` counts those."""
    delimiter: str | None
    decimal: str | None
    hidden: bool
    """Whether its sheet is."""
    hidden_rows: frozenset[int] = field(repr=False)
    merged: frozenset[tuple[int, int]] = field(repr=False)
    """The row's number and the column's index of each cell that takes its value from a merged one."""
    ordinal: int | None = None
    """Its place from 1 among the tables of its sheet or text file; None if it is the only one."""
    cells: tuple[Sequence[Cell], ...] = field(repr=False)
    misaligned: frozenset[int] = field(repr=False)

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def title(self) -> str:
        return "\n".join(self.title_rows.values())

    @property
    def caption(self) -> str:
        """The line of its title that is nearest to the headings, without "TABLE:"."""
        lines = list(self.title_rows.values())
        marked = [line[match.end() :].strip(' "') for line in lines if (match := TABLE_MARK.match(line))]
        return " ".join((marked or lines or [""])[-1].split())[:_LONGEST_LABEL]

    @property
    def address(self) -> str:
        """What `sheet` must say to choose it: "Hoja1", or "Hoja1#2" for the second table there."""
        return (self.sheet or "") + ("" if self.ordinal is None else f"#{self.ordinal}")

    @property
    def description(self) -> str:
        """How a message names it among the others of its file."""
        return repr(self.address) + (f" ({self.caption})" if self.ordinal and self.caption else "")

    def has_numbers(self, column: Column) -> bool:
        """An error counts, since it stands where a number should."""
        return any(looks_numeric(cell) or _ERROR.fullmatch(str(cell)) for cell in self.cells[column.index])

    def is_empty(self, column: Column) -> bool:
        return is_blank(self.cells[column.index])

    def has_headings_of(self, other: "Table") -> bool:
        """The same names and units, in the same order."""
        ours, theirs = ([(fold(c.name), c.unit) for c in table.columns] for table in (self, other))
        return ours == theirs and self.across == other.across and any(name for name, _ in ours)

    def followed_by(self, others: Sequence["Table"]) -> "Table":
        """One table with the rows of all, which must have its headings."""
        cells = [list(column) for column in self.cells]
        merged = set(self.merged)
        for other in others:
            index_here = {
                theirs.index: ours.index for ours, theirs in zip(self.columns, other.columns, strict=True)
            }
            index_there = {ours: theirs for theirs, ours in index_here.items()}
            for index, column in enumerate(cells):
                column += other.cells[index_there[index]] if index in index_there else [""] * len(other)
            merged |= {(row, index_here[index]) for row, index in other.merged}
        return replace(
            self,
            rows=np.concatenate([self.rows, *(other.rows for other in others)]),
            cells=tuple(cells),
            merged=frozenset(merged),
            hidden_rows=self.hidden_rows.union(*(other.hidden_rows for other in others)),
            misaligned=self.misaligned.union(*(other.misaligned for other in others)),
        )

    def find(self, *aliases: str) -> Column | None:
        """The column of the first alias that has one, whatever its case, accents and unit."""
        for alias in aliases:
            found = [column for column in self.columns if fold(alias) in column.spellings]
            if len(found) > 1:
                found = [column for column in found if column.name == alias] or found
            if len(found) > 1:
                names = all_of(
                    phrase("{label} (column {n})", label=column.label, n=column.index + 1) for column in found
                )
                cause = phrase(
                    "{names} could each be '{alias}'; rename or remove one", names=names, alias=alias
                )
                raise self.error(None, cause)
            if found:
                return found[0]
        return None

    def require(self, *aliases: str) -> Column:
        if column := self.find(*aliases):
            return column
        names = [column.name for column in self.columns if column.name]
        hint = suggestion(aliases[0], names) if names else tr("the table has no row of headings")
        raise self.error(None, phrase("no column is headed '{alias}'; {hint}", alias=aliases[0], hint=hint))

    def texts(self, column: Column) -> list[str]:
        """The cells' words. A spreadsheet's error is refused, as it hides what the cell should say."""
        texts = self.as_written(column)
        if "#" in "".join(texts):
            for index, text in enumerate(texts):
                self._refuse_error(index, text, column)
        return texts

    def as_written(self, column: Column) -> list[str]:
        """The cells' words, errors included: for telling what a column is, before it is used."""
        self._check_alignment()
        return list(map(text_of, self.cells[column.index]))

    def numbers(
        self, column: Column, blank: float | None = None, *, plausible: tuple[float, float] | None = None
    ) -> NDArray[np.float64]:
        """Finite numbers, with `blank` for an empty cell, which is otherwise an error.

        `plausible` bounds the values. It only serves to tell whether "3,931" is near 4 or near 4000.
        """
        self._check_alignment()
        cells = self.cells[column.index]
        values = self._plain_numbers(cells)
        if values is None:
            values = self._written_numbers(column, plausible)
        empty = np.isnan(values)
        if empty.any():
            if blank is None:
                raise self.error(int(empty.argmax()), tr("is empty, and a number is needed"), column)
            values[empty] = blank
        return values

    def take(self, indices: ArrayLike) -> "Table":
        """The table of these rows, given as positions or as a mask."""
        chosen = np.arange(len(self))[np.asarray(indices)] if np.size(indices) else np.arange(0)
        positions, rows = chosen.tolist(), self.rows[chosen]
        cells = tuple([column[position] for position in positions] for column in self.cells)
        dropped = (
            set(np.setdiff1d(self.rows, rows).tolist()) if self.misaligned or self.hidden_rows else set()
        )
        return replace(
            self,
            rows=rows,
            cells=cells,
            misaligned=self.misaligned - dropped,
            hidden_rows=self.hidden_rows - dropped,
        )

    def summaries(self) -> dict[int, str]:
        """The position and label of each row, such as "Mean", that speaks of the others."""
        labels = {}
        filled = [[text for cell in row if (text := text_of(cell))] for row in zip(*self.cells, strict=True)]
        usual = int(np.median([len(texts) for texts in filled])) if filled else 0
        at_the_foot = True
        for index in reversed(range(len(self))):
            label = filled[index][0] if filled[index] else ""
            with_digits = sum(any(map(str.isdigit, text)) for text in filled[index]) if at_the_foot else 0
            if with_digits == 1 and len(filled[index]) < usual:
                # Below the data a label may stand in any column, if the row names no specimen.
                short = (text for text in filled[index] if len(text.split()) <= 3 and ":" not in text[:-1])
                label = next(filter(is_summary_label, short), label)
            # In a full row amid the data, "Media" is a floor or a quality.
            is_sparse = len(filled[index]) < usual or all(map(_stands_for_a_number, filled[index][1:]))
            is_named = is_summary_label(label) and (is_sparse or (at_the_foot and len(label) > 5))
            neighbours = filled[max(index - 1, 0) : index] + filled[index + 1 : index + 2]
            is_named = is_named and not any(texts[:1] == [label] for texts in neighbours)
            if is_named or (at_the_foot and is_statistic_symbol(label) and len(filled[index]) == 2):
                labels[index] = label
            elif any(map(looks_numeric, filled[index])):
                at_the_foot = False
        if all(map(is_statistic_symbol, labels.values())) and len(labels) == len(self):
            return {}
        return dict(sorted(labels.items()))

    def remarks(self) -> list[int]:
        """The positions of sentences among rows that are split on blanks, where they seem misaligned."""
        return [
            index
            for index in np.flatnonzero(np.isin(self.rows, list(self.misaligned))).tolist()
            if self.delimiter == " " and not any(looks_numeric(cells[index]) for cells in self.cells)
            if len(self.label(index).split()) > 1 and not re.search(r"\d", self.label(index))
        ]

    def label(self, index: int) -> str:
        """The words of a row, by which a reader would know it."""
        cells = [text_of(cells[index]) for cells in self.cells]
        return " ".join(cell for cell in cells if cell and not looks_numeric(cell))[:_LONGEST_LABEL]

    def without_summaries(self) -> "Table":
        labels = self.summaries()
        return self.take([index for index in range(len(self)) if index not in labels])

    def place(self, index: int | None, column: Column | None = None) -> Text:
        """The sheet, the row in position `index` and the column, as far as each is known."""
        parts: list[Words] = [] if self.sheet is None else [phrase("sheet {sheet}", sheet=repr(self.sheet))]
        if index is not None:
            line = tr("column {n}") if self.across else tr("row {n}")
            parts.append(line.format(n=int(self.rows[index])))
        return join(parts if column is None else [*parts, column.label])

    def error(self, index: int | None, cause: Words, column: Column | None = None) -> InputError:
        """An error at the row in position `index`, or in the table as a whole."""
        return InputError(cause, self.place(index, column), self.file)

    def _refuse_error(self, index: int, text: str, column: Column) -> None:
        if text == UNSAVED:
            cause = tr("is a formula with no saved value; recalculate the file in a spreadsheet, and save it")
            raise self.error(index, cause, column)
        if _ERROR.fullmatch(text):
            cause = phrase("holds the error {text}; mend its formula, or write the value", text=text)
            raise self.error(index, cause, column)

    def _check_alignment(self) -> None:
        if self.misaligned:
            if self.delimiter == ",":
                cause = tr(
                    "has more cells than there are headings; with decimal commas, separate cells with ';'"
                )
            else:
                cause = tr("does not have one cell under each heading; separate the cells with ';' or tabs")
            raise InputError(cause, phrase("row {n}", n=min(self.misaligned)), self.file)

    def _plain_numbers(self, cells: Sequence[Cell]) -> NDArray[np.float64] | None:
        """The quick way, for a column that a program wrote. NaN is an empty cell."""
        texts = cast(Sequence[str], cells)
        if self.sheet is None:
            joined = "\n".join(texts)
            mark = "," if "," in joined else "."
            is_sure = self.decimal == mark or mark not in joined
            is_sure = is_sure or (self.decimal is None and bool(_DECIMAL_FOR_SURE[mark].search(joined)))
            if not (is_sure and _PLAIN[mark].fullmatch(joined)):
                return None
            if mark == ",":
                texts = joined.replace(",", ".").split("\n")
        elif any(isinstance(cell, str) and cell for cell in cells):
            return None
        try:
            values = np.array(
                [text if text != "" else "nan" for text in texts] if "" in texts else texts, dtype=float
            )
        except ValueError:
            return None
        return values if len(values) == len(cells) and not np.isinf(values).any() else None

    def _written_numbers(self, column: Column, plausible: tuple[float, float] | None) -> NDArray[np.float64]:
        cells = self.cells[column.index]
        both = np.full((len(cells), 2), np.nan)
        for index, cell in enumerate(cells):
            if not isinstance(cell, str):
                both[index] = cell
            elif cell.strip():
                pair = readings(cell)
                if pair == (None, None):
                    self._refuse_error(index, cell.strip(), column)
                    raise self.error(
                        index, phrase("{cell} is not a number", cell=repr(cell.strip())[:60]), column
                    )
                if self.decimal and pair[".,".index(self.decimal)] is None:
                    cause = phrase(
                        "{cell} is not a number with `decimal` set to '{decimal}'",
                        cell=repr(cell.strip())[:60],
                        decimal=self.decimal,
                    )
                    raise self.error(index, cause, column)
                both[index] = [
                    pair[1] if pair[0] is None else pair[0],
                    pair[0] if pair[1] is None else pair[1],
                ]
        doubtful = np.flatnonzero((both[:, 0] != both[:, 1]) & ~np.isnan(both[:, 0]))
        if not doubtful.size:
            return both[:, 0].copy()
        mark = self.decimal or self._decimal_mark(column, both[doubtful], plausible)
        if mark is None:
            (point, comma), text = both[doubtful[0]], text_of(cells[doubtful[0]])
            cause = phrase(
                "{text} may be {point:g} or {comma:g}; set `decimal` to '.' or ','",
                text=repr(text),
                point=point,
                comma=comma,
            )
            raise self.error(int(doubtful[0]), cause, column)
        return both[:, ".,".index(mark)].copy()

    def _marks_under(self, columns: list[Column]) -> set[str]:
        return marks_in(cell for column in columns for cell in self.cells[column.index][:_ROWS_SEARCHED])

    def _decimal_mark(
        self, column: Column, doubtful: NDArray[np.float64], plausible: tuple[float, float] | None
    ) -> str | None:
        """From the column's other cells, the plausible range, the other columns, then the kind of file."""
        cells = self.cells[column.index]
        marks = marks_in(cells)
        if len(marks) != 1 and plausible is not None:
            fits = ((plausible[0] <= doubtful) & (doubtful <= plausible[1])).all(axis=0)
            if fits.sum() == 1:
                return ".,"[int(fits.argmax())]
        # Forces in kg or N run to thousands, so there only another measured quantity is evidence.
        is_large = any(0 < (unit_factor(column.unit, unit) or 0) < _SMALL_UNIT for unit in _LARGE_UNITS)
        others = [other for other in self.columns if not is_large or is_unit(other.unit or "")]
        if not marks:
            marks = self._marks_under(others)
            # A station's decimal point does not show that "95.400" kg are only 95.
            is_smaller = marks and doubtful[0, ".,".index(min(marks))] == min(doubtful[0], key=abs)
            if is_large and is_smaller and _is_force(column):
                marks &= self._marks_under(list(filter(_is_force, others)))
        if marks:
            return marks.pop() if len(marks) == 1 else None
        # Whole numbers below 1000 beside "1.250" suggest that its point groups thousands.
        if is_large or any(re.fullmatch(r"[-−]?\d{3}", text_of(cell)) for cell in cells):
            return None
        written = "".join(mark for mark in ".," if any(mark in c for c in cells if isinstance(c, str)))
        return written if (written, self.delimiter) in ((",", ";"), (".", ",")) else None
