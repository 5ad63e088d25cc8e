"""`[[members]]`: members whose forces are given, in the file or in a table."""

from collections.abc import Mapping
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from assessment.building.declared import Declared
from assessment.building.quantities import Name, plausible, require_known
from assessment.building.structural import SectionNames, StructuralModel
from assessment.core.errors import InputError
from assessment.core.wording import tr
from assessment.files.toml import Number, Schema

MemberKind = Literal["beam", "column"]
Force = Annotated[Number, plausible(-1e6, 1e6, tr("kN or kNm"))]
LengthM = Annotated[Number, plausible(0.01, 100, "m")]
SupportZone = Annotated[Number, Field(ge=0, lt=0.5)]
SUPPORT_ZONE = 0.2
"""The part of a member's length, at each end, over which its support section holds."""


class Forces(Schema):
    """Characteristic effects of one action. N is positive in tension, M with the bottom face in tension."""

    N_kn: Force = 0.0
    """The axial force, in kN, positive in tension."""
    V_kn: Force = 0.0
    """The shear that goes with M, in kN. V = dM/dx."""
    M_knm: Force = 0.0
    """The bending moment, in kNm, positive with the bottom face in tension."""
    V_lateral_kn: Force = 0.0
    """The shear along the section's width, in kN."""
    M_lateral_knm: Force = 0.0
    """The bending moment about the section's other axis, in kNm."""
    T_knm: Force = 0.0
    """The torque, in kNm."""


class Member(StructuralModel):
    id: Name
    """The member's name, which must be unique in the building."""
    section: Name
    """The name of its section."""
    support_section: Name | None = None
    """The name of the section at both ends, where the forces come from a table."""
    start_section: Name | None = None
    """The name of the section at the start, in place of `support_section`."""
    end_section: Name | None = None
    """The name of the section at the end, in place of `support_section`."""
    support_zone: SupportZone = SUPPORT_ZONE
    """The fraction of the length, at each end, that has the end's section."""
    kind: MemberKind = "beam"
    """A column is also checked at the least eccentricity, and for slenderness if it has a length."""
    length_m: LengthM | None = None
    """The member's length, in m."""
    buckling_length_m: LengthM | None = None
    """The buckling length in the plane of M, in m. Left out, a column's is its length."""
    buckling_length_lateral_m: LengthM | None = None
    """The buckling length across the plane of M, in m. Left out, a column's is its length."""
    peak_distance_m: Annotated[Number, Field(ge=0, le=100)] = 0.0
    """From the section of `forces` to the moment's peak, in m. It limits the shift of the tension."""
    forces: dict[str, Forces] = Field(default_factory=dict)
    """Each action's characteristic forces at one cross-section. Left out, they come from a table."""

    @property
    def sections(self) -> tuple[str, str, str]:
        """At the start, in the span and at the end."""
        support = self.support_section or self.section
        return self.start_section or support, self.section, self.end_section or support

    def buckling_lengths_m(self, length_m: float | None) -> tuple[float | None, float | None]:
        """In the plane of M and across it. A column's are its length, unless they are given."""
        usual = length_m if self.kind == "column" else None
        return self.buckling_length_m or usual, self.buckling_length_lateral_m or usual

    def listed_members(self) -> tuple[Self]:
        return (self,)

    def with_sections(self, sections: Mapping[str, SectionNames]) -> Self:
        if self.id not in sections:
            return self
        start, span, end = sections[self.id]
        if self.forces:
            return self.model_copy(update={"section": span})
        return self.model_copy(update={"start_section": start, "section": span, "end_section": end})

    @model_validator(mode="after")
    def _given_forces_are_of_one_section(self) -> Self:
        if self.forces and (self.support_section or self.start_section or self.end_section):
            raise ValueError(
                tr(
                    "`forces` are those of one cross-section, so only `section` applies; give each "
                    "cross-section as a member of its own, or the forces in a table"
                )
            )
        if self.peak_distance_m and not self.forces:
            raise ValueError(
                tr("`peak_distance_m` goes with `forces`; a table's diagram shows its own peaks")
            )
        return self

    def check_references(self, declared: Declared) -> None:
        place = f"members[{self.id!r}]"
        for key in ("section", "support_section", "start_section", "end_section"):
            if (section := getattr(self, key)) is not None:
                require_known(section, declared.sections, tr("section"), f"{place}.{key}")
        for action in self.forces:
            require_known(action, declared.actions, tr("action"), f"{place}.forces.{action}")
        if not self.forces and not declared.has_force_table:
            raise InputError(tr("has no forces; give `forces.ACTION`, or a table in `tables.forces`"), place)
