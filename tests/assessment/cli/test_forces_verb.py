"""`fiable forces`: its JSON, and its tables as fiable reads them back."""

import re
import tomllib

import pytest

from assessment import example_path, load_building, parse_building
from assessment.files.toml import read_toml
from assessment.phases import verify


@pytest.fixture
def static_block(cases, tmp_path):
    text = (cases / "space" / "corner-block.toml").read_text(encoding="utf-8").partition("[earthquake]")[0]
    text = text.replace('earthquake = { kind = "seismic" }', 'wind = { kind = "wind" }')
    text += """loads = [
  { action = "wind", case = "east", in = "B1:B3", Hx_kn = 3 },
  { action = "wind", case = "west", in = "B1:B3", Hx_kn = -3 },
]
"""
    (tmp_path / "block.toml").write_text(text, encoding="utf-8")
    return tmp_path / "block.toml"


def worst(building):
    found = {}
    for check in verify(building, last_phase=1).checks:
        if check.mode in ("bending", "shear"):
            key = check.member, check.mode, check.situation
            found[key] = max(found.get(key, 0.0), check.phase1.utilisation)
    return found


def test_the_reactions_of_each_case_add_up_to_its_loads(fiable, static_block):
    result = fiable("forces", static_block, "--json").json
    totals = {case["name"]: [0.0, 0.0] for case in result["cases"]}
    for row in result["reactions"]:
        totals[row["case"]][0] += row["Fx_kn"]
        totals[row["case"]][1] += row["Fz_kn"]
    # Two floors of 14.3 × 4.8 + 9.5 × 4.2 m², and one of 9.8 × 4.8 + 5 × 4.2.
    assert totals["floor"] == pytest.approx([0, 5 * (2 * 108.54 + 68.04)], abs=1e-4)
    assert totals["wind_east"] == pytest.approx([-27, 0], abs=1e-4)
    assert (result["periods_s"], result["seismic_weight_kn"]) == ([], None)


def test_its_tables_read_back_give_the_same_checks(fiable, static_block):
    out, members = static_block.with_name("forces.csv"), static_block.with_name("members.xlsx")
    run = fiable("forces", static_block, "--out", out, "--members", members, "--patterns")
    tables = read_toml(static_block) | tomllib.loads(run.out[run.out.index("[tables]") :])
    del tables["structure"]
    imported = parse_building(tables, static_block)
    assert worst(imported) == pytest.approx(worst(load_building(static_block)), rel=0.002)


def test_it_gives_the_forces_of_plane_frames_too(fiable):
    result = fiable("forces", example_path("thesis"), "--json").json
    shear_kn = sum(row["Fx_kn"] for row in result["reactions"] if row["case"] == "earthquake")
    assert result["periods_s"][0] > 0.1
    assert -shear_kn >= 0.999 * result["base_shear_kn"]["x"] > 0


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--out", "forces.pdf"], "should end in .csv or .xlsx"),
        (["--out", "a.csv", "--members", "a.csv"], "same file"),
    ],
)
def test_a_bad_table_name_is_refused(fiable, static_block, options, cause):
    run = fiable("forces", static_block, *options)
    assert run.status == 2
    assert re.search(cause, run.err)


def test_a_file_with_nothing_to_analyse_is_refused(fiable, cases):
    run = fiable("forces", cases / "beam.toml")
    assert (run.status, "has no `structure` and no `frames`" in run.err) == (2, True)
