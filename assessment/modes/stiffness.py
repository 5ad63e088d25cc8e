"""A section in service, before and after it cracks."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from assessment.building.materials import Cfrp, Concrete, Material, Steel
from assessment.building.sections import Section, elastic_modulus_mpa
from assessment.codes.en1992.concrete import fctm
from assessment.core.arrays import Array
from assessment.core.errors import InputError
from assessment.core.wording import tr
from assessment.evidence.changes import AS_DRAWN, Changes
from assessment.mechanics.section.elastic import Transformed
from assessment.modes import outline

_SLICES_OF_A_CIRCLE = 200


@dataclass(frozen=True, kw_only=True)
class CrackedStiffness:
    """In pure bending one way, with the steel transformed. Moments are sizes, without a sign."""

    EI_uncracked_knm2: float
    EI_cracked_knm2: float
    """Zero without steel."""
    M_cracking_knm: float
    neutral_axis_mm: float
    """Once cracked, from the compressed face."""


def cracked_stiffness(
    section: Section,
    materials: Mapping[str, Material],
    *,
    sign: int = 1,
    creep: float = 0.0,
    fck_mpa: float | None = None,
    changes: Changes | None = None,
) -> CrackedStiffness:
    """With the bottom face in tension if `sign` is 1, and the concrete's modulus over 1 + `creep`.

    The cracking moment is that of f_ctm (EN 1992-1-1 7.4.3), from `fck_mpa` or else the documented grade.
    """
    changes = changes or AS_DRAWN
    fck = fck_mpa or materials[section.concrete].grade_mpa
    if fck is None:
        raise InputError(
            tr("has no documented strength, so `fck_mpa` must be given"), f"materials.{section.concrete}"
        )

    def modulus(name: str) -> float:
        match materials[name]:
            case Concrete() as concrete:
                return elastic_modulus_mpa(
                    concrete.model_copy(update={"fck_mpa": concrete.fck_mpa or fck})
                ) / (1 + creep)
            case Steel() as steel:
                return steel.Es_mpa
            case Cfrp() as fibre:
                return fibre.Ef_mpa

    E, height = modulus(section.concrete), outline.size(section, changes).height
    blocks = outline.blocks(section, changes)
    ratios = [1.0] * len(blocks) if section.core is None else [1.0, modulus(section.core.concrete) / E - 1]
    strips = [
        (_slices(block) if section.shape == "circle" else np.array(block)[:, None]) * [[ratio], [1], [1]]
        for block, ratio in zip(blocks, ratios, strict=True)
    ]
    width, top, bottom = np.hstack(strips)
    steel = [
        (depth, area * (modulus(name) / E - 1), area * modulus(name) / E)
        for area, depth, _, name in outline.layers(section, changes)
    ]
    for sheet in section.laminates:
        if (sheet.face == "bottom") == (sign > 0):
            area = sheet.area_mm2 * modulus(sheet.cfrp) / E
            steel.append((height if sign > 0 else 0.0, area, area))
    depth, in_concrete, in_crack = np.array(steel).reshape(-1, 3).T
    if sign < 0:
        top, bottom, depth = height - bottom, height - top, height - depth
    transformed = Transformed(width, top, bottom, depth, in_concrete, in_crack)
    centroid, whole = transformed.uncracked()
    axis, cracked = transformed.cracked() if in_crack.any() else (0.0, 0.0)
    return CrackedStiffness(
        EI_uncracked_knm2=E * whole / 1e9,
        EI_cracked_knm2=E * cracked / 1e9,
        M_cracking_knm=float(fctm(fck)) * whole / (height - centroid) / 1e6,
        neutral_axis_mm=axis,
    )


def _slices(disc: outline.Block) -> Array:
    levels = np.linspace(-1, 1, _SLICES_OF_A_CIRCLE + 1)
    radius = disc.width / 2
    area_above = radius**2 * (np.arcsin(levels) + levels * np.sqrt(1 - levels**2))
    depths = disc.top + radius * (1 + levels)
    return np.stack([np.diff(area_above) / np.diff(depths), depths[:-1], depths[1:]])
