"""The probability from a trained surrogate: on its word, or corrected by samples of g itself."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from reliability.arrays import Array, Indices
from reliability.run import Run
from reliability.simulation.failures import Failures
from reliability.simulation.streaming import Tally
from reliability.surrogate.learning import Learner
from reliability.surrogate.population import BAND, Population

_BLOCK = 8000
_MOST_BLOCKS = 40
_DEFENSIVE_SHARE = 0.4
"""Of the checks, spread over the event and its surroundings whatever the surrogate thinks of them."""


@dataclass(frozen=True)
class Estimate:
    """Of the probability of the rarer side."""

    value: float
    below: float
    above: float
    """The logarithms of the ratios between the value and the ends of its 95% interval."""

    @property
    def cov(self) -> float:
        return max(self.below, self.above) / BAND

    @property
    def interval(self) -> tuple[float, float]:
        return self.value * math.exp(-self.below), min(1.0, self.value * math.exp(min(self.above, 700.0)))


def sampled(learner: Learner, cov: float) -> tuple[Tally, Population]:
    """The surrogate's own probability, to this CoV, and a population that it was not trained on."""
    stand_in, mixture, generator = learner.stand_in, learner.mixture, learner.generator
    population, tally = Population.drawn(stand_in, mixture, _BLOCK, generator), Tally()
    for _ in range(_MOST_BLOCKS):
        u = mixture.draw(generator, _BLOCK)
        values = mixture.weights(u) * special.ndtr(-stand_in.mean(u) / stand_in.noise)
        tally += Tally.of(values, _BLOCK, 0.0, 0)
        if tally.is_precise(cov):
            break
    return tally, population


def on_its_word(tally: Tally, population: Population) -> Estimate:
    """The sampling error and the surrogate's are independent, so their squares add."""
    below, above = (math.hypot(spread, BAND * tally.error / tally.mean) for spread in population.spreads)
    return Estimate(tally.mean, below, above)


def predicted_failures(population: Population) -> Failures | None:
    fails = population.mean * population.stand_in.side < 0
    return Failures.among(population.stand_in.space, population.u[:, fails], population.weights[fails])


class Correction:
    """Samples of the true limit state measure the probability that the surrogate misplaces.

    The sum is unbiased however wrong the surrogate is: it only decides where the samples fall. Its error is
    the larger of what the samples show and what the surrogate foretells, since few show any misplacing.
    """

    def __init__(self, learner: Learner, tally: Tally, population: Population) -> None:
        self._learner, self._surrogate, self._population = learner, tally, population
        weights, whole = population.weights, np.hypot(population.std, learner.stand_in.noise)
        likely = special.ndtr(-population.mean / whole)
        squares = likely * (1 - population.inside) ** 2 + (1 - likely) * population.inside**2
        cap = 3 * (weights**2 @ population.inside) / population.probability
        doubts, everywhere = weights * np.sqrt(squares) + 1e-300, np.minimum(weights, cap) + 1e-300
        self._chances = (
            1 - _DEFENSIVE_SHARE
        ) * doubts / doubts.sum() + _DEFENSIVE_SHARE * everywhere / everywhere.sum()
        self._foretold = float((weights**2 * squares / self._chances).sum())
        # The population stands for the whole space, with an error that more checks do not lessen.
        self._floor = float(weights**2 @ squares)
        self._terms: Array = np.empty(0)
        self.u, self.g = population.u[:, :0], np.empty(0)
        self.undefined = 0.0

    def check(self, count: int) -> None:
        population, stand_in = self._population, self._learner.stand_in
        picks = self._learner.generator.choice(self._chances.size, count, p=self._chances)
        g = stand_in.space.g(population.u[:, picks])
        weights = population.weights[picks] / self._chances[picks]
        is_inside = ~(g >= 0) if stand_in.side > 0 else ~(g < 0)
        self._terms = np.append(self._terms, weights * (is_inside - population.inside[picks]))
        self.undefined += float(weights[np.isnan(g)].sum())
        self.u, self.g = np.hstack([self.u, population.u[:, picks]]), np.append(self.g, g)

    @property
    def misplaced(self) -> Indices:
        """The places, among the checks, of those that the surrogate put on the wrong side, worst first."""
        order = np.argsort(-np.abs(self._terms))
        stand_in = self._learner.stand_in
        return order[((stand_in.level(self.g) < 0) != (stand_in.mean(self.u) < 0))[order]]

    @property
    def estimate(self) -> Estimate:
        value = max(self._surrogate.mean + self._terms.mean(), self._surrogate.mean / 100)
        variance = max(float(np.mean(self._terms**2)), self._foretold) / self._terms.size + self._floor
        spread = BAND * math.sqrt(variance + self._surrogate.error**2) / min(value, max(1 - value, 1e-9))
        return Estimate(float(min(value, 1 - 1e-9)), spread, spread)


def checks_wanted(run: Run) -> int:
    """Enough that a misplaced share of a few times the target CoV would show."""
    return round(4 / max(run.cov, 0.01))
