"""Finding building files, and packing each with the files that it names."""

import hashlib
import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from assessment.building import Building
from assessment.building.model import parse_building
from assessment.core.errors import InputError, words_of
from assessment.core.program import program_fingerprint
from assessment.core.wording import phrase, tr
from assessment.files.inputs import paths_in
from assessment.files.kinds import Kind, kind_of
from assessment.files.source import read_bytes, served_from
from assessment.files.toml import MAX_TOML_BYTES, read_toml, validate

MAX_BUILDINGS = 100_000


@dataclass(frozen=True)
class Bundle:
    """All that a worker needs to read."""

    file: str
    contents: Mapping[str, bytes]
    """By POSIX path, the building file first."""

    def fingerprint(self, settings: object) -> str:
        """Changes with any input, any setting, and the program itself."""
        digest = hashlib.sha256(f"{program_fingerprint()} {settings!r}".encode())
        for content in self.contents.values():
            digest.update(hashlib.sha256(content).digest())
        return digest.hexdigest()


def toml_files(folder: Path) -> list[Path]:
    """Every TOML file below `folder`, outside hidden folders, in a fixed order."""
    if not folder.is_dir():
        raise InputError(tr("is not a folder"), file=folder)

    def refuse(error: OSError) -> None:
        raise InputError(phrase("cannot be read ({cause})", cause=words_of(error)), file=error.filename)

    found: list[Path] = []
    visited: set[Path] = set()
    for parent, folders, names in os.walk(folder, onerror=refuse, followlinks=True):
        # A linked folder's buildings count, but once, even if the link leads back up.
        if (real := Path(parent).resolve()) in visited:
            folders.clear()
            continue
        visited.add(real)
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        visible = (name for name in names if not name.startswith(".") and name != "pyproject.toml")
        found += [Path(parent, name) for name in visible if name.lower().endswith(".toml")]
        if len(found) > MAX_BUILDINGS:
            raise InputError(
                phrase("holds more than the limit of {limit:,} files", limit=MAX_BUILDINGS), file=folder
            )
    return sorted(found, key=Path.as_posix)


def pack(file: Path) -> Bundle | None:
    """None for a file of another kind. Whatever else is no valid building raises `InputError`."""
    contents = {file.as_posix(): read_bytes(file, MAX_TOML_BYTES)}
    with served_from(contents):
        tables = read_toml(file)
    if kind_of(tables) not in (Kind.BUILDING, None):
        return None
    try:
        building = validate(tables, Building, file)
    except InputError:
        # Its tables may give what the file leaves out. Reading them is slow, so it is not tried first.
        building = parse_building(tables, file)
    for path in paths_in(building):
        contents[path.as_posix()] = read_bytes(path)
    return Bundle(file.as_posix(), contents)
