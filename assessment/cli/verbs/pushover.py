"""`fiable pushover`, and `fiable risk`, which samples it."""

from contextlib import nullcontext
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from assessment.cli.console import (
    FileArgument,
    JsonOption,
    SchedulerOption,
    SeedOption,
    print_json,
    print_reservations,
    progress_bar,
    tell,
)
from assessment.cli.language import language, use_labels
from assessment.cli.pushover_summary import print_pushover, print_risk
from assessment.core.wording import tr
from assessment.files.inputs import inputs_of

if TYPE_CHECKING:
    from assessment.analyses.nonlinear import PushoverResult, RiskResult
    from assessment.building import Building
    from assessment.report.document import Section


class Hinges(StrEnum):
    asce41 = "asce41"
    en1998_3 = "en1998-3"


HingesOption = Annotated[Hinges | None, typer.Option(help="The hinge model. Default: the file's, or asce41.")]


def register(app: typer.Typer) -> None:
    app.command()(pushover)
    app.command()(risk)


def pushover(
    file: FileArgument,
    hinges: HingesOption = None,
    curve: Annotated[
        Path | None, typer.Option(metavar="TABLE", help="A capacity curve from another program.")
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write pushover.html, .json and the curves as .csv.")
    ] = None,
    as_json: JsonOption = False,
) -> None:
    """Push frames or a structure to collapse: modes, capacity curves, targets, members' acceptance."""
    from assessment.analyses import nonlinear

    building = _load(file, hinges, curve)
    with progress_bar() as progress:
        result = nonlinear.pushover(building, progress=progress)
    if out is not None:
        from assessment.report.chapters.pushover import chapter

        # With a curve from an option it is still the same building, whose other reports can stay.
        inputs = [path for path in inputs_of(building) if path != curve]
        _write(building, inputs, result, chapter(result), out / "pushover.html", _curves(result))
    if as_json:
        print_json(result.to_dict())
    else:
        tell(building.title, result.headline)
        print_pushover(result)
        print()
        print_reservations(result.caveats, result, out and out / "pushover.html")


def risk(
    file: FileArgument,
    samples: Annotated[int | None, typer.Option(metavar="N", help="Default: the file's, or 100.")] = None,
    hinges: HingesOption = None,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Write risk.html and risk.json.")] = None,
    workers: Annotated[int, typer.Option(min=1, max=256, help="Local processes.")] = 1,
    scheduler: SchedulerOption = None,
    seed: SeedOption = 0,
    as_json: JsonOption = False,
) -> None:
    """Annual rate and beta of each seismic limit state, from sampled pushovers and the site's hazard."""
    from assessment.analyses.nonlinear import seismic_risk
    from assessment.core.execution import open_executor

    building = _load(file, hinges, None)
    with (
        open_executor(scheduler, workers) if scheduler or workers > 1 else nullcontext() as executor,
        progress_bar() as progress,
    ):
        result = seismic_risk(building, samples=samples, seed=seed, executor=executor, progress=progress)
    if out is not None:
        from assessment.report.chapters.risk import chapter

        _write(building, inputs_of(building), result, chapter(result), out / "risk.html", None)
    if as_json:
        print_json(result.to_dict())
    else:
        tell(building.title, result.headline, "")
        print_risk(result)
        print()
        print_reservations(result.caveats, result, out and out / "risk.html")


def _load(file: Path, hinges: Hinges | None, curve: Path | None) -> "Building":
    from assessment.building import load_building
    from assessment.building.pushover import ImportedCurve, Pushover
    from assessment.core.errors import InputError

    building = load_building(file)
    use_labels(building.labels)
    terms = building.pushover or Pushover()
    if hinges is not None:
        terms = terms.model_copy(update={"hinges": hinges.value})
    if curve is not None:
        if terms.curve is not None:
            cause = tr(
                "the file already has a curve, whose weights and limits may not suit another; change it there"
            )
            raise InputError(cause, "--curve", file)
        terms = terms.model_copy(update={"curve": ImportedCurve.model_construct(file=curve)})
    return building.model_copy(update={"pushover": terms})


def _curves(result: "PushoverResult") -> bytes:
    from assessment.report.tables import Sheet, csv_bytes

    rows = [
        (push.direction, push.pattern, push.sense, displacement, shear)
        for push in result.pushes
        for displacement, shear in zip(push.displacement_m.tolist(), push.base_shear_kn.tolist(), strict=True)
    ]
    return csv_bytes(
        Sheet("curves", ("direction", "pattern", "sense", "displacement_m", "base_shear_kn"), rows)
    )


def _write(
    building: "Building",
    inputs: list[Path],
    result: "PushoverResult | RiskResult",
    chapter: "Section",
    page: Path,
    table: bytes | None,
) -> None:
    from assessment.files.output import strict_json
    from assessment.files.runs import write_run
    from assessment.report.page import chapter_page

    files: dict[str, str | bytes] = {
        page.name: chapter_page(
            building.title,
            chapter,
            language(),
            caveats=result.caveats,
            doubts=result.doubts,
            warnings=(*result.warnings, *result.assumptions),
            not_checked=result.not_checked,
            labels=building.labels,
        ),
        f"{page.stem}.json": strict_json(result.to_dict()),
    }
    if table is not None:
        files[f"{page.stem}.csv"] = table
    write_run(page.parent, files, inputs)
