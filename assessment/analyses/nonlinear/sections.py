"""A member's section with its real materials, at their medians or sampled, as the hinge models see it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from assessment.analyses.nonlinear.bond import Bond
from assessment.analyses.nonlinear.draws import Draws
from assessment.building import Building
from assessment.building.sections import Section
from assessment.codes import en1998_3
from assessment.core.arrays import Array
from assessment.evidence.changes import Changes
from assessment.evidence.geometry import Geometry
from assessment.modes import SectionCapacity, outline, webs
from reliability.distributions import Distribution

SIGNS = np.array([[1.0], [-1.0]])
_STRENGTH_RANGE_MPA = (0.5, 1e4)
_NO_STEEL_MPA = 400.0
"""Stands in where there is no steel, and so only ever multiplies an area of zero."""
_NO_TIES_SPACING_M = 10.0


@dataclass(frozen=True, kw_only=True, eq=False)
class KnownSection:
    """A section, and what is known of it in one zone and under one corrosion."""

    name: str
    section: Section
    is_column: bool
    strengths: Mapping[str, tuple[str, Distribution]]
    """By material: the name of its random variable, and its distribution."""
    geometry: Geometry
    years: float
    """From now to the end of the building's life, to which corrosion is carried."""
    bond: Bond
    lap_factor: float
    """The part of their yield force that lapped bars reach."""
    is_on_its_side: bool = False
    """The section is turned a quarter from the one that `geometry` surveys."""

    @property
    def is_retrofitted(self) -> bool:
        return self.section.core is not None or self.section.angles is not None


class SectionSamples:
    """Arrays broadcast to (samples, 2, ...), with the bottom face in tension first. No draws: the medians."""

    def __init__(self, building: Building, known: KnownSection, draws: Draws | None) -> None:
        def value(name: str, distribution: Distribution) -> Array:
            standard = np.zeros(1) if draws is None else draws.standard(name)[:, 0]
            return np.reshape(distribution.from_standard(standard), (-1, 1, 1))

        self.known, self._building = known, building
        self.strengths = {
            material: np.clip(value(*variable), *_STRENGTH_RANGE_MPA)
            for material, variable in known.strengths.items()
        }
        dimensions = {
            name: estimate.representative
            if draws is None
            else value(f"{known.name} {name}", estimate.distribution)
            for name, estimate in known.geometry.variables.items()
        }
        changes = known.geometry.changes(dimensions, known.years) or Changes()
        if known.is_on_its_side:
            changes = replace(changes, width_factor=changes.height_factor, height_factor=changes.width_factor)
        lapped = {
            key: getattr(changes, key) * known.lap_factor
            for key in ("bar_area_factor", "top_loss", "bottom_loss")
        }
        self.changes = replace(changes, **lapped)

    @cached_property
    def capacity(self) -> SectionCapacity:
        return self._capacity(self.known.section)

    @cached_property
    def without_cfrp(self) -> SectionCapacity:
        return self._capacity(self.known.section.model_copy(update={"laminates": ()}))

    @cached_property
    def axial_range_kn(self) -> Array:
        """(samples, 2, 1): the tension and the compression that the section carries with no moment."""
        return np.maximum(1 / self.without_cfrp.utilisation(SIGNS), 1.0)

    def moments_knm(self, axial_kn: Array, *, cfrp: bool = True) -> Array:
        capacity = self.capacity if cfrp else self.without_cfrp
        return np.maximum(np.nan_to_num(SIGNS * capacity.moment_knm(axial_kn, SIGNS)), 0.0)

    def dimensions(self, bar_diameter_mm: float) -> dict[str, Any]:
        """The geometric fields of `HingeSections`, in metres."""
        section, changes = self.known.section, self.changes
        size, (bottom, top) = outline.size(section, changes), webs.chords(section, changes, lateral=False)
        drawn = outline.size(section, Changes())
        # With no bars at all, the lever arm is that of a usual cover.
        depths = _by_sense(*(np.where(chord.d > 0, chord.d, 0.9 * size.height) for chord in (bottom, top)))
        spacings = [part.stirrups.spacing_mm for part in (section, section.core) if part and part.stirrups]
        spacings += [section.angles.battens.spacing_mm] if section.angles else []
        spacing = min(spacings, default=1e3 * _NO_TIES_SPACING_M)
        cover = np.maximum(size.height - depths.min(axis=1, keepdims=True), 1.0)
        core = np.maximum(bottom.width - 2 * cover, 1.0), np.maximum(size.height - 2 * cover, 1.0)
        return {
            "b": bottom.width / 1e3,
            "h": size.height / 1e3,
            "d": depths / 1e3,
            "area": section.area_mm2 / 1e6 * size.web / drawn.web * size.height / drawn.height,
            "tension_bars": np.maximum(_by_sense(bottom.area, top.area), 0.0) / 1e6,
            "compression_bars": np.maximum(_by_sense(top.area, bottom.area), 0.0) / 1e6,
            "all_bars": np.maximum(sum(point.area for point in outline.layers(section, changes)), 0.0) / 1e6,
            "bar_diameter": max(filter(None, (row[2] for row in section.layers_mm)), default=bar_diameter_mm)
            / 1e3,
            "tie_ratio": np.maximum(sum(tie.area_per_mm for tie in self._ties), 0.0) / bottom.width,
            "spacing": spacing / 1e3,
            "confinement": en1998_3.confinement_effectiveness(spacing, *core),
            "jacket_factor": section.monolithic_factor if section.core else 1.0,
        }

    def materials(self, divisors: Mapping[str, float]) -> dict[str, Any]:
        """The fields of `HingeMaterials`, with each strength over its divisor."""
        section = self.known.section
        strengths = {name: strength / divisors.get(name, 1.0) for name, strength in self.strengths.items()}
        old = section.core.area_mm2 / section.area_mm2 if section.core else 0.0
        bars = [(area, steel) for area, _, _, steel in section.layers_mm]
        total = sum(area for area, _ in bars)
        return {
            "fc": (1 - old) * strengths[section.concrete] + old * strengths[section.original.concrete],
            "fy": sum(area * strengths[steel] for area, steel in bars) / total if bars else _NO_STEEL_MPA,
            "tie_force": np.maximum(sum(tie.area_per_mm * strengths[tie.material] for tie in self._ties), 0)
            / 1e3,
        }

    @cached_property
    def _ties(self) -> list[webs.Ties]:
        return webs.ties(self.known.section, self.changes, lateral=False)

    def _capacity(self, section: Section) -> SectionCapacity:
        return SectionCapacity(self._building, section, strengths=self.strengths, changes=self.changes)


def _by_sense(positive: Any, negative: Any) -> Array:
    return np.where(SIGNS > 0, positive, negative).reshape(-1, 2, 1)
