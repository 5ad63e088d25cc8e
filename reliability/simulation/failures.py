"""A few of the samples that failed, kept for the user to look at."""

from dataclasses import dataclass

import numpy as np

from reliability.arrays import Array, Indices
from reliability.space import StandardSpace

_FROM_A_BLOCK = 250
_ENOUGH = 2000


@dataclass(frozen=True, eq=False)
class Failures:
    values: dict[str, Array]
    """By variable, in its own unit."""
    weights: Array
    """In proportion to the probability that each point stands for."""

    @classmethod
    def among(cls, space: StandardSpace, u: Array, weights: Array) -> "Failures | None":
        """From failing points of standard space, as columns."""
        kept = thinned(np.arange(weights.size))
        if not kept.size:
            return None
        with np.errstate(all="ignore"):
            values = space.physical(u[:, kept])
        return cls({name: values[name] for name in space.names}, weights[kept] * weights.size / kept.size)


def thinned(places: Indices) -> Indices:
    """Evenly spaced, since samples may be in the order of their regions."""
    return places[:: 1 + (places.size - 1) // _FROM_A_BLOCK] if places.size else places


def joined(first: Failures | None, second: Failures | None) -> Failures | None:
    if first is None or second is None or first.weights.size >= _ENOUGH:
        return first or second
    values = {name: np.append(column, second.values[name]) for name, column in first.values.items()}
    return Failures(values, np.append(first.weights, second.weights))
