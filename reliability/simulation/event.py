"""The rare side of a limit state, and crude sampling of it."""

from dataclasses import dataclass

import numpy as np

from reliability.arrays import Array
from reliability.simulation.failures import Failures, thinned
from reliability.simulation.streaming import Tally
from reliability.space import StandardSpace


@dataclass(frozen=True)
class Event:
    """Failure, or survival where that is the rarer. NaN counts as inside, so it is found and measured."""

    space: StandardSpace
    is_survival: bool = False

    def level(self, u: Array) -> Array:
        """Negative inside the event, and −∞ only where g is NaN."""
        g = np.clip(self.space.g(u), -1e308, 1e308)
        if self.is_survival:
            g = np.where(g == 0, -1e-300, -g)
        return np.where(np.isnan(g), -np.inf, g)


@dataclass(frozen=True)
class CrudeSampler:
    space: StandardSpace
    cost = 1

    @property
    def block(self) -> int:
        return self.space.block

    def __call__(self, generator: np.random.Generator, size: int) -> Tally:
        values = self.space.draw(generator, size)
        g = self.space.evaluate(values, size)
        failing = np.flatnonzero(~(g >= 0))
        undefined, kept = int(np.isnan(g[failing]).sum()), thinned(failing)
        weights = np.full(kept.size, failing.size / max(kept.size, 1))
        failures = Failures({name: values[name][kept] for name in self.space.names}, weights)
        inside = failing.size
        return Tally(size, inside, inside, min(inside, 1), undefined, size, failures=failures)
