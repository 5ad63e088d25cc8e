"""A file's tables, and how each was read. Expected values are the ones written into each file."""

import json
import shutil

import pytest

from assessment import assess
from assessment.analyses.nonlinear.imported import curve_tables
from assessment.building.pushover import ImportedCurve
from assessment.building.seismic_codes.hazard_grid import grid_tables
from assessment.building.specimens import LoadSurvey
from assessment.codes.ntc2008 import RETURN_PERIODS_YEARS
from assessment.core.errors import InputError
from assessment.core.text import Versions
from assessment.evidence.insitu.surveys import survey_tables
from assessment.files.tables import Account, not_read, read_table, read_tables
from assessment.files.tables.description import describe
from assessment.files.tables.record import distinct
from assessment.report.document import Document
from assessment.report.html import render_html
from assessment.report.outline import report_document

REPORT = """\
SAP2000 v16.1.1    5/1/14 0:03:45

Table:  Element Forces - Frames

       Frame     Station  OutputCase    StepType           P          M3
                       m                                  KN        KN-m

           1     0.00000        DEAD                   0.604     -3.5361
           1     1.50000       QUAKE         Max       1.604     18.0206
           2     0.00000        DEAD                   2.604      1.0000

Table:  Frame Section Properties

 SectionName          t3          t2
        Text           m           m

         B30      0.5000      0.3000
"""


@pytest.fixture
def file(tmp_path):
    def write(text):
        (tmp_path / "t.txt").write_text(text, encoding="utf-8")
        return tmp_path / "t.txt"

    return write


def test_a_text_report_gives_each_table_cut_by_position(file):
    forces, sections = read_tables(file(REPORT), expect=["frame", "P", "M3", "M"])
    assert (forces.caption, sections.caption) == ("Element Forces - Frames", "Frame Section Properties")
    assert [column.unit for column in forces.columns] == [None, "m", None, None, "KN", "KN-m"]
    assert forces.texts(forces.require("step type")) == ["", "Max", ""]
    assert forces.numbers(forces.require("P")).tolist() == [0.604, 1.604, 2.604]
    assert (sections.require("t3").unit, sections.rows.tolist()) == ("m", [17])


def test_a_table_is_chosen_by_number_or_by_title(file):
    for sheet in ("#2", "frame section properties"):
        assert read_table(file(REPORT), sheet=sheet).address == "#2"
    with pytest.raises(InputError, match=r"there are '#1' \(Element Forces"):
        read_table(file(REPORT), sheet="#3")


def test_a_blank_first_cell_is_data_and_not_more_headings(file):
    table = read_table(file("notas;id;tipo\n;P1;pilar\n;V1;viga\n"), expect=["id", "tipo"])
    assert table.texts(table.require("id")) == ["P1", "V1"]


@pytest.mark.parametrize("separator", ["\t", ",", ";"])
def test_a_point_that_may_group_thousands_needs_the_option(file, separator):
    text = "id x_cm N_kg\n1.1 0 -95.400\n1.2 300 -31.200\n".replace(" ", separator)
    table = read_table(file(text))
    with pytest.raises(InputError, match=r"-95\.4 or -95400.*`decimal`"):
        table.numbers(table.require("N"))
    table = read_table(file(text), decimal=",")
    assert table.numbers(table.require("N")).tolist() == [-95_400, -31_200]


def test_what_an_account_never_mentions_is_named(file):
    forces, sections = read_tables(file(REPORT), expect=["frame", "P", "M3"])
    why = Versions({"en": "not wanted", "es": "no se quiere"})
    account = Account(forces, Versions({"en": "forces", "es": "esfuerzos"}))
    account.use(forces.require("P"), "N", "KN")
    account.pass_over(forces.require("frame"), why)
    account.leave_out([9, 10], why)
    assert [column.name for column in account.unexplained()] == ["Station", "M3"]
    records = distinct([not_read(forces, why), account.record(), not_read(sections, why)])
    assert [(str(title), [str(words) for _, words in facts]) for title, facts in describe(records)] == [
        (
            "t.txt, 'Element Forces - Frames': forces",
            [
                "8–10 (1 read)",
                "'P' as N, in KN",
                "'Frame': not wanted",
                "'Station', 'OutputCase', 'StepType' and 'M3': heading not recognised",
                "rows 9–10: not wanted",
            ],
        ),
        ("t.txt: its other tables", ["'Frame Section Properties' (row 17): not wanted"]),
    ]


