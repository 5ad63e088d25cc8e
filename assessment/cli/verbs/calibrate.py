"""`fiable calibrate`: the partial factors that bring a format nearest its target."""

from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from assessment.cli.console import (
    JsonOption,
    SchedulerOption,
    SeedOption,
    figure,
    print_json,
    print_notes,
    print_table,
    progress_bar,
    tell,
)
from assessment.cli.language import language
from assessment.core.errors import NoResultError
from assessment.core.progress import DRAWING
from assessment.core.text import Words
from assessment.core.wording import formula, join, phrase, tr

if TYPE_CHECKING:
    from assessment.jobs.calibration import CalibrationRun
    from reliability.calibration import Sweep

_POINTS_SHOWN = 30
_FIGURES = {tr("mean beta"): "mean_beta", tr("least beta"): "min_beta", tr("greatest beta"): "max_beta"}
_STAGES = {"initial": tr("Initial"), "optimum": tr("Optimum"), "rounded": tr("Rounded")}


def register(app: typer.Typer) -> None:
    app.command()(calibrate)


def calibrate(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The calibration file.")],
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write the report, the JSON and NetCDF there.")
    ] = None,
    workers: Annotated[int, typer.Option(min=1, max=256, help="Local processes for a sweep.")] = 1,
    scheduler: SchedulerOption = None,
    seed: SeedOption = 0,
    as_json: JsonOption = False,
) -> None:
    """Calibrate the partial factors of a design format by DB-SE C.7.2."""
    from assessment.core.execution import open_executor
    from assessment.files.runs import require_room
    from assessment.jobs.calibration import calibrate_file, load_calibration
    from assessment.jobs.calibration.findings import finding_words

    definition = load_calibration(file)
    if out is not None:
        require_room(out, ["report.html", "result.json", "calibration.nc"])
    is_shared = definition.sweep and (scheduler is not None or workers > 1)
    written = []
    with (
        open_executor(scheduler, workers) if is_shared else nullcontext() as executor,
        progress_bar() as progress,
    ):
        run = calibrate_file(definition, seed=seed, executor=executor, progress=progress)
        if out is not None:
            from assessment.jobs.calibration.report import write_calibration

            progress(DRAWING, 0.0)
            written = write_calibration(run, out, language=language())
    if as_json:
        print_json(run)
    else:
        _print_summary(run)
        advice = tr("Add --out DIR for the report and the dataset.")
        tell("", phrase("Report: {file}", file=str(written[0])) if written else advice)
    if run.calibration.optimum is None:
        causes = join(map(finding_words, run.calibration.warnings), " ")
        raise NoResultError(phrase("{file}: no optimum. {causes}", file=str(file), causes=causes))


def _print_summary(run: "CalibrationRun") -> None:
    from assessment.jobs.calibration.findings import finding_words

    result = run.calibration
    stages = {_STAGES[name]: stage for name, stage in result.stages.items()}
    tell(run.definition.name)
    if not result.free:
        stages = {tr("As given"): result.initial}
    elif result.optimum is not None:
        name, last = list(stages.items())[-1]
        print_notes(
            name, [join((f"{each} = {figure(last.factors[each], '.3f')}" for each in result.free), "; ")]
        )
    tell(phrase("{n:,} members, target beta {beta:g}", n=len(result.members), beta=result.target_beta), "")
    rows: list[list[Words]] = [
        [
            formula("{name} ({role})", name=name, role=tr("free") if factor.free else tr("fixed")),
            *(figure(s.factors[name], ".3f") for s in stages.values()),
        ]
        for name, factor in result.factors.items()
    ]
    deviation = phrase(
        "D on {measure} (C.34)", measure=tr("beta") if result.measure == "beta" else f"`{result.measure}`"
    )
    rows.append([deviation, *(figure(s.deviation, "#.4g") for s in stages.values())])
    rows += [
        [label, *(figure(getattr(s, key), ".3f") for s in stages.values())] for label, key in _FIGURES.items()
    ]
    print_table(["", *stages], rows)
    if result.rounding_cost is not None:
        tell(
            phrase(
                "Rounding to {step:g} raises D by {cost:.3g}.",
                step=result.rounding,
                cost=result.rounding_cost,
            )
        )
    if run.sweep is not None:
        _print_sweep(run.sweep, [name for name in result.free if name not in run.sweep.axes])
    if result.optimum is not None:
        print_notes(tr("Warning"), map(finding_words, result.warnings))
    print_notes(tr("Caveat"), run.definition.caveats)


def _print_sweep(sweep: "Sweep", moving: list[str]) -> None:
    from assessment.jobs.calibration.findings import finding_words

    tell("", phrase("Sweep of {n:,} points", n=len(sweep.points)))
    rows = (
        [
            *(figure(value, "g") for value in point.at.values()),
            *(figure(point.factors[name], ".3f") for name in moving),
            figure(point.deviation, "#.4g"),
            *(figure(getattr(point, key), ".3f") for key in _FIGURES.values()),
        ]
        for point in sweep.points[:_POINTS_SHOWN]
    )
    print_table([*(f"`{axis}`" for axis in sweep.axes), *moving, "D", *_FIGURES], rows)
    if len(sweep.points) > _POINTS_SHOWN:
        tell(phrase("The first {n} are shown; --json and --out give them all.", n=_POINTS_SHOWN))
    warnings = dict.fromkeys(finding_words(warning) for point in sweep.points for warning in point.warnings)
    print_notes(tr("Warning at some points"), list(warnings)[:_POINTS_SHOWN])
