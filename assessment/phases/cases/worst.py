"""The station and case with the greatest utilisation, by branch and bound.

A node is a station and a turn, with the options that each column still has. Its forces lie in a box, which
`bounds` limits. The case that goes furthest along the resistance's normal is tried, and then the node is
dropped if its bound is no worse than the worst case so far. Otherwise it loses every option that gives up
more along the normal than the bound has to spare, and is split in two. No case is skipped in any other way.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from assessment.core.arrays import Array, Indices, Mask
from assessment.core.errors import NoResultError
from assessment.core.wording import phrase
from assessment.demand.effects import FORCES
from assessment.phases.cases.bounds import Bound, bound
from assessment.phases.cases.space import Cases
from assessment.phases.cases.turns import LOW
from assessment.phases.groups import Group, Worst, every_station, parts_of, worst_cases
from assessment.phases.indexing import least_of_each

Multipliers = Callable[[Indices, Indices], Array]
"""From some items and a case for each, to what multiplies each action's effects: (actions, m)."""
Utilisation = Callable[[Indices, Array], Array]
"""From some items and their forces, (forces, m)."""

FEW_CASES = 32
"""Up to so many, trying them all is quicker than the search."""
TOLERANCE = 1e-4
"""No case that is skipped is worse than the one found by more than this part of it."""
_NO_DEMAND = 1e-12
_VALUES_AT_ONCE = 1_500_000
_NODES_AT_ONCE = 4096
_MOST_NODES = 2_000_000
"""For one check, so that a column under dozens of like actions gives an error and not an endless run."""
_N = FORCES.index("N_kn")


def worst_case(
    group: Group,
    checks: Indices,
    cases: Cases,
    multipliers: Multipliers,
    utilisation: Utilisation,
    *,
    above: Array | None = None,
    tolerance: float = TOLERANCE,
) -> Worst:
    """Of each of `checks`, over its stations. An item is a position in `checks`, which may repeat a check.

    Only a utilisation `above` the item's value is sought; where there is none, any case is returned. With no
    station, or with a force that is no number, the value is NaN.
    """
    if cases.count <= FEW_CASES:

        def evaluate(item: Indices, station: Indices, number: Indices) -> Array:
            case = cases.listed[number]
            return _defined(utilisation, item, cases.forces(multipliers(item, case), station, case))

        value, station, number = worst_cases(group, checks, len(cases.listed), evaluate)
        return Worst(value, station, cases.listed[number])
    count = len(checks)
    worst = Worst(np.full(count, np.nan), group.first_station[checks], np.tile(cases.fullest[0], (count, 1)))
    floor = np.zeros(count) if above is None else above
    search = _Search(group, checks, cases, multipliers, utilisation, floor, tolerance, worst)
    for items in parts_of(group.station_count[checks] * search.options.size, _VALUES_AT_ONCE):
        search.run(items)
    return worst


def _defined(utilisation: Utilisation, item: Indices, forces: Array) -> Array:
    return np.where(np.isnan(forces).any(axis=0), np.nan, utilisation(item, forces))


class _Nodes(NamedTuple):
    item: Indices
    station: Indices
    options: Indices
    """(places, nodes). Each column has a run of places, and an option may fill several of them."""
    values: Array
    """(forces, places, nodes): what each option adds to the forces."""

    def take(self, which: Indices | Mask | slice) -> "_Nodes":
        return _Nodes._make(each[..., which] for each in self)

    def joined(self, other: "_Nodes") -> "_Nodes":
        return _Nodes(*(np.concatenate(pair, axis=-1) for pair in zip(self, other, strict=True)))

    def keeping(self, kept: Mask, filler: Indices) -> "_Nodes":
        """With each place that is not `kept` taken by the option in the place `filler`."""
        each = np.arange(len(self.item))
        source = np.where(kept, np.arange(len(kept))[:, None], filler)
        return self._replace(options=self.options[source, each], values=self.values[:, source, each])


