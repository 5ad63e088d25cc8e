"""Iso: given, from NTDS 94, or from the elastic spectrum of the building's own site."""

import math

from assessment.analyses.index.storeys import Storeys
from assessment.building import Building
from assessment.building.earthquake import Earthquake
from assessment.building.index import Index, Ntds94Site
from assessment.codes import ntds94
from assessment.codes.ntc2008 import G_M_S2
from assessment.core.errors import InputError
from assessment.core.text import Text
from assessment.core.wording import phrase, tr
from assessment.demand import Demand
from assessment.demand.shaking import Shaking
from assessment.demand.space.plan_axes import directions

_DAMPING_PERCENT = 5.0


def required_index(building: Building, terms: Index, demand: Demand, storeys: Storeys) -> tuple[float, Text]:
    """Iso, and where it comes from. With no period to go by, it is the spectrum's plateau."""
    earthquake = building.earthquake
    period_s = earthquake.period_s if earthquake else None
    if terms.Iso is not None:
        return terms.Iso, tr("given")
    if terms.site is not None:
        # The file need have no seismic action, and so the demand no period.
        longest_s = min(filter(None, _model_periods_s(storeys)), default=math.inf)
        return _by_ntds94(terms.site, period_s, terms.site.height_m or storeys.height_m, longest_s)
    spectrum = None
    if earthquake is not None:
        # F already stands for all the damping of yielding.
        damping = min(earthquake.damping_percent, _DAMPING_PERCENT)
        spectrum = earthquake.site_action(damping).spectrum
    if spectrum is None:
        raise InputError(tr("give `Iso`, an NTDS 94 `site`, or a spectrum in `[earthquake.site]`"), "index")
    period_s = next((each.period_s for each in demand.seismic.values()), period_s)
    period_s = max(period_s or 0.0, spectrum.corner_period_s)
    return float(spectrum.elastic(period_s)) / G_M_S2, phrase(
        "the site's elastic spectrum ({clause}) at T = {T:.2f} s, in g", clause=spectrum.clause, T=period_s
    )


def _model_periods_s(storeys: Storeys) -> list[float | None]:
    """Of the mode that moves most mass in each direction."""
    if storeys.planes is not None:
        shaking = storeys.planes.shaking
        moved = (shaking.modes.participation[:, :2] @ directions(shaking.angle_deg).T) ** 2
        return shaking.modes.periods_s[moved.argmax(axis=0)].tolist() if moved.size else []
    return [
        Shaking(direction=key, earthquake=Earthquake(), spectrum=None, weights=storeys.weights).model_period_s
        for key in storeys.weights.carried
    ]


def _by_ntds94(
    site: Ntds94Site, period_s: float | None, height_m: float | None, longest_s: float
) -> tuple[float, Text]:
    """No period counts beyond `longest_s`, which is that of the frames' own model."""
    usual_Co, usual_To = ntds94.SOILS[site.soil]
    values = {
        "A": ntds94.ZONE_FACTORS[site.zone],
        "I": ntds94.IMPORTANCE_FACTORS[site.occupancy],
        "Co": site.Co or usual_Co,
        "To": site.To_s or usual_To,
    }
    T = min(period_s or (ntds94.period(height_m, site.Ct) if height_m else values["To"]), longest_s)
    return ntds94.elastic_coefficient(T, **values), phrase(
        "NTDS 94 with A = {A:.2f}, I = {I:.1f}, C~o~ = {Co:g}, T~o~ = {To:g} s and T = {T:.2f} s",
        T=T,
        **values,
    )
