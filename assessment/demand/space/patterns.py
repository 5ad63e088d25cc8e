"""The spans of a structure that an imposed load is put on (CE Anejo 19, 2021, 5.1.3).

Each line of beams takes a plane frame's patterns, while the beams across it stay loaded. Then the two
directions alternate together, which bends a column about both axes.
"""

from collections.abc import Iterator
from itertools import product

import numpy as np

from assessment.building.space import SpaceLayout
from assessment.core.arrays import Indices, Mask
from assessment.core.text import Text
from assessment.core.wording import phrase
from assessment.demand.arrangements import bay_patterns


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
    found = {}
    for axis, bays in _bays(layout).items():
        if (is_in_use & (bays >= 0)).any():
            found[axis] = [(name, is_loaded | (bays < 0)) for name, is_loaded in bay_patterns(bays, levels)]
    for axis, own in found.items():
        for name, is_loaded in own:
            yield phrase("{pattern} along {axis}", pattern=name, axis=axis), is_loaded
    if len(found) == 2:
        for (along_x, one), (along_y, other) in product(found["x"][:2], found["y"][:2]):
            yield phrase("{first} along x, {second} along y", first=along_x, second=along_y), one & other


def _bays(layout: SpaceLayout) -> dict[str, Indices]:
    """For each direction, the number of each span along it, or else −1.

    A beam that bears on one of that direction goes with it, since that is how the load reaches it.
    """
    of_bars, _ = span_owners(layout)
    bays = {}
    for axis in "xy":
        own = [span.bay if span.along == axis else -1 for span in layout.spans]
        waiting = [number for number, span in enumerate(layout.spans) if span.bears_on and own[number] < 0]
        while found := {
            number: bay
            for number in waiting
            if own[number] < 0 and (bay := max(own[of_bars[i]] for i in layout.spans[number].bears_on)) >= 0
        }:
            own = [found.get(number, bay) for number, bay in enumerate(own)]
        bays[axis] = np.array(own, np.intp)
    return bays
