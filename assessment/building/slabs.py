"""`[slabs.NAME]`: a flat or waffle slab, which a frame or a structure names as the section of its beams."""

from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from assessment.building.bars import Stirrups, bar_area_mm2, parse_bars
from assessment.building.quantities import DimensionMm, Name, plausible
from assessment.building.stirrup_notation import parse_stirrups
from assessment.core.wording import phrase, tr
from assessment.files.toml import Number, Schema

_PLAUSIBLE_SPACING_MM = (30, 1000)


def bars_per_metre(notation: str, rib_spacing_mm: float | None) -> list[tuple[float, float]]:
    """The diameter in mm and the number in one metre of each term: `Ø16/150`, or `2Ø16` in each rib."""
    found = []
    for term in notation.split("+"):
        if "/" in term or "@" in term:
            keys = parse_stirrups(term, None)
            if not _PLAUSIBLE_SPACING_MM[0] <= keys["spacing_mm"] <= _PLAUSIBLE_SPACING_MM[1]:
                raise ValueError(
                    phrase("the spacing in {term} is not plausible; give it in mm", term=repr(term.strip()))
                )
            found.append((keys["diameter_mm"], 1e3 / keys["spacing_mm"]))
        elif rib_spacing_mm is None:
            raise ValueError(
                phrase(
                    '{term} has no spacing; in a solid slab write, say, "Ø16/150"', term=repr(term.strip())
                )
            )
        else:
            found += [(each.diameter_mm, 1e3 * each.count / rib_spacing_mm) for each in parse_bars(term)]
    return found


def area_per_metre_mm2(notation: str | None, rib_spacing_mm: float | None) -> float:
    terms = bars_per_metre(notation, rib_spacing_mm) if notation else []
    return sum(count * bar_area_mm2(diameter) for diameter, count in terms)


def _readable(notation: str) -> str:
    bars_per_metre(notation, 1e3)
    return notation


SlabBars = Annotated[str, Field(max_length=200), AfterValidator(_readable)]


class StripBars(Schema):
    """Each is a size and a spacing in mm, as "Ø16/150 + Ø10/200", or the bars of one rib, as "2Ø16"."""

    top: SlabBars
    """The top bars over the supports, as far as the beam's `support_zone`."""
    bottom: SlabBars
    """The bottom bars in the spans."""
    top_in_span: SlabBars | None = None
    """The top bars that go on through the spans, such as a mesh. Left out, there are none."""
    bottom_at_supports: SlabBars | None = None
    """The bottom bars that are anchored at the supports. Left out, they are those of the spans."""


class Ribs(Schema):
    """Makes it a waffle slab, alike in both directions."""

    width_mm: DimensionMm
    """The least width of a rib, in mm."""
    spacing_mm: Annotated[Number, plausible(300, 1500, "mm")]
    """Between the ribs' axes, in mm."""
    topping_mm: Annotated[Number, plausible(25, 300, "mm")]
    """The thickness of the slab over the voids, in mm."""
    head_mm: Annotated[Number, plausible(500, 10_000, "mm")]
    """The side of the solid head that is centred on each column, in mm. An edge cuts it off."""
    stirrups: Stirrups | None = None
    """Those of each rib, where it leaves the head."""


class Slab(Schema):
    """A slab on columns, checked by equivalent frames with column and middle strips."""

    h_mm: Annotated[Number, plausible(100, 1500, "mm")]
    """Its whole depth, in mm."""
    edge_mm: Annotated[Number, plausible(15, 200, "mm")]
    """From a face to the bars' axis, as the mean of the two directions, in mm."""
    concrete: Name
    """The name of its concrete."""
    steel: Name
    """The name of its bars' material."""
    ribs: Ribs | None = None
    """Its ribs and solid heads. Left out, it is solid."""
    column_strip: StripBars
    """The bars within a quarter of the shorter span on each side of a line of columns."""
    middle_strip: StripBars
    """The bars between the column strips."""
    column_strip_y: StripBars | None = None
    """Those that run along y, where they differ."""
    middle_strip_y: StripBars | None = None
    """Those that run along y, where they differ."""

    def bars_along(self, axis: str) -> tuple[StripBars, StripBars]:
        """Of the column strip and of the middle one."""
        if axis == "x":
            return self.column_strip, self.middle_strip
        return self.column_strip_y or self.column_strip, self.middle_strip_y or self.middle_strip

    @property
    def rib_spacing_mm(self) -> float | None:
        return self.ribs.spacing_mm if self.ribs else None

    @property
    def mean_depth_mm(self) -> float:
        """Its concrete over its area, away from the heads."""
        if self.ribs is None:
            return self.h_mm
        voids = (1 - self.ribs.width_mm / self.ribs.spacing_mm) ** 2
        return self.h_mm - voids * (self.h_mm - self.ribs.topping_mm)

    @model_validator(mode="after")
    def _can_be_built(self) -> Self:
        if 3 * self.edge_mm > self.h_mm:
            raise ValueError(tr("`edge_mm` is over a third of `h_mm`; it is from a face to the nearest bars"))
        if self.ribs and (self.ribs.width_mm >= self.ribs.spacing_mm or self.ribs.topping_mm >= self.h_mm):
            raise ValueError(tr("its `ribs` leave no void; leave them out for a solid slab"))
        for strip in (*self.bars_along("x"), *self.bars_along("y")):
            for _, notation in strip:
                if area_per_metre_mm2(notation, self.rib_spacing_mm) > 0.08 * 1e3 * self.h_mm:
                    raise ValueError(
                        phrase(
                            "{notation} fills over 8% of the slab; is a size in another unit?",
                            notation=repr(notation),
                        )
                    )
        return self
