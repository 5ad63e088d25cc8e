"""The headline says what the verdict covers, and the main things that it does not."""

import pytest

from assessment import assess


def test_a_frame_is_adequate_in_its_plane_alone(one_frame):
    loads = [{"action": "floor", "q_kn_m": 10}, {"action": "wind", "lines": "A", "H_kn": 5}]
    headline = assess(one_frame([0, 5], loads, columns=[{"section": "main"}]), options=False).headline
    assert headline.en.startswith("Adequate for the beams and columns of frame F, in its plane: ")
    assert headline.en.endswith("foundations, joints, the earthquake and the direction y were not checked.")
    assert headline.es.endswith("la cimentación, los nudos, el sismo ni la dirección y.")


@pytest.mark.parametrize(("V_kn", "is_left_out"), [(0, True), (10, False)])
def test_a_section_with_no_shear_given_is_not_adequate_in_shear(one_member, V_kn, is_left_out):
    scope = assess(one_member({"floor": {"M_knm": 20, "V_kn": V_kn}}), options=False).to_dict()["scope"]
    assert scope["covers"] == "the given cross-section of M1"
    assert ("shear" in scope["leaves_out"]) == is_left_out


def test_a_wind_that_loads_nothing_was_not_checked(one_member):
    result = assess(one_member({"floor": {"M_knm": 20}, "wind": {}}), options=False)
    assert "wind" in result.to_dict()["scope"]["leaves_out"]


@pytest.mark.parametrize("target", [3.1, 3.8])
def test_a_pass_names_a_target_below_the_usual_one(one_member, target):
    result = assess(one_member({"floor": {"M_knm": 20}}, evaluation={"target_beta": target}), options=False)
    assert ("the target β is" in result.headline.en) == (target < 3.8)
