"""`[pushover]`: the terms of the nonlinear static analysis and of the annual risk."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, StrictBool, StrictInt, model_validator

from assessment.building.declared import Declared
from assessment.building.quantities import Count, Fraction, Name, plausible, require_known
from assessment.core.errors import InputError
from assessment.core.wording import tr
from assessment.files.toml import FilePath, Number, Schema

MIN_SAMPLES = 20
MAX_SAMPLES = 100_000

HingeModel = Literal["asce41", "en1998-3"]
Pattern = Literal["modal", "uniform"]
Method = Literal["n2", "coefficient", "capacity_spectrum", "capacity_spectrum_atc40"]
LimitState = Literal["damage", "life_safety", "collapse"]

LogDeviation = Annotated[Number, Field(ge=0, le=1)]
Displacement = Annotated[Number, plausible(1e-4, 10, "m")]


class Dispersions(Schema):
    """Log-standard deviations of the hinge models. The defaults are usual values, not verified ones."""

    rotation: LogDeviation = 0.4
    """The standard deviation of the logarithm of a hinge's rotation capacity."""
    shear: LogDeviation = 0.2
    """The standard deviation of the logarithm of a member's shear strength."""
    stiffness: LogDeviation = 0.3
    """The standard deviation of the logarithm of the members' stiffness."""
    correlation: Fraction = 0.5
    """The correlation between the errors of two members, for strength and rotation."""


class CurveLimits(Schema):
    """The displacements of an imported curve at which the first member passes each limit state."""

    damage: Displacement | None = None
    """The displacement at which the first member passes the limit state of damage, in m."""
    life_safety: Displacement | None = None
    """The displacement at which the first member passes life safety, in m."""
    collapse: Displacement | None = None
    """The displacement at which the first member passes the limit state of collapse, in m."""

    @model_validator(mode="after")
    def _are_in_order(self) -> Self:
        given = [value for _, value in self if value is not None]
        if given != sorted(given):
            raise ValueError(tr("the limits cannot decrease from `damage` to `life_safety` to `collapse`"))
        return self


class ImportedCurve(Schema):
    """A capacity curve from another program, measured at the top level."""

    file: FilePath
    """The path of the table of displacements and base shears."""
    direction: Literal["x", "y"] = "x"
    """The direction in plan of the push."""
    sheet: Name | None = None
    """The name of the sheet to read, where the file has several."""
    decimal: Literal[".", ","] | None = None
    """The decimal mark, where the file leaves it in doubt."""
    encoding: Name | None = None
    """The encoding of a text file, such as cp1252. Left out, it is detected."""
    displacement_unit: Name | None = None
    """The unit of the displacements, for a file that gives none."""
    force_unit: Name | None = None
    """The unit of the base shears, for a file that gives none."""
    weights_kn: (
        Annotated[tuple[Annotated[Number, plausible(0.1, 1e6, "kN")], ...], Field(min_length=1)] | None
    ) = None
    """The pushed model's weights, in kN, from the lowest level. Left out, those of `[earthquake]`."""
    shape: Annotated[tuple[Annotated[Number, plausible(-1e6, 1e6, "")], ...], Field(min_length=1)] | None = (
        None
    )
    """The first mode at each level, at any scale. Left out, it is proportional to height."""
    period_s: Annotated[Number, plausible(0.01, 10, "s")] | None = None
    """The first mode's period, in s. Left out, it follows from the curve's initial stiffness."""
    limits_m: CurveLimits = Field(default_factory=CurveLimits)
    """The displacement at each limit state, in m. Without the one asked for, the curve cannot pass."""

    @model_validator(mode="after")
    def _shape_can_be_scaled(self) -> Self:
        if self.shape is not None and (
            self.shape[-1] == 0 or min(x * self.shape[-1] for x in self.shape) < 0
        ):
            raise ValueError(tr("`shape` is a first mode: one sign throughout, and not zero at the top"))
        return self


def _as_curve(value: Any) -> Any:
    return {"file": value} if isinstance(value, str) else value


