"""Where the elements of a building come from: one entry for each kind."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from assessment.building import Building
from assessment.demand.effects import Demand
from assessment.demand.element import ElementKind
from assessment.demand.flat_slabs import RIBS, STRIP, rib_elements, strip_elements
from assessment.demand.joints import JOINT, joint_elements
from assessment.demand.joists.kinds import CATALOGUE_JOIST, JOIST
from assessment.demand.joists.source import joists_by_catalogue, joists_by_section
from assessment.demand.loaded_elements import LoadedElement, members_only, with_elements
from assessment.demand.notes import Notes
from assessment.demand.punching.given import given_supports
from assessment.demand.punching.strips import supports_of_strips
from assessment.demand.punching.support import SLAB_SUPPORT

FindElements = Callable[[Building, Demand, Notes], Iterable[LoadedElement]]
"""Finds the elements of one kind, in the file or at the members whose demand it is given."""


def _slab_supports(building: Building, members: Demand, notes: Notes) -> list[LoadedElement]:
    return [*given_supports(building, notes), *supports_of_strips(building, members, notes)]


ELEMENTS: dict[ElementKind, FindElements] = {
    JOINT: joint_elements,
    SLAB_SUPPORT: _slab_supports,
    STRIP: strip_elements,
    RIBS: rib_elements,
    JOIST: joists_by_section,
    CATALOGUE_JOIST: joists_by_catalogue,
}
"""In the order of their checks in results and reports."""


def with_every_element(building: Building, members: Demand, notes: Notes) -> Demand:
    """The demand of the beams and columns, with the elements of every kind."""
    found = [each for find in ELEMENTS.values() for each in find(building, members, notes)]
    return with_elements(building, members, found)


def carried_to_elements(building: Building, before: Demand, after: Demand) -> Demand:
    """`after`, whose members' effects are not those of `before`, with its elements changed to suit.

    Both have the same places and arrangements.
    """
    if not any(place.element.hosts for place in after.element_places if place.element):
        return after
    old, new = (with_every_element(building, members_only(each), Notes()) for each in (before, after))
    own = slice(after.member_station_count, len(new.x_m))
    effects = {action: each.copy() for action, each in after.effects.items()}
    for action, each in effects.items():
        each[..., own] += new.effects[action][..., own] - old.effects[action][..., own]
    return replace(after, effects=effects)
