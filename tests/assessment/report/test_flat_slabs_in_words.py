"""What the report says of parts that are neither beams nor columns."""

import pytest

from assessment.evaluation import assess
from assessment.jobs.examples import example_path
from assessment.report.cells import probability_words
from assessment.report.findings import Findings
from assessment.report.view.slab_panels import panel_checks


@pytest.fixture(scope="module")
def car_park():
    """Two bays each way: 9 columns, 4 panels, and 12 strips on their sides."""
    return assess(example_path("car-park"), last_phase=1, options=False)


def test_a_flat_slab_has_no_beams(car_park, read_report):
    assert "covers 9 columns, 9 slab supports and 12 slab strips of" in read_report(car_park).text
    assert "beams" not in car_park.scope.covers.en


def test_no_two_checks_of_strips_read_alike_and_a_support_has_no_x(car_park, read_report):
    report = read_report(car_park)
    strips = report.rows("bending (CE Anejo 19 6.1).")
    assert len({(row["Member"], row["Place"]) for row in strips}) == len(strips) == 12 * 2 * 3
    assert "x (m)" in strips[0]
    assert "x (m)" not in report.rows("punching (CE Anejo 19 6.4).")[0]


def test_each_panel_shows_the_punching_of_the_middle_column(car_park):
    panels = panel_checks(Findings(car_park))
    assert [(checks[0].member, checks[0].mode) for checks in panels.values()] == [("B2.1", "punching")] * 4


def test_a_bound_on_a_probability_has_no_equals_sign():
    assert probability_words(1e-15, is_stated=True).en.startswith("< ")
    assert probability_words(0.25, is_stated=True).en == "= 0.250"
