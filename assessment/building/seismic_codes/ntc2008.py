"""A site under Italy's NTC 2008."""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from assessment.building.quantities import plausible
from assessment.building.seismic_codes.code import SeismicCode, SiteAction
from assessment.building.seismic_codes.hazard_grid import HazardRow, grid_tables, site_hazard
from assessment.codes import ntc2008
from assessment.codes.spectrum import Spectrum
from assessment.core.errors import InputError
from assessment.core.text import Text
from assessment.core.wording import phrase, tr
from assessment.files.tables import TableRecord
from assessment.files.toml import FilePath, Number

# Tables round 474.6 years to 475.
_ROUNDING = 1.01


class Ntc2008Site(SeismicCode):
    """A site under NTC 2008, with its hazard in rows or from the national grid."""

    code: Literal["ntc2008"]
    """The seismic code: Italy's NTC 2008."""
    soil: Literal["A", "B", "C", "D", "E"]
    """The category of the subsoil."""
    topography: Literal["T1", "T2", "T3", "T4"] = "T1"
    """The topographic category."""
    relative_height: Annotated[Number, Field(ge=0, le=1)] = 1.0
    """The site's height on the slope: 0 at its foot and 1 at its crest."""
    nominal_life_years: Annotated[Number, plausible(5, 200, tr("years"))] = 50.0
    """The nominal life V_N, in years. With `use_class`, it gives the return period."""
    use_class: Literal["I", "II", "III", "IV"] = "II"
    """The class of use, which multiplies the nominal life."""
    limit_state: Literal["SLV", "SLC"] = "SLV"
    """The limit state of the design action: life safety (SLV) or collapse (SLC)."""
    hazard: tuple[HazardRow, ...] | None = None
    """The site's parameters at return periods on each side of the design one, in place of `grid`."""
    grid: FilePath | None = None
    """The path of the national table of hazard, which is read at the site's coordinates."""
    latitude_deg: Annotated[Number, Field(ge=-90, le=90)] | None = None
    """The site's latitude, in degrees, for `grid`."""
    longitude_deg: Annotated[Number, Field(ge=-180, le=180)] | None = None
    """The site's longitude, in degrees, for `grid`."""

    @model_validator(mode="after")
    def _has_one_hazard(self) -> Self:
        located = [value is not None for value in (self.grid, self.latitude_deg, self.longitude_deg)]
        if any(located) if self.hazard is not None else not all(located):
            raise ValueError(tr("give either `hazard`, or `grid` with `latitude_deg` and `longitude_deg`"))
        if self.hazard is not None and not self.hazard:
            raise ValueError(tr("`hazard` needs at least one row"))
        for first, second in pairwise(self.hazard or ()):
            if second.return_period_years <= first.return_period_years or second.ag_m_s2 <= first.ag_m_s2:
                raise ValueError(
                    tr("in `hazard`, the return period and ag must both increase from row to row")
                )
        return self

    def action(self, *, damping_percent: float, hazard_slope: float) -> SiteAction:
        rows = self._hazard_rows()
        periods = [row.return_period_years for row in rows]
        parameters = [ntc2008.SiteParameters(row.ag_m_s2, row.F0, row.Tc_star_s) for row in rows]
        years = ntc2008.return_period(self.nominal_life_years, self.use_class, self.limit_state)
        if not periods[0] / _ROUNDING <= years <= periods[-1] * _ROUNDING:
            cause = phrase(
                "the {limit_state} return period is {years:.0f} years, outside the table's {period:g} "
                "to {other_period:g}; add the rows on each side of it",
                limit_state=self.limit_state,
                years=years,
                period=periods[0],
                other_period=periods[-1],
            )
            raise InputError(cause, "earthquake.site.hazard")
        ST = ntc2008.ST(self.topography, self.relative_height)
        design, *others = (
            ntc2008.Spectrum(values, self.soil, ST, damping_percent)
            for values in (ntc2008.at_return_period(years, periods, parameters), *parameters)
        )
        return SiteAction(years, design, tuple(zip(periods, others, strict=True)))

    def refuse_return_period(self) -> None:
        raise ValueError(tr("NTC 2008 takes the return period from `nominal_life_years` and `use_class`"))

    def mass_factor(self, spectrum: Spectrum, period_s: float, storeys: int) -> float:
        return ntc2008.mass_factor(period_s, spectrum.corner_period_s, storeys)

    def displacement_factor(self, spectrum: Spectrum, period_s: float, q: float) -> float:
        return ntc2008.displacement_factor(q, period_s, spectrum.corner_period_s)

    def longest_static_period_s(self, spectrum: Spectrum) -> float:
        assert isinstance(spectrum, ntc2008.Spectrum)
        return ntc2008.longest_static_period(spectrum)

    def spectrum_remarks(self) -> list[Text]:
        remark = phrase(
            "The coefficients of soil {soil} are those of NTC 2018, taken to be the same in 2008.",
            soil=self.soil,
        )
        return [] if self.soil in "AC" else [remark]

    def tables_read(self) -> list[TableRecord]:
        return [] if self.grid is None else grid_tables(self.grid)

    def _hazard_rows(self) -> tuple[HazardRow, ...]:
        if self.hazard is not None:
            return self.hazard
        assert self.grid is not None
        assert self.latitude_deg is not None
        assert self.longitude_deg is not None
        return site_hazard(self.grid, self.latitude_deg, self.longitude_deg)
