"""`fiable assess`, `demo`, `example`, `check` and `schema`, as a user runs them."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from assessment import load_result
from assessment.jobs.examples import example_names


@pytest.fixture
def beam(tmp_path, cases):
    for name in ("beam.toml", "cores.csv"):
        shutil.copy(cases / name, tmp_path)
    return tmp_path / "beam.toml"


def edit(file, old, new):
    text = file.read_text(encoding="utf-8")
    assert old in text
    file.write_text(text.replace(old, new), encoding="utf-8")


def test_the_json_is_the_worked_example_and_equals_the_stored_result(fiable, beam, tmp_path):
    run = fiable("assess", beam, "--out", tmp_path / "out", "--json")
    check = run.json["checks"][0]
    assert (run.status, run.json["verdict"], run.json["format"]) == (0, "adequate", 1)
    assert (check["member"], check["mode"], check["situation"]) == ("CD2", "bending", "persistent")
    assert check["phase2"]["factors"]["floor"] == pytest.approx(1.208, abs=1e-3)
    assert check["phase3"]["beta"] == pytest.approx(4.258, abs=0.002)
    assert load_result(tmp_path / "out" / "result.json").to_dict() == run.json
    assert (
        (tmp_path / "out" / "report.html").read_text(encoding="utf-8").lower().startswith("<!doctype html>")
    )


def test_two_files_called_building_get_a_report_each(fiable, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for street in ("north", "south"):
        fiable("example", "beam", street)
        fiable("assess", f"{street}/building.toml", "--last-phase", 1)
    assert sorted(path.parent.name for path in tmp_path.glob("*/report.html")) == [
        "north-report",
        "south-report",
    ]


def test_an_earlier_last_phase_is_unconfirmed(fiable, beam, tmp_path):
    run = fiable("assess", beam, "--out", tmp_path, "--last-phase", 1, "--json")
    assert (run.json["verdict"], run.json["confirmed"]) == ("inadequate", False)
    assert "unconfirmed" in run.json["headline"]
    assert run.json["checks"][0]["phase2"] is run.json["checks"][0]["phase3"] is None


@pytest.mark.parametrize(
    ("old", "new", "place", "cause"),
    [
        ("b_mm = 700", "b_mn = 700", "sections.support.b_mn", "did you mean 'b_mm'"),
        ("b_mm = 700", "b_mm = 0.7", "sections.support.b_mm", "another unit"),
        ('section = "support"', 'section = "span"', "members['CD2'].section", "no section 'span'"),
        ("depth_mm = 270", "depth_mm = 320", "sections.support", "outside the section"),
        ("fck_mpa = 25", "fck_mpa = -25", "materials.concrete.fck_mpa", "positive"),
        ("fck_mpa = 25", "fck_mpa = nan", "materials.concrete.fck_mpa", "finite"),
        ("fyk_mpa = 400", 'fyk_mpa = "400"', "materials.steel.fyk_mpa", "number"),
        ('steel = "steel"', 'steel = "concrete"', "sections.support.steel", "not rebar"),
        ("forces.use", "forces.uses", "forces.uses", "did you mean 'use'"),
        ('category = "A"', "", "actions.use", "category"),
        ("cores.csv", "missing.csv", "missing.csv", "no such file"),
        ("format = 1", "format = 2", "format", "reads format 1"),
        ("[[members]]", "[[members]", "(at line", "not valid TOML"),
        ("[actions.floor]", "[actions.steel]", "actions.steel", "same name"),
        (
            "[evaluation]",
            "[models.impossed]\ncov = 0.2\n[evaluation]",
            "models.impossed",
            "did you mean 'imposed'",
        ),
        (
            "[evaluation]",
            '[[corrosion]]\nmembers = ["CD3"]\nsection_loss = 0.1\n[evaluation]',
            "corrosion[1]",
            "CD3",
        ),
    ],
)
def test_bad_input_names_its_place_and_cause_and_leaves_earlier_outputs(fiable, beam, old, new, place, cause):
    earlier = beam.with_name("report.html")
    earlier.write_text("earlier")
    edit(beam, old, new)
    for run in (fiable("assess", beam, "--out", beam.parent, "--json"), fiable("check", beam)):
        assert (run.status, run.out) == (2, "")
        assert all(part in run.err for part in (str(beam.parent), place, cause))
    assert earlier.read_text() == "earlier"


def test_two_members_cannot_share_an_id(fiable, beam):
    text = beam.read_text(encoding="utf-8")
    beam.write_text(text + text[text.index("[[members]]") :], encoding="utf-8")
    assert "two members have the id 'CD2'" in fiable("check", beam).err


def test_an_undetermined_building_writes_its_outputs_and_exits_with_3(fiable, tmp_path):
    file = tmp_path / "old.toml"
    file.write_text('format = 1\nname = "Old house"\n[qualitative]\nload_path_verified = true\n')
    run = fiable("assess", file, "--out", tmp_path, "--json")
    assert (run.status, run.json["verdict"]) == (3, "undetermined")
    assert (tmp_path / "report.html").is_file()


def test_a_file_with_nothing_to_assess_is_refused(fiable, tmp_path):
    file = tmp_path / "empty.toml"
    file.write_text('format = 1\nname = "Nothing"\n')
    for run in (fiable("assess", file, "--out", tmp_path), fiable("check", file)):
        assert (run.status, "nothing to assess" in run.err) == (2, True)


def test_the_demo_gives_the_thesis_frame_its_verdict_and_caveats(fiable, tmp_path):
    run = fiable("demo", "--out", tmp_path, "--json")
    assert (run.status, run.json["verdict"]) == (0, "inadequate")
    assert len({check["member"] for check in run.json["checks"]}) == 24
    assert all(check["verdict"] != "undetermined" for check in run.json["checks"])
    assert any("illustrative" in caveat for caveat in run.json["caveats"])
    assert [system["situation"] for system in run.json["systems"]] == ["persistent", "seismic"]


@pytest.mark.parametrize("name", example_names())
def test_every_example_is_valid_where_it_is_copied(fiable, tmp_path, name):
    assert fiable("example", name, tmp_path).status == 0
    assert fiable("check", tmp_path / "building.toml", "--json").json["valid"]


def test_an_example_never_replaces_an_edited_file(fiable, tmp_path):
    (tmp_path / "building.toml").write_text("mine")
    assert fiable("example", "beam", tmp_path).status == 2
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]
    assert "did you mean 'thesis'" in fiable("example", "tesis", tmp_path).err


def test_the_published_schema_is_the_current_one(fiable, cases):
    published = cases.parent.parent / "docs" / "building.schema.json"
    assert json.loads(published.read_text()).keys() == fiable("schema").json.keys()
    assert property_names(json.loads(published.read_text())) == property_names(fiable("schema").json)


def property_names(schema):
    return {name: set(table.get("properties", ())) for name, table in {"": schema, **schema["$defs"]}.items()}


def test_a_windows_code_page_and_a_folder_with_accents_do_not_stop_a_run(beam, cases):
    edit(beam, "Floor beam", "Viga β 梁")
    out = beam.parent / "año de evaluación"
    command = [sys.executable, "-c", "from assessment.cli import main; main()", "assess", beam, "--out", out]
    environment = os.environ | {"PYTHONIOENCODING": "cp850", "PYTHONPATH": str(cases.parent.parent)}
    run = subprocess.run(command, capture_output=True, env=environment, check=True)
    assert "año de evaluación" in run.stdout.decode("cp850")
    assert "Viga β 梁" in (out / "report.html").read_text(encoding="utf-8")


def test_help_loads_no_numerical_library(cases):
    script = (
        "import sys, assessment.cli as c; c._application(); print({'numpy', 'pydantic'} & set(sys.modules))"
    )
    run = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, cwd=cases.parent.parent
    )
    assert run.stdout.strip() == "set()"


def test_the_threads_are_limited_before_numpy_is_imported():
    script = (
        "import os, sys\n"
        "class Watch:\n"
        "    def find_spec(self, name, *_):\n"
        "        if name == 'numpy':\n"
        "            os._exit(0 if os.environ.get('OPENBLAS_NUM_THREADS') == '1' else 1)\n"
        "os.environ.pop('OPENBLAS_NUM_THREADS', None)\n"
        "sys.meta_path.insert(0, Watch())\n"
        "from assessment.cli import main\n"
        "main(['assess', 'absent.toml'])"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
