"""`fiable assess`, and `fiable demo`, which assesses the thesis building."""

import os
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import typer

from assessment.cli.console import (
    FileArgument,
    JsonOption,
    Language,
    LanguageOption,
    LastPhaseOption,
    SeedOption,
    progress_bar,
)
from assessment.core.countdown import stages_of_an_assessment
from assessment.core.errors import InputError, NoResultError
from assessment.core.progress import READING
from assessment.core.text import Text
from assessment.core.wording import phrase, tr
from assessment.files.output import require_writable

# Each holds a copy of the building, and more of them gain little.
_MOST_WORKERS = 4


DocxOption = Annotated[bool, typer.Option("--docx", help="Also write the report as a Word file.")]
TablesOption = Annotated[bool, typer.Option("--tables", help="Also write the tables as CSV and xlsx.")]
VerboseOption = Annotated[
    bool, typer.Option("--verbose", help="Also print the worst checks, and every doubt, step and warning.")
]
AnnexesOption = Annotated[
    str | None,
    typer.Option(metavar="NAME,NAME", help="Keep only these annexes of the report, such as worked,checks."),
]
NoAnnexesOption = Annotated[bool, typer.Option("--no-annexes", help="Leave out the report's annexes.")]


@dataclass(frozen=True)
class _Outputs:
    language: str
    docx: bool
    tables: bool
    annexes: list[str]
    as_json: bool
    verbose: bool


def assess(
    file: FileArgument,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Default: NAME-report, after FILE or its folder.")
    ] = None,
    last_phase: LastPhaseOption = 3,
    language: LanguageOption = Language.en,
    docx: DocxOption = False,
    tables: TablesOption = False,
    seed: SeedOption = 0,
    as_json: JsonOption = False,
    workers: Annotated[
        int | None, typer.Option(min=1, max=61, help="Processes for a large building. Default: up to 4.")
    ] = None,
    verbose: VerboseOption = False,
    annexes: AnnexesOption = None,
    no_annexes: NoAnnexesOption = False,
) -> None:
    """Assess a building through the three phases of Annex D, and write its report."""
    _use_one_thread()
    outputs = _Outputs(language.value, docx, tables, _annexes(annexes, no_annexes), as_json, verbose)
    _run(file, _default_folder(file) if out is None else out, last_phase, seed, workers, outputs)


def demo(
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where the report goes.")] = Path("demo-report"),
    last_phase: LastPhaseOption = 3,
    language: LanguageOption = Language.en,
    docx: DocxOption = False,
    tables: TablesOption = False,
    seed: SeedOption = 0,
    as_json: JsonOption = False,
    verbose: VerboseOption = False,
    annexes: AnnexesOption = None,
    no_annexes: NoAnnexesOption = False,
) -> None:
    """Assess the example building of the thesis."""
    _use_one_thread()
    from assessment.jobs.examples import example_path

    outputs = _Outputs(language.value, docx, tables, _annexes(annexes, no_annexes), as_json, verbose)
    closing = tr("For a whole building: `fiable example block`, then `fiable assess block/building.toml`.")
    _run(example_path("thesis"), out, last_phase, seed, None, outputs, [closing])


def _use_one_thread() -> None:
    """Before NumPy is imported. The matrices are small, and its idle threads would spin on other cores."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def _run(
    file: Path,
    folder: Path,
    last_phase: int,
    seed: int,
    workers: int | None,
    outputs: _Outputs,
    closing: Sequence[Text] = (),
) -> None:
    require_writable(folder)
    with progress_bar() as progress:
        progress(READING, 0.0)
        from assessment import evaluation
        from assessment.building import load_building
        from assessment.cli.screen import print_answer, print_everything
        from assessment.core.execution import open_executor
        from assessment.files.runs import require_room
        from assessment.phases.running import expect_checks
        from assessment.report import write_report

        building = load_building(file)
        members = len(building.listed_members())
    asked = (["report.docx"] if outputs.docx else []) + (
        ["tables.xlsx", "checks.csv", "members.csv"] if outputs.tables else []
    )
    require_room(folder, ["report.html", "result.json", *asked])
    workers = workers or min(os.cpu_count() or 1, _MOST_WORKERS)
    panels = building.structure.layout().floors if building.structure else ()
    stages = stages_of_an_assessment(
        has_retrofit=bool(building.retrofit),
        members=members,
        floors=len({panel.level for panel in panels}),
        last_phase=last_phase,
        workers=min(workers, os.cpu_count() or 1),
    )
    with progress_bar(stages) as progress:
        with open_executor(workers=workers) as cores:
            executor = cores if workers > 1 else None
            expect_checks(executor, members)
            result = evaluation.assess(
                building, last_phase=last_phase, seed=seed, executor=executor, progress=progress
            )
        written = write_report(
            result,
            folder,
            language=outputs.language,
            docx=outputs.docx,
            tables=outputs.tables,
            annexes=outputs.annexes,
            progress=progress,
        )
    if outputs.as_json:
        sys.stdout.writelines(result.json_chunks())
    else:
        (print_everything if outputs.verbose else print_answer)(result, written[0], closing)
    if result.verdict == "undetermined":
        # Only the JSON leaves the headline unsaid.
        headline = result.headline if outputs.as_json else tr("The verdict is undetermined.")
        raise NoResultError(phrase("{headline} See {file}", headline=headline, file=str(written[0])))


def _annexes(names: str | None, no_annexes: bool) -> list[str]:
    from assessment.report.annexes import chosen

    if names is None:
        return chosen(not no_annexes)
    if no_annexes:
        raise InputError(tr("cannot be given with --no-annexes"), "--annexes")
    return chosen([name.strip() for name in names.split(",")])


def _default_folder(file: Path) -> Path:
    """Many buildings share the name building.toml, and their reports must not replace one another."""
    name = file.resolve().parent.name if file.stem == "building" else file.stem
    return Path(f"{name or file.stem}-report")


def register(app: typer.Typer) -> None:
    app.command()(assess)
    app.command()(demo)
