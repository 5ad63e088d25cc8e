"""Adaptive importance sampling (DB-SE C.5.2 d), and the proof that it sees every region known to exist.

A region whose points have the weight w goes unseen by N samples unless it holds several times w/N. Its
absence would not show in the CoV, so every point found beforehand must have a weight that is small enough.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from reliability.arrays import Array, Mask
from reliability.methods.design_points import Found
from reliability.methods.estimates import describe
from reliability.run import Run
from reliability.sentences import sentence
from reliability.simulation.event import Event
from reliability.simulation.mixture import Mixture, covering
from reliability.simulation.patches import MOVES, fit_patch
from reliability.simulation.streaming import Tally, stream
from reliability.simulation.subset import propose

_RESOLUTION = 0.02
"""The largest share of the estimate that one sample in a known region may carry."""
_MOST_PATCHES = 8
_NUDGES = 24
_MOST_PATCHED_VARIABLES = 60


@dataclass(frozen=True)
class Sampled:
    tally: Tally
    mixture: Mixture | None = None
    is_blind: bool = False
    """Some known region is too narrow for this sample to measure."""


def sample_adaptively(event: Event, found: Found, points: Array, run: Run, share: float) -> Sampled:
    """Sample around the design points and `points`, with `share` of the budget that is left after fitting."""
    design_points = found.points.u[:, (found.points.beta < 0) == event.is_survival]
    if not design_points.size and not points.size:
        run.steps.append(sentence("there is no region to sample"))
        return Sampled(Tally())
    mixture, estimate = covering(event, design_points, points).adapted(run, run.effort)
    if not estimate and not points.size:
        run.steps.append(sentence("no sample around the design points crossed the limit state"))
        return Sampled(Tally())
    mixture, estimate, points = _patched(mixture, estimate, points, run)
    heaviest, budget = mixture.weights(points).max(initial=0.0), int(share * run.left)
    needed = heaviest / (max(_RESOLUTION, run.cov) * estimate) if estimate else math.inf
    least = max(run.effort, int(needed)) if needed < budget else run.effort
    tally = stream(mixture, run, sentence("importance sampling"), budget, least=least)
    centres = sentence("{count} centres", count=len(mixture.shares) - 1 + len(mixture.patches))
    run.steps.append(
        describe(sentence("importance sampling from {centres}", centres=centres), tally, event.is_survival)
    )
    is_blind = bool(heaviest > 1.5 * max(_RESOLUTION, run.cov) * tally.total)
    if is_blind:
        run.steps.append(sentence("a region was found that is too narrow for this sample to measure"))
    return Sampled(tally, mixture, is_blind)


def _patched(mixture: Mixture, estimate: float, points: Array, run: Run) -> tuple[Mixture, float, Array]:
    """Add patches on points that are too heavy for a sample of ordinary size, and then on those hemmed in."""
    n, generator = mixture.space.size, run.generator()
    chains = max(4 * n + 8, min(200, run.effort // MOVES))
    if not points.size or n > _MOST_PATCHED_VARIABLES:
        return mixture, estimate, points
    hemmed = _hemmed_in(mixture.event, points, run)
    while len(mixture.patches) < _MOST_PATCHES and chains * MOVES < run.left / 8:
        weights, limit = mixture.weights(points), _RESOLUTION * estimate * 5 * run.effort
        if weights.max() > limit:
            start = points[:, weights.argmax()]
        elif hemmed.size:
            start, hemmed, limit = hemmed[:, 0], hemmed[:, 1:], 0.0
        else:
            break

        def is_unseen(u: Array, mixture: Mixture = mixture, limit: float = limit) -> Mask:
            return (mixture.event.level(u) < 0) & (mixture.weights(u) >= limit)

        run.report(sentence("measuring a narrow region"), len(mixture.patches) / _MOST_PATCHES)
        patch, ends = fit_patch(is_unseen, start, chains, generator)
        mixture, points = replace(mixture, patches=(*mixture.patches, patch)), np.hstack([points, ends])
        hemmed = hemmed[:, ~patch.covers(hemmed)]
        trial = mixture(generator, min(mixture.block, max(100, run.effort // 4)))
        estimate = trial.mean
    return mixture, estimate, points


def _hemmed_in(event: Event, points: Array, run: Run) -> Array:
    """The points that almost any small move takes out of the event, nearest first.

    Their chains have hardly moved, so a component centred on them makes them look well covered.
    """
    generator, stays = run.generator(), np.zeros(points.shape[1])
    for _ in range(_NUDGES):
        points, stays = points[:, stays < 3], stays[stays < 3]
        if points.size:
            stays += event.level(propose(points, 0.1, generator)) < 0
    points = points[:, stays < 3]
    return points[:, np.argsort((points**2).sum(axis=0))]
