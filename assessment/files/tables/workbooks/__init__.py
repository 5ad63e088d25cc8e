"""The sheets of an xlsx, xlsb, xls or ods workbook."""

import io
import struct
import zipfile
import zlib
from collections.abc import Callable
from typing import Any
from xml.etree import ElementTree

from assessment.core.errors import InputError, detail_of
from assessment.core.wording import phrase, tr
from assessment.files.tables.grid import MAX_CELLS, Grid, Range, Row, is_blank
from assessment.files.tables.workbooks import binary, ods, xlsx
from assessment.files.tables.workbooks.marks import Marks, check_extent

MAX_UNPACKED_BYTES = 2**30
_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    struct.error,
    ElementTree.ParseError,
    OSError,
    EOFError,
    LookupError,
    ValueError,
    RuntimeError,
)


def is_spreadsheet(content: bytes) -> bool:
    """By content: laboratories' programs write tab-separated text into files named `.xls`."""
    return content.startswith(_SIGNATURES)


def read_sheets(content: bytes, choose: Callable[[list[str]], list[str]]) -> list[Grid]:
    import python_calamine as calamine

    try:
        inspected, content = _inspect(content)
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
        marks = (
            dict(zip(book.sheet_names, inspected, strict=False)) if isinstance(inspected, list) else inspected
        )
        hidden = {
            sheet.name: sheet.visible != calamine.SheetVisibleEnum.Visible
            for sheet in book.sheets_metadata
            if sheet.typ == calamine.SheetTypeEnum.WorkSheet
        }
        grids, cells = [], 0
        for name in choose(list(hidden)):
            sheet = book.get_sheet_by_name(name)
            cells += (sheet.end[0] + 1) * (sheet.end[1] + 1) if sheet.end else 0
            if cells > MAX_CELLS:
                raise InputError(
                    phrase(
                        "its sheets span over {cells:,} cells; the limit is {limit:,}. Name the one to read "
                        "with `sheet`",
                        cells=cells,
                        limit=MAX_CELLS,
                    )
                )
            grids.append(_grid(sheet, marks.get(name, Marks()), hidden[name]))
    except InputError:
        raise
    except calamine.PasswordError:
        raise InputError(tr("is protected by a password; save a copy without one")) from None
    except (calamine.CalamineError, *_DAMAGE) as error:
        raise InputError(
            phrase("is not a spreadsheet that can be read, or is damaged{detail}", detail=detail_of(error))
        ) from None
    return grids


def _inspect(content: bytes) -> tuple[dict[str, Marks] | list[Marks], bytes]:
    """The marks of the sheets, by name or in order, and the content to read the values from."""
    if not content.startswith(b"PK"):
        return binary.inspect_xls(content), content
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(
                phrase("unpacks to more than the limit of {limit} MB", limit=MAX_UNPACKED_BYTES // 2**20)
            )
        if "content.xml" in archive.namelist():
            return ods.inspect(archive), content
        if "xl/workbook.bin" in archive.namelist():
            return binary.inspect_xlsb(archive), content
        marks, copy = xlsx.inspect(archive)
        return marks, copy or content


def _grid(sheet: Any, marks: Marks, hidden: bool) -> Grid:
    rows = [_plain(row) for row in sheet.to_python(skip_empty_area=False)] if sheet.end else []
    if marks.row_numbers is not None:
        filled = {n: row for n, row in zip(marks.row_numbers, rows, strict=False) if not is_blank(row)}
        rows = _spread_out(filled)
    if marks.unreadable:
        check_extent(sheet.name, max(row for row, _ in marks.unreadable) + 1, 1)
    for (row, column), text in marks.unreadable.items():
        rows += [[]] * (row + 1 - len(rows))
        if column >= len(rows[row]):
            rows[row] = [*rows[row], *[""] * (column + 1 - len(rows[row]))]
        rows[row][column] = text
    merged = marks.merged or [Range(*start, *end) for start, end in sheet.merged_cell_ranges or ()]
    return Grid(
        rows,
        sheet=sheet.name,
        hidden=hidden,
        hidden_rows=frozenset(marks.hidden_rows),
        hidden_columns=frozenset(marks.hidden_columns),
        merged=tuple(merged),
    )


def _spread_out(rows: dict[int, Row]) -> list[Row]:
    """Each row at its number. All the empty ones are one list, so they take no memory."""
    empty: Row = []
    return [rows.get(number, empty) for number in range(1, max(rows, default=0) + 1)]


def _plain(row: list[Any]) -> Row:
    """Dates and truth values become text, so that they are never taken for numbers."""
    if {str, float}.issuperset(map(type, row)):
        return row
    return [float(cell) if type(cell) in (int, float) else str(cell) for cell in row]
