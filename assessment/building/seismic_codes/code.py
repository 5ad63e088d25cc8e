"""What a seismic code decides. A rule that a code does not override is that of EN 1998-1:2004."""

from abc import abstractmethod
from dataclasses import dataclass
from typing import Annotated, ClassVar

import numpy as np

from assessment.building.actions import Action
from assessment.building.quantities import plausible
from assessment.codes import en1998, ntc2008
from assessment.codes.spectrum import Spectrum
from assessment.core.arrays import Array
from assessment.core.text import Text
from assessment.core.wording import phrase, tr
from assessment.files.tables import TableRecord
from assessment.files.toml import Number, Schema

AccelerationG = Annotated[Number, plausible(0.005, 1.2, "g")]
ReturnPeriod = Annotated[Number, plausible(1, 100_000, tr("years"))]
Period = Annotated[Number, plausible(0.01, 10, "s")]


@dataclass(frozen=True)
class SiteAction:
    """The design earthquake of a site, and those of other return periods where they are known."""

    return_period_years: float
    spectrum: Spectrum | None = None
    by_return_period: tuple[tuple[float, Spectrum], ...] = ()
    """The spectrum of each row of the site's hazard table."""

    def hazard(self, period_s: float | None, slope: float) -> tuple[Array, Array, bool]:
        """Return periods, S_a at each over its design value, and whether `slope` had to be assumed."""
        if self.spectrum is not None and period_s is not None and self.by_return_period:
            years = np.array([years for years, _ in self.by_return_period])
            ratios = np.array([spectrum.elastic(period_s) for _, spectrum in self.by_return_period])
            # On soft soil the code's amplification can fall faster than a_g rises.
            rises = ratios > np.maximum.accumulate(np.append(0.0, ratios[:-1]))
            if rises.sum() > 1:
                return years[rises], ratios[rises] / self.spectrum.elastic(period_s), False
        multiples = np.array([0.1, 1.0, 10.0])
        return self.return_period_years * multiples, multiples ** (1 / slope), True


class SeismicCode(Schema):
    """A site under one code. A subclass adds the site's keys, with `code` as a literal, and `action`."""

    q_symbol: ClassVar[str] = "q"
    """The code's name for the behaviour factor."""

    @abstractmethod
    def action(self, *, damping_percent: float, hazard_slope: float) -> SiteAction:
        """The site's spectrum and its return period. `hazard_slope` is k in rate ∝ S_a^−k."""

    def refuse_return_period(self) -> None:
        """Raises `ValueError` if the code does not let the file state the return period."""

    def mass_fraction(self, action: Action) -> float:
        """The part of a variable action that moves with the building: ψ₂ (NTC 2008 eq. 3.2.17)."""
        return action.psi.quasi_permanent

    def fundamental_period_s(self, *, storeys: int, height_m: float) -> float:
        """The period of a concrete frame by formula (EN 1998-1 eq. 4.6, which is NTC 2008 eq. 7.3.5)."""
        return ntc2008.fundamental_period(height_m)

    def mass_factor(self, spectrum: Spectrum, period_s: float, storeys: int) -> float:
        """λ, on the base shear of the lateral-force method."""
        return en1998.mass_factor(period_s, spectrum.corner_period_s, storeys)

    def storey_forces_kn(
        self, spectrum: Spectrum, period_s: float, q: float, weights_kn: Array, heights_m: Array
    ) -> Array:
        """The lateral force at each level, before λ. Heights are above the base."""
        return ntc2008.storey_forces(float(spectrum.design(period_s, q)), weights_kn, heights_m, 1.0)

    def displacement_factor(self, spectrum: Spectrum, period_s: float, q: float) -> float:
        """From the displacements of the linear analysis to the true ones (EN 1998-1 eq. 4.23)."""
        return q

    def longest_static_period_s(self, spectrum: Spectrum) -> float:
        """The longest period for which the lateral-force method holds."""
        return en1998.longest_static_period(spectrum.corner_period_s)

    def limits_passed(
        self, spectrum: Spectrum, *, period_s: float, storeys: int, height_m: float
    ) -> list[Text]:
        """Why the building is too tall or too flexible for the lateral-force method, if it is."""
        reasons = []
        if period_s > (longest := self.longest_static_period_s(spectrum)):
            reasons.append(phrase("its period is long ({T:.2f} s > {most:.2f} s)", T=period_s, most=longest))
        if height_m > ntc2008.TALLEST_FOR_PERIOD_M:
            reasons.append(tr("it is over 40 m high"))
        return reasons

    def objection_to(self, q: float) -> Text | None:
        """Why no detailing can earn this behaviour factor under the code, if none can."""
        return None

    def spectrum_remarks(self) -> list[Text]:
        """What the report says of the standing of the spectrum."""
        return []

    def mass_remarks(self) -> list[Text]:
        """What the report says of the seismic masses."""
        return []

    def tables_read(self) -> list[TableRecord]:
        """How the files that the site names were read."""
        return []


class NoSite(SeismicCode):
    """Stands for the code where the file gives seismic forces and no site."""

    def action(self, *, damping_percent: float, hazard_slope: float) -> SiteAction:
        return SiteAction(en1998.REFERENCE_RETURN_PERIOD_YEARS)


def from_secondary_sources(code: str) -> Text:
    """The remark on a spectrum whose official text was not read."""
    return phrase(
        "The spectrum of {code} follows secondary sources, and was not compared with the official text.",
        code=code,
    )
