"""The plans show what the file and the checks say, and own up to what they leave out."""

import pytest
from matplotlib.figure import Figure

from assessment import assess, load_building
from assessment.core.wording import tr
from assessment.evaluation.answer.places import floor_words, levels_m
from assessment.jobs.examples import example_path
from assessment.report.chapters.owner_plans import owner_plans
from assessment.report.figures import Canvas
from assessment.report.findings import Findings
from assessment.report.plans import floor_plans, result_plans
from assessment.report.plans.floors import _openings
from assessment.report.plans.results import Marks, marked_figure
from assessment.report.plans.views import views_of
from assessment.report.view.drawing import scene_of
from tests.assessment.small_block import small_block


def drawn(figure):
    sheet = Figure()
    figure.draw(Canvas(sheet, "en"))
    return sheet.axes[0]


def texts(axes):
    return [text.get_text() for text in axes.texts]


@pytest.fixture(scope="module")
def findings():
    beams = [{"levels": 1, "in": "A1:B1", "section": "weak"}]
    return Findings(assess(small_block((2, 2, 2, 1), beams=beams), last_phase=1, options=False))


def test_floors_that_are_alike_share_a_plan_with_their_loads_and_dimensions(findings):
    (figure,) = floor_plans(findings)
    words = texts(drawn(figure))
    assert [each for each in words if each.startswith("Floor")] == ["Floors 1 to 3", "Floor 4 (+12.00 m)"]
    assert {"A", "B", "1", "2", "5.00", "kN/m²: floor 5; use 2", "kN/m²: floor 5; use 1"} <= set(words)


def test_the_member_that_fails_has_a_cross_at_its_middle(findings):
    (figure,) = result_plans(findings, *findings.members)
    axes = drawn(figure)
    assert [each for each in texts(axes) if each.startswith("Floor")] == [
        "Floor 1 (+3.00 m)",
        "Floors 2 to 4",
    ]
    ((x, y),), _in_the_key = (line.get_xydata() for line in axes.lines if line.get_marker() == "X")
    at = {text.get_text(): text.get_position() for text in reversed(axes.texts)}
    assert (x, y) == pytest.approx(((at["A"][0] + at["B"][0]) / 2, at["1"][1]))


@pytest.mark.parametrize("is_checked", [False, True])
def test_only_a_floor_that_was_not_checked_is_hatched(is_checked):
    floors = [{"joists": {"section": "beam", "spacing_m": 0.7}}] * is_checked
    found = Findings(assess(small_block((2,), floors=floors), last_phase=1, options=False))
    axes = drawn(*result_plans(found, *found.members))
    is_hatched = any(patch.get_label() == "hatch" for patch in axes.patches)
    assert is_hatched == ("floor not checked" in texts(axes)) == (not is_checked)


def test_a_flat_slab_is_checked_through_its_strips(cases):
    views = views_of(load_building(cases / "floors" / "car-park.toml"))
    assert all(view.slab_panels == view.areas.keys() != set() for view in views)


def test_a_courtyard_is_an_opening_and_a_missing_corner_is_not():
    absent = [{"in": cell, "absent": True} for cell in ("B2:C3", "C3:D4")]
    (view,) = views_of(small_block((2,), bays=(3, 3), floors=absent))
    assert [each.tolist() for each in _openings(view)] == [[[5, 5], [10, 10]], [[5, 10], [10, 5]]]


@pytest.mark.parametrize(("q_kn_m", "is_said"), [(5, False), (500, True)])
def test_it_says_when_members_that_are_not_drawn_fail(one_frame, q_kn_m, is_said):
    building = one_frame([0, 5], [{"action": "floor", "q_kn_m": q_kn_m}], columns=[{"section": "main"}])
    frames = tuple(
        building.frames[0].model_copy(update={"name": name, "prefix": name}) for name in "FGHIJKLMN"
    )
    result = assess(building.model_copy(update={"frames": frames}), last_phase=1, options=False)
    (figure,) = owner_plans(result, 12)
    assert "One more floor or frame is not drawn" in figure.caption.en
    assert ("with members that do not pass" in figure.caption.en) == is_said
    assert floor_plans(Findings(result)) == []
    assert levels_m(result.building) == scene_of(result.building).levels_m


def test_floors_in_words():
    assert floor_words([7, 1, 2, 3, 5, 8]).en == "floors 1 to 3, 5, 7 and 8"


def test_frames_with_positions_make_a_plan(one_frame):
    building = one_frame([0, 5], [{"action": "floor", "q_kn_m": 5}], columns=[{"section": "main"}])
    places = [{"name": name, "prefix": name, "position_m": y_m} for name, y_m in (("F", 0), ("G", 4))]
    frames = tuple(building.frames[0].model_copy(update=each) for each in places)
    (view,) = views_of(building.model_copy(update={"frames": frames}))
    assert sorted(view.lines.values()) == [((0, 0), (5, 0)), ((0, 4), (5, 4))]
    assert len(view.posts) == 4


def test_a_line_of_columns_keeps_its_name_beside_a_balconys_edge():
    building = load_building(example_path("block"))
    marks = Marks(None, {"A1.1": "adequate"})
    (figure,) = marked_figure(tr("Plans"), views_of(building)[:2], [marks], rows=1, room_cm=4.5)
    assert {"0", "1"} & set(texts(drawn(figure))) == {"1"}
