"""Expected values are those printed in S. Mariotti's thesis."""

import math

import pytest

from assessment.decisions.retrofit import apply_retrofit, compare_retrofit
from assessment.phases import verify
from studies.thesis import printed, verdicts


def test_every_printed_value_is_reproduced():
    lines = [line for line in printed.all_lines() if not math.isnan(line.printed + line.reproduced)]
    assert len(lines) > 25
    for line in lines:
        # The thesis's section program is 0.5% off in one moment; the rest agree to their printed digits.
        tolerance = 6e-3 if line.printed == 159.5 else 2e-3 if line.printed < 1 else 8e-4
        assert line.reproduced == pytest.approx(line.printed, rel=tolerance), line.quantity


def test_the_printed_cfrp_does_not_solve_its_own_equation():
    design = printed.CfrpDesign(b=800, fcd=20, initial_strain=5.72e-4)
    assert design.moment_knm(39.81 / 270) < 0.55 * 302.4
    assert design.moment_knm(design.root()) == pytest.approx(302.4)


def test_the_thesis_retrofit_is_not_enough_and_the_other_one_is():
    thesis = compare_retrofit(verdicts.frame(), last_phase=1)
    failing = [check for check in thesis.after.checks if check.verdict != "adequate"]
    assert "B1" in thesis.failing_before
    assert {check.mode for check in failing if check.member == "B1"} == {"joint"}
    assert {"A1", "CD1", "CD2"} <= set(thesis.still_failing)
    enough = verify(apply_retrofit(verdicts.frame(verdicts.enough)), last_phase=1)
    # It strengthens members, and leaves the joints too weak.
    assert {check.mode for check in enough.checks if check.verdict != "adequate"} == {"joint"}
