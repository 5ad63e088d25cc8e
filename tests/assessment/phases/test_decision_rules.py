"""The rules that turn β into a verdict, on made-up β. Expected values are from docs/method.md, "Phase 3"."""

from statistics import NormalDist
from types import SimpleNamespace
from unittest.mock import Mock

import numpy as np
import pytest

from assessment.phases import comparison, life_safety
from assessment.phases.comparison import Form, compare, needs_confirming
from assessment.phases.judgement import judge
from assessment.phases.limit_state import Rows
from assessment.phases.requirement import reaches, required_beta, unloaded_cap
from assessment.phases.search import Solutions
from assessment.phases.sides import Sides
from assessment.phases.simulation import SimulatedBeta
from assessment.phases.situations import Situation
from reliability import targets

NAN = float("nan")
IMPACT, QUAKE = Situation("accidental", "impact"), Situation("seismic", "quake")


def batch_of(target=3.8, years=50, situation=None, corroding=None):
    building = SimpleNamespace(evaluation=SimpleNamespace(nobody_at_risk=False))
    limits = targets.LifeSafety(1e-5 / 0.05, None)
    return SimpleNamespace(
        situation=situation or Situation("persistent"),
        basis=SimpleNamespace(target_beta=target, years=years, building=building, life_safety=limits),
        group=SimpleNamespace(updated=SimpleNamespace(geometry=SimpleNamespace(corroding=corroding))),
    )


def least(beta, *, sampled=None, error=0.01, doubtful=False, by_sampling=False, rival=False):
    """What FORM finds on some sides, and what a simulation of them would."""
    beta = np.atleast_1d(np.array(beta, float))

    def simulate(items, samples, _seed):
        found = beta[items] if sampled is None else np.full(len(items), float(sampled))
        spread = np.full(len(items), error(samples) if callable(error) else error)
        return SimulatedBeta(found, spread, spread, None)

    points = np.full((3, 2, len(beta)), np.nan)
    points[0], points[1] = 0.0, np.where(rival, 1.0, np.nan)
    return SimpleNamespace(
        best=SimpleNamespace(beta=beta),
        points=points,
        is_simulated=np.full(len(beta), by_sampling),
        is_doubtful=np.full(len(beta), doubtful),
        simulate=simulate,
    )


def form_of(real, *strict, utilisation=1.2, checks=None, zones=None, **terms):
    count = len(real.best.beta)
    check = np.arange(count) if checks is None else np.array(checks)
    sides = Sides(Rows(check, None, None), None, np.full(count, 0.9), None)
    admissible = np.max([each.best.beta for each in strict], axis=0)
    form = Form(batch_of(**terms), sides, real, list(strict), admissible)
    vars(form).update(utilisation=np.full(count, utilisation), utilisation_against=lambda _: form.utilisation)
    form.batch.group.part_of = np.zeros(check.max() + 1, int) if zones is None else np.array(zones)
    return form


def judged(form, *, confirm=False, survived=NAN):
    def each(value):
        return np.full(len(form.admissible), value)

    return judge(compare(form, each(confirm), 0), each(survived), each(False))


def verdict(form, **options):
    found = judged(form, **options)
    return {(True, False): "passes", (False, True): "fails", (False, False): "open"}[
        found.passes.item(), found.fails.item()
    ]


@pytest.mark.parametrize(
    ("admissible", "row"), [(4.2, (3.5, 4.2, 4.7)), (3.5, (3.1, 3.5, 4.0)), (2.6, (2.6, 2.6, 3.1))]
)
def test_the_table_of_required_betas(admissible, row):
    assert [required_beta(batch_of(target), admissible) for target in (3.1, 3.8, 4.3)] == pytest.approx(row)


@pytest.mark.parametrize(
    ("situation", "target", "utilisation", "required"),
    [
        (IMPACT, 3.1, 1.0, 3.8),
        (IMPACT, 4.3, 1.0, 4.3),
        (IMPACT, 3.1, 1.01, 7.0),
        (IMPACT, 4.3, 1.01, 7.5),
        (QUAKE, 3.1, 0.9, 7.0),
    ],
)
def test_only_an_accident_that_passes_phase_1_is_spared_a_strict_beta_of_7(
    situation, target, utilisation, required
):
    assert required_beta(batch_of(target, situation=situation), 7.0, utilisation) == pytest.approx(required)


