"""The strip of a flat or waffle slab that one beam of an equivalent frame stands for, and its sections."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from assessment.building.bars import Layer, bar_area_mm2
from assessment.building.materials import Concrete, Material
from assessment.building.sections import Flange, Section, Stiffness
from assessment.building.slabs import Slab, StripBars, area_per_metre_mm2, bars_per_metre

Part = Literal["whole", "column", "middle"]


class StripSection(Section):
    """The section of an equivalent frame."""

    weighed_mm2: float = 0.0
    """The concrete whose weight it carries, in mm²."""
    stiffness_share: float = 1.0
    """The part of its width that stiffens the frame."""

    def stiffness(self, materials: Mapping[str, Material]) -> Stiffness:
        gross, concrete = super().stiffness(materials), materials[self.concrete]
        assert isinstance(concrete, Concrete)
        weight_kn_m = concrete.weight_kn_m3 * self.weighed_mm2 / 1e6
        return replace(gross, EI_knm2=self.stiffness_share * gross.EI_knm2, weight_kn_m=weight_kn_m)


@dataclass(frozen=True, kw_only=True)
class Strip:
    """Half of each panel beside a line of columns (EN 1992-1-1:2004, I.1.2). Widths are in mm."""

    name: str
    slab: Slab
    axis: str
    panels_m: tuple[float, float]
    """The spans across it. That of a side with no slab is zero."""
    span_m: float
    """The longest along its line."""
    is_weighed: bool
    """In a structure the floors' loads hold the slab's weight."""
    stiffness_share: float

    @property
    def width(self) -> float:
        return 500 * sum(self.panels_m)

    @property
    def head_width(self) -> float:
        """Of the solid head of a waffle slab, and else zero."""
        head = self.slab.ribs.head_mm if self.slab.ribs else 0.0
        return sum(min(head / 2, 500 * panel) for panel in self.panels_m)

    @property
    def column_width(self) -> float:
        """Figure I.1: a quarter of the shorter span on each side, and no less than the head."""
        return max(sum(250 * min(panel, self.span_m) for panel in self.panels_m), self.head_width)

    def section_name(self, *, at_support: bool) -> str:
        """In no language: the slab, its direction, its widths in m, and the sign of its moment."""
        widths = f"{self.width / 1e3:.4g}/{self.column_width / 1e3:.4g}"
        return f"{self.name} {self.axis} {widths} M{'+-'[at_support]}"

    @cached_property
    def sections(self) -> dict[tuple[Part, bool], Section]:
        """Of each part that it has, at a support (True) and in the span."""
        column, middle = self.slab.bars_along(self.axis)
        bands: dict[Part, list[tuple[StripBars, float]]] = {"column": [(column, self.column_width)]}
        if self.width - self.column_width > 1:
            bands["middle"] = [(middle, self.width - self.column_width)]
        bands["whole"] = [*bands["column"], *bands.get("middle", ())]
        return {
            (part, at_support): self._section(
                own, at_support, self.head_width * (at_support and part != "middle")
            )
            for part, own in bands.items()
            for at_support in (True, False)
        }

    @cached_property
    def rib(self) -> Section:
        """One rib of the column strip, where it leaves the head."""
        assert self.slab.ribs is not None
        return self._section([(self.slab.bars_along(self.axis)[0], self.slab.ribs.spacing_mm)], True, 0.0)

    @cached_property
    def over_column(self) -> Section:
        """A solid metre of the column strip, without the ribs' stirrups."""
        solid = self._section([(self.slab.bars_along(self.axis)[0], 1e3)], True, 1e3)
        return solid.model_copy(update={"stirrups": None})

    @property
    def rho_across(self) -> float:
        """The ratio of the other direction's top bars over a column."""
        slab, top = self.slab, self.slab.bars_along("y" if self.axis == "x" else "x")[0].top
        return area_per_metre_mm2(top, slab.rib_spacing_mm) / (1e3 * (slab.h_mm - slab.edge_mm))

    def _section(self, bands: Sequence[tuple[StripBars, float]], at_support: bool, solid: float) -> Section:
        """`solid` is the width that a head fills."""
        slab, ribs, width = self.slab, self.slab.ribs, sum(width for _, width in bands)
        tops = [(bars.top if at_support else bars.top_in_span, own) for bars, own in bands]
        bottoms = [((at_support and bars.bottom_at_supports) or bars.bottom, own) for bars, own in bands]
        layers = (self._layer(tops, slab.edge_mm), self._layer(bottoms, slab.h_mm - slab.edge_mm))
        web, flange, stirrups = width, None, None
        if ribs is not None and (count := (width - solid) / ribs.spacing_mm) > 1e-6:
            web = solid + count * ribs.width_mm
            flange = Flange.model_construct(width_mm=width, thickness_mm=ribs.topping_mm)
            if ribs.stirrups is not None and at_support:
                legs = max(math.floor(count * ribs.stirrups.legs + 1e-6), 1)
                stirrups = ribs.stirrups.model_copy(update={"legs": legs})
        return StripSection.model_construct(
            given_b_mm=round(web, 1),
            given_h_mm=slab.h_mm,
            flange=flange,
            concrete=slab.concrete,
            steel=slab.steel,
            bars=tuple(filter(None, layers)),
            stirrups=stirrups,
            weighed_mm2=width * slab.mean_depth_mm * self.is_weighed,
            stiffness_share=self.stiffness_share,
        )

    def _layer(self, bands: Sequence[tuple[str | None, float]], depth_mm: float) -> Layer | None:
        """As bars of the least size among them, which is the one that corrosion thins most."""
        spacing = self.slab.rib_spacing_mm
        sizes = [size for words, _ in bands if words for size, _ in bars_per_metre(words, spacing)]
        if not sizes:
            return None
        area = sum(area_per_metre_mm2(words, spacing) * width / 1e3 for words, width in bands)
        count = math.ceil(area / bar_area_mm2(min(sizes)) - 1e-6)
        return Layer.model_construct(given_area_mm2=area, given_count=count, depth_mm=depth_mm)
