"""The annexes can be left out, and the body then still stands on its own."""

import re

import pytest

from assessment import InputError, write_report
from assessment.core.wording import phrase
from assessment.report import document as model
from assessment.report.annexes import ANNEXES
from assessment.report.html import render_html
from assessment.report.outline import report_document
from assessment.report.references import HEADINGS, ref


@pytest.fixture
def page_of(monkeypatch):
    """The page with empty figures, which are slow to draw."""
    monkeypatch.setattr("assessment.report.html.render_figure", lambda *_: b"")
    return lambda assessment, annexes: render_html(report_document(assessment, annexes), "en")


@pytest.mark.parametrize("annexes", [True, False, ["checks"], ["file", "worked"]])
def test_every_link_has_its_target(assessed_thesis, page_of, annexes):
    page = page_of(assessed_thesis, annexes)
    links, targets = (set(re.findall(rf'{name}(\w+)"', page)) for name in ('href="#', ' id="'))
    assert set(HEADINGS) < links <= targets
    kept = {name for name in ANNEXES if f"annex_{name}" in targets}
    assert kept == set(ANNEXES if annexes is True else annexes or ())
    assert ("In the annexes" in page) == bool(annexes)


def test_the_annexes_that_are_kept_are_numbered_without_gaps(assessed_thesis, read_report):
    headings = read_report(assessed_thesis, annexes=["results", "checks"]).of(model.Heading)
    assert [(one.number, one.anchor) for one in headings if one.in_annex and one.level == 1] == [
        ("I", "annex_checks"),
        ("II", "annex_results"),
    ]


def test_the_body_works_through_the_governing_checks_and_names_every_failing_mode(
    assessed_thesis, read_report
):
    body = read_report(assessed_thesis, annexes=False)
    failing = {check.mode for check in assessed_thesis.checks if check.verdict == "inadequate"}
    assert failing == {"bending", "shear", "joint", "rotation"}
    titles = " ".join(one.title.en for one in body.under("9.3").of(model.Heading))
    assert all(words in titles for words in ("Bending in", "Shear in", "Joint shear in"))
    assert len(body.under("9.3").of(model.Formulas)) == 3
    assert not re.search(r"Rd = −|Annex [IV]+\b", body.text)


def test_a_reference_follows_its_section():
    target = model.Section("Second", [], anchor="target")
    first = model.Section(
        "First",
        [model.Paragraph(phrase("Its resistance is worked out in {section}.", section=ref("target")))],
    )
    for blocks, number in (([first, target], "2"), ([model.Section("Zeroth", [first, target])], "1.2")):
        assert f'in <a href="#target">{number}</a>.' in render_html(model.Document("T", blocks), "en")


def test_an_unknown_annex_is_refused_and_nothing_is_written(assessed_beam, tmp_path):
    with pytest.raises(InputError, match="no annex 'lists'; they are worked, checks"):
        write_report(assessed_beam, tmp_path, annexes=["lists"])
    assert not list(tmp_path.iterdir())
