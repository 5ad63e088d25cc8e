"""Checks that share their variables, and so are computed in one set of array operations."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from assessment.building.quantities import require_known
from assessment.core.arrays import Array, Indices
from assessment.core.wording import phrase, tr
from assessment.demand import Demand
from assessment.evidence.as_built import AsBuiltSections
from assessment.evidence.basis import Basis, Knowledge
from assessment.modes import MODES, FailureMode, Resistance, resistances

# Arrays of this length stay in the processor's cache.
_BLOCK = 30_000


@dataclass(frozen=True, kw_only=True)
class Group:
    """One mode at a set of places. Its checks are numbered from zero."""

    failure_mode: FailureMode
    resistance: Resistance
    rows: Indices
    """Each check's row in `resistance`."""
    places: Indices
    """Each check's index in the demand's `all_places`."""
    first_station: Indices
    station_count: Indices
    zone: str | None
    is_brittle: bool
    """Whatever the forces: a brittle mode, and any mode with CFRP."""
    documented: Knowledge
    updated: Knowledge
    parts: tuple["Group", ...] = ()
    """The groups of one zone each that it was merged from, if it was. `zone` is then the first one's."""

    def __len__(self) -> int:
        return len(self.places)

    @property
    def mode(self) -> str:
        return self.failure_mode.name

    @cached_property
    def stations(self) -> Indices:
        """Of all its checks."""
        return every_station(self, np.arange(len(self)))[1]

    @cached_property
    def part_of(self) -> Indices:
        """The position in `parts` of each check's own group; zero if it has no parts."""
        of_row = np.zeros(max(each.rows.max(initial=0) for each in self.parts or [self]) + 1, dtype=np.intp)
        for number, part in enumerate(self.parts):
            of_row[part.rows] = number
        return of_row[self.rows]

    def take(self, checks: Indices) -> "Group":
        """These checks, which may repeat, numbered afresh."""
        arrays = ("rows", "places", "first_station", "station_count")
        return replace(self, **{name: getattr(self, name)[checks] for name in arrays})

    def split(self, size: int) -> list["Group"]:
        """Into equal parts of at most `size` checks."""
        return [self.take(part) for part in np.array_split(np.arange(len(self)), -(-len(self) // size))]


def blocks(count: int) -> list[Indices]:
    every = np.arange(count)
    return [every] if count < _BLOCK else np.array_split(every, count // _BLOCK + 1)


def parts_of(sizes: Indices, total: int) -> list[Indices]:
    """The positions of the sizes that are not zero, in runs that each add up to about `total`."""
    filled = np.flatnonzero(sizes)
    cuts = np.flatnonzero(np.diff((np.cumsum(sizes[filled]) - 1) // total)) + 1
    return np.split(filled, cuts) if filled.size else []


def every_station(group: Group, checks: Indices) -> tuple[Indices, Indices]:
    """The position in `checks`, which may repeat one, and the station of each of their stations."""
    counts = group.station_count[checks]
    item = np.arange(len(checks)).repeat(counts)
    return item, np.arange(len(item)) + (group.first_station[checks] + counts - counts.cumsum())[item]


def every_row(group: Group, checks: Indices, case_count: int) -> tuple[Indices, Indices, Indices]:
    """The position in `checks`, the station and the case of each of their rows."""
    item, station = every_station(group, checks)
    return item.repeat(case_count), station.repeat(case_count), np.arange(len(item) * case_count) % case_count


class Worst(NamedTuple):
    value: Array
    station: Indices
    case: Indices


def worst_cases(
    group: Group, checks: Indices, case_count: int, evaluate: Callable[[Indices, Indices, Indices], Array]
) -> Worst:
    """The largest `evaluate(item, station, case)` for each of `checks`, over its stations and all cases.

    `item` is a position in `checks`, which may repeat a check. With no station or no case, the value is NaN.
    """
    worst = Worst(np.full(len(checks), np.nan), *np.zeros((2, len(checks)), dtype=np.intp))
    sizes = group.station_count[checks] * case_count
    for items in parts_of(sizes, _BLOCK):
        starts = np.cumsum(sizes[items]) - sizes[items]
        local = np.repeat(np.arange(len(items)), sizes[items])
        position = np.arange(len(local))
        offset, case = np.divmod(position - starts[local], case_count)
        station = group.first_station[checks[items]][local] + offset
        values = evaluate(items[local], station, case)
        largest = np.maximum.reduceat(values, starts)
        # Written so that a NaN counts as the worst value and is carried on.
        winner = np.minimum.reduceat(np.where(values < largest[local], len(local), position), starts)
        worst.value[items], worst.station[items], worst.case[items] = largest, station[winner], case[winner]
    return worst


def check_groups(basis: Basis, demand: Demand, members: frozenset[str] | None = None) -> Iterator[Group]:
    """All the checks of the building, or those of `members`."""
    building = basis.building
    as_built = AsBuiltSections(basis, demand.places)
    chosen = np.array(
        [
            index
            for index, place in enumerate(demand.all_places)
            if members is None or place.member in members
        ],
        dtype=np.intp,
    )
    places = [demand.all_places[index] for index in chosen]
    sections = [as_built.at(place) for place in places]
    # In one zone, all the sections that are as drawn have the same variables.
    conditions = [each.zone if each.is_as_drawn else each for each in sections]
    for mode in MODES:
        for model in filter(None, (mode.resistance_model, mode.compressed_model, *mode.other_models)):
            require_known(
                model,
                basis.models.rows,
                tr("row of the model set"),
                phrase("the mode '{name}'", name=mode.name),
            )
        stations = [mode.stations(place) for place in places]
        first = np.array([each.start for each in stations], dtype=np.intp)
        count = np.array([each.stop for each in stations], dtype=np.intp) - first
        for resistance, stacked in resistances(building, places, mode.name):
            rows_by_condition = defaultdict(list)
            for row, index in enumerate(stacked.tolist()):
                rows_by_condition[conditions[index]].append(row)
            for rows in rows_by_condition.values():
                indices = stacked[rows]
                built = sections[indices[0]]
                yield Group(
                    failure_mode=mode,
                    resistance=resistance,
                    rows=np.array(rows, dtype=np.intp),
                    places=chosen[indices],
                    first_station=first[indices],
                    station_count=count[indices],
                    zone=built.zone,
                    is_brittle=mode.is_brittle
                    or any(building.materials[name].kind == "cfrp" for name in resistance.materials),
                    documented=basis.documented(resistance.materials),
                    updated=basis.updated(resistance.materials, built.zone, built.geometry),
                )
