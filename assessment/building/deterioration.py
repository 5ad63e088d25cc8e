"""`[[corrosion]]` and `[[load_tests]]`: what time has done to members, and what they have borne."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, StrictBool, model_validator

from assessment.building.quantities import Cov, Name, plausible
from assessment.codes import durability
from assessment.core.wording import phrase, tr
from assessment.files.toml import Number, Schema
from assessment.mechanics.corrosion import MM_A_YEAR


def _as_readings(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


_ONE_OR_MORE = BeforeValidator(_as_readings, json_schema_input_type=float | list[float])
Loss = Annotated[Number, plausible(0, 1, tr("(a fraction of the area, not a percentage)"))]
MemberPatterns = Annotated[tuple[Name, ...], Field(min_length=1)]
Covers = Annotated[tuple[Annotated[Number, plausible(3, 200, "mm")], ...], Field(min_length=1), _ONE_OR_MORE]
Depths = Annotated[tuple[Annotated[Number, plausible(0, 300, "mm")], ...], Field(min_length=1), _ONE_OR_MORE]
Exposure = Literal["XC1", "XC2", "XC3", "XC4", "XS1", "XS2", "XS3", "XD1", "XD2", "XD3"]
Face = Literal["all", "top", "bottom"]


class Attack(Schema):
    """The corrosion of the bars of one face, or of all."""

    section_loss: Loss = 0.0
    """The fraction of the bars' area that is already lost."""
    rate_ua_cm2: Annotated[Number, plausible(0.001, 100, "µA/cm2")] | None = None
    """The mean corrosion current, in µA/cm². With no `exposure` either, no more steel is lost."""
    exposure: Exposure | None = None
    """The exposure class, which gives a usual rate where none was measured."""
    starts_in_years: Annotated[Number, Field(ge=0)] = 0.0
    """When the current starts, in years from now."""
    cover_mm: Covers | None = None
    """One or more readings of the cover to the outermost steel, in mm."""
    carbonation_mm: Depths | None = None
    """One or more readings of the depth of carbonation, in mm."""
    chloride_depth_mm: Depths | None = None
    """One or more readings of the depth at which chlorides reach their critical content, in mm."""
    bar_diameter_mm: Annotated[Number, plausible(4, 60, "mm")] | None = None
    """The bars' diameter, in mm. Left out, it is the least of those attacked."""
    attack_factor: Annotated[Number, Field(ge=2, le=10)] = 2.0
    """The diameter lost over the mean depth of attack: 2 if uniform, and up to 10 for pitting."""

    @property
    def current_ua_cm2(self) -> float | None:
        """The measured one, or else that of the exposure class."""
        if self.rate_ua_cm2 is not None or self.exposure is None:
            return self.rate_ua_cm2
        return durability.RATES_UM_A_YEAR[self.exposure] / (1e3 * MM_A_YEAR)

    @property
    def fronts_mm(self) -> list[tuple[float, ...]]:
        return [each for each in (self.carbonation_mm, self.chloride_depth_mm) if each is not None]

    def start_years(self, age_years: float | None) -> float:
        """From now. It is negative if a front passed the bars long ago, and their loss was not measured."""
        if self.cover_mm is None or age_years is None:
            return self.starts_in_years
        if self.section_loss:
            return 0.0
        start = -age_years + min(
            durability.age_at_initiation_years(cover_mm=self.cover_mm, depth_mm=front, age_years=age_years)
            for front in self.fronts_mm
        )
        return max(start, 0.0) if "section_loss" in self.model_fields_set else start

    @model_validator(mode="after")
    def _can_be_followed(self) -> Self:
        if (self.cover_mm is None) == bool(self.fronts_mm):
            raise ValueError(tr("`cover_mm` goes with `carbonation_mm`, `chloride_depth_mm` or both"))
        if self.fronts_mm and self.starts_in_years:
            raise ValueError(tr("the measured depths give the start, so `starts_in_years` has no use"))
        if self.fronts_mm and self.current_ua_cm2 is None:
            raise ValueError(tr("give the `rate_ua_cm2` or the `exposure` that follows the start"))
        return self


class Corrosion(Attack):
    """Its own keys are for every bar. `top` and `bottom` are for the bars of one face."""

    members: MemberPatterns
    """The corroded members, as ids or patterns. A member is in one entry at most."""
    top: Attack | None = None
    """The corrosion of the bars in the top half."""
    bottom: Attack | None = None
    """The corrosion of the bars in the bottom half."""
    age_years: Annotated[Number, plausible(1, 200, tr("years (an age, not a date)"))] | None = None
    """The concrete's age when the depths were measured, which is now, in years."""
    stirrup_loss: Loss | None = None
    """The fraction of the stirrups' area already lost. Left out, the bars' depth of steel is lost."""
    loss_cov: Cov = 0.2
    """The coefficient of variation of the loss, as a ratio."""
    rate_cov: Cov = 0.5
    """The coefficient of variation of the current, as a ratio."""
    stirrup_diameter_mm: Annotated[Number, plausible(3, 30, "mm")] | None = None
    """The stirrups' diameter, in mm. Left out, it is the section's least."""
    tested_model: StrictBool | None = None
    """Whether phase 3 adds the scatter of tests on corroded beams. Left out, with a face, depth or class."""

    @property
    def attacks(self) -> dict[Face, Attack]:
        """Those that the entry describes."""
        is_general = self.section_loss or self.stirrup_loss or self.current_ua_cm2
        found: dict[Face, Attack | None] = {
            "all": self if is_general else None,
            "top": self.top,
            "bottom": self.bottom,
        }
        return {face: attack for face, attack in found.items() if attack is not None}

    @property
    def is_progressive(self) -> bool:
        return any(attack.current_ua_cm2 for attack in self.attacks.values())

    @property
    def has_tested_model(self) -> bool:
        """By default, an entry that the first releases could read keeps the results that they gave."""
        if self.tested_model is not None:
            return self.tested_model
        return bool(self.top or self.bottom or self.fronts_mm or self.exposure)

    @model_validator(mode="after")
    def _describes_a_loss(self) -> Self:
        if not self.attacks:
            raise ValueError(tr("give a measured `section_loss`, a `rate_ua_cm2`, or both"))
        for face, attack in self.attacks.items():
            if face != "all" and not (attack.section_loss or attack.current_ua_cm2):
                raise ValueError(
                    phrase(
                        "`{face}` needs a measured `section_loss`, a `rate_ua_cm2` or an `exposure`",
                        face=face,
                    )
                )
            if attack.fronts_mm and self.age_years is None:
                raise ValueError(tr("measured depths need the concrete's `age_years`"))
        return self


class LoadTest(Schema):
    members: MemberPatterns
    """The members that bear the load, in their present state, as ids or patterns."""
    action: Name
    """The variable action that the load stands for, over the whole of its area."""
    load_factor: Annotated[Number, plausible(0.05, 10, tr("times the characteristic load"))]
    """The load over that action's characteristic value. The permanent loads act too."""
    status: Literal["survived", "planned"]
    """Whether the members have already survived the load, or the test is only planned."""
    load_cov: Cov = 0.03
    """The load's coefficient of variation, as a ratio. Give more for a load from the past."""
