"""The Word file's page, styles and numbering, so that what the engineer adds matches what is there."""

from typing import Any
from xml.sax.saxutils import escape

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Cm, Pt, RGBColor

from assessment.core.languages import LANGUAGES, Language
from assessment.core.text import Run
from assessment.report import palette
from assessment.report.characters import printable
from assessment.report.document import Tone

TEXT_WIDTH_CM = 17.0
HEADING_SIZES_PT = (14, 11.5, 10, 10)


def element(tag: str, children: str = "", **attributes: object) -> Any:
    """A WordprocessingML element. Users' words reach `children` only through `run_markup`, escaped."""
    return parse_xml(markup(tag, children, **attributes).replace(" ", f" {nsdecls('w')} ", 1))


def markup(tag: str, children: str = "", **attributes: object) -> str:
    settings = " ".join(f'w:{name}="{value}"' for name, value in attributes.items())
    return f"<w:{tag} {settings}>{children}</w:{tag}>"


def run_markup(run: Run, tone: Tone) -> str:
    style = markup("b") if run.style == "bold" or tone in ("bad", "warning") else ""
    style += "" if tone == "plain" else markup("color", val=palette.TONE_INK[tone][1:].upper())
    style += markup("vertAlign", val="subscript") if run.style == "subscript" else ""
    lines = (f'<w:t xml:space="preserve">{escape(line)}</w:t>' for line in printable(run.words).split("\n"))
    return markup("r", (markup("rPr", style) if style else "") + markup("br").join(lines))


def colour(code: str) -> RGBColor:
    return RGBColor.from_string(code[1:].upper())


def blank_report(language: Language) -> Any:
    file = docx.Document()
    page = file.sections[0]
    page.page_width, page.page_height = Cm(21), Cm(29.7)
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Cm(2)
    page.header_distance = page.footer_distance = Cm(1)
    file.styles.element.xpath("w:docDefaults//w:lang")[0].set(qn("w:val"), LANGUAGES[language].proofing)
    _paragraph_styles(file.styles)
    _table_styles(file.styles)
    _number_headings(file)
    return file


def restart_list(file: Any) -> int:
    """The number of a new list that counts from 1."""
    numbering = file.part.numbering_part.element
    shared = numbering.num_having_numId(file.styles["List Number"].element.pPr.numPr.numId.val)
    fresh = numbering.add_num(shared.abstractNumId.val)
    fresh.add_lvlOverride(0).add_startOverride(1)
    return int(fresh.numId)


def _style(
    styles: Any, name: str, size: float, ink: str, *, bold: bool = False, space: tuple[float, float] = (0, 6)
) -> Any:
    if name not in styles:
        styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, builtin=name.startswith("toc"))
        styles[name].base_style = styles["Normal"]
    style = styles[name]
    # The template's theme fonts, borders and spacing would win over what is set below.
    for inherited in style.element.xpath("w:rPr | w:pPr/w:pBdr | w:pPr/w:numPr | w:pPr/w:tabs"):
        inherited.getparent().remove(inherited)
    style.font.name, style.font.size, style.font.bold = "Arial", Pt(size), bold
    style.font.color.rgb = colour(ink)
    style.paragraph_format.space_before, style.paragraph_format.space_after = map(Pt, space)
    return style


