"""The report of a calibration (DB-SE C.7.2), and its files."""

from os import PathLike
from pathlib import Path

import numpy as np

from assessment.core.borrowed import text_of
from assessment.core.languages import Language
from assessment.core.text import Text, Words
from assessment.core.wording import formula, join, number, phrase, tr
from assessment.files.output import strict_json
from assessment.files.runs import write_run
from assessment.jobs.calibration import CalibrationRun
from assessment.jobs.calibration.figures import MEAN_BETA, draw_betas, draw_sweep
from assessment.jobs.calibration.findings import cause_words, finding_words
from assessment.jobs.calibration.model_chapter import model_section
from assessment.report.document import ROWS_SHOWN, Banner, Block, Document, Figure, Note, Section, Table
from assessment.report.html import render_html
from assessment.report.page import listed
from reliability.calibration import Calibration, Evaluation, Sweep

_STAGES = {
    "initial": tr("Initial"),
    "optimum": tr("Optimum"),
    "rounded": tr("Rounded"),
}
_MEMBER = tr("Member")
_LEAST, _GREATEST = tr("Least β"), tr("Greatest β")
_WORST_SHOWN = 10


def write_calibration(
    run: CalibrationRun, folder: str | PathLike[str], *, language: Language = "en"
) -> list[Path]:
    """Write report.html, result.json, calibration.nc and, for a sweep, sweep.nc: all of them or none.

    `run` is what `calibrate_file` gave, and `folder` is where they go. `language` is "en" or "es". Returns
    the paths written.
    """
    datasets = {"calibration.nc": run.to_dataset()}
    if run.sweep is not None:
        datasets["sweep.nc"] = run.sweep.to_dataset()
    contents: dict[str, str | bytes] = {
        "report.html": render_html(calibration_document(run), language),
        "result.json": strict_json(run),
        **{name: bytes(dataset.to_netcdf(engine="h5netcdf")) for name, dataset in datasets.items()},
    }
    return write_run(Path(folder), contents)


def calibration_document(run: CalibrationRun) -> Document:
    calibration = run.calibration
    stages = {_STAGES[name]: stage for name, stage in calibration.stages.items()}
    if not calibration.free:
        stages = {tr("As given"): calibration.initial}
    blocks: list[Block] = [
        _conclusion(calibration),
        *(Note(caveat) for caveat in run.definition.caveats),
        *(Note(finding_words(finding)) for finding in calibration.warnings),
        *_failures(calibration),
        Section(tr("Factors"), [_factors(calibration, stages)]),
        *_members(run, stages),
        *([] if run.sweep is None else [_sweep(run.sweep, calibration.free)]),
        model_section(run),
    ]
    kind = tr("Calibration of partial factors, DB-SE C.7.2")
    return Document(run.definition.name, blocks, kind=kind)


def _conclusion(calibration: Calibration) -> Banner:
    before, after = calibration.initial, calibration.optimum
    if after is None:
        words = tr("No optimum is given, for the reasons below.")
        return Banner(tr("No result"), words, "bad")
    spread = {"low": before.min_beta, "high": before.max_beta, "D": before.deviation}
    if not calibration.free:
        words = phrase(
            "No factor is free. The format gives β from {low:.2f} to {high:.2f}, and D = {D:.4g}.", **spread
        )
        return Banner(formula("{name} = {beta:.2f}", name=MEAN_BETA, beta=before.mean_beta), words, "plain")
    words = phrase(
        "With these factors β runs from {least:.2f} to {most:.2f}, against {low:.2f} to {high:.2f} with the "
        "initial ones. D goes from {D:.4g} to {best:.4g}.",
        least=after.min_beta,
        most=after.max_beta,
        best=after.deviation,
        **spread,
    )
    values = (
        formula("{name} = {value:.3f}", name=name, value=after.factors[name]) for name in calibration.free
    )
    return Banner(join(values, "; "), words, "plain")


def _failures(calibration: Calibration) -> list[Block]:
    initial = calibration.initial
    rows: list[list[Words]] = [
        [text_of(calibration.members.name(index)), cause_words(initial.status[index])]
        for index in initial.failed[:ROWS_SHOWN].tolist()
    ]
    caption = tr("Members with no β under the initial factors")
    return [Table(caption, [_MEMBER, tr("Cause")], rows, total=initial.failed.size)] if rows else []


def _factors(calibration: Calibration, stages: dict[Text, Evaluation]) -> Table:
    rows: list[list[Words]] = []
    for name, factor in calibration.factors.items():
        free = phrase("free, {a:g} to {b:g}", a=factor.lower, b=factor.upper)
        values = (number(stage.factors[name], ".3f") for stage in stages.values())
        rows.append([name, free if factor.free else tr("fixed"), *values])
    figures: list[tuple[Words, str, str]] = [
        ("D (C.34)", "deviation", ".4g"),
        (MEAN_BETA, "mean_beta", ".3f"),
        (tr("Standard deviation of β"), "std_beta", ".3f"),
        (_LEAST, "min_beta", ".3f"),
        (_GREATEST, "max_beta", ".3f"),
    ]
    for label, key, spec in figures:
        rows.append([label, "", *(number(getattr(stage, key), spec) for stage in stages.values())])
    note = None
    if calibration.rounding_cost is not None:
        note = phrase(
            "Rounding to {step:g} raises D by {cost:.3g}.",
            step=calibration.rounding,
            cost=calibration.rounding_cost,
        )
    caption = tr("The factors and the reliability that they give")
    return Table(caption, [tr("Factor"), "", *stages], rows, note=note)


