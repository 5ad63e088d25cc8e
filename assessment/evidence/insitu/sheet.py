"""The rows of a table of measurements: which count, which are left out and why, and in what unit."""

import re
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from assessment.building.specimens import MAX_RESULTS, TableOptions
from assessment.core.errors import InputError
from assessment.core.text import Text, Words
from assessment.core.wording import all_of, formula, join, phrase, tr
from assessment.evidence.insitu.headings import role_of, written_unit
from assessment.evidence.insitu.strays import (
    refuse_footers,
    refuse_hidden_results,
    refuse_other_tests,
    series_apart,
)
from assessment.files.tables import Account, Column, Table, TableRecord, fold, unit_factor
from assessment.files.tables.numbers import looks_numeric, readings

_NOTHING = re.compile(r"[-–—−]*")
_MEAN = re.compile(r"\b(media|medio|promedio|mean|average|avg)\b", re.IGNORECASE)
_EXCLUDED = tr("named in `exclude`")
_SUMMARY = tr("a summary")
_EMPTY = tr("no result")
_MEAN_OF_OTHERS = tr("the mean of the rows above")
_MERGED = tr("its result is merged with the one before")
_NOT_NEEDED = tr("not needed")
_NOT_CHOSEN = tr("`column` names another")
_NAME = tr("name")
_ROWS_NAMED = 8


@dataclass(frozen=True)
class LeftOut:
    row: int
    """The number of the row, as a spreadsheet shows it."""
    label: str
    """The name of its specimen."""
    reason: Text
    """Why it was not used."""


@dataclass(frozen=True, kw_only=True)
class Source:
    """What was read from one file."""

    file: Path
    """The file's path."""
    sheet: str | None
    """The sheet that was read. None in a text file."""
    column: Words
    """The heading of the column of results."""
    unit: str
    """The unit in which they were read."""
    n: int
    """The number of results that were read."""
    left_out: tuple[LeftOut, ...]
    """The rows that were not used, each with its reason."""
    tables: tuple[TableRecord, ...] = ()
    """How the table of results was read, and then the file's other tables."""

    @property
    def description(self) -> Text:
        read = phrase(
            "{file}: {n} results from '{column}', in {unit}.",
            file=self.file.name if self.sheet is None else f"{self.file.name}, {self.sheet}",
            n=self.n,
            column=self.column,
            unit=self.unit,
        )
        rows = [
            phrase(
                "Row {row} was left out: {reason}.",
                row=f"{row.row} ({row.label})" if row.label else str(row.row),
                reason=row.reason,
            )
            for row in self.left_out[:_ROWS_NAMED]
        ]
        if (more := len(self.left_out) - _ROWS_NAMED) > 0:
            rows.append(phrase("So were {more} more.", more=more))
        return join([read, *rows], " ")


