"""Importance sampling from a mixture of round normals, fitted to the event by cross entropy.

The first component is wide, centred on the origin and never refitted: it keeps sampling everywhere else.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from reliability import weighting
from reliability.arrays import Array
from reliability.run import Run
from reliability.sentences import sentence
from reliability.simulation.event import Event
from reliability.simulation.failures import Failures
from reliability.simulation.patches import Patch
from reliability.simulation.streaming import Tally
from reliability.space import StandardSpace

_WIDE_SHARE = 0.1
_EVEN_SHARE = 0.15
"""Spread evenly over the components, so that a region which seemed unimportant can still prove otherwise."""
_MOST_ADDED = 100
_SEEDS = 200
_LEAST_GAIN = 1.5
_ROUNDS = 4


@dataclass(frozen=True)
class Mixture:
    event: Event
    centres: Array
    """(components, variables)."""
    variances: Array
    shares: Array
    patches: tuple[Patch, ...] = ()
    """Once there are any, they share half of the samples evenly."""
    cost = 1

    @property
    def space(self) -> StandardSpace:
        return self.event.space

    @property
    def block(self) -> int:
        return min(self.space.block, 2**21 // len(self.shares), 2**14)

    def __call__(self, generator: np.random.Generator, size: int) -> Tally:
        drawn = self.draw(generator, size)
        levels = self.event.level(drawn)
        u = drawn.take(np.flatnonzero(levels < 0), axis=1)
        weights = self.weights(u)
        tally = Tally.of(weights, size, weights[np.isneginf(levels[levels < 0])].sum(), size)
        if self.event.is_survival:
            u = drawn[:, levels >= 0]
            weights = self.weights(u)
        return replace(tally, failures=Failures.among(self.space, u, weights))

    def weights(self, u: Array) -> Array:
        """The standard normal density over this one."""
        if not u.size:
            return np.empty(0)
        log_ratios = self._log_ratios(u)
        if self.patches:
            narrow = np.array([patch.log_ratio(u) for patch in self.patches]) - np.log(len(self.patches))
            log_ratios = np.vstack([log_ratios, narrow]) - np.log(2)
        return weighting.weights(log_ratios)

    def hits(self, generator: np.random.Generator, size: int) -> tuple[Array, Array]:
        """Those of `size` points that are inside the event, and their levels."""
        u = self.draw(generator, size)
        levels = self.event.level(u)
        inside = np.flatnonzero(levels < 0)
        return u.take(inside, axis=1), levels[inside]

    def draw(self, generator: np.random.Generator, size: int) -> Array:
        narrow = np.full(len(self.patches), 1 / max(len(self.patches), 1))
        shares = np.append(self.shares, narrow)
        counts, in_patches = np.split(generator.multinomial(size, shares / shares.sum()), [len(self.shares)])
        u = generator.standard_normal((self.space.size, counts.sum()))
        u *= np.repeat(np.sqrt(self.variances), counts)
        u += np.repeat(self.centres.T, counts, axis=1)
        if self.patches:
            drawn = [
                patch.draw(generator, count) for patch, count in zip(self.patches, in_patches, strict=True)
            ]
            u = np.hstack([u, *drawn])
        return u

    def adapted(self, run: Run, budget: int) -> tuple["Mixture", float]:
        """Refitted to its own weighted samples a few times, and the last of their estimates."""
        mixture, generator, estimate = self, run.generator(), 0.0
        size = max(1, budget // _ROUNDS)
        for turn in range(_ROUNDS):
            run.report(sentence("fitting the sampling density"), turn / _ROUNDS)
            sizes = [min(self.block, size - first) for first in range(0, size, self.block)]
            u = np.hstack([mixture.hits(generator, part)[0] for part in sizes])
            if u.size:
                log_ratios = mixture._log_ratios(u)
                log_weights = -special.logsumexp(log_ratios, axis=0)
                estimate = float(np.exp(log_weights).sum() / size)
                mixture = mixture._refitted(u, log_ratios + 2 * log_weights)
        return mixture, estimate

    def refitted(self, u: Array, log_weights: Array) -> "Mixture":
        """Moved towards points that have these weights."""
        return self._refitted(u, special.log_softmax(self._log_ratios(u), axis=0) + log_weights)

    def _log_ratios(self, u: Array) -> Array:
        return weighting.log_ratios(self.centres, self.shares, u, self.variances)

    def _refitted(self, u: Array, log_weights: Array) -> "Mixture":
        """One EM step from each point's weight in each component, shrunk where it rests on few points."""
        n = len(u)
        masses, weights = special.logsumexp(log_weights[1:], axis=1), special.softmax(log_weights[1:], axis=1)
        effective = 1 / (weights**2).sum(axis=1)
        means = weights @ u.T
        shifts = means - self.centres[1:]
        # James and Stein: in many dimensions the noise of a mean would cost more than the shift gains.
        trust = np.maximum(0.0, 1 - n * self.variances[1:] / effective / ((shifts**2).sum(axis=1) + 1e-300))
        centres = self.centres[1:] + trust[:, None] * shifts
        spread = (weights @ (u * u).sum(axis=0) + ((centres - 2 * means) * centres).sum(axis=1)) / n
        variances = (effective * spread + 5 * self.variances[1:]) / (effective + 5)
        shares = (1 - _EVEN_SHARE) * special.softmax(masses) + _EVEN_SHARE / len(masses)
        return replace(
            self,
            centres=np.vstack([self.centres[0], centres]),
            variances=np.append(self.variances[0], np.maximum(variances, _least_variance(n))),
            shares=np.append(_WIDE_SHARE, (1 - _WIDE_SHARE) * shares),
        )


