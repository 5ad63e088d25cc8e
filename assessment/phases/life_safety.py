"""DB-SE C.4.2.3: a pass that relies on a short life or a low target must also meet C.6 and C.7."""

from typing import TYPE_CHECKING

import numpy as np

from assessment.core.arrays import Array, Mask
from assessment.evidence.basis import CODE_BETA
from assessment.evidence.models import REFERENCE_YEARS
from assessment.phases.batch import Batch
from assessment.phases.design_points import search_rows
from assessment.phases.requirement import reaches, unrelieved_beta

if TYPE_CHECKING:
    from assessment.phases.comparison import Form

_LIVES = (1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0)
"""The mean annual Pf is greatest in the first year, unless corrosion makes it grow."""


def is_relieved(batch: Batch) -> bool:
    basis = batch.basis
    if batch.situation.event is not None or basis.building.evaluation.nobody_at_risk:
        return False
    return basis.years < REFERENCE_YEARS or basis.target_beta < CODE_BETA


def safe_beta(batch: Batch) -> float:
    """A β over the remaining life that meets both limits over any shorter one, whose β is no lower."""
    return batch.basis.life_safety.least_beta(1.0) if is_relieved(batch) else -np.inf


def lives(batch: Batch) -> list[float]:
    """Those over which the limits must hold. A mean over a long life alone would reward it."""
    shorter = _LIVES if batch.group.updated.geometry.corroding else _LIVES[:1]
    return [*(years for years in shorter if years < batch.basis.years), batch.basis.years]


def life_safety_shortfall(form: "Form", beta: Array, admissible: Array, which: Mask) -> Array:
    """What β lacks to meet both limits, or else to pass with no relief; not positive where it lacks nothing.

    It is found for the sides in `which`. The two β may come from a simulation or a load test.
    """
    batch = form.batch
    shortfall = np.full(len(beta), -np.inf)
    exposed = which & (beta < safe_beta(batch))
    if not exposed.any():
        return shortfall
    # Simulation and load tests correct FORM's β by about as much over a shorter life. Against the greater
    # loads of a longer one a test shows less, so that gain is not carried over.
    correction = beta - form.real.best.beta
    if batch.basis.years >= REFERENCE_YEARS:
        unrelieved, required = beta[exposed], unrelieved_beta(batch, admissible[exposed])
    else:
        unrelieved = _beta_over(form, exposed, REFERENCE_YEARS)
        required = unrelieved_beta(batch, form.admissible[exposed])
    holds = reaches(unrelieved, required, form.utilisation[exposed])
    shortfall[exposed] = np.where(
        holds, np.minimum(required - unrelieved, 0.0), np.abs(required - unrelieved)
    )
    relies = exposed & ~(shortfall <= 0)
    lacking = [
        batch.basis.life_safety.least_beta(years) - _beta_over(form, relies, years) - correction[relies]
        for years in lives(batch)
    ]
    shortfall[relies] = np.fmin(shortfall[relies], np.max(lacking, axis=0))
    return shortfall


def _beta_over(form: "Form", which: Mask, years: float) -> Array:
    """FORM's β of some sides over another life; NaN unless every search converges."""
    best = form.real.best.take(which)
    if years == form.batch.basis.years or not which.any():
        return best.beta
    sides = form.sides.take(which)
    state, rows = sides.real(form.batch.real_over(years)), sides.own_rows
    found = search_rows(state, rows, best.of_rows(rows))
    return np.where(np.isin(rows.check, found.rows.check[np.isnan(found.beta)]), np.nan, found.least().beta)
