"""How far the hinges turn in the cracked structure, by virtual work.

The analysis gives every member one stiffness. A real beam cracks far more than the compressed columns that
hold it, and more where it has fewer bars. That sends moment to some hinges which the analysis does not.
"""

import numpy as np

from assessment.codes.en1992.concrete import fctm
from assessment.core.arrays import Array, Indices
from assessment.mechanics.plastic import least_rotations
from assessment.phases.redistribution.hinges import Hinges
from assessment.phases.redistribution.kinks import MOST_CRACKED
from assessment.phases.redistribution.points import M, N
from assessment.phases.redistribution.shakedown import Shakedown

_STEPS = 20
_FIRST_YIELD, _SOFTENING = 0.9, 1.5
"""From this part of its resistance up to all of it, a section gains this part more curvature."""
_TENSION_STIFFENING = 0.5
"""β of EN 1992-1-1:2004 eq. 7.19, under lasting load. Only columns take it, where it is on the safe side."""


def cracked_rotations(work: Shakedown, hinges: Hinges) -> Array:
    """In radians, under the heaviest combination with every span loaded. Zero for a hinge on standby."""
    points, turning = work.points, hinges.take(np.flatnonzero(hinges.rotations))
    member, x_m, step_m, place = _sections_along(work)
    ratio = x_m / np.array([bar.length_m for bar in points.skeleton.members])[member]
    unit = turning.kinks.forces[:, M]
    unit = unit[:, member, 0] * (1 - ratio) + unit[:, member, 1] * ratio

    found = points.skeleton.first_order_at(member, x_m)
    none = np.zeros((1, M + 1, len(x_m)))
    effects = np.array(
        [found.get(name, none)[0, [N, M]] * work.scales.get(name, 1.0) for name in work.loads.actions]
    )
    # Wind has no sense that suits every hinge, and on the whole it moves no moment from beams to columns.
    actions = work.sections.basis.building.actions
    effects[[actions[name].kind == "wind" for name in work.loads.actions]] = 0.0
    heaviest = work.loads.worst_factors(np.abs(effects[:, 1]).sum(axis=1))
    N_kn, M_knm = np.tensordot(heaviest, effects, 1)
    M_knm = M_knm + turning.rotations @ unit

    model = points.skeleton.EI_knm2[member]
    flexibility = _flexibility(work, place, N_kn, M_knm, model)
    added = unit @ (M_knm * (flexibility - 1 / model) * step_m)
    # A section near its resistance has begun to yield. That counts only where it makes a hinge turn further.
    resisted_knm = np.maximum(work.sections.yielding(place, N_kn, np.copysign(1.0, M_knm)).moment / 1e6, 1e-9)
    softening = np.interp(np.abs(M_knm) / resisted_knm, (_FIRST_YIELD, 1.0), (0.0, _SOFTENING))
    added += np.maximum(unit * (M_knm * flexibility * softening * step_m), 0).sum(axis=1)
    stiffness, rotations = turning.kinks.stiffness, np.zeros(len(hinges))
    real = least_rotations(stiffness, stiffness @ turning.rotations + added)
    rotations[hinges.rotations > 0] = work.evened(turning, real)
    return rotations


def _sections_along(work: Shakedown) -> tuple[Indices, Array, Array, Indices]:
    """The member, the distance, the length and the place of equal steps along every member, between faces."""
    points, rows = work.points, []
    own = np.flatnonzero(~points.is_shifted)
    own = own[np.lexsort((points.x_m[own], points.member[own]))]
    for which in np.split(own, np.flatnonzero(np.diff(points.member[own])) + 1):
        edges = np.linspace(points.x_m[which[0]], points.x_m[which[-1]], _STEPS + 1)
        middles = (edges[:-1] + edges[1:]) / 2
        nearest = which[np.abs(points.x_m[which] - middles[:, None]).argmin(axis=1)]
        rows.append([points.member[nearest], middles, np.diff(edges), points.place[nearest]])
    member, x_m, step_m, place = np.hstack(rows)
    return member.astype(np.intp), x_m, step_m, place.astype(np.intp)


def _flexibility(work: Shakedown, place: Indices, N_kn: Array, M_knm: Array, model: Array) -> Array:
    """1/EI of each section under these forces."""
    sections, flexibility = work.sections, np.zeros(len(place))
    is_column = np.array([each.kind == "column" for each in sections.places])[place]
    for built, rows in sections.by_section(place):
        sagging, hogging = (sections.cracked_EI_knm2(int(place[rows[0]]), sense) for sense in (1, -1))
        cracked = np.maximum(np.where(M_knm[rows] > 0, sagging, hogging), MOST_CRACKED * model[rows])
        section = built.section
        whole = max(section.stiffness(sections.basis.building.materials).EI_knm2, sagging, hogging)
        stress = float(fctm(built.concrete["fck"])) - 1e3 * N_kn[rows] / section.area_mm2
        cracking_knm = np.maximum(stress, 0) * 2 * section.inertia_mm4 / section.h_mm / 1e6
        ratio = cracking_knm / np.maximum(np.abs(M_knm[rows]), 1e-9)
        zeta = np.where(is_column[rows], np.where(ratio < 1, 1 - _TENSION_STIFFENING * ratio**2, 0.0), 1.0)
        flexibility[rows] = zeta / cracked + (1 - zeta) / whole
    return flexibility
