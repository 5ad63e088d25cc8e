"""The time left, on runs whose clock the test sets."""

import io

import pytest
from rich.console import Console

from assessment import assess, write_report
from assessment.cli.bar import Bar
from assessment.core.progress import Countdown, Stage, stages_of_an_assessment

STAGES = [Stage("check"), Stage("search", 1, 0.5), Stage("write", 2)]


def test_the_time_left_counts_the_stages_to_come():
    countdown = Countdown(STAGES, 0)
    assert countdown.seconds_left(1) is None
    countdown.report("check", 0.25, 10)
    assert countdown.seconds_left(10) == 30 + (1 + 20) + 2
    assert countdown.seconds_left(14) == 26 + (1 + 20) + 2
    countdown.report("search", 0, 60)
    assert countdown.seconds_left(60) == (1 + 30) + 2


def test_an_expected_time_serves_from_the_start_and_gives_way_to_the_pace():
    countdown = Countdown([Stage("check", 20), *STAGES[1:]], 0)
    assert countdown.seconds_left(5) == 15 + (1 + 10) + 2
    # The machine is twice as slow as expected, so 4 s of the checks are left.
    countdown.report("check", 0.9, 36)
    assert countdown.seconds_left(36) == pytest.approx(4 + (1 + 20) + 2, abs=0.5)


def test_a_stage_that_overruns_leaves_the_later_ones_their_time():
    countdown = Countdown(STAGES, 0)
    countdown.report("search", 0, 10)
    countdown.report("a part of the search", 0.9, 11)
    assert countdown.seconds_left(11) == 5 + 2
    assert countdown.seconds_left(500) == 2


def test_a_retrofit_checks_the_members_twice():
    countdown = Countdown([Stage("check"), Stage("check", multiple=1)], 0)
    countdown.report("check", 0.5, 5)
    assert countdown.seconds_left(5) == 15
    countdown.report("check", 1, 10)
    countdown.report("check", 0.1, 10)
    assert countdown.seconds_left(10) == pytest.approx(9, abs=1)


def test_with_no_plan_each_stage_has_its_own_time():
    countdown = Countdown((), 0)
    countdown.report("one", 0.5, 4)
    assert countdown.seconds_left(4) == 4
    countdown.report("two", 0, 8)
    assert countdown.seconds_left(8) is None
    countdown.report("two", 0.2, 9)
    assert countdown.seconds_left(9) == 4


def test_an_assessment_reports_every_stage_in_order_and_the_bar_shows_the_time_left(one_member, tmp_path):
    stages, told = stages_of_an_assessment(has_retrofit=False), []
    bar = Bar(stages)

    def progress(stage, fraction):
        told.append(stage)
        assert 0 <= fraction <= 1
        bar.report(stage, fraction)

    result = assess(one_member({"use": {"M_knm": 10}}), last_phase=1, progress=progress)
    write_report(result, tmp_path, progress=progress)
    assert list(dict.fromkeys(told)) == [stage.name for stage in stages]
    Console(file=(shown := io.StringIO()), width=80).print(bar)
    assert "Writing the results (0:" in shown.getvalue()
    assert shown.getvalue().rstrip().endswith("left)")
