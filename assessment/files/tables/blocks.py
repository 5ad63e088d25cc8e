"""Where one table of a sheet ends and the next begins, below it or beside it."""

import re
from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from assessment.core.errors import InputError
from assessment.core.wording import phrase
from assessment.files.tables.aligned import TABLE_MARK
from assessment.files.tables.columns import fold
from assessment.files.tables.grid import Row, is_blank, text_of
from assessment.files.tables.numbers import looks_numeric
from assessment.files.tables.rows import (
    NO_RESULT,
    Recogniser,
    count_filled,
    count_matches,
    first_text,
    is_row_of_units,
    numeric_pattern,
    shape,
)

MAX_TABLES = 1000
_ROWS_SEARCHED = 100
_MOST_ROWS_BESIDE = 20_000
"""A longer table was written by a program, and has nothing beside it."""
_HEADING_DEPTH = 4
_STARTS_A_NUMBER = frozenset("0123456789-+.,")


class Block(NamedTuple):
    """The rows of one table with its title, none of them empty, and their numbers in the sheet."""

    numbers: list[int]
    rows: list[Row]
    runs_across_from: int | None = None
    """The position of its first row of values, where it is known to have one record to a column."""

    def part(self, start: int, end: int | None) -> "Block":
        return Block(self.numbers[start:end], self.rows[start:end])


def find_blocks(rows: list[Row], is_expected: Recogniser) -> list[Block]:
    numbers = [number for number, row in enumerate(rows, start=1) if not is_blank(row)]
    whole = Block(numbers, [rows[n - 1] for n in numbers])
    blocks, rest = _bands_across(whole, is_expected)
    for band in _one_below_another(rest, is_expected):
        sides = _side_by_side(band, is_expected)
        blocks += sides if len(sides) == 1 else [b for s in sides for b in _one_below_another(s, is_expected)]
        if len(blocks) > MAX_TABLES:
            raise InputError(phrase("holds more than the limit of {limit:,} tables", limit=MAX_TABLES))
    return blocks


def _bands_across(block: Block, is_expected: Recogniser) -> tuple[list[Block], Block]:
    """A table with one specimen to a column, in bands that repeat its labels; and what follows them."""
    labels = [first_text(row) for row in block.rows[:_ROWS_SEARCHED]]
    for first, label in enumerate(labels):
        words = [cell for cell in block.rows[first] if not re.search(r"\d$|:$", text_of(cell))]
        if count_matches(words, is_expected) > 1:
            break  # the headings of an ordinary table
        if label not in labels[first + 2 :]:
            continue
        band = labels[first : labels.index(label, first + 1)]
        is_labelled = len(set(band)) == len(band) and not any(map(looks_numeric, band))
        starts = [first]
        while is_labelled and labels[starts[-1] : starts[-1] + len(band)] == band:
            starts.append(starts[-1] + len(band))
        if (
            len(starts) > 2
            and count_matches(list(band), is_expected) > 1
            and count_filled(block.rows[first]) > 2
        ):
            bands = [block.part(start, end)._replace(runs_across_from=0) for start, end in pairwise(starts)]
            bands[0] = block.part(0, starts[1])._replace(runs_across_from=first)
            return bands, block.part(starts[-1], None)
    return [], block


def _one_below_another(block: Block, is_expected: Recogniser) -> Iterator[Block]:
    rows, start = block.rows, 0
    heading: int | None = None
    for at in _rows_of_words(rows):
        if TABLE_MARK.match(first_text(rows[at])) and count_filled(rows[at]) <= 2:
            if holds_a_table(block.part(start, min(at, start + _ROWS_SEARCHED)), is_expected, marked=True):
                yield block.part(start, at)
                start, heading = at, None
        elif (heading is None or at > heading + 1) and _is_heading(block, at, start, heading, is_expected):
            top = rows[start:heading] if heading is not None else []
            title = _title_above(block, at, start, top)
            if heading is not None and _repeats(rows, heading, at) and all(r in top for r in rows[title:at]):
                continue  # the next page of the same table
            is_again = heading is not None and rows[at] == rows[heading] and title > heading + 1
            if is_again or holds_a_table(block.part(start, min(title, start + _ROWS_SEARCHED)), is_expected):
                yield block.part(start, title)
                start = title
            heading = at
    if rows:
        yield block.part(start, None)


