"""The alternative ways in which one action can act: imposed load on some spans, and either sense."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

import numpy as np
from numpy.typing import NDArray

from assessment.building.layout import Layout
from assessment.core.arrays import Indices
from assessment.core.text import Text
from assessment.core.wording import join, phrase, tr
from assessment.demand.single_spans import ON_SUPPORTS, Alone, require_few
from assessment.mechanics.frame import Loads

AS_GIVEN = tr("as given")
FULL = tr("on every span")
POSITIVE = tr("positive direction")
NEGATIVE = tr("negative direction")
PLUMB = tr("plumb")
SHORTENED = tr("with the short columns' clear lengths")
CENTRE_LINES = tr("on centre lines")
LEANING = (
    tr("out of plumb towards the last line"),
    tr("out of plumb towards the first line"),
)
GREATER = tr("with the greater reactions of continuous joists")
RELIEVED = tr("with the relief of continuous joists")
LIFTING = tr("on the spans of joists that lift a beam")


def out_of_plumb(sense: str, axis: str) -> Text:
    return phrase("out of plumb towards {side}", side=sense + axis)


def count_in_an_earthquake(names: Sequence[Text]) -> int:
    """How many of a permanent action's arrangements come before those that only lean the structure."""
    if names[0] == PLUMB:
        return 1
    if tuple(names[:2]) != (GREATER, RELIEVED):
        return len(names)
    leaning = {join([name, out_of_plumb(*side)]) for name in names[:2] for side in product("+−", "xy")}
    return 2 if leaning.issuperset(names[2:]) else len(names)


def span_patterns(layout: Layout, loads: Loads) -> dict[Text, Loads]:
    """The full load, and each different way of leaving spans unloaded (EN 1992-1-1 5.1.3).

    Loads on columns, and on joints over columns or supports, are in every pattern.
    """
    bay, level, span_of_member, span_of_joint = _spans(layout)
    patterns = {FULL: loads}
    for name, is_loaded in bay_patterns(bay, level):
        pattern = _scaled(loads, np.append(is_loaded, 1.0), span_of_member, span_of_joint)
        is_empty = not pattern.on_joints.any() and not pattern.intensities.any()
        if not is_empty and not any(_are_equal(pattern, other) for other in patterns.values()):
            patterns[name] = pattern
    return patterns


def single_spans(layout: Layout, loads: Loads, place: str) -> dict[Text, Loads]:
    """The load of each span alone, and what belongs to no span. `place` names the frame in an error."""
    bay, _, span_of_member, span_of_joint = _spans(layout)
    # Without a frame's prefix, so that alike frames share their arrangements.
    firsts = (layout.members[span[0]] for span in layout.spans())
    labels: list[Text | str] = [*(f"{first.grid}{first.level}" for first in firsts), ON_SUPPORTS]
    require_few(len(set(span_of_member[loads.members].tolist()) - {-1}), place)
    parts = (
        _scaled(loads, 1.0 * (np.arange(len(bay) + 1) == n), span_of_member, span_of_joint)
        for n in range(len(labels))
    )
    return {
        Alone(label): part
        for label, part in zip(labels, parts, strict=True)
        if part.on_joints.any() or part.intensities.any()
    }


def span_by_span(layout: Layout, loads: Loads) -> Loads:
    """A load case for each loaded span alone, and a last one for what belongs to no span."""
    _, _, span_of_member, span_of_joint = _spans(layout)
    span_of_term = span_of_member[loads.members]
    loaded = np.union1d(span_of_term, span_of_joint[loads.on_joints[0].any(axis=1)])
    spans = np.append(loaded[loaded >= 0], -1)[:, None]
    return replace(
        loads,
        on_joints=loads.on_joints * (span_of_joint == spans)[..., None],
        intensities=loads.intensities * (span_of_term == spans)[..., None],
    )


def _scaled(
    loads: Loads, factor: NDArray[np.float64], span_of_member: Indices, span_of_joint: Indices
) -> Loads:
    """What belongs to no span has the index −1, and so takes the last factor."""
    return replace(
        loads,
        on_joints=loads.on_joints * factor[span_of_joint, None],
        intensities=loads.intensities * factor[span_of_member[loads.members], None],
    )


def bay_patterns(bay: Indices, level: Indices) -> Iterator[tuple[Text, NDArray[np.bool_]]]:
    yield tr("on odd spans"), bay % 2 == 0
    yield tr("on even spans"), bay % 2 == 1
    for first in (0, 1):
        name = phrase("chequerboard from span {value} of level 1", value=first + 1)
        yield name, (bay + level) % 2 != first
    for first in (0, 1, 2):
        pairs = f"{first + 1}-{first + 2}, {first + 4}-{first + 5}..."
        yield phrase("on adjacent spans {pairs}", pairs=pairs), (bay - first) % 3 != 2


def _spans(layout: Layout) -> tuple[Indices, Indices, Indices, Indices]:
    """The position and level of each span, and the span of each member and joint."""
    spans, carried = layout.spans(), layout.carried_joints()
    starts = [layout.joints[layout.members[span[0]].start] for span in spans]
    rank = {x_m: index for index, x_m in enumerate(sorted({joint.x_m for joint in starts}))}
    span_of_member, span_of_joint = np.full(len(layout.members), -1), np.full(len(layout.joints), -1)
    bays: list[int] = []
    for number, (span, start) in enumerate(zip(spans, starts, strict=True)):
        # Neighbours alternate, and a floor that is set back keeps in step with the one below.
        bays.append(bays[-1] + 1 if number and starts[number - 1].level == start.level else rank[start.x_m])
        for index in span:
            span_of_member[index] = number
            for joint in {layout.members[index].start, layout.members[index].end} - carried:
                span_of_joint[joint] = number
    levels = np.array([joint.level for joint in starts], np.intp)
    return np.array(bays, np.intp), levels, span_of_member, span_of_joint


def _are_equal(one: Loads, other: Loads) -> bool:
    return np.array_equal(one.intensities, other.intensities) and np.array_equal(
        one.on_joints, other.on_joints
    )
