"""All the cases of a situation at some stations. A case is a row with one option for each column.

A column is an action or, under the full envelope, one span's part of an action. An option is a role with an
arrangement.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, product

import numpy as np

from assessment.core.arrays import Array, Indices, Mask
from assessment.core.text import Text
from assessment.demand import Demand
from assessment.demand.single_spans import rows_alone
from assessment.phases.cases.spans import Spans
from assessment.phases.cases.turns import HIGH, LEADS, LOW, Turns


@dataclass(frozen=True)
class Columns:
    """The characteristic effects of every column in each of its arrangements."""

    owners: Indices
    """The action of each column."""
    counts: Indices
    """Of its arrangements."""
    is_span: Mask
    table: Array
    """(forces, stations, slots). Slot 0 is nil, and the arrangements of each column follow in turn."""
    position: Indices
    """Of each of the demand's stations in the table. One that is not there has the last, which is NaN."""
    spans: Mapping[int, Spans]
    """Of each action with the full envelope. Their columns follow the action's own, which is nil where they
    act."""

    @classmethod
    def of(cls, demand: Demand, counts: Mapping[str, int], stations: Indices) -> "Columns":
        """`counts` has the actions in order, with how many of their arrangements count."""
        blocks, spans = [], {}
        for owner, (name, count) in enumerate(counts.items()):
            own, arrangements = demand.effects[name][:count, :, stations], demand.arrangements[name][:count]
            parts = []
            if len(stations) and rows_alone(arrangements).size:
                spans[owner] = Spans.of(demand.effects[name], arrangements, stations)
                own, parts = np.where(spans[owner].is_enveloped, 0.0, own), list(spans[owner].effects)
            blocks += [(owner, False, own), *((owner, True, part[None]) for part in parts)]
        owners, is_span, effects = zip(*blocks, strict=True)
        table = np.concatenate([np.zeros_like(effects[0][:1]), *effects]).transpose(1, 2, 0)
        table = np.concatenate([table, np.full((len(table), 1, table.shape[2]), np.nan)], axis=1)
        position = np.full(len(demand.x_m), len(stations))
        position[stations] = np.arange(len(stations))
        counted = np.array([len(each) for each in effects])
        return cls(np.array(owners), counted, np.array(is_span), np.ascontiguousarray(table), position, spans)

    @cached_property
    def first_slots(self) -> Indices:
        return 1 + np.cumsum(self.counts) - self.counts

    @cached_property
    def has_spans(self) -> bool:
        return bool(self.is_span.any())

    @cached_property
    def is_acting(self) -> Mask:
        """Whether each force is anywhere other than nil."""
        return np.asarray(self.table[:, :-1].any(axis=(1, 2)))

    def at(self, station: Indices, slot: Indices, forces: Indices | slice = slice(None)) -> Array:
        """(forces, ..., m), for `slot` as (..., m)."""
        flat, at = (
            self.table.reshape(len(self.table), -1),
            self.position[station] * self.table.shape[2] + slot,
        )
        if isinstance(forces, slice):
            return flat[forces].take(at, axis=1)
        # Choosing the forces first would copy their whole tables.
        return flat.take(np.add.outer(forces * flat.shape[1], at))

    def best_along(self, station: Indices, direction: Array) -> tuple[Indices, Array]:
        """Each column's arrangement that goes furthest along `direction`, and how far: (columns, m) each."""
        along, position = np.zeros((len(station), self.table.shape[2])), self.position[station]
        for force in np.flatnonzero(self.is_acting & direction.any(axis=1)).tolist():
            along += self.table[force].take(position, 0) * direction[force, :, None]
        best = np.zeros((len(self.counts), len(station)), dtype=np.intp)
        for column in np.flatnonzero(self.counts > 1).tolist():
            first = self.first_slots[column]
            best[column] = along[:, first : first + self.counts[column]].argmax(axis=1)
        return best, along[np.arange(len(station)), best + self.first_slots[:, None]]


