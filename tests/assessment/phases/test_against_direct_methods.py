"""The search and the simulations, against FORM on every row, crude Monte Carlo and direct integration."""

import numpy as np
import pytest
from scipy import stats

from assessment import example_path, load_building
from assessment.demand import action_effects
from assessment.evidence.basis import establish_basis
from assessment.phases import verify
from assessment.phases.batch import Batch
from assessment.phases.comparison import least_beta
from assessment.phases.design_points import search_checks
from assessment.phases.groups import check_groups
from assessment.phases.search import solve
from assessment.phases.simulation import simulate_rows
from assessment.phases.situations import design_situations
from assessment.phases.usual import usual_point, worst_rows

RIGID = {"cov": 0.001}
TIE = {"bars": [{"area_mm2": 500, "depth_mm": 50}, {"area_mm2": 500, "depth_mm": 450}]}


def batches(building):
    basis, demand = establish_basis(building), action_effects(building)
    groups = check_groups(basis, demand)
    return [
        Batch(basis, demand, group, situation)
        for group in groups
        for situation in design_situations(building)
    ]


def log_parameters(mean, cov):
    spread = np.sqrt(np.log1p(cov**2))
    return np.log(mean) - spread**2 / 2, spread


def test_the_search_finds_the_least_beta_of_every_station_and_case_of_the_thesis_frame():
    for batch in batches(load_building(example_path("thesis"))):
        state, checks = batch.real, batch.loaded
        rows = state.every_row(checks)
        start = np.tile(usual_point(state)[:, None], len(rows.check))
        exhaustive = solve(state, rows, start).least().beta
        found = search_checks(state, checks).least().beta
        assert (np.minimum(found, 8) < np.minimum(exhaustive, 8) + 0.01).all()


def test_no_point_of_a_random_search_fails_nearer_than_the_beta_found(one_member):
    draw = np.random.default_rng(11)
    actions, sections, members = ("floor", "use", "wind", "snow"), {}, []
    for number in range(30):
        top, bottom = np.exp(draw.uniform(np.log(60), np.log(3000), 2)).tolist()
        bars = [{"area_mm2": top, "depth_mm": 50}, {"area_mm2": bottom, "depth_mm": 450}]
        sections[f"S{number}"] = {
            "b_mm": 300,
            "h_mm": 500,
            "concrete": "concrete",
            "steel": "steel",
            "bars": bars,
        }
        forces = {
            action: {
                "M_knm": draw.normal(0, 0.015 * (top + bottom)),
                "N_kn": number % 2 * draw.normal(-200, 200),
            }
            for action in actions
        }
        members.append({"id": f"M{number}", "section": f"S{number}", "forces": forces})
    batch = batches(one_member(dict.fromkeys(actions), sections=sections, members=members))[0]
    state, found = batch.real, least_beta(batch.real, search_checks(batch.real, batch.loaded), 0).best.beta
    checks = np.repeat(batch.loaded, 100)
    points = draw.standard_normal((len(state.names), checks.size)) * (
        draw.random((len(state.names), checks.size)) < 0.3
    )
    points[2] -= 0.01
    points[:2] = 0
    points *= (
        np.repeat(np.clip(found, 0.5, 8), 100)
        * draw.uniform(0.5, 1, checks.size)
        / np.linalg.norm(points, axis=0)
    )
    # From each point, θ_R and θ_E alone reach failure at a known distance.
    shortfall = np.maximum(worst_rows(state, checks, points)[1], 0) / state.model_std(checks)
    nearest = np.hypot(np.linalg.norm(points, axis=0), shortfall).reshape(-1, 100).min(axis=1)
    assert (np.minimum(found, 8) < nearest + 0.01).all()


def test_a_tie_under_a_fixed_load_has_the_closed_form_beta(one_member):
    building = one_member({"floor": {"N_kn": 250}}, section=TIE, models={"permanent": RIGID})
    theta_R, theta_E, steel = log_parameters(1.03, 0.07), log_parameters(1, 0.1), log_parameters(431.2, 0.045)
    closed_form = (theta_R[0] + steel[0] - theta_E[0] - np.log(250)) / np.linalg.norm(
        [theta_R[1], theta_E[1], steel[1]]
    )
    result = verify(building).checks[0].phase3
    assert result.beta == pytest.approx(closed_form, abs=1e-3)
    assert result.simulation.beta == pytest.approx(closed_form, abs=0.01)
    assert result.annual_pf == pytest.approx(stats.norm.sf(closed_form) / 50, rel=0.01)


@pytest.mark.parametrize("moment", [75, 150])
def test_the_simulation_agrees_with_crude_monte_carlo_on_either_side_of_zero(one_member, moment):
    state = batches(one_member({"floor": {"M_knm": moment}, "use": {"M_knm": 70}}))[0].real
    best = search_checks(state, np.array([0])).least()
    sampled = simulate_rows(state, best.rows, best.u[None], samples=4096, seed=0)
    u = np.random.default_rng(5).standard_normal((len(state.names), 100_000))
    crude = -stats.norm.ppf((state.margin(u, best.rows.take(np.zeros(u.shape[1], dtype=int))) < 0).mean())
    assert (crude > 0) == (moment == 75)
    assert sampled.beta[0] == pytest.approx(crude, abs=0.02)


