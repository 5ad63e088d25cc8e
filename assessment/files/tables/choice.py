"""Which of a file's tables the option `sheet` names."""

import re

from assessment.core.errors import InputError
from assessment.core.text import Words
from assessment.core.wording import phrase, tr
from assessment.files.tables.columns import fold
from assessment.files.tables.table import Table
from assessment.files.toml import suggestion

_NUMBERED = re.compile(r"(.*?)\s*#([0-9]{1,4}(?:\+[0-9]{1,4})*)")
_TABLES_NAMED = 12


def sheets_to_open(names: list[str], sheet: str | None) -> list[str]:
    """All of them, unless `sheet` names one: it may also be the title of a table on any."""
    if sheet is None:
        return names
    numbered = _NUMBERED.fullmatch(sheet)
    return _alike(names, sheet) or (_alike(names, numbered[1]) if numbered else []) or names


def tables_named(tables: list[Table], sheet: str) -> list[Table]:
    """By the name of their sheet, by a title, or by number. "#1+2" joins tables with the same headings."""
    sheets = list(dict.fromkeys(table.sheet for table in tables if table.sheet is not None))
    numbered = _NUMBERED.fullmatch(sheet)
    if sheet in sheets or (not numbered and _alike(sheets, sheet)):
        return tables
    if numbered and (len(sheets) <= 1 and (not numbered[1] or _alike(sheets, numbered[1]))):
        wanted = {int(number) for number in numbered[2].split("+")}
        found = [table for table in tables if (table.ordinal or 1) in wanted]
        if len(found) < len(wanted):
            cause = phrase(
                "there is no table {sheet}; there are {tables}", sheet=repr(sheet), tables=_listed(tables)
            )
            raise InputError(cause, "sheet")
        if len(found) > 1 and all(table.has_headings_of(found[0]) for table in found):
            return [found[0].followed_by(found[1:])]
        return found
    if found := [table for table in tables if fold(sheet) and fold(table.caption) == fold(sheet)]:
        return found
    if sheets:
        cause = phrase("there is no sheet {sheet}; {hint}", sheet=repr(sheet), hint=suggestion(sheet, sheets))
        raise InputError(cause, "sheet")
    if len(tables) > 1:
        cause = phrase(
            "is a text file, so it has no sheets, and its tables are {tables}", tables=_listed(tables)
        )
        raise InputError(cause, "sheet")
    raise InputError(tr("is a text file, so it has no sheets"), "sheet")


def only_table(tables: list[Table], what: Words) -> Table:
    """The table, if there is but one; or else an error that says how to choose."""
    first = tables[0]
    if len(tables) == 1:
        return first
    if all(table.ordinal is None for table in tables):
        cause = phrase(
            "several sheets hold {what} ({tables}); choose one with `sheet`",
            what=what,
            tables=_listed(tables),
        )
    else:
        cause = phrase(
            "several tables hold {what}: {tables}; choose one with `sheet`", what=what, tables=_listed(tables)
        )
        if all(table.sheet == first.sheet and table.has_headings_of(first) for table in tables):
            together = "+".join(str(table.ordinal) for table in tables)
            cause = phrase(
                "{cause}, or take them together with '{address}'",
                cause=cause,
                address=f"{first.sheet or ''}#{together}",
            )
    raise InputError(cause, file=first.file)


def _alike(names: list[str], name: str) -> list[str]:
    return [each for each in names if each == name] or [each for each in names if fold(each) == fold(name)]


def _listed(tables: list[Table]) -> str:
    return ", ".join(table.description for table in tables[:_TABLES_NAMED]) + "…" * (
        len(tables) > _TABLES_NAMED
    )
