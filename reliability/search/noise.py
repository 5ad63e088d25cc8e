"""Noise in a limit state, from rounding or a solver's tolerance, and the differences that survive it.

Noise is what a low polynomial leaves unexplained along a short line (after Moré and Wild).
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from reliability.arrays import Array, Indices
from reliability.search.surface import StandardGradient, StandardLimitState, generic_directions

FINE, COARSE = 0.01, 0.15
"""Spacings of the line. Only the coarse one crosses the steps of a value rounded to two or three digits."""
WIDE_STEP = 0.25
_PLACES = np.array([-3.5, -2.63, -1.41, -0.58, 0.37, 1.66, 2.45, 3.5])
"""Uneven, so that they cannot keep time with the rounding."""
_DEGREE = 4
_HARMLESS = 1e-8
"""Noise, over the slope of g, that leaves three digits in the usual differences."""


@dataclass(frozen=True)
class Noise:
    size: float
    """Its standard deviation, in the unit of g."""
    distance: float
    """The same over the slope of g: how far it moves the surface, in standard deviations."""

    @property
    def step(self) -> float:
        """Of central differences, whose errors from noise and from curvature are then alike."""
        return float(np.clip(2 * np.cbrt(self.distance), 0.02, 0.7))

    def tolerance(self, n_variables: int) -> float:
        """How far the noise in the gradient throws a design point at a β of about 4."""
        return float(np.clip(8 * np.sqrt(n_variables) * self.distance / self.step, 1e-3, 0.5))


def central_differences(g: StandardLimitState, step: float) -> StandardGradient:
    def linearise(u: Array, rows: Indices) -> tuple[Array, Array]:
        n = len(u)
        shifts = step * np.hstack([np.zeros((n, 1)), np.eye(n), -np.eye(n)])
        stencil = u[:, None, :] + shifts[:, :, None]
        values = np.reshape(g(stencil.reshape(n, -1), np.tile(rows, 2 * n + 1)), (2 * n + 1, -1))
        return values[0], (values[1 : n + 1] - values[n + 1 :]) / (2 * step)

    return linearise


def measure(g: Callable[[Array], Array], near: Array, spacing: float = FINE) -> Noise | None:
    """The noise of g near a point, given as a column; None if it is harmless."""
    sizes = []
    directions = generic_directions(len(near), 6)
    # A kink can cross one line and look like noise, but hardly all three.
    for line, side in enumerate((1, -1, 1)):
        centre = near + 0.3 * side * np.sqrt(len(near)) * directions[:, [line + 3]]
        values = g(centre + spacing * _PLACES * directions[:, [line]])
        if not np.isfinite(values).all() or not np.ptp(values):
            return None
        scaled = (values - values.mean()) / np.ptp(values)
        residuals = scaled - np.polyval(np.polyfit(_PLACES, scaled, _DEGREE), _PLACES)
        scatter = np.sqrt(residuals @ residuals / (_PLACES.size - _DEGREE - 1))
        if scatter * spacing * np.ptp(_PLACES) < _HARMLESS:
            return None
        sizes.append(scatter * np.ptp(values))
    size = np.median(sizes)
    _, gradient = central_differences(lambda u, rows: g(u), 2 * WIDE_STEP)(centre, np.zeros(1, np.intp))
    slope = np.hypot.reduce(gradient[:, 0], initial=0.0)
    return (
        Noise(float(size), float(size / slope)) if np.inf > slope > 0 and size > _HARMLESS * slope else None
    )