def _members(run: CalibrationRun, stages: dict[Text, Evaluation]) -> list[Block]:
    calibration, ratio = run.calibration, run.definition.load_ratio
    final = calibration.optimum or calibration.initial
    if np.isnan(final.betas).all():
        return []
    caption = phrase(
        "β of the {count:,} members. A line is a group's mean, and its band the range.",
        count=len(calibration.members),
    )
    height = 7.0 + 0.45 * (min(len(calibration.members.groups), 21) // 4)
    blocks: list[Block] = [
        Figure(caption, lambda canvas: draw_betas(canvas, calibration, stages, ratio), height_cm=height),
        *([_by_group(calibration, stages)] if len(calibration.members.groups) > 1 else []),
        _least_reliable(calibration, final, stages),
        _sensitivities(final),
    ]
    return [Section(tr("Reliability of the members"), blocks)]


def _by_group(calibration: Calibration, stages: dict[Text, Evaluation]) -> Table:
    members = calibration.members
    rows: list[list[Words]] = []
    for position, name in enumerate(members.groups[:ROWS_SHOWN]):
        own = (members.group == position) & (members.weights > 0)
        if own.any():
            spans = (
                phrase(
                    "{mean:.2f} ({low:.2f} to {high:.2f})",
                    mean=np.average(betas, weights=members.weights[own]),
                    low=betas.min(),
                    high=betas.max(),
                )
                for betas in (stage.betas[own] for stage in stages.values())
            )
            share = number(members.weights[own].sum() / members.weights.sum(), ".1%")
            rows.append([name, share, number(members.targets[own][0]), *spans])
    header = [tr("Group"), tr("Weight"), formula("β~t~"), *stages]
    caption = tr("Weighted mean β of each group, and its range")
    return Table(
        caption, header, rows, total=len(members.groups) if len(members.groups) > ROWS_SHOWN else None
    )


def _least_reliable(calibration: Calibration, final: Evaluation, stages: dict[Text, Evaluation]) -> Table:
    members = calibration.members
    rows: list[list[Words]] = [
        [
            text_of(members.name(i)),
            number(members.weights[i], ".3g"),
            *(number(s.betas[i], ".3f") for s in stages.values()),
        ]
        for i in np.argsort(final.betas - members.targets, kind="stable")[:_WORST_SHOWN].tolist()
    ]
    caption = tr("β of the members that stand lowest against their target")
    return Table(caption, [_MEMBER, tr("Weight"), *stages], rows, total=len(members))


def _sensitivities(final: Evaluation) -> Table:
    known = {name: alphas[np.isfinite(alphas)] for name, alphas in final.alphas.items()}
    rows: list[list[Words]] = [
        [name, number(alphas.min()), number(alphas.mean()), number(alphas.max())]
        for name, alphas in known.items()
        if alphas.size
    ]
    return Table(
        tr("Sensitivity factors α over the members (C.6.3)"),
        ["Variable", tr("Least"), tr("Mean"), tr("Greatest")],
        rows,
        note=tr(
            "At the optimum, where there is one. Table C.3 takes 0.8 and 0.32 for resistances, and −0.7 and "
            "−0.28 for actions."
        ),
    )


def _sweep(sweep: Sweep, free: tuple[str, ...]) -> Section:
    moving = [name for name in free if name not in sweep.axes]
    rows: list[list[Words]] = [
        [
            *(number(value, "g") for value in point.at.values()),
            *(number(point.factors[name], ".3f") for name in moving),
            number(point.deviation, ".4g"),
            *(number(beta) for beta in (point.min_beta, point.mean_beta, point.max_beta)),
        ]
        for point in sweep.points[:ROWS_SHOWN]
    ]
    caption = tr("The calibration at each point of the sweep")
    blocks: list[Block] = []
    if len(sweep.axes) <= 2 and any(np.isfinite(point.deviation) for point in sweep.points):
        blocks.append(Figure(caption, lambda canvas: draw_sweep(canvas, sweep, free)))
    header: list[Words] = [*sweep.axes, *moving, "D", _LEAST, MEAN_BETA, _GREATEST]
    blocks.append(Table(caption, header, rows, total=len(sweep.points)))
    warnings = (finding_words(finding) for point in sweep.points for finding in point.warnings)
    blocks += listed(tr("Warnings at some points"), warnings, numbered=False)
    return Section(tr("Sweep"), blocks)
