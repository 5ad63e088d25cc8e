"""A structure under every arrangement of its static actions, to first order."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from assessment.building.space import SpaceLayout
from assessment.core.arrays import Array, Indices
from assessment.core.errors import InputError
from assessment.core.text import Text
from assessment.core.wording import tr
from assessment.demand.space.model import StructureModel
from assessment.mechanics.space import Loads, Solution

_POINTS_AT_ONCE = 5000


@dataclass(frozen=True, eq=False)
class SolvedStructure:
    """Each arrangement is a load case of `solution`, with its displacements, reactions and forces."""

    model: StructureModel
    """The model and its loads."""

    def __getstate__(self) -> dict[str, Any]:
        return {"model": self.model}

    @property
    def layout(self) -> SpaceLayout:
        return self.model.layout

    @cached_property
    def cases(self) -> dict[str, dict[Text, int]]:
        """The index of each load case, by action and arrangement. An action with no load here is absent."""
        numbers = iter(range(sum(map(len, self.model.loads.values()))))
        return {action: {name: next(numbers) for name in own} for action, own in self.model.loads.items()}

    @cached_property
    def solution(self) -> Solution:
        if not self.model.loads:
            raise InputError(tr("has no loads and no self weight"), "structure")
        return self.model.solve(
            Loads.stack([each for own in self.model.loads.values() for each in own.values()])
        )

    @property
    def loads(self) -> Loads:
        return self.solution.loads

    def case_factors(
        self, factors: Mapping[str, float], arrangements: Mapping[str, Text] | None = None
    ) -> Array:
        """A combination as a factor on each load case. By default an action has its first arrangement."""
        weights = np.zeros(self.loads.n_cases)
        for action, own in self.cases.items():
            first = next(iter(own))
            weights[own.get((arrangements or {}).get(action, first), own[first])] = factors.get(action, 0.0)
        return weights

    def by_action(self, of_cases: Array) -> dict[str, Array]:
        """An array whose first axis is the load cases, split by action."""
        return {
            action: of_cases[min(own.values()) : max(own.values()) + 1] for action, own in self.cases.items()
        }

    def effects_at(self, members: Indices, x_m: Array) -> dict[str, Array]:
        """By action, (arrangements, FORCES, points)."""
        return self.by_action(forces_in_blocks(self.solution, members, x_m))


def forces_in_blocks(solution: Solution, members: Indices, x_m: Array) -> Array:
    """As `Solution.forces`, a block of points at a time, to spare memory."""
    loads, forces = solution.loads, np.empty((solution.loads.n_cases, 6, len(members)))
    for first in range(0, len(members), _POINTS_AT_ONCE):
        block = slice(first, first + _POINTS_AT_ONCE)
        own = np.isin(loads.members, members[block], kind="table")
        terms = {key: getattr(loads, key)[own] for key in ("members", "start_m", "orders")}
        some = replace(loads, intensities=loads.intensities[:, own], **terms)
        forces[..., block] = replace(solution, loads=some).forces(members[block], x_m[block])
    return forces
