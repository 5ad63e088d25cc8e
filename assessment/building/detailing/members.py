"""`[[detailing.members]]` and `[[detailing.joints]]`. A later entry changes the keys that it gives."""

from typing import Annotated

from pydantic import Field, StrictBool, StrictInt

from assessment.building.bars import Stirrups
from assessment.building.detailing.bars import (
    Anchorage,
    Bars,
    Hoops,
    Laps,
    LengthMm,
    OffsetMm,
    OrFalse,
    Slope,
)
from assessment.building.frame_tables import Names
from assessment.building.members import LengthM, MemberKind
from assessment.building.quantities import Fraction, Name, plausible
from assessment.core.wording import tr
from assessment.files.toml import Number, Schema

Strain = Annotated[Number, plausible(0.0005, 0.03, tr("(a ratio, not per mil)"))]
TendonStress = Annotated[Number, plausible(100, 2_200, "MPa")]


class EndHoops(Hoops):
    length_mm: LengthMm | None = None
    """How far the hoops reach from the support's face, in mm, in place of what the sections give."""
    first_mm: LengthMm | None = None
    """From the support's face to the first hoop, in mm."""
    inclined_legs_deg: Annotated[tuple[Annotated[Number, Field(ge=0, le=90)], ...], Field(max_length=20)] = ()
    """The angle to the section's depth, in degrees, of each leg that `stirrups` does not count."""
    spiral: StrictBool | None = None
    """Whether the hoops are a continuous spiral."""
    opening_mm: LengthMm | None = None
    """The clear opening between legs for placing concrete, in mm, in place of the section's."""


class MemberLaps(Laps):
    distance_mm: OffsetMm | None = None
    """From the nearest face of a joint to the start of the splice, in mm; negative inside the joint."""
    alpha_1: Annotated[Number, Field(ge=0.5, le=1)] = 1.0
    """The factor α₁ on the length of a beam's lap (5.6.1.3.7 b). Columns take 1."""


class XBars(Schema):
    """One arm of the X at a beam's end."""

    bars: Bars | None = None
    """The bars of one arm, such as 2Ø16."""
    angle_deg: Slope | None = None
    """The arm's angle to the beam's axis, in degrees."""
    start_mm: LengthMm | None = None
    """From the column's face to the first bend, in mm."""
    extension_mm: LengthMm | None = None
    """The length of the horizontal branch towards midspan, in mm."""
    anchorage_mm: LengthMm | None = None
    """The anchored length, in mm."""


class Kicker(Schema):
    height_mm: LengthMm | None = None
    """The kicker's height, in mm."""
    hoops: Annotated[StrictInt, Field(ge=0, le=50)] | None = None
    """The number of hoops in the kicker."""


class SupportingColumn(Schema):
    """Under a beam that is in no frame."""

    section: Name
    """The name of the column's section."""
    interior: StrictBool
    """Whether it is an interior column."""


class Tendon(Schema):
    area_mm2: Annotated[Number, plausible(10, 100_000, "mm2")]
    """The tendon's area, in mm²."""
    depth_mm: Annotated[Number, plausible(20, 10_000, "mm")]
    """From the top face to the tendon's axis, in mm."""


class Prestress(Schema):
    """The tendons at the member's ends."""

    tendons: Annotated[tuple[Tendon, ...], Field(min_length=1, max_length=50)]
    """The tendons at the member's ends."""
    stress_mpa: TendonStress
    """The tendons' stress after all losses, in MPa."""
    yield_mpa: TendonStress
    """The tendons' yield stress, in MPa."""
    Ep_mpa: Annotated[Number, plausible(150_000, 230_000, "MPa")] = 195_000.0
    """The tendons' modulus of elasticity, in MPa."""
    partial: StrictBool
    """Whether the prestress is partial, and not full."""
    grouted: StrictBool
    """Whether the ducts are grouted."""
    confined: StrictBool = False
    """The hinge regions have the hoops of a column's end, which are then checked."""
    corrugated_ducts: StrictBool | None = None
    """Whether the ducts are corrugated (8.8)."""
    anchors_outside_joints: StrictBool | None = None
    """Whether the tendons' anchors lie outside the joints (8.5)."""
    frequent_strain: Strain | None = None
    """The tendons' strain in a frequent earthquake, as a ratio."""
    stressing_strain: Strain | None = None
    """The tendons' strain when they were stressed, as a ratio."""
    proportional_strain: Strain | None = None
    """The tendons' strain at their limit of proportionality, as a ratio."""


class MemberDetails(Schema):
    members: Names | None = None
    """The members that the entry holds for, as ids or patterns. Left out, all."""
    kind: MemberKind | None = None
    """Narrows `members` to the beams or to the columns."""
    clear_length_m: LengthM | None = None
    """The length between the supports' faces, in m. Members outside frames need it."""
    hoops: EndHoops | None = None
    """The shape and reach of the stirrups at the member's ends."""
    anchorage: Anchorage | None = None
    """How the longitudinal bars are anchored where they end."""
    laps: OrFalse[MemberLaps] | None = None
    """How the longitudinal bars are spliced, or `false` if they are not."""
    prestress: Prestress | None = None
    """The prestress, if the member has any."""

    transverse_beams: StrictBool | None = None
    """Whether similar beams meet this one from the side at its columns."""
    share_in_core: Fraction | None = None
    """The fraction of a beam's bars that crosses the column's core or is anchored in it."""
    slab_bars_mm: LengthMm | None = None
    """How far into the slab a T beam's bars lie from the column's side, in mm."""
    continuous_bars: StrictBool | None = None
    """Whether a beam's bars pass through its interior joints."""
    x_bars: OrFalse[XBars] | None = None
    """One arm of the X of bars at a beam's end, or `false` if there is none."""

    under_stiff_element: StrictBool | None = None
    """Whether a column carries a wall or an infilled frame."""
    bars_end: StrictBool | None = None
    """Whether a column's bars end at its joints. In frames this is known at the base and the roof."""
    casting_joint_mm: LengthMm | None = None
    """From the beam's face to a column's casting joint, in mm. It is checked only if given."""
    kicker: Kicker | None = None
    """The stub cast at a column's foot. It is checked only if given."""
    hollow_wall_mm: Annotated[Number, plausible(30, 2_000, "mm")] | None = None
    """The wall thickness of a hollow column, in mm. Only its proportions are then checked."""

    column: SupportingColumn | None = None
    """The column under a beam that is in no frame."""
    at_end: StrictBool = True
    """Of a member whose forces are given at one cross-section: that section is at a support."""


class JointDetails(Schema):
    joints: Names | None = None
    """The joints, each named as the column below it or as the beam in no frame. Left out, all."""
    eccentricity_mm: LengthMm | None = None
    """The distance in plan between the axes of the beam and the column, in mm."""
    hoops: OrFalse[Stirrups] | None = None
    """The hoops inside the joint, written as a section's `stirrups`, or `false` if there are none."""
