"""The cases whose forces go furthest in given directions."""

from functools import cache

import numpy as np

from assessment.core.arrays import Array, Indices
from assessment.modes import FailureMode
from assessment.phases.cases.space import Cases
from assessment.phases.indexing import numbered


def axes_of(cases: Cases, mode: FailureMode) -> Array:
    """(directions, forces): each force that the mode reads and that acts, one way and then the other."""
    pushed = [row for row in mode.pushed if cases.columns.is_acting[row]] or [mode.pushed[0]]
    unit = np.eye(len(cases.columns.table))
    return np.array([sign * unit[row] for row in pushed for sign in (1, -1)])


def extreme_cases(cases: Cases, station: Indices, directions: Array) -> tuple[Indices, Indices]:
    """That of every turn in each direction, with its position in `station`.

    `directions` is (directions, forces, stations). A case may come more than once.
    """
    turns, each = len(cases.turns.roles), np.arange(len(station))
    found = []
    for direction in directions:
        arrangement, gain = cases.columns.best_along(station, direction)
        found += [cases.composed(np.full(len(station), turn), arrangement, gain) for turn in range(turns)]
    return np.tile(each, len(found)), np.concatenate(found)


def distinct_rows(table: Indices) -> Indices:
    """The position of the first of each different row, in rising order."""
    return np.sort(numbered(row_keys(table))[0])


def row_keys(table: Indices) -> Indices:
    """One number for each row. It is a random hash of 64 bits, which different rows all but never share."""
    return table @ _multipliers(table.shape[1])


@cache
def _multipliers(count: int) -> Indices:
    return np.random.default_rng(0).integers(2**63, size=count) * 2 + 1
