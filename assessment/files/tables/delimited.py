"""Text tables: what separates the cells."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from typing import cast

from assessment.core.errors import InputError, detail_of
from assessment.core.wording import phrase, tr
from assessment.files.tables.aligned import count_cells, split_on_blanks
from assessment.files.tables.decoding import decode
from assessment.files.tables.grid import Grid, Row, check_size
from assessment.files.tables.numbers import looks_numeric
from assessment.files.units import is_unit

_SAMPLE_LINES = 300
_LARGE_TEXT = 2**24
_CELLS_REMEMBERED = 50_000
_DECLARED = re.compile(r'"?sep=(.)"?[^\S\n]*[;,]*\n', re.IGNORECASE)
_RULE = re.compile(r"^[ \t|+:]*[-=_]{3}[-=_ \t|+:]*$|^```\w*[ \t]*$", re.MULTILINE)
_LINE = re.compile(r"[^\n]*\n|[^\n]+")
_DECIMAL_COMMA = re.compile(r"(?<![\w,.])(?<![eE][+-])[\d.]+,\d+(?:[eE][+-]?\d+)?(?![\w,.])")


def read_text(content: bytes, decimal: str | None, encoding: str | None) -> Grid:
    text, encoding = decode(content, encoding)
    check_size(text.count("\n"), 1)
    if any(rule in text for rule in ("---", "===", "___", "```")):
        text = _RULE.sub("", text)
    delimiter: str | None
    if declared := _DECLARED.match(text):
        delimiter, text = declared[1], text[declared.end() - 1 :]
    else:
        lines = [line for line in text[: 2**20].split("\n") if line.strip()][:_SAMPLE_LINES]
        delimiter = _delimiter(lines, decimal)
    # The cells are counted before any is made.
    separators = text.count(delimiter) if delimiter and delimiter != " " else 0
    check_size(0, 0, count_cells(text) if delimiter == " " else separators + text.count("\n"))
    if delimiter is None:
        rows = [[line.strip().strip('"')] for line in text.split("\n")]
    elif delimiter == " ":
        rows = split_on_blanks(text.split("\n"))
    else:
        rows = _split(text, delimiter)
    check_size(len(rows), max(map(len, rows), default=0))
    return Grid(cast(list[Row], rows), delimiter=delimiter, encoding=encoding)


def _delimiter(lines: list[str], decimal: str | None) -> str | None:
    unquoted = [re.sub(r'"[^"]*"', "q0", line) for line in lines]
    data = [line for line in unquoted if re.search(r"\d", line)] or unquoted
    # The last lines are data, however long the title block is.
    data = data[len(data) // 3 :]
    shares = {mark: sum(mark in line.strip(" ") for line in data) / max(len(data), 1) for mark in "\t;|,"}
    if _has_comma_headings(unquoted, data):
        return ","
    marks = [mark for mark in "\t;|" if shares[mark] > 0.5]
    if marks:
        # Tabs may only pad cells that another mark separates.
        padding = len(marks) > 1 and all(not re.search(r"[^;|\s]\s*\t\s*[^;|\s]", line) for line in data)
        return marks[1] if padding and marks[0] == "\t" else marks[0]
    if any(mark in line for line in data for mark in "\t;") and shares[","] < 1:
        return "\t" if shares["\t"] > shares[";"] else ";"
    if shares[","] > 0.5 and not _commas_are_decimal(unquoted, data, decimal):
        return ","
    several = sum(len(line.split()) > 1 and not looks_numeric(line) for line in data)
    return " " if several > len(data) / 2 else None


def _has_comma_headings(lines: list[str], data: list[str]) -> bool:
    """Then a semicolon in the data is part of a name or a note."""
    commas, count = Counter(line.count(",") for line in data).most_common(1)[0] if data else (0, 0)
    separating = sum("," in _DECIMAL_COMMA.sub("", line) for line in data)
    if min(count, separating) <= len(data) / 2:
        return False
    heading = next((line for line in lines if line.count(",") == commas), "")
    return not any(mark in heading.strip() for mark in "\t;|")


def _commas_are_decimal(lines: list[str], data: list[str], decimal: str | None) -> bool:
    """Whether "27,1" is one cell. A heading with a comma in it says that it is two."""
    pairs = [line for line in data if "," in line]
    if sum("," in _DECIMAL_COMMA.sub("", line) for line in pairs) > len(pairs) / 2:
        return False
    first = next(index for index, line in enumerate(lines) if _DECIMAL_COMMA.search(line))
    heading = next((line for line in reversed(lines[:first]) if not re.search(r"(^|,)\s*\d", line)), None)
    if decimal == ",":
        return True
    found = [match[0].split(",") for line in lines[first:] if (match := _DECIMAL_COMMA.search(line))]
    wholes = [float(whole.replace(".", "") or 0) for whole, _ in found]
    rising = len(wholes) > 2 and all(later > earlier for earlier, later in pairwise(wholes))
    if heading is not None:
        # A comma and a space are prose, as in "Resistencia, testigos", unless the rows are numbered.
        is_prose = is_unit(heading.partition(",")[2]) or (", " in heading and not rising)
        return "," not in heading or (is_prose and decimal is None)
    if decimal == ".":
        return False
    if rising and (wholes[0] <= 2 or wholes[-1] - wholes[0] == len(wholes) - 1):
        raise InputError(
            phrase(
                "{line} may hold a decimal comma, or a numbered row and its value; add a heading, or set "
                "`decimal` to ',' for the first and '.' for the second",
                line=repr(lines[first].strip())[:60],
            )
        )
    return True


def _split(text: str, delimiter: str) -> list[list[str]]:
    reader = csv.reader(
        (line[0] for line in _LINE.finditer(text)), delimiter=delimiter, skipinitialspace=True
    )
    try:
        rows = list(reader) if len(text) < _LARGE_TEXT else list(_sharing_cells(reader))
    except (csv.Error, ValueError) as error:
        raise InputError(
            phrase(
                "cannot be split into cells{detail}; is a quotation mark left open?", detail=detail_of(error)
            )
        ) from None
    if reader.line_num > len(rows):
        _refuse_swallowed_rows(rows, delimiter)
    return rows


def _sharing_cells(rows: Iterator[list[str]]) -> Iterator[list[str]]:
    """Names, load cases and stations repeat from row to row. One copy of each saves much of the memory."""
    seen: dict[str, str] = {}
    for row in rows:
        if len(seen) > _CELLS_REMEMBERED:
            seen.clear()
        row[:] = map(seen.setdefault, row, row)
        yield row


def _refuse_swallowed_rows(rows: list[list[str]], delimiter: str) -> None:
    """An inch or ditto mark at the start of a cell opens a quotation that takes the next rows with it."""
    for number, row in enumerate(rows, start=1):
        for cell in row:
            if "\n" in cell and any(
                line.count(delimiter) >= max(len(row) - 2, 1)
                and any(map(looks_numeric, line.split(delimiter)))
                for line in cell.split("\n")[1:]
            ):
                cause = tr("a quotation mark is left open, and hides the rows after it")
                raise InputError(cause, phrase("row {n}", n=number))
