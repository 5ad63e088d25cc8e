"""Subset simulation (Au and Beck), with the conditional sampling of Papaioannou and others.

One run is one sample, so the error comes from the scatter of independent runs. The usual formula for a
single run ignores the dependence between levels, and understates it.
"""

from dataclasses import dataclass, replace

import numpy as np

from reliability.arrays import Array
from reliability.simulation.event import Event
from reliability.simulation.failures import Failures
from reliability.simulation.streaming import Tally
from reliability.space import StandardSpace

_CHAIN = 10
"""The length of each chain; each level keeps one point in this many."""
_MAX_LEVELS = 20
_ACCEPTANCE = 0.4


def propose(u: Array, step: Array | float, generator: np.random.Generator) -> Array:
    """A move that leaves the standard normal as it is, in any dimension."""
    moved = generator.standard_normal(u.shape)
    moved *= step
    moved += np.sqrt(1 - step**2) * u
    return moved


@dataclass(frozen=True)
class SubsetSampler:
    event: Event
    chains: int
    block = 1

    @classmethod
    def within(cls, event: Event, budget: int, runs: int, fewest: int = 10) -> "SubsetSampler":
        """Sized for about `runs` runs of six levels, with at least `fewest` chains."""
        most = max(50, min(500, 200_000 // event.space.size))
        return cls(event, int(np.clip(budget // (runs * 6 * _CHAIN), fewest, most)))

    @property
    def space(self) -> StandardSpace:
        return self.event.space

    @property
    def cost(self) -> int:
        return self.chains * _CHAIN

    def __call__(self, generator: np.random.Generator, size: int) -> Tally:
        return self.descend(generator)[0]

    def descend(self, generator: np.random.Generator) -> tuple[Tally, Array]:
        """One estimate, and the points of its last level that are inside the event."""
        u = generator.standard_normal((self.space.size, self.cost))
        levels, probability, step, evaluations = self.event.level(u), 1.0, 0.7, self.cost
        first = u[:, levels >= 0]
        for _ in range(_MAX_LEVELS):
            threshold = np.partition(levels, self.chains - 1)[self.chains - 1]
            is_plateau = threshold == levels.max()
            if is_plateau:
                threshold = np.nextafter(threshold, -np.inf)
            kept = np.flatnonzero(levels <= threshold)
            if threshold < 0 or not kept.size:
                break
            # The point that sets the threshold is no evidence of what lies below it. Counting it would
            # multiply the estimate by chains / (chains − 1) at every level.
            probability *= (kept.size if is_plateau else kept.size - 1) / self.cost
            seeds = np.resize(generator.permutation(kept), self.chains)
            u, levels, step = self._grow(u[:, seeds], levels[seeds], threshold, step, generator)
            evaluations += self.cost - self.chains
        estimate = np.array([probability * np.mean(levels < 0)])
        tally = Tally.of(estimate, 1, probability * np.isneginf(levels).mean(), evaluations)
        failing, weight = (first, 1.0) if self.event.is_survival else (u[:, levels < 0], probability)
        failures = Failures.among(self.space, failing, np.full(failing.shape[1], weight))
        return replace(tally, failures=failures), u[:, levels < 0]

    def _grow(
        self, u: Array, levels: Array, threshold: float, step: float, generator: np.random.Generator
    ) -> tuple[Array, Array, float]:
        points, values = [u], [levels]
        for _ in range(_CHAIN - 1):
            trial = propose(points[-1], step, generator)
            trial_levels = self.event.level(trial)
            accepted = trial_levels <= threshold
            points.append(np.where(accepted, trial, points[-1]))
            values.append(np.where(accepted, trial_levels, values[-1]))
            step = min(1.0, step * np.exp(0.7 * (accepted.mean() - _ACCEPTANCE)))
        return np.hstack(points), np.concatenate(values), step
