"""The spans of a structure that an imposed load is put on (CE Anejo 19, 2021, 5.1.3).

Each line of beams takes a plane frame's patterns, while the beams across it stay loaded. Then the two
directions alternate together, which bends a column about both axes. Spans are counted from either end,
so that a plan and its mirror image get the same patterns.
"""

from collections.abc import Iterator
from itertools import product

import numpy as np

from assessment.building.space import SpaceLayout
from assessment.core.arrays import Indices, Mask
from assessment.core.text import Text
from assessment.core.wording import join, tr
from assessment.demand.arrangements import bay_patterns

_NAMES = (tr("{pattern} along {axis}"), tr("{pattern} along {axis}, from the far end"))


def span_owners(layout: SpaceLayout) -> tuple[Indices, Indices]:
    """The span of each bar and of each joint. It is −1 for columns and walls, and for what they carry."""
    of_bars, of_joints = np.full(len(layout.bars), -1), np.full(len(layout.joints), -1)
    # A joint belongs to the span that carries it, so those that carry others come last.
    for number, span in sorted(enumerate(layout.spans), key=lambda pair: not pair[1].bears_on):
        of_bars[list(span.members)] = number
        inner = [layout.members[index].end for index in span.members[:-1]]
        of_joints[inner + ([span.start, span.end] if span.is_cantilever else [])] = number
    of_joints[[member.end for member in layout.members if member.kind == "column"]] = -1
    of_joints[[index for index, joint in enumerate(layout.joints) if joint.holds(2)]] = -1
    return of_bars, of_joints


def loaded_spans(layout: SpaceLayout, is_in_use: Mask) -> Iterator[tuple[Text, Mask]]:
    """Each pattern's name and its spans. `is_in_use` marks the spans that the action loads at all."""
    levels = np.array([span.level for span in layout.spans], np.intp)
    alternate: dict[str, list[tuple[Text, Mask]]] = {"x": [], "y": []}
    for end, axis in product((0, 1), "xy"):
        bays = _bays(layout, axis, end)
        if not (is_in_use & (bays >= 0)).any():
            continue
        for number, (pattern, is_loaded) in enumerate(bay_patterns(bays, levels)):
            name = _NAMES[end].format(pattern=pattern, axis=axis)
            yield name, is_loaded | (bays < 0)
            if number < 2:
                alternate[axis].append((name, is_loaded | (bays < 0)))
    for (along_x, one), (along_y, other) in product(*alternate.values()):
        yield join([along_x, along_y]), one & other


def _bays(layout: SpaceLayout, axis: str, end: int) -> Indices:
    """The number of each span along an axis, counted from one end, or else −1.

    A beam that bears on one of that direction goes with it, since that is how the load reaches it.
    """
    spans, (of_bars, _) = layout.spans, span_owners(layout)
    bays = [span.bays[end] if span.along == axis else -1 for span in spans]
    waiting = [number for number, span in enumerate(spans) if span.bears_on and bays[number] < 0]
    while found := {
        number: bay
        for number in waiting
        if bays[number] < 0 and (bay := max(bays[of_bars[i]] for i in spans[number].bears_on)) >= 0
    }:
        bays = [found.get(number, bay) for number, bay in enumerate(bays)]
    return np.array(bays, np.intp)
