"""Drawing a building file once, or again each time that it is saved."""

import json
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import quote

from assessment.building import Building, load_building
from assessment.core.errors import InputError, words_of
from assessment.core.languages import Language
from assessment.files.inputs import guarding, inputs_of, note_input, refuse_inputs
from assessment.files.output import write_files
from assessment.report.view.blocks import view_page

_POLL_S = 0.3

_State = dict[Path, tuple[int, int] | None]
"""The time and size of each file that is watched, or None while it is missing."""


def write_view(file: Path, page: Path, language: Language) -> Building:
    building = load_building(file)
    with guarding(inputs_of(building)):
        write_files({page: view_page(building, language)})
    return building


@dataclass
class Watcher:
    """Keeps `page` in step with `file` and the files that it names.

    An open page learns of a new drawing, or of an error, from a small script beside it.
    """

    file: Path
    page: Path
    language: Language
    tell: Callable[[Building | InputError], None]
    _building: Building | None = None
    _seen: _State = field(default_factory=dict)
    _stamp: str = ""

    @property
    def beacon(self) -> Path:
        return self.page.with_name(f"{self.page.name}.watch.js")

    def run(self) -> None:
        """Until it is interrupted. The page that stays is an ordinary one."""
        with guarding([self.file]):
            refuse_inputs([self.page, self.beacon])
            try:
                while True:
                    self.look()
                    time.sleep(_POLL_S)
            finally:
                if self._stamp:
                    self.beacon.unlink(missing_ok=True)
                if self._building is not None:
                    write_files({self.page: view_page(self._building, self.language)})

    def look(self) -> None:
        """Draw again if a file has changed. An error leaves the last good drawing, and says so on it."""
        if (state := _state([self.file, *self._seen])) == self._seen:
            return
        try:
            building = load_building(self.file)
        except InputError as error:
            self._seen = _state(map(Path, filter(None, [error.file]))) | state
            self._keep(error)
            self.tell(error)
            return
        # A file saved while it was being read keeps its earlier state, and so is read again.
        self._seen = _state(inputs_of(building)) | state
        for path in self._seen:
            note_input(path)
        self._draw(building)
        self._building = building
        self.tell(building)

    def _draw(self, building: Building, error: str | None = None) -> None:
        stamp = str(time.time_ns())
        page = view_page(building, self.language, watch={"beacon": quote(self.beacon.name), "stamp": stamp})
        write_files({self.page: page, self.beacon: _signal(stamp, error)})
        self._stamp = stamp

    def _keep(self, error: InputError) -> None:
        cause = words_of(error).say(self.language)
        if self._stamp:
            write_files({self.beacon: _signal(self._stamp, cause)})
        else:
            self._draw(Building(name=self.file.name), cause)


def _state(paths: Iterable[Path]) -> _State:
    state: _State = {}
    for path in paths:
        try:
            state[path] = (status := path.stat()).st_mtime_ns, status.st_size
        except OSError:
            # Some editors save by replacing the file, which is then missing for a moment.
            state[path] = None
    return state


def _signal(stamp: str, error: str | None) -> str:
    return f"fiableDrew({json.dumps(stamp)}, {json.dumps(error)});\n"