@pytest.mark.parametrize(
    ("beta", "utilisation", "is_enough"),
    [(3.9995, 1.0, True), (4.0005, 1.01, False), (3.99, 0.5, False), (4.01, 1.2, True)],
)
def test_only_a_tie_goes_to_phase_1(beta, utilisation, is_enough):
    assert reaches(beta, 4.0, utilisation) == is_enough


@pytest.mark.parametrize(
    ("real", "strict", "utilisation", "expected"),
    [
        (least(4.1), least(4), 1.2, "passes"),
        (least(3.9), least(4), 0.9, "fails"),
        (least(NAN), least(4), 0.9, "open"),
        (least(4.1), least(NAN), 0.9, "open"),
        # A doubtful β is an upper bound: the member's undoes a pass, and the strict design's a failure.
        (least(4.1, doubtful=True), least(4), 0.9, "open"),
        (least(3.9, doubtful=True), least(4), 0.9, "fails"),
        (least(3.9), least(4, doubtful=True), 1.2, "open"),
        (least(4.1), least(4, doubtful=True), 1.2, "passes"),
        # Two β at the end of the search say nothing of each other.
        (least(8.5), least(8.5), 1.0, "passes"),
        (least(8.6), least(8.5), 1.01, "open"),
        (least(8.5), least(4), 1.2, "passes"),
        (least(6), least(8.5), 0.9, "fails"),
        (least(3.7), least(3), 1.5, "passes"),
        (least(3.7), least(3), 1.51, "fails"),
        (least(3.8), least(3), 1.51, "passes"),
    ],
)
def test_the_verdict_on_one_side(real, strict, utilisation, expected):
    assert verdict(form_of(real, strict, utilisation=utilisation)) == expected


def test_a_low_target_does_not_bring_a_strict_beta_that_is_out_of_reach_within_it():
    assert verdict(form_of(least(8.5), least(8.5), target=3.1)) == "open"


@pytest.mark.parametrize(
    ("real", "strict", "expected", "beta"),
    [
        (least(4.2, sampled=4.15), least(4), "passes", 4.2),
        (least(4.2, sampled=4.05), least(4), "passes", 4.05),
        (least(4.2, sampled=4.15), least(4, sampled=4.25), "fails", 4.15),
        (least(4.2, sampled=4.15, by_sampling=True), least(4), "passes", 4.15),
        (least(4.2, sampled=4.15), least(4, by_sampling=True), "passes", 4.15),
        # Three standard errors of the difference are 0.042.
        (least(4.02, sampled=3.97), least(4), "passes", 4.02),
        (least(4.02, sampled=3.95), least(4), "fails", 3.95),
        (least(4.2, error=0.06), least(4), "open", 4.2),
        (least(4.2), least(4, error=0.06), "open", 4.2),
        (least(4.55, error=0.06), least(4), "open", 4.55),
        # Here they are 0.18.
        (least(4.65, sampled=4.2, error=0.06), least(4), "passes", 4.65),
        (least(4.65, sampled=4.15, error=0.06), least(4), "open", 4.65),
        (least(3.9, sampled=4.5, error=0.06), least(4), "fails", 3.9),
    ],
)
def test_when_the_simulation_decides(real, strict, expected, beta):
    form = form_of(real, strict)
    assert (verdict(form, confirm=True), judged(form, confirm=True).beta.item()) == (expected, beta)


def test_it_takes_the_stricter_and_the_rougher_of_two_sets_of_models():
    assert verdict(form_of(least(4.2), least(3.9), least(4, sampled=4.3)), confirm=True) == "fails"
    assert verdict(form_of(least(4.2), least(3.9, error=0.06), least(4)), confirm=True) == "open"
    assert form_of(least(4.2), least(3.9, by_sampling=True), least(4)).is_simulated.all()


def test_it_draws_more_until_both_betas_are_precise():
    def error(samples):
        return 1 / samples**0.5

    assert judged(form_of(least(4.2, error=error), least(4)), confirm=True).comparison.cov < 0.02
    assert verdict(form_of(least(4.2), least(4, error=error)), confirm=True) == "passes"


