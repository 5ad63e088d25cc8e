"""A weighted sample of where the surrogate fails or may fail: its estimate, and where to evaluate next."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import special

from reliability.arrays import Array, Indices, Mask
from reliability.simulation.event import Event
from reliability.simulation.mixture import Mixture, covering
from reliability.surrogate.stand_in import StandIn

BAND = 1.96
_CANDIDATES = 150
_COVERED = 120
_LEAST_COHERENCE = 0.35
_WIDE_VARIANCES = (1.0, 5.0, 12.0)
_WIDE_SHARE = 0.2
_FARTHEST = 8.5


@dataclass(frozen=True)
class Population:
    stand_in: StandIn
    u: Array
    weights: Array
    """Each point's probability: over any region they add up to about that of the region."""
    mean: Array
    std: Array

    @classmethod
    def drawn(
        cls, stand_in: StandIn, mixture: Mixture, size: int, generator: np.random.Generator
    ) -> "Population":
        u = mixture.draw(generator, size)
        u = u[:, np.abs(u).max(axis=0) < _FARTHEST]
        return cls(stand_in, u, mixture.weights(u) / size, stand_in.mean(u), stand_in.std(u))

    @cached_property
    def inside(self) -> Array:
        """The probability of the event at each point, if the surrogate is right. Noise blurs its edge."""
        return special.ndtr(-self.mean / self.stand_in.noise)

    @cached_property
    def near_holes(self) -> Mask:
        return self.stand_in.near_holes(self.u)

    @property
    def probability(self) -> float:
        return float(self.weights @ self.inside)

    @cached_property
    def coherence(self) -> float:
        """The share of its local errors that does not cancel in the probability, by their correlations."""
        if self.stand_in.is_irregular:
            return 1.0
        kept = np.searchsorted(special.softmax(self._log_doubts).cumsum(), np.linspace(0.005, 0.995, 100))
        covariance = self.stand_in.covariance(self.u[:, kept])
        scales = np.sqrt(covariance.diagonal())
        return float(
            np.sqrt(np.clip((covariance / scales / scales[:, None]).mean(), _LEAST_COHERENCE**2, 1.0))
        )

    @cached_property
    def bounds(self) -> tuple[float, float]:
        """The 95% interval of the probability, from the surrogate's error alone."""
        # The noise is itself an estimate, and more of it makes the rare side likelier.
        doubt = np.exp(BAND / np.sqrt(2 * max(4, self.stand_in.g.size - len(self.u))))
        # The part of the error that cancels still blurs the edge, which shifts the probability.
        shared = np.hypot(self.coherence * self.std, self.stand_in.rounding_error)
        blur = np.sqrt(1 - self.coherence**2) * self.std
        low, high = (
            self.weights @ special.ndtr((sign * BAND * shared - self.mean) / np.hypot(noise, blur))
            for sign, noise in ((-1, self.stand_in.noise / doubt), (1, self.stand_in.noise * doubt))
        )
        return min(float(low), self.probability), max(float(high), self.probability)

    @property
    def spreads(self) -> tuple[float, float]:
        """The logarithms of the ratios between the estimate and its bounds."""
        low, high = self.bounds
        if not low > 0:
            return np.inf, np.inf
        return float(np.log(self.probability / low)), float(np.log(high / self.probability))

    @property
    def interval(self) -> tuple[float, float]:
        """The bounds, widened by the error of so small a sample."""
        error = BAND * np.linalg.norm(self.weights * self.inside)
        below, above = np.hypot(np.subtract(self.bounds, self.probability), error).tolist()
        return max(0.0, self.probability - below), self.probability + above

    @property
    def cov(self) -> float:
        """The surrogate's own error, as a CoV of the estimate."""
        return max(self.spreads) / BAND

    @property
    def is_thin(self) -> bool:
        """Whether few of its points carry the probability, so that the sampling density has yet to settle."""
        masses = special.softmax(self._log_masses)
        return bool(masses @ masses > 1 / 100)

    def next_mixture(self, generator: np.random.Generator) -> Mixture:
        """Fitted to where the event may lie. Its cover reaches farther than its weight does."""
        kept = _chosen(0.5 * self._log_masses, _COVERED, generator)
        mixture = covering(Event(self.stand_in.space), self.u[:, :0], self.u[:, kept])
        return widened(mixture.refitted(self.u, self._log_masses - self._log_masses.max()))

    def most_telling(self, count: int, generator: np.random.Generator) -> Array:
        """The points whose values would remove the most doubt about the probability.

        Candidates are drawn in proportion to the probability that the surrogate may misplace. Each choice is
        the one that best explains the others, given the choices before it.
        """
        log_doubts = self._log_doubts - 50 * self.near_holes
        kept = _chosen(log_doubts, max(_CANDIDATES, 3 * count), generator)
        shares = np.minimum(special.softmax(log_doubts)[kept] * kept.size, 1.0) + 1e-6
        covariance = self.stand_in.covariance(self.u[:, kept])
        shares /= covariance.diagonal()
        picks: list[int] = []
        for _ in range(count):
            variances = np.maximum(covariance.diagonal(), 0.0) + self.stand_in.noise**2
            gains = covariance**2 @ shares / variances
            gains[picks] = -np.inf
            picks.append(pick := int(gains.argmax()))
            covariance = covariance - np.outer(covariance[pick], covariance[pick]) / variances[pick]
        return self.u[:, kept[picks]]

    def likeliest(self, among: Mask, count: int, generator: np.random.Generator) -> Array:
        return self.u[:, among][:, _chosen(np.log(self.weights[among] + 1e-300), count, generator)]

    @cached_property
    def _log_doubts(self) -> Array:
        whole = np.hypot(1.5 * self.std, self.stand_in.noise)
        scores = np.minimum(np.abs(self.mean) / whole, 1e4)
        return np.log(self.weights * self.std / whole + 1e-300) + special.log_ndtr(-scores)

    @cached_property
    def _log_masses(self) -> Array:
        scores = -self.mean / np.hypot(2 * self.std, self.stand_in.noise)
        return np.log(self.weights + 1e-300) + special.log_ndtr(np.clip(scores, -1e4, 1e4))


def widened(mixture: Mixture) -> Mixture:
    """With more components on the origin, so that every sample also looks far away in every direction."""
    count = len(_WIDE_VARIANCES)
    return replace(
        mixture,
        centres=np.vstack([mixture.centres, np.zeros((count, mixture.space.size))]),
        variances=np.append(mixture.variances, _WIDE_VARIANCES),
        shares=np.append((1 - _WIDE_SHARE) * mixture.shares, np.full(count, _WIDE_SHARE / count)),
    )


def first_mixture(stand_in: StandIn) -> Mixture:
    return widened(
        Mixture(Event(stand_in.space), np.zeros((1, stand_in.space.size)), np.array([4.0]), np.ones(1))
    )


def _chosen(log_weights: Array, count: int, generator: np.random.Generator) -> Indices:
    """Different points, drawn in proportion to their weights."""
    return np.argsort(generator.gumbel(size=log_weights.size) + log_weights)[::-1][:count]
