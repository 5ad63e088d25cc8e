"""Messages that a program may show in another language.

Each is an ordinary English string which also keeps its template and its values. This package holds no
translations. Those messages that only a Python caller can meet are plain strings.
"""

from collections.abc import Iterable, Mapping
from typing import Any


class Sentence(str):
    """Adding to it or editing it gives a plain string, so build a longer one with `assembled`."""

    template: str
    values: Mapping[str, Any]


def sentence(english: str, /, **values: Any) -> Sentence:
    """`english` is a template for `str.format`, and must be a literal, so that it can be catalogued."""
    return assembled(english, **values)


def assembled(layout: str, /, **values: Any) -> Sentence:
    """As `sentence`, where the `layout` holds only symbols and punctuation."""
    made = Sentence(layout.format(**values))
    made.template, made.values = layout, values
    return made


def joined(parts: Iterable[str], separator: str) -> Sentence:
    named = {f"part_{number}": part for number, part in enumerate(parts)}
    return assembled("{separator}".join(f"{{{name}}}" for name in named), separator=separator, **named)


def translatable(english: str) -> str:
    """Marks for the catalogue a template that is filled elsewhere."""
    return english
