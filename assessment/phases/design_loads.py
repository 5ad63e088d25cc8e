"""The combinations of phase 1, for quantities that are linear in the actions. None is ever listed.

In each turn one action leads, and each of the others takes the worse of its two factors by itself.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np

from assessment.core.arrays import Array, Mask
from assessment.demand import Demand
from assessment.evidence.basis import Basis
from assessment.phases.screening.design_values import Combinations, combinations, greatest_by_turn
from assessment.phases.situations import Situation


@dataclass(frozen=True)
class DesignLoads:
    """Its methods take `values` as (actions, ...): each action's characteristic part in some quantities."""

    every: Combinations
    high: Array
    """(turns, actions): the factor on an action where it is unfavourable."""
    low: Array
    """The same where it is favourable."""

    @classmethod
    def of(cls, basis: Basis, demand: Demand, situation: Situation) -> Self:
        every = combinations(basis, demand, situation)
        return cls(every, *every.factors_by_turn)

    @property
    def actions(self) -> tuple[str, ...]:
        return self.every.actions

    @property
    def may_be_absent(self) -> Mask:
        """For each action, whether some combination lacks it."""
        return np.asarray((self.low == 0).any(axis=0))

    def with_factors(self, change: Callable[[Array], Array]) -> Self:
        """The same turns at another level of load. `change` must keep each action's factors in order."""
        return type(self)(self.every, change(self.high), change(self.low))

    def greatest(self, values: Array) -> Array:
        """Of each quantity, in any combination."""
        return np.asarray(greatest_by_turn(self.high, self.low, values).max(axis=0))

    def worst_factors(self, values: Array) -> Array:
        """(..., actions): the combination that makes each quantity greatest."""
        turn = greatest_by_turn(self.high, self.low, values).argmax(axis=0)
        return np.where(np.moveaxis(values, 0, -1) > 0, self.high[turn], self.low[turn])

    def greatest_size(self, effects: Mapping[str, Array]) -> Array:
        """At each station, of a force that is (arrangements, stations) for each action."""
        return self.every.bound(effects)
