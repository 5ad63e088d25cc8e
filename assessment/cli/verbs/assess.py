"""`fiable assess`, and `fiable demo`, which assesses the thesis building."""

import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from assessment.cli.console import (
    FileArgument,
    JsonOption,
    Language,
    LanguageOption,
    LastPhaseOption,
    SeedOption,
    figure,
    print_doubts,
    print_notes,
    print_table,
    progress_bar,
)
from assessment.core.errors import NoResultError
from assessment.core.progress import stages_of_an_assessment
from assessment.files.output import require_writable

if TYPE_CHECKING:
    from assessment.evaluation import Assessment
    from assessment.phases import Check

_CHECKS_SHOWN = 8
# Each holds a copy of the building, and more of them gain little.
_MOST_WORKERS = 4


DocxOption = Annotated[bool, typer.Option("--docx", help="Also write the report as a Word file.")]
TablesOption = Annotated[bool, typer.Option("--tables", help="Also write the tables as CSV and xlsx.")]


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
) -> None:
    """Assess a building through the three phases of Annex D, and write its report."""
    # The matrices are small, and idle threads of the linear algebra would spin on the workers' cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from assessment import evaluation
    from assessment.building import load_building
    from assessment.core.execution import open_executor
    from assessment.files.runs import require_room
    from assessment.report import write_report

    folder = _default_folder(file) if out is None else out
    require_writable(folder)
    building = load_building(file)
    asked = (["report.docx"] if docx else []) + (
        ["tables.xlsx", "checks.csv", "members.csv"] if tables else []
    )
    require_room(folder, ["report.html", "result.json", *asked])
    with progress_bar(stages_of_an_assessment(has_retrofit=bool(building.retrofit))) as progress:
        workers = workers or min(os.cpu_count() or 1, _MOST_WORKERS)
        with open_executor(workers=workers) as cores:
            executor = cores if workers > 1 else None
            result = evaluation.assess(
                building, last_phase=last_phase, seed=seed, executor=executor, progress=progress
            )
        written = write_report(
            result, folder, language=language.value, docx=docx, tables=tables, progress=progress
        )
    if as_json:
        sys.stdout.writelines(result.json_chunks())
    else:
        _print_summary(result, written)
    if result.verdict == "undetermined":
        raise NoResultError(f"{result.headline} See {written[0]}")


def demo(
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where the report goes.")] = Path("demo-report"),
    last_phase: LastPhaseOption = 3,
    language: LanguageOption = Language.en,
    docx: DocxOption = False,
    tables: TablesOption = False,
    seed: SeedOption = 0,
    as_json: JsonOption = False,
) -> None:
    """Assess the example building of the thesis."""
    from assessment.jobs.examples import example_path

    assess(example_path("thesis"), out, last_phase, language, docx, tables, seed, as_json)


def _default_folder(file: Path) -> Path:
    """Many buildings share the name building.toml, and their reports must not replace one another."""
    name = file.resolve().parent.name if file.stem == "building" else file.stem
    return Path(f"{name or file.stem}-report")


def _print_summary(result: "Assessment", written: list[Path]) -> None:
    print(f"{result.building.name}\n{result.headline}\n")
    if result.checks:
        header = ("member", "place", "mode", "situation", "phase 1", "phase 2", "beta", "required", "verdict")
        print_table(header, map(_row, result.governing(_CHECKS_SHOWN)))
        print(f"The worst of {len(result.checks):,} checks. Phases 1 and 2 give the utilisation, E_d/R_d.\n")
    print_doubts(result.doubts, with_remedies=False)
    print_notes("Next", result.measures.next_steps)
    print_notes("Warning", result.other_warnings)
    print_notes("Caveat", result.caveats)
    print(f"\nReport, with the assumptions and what was not checked: {written[0]}")


def _row(check: "Check") -> tuple[str, ...]:
    third = check.phase3
    beta = figure(third.beta if third else None, ".3f")
    if third is not None and third.status == "bound":
        beta = "> 8" if (third.beta or 0) > 0 else "< -8"
    return (
        check.member,
        check.place,
        check.mode,
        check.situation,
        figure(check.phase1.utilisation, ".3f"),
        figure(check.phase2.utilisation if check.phase2 else None, ".3f"),
        beta,
        figure(third.beta_required if third else None, ".3f"),
        check.verdict,
    )


def register(app: typer.Typer) -> None:
    app.command()(assess)
    app.command()(demo)
