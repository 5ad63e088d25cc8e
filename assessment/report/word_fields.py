"""Word's fields: page numbers, captions' numbers and the table of contents."""

from typing import Any

from docx.oxml import parse_xml

from assessment.report.word_styles import element

_COMPATIBILITY = "http://schemas.openxmlformats.org/markup-compatibility/2006"
_WORD_2013 = "http://schemas.microsoft.com/office/word/2012/wordml"


def field(paragraph: Any, instruction: str, shown: str) -> None:
    """`shown` stands until the field is updated."""
    for part in _opening(instruction):
        paragraph.add_run().element.append(part)
    paragraph.add_run(shown)
    paragraph.add_run().element.append(_mark("end"))


def open_contents(paragraph: Any) -> None:
    for part in _opening(r'TOC \o "1-2" \h \z'):
        paragraph.add_run().element.append(_for_word_alone(part))


def close_contents(paragraph: Any) -> None:
    paragraph.add_run().element.append(_for_word_alone(_mark("end")))


def _opening(instruction: str) -> list[Any]:
    return [_mark("begin"), element("instrText", instruction), _mark("separate")]


def _mark(kind: str) -> Any:
    return element("fldChar", fldCharType=kind)


def _for_word_alone(part: Any) -> Any:
    """LibreOffice leaves the page numbers of a table of contents blank, and fills them in a plain list."""
    choices = parse_xml(
        f'<mc:AlternateContent xmlns:mc="{_COMPATIBILITY}" xmlns:w15="{_WORD_2013}">'
        '<mc:Choice Requires="w15"/><mc:Fallback/></mc:AlternateContent>'
    )
    choices[0].append(part)
    return choices


def update_on_opening(file: Any) -> None:
    """Only Word knows where its pages end. The schema puts this setting just before `compat`."""
    file.settings.element.xpath("w:compat")[0].addprevious(element("updateFields", val="true"))
