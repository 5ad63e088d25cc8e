"""Word's fields: page numbers, captions' numbers and the table of contents."""

from typing import Any

from assessment.report.word_styles import element


def field(paragraph: Any, instruction: str, shown: str) -> None:
    """`shown` stands until the field is updated."""
    open_field(paragraph, instruction)
    paragraph.add_run(shown)
    field_mark(paragraph, "end")


def open_field(paragraph: Any, instruction: str) -> None:
    field_mark(paragraph, "begin")
    paragraph.add_run().element.append(element("instrText", instruction))
    field_mark(paragraph, "separate")


def field_mark(paragraph: Any, kind: str) -> None:
    paragraph.add_run().element.append(element("fldChar", fldCharType=kind))


def update_on_opening(file: Any) -> None:
    """Only Word knows where its pages end. The schema puts this setting just before `compat`."""
    file.settings.element.xpath("w:compat")[0].addprevious(element("updateFields", val="true"))