@dataclass(frozen=True)
class Options:
    """Those of all the columns, end to end. In a column, the roles follow each other."""

    column: Indices
    role: Indices
    arrangement: Indices
    slot: Indices
    """Of its effects. It is 0 where the action is absent."""
    first: Indices
    """(roles, columns): the option with the first arrangement."""

    @classmethod
    def of(cls, columns: Columns, is_absent_when_low: Mask) -> "Options":
        rows: list[tuple[int, int, int, int]] = []
        first = np.empty((3, len(columns.counts)), dtype=np.intp)
        for column, (count, slot) in enumerate(zip(columns.counts, columns.first_slots, strict=True)):
            for role in (LOW, HIGH, LEADS):
                first[role, column] = len(rows)
                if role == LOW and is_absent_when_low[column]:
                    rows.append((column, role, 0, 0))
                else:
                    rows += [(column, role, arrangement, slot + arrangement) for arrangement in range(count)]
        of_column, roles, arrangements, slots = np.array(rows).T
        return cls(of_column, roles, arrangements, slots, first)


@dataclass(frozen=True)
class Cases:
    """In every method, `case` is (m, columns), and `station` has one of the demand's for each of its rows."""

    actions: tuple[str, ...]
    levels: Array
    """(actions, roles): the factor on each action."""
    turns: Turns
    columns: Columns
    demand: Demand
    families: tuple[tuple[int, ...], ...] = ()
    """The actions that are parts of one random action."""

    @cached_property
    def options(self) -> Options:
        return Options.of(self.columns, self.levels[self.columns.owners, LOW] == 0)

    @cached_property
    def column_turns(self) -> Turns:
        """As `turns`, for each column. Any span may be unloaded."""
        owners = self.columns.owners
        return Turns(self.turns.roles[:, owners], self.turns.is_fixed[:, owners] & ~self.columns.is_span)

    @cached_property
    def choices(self) -> list[list[Indices]]:
        """For each turn and column, the options that it has."""
        starts = [*self.options.first.T.ravel().tolist(), len(self.options.column)]
        runs = [np.arange(*each) for each in pairwise(starts)]
        own = [
            runs[first : first + len(self.options.first)]
            for first in range(0, len(runs), len(self.options.first))
        ]
        return [
            [
                each[role] if fixed or role == LOW else np.concatenate([each[role], each[LOW]])
                for each, role, fixed in zip(own, roles, is_fixed, strict=True)
            ]
            for roles, is_fixed in zip(*(array.tolist() for array in self.column_turns), strict=True)
        ]

    @cached_property
    def count(self) -> float:
        """How many there are, with those that several turns share counted in each."""
        return float(np.prod([list(map(len, turn)) for turn in self.choices], axis=1, dtype=float).sum())

    @cached_property
    def listed(self) -> Indices:
        """Every case, for when they are few. Unfavourable factors come first, so that they win a tie."""
        every = np.array(
            sorted({case for turn in self.choices for case in product(*map(np.ndarray.tolist, turn))})
        )
        roles, arrangements = self.options.role[every].T, self.options.arrangement[every].T
        is_permanent = (self.column_turns.roles == HIGH).all(axis=0)
        keys = (*(roles[is_permanent] == LOW), self.leaders(every), *(roles == LOW), *arrangements)
        return every[np.lexsort(keys[::-1])]

    @cached_property
    def fullest(self) -> Indices:
        """For each turn, a case with every action in its role."""
        return np.take_along_axis(self.options.first, self.column_turns.roles, axis=0)

    @property
    def lowest(self) -> Indices:
        """One row with every action low. It need not be a case."""
        return self.options.first[LOW][None]

    def roles(self, case: Indices) -> Indices:
        """(actions, m)."""
        roles = self.options.role[case.T]
        return np.maximum.reduceat(roles, self._first_columns) if self.columns.has_spans else roles

    def leaders(self, case: Indices) -> Indices:
        """The first action that leads in each case, or the number of actions if none does."""
        return np.asarray(self._leader_by_option[case.T].min(axis=0))

    def factors(self, case: Indices) -> Array:
        """(actions, m). Zero where the action is absent."""
        return self.by_role(self.levels, case)

    def by_role(self, table: Array, case: Indices) -> Array:
        """From (actions, roles), the value of each action in its role: (actions, m)."""
        return table.take(self.roles(case) + np.arange(0, table.size, table.shape[1])[:, None])

    def arrangements(self, case: Indices) -> Indices:
        """(actions, m)."""
        return self.options.arrangement[case.T[self._first_columns]]

    def effects(self, station: Indices, case: Indices, forces: Indices | slice = slice(None)) -> Array:
        """The characteristic effects, (forces, actions, m). Zero where the action is absent."""
        effects = self.columns.at(station, self.options.slot[case.T], forces)
        return np.add.reduceat(effects, self._first_columns, axis=1) if self.columns.has_spans else effects

    def forces(self, multipliers: Array, station: Indices, case: Indices) -> Array:
        """(forces, m), with `multipliers` (actions, m) on the characteristic effects."""
        acting = np.flatnonzero(self.columns.is_acting)
        effects = self.columns.at(station, self.options.slot[case.T], acting)
        forces = np.zeros((len(self.columns.table), len(station)))
        forces[acting] = np.einsum("fcm,cm->fm", effects, multipliers[self.columns.owners])
        return forces

    def takes_role(self, turn: Indices, gain: Array) -> Mask:
        """(columns, m): whether each column is in its turn's role, where that adds `gain` to the forces."""
        return self.column_turns.is_fixed[turn].T | (gain > 0)

    def extreme(self, turn: Indices, station: Indices, direction: Array) -> Indices:
        """The case of each turn whose forces go furthest along `direction`, (forces, m)."""
        return self.composed(turn, *self.columns.best_along(station, direction))

    def composed(self, turn: Indices, arrangement: Indices, gain: Array) -> Indices:
        """The same, from what `Columns.best_along` gives."""
        role = self.column_turns.roles[turn].T * self.takes_role(turn, gain)
        return self.case_of(role, arrangement)

    def case_of(self, role: Indices, arrangement: Indices) -> Indices:
        """From the role and the arrangement of each column, (columns, m)."""
        first = self.options.first.take(role * len(role) + np.arange(len(role))[:, None])
        return (first + arrangement * (self.options.slot[first] > 0)).T

    def in_turns(self, case: Indices) -> Mask:
        """(m, turns): those that each row belongs to. A row that is in none is no case."""
        roles = self.options.role[case]
        return np.column_stack(
            [
                ((roles == own) | ((roles == LOW) & ~is_fixed)).all(axis=1)
                for own, is_fixed in zip(*self.column_turns, strict=True)
            ]
        )

    def arrangement_names(self, station: int, case: Indices) -> dict[str, Text]:
        """Of one case's actions that are present and have several arrangements."""
        names, is_present = {}, self.options.slot[case] > 0
        for action in sorted(set(self.columns.owners[is_present].tolist())):
            name, own = self.actions[action], (self.columns.owners == action).nonzero()[0]
            spans, at = self.columns.spans.get(action), self.columns.position[station]
            if spans is not None and spans.is_enveloped[at : at + 1].any():
                names[name] = spans.described(at, is_present[own[1:]])
            elif len(self.demand.arrangements[name]) > 1:
                names[name] = self.demand.arrangements[name][self.options.arrangement[case[own[0]]]]
        return names

    def keys(self, station: Indices, case: Indices) -> list[bytes]:
        """Equal for the rows that have the same factors and the same names of their arrangements."""
        table = np.column_stack([case, station * self.columns.has_spans])
        return [row.tobytes() for row in table]

    @cached_property
    def _leader_by_option(self) -> Indices:
        options = self.options
        return np.where(options.role == LEADS, self.columns.owners[options.column], len(self.actions))

    @cached_property
    def _first_columns(self) -> Indices:
        return np.searchsorted(self.columns.owners, np.arange(len(self.actions)))
