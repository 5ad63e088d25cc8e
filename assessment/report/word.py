"""A document as a Word file to be finished by hand: real styles, numbered headings, tables and fields."""

import io
import itertools
from collections import Counter
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any

from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.shared import Cm, Pt

from assessment.core.languages import LANGUAGES, Language
from assessment.core.text import Run, Text, Words
from assessment.core.wording import formula, say
from assessment.report import document as model
from assessment.report import palette
from assessment.report.characters import printable
from assessment.report.document import Cell, Document, Heading, Placed, Tone
from assessment.report.figures import render_figure
from assessment.report.word_columns import column_widths
from assessment.report.word_fields import close_contents, field, open_contents, update_on_opening
from assessment.report.word_styles import (
    HEADING_SIZES_PT,
    TEXT_WIDTH_CM,
    blank_report,
    colour,
    element,
    markup,
    restart_list,
    run_markup,
)

_PROPERTY_LETTERS = 255
_MARGIN_LETTERS = 70
_ROWS_KEPT_TOGETHER = 7


def render_word(document: Document, language: Language) -> bytes:
    placed = model.flatten(document.blocks)
    writer = _Writer(language, placed)
    writer.front(document)
    for block in placed:
        writer.add(block)
    content = io.BytesIO()
    writer.file.save(content)
    return content.getvalue()


