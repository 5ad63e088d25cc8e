"""Which result stands for a check when several have a say. Expected verdicts are from docs/method.md."""

from dataclasses import replace
from statistics import NormalDist
from types import SimpleNamespace

import numpy as np
import pytest

from assessment.demand import action_effects
from assessment.evidence.basis import establish_basis
from assessment.phases import probabilistic, running, verify
from assessment.phases.batch import Batch
from assessment.phases.groups import check_groups
from assessment.phases.results import ReliabilityCheck
from assessment.phases.situations import Situation

LIGHT = {"floor": {"M_knm": 20}}
FIRST, NONE = np.array([0]), np.array([], int)


def test_phase_3_overrules_two_phases_that_pass(one_member, monkeypatch):
    failed = ReliabilityCheck(verdict="inadequate", status="converged", alpha={}, design_point={})
    monkeypatch.setattr(running, "phase3_together", lambda *_, **__: [([failed], [])])
    check = verify(one_member(LIGHT)).checks[0]
    assert (check.passed_phases, check.verdict) == ((True, True, False), "inadequate")


def test_phase_2_overrules_phase_1_on_the_basis_that_is_given(one_member):
    building = one_member({"floor": {"M_knm": 105}})
    check = verify(building, basis=replace(establish_basis(building), target_beta=5), last_phase=2).checks[0]
    assert (check.passed_phases, check.verdict) == ((True, False), "inadequate")


@pytest.mark.parametrize(("M_knm", "verdict"), [(20, "undetermined"), (200, "inadequate")])
def test_only_a_failure_stands_while_a_side_has_no_strict_design(one_member, monkeypatch, M_knm, verdict):
    solve = probabilistic.solve_checks

    async def with_no_strict_design(*given, **named):
        return (await solve(*given, **named))[0], FIRST

    monkeypatch.setattr(probabilistic, "solve_checks", with_no_strict_design)
    assert verify(one_member({"floor": {"M_knm": M_knm}}), confirm=False).verdict == verdict


@pytest.mark.parametrize(
    ("terms", "verdict", "spared", "tried"),
    [
        ({"remaining_life_years": 10, "target_beta": 3.1}, "adequate", [0], [(50, 50, 3.8)]),
        ({"remaining_life_years": 80, "target_beta": 3.1}, "inadequate", [], [(80, 80, 3.8)]),
        ({"remaining_life_years": 10, "target_beta": 4.3}, "undetermined", [], [(50, 50, 4.3)]),
        ({}, "adequate", [], []),
    ],
)
def test_a_load_test_spares_a_check_c_6_only_if_it_clears_it_with_no_relief(
    one_member, monkeypatch, terms, verdict, spared, tried
):
    building, seen = one_member(LIGHT, evaluation=terms), []
    basis, demand = establish_basis(building), action_effects(building)

    def phase3(batch, **_):
        seen.append((batch.basis.years, batch.group.updated.years, batch.basis.target_beta))
        return [SimpleNamespace(verdict=verdict)], []

    monkeypatch.setattr(probabilistic, "phase3", phase3)
    batch = Batch(basis, demand, next(iter(check_groups(basis, demand, None))), Situation("persistent"))
    assert (probabilistic._pass_without_relief(batch, FIRST, 0, True).tolist(), seen) == (spared, tried)


def test_each_check_reports_its_own_beta_and_pf_and_an_open_side_reports_none(one_member, monkeypatch):
    judge = probabilistic.judge

    def first_left_open(*arguments):
        judged = judge(*arguments)
        return replace(judged, passes=judged.passes & (judged.comparison.form.sides.rows.check > 0))

    monkeypatch.setattr(probabilistic, "judge", first_left_open)
    members = [
        {"id": f"M{M_knm}", "section": "main", "forces": {"floor": {"M_knm": M_knm}}}
        for M_knm in (80, 90, 200)
    ]
    checks = verify(one_member(LIGHT, members=members), confirm=False).checks[::2]
    unsettled, sound, failing = (check.phase3 for check in checks)
    assert [check.verdict for check in checks] == ["undetermined", "adequate", "inadequate"]
    assert (unsettled.beta, sound.status, sound.method, sound.is_reversal) == (
        None,
        "converged",
        "form",
        False,
    )
    for result in (sound, failing):
        assert (result.form_beta, result.pf) == pytest.approx((result.beta, NormalDist().cdf(-result.beta)))
        assert result.annual_pf == pytest.approx(1 - (1 - result.pf) ** (1 / 50), rel=1e-3)


def test_no_check_is_spared_c_6_without_a_load_test(one_member, monkeypatch):
    asked = []
    monkeypatch.setattr(
        probabilistic, "_pass_without_relief", lambda _, checks, *__: asked.extend(checks) or NONE
    )
    assert (verify(one_member(LIGHT), confirm=False).verdict, asked) == ("adequate", [])
