"""Updating on a load that a member has borne (DB-SE D.3.2), and the risk of the test itself.

The test and the future share θ_R, the materials and the permanent loads. Each has its own θ_E: a test load
does not reach the member by quite the path that the real one will, and sharing it would credit the test more.
"""

from collections.abc import Mapping

import numpy as np
from scipy import special

from assessment.building.deterioration import LoadTest
from assessment.building.model import matching_members
from assessment.core.arrays import Array, Indices, Mask
from assessment.demand.effects import FORCES
from assessment.evidence.as_built import nameable, owners
from assessment.phases.batch import Batch
from assessment.phases.comparison import BetaPair, Form
from assessment.phases.design_points import further_points
from assessment.phases.groups import worst_cases
from assessment.phases.indexing import among, least_by
from assessment.phases.life_safety import safe_beta
from assessment.phases.limit_state import THETA_E, LimitState
from assessment.phases.requirement import OVERLOAD, required_beta
from assessment.phases.results import BETA_BOUND, LoadTestResult
from assessment.phases.search import Solutions
from reliability.distributions import Lognormal
from reliability.importance import Probability, integrate
from reliability.weighting import as_beta

_ADAPTATIONS, _ADAPTATION_SAMPLES, _SAMPLES = 4, 1024, 8192
_TRUSTED = 0.05
_REACH = 1.0
"""A side with this much margin to spare is left as it is, which is on the safe side."""
_LEAST_GAIN = 0.04
"""A load test that adds less to β has shown nothing beyond the noise of two simulations."""
_LEAST_ALIGNMENT = 0.9
_OWN_VARIABLES = 3
"""θ_E in service, θ_E in the test, and the error of the test load come before the member's variables."""


def tested_checks(batch: Batch) -> Indices:
    return np.array([check for _, checks in _tests(batch) for check in checks], dtype=np.intp)


def _tests(batch: Batch) -> list[tuple[LoadTest, Indices]]:
    tests = batch.basis.building.load_tests
    if not tests or batch.situation.event is not None:
        return []
    known = nameable(batch.basis.building, batch.demand.places)
    found = []
    for number, test in enumerate(tests, start=1):
        members = matching_members(test.members, known, f"load_tests[{number}].members")
        found.append((test, np.flatnonzero([members.issuperset(owners(place)) for place in batch.places])))
    return found


def within_reach_of_tests(form: Form) -> Mask:
    """The sides that a load test may update: those not far safer than their tested check's worst."""
    check, count = form.sides.rows.check, len(form.batch.group)
    least = least_by(check, form.margin, count)[check]
    return among(check, tested_checks(form.batch), count) & (form.margin < np.maximum(least, 0.0) + _REACH)


def update_on_load_tests(comparison: BetaPair, seed: int) -> tuple[Array, list[LoadTestResult]]:
    """Each side's β given the most telling load it has survived, or NaN if none tells; and every result."""
    form, batch = comparison.form, comparison.form.batch
    if not (tests := _tests(batch)):
        return np.full(len(form.sides), np.nan), []
    before, admissible = comparison.beside_a_test
    required = required_beta(batch, admissible)
    untested_margin = comparison.beta - required_beta(batch, comparison.admissible)
    # Where β must meet more than its strict design's, a side that passes may still need the test.
    needed = np.maximum(
        safe_beta(batch), np.where(form.utilisation > OVERLOAD, batch.basis.target_beta, -np.inf)
    )
    within_reach = within_reach_of_tests(form)
    survived, results = np.full(len(before), np.nan), []
    for test, tested in tests:
        trial = _Trial(form.real.state, test, seed)
        for check in tested.tolist():
            sides = np.flatnonzero((form.sides.rows.check == check) & ~np.isnan(before + required))
            if not sides.size:
                continue
            risk, after, cov = trial.risk(sides[0]), before.copy(), {}
            least = np.inf
            for side in sides[np.argsort((before - required)[sides], kind="stable")].tolist():
                # A test only raises β, so a side with more margin than one already updated cannot govern.
                if within_reach[side] and (
                    before[side] - required[side] < max(least, 0.0) or before[side] < needed[side]
                ):
                    points = form.real.found.take(form.real.found.rows.check == side)
                    after[side], cov[side] = trial.beta_after(points, before[side], risk)
                least = np.fmin(least, after[side] - required[side])
            if test.status == "survived":
                tells = (after > before + _LEAST_GAIN) & (after - required > untested_margin)
                survived[tells] = np.fmax(survived, after)[tells]
            worst = int(
                sides[
                    np.where(before >= BETA_BOUND, np.inf, np.nan_to_num(after - required, nan=-np.inf))[
                        sides
                    ].argmin()
                ]
            )
            results.append(
                LoadTestResult(
                    member=batch.places[check].member,
                    place=batch.places[check].name,
                    mode=batch.group.mode,
                    status=test.status,
                    action=test.action,
                    load_factor=test.load_factor,
                    pf_during_test=risk,
                    beta_before=min(float(before[worst]), BETA_BOUND),
                    beta_after=None if np.isnan(after[worst]) else min(float(after[worst]), BETA_BOUND),
                    beta_required=float(required[worst]),
                    cov=cov.get(worst),
                )
            )
    return survived, results


