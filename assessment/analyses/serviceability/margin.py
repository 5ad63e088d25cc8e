"""The limit state of a deformation, g = 1 − θ·utilisation, in standard space."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from assessment.core.arrays import Array, Indices
from reliability.distributions import Distribution
from reliability.search.surface import DIFFERENCE_STEP

_ROWS_AT_ONCE = 400
"""With more, the cells of the spans no longer stay in the processor's cache."""


@dataclass(frozen=True, kw_only=True)
class Margin:
    model: Distribution
    """θ."""
    factors: Sequence[tuple[Distribution, ...]]
    """What the utilisation depends on. Each is the product of its variables."""
    utilisation: Callable[[Array, Indices], Array]
    """Of the factors as (factors, m), and of the row of each column."""

    @cached_property
    def variables(self) -> list[Distribution]:
        return [self.model, *(variable for own in self.factors for variable in own)]

    def at(self, u: Array, rows: Indices) -> Array:
        x = self._values(u)
        return 1 - x[0] * self._utilisation(self._products(x), rows)

    def linearised(self, u: Array, rows: Indices) -> tuple[Array, Array]:
        """g and dg/du. A difference for each factor takes fewer evaluations than one for each variable."""
        x, beyond = self._values(u), self._values(u + DIFFERENCE_STEP)
        factors, count = self._products(x), len(self.factors)
        # What a step in each variable adds to its factor.
        growths = beyond[1:] - x[1:]
        for first, own in zip(self._firsts, self.factors, strict=True):
            parts = x[1 + first : 1 + first + len(own)]
            for number in range(len(own)):
                growths[first + number] *= np.delete(parts, number, axis=0).prod(axis=0)
        steps = np.maximum.reduceat(np.abs(growths), self._firsts)
        stencil = np.repeat(factors[:, None], count + 1, axis=1)
        stencil[np.arange(count), np.arange(1, count + 1)] += steps
        values = self._utilisation(stencil.reshape(count, -1), np.tile(rows, count + 1)).reshape(
            count + 1, -1
        )
        slopes = (values[1:] - values[0]) / np.where(steps > 0, steps, 1.0)
        by_variable = np.repeat(slopes, [len(own) for own in self.factors], axis=0) * growths
        changes = np.vstack([(beyond[0] - x[0]) * values[0], x[0] * by_variable])
        return 1 - x[0] * values[0], -changes / DIFFERENCE_STEP

    @cached_property
    def _firsts(self) -> Indices:
        """Where each factor's variables start, among those after θ."""
        return np.cumsum([0, *map(len, self.factors[:-1])])

    def _values(self, u: Array) -> Array:
        return np.array(
            [variable.from_standard(row) for variable, row in zip(self.variables, u, strict=True)]
        )

    def _products(self, x: Array) -> Array:
        return np.multiply.reduceat(x[1:], self._firsts)

    def _utilisation(self, factors: Array, rows: Indices) -> Array:
        blocks = (slice(start, start + _ROWS_AT_ONCE) for start in range(0, len(rows), _ROWS_AT_ONCE))
        return np.concatenate([self.utilisation(factors[:, block], rows[block]) for block in blocks])
