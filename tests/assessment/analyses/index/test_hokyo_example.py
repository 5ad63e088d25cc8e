"""The worked example of the HOKYO guide, section 5.2.3, and the thesis building."""

import pytest

from assessment.analyses.index import seismic_index
from assessment.codes import hokyo
from assessment.jobs.examples import example_path


@pytest.fixture(scope="module")
def model():
    return seismic_index(example_path("hokyo"))


def test_the_additional_strengths_of_tables_10_and_11(fiable):
    run = fiable("index", example_path("hokyo"), "--json")
    found = {(each["storey"], each["direction"]): each for each in run.json["storeys"]}
    assert (run.status, run.json["format"], run.json["verdict"]) == (0, 1, "inadequate")
    additional = {key: round(each["additional_strength_kn"]) for key, each in found.items()}
    assert additional == {(2, "x"): 3310, (1, "x"): 5077, (2, "y"): 3812, (1, "y"): 7653}
    assert (found[2, "x"]["Is"], found[2, "x"]["Iso"]) == pytest.approx((0.8 * 0.238 * 2, 1.44))
    assert "3x and 3y are not evaluated" in run.json["not_checked"][0]


def test_the_required_strengths_where_the_guide_prints_6700_for_6770(model):
    assert [round(each.required_strength_kn) for each in model.storeys] == [6770, 4500, 10662, 7087]


def test_the_brace(model):
    brace = model.strengthening["x"]
    printed = {"slenderness": 52.1, "limit_slenderness": 103, "buckling_stress_mpa": 287, "tension_kn": 1460}
    assert {name: brace.steps[name] for name in printed} == pytest.approx(printed, rel=4e-3)
    assert brace.strength_kn == pytest.approx(2145, rel=2e-3)


def test_a_slender_brace_buckles_at_eulers_stress():
    assert hokyo.buckling_stress(150, 320, 205_000) == pytest.approx(9.8696 * 205_000 / 150**2, rel=1e-4)


def test_the_wall_by_the_guides_formulas_and_not_its_figures(model):
    wall = model.strengthening["y"]
    assert wall.steps["monolithic_stress_mpa"] == pytest.approx(1.720 + 1.148 + 0.040, abs=1e-3)
    assert wall.strength_kn == wall.steps["panels_kn"] == pytest.approx(2415 + 2150, abs=1)


def test_the_braces_and_walls_needed_and_placed(model):
    assert [each.elements_needed for each in model.storeys] == [3, 2, 2, 1]
    # The guide's 1.093 and 1.096; then its 1.36 and 1.53 with walls of 4,565 kN for its 4,890.
    after = [1.093, 1.096, (3009 + 2 * 4565) / 9403, (3275 + 4565) / 5000]
    assert [each.C_after for each in model.storeys] == pytest.approx(after, rel=2e-3)


def test_the_thesis_building_at_the_first_level():
    storey = seismic_index(example_path("thesis"), level="first").storeys[0]
    # A1 is 0.80 m clear and 0.40 m deep: extremely short, and exactly on the limit.
    assert [each.mode for each in storey.members] == ["short column", "column", "column", "column"]
    beta_c = (21.99 / 20) ** 0.5
    assert storey.weight_above_kn == pytest.approx(816.6 + 78.05 / 2, rel=1e-4)
    assert pytest.approx(0.8 * 100 * beta_c * (1.5 + 0.5 * 2.4) / 855.6, rel=1e-3) == storey.E0


@pytest.mark.parametrize("level", ["second", "detailed"])
def test_the_thesis_building_fails_in_its_lowest_storey(fiable, level, tmp_path):
    run = fiable(
        "index", example_path("thesis"), "--level", level, "--members", "--out", tmp_path, "--lang", "es"
    )
    assert run.status == 0
    # The plateau of the thesis's spectrum: 2.502 × 1.337 × 2.37 m/s².
    # In the pushover, storey 2 collapses first in one sense, with a little less Is than storey 1.
    worst = 2 if level == "detailed" else 1
    demand = f"{2.502 * 1.337 * 2.37 / 9.81:.2f}".replace(".", ",")
    assert f"frente a I_so = {demand}, en la planta {worst} según x" in run.out
    page = (tmp_path / "index.html").read_text(encoding="utf-8")
    for words in (
        "No se cumple el índice sísmico",
        "Resistencia C frente a ductilidad F",
        "no se ha verificado",
    ):
        assert words in page


def test_the_page_shows_the_strengthening(fiable, tmp_path):
    fiable("index", example_path("hokyo"), "--out", tmp_path)
    page = (tmp_path / "index.html").read_text(encoding="utf-8")
    for words in ("each steel brace gives 2,144 kN", "7,653", "6,700 kN is 6,770"):
        assert words in page


def test_a_file_with_no_storeys_is_refused(fiable, cases):
    run = fiable("index", cases / "beam.toml")
    assert (run.status, "needs `[[frames]]`" in run.err) == (2, True)
