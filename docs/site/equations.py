"""Equations become MathML when the site is built, so a browser shows them with no script and no network."""

import re

from docutils import nodes
from latex2mathml.converter import convert
from sphinx.application import Sphinx
from sphinx.util import logging
from sphinx.writers.html5 import HTML5Translator

# The converter copies a command that it does not know into its output, and does not complain.
UNKNOWN_COMMAND = re.compile(r"\\[A-Za-z]+")
# It also leaves no space round the name of a function, so the style sheet adds it.
FUNCTION = re.compile(r"<mi>(?=(?:sin|cos|tan|cot|ln|log|exp)</mi>)")


def _write(page: HTML5Translator, node: nodes.math | nodes.math_block) -> None:
    is_displayed = isinstance(node, nodes.math_block)
    mathml = convert(node.astext(), display="block" if is_displayed else "inline")
    for command in UNKNOWN_COMMAND.findall(mathml):
        logging.getLogger(__name__).warning("unknown command %s in an equation", command, location=node)
    mathml = FUNCTION.sub('<mi class="function">', mathml)
    page.body.append(f'<div class="equation">{mathml}</div>' if is_displayed else mathml)
    raise nodes.SkipNode


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_html_math_renderer("mathml", (_write, None), (_write, None))
    return {"parallel_read_safe": True}
