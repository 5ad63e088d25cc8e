"""The search for the worst case against studies/arrangements, which tries every product."""

import runpy
from pathlib import Path

import pytest

STUDY = Path(__file__).parents[2] / "studies" / "arrangements"


@pytest.fixture
def study(monkeypatch):
    monkeypatch.syspath_prepend(STUDY)
    return runpy.run_path(str(STUDY / "run.py"))


@pytest.mark.parametrize("kind", ["frame", "biaxial", "shear", "earthquake", "accident"])
def test_phases_1_and_2(study, kind):
    assert max(map(abs, study["shortfalls"](kind, 1, variable=3))) < 1e-3


@pytest.mark.parametrize("kind", ["frame", "biaxial", "shear", "earthquake"])
def test_phase_3(study, kind):
    found = list(study["reliabilities"](kind, 1, variable=2, most=2))
    assert found
    for each in found:
        assert each.ours == pytest.approx(each.theirs, abs=0.01), each.name


def test_the_brittle_behaviour_factor_is_found_among_the_extreme_gravity_loads(study):
    brittle, missed = study["brittle_misses"](0)
    assert (brittle > 0, missed) == (True, 0)


def test_shear_finds_the_lobes_beside_its_first_design_point():
    found = runpy.run_path(str(STUDY / "shear.py"))["compared"](3)
    assert found
    assert all(ours < theirs + 0.01 for _, ours, theirs, _ in found)


def test_a_failing_accident_reports_the_side_whose_strict_design_is_far_safer(study):
    (batch,) = study["batches"]("accident", 12, 3)
    margin = study["reliability"](batch, 1, study["products"](batch, None), 5.0)[0]
    assert study["phase3"](batch, seed=0, confirm=False)[0][1].margin == pytest.approx(margin, abs=0.01)
    assert margin < -4
