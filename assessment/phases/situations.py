"""Design situations, and the load cases of each."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from assessment.building import Building
from assessment.building.actions import concurrence
from assessment.codes.dbse import combinations
from assessment.codes.dbse.combinations import Levels
from assessment.codes.dbse.factors import Gamma
from assessment.core.arrays import Indices
from assessment.demand import Demand
from assessment.demand.arrangements import RELIEVED, count_in_an_earthquake
from assessment.phases.cases.space import Cases, Columns
from assessment.phases.cases.turns import turns_of
from assessment.phases.results import SituationKind

_ALWAYS = Levels(1.0, 1.0)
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


def load_cases(
    building: Building,
    demand: Demand,
    situation: Situation,
    gamma: Mapping[str, Gamma],
    *,
    vary_permanent: bool = True,
    stations: Indices | None = None,
) -> Cases:
    """The combinations of `situation` under every arrangement, at `stations` or else at all of them.

    `gamma` serves the persistent situation. Without `vary_permanent` the cases are those of phase 3:
    permanent actions have the factor 1, and any variable action can accompany, whatever its ψ0 (Turkstra).
    """
    acting = {name: action for name, action in building.actions.items() if name in demand.effects}
    permanent = [name for name, action in acting.items() if action.is_permanent]
    psi = {name: action.psi for name, action in acting.items() if action.is_variable}
    if situation.event is not None:
        of_event = combinations.accidental if situation.kind == "accidental" else combinations.seismic
        levels = of_event(situation.event, permanent, psi)
    elif vary_permanent:
        levels = combinations.persistent({name: gamma[name] for name in (*permanent, *psi)}, psi)
    else:
        levels = dict.fromkeys(permanent, _ALWAYS) | dict.fromkeys(psi, Levels(0.0, _ACCOMPANYING, 1.0))
    if not vary_permanent:
        levels |= dict.fromkeys(permanent, _ALWAYS)

    actions = (*permanent, *psi, *filter(None, [situation.event]))
    counts = {name: len(demand.arrangements[name]) for name in actions}
    if situation.kind == "seismic":
        # The seismic weight is the whole quasi-permanent load, so it is not patterned.
        partial = demand.imported.partial_actions if demand.imported else ()
        whole = [name for name in psi if acting[name].kind == "imposed" and name not in partial]
        counts |= {name: 2 if demand.arrangements[name][1:2] == (RELIEVED,) else 1 for name in whole}
        # Imperfections are left out of an earthquake (CE Anejo 19 5.2(2)).
        counts |= {name: count_in_an_earthquake(demand.arrangements[name]) for name in permanent}
    table, together = np.array([levels[name] for name in actions], dtype=float), concurrence(acting)
    is_random = not vary_permanent and situation.event is None
    return Cases(
        actions,
        table,
        turns_of(actions, table, list(psi), together, has_leader=situation.kind != "seismic"),
        Columns.of(demand, counts, np.arange(len(demand.x_m)) if stations is None else np.unique(stations)),
        demand,
        tuple(tuple(map(actions.index, parts)) for parts in together.families) if is_random else (),
    )
