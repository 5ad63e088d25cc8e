"""Representative members from a grid, a table, or every combination of both."""

import math
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np

from assessment.core.errors import InputError
from assessment.core.wording import phrase, tr
from assessment.files.tables import Column, Table, fold, read_table
from assessment.jobs.calibration.schema import Axis, MemberTable
from reliability.arrays import Array
from reliability.calibration.model import MAX_MEMBERS

_WEIGHT = ("weight", "weights", "peso", "importance", "importancia")
_LABEL = ("name", "label", "id", "member", "nombre", "elemento")


@dataclass(frozen=True)
class MemberRows:
    values: dict[str, Array]
    weights: Array
    labels: list[str] | None


def member_rows(axes: Mapping[str, Axis], source: MemberTable | None, wanted: Collection[str]) -> MemberRows:
    """The table's rows vary slowest, and the last axis fastest. `wanted` are the names that it may supply."""
    rows = MemberRows({}, np.ones(1), None) if source is None else _read(source, wanted, axes)
    columns = {name: axis.array() for name, axis in axes.items()}
    shape = (rows.weights.size, *(column.size for column in columns.values()))
    if (count := math.prod(shape)) > MAX_MEMBERS:
        raise InputError(
            phrase(
                "{members:,} members are more than the limit of {limit:,}", members=count, limit=MAX_MEMBERS
            ),
            "members",
        )

    def spread(column: Array, position: int) -> Array:
        return np.tile(np.repeat(column, math.prod(shape[position + 1 :])), math.prod(shape[:position]))

    values = {name: spread(column, 0) for name, column in rows.values.items()}
    weights = spread(rows.weights, 0)
    for position, (name, axis) in enumerate(axes.items(), start=1):
        values[name] = spread(columns[name], position)
        if axis.weights is not None:
            weights = weights * spread(np.array(axis.weights), position)
    each = count // shape[0]
    return MemberRows(values, weights, rows.labels and [label for label in rows.labels for _ in range(each)])


def _read(source: MemberTable, wanted: Collection[str], on_grid: Collection[str]) -> MemberRows:
    table = read_table(
        source.file,
        expect=(*wanted, *_WEIGHT, *_LABEL),
        sheet=source.sheet,
        decimal=source.decimal,
        encoding=source.encoding,
    ).without_summaries()
    if not len(table):
        raise table.error(None, tr("has no rows of data"))
    columns = {name: column for name in wanted if (column := _column(table, name, wanted))}
    if both := [name for name in columns if name in on_grid]:
        raise table.error(None, phrase("'{name}' is also in [members]: give it in one place", name=both[0]))
    spare = [column for column in table.columns if column not in columns.values()]
    weight, label = (next((c for c in spare if c.key in words), None) for words in (_WEIGHT, _LABEL))
    # A misspelt heading of the weights would otherwise make them all equal, unseen.
    for column in spare:
        if column not in (weight, label) and any(map(_is_number, table.texts(column))):
            cause = tr("is used by no expression, and is neither 'weight' nor 'name': rename or remove it")
            raise table.error(None, cause, column)
    weights = np.ones(len(table)) if weight is None else table.numbers(weight)
    if (weights < 0).any():
        raise table.error(int(weights.argmin()), tr("a weight is zero or positive"), weight)
    values = {name: table.numbers(column) for name, column in columns.items()}
    in_order = dict(sorted(values.items(), key=lambda item: columns[item[0]].index))
    return MemberRows(in_order, weights, None if label is None else table.texts(label))


def _column(table: Table, name: str, wanted: Collection[str]) -> Column | None:
    """Case counts where it has to: `q` and `Q` may both be names."""
    exact = [column for column in table.columns if name in (column.name, column.stem)]
    if len(exact) == 1:
        return exact[0]
    return table.find(name) if exact or [fold(other) for other in wanted].count(fold(name)) == 1 else None


def _is_number(text: str) -> bool:
    return re.fullmatch(r"[-+]?[\d.,]*\d[\d.,]*(e[-+]?\d+)?\s*%?", text.strip(), re.IGNORECASE) is not None