class _Writer:
    def __init__(self, language: Language, placed: Sequence[Placed]) -> None:
        self.file = blank_report(language)
        self.style_ids = {style.name: style.style_id for style in self.file.styles}
        self.language = language
        self.contents = model.contents(placed)
        self.numbers = model.section_numbers(placed)
        self.starts_page = False
        self.captions: Counter[Text] = Counter()
        self.bookmarks = itertools.count()

    def front(self, document: Document) -> None:
        title = printable(say(document.title, self.language))
        properties = self.file.core_properties
        properties.title, properties.author, properties.comments = title[:_PROPERTY_LETTERS], "", ""
        properties.last_modified_by, properties.language = "", LANGUAGES[self.language].proofing
        properties.created = properties.modified = datetime.now(UTC)
        self._paragraph(document.kind, "Document Kind")
        self._paragraph(document.title, "Title")
        self._paragraph(document.subtitle, "Subtitle")
        page = self.file.sections[0]
        page.different_first_page_header_footer = True
        page.header.paragraphs[0].add_run(f"{self._in_margin(title)}\t{self._in_margin(document.kind)}")
        for footer in (page.footer.paragraphs[0], page.first_page_footer.paragraphs[0]):
            footer.add_run(self._in_margin(document.subtitle) + "\t")
            field(footer, "PAGE", "1")
            footer.add_run(" / ")
            field(footer, "NUMPAGES", "1")

    def _in_margin(self, words: Words) -> str:
        letters = printable(say(words, self.language))
        return letters if len(letters) <= _MARGIN_LETTERS else letters[: _MARGIN_LETTERS - 1] + "…"

    def add(self, block: Placed) -> None:
        match block:
            case Heading():
                self._heading(block)
            case model.Paragraph():
                paragraph = self._blank("Table Note" if block.tone == "muted" else "Normal")
                self._write(paragraph, block.words, block.tone)
            case model.PageBreak():
                self.starts_page = True
            case model.Formulas():
                rows = [[Cell(line), *[Cell(clause, "muted")] * bool(clause)] for line, clause in block.lines]
                self._grid(rows, "Report Formulas", [7, 2], [False, True])
                self._blank("Table Gap")
            case model.Photographs():
                self._photographs(block.photos)
            case model.Bullets():
                self._list(block)
            case model.Note():
                self._paragraph(block.words, f"Note {block.tone.title()}")
            case model.Banner():
                self._banner(block)
            case model.Facts():
                rows = [[Cell(label, "muted"), Cell(value)] for label, value in block.pairs]
                self._grid(rows, "Report Facts", [3, 7], [False, False])
                self._blank("Table Gap")
            case model.Table():
                self._table(block)
            case model.Figure():
                self._figure(block)
            case model.Signature():
                self._signature(block)
            case model.Contents():
                self._contents()

    def _blank(self, style: str) -> Any:
        paragraph = self.file.add_paragraph()
        # By its id: python-docx would search all the styles twice for every paragraph.
        paragraph._p.style = self.style_ids[style]
        if self.starts_page:
            paragraph.paragraph_format.page_break_before, self.starts_page = True, False
        return paragraph

    def _paragraph(self, words: Words, style: str) -> Any:
        paragraph = self._blank(style)
        self._write(paragraph, words)
        return paragraph

    def _write(self, paragraph: Any, words: Words, tone: Tone = "plain", link: str | None = None) -> None:
        paragraph._p.extend(element("p", self._runs(Cell(words, tone, link))))

    def _runs(self, cell: Cell) -> str:
        runs = model.typeset(cell.words, self.language, self.numbers)
        written = "".join(self._run(run, cell.tone) for run in runs)
        return markup("hyperlink", written, anchor=cell.link) if cell.link in self.numbers else written

    def _run(self, run: Run, tone: Tone) -> str:
        """A reference follows Word's own numbering, which leaves out the annexes."""
        written = run_markup(run, tone)
        if not run.anchor:
            return written
        if run.words[:1].isdigit():
            return markup("fldSimple", written, instr=rf"REF {run.anchor} \r \h")
        return markup("hyperlink", written, anchor=run.anchor)

    def _heading(self, heading: Heading) -> None:
        title = heading.title
        if heading.in_annex:
            label = formula("{annex} {n}.", annex=model.ANNEX, n=heading.number)
            title = formula(
                "{label} {title}", label=label if heading.level == 1 else heading.number, title=title
            )
        paragraph = self._paragraph(title, f"Heading {min(heading.level, len(HEADING_SIZES_PT))}")
        if heading.in_annex or not heading.number:
            paragraph._p.get_or_add_pPr().get_or_add_numPr().get_or_add_numId().val = 0
            paragraph.paragraph_format.left_indent = paragraph.paragraph_format.first_line_indent = 0
        identity = next(self.bookmarks)
        paragraph._p.insert(1, element("bookmarkStart", id=identity, name=heading.anchor))
        paragraph._p.append(element("bookmarkEnd", id=identity))

    def _list(self, bullets: model.Bullets) -> None:
        scheme = restart_list(self.file) if bullets.numbered else None
        for item in bullets.items:
            paragraph = self._paragraph(item, "List Number" if bullets.numbered else "List Bullet")
            if scheme is not None:
                paragraph._p.get_or_add_pPr().get_or_add_numPr().get_or_add_numId().val = scheme

    def _signature(self, signature: model.Signature) -> None:
        """Two fields to a row, on the same page as the sentence that they sign."""
        self.file.paragraphs[-1].paragraph_format.keep_with_next = True
        cells = [each for label, value in signature.fields for each in (Cell(label, "muted"), Cell(value))]
        rows = [cells[start : start + 4] for start in range(0, len(cells), 4)]
        for row in self._grid(rows, "Report Facts", [2, 3, 2, 3], [False] * 4).rows:
            row.height = Cm(1.4)

    def _banner(self, banner: model.Banner) -> None:
        paragraph = self._blank(f"Note {banner.tone.title()}")
        self._write(paragraph, banner.headline, banner.tone)
        for run in paragraph.runs:
            run.bold, run.font.size = True, Pt(16)
        paragraph.add_run("\n")
        self._write(paragraph, banner.words)

    def _caption(self, label: Text, words: Words, paragraph: Any = None) -> Any:
        self.captions[label] += 1
        name = label.say(self.language)
        paragraph = paragraph or self._blank("Caption")
        paragraph.add_run(name + " ")
        field(paragraph, f"SEQ {name} \\* ARABIC", str(self.captions[label]))
        paragraph.add_run(". ")
        for run in paragraph.runs:
            run.bold, run.font.color.rgb = True, colour(palette.BLUE)
        self._write(paragraph, words)
        return paragraph

    def _table(self, table: model.Table) -> None:
        self._caption(model.TABLE, table.caption).paragraph_format.keep_with_next = True
        rows = [[Cell(title) for title in table.header], *table.cells()]
        self._grid(rows, "Report Table", column_widths(rows, self.language), table.numeric_columns())
        for note in table.footnotes():
            self._paragraph(note, "Table Note")
        if not table.footnotes():
            self._blank("Table Gap")

    def _grid(self, rows: list[list[Cell]], style: str, widths: Sequence[float], right: list[bool]) -> Any:
        """Rows are written as markup: python-docx takes a millisecond a cell, and there are thousands."""
        if self.starts_page:
            self._blank("Table Gap")
        grid = self.file.add_table(0, len(widths), style)
        grid.autofit = False
        boxes = []
        for column, width in zip(grid.columns, widths, strict=True):
            column.width = Cm(TEXT_WIDTH_CM * width / sum(widths))
            boxes.append(markup("tcPr", markup("tcW", w=column.width.twips, type="dxa")))
        for position, cells in enumerate(rows):
            is_header = position == 0 and style == "Report Table"
            text = "Formula" if style == "Report Formulas" else "TableText"
            layout = markup("pStyle", val="TableHeading" if is_header else text)
            is_held = len(rows) <= _ROWS_KEPT_TOGETHER or position in (0, 1, len(rows) - 2)
            if is_held and position + 1 < len(rows):
                layout += markup("keepNext")
            row = markup("trPr", markup("cantSplit") + markup("tblHeader") * is_header)
            # A row that is short of cells is one cell across the table.
            spread = (
                boxes if len(cells) == len(boxes) else [markup("tcPr", markup("gridSpan", val=len(boxes)))]
            )
            for box, cell, is_number in zip(spread, cells, right, strict=False):
                settings = markup("pPr", layout + markup("jc", val="right") * is_number)
                row += markup("tc", box + markup("p", settings + self._runs(cell)))
            grid._tbl.append(element("tr", row))
        return grid

    def _figure(self, figure: model.Figure) -> None:
        self._picture(self._blank("Normal"), render_figure(figure, self.language, "png"), figure)
        self._caption(model.FIGURE, figure.caption)

    def _photographs(self, photos: Sequence[model.Photo]) -> None:
        grid = self.file.add_table((len(photos) + 1) // 2, 2)
        for place, photo in enumerate(photos):
            box = grid.cell(*divmod(place, 2))
            self._picture(box.paragraphs[0], photo.content, photo)
            self._caption(model.PHOTOGRAPH, photo.caption, box.add_paragraph(style="Caption"))
        for row in grid.rows:
            row._tr.get_or_add_trPr().append(element("cantSplit"))
        self._blank("Table Gap")

    def _picture(self, paragraph: Any, content: bytes, shown: model.Figure | model.Photo) -> None:
        paragraph.alignment, paragraph.paragraph_format.keep_with_next = WD_ALIGN_PARAGRAPH.CENTER, True
        width = Cm(min(shown.width_cm, TEXT_WIDTH_CM))
        inline = paragraph.add_run().add_picture(io.BytesIO(content), width=width)._inline
        # Unless told otherwise LibreOffice leaves 3 mm beside a picture, which pushes it past the margin.
        inline.attrib.update(dict.fromkeys(("distT", "distB", "distL", "distR"), "0"))
        properties = inline.docPr
        label = model.PHOTOGRAPH if isinstance(shown, model.Photo) else model.FIGURE
        properties.set("name", f"{label.say(self.language)} {self.captions[label] + 1}")
        properties.set("descr", printable(say(shown.caption, self.language)))

    def _contents(self) -> None:
        """A real table of contents. Word works out the page numbers as it opens the file."""
        self.starts_page = True
        self._paragraph(model.CONTENTS, "TOC Heading")
        update_on_opening(self.file)
        for heading in self.contents:
            entry = self._blank(f"toc {heading.level}")
            if heading is self.contents[0]:
                open_contents(entry)
            label = (
                f"{model.ANNEX.say(self.language)} {heading.number}. "
                if heading.in_annex
                else f"{heading.number}\t"
            )
            entry.add_run(label)
            self._write(entry, heading.title, link=heading.anchor)
            entry.add_run("\t")
            page = markup("r", markup("t"))
            entry._p.append(element("fldSimple", page, instr=rf"PAGEREF {heading.anchor} \h"))
            if heading is self.contents[-1]:
                close_contents(entry)
