"""The drawing on the first page shows one frame, and must not speak for the others."""

import pytest

from assessment import assess
from assessment.report.chapters.maps import overview
from assessment.report.findings import Findings


@pytest.mark.parametrize(("q_kn_m", "is_said"), [(5, False), (500, True)])
def test_it_says_when_members_of_another_frame_fail(one_frame, q_kn_m, is_said):
    building = one_frame([0, 5], [{"action": "floor", "q_kn_m": q_kn_m}], columns=[{"section": "main"}])
    (frame,) = building.frames
    twin = frame.model_copy(update={"name": "G", "prefix": "G"})
    result = assess(building.model_copy(update={"frames": (frame, twin)}), last_phase=1, options=False)
    (figure,) = overview(Findings(result))
    assert ("not drawn here do not pass (persistent)" in figure.caption.en) == is_said
