"""Outputs appear whole or not at all, and JSON is strict."""

import dataclasses
import json
import math
import os
import uuid
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from enum import Enum
from pathlib import Path, PurePath
from typing import Any

from assessment.core.errors import InputError
from assessment.core.system_errors import system_cause
from assessment.core.text import Text
from assessment.core.wording import phrase, tr
from assessment.files.inputs import refuse_inputs

Content = str | bytes | Iterable[str | bytes]
_ALREADY_PLAIN = frozenset({type(None), str, bool, int})


def plain(value: Any) -> Any:
    """`value` as JSON's own types. NaN and infinities become None."""
    if type(value) in _ALREADY_PLAIN:
        return value
    if isinstance(value, Enum):
        return plain(value.value)
    if isinstance(value, str | int):
        return value
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, Text | PurePath):
        return str(value)
    if hasattr(value, "to_dict"):
        return plain(value.to_dict())
    if dataclasses.is_dataclass(value):
        return {field.name: plain(getattr(value, field.name)) for field in dataclasses.fields(value)}
    if hasattr(value, "tolist"):
        return plain(value.tolist())
    raise TypeError(f"{type(value).__name__} has no JSON form")


def strict_json(document: Any) -> str:
    """ASCII only, so that it survives any console's code page."""
    return json.dumps(plain(document), allow_nan=False) + "\n"


def require_writable(folder: Path) -> None:
    """Refuse a folder that cannot take outputs, without making it: worth knowing before a long run."""
    nearest = next((path for path in (folder, *folder.parents) if os.path.lexists(path)), folder)
    if not nearest.is_dir():
        raise InputError(tr("is not a folder, so the output cannot be written in it"), file=nearest)
    if not os.access(nearest, os.W_OK | os.X_OK):
        raise InputError(tr("cannot be written (no permission)"), file=nearest)


def encoded(content: Content) -> Iterator[bytes]:
    for chunk in [content] if isinstance(content, str | bytes) else content:
        yield chunk.encode(errors="replace") if isinstance(chunk, str) else chunk


def write_files(
    contents: Mapping[Path, Content],
    *,
    moves: Mapping[Path, Path] | None = None,
    removals: Sequence[Path] = (),
) -> None:
    """Write every file or none: all are staged beside their targets before any replaces an earlier one.

    Only then are the files in `moves` moved, and those in `removals` deleted. No input is ever replaced.
    """
    refuse_inputs(contents)
    moves = moves or {}
    staged: dict[Path, Path] = {}
    target = Path()
    try:
        for target, content in contents.items():
            if target.is_dir():
                raise InputError(tr("is a folder, so the output cannot be written there"), file=target)
            require_writable(target.parent)
            target.parent.mkdir(parents=True, exist_ok=True)
            staged[target] = target.with_name(f".{uuid.uuid4().hex}.part")
            with staged[target].open("wb") as stream:
                stream.writelines(encoded(content))
                stream.flush()
                os.fsync(stream.fileno())
        for target in filter(Path.exists, (*staged, *moves, *removals)):
            # Changes nothing, but fails on Windows if Word or Excel has the file open.
            target.replace(target)
        for target, destination in moves.items():
            destination.parent.mkdir(parents=True, exist_ok=True)
            target.replace(destination)
        for target in removals:
            target.unlink(missing_ok=True)
        for target, draft in staged.items():
            draft.replace(target)
    except OSError as error:
        raise InputError(
            phrase("cannot be written ({cause})", cause=system_cause(error)), file=target
        ) from None
    finally:
        for draft in staged.values():
            with suppress(OSError):
                draft.unlink()
