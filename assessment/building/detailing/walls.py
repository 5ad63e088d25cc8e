"""`[[detailing.walls]]`, `[[detailing.coupling_beams]]` and `[[detailing.diaphragms]]`."""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, StrictBool, model_validator

from assessment.building.bars import BarDiameter, Spacing, Stirrups, parse_bars
from assessment.building.detailing.bars import (
    Anchorage,
    Bars,
    Hoops,
    Laps,
    LengthMm,
    Mesh,
    OrFalse,
    Slope,
    bars_area_mm2,
)
from assessment.building.detailing.members import EndHoops
from assessment.building.members import Force, Forces, LengthM
from assessment.building.quantities import Name, plausible
from assessment.core.wording import phrase, tr
from assessment.files.toml import Number, Schema

Thickness = Annotated[Number, plausible(50, 2_000, "mm")]
Height = Annotated[Number, plausible(0.5, 500, "m")]
_MOST_STEEL = 0.15


class Edge(Schema):
    """Each of a wall's two ends. Its bars stand in two rows, in place of the web's."""

    bars: Bars
    """All the vertical bars of one edge, such as 8Ø16."""
    length_mm: Annotated[Number, plausible(100, 10_000, "mm")]
    """The edge's length along the wall, in mm."""
    cover_mm: Annotated[Number, plausible(5, 150, "mm")]
    """The cover to the outside of the hoops, in mm."""
    stirrups: OrFalse[Stirrups] | None = None
    """The edge's hoops, or `false`. `legs` run along the wall, and `lateral_legs` across it."""
    height_m: Height | None = None
    """The height up to which the hoops are placed, in m."""


class Bracing(Schema):
    """Cross walls, cast with this one, that hold both its vertical edges."""

    spacing_m: LengthM
    """The distance between the cross walls, in m."""
    length_m: LengthM
    """The cross walls' length in plan, in m."""
    thickness_mm: Thickness
    """The cross walls' thickness, in mm."""


class WallLaps(Laps):
    critical_fraction: Annotated[Number, Field(ge=0, le=1)] | None = None
    """The fraction of the bars that is spliced in one section of the critical zone."""
    stagger_mm: LengthMm | None = None
    """The distance by which the splices of the critical zone are staggered, in mm."""


class UpperSection(Schema):
    """A wall's section above its base. What it leaves out is as in the section below."""

    z_m: Height
    """The section's height above the wall's base, in m."""
    forces: dict[str, Forces]
    """Each action's characteristic forces at this section."""
    thickness_mm: Thickness | None = None
    """The wall's thickness from here up, in mm."""
    vertical: Mesh | None = None
    """The web's vertical bars from here up."""
    horizontal: Mesh | None = None
    """The web's horizontal bars from here up."""
    edge_bars: Bars | None = None
    """The bars of each edge from here up, such as 6Ø12."""


class Wall(Schema):
    id: Name
    """The wall's name."""
    concrete: Name
    """The name of the concrete, in `[materials]`."""
    steel: Name
    """The name of the reinforcing steel, in `[materials]`."""
    length_m: Annotated[Number, plausible(0.3, 20, "m")]
    """The wall's length in plan, in m."""
    thickness_mm: Thickness
    """The wall's thickness at its base, in mm."""
    height_m: Height
    """The wall's whole height, in m."""
    storey_height_m: Height
    """The first storey's height between the axes of the slabs, in m."""
    special_ductility: StrictBool = False
    """Whether the wall was designed for special ductility, by 6.3.4.2 and 6.9.3."""
    vertical: Mesh
    """The web's vertical bars."""
    horizontal: Mesh
    """The web's horizontal bars."""
    edge: OrFalse[Edge] | None = None
    """The bars and hoops at each of the wall's two ends, or `false` if there are none."""
    forces: dict[str, Forces] = Field(default_factory=dict)
    """Each action's characteristic forces at the base."""
    above: Annotated[tuple[UpperSection, ...], Field(max_length=200)] = ()
    """Sections above the base, from the lowest. Each keeps what it leaves out from the one below."""
    elastic_shear_kn: Force | None = None
    """The seismic base shear before any redistribution among the walls, in kN."""
    bracing: Bracing | None = None
    """Cross walls that hold both its vertical edges."""
    hoops: Hoops | None = None
    """The shape of the hoops at the edges."""
    anchorage: Anchorage | None = None
    """How the vertical bars are anchored in the foundation."""
    laps: OrFalse[WallLaps] | None = None
    """How the vertical bars are spliced, or `false` if they are not."""
    horizontal_anchored: StrictBool | None = None
    """Whether the horizontal bars are continuous, and anchored at the edges (6.8.4)."""
    top_anchored: StrictBool | None = None
    """Whether the vertical bars are anchored at the top (6.7.6.3)."""
    web_ties: StrictBool | None = None
    """Whether ties hold the web's vertical bars against buckling (6.10)."""
    rough_joints: StrictBool | None = None
    """Whether the casting joints are rough and clean (6.6.4)."""

    @model_validator(mode="after")
    def _can_be_built(self) -> Self:
        heights = [0.0, *(section.z_m for section in self.above), self.height_m]
        if any(second <= first for first, second in pairwise(heights)):
            raise ValueError(tr("the `z_m` of `above` must increase, and stay below `height_m`"))
        if self.storey_height_m > self.height_m:
            raise ValueError(tr("`storey_height_m` is more than the wall's `height_m`"))
        sections: list[Wall | UpperSection] = [self, *self.above]
        thinnest = min(section.thickness_mm or self.thickness_mm for section in sections)
        for mesh in filter(None, (section.vertical for section in sections)):
            if mesh.area_mm2_m > _MOST_STEEL * 1e3 * thinnest:
                raise ValueError(tr("the `vertical` bars do not fit in the wall; is a size in another unit?"))
        upper_bars = [section.edge_bars for section in self.above if section.edge_bars]
        if not self.edge:
            if upper_bars:
                raise ValueError(tr("`edge_bars` in `above` needs the wall's `edge`"))
            return self
        if self.edge.length_mm > 500 * self.length_m:
            raise ValueError(tr("the two edges are longer than the wall"))
        if 2 * self.edge.cover_mm + 40 > min(self.thickness_mm, self.edge.length_mm):
            raise ValueError(tr("the edge's `cover_mm` leaves no core"))
        for bars in (self.edge.bars, *upper_bars):
            if sum(group.count for group in parse_bars(bars)) < 4:
                raise ValueError(phrase("an edge needs four bars or more, not {bars}", bars=repr(bars)))
            if bars_area_mm2(bars) > _MOST_STEEL * self.edge.length_mm * thinnest:
                raise ValueError(
                    phrase("{bars} do not fit in the edge; is a size in another unit?", bars=repr(bars))
                )
        return self


