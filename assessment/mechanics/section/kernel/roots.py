"""The root of a falling function that may have kinks and jumps, by secants that bisection keeps in bounds."""

from typing import NamedTuple

from assessment.mechanics.section.kernel.compiling import inner

MOST_STEPS = 150
NARROWEST = 1e-13
"""A bracket this narrow holds a jump, which is a straight side of the interaction diagram."""

_NEAR = 1e-8
"""So a kink costs no more than this, well below the step of a gradient by differences."""


class Search(NamedTuple):
    x: float
    """Where to try next."""
    slope: float
    low: float
    high: float
    last_x: float
    last_residual: float
    """Zero until there has been a trial."""
    step: float
    older_step: float


@inner
def opened(start: float, slope: float, span: float) -> Search:
    """A search between 0 and `span`, from guesses of the root and of the slope there."""
    return Search(start, slope, 0.0, span, 0.0, 0.0, span, span)


@inner
def narrowed(search: Search, residual: float) -> Search:
    """The search once it is known that its `x` gives this `residual`, which is not zero."""
    x, slope, low, high, last_x, last_residual, step, older_step = search
    if last_residual != 0:
        slope = (residual - last_residual) / (x - last_x)
    low, high = (x, high) if residual > 0 else (low, x)
    target = x - residual / slope
    if not (low < target < high and abs(target - x) < 0.5 * older_step):
        target = 0.5 * (low + high)
    return Search(target, slope, low, high, x, residual, abs(target - x), step)


@inner
def is_near(residual: float, last_residual: float, size: float, tolerance: float) -> bool:
    """Whether the line through the last two trials gives the root well enough, which spares another trial.

    Its error goes with the product of their residuals or, if a kink lies between them, with the last one.
    """
    if not abs(residual) < _NEAR * size or not abs(residual) < abs(residual - last_residual):
        return False
    return 0 < abs(residual * last_residual) < tolerance * size * size