def _paragraph_styles(styles: Any) -> None:
    _style(styles, "Normal", 9.5, palette.INK).paragraph_format.line_spacing = 1.08
    _style(styles, "Title", 22, palette.INK, bold=True, space=(0, 4))
    _style(styles, "Subtitle", 9.5, palette.MUTED, space=(0, 10))
    _style(styles, "Document Kind", 9, palette.BLUE, bold=True, space=(0, 4)).font.all_caps = True
    for level, size in enumerate(HEADING_SIZES_PT, start=1):
        ink = palette.BLUE if level == 1 else palette.INK
        _style(styles, f"Heading {level}", size, ink, bold=True, space=(14 if level == 1 else 10, 4))
    contents = _style(styles, "TOC Heading", 14, palette.BLUE, bold=True, space=(0, 8))
    # The template bases it on Heading 1, which would give it a number and shift all the others.
    contents.base_style = styles["Normal"]
    _style(styles, "Caption", 8.5, palette.INK, space=(6, 4))
    _style(styles, "Table Text", 8, palette.INK, space=(1.5, 1.5)).paragraph_format.line_spacing = 1
    _style(styles, "Table Heading", 8, palette.INK, bold=True, space=(2, 2)).paragraph_format.line_spacing = 1
    line = _style(styles, "Formula", 8.5, palette.INK, space=(1, 1)).paragraph_format
    line.line_spacing, line.left_indent, line.first_line_indent = 1, Pt(14), Pt(-12)
    _style(styles, "Table Note", 7.5, palette.MUTED, space=(3, 8))
    _style(styles, "Table Gap", 4, palette.MUTED, space=(0, 0))
    for name in ("Header", "Footer"):
        margin = _style(styles, name, 7.5, palette.MUTED, space=(0, 0))
        margin.paragraph_format.tab_stops.add_tab_stop(Cm(TEXT_WIDTH_CM), WD_TAB_ALIGNMENT.RIGHT)
    for level in (1, 2):
        entry = _style(styles, f"toc {level}", 9, palette.INK, bold=level == 1, space=(0, 1))
        entry.paragraph_format.tab_stops.add_tab_stop(Cm(1.1))
        entry.paragraph_format.tab_stops.add_tab_stop(
            Cm(TEXT_WIDTH_CM), WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS
        )
    for tone, ink in palette.TONE_INK.items():
        note = styles.add_style(f"Note {tone.title()}", WD_STYLE_TYPE.PARAGRAPH)
        note.base_style = styles["Normal"]
        layout = note.element.get_or_add_pPr()
        layout.append(element("pBdr", markup("left", val="single", sz=24, space=8, color=ink[1:])))
        layout.append(element("shd", val="clear", color="auto", fill=palette.TONE_WASH[tone][1:]))
        note.paragraph_format.left_indent, note.paragraph_format.keep_together = Pt(11), True


def _table_styles(styles: Any) -> None:
    def rule(side: str, ink: str) -> str:
        return markup(side, val="single", sz=4, space=0, color=ink[1:])

    margins = "".join(markup(side, w=70, type="dxa") for side in ("left", "right"))
    lines = rule("bottom", palette.RULE) + rule("insideH", palette.RULE)
    header = markup("tcBorders", rule("top", palette.BLUE) + rule("bottom", palette.BLUE)) + markup(
        "shd", val="clear", color="auto", fill=palette.WASH[1:]
    )
    borders = {"Report Table": lines, "Report Facts": lines, "Report Formulas": rule("left", palette.RULE)}
    for name, own in borders.items():
        style = styles.add_style(name, WD_STYLE_TYPE.TABLE).element
        style.append(element("tblPr", markup("tblBorders", own) + markup("tblCellMar", margins)))
    styles["Report Table"].element.append(element("tblStylePr", markup("tcPr", header), type="firstRow"))


def _number_headings(file: Any) -> None:
    """Word numbers the headings itself, so they stay right when one is added."""
    numbering = file.part.numbering_part.element
    identity = 1 + max(map(int, numbering.xpath("w:abstractNum/@w:abstractNumId")))
    levels = [
        markup("start", val=1)
        + markup("numFmt", val="decimal")
        + markup("pStyle", val=f"Heading{level + 1}")
        + markup("lvlText", val=".".join(f"%{part + 1}" for part in range(level + 1)))
        + markup("pPr", markup("ind", left=680, hanging=680))
        for level in range(len(HEADING_SIZES_PT))
    ]
    definition = "".join(markup("lvl", level, ilvl=depth) for depth, level in enumerate(levels))
    numbering.insert(0, element("abstractNum", definition, abstractNumId=identity))
    scheme = numbering.add_num(identity).numId
    for depth in range(len(levels)):
        setting = file.styles[f"Heading {depth + 1}"].element.get_or_add_pPr().get_or_add_numPr()
        setting.get_or_add_ilvl().val, setting.get_or_add_numId().val = depth, scheme
