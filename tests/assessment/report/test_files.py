"""The files as their readers open them: an HTML parser, python-docx, openpyxl and csv."""

import base64
import csv
import io
import json
import math
from html.parser import HTMLParser
from xml.etree import ElementTree

import docx
import openpyxl
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from assessment.core.errors import InputError
from assessment.report import document as model
from assessment.report import tables, write_report
from assessment.report.figures import render_figure
from assessment.report.html import render_html
from assessment.report.tables import Sheet, csv_bytes, xlsx_bytes
from assessment.report.word import render_word

NAMES = ["<script>", "=1+1", r"$\frac{$", "_{x}~a~**", "@SUM(A1)", "<r>a&b</r>"]
TITLE = '</title></style><script>"'


class Page(HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.tags, self.words, self.addresses = set(), [], []
        self.feed(source)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.addresses += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.words.append(data)

    def pictures(self):
        sources = [
            base64.b64decode(one.partition(",")[2]) for one in self.addresses if one.startswith("data:")
        ]
        return [ElementTree.fromstring(source) for source in sources]


@pytest.fixture(scope="module")
def awkward(assess_beam, tmp_path_factory):
    members = [
        {"id": name, "section": "support", "forces": {"floor": {"M_knm": -150 + n}}}
        for n, name in enumerate(NAMES)
    ]
    assessment = assess_beam(
        name=TITLE, members=members, report={"objectives": "<img src=x>\x00\nSecond line"}
    )
    folder = tmp_path_factory.mktemp("report")
    written = write_report(assessment, folder, language="es", docx=True, tables=True)
    assert sorted(written) == sorted(folder.iterdir())
    assert written[0].name == "report.html"
    return folder


def test_names_stay_text_in_the_page(awkward):
    page = Page((awkward / "report.html").read_text(encoding="utf-8"))
    assert "script" not in page.tags
    assert {*NAMES, TITLE} <= set(page.words)


def test_names_stay_text_in_the_figures(awkward):
    pictures = Page((awkward / "report.html").read_text(encoding="utf-8")).pictures()
    assert set(NAMES) <= {words.strip() for picture in pictures for words in picture.itertext()}
    assert not any("script" in element.tag for picture in pictures for element in picture.iter())


def test_the_page_needs_no_other_file(awkward):
    source = (awkward / "report.html").read_text(encoding="utf-8")
    assert all(address.startswith(("#", "data:")) for address in Page(source).addresses)
    assert "url(" not in source
    assert '<html lang="es">' in source


def test_the_word_file_has_the_pages_headings_tables_and_figures(awkward):
    file, source = (
        docx.Document(awkward / "report.docx"),
        (awkward / "report.html").read_text(encoding="utf-8"),
    )
    headings = [paragraph.text for paragraph in file.paragraphs if paragraph.style.name == "Heading 1"]
    assert {"Objetivos de la evaluación", "Recomendaciones", "Anejo II. Relación de comprobaciones"} <= set(
        headings
    )
    assert len(file.inline_shapes) == len(Page(source).pictures()) > 0
    assert NAMES in [[row.cells[0].text for row in table.rows[1:]] for table in file.tables]
    assert file.core_properties.title == TITLE


def test_word_numbers_only_the_twelve_headings(awkward):
    def is_numbered(paragraph):
        settings, style = paragraph._p.pPr, paragraph.style
        while style is not None and (settings is None or settings.numPr is None):
            settings, style = style.element.pPr, style.base_style
        return settings is not None and settings.numPr is not None and settings.numPr.numId.val != 0

    paragraphs = docx.Document(awkward / "report.docx").paragraphs
    headings = [one for one in paragraphs if one.style.name in ("Heading 1", "TOC Heading")]
    assert sum(map(is_numbered, headings)) == 12


def test_names_stay_text_in_the_spreadsheets(awkward):
    book = openpyxl.load_workbook(awkward / "tables.xlsx")
    assert book.sheetnames[:3] == ["checks", "members", "notes"]
    assert [(cell.value, cell.data_type) for cell in book["members"]["A"][1:]] == [
        (name, "s") for name in NAMES
    ]
    with (awkward / "members.csv").open(encoding="utf-8-sig", newline="") as stream:
        listed = [row["member"] for row in csv.DictReader(stream)]
    assert listed == ["'" + name if name[0] in "=@" else name for name in NAMES]


def test_the_tables_hold_the_numbers_of_the_result_file(awkward):
    result = json.loads((awkward / "result.json").read_text())
    book = openpyxl.load_workbook(awkward / "tables.xlsx")
    header, *rows = book["urgent"].values
    assert [dict(zip(header, row, strict=True)) for row in rows] == list(
        map(pytest.approx, result["measures"]["urgent"])
    )
    header, *rows = book["checks"].values
    for check, values in zip(result["checks"], rows, strict=True):
        row = dict(zip(header, values, strict=True))
        assert (row["member"], row["verdict"]) == (check["member"], check["verdict"])
        assert row["phase1_utilisation"] == pytest.approx(check["phase1"]["utilisation"])
        assert row["beta"] == pytest.approx(check["phase3"]["beta"])


def test_a_failed_write_leaves_the_earlier_files(assess_beam, tmp_path):
    (tmp_path / "report.html").write_text("earlier")
    (tmp_path / "notes.csv").mkdir()
    with pytest.raises(InputError, match="is a folder"):
        write_report(assess_beam(last_phase=1), tmp_path, tables=True)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["notes.csv", "report.html"]
    assert (tmp_path / "report.html").read_text() == "earlier"


def test_an_unknown_language_is_refused(assessed_beam, tmp_path):
    with pytest.raises(InputError, match="'es' or 'en'"):
        write_report(assessed_beam, tmp_path, language="fr")


def test_a_figure_repeats_exactly_and_ignores_the_users_style():
    import matplotlib

    figure = model.Figure("", lambda canvas: canvas.axes("$x_$").plot([0, 0.5]))
    first = render_figure(figure, "es", "svg")
    with matplotlib.rc_context({"text.usetex": True, "lines.linewidth": 9}):
        assert render_figure(figure, "es", "svg") == first
    assert {"$x_$", "0,5"} <= set(ElementTree.fromstring(first).itertext())


@given(st.text(min_size=1, max_size=30))
@example("\t=cmd")
@example("a;=1+1")
@example(" -2+3")
@example("<r></r>")
@example("{=A1}")
def test_no_words_become_a_formula(words):
    sheet = Sheet("s", ["name", "value"], [[words, -1.5]])
    for delimiter in ",;":
        for row in csv.reader(
            io.StringIO(csv_bytes(sheet).decode("utf-8-sig"), newline=""), delimiter=delimiter
        ):
            assert not any(cell.lstrip().startswith(tuple("=+-@")) for cell in row if cell != "-1.5")
    name, value = openpyxl.load_workbook(io.BytesIO(xlsx_bytes([sheet])))["s"][2]
    assert (name.data_type, name.hyperlink, value.value) == ("s", None, -1.5)


@given(st.text(max_size=30))
def test_no_words_become_markup(words):
    def page(text):
        blocks = [model.Section(text, [model.Note(text), model.Table(text, [text], [[text]])])]
        return Page(render_html(model.Document(text, blocks), "en"))

    assert page(f"<b>{words}").tags == page("plain").tags


def test_characters_that_xml_cannot_hold_do_not_break_the_word_file():
    document = model.Document("a\x00\x1b\ud800", [model.Paragraph("b\x0b")])
    assert docx.Document(io.BytesIO(render_word(document, "en"))).paragraphs[-1].text == "b\ufffd"


def test_a_table_too_long_for_a_worksheet_continues_on_another(monkeypatch):
    monkeypatch.setattr(tables, "_SHEET_ROWS", 2)
    book = openpyxl.load_workbook(io.BytesIO(xlsx_bytes([Sheet("s", ["u"], [[1], [math.nan], [math.inf]])])))
    assert [book["s"]["A2"].value, book["s"]["A3"].value, book["s 2"]["A2"].value] == [1, None, "inf"]
