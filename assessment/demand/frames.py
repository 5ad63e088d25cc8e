"""The effects of every action on one frame, at its stations."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from assessment.building import Building
from assessment.core.arrays import Array, Indices
from assessment.core.errors import InputError
from assessment.core.text import Text
from assessment.core.wording import join, tr
from assessment.demand.arrangements import AS_GIVEN, LEANING, NEGATIVE, PLUMB, POSITIVE
from assessment.demand.effects import Demand, EffectsAt, Outline, SolvedFrame
from assessment.demand.faces import checked_effects, clear_spans
from assessment.demand.notes import Notes
from assessment.demand.plane_skeleton import plane_skeleton
from assessment.demand.structure import Structure
from assessment.demand.survey import design_factors
from assessment.demand.sway import Sway
from assessment.demand.sway_notes import note_sway
from assessment.mechanics.frame import Loads
from assessment.mechanics.macaulay import POINT

_JUST_BEYOND_M = 1e-7

_Arrangements = dict[str, tuple[Text, ...]]


def frame_effects(
    building: Building, structure: Structure, seismic_loads: Mapping[str, Loads], notes: Notes
) -> Demand:
    """`seismic_loads` act in the positive direction, and are also reversed.

    Where sway counts, the effects are of the second order. The `SolvedFrame` stays of the first.
    """
    solved = _solve(structure, seismic_loads)
    arrangements = {action: tuple(own) for action, own in solved.cases.items()}

    def first_order(members: Indices, x_m: Array) -> dict[str, Array]:
        return _by_action(solved, solved.solution.forces(members, x_m))

    effects_at: EffectsAt = first_order
    sway = Sway.of(structure, design_factors(building))
    outlines = _outlines(structure, solved.loads, sway)
    if sway is not None:
        note_sway(sway, outlines, notes)
        if sway.is_amplified:
            effects_at = _second_order(building, sway, solved)
        if sway.sways:
            effects_at, arrangements = _out_of_plumb(building, sway, effects_at, arrangements)
    spans = clear_spans(structure.layout, building.sections) if structure.frame.at_faces else []
    skeleton = plane_skeleton(
        solved.name,
        structure.solver,
        outlines,
        effects_at,
        arrangements,
        first_order_at=first_order,
        sway=sway,
    )
    part = checked_effects(building, outlines, effects_at, arrangements, spans)
    return replace(part, frames=(solved,), skeletons=(skeleton,))


def _solve(structure: Structure, seismic_loads: Mapping[str, Loads]) -> SolvedFrame:
    arranged = structure.loads | {
        action: {POSITIVE: loads, NEGATIVE: loads.combine([[-1.0]])}
        for action, loads in seismic_loads.items()
    }
    if not arranged:
        raise InputError(tr("has no loads and no self weight"), structure.place)
    numbers = iter(range(sum(map(len, arranged.values()))))
    loads = Loads.stack([loads for arrangements in arranged.values() for loads in arrangements.values()])
    return SolvedFrame(
        name=structure.frame.name,
        direction=structure.frame.direction,
        layout=structure.layout,
        model=structure.model,
        loads=loads,
        solution=structure.solve(loads),
        cases={action: {name: next(numbers) for name in names} for action, names in arranged.items()},
    )


def _by_action(solved: SolvedFrame, of_cases: Array) -> dict[str, Array]:
    return {action: of_cases[list(own.values())] for action, own in solved.cases.items()}


def _second_order(building: Building, sway: Sway, solved: SolvedFrame) -> EffectsAt:
    # An earthquake's own forces come amplified already.
    is_amplified = np.ones(solved.loads.n_cases)
    for name, own in solved.cases.items():
        is_amplified[list(own.values())] = building.actions[name].kind != "seismic"
    added = sway.effects_of(sway.second_order(solved.loads).combine(np.diag(is_amplified)))
    return lambda members, x_m: _by_action(solved, solved.solution.forces(members, x_m) + added(members, x_m))


def _out_of_plumb(
    building: Building, sway: Sway, plumb_at: EffectsAt, arrangements: _Arrangements
) -> tuple[EffectsAt, _Arrangements]:
    """The imperfection of all the loads rides on the heaviest permanent one, as more arrangements of it."""
    factors = design_factors(building)
    carrier = max(
        (name for name in arrangements if name in factors),
        key=lambda name: (building.actions[name].is_permanent, sway.structure.weights_kn({name: 1.0}).sum()),
    )
    lean = sway.leaning(sway.inclination / factors[carrier])
    leaning_at = sway.effects_of(Loads.total([lean, sway.second_order(lean)]))

    def effects_at(members: Indices, x_m: Array) -> dict[str, Array]:
        effects, leaning = dict(plumb_at(members, x_m)), leaning_at(members, x_m)
        plumb = effects[carrier]
        return effects | {carrier: np.concatenate([plumb, plumb + leaning, plumb - leaning])}

    own = arrangements[carrier]
    names: tuple[Text, ...] = (PLUMB, *LEANING)
    if own != (AS_GIVEN,):
        names = (*own, *(join([name, side]) for side in LEANING for name in own))
    return effects_at, arrangements | {carrier: names}


def _outlines(structure: Structure, loads: Loads, sway: Sway | None) -> list[Outline]:
    across = np.einsum("tj,ctj->ct", structure.model.axes[loads.members, 1], loads.intensities).any(axis=0)
    loaded = set(loads.members[across | (loads.orders == POINT)].tolist())
    knots: dict[int, set[float]] = defaultdict(set)
    for member, x_m, order in zip(
        loads.members.tolist(), loads.start_m.tolist(), loads.orders.tolist(), strict=True
    ):
        if x_m:
            knots[member] |= {x_m, x_m + _JUST_BEYOND_M} if order == POINT else {x_m}
    in_plane: dict[int, float] = {}
    lateral: dict[int, float] = {}
    if sway is not None:
        in_plane, lateral = sway.restraints.braced_lengths_m(), sway.restraints.lateral_lengths_m()
        in_plane |= {index: max(l0, in_plane[index]) for index, l0 in sway.buckling_lengths_m().items()}
    return [
        Outline(
            id=member.id,
            kind=member.kind,
            frame=structure.frame.name,
            length_m=member.length_m,
            from_m=0.0,
            to_m=member.length_m,
            sections=member.sections,
            support_zone=member.support_zone,
            buckling_length_m=in_plane.get(index),
            buckling_length_lateral_m=lateral.get(index),
            is_loaded=index in loaded,
            knots_m=sorted(knots.get(index, ())),
        )
        for index, member in enumerate(structure.layout.members)
    ]
