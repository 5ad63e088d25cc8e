"""Members whose forces at one cross-section are typed in the building file."""

from collections.abc import Sequence
from itertools import accumulate

import numpy as np

from assessment.building import Building
from assessment.building.members import Member
from assessment.core.wording import tr
from assessment.demand.arrangements import AS_GIVEN, NEGATIVE, POSITIVE
from assessment.demand.effects import COMPONENTS, Demand, Place
from assessment.demand.notes import Notes
from assessment.demand.shift import levers_m

_V, _M = COMPONENTS.index("V_kn"), COMPONENTS.index("M_knm")


def given_effects(building: Building, members: Sequence[Member], notes: Notes) -> Demand:
    effects, torques, arrangements = {}, {}, {}
    levers = [[0.0, *levers_m(building, member)] for member in members]
    counts = [len(own) for own in levers]
    for name, action in building.actions.items():
        if not any(name in member.forces for member in members):
            continue
        forces = np.zeros((1, len(COMPONENTS), len(members)))
        for index, member in enumerate(members):
            if name in member.forces:
                forces[0, :, index] = [getattr(member.forces[name], key) for key in COMPONENTS]
        forces = np.repeat(forces, counts, axis=2)
        forces[0, _M] += np.concatenate(levers) * forces[0, _V]
        is_reversed = action.kind == "seismic"
        effects[name] = np.concatenate([forces, -forces]) if is_reversed else forces
        arrangements[name] = (POSITIVE, NEGATIVE) if is_reversed else (AS_GIVEN,)
        torque = np.array([member.forces[name].T_knm if name in member.forces else 0.0 for member in members])
        if torque.any():
            torque = np.repeat(torque, counts)
            torques[name] = np.array([torque, -torque] if is_reversed else [torque])
    notes.not_checked.append(
        tr(
            "Members whose forces are given are checked at that cross-section alone, and under that "
            "arrangement of the loads."
        )
    )
    places = tuple(
        Place(
            member=member.id,
            name="section",
            section=member.section,
            kind=member.kind,
            length_m=member.length_m,
            buckling_length_m=member.buckling_lengths_m(member.length_m)[0],
            buckling_length_lateral_m=member.buckling_lengths_m(member.length_m)[1],
            stations=slice(stop - count, stop - count + 1),
            shifted_count=count - 1,
        )
        for member, count, stop in zip(members, counts, accumulate(counts), strict=True)
    )
    x_m = np.zeros(sum(counts))
    return Demand(places=places, x_m=x_m, effects=effects, torques=torques, arrangements=arrangements)