class Ties(Schema):
    diameter_mm: BarDiameter
    """The ties' diameter, in mm."""
    spacing_mm: Spacing
    """The ties' spacing along the diagonal, in mm."""


class Diagonals(Schema):
    """Each of the two cages."""

    bars: Bars
    """The bars of one cage, such as 4Ø16."""
    angle_deg: Slope
    """The cage's angle to the horizontal, in degrees."""
    width_mm: LengthMm | None = None
    """The cage's width, in mm."""
    anchorage_mm: LengthMm | None = None
    """The length anchored in each wall, in mm."""
    ties: OrFalse[Ties] | None = None
    """The ties around each cage, or `false` if there are none."""


class CouplingBeam(Schema):
    """Equal beams between two walls, one at each of `levels_m`. `forces` are those of the worst."""

    id: Name
    """The name of this set of beams."""
    walls: Annotated[tuple[Name, ...], Field(min_length=2, max_length=2)]
    """The ids of the two walls that it couples, from left to right."""
    levels_m: Annotated[tuple[Height, ...], Field(min_length=1, max_length=500)]
    """The height of each beam above the walls' base, in m."""
    section: Name
    """The name of the section, which holds the edge bars, the side bars and the stirrups."""
    clear_length_m: LengthM
    """The length between the walls' faces, in m."""
    forces: dict[str, Forces] = Field(default_factory=dict)
    """Each action's characteristic forces in the worst of the beams."""
    diagonals: Diagonals | None = None
    """Each of the two diagonal cages, if the beam has them."""
    hoops: EndHoops | None = None
    """The shape and reach of the stirrups, in a beam without diagonals."""
    anchorage: Anchorage | None = None
    """How the bars are anchored in the walls, in a beam without diagonals."""
    continuous_bars: StrictBool | None = None
    """Whether the bars run the whole length, in a beam without diagonals."""


class Ribs(Schema):
    spacing_mm: Annotated[Number, plausible(200, 5_000, "mm")]
    """The ribs' spacing from centre to centre, in mm."""
    width_mm: Annotated[Number, plausible(30, 1_000, "mm")]
    """The ribs' width, in mm."""
    studied: StrictBool | None = None
    """The slab's stiffness and strength in its plane were checked, as ribs far apart require."""
    min_topping_mm: Thickness | None = None
    """The least topping by CIRSOC 201 21.2.2.1, in mm. The default is unverified."""


class Chords(Schema):
    """The bars along each of the two edges that resist bending in the slab's plane."""

    bars: Bars
    """The bars of one chord, such as 4Ø16."""
    lever_arm_m: LengthM
    """The distance between the two chords, in m."""


class Diaphragm(Schema):
    id: Name
    """The diaphragm's name."""
    slab: Literal["one-way", "two-way", "ribbed"]
    """The kind of slab: solid in one or in two directions, or ribbed."""
    concrete: Name
    """The name of the concrete, in `[materials]`."""
    steel: Name
    """The name of the reinforcing steel, in `[materials]`."""
    thickness_mm: Annotated[Number, plausible(20, 2_000, "mm")]
    """The thickness of the slab, or of a ribbed slab's topping, in mm."""
    connected_length_m: LengthM
    """The length along which the slab meets the wall or frame, in m."""
    main: Mesh
    """The bars in the slab's main direction."""
    secondary: Mesh
    """The bars across the main ones."""
    shear_along: Literal["main", "secondary"] | None = None
    """The bars along which the shear acts. Left out, the weaker ones."""
    ribs: Ribs | None = None
    """The ribs of a ribbed slab."""
    chords: OrFalse[Chords] | None = None
    """The bars along the edges that resist bending in the plane, or `false` if there are none."""
    forces: dict[str, Forces] = Field(default_factory=dict)
    """Each action's forces in the slab's plane: V where it meets the wall, and the greatest M."""

    @model_validator(mode="after")
    def _has_ribs_if_ribbed(self) -> Self:
        if (self.slab == "ribbed") != (self.ribs is not None):
            raise ValueError(tr("a ribbed slab, and no other, needs `ribs`"))
        return self
