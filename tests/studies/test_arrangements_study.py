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
