"""Numbers that describe many sections, as arrays from which any rows can be drawn, with any changes."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from assessment.building.sections import Section
from assessment.core.arrays import Array, Indices
from assessment.evidence.changes import AS_DRAWN, Changes

Describe = Callable[[Section, Changes], Sequence[Sequence[float]]]
"""Gives the items of one section, such as its bars, each as the same fields. Linear in every change."""


@dataclass(frozen=True)
class SectionValues:
    """Some rows to compute. Every value is a number, or an array with one value a row."""

    sections: Indices
    strengths: Mapping[str, Any]
    gamma: Mapping[str, float] | None
    departures: Mapping[str, Any]

    def __len__(self) -> int:
        return len(self.sections)

    def take(self, which: Indices) -> "SectionValues":
        def some(values: Mapping[str, Any]) -> dict[str, Any]:
            return {name: value[which] if np.ndim(value) else value for name, value in values.items()}

        return SectionValues(self.sections[which], some(self.strengths), self.gamma, some(self.departures))

    def factor(self, material: str) -> float:
        return 1.0 if self.gamma is None else self.gamma[material]

    def design(self, material: str) -> Array:
        """The strength over its partial factor, if there is one."""
        return self.plain(material) / self.factor(material)

    def plain(self, material: str) -> Array:
        """The strength of each row."""
        strength = self.strengths[material]
        return strength if np.shape(strength) == self.sections.shape else np.full(len(self), strength)


class Table:
    """Arrays of (fields, items, sections). A section with fewer items is filled up with `blank`."""

    def __init__(self, sections: Sequence[Section], describe: Describe, blank: Sequence[float] = ()) -> None:
        self._sections, self._describe, self._blank = sections, describe, blank
        self._slopes: dict[str, list[tuple[int, Array]]] = {}
        self.as_drawn = self._tabulate(AS_DRAWN)

    def draw(self, batch: SectionValues) -> Array:
        """(fields, items, rows)."""
        values = self.as_drawn.take(batch.sections, axis=-1)
        for name, departure in batch.departures.items():
            for field, slope in self._slopes_of(name):
                values[field] += slope.take(batch.sections, axis=-1) * departure
        return values

    def _slopes_of(self, name: str) -> list[tuple[int, Array]]:
        """Each field that this change moves, with how far a unit of it does."""
        if name not in self._slopes:
            slopes = self._tabulate(replace(AS_DRAWN, **{name: getattr(AS_DRAWN, name) + 1})) - self.as_drawn
            self._slopes[name] = [(field, slope) for field, slope in enumerate(slopes) if slope.any()]
        return self._slopes[name]

    def _tabulate(self, changes: Changes) -> Array:
        described = [self._describe(section, changes) for section in self._sections]
        most = max(1, *map(len, described))
        filled = [[*items, *[self._blank] * (most - len(items))] for items in described]
        return np.ascontiguousarray(np.array(filled, dtype=float).T)


def choose(options: Sequence[Array], which: Array) -> Array:
    """For every item and row, the row's value in the option with that number."""
    chosen = np.full(which.shape, options[0])
    for number, option in enumerate(options[1:], start=1):
        chosen = np.where(which == number, option, chosen)
    return chosen
