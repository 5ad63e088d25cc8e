"""N–M diagrams of the governing sections, with every combination that they were checked for."""

import numpy as np

from assessment.core.wording import join, tr
from assessment.phases.diagrams import interaction
from assessment.phases.results import Check
from assessment.report import palette, terms
from assessment.report.cells import situation_name
from assessment.report.document import Block, Figure
from assessment.report.figures import Canvas
from assessment.report.findings import Findings, is_loaded, situation_of


def _chosen(findings: Findings) -> list[Check]:
    """The worst column and the worst beam."""
    worst: dict[str, Check] = {}
    for check in findings.ranked:
        if check.mode == "bending" and is_loaded(check) and findings.place(check).element is None:
            worst.setdefault(findings.place(check).kind, check)
    return list(worst.values())


def interaction_figure(findings: Findings) -> list[Block]:
    checks = _chosen(findings)
    if not checks:
        return []

    def draw(canvas: Canvas) -> None:
        for position, check in enumerate(checks, start=1):
            _panel(canvas, findings, check, (1, len(checks), position))
        entries: dict[str, object] = {}
        for axes in canvas.figure.axes:
            handles, labels = axes.get_legend_handles_labels()
            entries |= dict(zip(labels, handles, strict=True))
        canvas.figure.legend(entries.values(), entries, loc="outside lower center", ncols=len(entries))

    sentences = [
        tr(
            "N–M diagrams of the worst sections, with the design values of phase 1. N is positive in "
            "tension, and utilisation is measured along the line from the origin."
        )
    ]
    if any(findings.place(check).kind == "column" for check in checks):
        sentences.append(
            tr("A column's outline is reduced wherever minimum eccentricity or slenderness applies.")
        )
    return [Figure(join(sentences, " "), draw, width_cm=17 if len(checks) > 1 else 11, height_cm=7.2)]


def _panel(canvas: Canvas, findings: Findings, check: Check, at: tuple[int, int, int]) -> None:
    diagram = interaction(findings.basis, findings.verification.demand_of(check), check)
    moment = tr("Resultant M (kN·m)") if diagram.is_biaxial else "M (kN·m)"
    axes = canvas.axes(moment, "N (kN)", at=at)
    place = [] if check.place == "section" else [terms.PLACES[check.place]]
    title = join(
        [
            canvas.say(check.member, 20),
            *place,
            situation_name(situation_of(check), list(findings.by_situation)),
        ]
    )
    axes.set_title(canvas.say(title))
    label = canvas.say(tr("resistance"))
    axes.fill(
        *diagram.boundary,
        facecolor=palette.TONE_WASH["plain"],
        edgecolor=palette.BLUE,
        linewidth=1.3,
        label=label,
    )
    if diagram.demands.size:
        label = canvas.say(tr("combinations"))
        axes.plot(*diagram.demands, ".", color=palette.MUTED, markersize=3, label=label)
    colour = palette.INK
    axes.plot(*np.hstack([0 * diagram.worst, diagram.worst]), color=colour, linewidth=0.8)
    axes.plot(
        *diagram.worst,
        "o",
        color=colour,
        markerfacecolor=palette.AMBER,
        markersize=6,
        label=canvas.say(tr("worst")),
    )
    axes.invert_yaxis()
    axes.locator_params(nbins=6)
