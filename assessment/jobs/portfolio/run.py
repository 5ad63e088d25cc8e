"""Assessing every building below a folder, keeping each row as it arrives."""

import json
import os
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from contextlib import suppress
from pathlib import Path

from assessment.building import Source
from assessment.core.errors import ClusterError, InputError, NoResultError, words_of
from assessment.core.languages import Language
from assessment.core.program import program_fingerprint
from assessment.core.wording import phrase, tr, translatable
from assessment.files.inputs import guarding
from assessment.files.manifest import earlier_run
from assessment.files.output import write_files
from assessment.files.runs import OutputFolder, require_room
from assessment.jobs.portfolio.bundles import pack, toml_files
from assessment.jobs.portfolio.page import portfolio_files, report_folder
from assessment.jobs.portfolio.ranking import Entry, Portfolio, ranked
from assessment.jobs.portfolio.worker import Settings, assess_bundle

ROWS_FOLDER = ".rows"
_IN_FLIGHT = 500
_ASSESSING = translatable("Assessing buildings")

Outcome = tuple[Entry, dict[str, bytes]]


@guarding()
def assess_portfolio(
    folder: Source,
    out: Source,
    *,
    executor: Executor | None = None,
    last_phase: int = 3,
    seed: int = 0,
    language: Language = "en",
    reports: bool = False,
    progress: Callable[[str, float], None] | None = None,
) -> Portfolio:
    """Assess and rank every building file below `folder`, and write the table and the page in `out`.

    Without an `executor` the work is done in this process. A second run with the same `out` redoes only the
    buildings whose files have changed. With `reports`, each building also gets its own report.

    A `last_phase` of 1 or 2 stops there, with an unconfirmed verdict. `seed` fixes every random result.
    `language` is "en" or "es". `progress` is called with what is being done and the fraction of it, from 0 to
    1, that is finished.
    """
    folder = Path(folder)
    files = toml_files(folder)
    require_room(Path(out), ["portfolio.html", "portfolio.json"])
    run = _Run(Path(out), Settings(last_phase, seed, language if reports else None), executor)
    for file in files:
        run.start(file, file.relative_to(folder).as_posix())
        while len(run.pending) >= _IN_FLIGHT:
            run.collect()
        if progress is not None:
            progress(_ASSESSING, len(run.entries) / len(files))
    while run.pending:
        run.collect()
        if progress is not None:
            progress(_ASSESSING, len(run.entries) / len(files))
    if not run.entries:
        raise InputError(tr("holds no building file (*.toml)"), file=folder)
    portfolio = Portfolio(
        buildings=ranked(run.entries),
        skipped=tuple(run.skipped),
        last_phase=last_phase,
        seed=seed,
        reused=run.reused,
    )
    run.output.write(
        run.out, portfolio_files(portfolio, folder.resolve().name, language, reports), "portfolio"
    )
    run.clear_other_reports()
    run.output.say_what_was_set_aside()
    return portfolio


class _Run:
    def __init__(self, out: Path, settings: Settings, executor: Executor | None) -> None:
        self.out, self.settings, self.executor = out, settings, executor
        self.entries: list[Entry] = []
        self.skipped: list[str] = []
        self.pending: dict[Future[Outcome], tuple[str, str]] = {}
        self.reused = 0
        self.output, self.program = OutputFolder(out), program_fingerprint()

    def start(self, file: Path, name: str) -> None:
        try:
            bundle = pack(file)
        except InputError as error:
            self.entries.append(Entry.in_error(name, words_of(error)))
            return
        if bundle is None:
            self.skipped.append(name)
            return
        fingerprint = bundle.fingerprint(self.settings)
        if (earlier := self._earlier(name, fingerprint)) is not None:
            self.entries.append(earlier)
            self.reused += 1
        elif self.executor is None:
            self._keep(assess_bundle(bundle, name, self.settings, self.program), fingerprint)
        else:
            future = self.executor.submit(assess_bundle, bundle, name, self.settings, self.program)
            self.pending[future] = name, fingerprint
            self.collect(timeout_s=0)

    def collect(self, timeout_s: float | None = None) -> None:
        for future in wait(self.pending, timeout_s, FIRST_COMPLETED).done:
            name, fingerprint = self.pending.pop(future)
            failure = BrokenExecutor() if future.cancelled() else future.exception()
            if isinstance(failure, BrokenExecutor):
                cause = (
                    words_of(failure) if isinstance(failure, ClusterError) else tr("the workers were lost")
                )
                raise NoResultError(
                    phrase("{cause}. Finished buildings are kept: run it again to go on", cause=cause)
                )
            if failure is None:
                self._keep(future.result(), fingerprint)
            else:
                self.entries.append(
                    Entry.in_error(name, phrase("its worker failed: {fault}", fault=repr(failure)))
                )

    def clear_other_reports(self) -> None:
        """Those of buildings that are gone or are now in error, and all of them in a run without reports."""
        wanted = [
            entry for entry in self.entries if self.settings.report_language and entry.verdict != "error"
        ]
        current = {self.out / report_folder(entry.file) for entry in wanted}
        root = self.out / report_folder("")
        for folder in [Path(parent) for parent, _, _ in os.walk(root)]:
            page = folder / "report.html"
            if folder.suffix.lower() == ".toml" and folder not in current and page.is_file():
                self.output.clear(page)
                with suppress(OSError):
                    for emptied in (path for path in (folder, *folder.parents) if path.is_relative_to(root)):
                        emptied.rmdir()

    def _row_file(self, name: str) -> Path:
        return self.out / ROWS_FOLDER / f"{name}.json"

    def _keep(self, outcome: Outcome, fingerprint: str) -> None:
        entry, report = outcome
        self.entries.append(entry)
        if entry.verdict != "error":
            if report:
                self.output.write(self.out / report_folder(entry.file), report, fingerprint)
            # Last, so that a row is never there without its report.
            row = json.dumps({"fingerprint": fingerprint, "row": entry.stored()})
            write_files({self._row_file(entry.file): row})

    def _earlier(self, name: str, fingerprint: str) -> Entry | None:
        page = self.out / report_folder(name) / "report.html"
        if self.settings.report_language and earlier_run(page).source != fingerprint:
            return None
        try:
            stored = json.loads(self._row_file(name).read_bytes())
            return Entry.restore(stored["row"]) if stored["fingerprint"] == fingerprint else None
        except (OSError, ValueError, KeyError, TypeError):
            return None
