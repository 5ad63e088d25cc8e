"""A Spanish report has nothing in English or in code: in its page, its figures, or its Word file."""

import base64
import html
import io
import re
from pathlib import Path

import docx
import pytest

from assessment import assess
from assessment.core.extraction import read_catalogue
from assessment.core.notes import note_id
from assessment.core.text import Text
from assessment.core.wording import phrase, tr
from assessment.jobs.examples import example_path
from assessment.report import document as model
from assessment.report.annexes import ANNEXES
from assessment.report.file_keys import key_name
from assessment.report.html import render_html
from assessment.report.outline import report_document
from assessment.report.word import render_word
from tests.spanish import foreign

ALL_BUT_THE_KEYS = [name for name in ANNEXES if name != "file"]
CODE = r"`[^`]*`|\[\[?[a-z_.]{4,}\]|kNm|Rd\s*=\s*−|(?i:\b(\w{4,}) \1\b)"
"""A key, a unit as the code writes it, a negative resistance, or a word said twice."""
CITING = r"Anejo 19|NCSE-02|guía HOKYO,|ACI|CodeCal|se apoya en|Con|apartados?|§"
NUMBERED = (rf"(?:{CITING})(?:(?:,| y|-)?\s?\d+(?:\.\d+)+[\w()]*)+", r"(?m)^\d+\.\d+(?=\s)")
"""Clauses and the report's own headings, whose points are no decimal points."""


def faults(text, assessment):
    """The headings of the user's own tables are theirs."""
    own = [column["heading"] for table in assessment.to_dict()["tables"] for column in table["columns"]]
    own += ["Element Forces - Frames"]
    for pattern in NUMBERED:
        text = re.sub(pattern, " ", text)
    keys = [found[0] for found in re.finditer(CODE, text)]
    return [*foreign(text, allowed=filter(None, own)), *keys]


def text_of(page):
    pictures = [base64.b64decode(each).decode() for each in re.findall(r'svg\+xml;base64,([^"]+)', page)]
    labels = [label for picture in pictures for label in re.findall(r">([^<>]+)</text>", picture)]
    page = re.sub(r"(?s)<(script|style).*?</\1>", "", page)
    page = re.sub(r"<[^>]+>", "\n", re.sub(r"</?sub>", " ", re.sub(r"</?(a|strong)\b[^>]*>", "", page)))
    return html.unescape("\n".join([page, *labels]))


def test_the_thesis_with_every_analysis_and_its_figures(assessed_thesis):
    page = render_html(report_document(assessed_thesis, ALL_BUT_THE_KEYS), "es")
    assert "Índice de fiabilidad β" in text_of(page)
    assert faults(text_of(page), assessed_thesis) == []


@pytest.mark.parametrize("name", ["car-park", "imported-forces"])
def test_the_other_examples(name, monkeypatch):
    monkeypatch.setattr("assessment.report.html.render_figure", lambda *_: b"")
    result = assess(example_path(name), last_phase=1, options=False)
    assert faults(text_of(render_html(report_document(result, ALL_BUT_THE_KEYS), "es")), result) == []


def test_word_with_its_fields_and_properties():
    result = assess(example_path("beam"), last_phase=1, options=False)
    file = docx.Document(io.BytesIO(render_word(report_document(result, ALL_BUT_THE_KEYS), "es")))
    page = file.sections[0]
    parts = (file.element, page.header._element, page.footer._element)
    lines = [" ".join(line.xpath(".//w:t/text()")) for part in parts for line in part.xpath(".//w:p")]
    lines += file.element.xpath("//wp:docPr/@name | //wp:docPr/@descr")
    properties = file.core_properties
    lines += [properties.title, properties.author, properties.comments, properties.last_modified_by]
    assert properties.language == "es-ES"
    assert {"Figura 1"} < set(lines)
    assert faults("\n".join(lines), result) == []


def test_the_scan_finds_what_it_looks_for(assessed_beam):
    for fault in ("2,2 to 2,5", "theta_R_compression", "vale 1.35", "indique `period_s`", "V Rd = −241"):
        assert faults(fault, assessed_beam)


def test_every_key_that_a_released_note_cites_has_a_plain_name():
    released = set((Path(__file__).parents[2] / "note-ids.txt").read_text(encoding="utf-8").split())
    sentences = [each.id for each in read_catalogue("es") if each.id and isinstance(each.id, str)]
    keys = {key for each in sentences if note_id(each) in released for key in re.findall(r"`([^`{]+)`", each)}
    assert len(keys) > 20
    assert {key for key in keys if key_name(key) is None} == set()


def test_a_key_is_printed_by_its_name_but_not_in_the_engineers_own_words():
    note = tr("Leave `accidental_eccentricity` out.")
    blocks = [model.Paragraph(note), model.Paragraph(Text.verbatim("Mi `period_s`"))]
    page = render_html(model.Document("T", blocks), "es")
    assert ("«excentricidad accidental»" in page, "Mi `period_s`" in page) == (True, True)


@pytest.mark.parametrize(
    ("name", "english", "spanish"),
    [
        ("Pórtico 2", "Pórtico 2", "Pórtico 2"),
        ("Frame B", "Frame B", "Frame B"),
        ("AA", "Frame AA", "Pórtico AA"),
        ("Fachada 2", "Frame Fachada 2", "Pórtico Fachada 2"),
    ],
)
def test_a_name_that_says_what_it_is_is_not_told_so_again(name, english, spanish):
    words = phrase("Frame {name}", name=name)
    assert (words.en, words.es) == (english, spanish)
