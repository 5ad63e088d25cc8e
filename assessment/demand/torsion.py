"""Which torques equilibrium needs, and which only compatibility causes (Anejo 19, 6.3.1)."""

from dataclasses import replace

import numpy as np

from assessment.building import Building
from assessment.building.model import matching_members
from assessment.building.sections import Section
from assessment.core.wording import names, phrase
from assessment.demand.effects import Demand, Place
from assessment.demand.notes import Notes
from assessment.demand.space.model import StructureModel
from assessment.demand.space.solved import SolvedStructure

_SOFTER = 1e-3
"""On a structure's torsional stiffness. A torque of compatibility falls nearly in proportion."""
_PERSISTS = 0.25
"""A member that keeps this share of a torque when all are that soft carries it by equilibrium."""
_NOISE_MPA = 0.005
"""A characteristic torque with less stress than this is rounding. It is a hundredth of any that counts."""


def is_closed(section: Section) -> bool:
    """Whether it has stirrups with legs on all four sides."""
    return section.stirrups is not None and min(section.stirrups.legs, section.stirrups.lateral_legs) >= 2


def with_kinds_of_torsion(building: Building, demand: Demand, notes: Notes) -> Demand:
    """With each twisted place's `torsion`. A member may shed a torque only if stirrups hold its cracks."""
    stated = matching_members(
        building.evaluation.compatibility_torsion,
        (place.member for place in demand.places),
        "evaluation.compatibility_torsion",
    )
    if not demand.torques:
        return demand
    size_knm = sum(np.abs(each).max(axis=0) for each in demand.torques.values())
    noise_knm = {name: _noise_knm(section) for name, section in building.sections.items()}
    needed = _needed_in_a_structure(demand.structure) if demand.structure else {}
    if wrongly := [name for name in needed if needed[name] and name in stated]:
        notes.warnings.append(
            phrase(
                "`compatibility_torsion` names {names}, whose torque the structure needs for its "
                "equilibrium. It is checked.",
                names=names(wrongly),
            )
        )

    def marked(place: Place) -> Place:
        if np.asarray(size_knm)[place.stations].max() <= noise_knm[place.section]:
            return place
        may_shed = not needed.get(place.member, place.member not in stated)
        # A slab needs none.
        sheds = may_shed and (is_closed(building.sections[place.section]) or place.member in building.strips)
        return replace(place, torsion="compatibility" if sheds else "equilibrium")

    places = tuple(map(marked, demand.places))
    if shedding := [
        place.member
        for place in places
        if place.torsion == "compatibility" and place.member not in building.strips
    ]:
        notes.not_checked.append(
            phrase(
                "Torsion in {names}, which equilibrium does not need ({clause}); and the least reinforcement "
                "that the clause asks of them.",
                names=names(shedding),
                clause=building.evaluation.code.cite("6.3.1(2)"),
            )
        )
    given = [p.member for p in places if p.torsion and p.member not in needed and p.member not in stated]
    if given:
        notes.assumptions.append(
            phrase(
                "Equilibrium is taken to need the torque of {names}. List in "
                "`evaluation.compatibility_torsion` those in which it does not.",
                names=names(given),
            )
        )
    return replace(demand, places=places)


def _noise_knm(section: Section) -> float:
    short, long = sorted((section.b_mm, section.h_mm))
    return _NOISE_MPA * short**2 * long / 3e6


def _needed_in_a_structure(solved: SolvedStructure) -> dict[str, bool]:
    """By member, whether a static action's torque stays when the torsional stiffness vanishes."""
    model, members = solved.model, solved.layout.members
    softer = model.tables.model_copy(update={"torsion_stiffness": _SOFTER * model.tables.torsion_stiffness})
    soft = StructureModel(model.building.model_copy(update={"structure": softer}), model.layout)
    at_ends = (
        np.repeat(np.arange(len(members)), 2),
        np.outer([each.length_m for each in members], (0, 1)).ravel(),
    )
    stiff_knm, soft_knm = (
        np.abs(solution.forces(*at_ends)[:, -1]).reshape(-1, len(members), 2).max(axis=2)
        for solution in (solved.solution, soft.solve(solved.loads))
    )
    noise = [_noise_knm(model.building.sections[each.sections[1]]) for each in members]
    stays = (soft_knm > np.maximum(_PERSISTS * stiff_knm, noise)).any(axis=0)
    return {member.id: bool(each) for member, each in zip(members, stays, strict=True)}