def test_a_beta_after_a_load_test_meets_the_simulated_strict_design():
    form = form_of(least(3.5), least(4, sampled=4.08))
    assert [verdict(form, confirm=True, survived=beta) for beta in (4.05, 4.1)] == ["fails", "passes"]
    assert [verdict(form, survived=beta) for beta in (3.95, 4.05)] == ["fails", "passes"]


@pytest.mark.parametrize(
    ("margins", "options", "confirmed"),
    [
        ([-0.15], {}, [False]),
        ([-0.05], {}, [True]),
        ([0.25], {}, [True]),
        ([0.35], {}, [False]),
        ([0.55], {"rival": True}, [True]),
        ([0.65], {"rival": True}, [False]),
        ([2.0], {"by_sampling": True}, [True]),
        ([0.15, 0.02, 0.08], {}, [False, True, True]),
        ([0.05, -0.5], {}, [False, False]),
    ],
)
def test_which_sides_of_a_check_are_confirmed_beside_the_four_that_govern(margins, options, confirmed):
    betas = 4 + np.array([-1, -1, -1, -1, *margins])
    form = form_of(least(betas, **options), least(betas * 0 + 4), checks=[0, 1, 2, 3] + [4] * len(margins))
    assert needs_confirming(form).tolist() == [True] * 4 + confirmed


def test_each_zone_of_a_batch_has_its_own_four_that_govern():
    betas = 5 + np.arange(10) / 10
    form = form_of(least(betas), least(betas * 0 + 4), zones=[0] * 5 + [1] * 5)
    assert needs_confirming(form).tolist() == ([True] * 4 + [False]) * 2


@pytest.mark.parametrize(
    ("betas", "admissible", "doubtful", "governing"),
    [
        ([3.0, 4.3], [2.5, 4.2], False, 1),
        ([4.01, 5.0], [4.0, 4.0], [False, True], 1),
        ([NAN, 3.99], [4.0, 4.0], False, 1),
        ([3.9, 3.0], [4.0, 4.0], False, 1),
        ([8.2, 6.0], [8.1, 4.0], False, 1),
    ],
)
def test_the_side_that_stands_for_its_check(betas, admissible, doubtful, governing):
    form = form_of(least(betas, doubtful=doubtful), least(admissible), checks=[0, 0])
    assert judged(form).governing().tolist() == [governing]


def test_a_side_that_fails_by_overload_comes_before_an_open_one_with_less_margin():
    real, strict = least([3.0, 3.7]), least([4.0, 3.0], doubtful=[True, False])
    assert judged(form_of(real, strict, checks=[0, 0], utilisation=2.0)).governing().tolist() == [1]


@pytest.mark.parametrize(
    ("sampled", "error", "beta", "is_doubtful"),
    [(4.0, 0.04, 4.0, False), (4.0, 0.06, 5.0, True), (9.0, 0.5, 5.0, False)],
)
def test_sampling_stands_in_for_a_failed_search_only_if_it_is_precise(
    monkeypatch, sampled, error, beta, is_doubtful
):
    found = SimulatedBeta(np.array([sampled]), np.array([error]), None, np.ones((2, 1)))
    monkeypatch.setattr(comparison, "simulate_rows", lambda *_, **__: found)
    rows, alpha = Rows(*np.array([[0, 0], [0, 1], [0, 0]])), np.array([[0.6, NAN], [0.8, NAN]])
    result = comparison.least_beta(
        None, Solutions(rows, np.array([5.0, NAN]), alpha, np.ones((2, 2)), alpha), 0
    )
    assert (result.best.beta.item(), result.is_doubtful.item()) == (beta, is_doubtful)
    assert result.is_simulated.item() == (beta == sampled)


