"""The thesis frame's answer, on the report's first two pages and on the console's one screen."""

import re
import textwrap

import pytest

from assessment.cli.language import speaking
from assessment.cli.screen import COLUMNS, LINES, print_answer, print_everything
from assessment.report import document as model
from tests.spanish import foreign


@pytest.mark.parametrize("language", ["en", "es"])
def test_the_first_two_pages_have_every_caveat_and_no_id_symbol_or_clause(
    assessed_thesis, read_report, language
):
    reading = read_report(assessed_thesis, language)
    breaks = [n for n, block in enumerate(reading.blocks) if isinstance(block, model.PageBreak)]
    pages = type(reading)(reading.blocks[: breaks[1]], language)
    assert all(caveat.say(language) in pages.text for caveat in assessed_thesis.caveats)
    assert not {check.member for check in assessed_thesis.checks} & set(re.findall(r"\w+", pages.text))
    assert not re.search(r"[βθ_`]|\b[CD]\.\d", pages.text)
    assert pages.of(model.Banner)[0].tone == "bad"
    assert len(pages.of(model.Figure)) == 1


@pytest.mark.parametrize("language", ["en", "es"])
def test_the_console_fits_one_screen(assessed_thesis, capsys, language):
    with speaking(language):
        print_answer(assessed_thesis, "demo-report/report.html", ["`fiable example block`"])
    out = capsys.readouterr().out
    assert sum(len(textwrap.wrap(line, COLUMNS)) or 1 for line in out.splitlines()) <= LINES
    answer = assessed_thesis.answer
    for words in (assessed_thesis.headline, *answer.use, answer.urgent[0], *answer.steps[:2]):
        assert words.say(language) in out
    assert re.search("illustrative|ilustrativos", out)
    assert language == "en" or foreign(out, allowed=["AA"]) == []


def test_verbose_has_every_note_and_the_line_that_answers_a_doubt(assessed_thesis, capsys):
    print_everything(assessed_thesis, "report.html")
    out = capsys.readouterr().out
    assert assessed_thesis.doubts[0].id in out
    assert out.count("\nWarning: ") == len(assessed_thesis.other_warnings)
    assert out.count("\nCaveat: ") == len(assessed_thesis.caveats)
