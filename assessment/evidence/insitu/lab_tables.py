"""Which of a file's tables holds a laboratory's results, and why the others do not."""

import re
from pathlib import Path
from typing import NamedTuple

from assessment.building.specimens import MAX_RESULTS, Tests
from assessment.core.errors import InputError
from assessment.core.text import Text
from assessment.core.wording import names, phrase, tr
from assessment.evidence.insitu.headings import (
    is_known,
    is_unrelated,
    mentions,
    role_of,
    speaks_of_estimates,
    written_unit,
)
from assessment.files.tables import HIDDEN_SHEET, Column, Table, TableRecord, fold, not_read, read_tables
from assessment.files.tables.choice import only_table
from assessment.files.tables.grid import Cell, text_of
from assessment.files.tables.numbers import readings, split_unit
from assessment.files.tables.rows import shape

_LEAST_STRENGTH = 1.5
_NO_STRENGTHS = tr("it has no column of strengths")
_ESTIMATES = tr("its title speaks of estimates or indirect tests")
_OTHER_MATERIAL = tr("it is of another material")


class Choice(NamedTuple):
    table: Table
    others: list[TableRecord]
    warnings: list[Text]


def choose_results(file: Path, tests: Tests, kind: str | None) -> Choice:
    """Refuses a file in which two tables could be the results, unless they are the floors of one campaign."""
    tables = read_tables(
        file,
        expect=lambda column: is_known(column) or _is_named(column, tests),
        sheet=tests.sheet,
        decimal=tests.decimal,
        encoding=tests.encoding,
    )
    with_results = [table for table in tables if _may_hold_results(table, tests)]
    reasons = {table: _NO_STRENGTHS for table in tables if with_results and table not in with_results}
    likely = with_results or tables
    if tests.sheet is None and all(table.hidden for table in likely):
        cause = phrase(
            "the only results are on a hidden sheet; to read them, give `sheet` as {address}",
            address=repr(likely[0].address),
        )
        raise InputError(cause, file=file)
    for reason, applies in (
        (HIDDEN_SHEET, lambda table: table.hidden),
        (
            _OTHER_MATERIAL,
            lambda table: kind is not None and is_of_steel(table, tests) == (kind == "concrete"),
        ),
        (_ESTIMATES, holds_estimates),
    ):
        if kept := [table for table in likely if not applies(table)]:
            reasons |= {table: reason for table in likely if table not in kept}
            likely = kept
    warnings = [
        phrase(
            "{table} was not read: {reason}. To read it instead, name it with `sheet`.",
            table=table.description,
            reason=reason,
        )
        for table, reason in reasons.items()
        if reason in (HIDDEN_SHEET, _ESTIMATES) or (reason is _NO_STRENGTHS and _holds_readings(table))
    ]
    if len(likely) > 1 and _are_parts_of_one(likely):
        warnings.append(
            phrase(
                "the tables {titles} were read as one. To tell zones apart, add a column for them.",
                titles=names(table.description for table in likely),
            )
        )
        likely = [likely[0].followed_by(likely[1:])]
    others = [not_read(table, reasons[table]) for table in tables if table in reasons]
    return Choice(only_table(likely, tr("results")), others, warnings)


def is_of_steel(table: Table, tests: Tests) -> bool:
    """Whether the column that `tests` names, or else the table, holds yield stresses and no concrete."""
    named = [column for column in table.columns if _is_named(column, tests)] or table.columns
    has_concrete = any(role_of(c) == "strength" and re.search("^fc|compres", c.key) for c in named)
    return not has_concrete and any(role_of(column) == "yield" for column in named)


def holds_estimates(table: Table) -> bool:
    """By its title or, where that says nothing either way, by the name of its sheet."""
    for words in (*list(table.title_rows.values())[:-3:-1], table.sheet or ""):
        if mentions(words, "cores"):
            return False
        if speaks_of_estimates(words):
            return True
    return False


def _is_named(column: Column, tests: Tests) -> bool:
    return fold(tests.column or "") in column.spellings


def _may_hold_results(table: Table, tests: Tests) -> bool:
    """Also under a heading that says nothing, such as "Valor", if its rows look like specimens."""
    for column in table.columns:
        if _is_named(column, tests) or (
            role_of(column) in ("strength", "yield") and table.has_numbers(column)
        ):
            return True
    if not table.columns or len(table) > MAX_RESULTS:
        return False
    table = table.without_summaries()
    labels = [shape(text_of(cell)) for cell in table.cells[table.columns[0].index]]
    lists_specimens = any(role_of(column) in ("name", "place", "zone") for column in table.columns) or any(
        "0" in label and labels.count(label) > 1 for label in labels[:3]
    )
    return lists_specimens and any(
        role_of(column) is None
        and not (written_unit(column) or is_unrelated(column))
        and sum(map(_could_be_a_strength, table.cells[column.index])) > 1
        for column in table.columns
    )


def _could_be_a_strength(cell: Cell) -> bool:
    """In any unit. A content of chlorides or a factor is too small."""
    values = readings(text_of(split_unit(cell)[0]))
    return any(value is not None and value >= _LEAST_STRENGTH for value in values)


def _holds_readings(table: Table) -> bool:
    return any(role_of(c) in ("rebound", "velocity", "force") and table.has_numbers(c) for c in table.columns)


def _are_parts_of_one(tables: list[Table]) -> bool:
    """On one sheet, under the same headings, and titled as floors or members are."""
    first = tables[0]
    return all(
        table.sheet == first.sheet
        and table.has_headings_of(first)
        and mentions(table.caption, "zone", "part")
        for table in tables
    )
