"""The horizontal actions once more, on frames whose short columns are as stiff as they really are.

A parapet may crush, so the frame's members are checked both with it and without it.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from assessment.building import Building
from assessment.building.short_columns import ShortColumns, held_layout, short_columns
from assessment.building.stated import clear_lengths_m
from assessment.core.text import Text
from assessment.core.wording import join, names, phrase
from assessment.demand.arrangements import AS_GIVEN, CENTRE_LINES, NEGATIVE, POSITIVE, SHORTENED
from assessment.demand.effects import COMPONENTS, Demand
from assessment.demand.notes import Notes
from assessment.demand.seismic import seismic_action
from assessment.demand.structure import Structure
from assessment.mechanics.frame import Loads, Solver
from assessment.mechanics.frame.holding import loads_with_holds, with_holds


def with_short_columns(
    building: Building, structures: Sequence[Structure], parts: Sequence[Demand], notes: Notes
) -> list[Demand]:
    """`parts` are the effects on each of `structures`. Wind and earthquakes get more arrangements in them."""
    kinds = {action.kind for action in building.actions.values()}
    if kinds.isdisjoint(("wind", "seismic")):
        return list(parts)
    clear = clear_lengths_m(building) if structures else {}
    found = [short_columns(each.layout, building.sections, clear) for each in structures]
    if not any(found):
        return list(parts)
    stiffened = [
        _stiffened(each, short) if short else each for each, short in zip(structures, found, strict=True)
    ]
    # A stiffer frame has a shorter period, and takes more of the floors' force.
    earthquake = seismic_action(building, stiffened) if "seismic" in kinds else None
    extended = []
    for structure, short, part in zip(stiffened, found, parts, strict=True):
        loads: dict[str, Mapping[Text, Loads]] = {}
        for name in part.effects if short else ():
            if building.actions[name].kind == "wind":
                loads[name] = structure.loads[name]
            elif building.actions[name].kind == "seismic" and earthquake is not None:
                forward = earthquake.on_frame(structure, name)[0]
                loads[name] = {POSITIVE: forward, NEGATIVE: forward.combine([[-1.0]])}
        extended.append(_extended(part, structure, short, loads) if loads else part)
        if loads:
            _note(structure, short, notes)
    return extended


def _stiffened(structure: Structure, short: ShortColumns) -> Structure:
    """With rigid joints of equal depth, a column sways as one of (L/L_c)³ times its EI does without them."""
    model, ratios = structure.model, np.ones(len(structure.layout.members))
    ratios[list(short.squat)] = list(short.squat.values())
    model = replace(model, EI_knm2=model.EI_knm2 / ratios**3, GAs_kn=model.GAs_kn / ratios)
    if not short.holds:
        return replace(structure, solver=Solver(model))
    return replace(
        structure,
        layout=held_layout(structure.layout, short.holds),
        solver=Solver(with_holds(model, short.holds)),
        loads={
            action: {name: loads_with_holds(model, loads, short.holds) for name, loads in own.items()}
            for action, own in structure.loads.items()
        },
    )


def _extended(
    part: Demand, structure: Structure, short: ShortColumns, loads: Mapping[str, Mapping[Text, Loads]]
) -> Demand:
    number = {member.id: index for index, member in enumerate(part.frames[0].layout.members)}
    starts = np.array([place.stations.start for place in part.places])
    members = np.repeat(
        [number[place.member] for place in part.places], np.diff(starts, append=len(part.x_m))
    )
    # A station behind the parapet takes the forces at its top.
    x_m = part.x_m.copy()
    for hold in short.holds:
        x_m[members == hold.member] = np.maximum(x_m[members == hold.member] - hold.length_m, 0.0)
        is_below = np.isin(members, hold.below)
        members[is_below], x_m[is_below] = hold.member, 0.0
    effects, arrangements = dict(part.effects), dict(part.arrangements)
    for action, own in loads.items():
        forces = structure.solve(Loads.stack(list(own.values()))).forces(members, x_m)
        forces = np.pad(forces, ((0, 0), (0, len(COMPONENTS) - 3), (0, 0)))
        effects[action] = np.concatenate([effects[action], forces])
        arrangements[action] = (
            *(CENTRE_LINES if name == AS_GIVEN else name for name in arrangements[action]),
            *(SHORTENED if name == AS_GIVEN else join([name, SHORTENED]) for name in own),
        )
    return replace(part, effects=effects, arrangements=arrangements)


def _note(structure: Structure, short: ShortColumns, notes: Notes) -> None:
    members = structure.layout.members
    if short.holds:
        notes.assumptions.append(
            phrase(
                "Under wind and earthquakes, frame {frame} is checked both bare and with {members} held from "
                "the floor up to the stated clear length, as by a rigid parapet.",
                frame=structure.frame.name,
                members=names(members[hold.member].id for hold in short.holds),
            )
        )
    if short.squat:
        notes.assumptions.append(
            phrase(
                "Under wind and earthquakes, frame {frame} is also checked with the squat columns {members} "
                "as stiff as their clear length between the beams makes them.",
                frame=structure.frame.name,
                members=names(members[index].id for index in short.squat),
            )
        )