class TestLifeSafety:
    """C.6 with 1e-5/0.05 a year: β is at least 3.54 over one year, 3.09 over five and 2.88 over ten."""

    @pytest.fixture
    def verdict_over(self, monkeypatch):
        def run(betas, *, years, target=3.8, admissible=2.8, corroding=None, **options):
            monkeypatch.setattr(life_safety, "_beta_over", lambda _, which, t: np.full(which.sum(), betas[t]))
            terms = {"years": years, "target": target, "corroding": corroding}
            return verdict(form_of(least(betas[years]), least(admissible), **terms), **options)

        return run

    def test_the_bound_over_any_life_is_that_of_one_year(self):
        assert life_safety.safe_beta(batch_of(years=49)) == pytest.approx(-NormalDist().inv_cdf(2e-4))
        assert life_safety.safe_beta(batch_of()) == -np.inf

    @pytest.mark.parametrize(
        ("betas", "expected"),
        [
            ({1: 3.6, 10: 2.9, 50: 2.5}, "passes"),
            ({1: 3.5, 10: 2.9, 50: 2.5}, "fails"),
            ({1: 3.6, 10: 2.85, 50: 2.5}, "fails"),
            ({1: NAN, 10: 2.9, 50: 2.5}, "fails"),
            ({1: 3.5, 10: 2.9, 50: NAN}, "fails"),
            ({1: 3.0, 10: 2.9, 50: 2.81}, "passes"),
            ({1: 3.0, 10: 2.9, 50: 2.79}, "fails"),
        ],
    )
    def test_a_pass_that_needs_its_short_life_meets_it_from_the_first_year(
        self, verdict_over, betas, expected
    ):
        assert verdict_over(betas, years=10) == expected

    def test_a_safe_side_does_not_excuse_another(self, monkeypatch):
        monkeypatch.setattr(life_safety, "_beta_over", lambda _, which, _years: np.full(which.sum(), 2.5))
        form = form_of(least([2.9, 6.0]), least([2.8, 2.8]), years=10)
        assert judged(form).fails.tolist() == [True, False]

    def test_over_50_years_the_beta_that_decided_is_the_one_with_no_relief(self, verdict_over):
        assert (
            verdict_over({1: 3.5, 50: 3.41}, years=50, target=3.1, admissible=3.4, survived=3.39) == "fails"
        )

    def test_the_sides_that_are_asked_for_are_solved_again_over_another_life(self, monkeypatch):
        rows = Rows(*np.zeros((3, 1), int))
        today, longer = (Solutions(rows, np.array([beta]), *np.ones((3, 1, 1))) for beta in (3.0, 2.5))
        monkeypatch.setattr(life_safety, "search_rows", lambda *_: longer)
        form = Mock(**{"real.best.take.return_value": today, "sides.take.return_value.own_rows": rows})
        assert life_safety._beta_over(form, np.array([True, False]), 50).tolist() == [2.5]

    def test_with_corrosion_the_lives_in_between_count_too(self, verdict_over):
        betas = {1: 3.6, 2: 3.4, 5: 3.05, 10: 2.9, 50: 2.5}
        assert verdict_over(betas, years=10) == "passes"
        assert verdict_over(betas, years=10, corroding=True) == "fails"
        assert life_safety.lives(batch_of(years=120, corroding=True)) == [1, 2, 5, 10, 20, 50, 100, 120]

    @pytest.mark.parametrize(("survived", "expected"), [(3.0, "passes"), (2.9, "fails")])
    def test_a_load_test_adds_its_gain_to_each_life(self, verdict_over, survived, expected):
        assert verdict_over({1: 3.3, 10: 2.7, 50: 2.3}, years=10, survived=survived) == expected

    @pytest.mark.parametrize(("beta", "expected"), [(3.41, "passes"), (3.39, "fails")])
    def test_a_low_target_is_relied_on_below_the_strict_beta(self, verdict_over, beta, expected):
        assert verdict_over({1: 3.5, 50: beta}, years=50, target=3.1, admissible=3.4) == expected


@pytest.mark.parametrize(("situation", "cap"), [(None, 3.8), (IMPACT, 3.8), (QUAKE, 2.1)])
def test_the_most_that_is_asked_of_a_side_with_no_design_load(situation, cap):
    assert unloaded_cap(batch_of(situation=situation)) == cap


def test_a_side_with_no_design_load_takes_no_other_sides_strict_design():
    form = form_of(least([5, 5, 5]), least([4, 4, 4]))
    form.sides.scale[0] = 0
    assert form.of_any_strict([np.array([True, False])]).tolist() == [False, True, False]


@pytest.mark.parametrize(
    ("real", "strict", "expected"), [(4.05, 3.2, "passes"), (3.95, 3.2, "open"), (4.05, 4.5, "open")]
)
def test_a_rough_simulation_that_only_lowers_the_strict_design_leaves_a_pass(real, strict, expected):
    form = form_of(least(4.06, sampled=real), least(4.0, sampled=strict, error=0.3))
    assert verdict(form, confirm=True) == expected
