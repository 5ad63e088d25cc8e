"""A limit state as the compiled FORM reads it, and the tangent planes of its resistance."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from assessment.core.arrays import Array, Indices
from assessment.phases.limit_state import STRENGTH_RANGE_MPA, LimitState, model_factor_name
from assessment.phases.planes import compiled
from assessment.phases.planes.layout import (
    HELP,
    LOG_U,
    PUSH,
    RADIUS,
    SLOPES,
    TABLE_END,
    TABLE_STEP,
    Axes,
    Variables,
    node_at,
)
from assessment.phases.planes.sharing import Question, answers_to
from reliability.distributions import Distribution

_NODES = np.arange(-TABLE_END, TABLE_END + TABLE_STEP / 2, TABLE_STEP)
_USUAL_ACTION, _RARE_ACTION = 2.0, 4.0
"""In standard deviations. The worked example of docs/method.md has its loads near 1.6."""


@lru_cache(maxsize=256)
def _table(distribution: Distribution, *, is_strength: bool) -> Array:
    """Most variables are the same in every group, and in a section and its strict design."""
    values = np.asarray(distribution.from_standard(_NODES))
    return np.clip(values, *STRENGTH_RANGE_MPA) if is_strength else values


class Multipliers(NamedTuple):
    """The least and the greatest of each column in each turn, (2, columns, turns), under three kinds of
    load."""

    usual: Array
    rare: Array
    furthest: Array
    """With every variable anywhere within `RADIUS`."""


@dataclass(frozen=True)
class Space:
    """Where the planes of a limit state lie.

    A point is a row: the forces that the mode reads and that act, with the resisted ones first, then the
    strengths, and then the dimensions and the corrosion.
    """

    state: LimitState

    @cached_property
    def forces(self) -> Indices:
        """The row of each of its forces among the mode's."""
        mode, is_acting = self.state.group.failure_mode, self.state.cases.columns.is_acting
        resisted, others = (
            [row for row in mode.pushed if bool(mode.side_weights[row, 0]) == each] for each in (True, False)
        )
        return np.array(
            ([row for row in resisted if is_acting[row]] or resisted[:1])
            + [row for row in others if is_acting[row]]
        )

    @cached_property
    def weights(self) -> Array:
        """They bring the resisted forces to one unit, and are nil for the others."""
        return self.state.group.failure_mode.side_weights[self.forces, 0]

    @cached_property
    def sectional(self) -> list[str]:
        return [*self.state.knowledge.strengths, *self.state.knowledge.geometry.variables]

    @property
    def may_lose_its_bars(self) -> bool:
        """A section that corrosion all but undoes fails near no force at all, where its two sides meet."""
        return self.axes.is_proportional and self.state.knowledge.geometry.corroding is not None

    @cached_property
    def axes(self) -> Axes:
        state, forces, sectional = self.state, len(self.forces), np.arange(len(self.sectional))
        least = np.full(forces + len(sectional), -np.inf)
        least[forces : forces + len(state.knowledge.strengths)] = STRENGTH_RANGE_MPA[0]
        return Axes(
            forces,
            np.concatenate([self.weights, 0.0 * sectional]),
            least,
            np.concatenate([self.forces, len(state.cases.columns.table) + sectional]),
            state.group.failure_mode.is_proportional,
        )

    @cached_property
    def variables(self) -> Variables:
        state, position = self.state, {name: index for index, name in enumerate(self.state.names)}
        by_zone = state.knowledge.by_zone
        tables: list[Array] = []
        zones = max((len(each.estimates) for each in by_zone.values()), default=1)
        table_of = np.zeros((zones, len(position)), dtype=np.intp)
        for name, distribution in state.variables.items():
            own = (
                [each.distribution for each in by_zone[name].estimates] if name in by_zone else [distribution]
            )
            table_of[:, position[name]] = range(len(tables), len(tables) + len(own))
            tables += [_table(each, is_strength=name in state.knowledge.strengths) for each in own]
        carriers = [state.cases.actions[carrier] for carrier in state.carriers]
        return Variables(
            np.array(tables, dtype=float),
            table_of,
            np.array([position[name] for name in self.sectional], dtype=np.intp),
            np.array(
                [[position.get(each, 0) for each in (name, model_factor_name(name))] for name in carriers]
            ),
            int(np.count_nonzero(self.weights)),
            len(state.knowledge.strengths),
        )

    @cached_property
    def variable_actions(self) -> Indices:
        """The positions in u of the size and the model factor of each variable action."""
        distinct = {(size, factor) for size, factor in self.variables.of_actions.tolist() if factor}
        return np.array(sorted(distinct), dtype=np.intp).reshape(-1, 2)

    @cached_property
    def multipliers(self) -> Multipliers:
        cases, turns = self.state.cases, len(self.state.cases.fullest)
        u = np.outer([_USUAL_ACTION, _RARE_ACTION, RADIUS], [-1, 1]).ravel()
        tables = self.variables.tables[self.variables.table_of[0, :, None], node_at(u.repeat(turns))]
        values = dict(zip(self.state.names, tables, strict=True))
        every = self.state.multipliers(values, np.tile(cases.fullest, (len(u), 1)))[cases.columns.owners]
        every = every.reshape(len(every), -1, 2, turns).transpose(1, 2, 0, 3)
        every[:, 0] = np.where(cases.column_turns.is_fixed.T, every[:, 0], np.minimum(every[:, 0], 0.0))
        return Multipliers(*every)

    def zones(self, rows: Indices) -> Indices:
        """Of some rows of the resistance."""
        zoned = next(iter(self.state.knowledge.by_zone.values()), None)
        return np.zeros(len(rows), dtype=np.intp) if zoned is None else zoned.of_row[rows]

    def widened(self, forces: Array) -> Array:
        """From (m, its forces) to (the mode's forces, m)."""
        every = np.zeros((len(self.state.cases.columns.table), len(forces)))
        every[self.forces] = forces.T
        return every

    async def tangents(self, rows: Indices, points: Array) -> tuple[Array, Array]:
        """The plane of some rows of the resistance at each point, and the utilisation there.

        Where there is no resistance, or no number, the plane is `bare`. With no demand it is NaN.
        """
        axes, points = self.axes, np.ascontiguousarray(points)
        count = len(axes.rows) + 1 - axes.is_proportional
        trials = np.zeros((self._given, len(points) * count))
        compiled.place_trials(axes, points, trials)
        found = (await self._asked(rows.repeat(count), trials)).reshape(-1, count)
        compiled.fit_planes(axes, points, found, planes := np.empty((len(points), SLOPES + len(axes.rows))))
        return planes, found[:, 0].copy()

    async def utilisations(self, rows: Indices, points: Array) -> Array:
        """The same, with no plane."""
        trials = np.zeros((self._given, len(points)))
        trials[self.axes.rows] = np.maximum(points, self.axes.least).T
        return await self._asked(rows, trials)

    @cached_property
    def _given(self) -> int:
        """How many numbers a resistance is given: all the mode's forces, and the section's variables."""
        return len(self.state.cases.columns.table) + len(self.sectional)

    @cached_property
    def _kind(self) -> Hashable:
        """The same in every situation of a group, and in its strict design if the geometry is certain."""
        knowledge = self.state.knowledge
        changes = (id(knowledge.geometry), knowledge.years) if knowledge.geometry.variables else None
        return self.state.group.resistance, self._given, *self.sectional, changes

    async def _asked(self, rows: Indices, trials: Array) -> Array:
        return (await answers_to([Question(self._kind, self._solved, rows, trials)]))[0]

    def _solved(self, rows: Indices, trials: Array) -> Array:
        knowledge, forces = self.state.knowledge, self._given - len(self.sectional)
        values = dict(zip(self.sectional, trials[forces:], strict=True))
        changes = knowledge.geometry.changes(values, knowledge.years)
        return self.state.group.resistance.utilisation(rows, trials[:forces], values, changes=changes)

    def bare(self, directions: Array) -> Array:
        """Planes with no resistance: each fails where the product of the forces with its direction is
        positive."""
        planes = np.zeros((len(directions), SLOPES + len(self.forces) + len(self.sectional)))
        planes[:, LOG_U], planes[:, SLOPES : SLOPES + len(self.forces)] = np.inf, directions
        return planes

    def switches(self, directions: Array) -> Array:
        """The same, for forces that only change the resistance."""
        planes = self.bare(directions)
        planes[:, LOG_U] = 0.0
        return planes

    def distances(self, planes: Array, touching: Array, points: Array) -> tuple[Array, Array]:
        """From where each plane touches to its point: the angle of the forces, and the part by which the
        resistance changes."""
        resisted = self.variables.resisted
        both = np.array([touching.T, points.T])
        forces = both[:, :resisted] * self.weights[:resisted, None]
        forces /= np.maximum(np.sqrt((forces**2).sum(axis=1, keepdims=True)), 1e-300)
        change = np.abs((both[1] - both[0])[resisted:] * planes.T[SLOPES + resisted :]).sum(axis=0)
        return np.sqrt(((forces[0] - forces[1]) ** 2).sum(axis=0)), change

    def by_planes(self, planes: Array, points: Array) -> Array:
        """The utilisation that each plane gives at its point."""
        products, resisted = planes[..., SLOPES:] * points, self.variables.resisted
        push = planes[..., PUSH] + products[..., :resisted].sum(axis=-1)
        helped = np.maximum(planes[..., HELP] - products[..., resisted:].sum(axis=-1), 1e-100)
        with np.errstate(all="ignore"):
            return np.exp(planes[..., LOG_U]) * push / helped
