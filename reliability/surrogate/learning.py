"""The loop of active learning: fit, estimate, and evaluate where the doubt about Pf is greatest."""

from enum import Enum, auto

import numpy as np
from scipy import special, stats

from reliability.arrays import Array, Mask
from reliability.calls.ledger import BudgetSpent
from reliability.results import Interim
from reliability.run import Run
from reliability.sentences import sentence
from reliability.space import StandardSpace
from reliability.surrogate.audit import audit
from reliability.surrogate.balance import balanced
from reliability.surrogate.population import Population, first_mixture
from reliability.surrogate.stand_in import StandIn

MOST_POINTS = 500
"""The cost of a fit grows with the cube of their number."""
_POINTS_BEFORE_GIVING_WAY = 300
_FEW_POINTS = 60
_POPULATION = 2500
_AXIS_REACH = 4.0
_TOLERATED_HOLES = 0.01
_HOLES_THAT_PROVE = 5
_MISSES_THAT_PROVE = 12
_NOTHING = 1e-17


class End(Enum):
    SETTLED = auto()
    UNSETTLED = auto()
    """The budget, or the room for points, ran out."""
    UNDEFINED = auto()
    EMPTY = auto()
    """No point of the event was found, and the surrogate expects none."""


class Learner:
    def __init__(
        self, space: StandardSpace, run: Run, gives_way: bool = False, stands_alone: bool = False
    ) -> None:
        self._stands_alone = stands_alone
        """No samples of g will check it afterwards."""
        self.gives_way = gives_way
        """Another method can take over, so it gives up on a limit state that does not suit it."""
        self.stand_in, self._run, self.generator = StandIn(balanced(space)), run, run.generator()
        self.mixture = first_mixture(self.stand_in)
        self.population: Population | None = None
        self.is_audited = False
        self.history: list[Interim] = []
        self._holes_met = self._misses = 0

    def record(self, probability: float, low: float, high: float) -> None:
        """Note an estimate of the rarer side's probability."""
        low, high = min(low, 1.0), min(high, 1.0)
        pf = (probability, low, high) if self.stand_in.side > 0 else (1 - probability, 1 - high, 1 - low)
        self.history.append(Interim(self._run.spent, *pf))

    def learn(self, cov: float, relaxed_cov: float, patience: int, frames: int) -> End:
        """Until its error is `cov`, or `relaxed_cov` after `patience` points, and an audit finds nothing."""
        try:
            return self._learn(cov, relaxed_cov, patience, frames)
        except BudgetSpent:
            return End.UNSETTLED

    def _learn(self, cov: float, relaxed_cov: float, patience: int, frames: int) -> End:
        stand_in, run, n = self.stand_in, self._run, self.stand_in.space.size
        if not stand_in.g.size:
            design = _first_design(n, self.generator)
            stand_in.add(design, stand_in.space.g(design))
            self._complete_design()
        if np.isfinite(stand_in.g).sum() < n + 3:
            return End.UNDEFINED
        calm = 0
        while True:
            population = self._refit()
            if stand_in.g.size >= MOST_POINTS or (self.gives_way and self._is_losing()):
                return End.UNSETTLED
            count = min(max(run.batch or 1, 1 + stand_in.g.size // 15), max(run.left, 1))
            run.report(
                sentence("learning the limit state"),
                max(stand_in.g.size / patience, cov / max(population.cov, cov)),
            )
            if (unknown := self._holes_that_matter(population)).any():
                if self._holes_met >= _HOLES_THAT_PROVE and not self._accept_holes():
                    return End.UNDEFINED
                g = stand_in.learn(population.likeliest(unknown, count, self.generator))
                self._holes_met += int(np.count_nonzero(~np.isfinite(g)))
                continue
            if not stand_in.has_both_sides and (foretold := population.inside > 0.99).any():
                # No estimate rests on a side that was never seen.
                self._misses += 1
                if self._misses > _MISSES_THAT_PROVE:
                    return End.EMPTY
                stand_in.learn(population.likeliest(foretold, count, self.generator))
                continue
            is_empty = population.bounds[1] < _NOTHING
            is_last_chance = run.left < (2 * frames + 2) * n + 2 + count
            is_relaxed = is_last_chance or stand_in.g.size >= patience
            is_settled = is_empty or population.cov <= (relaxed_cov if is_relaxed else cov)
            # New points must have borne the estimate out, lest it rest on a lucky fit.
            needed = stand_in.g.size // 4 if stand_in.is_irregular else 2 + n // 3
            if is_settled and calm >= (needed // 2 if is_last_chance else needed):
                # The fewer points it has needed, the less of the space it has seen.
                is_early = self._stands_alone and stand_in.g.size <= _FEW_POINTS and run.left > 6 * frames * n
                looks = 2 * frames if is_early else frames
                if self.is_audited or not audit(stand_in, population.probability, looks, self.generator):
                    self.is_audited = True
                    return End.EMPTY if is_empty else End.SETTLED
                calm, stand_in.is_irregular = 0, True
                continue
            calm = calm + count if is_settled else 0
            stand_in.learn(population.most_telling(count, self.generator))

    def _is_losing(self) -> bool:
        return self.stand_in.has_jump or self.stand_in.g.size >= _POINTS_BEFORE_GIVING_WAY

    def _holes_that_matter(self, population: Population) -> Mask:
        """The points near holes, if together they could change the result."""
        unknown = population.near_holes & (np.isnan(self.stand_in.g).any() | (population.inside < 0.5))
        return unknown & (
            population.weights[unknown].sum() > _TOLERATED_HOLES * max(population.bounds[1], _NOTHING)
        )

    def _complete_design(self) -> None:
        """Where too many of the first points gave no value, more are taken nearer the origin."""
        stand_in, n = self.stand_in, self.stand_in.space.size
        for scale in (1.0, 0.5):
            if np.isfinite(stand_in.g).sum() < 2 * n + 3:
                u = scale * self.generator.standard_normal((n, n + 4))
                stand_in.add(u, stand_in.space.g(u))

    def _accept_holes(self) -> bool:
        """Failures without a value, in a region that matters, are given one. NaN cannot be."""
        stand_in = self.stand_in
        if np.isnan(stand_in.g).any():
            return False
        stand_in.g[np.flatnonzero(stand_in.holes)] = (
            -np.median(np.abs(stand_in.g[np.isfinite(stand_in.g)])) / 2
        )
        stand_in.has_jump = True
        return True

    def _refit(self) -> Population:
        self.stand_in.fit()
        for _ in range(4):
            self.population = Population.drawn(self.stand_in, self.mixture, _POPULATION, self.generator)
            self.mixture = self.population.next_mixture(self.generator)
            if not self.population.is_thin:
                break
        assert self.population is not None
        if 0 < self.population.probability < 1:
            self.record(self.population.probability, *self.population.interval)
        return self.population


def _first_design(n: int, generator: np.random.Generator) -> Array:
    """The origin, points near both ends of each axis, and a wide Latin hypercube."""
    scattered = special.ndtri(stats.qmc.LatinHypercube(n, rng=generator).random(4 + n // 2).T)
    # Exactly on the axes a product of variables is linear, which would mislead the fit.
    ends = _AXIS_REACH * np.hstack([np.eye(n), -np.eye(n)]) + 0.7 * generator.standard_normal((n, 2 * n))
    return np.hstack([np.zeros((n, 1)), ends, 2 * scattered])
