"""A variable that takes only the values of a table."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reliability.arrays import Array, Values
from reliability.distributions.base import Distribution, finite, standard_from_tails
from reliability.errors import ModelError
from reliability.sentences import sentence


@dataclass(frozen=True, init=False)
class Discrete(Distribution):
    """Takes each of the `values` with its one of the `probabilities`, which add up to 1."""

    values: tuple[float, ...]
    probabilities: tuple[float, ...]

    has_atoms = True

    def __init__(self, values: Values, probabilities: Values) -> None:
        values = np.atleast_1d(finite("values", values))
        probabilities = np.atleast_1d(finite("probabilities", probabilities))
        if values.shape != probabilities.shape:
            raise ModelError(sentence("values and probabilities must have the same length"))
        if np.any(probabilities < 0):
            raise ModelError(sentence("a probability cannot be negative"))
        if abs(probabilities.sum() - 1) > 1e-6:
            raise ModelError(
                sentence("the probabilities add up to {value:.7g}, and not to 1", value=probabilities.sum())
            )
        distinct, places = np.unique(values[probabilities > 0], return_inverse=True)
        masses = np.bincount(places, probabilities[probabilities > 0]) / probabilities.sum()
        self._set(values=tuple(distinct.tolist()), probabilities=tuple(masses.tolist()))

    @cached_property
    def _table(self) -> tuple[Array, Array]:
        """The values, and the score below the first and above each. Each tail is summed from its own end."""
        masses = np.array(self.probabilities)
        below, above = np.append(0.0, masses.cumsum()), np.append(masses[::-1].cumsum()[::-1], 0.0)
        return np.array(self.values), standard_from_tails(below, above)

    def from_standard(self, u: Values) -> Values:
        values, edges = self._table
        return np.where(np.isnan(u), np.nan, values[np.searchsorted(edges[1:-1], u)])[()]

    def to_standard(self, x: Values) -> Values:
        values, edges = self._table
        return np.where(np.isnan(x), np.nan, edges[np.searchsorted(values, x, side="right")])[()]

    def slope(self, u: Values, x: Values) -> Values:
        return np.zeros(np.shape(u))

    def pdf(self, x: Values) -> Values:
        raise ModelError("a discrete variable has no density: read its probabilities")

    def _moments(self) -> tuple[Values, Values]:
        mean = np.dot(self.probabilities, self.values)
        return mean, np.sqrt(np.dot(self.probabilities, (self._table[0] - mean) ** 2))