def _rows_of_words(rows: list[Row]) -> Iterator[int]:
    """The rows that are mostly not numbers. This runs on every row, so it looks first where one last was."""
    likely = 0
    for at, row in enumerate(rows):
        cell = row[likely] if likely < len(row) else ""
        if not isinstance(cell, str) or (cell[:1] in _STARTS_A_NUMBER and cell[-1:].isdigit()):
            continue
        if pattern := numeric_pattern(row):
            likely = pattern[-1]
        else:
            yield at


def _is_heading(block: Block, at: int, start: int, heading: int | None, is_expected: Recogniser) -> bool:
    """Whether this row of words heads a table. When in doubt it does not, and is then refused as data."""
    rows, row = block.rows, block.rows[at]
    if at + 1 == len(rows):
        return False
    if heading is not None and row == rows[heading]:
        return True
    above = rows[at - 1] if at > start else []
    is_set_apart = not above or block.numbers[at] > block.numbers[at - 1] + 1 or count_filled(above) == 1
    if not is_set_apart and heading is not None and not numeric_pattern(above):
        return False
    below = next((r for r in rows[at + 1 : at + 1 + _HEADING_DEPTH] if numeric_pattern(r)), None)
    if not is_set_apart and below is None:
        return False
    texts = [text for cell in row if (text := text_of(cell))]
    if any(map(NO_RESULT.match, texts)) or is_row_of_units(texts):
        return False
    name = shape(texts[0])
    if "0" in name and any(name == shape(first_text(other)) for other in (above, rows[at + 1])):
        return False
    matches = count_matches(row, is_expected)
    if len(texts) == 1:
        return bool(matches) and count_filled(rows[at + 1]) == 1 and below is rows[at + 1]
    if below is None:
        return 2 * matches > len(texts)
    if not all(text_of(cell) for cell in (row[i] for i in numeric_pattern(below)[-1:] if i < len(row))):
        return matches > 1  # a heading of two rows may leave a column to the second
    has_title = bool(above) and count_filled(above) == 1 and not numeric_pattern(above)
    return matches > 1 or (is_set_apart and (matches == 1 or has_title or not above))


def _title_above(block: Block, heading: int, start: int, first_title: list[Row]) -> int:
    """Where the title of this heading begins. Words that cling to the table above are its footnote."""
    rows, numbers, at = block.rows, block.numbers, heading
    while at > start and (
        rows[at - 1] in first_title or (count_filled(rows[at - 1]) == 1 and not numeric_pattern(rows[at - 1]))
    ):
        at -= 1
    gaps = [index for index in range(max(at, 1), heading + 1) if numbers[index] > numbers[index - 1] + 1]
    return gaps[0] if gaps and at > start and rows[at] not in first_title else at


def _repeats(rows: list[Row], first: int, again: int) -> bool:
    """The same headings, and the same units below them."""
    units = [
        rows[at + 1] if is_row_of_units([text_of(cell) for cell in rows[at + 1]]) else None
        for at in (first, again)
    ]
    return rows[first] == rows[again] and units[0] == units[1]


def holds_a_table(block: Block, is_expected: Recogniser, *, marked: bool = False) -> bool:
    """Or else only a title block, whose rows are a label and its value."""
    rows = block.rows
    if marked and any(TABLE_MARK.match(first_text(row)) for row in rows):
        return True
    patterns = [numeric_pattern(row) for row in rows]
    if _has_a_run_across(rows, patterns, is_expected):
        return True
    names = [shape(first_text(row)) if pattern else "" for row, pattern in zip(rows, patterns, strict=True)]
    if any("0" in name and len(list(run)) > 2 for name, run in groupby(names)):
        return True
    for at, row in enumerate(rows[:-1]):
        if patterns[at] or first_text(row).endswith(":") or not (matches := count_matches(row, is_expected)):
            continue
        data = [
            index
            for index in range(at + 1, min(at + 2 + _HEADING_DEPTH, len(rows)))
            if len(patterns[index]) > 1 or not _is_labelled(rows[index], is_expected)
        ]
        numeric = [patterns[index] for index in data if patterns[index]]
        if len(set(numeric)) < len(numeric) or (data and matches > 1 and count_filled(row) > 2):
            return True
        if any("0" in names[index] for index in data) and matches > 1:
            return True
    return False


