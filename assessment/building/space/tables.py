"""The keys of `[structure]`: a grid in plan, its levels, and the members, floors and loads on it."""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, StrictBool, model_validator

from assessment.building.frame_tables import MAX_LEVELS, BucklingFactor, Coordinate, Levels, LineLoad
from assessment.building.joists import Joists
from assessment.building.members import SUPPORT_ZONE, Force, SupportZone
from assessment.building.quantities import Name, plausible
from assessment.core.wording import phrase, tr
from assessment.files.toml import Number, Schema

MAX_LINES = 500
MAX_POINTS = 100_000
BY_THE_CODE = "code"

Axis = Literal["x", "y"]
Lines = Annotated[dict[Name, Coordinate], Field(min_length=1, max_length=MAX_LINES)]
AreaLoad = Annotated[Number, plausible(-100, 100, "kN/m2")]
Spring = Annotated[Number, plausible(1, 1e12, tr("kN/m or kNm/rad"))]


class Selection(Schema):
    """What lies wholly inside a range of the plan, at some levels."""

    within: Name | None = Field(None, alias="in")
    """A point such as "B2", or a range such as "A1:C3". Left out, the whole plan."""
    levels: Levels | None = None
    """The levels, from 1: a number, a list or a range such as "1-3". Left out, all."""


class Parts(Selection):
    """A later entry changes the keys that it gives."""

    absent: StrictBool = False
    """Removes what earlier entries put here."""

    @model_validator(mode="after")
    def _an_absent_one_has_nothing(self) -> Self:
        others = self.model_fields_set - {"within", "levels", "along", "between", "corners", "absent"}
        if self.absent and others:
            raise ValueError(
                phrase("`absent` removes, so `{others}` has no use beside it", others=min(others))
            )
        return self


class Members(Parts):
    section: Name | None = None
    """The name of the section, which a new member needs. It gives its stiffness and weight."""
    support_section: Name | None = None
    """The name of the section at both supports. Left out, it is `section`."""
    start_section: Name | None = None
    """The name of the section at the start, in place of `support_section`."""
    end_section: Name | None = None
    """The name of the section at the end, in place of `support_section`."""
    support_zone: SupportZone = SUPPORT_ZONE
    """The fraction of the length, at each end, that has the end's section."""
    hinges: Literal["none", "start", "end", "both"] = "none"
    """The ends that carry no bending moment. A member runs upwards, or towards +x or +y."""
    stiffness_factor: Annotated[Number, Field(ge=0.05, le=1)] | None = None
    """Cracked over gross stiffness, in bending and shear. Left out, 1, and 0.5 in an earthquake."""


class Uprights(Members):
    buckling_factor: BucklingFactor = 1.0
    """The buckling length in the plane of the depth h, over the length. The model may give a longer one."""
    buckling_factor_lateral: BucklingFactor = 1.0
    """The buckling length in the plane of the width b, over the length. The model may give a longer one."""


class SpaceColumns(Uprights):
    """The columns below `levels`."""

    angle_deg: Annotated[Number, Field(ge=-360, le=360)] = 0.0
    """The turn of the section, in degrees, anticlockwise from above. At 0 its bottom face looks to +x."""


class Walls(Uprights):
    """Concrete walls below `levels`, each a wide column. Its section's depth h is its length in plan."""

    between: tuple[Name, Name] | None = None
    """The points at the two ends of a wall. Left out, the entry changes the walls that there are."""


class SpaceBeams(Members):
    along: Axis | None = None
    """The direction of the beams. Left out, both."""
    between: Annotated[tuple[Name, ...], Field(min_length=2, max_length=MAX_LINES)] | None = None
    """Any two points, or a chain of them, in place of `in` and `along`."""
    loads_kn_m: dict[Name, LineLoad] = Field(default_factory=dict)
    """Uniform loads such as walls, in kN/m, by action, positive downwards."""


class Floors(Parts):
    """The floor of each cell of the grid, or of one panel with its own `corners`."""

    corners: Annotated[tuple[Name, ...], Field(min_length=3, max_length=50)] | None = None
    """The points round one convex panel, in place of `in`."""
    span: Literal["x", "y", "both", "flat"] | None = None
    """The direction of its joists, `both` for a slab on beams, or `flat` for one on columns."""
    cantilever: StrictBool = False
    """A one-way floor that projects past its last beam, as a balcony does."""
    loads_kn_m2: dict[Name, AreaLoad | Literal["code"]] = Field(default_factory=dict)
    """Its loads in kN/m², by action, with its own weight. "code" takes an imposed one from DB-SE-AE."""
    edge_loads_kn_m: dict[Name, LineLoad] = Field(default_factory=dict)
    """Loads on a cantilever's free edge, in kN/m, by action. With "code", an imposed one has 2 kN/m."""
    joists: Joists | None = None
    """The joists of a one-way floor. Left out, they are not checked."""


