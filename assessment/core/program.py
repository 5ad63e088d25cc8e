"""Telling one build of fiable from another, by its source and data rather than by its version number."""

import hashlib
import pickle
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from assessment.core.errors import ClusterError
from assessment.core.resources import data_folder
from assessment.core.wording import phrase, tr

OTHER_CODE = tr("runs another version of fiable, which could give other numbers")
REMEDY = tr("install the same fiable on every worker, and restart them")


@cache
def program_fingerprint() -> str:
    """Of the files as they were when first asked for, since a process goes on with the code it has loaded."""
    return _fingerprint_on_disk()


def require_program(fingerprint: str) -> None:
    """Refuse to work for a caller whose fiable is not this one, as loaded and as it is now on disk."""
    if not fingerprint == program_fingerprint() == _fingerprint_on_disk():
        raise ClusterError(phrase("a worker {fault}; {remedy}", fault=OTHER_CODE, remedy=REMEDY))


def run_as(fingerprint: str, task: bytes) -> Any:
    """What a cluster's worker runs. Other versions look for this name, so it must stay."""
    require_program(fingerprint)
    return pickle.loads(task)()


def _fingerprint_on_disk() -> str:
    specs = filter(None, map(find_spec, ("assessment", "reliability")))
    roots = [(Path(spec.origin or "").parent, "*.py") for spec in specs] + [
        (data_folder(), pattern) for pattern in ("*.toml", "*.po")
    ]
    digest = hashlib.sha256()
    for root, pattern in roots:
        files = {path.relative_to(root).as_posix(): path for path in root.rglob(pattern)}
        for name in sorted(name for name in files if not name.startswith("examples/")):
            status = files[name].stat()
            digest.update(_digest(files[name], status.st_mtime_ns, status.st_size))
    return digest.hexdigest()


@lru_cache(maxsize=4096)
def _digest(file: Path, _modified_ns: int, _size: int) -> bytes:
    # A checkout on Windows has other line ends.
    return hashlib.sha256(file.read_bytes().replace(b"\r\n", b"\n")).digest()
