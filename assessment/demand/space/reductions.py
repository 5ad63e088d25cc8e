"""The optional reduction of imposed loads by area and by floors (DB-SE-AE 2009, 3.1.2 and Table 3.2)."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from assessment.codes.dbse import imposed
from assessment.core.arrays import Array, Indices
from assessment.demand.space.model import StructureModel
from assessment.demand.space.patterns import span_owners
from assessment.demand.space.solved import forces_in_blocks
from assessment.mechanics.space import Loads

_BENDING_AND_SHEAR, _AXIAL = [1, 2], 0


def imposed_reductions(model: StructureModel) -> dict[str, Array]:
    """By action, the factor on each force of each member, (FORCES, members). Empty unless the file asks.

    A beam's is by its tributary area. A column's is by the floors above it, and only on N, since its moments
    come from the nearest floor.
    """
    if not model.tables.imposed_reduction:
        return {}
    loading, found = model.loading, {}
    for name, loads in loading.floor_loads_kn_m2.items():
        if model.building.actions[name].category not in imposed.REDUCIBLE_CATEGORIES:
            continue
        shares, layout = loading.shares, model.layout
        is_borne = (loads[shares.panel] > 0) & ~shares.is_of_edge & (shares.joint < 0)
        areas_m2 = np.bincount(shares.bar, is_borne * np.maximum(shares.totals, 0.0), len(layout.bars))
        # What belongs to no span has the index −1, and so the last area.
        of_bars = span_owners(layout)[0] % (len(layout.spans) + 1)
        of_spans = np.bincount(of_bars, areas_m2).astype(float)
        by_area = imposed.reduction_by_area(of_spans[of_bars] * (of_bars < len(layout.spans)))
        found[name] = factors = np.ones((6, len(layout.members)))
        factors[_BENDING_AND_SHEAR] = by_area[: len(layout.members)]
        factors[_AXIAL] = imposed.reduction_by_floors(_floors_carried(model, loads))
    return found


def reducer(
    model: StructureModel, factors: Mapping[str, Array]
) -> Callable[[str, Array, Indices, Array], Array]:
    """What reduces an action's effects at some points. Its line, edge and point loads stay whole."""
    loading = replace(model.loading, with_areas=False)
    others = {*loading.line_loads_kn_m, *loading.edge_loads_kn_m, *(e.action for e, _ in model.layout.loads)}
    whole = {
        name: model.solve(Loads.stack([*loading.arranged(name).values()])) for name in others & {*factors}
    }

    def reduced(name: str, effects: Array, members: Indices, x_m: Array) -> Array:
        if name not in factors:
            return effects
        factor = factors[name][:, members]
        if name not in whole:
            return effects * factor
        # An action that carries the lean has its arrangements several times over.
        kept = np.resize(forces_in_blocks(whole[name], members, x_m), effects.shape)
        return np.asarray(kept + factor * (effects - kept))

    return reduced


def _floors_carried(model: StructureModel, loads_kn_m2: Array) -> Array:
    """For each member, the floors with that load that touch it or the columns straight above it."""
    layout = model.layout
    loaded: dict[int, set[str]] = defaultdict(set)
    for panel, load in zip(layout.floors, loads_kn_m2.tolist(), strict=True):
        if load > 0:
            loaded[panel.level].update(panel.corners)
    ends: dict[int, set[str]] = defaultdict(set)
    for link in layout.links:
        ends[link.wall].update(layout.joints[joint].point for joint in (link.start, link.end))
    counts, above = np.zeros(len(layout.members)), dict[int, float]()
    for index, member in reversed(list(enumerate(layout.members))):
        if member.kind == "column":
            is_loaded = not loaded[member.level].isdisjoint({layout.joints[member.end].point, *ends[index]})
            counts[index] = above[member.start] = above.get(member.end, 0.0) + is_loaded
    return counts
