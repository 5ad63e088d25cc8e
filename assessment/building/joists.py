"""`[[joist_floors]]`, and the `joists` of a structure's floors: a one-way floor of joists or ribs."""

from typing import Annotated, Literal, Self

from pydantic import Field, StrictBool, StrictInt, model_validator

from assessment.building.declared import Declared
from assessment.building.members import SupportZone
from assessment.building.quantities import DimensionMm, Name, plausible, require_known
from assessment.core.errors import InputError
from assessment.core.wording import phrase, tr
from assessment.files.toml import Number, Schema

MAX_SPANS = 30
_MOST_FLANGE_OVER_SPACING = 1.01

SpanM = Annotated[Number, plausible(0.3, 25, "m")]
OverhangM = Annotated[Number, plausible(0, 6, "m")]
FloorLoad = Annotated[Number, plausible(-100, 100, "kN/m2")]


class Catalogue(Schema):
    """The design resistances that the maker's sheet gives, with their safety factors."""

    per: Literal["joist", "metre"]
    """Whether the figures are those of one joist, or of a metre of the floor's width."""
    sagging_knm: Annotated[Number, plausible(0.5, 2000, "kNm")]
    """The ultimate sagging moment, in kNm."""
    hogging_knm: Annotated[Number, plausible(0, 2000, "kNm")] = 0.0
    """The ultimate hogging moment of the top bars over the supports, in kNm."""
    shear_kn: Annotated[Number, plausible(1, 1000, "kN")]
    """The ultimate shear, in kN."""
    stiffness_knm2: Annotated[Number, plausible(50, 1e6, "kNm2")] | None = None
    """The cracked stiffness E·I, in kNm². Without it, the deflection is not checked."""
    depth_mm: DimensionMm
    """The floor's whole depth, in mm."""
    concrete: Name
    """The name of the topping's concrete. Its strength does not change the catalogue's figures."""


class Joists(Schema):
    """What a one-way floor is made of."""

    spacing_m: Annotated[Number, plausible(0.1, 3, "m")]
    """From the axis of one joist to the next, in m."""
    section: Name | None = None
    """The name of the section of one joist, with its part of the topping."""
    support_section: Name | None = None
    """The name of the section over inner supports and in cantilevers. Left out, it is `section`."""
    support_zone: SupportZone = 0.25
    """The fraction of a span, from such a support, that its top bars reach."""
    catalogue: Catalogue | None = None
    """The resistances of a precast or prestressed joist, in place of `section`."""
    continuous: StrictBool = True
    """Whether the joists carry a moment over inner supports. With no top bars there, they carry none."""
    support_width_mm: Annotated[Number, plausible(0, 3000, "mm")] | None = None
    """The least width of the supports, in mm. With it, shear is checked at d from their faces."""
    concentrated_kn: dict[Name, Annotated[Number, plausible(0, 200, "kN")]] = Field(default_factory=dict)
    """The concentrated load of each imposed action, in kN. Left out, that of DB-SE-AE Table 3.1."""
    concentrated_share: Annotated[Number, Field(ge=0.25, le=1)] = 1.0
    """The part of a concentrated load that stays on one joist, where the topping spreads the rest."""
    balcony_edge_kn_m: Annotated[Number, plausible(0, 20, "kN/m")] | None = None
    """The imposed load on a cantilever's edge, in kN/m. Left out, 2, and none on a roof of category G."""
    cement: Literal["portland", "high-alumina"] | None = None
    """The joists' cement, where a test or the documents show it."""
    precast_year: Annotated[StrictInt, Field(ge=1880, le=2200)] | None = None
    """The year in which precast joists were made."""

    @model_validator(mode="after")
    def _has_one_description(self) -> Self:
        if (self.section is None) == (self.catalogue is None):
            raise ValueError(tr("give either the joist's `section` or its `catalogue`"))
        if self.catalogue is not None and self.support_section is not None:
            raise ValueError(tr("with a `catalogue`, give its `hogging_knm` in place of `support_section`"))
        return self

    def check_joists(self, declared: Declared, place: str) -> None:
        for key in ("section", "support_section"):
            if (name := getattr(self, key)) is None:
                continue
            require_known(name, declared.sections, tr("section"), f"{place}.{key}")
            widest_mm = max(width for width, _, _ in declared.sections[name].strips_mm)
            if widest_mm > 1e3 * self.spacing_m * _MOST_FLANGE_OVER_SPACING:
                cause = phrase(
                    "'{name}' is {widest_mm:g} mm wide, which is more than the joists' `spacing_m`; "
                    "give the section of one joist",
                    name=name,
                    widest_mm=widest_mm,
                )
                raise InputError(cause, f"{place}.{key}")
        if self.catalogue is not None:
            concretes = declared.materials_of("concrete")
            require_known(self.catalogue.concrete, concretes, tr("concrete"), f"{place}.catalogue.concrete")
        imposed = [name for name, action in declared.actions.items() if action.kind == "imposed"]
        for name in self.concentrated_kn:
            require_known(name, imposed, tr("imposed action"), f"{place}.concentrated_kn.{name}")


class LineLoad(Schema):
    """A wall or a parapet that runs across the joists."""

    action: Name
    """The action that the load belongs to."""
    kn_m: Annotated[Number, plausible(0, 200, "kN/m")]
    """The characteristic load, in kN/m, downwards."""
    x_m: Annotated[Number, Field(ge=0)]
    """Where it stands, in m from the floor's start, which is the first cantilever's tip if it has one."""


class JoistFloor(Joists):
    """A one-way floor on its own. Whatever it bears on is not checked with it."""

    id: Name
    """Its name, which must be unique among the members."""
    spans_m: Annotated[tuple[SpanM, ...], Field(min_length=1, max_length=MAX_SPANS)]
    """The spans, in m, between the axes of the supports."""
    cantilevers_m: tuple[OverhangM, OverhangM] = (0.0, 0.0)
    """How far the floor projects before its first support and past its last, in m."""
    loads_kn_m2: Annotated[dict[Name, FloorLoad], Field(min_length=1)]
    """The characteristic loads in kN/m², by action, with the floor's own weight."""
    line_loads: Annotated[tuple[LineLoad, ...], Field(max_length=50)] = ()
    """Walls and parapets that run across the joists."""

    @property
    def element_id(self) -> str:
        return self.id

    def check_references(self, declared: Declared) -> None:
        place = f"joist_floors[{self.id!r}]"
        self.check_joists(declared, place)
        static = [name for name, action in declared.actions.items() if action.kind != "seismic"]
        for name in self.loads_kn_m2:
            require_known(name, static, tr("static action"), f"{place}.loads_kn_m2.{name}")
        if not any(
            load > 0 and declared.actions[name].is_permanent for name, load in self.loads_kn_m2.items()
        ):
            raise InputError(
                tr("needs a permanent load: the floor's own weight is not added"), f"{place}.loads_kn_m2"
            )
        length_m = sum(self.spans_m) + sum(self.cantilevers_m)
        for number, load in enumerate(self.line_loads, start=1):
            require_known(load.action, static, tr("static action"), f"{place}.line_loads[{number}].action")
            if load.x_m > length_m + 1e-6:
                cause = phrase(
                    "is past the end of the floor, which is {length_m:g} m long", length_m=length_m
                )
                raise InputError(cause, f"{place}.line_loads[{number}].x_m")