def _least_variance(n_variables: int) -> float:
    """A narrower density has unbounded weights. Only many dimensions make the risk worth taking."""
    return 1.0 if n_variables < 10 else 0.6


def covering(event: Event, design_points: Array, points: Array) -> Mixture:
    """A component on each design point, and as many more as it takes to cover `points`. Both are columns."""
    n = event.space.size
    centres, variances = design_points.T, np.ones(design_points.shape[1])
    if points.size:
        squares = (points**2).sum(axis=0)
        # Points that are this much farther out than the nearest carry no probability.
        points = points[:, squares < squares.min() + 30 + 12 * np.sqrt(n)]
        spread = max(points.var(axis=1).mean(), _least_variance(n))
        centres = np.vstack([centres, points.mean(axis=1)])
        added = _further_centres(points, centres, 1.0 if n < 10 else max(spread, 1.0))
        centres, variances = np.vstack([centres, *added]), np.array([*variances, spread, *[1.0] * len(added)])
    radius2 = np.median((centres**2).sum(axis=1)) + n * (variances.max() - 1)
    shares = np.append(_WIDE_SHARE, np.full(len(centres), (1 - _WIDE_SHARE) / len(centres)))
    mixture = Mixture(
        event,
        np.vstack([np.zeros(n), centres]),
        np.append(1 + np.clip(radius2, 2, 25) / n, variances),
        shares,
    )
    if not points.size:
        return mixture
    fitted = mixture._refitted(points, special.log_softmax(mixture._log_ratios(points), axis=0))
    # The points may have missed a design point's region, so those components stay where they are.
    is_fixed = np.arange(len(shares)) <= design_points.shape[1]
    return replace(
        mixture,
        centres=np.where(is_fixed[:, None], mixture.centres, fitted.centres),
        variances=np.where(is_fixed, mixture.variances, fitted.variances),
    )


def _further_centres(points: Array, centres: Array, variance: float) -> list[Array]:
    """Greedily, the means of neighbouring points that raise the likelihood by more than Akaike's penalty."""

    def fit(candidates: Array) -> Array:
        return (candidates @ points - (candidates**2).sum(axis=1)[:, None] / 2) / variance

    best, squares = fit(centres).max(axis=0), (points**2).sum(axis=0)
    by_misfit = np.argsort(best - squares / (2 * variance))
    seeds = points[:, np.union1d(by_misfit[: _SEEDS // 2], by_misfit[:: max(1, 2 * best.size // _SEEDS)])]
    neighbours = np.argsort(squares - 2 * seeds.T @ points, axis=1)
    candidates = np.vstack([points.T[neighbours[:, :count]].mean(axis=1) for count in (1, 4, 16)])
    fits = fit(candidates)
    added: list[Array] = []
    while len(added) < _MOST_ADDED:
        gains = np.maximum(fits - (best + _LEAST_GAIN), 0.0).sum(axis=1)
        if gains.max() <= len(points):
            break
        centre = candidates[gains.argmax()]
        for _ in range(2):
            centre = points[:, fit(centre[None])[0] > best + _LEAST_GAIN].mean(axis=1)
        added.append(centre)
        best = np.maximum(best, np.maximum(fit(centre[None])[0], fits[gains.argmax()] - _LEAST_GAIN))
    return added
