"""The design values of phase 1, for the screens that check something other than bending and shear."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import combinations as pairs

import numpy as np

from assessment.core.arrays import Array, Indices
from assessment.demand import Demand
from assessment.demand.single_spans import with_extremes
from assessment.evidence.basis import Basis
from assessment.phases.cases.extremes import distinct_rows
from assessment.phases.cases.space import Cases
from assessment.phases.cases.turns import HIGH, LEADS, LOW
from assessment.phases.factors import code_action_factors
from assessment.phases.partial_factors import load_scales
from assessment.phases.situations import Situation, load_cases

_FEW = 256
"""Up to so many cases, `near` gives them all."""
_ANGLES = 24
"""In the plane of two quantities. The cases then reach within 1% of the half range in any direction."""


@dataclass(frozen=True)
class SomeCombinations:
    """A list of cases."""

    actions: tuple[str, ...]
    multipliers: Array
    """(cases, actions), on the characteristic effects."""
    arrangements: Indices

    def of(self, effects: Mapping[str, Array], stations: Indices) -> Array:
        """(cases, ..., stations), from each action's (arrangements, ..., all stations)."""
        parts = (
            np.einsum(
                "c,c...->c...",
                self.multipliers[:, column],
                effects[name][..., stations][self.arrangements[:, column]],
            )
            for column, name in enumerate(self.actions)
            if name in effects
        )
        shape = next(iter(effects.values())).shape[1:-1]
        return sum(parts, np.zeros((len(self.multipliers), *shape, len(stations))))


@dataclass(frozen=True)
class Combinations:
    """All the cases of a situation.

    Its methods take, by action, any quantity that is linear in the actions, as (arrangements, ...). An action
    that is left out adds nothing.
    """

    cases: Cases
    """Their levels are the whole multipliers on the characteristic effects."""

    @property
    def actions(self) -> tuple[str, ...]:
        return self.cases.actions

    def extremes(self, quantities: Mapping[str, Array]) -> tuple[Array, Array]:
        """The least and the greatest value in any case."""
        shape = next(iter(quantities.values())).shape[1:]
        flat = {name: each.reshape(len(each), -1) for name, each in quantities.items()}
        least, greatest = (
            self._furthest({n: sign * each for n, each in flat.items()})[0] for sign in (-1, 1)
        )
        return -least.reshape(shape), greatest.reshape(shape)

    def bound(self, quantities: Mapping[str, Array]) -> Array:
        """The greatest size in any case."""
        return np.abs(self.extremes(quantities)).max(axis=0)

    def worst(self, effects: Mapping[str, Array], stations: Indices, weights: Array) -> Array:
        """(forces, stations), each in the case that makes the sum of `weights` times its forces greatest."""
        own = {name: effects[name][..., stations] for name in self.actions if name in effects}
        case = self._furthest({name: (each * weights).sum(axis=1) for name, each in own.items()})[1]
        found, each = self._some(case), np.arange(len(stations))
        parts = [
            found.multipliers[:, column] * own[name][found.arrangements[:, column], :, each].T
            for column, name in enumerate(self.actions)
            if name in own
        ]
        return np.sum(parts, axis=0)

    def furthest_factors(self, quantities: Mapping[str, Array]) -> Array:
        """(actions, m): the multipliers in the case with the greatest of each of (arrangements, m)."""
        return self.cases.factors(self._furthest(quantities)[1])

    def near(self, quantities: Mapping[str, Array]) -> SomeCombinations:
        """The cases that outline each pair of a few quantities, (arrangements, quantities, stations)."""
        if self.cases.count <= _FEW:
            return self._some(self.cases.listed)
        least, greatest = self.extremes(quantities)
        angles, unit = np.arange(_ANGLES)[:, None] * 2 * np.pi / _ANGLES, np.eye(len(least))
        fans = [np.cos(angles) * one + np.sin(angles) * other for one, other in pairs(unit, 2)]
        directions = np.vstack([unit, -unit, *fans])[:, :, None] / np.maximum(greatest - least, 1e-9)
        along = {
            name: np.einsum("aqs,dqs->ads", each, directions).reshape(len(each), -1)
            for name, each in quantities.items()
        }
        case = self._furthest(along)[1]
        return self._some(case[distinct_rows(case)])

    def _some(self, case: Indices) -> SomeCombinations:
        return SomeCombinations(self.actions, self.cases.factors(case).T, self.cases.arrangements(case).T)

    def _furthest(self, quantities: Mapping[str, Array]) -> tuple[Array, Indices]:
        """The greatest of each of (arrangements, m), and its case. Only the first counts a full envelope."""
        cases, count = self.cases, next(iter(quantities.values())).shape[1]
        arrangement, gain = (
            np.zeros((len(self.actions), count), np.intp),
            np.zeros((len(self.actions), count)),
        )
        for column, name in enumerate(self.actions):
            if name in quantities:
                own = quantities[name][: cases.columns.counts[column]]
                arrangement[column] = own.argmax(axis=0)
                gain[column] = with_extremes(own, cases.demand.arrangements[name]).max(axis=0)
        high = cases.factors(cases.fullest).T
        low = np.where(cases.turns.is_fixed, high, cases.levels[:, LOW])
        reach = high @ np.maximum(gain, 0) + low @ np.minimum(gain, 0)
        return reach.max(axis=0), cases.composed(reach.argmax(axis=0), arrangement, gain)


def design_cases(
    basis: Basis, demand: Demand, situation: Situation, stations: Indices | None = None
) -> Cases:
    """With the multipliers of phase 1 for levels, and an earthquake as a brittle failure takes it."""
    building = basis.building
    cases = load_cases(building, demand, situation, code_action_factors(building), stations=stations)
    levels = cases.levels * np.array(load_scales(cases, basis.loads))[:, None]
    if situation.kind == "seismic" and situation.event is not None:
        levels[cases.actions.index(situation.event)] *= demand.seismic[situation.event].brittle_scale
    return replace(cases, levels=levels)


def combinations(basis: Basis, demand: Demand, situation: Situation) -> Combinations:
    """Those of `design_cases`, for quantities that the caller derives from the effects."""
    return Combinations(design_cases(basis, demand, situation, np.zeros(0, dtype=np.intp)))


def quasi_permanent(basis: Basis, demand: Demand, stations: Indices) -> Cases:
    """DB-SE eq. 4.8, with each variable action in each of its arrangements, or absent."""
    cases = design_cases(basis, demand, Situation("persistent"), stations)
    levels = np.zeros_like(cases.levels)
    for row, name in zip(levels, cases.actions, strict=True):
        if name in basis.loads:
            row[:] = basis.loads[name].representative
        else:
            row[[HIGH, LEADS]] = basis.building.actions[name].psi.quasi_permanent
    return replace(cases, levels=levels)
