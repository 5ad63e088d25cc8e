"""`fiable portfolio`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from assessment.cli.console import (
    JsonOption,
    LastPhaseOption,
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
from assessment.core.wording import phrase, tr

if TYPE_CHECKING:
    from assessment.jobs.portfolio.ranking import Portfolio

_SHOWN = 20


def portfolio(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Every building file below it is assessed.")],
    out: Annotated[Path, typer.Option(metavar="DIR", help="Run again with the same one to resume.")] = Path(
        "portfolio-report"
    ),
    scheduler: SchedulerOption = None,
    workers: Annotated[
        int | None, typer.Option(min=1, max=61, help="Local processes. Default: one a core.")
    ] = None,
    reports: Annotated[
        bool, typer.Option("--reports", help="Also write each building's own report.")
    ] = False,
    last_phase: LastPhaseOption = 3,
    seed: SeedOption = 0,
    as_json: JsonOption = False,
) -> None:
    """Assess and rank many buildings, on the local cores or on a Dask cluster."""
    from assessment.core.execution import open_executor
    from assessment.jobs.portfolio import assess_portfolio

    with open_executor(scheduler, workers) as executor, progress_bar() as progress:
        result = assess_portfolio(
            folder,
            out,
            executor=executor,
            last_phase=last_phase,
            seed=seed,
            language=language(),
            reports=reports,
            progress=progress,
        )
    if as_json:
        print_json(result)
        return
    _print_summary(result)
    tell(phrase("Page: {file}", file=str(out / "portfolio.html")))


def _print_summary(result: "Portfolio") -> None:
    from assessment.report.terms import RESULT, VERDICTS

    counts = tr(
        "Inadequate: {inadequate}. Undetermined: {undetermined}. Adequate: {adequate}. Not assessed, "
        "for an error: {error}."
    )
    tell(counts.format(**result.counts), "")
    print_table(
        (tr("Rank"), tr("File"), RESULT, tr("β shortfall"), "Is/Iso", tr("Worst member")),
        (
            (
                row.rank or "-",
                row.file,
                VERDICTS.get(row.verdict, tr("error")),
                figure(row.beta_shortfall),
                figure(row.is_over_iso),
                row.member or "-",
            )
            for row in result.buildings[:_SHOWN]
        ),
    )
    tell("", phrase("Unchanged since the last run: {n:,}.", n=result.reused))
    print_notes(tr("Error"), [row.error for row in result.buildings if row.error][:_SHOWN])
    if result.last_phase < 3:
        tell(tr("Unconfirmed: phase 3 was not run."))
    if any(row.caveats for row in result.buildings):
        tell(tr("Some buildings have caveats on their data: see the page."))


def register(app: typer.Typer) -> None:
    app.command()(portfolio)
