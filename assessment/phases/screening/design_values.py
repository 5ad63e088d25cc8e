"""The design values of phase 1, for the screens that check something other than bending and shear."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from assessment.core.arrays import Array, Indices
from assessment.demand import Demand
from assessment.evidence.basis import Basis
from assessment.phases.factors import code_action_factors
from assessment.phases.partial_factors import load_scales
from assessment.phases.situations import Situation, load_cases


@dataclass(frozen=True)
class Combinations:
    """The cases of a situation."""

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
        return sum(parts, np.zeros((len(self.multipliers), *self._shape(effects), len(stations))))

    def at(self, effects: Mapping[str, Array], station: Indices, case: Indices) -> Array:
        """(components, pairs): each station under its own case."""
        total = np.zeros((*self._shape(effects), len(station)))
        for column, name in enumerate(self.actions):
            total += (
                self.multipliers[case, column] * effects[name][self.arrangements[case, column], :, station].T
            )
        return total

    def bound(self, effects: Mapping[str, Array]) -> Array:
        """What no case exceeds in size, at every station."""
        greatest = dict(zip(self.actions, self.multipliers.max(axis=0), strict=True))
        return np.sum(
            [greatest.get(name, 0.0) * np.abs(each).max(axis=0) for name, each in effects.items()], axis=0
        )

    @staticmethod
    def _shape(effects: Mapping[str, Array]) -> tuple[int, ...]:
        return next(iter(effects.values())).shape[1:-1]


def combinations(basis: Basis, demand: Demand, situation: Situation) -> Combinations:
    """With the factors of phase 1, and an earthquake as a brittle failure takes it."""
    cases = load_cases(basis.building, demand, situation, code_action_factors(basis.building))
    multipliers = cases.factors * load_scales(cases, basis.loads)
    if situation.kind == "seismic" and situation.event is not None:
        multipliers[:, cases.actions.index(situation.event)] *= demand.seismic[situation.event].brittle_scale
    return Combinations(cases.actions, multipliers, cases.arrangements)


def quasi_permanent(basis: Basis, demand: Demand) -> Combinations:
    """DB-SE eq. 4.8, with each variable action in each of its arrangements, or absent."""
    design = combinations(basis, demand, Situation("persistent"))
    actions = basis.building.actions
    sizes = [
        basis.loads[name].representative if name in basis.loads else actions[name].psi.quasi_permanent
        for name in design.actions
    ]
    is_present = (design.multipliers != 0) | [name in basis.loads for name in design.actions]
    multipliers = is_present * sizes
    rows = np.unique(np.hstack([multipliers, design.arrangements * (multipliers != 0)]), axis=0)
    multipliers, arrangements = np.hsplit(rows, 2)
    return Combinations(design.actions, multipliers, arrangements.astype(np.intp))
