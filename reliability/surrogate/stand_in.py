"""What has been evaluated so far, and the surrogate that is fitted to it."""

from dataclasses import replace

import numpy as np
from scipy import special
from scipy.spatial.distance import cdist

from reliability.arrays import Array, Mask
from reliability.space import StandardSpace
from reliability.surrogate.process import Features, Process, Settings, tuned

_RETUNE_GROWTH = 1.2
_SURPRISE = 3.5
_GROSS_ERROR = 10.0
_ROUNDING_DOUBT = 0.2
"""Of half a step: the error of the mean of about eight rounded values."""
_MOST_INFLATION = 4.0


class StandIn:
    """It predicts a level: g, scaled and perhaps warped, with its sign such that the rarer side is negative.

    A hole is a point where g is NaN. It is also one that counts as a failure without a value, while the
    process takes it for safe.
    """

    def __init__(self, space: StandardSpace) -> None:
        self.space = space
        self.u, self.g = np.empty((space.size, 0)), np.empty(0)
        self.holes: Mask = np.empty(0, dtype=bool)
        self.side = 1.0
        self.has_jump = False
        self.is_irregular = False
        """It was once grossly wrong where it was sure, so it must prove itself for longer."""
        self._features, self._settings = Features(space), Settings.usual(space.size)
        self._unit, self._offset, self._tuned_at = 0.0, 0.0, 0
        self._surprises: list[float] = []
        self._typical = self._features(np.random.default_rng(0).standard_normal((space.size, 200)))

    def add(self, u: Array, g: Array) -> None:
        self.u, self.g = np.hstack([self.u, u]), np.append(self.g, g)

    def learn(self, u: Array) -> Array:
        """Evaluate g at these points, and see how well the process had foretold it."""
        mean, std = self.mean(u), np.hypot(self._process.std(self._features(u)), self.noise)
        g = self.space.g(u)
        self.add(u, g)
        errors = np.abs(self.level(g) - mean) / std
        self._surprises += errors[np.isfinite(errors)].tolist()
        if np.any(errors[np.isfinite(errors)] > _SURPRISE * self.inflation):
            self._tuned_at = 0
        is_wrong_side = (self.level(g) < 0) != (mean < 0)
        self.is_irregular |= bool(np.any(np.isfinite(errors) & (errors > _GROSS_ERROR) & is_wrong_side))
        return g

    def fit(self) -> None:
        known = np.isfinite(self.g)
        self._unit = self._unit or float(
            np.median(np.abs(self.g[known])) or np.abs(self.g[known]).max() or 1.0
        )
        # A rounded g is 0, and safe, for half a step on each side of its true 0.
        is_rounded = np.any(self.g == 0) and np.any(known & (self.g < 0))
        self._offset = float(np.abs(self.g[known & (self.g != 0)]).min() / 2) if is_rounded else 0.0
        x, g = self._features(self.u), np.clip((self.g + self._offset) / self._unit, -1e6, 1e6)
        g[np.isposinf(self.g)] = g[known].max()
        lost = np.isneginf(self.g)
        known = ~np.isnan(g) & ~lost
        if known.sum() > _RETUNE_GROWTH * self._tuned_at:
            self._settings, self._tuned_at = tuned(x[known], g[known], self._settings), int(known.sum())
        y = self._settings.warp(g)
        self._process = self._fitted(x[known], y[known])
        if lost.any():
            # Where the process agrees that the point may fail, it takes its mean given that it does.
            mean, std = self._process.mean(x[lost]), np.hypot(self._process.std(x[lost]), self.noise)
            score = np.clip(mean / std, -30.0, 30.0)
            y[lost] = mean - std * np.sqrt(2 / np.pi) / special.erfcx(score / np.sqrt(2))
            known[lost] = score < 2
            self._process = self._fitted(x[known], y[known])
        self.holes = ~known
        self.side = (
            -1.0 if np.mean(self._process.mean(self._typical) < 0) > 0.6 + 0.1 * (self.side - 1) else 1.0
        )

    def level(self, g: Array) -> Array:
        return self.side * self._settings.warp((g + self._offset) / self._unit)

    def mean(self, u: Array) -> Array:
        return self.side * self._process.mean(self._features(u))

    def std(self, u: Array) -> Array:
        return self.inflation * self._process.std(self._features(u))

    def covariance(self, u: Array) -> Array:
        return self._process.covariance(self._features(u))

    @property
    def noise(self) -> float:
        return self._process.noise

    @property
    def rounding_error(self) -> float:
        """What the steps of a rounded g leave unknown of its level, everywhere alike."""
        return _ROUNDING_DOUBT * self._offset / self._unit

    @property
    def inflation(self) -> float:
        """How many times larger its latest errors were than it had foretold; never less than 1."""
        latest = self._surprises[-max(8, self.g.size // 8) :]
        return float(np.clip(np.sqrt(np.mean(np.square(latest))), 1.0, _MOST_INFLATION)) if latest else 1.0

    @property
    def has_both_sides(self) -> bool:
        return bool(np.any(self.g < 0) and np.any(self.g >= 0))

    def near_holes(self, u: Array) -> Mask:
        """Whether the nearest point that was evaluated is a hole."""
        if not self.holes.any():
            return np.zeros(u.shape[1], dtype=bool)
        return self.holes[cdist(u.T, self.u[:, : self.holes.size].T, "sqeuclidean").argmin(axis=1)]

    def _fitted(self, x: Array, y: Array) -> Process:
        while True:
            try:
                return Process(x, y, self._settings)
            except (RuntimeError, TypeError):
                # Points have come too close for the Cholesky factor.
                if self._settings.log_nugget > -3:
                    raise
                self._settings = replace(self._settings, log_nugget=self._settings.log_nugget + 2.5)