class Supports(Selection):
    """Restraints and springs. With no `levels`, they are those of the columns' bases, which start fixed."""

    kind: Literal["fixed", "pinned", "roller", "brace"] | None = None
    """What it holds: `fixed` everything, `pinned` all movement, `roller` z, and `brace` x and y."""
    along: Axis | None = None
    """The one direction in which a `brace` holds."""
    vertical_kn_m: Spring | None = None
    """A vertical spring in place of that restraint, in kN/m."""
    horizontal_kn_m: Spring | None = None
    """A spring along x and along y in place of those restraints, in kN/m."""
    rotation_knm_rad: Spring | None = None
    """A spring about x and about y in place of those restraints, in kNm/rad."""

    @model_validator(mode="after")
    def _holds_something(self) -> Self:
        if not (self.kind or self.vertical_kn_m or self.horizontal_kn_m or self.rotation_knm_rad):
            raise ValueError(tr("give its `kind`, or a spring"))
        if self.along and self.kind != "brace":
            raise ValueError(tr("`along` is for a `brace`"))
        return self


class PointLoads(Selection):
    """Characteristic loads on every joint selected. A named point on a beam's axis is a joint."""

    action: Name
    """The action that the load belongs to."""
    case: Name | None = None
    """The load's case. An action's cases are alternatives, and a load with none is in all of them."""
    P_kn: Force = 0.0
    """A vertical load, in kN, positive downwards."""
    Hx_kn: Force = 0.0
    """A horizontal load, in kN, positive towards +x."""
    Hy_kn: Force = 0.0
    """A horizontal load, in kN, positive towards +y."""

    @model_validator(mode="after")
    def _is_a_load(self) -> Self:
        if self.model_fields_set.isdisjoint(("P_kn", "Hx_kn", "Hy_kn")):
            raise ValueError(tr("give `P_kn`, `Hx_kn` or `Hy_kn`"))
        return self


class StructureTables(Schema):
    x_m: Lines
    """The x of each grid line that runs along y, in m, by its name. They increase, and are not spans."""
    y_m: Lines
    """The y of each grid line that runs along x, in m. A point's name joins its two lines', as in B2."""
    levels_m: Annotated[tuple[Coordinate, ...], Field(min_length=1, max_length=MAX_LEVELS)]
    """The elevation of each level, in m. They increase, and are not storey heights."""
    points_m: dict[Name, tuple[Coordinate, Coordinate]] = Field(default_factory=dict, max_length=MAX_POINTS)
    """The x and y, in m, of points that are moved off the grid, and of further points with new names."""
    bases_m: dict[Name, Coordinate] = Field(default_factory=dict)
    """The elevation of the foundation, in m, by point or range, where it is not 0."""
    columns: tuple[SpaceColumns, ...] = ()
    """The columns. A later entry changes the keys that it gives."""
    walls: tuple[Walls, ...] = ()
    """The concrete walls. A later entry changes the keys that it gives."""
    beams: tuple[SpaceBeams, ...] = ()
    """The beams. A later entry changes the keys that it gives."""
    floors: tuple[Floors, ...] = ()
    """The floors, with their loads. A later entry changes the keys that it gives."""
    supports: tuple[Supports, ...] = ()
    """Other restraints than fixed bases, and springs."""
    loads: tuple[PointLoads, ...] = ()
    """Characteristic loads on joints."""
    member_sections: dict[Name, tuple[Name, Name, Name]] = Field(default_factory=dict)
    """The sections at the start, in the span and at the end of single members, by id."""
    self_weight: StrictBool = True
    """Whether the members' weight is added to the first action of kind `self-weight`."""
    patterns: StrictBool = True
    """Whether imposed load is put on alternate spans. If not, a failure under them is a doubt."""
    full_envelope: StrictBool = False
    """Whether imposed load may be on any spans and off any others, beyond the code's patterns."""
    imposed_reduction: StrictBool = False
    """Whether imposed loads of categories A to D are reduced by area and by floors (DB-SE-AE 3.1.2)."""
    shear_deformation: StrictBool = True
    """Whether the members deform in shear too."""
    torsion_stiffness: Annotated[Number, Field(ge=0.001, le=1)] = 0.1
    """The factor on the members' Saint-Venant stiffness in torsion."""
    at_faces: StrictBool = True
    """Whether beams are checked at the faces of their supports, and not on the centre lines."""

    @model_validator(mode="after")
    def _grid_is_in_order(self) -> Self:
        axes = {"x_m": self.x_m.values(), "y_m": self.y_m.values(), "levels_m": self.levels_m}
        for key, values in axes.items():
            if any(second <= first for first, second in pairwise(values)):
                raise ValueError(
                    phrase(
                        "`{key}` must increase: they are coordinates, not spans or storey heights", key=key
                    )
                )
        if (len(self.x_m) * len(self.y_m) + len(self.points_m)) * len(self.levels_m) > MAX_POINTS:
            raise ValueError(phrase("its points times its levels may be up to {limit:,}", limit=MAX_POINTS))
        if not (self.columns or self.beams or self.walls):
            raise ValueError(tr("has no `columns`, no `walls` and no `beams`"))
        return self
