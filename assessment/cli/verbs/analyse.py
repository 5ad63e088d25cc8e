"""`fiable analyse`: the probability of failure of a problem file."""

import io
import math
import sys
from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from assessment.cli import console
from assessment.cli.console import figure
from assessment.core.errors import InputError, NoResultError
from assessment.files.output import write_files

if TYPE_CHECKING:
    from assessment.jobs.analysis import Analysis
    from reliability import Result

_PICTURES = (".png", ".svg", ".pdf")
_MOST_ROWS = 30


def register(app: typer.Typer) -> None:
    app.command()(analyse)


def analyse(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A problem file.")],
    method: Annotated[
        str,
        typer.Option(
            help="auto, form, sorm, fosm, integration, mc, importance, subset, line, directional "
            "or surrogate."
        ),
    ] = "auto",
    seed: console.SeedOption = 0,
    cov: Annotated[float, typer.Option(help="Simulation stops at this coefficient of variation.")] = 0.02,
    samples: Annotated[
        float | None,
        typer.Option(metavar="N", help="No method passes this many evaluations of the limit state."),
    ] = None,
    engine: Annotated[str, typer.Option(help="fiable, or openturns for a second opinion.")] = "fiable",
    plot: Annotated[
        Path | None, typer.Option(metavar="PICTURE", help="Draw the sensitivities in a .png, .svg or .pdf.")
    ] = None,
    scheduler: console.SchedulerOption = None,
    json: console.JsonOption = False,
) -> None:
    """Find the probability of failure of a reliability problem (DB-SE Annex C)."""
    from assessment.core.execution import open_executor
    from assessment.jobs.analysis import analyse_file

    if plot is not None and plot.suffix.lower() not in _PICTURES:
        raise InputError(f"the name must end in one of {', '.join(_PICTURES)}", "--plot")
    with (
        open_executor(scheduler) if scheduler else nullcontext() as executor,
        console.progress_bar() as progress,
    ):
        analysis = analyse_file(
            file,
            method.lower(),
            seed=seed,
            cov=cov,
            max_evaluations=samples,
            engine=engine.lower(),
            progress=progress,
            executor=executor,
        )
    if plot is not None:
        _draw(analysis, plot)
    if json:
        console.print_json(analysis)
    else:
        _summarise(analysis)
    if not analysis.result.converged:
        raise NoResultError(f"{file}: no trustworthy number ({analysis.result.status})")


def _draw(analysis: "Analysis", path: Path) -> None:
    from reliability.plots import sensitivity_plot

    if not analysis.sensitivities:
        print(f"warning: {path} is not drawn, since this result has no design point", file=sys.stderr)
        return
    picture = io.BytesIO()
    sensitivity_plot(analysis.sensitivities).savefig(picture, format=path.suffix[1:].lower(), dpi=150)
    write_files({path: picture.getvalue()})


def _summarise(analysis: "Analysis") -> None:
    result = analysis.result
    if analysis.problem.name:
        print(analysis.problem.name)
    _print_estimate(result)
    print()
    for number, step in enumerate(result.steps, start=1):
        print(f"{number}. {step}")
    if result.components:
        print()
        rows = [(name, figure(beta, ".3f")) for name, beta in result.components.items()]
        console.print_table(("component", "beta"), rows)
    if result.components and result.system is not None:
        low, high = result.system.pf_bounds
        print(
            f"To first order, the system's Pf is {result.system.pf:.3g}, with bounds {low:.3g} to {high:.3g}."
        )
    if analysis.sensitivities:
        _print_sensitivities(analysis)
    console.print_notes("warning", result.warnings)


def _print_estimate(result: "Result") -> None:
    if math.isnan(result.pf):
        print(f"No result: {result.status}")
    else:
        standing = "" if result.converged else "Unconfirmed: "
        print(f"{standing}Pf = {result.pf:.4g}   beta = {result.beta:.3f}")
    if result.pf_interval is not None and result.beta_interval is not None:
        (low, high), (least, most) = result.pf_interval, result.beta_interval
        print(f"95% interval: Pf {low:.4g} to {high:.4g}, beta {least:.3f} to {most:.3f}")
    print(f"Method: {result.method} ({result.engine}), {result.evaluations:,} evaluations")


def _print_sensitivities(analysis: "Analysis") -> None:
    ranked = sorted(analysis.sensitivities.items(), key=lambda item: -abs(item[1].alpha))
    print(f"\nAt the nearest design point (beta = {analysis.result.design_points[0].beta:.3f}):")
    console.print_table(
        ("variable", "alpha", "design value", "omission factor", "elasticity: mean", "deviation"),
        [
            (
                name,
                figure(row.alpha, "+z.3f"),
                figure(row.design_value, ".5g"),
                figure(row.omission_factor, ".3f"),
                figure(row.elasticity_mean, "+z.3f"),
                figure(row.elasticity_std, "+z.3f"),
            )
            for name, row in ranked[:_MOST_ROWS]
        ],
    )
    if len(ranked) > _MOST_ROWS:
        print(f"and {len(ranked) - _MOST_ROWS} more, which --json lists")
