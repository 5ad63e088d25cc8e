"""The first vertical frequency of one level of a frame (DB-SE 4.3.4).

The level's beams are cut into elements and keep the columns above and below them, whose far ends are fixed.
Mass is that of the frequent combination, and cracking that of the characteristic one.
"""

import math
from collections.abc import Mapping

import numpy as np
from scipy.sparse.linalg import LinearOperator, eigsh, splu

from assessment.analyses.serviceability.sections import Property, Sections
from assessment.analyses.serviceability.service import Service
from assessment.analyses.serviceability.spans import section_numbers
from assessment.codes.dbse.serviceability import characteristic, frequent
from assessment.codes.en1992.deflection import SUSTAINED_LOADING, between_states, zeta
from assessment.codes.ntc2008 import G_M_S2
from assessment.core.arrays import Array, Indices
from assessment.demand.effects import SolvedFrame
from assessment.mechanics.frame import PlaneFrame

_ELEMENTS = 20
_LEAST_WEIGHT_KN = 1e-6


def beams_frequency_hz(
    frame: SolvedFrame, level: int, sections: Sections, service: Service
) -> tuple[float, Mapping[str, float]]:
    """The frequency, and the factors on the variable actions in its mass."""
    members = frame.layout.members
    beams = np.array(
        [n for n, member in enumerate(members) if member.kind == "beam" and member.level == level]
    )
    on = np.repeat(beams, _ELEMENTS)
    cell = np.tile(np.arange(_ELEMENTS), len(beams))
    model = _floor(frame, beams, _cracked_EI_knm2(frame, on, (cell + 0.5) / _ELEMENTS, sections, service))

    def weights_kn(factors: Mapping[str, float]) -> Array:
        solution = frame.solution.combine(frame.case_factors({**service.permanent, **factors})[None])
        length = frame.model.lengths_m[on] / _ELEMENTS
        before, after = (solution.forces(on, (cell + side) * length)[0, 1] for side in (0, 1))
        weights = np.zeros(len(model.restraints))
        np.add.at(weights, model.ends[: len(on)], (before - after)[:, None] / 2)
        # Loads on the level's joints, and those that columns from above bring to its spans.
        joints = np.unique(frame.model.ends[beams])
        weights[: len(joints)] -= solution.loads.on_joints[0, joints, 1]
        carried = frame.layout.carried_joints()
        for index, member in enumerate(members):
            if member.kind == "column" and member.level == level + 1 and member.start not in carried:
                weights[np.flatnonzero(joints == member.start)] += solution.end_forces[0, index, 0]
        return np.maximum(weights, _LEAST_WEIGHT_KN)

    actions = service.basis.building.actions
    with_mass = {name: psi for name, psi in service.psi.items() if actions[name].kind in ("imposed", "snow")}
    combinations = [frequent(with_mass, leader) for leader in service.leaders]
    heaviest = max(combinations, key=lambda factors: weights_kn(factors).sum())
    frequency = _first_frequency_hz(model, weights_kn(heaviest) / G_M_S2)
    return frequency, {name: factor for name, factor in heaviest.items() if factor}


def _cracked_EI_knm2(
    frame: SolvedFrame, on: Indices, along: Array, sections: Sections, service: Service
) -> Array:
    numbers = section_numbers(frame.layout.members, on, along, sections)
    table = sections.table()
    moments = frame.solution.forces(on, along * frame.model.lengths_m[on])[:, 2]
    flexibilities = []
    for side, sign in enumerate((1, -1)):
        worst = {
            name: (sign * moments[list(cases.values())]).max(axis=0) for name, cases in frame.cases.items()
        }
        properties = table[:, 2 * numbers + side]
        for leader in service.leaders:
            M = np.zeros(len(on))
            for name, factor in (service.permanent | characteristic(service.psi, leader)).items():
                if name in worst:
                    M += factor * (np.maximum(worst[name], 0) if name in service.psi else worst[name])
            cracked = zeta(
                M=np.maximum(M, 0), M_cr=properties[Property.CRACKING_MOMENT], beta=SUSTAINED_LOADING
            )
            flexibilities.append(
                between_states(
                    properties[Property.SHORT_UNCRACKED], properties[Property.SHORT_CRACKED], cracked
                )
            )
    return 1 / np.max(flexibilities, axis=0)


def _floor(frame: SolvedFrame, beams: Indices, EI_knm2: Array) -> PlaneFrame:
    """Its joints are the level's own, then those inside the beams, then the columns' far ends."""
    whole, members = frame.model, frame.layout.members
    own = np.unique(whole.ends[beams])
    columns = np.flatnonzero(
        np.isin(whole.ends, own).any(axis=1) & np.array([m.kind == "column" for m in members])
    )
    far = np.setdiff1d(whole.ends[columns], own)
    inner = len(own) + np.arange(len(beams) * (_ELEMENTS - 1)).reshape(len(beams), -1)
    number = np.zeros(len(whole.restraints), np.intp)
    number[own], number[far] = np.arange(len(own)), len(own) + inner.size + np.arange(len(far))

    chains = np.column_stack([number[whole.ends[beams, 0]], inner, number[whole.ends[beams, 1]]])
    start, end = (whole.coordinates_m[whole.ends[beams, side]][:, None] for side in (0, 1))
    between = start + (end - start) * (np.arange(1, _ELEMENTS) / _ELEMENTS)[:, None]
    restraints = np.concatenate(
        [whole.restraints[own], np.zeros((inner.size, 3), bool), np.ones((len(far), 3), bool)]
    )
    restraints[:, 0] = True
    # Only the columns below hold the floor up, unless it hangs from those above.
    hangs = not whole.restraints[own, 1].any() and not np.isin(whole.ends[columns, 1], own).any()
    restraints[number[far], 1] = hangs | np.isin(far, whole.ends[columns, 0])
    hinges = np.zeros((len(beams), _ELEMENTS, 2), bool)
    hinges[:, 0, 0], hinges[:, -1, 1] = whole.hinges[beams].T
    on = np.concatenate([np.repeat(beams, _ELEMENTS), columns])
    return PlaneFrame(
        joint_names=("",) * len(restraints),
        coordinates_m=np.concatenate(
            [whole.coordinates_m[own], between.reshape(-1, 2), whole.coordinates_m[far]]
        ),
        restraints=restraints,
        ends=np.concatenate(
            [np.stack([chains[:, :-1], chains[:, 1:]], axis=2).reshape(-1, 2), number[whole.ends[columns]]]
        ),
        hinges=np.concatenate([hinges.reshape(-1, 2), whole.hinges[columns]]),
        EA_kn=whole.EA_kn[on],
        EI_knm2=np.concatenate([EI_knm2, whole.EI_knm2[columns]]),
        GAs_kn=whole.GAs_kn[on],
    )


def _first_frequency_hz(model: PlaneFrame, masses_t: Array) -> float:
    stiffness = model.stiffness_matrix()
    free = np.flatnonzero(~model.restraints.ravel() & (stiffness.diagonal() > 0))
    factor = splu(stiffness[free][:, free].tocsc())
    roots = np.sqrt(masses_t[free // 3]) * (free % 3 == 1)
    flexibility = LinearOperator(
        (len(free), len(free)), lambda v: roots * factor.solve(roots * v), dtype=float
    )
    start = 1 + np.sin(np.arange(len(free)) ** 2.0)
    largest = eigsh(flexibility, k=1, v0=start, tol=1e-6, return_eigenvectors=False)[0]
    return 1 / (2 * math.pi * math.sqrt(largest))
