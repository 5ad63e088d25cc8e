"""`[[slab_supports]]` and `[[slab_heads]]`: a slab where it bears on a column, and may punch."""

from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, StrictBool, StrictInt, model_validator

from assessment.building.bars import BarDiameter, Spacing
from assessment.building.declared import Declared
from assessment.building.members import Force
from assessment.building.quantities import DimensionMm, Name, plausible, require_known
from assessment.codes.punching import Position
from assessment.core.wording import phrase, tr
from assessment.files.toml import Number, Schema

RhoPercent = Annotated[Number, plausible(0.05, 8, tr("% (a percentage, not a ratio)"))]
OffsetMm = Annotated[Number, plausible(-20_000, 20_000, "mm")]
OverhangMm = Annotated[Number, plausible(0, 5000, "mm")]


def _both_ways(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else (value, value)


class Opening(Schema):
    """A rectangular hole in the slab."""

    centre_mm: tuple[OffsetMm, OffsetMm]
    """From the column's centre to the hole's, along the column's two sides, in mm."""
    size_mm: tuple[DimensionMm, DimensionMm]
    """The hole's sides, in the same order, in mm."""


class PunchingBars(Schema):
    """Links, studs or bent-up bars, in perimeters around the column."""

    diameter_mm: BarDiameter
    """The diameter of one leg, in mm."""
    legs: Annotated[StrictInt, Field(ge=1, le=50)]
    """The number of legs in one perimeter."""
    perimeters: Annotated[StrictInt, Field(ge=1, le=30)]
    """The number of perimeters."""
    spacing_mm: Spacing | None = None
    """The radial distance between perimeters, in mm. A single one needs none."""
    first_mm: Annotated[Number, plausible(10, 2000, "mm")]
    """From the column's face to the first perimeter, in mm."""
    angle_deg: Annotated[Number, Field(ge=30, le=90)] = 90.0
    """The angle of the legs to the slab's plane, in degrees."""
    steel: Name
    """The name of their material."""

    @model_validator(mode="after")
    def _can_cross_a_crack(self) -> Self:
        if self.perimeters > 1 and self.spacing_mm is None:
            raise ValueError(tr("several perimeters need `spacing_mm`"))
        if self.perimeters == 1 and self.angle_deg == 90:
            raise ValueError(
                tr("links need two perimeters (Anejo 19, 9.4.3); only bent-up bars count in one")
            )
        return self


class AroundColumn(Schema):
    openings: Annotated[tuple[Opening, ...], Field(max_length=20)] = ()
    """The holes near the column."""
    reinforcement: PunchingBars | None = None
    """The punching reinforcement."""

    def check_steel(self, declared: Declared, place: str) -> None:
        if self.reinforcement is not None:
            steels = declared.materials_of("rebar")
            require_known(self.reinforcement.steel, steels, tr("rebar"), f"{place}.reinforcement.steel")


class SupportForces(Schema):
    """The characteristic effects of one action, as they pass from the slab to the column."""

    V_kn: Force = 0.0
    """The reaction, in kN, positive under gravity."""
    M_knm: Force = 0.0
    """The unbalanced moment whose eccentricity is along c1, in kNm. Positive is away from the slab's edge."""
    M_lateral_knm: Force = 0.0
    """The same along c2, in kNm."""


class SlabSupport(AroundColumn):
    """A column under a slab, with the forces that pass between them."""

    id: Name
    """Its name, which must be unique among the members."""
    position: Position
    """Inside the slab, at its edge, or at its corner."""
    column_mm: tuple[DimensionMm, DimensionMm] | None = None
    """c1 and c2 of the column or its capital, in mm. c1 is along the eccentricity of M, across any edge."""
    diameter_mm: DimensionMm | None = None
    """The diameter of a round column, in mm, in place of `column_mm`."""
    overhang_mm: tuple[OverhangMm, OverhangMm] = (0.0, 0.0)
    """How far the slab goes past the column's outer faces, along c1 and c2, in mm."""
    d_mm: Annotated[Number, plausible(25, 3000, "mm")]
    """The mean effective depth of the two directions, in mm."""
    rho_percent: Annotated[
        tuple[RhoPercent, RhoPercent],
        BeforeValidator(_both_ways, json_schema_input_type=float | tuple[float, float]),
    ]
    """The ratio of top bars in each direction, over the column and 3d on each side, in %."""
    concrete: Name
    """The name of the slab's concrete."""
    approximate_beta: StrictBool = False
    """Whether β is at least 1.15, 1.4 or 1.5 by position, for forces whose moments are not known."""
    forces: Annotated[dict[str, SupportForces], Field(min_length=1)]
    """Each action's characteristic forces."""
    loads_kn_m2: dict[str, Annotated[Number, plausible(0.01, 200, "kN/m2")]] = Field(default_factory=dict)
    """The load on the slab that gave an action's forces, in kN/m², so that the admissible one is in kN/m²."""

    @property
    def element_id(self) -> str:
        return self.id

    @model_validator(mode="after")
    def _has_one_shape(self) -> Self:
        if (self.column_mm is None) == (self.diameter_mm is None):
            raise ValueError(tr("give either `column_mm = [c1, c2]` or `diameter_mm`"))
        edges = ("interior", "edge", "corner").index(self.position)
        if any(self.overhang_mm[edges:]):
            raise ValueError(
                phrase(
                    '`overhang_mm` is towards a side with no edge, as position = "{position}"',
                    position=self.position,
                )
            )
        return self

    def check_references(self, declared: Declared) -> None:
        place = f"slab_supports[{self.id!r}]"
        require_known(self.concrete, declared.materials_of("concrete"), tr("concrete"), f"{place}.concrete")
        self.check_steel(declared, place)
        for action in self.forces:
            require_known(action, declared.actions, tr("action"), f"{place}.forces.{action}")
        for action in self.loads_kn_m2:
            require_known(action, self.forces, tr("action with forces"), f"{place}.loads_kn_m2.{action}")


class SlabHead(AroundColumn):
    """What a frame or a structure does not show of the slab on some columns. A later entry changes its keys.

    Sizes and positions are along the frame and across it, or along x and y in a structure.
    """

    columns: Annotated[tuple[Name, ...], Field(min_length=1)] = ("*",)
    """The columns under the slab, as ids or patterns. Left out, all."""
    capital_mm: tuple[DimensionMm, DimensionMm] | None = None
    """The sides of a capital no wider than twice its depth on each side of the column, in mm."""
    rho_across_percent: RhoPercent | None = None
    """The top bars across a strip, in %. Left out, they are as those along it."""
    along_edge: StrictBool | None = None
    """Whether the slab's edge runs along the frame, flush with the column. Left out, it is not known."""

    def check_references(self, declared: Declared) -> None:
        self.check_steel(declared, "slab_heads")
