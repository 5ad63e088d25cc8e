"""The tables of a file that are not read: each is harmless, or is named, or stops the run."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

from assessment.building.exports.contents import Contents, matches
from assessment.building.exports.headings import (
    ANY_OBJECT,
    CASE,
    JOINT,
    MEMBER,
    STATION,
    has_member_forces,
    headed,
    is_from_csi,
    is_titled,
    looks_like_a_force,
    missing_from_forces,
    names_in,
    title_of,
)
from assessment.core.errors import InputError
from assessment.core.text import Text
from assessment.core.wording import either, phrase, tr
from assessment.files.tables import Account, Column, Table, TableRecord, fold, not_read, unit_factor
from assessment.files.tables.columns import plain_words
from assessment.files.tables.grid import text_of
from assessment.files.tables.numbers import looks_numeric

_ROWS_SEARCHED = 5000
_RESTATES_OR_DEFINES = (
    r"design|summary|envelope|details|overwrites|hinge|assign|loads|releases|reaction|diaphragm|joint|story"
    r"|propert|definitions|stresses|strains"
)
REMARK = tr("remarks")
_IGNORED = tr("as the building file asks")
_UNCHOSEN = tr("`sheet` chooses another table")
_OF_THE_PROGRAM = tr("data and results of the program that the checks do not need")


class OtherKind(NamedTuple):
    """Something with forces that is no beam or column."""

    name: Text
    headings: tuple[str, ...]
    title: str


_ELEMENTS = (
    OtherKind(tr("Piers (walls)"), ("pier",), r"\bpiers?\b"),
    OtherKind(tr("Spandrels"), ("spandrel",), r"\bspandrels?\b"),
    OtherKind(
        tr("Walls", context="with its article"), ("wall", "muro", "pantalla"), r"\b(wall|muro|pantalla)s?\b"
    ),
    OtherKind(
        tr("Walls and slabs modelled as shells"),
        ("shell object", "area", "shell", "strip", "losa"),
        r"\b(shell|area|plane|asolid|slab|strip|losa|forjado)s?\b",
    ),
    OtherKind(tr("Links and supports"), ("link",), r"\blinks?\b"),
    OtherKind(tr("Solids"), ("solid",), r"\bsolids?\b"),
    OtherKind(tr("Cables and tendons"), ("cable", "tendon"), r"\b(cable|tendon)s?\b"),
    OtherKind(tr("Panel zones"), (), r"\bpanel zones?\b"),
    OtherKind(tr("Section cuts"), ("section cut",), r"\bsection cuts?\b"),
)


@dataclass(frozen=True, kw_only=True)
class Passed:
    """Why a table is not read."""

    table: Table
    reason: Text
    element: OtherKind | None = None
    """What it holds the forces of."""
    is_unknown: bool = False
    """It holds numbers, and nothing shows what they are."""


def without_columns(account: Account, ignore: Iterable[str] | None) -> Table:
    """The table without those in `tables.ignore_columns`. One with no heading goes by its number."""
    table = account.table
    ignored = [column for column in table.columns if matches(column.name or str(column.index + 1), ignore)]
    for column in ignored:
        account.pass_over(column, _IGNORED)
    return replace(table, columns=tuple(column for column in table.columns if column not in ignored))


def how_to_ignore(column: Column) -> Text:
    name = column.name or str(column.index + 1)
    return phrase(
        'If it does not bear on the checks, leave it out with `ignore_columns = ["{name}"]` in [tables]',
        name=name,
    )


def set_aside(contents: Contents) -> list[TableRecord]:
    """The records of the tables that the user chose not to have read."""
    return [
        *(not_read(table, _IGNORED) for table in contents.ignored),
        *(not_read(table, _UNCHOSEN) for table in contents.unchosen),
    ]


def element_of(table: Table) -> OtherKind | None:
    """What a table of results is about, unless that is a beam or a column."""
    if has_member_forces(table) or not any(map(looks_like_a_force, table.columns)):
        return None
    if is_from_csi(table) and not headed(table, *CASE):
        return None
    is_of_members = headed(table, *(name for name in MEMBER if name not in (*ANY_OBJECT, "elemento")))
    for element in () if is_of_members else _ELEMENTS:
        if any(column.unit is None for column in headed(table, *element.headings)):
            return element
    return next((each for each in _ELEMENTS if is_titled(table, each.title) and not is_of_members), None)


def element_names(table: Table, element: OtherKind) -> list[str]:
    columns = headed(table, *element.headings) or headed(table, *ANY_OBJECT, "elemento")
    try:
        return list(dict.fromkeys(names_in(table, columns[0]).full)) if columns else []
    except InputError:
        return []  # No number of it is used, so a fault in it need not stop the run.


def passed_over(table: Table, members: Collection[str], cases: Collection[str]) -> Passed:
    """Refuses a table that may hold forces or lengths of `members`. `cases` are load cases and actions."""
    numeric = [column for column in table.columns if table.has_numbers(column)]
    element = element_of(table)
    if element is not None and (headed(table, *element.headings) or not _mentions(table, members)):
        reason = tr("forces of what is not checked")
        return Passed(table=table, reason=reason, element=element)
    if (is_from_csi(table) and is_titled(table, _RESTATES_OR_DEFINES)) or headed(table, "program name"):
        return Passed(table=table, reason=_OF_THE_PROGRAM)
    if not numeric:
        return Passed(table=table, reason=tr("no numbers"))
    is_of_joints = is_titled(table, r"reac[ct]ion") or (
        headed(table, *JOINT) and not _mentions(table, members)
    )
    if is_of_joints and not (headed(table, *STATION) and not headed(table, "y", "z")):
        return Passed(table=table, reason=tr("about joints or supports"))
    if not is_from_csi(table) or headed(table, *MEMBER, *STATION):
        _refuse_if_it_matters(table, numeric, members, cases)
    if is_from_csi(table):
        return Passed(table=table, reason=_OF_THE_PROGRAM)
    reason = tr("no heading that is read")
    return Passed(table=table, reason=reason, is_unknown=True)


def has_other_unit(column: Column) -> bool:
    """One that is known, and is not that of a force or a moment."""
    return any(unit_factor(column.unit, unit) for unit in ("m", "mm2", "MPa", "kN/m"))


def is_about_buckling(column: Column) -> bool:
    words = {"buckling", "pandeo", "effective", "eficaz", "efectiva", "lk", "lp", "l0", "lcr", "beta", "k"}
    return not words.isdisjoint(plain_words(column.stem))


def _refuse_if_it_matters(
    table: Table, numeric: list[Column], members: Collection[str], cases: Collection[str]
) -> None:
    names_members = _mentions(table, members)
    names_cases = bool(headed(table, *CASE)) or _mentions(table, cases)
    has_forces = any(map(looks_like_a_force, numeric))
    has_no_headings = not any(column.name for column in numeric)
    could_be_forces = not all(map(has_other_unit, numeric))
    if has_forces and (names_members or headed(table, *STATION) or (names_cases and headed(table, *MEMBER))):
        if missing := [f"'{key}'" for key in missing_from_forces(table)]:
            cause = phrase(
                "seems to hold forces of members, but no column is headed {missing}. "
                "Give it the headings of a force table",
                missing=either(missing),
            )
        else:
            cause = tr("seems to hold forces of members, but is not in `tables.forces`. Name it there")
    elif names_members and could_be_forces and not is_from_csi(table) and (names_cases or has_no_headings):
        cause = tr("has numbers for members of the building, under no heading that is read. Give it headings")
    elif names_members and any(map(is_about_buckling, numeric)):
        cause = tr("seems to hold buckling lengths. Put them in the table of members, as `buckling_length_m`")
    else:
        return
    place = (
        table.place(None)
        if table.ordinal is None
        else phrase("table {description}", description=table.description)
    )
    cause = phrase(
        '{cause}, or leave it out with `ignore_sheets = ["{title}"]` in [tables]',
        cause=cause,
        title=title_of(table),
    )
    raise InputError(cause, place, table.file)


def _mentions(table: Table, names: Collection[str]) -> bool:
    """A bare number is a name only in the first column, or under a heading that calls it one."""
    wanted = {fold(name) for name in names} | {fold(name.rpartition("/")[2]) for name in names}
    texts = {table.sheet or "", table.caption, *table.caption.split(), *(c.name for c in table.columns)}
    naming = [*table.columns[:1], *headed(table, *MEMBER, *CASE)]
    for column in (each for each in table.columns if each not in headed(table, *JOINT)):
        cells = set(table.cells[column.index][:_ROWS_SEARCHED])
        texts |= {text_of(cell) for cell in cells if column in naming or not looks_numeric(cell)}
    return any(fold(text) in wanted for text in texts if text)
