"""The combinations of phase 1 as rows of factors, each action in whichever arrangement is worst."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Self

import numpy as np

from assessment.core.arrays import Array
from assessment.demand import Demand
from assessment.evidence.basis import Basis
from assessment.phases.cases.turns import LOW
from assessment.phases.screening.design_values import Combinations, combinations
from assessment.phases.situations import Situation

MOST_LISTED = 10_000


@dataclass(frozen=True)
class DesignLoads:
    every: Combinations

    @classmethod
    def of(cls, basis: Basis, demand: Demand, situation: Situation) -> Self:
        return cls(combinations(basis, demand, situation))

    @property
    def actions(self) -> tuple[str, ...]:
        return self.every.actions

    @property
    def are_few(self) -> bool:
        """Whether `factors` can be listed."""
        turns = self.every.cases.turns
        return bool((2.0 ** (~turns.is_fixed & (turns.roles != LOW)).sum(axis=1)).sum() <= MOST_LISTED)

    @cached_property
    def factors(self) -> Array:
        """(combinations, actions), on the characteristic effects. Their number doubles with each action."""
        cases = self.every.cases
        levels = cases.levels[cases.options.column, cases.options.role]
        rows = (row for turn in cases.choices for row in product(*({*levels[each]} for each in turn)))
        return np.unique(list(rows), axis=0)

    def greatest_size(self, effects: Mapping[str, Array]) -> Array:
        """At each station, of a force that is (arrangements, stations) for each action."""
        return self.every.bound(effects)
