"""`[[footings]]`: pad footings, on their own or under columns, and the pressure that the ground admits."""

from typing import Annotated, Self

from pydantic import Field, StrictBool, model_validator

from assessment.building.declared import Declared
from assessment.building.frame_tables import Names
from assessment.building.members import Force
from assessment.building.quantities import Name, plausible, require_known
from assessment.core.wording import tr
from assessment.files.toml import Number, Schema

_CONCRETE_KN_M3 = 25.0

SideM = Annotated[Number, plausible(0.2, 30, "m")]
OffsetM = Annotated[Number, Field(ge=0, le=15)]


class FootingForces(Schema):
    """The characteristic effects of one action at the foot of the column."""

    N_kn: Force = 0.0
    """The column's axial force, in kN. It is positive in tension, so a weight is negative."""
    V_kn: Force = 0.0
    """The shear along the footing's first side, in kN."""
    M_knm: Force = 0.0
    """The moment that goes with that shear, in kNm."""
    V_lateral_kn: Force = 0.0
    """The shear along its second side, in kN."""
    M_lateral_knm: Force = 0.0
    """The moment that goes with that shear, in kNm."""


class Footing(Schema):
    """One footing with its `id` and `forces`, or one `under` each of some columns."""

    id: Name | None = None
    """The name of a footing whose `forces` are given."""
    forces: dict[str, FootingForces] = Field(default_factory=dict)
    """Each action's characteristic forces."""
    under: Names | None = None
    """The lowest columns or walls that it bears, as ids or patterns. The last entry for each counts."""
    size_m: tuple[SideM, SideM]
    """Its sides in plan, in m: along the depth h of the column's section, and along its width b."""
    thickness_m: Annotated[Number, plausible(0.1, 5, "m")]
    """Its thickness, in m. Its weight is added."""
    offset_m: tuple[OffsetM, OffsetM] = (0.0, 0.0)
    """From its centre to the column's, along those sides, in m."""
    overburden_kn_m2: Annotated[Number, plausible(0, 300, "kN/m2")] = 0.0
    """The weight of the earth and the pavement on it, in kN/m²."""
    admissible_kpa: Annotated[Number, plausible(20, 20_000, tr("kPa (1 kp/cm2 is 98 kPa)"))]
    """The gross admissible pressure, in kPa, from the ground survey. It holds its own safety factor."""
    extraordinary_factor: Annotated[Number, Field(ge=1, le=2)] = 1.5
    """The factor on that pressure in an earthquake or an accident."""
    friction_deg: Annotated[Number, plausible(5, 50, tr("degrees"))] | None = None
    """The ground's effective angle of friction, in degrees. Without it, sliding is not checked."""
    strapped: StrictBool = False
    """Whether strap beams take its moments and shears, so that its load is centred."""
    strap_m: Annotated[Number, plausible(1, 30, "m")] = 3.0
    """From its column to the one that holds its strap beam down, in m. The default is a cautious guess."""

    @property
    def reaction_factor(self) -> float:
        """On its column's load. A strap beam is a lever, and the footing is its fulcrum."""
        return self.strap_m / (self.strap_m - sum(self.offset_m)) if self.strapped else 1.0

    @property
    def weight_kn(self) -> float:
        """With the earth and the pavement on it."""
        return self.size_m[0] * self.size_m[1] * (_CONCRETE_KN_M3 * self.thickness_m + self.overburden_kn_m2)

    @model_validator(mode="after")
    def _has_one_source_of_forces(self) -> Self:
        if (self.under is None) != bool(self.forces) or (self.id is None) == bool(self.forces):
            raise ValueError(tr("give either `id` and `forces`, or the columns that it is `under`"))
        if self.forces and sum(each.N_kn for each in self.forces.values()) > 0 <= min(
            each.N_kn for each in self.forces.values()
        ):
            raise ValueError(
                tr("every action pulls it up; `N_kn` is positive in tension, so a weight is negative")
            )
        if any(2 * offset >= side for offset, side in zip(self.offset_m, self.size_m, strict=True)):
            raise ValueError(tr("`offset_m` puts the column outside the footing"))
        if self.strapped and sum(self.offset_m) >= self.strap_m:
            raise ValueError(tr("`strap_m` must be longer than both parts of `offset_m` together"))
        return self

    def check_references(self, declared: Declared) -> None:
        for action in self.forces:
            require_known(action, declared.actions, tr("action"), f"footings[{self.id!r}].forces.{action}")