def test_where_form_is_off_by_more_than_a_tenth_the_simulation_decides_for_both(one_member):
    forces = {name: {"M_knm": 22} for name in ("use", "wind", "snow")}
    result = verify(one_member(forces | {"floor": {"M_knm": 30}})).checks[0].phase3
    assert result.form_beta - result.simulation.beta > 0.1
    assert result.method == "importance sampling"
    assert (result.beta, result.beta_admissible) == (
        result.simulation.beta,
        result.simulation.beta_admissible,
    )


class TestProofLoad:
    """A tie under an imposed load alone: its resistance is lognormal, and one integral gives each Pf."""

    LOAD_KN, FACTOR = 270, 1.45

    def direct_integration(self):
        theta_R, steel = log_parameters(1.03, 0.07), log_parameters(431.2, 0.045)
        log_R = np.linspace(-7, 7, 1401)
        weights = stats.norm.pdf(log_R) / stats.norm.pdf(log_R).sum()
        log_R = theta_R[0] + steel[0] + np.hypot(theta_R[1], steel[1]) * log_R
        theta, load = log_parameters(1, 0.1), log_parameters(self.FACTOR * self.LOAD_KN, 0.03)
        survives = stats.norm.cdf(log_R, theta[0] + load[0], np.hypot(theta[1], load[1]))
        nodes, node_weights = np.polynomial.hermite_e.hermegauss(60)
        needed = np.exp(log_R[:, None] - 2 * theta[0] - np.sqrt(2) * theta[1] * nodes) / self.LOAD_KN
        scale = 0.74074 * 0.26 * np.sqrt(6) / np.pi
        fails = (
            stats.gumbel_r.sf(needed, 0.74074 - np.euler_gamma * scale, scale)
            @ node_weights
            / node_weights.sum()
        )
        return 1 - weights @ survives, stats.norm.isf(weights @ (survives * fails) / (weights @ survives))

    def run(self, one_member, status, forces=None):
        tests = [{"members": ["M1"], "action": "use", "load_factor": self.FACTOR, "status": status}]
        return verify(one_member(forces or {"use": {"N_kn": self.LOAD_KN}}, section=TIE, load_tests=tests))

    def test_updating_and_the_risk_of_the_test_agree_with_direct_integration(self, one_member):
        risk, beta = self.direct_integration()
        result = self.run(one_member, "survived")
        (test,) = result.load_tests
        assert test.pf_during_test == pytest.approx(risk, rel=0.03)
        assert test.beta_after == pytest.approx(beta, abs=0.02)
        assert test.beta_after > test.beta_before
        assert (result.checks[0].phase3.beta, result.checks[0].phase3.method) == (
            test.beta_after,
            "load test",
        )

    def test_a_planned_test_changes_no_beta(self, one_member):
        result = self.run(one_member, "planned")
        assert result.load_tests[0].beta_after > result.checks[0].phase3.beta
        assert result.checks[0].phase3.method == "form"

    def test_a_sagging_test_proves_nothing_about_hogging(self, one_member):
        result = self.run(one_member, "survived", {"use": {"M_knm": 50}, "wind": {"M_knm": -60}})
        assert result.load_tests[0].beta_after < result.load_tests[0].beta_before + 0.03
        assert result.verdict == "inadequate"


@pytest.mark.parametrize("uplift_knm", [45, 62, 66])
def test_a_sagging_test_leaves_a_reversal_onto_a_weak_top_face_as_it_was(one_member, uplift_knm):
    """The expected value is the same member's without the test, which never loads that face."""
    forces = {"floor": {"M_knm": 100}, "use": {"M_knm": 20}, "snow": {"M_knm": -uplift_knm}}
    tables = {
        "section": {"bars": [{"area_mm2": 60, "depth_mm": 50}, {"area_mm2": 3000, "depth_mm": 450}]},
        "actions": {
            "floor": {"kind": "permanent", "measured": {"bias": 0.9, "cov": 0.1}},
            "use": {"kind": "imposed", "category": "A"},
            "snow": {"kind": "snow", "altitude_m": 500},
        },
    }
    test = {"members": ["M1"], "action": "use", "load_factor": 2.0, "status": "survived"}
    untested, tested = (verify(one_member(forces, load_tests=tests, **tables)) for tests in ([], [test]))
    before = untested.checks[0].phase3
    after, (result,) = tested.checks[0].phase3, tested.load_tests
    assert (after.verdict, after.method, after.case) == (before.verdict, before.method, before.case)
    assert (after.beta, after.beta_required) == pytest.approx((before.beta, before.beta_required), abs=1e-3)
    assert result.beta_after == result.beta_before == pytest.approx(before.beta, abs=0.1)


def test_the_frames_beta_lies_between_its_bounds_and_below_its_worst_check(one_member):
    members = [{"id": f"M{n}", "section": "main", "forces": {"floor": {"M_knm": 100}}} for n in range(5)]
    result = verify(one_member({"floor": {}}, members=members))
    (system,), check = result.systems, result.checks[0].phase3
    # Equally correlated margins: one integral over what they share.
    shared = np.hypot(check.alpha["theta_E"], check.alpha["floor"])
    z = np.linspace(-9, 9, 3601)
    survival = stats.norm.cdf((check.beta - shared * z) / np.sqrt(1 - shared**2)) ** 5
    assert system.beta == pytest.approx(
        stats.norm.isf((stats.norm.pdf(z) * (1 - survival)).sum() * 0.005), abs=0.02
    )
    assert system.beta_lower - 1e-6 <= system.beta <= system.beta_upper + 1e-6 < check.beta + 1e-3
