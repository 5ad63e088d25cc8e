"""A document as one HTML file that needs nothing else. Its only script is that of the model's view."""

import base64
import functools
import itertools
import re

import jinja2
from markupsafe import Markup, escape

from assessment.core.languages import Language
from assessment.core.progress import DRAWING, Progress, unreported
from assessment.core.text import Words
from assessment.core.wording import say, tr
from assessment.report import palette
from assessment.report.characters import printable
from assessment.report.document import (
    ANNEX,
    CONTENTS,
    FIGURE,
    PHOTOGRAPH,
    TABLE,
    Document,
    Explorer,
    Figure,
    contents,
    flatten,
    section_numbers,
    typeset,
)
from assessment.report.explorer import embed
from assessment.report.figures import render_figure

_MARGIN_LETTERS = 70
_SHORT_CELL, _LONG_WORD = 13, 20
_BEAM_ID = re.compile(r"\b[A-Z]{1,3}\d{1,3}-[A-Z]{1,3}\d{1,3}\.\d+")


@functools.cache
def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("assessment.report"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return environment.get_template("page.html")


def _with_whole_ids(letters: str) -> Markup:
    """Broken at its hyphen, the beam A3-B3.1 would read as the column B3.1."""
    return Markup(_BEAM_ID.sub(r'<span class="id">\g<0></span>', str(escape(letters))))


def render_html(document: Document, language: Language, progress: Progress = unreported) -> str:
    def picture(figure: Figure) -> str:
        progress(DRAWING, next(drawn) / (figures + 1))
        return base64.b64encode(render_figure(figure, language, "svg")).decode()

    def css_string(words: Words) -> str:
        letters = say(words, language)
        letters = letters if len(letters) <= _MARGIN_LETTERS else letters[: _MARGIN_LETTERS - 1] + "…"
        # HTML's escapes mean nothing inside a style sheet, so every letter goes by its number.
        return "".join(f"\\{ord(letter):06x}" for letter in letters)

    def wrapping(words: Words) -> str:
        """A short cell stays on one line, and a very long name must not push its table off the page."""
        letters = say(words, language)
        if len(letters) <= _SHORT_CELL:
            return " whole"
        return " unbroken" if max(map(len, letters.split(" "))) > _LONG_WORD else ""

    placed = flatten(document.blocks)
    numbers = section_numbers(placed)
    figures, drawn = sum(isinstance(block, Figure) for block in placed), itertools.count(1)
    page = _template().render(
        document=document,
        blocks=[(type(block).__name__, block) for block in placed],
        contents=contents(placed),
        labels={
            "figure": FIGURE,
            "photo": PHOTOGRAPH,
            "table": TABLE,
            "contents": CONTENTS,
            "annex": ANNEX,
            "annexes": tr("Annexes"),
        },
        numbers=numbers,
        encoded=lambda content: base64.b64encode(content).decode(),
        explorer=next((embed(block, language) for block in placed if isinstance(block, Explorer)), None),
        language=language,
        palette=palette,
        picture=picture,
        css_string=css_string,
        wrapping=wrapping,
        with_whole_ids=_with_whole_ids,
        runs=functools.partial(typeset, language=language, numbers=numbers),
        say=functools.partial(say, language=language),
    )
    return printable(page)
