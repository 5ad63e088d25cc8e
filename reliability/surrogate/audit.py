"""Looking for failure regions that the surrogate knows nothing of, where it is sure that there are none.

A plane at the distance b cuts off one of the points ±R along n perpendicular axes if R ≥ b·√n, and nearly
always if R is two thirds of that. So a few such frames, turned at random, find any large region that matters.
"""

import numpy as np
from scipy import special

from reliability.arrays import Array
from reliability.simulation.event import Event
from reliability.simulation.mixture import Mixture
from reliability.surrogate.stand_in import StandIn

_SHARE_THAT_MATTERS = 0.03
_MOST_FOLLOWED = 3
_EXACT, _DROP = 1e-3, 1e-3
"""Shares of the level that was foretold."""
_STEP = 0.3
_WELL_WITHIN = 1.2
_HALVINGS = 5
_FARTHEST = 8.0
_VARIANCES = (1.0, 2.5, 5.0, 9.0)


def audit(stand_in: StandIn, probability: float, frames: int, generator: np.random.Generator) -> bool:
    """Whether the surrogate was found wrong. What was found is then among its points."""
    n = stand_in.space.size
    reach = float(np.clip(-special.ndtri(_SHARE_THAT_MATTERS * probability), 2.0, _FARTHEST))
    u = np.clip(_frames(n, frames, generator) * reach * max(1.1, np.sqrt(n) / 1.5), -_FARTHEST, _FARTHEST)
    u = u[:, stand_in.mean(u) > 0]
    if not u.size:
        return False
    g = stand_in.space.g(u)
    level, mean, std = stand_in.level(g), stand_in.mean(u), stand_in.std(u)
    # A far point that fails as the surrogate allowed it might is no news, and is kept out of the fit.
    news = np.flatnonzero(~(level >= 0) & ~(np.abs(level - mean) < 2 * std))
    news = news[np.argsort(-mean[news])]
    if sum(_follow(stand_in, u[:, [k]], g[k], reach) for k in news[:_MOST_FOLLOWED]):
        return True
    # Where the surrogate was all but exact, a safe point below it shows a drop, which may fail elsewhere.
    has_dropped = (level >= 0) & (std < _EXACT * mean) & (mean - level > _DROP * mean + 30 * std)
    if stand_in.is_irregular or not has_dropped.any():
        return False
    stand_in.add(u[:, has_dropped], g[has_dropped])
    return True


def overlooked(stand_in: StandIn, count: int, generator: np.random.Generator) -> float:
    """The probability of the event where the surrogate is sure that there is none, by `count` wide samples.

    It is for the small regions that the frames miss, and needs far more points than they do.
    """
    n, share = stand_in.space.size, np.full(len(_VARIANCES), 1 / len(_VARIANCES))
    mixture = Mixture(Event(stand_in.space), np.zeros((share.size, n)), np.array(_VARIANCES), share)
    u = np.clip(mixture.draw(generator, count), -_FARTHEST, _FARTHEST)
    u = u[:, stand_in.mean(u) > 4 * np.hypot(stand_in.std(u), stand_in.noise)]
    return (
        float(mixture.weights(u[:, ~(stand_in.level(stand_in.space.g(u)) >= 0)]).sum() / count)
        if u.size
        else 0.0
    )


def _frames(n: int, count: int, generator: np.random.Generator) -> Array:
    if n == 2:
        angles = np.pi / (2 * count) * (np.arange(2 * count) + generator.random())
        axes = np.array([np.cos(angles), np.sin(angles)])
    else:
        axes = np.hstack(
            [np.linalg.qr(generator.standard_normal((n, n)))[0] for _ in range(count if n > 1 else 1)]
        )
    return np.hstack([axes, -axes])


def _follow(stand_in: StandIn, u: Array, g: float, reach: float) -> bool:
    """Go from a point of an unforeseen region towards that region's nearest one. Whether it matters."""
    space, is_wedge = stand_in.space, False
    if np.isfinite(g):
        slopes = (space.g(u + _STEP * np.eye(space.size)) - g) / _STEP
        if np.isfinite(slopes).all() and slopes.any():
            normal = slopes / np.hypot.reduce(slopes, initial=0.0)
            nearest = normal[:, None] * (normal @ u[:, 0] - g / (normal @ slopes))
            # A curved surface may lie nearer than its plane, so the trial is never beyond what matters.
            nearest *= min(1.0, reach / max(float(np.linalg.norm(nearest)), 1e-9))
            value = space.g(nearest)
            error = np.abs(stand_in.level(value) - stand_in.mean(nearest))[0]
            is_foreseen = error < 3 * np.hypot(stand_in.std(nearest)[0], stand_in.noise)
            distance, is_safe = np.linalg.norm(nearest), stand_in.level(value)[0] > 0
            # Where two conditions must both hold, the plane of one leads out of the region.
            is_wedge = bool(is_foreseen and is_safe and distance < reach - _WELL_WITHIN)
            if not is_wedge:
                if is_foreseen or (distance > 0.999 * reach and is_safe):
                    return False
                stand_in.add(np.hstack([u, nearest]), np.append(g, value))
                return True
    u, g = _by_sign(stand_in, u, g)
    # The sign alone finds a point about a third farther out than the nearest.
    if np.linalg.norm(u) > reach * (1.3 if space.size > 1 else 1.0):
        return False
    is_unforeseen = stand_in.mean(u)[0] > 2 * stand_in.std(u)[0]
    if is_wedge and not is_unforeseen:
        return False
    stand_in.add(u, np.array([g]))
    stand_in.has_jump |= bool(np.isfinite(g) and is_unforeseen and not is_wedge)
    return True


def _by_sign(stand_in: StandIn, u: Array, g: float) -> tuple[Array, float]:
    """With no slope to follow: drop the coordinates that the region does not need, and then draw in."""

    def tried(trial: Array) -> bool:
        nonlocal u, g
        value = stand_in.space.g(trial)
        is_alike = np.isnan(value[0]) if np.isnan(g) else stand_in.level(value)[0] < 0
        if is_alike:
            u, g = trial, float(value[0])
        return bool(is_alike)

    for axis in np.argsort(np.abs(u[:, 0]))[:-1]:
        tried(np.where(np.arange(len(u))[:, None] == axis, 0.0, u))
    outside = 0 * u
    for _ in range(_HALVINGS):
        if not tried(middle := (u + outside) / 2):
            outside = middle
    return u, g
