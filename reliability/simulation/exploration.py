"""Finding every region of an event from the sign of g alone, so that slopes, jumps and noise cannot mislead.

With its scatter multiplied by s, a sample meets a half-space at distance β as if it were at β/s, in any
dimension. Each point found then wanders inside the event until it is typical of its own region.
"""

import numpy as np

from reliability.arrays import Array, Indices
from reliability.run import Run
from reliability.sentences import sentence
from reliability.simulation.event import Event
from reliability.simulation.subset import propose

_SCALES = (0.03, 0.25, 0.6, 1.0, 1.5, 2.0, 3.0, 4.5)
_MOVES = 120
_ACCEPTANCE = 0.3


def explore(event: Event, run: Run, design_points: Array) -> Array:
    """Points inside the event, as columns. Regions are not represented in proportion to their probability."""
    generator, budget = run.generator(), 2 * run.effort
    moves = int(np.clip(budget // 80, 30, _MOVES))
    each = max(2, budget // (2 * moves * len(_SCALES)))
    found = [_just_inside(event, run, design_points)]
    for position, scale in enumerate(_SCALES):
        run.report(sentence("looking for failure regions"), position / (2 * len(_SCALES)))
        found.append(_scatter(event, run, generator, scale, max(1, budget // (2 * len(_SCALES))), each))
    u = np.hstack(found)
    steps = np.full(u.shape[1], 0.3)
    for move in range(moves if u.size else 0):
        run.report(sentence("looking for failure regions"), 0.5 + move / (2 * moves))
        trial = propose(u, steps, generator)
        accepted = event.level(trial) < 0
        u[:, accepted] = trial[:, accepted]
        steps = np.minimum(1.0, steps * np.exp(0.25 * (accepted - _ACCEPTANCE)))
    return u


def _just_inside(event: Event, run: Run, design_points: Array) -> Array:
    """A point of the event beside each design point, however thin the region that it borders."""
    factors = 1 + np.outer(10.0 ** -np.arange(2, 9), [1, -1]).ravel()
    trials = design_points[:, :, None] * factors
    if not trials.size:
        return design_points
    inside = (event.level(trials.reshape(len(trials), -1)) < 0).reshape(-1, factors.size)
    found = np.flatnonzero(inside.any(axis=1))
    return trials[:, found, inside.argmax(axis=1)[found]]


def _scatter(
    event: Event, run: Run, generator: np.random.Generator, scale: float, count: int, keep: int
) -> Array:
    """Up to `keep` of `count` points that fall inside."""
    kept = np.empty((event.space.size, 0))
    for first in range(0, count, event.space.block):
        u = scale * generator.standard_normal((event.space.size, min(event.space.block, count - first)))
        kept = np.hstack([kept, u[:, event.level(u) < 0]])
        if kept.shape[1] > keep:
            kept = kept[:, _worth_following(kept, keep)]
    return kept


def _worth_following(u: Array, keep: int) -> Indices:
    """The first, the nearest, and those least like the rest, lest a large region crowd out a small one."""
    radii = np.linalg.norm(u, axis=0)
    directions, share = u / radii, max(1, keep // 4)
    unusual = np.argsort(directions.mean(axis=1) @ directions)[:share]
    chosen = list(np.unique([*range(share), *np.argsort(radii)[:share], *unusual]))
    likeness = (directions[:, chosen].T @ directions).max(axis=0)
    while len(chosen) < keep:
        chosen.append(likeness.argmin())
        likeness = np.maximum(likeness, directions[:, chosen[-1]] @ directions)
    return np.array(chosen)
