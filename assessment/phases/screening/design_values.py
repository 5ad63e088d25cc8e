"""The design values of phase 1, for the screens that check something other than bending and shear."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from assessment.core.arrays import Array, Indices
from assessment.demand import Demand
from assessment.demand.single_spans import with_extremes
from assessment.evidence.basis import Basis
from assessment.phases.cases.space import Cases
from assessment.phases.cases.turns import HIGH, LEADS, LOW
from assessment.phases.factors import code_action_factors
from assessment.phases.partial_factors import load_scales
from assessment.phases.situations import Situation, load_cases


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

    @property
    def factors_by_turn(self) -> tuple[Array, Array]:
        """(turns, actions): on each action where it is unfavourable, and where it is favourable."""
        high = self.cases.factors(self.cases.fullest).T
        return high, np.where(self.cases.turns.is_fixed, high, self.cases.levels[:, LOW])

    def extremes(self, quantities: Mapping[str, Array]) -> tuple[Array, Array]:
        """The least and the greatest value in any case."""
        shape = next(iter(quantities.values())).shape[1:]
        flat = {name: each.reshape(len(each), -1) for name, each in quantities.items()}
        least, greatest = (self._greatest({n: sign * each for n, each in flat.items()}) for sign in (-1, 1))
        return -least.reshape(shape), greatest.reshape(shape)

    def bound(self, quantities: Mapping[str, Array]) -> Array:
        """The greatest size in any case."""
        return np.abs(self.extremes(quantities)).max(axis=0)

    def _greatest(self, quantities: Mapping[str, Array]) -> Array:
        """Of each of (arrangements, m)."""
        cases = self.cases
        gain = np.zeros((len(self.actions), next(iter(quantities.values())).shape[1]))
        for column, name in enumerate(self.actions):
            if name in quantities:
                own = quantities[name][: cases.columns.counts[column]]
                gain[column] = with_extremes(own, cases.demand.arrangements[name]).max(axis=0)
        return np.asarray(greatest_by_turn(*self.factors_by_turn, gain).max(axis=0))


def greatest_by_turn(high: Array, low: Array, values: Array) -> Array:
    """(turns, ...): the sum of `values`, (actions, ...), each with the worse of its `factors_by_turn`."""
    return np.tensordot(high, np.maximum(values, 0), 1) + np.tensordot(low, np.minimum(values, 0), 1)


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