def _has_a_run_across(rows: list[Row], patterns: list[tuple[int, ...]], is_expected: Recogniser) -> bool:
    """Three numbers side by side, or two after an expected label and below their names."""
    for at, (row, pattern) in enumerate(zip(rows, patterns, strict=True)):
        neighbours = sum(right == left + 1 for left, right in pairwise(pattern))
        is_named = at > 0 and count_filled(rows[at - 1]) >= count_filled(row)
        if neighbours > 1 or (neighbours and is_named and _is_labelled(row, is_expected)):
            return True
    return False


def _is_labelled(row: Row, is_expected: Recogniser) -> bool:
    label = first_text(row)
    return label.endswith(":") or (not re.search(r"\d", label) and count_matches([label], is_expected) > 0)


def _side_by_side(block: Block, is_expected: Recogniser) -> list[Block]:
    """Each table keeps its columns' positions. An empty column inside one table does not divide it."""
    if len(block.rows) > _MOST_ROWS_BESIDE:
        return [block]
    width = max(map(len, block.rows))
    used = [i for i in range(width) if not is_blank(row[i] for row in block.rows if i < len(row))]
    cuts = [0]
    for cut in (right for left, right in pairwise(used) if right > left + 1):
        if _are_two_tables(_columns(block, cuts[-1], cut), _columns(block, cut, width)):
            cuts.append(cut)
    if len(cuts) == 1:
        cuts += _where_headings_repeat(block, is_expected)
    return [block] if len(cuts) == 1 else [_columns(block, a, b) for a, b in pairwise([*cuts, width])]


def _columns(block: Block, start: int, end: int) -> Block:
    kept = [
        (n, row[start:end])
        for n, row in zip(block.numbers, block.rows, strict=True)
        if not is_blank(row[start:end])
    ]
    return Block([n for n, _ in kept], [[*[""] * start, *row] for _, row in kept])


def _are_two_tables(left: Block, right: Block) -> bool:
    wide = [
        [(n, row) for n, row in zip(side.numbers, side.rows, strict=True) if count_filled(row) > 1]
        for side in (left, right)
    ]
    if len(wide[0]) < 2 or not wide[1]:
        return False
    headings = [
        {n: {fold(text_of(cell)) for cell in row} - {""} for n, row in side[:20] if not numeric_pattern(row)}
        for side in wide
    ]
    shared = headings[0].keys() & headings[1].keys()
    if any(headings[0][n] & headings[1][n] for n in sorted(shared)[:1]):
        return True
    data = [{n for n, row in side if numeric_pattern(row)} for side in wide]
    if not data[1] or (data[0] and max(data[1]) < min(data[0]) - 1):
        return False  # notes, or the right half of a title block
    is_labelled = not any(looks_numeric(first_text(row)) for _, row in wide[1])
    if not shared:
        # Unless each has its own labels, these may be columns whose headings stand a row higher.
        return is_labelled or not data[1] <= set(left.numbers)
    return not data[1] <= set(left.numbers) or (is_labelled and bool(data[0]) and data[0] != data[1])


def _where_headings_repeat(block: Block, is_expected: Recogniser) -> list[int]:
    """A long list that is folded to fit the page: "Core, fc, Core, fc"."""
    for row in block.rows[:_ROWS_SEARCHED]:
        cells = [(index, text) for index, cell in enumerate(row) if (text := text_of(cell))]
        names = [name for _, name in cells]
        period = len(set(names))
        is_folded = 1 < period < len(names) and names == names[:period] * (len(names) // period)
        if is_folded and not numeric_pattern(row) and count_matches(row[: cells[0][0] + 1], is_expected):
            is_first = row is next(r for r in block.rows if count_filled(r) > 1)
            return [index for index, _ in cells[period::period]] if is_first else []
    return []
