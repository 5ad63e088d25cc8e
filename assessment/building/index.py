"""`[index]`: the terms of the seismic index, storeys given directly, and the planned strengthening."""

from collections import Counter
from dataclasses import fields
from typing import Annotated, Literal, Self

from pydantic import Field, StrictBool, StrictInt, model_validator

from assessment.building.declared import Declared
from assessment.building.frame_tables import MAX_LEVELS, Names
from assessment.building.members import Force, LengthM
from assessment.building.quantities import (
    ConcreteStrength,
    DimensionMm,
    Name,
    SteelStrength,
    plausible,
    require_known,
)
from assessment.codes import hokyo, jbdpa, ntds94
from assessment.core.errors import InputError
from assessment.core.wording import phrase, tr
from assessment.files.toml import Number, Schema

MAX_ENTRIES = 500

Direction = Literal["x", "y"]
Level = Literal["first", "second", "detailed"]
StoreyNumber = Annotated[StrictInt, Field(ge=1, le=MAX_LEVELS)]
Quantity = Annotated[StrictInt, Field(ge=1, le=10_000)]
Placed = Annotated[tuple[Annotated[StrictInt, Field(ge=0, le=10_000)], ...], Field(max_length=MAX_LEVELS)]
Strength = Annotated[Number, plausible(0.1, 1e6, "kN")]
Ductility = Annotated[Number, Field(ge=0.5, le=5)]
Irregularity = Annotated[Number, Field(ge=0.2, le=1.2)]
Ageing = Annotated[Number, Field(ge=0.3, le=1)]
SteelRatio = Annotated[Number, plausible(0.0005, 0.04, tr("(a ratio, not a percentage)"))]


class Ntds94Site(Schema):
    """Co, To and Ct are unverified unless they are given."""

    zone: Annotated[StrictInt, Field(ge=1, le=2)]
    """The seismic zone of El Salvador's NTDS 94."""
    soil: Literal["S1", "S2", "S3", "S4"]
    """The soil profile."""
    occupancy: Literal["normal", "special", "essential"]
    """The category of occupancy, which gives the importance factor."""
    Co: Annotated[Number, Field(ge=1, le=5)] | None = None
    """The site coefficient C_o, in place of the soil's unverified one."""
    To_s: Annotated[Number, plausible(0.05, 3, "s")] | None = None
    """The site period T_o, in s, in place of the soil's unverified one."""
    Ct: Annotated[Number, Field(ge=0.02, le=0.15)] = ntds94.FRAME_PERIOD_FACTOR
    """The factor in the period's formula T = C_t·h^0.75, with h in m. The default is unverified."""
    height_m: Annotated[Number, plausible(2, 500, "m")] | None = None
    """The building's height, in m, for the period's formula. Left out, that of the frames."""


class Group(Schema):
    """Members whose strength and ductility are known."""

    strength_kn: Strength
    """The lateral strength of the whole group, in kN."""
    F: Ductility
    """The group's ductility index."""
    kind: Literal["columns", "walls"] = "columns"
    """Whether the members are columns or walls."""
    vital: StrictBool = True
    """The floor above falls when they fail."""


class Columns(Schema):
    """Equal columns, held against rotation at both ends. `h_mm` of the section lies along the direction."""

    section: Name
    """The name of the section, whose `h_mm` lies along the direction."""
    count: Quantity = 1
    """The number of equal columns."""
    clear_height_m: LengthM
    """The columns' clear height, in m."""
    N_kn: Force
    """The axial force of each under the seismic weight, in kN: negative in compression."""
    vital: StrictBool = True
    """The floor above falls when they fail."""

    @model_validator(mode="after")
    def _is_compressed(self) -> Self:
        if self.N_kn > 0:
            raise ValueError(tr("`N_kn` is positive in tension, so under its weight a column's is negative"))
        return self


