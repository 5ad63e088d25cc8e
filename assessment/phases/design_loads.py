"""The combinations of phase 1 as rows of factors, each action in whichever arrangement is worst."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from assessment.core.arrays import Array
from assessment.demand import Demand
from assessment.evidence.basis import Basis
from assessment.phases.screening.design_values import combinations
from assessment.phases.situations import Situation


@dataclass(frozen=True)
class DesignLoads:
    actions: tuple[str, ...]
    factors: Array
    """(combinations, actions), on the characteristic effects. None is negative."""

    @classmethod
    def of(cls, basis: Basis, demand: Demand, situation: Situation) -> Self:
        one_each = {name: names[:1] for name, names in demand.arrangements.items()}
        found = combinations(basis, replace(demand, arrangements=one_each), situation)
        return cls(found.actions, np.unique(found.multipliers, axis=0))

    def greatest_size(self, effects: Mapping[str, Array]) -> Array:
        """At each station, of a force that is (arrangements, stations) for each action."""
        sides = (np.array([(sign * effects[name]).max(axis=0) for name in self.actions]) for sign in (1, -1))
        return np.max([(self.factors @ side).max(axis=0) for side in sides], axis=0)
