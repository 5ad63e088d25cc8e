"""Several parts of a demand, laid one after another."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from assessment.building import Building
from assessment.building.quantities import require_known
from assessment.core.arrays import Array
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
        names = list(dict.fromkeys(name for part in parts for name in part.arrangements.get(action, ())))
        # What acts in one way only acts so in every arrangement of the other parts.
        arrangements[action] = tuple(name for name in names if name != AS_GIVEN) or (AS_GIVEN,)
        blocks = [_in_every_arrangement(part, action, arrangements) for part in parts]
        effects[action] = np.concatenate(blocks, axis=2) if blocks else np.zeros((1, len(COMPONENTS), 0))
        if any(action in part.torques for part in parts):
            torques[action] = np.hstack([_torques(part, action, arrangements[action]) for part in parts])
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


def _in_every_arrangement(part: Demand, action: str, arrangements: Mapping[str, Sequence[Text]]) -> Array:
    if action not in part.effects:
        return np.zeros((len(arrangements[action]), len(COMPONENTS), len(part.x_m)))
    return _own_rows(part.effects[action], part.arrangements[action], arrangements[action])


def _torques(part: Demand, action: str, arrangements: Sequence[Text]) -> Array:
    if action not in part.torques:
        return np.zeros((len(arrangements), len(part.x_m)))
    return _own_rows(part.torques[action], part.arrangements[action], arrangements)


def _own_rows(values: Array, own: Sequence[Text], arrangements: Sequence[Text]) -> Array:
    """An arrangement that only other parts have repeats this part's first, and so adds no new case to it.

    But where the part has single spans, those of other parts carry nothing, so that all still add up.
    """
    if own == arrangements:
        return values
    row_of = {name: row for row, name in reversed(list(enumerate(own)))}
    rows = values[[row_of.get(name, 0) for name in arrangements]]
    if rows_alone(own).size:
        rows[[row for row in rows_alone(arrangements) if arrangements[row] not in row_of]] = 0.0
    return rows
