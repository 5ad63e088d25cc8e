"""The elements of a building, with their forces, added to the demand of its beams and columns."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from assessment.building import Building
from assessment.core.arrays import Array
from assessment.core.errors import InputError, ProgrammingError
from assessment.core.text import Text
from assessment.core.wording import phrase
from assessment.demand.arrangements import AS_GIVEN, NEGATIVE, POSITIVE
from assessment.demand.effects import COMPONENTS, FORCES, TORQUE, Demand, Place
from assessment.demand.element import Element
from assessment.demand.joining import joined
from assessment.demand.skeleton import Skeleton


@dataclass(frozen=True, kw_only=True)
class LoadedElement:
    """One place of an element, with the characteristic effects of the actions there."""

    id: str
    """Its own; or that of the member of which it is part, if it has a place of another name."""
    element: Element
    forces: Mapping[str, Mapping[str, ArrayLike]]
    """By action and by name in `FORCES`, in kN and kNm. What is left out is zero.

    Each is (arrangements, stations), or a number for an action that acts in one way. An earthquake that is
    given by numbers is also reversed.
    """
    arrangements: Mapping[str, tuple[Text, ...]] = field(default_factory=dict)
    """The name of each row of an action's forces. Left out, they are those of the members' demand."""
    place: str = "section"
    section: str | None = None
    """The name of its section in results. Left out, it is the id."""
    frame: str | None = None
    x_m: Sequence[float] = (0.0,)
    """The distance of each station from the element's start."""
    shifted_count: int = 0
    """How many of the last stations lie beyond the place, and only shift their moment onto it."""
    length_m: float | None = None
    skeleton: Skeleton | None = None
    """The continuous beam of which it is a span, if its moments can be redistributed."""


def demand_of(loaded: LoadedElement, building: Building, members: Demand) -> Demand:
    """That place alone. `members` names the arrangements that it does not."""
    effects, torques, arrangements = {}, {}, {}
    for action, forces in loaded.forces.items():
        if unknown := forces.keys() - FORCES:
            raise ProgrammingError(f"'{loaded.id}' has {sorted(unknown)}; the forces are {', '.join(FORCES)}")
        dimensions = set(map(np.ndim, forces.values()))
        if 1 in dimensions:
            # One row would stand for every arrangement, and so an earthquake would never reverse.
            raise ProgrammingError(
                f"each force of '{loaded.id}' must be a number or (arrangements, stations)"
            )
        names: tuple[Text, ...] = (AS_GIVEN,)
        if any(dimensions):
            names = loaded.arrangements.get(action) or members.arrangements[action]
        rows = _rows(forces, len(names), len(loaded.x_m))
        if building.actions[action].kind == "seismic" and names == (AS_GIVEN,):
            names, rows = (POSITIVE, NEGATIVE), np.concatenate([rows, -rows])
        effects[action], arrangements[action] = rows[:, : len(COMPONENTS)], names
        if TORQUE in forces and rows[:, -1].any():
            torques[action] = rows[:, -1]
    place = Place(
        member=loaded.id,
        name=loaded.place,
        section=loaded.section or loaded.id,
        kind=loaded.element.kind.name,
        frame=loaded.frame,
        stations=slice(0, len(loaded.x_m) - loaded.shifted_count),
        shifted_count=loaded.shifted_count,
        length_m=loaded.length_m,
        element=loaded.element,
    )
    x_m = np.array(loaded.x_m, dtype=float)
    return Demand(places=(place,), x_m=x_m, effects=effects, torques=torques, arrangements=arrangements)


def _rows(forces: Mapping[str, ArrayLike], arrangements: int, stations: int) -> Array:
    rows = np.zeros((arrangements, len(FORCES), stations))
    for name, values in forces.items():
        rows[:, FORCES.index(name)] = values
    return rows


def with_elements(building: Building, demand: Demand, elements: Iterable[LoadedElement]) -> Demand:
    """`demand` with these elements too. Their stations follow all those that it has."""
    elements = list(elements)
    parts = [demand_of(each, building, demand) for each in elements]
    if not parts:
        return demand
    whole = joined(building, [replace(demand, places=demand.all_places), *parts])
    count = len(demand.places)
    for (member, name), times in Counter((place.member, place.name) for place in whole.places).items():
        if times > 1:
            cause = phrase(
                "two members or elements have the id '{member}' and the place '{name}'",
                member=member,
                name=name,
            )
            raise InputError(cause, "members")
    return replace(
        demand,
        element_places=whole.places[count:],
        x_m=whole.x_m,
        effects=whole.effects,
        torques=whole.torques,
        arrangements=whole.arrangements,
        skeletons=tuple(
            dict.fromkeys([*demand.skeletons, *filter(None, (each.skeleton for each in elements))])
        ),
    )


def members_only(demand: Demand) -> Demand:
    """`demand` without its elements."""
    count = demand.member_station_count
    effects, torques = (
        {action: each[..., :count] for action, each in by_action.items()}
        for by_action in (demand.effects, demand.torques)
    )
    return replace(demand, element_places=(), x_m=demand.x_m[:count], effects=effects, torques=torques)
