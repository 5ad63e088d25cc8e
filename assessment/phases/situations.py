"""Design situations, and their combinations crossed with every arrangement of the actions."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from assessment.building import Building
from assessment.building.actions import concurrence
from assessment.codes.dbse import combinations
from assessment.codes.dbse.factors import Gamma
from assessment.core.arrays import Array, Indices
from assessment.core.errors import InputError
from assessment.core.text import Text
from assessment.demand import Demand
from assessment.demand.arrangements import LEANING, PLUMB
from assessment.phases.results import SituationKind

MAX_CASES = 50_000
MAX_COMBINED_ACTIONS = 14
_ACCOMPANYING = 0.5
"""Marks an action of phase 3 that is present and does not lead. Its model gives its size."""


@dataclass(frozen=True)
class Situation:
    kind: SituationKind
    """Whether it is persistent, accidental or seismic."""
    event: str | None = None
    """The accidental or seismic action that defines it."""


def design_situations(building: Building) -> list[Situation]:
    """The persistent situation, and one for each accidental or seismic action (DB-SE 4.2.2, D.5.1.3)."""
    situations = []
    if any(action.is_permanent or action.is_variable for action in building.actions.values()):
        situations.append(Situation("persistent"))
    for name, action in building.actions.items():
        if action.kind == "accidental" or action.kind == "seismic":
            situations.append(Situation(action.kind, name))
    return situations


@dataclass(frozen=True)
class Cases:
    """One row for each case, one column for each action of a situation."""

    actions: tuple[str, ...]
    factors: Array
    """Zero where the action is absent."""
    arrangements: Indices
    demand: Demand
    families: tuple[tuple[int, ...], ...] = ()
    """The columns that are parts of one random action."""

    def __len__(self) -> int:
        return len(self.factors)

    def unit_effects(self, action: int, station: Indices, case: Indices) -> Array:
        """The characteristic effects, (5, m), of the action in that column.

        In a family, the first part that is present carries the effects of all those present, so that one
        random variable drives them. The other parts carry none.
        """
        parts = next((family for family in self.families if action in family), None)
        if parts is None:
            return self._own_effects(action, station, case)
        present = self.factors[:, parts] != 0
        carried = present & (present.argmax(axis=1) == parts.index(action))[:, None]
        return np.sum(
            [self._own_effects(part, station, case) * carried[case, n] for n, part in enumerate(parts)],
            axis=0,
        )

    def _own_effects(self, action: int, station: Indices, case: Indices) -> Array:
        return self.demand.effects[self.actions[action]][self.arrangements[case, action], :, station].T

    def arrangement_names(self, case: int) -> dict[str, Text]:
        """Of the actions that are present and have several arrangements."""
        return {
            name: self.demand.arrangements[name][self.arrangements[case, column]]
            for column, name in enumerate(self.actions)
            if self.factors[case, column] and len(self.demand.arrangements[name]) > 1
        }


def load_cases(
    building: Building,
    demand: Demand,
    situation: Situation,
    gamma: Mapping[str, Gamma],
    *,
    vary_permanent: bool = True,
) -> Cases:
    """Every combination of `situation` under every arrangement.

    `gamma` serves the persistent situation. Without `vary_permanent` the cases are those of phase 3:
    permanent actions have the factor 1, and any variable action can accompany, whatever its ψ0 (Turkstra).
    """
    acting = {name: action for name, action in building.actions.items() if name in demand.effects}
    permanent = [name for name, action in acting.items() if action.is_permanent]
    psi = {name: action.psi for name, action in acting.items() if action.is_variable}
    if len(permanent) + len(psi) > MAX_COMBINED_ACTIONS:
        cause = f"at most {MAX_COMBINED_ACTIONS} permanent and variable actions can be combined"
        raise InputError(f"{cause}; merge those of one kind", "actions")
    together = concurrence(acting)
    varied = permanent if vary_permanent else []
    if situation.event is None:
        if not vary_permanent:
            psi = {name: values._replace(combination=_ACCOMPANYING) for name, values in psi.items()}
        rows = combinations.persistent({name: gamma[name] for name in (*varied, *psi)}, psi, together)
    elif situation.kind == "accidental":
        rows = combinations.accidental(situation.event, varied, psi, together)
    else:
        rows = combinations.seismic(situation.event, varied, psi, together)
    if not vary_permanent:
        rows = [dict.fromkeys(permanent, 1.0) | row for row in rows]

    actions = (*permanent, *psi, *filter(None, [situation.event]))
    counts = {name: len(demand.arrangements[name]) for name in actions}
    if situation.kind == "seismic":
        # The seismic weight is the whole quasi-permanent load, so it is not patterned.
        partial = demand.imported.partial_actions if demand.imported else ()
        counts |= {name: 1 for name in psi if acting[name].kind == "imposed" and name not in partial}
        # Imperfections are left out of an earthquake (CE Anejo 19 5.2(2)).
        counts |= {name: 1 for name in permanent if demand.arrangements[name] == (PLUMB, *LEANING)}
    cases = _arranged(actions, rows, counts, demand)
    if vary_permanent or situation.event is not None:
        return cases
    return replace(cases, families=tuple(tuple(map(actions.index, parts)) for parts in together.families))


def _arranged(
    actions: tuple[str, ...], rows: Sequence[Mapping[str, float]], counts: Mapping[str, int], demand: Demand
) -> Cases:
    total = sum(math.prod(counts[name] for name in row) for row in rows)
    if total > MAX_CASES:
        cause = f"they make {total:,} load combinations, past the limit of {MAX_CASES:,}"
        raise InputError(f"{cause}; merge actions of one kind", "actions")
    factors, arrangements = [], []
    for row in rows:
        choices = list(product(*(range(counts[name] if name in row else 1) for name in actions)))
        arrangements += choices
        factors += [[row.get(name, 0.0) for name in actions]] * len(choices)
    return Cases(actions, np.array(factors, dtype=float), np.array(arrangements, dtype=np.intp), demand)
