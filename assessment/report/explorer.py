"""The script of the view and its data, made safe to stand inside a page."""

import base64
import hashlib
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

from jinja2.utils import htmlsafe_json_dumps
from markupsafe import Markup

from assessment.core.languages import Language
from assessment.report.document import Explorer


@dataclass(frozen=True)
class Embedded:
    data: Markup
    script: Markup
    policy: str
    """What the page's content security policy lets run: this script, known by its checksum."""


def embed(block: Explorer, language: Language) -> Embedded:
    data = block.data(language)
    checksum = base64.b64encode(hashlib.sha256(_script().encode()).digest()).decode()
    beacon = " 'self' file:" if "watch" in data else ""
    return Embedded(
        htmlsafe_json_dumps(data, separators=(",", ":"), allow_nan=False),
        Markup(_script()),
        f"; script-src 'sha256-{checksum}'{beacon}",
    )


@cache
def _script() -> str:
    """The parts are numbered in the order in which they build on each other, and run as one module."""
    parts = (files("assessment.report") / "templates" / "view").iterdir()
    scripts = sorted((part for part in parts if part.name.endswith(".js")), key=lambda part: part.name)
    return "\n".join(part.read_text(encoding="utf-8") for part in scripts)
