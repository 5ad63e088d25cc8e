"""The one place that opens a user's file."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from assessment.core.errors import InputError, detail_of
from assessment.core.system_errors import system_cause
from assessment.core.wording import phrase, tr
from assessment.files.inputs import note_input

MAX_FILE_BYTES = 200 * 2**20


_served: ContextVar[Mapping[str, bytes] | None] = ContextVar("served", default=None)


@contextmanager
def served_from(contents: Mapping[str, bytes]) -> Iterator[None]:
    """Read these files, named by POSIX path, from memory: a worker need not have the user's disk."""
    token = _served.set(contents)
    try:
        yield
    finally:
        _served.reset(token)


def read_bytes(path: Path, limit: int = MAX_FILE_BYTES) -> bytes:
    note_input(path)
    served = _served.get()
    if served is not None and path.as_posix() in served:
        return served[path.as_posix()]
    try:
        if path.is_dir():
            raise InputError(tr("is a folder, not a file"), file=path)
        with path.open("rb") as stream:
            content = stream.read(limit + 1)
    except InputError:
        raise
    except FileNotFoundError:
        raise InputError(tr("no such file"), file=path) from None
    except ValueError as error:
        raise InputError(
            phrase("is not a name that a file can have{detail}", detail=detail_of(error)), file=path
        ) from None
    except OSError as error:
        raise InputError(phrase("cannot be read ({cause})", cause=system_cause(error)), file=path) from None
    if len(content) > limit:
        raise InputError(phrase("is larger than the limit of {limit} MB", limit=limit // 2**20), file=path)
    return content
