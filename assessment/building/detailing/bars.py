"""How bars are bent, anchored and lapped. A key left out is not known; `false` says that there is none."""

from typing import Annotated, Any, Literal, TypeVar

from pydantic import AfterValidator, Discriminator, Field, StrictBool, StrictInt, Tag

from assessment.building.bars import BarDiameter, Spacing, bar_area_mm2, parse_bars
from assessment.building.quantities import Fraction, plausible
from assessment.core.wording import phrase, tr
from assessment.files.toml import Number, Schema

TableT = TypeVar("TableT")


def _table_or_false(value: Any) -> str:
    return "<false>" if isinstance(value, bool) else "<table>"


def _readable(notation: str) -> str:
    parse_bars(notation)
    return notation


def _in_millimetres(value: float) -> float:
    if 0 < abs(value) < 5:
        raise ValueError(phrase("{value:g} mm is too short to be meant; is it in another unit?", value=value))
    return value


OrFalse = Annotated[
    Annotated[TableT, Tag("<table>")] | Annotated[Literal[False], Tag("<false>")],
    Discriminator(_table_or_false),
]
Bars = Annotated[str, AfterValidator(_readable)]
LengthMm = Annotated[Number, Field(ge=0, le=50_000), AfterValidator(_in_millimetres)]
OffsetMm = Annotated[Number, Field(ge=-5_000, le=50_000), AfterValidator(_in_millimetres)]
Bend = Annotated[Number, Field(ge=0, le=180)]
Slope = Annotated[Number, plausible(5, 75, tr("degrees"))]


def bars_area_mm2(notation: str) -> float:
    return sum(group.count * bar_area_mm2(group.diameter_mm) for group in parse_bars(notation))


class Mesh(Schema):
    """Parallel bars in one direction, in one layer or near both faces."""

    diameter_mm: BarDiameter
    """The bars' diameter, in mm."""
    spacing_mm: Spacing
    """The bars' spacing in each layer, in mm."""
    layers: Annotated[StrictInt, Field(ge=1, le=6)]
    """The number of layers."""

    @property
    def area_mm2_m(self) -> float:
        return self.layers * bar_area_mm2(self.diameter_mm) * 1e3 / self.spacing_mm


class Crossties(Schema):
    diameter_mm: BarDiameter | None = None
    """The crossties' diameter, in mm."""
    hook_deg: Bend | None = None
    """The angle through which the hooks are bent, in degrees."""
    hook_length_mm: LengthMm | None = None
    """The length of a hook's straight end, in mm."""


class Hoops(Schema):
    """The shape of the stirrups at a member's ends, or at a wall's edges."""

    closed: StrictBool | None = None
    """Whether the stirrups are closed."""
    hook_deg: Bend | None = None
    """The angle through which the hooks are bent, in degrees."""
    hook_length_mm: LengthMm | None = None
    """The length of a hook's straight end, in mm."""
    crossties: OrFalse[Crossties] | None = None
    """The legs beyond the outer hoop's. `false` where they belong to further closed hoops."""
    leg_spacing_mm: LengthMm | None = None
    """The widest gap between legs, in mm, in place of what the section gives."""
    unsupported_mm: LengthMm | None = None
    """The longest side of a hoop that holds a bar by bending, in mm; 0 if every bar is at a leg."""


class Anchorage(Schema):
    length_mm: LengthMm | None = None
    """The anchored length along the bar, with its tail, in mm."""
    bend_deg: Bend | None = None
    """The angle through which the bar is bent, in degrees."""
    tail_mm: LengthMm | None = None
    """The length of the tail beyond the bend, in mm."""
    tail_inwards: StrictBool | None = None
    """The tail lies at the far side of the joint or footing, and points to the member's opposite face."""


class Laps(Schema):
    kind: Literal["lap", "welded", "coupler", "bearing"] = "lap"
    """How the bars are spliced."""
    certified: StrictBool | None = None
    """Whether a welded or coupled splice is certified for seismic loading."""
    length_mm: LengthMm | None = None
    """The length of a lap, in mm."""
    fraction: Fraction | None = None
    """The fraction of the bars that is spliced in one section."""
    alpha_e: Annotated[Number, Field(ge=1, le=3)] | None = None
    """The factor on the lap's length, from CIRSOC 201 Table 26. The default is unverified."""
    allowed_fraction: Fraction | None = None
    """The fraction that CIRSOC 201 18.6.2 allows in one section. Left out, 0.5 (unverified)."""
