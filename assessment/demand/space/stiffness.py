"""A structure's layout as a mechanical frame."""

import math
from collections.abc import Mapping
from functools import cache

import numpy as np

from assessment.building import Building
from assessment.building.sections import Section
from assessment.building.space.layout import Link, SpaceLayout
from assessment.mechanics.space import SpaceFrame

_E_OVER_G = 2.4
_RIGID_EDGE = 100.0
"""A wall's edge over a beam as deep as its storey. Far stiffer would only cost digits."""
_RIGID_STUB = 1e4


def torsion_constant_mm4(section: Section) -> float:
    """Saint-Venant's J. A T is the sum of its two rectangles."""
    if section.shape == "circle":
        return math.pi * section.h_mm**4 / 32
    return sum(_of_a_rectangle(width, bottom - top) for width, top, bottom in section.strips_mm)


def _of_a_rectangle(one: float, other: float) -> float:
    """Roark's approximation of the series, which it meets within 0.5%."""
    short, long = sorted((one, other))
    return long * short**3 * (1 / 3 - 0.21 * short / long * (1 - (short / long) ** 4 / 12))


def gross_frame(building: Building, layout: SpaceLayout, squat: Mapping[int, float]) -> SpaceFrame:
    """With no stiffness factor. `squat` has the clear part of the length of columns between deep beams."""
    tables = building.structure
    assert tables is not None

    @cache
    def of_section(name: str) -> tuple[float, ...]:
        """EA, GJ, both EI and both GA_s."""
        section = building.sections[name]
        own = section.stiffness(building.materials)
        G_kn_mm2 = own.EA_kn / section.area_mm2 / _E_OVER_G
        lateral_EI = own.EI_knm2 * section.lateral_inertia_mm4 / section.inertia_mm4
        lateral_GAs = G_kn_mm2 * 5 / 6 * section.area_mm2 if section.flange else own.GAs_kn
        GJ = tables.torsion_stiffness * G_kn_mm2 * torsion_constant_mm4(section) / 1e6
        return own.EA_kn, GJ, own.EI_knm2, lateral_EI, own.GAs_kn, lateral_GAs

    def of_link(link: Link) -> tuple[float, ...]:
        host = layout.members[link.wall]
        section, (EA, GJ, EI, lateral_EI, *_) = (
            building.sections[host.sections[1]],
            of_section(host.sections[1]),
        )
        if link.axes[0][2]:
            rigid = _RIGID_STUB * max(link.length_m / host.length_m, 1.0) ** 3 * max(EI, lateral_EI)
            return EA, GJ, rigid, rigid, math.inf, math.inf
        E, t_m, height_m = 1e6 * EA / section.area_mm2, section.b_mm / 1e3, host.length_m
        rigid = _RIGID_EDGE * E * t_m * height_m**3 / 12
        # What meets a wall at right angles turns it only as far as a strip of one storey resists.
        twisting = E / _E_OVER_G * _of_a_rectangle(t_m, height_m)
        return _RIGID_EDGE * E * t_m * height_m, twisting, rigid, rigid, math.inf, math.inf

    values = np.array(
        [*(of_section(each.sections[1]) for each in layout.members), *map(of_link, layout.links)]
    )
    if not tables.shear_deformation:
        values[:, 4:] = np.inf
    for index, clear in squat.items():
        # With rigid joints of equal depth, a column sways as one of (L/L_c)³ times its EI does without them.
        values[index, 2:] /= (clear**3, clear**3, clear, clear)
    hinges = [*(each.hinges for each in layout.members), *((bool(k.axes[0][2]), False) for k in layout.links)]
    joints = layout.joints
    levels = sorted({joint.level for joint in joints if joint.is_on_floor})
    return SpaceFrame(
        joint_names=tuple(joint.id for joint in joints),
        coordinates_m=np.array([(joint.x_m, joint.y_m, joint.z_m) for joint in joints]),
        restraints=np.array([joint.restraints for joint in joints]),
        springs=np.array([joint.springs for joint in joints]),
        floors=np.array(
            [levels.index(joint.level) if joint.is_on_floor else -1 for joint in joints], np.intp
        ),
        ends=np.array([(bar.start, bar.end) for bar in layout.bars], np.intp),
        axes=np.array([bar.axes for bar in layout.bars]),
        releases=np.array(hinges)[:, :, None] & [False, True, True],
        EA_kn=values[:, 0],
        GJ_knm2=values[:, 1],
        EI_knm2=values[:, 2:4],
        GAs_kn=values[:, 4:],
    )
