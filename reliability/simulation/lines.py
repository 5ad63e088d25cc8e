"""Line sampling (Koutsourelakis and others): the exact probability along lines that point at a design point.

With several design points, each answers for the part of the space that is nearest its own plane, so that no
failure counts twice. A line is taken to cross the limit state once.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from reliability.arrays import Array, Indices, Mask
from reliability.simulation.event import Event
from reliability.simulation.streaming import Tally
from reliability.space import StandardSpace

_TOLERANCE = 0.004
_MOST_STEPS = 14
_REACH = 4.5
"""Past the design point's plane by this much, a line holds no probability that counts."""
_LOOK_BEYOND = 1.0
_LOOKED_EVERY = 4


@dataclass(frozen=True)
class LineSampler:
    event: Event
    directions: Array
    """Unit columns from the origin towards each design point."""
    distances: Array
    slopes: Array
    """How fast the event's level falls there, along each direction."""
    block: int

    @property
    def space(self) -> StandardSpace:
        return self.event.space

    @property
    def cost(self) -> int:
        return self.distances.size

    def __call__(self, generator: np.random.Generator, size: int) -> Tally:
        point = np.repeat(np.arange(self.cost), size)
        along, bases = self.directions[:, point], generator.standard_normal((self.space.size, point.size))
        bases -= along * (along * bases).sum(axis=0)
        first, last = self._start(bases, along, point), self.distances[point] + _REACH
        lines = _Lines(self.event, bases, along)
        roots, is_undefined = lines.crossings(first, last, self.distances[point], self.slopes[point])
        masses = np.where(roots < last, special.ndtr(-roots), 0.0)
        looked = np.flatnonzero((roots + _LOOK_BEYOND < last) & (np.arange(point.size) % _LOOKED_EVERY == 0))
        beyond = lines.level(looked, roots[looked] + _LOOK_BEYOND)
        totals = masses.reshape(-1, size).sum(axis=0)
        tally = Tally.of(totals, size, masses[is_undefined].sum(), lines.evaluations)
        return tally + Tally(doubtful=float(_LOOKED_EVERY * masses[looked[beyond >= 0]].sum()))

    def _start(self, bases: Array, along: Array, point: Indices) -> Array:
        """From where each line is farther past its own plane than past any other."""
        gains = 1 - self.directions.T @ along
        leads = self.directions.T @ bases - self.distances[:, None] + self.distances[point]
        is_other = np.arange(self.cost)[:, None] != point
        first = np.where(is_other, leads / np.maximum(gains, 1e-12), -np.inf).max(axis=0)
        return np.maximum(first, -_REACH)


class _Lines:
    def __init__(self, event: Event, bases: Array, along: Array) -> None:
        self._event, self._bases, self._along = event, bases, along
        self.evaluations = 0

    def level(self, lines: Indices, at: Array) -> Array:
        self.evaluations += lines.size
        if not lines.size:
            return np.empty(0)
        return self._event.level(self._bases[:, lines] + at * self._along[:, lines])

    def crossings(self, first: Array, last: Array, start: Array, slopes: Array) -> tuple[Array, Mask]:
        """Where each line enters the event, by secants that stay inside what is known; and whether by NaN."""
        at, slopes = np.clip(start, first, last), slopes.copy()
        outside, inside, before, earlier = np.full((4, at.size), np.nan)
        is_undefined, live = np.zeros(at.size, dtype=bool), np.flatnonzero(first < last)
        for turn in range(_MOST_STEPS):
            here, level = at[live], self.level(live, at[live])
            is_in = level < 0
            inside[live[is_in]], outside[live[~is_in]] = here[is_in], here[~is_in]
            is_undefined[live[is_in]] = np.isneginf(level[is_in])
            level = np.where(np.abs(level) < 1e300, level, np.nan)
            with np.errstate(all="ignore"):
                slope = (earlier[live] - level) / (here - before[live]) if turn else slopes[live]
                step = np.where(
                    (slope > 0) & (slope < 1e300) & np.isfinite(level),
                    level / slope,
                    np.where(is_in, -2.0, 2.0),
                )
            goal = here + np.clip(step, -2.0, 2.0)
            low, high = outside[live], inside[live]
            is_halved = np.isfinite(low + high) & ((goal < low) | (goal > high) | (turn > 5))
            goal = np.clip(np.where(is_halved, (low + high) / 2, goal), first[live], last[live])
            before[live], earlier[live], at[live] = here, level, goal
            # A secant's error is far less than its step, unless that is the first or follows a halving.
            live = live[np.abs(goal - here) > np.where(is_halved | (turn == 0), _TOLERANCE, 5 * _TOLERANCE)]
            if not live.size:
                break
        return at, is_undefined
