"""Regularity in height, from the model's own weights, geometry and stiffness."""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

import numpy as np

from assessment.core.arrays import Array
from assessment.core.text import Text
from assessment.core.wording import phrase
from assessment.demand.levels import LIGHT, Levels, from_above
from assessment.demand.tied import TiedFrames

LARGEST_MASS_CHANGE = 0.25
LARGEST_SETBACK, LARGEST_TOTAL_SETBACK = 0.2, 0.3
FREE_TOP_FROM = 4
"""NTC 2008 7.2.2: of the storey below and of the first. From four storeys, the last has no limit."""
SOFT = 0.7
"""A storey with less than this part of the stiffness of the one above it is soft."""
ABRUPT = 2.0
"""Past this ratio between two storeys, an elastic analysis of plane frames settles nothing."""
_NARROWEST_M, _ROUNDING_M = 1.0, 1e-6


class Irregularity(NamedTuple):
    words: Text
    ratio: float
    """The greater over the lesser of two storeys' weights, widths or stiffnesses."""
    kind: Literal["weight", "width", "stiffness"]


def irregularities(tied: TiedFrames, levels: Levels, weights_kn: Sequence[Array]) -> Iterator[Irregularity]:
    """The worst case of each kind. `weights_kn` are those of each of the tied frames."""
    weights = np.sum(
        [levels.by_storey(each.z_m, own) for each, own in zip(tied.frames, weights_kn, strict=True)], axis=0
    )
    held = np.concatenate([levels.storey(each.z_m[each.storeys.is_held]) for each in tied.frames])
    storeys = np.setdiff1d(np.flatnonzero(weights > 0), held)
    if len(storeys) < 2:
        return
    numbers, weights = (storeys + 1).tolist(), weights[storeys]
    yield from in_weight(numbers, weights)
    is_top_free = len(storeys) >= FREE_TOP_FROM or weights[-1] < LIGHT * weights[-2]
    yield from in_width(numbers, _widths_m(tied, levels)[storeys[:-1] if is_top_free else storeys])
    yield from in_stiffness(numbers, _flexibilities(tied, levels, weights_kn)[storeys])


def in_weight(numbers: list[int], weights: Array) -> Iterator[Irregularity]:
    ratios = weights[1:] / weights[:-1]
    # Most roofs are lighter than a floor.
    ratios[-1] = max(ratios[-1], 1.0)
    if np.abs(ratios - 1).max() > LARGEST_MASS_CHANGE:
        worst = int(np.abs(np.log(ratios)).argmax())
        ratio = float(ratios[worst])
        words = phrase(
            "storey {number} weighs {ratio:.0%} of the one below", number=numbers[worst + 1], ratio=ratio
        )
        yield Irregularity(words, max(ratio, 1 / ratio), "weight")


def in_width(numbers: list[int], widths: Array) -> Iterator[Irregularity]:
    above, below = widths[1:], widths[:-1]
    least = np.maximum((1 - LARGEST_SETBACK) * below, (1 - LARGEST_TOTAL_SETBACK) * widths[0])
    if (above < least - _ROUNDING_M).any():
        ratios = np.maximum(below, _NARROWEST_M) / np.maximum(above, _NARROWEST_M)
        worst = int(ratios.argmax())
        words = phrase(
            "storey {number} is set back from {below:.1f} m to {above:.1f} m",
            number=numbers[worst + 1],
            below=float(below[worst]),
            above=float(above[worst]),
        )
        yield Irregularity(words, float(ratios[worst]), "width")


def in_stiffness(numbers: list[int], flexibilities: Array) -> Iterator[Irregularity]:
    above, below = flexibilities[1:], flexibilities[:-1]
    ratios = np.divide(below, above, out=np.ones_like(above), where=above > 0)
    if SOFT * ratios[worst := int(ratios.argmax())] > 1:
        words = phrase(
            "storey {number} is soft, with {ratio:.0%} of the stiffness of the one above",
            number=numbers[worst],
            ratio=1 / float(ratios[worst]),
        )
        yield Irregularity(words, float(ratios[worst]), "stiffness")


def _widths_m(tied: TiedFrames, levels: Levels) -> Array:
    """Of each storey, the greatest distance between the outer columns of a frame."""
    widths = np.zeros(len(levels.storeys_m))
    for each in tied.frames:
        layout = each.structure.layout
        heads = [layout.joints[member.end] for member in layout.members if member.kind == "column"]
        x_m, storey = np.array([head.x_m for head in heads]), levels.storey([head.z_m for head in heads])
        for number in np.unique(storey[storey >= 0]):
            widths[number] = max(widths[number], np.ptp(x_m[storey == number]))
    return widths


def _flexibilities(tied: TiedFrames, levels: Levels, weights_kn: Sequence[Array]) -> Array:
    """Of each storey, its drift over its shear, under forces in proportion to weight and height."""
    pairs = list(zip(tied.frames, weights_kn, strict=True))
    forces = [weights * np.maximum(each.z_m - levels.base_m, 0.0) for each, weights in pairs]
    shears = from_above(
        np.sum(
            [levels.by_storey(each.z_m, own) for each, own in zip(tied.frames, forces, strict=True)], axis=0
        )
    )
    floors, sways = np.flatnonzero(levels.is_floor), tied.sways_m(forces)
    drifts = np.abs(np.diff(sways[floors], prepend=0.0))
    return np.divide(drifts, shears, out=np.zeros_like(shears), where=shears > 0)
