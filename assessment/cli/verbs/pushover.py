"""`fiable pushover`, and `fiable risk`, which samples it."""

from contextlib import nullcontext
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from assessment.cli.console import (
    FileArgument,
    JsonOption,
    Language,
    LanguageOption,
    SchedulerOption,
    SeedOption,
    print_json,
    print_reservations,
    print_table,
    progress_bar,
)
from assessment.files.inputs import inputs_of

if TYPE_CHECKING:
    from assessment.analyses.nonlinear import PushoverResult, RiskResult
    from assessment.analyses.nonlinear.results import Push
    from assessment.building import Building
    from assessment.report.document import Section

_MEMBERS_SHOWN = 8
_VERDICTS = {True: "meets", False: "fails", None: "not known"}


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
    language: LanguageOption = Language.en,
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
        _write(inputs, result, chapter(result), out / "pushover.html", language, _curves(result))
    if as_json:
        print_json(result.to_dict())
    else:
        _print_pushover(result)
        print()
        print_reservations(result.caveats, result, out and out / "pushover.html")


def risk(
    file: FileArgument,
    samples: Annotated[int | None, typer.Option(metavar="N", help="Default: the file's, or 100.")] = None,
    hinges: HingesOption = None,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Write risk.html and risk.json.")] = None,
    language: LanguageOption = Language.en,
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

        _write(inputs_of(building), result, chapter(result), out / "risk.html", language, None)
    if as_json:
        print_json(result.to_dict())
    else:
        _print_risk(result)
        print()
        print_reservations(result.caveats, result, out and out / "risk.html")


def _load(file: Path, hinges: Hinges | None, curve: Path | None) -> "Building":
    from assessment.building import load_building
    from assessment.building.pushover import ImportedCurve, Pushover
    from assessment.core.errors import InputError

    building = load_building(file)
    terms = building.pushover or Pushover()
    if hinges is not None:
        terms = terms.model_copy(update={"hinges": hinges.value})
    if curve is not None:
        if terms.curve is not None:
            cause = (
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
    inputs: list[Path],
    result: "PushoverResult | RiskResult",
    chapter: "Section",
    page: Path,
    language: Language,
    table: bytes | None,
) -> None:
    from assessment.files.output import strict_json
    from assessment.files.runs import write_run
    from assessment.report.page import chapter_page

    files: dict[str, str | bytes] = {
        page.name: chapter_page(
            result.name,
            chapter,
            language.value,
            caveats=result.caveats,
            doubts=result.doubts,
            warnings=(*result.warnings, *result.assumptions),
            not_checked=result.not_checked,
        ),
        f"{page.stem}.json": strict_json(result.to_dict()),
    }
    if table is not None:
        files[f"{page.stem}.csv"] = table
    write_run(page.parent, files, inputs)


def _print_pushover(result: "PushoverResult") -> None:
    from assessment.analyses.nonlinear.notes import limit_cause, push_name

    def millimetres(value: float | None) -> str:
        return "none" if value is None else f"{1e3 * value:.1f}"

    def row(push: "Push") -> list[object]:
        limit = push.limits.get(result.limit_state)
        targets = [millimetres(each.displacement_m) for each in push.targets.values()] or ["-"] * 4
        at_limit = [millimetres(limit.displacement_m), limit_cause(limit)] if limit else ["-", "-"]
        return [push_name(push), f"{push.peak_kn:.1f}", *targets, *at_limit, _VERDICTS[push.acceptable]]

    print(f"{result.name}\n{result.headline}")
    if result.before is not None:
        print(f"Before retrofit: {result.before.headline}")
    for direction in result.directions:
        modes = ", ".join(f"{mode.period_s:.3f} s ({mode.mass_ratio:.0%})" for mode in direction.modes[:3])
        print(f"\nDirection {direction.name}: {direction.weights_kn.sum():,.0f} kN; periods (mass) {modes}.")
        print(f"Displacements of level {direction.control_level}, in mm; 'none' is no performance point.")
        header = ["push", "peak kN", "N2", "coefficient", "FEMA 440", "ATC-40", "limit", "set by", "result"]
        print_table(header, map(row, direction.pushes))
    push = result.governing
    if notable := [member for member in push.members if member.hinge.state != "elastic"][:_MEMBERS_SHOWN]:
        print(f"\nWorst members at {millimetres(push.checked_at_m)} mm of the push {push_name(push)}:")
        print_table(
            ["member", "place", "mode", "state", "plastic mrad", "limit mrad", "V/VR"],
            (
                [
                    each.member,
                    each.hinge.place,
                    each.hinge.mode,
                    each.hinge.state.replace("_", " "),
                    millimetres(each.hinge.deformation),
                    millimetres(each.hinge.limits[result.limit_state]),
                    f"{each.shear_ratio:.2f}",
                ]
                for each in notable
            ),
        )


def _print_risk(result: "RiskResult") -> None:
    print(f"{result.name}\n{result.headline}\n")
    print(
        f"{result.samples:,} samples, {result.pushovers:,} pushovers. Medians are multiples of the design Sa."
    )
    years = result.limit_states["collapse"].years
    print_table(
        [
            "limit state",
            "median",
            "dispersion",
            "annual rate",
            "CoV",
            "annual beta",
            f"beta, {years:g} years",
        ],
        (
            [
                state.replace("_", " ") + ("" if each is result else ", before retrofit"),
                f"{found.fragility.median:.2f}" if found.fragility else "-",
                f"{found.fragility.dispersion:.2f}" if found.fragility else "-",
                f"{found.annual_rate:.2e}",
                f"{found.cov:.0%}",
                f"{found.annual_beta:.2f}",
                f"{found.beta:.2f}",
            ]
            for each in filter(None, (result, result.before))
            for state, found in each.limit_states.items()
        ),
    )
