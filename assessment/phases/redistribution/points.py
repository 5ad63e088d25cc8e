"""The points of one model at which redistribution is worked out: its stations, and a grid between them.

The stations lie at the peaks of the elastic diagrams, and those peaks move once hinges turn.
"""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from assessment.building import Building
from assessment.core.arrays import Array, Indices, Mask
from assessment.demand import Demand, Place
from assessment.demand.effects import COMPONENTS, FORCES
from assessment.demand.skeleton import Bar, Skeleton
from assessment.demand.survey import design_factors

N, V, M, V_LATERAL, M_LATERAL, T = range(len(FORCES))
_STEPS_IN_A_MEMBER = 48


@dataclass(frozen=True, kw_only=True, eq=False)
class Points:
    """Arrays have one value a point. A place's points are together: its own first, and then the shifted."""

    skeleton: Skeleton
    numbers: Indices
    """The index of each of the model's places in the demand's `all_places`."""
    places: tuple[Place, ...]
    place: Indices
    member: Indices
    x_m: Array
    station: Indices
    """Its station in the demand, or −1 if it is of the grid."""
    is_shifted: Mask
    past_cot: Array
    """The cot θ past which cracks shift its moment onto the place. Zero where the elastic shears do."""
    effects: Mapping[str, Array]
    """(arrangements, FORCES, points), by action."""
    growth: float
    """The columns' design load over that of the file, where a heavier imposed load is being tried."""

    @classmethod
    def of(cls, building: Building, demand: Demand, skeleton: Skeleton) -> Self:
        index = {bar.id: number for number, bar in enumerate(skeleton.members)}
        # A joint, a slab's support or a strip has its member's id, but takes other forces than the member.
        is_of_members = any(place.frame == skeleton.name for place in demand.places)
        places = demand.places if is_of_members else demand.all_places
        own = {n: p for n, p in enumerate(places) if p.member in index and p.frame == skeleton.name}
        columns: dict[str, list[float]] = defaultdict(list)
        for position, place in enumerate(own.values()):
            stations = list(range(place.stations.start, place.stations.stop))
            grid = _grid(skeleton.members[index[place.member]], demand.x_m[place.stations])
            beyond = place.shifted_past_cot or (0.0,) * place.shifted_count
            count = len(stations) + len(grid)
            order = len(columns["station"]) + np.argsort(demand.x_m[place.stations], kind="stable")
            columns["outer"] += [order[0], order[-1]]
            columns["pressed"] += stations[:1] * (place.kind == "column")
            columns["station"] += [*stations, *[-1] * len(grid)]
            columns["station"] += range(place.stations.stop, place.stations.stop + len(beyond))
            columns["grid"] += [0.0] * len(stations) + grid + [0.0] * len(beyond)
            columns["shifted"] += [False] * count + [True] * len(beyond)
            columns["cot"] += [0.0] * (count + place.shifted_count) + list(beyond[place.shifted_count :])
            columns["place"] += [position] * (count + len(beyond))
        station, place_of = np.array(columns["station"], np.intp), np.array(columns["place"], np.intp)
        member = np.array([index[place.member] for place in own.values()], np.intp)[place_of]
        x_m = np.where(station < 0, columns["grid"], demand.x_m[station])
        outer = np.array(columns["outer"], np.intp).reshape(-1, 2)
        return cls(
            skeleton=skeleton,
            numbers=np.array(list(own), np.intp),
            places=tuple(own.values()),
            place=place_of,
            member=member,
            x_m=x_m,
            station=station,
            is_shifted=np.array(columns["shifted"], bool),
            past_cot=np.array(columns["cot"]),
            effects=_effects(demand, skeleton, station, member, x_m, outer[place_of].T),
            growth=_growth(building, demand, np.array(columns["pressed"], np.intp)),
        )

    def __len__(self) -> int:
        return len(self.x_m)

    @cached_property
    def is_added(self) -> Mask:
        return self.station < 0

    @cached_property
    def ratio(self) -> Array:
        """The distance along its member, from 0 to 1."""
        return self.x_m / np.array([bar.length_m for bar in self.skeleton.members])[self.member]

    @cached_property
    def is_column(self) -> Mask:
        return np.array([bar.kind == "column" for bar in self.skeleton.members])[self.member]

    @cached_property
    def of_place(self) -> list[Indices]:
        return np.split(np.arange(len(self)), np.flatnonzero(np.diff(self.place)) + 1)

    def along(self, at_ends: Array, which: Indices | slice = slice(None)) -> Array:
        """(..., points), from the (..., members, 2) of a force that is linear along each member."""
        member, ratio = self.member[which], self.ratio[which]
        return at_ends[..., member, 0] * (1 - ratio) + at_ends[..., member, 1] * ratio


def _grid(bar: Bar, stations_m: Array) -> list[float]:
    if not bar.is_loaded:
        return []
    even = np.linspace(0, bar.length_m, _STEPS_IN_A_MEMBER + 1)
    x_m = np.unique(np.concatenate([even, bar.knots_m]))
    return list(x_m[(x_m > stations_m.min()) & (x_m < stations_m.max())].tolist())


def _growth(building: Building, demand: Demand, stations: Indices) -> float:
    factors = design_factors(building)
    loads = {name: -factor * demand.effects[name][0, N, stations].sum() for name, factor in factors.items()}
    of_the_file = sum(load / demand.scales.get(name, 1.0) for name, load in loads.items())
    return max(float(sum(loads.values()) / of_the_file), 1.0) if of_the_file > 0 else 1.0


def _effects(
    demand: Demand, skeleton: Skeleton, station: Indices, member: Indices, x_m: Array, outer: Indices
) -> dict[str, Array]:
    """`outer` is (2, points): the first and the last station of each point's place, as points.

    The demand may hold more than the model's own effects, as the forces of another frame in a shared column.
    That part is linear along a place, and is carried from those two stations to the grid.
    """
    added = np.flatnonzero(station < 0)
    first, last = outer[:, added]
    along = (x_m[added] - x_m[first]) / (x_m[last] - x_m[first])
    wanted = np.unique(np.concatenate([added, first, last]))
    on_grid, at_first, at_last = (np.searchsorted(wanted, each) for each in (added, first, last))
    modelled = skeleton.effects_at(member[wanted], x_m[wanted]) if added.size else {}
    effects = {}
    for name, stored in demand.effects.items():
        own = effects[name] = np.zeros((len(stored), len(FORCES), len(station)))
        names = skeleton.arrangements.get(name, ())
        # One arrangement at a time, since a large structure has many points.
        for row, arrangement in enumerate(demand.arrangements[name]):
            own[row, : len(COMPONENTS)] = stored[row].take(station, axis=1)
            if name in demand.torques:
                own[row, T] = demand.torques[name][row, station]
            model = np.zeros((len(FORCES), len(wanted)))
            if name in modelled:
                # As where parts are joined, an arrangement that the model lacks repeats its first.
                forces = modelled[name][names.index(arrangement) if arrangement in names else 0]
                model[: len(forces)] = forces * demand.scales.get(name, 1.0)
            rest = own[row].take(wanted, axis=1) - model
            before, after = rest.take(at_first, axis=1), rest.take(at_last, axis=1)
            own[row][:, added] = model.take(on_grid, axis=1) + before * (1 - along) + after * along
    return effects
