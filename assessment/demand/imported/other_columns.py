"""The columns of a force table that are not read: each is harmless, or stops the run."""

import re

from assessment.building.exports.headings import (
    CASE,
    JOINT,
    MEMBER_OR_UNIQUE,
    REMARKS,
    STOREY,
    headed,
    looks_like_a_force,
)
from assessment.building.exports.others import REMARK, has_other_unit, how_to_ignore, is_about_buckling
from assessment.core.text import Text
from assessment.core.wording import join, tr
from assessment.files.tables import Account, Column, Table, fold, unit_factor
from assessment.files.tables.grid import text_of
from assessment.files.tables.numbers import readings, split_unit

_LABELS = (
    *MEMBER_OR_UNIQUE, *CASE, *STOREY, *JOINT, "element", "frame elem", "elem station", "location", "guid",
    "tower", "step label", "section", "seccion", "group", "grupo", "portico", "eje", "tramo", "zona", "zone",
    "row", "fila", "index", "indice", "order", "orden", "no", "num", "numero", "item", "date", "fecha",
    "elem", "elm", "x/l", "rel dist", "relative distance",
)  # fmt: skip
_ECCENTRICITY = re.compile(r"e[xyz0-3]?$|ex?c+entric")
_OF_NO_FORCE = re.compile(r"(giro|gir|rotation|rotacion|angle|angulo|aprov|utili[sz]a|flecha|deflection)")
_FACTOR = re.compile(r"factor|coef|gamma|multipl|scale|escala|signo?$|sentido")


def account_for_other_columns(table: Table, account: Account) -> None:
    """Refuses a column of numbers that could be a force, a factor on the forces or a buckling length."""
    used = {column.position - 1 for column in account.record().columns}
    for column in table.columns:
        if column.index not in used and not table.is_empty(column):
            account.pass_over(column, _why_harmless(table, column))


def _why_harmless(table: Table, column: Column) -> Text:
    cells = set(table.cells[column.index]) - {""}
    is_of_units = re.match("unit|unid", fold(column.name)) is not None
    if is_of_units and any(unit_factor(text_of(cell), unit) for cell in cells for unit in ("kN", "kNm")):
        raise table.error(None, tr("gives units row by row; put them in the headings instead"), column)
    if column in headed(table, *REMARKS):
        return REMARK
    is_force = looks_like_a_force(column)
    is_label = column in headed(table, *_LABELS) and not is_force
    if is_label or _counts_the_rows(table, column):
        return tr("other names and numbers of the rows")
    has_errors = any(text_of(cell).startswith(("#", "=")) for cell in cells)
    if not table.has_numbers(column) and not (is_force and has_errors):
        return tr("no numbers")
    values = {readings(text_of(split_unit(cell)[0]))[0] for cell in cells}
    is_factor = _FACTOR.search(fold(column.name)) is not None
    if values == {1.0 if is_factor else 0.0}:
        return tr("one value, which changes nothing")
    if is_force:
        cause = tr(
            "looks like a force, but only N, V, M, V_lateral, M_lateral and T are read, or else P, V2, M3, "
            "V3, M2 and T. Rename it"
        )
    elif is_about_buckling(column):
        cause = tr("looks like a buckling length. Give that in the table of members, as `buckling_length_m`")
    elif _ECCENTRICITY.match(fold(column.stem)):
        cause = tr("looks like an eccentricity, which is not read. Add its moment to M or M_lateral")
    elif is_factor:
        cause = tr("looks like a factor on the forces. Give that in `tables.cases`, as `factor`")
    elif has_other_unit(column) or _OF_NO_FORCE.match(fold(column.name)):
        return tr("not in a unit of force")
    else:
        cause = tr("holds numbers, and its heading does not show whether they are forces")
    raise table.error(None, join([cause, how_to_ignore(column)], ". "), column)


def _counts_the_rows(table: Table, column: Column) -> bool:
    texts = [text_of(cell) for cell in table.cells[column.index]]
    is_count = any(texts == [str(n) for n in range(first, first + len(texts))] for first in (0, 1))
    return is_count and len(texts) > 1 and column.unit is None and not looks_like_a_force(column)
