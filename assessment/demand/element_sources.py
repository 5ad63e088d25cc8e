"""Where the elements of a building come from: one entry for each kind."""

from collections.abc import Callable, Iterable

from assessment.building import Building
from assessment.demand.effects import Demand
from assessment.demand.element import ElementKind
from assessment.demand.loaded_elements import LoadedElement, with_elements
from assessment.demand.notes import Notes

FindElements = Callable[[Building, Demand, Notes], Iterable[LoadedElement]]
"""Finds the elements of one kind, in the file or at the members whose demand it is given."""

ELEMENTS: dict[ElementKind, FindElements] = {}
"""In the order of their checks in results and reports."""


def with_every_element(building: Building, members: Demand, notes: Notes) -> Demand:
    """The demand of the beams and columns, with the elements of every kind."""
    found = [each for find in ELEMENTS.values() for each in find(building, members, notes)]
    return with_elements(building, members, found)