@dataclass(frozen=True)
class _Search:
    """It fills `worst` in place. Inside it, forces are only those that the mode reads and that act."""

    group: Group
    checks: Indices
    cases: Cases
    multipliers: Multipliers
    utilisation: Utilisation
    floor: Array
    tolerance: float
    worst: Worst

    @cached_property
    def read(self) -> Indices:
        pushed = self.group.failure_mode.pushed
        return np.array([row for row in pushed if self.cases.columns.is_acting[row]] or pushed[:1])

    @cached_property
    def runs(self) -> list[slice]:
        """The places of each column's options in a node."""
        ends = np.cumsum(np.max([list(map(len, turn)) for turn in self.cases.choices], axis=0)).tolist()
        return list(map(slice, [0, *ends], ends))

    @cached_property
    def options(self) -> Indices:
        """(places, turns): the options of a node that has lost none."""
        sizes = [run.stop - run.start for run in self.runs]
        return np.array([np.concatenate(list(map(np.resize, turn, sizes))) for turn in self.cases.choices]).T

    @cached_property
    def column(self) -> Indices:
        """Of each place."""
        return self.cases.options.column[self.options[:, 0]]

    def run(self, items: Indices) -> None:
        nodes = self._roots(items)
        # The last nodes go first, so that those waiting stay few.
        spent = np.zeros(len(self.checks), dtype=np.intp)
        while len(nodes.item):
            np.add.at(spent, nodes.item[-_NODES_AT_ONCE:], 1)
            if spent.max() > _MOST_NODES:
                raise NoResultError(
                    phrase(
                        "the search for the worst load case in {mode} did not end: too many independent "
                        "actions matter alike. Join those that act together into one",
                        mode=self.group.failure_mode.title,
                    )
                )
            waiting = nodes.take(slice(-_NODES_AT_ONCE))
            nodes = waiting.joined(self._branches(nodes.take(slice(-_NODES_AT_ONCE, None))))

    def _roots(self, items: Indices) -> _Nodes:
        """A node for each turn at each station, unless the box of all its turns is harmless."""
        cases, turns = self.cases, np.arange(self.options.shape[1])
        local, station = every_station(self.group, self.checks[items])
        item, owners = items[local], cases.columns.owners
        each_turn = np.tile(cases.fullest, (len(items), 1))
        high = self.multipliers(np.repeat(items, len(turns)), each_turn)[owners].reshape(
            len(owners), len(items), -1
        )
        low = self.multipliers(items, np.repeat(cases.lowest, len(items), axis=0))[owners]
        other = np.where(cases.column_turns.is_fixed.T[:, None], high, low[:, :, None])
        larger, smaller = np.maximum(high, other)[:, local], np.minimum(high, other)[:, local]

        def reach(which: Indices | slice, direction: Array) -> Array:
            """(m, turns): how far the forces can go."""
            gain = cases.columns.best_along(station[which], self._widened(direction))[1]
            return np.einsum("cm,cmt->mt", np.maximum(gain, 0), larger[:, which]) + np.einsum(
                "cm,cmt->mt", np.minimum(gain, 0), smaller[:, which]
            )

        axes = np.eye(len(self.read))[:, :, None] * np.ones(len(item))
        box = [
            sign * np.array([reach(slice(None), sign * axis).max(axis=1) for axis in axes])
            for sign in (-1, 1)
        ]
        found = self._bound(item, *box)
        # The first case to beat is at the station with the highest bound, or at one that has no number.
        first = least_of_each(-np.nan_to_num(found.top, nan=np.inf, posinf=1e300), local)
        slopes = np.nan_to_num(found.slopes[:, first])
        case = cases.extreme(reach(first, slopes).argmax(axis=1), station[first], self._widened(slopes))
        self.worst.value[items] = -np.inf
        self._try(items, station[first], case)
        self.worst.value[item[np.isnan(box).any(axis=(0, 1))]] = np.nan

        live = np.flatnonzero(self._may_beat(found.top, item))
        along = reach(live, found.normal[:, live]) + found.excess[live, None]
        pair, turn = np.nonzero(self._may_beat(along, item[live, None]))
        pair, options = live[pair], self.options[:, turn]
        column = self.column[:, None]
        is_low = cases.options.role[options] == LOW
        sizes = np.where(is_low, low[column, local[pair]], high[column, local[pair], turn])
        values = cases.columns.at(station[pair], cases.options.slot[options], self.read) * sizes
        return _Nodes(item[pair], station[pair], options, values)

    def _branches(self, nodes: _Nodes) -> _Nodes:
        """What is left of the nodes after one round."""
        least, greatest = self._extremes(nodes.values)
        found = self._bound(nodes.item, least.sum(axis=1), greatest.sum(axis=1))
        each = np.arange(len(nodes.item))
        steepest = self._best(np.einsum("fpm,fm->pm", nodes.values, np.nan_to_num(found.slopes)))
        along = np.einsum("fpm,fm->pm", nodes.values, found.normal)
        best = self._best(along)
        limit = along[best, each].sum(axis=0) + found.excess
        hopeful = np.flatnonzero(self._may_beat(found.top, nodes.item) & self._may_beat(limit, nodes.item))
        self._try(nodes.item[hopeful], nodes.station[hopeful], nodes.options[steepest, each].T[hopeful])

        is_live = self._may_beat(found.top, nodes.item) & self._may_beat(limit, nodes.item)
        is_live &= (greatest > least).any(axis=(0, 1))
        filler = best[self.column]
        kept = self._may_beat(limit - (along[filler, each] - along), nodes.item)
        nodes = nodes.take(is_live).keeping(kept[:, is_live], filler[:, is_live])
        return self._split(nodes, found.sensitivities[:, is_live], (greatest - least)[..., is_live])

    def _split(self, nodes: _Nodes, sensitivities: Array, before: Array) -> _Nodes:
        """Halve the options of the column that matters most, unless the node has just shrunk enough."""
        least, greatest = self._extremes(nodes.values)
        weights = np.nan_to_num(sensitivities)[:, None] + 1e-12
        spread = (greatest - least) * weights
        is_stuck = spread.sum(axis=(0, 1)) > 0.6 * (before * weights).sum(axis=(0, 1))
        if not (each := np.flatnonzero(is_stuck)).size:
            return nodes
        force, column = np.unravel_index(
            spread[..., each].reshape(-1, each.size).argmax(axis=0), spread.shape[:2]
        )
        stuck, is_own = nodes.take(each), self.column[:, None] == column
        rise = nodes.values[force, :, each].T - least[force, column, each]
        is_upper = rise > (greatest - least)[force, column, each] / 2
        upper, lower = (
            stuck.keeping(~is_own | half, (is_own & half).argmax(axis=0)) for half in (is_upper, ~is_upper)
        )
        return nodes.take(~is_stuck).joined(lower).joined(upper)

    def _try(self, item: Indices, station: Indices, case: Indices) -> None:
        """Keep each item's worst of these cases, if it is worse than the one in hand."""
        if not item.size:
            return
        forces = self.cases.forces(self.multipliers(item, case), station, case)
        values = _defined(self.utilisation, item, forces)
        best = least_of_each(-np.where(np.isnan(values), np.inf, np.minimum(values, 1e300)), item)
        held = self.worst.value[item[best]]
        best = best[~(values[best] <= held) & ~np.isnan(held)]
        for kept, new in zip(self.worst, (values, station, case), strict=True):
            kept[item[best]] = new[best]

    def _may_beat(self, limit: Array, item: Indices) -> Mask:
        """A bound that is no number proves nothing, and nothing beats an infinite value or a NaN."""
        to_beat = np.maximum(self.worst.value[item] * (1 + self.tolerance), self.floor[item]) + _NO_DEMAND
        return ~(limit <= to_beat) & (to_beat < np.inf)

    def _bound(self, item: Indices, low: Array, high: Array) -> Bound:
        def evaluate(box: Indices, forces: Array) -> Array:
            return self.utilisation(item[box], self._widened(forces))

        is_resisted = self.group.failure_mode.side_weights[self.read, 0] > 0
        return bound(evaluate, low, high, is_resisted, self.read == _N)

    def _extremes(self, values: Array) -> tuple[Array, Array]:
        """The least and the greatest that each column can add: (forces, columns, nodes) each."""
        least = np.stack([values[:, run].min(axis=1) for run in self.runs], axis=1)
        return least, np.stack([values[:, run].max(axis=1) for run in self.runs], axis=1)

    def _best(self, scores: Array) -> Indices:
        """(columns, nodes): the place with each column's highest score."""
        return np.array([run.start + scores[run].argmax(axis=0) for run in self.runs])

    def _widened(self, forces: Array) -> Array:
        every = np.zeros((len(self.cases.columns.table), forces.shape[1]))
        every[self.read] = forces
        return every
