"""Sections of one kind, ready to be handed to the mechanics with any strengths."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from functools import cached_property, partial

import numpy as np

from assessment.building.materials import Cfrp, Material, Steel
from assessment.building.sections import Section
from assessment.codes.aci440 import debonding_strain
from assessment.codes.en1992.concrete import parabola_rectangle
from assessment.core.arrays import Array, Mask
from assessment.evidence.changes import AS_DRAWN, Changes
from assessment.mechanics.section.model import Bars, Blocks, Curve, Limits, Sections, Sheets
from assessment.modes import outline
from assessment.modes.table import SectionValues, Table, choose

_NO_STRAIN_LIMIT = 1.0
_Placement = Callable[[Section, Changes], list[outline.Point]]


def kind_of(section: Section) -> Hashable:
    """Sections can be stacked when this is equal. Their number of layers is alike, as padding costs time."""
    layer_class = max(len(section.bars) - 1, 3).bit_length()
    concretes = section.concrete, section.core and section.core.concrete
    return concretes, frozenset(section.material_names), section.shape, layer_class


class Stack:
    def __init__(
        self, sections: Sequence[Section], materials: Mapping[str, Material], others: Sequence[str] = ()
    ) -> None:
        """`others` are materials that a mode reads besides those of the sections."""
        first = sections[0]
        self.sections, self.materials = sections, materials
        self.names = tuple(dict.fromkeys((*first.material_names, *others)))
        self.concrete, self.core_concrete = first.concrete, first.core and first.core.concrete
        self.is_round = first.shape == "circle"
        self.steels = [name for name in self.names if isinstance(materials[name], Steel)]
        self.fibres = [name for name in self.names if isinstance(materials[name], Cfrp)]
        grade = max(materials[part.concrete].grade_mpa or 0 for part in (first, first.original))
        self.curve = Curve(*parabola_rectangle(grade))
        self.monolithic = np.array([each.monolithic_factor if each.core else 1.0 for each in sections])
        self.sizes = Table(sections, _size)
        self.blocks = Table(sections, outline.blocks)

    @cached_property
    def layers(self) -> Table:
        return self._steel_table(outline.layers)

    @cached_property
    def turned_rings(self) -> Table:
        return self._steel_table(partial(outline.layers, turn=0.5))

    @cached_property
    def points(self) -> Table:
        return self._steel_table(outline.points)

    @cached_property
    def is_symmetric(self) -> Mask:
        """Whether each section is the same upside down."""
        return np.array([_is_symmetric(section) for section in self.sections])

    def build(self, batch: SectionValues, steel: Table) -> Sections:
        """The rows of `batch`, with their steel laid out as in one of this stack's tables."""
        width, _, height, centroid = self.sizes.draw(batch)[:, 0]
        block_width, top, bottom = self.blocks.draw(batch)
        strength = np.full(top.shape, batch.design(self.concrete))
        if self.core_concrete:
            strength[-1] = batch.design(self.core_concrete) - strength[-1]
        area, depth, offset, modulus, which = steel.draw(batch)
        yielding = choose([batch.design(name) for name in self.steels] or [np.ones(len(batch))], which)
        return Sections(
            self.curve,
            self.is_round,
            height,
            width,
            centroid,
            Blocks(block_width, top, bottom, strength),
            Bars(np.maximum(area, 0), depth, offset, yielding, modulus),
            *(self._sheets(batch) if self.fibres else ()),
        )

    def concrete_of(self, batch: SectionValues) -> tuple[Array, Array, Array]:
        """The gross area, and its mean strength without and with the partial factor."""
        width, top, bottom = self.blocks.draw(batch)
        areas = width * (bottom - top) * (np.pi / 4 if self.is_round else 1)
        plain, design = batch.plain(self.concrete), batch.design(self.concrete)
        if not self.core_concrete:
            return areas.sum(axis=0), plain, design
        old = np.minimum(areas[1] / areas[0], 1)
        plain = plain + old * (batch.strengths[self.core_concrete] - plain)
        return areas[0], plain, design + old * (batch.design(self.core_concrete) - design)

    def _steel_table(self, place: _Placement) -> Table:
        moduli = {
            name: steel.Es_mpa for name in self.steels if isinstance(steel := self.materials[name], Steel)
        }

        def describe(section: Section, changes: Changes) -> list[tuple[float, ...]]:
            return [
                (area, depth, offset, moduli[name], self.steels.index(name))
                for area, depth, offset, name in place(section, changes)
            ]

        return Table(self.sections, describe, blank=(0, 0, 0, 200_000, 0))

    @cached_property
    def _laminates(self) -> Table:
        def describe(section: Section, changes: Changes) -> list[tuple[float, ...]]:
            rows: list[tuple[float, ...]] = []
            for sheet in section.laminates:
                fibre = self.materials[sheet.cfrp]
                assert isinstance(fibre, Cfrp)
                depth = outline.size(section, changes).height if sheet.face == "bottom" else 0.0
                shape = sheet.area_mm2, depth, sheet.width_mm / 2, sheet.thickness_mm * sheet.plies
                strains = sheet.initial_strain, sheet.strain_limit or _NO_STRAIN_LIMIT
                rows.append((*shape, *strains, fibre.Ef_mpa, self.fibres.index(sheet.cfrp)))
            return rows

        return Table(self.sections, describe, blank=(0, 0, 0, 1, _NO_STRAIN_LIMIT, _NO_STRAIN_LIMIT, 1, 0))

    def _sheets(self, batch: SectionValues) -> tuple[Sheets, Limits]:
        area, depth, half_width, thickness, initial, given_limit, modulus, which = self._laminates.draw(batch)
        rupture = choose([batch.design(name) for name in self.fibres], which) / modulus
        debonding = debonding_strain(
            fc=batch.design(self.concrete), Ef=modulus, thickness=thickness, eps_fu=rupture
        )
        limit = initial + np.minimum(debonding, given_limit)
        return Sheets(area * modulus, depth, initial), Limits(depth, half_width, limit)


def _is_symmetric(section: Section) -> bool:
    if section.flange is not None or section.laminates:
        return False
    if section.shape == "circle":
        return True
    steel = outline.points(section, AS_DRAWN)
    upright = sorted((round(depth, 6), area, offset, name) for area, depth, offset, name in steel)
    return upright == sorted((round(section.h_mm - depth, 6), *rest) for depth, *rest in upright)


def _size(section: Section, changes: Changes) -> list[Sequence[float]]:
    return [outline.size(section, changes)]
