"""The effects of every action on the members of a force table, at their stations."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial

import numpy as np

from assessment.building import Building
from assessment.building.members import Member
from assessment.building.tables import Tables
from assessment.core.arrays import Array, Indices
from assessment.core.wording import listed, phrase, tr
from assessment.demand.effects import Demand, ImportedForces, Outline
from assessment.demand.imported.alternatives import Alternatives, alternatives
from assessment.demand.imported.claims import Claim, claim_rows
from assessment.demand.imported.files import read_force_files
from assessment.demand.imported.outlines import outlines_of
from assessment.demand.imported.sections import compare_sections
from assessment.demand.imported.signs import checked_signs
from assessment.demand.notes import Notes
from assessment.demand.shift import shifted_stations

_LEAST_PART_COVERED = 0.7
_NEGLIGIBLE_TORQUE_KNM = 0.01


def imported_effects(building: Building, tables: Tables, members: Sequence[Member], notes: Notes) -> Demand:
    read, model = read_force_files(building, tables, members, notes)
    claims = checked_signs(
        building, members, claim_rows(building, tables, members, read, model, notes), notes
    )
    compare_sections(building, members, model, notes)
    by_action: dict[str, list[Claim]] = defaultdict(list)
    for claim in claims:
        by_action[claim.role.action].append(claim)
    arranged = {name: alternatives(name, building.actions[name], own) for name, own in by_action.items()}

    effects_at = partial(_effects_at, arranged)
    outlines = outlines_of(members, claims, read, model, notes)
    stations = shifted_stations(outlines, partial(_with_torques_at, arranged), building)
    found = _with_torques_at(arranged, stations.members, stations.x_m)
    _remark(building, outlines, claims, arranged, notes)
    return Demand(
        places=stations.places,
        x_m=stations.x_m,
        effects={name: forces[:, :-1] for name, forces in found.items()},
        torques={
            name: forces[:, -1]
            for name, forces in found.items()
            if np.abs(forces[:, -1]).max() > _NEGLIGIBLE_TORQUE_KNM
        },
        arrangements={name: action.names for name, action in arranged.items()},
        imported=ImportedForces(
            members=tuple(outlines),
            effects_at=effects_at,
            partial_actions=frozenset(name for name, own in arranged.items() if not own.weights[0].all()),
        ),
    )


def _effects_at(arranged: dict[str, Alternatives], members: Indices, x_m: Array) -> dict[str, Array]:
    return {name: forces[:, :-1] for name, forces in _with_torques_at(arranged, members, x_m).items()}


def _with_torques_at(arranged: dict[str, Alternatives], members: Indices, x_m: Array) -> dict[str, Array]:
    return {
        name: action.combine(np.array([claim.diagram.at(members, x_m) for claim in action.claims]))
        for name, action in arranged.items()
    }


def _remark(
    building: Building,
    outlines: Sequence[Outline],
    claims: Sequence[Claim],
    arranged: dict[str, Alternatives],
    notes: Notes,
) -> None:
    notes.assumptions.append(
        tr(
            "Imported forces are characteristic values, and the analysis that gave them is not verified. "
            "Between stations the moment follows the shear; a point load needs a station of its own."
        )
    )
    diagrams = [claim.diagram for claim in claims]
    if not any(diagram.forces[3:5].any() for diagram in diagrams):
        notes.not_checked.append(tr("Lateral bending and shear: the force table has none."))
    in_part = (m.id for m in outlines if m.to_m - m.from_m <= _LEAST_PART_COVERED * m.length_m)
    if names := listed(in_part):
        notes.not_checked.append(
            phrase("The parts of {names} beyond the stations of the force table.", names=names)
        )
    for name, action in arranged.items():
        kind, directions = building.actions[name].kind, {claim.role.direction for claim in action.claims}
        if kind == "imposed" and len(action.names) == 1:
            notes.not_checked.append(
                phrase("{name} on alternate spans: the force table has one arrangement of it.", name=name)
            )
        elif kind == "seismic" and not {"x", "y"} <= directions:
            notes.not_checked.append(
                phrase("Two horizontal components of {name} acting together.", name=name)
            )
