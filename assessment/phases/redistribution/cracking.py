"""What a hinge's section does in service, where its moment is still the elastic one."""

from dataclasses import dataclass

import numpy as np

from assessment.codes.en1992.concrete import fctm
from assessment.codes.en1992.cracking import GREATEST_STEEL_STRESS, crack_width
from assessment.phases.redistribution.capacity import HingeState
from assessment.phases.redistribution.points import M, N
from assessment.phases.redistribution.shakedown import Shakedown

ASSUMED_DIAMETER_MM = 16.0
_ELASTIC_LEVER = 0.88
"""Of d, in a cracked section whose neutral axis is at about a third of it."""


@dataclass(frozen=True, kw_only=True)
class Cracking:
    steel_stress_mpa: float
    """Under the characteristic combination (DB-SE eq. 4.6), in MPa, as if the bars stayed elastic."""
    is_overstressed: bool
    """Whether that is past 0.8·f_yk (EN 1992-1-1 7.2(5)), so that cracks may stay open."""
    crack_width_mm: float | None
    """w_k under the quasi-permanent combination (7.3.4), in mm. None if the bars yield under it."""
    is_diameter_assumed: bool
    """The file gives the bars by their area, and they are taken to be of 16 mm."""


def cracking_at(work: Shakedown, hinge: HingeState) -> Cracking:
    points, sections, sense = work.points, work.sections, hinge.terms.sense
    place = points.place[[hinge.point]]
    built, building = sections.built[place[0]], sections.basis.building
    state = sections.yielding(place, np.zeros(1), np.array([float(sense)]))
    area, d, h = state.area.item(), state.d.item(), built.h_mm
    section = built.section
    pulled = [
        layer
        for layer in section.bars
        if layer.depth_mm is None or sense * (layer.depth_mm - section.h_mm / 2) > 0
    ]
    steel = section.steel_of((pulled or section.bars)[0])
    fyk, Es = built.strength_mpa(steel), getattr(building.materials[steel], "Es_mpa", 200_000.0)

    # The stress of each action, from its moment about the bars in tension.
    stresses = []
    for name in work.loads.actions:
        N_n, M_nmm = (
            1e3 * points.effects[name][:, N, hinge.point],
            1e6 * points.effects[name][:, M, hinge.point],
        )
        stresses.append(((sense * M_nmm - N_n * (d - h / 2)) / (_ELASTIC_LEVER * d) + N_n).max() / area)
    actions, loads = [building.actions[name] for name in work.loads.actions], sections.basis.loads
    is_permanent = np.array([action.is_permanent for action in actions])
    sizes = np.array([loads[name].representative if name in loads else 1.0 for name in work.loads.actions])
    gamma = [action.gamma.unfavourable for action in actions]
    psi_2 = [0 if action.is_permanent else action.psi.quasi_permanent for action in actions]
    rare = work.loads.with_factors(lambda factors: np.where(is_permanent, sizes, factors / gamma))
    lasting = work.loads.with_factors(lambda factors: np.where(is_permanent, sizes, (factors > 0) * psi_2))
    characteristic, quasi_permanent = (
        max(float(each.greatest(np.array(stresses))), 0.0) for each in (rare, lasting)
    )

    diameters = [group.diameter_mm for layer in pulled for group in layer.groups]
    diameter = max(diameters, default=ASSUMED_DIAMETER_MM)
    width = crack_width(
        sigma_s=quasi_permanent,
        Es=Es,
        alpha_e=Es * section.inertia_mm4 / (1e9 * section.stiffness(building.materials).EI_knm2),
        fctm=float(fctm(built.concrete["fck"])),
        As=area,
        b=built.b_mm,
        h=h,
        d=d,
        x=3 * (1 - _ELASTIC_LEVER) * d,
        diameter=diameter,
        is_plain=getattr(building.materials[steel], "ribbed", None) is False,
    )
    return Cracking(
        steel_stress_mpa=characteristic,
        is_overstressed=characteristic > GREATEST_STEEL_STRESS * fyk,
        crack_width_mm=width if quasi_permanent < fyk else None,
        is_diameter_assumed=not diameters,
    )
