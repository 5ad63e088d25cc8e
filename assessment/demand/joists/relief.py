"""A forecast of the effects once continuous joists have taken weight off some beams.

It adds one or two first-order load cases for each action to effects that are known, on the stiffness that
is already factorised. It only says which checks deserve the analysis itself, and decides none.
"""

from dataclasses import dataclass, replace

import numpy as np

from assessment.building import Building
from assessment.core.arrays import Array, Indices
from assessment.demand.arrangements import LIFTING
from assessment.demand.effects import COMPONENTS, Demand
from assessment.demand.space.solved import SolvedStructure, forces_in_blocks
from assessment.mechanics.space import Loads

_NOTICEABLE = 0.01
"""The relief reaches a member if it changes one of its forces by this part of that force's greatest size."""
_NOISE_KN = 1e-3


@dataclass(frozen=True)
class Relief:
    demand: Demand
    """The effects with the relief, and with no hinges."""
    members: frozenset[str]
    """Those whose forces it changes by more than a little."""


def forecast_relief(continuous: Building, demand: Demand) -> Relief:
    """`continuous` is of `with_greater_reactions`, and `demand` has half of each span on each beam."""
    solved = demand.structure
    assert solved is not None
    loading = replace(solved.model.loading, building=continuous)
    cases = {
        (name, is_lift): loads
        for name in loading.actions
        for is_lift, loads in ((False, loading.relief(name)), (True, loading.lift(name)))
        if loads is not None
    }
    if not cases:
        return Relief(demand, frozenset())
    owners = _owners(solved, demand)
    changes = _changes(solved, Loads.stack(list(cases.values())), owners, demand)
    effects, torques, arrangements = dict(demand.effects), dict(demand.torques), dict(demand.arrangements)
    for (name, is_lift), change in zip(cases, changes, strict=True):
        change *= demand.scales.get(name, 1.0)
        if is_lift:
            effects[name] = np.concatenate([effects[name], change[None]])
            arrangements[name] = (*arrangements[name], LIFTING)
            if name in torques:
                torques[name] = np.pad(torques[name], ((0, 1), (0, 0)))
        else:
            effects[name] = effects[name].copy()
            effects[name][: 1 if continuous.actions[name].kind == "imposed" else None] += change
    sizes = np.sum([np.abs(each).max(axis=0) for each in demand.effects.values()], axis=0)
    greatest = np.zeros((len(solved.layout.members) + 1, len(COMPONENTS)))
    np.maximum.at(greatest, owners, sizes.T)
    changed = np.abs(changes).sum(axis=0).T
    is_reached = (changed > _NOTICEABLE * greatest[owners] + _NOISE_KN).any(axis=1)
    return Relief(
        replace(demand, effects=effects, torques=torques, arrangements=arrangements, skeletons=()),
        frozenset(solved.layout.members[index].id for index in np.unique(owners[is_reached]).tolist()),
    )


def _owners(solved: SolvedStructure, demand: Demand) -> Indices:
    """The structure's member at each station, or else −1."""
    owners = np.full(len(demand.x_m), -1)
    for place in demand.places:
        owners[place.stations_with_shift] = solved.layout.number.get(place.member, -1)
    return owners


def _changes(solved: SolvedStructure, loads: Loads, owners: Indices, demand: Demand) -> Array:
    """(load cases, COMPONENTS, stations)."""
    own, changes = owners >= 0, np.zeros((loads.n_cases, len(COMPONENTS), len(owners)))
    x_m = np.clip(demand.x_m[own], 0, solved.model.frame.lengths_m[owners[own]])
    changes[..., own] = forces_in_blocks(solved.model.solve(loads), owners[own], x_m)[:, : len(COMPONENTS)]
    changes[np.abs(changes) < _NOISE_KN] = 0.0
    return changes