class Pushover(Schema):
    hinges: HingeModel = "asce41"
    """The standard whose model the plastic hinges follow: ASCE 41 or EN 1998-3."""
    conforming: StrictBool = False
    """The members have seismic detailing: closed hoops with 135° hooks in the hinge regions."""
    lap_diameters: Annotated[Number, plausible(5, 200, tr("bar diameters"))] | None = None
    """The laps in the columns' hinge regions, in bar diameters. Left out, they are adequate."""
    lap_hooks: StrictBool | None = None
    """Lapped plain bars end in hooks. Left out, they are taken to, and `en1998-3` hinges raise a doubt."""
    full_lap_diameters: Annotated[Number, plausible(15, 200, tr("bar diameters"))] = 40.0
    """For `asce41` hinges, the lap that develops a ribbed bar's yield, in bar diameters. A plain bar needs
    twice as much. The default is unverified."""
    plain_bars: Literal["en1998-3", "circolare"] = "en1998-3"
    """For `en1998-3` hinges, whose factors reduce the rotation of plain bars. The first are unverified."""
    limit_state: LimitState = "life_safety"
    """The limit state to be met under the design earthquake."""
    method: Method | Literal["envelope"] = "envelope"
    """The method whose target displacement decides. `envelope` takes the largest."""
    patterns: Annotated[tuple[Pattern, ...], Field(min_length=1, max_length=2)] = ("modal", "uniform")
    """The distributions of lateral force. Each is pushed in both senses."""
    p_delta: StrictBool = True
    """Whether the gravity loads act on the displaced frame."""
    hinges_at: Literal["faces", "centres"] = "faces"
    """Where the hinges lie in the joints. At the centres, a short column's shear is understated."""
    frames: Annotated[tuple[Name, ...], Field(min_length=1)] | None = None
    """The names of the frames to push. Left out, all."""
    control_level: Count | None = None
    """The level whose displacement is followed, from 1 among those that sway. Left out, the roof."""
    max_drift: Annotated[Number, plausible(0.001, 0.2, tr("(a ratio, not a percentage)"))] = 0.06
    """The control level's displacement over its height, as a ratio, at which the push stops."""
    stiffness_factor: Annotated[Number, Field(ge=0.05, le=1)] | None = None
    """Cracked over gross flexural stiffness, in place of the hinge model's own."""
    confidence_factor: Annotated[Number, Field(ge=1, le=2)] | None = None
    """Divides the strengths in shear and rotation capacities. Left out, it is 1.2 for a material with
    `tests`, and otherwise 1.35."""
    bar_diameter_mm: Annotated[Number, plausible(4, 60, "mm")] = 16.0
    """The diameter of bars that are given only by their area, in mm."""
    behaviour_type: Literal["A", "B", "C"] | None = None
    """The structural behaviour type of ATC-40. Left out, B if `conforming` and C if not."""
    site_class: Literal["A", "B", "C", "D", "E", "F"] = "D"
    """The site class of ASCE 7, for the coefficient method."""
    curve: (
        Annotated[ImportedCurve, BeforeValidator(_as_curve, json_schema_input_type=str | ImportedCurve)]
        | None
    ) = None
    """A capacity curve from another program: a file's path, or a table of options."""
    samples: Annotated[StrictInt, Field(ge=MIN_SAMPLES, le=MAX_SAMPLES)] = 100
    """The number of sampled buildings that are pushed for the annual risk."""
    dispersions: Dispersions = Field(default_factory=Dispersions)
    """The scatter of the hinge models, for the annual risk."""

    def check_references(self, declared: Declared) -> None:
        if self.curve is None and not (declared.frames or declared.has_structure):
            cause = tr("needs a `[structure]` or `[[frames]]` to push, or a `curve` from another program")
            raise InputError(cause, "pushover")
        if self.frames and declared.has_structure and not declared.frames:
            raise InputError(tr("a structure is pushed whole, so leave this out"), "pushover.frames")
        for name in self.frames or ():
            require_known(name, declared.frames, tr("frame"), "pushover.frames")
