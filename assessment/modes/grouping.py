"""The places of a building, gathered into as few resistances as their sections allow."""

from collections import defaultdict
from collections.abc import Hashable, Sequence

import numpy as np

from assessment.building import Building
from assessment.core.arrays import Indices
from assessment.demand.effects import Place
from assessment.modes.registry import failure_mode
from assessment.modes.resistance import Resistance
from assessment.modes.stack import Stack, kind_of


def resistances(building: Building, places: Sequence[Place], mode: str) -> list[tuple[Resistance, Indices]]:
    """Each resistance to a mode, with the index in `places` of each of its rows, wherever it applies."""
    failure = failure_mode(mode)
    sections = {
        index: place.section_among(building.sections)
        for index, place in enumerate(places)
        if failure.is_checked_at(place)
    }
    # Many places share one section, and comparing sections by value is slow.
    kinds = {key: kind_of(each) for key, each in {id(each): each for each in sections.values()}.items()}
    groups: dict[tuple[Hashable, tuple[str, ...]], list[int]] = defaultdict(list)
    for index, section in sections.items():
        element = places[index].element
        groups[kinds[id(section)], element.other_materials if element else ()].append(index)
    found: list[tuple[Resistance, Indices]] = []
    for (_, other_materials), indices in groups.items():
        own = [places[index] for index in indices]
        distinct = {id(sections[index]): sections[index] for index in indices}
        numbers = {key: number for number, key in enumerate(distinct)}
        stack = Stack(list(distinct.values()), building.materials, other_materials)
        rows = np.array([numbers[id(sections[index])] for index in indices], dtype=np.intp)
        resistance = failure.resistance(stack, rows, own, building.evaluation)
        found.append((resistance, np.array(indices, dtype=np.intp)))
    return found
