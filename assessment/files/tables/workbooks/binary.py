"""The marks of Excel's binary workbooks: xls ([MS-XLS] 2.4) and xlsb ([MS-XLSB] 2.4)."""

import io
import struct
import zipfile
from collections.abc import Iterator

from assessment.files.tables.grid import MAX_COLUMNS, Range
from assessment.files.tables.workbooks.marks import (
    ERROR_CODES,
    SOME_ERROR,
    Marks,
    check_extent,
    distrust_placeholders,
)
from assessment.files.tables.workbooks.xlsx import relationships

# The records of an xls file.
_FORMULA, _EOF, _FILE_PASS, _COL_INFO, _BOUND_SHEET = 0x06, 0x0A, 0x2F, 0x7D, 0x85
_BOOL_ERR, _ROW, _BOF = 0x205, 0x208, 0x809
_VALUES = (_FORMULA, _BOOL_ERR, 0xBD, 0xFD, 0x203, 0x204, 0x27E)
_IS_ERROR, _IS_EMPTY = 2, 3
# Those of an xlsb file.
_BRT_ROW, _BRT_ERRORS, _BRT_VALUES = 0, (3, 11), range(2, 12)
_BRT_COL_INFO, _BRT_SHEET, _BRT_MERGE = 60, 156, 176


def inspect_xls(content: bytes) -> list[Marks]:
    """In the order of the sheets. Empty for a file that the reader of values will refuse."""
    import olefile

    with olefile.OleFileIO(io.BytesIO(content)) as container:
        name = next(filter(container.exists, ("Workbook", "Book")), None)
        stream = container.openstream(name).read() if name else b""
    workbook = list(_xls_records(stream, 0))
    if any(kind == _FILE_PASS for kind, _ in workbook):
        return []
    starts = [struct.unpack_from("<I", data)[0] for kind, data in workbook if kind == _BOUND_SHEET]
    sheets = [_xls_sheet(stream, start, f"#{n}") for n, start in enumerate(starts, start=1)]
    distrust_placeholders(sheets)
    return sheets


def _xls_records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """Those of the part that begins here, without the charts inside it."""
    depth = 0
    while at + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        at += 4 + size
        depth += (kind == _BOF) - (kind == _EOF)
        if depth <= 0:
            return
        if depth == 1:
            yield kind, stream[at - size : at]


def _xls_sheet(stream: bytes, start: int, name: str) -> Marks:
    marks, height, width = Marks(), 0, 0
    for kind, data in _xls_records(stream, start):
        if kind == _ROW and data[12] & 0x20:
            marks.hidden_rows.add(struct.unpack_from("<H", data)[0] + 1)
        elif kind == _COL_INFO and data[8] & 1:
            first, last = struct.unpack_from("<HH", data)
            marks.hidden_columns.update(range(first + 1, last + 2))
        elif kind in _VALUES:
            place = struct.unpack_from("<HH", data)
            height, width = max(height, place[0] + 1), max(width, place[1] + 1)
            # A formula's result that is no number ends in two full bytes, and begins with its kind.
            result = data[6] if kind == _FORMULA and data[12:14] == b"\xff\xff" else None
            if kind == _BOOL_ERR and data[7]:
                marks.unreadable[place] = ERROR_CODES.get(data[6], SOME_ERROR)
            elif result == _IS_EMPTY:
                marks.placeholders.append(place)
            elif kind == _FORMULA:
                marks.is_calculated = True
                if result == _IS_ERROR:
                    marks.unreadable[place] = ERROR_CODES.get(data[8], SOME_ERROR)
    check_extent(name, height, width)
    return marks


def inspect_xlsb(archive: zipfile.ZipFile) -> dict[str, Marks]:
    links, sheets = relationships(archive, "xl/_rels/workbook.bin.rels"), {}
    for kind, data in _xlsb_records(archive.read("xl/workbook.bin")):
        if kind == _BRT_SHEET:
            link, end = _wide_string(data, 8)
            if link in links:
                name = _wide_string(data, end)[0]
                sheets[name] = _xlsb_sheet(archive.read(links[link]), name)
    return sheets


def _wide_string(data: bytes, at: int) -> tuple[str, int]:
    end = at + 4 + 2 * max(struct.unpack_from("<i", data, at)[0], 0)
    return data[at + 4 : end].decode("utf-16-le"), end


def _xlsb_records(stream: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(stream):
        kind, at = _seven_bits_a_byte(stream, at)
        size, at = _seven_bits_a_byte(stream, at)
        yield kind, stream[at : at + size]
        at += size


def _seven_bits_a_byte(stream: bytes, at: int) -> tuple[int, int]:
    value = 0
    for count in range(4):
        value |= (stream[at + count] & 0x7F) << 7 * count
        if stream[at + count] < 0x80:
            break
    return value, at + count + 1


def _xlsb_sheet(stream: bytes, name: str) -> Marks:
    marks, row, height, width = Marks(), 0, 0, 0
    for kind, data in _xlsb_records(stream):
        if kind == _BRT_ROW:
            row = struct.unpack_from("<I", data)[0]
            if data[11] & 0x10:
                marks.hidden_rows.add(row + 1)
        elif kind in _BRT_VALUES:
            column = struct.unpack_from("<I", data)[0]
            height, width = max(height, row + 1), max(width, column + 1)
            if kind in _BRT_ERRORS:
                marks.unreadable[row, column] = ERROR_CODES.get(data[8], SOME_ERROR)
        elif kind == _BRT_COL_INFO and data[16] & 1:
            first, last = struct.unpack_from("<II", data)
            marks.hidden_columns.update(range(first + 1, min(last, MAX_COLUMNS) + 2))
        elif kind == _BRT_MERGE:
            top, bottom, left, right = struct.unpack_from("<IIII", data)
            marks.merged.append(Range(top, left, bottom, right))
    check_extent(name, height, width)
    return marks
