"""`fiable detailing` on the shipped examples and on files with no `[detailing]`."""

import json
import re
from pathlib import Path

import pytest

from assessment.analyses.detailing import check_detailing
from assessment.jobs.examples import example_path


def failing(document, clause):
    return {
        each["member"] for each in document["checks"] if (each["clause"], each["status"]) == (clause, "fail")
    }


def test_the_thesis_building_in_zone_4(fiable):
    run = fiable("detailing", example_path("thesis"), "--code", "cirsoc103", "--zone", 4, "--json")
    document = run.json
    assert (run.status, document["format"], document["status"]) == (0, 1, "fail")
    # Clear heights of 0.80 and 1.20 m over 0.40 m; beams of 700 and 800 mm over 250 + 300/2.
    assert failing(document, "3.2") == {"A1", "B1"}
    assert failing(document, "5.2.2") == {"CD1", "CD2", "CD3"}
    # 150 mm against 300/4, and 0.63% against 1%.
    assert failing(document, "5.6.1.4.1") >= {"AB1", "BC4", "CD1", "CD2", "CD3"}
    assert failing(document, "5.6.2.4.1") >= {"A1", "C1", "D1"}
    assert all((each["status"] == "no data") == bool(each["key"]) for each in document["checks"])
    assert "q = 2 claims more ductility" in document["overclaims"][0]


def test_the_cirsoc_example_passes_every_check():
    result = check_detailing(example_path("cirsoc"))
    assert {check.status for check in result.checks} == {"pass"}
    kinds = {"material", "beam", "column", "joint", "wall", "coupling beam", "diaphragm"}
    assert {check.kind for check in result.checks} == kinds
    assert result.overclaims == ()


@pytest.mark.parametrize("example", ["imported-forces", "thesis-retrofit", "corroded"])
def test_any_building_can_be_checked(example):
    assert check_detailing(example_path(example), zone=2).counts["no data"] > 0


def test_a_file_with_no_table_needs_the_zone(fiable, cases):
    refused, zero = (
        fiable("detailing", cases / "beam.toml"),
        fiable("detailing", cases / "beam.toml", "--zone", 0),
    )
    assert (refused.status, zero.status) == (2, 2)
    assert "--zone" in refused.err
    run = fiable("detailing", cases / "beam.toml", "--zone", 4, "--all")
    assert run.status == 0
    assert re.search(r"CD2 .* 5\.5\.5 .* no data +sections\.support\.stirrups", run.out)


def test_the_page_is_written_in_spanish(fiable, tmp_path):
    run = fiable("detailing", example_path("thesis"), "--zone", 4, "--out", tmp_path, "--lang", "es")
    page = (tmp_path / "detailing.html").read_text(encoding="utf-8")
    assert re.search(r"5\.2\.2 .* 800 +<= 400 +CD3", run.out)
    for words in ("pilar corto", "supone más ductilidad", "detailing.members.laps", "no se han verificado"):
        assert words in page
    assert json.loads((tmp_path / "detailing.json").read_text())["zone"] == 4


def test_the_manual_lists_every_clause_that_is_checked():
    manual = (Path(__file__).parents[4] / "assessment/codes/cirsoc103/README.md").read_text(encoding="utf-8")
    table = manual[manual.index("## Clauses") :]
    listed = {
        clause for row in table.splitlines()[4:] if row for clause in re.findall(r"[\d.]+", row.split("|")[1])
    }
    assert {check.clause for check in check_detailing(example_path("cirsoc")).checks} <= listed
