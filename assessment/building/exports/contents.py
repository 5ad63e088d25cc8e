"""The tables in the files that `[tables]` names: those that the user chose, and the rest."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from pathlib import Path

from assessment.building.exports.advice import refuse_model_file
from assessment.building.exports.headings import EXPECTED, title_of
from assessment.building.tables import TableFile
from assessment.core.errors import InputError
from assessment.core.wording import phrase
from assessment.files.tables import Table, fold

_PART = re.compile(r"(.*?),? Part (\d+) of \d+", re.IGNORECASE)


@dataclass
class Contents:
    """Of one file."""

    file: Path
    chosen: list[Table] = field(default_factory=list)
    unchosen: list[Table] = field(default_factory=list)
    """Those that `sheet` passes over."""
    ignored: list[Table] = field(default_factory=list)
    """Those in `tables.ignore_sheets`."""

    @property
    def available(self) -> list[Table]:
        return self.chosen + self.unchosen


def read_contents(sources: Sequence[TableFile], ignore: Iterable[str] | None) -> list[Contents]:
    """One for each file, however many times it is named."""
    found = []
    for file in dict.fromkeys(source.file for source in sources):
        refuse_model_file(file)
        own = [source for source in dict.fromkeys(sources) if source.file == file]
        contents = Contents(file)
        taken: list[Table] = []
        for source in own:
            tables = [table for table in source.read_sheets(EXPECTED) if not _is_among(table, taken)]
            taken += tables
            for table in _with_parts_joined(tables):
                is_ignored = any(
                    matches(name, ignore) for name in (title_of(table), table.sheet, table.caption)
                )
                (contents.ignored if is_ignored else contents.chosen).append(table)
        if all(source.sheet is not None for source in own):
            # `sheet` is also the way round a sheet that is too large or damaged.
            with suppress(InputError):
                tables = own[0].model_copy(update={"sheet": None}).read_sheets(EXPECTED)
                contents.unchosen = [table for table in tables if not _is_among(table, taken)]
        found.append(contents)
    return found


def matches(name: str | None, patterns: Iterable[str] | None) -> bool:
    return bool(name) and any(name == each or fnmatchcase(name or "", each) for each in patterns or ())


def _is_among(table: Table, others: list[Table]) -> bool:
    """Whether its first cell is one of theirs. `sheet` may have joined it to another."""
    return any(
        (other.sheet, other.columns[0].index) == (table.sheet, table.columns[0].index)
        and table.rows[0] in other.rows
        for other in others
    )


def _with_parts_joined(tables: list[Table]) -> list[Table]:
    """A report prints a wide table in parts, and each part repeats the columns that name a row."""
    joined: list[Table] = []
    for table in tables:
        part, earlier = _PART.fullmatch(table.caption), joined and _PART.fullmatch(joined[-1].caption)
        if part and earlier and part[1] == earlier[1] and int(part[2]) > int(earlier[2]):
            joined[-1] = _beside(joined[-1], table)
        else:
            joined.append(table)
    return joined


def _beside(left: Table, right: Table) -> Table:
    ours = {fold(column.name): column for column in left.columns}
    shared = [(ours[fold(column.name)], column) for column in right.columns if fold(column.name) in ours]
    if not shared or any(left.as_written(a) != right.as_written(b) for a, b in shared):
        raise right.error(
            0, phrase("'{caption}' does not have the rows of the part before it", caption=right.caption)
        )
    added = [column for column in right.columns if fold(column.name) not in ours]
    return replace(
        left,
        columns=(*left.columns, *(replace(c, index=len(left.cells) + n) for n, c in enumerate(added))),
        cells=(*left.cells, *(right.cells[column.index] for column in added)),
    )
