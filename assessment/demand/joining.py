"""Several parts of a demand, laid one after another."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from assessment.building import Building
from assessment.building.quantities import require_known
from assessment.core.arrays import Indices
from assessment.core.text import Text
from assessment.core.wording import tr
from assessment.demand.arrangements import AS_GIVEN
from assessment.demand.effects import COMPONENTS, Demand, Place
from assessment.demand.single_spans import rows_alone


def joined(building: Building, parts: Sequence[Demand]) -> Demand:
    """With every action of the building, in all the arrangements that any part has."""
    places: list[Place] = []
    offset = 0
    for part in parts:
        # The effects of a misspelt action would be lost.
        for action in (*part.effects, *part.torques):
            require_known(action, building.actions, tr("action"), "actions")
        places += [
            replace(place, stations=slice(place.stations.start + offset, place.stations.stop + offset))
            if offset
            else place
            for place in part.places
        ]
        offset += len(part.x_m)
    effects, torques, arrangements = {}, {}, {}
    for action in building.actions:
        # Thousands of parts have the same few arrangements, and a sentence is slow to compare.
        distinct = {id(own): own for part in parts if (own := part.arrangements.get(action))}
        names = dict.fromkeys(name for own in distinct.values() for name in own)
        # What acts in one way only acts so in every arrangement of the other parts.
        whole = arrangements[action] = tuple(name for name in names if name != AS_GIVEN) or (AS_GIVEN,)
        rows = {key: _own_rows(own, whole) for key, own in distinct.items()}
        effects[action] = np.zeros((len(whole), len(COMPONENTS), offset))
        if any(action in part.torques for part in parts):
            torques[action] = np.zeros((len(whole), offset))
        stop = 0
        for part in parts:
            stations = slice(stop, stop := stop + len(part.x_m))
            for values, of_part in ((effects, part.effects), (torques, part.torques)):
                if action in of_part:
                    filled, taken = rows[id(part.arrangements[action])]
                    values[action][filled, ..., stations] = of_part[action][taken]
    return Demand(
        places=tuple(places),
        x_m=np.concatenate([np.zeros(0), *(part.x_m for part in parts)]),
        effects=effects,
        torques=torques,
        arrangements=arrangements,
        frames=tuple(frame for part in parts for frame in part.frames),
        skeletons=tuple(skeleton for part in parts for skeleton in part.skeletons),
        structure=next((part.structure for part in parts if part.structure), None),
        imported=next((part.imported for part in parts if part.imported), None),
    )


def _own_rows(own: Sequence[Text], arrangements: Sequence[Text]) -> tuple[slice | Indices, slice | Indices]:
    """The rows of the whole that a part fills, and the part's own row for each.

    An arrangement that only other parts have repeats this part's first, and so adds no new case to it. But
    where the part has single spans, those of other parts carry nothing, so that all still add up.
    """
    if own == arrangements:
        return slice(None), slice(None)
    row_of = {name: row for row, name in reversed(list(enumerate(own)))}
    rows = np.array([row_of.get(name, 0) for name in arrangements])
    if not rows_alone(own).size:
        return slice(None), rows
    foreign = [row for row in rows_alone(arrangements) if arrangements[row] not in row_of]
    filled = np.delete(np.arange(len(rows)), foreign)
    return filled, rows[filled]
