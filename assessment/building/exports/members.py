"""The members of an exported model, as entries of the building file."""

from collections.abc import Collection, Iterable, Mapping
from pathlib import Path
from typing import Any

from assessment.building.exports.advice import EXPORT_STEPS
from assessment.building.exports.contents import matches
from assessment.building.exports.model import ExportedFrame, ExportedModel, ExportedSection
from assessment.core.errors import InputError
from assessment.core.text import Text
from assessment.core.wording import join, phrase, tr

_SECTIONS_NAMED = 30
_SIZES = ("b_mm", "h_mm", "diameter_mm")


def member_keys(frame: ExportedFrame) -> dict[str, Any]:
    """Those that the export gives."""
    kind = frame.kind if frame.kind in ("beam", "column") else None
    keys = {"kind": kind, "section": frame.section, "length_m": frame.length_m}
    return {key: value for key, value in keys.items() if value}


def lacks_size(section: Any) -> bool:
    return isinstance(section, Mapping) and not any(key in section for key in _SIZES)


def exported_members(
    model: ExportedModel,
    sections: Collection[str],
    typed: Iterable[str],
    ignore: Iterable[str] | None,
    file: Path,
) -> list[dict[str, Any]]:
    """The beams and columns that have forces, but for those that the user lists or ignores.

    Steel that the user gave no section is left out too. The analysis names all of these as not checked.
    """
    by_name = model.by_name()
    listed = {by_name[name].id for name in typed if name in by_name}
    frames = [
        frame
        for frame in model.frames.values()
        if frame.has_forces and frame.id not in listed and frame.kind not in ("brace", "null")
        if not (matches(frame.id, ignore) or matches(frame.unique_name, ignore))
        if frame.section in sections or not model.sections.get(frame.section, ExportedSection()).is_steel
    ]
    for key, what in (("section", tr("the section")), ("kind", tr("the kind"))):
        if lacking := [frame.id for frame in frames if not getattr(frame, key)]:
            cause = phrase("does not give {what} of '{member}'", what=what, member=lacking[0])
            if len(lacking) > 1:
                cause = phrase("{cause} and {count:,} more members", cause=cause, count=len(lacking) - 1)
            cause = phrase(
                "{cause}. List them in a table of your own, or export again. {export_steps}",
                cause=cause,
                export_steps=EXPORT_STEPS,
            )
            raise InputError(cause, file=file)
    if missing := list(dict.fromkeys(frame.section for frame in frames if frame.section not in sections)):
        lines = [_described(name, model, frames) for name in missing[:_SECTIONS_NAMED]]
        if len(missing) > _SECTIONS_NAMED:
            lines.append(phrase("and {count} more", count=len(missing) - _SECTIONS_NAMED))
        cause = tr(
            "its members have sections that the building lacks. Give the bars of each in `tables.sections` "
            "or [sections], or list its members in `tables.ignore_members`:"
        )
        raise InputError(join([cause, *lines], "\n  "), file=file)
    return [{"id": frame.id} | member_keys(frame) for frame in frames]


def _described(name: str, model: ExportedModel, frames: list[ExportedFrame]) -> Text:
    sizes = model.sections.get(name, ExportedSection()).sizes_mm
    size = ", ".join(f"{key} = {value:g}" for key, value in sizes.items()) or tr("give its size too")
    member = next(frame.id for frame in frames if frame.section == name)
    return phrase("'{name}' ({size}), as in '{member}'", name=name, size=size, member=member)
