"""A site under EN 1998-1:2004."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from assessment.building.seismic_codes.code import (
    AccelerationG,
    Period,
    SeismicCode,
    SiteAction,
    from_secondary_sources,
)
from assessment.codes import en1998, ntc2008
from assessment.core.text import Text
from assessment.core.wording import phrase
from assessment.files.toml import Number


class En1998Site(SeismicCode):
    """S and the corner periods are the recommended ones unless given, as a national annex may."""

    code: Literal["en1998"]
    """The seismic code: EN 1998-1."""
    agR_g: AccelerationG
    """The reference peak acceleration on ground of type A, in g."""
    ground: Literal["A", "B", "C", "D", "E"]
    """The ground type."""
    spectrum_type: Literal[1, 2] = 1
    """The type of the elastic spectrum."""
    importance_factor: Annotated[Number, Field(ge=0.5, le=2.5)] = 1.0
    """The importance factor γ_I, which multiplies `agR_g`."""
    S: Annotated[Number, Field(ge=0.5, le=3)] | None = None
    """The soil factor, in place of the recommended one."""
    TB_s: Period | None = None
    """The period at which the plateau starts, in s, in place of the recommended one."""
    TC_s: Period | None = None
    """The period at which the plateau ends, in s, in place of the recommended one."""
    TD_s: Period | None = None
    """The period at which constant displacement starts, in s, in place of the recommended one."""
    lower_bound: Annotated[Number, Field(ge=0, le=1)] = 0.2
    """The factor β: the design spectrum is never below β·a_g."""

    @property
    def shape(self) -> tuple[float, float, float, float]:
        """S, T_B, T_C and T_D."""
        S, TB, TC, TD = en1998.recommended(self.spectrum_type, self.ground)
        return self.S or S, self.TB_s or TB, self.TC_s or TC, self.TD_s or TD

    @model_validator(mode="after")
    def _corners_are_in_order(self) -> Self:
        _, TB, TC, TD = self.shape
        if not TB < TC < TD:
            raise ValueError(
                phrase(
                    "the corner periods must increase: TB, TC and TD are {tb:g}, {tc:g} and {td:g} s",
                    tb=TB,
                    tc=TC,
                    td=TD,
                )
            )
        return self

    def action(self, *, damping_percent: float, hazard_slope: float) -> SiteAction:
        ag = self.agR_g * self.importance_factor * ntc2008.G_M_S2
        spectrum = en1998.Spectrum(ag, *self.shape, damping_percent, self.lower_bound)
        return SiteAction(en1998.return_period(self.importance_factor, hazard_slope), spectrum)

    def spectrum_remarks(self) -> list[Text]:
        return [from_secondary_sources("EN 1998-1")]
