"""`fiable analyse`: the probability of failure of a problem file."""

import io
import math
from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from assessment.cli import console
from assessment.cli.console import figure, print_notes, print_warning, tell
from assessment.cli.language import said
from assessment.core.borrowed import text_of
from assessment.core.errors import InputError, NoResultError
from assessment.core.text import Words
from assessment.core.wording import join, phrase, tr
from assessment.files.output import write_files

if TYPE_CHECKING:
    from assessment.jobs.analysis import Analysis
    from reliability import Result

_PICTURES = (".png", ".svg", ".pdf")
_MOST_ROWS = 30
_METHODS: dict[str, Words] = {
    "form": "FORM",
    "sorm": "SORM",
    "fosm": "FOSM",
    "integration": tr("integration"),
    "mc": "Monte Carlo",
    "importance": tr("importance sampling"),
    "subset": tr("subset simulation"),
    "line": tr("line sampling"),
    "directional": tr("directional sampling"),
    "surrogate": tr("a surrogate model"),
}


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
        raise InputError(phrase("the name must end in one of {endings}", endings=join(_PICTURES)), "--plot")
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
        raise NoResultError(
            phrase(
                "{file}: no trustworthy number ({status})",
                file=str(file),
                status=text_of(analysis.result.status.words),
            )
        )


def _draw(analysis: "Analysis", path: Path) -> None:
    from reliability.plots import sensitivity_plot

    if not analysis.sensitivities:
        print_warning(phrase("{file} is not drawn, since this result has no design point", file=str(path)))
        return
    picture = io.BytesIO()
    plot = sensitivity_plot(analysis.sensitivities, translate=said)
    plot.savefig(picture, format=path.suffix[1:].lower(), dpi=150)
    write_files({path: picture.getvalue()})


def _summarise(analysis: "Analysis") -> None:
    result = analysis.result
    if analysis.problem.name:
        print(analysis.problem.name)
    _print_estimate(result)
    print()
    for number, step in enumerate(result.steps, start=1):
        print(f"{number}. {said(step)}")
    if result.components:
        print()
        rows = [(name, figure(beta, ".3f")) for name, beta in result.components.items()]
        console.print_table((tr("Component"), tr("beta")), rows)
    if result.components and result.system is not None:
        pf, low, high = (figure(each, ".3g") for each in (result.system.pf, *result.system.pf_bounds))
        tell(
            phrase(
                "To first order, the system's Pf is {pf}, with bounds {low} to {high}.",
                pf=pf,
                low=low,
                high=high,
            )
        )
    if analysis.sensitivities:
        _print_sensitivities(analysis)
    print_notes(tr("warning"), result.warnings)


def _print_estimate(result: "Result") -> None:
    estimate = phrase(
        "Pf = {pf}   beta = {beta}", pf=figure(result.pf, ".4g"), beta=figure(result.beta, ".3f")
    )
    if math.isnan(result.pf):
        tell(phrase("No result: {status}", status=text_of(result.status.words)))
    else:
        tell(estimate if result.converged else phrase("Unconfirmed: {estimate}", estimate=estimate))
    if result.pf_interval is not None and result.beta_interval is not None:
        low, high = (figure(pf, ".4g") for pf in result.pf_interval)
        least, most = (figure(beta, ".3f") for beta in result.beta_interval)
        interval = tr("95% interval: Pf {low} to {high}, beta {least} to {most}")
        tell(interval.format(low=low, high=high, least=least, most=most))
    method, used = (
        _METHODS.get(result.method, result.method),
        tr("Method: {method} ({engine}), {n:,} evaluations"),
    )
    tell(used.format(method=method, engine=result.engine, n=result.evaluations))


def _print_sensitivities(analysis: "Analysis") -> None:
    ranked = sorted(analysis.sensitivities.items(), key=lambda item: -abs(item[1].alpha))
    beta = figure(analysis.result.design_points[0].beta, ".3f")
    tell("", phrase("At the nearest design point (beta = {beta}):", beta=beta))
    console.print_table(
        (
            tr("Variable"),
            tr("Alpha"),
            tr("Design value"),
            tr("Omission factor"),
            tr("Elasticity: mean"),
            tr("deviation"),
        ),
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
        tell(phrase("and {n} more, which --json lists", n=len(ranked) - _MOST_ROWS))
