"""A document with the file's labels in place of its names, so that no chapter need look them up."""

from dataclasses import fields, is_dataclass, replace
from functools import partial
from typing import Any, TypeVar

from assessment.core.labels import Labels, labelled
from assessment.core.text import Text
from assessment.report.figures import Canvas, Figure

Part = TypeVar("Part")

_NOT_WORDS = ("tone", "anchor", "link", "annex", "media_type")
"""The fields of a block whose strings are not printed."""


def relabelled(part: Part, labels: Labels) -> Part:
    """`part` is a document, or any block of one."""
    changed: Part = _relabelled(part, labels) if labels else part
    return changed


def _relabelled(part: Any, labels: Labels) -> Any:
    if isinstance(part, str | Text):
        return labelled(part, labels)
    if type(part) in (list, tuple):
        return [_relabelled(each, labels) for each in part]
    if isinstance(part, Figure):
        return replace(part, caption=labelled(part.caption, labels), draw=partial(_draw, part, labels))
    if is_dataclass(part) and not isinstance(part, type):
        printed = (field.name for field in fields(part) if field.name not in _NOT_WORDS)
        return replace(part, **{name: _relabelled(getattr(part, name), labels) for name in printed})
    return part


def _draw(figure: Figure, labels: Labels, canvas: Canvas) -> None:
    figure.draw(replace(canvas, labels=labels))
