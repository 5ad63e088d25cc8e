"""`[[retrofit]]`: measures laid over the building as it stands, in the order in which they are listed."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from assessment.building.bars import AxisDistance, Layer, Notation, Stirrups, parse_bars
from assessment.building.frame_tables import Names
from assessment.building.quantities import DimensionMm, Name, plausible
from assessment.building.sections import MAX_LAYERS, MonolithicFactor
from assessment.building.strengthening import Angles, InitialStrain, Strip
from assessment.core.wording import phrase, tr
from assessment.files.toml import Number, Schema

MAX_MEASURES = 10_000
PlaceName = Literal["start", "span", "end"]
PLACE_NAMES: tuple[PlaceName, ...] = ("start", "span", "end")
_MOST_JACKET_BARS = 96


class Jacket(Schema):
    """New concrete all round a rectangle or a circle, with `bars` spread evenly around it."""

    kind: Literal["jacket"]
    """The kind of measure: a concrete jacket."""
    members: Names
    """The members that it applies to: an id, a pattern such as "CD*", or a list of them."""
    thickness_mm: Annotated[Number, plausible(30, 1000, "mm")] | None = None
    """The jacket's thickness, in mm, in place of `b_mm` and `h_mm`."""
    b_mm: DimensionMm | None = None
    """The new outer width, in mm."""
    h_mm: DimensionMm | None = None
    """The new outer depth, in mm."""
    concrete: Name
    """The name of the jacket's concrete."""
    steel: Name
    """The name of the material of the jacket's reinforcement."""
    bars: Notation
    """All the jacket's bars, such as 8Ø16. On a rectangle, their number is a multiple of four."""
    edge_mm: AxisDistance = 40.0
    """From the jacket's face to the bars' axis, in mm."""
    stirrups: Stirrups
    """The jacket's stirrups: a table, or a text such as "Ø8/150"."""
    monolithic_factor: MonolithicFactor = 0.9
    """The factor on the resistances of the jacketed section."""

    @model_validator(mode="after")
    def _has_one_size(self) -> Self:
        outer = (self.b_mm is not None) + (self.h_mm is not None)
        if outer != (2 if self.thickness_mm is None else 0):
            raise ValueError(tr("give either `thickness_mm`, or the new outer `b_mm` and `h_mm`"))
        groups = parse_bars(self.bars)
        if len(groups) > 1 or groups[0].count > _MOST_JACKET_BARS:
            raise ValueError(
                phrase(
                    "`bars` are all of a jacket's, of one size and {limit} at most: 8Ø16",
                    limit=_MOST_JACKET_BARS,
                )
            )
        return self


class Cut(Schema):
    """A rectangle made smaller. Only the steel that is listed here is left in it."""

    kind: Literal["cut"]
    """The kind of measure: a section cut smaller."""
    members: Names
    """The members that it applies to: an id, a pattern such as "CD*", or a list of them."""
    b_mm: DimensionMm | None = None
    """The width that is left, in mm."""
    h_mm: DimensionMm | None = None
    """The depth that is left, in mm."""
    bars: Annotated[tuple[Layer, ...], Field(max_length=MAX_LAYERS)]
    """The layers of bars that are left."""
    stirrups: Stirrups | None = None
    """The stirrups that are left. Left out, there are none."""

    @model_validator(mode="after")
    def _cuts_something(self) -> Self:
        if self.b_mm is None and self.h_mm is None:
            raise ValueError(tr("give the `b_mm` or the `h_mm` that is left, or both"))
        return self


class Cage(Angles):
    kind: Literal["angles"]
    """The kind of measure: steel angles and battens."""
    members: Names
    """The members that it applies to: an id, a pattern such as "CD*", or a list of them."""


class Bonding(Strip):
    """Without `initial_strain`, the CFRP is bonded while the permanent actions are on the member."""

    kind: Literal["cfrp"]
    """The kind of measure: bonded CFRP."""
    members: Names
    """The members that it applies to: an id, a pattern such as "CD*", or a list of them."""
    places: Annotated[tuple[PlaceName, ...], Field(min_length=1)] = PLACE_NAMES
    """The parts of each member that get the CFRP."""
    initial_strain: InitialStrain | None = None
    """The face's strain at bonding, as a ratio. Left out, it is that of the permanent loads."""


Measure = Annotated[Jacket | Cut | Cage | Bonding, Field(discriminator="kind")]
Retrofit = Annotated[tuple[Measure, ...], Field(max_length=MAX_MEASURES)]
