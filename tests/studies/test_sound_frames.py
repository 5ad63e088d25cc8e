import runpy
from pathlib import Path

import pytest

from assessment import assess

STUDY = Path(__file__).parents[2] / "studies" / "sound-frames"
GENERATOR = runpy.run_path(str(STUDY / "generator.py"))


@pytest.mark.parametrize("seed", [3, 5, 10, 17])
def test_a_frame_designed_to_nine_tenths_is_adequate_with_no_doubt(seed):
    result = assess(GENERATOR["design"](GENERATOR["draw"](seed)), options=False)
    assert 0.85 < max(check.phase1.utilisation for check in result.verification.checks) <= 0.9
    assert (result.verdict, result.doubts) == ("adequate", ())


def test_a_building_designed_to_nine_tenths_is_adequate_with_no_doubt(monkeypatch):
    monkeypatch.syspath_prepend(STUDY)
    study = runpy.run_path(str(STUDY / "structures.py"))
    result = assess(study["design"](study["draw"](3)), options=False)
    assert 0.85 < max(check.phase1.utilisation for check in result.verification.checks) <= 0.9
    assert (result.verdict, result.doubts) == ("adequate", ())