class Walls(Schema):
    """Equal existing walls along the direction."""

    concrete: Name
    """The name of the concrete, in `[materials]`."""
    thickness_mm: DimensionMm
    """The walls' thickness, in mm."""
    length_m: LengthM
    """The length of each wall in plan, in m."""
    count: Quantity = 1
    """The number of equal walls."""
    boundary_columns: Annotated[StrictInt, Field(ge=0, le=2)] = 0
    """How many of a wall's two ends have a column."""
    vital: StrictBool = True
    """The floor above falls when they fail."""


class Storey(Schema):
    """One storey in one direction. What it lists is added to the columns of any frames."""

    storey: StoreyNumber
    """The storey's number, from 1 at the lowest."""
    direction: Direction
    """The direction in plan that is rated."""
    weight_above_kn: Annotated[Number, plausible(1, 1e8, "kN")] | None = None
    """The weight that the storey carries, in kN. The frames' own is the default, and the least used."""
    SD: Irregularity | None = None
    """The storey's irregularity index, in place of the building's."""
    T: Ageing | None = None
    """The storey's index of age and deterioration, in place of the building's."""
    groups: Annotated[tuple[Group, ...], Field(max_length=MAX_ENTRIES)] = ()
    """Groups of members whose strength and ductility are known."""
    columns: Annotated[tuple[Columns, ...], Field(max_length=MAX_ENTRIES)] = ()
    """Columns whose strength and ductility are computed from their section."""
    walls: Annotated[tuple[Walls, ...], Field(max_length=MAX_ENTRIES)] = ()
    """Existing walls along the direction. They have the first level's strength, and F = 1."""


class Braces(Schema):
    """A steel frame with two diagonals."""

    kind: Literal["brace"]
    """The kind of element: a steel frame with two diagonals."""
    area_mm2: Annotated[Number, plausible(100, 100_000, "mm2")]
    """The area of one diagonal, in mm²."""
    radius_of_gyration_mm: Annotated[Number, plausible(5, 500, "mm")]
    """A diagonal's radius of gyration, in mm."""
    buckling_length_mm: Annotated[Number, plausible(300, 20_000, "mm")]
    """A diagonal's buckling length, in mm."""
    angle_deg: Annotated[Number, plausible(10, 80, tr("degrees"))]
    """The diagonals' angle to the horizontal, in degrees."""
    fy_mpa: SteelStrength
    """The steel's yield stress, in MPa."""
    E_mpa: Annotated[Number, plausible(150_000, 230_000, "MPa")] = 205_000.0
    """The steel's modulus of elasticity, in MPa."""
    F: Ductility = hokyo.BRACE_F
    """The braces' ductility index."""
    placed: Placed = ()
    """How many are planned in each storey, from the lowest. Left out, as many as are needed."""


class Monolithic(Schema):
    """The panels and their columns as one section."""

    width_mm: DimensionMm
    """The equivalent thickness b_e of the wall with its columns, in mm."""
    lever_arm_mm: Annotated[Number, plausible(500, 100_000, "mm")]
    """The lever arm j_e, in mm."""
    tension_steel_ratio: SteelRatio
    """The tension steel p_t, as a ratio."""
    shear_steel_ratio: SteelRatio
    """The horizontal steel p_w, as a ratio."""
    shear_span_ratio: Annotated[Number, Field(ge=1, le=3)]
    """The shear span over the depth, M/(Q·d)."""
    axial_stress_mpa: Annotated[Number, Field(ge=0, le=8)]
    """The mean axial stress σ₀, in MPa, positive in compression."""


class NewWalls(Schema):
    """A line of concrete panels, cast between the existing columns."""

    kind: Literal["wall"]
    """The kind of element: a line of concrete panels."""
    thickness_mm: DimensionMm
    """The panels' thickness, in mm."""
    panels_mm: Annotated[
        tuple[Annotated[Number, plausible(300, 20_000, "mm")], ...], Field(min_length=1, max_length=50)
    ]
    """The length of each panel in the line, in mm."""
    steel_ratio: SteelRatio
    """The panels' shear reinforcement p_w, as a ratio."""
    fc_mpa: ConcreteStrength
    """The strength of the panels' concrete, in MPa."""
    fy_mpa: SteelStrength
    """The yield stress of the panels' bars, in MPa."""
    monolithic: Monolithic | None = None
    """The panels and their columns as one section. The lesser of the two strengths counts."""
    F: Ductility = hokyo.WALL_F
    """The walls' ductility index."""
    placed: Placed = ()
    """How many are planned in each storey, from the lowest. Left out, as many as are needed."""


