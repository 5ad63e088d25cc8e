"""β of each side beside that of its strict design (DB-SE D.5.2.3), by FORM and then by simulation."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from assessment.core.arrays import Array, Indices, Mask
from assessment.phases.batch import Batch
from assessment.phases.indexing import least_of_each
from assessment.phases.limit_state import LimitState
from assessment.phases.requirement import required_beta
from assessment.phases.results import BETA_BOUND
from assessment.phases.search import Solutions, distinct_points
from assessment.phases.sides import Sides, updated_utilisations
from assessment.phases.simulation import SimulatedBeta, simulate_rows

DISAGREEMENT = 0.1
"""Past this difference in β from FORM, the simulation decides."""

# Wider on the passing side than the 0.1 that FORM is trusted to: a second design point takes 0.16 from β.
_NEAR_LIMIT = (-0.1, 0.3)
_NEAR_LIMIT_WITH_RIVAL = 0.6
_GOVERNING = 4
_SAMPLES = (128, 512, 2048, 16_384)
_PRECISE, _TRUSTED = 0.02, 0.05
_MIXTURE = 3
_ADAPTATIONS = 5


@dataclass(frozen=True)
class Least:
    """The least β of some checks under one limit state."""

    state: LimitState
    found: Solutions
    """Every design point that was met."""
    best: Solutions
    is_simulated: Mask
    """FORM failed at the governing point, and `best.beta` comes from sampling it."""
    is_doubtful: Mask
    """Some failure has no β at all, so `best.beta` is only an upper bound."""

    @cached_property
    def points(self) -> Array:
        """(points, variables, checks): the governing design point, then any others."""
        return distinct_points(self.found, self.best, _MIXTURE)

    def joined(self, other: "Least", state: LimitState) -> "Least":
        """With the checks of `other` after its own, as they are in `state`."""

        def both(first: Solutions, second: Solutions) -> Solutions:
            return first.joined(
                second.of_rows(second.rows._replace(check=second.rows.check + len(self.state.group)))
            )

        return Least(
            state,
            both(self.found, other.found),
            both(self.best, other.best),
            np.concatenate([self.is_simulated, other.is_simulated]),
            np.concatenate([self.is_doubtful, other.is_doubtful]),
        )

    def simulate(self, items: Indices, samples: int, seed: int) -> SimulatedBeta:
        rows, points = self.best.rows.take(items), self.points[:, :, items]
        return simulate_rows(self.state, rows, points, samples=samples, seed=seed)


def least_beta(state: LimitState, found: Solutions, seed: int) -> Least:
    """Of each check in `found`. Where a search failed, sampling stands in for it."""
    for samples in _SAMPLES[2:]:
        if not (failed := np.flatnonzero(np.isnan(found.beta))).size:
            break
        rows, starts = found.rows.take(failed), found.u[None, :, failed]
        sampled = simulate_rows(state, rows, starts, samples=samples, seed=seed, adaptations=_ADAPTATIONS)
        is_trusted = (sampled.error < _TRUSTED) | (sampled.beta > BETA_BOUND)
        found.beta[failed] = np.where(is_trusted, sampled.beta, np.nan)
        found.u[:, failed] = sampled.centre
    best = found.least()
    is_doubtful = np.zeros(len(best.beta), dtype=bool)
    is_doubtful[best.rows.check.searchsorted(found.rows.check[np.isnan(found.beta)])] = True
    return Least(state, found, best, np.isnan(best.alpha[0]) & (best.beta < BETA_BOUND), is_doubtful)


@dataclass(frozen=True)
class Form:
    """FORM on some sides, and on the strict designs of those that have one."""

    batch: Batch
    sides: Sides
    real: Least
    strict: list[Least]
    """One for each set of models. Their checks are the sides that are `loaded`."""
    admissible: Array

    @cached_property
    def loaded(self) -> Indices:
        return np.flatnonzero(self.sides.scale > 0)

    @cached_property
    def utilisation(self) -> Array:
        """Of each side, in phase 1."""
        return updated_utilisations(self.batch, self.sides)

    def utilisation_against(self, limit: Array) -> Array:
        """As good as `utilisation` for a comparison with each side's `limit`, and cheaper.

        No side is loaded more than its check, so that stands for it unless it is above the limit.
        """
        found = self.batch.strict_utilisation[self.sides.rows.check]
        if (own := np.flatnonzero(~(found <= limit))).size:
            found[own] = updated_utilisations(self.batch, self.sides.take(own))
        return found

    @cached_property
    def margin(self) -> Array:
        return self.real.best.beta - self.required(self.admissible)

    def required(self, admissible: Array, which: Indices | slice = slice(None)) -> Array:
        """Of some sides, on the last axis, if this were their β_admissible. Only an accident needs
        `utilisation`."""
        is_accident = self.batch.situation.kind == "accidental"
        return required_beta(self.batch, admissible, self.utilisation[which] if is_accident else np.inf)

    def joined(self, other: "Form") -> "Form":
        batch, sides = self.batch, self.sides.joined(other.sides)
        loaded = sides.take(sides.scale > 0)
        strict = [
            first.joined(second, loaded.strict(documented))
            for first, second, documented in zip(self.strict, other.strict, batch.documented, strict=True)
        ]
        real = self.real.joined(other.real, sides.real(batch.real))
        return Form(batch, sides, real, strict, np.concatenate([self.admissible, other.admissible]))

    def of_any_strict(self, flags: list[Mask]) -> Mask:
        of_sides = np.zeros(len(self.sides), dtype=bool)
        of_sides[self.loaded] = np.any(flags, axis=0)
        return of_sides

    @property
    def is_simulated(self) -> Mask:
        return self.real.is_simulated | self.of_any_strict([each.is_simulated for each in self.strict])


@dataclass(frozen=True)
class BetaPair:
    """One value for each side. The simulated ones are NaN where none was asked for."""

    form: Form
    simulated: Array
    simulated_admissible: Array
    cov: Array
    simulation_decides: Mask
    is_unconfirmed: Mask
    """A pass needed a simulation, which did not reach a precise value."""

    @property
    def beta(self) -> Array:
        return np.where(self.simulation_decides, self.simulated, self.form.real.best.beta)

    @property
    def admissible(self) -> Array:
        return np.where(self.simulation_decides, self.simulated_admissible, self.form.admissible)

    @property
    def beside_a_test(self) -> tuple[Array, Array]:
        """β and β_admissible for comparison with a β after a load test, which is always simulated."""
        is_simulated = ~np.isnan(self.simulated + self.simulated_admissible)
        return (
            np.where(is_simulated, self.simulated, self.beta),
            np.where(is_simulated, self.simulated_admissible, self.admissible),
        )


def needs_confirming(form: Form) -> Mask:
    """The sides that govern, lie near their limit in a check that may pass, or rest on a sampled β."""
    margin, check = form.margin, form.sides.rows.check
    worst = least_of_each(np.where(form.real.best.beta < BETA_BOUND, margin, np.inf), check)
    own_worst = worst[np.searchsorted(check[worst], check)]
    # The other sides of a check mostly repeat its worst, so FORM's usual error is allowance enough for them.
    window = np.where(own_worst == np.arange(len(check)), _NEAR_LIMIT[1], DISAGREEMENT)
    window[_has_rival(form)] = _NEAR_LIMIT_WITH_RIVAL
    chosen = (margin[own_worst] > _NEAR_LIMIT[0]) & (margin < window)
    ranked = worst[np.argsort(margin[worst], kind="stable")]
    zone = form.batch.group.part_of[check[ranked]]
    for each in np.unique(zone):
        chosen[ranked[zone == each][:_GOVERNING]] = True
    return chosen | form.is_simulated


def _has_rival(form: Form) -> Mask:
    return ~np.isnan(form.real.points[1, 0])


def compare(form: Form, confirm: Mask, seed: int) -> BetaPair:
    """Only a side with a strict design is simulated: the β required of any other is FORM's by definition."""
    if not confirm.any():
        none = np.full(len(confirm), np.nan)
        return BetaPair(form, none, none, none, confirm, confirm)
    by_form = np.array([form.real.best.beta, form.admissible])
    confirm = confirm & (np.abs(by_form) < BETA_BOUND).all(axis=0) & (form.sides.scale > 0)
    beta, error = np.full((2, *by_form.shape), np.nan)
    cov = np.full(len(confirm), np.nan)
    pending = np.flatnonzero(confirm)
    for samples in _SAMPLES:
        if not pending.size:
            break
        beta[0, pending], error[0, pending], cov[pending], _ = form.real.simulate(pending, samples, seed)
        strict = [each.simulate(np.searchsorted(form.loaded, pending), samples, seed) for each in form.strict]
        beta[1, pending] = np.max([each.beta for each in strict], axis=0)
        error[1, pending] = np.max([each.error for each in strict], axis=0)
        pending = pending[~(error[:, pending] < _PRECISE).all(axis=0)]

    is_trusted = (error < _TRUSTED).all(axis=0)
    disagrees = (np.abs(beta - by_form) > DISAGREEMENT).any(axis=0) | form.is_simulated
    margin, noise = beta[0] - form.required(beta[1]), 3 * np.hypot(*error)
    # Each β may agree with FORM's while their difference clearly does not. A pass must survive that too.
    overturns = (form.margin >= 0) & (margin < -noise)
    # Far from the limit, a simulation too rough to give β still shows that FORM's pass stands.
    stands = (form.margin > _NEAR_LIMIT_WITH_RIVAL) & (margin > noise)
    # So does one that is rough only on the strict design, if the member reaches the higher of its two β.
    least = beta[0] - 3 * error[0]
    stands |= (
        (error[0] < _TRUSTED)
        & (beta[1] < by_form[1])
        & (np.minimum(least, by_form[0]) >= form.required(by_form[1]))
    )
    decides = is_trusted & (disagrees | overturns)
    return BetaPair(form, beta[0], beta[1], cov, decides, confirm & ~is_trusted & ~stands)
