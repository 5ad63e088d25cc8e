"""The full envelope: an imposed action that may be on any of its spans, and off any other.

Such an action has, besides its patterns, one arrangement for each span alone. These are real loads, so
whatever is done to the effects is done to them too. They add up to the full load, and the phases take any sum
of them.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from assessment.core.arrays import Array, Indices, Mask
from assessment.core.errors import InputError
from assessment.core.languages import Language
from assessment.core.text import Run, Text, Words
from assessment.core.wording import phrase, tr

MOST_SPANS = 200
"""Loaded by one action, in one frame or structure. The effects take memory as the square of the spans."""
ON_SUPPORTS = tr("columns and supports")


@dataclass(frozen=True, eq=False, repr=False)
class Alone(Text):
    """The name of the arrangement with the load on one span and no other."""

    span: Words

    def runs(self, language: Language) -> tuple[Run, ...]:
        return phrase("on {span} alone", span=self.span).runs(language)


def require_few(spans: int, place: str) -> None:
    if spans > MOST_SPANS:
        cause = phrase(
            "an imposed action loads {spans:,} spans, and the full envelope takes up to {limit}",
            spans=spans,
            limit=MOST_SPANS,
        )
        raise InputError(cause, f"{place}.full_envelope")


def rows_alone(arrangements: Sequence[Text]) -> Indices:
    return np.array([row for row, name in enumerate(arrangements) if type(name) is Alone], dtype=np.intp)


def has_full_envelope(arrangements: Mapping[str, Sequence[Text]]) -> bool:
    return any(rows_alone(own).size for own in arrangements.values())


def adds_up(values: Array, rows: Indices) -> Mask:
    """Where those `rows` of (arrangements, ...) make the full load. Other models have only their patterns."""
    return np.abs(values[rows].sum(axis=0) - values[0]) <= 1e-6 * np.abs(values[rows]).sum(axis=0) + 1e-9


def with_extremes(values: Array, arrangements: Sequence[Text]) -> Array:
    """(arrangements, ...) with two more rows, if there are single spans: the least and the greatest sum."""
    if not (rows := rows_alone(arrangements[: len(values)])).size:
        return values
    sums = [pick(values[rows], 0).sum(axis=0) for pick in (np.minimum, np.maximum)]
    return np.concatenate([values, np.where(adds_up(values, rows), sums, values[0])])