class _Trial:
    """One load test on a limit state whose checks are sides."""

    def __init__(self, state: LimitState, test: LoadTest, seed: int) -> None:
        self.state, self.test, self.seed = state, test, seed
        self.load = Lognormal(test.load_factor, cov=test.load_cov)

    def risk(self, check: int) -> float:
        """Pf of the check under the test load, at its most loaded station."""
        station = self._test_station(check)

        def fails(x: Array, _: Indices) -> Array:
            margin = self._test_margin(x, np.full(x.shape[1], check), np.full(x.shape[1], station))
            return special.ndtr(-margin / self.state.theta_R_log_std[check])

        centre = np.zeros((_OWN_VARIABLES + len(self.state.variables), 1))
        return float(np.clip(self._integrate(fails, centre)[0][0], 0.0, 1.0))

    def beta_after(self, found: Solutions, before: float, risk: float) -> tuple[float, float | None]:
        """Of one side, from its design points: the least β given survival, and the CoV of that Pf."""
        state, check = self.state, found.rows.check[0]
        if np.isnan(found.beta).any() or risk > 0.99:
            return np.nan, None
        if before >= BETA_BOUND or not self._exercises(found.least())[0]:
            return before, None
        # Any way of failing may govern once the test has cleared the worst.
        found = found.joined(further_points(state, found.least(), _REACH + 1))
        if np.isnan(found.beta).any():
            return np.nan, None
        near = found.take(found.beta < BETA_BOUND)
        is_exercised = self._exercises(near)

        def fails_having_survived(x: Array, item: Indices) -> Array:
            rows = near.rows.take(item)
            values = state.values_of_others(x[_OWN_VARIABLES:], rows.check)
            spread = state.theta_R_log_std[check]
            margin = (
                state.log_offset[check] - state.theta_E.log_std * x[0] + state.demand_margin(values, rows)
            )
            in_test = np.where(is_exercised[item], self._test_margin(x, rows.check, rows.station), np.inf)
            return np.maximum(special.ndtr(-margin / spread) - special.ndtr(-in_test / spread), 0.0)

        centres = np.vstack([near.u[THETA_E], np.zeros((2, len(near.beta))), near.u[THETA_E + 1 :]])
        value, error = self._integrate(fails_having_survived, centres)
        beta, beta_error = as_beta(value / (1 - risk), error / (1 - risk))
        if not (beta_error < _TRUSTED).all():
            return np.nan, None
        worst = int(beta.argmin())
        return float(beta[worst]), float(error[worst] / value[worst])

    def _exercises(self, rows_at_failure: Solutions) -> Mask:
        """Whether the test loads the section as its failure would: sagging proves nothing about hogging."""
        state, rows = self.state, rows_at_failure.rows
        values = state.action_values(rows_at_failure.u)
        future = state.forces(state.multipliers(values, rows.case), rows)
        in_test = self._test_forces(values, self.test.load_factor, rows.station)
        # The axial force decides only where nothing else that the mode resists acts.
        components = [FORCES.index(name) for name in state.group.failure_mode.resisted if name != "N_kn"]
        if not future[components].any():
            components = [FORCES.index("N_kn")]
        future, in_test = future[components], in_test[components]
        lengths = np.linalg.norm(future, axis=0) * np.linalg.norm(in_test, axis=0)
        return (future * in_test).sum(axis=0) > _LEAST_ALIGNMENT * lengths

    def _test_station(self, check: int) -> int:
        state = self.state

        def utilisation(_: Indices, station: Indices, __: Indices) -> Array:
            median = np.zeros((_OWN_VARIABLES + len(state.variables), len(station)))
            return -self._test_margin(median, np.full(len(station), check), station)

        return int(worst_cases(state.group, np.array([check]), 1, utilisation).station[0])

    def _test_forces(self, values: Mapping[str, Array], load: Array | float, station: Indices) -> Array:
        """The permanent actions, and the tested one in its first arrangement."""
        effects = self.state.cases.demand.effects
        forces = load * effects[self.test.action][0][:, station]
        for name in self.state.knowledge.loads:
            forces += values[name] * effects[name][0][:, station]
        return forces

    def _test_margin(self, x: Array, check: Indices, station: Indices) -> Array:
        """g under the test load at the median θ_R, for the section as it is today."""
        state = self.state
        values = state.values_of_others(x[_OWN_VARIABLES:], check)
        forces = self._test_forces(values, self.load.from_standard(x[2]), station)
        log_utilisation = state.log_utilisation(values, forces, check, years=0.0)
        return state.log_offset[check] - state.theta_E.log_std * x[1] - log_utilisation

    def _integrate(self, probability: Probability, centres: Array) -> tuple[Array, Array]:
        for turn in range(_ADAPTATIONS):
            centres = integrate(
                probability, centres[None], _ADAPTATION_SAMPLES, self.seed + turn + 1
            ).centroid
        return integrate(probability, centres[None], _SAMPLES, self.seed)[:2]
