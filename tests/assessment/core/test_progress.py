"""The time left, on runs whose clock the test sets."""

import io

import pytest
from rich.console import Console

from assessment import assess, write_report
from assessment.cli.bar import Bar
from assessment.core.countdown import Countdown, Stage, stages_of_an_assessment

STAGES = [Stage("check", 40), Stage("search", 20), Stage("write", 2)]


def test_a_run_at_the_expected_pace_has_the_sum_of_the_times_to_come():
    countdown = Countdown(STAGES, 0)
    assert countdown.seconds_left(5) == pytest.approx(35 + 20 + 2)
    countdown.report("check", 0.25, 10)
    assert countdown.seconds_left(10) == pytest.approx(30 + 20 + 2)
    assert countdown.seconds_left(14) == pytest.approx(26 + 20 + 2)
    countdown.report("search", 0, 40)
    assert countdown.seconds_left(40) == pytest.approx(20 + 2)


@pytest.mark.parametrize("slowness", [0.5, 3])
def test_on_another_machine_the_time_left_soon_follows_the_pace(slowness):
    """Every stage takes `slowness` times what is expected, so the truth is the rest of their sum."""
    stages = stages_of_an_assessment(has_retrofit=False, members=10_000, workers=2)
    countdown, now, whole = Countdown(stages, 0), 0.0, slowness * sum(stage.seconds for stage in stages)
    for stage in stages:
        for tenth in range(10):
            countdown.report(stage.name, tenth / 10, now)
            if now > 0.1 * whole:
                assert countdown.seconds_left(now) == pytest.approx(whole - now, rel=0.3)
            now += slowness * stage.seconds / 10


def test_work_that_was_not_planned_leaves_the_later_stages_their_time():
    countdown = Countdown(STAGES, 0)
    countdown.report("search", 0, 40)
    countdown.report("a part of the search", 0.9, 41)
    assert countdown.seconds_left(41) == pytest.approx(19 + 2)
    assert countdown.seconds_left(500) == pytest.approx(2)
    countdown.report("write", 0, 500)
    assert countdown.seconds_left(500) == pytest.approx(2)


def test_a_retrofit_checks_the_members_twice():
    countdown = Countdown([Stage("check", 10), Stage("check", 10)], 0)
    countdown.report("check", 0.5, 5)
    assert countdown.seconds_left(5) == pytest.approx(15)
    countdown.report("check", 1, 10)
    countdown.report("check", 0, 10)
    assert countdown.seconds_left(10) == pytest.approx(10)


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
