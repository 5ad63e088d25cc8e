"""Rows that stand among the specimens and may not be any: footers, estimates, and what the file hides."""

import re
from collections import Counter
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from assessment.core.wording import phrase, tr
from assessment.evidence.insitu.headings import mentions, role_of, speaks_of_estimates
from assessment.files.tables import Table, fold
from assessment.files.tables.grid import text_of
from assessment.files.tables.numbers import looks_numeric
from assessment.files.tables.record import runs_of
from assessment.files.tables.rows import shape

_LEAST_ALIKE = 3
"""So many names of one form show how this laboratory names a specimen."""
_FOOTER_CELLS = 3
"""A label, a remark and a value."""
_ROWS_COMPARED = 200


def refuse_hidden_results(table: Table, measured: NDArray[np.bool_]) -> None:
    """A row may be hidden because it was discarded, or only by a filter."""
    if rows := table.hidden_rows.intersection(table.rows[measured].tolist()):
        what = tr("hidden columns") if table.across else tr("hidden rows")
        cause = phrase(
            "there are results in {what} ({rows}); show them in the file to count them, or "
            "leave them out with `exclude`",
            what=what,
            rows=runs_of(rows),
        )
        raise table.error(None, cause)


def refuse_other_tests(
    table: Table, measured: NDArray[np.bool_], cored: NDArray[np.bool_], names: list[str]
) -> None:
    """Results of another kind among the cores: below a subtitle, or marked as estimates in their row.

    A row is `measured` if it has a result or an indirect reading, and `cored` if it has a result.
    """
    remedy = tr("leave them out with `exclude`, or give them their own file")
    earlier: set[str] = set()
    for at in range(len(names) - 1):
        if measured[at]:
            earlier.add(_prefix(names[at]))
        if measured[at] or not cored[at + 1]:
            continue
        label = table.label(at)
        is_new_series = _prefix(names[at + 1]) not in earlier and _prefix(names[at]) not in earlier
        is_subtitle = _is_a_sentence(label) and not mentions(label, "zone", "part")
        if earlier and (speaks_of_estimates(label) or (is_new_series and is_subtitle)):
            cause = phrase(
                "{label} may head results of another kind; {remedy}. If they belong with the others, "
                "`exclude` this row",
                label=repr(label),
                remedy=remedy,
            )
            raise table.error(at, cause)
    for column in table.columns:
        is_of_methods = role_of(column) == "name" or mentions(column.name, "method")
        texts = table.as_written(column)
        marks = {text for text in set(texts) if not looks_numeric(text) and speaks_of_estimates(text)}
        marked = np.array([text in marks for text in texts]) & cored
        # A core's remark may speak of the hammer too, but not the remarks of a whole series and no other.
        if not is_of_methods and not _is_a_series(marked, cored, names):
            marked &= np.array([text in marks and mentions(text, "estimate") for text in texts])
        if marked.any() and (cored & ~marked).any():
            rows = runs_of(table.rows[marked].tolist())
            cause = phrase("marks some results as estimates ({rows}); {remedy}", rows=rows, remedy=remedy)
            raise table.error(None, cause, column)


def _is_a_series(marked: NDArray[np.bool_], cored: NDArray[np.bool_], names: list[str]) -> bool:
    ours, theirs = ({_prefix(names[at]) for at in np.flatnonzero(rows)} for rows in (marked, cored & ~marked))
    return ours.isdisjoint(theirs)


def series_apart(table: Table, cored: NDArray[np.bool_], names: list[str]) -> int | None:
    """The position at which results with names of a new form begin, below a gap and with no title."""
    positions = np.flatnonzero(cored).tolist()
    earlier: set[str] = set()
    for before, at in pairwise(positions):
        earlier.add(_prefix(names[before]))
        is_new = "0" in shape(names[at]) and _prefix(names[at]) not in earlier
        if is_new and at == before + 1 > 1 and _is_after_a_gap(table, at):
            return int(at)
    return None


def refuse_footers(table: Table, names: list[str]) -> None:
    """A first or last row that is not named as the specimens are may hold a requirement or a total."""
    forms = Counter(_prefix(name) for name in names if "0" in shape(name))
    usual = [at for at, name in enumerate(names) if "0" in shape(name) and forms[_prefix(name)] > 1]
    if len(usual) >= max(_LEAST_ALIKE, len(names) / 2):
        odd = [at for at in _outside(usual, len(names)) if _is_unlike(table, names, at, usual)]
    else:
        plain = [at for at in range(len(names)) if not _speaks_of_a_limit(table.label(at))]
        is_unplaced = bool(plain) and not mentions(table.label(plain[-1]), "cores", "part", "zone")
        if len(plain) > _LEAST_ALIKE and is_unplaced and _ends_in_words(table, plain):
            plain = plain[:-1] if _is_after_a_gap(table, plain[-1]) else plain
        odd = _outside(plain, len(names)) if len(plain) >= _LEAST_ALIKE else []
    if odd:
        label = table.label(odd[0])
        cause = phrase(
            "{value} does not look like the specimens; leave it out with `exclude` or, if it is one, "
            "name it as they are",
            value=repr(label) if label else tr("a row with no name"),
        )
        raise table.error(odd[0], cause)


def _ends_in_words(table: Table, positions: list[int]) -> bool:
    """Whether the last row has a phrase for a name, or has none though the one before has."""
    last = table.label(positions[-1])
    return _is_a_sentence(last) and "0" not in shape(last) if last else bool(table.label(positions[-2]))


def _is_after_a_gap(table: Table, at: int) -> bool:
    return bool(table.rows[at] - table.rows[at - 1] > np.diff(table.rows[:at]).max())


def _outside(positions: list[int], count: int) -> list[int]:
    return [*range(positions[0]), *range(positions[-1] + 1, count)]


def _is_unlike(table: Table, names: list[str], at: int, usual: list[int]) -> bool:
    name, neighbour = names[at], at + 1 if at < usual[0] else at - 1
    filled = [
        sum(bool(text_of(cells[row])) for cells in table.cells) for row in (at, *usual[:_ROWS_COMPARED])
    ]
    if not name and at < usual[0]:
        return False
    is_sparse = filled[0] < min(filled[1:])
    if is_sparse or abs(table.rows[at] - table.rows[neighbour]) > np.diff(table.rows[usual]).max():
        return True
    if _speaks_of_a_limit(name):
        return True
    # A full row with another name is a specimen if the name is a code or a place, or the row says much more.
    is_wordy = not name or _is_a_sentence(name)
    return is_wordy and filled[0] <= _FOOTER_CELLS and not mentions(name, "cores", "part", "zone")


def _speaks_of_a_limit(label: str) -> bool:
    return mentions(label, "stress", "specified", "criterion", "grade") and not mentions(
        label, "cores", "part", "zone"
    )


def _is_a_sentence(text: str) -> bool:
    return re.search(r"[^\W\d]{4}", text) is not None


def _prefix(name: str) -> str:
    """What stands before the number: "T-7 bis" is of the series of "T1"."""
    return fold(re.split(r"\d", name)[0])
