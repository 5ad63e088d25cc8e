"""The files that a job reads or that its files name. No output may replace one of them."""

import os
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import Any

from assessment.core.errors import InputError
from assessment.core.wording import phrase

_guarded: ContextVar[dict[object, Path] | None] = ContextVar("guarded", default=None)


@contextmanager
def guarding(inputs: Iterable[Path] = ()) -> Iterator[None]:
    """Guard `inputs`, and every file that is read or named from here to the end of the outermost block."""
    token = _guarded.set({} if (outer := _guarded.get()) is None else outer)
    try:
        for path in inputs:
            note_input(path)
        yield
    finally:
        _guarded.reset(token)


def note_input(path: Path) -> None:
    if (guarded := _guarded.get()) is not None:
        guarded.update(dict.fromkeys(_identities(path), path))


def input_at(path: Path) -> Path | None:
    """The input that `path` is, under whatever name."""
    guarded = _guarded.get() or {}
    return next((guarded[key] for key in _identities(path) if key in guarded), None) if guarded else None


def refuse_inputs(targets: Iterable[Path]) -> None:
    for target in targets:
        if (source := input_at(target)) is not None:
            cause = phrase(
                "is an input, and would be overwritten by the output {target}; write it elsewhere",
                target=str(target),
            )
            raise InputError(cause, file=source)


def _identities(path: Path) -> Iterator[object]:
    with suppress(OSError, ValueError):
        # Names that differ in case or in how an accent is stored are one file on Windows and macOS.
        yield unicodedata.normalize("NFC", os.path.realpath(path)).casefold()
        if (status := path.stat()).st_ino:
            yield status.st_dev, status.st_ino


def paths_in(value: Any) -> Iterator[Path]:
    """The files that a validated table names, at any depth."""
    if isinstance(value, Path):
        yield value
    elif isinstance(value, dict | tuple | list) or hasattr(value, "model_fields_set"):
        parts = value if isinstance(value, dict | tuple | list) else vars(value)
        for part in parts.values() if isinstance(parts, dict) else parts:
            yield from paths_in(part)


def inputs_of(content: Any) -> list[Path]:
    """A loaded building's own file, and those that it names."""
    return list(dict.fromkeys([*filter(None, [content.file]), *paths_in(content)]))