def test_a_merged_buckling_length_is_read_and_an_error_refused(cases, fiable):
    reading = cases / "faults" / "reading"
    result = assess(reading / "merged-cell" / "building.toml", last_phase=1, options=False)
    assert [member.buckling_length_m for member in result.building.members] == [7, 7]
    run = fiable("check", reading / "error-cell" / "building.toml")
    assert run.status == 2
    assert "row 3, 'buckling_length_m': holds the error #N/A" in run.err


def test_check_the_result_and_the_report_show_every_table(cases, fiable, tmp_path):
    folder = shutil.copytree(cases / "faults" / "reading" / "aligned-units", tmp_path / "case")
    building = folder / "building.toml"
    assert "'Resultado' as strength, in MPa\n  Left out: 'Carga': not needed" in fiable("check", building).out
    tables = fiable("check", building, "--json").json["tables"]
    by_name = {table["file"].removeprefix(str(folder))[1:]: table for table in tables}
    assert set(by_name) == {"cores.txt", "forces.csv", "members.csv", "sections.csv"}
    assert (by_name["cores.txt"]["rows"], by_name["cores.txt"]["columns"][1]) == (
        "3–8",
        {"heading": "Resultado", "position": 3, "meaning": "strength", "unit": "MPa"},
    )
    result = assess(building, last_phase=1, options=False)
    assert json.loads(json.dumps(result.to_dict()))["tables"] == tables
    headings = [
        block for block in report_document(result).blocks if vars(block).get("anchor") == "annex_data"
    ]
    document = Document("", headings)
    assert "como resistencia, en MPa" in render_html(document, "es")
    assert "as strength, in MPa" in render_html(document, "en")


def test_the_strength_command_shows_the_tables(cases, fiable):
    cores = cases / "faults" / "reading" / "second-table" / "cores.xlsx"
    assert "Not read: 'Hoja1: ESTIMACIÓN POR ESCLERÓMETRO' (rows 12–16)" in fiable("strength", cores).out
    tables = fiable("strength", cores, "--json").json["sources"][0]["tables"]
    assert [(table["read"], table["rows"]) for table in tables] == [(True, "3–8"), (False, "12–16")]


def test_a_survey_records_its_table_and_never_takes_the_nominal_value_for_a_measurement(file):
    text = "Punto;Peso (kN/m2);Real\nA1;5;5.6\nA2;5;5.9\nA3;5;5.2\n"
    with pytest.raises(InputError, match="could each be the measurement"):
        survey_tables(LoadSurvey(nominal_kn_m2=5, weighings_kn_m2=file(text)))
    survey = LoadSurvey(nominal_kn_m2=5, weighings_kn_m2={"file": file(text), "column": "Real"})
    (record,) = survey_tables(survey)
    assert (record.columns[1].heading, record.columns[1].unit, record.rows_read) == ("Real", "kN/m2", 3)


def test_a_capacity_curve_records_its_table_and_two_curves_need_a_choice(file):
    curve = "Step;Displacement (mm);Base shear (kN)\n0;0;0\n1;10;100\n2;30;150\n"
    path = file(f"Push X\n{curve}\nPush Y\n{curve}")
    with pytest.raises(InputError, match=r"'#1' \(Push X\), '#2' \(Push Y\)"):
        curve_tables(ImportedCurve(file=path))
    (record,) = curve_tables(ImportedCurve(file=path, sheet="Push Y"))
    assert (record.rows, [column.unit for column in record.columns]) == ("9–11", ["mm", "kN"])
    assert str(record.left_out[0].what) == "'Step'"


def test_the_hazard_grid_records_its_columns(file):
    headings = [f"T{years}{key}" for years in RETURN_PERIODS_YEARS for key in ("ag", "F0", "Tc")]
    (record,) = grid_tables(file(",".join(["ID,LON,LAT,Z", *headings]) + "\n" + ",".join(["1.5"] * 31)))
    assert (len(record.columns), record.columns[3].unit, str(record.left_out[0].what)) == (30, "g/10", "'Z'")
