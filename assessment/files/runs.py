"""An output folder holds one run. What an earlier run left goes, and the user's own files stay."""

import hashlib
import logging
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import count
from pathlib import Path

from assessment.core.errors import InputError
from assessment.core.wording import phrase, tr
from assessment.files.inputs import guarding, input_at, refuse_inputs
from assessment.files.manifest import PAGES, EarlierRun, digest_of, earlier_run, result_beside, with_manifest
from assessment.files.output import Content, encoded, require_writable, write_files

ASIDE_FOLDER = "earlier-run"
_NAMES_SHOWN = 8
_EDITED = "edited"
"""In place of a digest, so that later runs too know the file for an edited one."""

_log = logging.getLogger(__name__)


def write_run(folder: Path, contents: Mapping[str, Content], inputs: Sequence[Path] = ()) -> list[Path]:
    """Write one run's files, its page first among `contents`, and return their paths.

    The runs of other verbs stay in the folder if they were made from the same `inputs`.
    """
    with guarding(inputs):
        output = OutputFolder(folder)
        source = hashlib.sha256("".join(sorted(set(map(digest_of, inputs)))).encode()).hexdigest()
        written = output.write(folder, contents, source)
    output.say_what_was_set_aside()
    return written


def require_room(folder: Path, names: Iterable[str]) -> None:
    """Refuse a folder where these files cannot be written: worth knowing before a long run."""
    require_writable(folder)
    targets = [folder / name for name in names]
    refuse_inputs(targets)
    for target in filter(Path.is_dir, targets):
        raise InputError(tr("is a folder, so the output cannot be written there"), file=target)


def _is_the_users(path: Path, earlier: EarlierRun) -> bool:
    if not os.path.lexists(path) or path in earlier.intact or path in earlier.unproven:
        return False
    return path.is_symlink() or path.is_dir() or path.stat().st_size > 0


class OutputFolder:
    """Writes runs in a folder and below it. All that they set aside goes to one new folder."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self.set_aside: list[Path] = []

    @cached_property
    def aside(self) -> Path:
        names = (ASIDE_FOLDER if number == 1 else f"{ASIDE_FOLDER}-{number}" for number in count(1))
        return next(self.root / name for name in names if not os.path.lexists(self.root / name))

    def write(self, folder: Path, contents: Mapping[str, Content], source: str) -> list[Path]:
        require_room(folder, contents)
        page, *others = (folder / name for name in contents)
        earlier = earlier_run(page)
        # Links and programs expect these two under their own names.
        for target in (page, result_beside(page)):
            if target.name in contents and _is_the_users(target, earlier):
                cause = tr("is not a file of fiable's, and would be overwritten; move it, or write elsewhere")
                raise InputError(cause, file=target)
        targets = {wanted: _free_name(wanted, earlier) for wanted in others}
        digests = dict.fromkeys((path.name for path in earlier.edited), _EDITED)

        def recorded(content: Content, name: str) -> Iterator[bytes]:
            digest = hashlib.sha256()
            for chunk in encoded(content):
                digest.update(chunk)
                yield chunk
            digests[name] = digest.hexdigest()

        def listing_page() -> Iterator[bytes]:
            yield with_manifest(b"".join(encoded(contents[page.name])), page.name, source, digests)

        files = {path: recorded(contents[wanted.name], path.name) for wanted, path in targets.items()}
        # Last, when the digests of the others are known.
        files[page] = listing_page()
        other_pages = [folder / name for name in PAGES if name != page.name]
        of_other_verbs = map(earlier_run, filter(Path.is_file, other_pages))
        stale = [path for run in of_other_verbs if run.source != source for path in run.intact + run.unproven]
        self._replace(files, earlier, stale)
        for wanted, path in targets.items():
            if path != wanted:
                _log.warning(
                    phrase(
                        "{wanted} is yours or was edited, so it is left alone. This run's is {path}",
                        wanted=str(wanted),
                        path=str(path),
                    )
                )
        return [page, *targets.values()]

    def clear(self, page: Path) -> None:
        """Take away the run that has this page."""
        self._replace({}, earlier_run(page), [])

    def _replace(self, files: Mapping[Path, Content], earlier: EarlierRun, stale: Iterable[Path]) -> None:
        aside = [path for path in (*earlier.unproven, *stale) if input_at(path) is None]
        write_files(
            files,
            moves={path: self.aside / path.relative_to(self.root) for path in aside},
            removals=[path for path in earlier.intact if path not in files and input_at(path) is None],
        )
        self.set_aside += aside
        for path in earlier.edited:
            _log.warning(
                phrase(
                    "{path} is from an earlier run, and may be out of date. It stays, as it was edited",
                    path=str(path),
                )
            )

    def say_what_was_set_aside(self) -> None:
        if self.set_aside:
            names = [path.relative_to(self.root).as_posix() for path in self.set_aside[:_NAMES_SHOWN]]
            more = ", ..." if len(self.set_aside) > _NAMES_SHOWN else ""
            _log.warning(
                phrase(
                    "the files of an earlier run are now in {folder}: {files}",
                    folder=str(self.aside),
                    files=", ".join(names) + more,
                )
            )


def _free_name(wanted: Path, earlier: EarlierRun) -> Path:
    """`report.docx`, or else `report.new.docx`, `report.new-2.docx` and so on."""
    marks = ("" if number == 0 else ".new" if number == 1 else f".new-{number}" for number in count())
    paths = (wanted.with_stem(wanted.stem + mark) for mark in marks)
    return next(path for path in paths if not _is_the_users(path, earlier) and input_at(path) is None)
