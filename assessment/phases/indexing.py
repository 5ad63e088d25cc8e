"""Choosing among the rows of arrays by their keys.

Phase 3 does this thousands of times, mostly on short arrays. So these avoid `np.unique`, `np.isin` and
indexing by an array, which each cost several times what `take` or a sort does.
"""

from collections.abc import Iterable
from typing import Any

import numpy as np

from assessment.core.arrays import Array, Indices, Mask


def taken(arrays: Iterable[Any], which: Indices | Mask, axis: int = 0) -> list[Any]:
    """The same rows of each array."""
    positions = which.nonzero()[0] if which.dtype.kind == "b" else which
    return [each.take(positions, axis) for each in arrays]


def among(keys: Indices, chosen: Indices, count: int) -> Mask:
    """Whether each key is one of the `chosen`. All are below `count`."""
    is_chosen = np.zeros(count, dtype=bool)
    is_chosen[chosen] = True
    return is_chosen[keys]


def _starts_a_run(keys: Indices) -> Mask:
    starts = np.empty(len(keys), dtype=bool)
    starts[:1], starts[1:] = True, keys[1:] != keys[:-1]
    return starts


def numbered(keys: Indices) -> tuple[Indices, Indices]:
    """Where each different key first comes, in the order of the keys, and each key's number among those."""
    order, number = keys.argsort(kind="stable"), np.empty(len(keys), dtype=np.intp)
    starts = _starts_a_run(keys[order])
    number[order] = starts.cumsum() - 1
    return order[starts], number


def least_of_each(values: Array, keys: Indices) -> Indices:
    """The position of the least value for each key, in the order of the keys. NaN comes last."""
    order = np.lexsort((values, keys))
    return order[_starts_a_run(keys[order])]


def least_by(keys: Indices, values: Array, count: int) -> Array:
    """The least value for each of `count` keys, without NaN. It is infinite for a key that has none."""
    least = np.full(count, np.inf)
    np.fmin.at(least, keys, values)
    return least


def pairs(keys: Indices, others: Indices) -> tuple[Indices, Indices]:
    """The two positions of every pair with the same key."""
    order = others.argsort(kind="stable")
    ordered = others[order]
    last = ordered.searchsorted(keys, side="right")
    counts = last - ordered.searchsorted(keys)
    own = np.arange(len(keys)).repeat(counts)
    return own, order[np.arange(len(own)) + (last - counts.cumsum())[own]]