class Index(Schema):
    level: Level = "second"
    """What C and F come from: the members' areas, each column's strength, or the pushover."""
    Iso: Annotated[Number, plausible(0.02, 5, "")] | None = None
    """The required index. Left out, it comes from `site`, or else from `[earthquake.site]`."""
    site: Ntds94Site | None = None
    """A site of El Salvador's NTDS 94, which gives the required index."""
    storey_count: StoreyNumber | None = None
    """The number of storeys, n. Left out, that of the frames' true storeys."""
    SD: Irregularity | None = None
    """The irregularity index, in place of `irregularity`."""
    irregularity: dict[str, Literal["a", "b", "c"]] | None = None
    """The grade of each item of irregularity, such as `plan`, from "a" (regular) to "c"."""
    T: Ageing | None = None
    """The index of age and deterioration. Give it for a cracked, tilted or corroded building."""
    age_years: Annotated[Number, Field(ge=0, le=200)] | None = None
    """The building's age, in years, which gives T."""
    column_mechanism: StrictBool | None = None
    """Whether ΣMc < 1.2·ΣMb at the typical joints of the storeys that are given directly."""
    redundant: Names | None = None
    """The frames' columns whose load others can take when they fail, as ids or patterns."""
    clear_heights_m: dict[Name, LengthM] = Field(default_factory=dict)
    """The clear height of columns that infill or parapets shorten, in m, by id or pattern."""
    constants: dict[str, Annotated[Number, Field(gt=0, le=1_000)]] = Field(default_factory=dict)
    """Values that replace the method's unverified constants, by name, in the unit that ends it."""
    storeys: Annotated[tuple[Storey, ...], Field(max_length=2 * MAX_LEVELS)] = ()
    """Storeys given directly. What they list is added to the frames' columns."""
    strengthening: dict[Direction, Annotated[Braces | NewWalls, Field(discriminator="kind")]] = Field(
        default_factory=dict
    )
    """The braces or walls that are planned in each direction."""

    @model_validator(mode="after")
    def _keys_fit_together(self) -> Self:
        for one, other in (("Iso", "site"), ("SD", "irregularity"), ("T", "age_years")):
            if getattr(self, one) is not None and getattr(self, other) is not None:
                raise ValueError(phrase("give `{one}` or `{other}`, not both", one=one, other=other))
        for (storey, direction), count in Counter(
            (each.storey, each.direction) for each in self.storeys
        ).items():
            if count > 1:
                raise ValueError(
                    phrase(
                        "storey {storey} is given twice in direction {direction}",
                        storey=storey,
                        direction=direction,
                    )
                )
        return self

    def check_references(self, declared: Declared) -> None:
        for item in self.irregularity or ():
            require_known(
                item, [*jbdpa.IRREGULARITY_RANGES, "basement"], tr("item"), f"index.irregularity.{item}"
            )
        for name, value in self.constants.items():
            place = f"index.constants.{name}"
            require_known(name, [each.name for each in fields(jbdpa.Constants)], tr("constant"), place)
            if name.startswith(("alpha", "F_brittle", "lever")) and value >= 1:
                raise InputError(tr("must be below 1"), place)
        concretes = declared.materials_of("concrete")
        for number, storey in enumerate(self.storeys, start=1):
            place = f"index.storeys[{number}]"
            for columns in storey.columns:
                require_known(columns.section, declared.sections, tr("section"), f"{place}.columns.section")
            for walls in storey.walls:
                require_known(walls.concrete, concretes, tr("concrete"), f"{place}.walls.concrete")
