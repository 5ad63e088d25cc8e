"""Parts fixed to the outside of a section: steel angles with battens, and bonded CFRP."""

from typing import Annotated, Literal, Self

from pydantic import Field, StrictBool, StrictInt, model_validator

from assessment.building.bars import Spacing
from assessment.building.quantities import Name, plausible
from assessment.core.wording import tr
from assessment.files.toml import Number, Schema

PlateThickness = Annotated[Number, plausible(2, 50, "mm")]
Face = Literal["top", "bottom"]
InitialStrain = Annotated[Number, plausible(0, 0.01, tr("(a ratio, not per mil)"))]


class Battens(Schema):
    width_mm: Annotated[Number, plausible(20, 1500, "mm")]
    """The width of each batten, along the member, in mm."""
    thickness_mm: PlateThickness
    """The battens' thickness, in mm."""
    spacing_mm: Spacing
    """The battens' spacing from centre to centre, in mm."""

    @model_validator(mode="after")
    def _do_not_overlap(self) -> Self:
        if self.width_mm > self.spacing_mm:
            raise ValueError(tr("battens are wider than their spacing, which is from centre to centre"))
        return self


class Angles(Schema):
    """Four equal-leg angles on the corners. They resist N and M only if `anchored` through the floors."""

    steel: Name
    """The name of the material of the angles and battens, which is of kind `steel`."""
    leg_mm: Annotated[Number, plausible(20, 300, "mm")]
    """The width of each leg of an angle, in mm."""
    thickness_mm: PlateThickness
    """The angles' thickness, in mm."""
    battens: Battens
    """The plates that join the angles, which add to the stirrups."""
    anchored: StrictBool = False
    """The angles are anchored through the floors. Only then do they resist N and M, and add stiffness."""

    @model_validator(mode="after")
    def _is_an_angle(self) -> Self:
        if self.thickness_mm > self.leg_mm / 4:
            raise ValueError(tr("`thickness_mm` is more than a quarter of `leg_mm`"))
        return self

    @property
    def area_mm2(self) -> float:
        """Of one angle, without its root fillet."""
        return self.thickness_mm * (2 * self.leg_mm - self.thickness_mm)

    @property
    def inset_mm(self) -> float:
        """How far an angle's centroid lies inside the concrete faces that it bears on."""
        leg, t = self.leg_mm, self.thickness_mm
        return (leg**2 + leg * t - t**2) / (2 * (2 * leg - t)) - t


class Strip(Schema):
    """CFRP along one face. `width_mm` is that of all its strips together; `thickness_mm`, of one ply."""

    cfrp: Name
    """The name of the material, which is of kind `cfrp`."""
    face: Face
    """The face of the section that it is bonded to."""
    width_mm: Annotated[Number, plausible(10, 20_000, "mm")]
    """The width of all the strips together, in mm."""
    thickness_mm: Annotated[Number, plausible(0.05, 10, "mm")]
    """The thickness of one ply, in mm."""
    plies: Annotated[StrictInt, Field(ge=1, le=10)] = 1
    """The number of plies."""
    strain_limit: Annotated[Number, plausible(0.0005, 0.03, tr("(a ratio, not per mil)"))] | None = None
    """A limit on the CFRP's strain, as a ratio, besides those of debonding and rupture."""

    @property
    def area_mm2(self) -> float:
        return self.width_mm * self.thickness_mm * self.plies


class Laminate(Strip):
    """CFRP that was bonded to concrete already stretched by `initial_strain`."""

    initial_strain: InitialStrain
    """The strain of the concrete's face when the CFRP was bonded, as a ratio."""