@dataclass
class Sheet:
    """A table on its way to numbers. Every row that leaves it is recorded."""

    table: Table
    options: TableOptions
    purpose: Text
    left_out: list[LeftOut] = field(default_factory=list)
    warnings: list[Text] = field(default_factory=list)

    def __post_init__(self) -> None:
        if len(self.table) > MAX_RESULTS:
            cause = phrase(
                "has {count:,} rows; the limit is {limit:,}", count=len(self.table), limit=MAX_RESULTS
            )
            raise self.table.error(None, cause)
        self.account = Account(self.table, self.purpose)
        self._leave_out(self._excluded(), _EXCLUDED)
        summaries = self.table.summaries()
        self._means = self.table.take([at for at, label in summaries.items() if _MEAN.search(label)])
        self._leave_out(list(summaries), _SUMMARY)
        self._leave_out(self.table.remarks(), _EMPTY)

    def with_role(self, *roles: str) -> list[Column]:
        return [column for column in self.table.columns if role_of(column) in roles]

    def filled(self, column: Column) -> NDArray[np.bool_]:
        """A dash stands for an empty cell."""
        return np.array([not _NOTHING.fullmatch(text) for text in self.table.as_written(column)], dtype=bool)

    def holds_numbers(self, column: Column) -> bool:
        cells = [text for text in self.table.as_written(column) if not _NOTHING.fullmatch(text)]
        return bool(cells) and 2 * sum(map(looks_numeric, cells)) >= len(cells)

    def counts_rows(self, column: Column) -> bool:
        """Whether it only numbers the specimens: whole numbers that rise from 1, or one by one."""
        texts = [text for text in self.table.as_written(column) if text]
        if written_unit(column):
            return False
        if len(texts) < 2 or not all(re.fullmatch(r"[0-9]{1,9}", text) for text in texts):
            return False
        steps = np.diff([int(text) for text in texts])
        return bool((steps == 1).all() or (int(texts[0]) <= 1 and (steps > 0).all()))

    def chosen_column(self) -> Column | None:
        """The one that `column` names, by its heading or its position from 1."""
        name = self.options.column
        if name is None:
            return None
        by_position = {str(column.index + 1): column for column in self.table.columns}
        if name in by_position and not any(column.name == name for column in self.table.columns):
            return by_position[name]
        return self.table.require(name)

    def only_column(self, candidates: list[Column], what: Text) -> Column:
        if len(candidates) == 1:
            return candidates[0]
        if candidates:
            columns = all_of(column.label for column in candidates[:6])
            cause = phrase("{columns} could each be {what}", columns=columns, what=what)
        else:
            columns = join(column.label for column in self.table.columns[:12])
            cause = phrase("none of {columns} is {what}", columns=columns, what=what)
        raise self.table.error(
            None, phrase("{cause}; name the right one, or its position, with `column`", cause=cause)
        )

    def numbers(self, column: Column, plausible: tuple[float, float] | None = None) -> NDArray[np.float64]:
        """NaN where the cell is empty."""
        filled = self.filled(column)
        values = np.full(len(self.table), np.nan)
        try:
            values[filled] = self.table.take(filled).numbers(column, plausible=plausible)
        except InputError as error:
            if not error.cause.endswith("is not a number"):
                raise
            cause = phrase("{cause}; write the result, or leave the row out with `exclude`", cause=error.why)
            raise InputError(cause, error.where, error.file) from None
        return values

    def rough_numbers(self, column: Column) -> NDArray[np.float64]:
        """NaN for whatever is not a number. For comparing columns, before one is chosen and read."""
        try:
            is_number = np.array([looks_numeric(cell) for cell in self.table.cells[column.index]])
            values = np.full(len(self.table), np.nan)
            values[is_number] = self.table.take(is_number).numbers(column)
        except InputError:
            return np.full(len(self.table), np.nan)
        return values

    def unit_of(self, column: Column, target: str) -> str | None:
        """From `unit`, the heading, a column of units or the title, in that order."""
        given, written = self.options.unit, written_unit(column) or self._unit_elsewhere(column, target)
        unit = given or written
        if unit is None and column.unit and "/" in column.unit:
            unit = column.unit
        if unit is not None and unit_factor(unit, target) is None:
            cause = phrase(
                "cannot convert {unit} to {target}; name the unit with `unit`, or another `column`",
                unit=repr(unit),
                target=target,
            )
            raise self.table.error(None, cause, column)
        if given and written and unit_factor(written, given) != 1:
            self.warn(
                phrase(
                    "the file says {written}, and it was read in {given}, as `unit` asks.",
                    written=written,
                    given=given,
                )
            )
        return unit

    def keep_results(self, column: Column, indirect: list[Column]) -> None:
        """Leave out the rows with nothing measured, with a warning for those that look like a specimen."""
        if not self.filled(column).any():
            raise self.table.error(None, tr("has no results"), column)
        self._count_merged_once(column)
        measured = np.any([self.filled(each) for each in (column, *indirect)], axis=0)
        refuse_hidden_results(self.table, measured)
        refuse_other_tests(self.table, measured, self.filled(column), self.names())
        empty, last = np.flatnonzero(~measured).tolist(), int(np.flatnonzero(measured)[-1])
        names = self.names()
        if (apart := series_apart(self.table, self.filled(column), names)) is not None:
            self.warn(
                phrase(
                    "another series begins in row {row}, below a gap, and was counted. If it is of another "
                    "kind of test, leave it out with `exclude`.",
                    row=int(self.table.rows[apart]),
                )
            )
        shapes = {_shape(name) for name, has_result in zip(names, measured, strict=True) if has_result} - {""}
        if lost := [at for at in empty if _shape(names[at]) in shapes or 0 < at < last]:
            self.warn(
                phrase(
                    "no result in row {rows}. If a specimen broke, the others overstate the strength.",
                    rows=", ".join(map(str, self.table.rows[lost[:_ROWS_NAMED]]))
                    + "…" * (len(lost) > _ROWS_NAMED),
                )
            )
        self._leave_out(empty, _EMPTY)

    def _count_merged_once(self, column: Column) -> None:
        rows = self.table.rows.tolist()
        places = [(row, column.index) for row in rows]
        if merged := [at for at, place in enumerate(places) if place in self.table.merged]:
            self.warn(
                phrase(
                    "a result is merged over several specimens, and counts once. If it is their mean, it "
                    "hides their scatter: give each one's result."
                )
            )
            self._leave_out(merged, _MERGED)

    def without_means(self, column: Column, values: NDArray[np.float64]) -> NDArray[np.float64]:
        """Leave out the means that no label gives away: by their value, and a second sign."""
        table, found, start = self.table, list[int](), 0
        decimals = [len(f"{value:.10g}".partition(".")[2]) for value in values]
        rounding = 0.51 * 10.0 ** -max(decimals)
        others = [self.filled(other) for other in table.columns if other != column]
        for at in range(2, len(values)):
            is_labelled = any(isinstance(c[at], str) and _MEAN.search(str(c[at])) for c in table.cells)
            is_apart = at == len(values) - 1 > 2 and (
                any(filled[:at].all() and not filled[at] for filled in others)
                or table.rows[at] - table.rows[at - 1] > np.diff(table.rows[:at]).max()
                or decimals[at] > max(decimals[:at])
            )
            if is_labelled or is_apart:
                runs = [values[start:at], np.delete(values[:at], found)]
                if any(len(x) > 1 and np.ptp(x) > 0 and abs(values[at] - x.mean()) <= rounding for x in runs):
                    found, start = [*found, at], at + 1
        if found:
            self.warn(
                phrase(
                    "row {rows} equals the mean of those above it, so it was left out.",
                    rows=", ".join(map(str, table.rows[found[:_ROWS_NAMED]])),
                )
            )
        self._leave_out(found, _MEAN_OF_OTHERS)
        refuse_footers(self.table, self.names())
        self._check_means(column, np.delete(values, found))
        return np.delete(values, found)

    def _check_means(self, column: Column, values: NDArray[np.float64]) -> None:
        """A row headed "Mean" that is not one may be a specimen, or show that a result was misread."""
        previous = 0
        for row, cell in zip(self._means.rows.tolist(), self._means.cells[column.index], strict=True):
            stated = [x for x in (readings(cell) if isinstance(cell, str) else [cell]) if x is not None]
            above = self.table.rows < row
            runs = [
                x[~np.isnan(x)] for x in (values, values[above], values[above & (self.table.rows > previous)])
            ]
            if stated and not any(x.size and np.isclose(stated, x.mean(), rtol=0.02).any() for x in runs):
                self.warn(
                    phrase(
                        "row {row} was left out as a mean, but it is not the mean of the results that were "
                        "read.",
                        row=row,
                    )
                )
            previous = row

    def names(self) -> list[str]:
        """Each specimen's name; empty where it has none."""
        named = self._name_columns()
        cells = self.table.cells[named[0].index] if named else [""] * len(self.table)
        return [cell.strip() if isinstance(cell, str) else f"{cell:.15g}" for cell in cells]

    def _name_columns(self) -> list[Column]:
        return self.with_role("name") or [
            column
            for column in self.table.columns[:1]
            if role_of(column) in (None, "place") and len(self.table.columns) > 1
        ]

    def source(self, column: Column, meaning: Text, unit: str, n: int, others: list[TableRecord]) -> Source:
        unit = "MPa" if unit.lower() == "mpa" else unit
        for name in self._name_columns()[:1]:
            self.account.use(name, _NAME)
        self.account.use(column, meaning, unit)
        for each in self.table.columns:
            if role_of(each) == "strength" and self.options.column is not None:
                self.account.pass_over(each, _NOT_CHOSEN)
            elif role_of(each) is not None:
                self.account.pass_over(each, _NOT_NEEDED)
        return Source(
            file=self.table.file,
            sheet=self.table.sheet,
            column=column.name or column.label,
            unit=unit,
            n=n,
            left_out=tuple(sorted(self.left_out, key=lambda row: row.row)),
            tables=(self.account.record(), *others),
        )

    def warn(self, warning: Text) -> None:
        self.warnings.append(formula("{file}: {warning}", file=self.table.file.name, warning=warning))

    def _excluded(self) -> list[int]:
        rows, names = self.table.rows.tolist(), [fold(name) for name in self.names()]
        found: list[int] = []
        for entry in self.options.exclude:
            keys, key = (rows, entry) if isinstance(entry, int) else (names, fold(entry))
            matches = [index for index, each in enumerate(keys) if each == key and key != ""]
            if len(matches) != 1:
                if isinstance(entry, int):
                    cause = (
                        tr("there is more than one row {entry} of results")
                        if matches
                        else tr("there is no row {entry} of results")
                    )
                else:
                    cause = (
                        tr("there is more than one specimen {entry}")
                        if matches
                        else tr("there is no specimen {entry}")
                    )
                cause = phrase(
                    "{cause}; give `exclude` the row's number", cause=cause.format(entry=repr(entry))
                )
                raise self.table.error(None, cause)
            found += matches
        return sorted(set(found))

    def _leave_out(self, positions: list[int], reason: Text) -> None:
        if positions:
            table = self.table
            self.left_out += [LeftOut(int(table.rows[at]), table.label(at), reason) for at in positions]
            self.account.leave_out(table.rows[positions], reason)
            self.table = table.take(np.setdiff1d(np.arange(len(table)), positions))
        if not len(self.table):
            raise self.table.error(None, tr("has no rows of results"))

    def _unit_elsewhere(self, column: Column, target: str) -> str | None:
        units = [
            text for each in self.table.columns if each != column for text in self._units_in(each, target)
        ]
        words = re.findall(r"[^\s()\[\],;:=]+(?:\s*/\s*[^\s()\[\],;:=]+)?", self.prose(column))
        units = units or [word.rstrip(".") for word in words if len(word) > 1 and unit_factor(word, target)]
        if len({unit_factor(unit, target) for unit in units}) > 1 and self.options.unit is None:
            named = all_of(list(dict.fromkeys(units))[:4])
            raise self.table.error(
                None, phrase("the file speaks of {named}; name one for all with `unit`", named=named), column
            )
        return units[0] if units else None

    def _units_in(self, column: Column, target: str) -> list[str]:
        texts = list(dict.fromkeys(filter(None, self.table.as_written(column))))
        is_units = role_of(column) == "unit" or all(len(t) > 1 and unit_factor(t, target) for t in texts)
        return texts if is_units else []

    def prose(self, column: Column) -> str:
        """The words around the table, but for quantities such as "fck = 25 MPa", which are not its unit."""
        remarks = [row.label for row in self.left_out]
        prose = "\n".join([column.name, self.table.title, self.table.sheet or "", *remarks])
        return re.sub(r"(?<![\w/^])\d[\d.,]*[ ]*[^\s\d]\S*", " ", prose)


def _shape(name: str) -> str:
    return re.sub(r"\d+", "0", name)
