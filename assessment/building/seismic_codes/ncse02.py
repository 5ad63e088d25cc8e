"""A site under Spain's NCSE-02."""

from typing import Annotated, ClassVar, Literal

from pydantic import Field, StrictBool

from assessment.building.actions import Action
from assessment.building.seismic_codes.code import (
    AccelerationG,
    SeismicCode,
    SiteAction,
    from_secondary_sources,
)
from assessment.codes import ncse02
from assessment.codes.spectrum import Spectrum
from assessment.core.arrays import Array
from assessment.core.text import Text
from assessment.core.wording import tr
from assessment.files.toml import Number


class Ncse02Site(SeismicCode):
    """A site under NCSE-02."""

    q_symbol: ClassVar[str] = "μ"

    code: Literal["ncse02"]
    """The seismic code: Spain's NCSE-02."""
    ab_g: AccelerationG
    """The basic seismic acceleration a_b, in g."""
    K: Annotated[Number, Field(ge=1, le=1.5)] = 1.0
    """The site's coefficient of contribution."""
    C: Annotated[Number, Field(ge=1, le=2)]
    """The coefficient of the ground."""
    importance: Literal["normal", "special"] = "normal"
    """The building's importance, which gives the coefficient of risk ρ."""
    soft_soil_plateau: StrictBool = True
    """Where C > 1.8 the spectrum does not fall beyond T_B."""

    def action(self, *, damping_percent: float, hazard_slope: float) -> SiteAction:
        rho = ncse02.RHO[self.importance]
        spectrum = ncse02.Spectrum(self.ab_g, self.K, self.C, rho, damping_percent, self.soft_soil_plateau)
        return SiteAction(ncse02.RETURN_PERIOD_YEARS * rho**hazard_slope, spectrum)

    def mass_fraction(self, action: Action) -> float:
        if (use := action.accessed_from or action.category) is not None:
            return ncse02.imposed_mass_fraction(use, action.subcategory)
        # DB-SE gives snow a quasi-permanent part only above 1,000 m, where it lies for long.
        if action.kind == "snow" and action.psi.quasi_permanent:
            return ncse02.LASTING_SNOW_MASS_FRACTION
        return action.psi.quasi_permanent

    def fundamental_period_s(self, *, storeys: int, height_m: float) -> float:
        return ncse02.fundamental_period(storeys)

    def mass_factor(self, spectrum: Spectrum, period_s: float, storeys: int) -> float:
        return 1.0

    def storey_forces_kn(
        self, spectrum: Spectrum, period_s: float, q: float, weights_kn: Array, heights_m: Array
    ) -> Array:
        assert isinstance(spectrum, ncse02.Spectrum)
        return ncse02.storey_forces(spectrum, period_s, q, weights_kn, heights_m)

    def limits_passed(
        self, spectrum: Spectrum, *, period_s: float, storeys: int, height_m: float
    ) -> list[Text]:
        is_tall = storeys >= ncse02.FLOORS_BELOW or height_m >= ncse02.HEIGHT_BELOW_M
        return [tr("it has 20 storeys, or 60 m, or more")] if is_tall else []

    def objection_to(self, q: float) -> Text | None:
        return tr("NCSE-02 gives no detailing a μ above 4.") if q > ncse02.LARGEST_MU else None

    def spectrum_remarks(self) -> list[Text]:
        return [from_secondary_sources("NCSE-02")]

    def mass_remarks(self) -> list[Text]:
        remark = tr(
            "The seismic masses take the fractions of NCSE-02 3.2, read in a transcription. It does not name "
            "garages or roofs, which take ψ₂, and snow counts above 1,000 m. `mass_fractions` changes them."
        )
        return [remark]
