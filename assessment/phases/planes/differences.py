"""Tangent planes of a resistance by forward differences, compiled: what comes before and after its solution.

The trials of one point follow each other, so that a section's search starts from the first one's end.
"""

import math

from assessment.core.arrays import Array
from assessment.mechanics.section.kernel.compiling import entry, inner
from assessment.phases.planes.layout import HELP, LOG_U, PUSH, SLOPES, Axes

_STEP = 1e-5
_NO_RESISTANCE = 1e9
"""A greater utilisation is that of a section with no resistance, but for rounding."""


@entry
def place_trials(axes: Axes, points: Array, trials: Array) -> None:
    """Fills the columns of `trials` with each point, and then with a step from it along each of its axes."""
    column, size = 0, points.shape[1]
    for point in points:
        length, spared = _resisted(axes, point)
        for moved in range(-1, size):
            if moved == spared:
                continue
            for axis in range(size):
                value = point[axis] + (_step(axes, point, axis, length) if axis == moved else 0.0)
                trials[axes.rows[axis], column] = axes.least[axis] if value < axes.least[axis] else value
            column += 1


@entry
def fit_planes(axes: Axes, points: Array, utilisations: Array, planes: Array) -> None:
    """From the `utilisations` of each point's trials, which are a row."""
    for number in range(len(points)):
        point, found, plane = points[number], utilisations[number], planes[number]
        length, spared = _resisted(axes, point)
        trial, push, helped, is_bare = 0, 1.0, 1.0, not found[0] < _NO_RESISTANCE
        for axis in range(len(point)):
            if axis == spared:
                continue
            trial += 1
            slope = (found[trial] / found[0] - 1) / _step(axes, point, axis, length)
            if not found[trial] < _NO_RESISTANCE:
                # A force that is nil here may act only on other members. If not, it has planes of its own.
                slope, is_bare = 0.0, is_bare or point[axis] != 0 or axes.weights[axis] == 0
            plane[SLOPES + axis] = slope
            if axes.weights[axis] > 0:
                push -= slope * point[axis]
            else:
                helped += slope * point[axis]
        if spared < len(point):
            plane[SLOPES + spared], push = push / point[spared], 0.0
        plane[LOG_U], plane[PUSH], plane[HELP] = math.log(found[0]), push, helped
        _unless_it_has_no_slope(axes, point, length, is_bare, plane)


@inner
def _unless_it_has_no_slope(axes: Axes, point: Array, length: float, is_bare: bool, plane: Array) -> None:
    """With no resistance, a plane fails wherever the forces go its point's way. With no demand it is NaN."""
    if is_bare:
        plane[LOG_U], plane[PUSH], plane[HELP] = math.inf, 0.0, 0.0
        for axis in range(len(point)):
            plane[SLOPES + axis] = point[axis] * (axes.weights[axis] / length) ** 2
        return
    total = 0.0
    for value in plane:
        total += value
    for index in range(0 if math.isfinite(total) else len(plane)):
        plane[index] = math.nan


@inner
def _resisted(axes: Axes, point: Array) -> tuple[float, int]:
    """The size of the resisted forces, and the axis that needs no trial, or else one past the last.

    If the utilisation is proportional to those forces, Euler's theorem gives the greatest one's slope.
    """
    length, greatest, spared = 0.0, 0.0, 0
    for axis in range(len(point)):
        length += (own := abs(point[axis]) * axes.weights[axis] if axes.weights[axis] > 0 else 0.0)
        greatest, spared = (own, axis) if own > greatest else (greatest, spared)
    return length, spared if axes.is_proportional else len(point)


@inner
def _step(axes: Axes, point: Array, axis: int, length: float) -> float:
    if axis < axes.forces:
        return float(_STEP * max(length / (axes.weights[axis] or 1.0), abs(point[axis])))
    return float(_STEP * (max(point[axis], axes.least[axis]) if axes.least[axis] > 0 else 1.0))
