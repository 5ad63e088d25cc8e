"""The chapter on the annual seismic risk: fragility, hazard, and the rate of each limit state."""

from functools import partial

import numpy as np

from assessment.analyses.nonlinear import RiskResult
from assessment.analyses.nonlinear.notes import LIMIT_STATE_NAMES
from assessment.core.text import Words
from assessment.core.wording import join, number, phrase, tr
from assessment.report import palette, terms
from assessment.report.chapters.pushover_figures import LEGEND_BELOW
from assessment.report.document import Annexed, Block, Cell, Figure, Note, Paragraph, Section, Table
from assessment.report.figures import Canvas

_COLOURS = (palette.GOOD, palette.AMBER, palette.BAD)
_BEFORE = tr("before retrofit")
_INTENSITY = tr("Sa over its design value")


def chapter(result: RiskResult) -> Section:
    limits = result.life_safety
    allowed = [phrase("{pf:.1e} by C.6", pf=limits.individual_pf)]
    if limits.societal_pf is not None:
        allowed.append(phrase("{pf:.1e} by C.7", pf=limits.societal_pf))
    method = phrase(
        "{samples:,} buildings were sampled from the updated strengths and the hinge models' errors, and "
        "pushed {pushovers:,} times in all. N2 gives the earthquake that takes each to a limit state, as a "
        "multiple of the design S~a~({period:.2f}\u00a0s) = {sa:.2f} m/s². Lognormal curves, widened "
        "for the ground motion, are then integrated over the site's hazard. DB-SE C.4.1 limits the annual "
        "probability of collapse: {allowed}.",
        samples=result.samples,
        pushovers=result.pushovers,
        period=result.period_s,
        sa=result.design_sa_m_s2,
        allowed=join(allowed, "; "),
    )
    caption = tr(
        "Fragility curves, and the site's hazard, which is dotted where it is extrapolated; squares set "
        "each rate at its median"
    )
    blocks: list[Block] = [
        Note(result.headline, terms.VERDICT_TONES[result.verdict]),
        _rates(result),
        Annexed(
            "further",
            tr("Annual seismic risk"),
            [Paragraph(method), Figure(caption, partial(_draw, result=result), height_cm=8.0)],
        ),
    ]
    return Section(tr("Annual seismic risk"), blocks, anchor="risk")


def _rates(result: RiskResult) -> Table:
    rows: list[list[Words | Cell]] = []
    for state, name in LIMIT_STATE_NAMES.items():
        for each in filter(None, (result, result.before)):
            found = each.limit_states[state]
            beyond = found.share_below_hazard + found.share_above_hazard
            rows.append(
                [
                    name if each is result else join([name, _BEFORE]),
                    number(found.fragility.median if found.fragility else None),
                    number(found.fragility.dispersion if found.fragility else None),
                    number(found.annual_rate, ".1e"),
                    number(found.cov, ".0%"),
                    number(found.annual_beta),
                    number(found.beta),
                    number(beyond, ".0%"),
                    terms.verdict_cell(each.verdict) if state == "collapse" else "",
                ]
            )
    return Table(
        tr("Annual rate at which each limit state is passed"),
        [
            tr("Limit state"),
            tr("Median"),
            tr("Dispersion"),
            tr("Annual rate"),
            tr("CoV"),
            tr("Annual β"),
            phrase("β, {years:g} years", years=result.limit_states["collapse"].years),
            tr("Extrapolated"),
            "C.4.1",
        ],
        rows,
        note=tr(
            "CoV is the rate's sampling error. Extrapolated is the part of the rate that comes from beyond "
            "the site's return periods. Collapse is the first member's, so it comes no later than the "
            "building's. A β against earthquakes is not comparable with Table C.2 (C.4.3.2)."
        ),
    )


def _draw(canvas: Canvas, result: RiskResult) -> None:
    both = list(filter(None, (result, result.before)))
    fitted = [found.fragility for each in both for found in each.limit_states.values() if found.fragility]
    top = max([1.5, *(fragility.median * np.exp(1.6 * fragility.dispersion) for fragility in fitted)])
    grid = np.linspace(0, top, 161)[1:]
    axes = canvas.axes(_INTENSITY, tr("Probability of passing it"), at=(1, 2, 1))
    for each in both:
        for (state, found), colour in zip(each.limit_states.items(), _COLOURS, strict=True):
            already = found.share_without_earthquake
            shaken = found.fragility.probability(grid) if found.fragility else np.ones(len(grid))
            label = canvas.say(LIMIT_STATE_NAMES[state]) if each is result else None
            style = {"linestyle": "-"} if each is result else {"linestyle": "--", "linewidth": 1.0}
            axes.plot(grid, already + (1 - already) * shaken, color=colour, label=label, **style)
    if result.before is not None:
        axes.plot([], [], "--", color=palette.MUTED, linewidth=1.0, label=canvas.say(_BEFORE))
    axes.axvline(1.0, color=palette.MUTED, linewidth=0.7)
    axes.set(xlim=(0, top), ylim=(0, 1.02))
    axes.legend(**LEGEND_BELOW)

    hazard = result.hazard
    axes = canvas.axes(
        _INTENSITY,
        tr("Annual rate of exceedance"),
        at=(1, 2, 2),
        xscale="log",
        yscale="log",
    )
    low = min([0.5 * hazard.intensities[0], *(fragility.median for fragility in fitted)])
    wide = np.array([low, *hazard.intensities, max(top, 1.5 * hazard.intensities[-1])])
    axes.plot(wide, hazard.rate(wide), ":", color=palette.BLUE)
    label = canvas.say(tr("the site's hazard"))
    axes.plot(hazard.intensities, hazard.rates, "o-", color=palette.BLUE, label=label)
    for (state, found), colour in zip(result.limit_states.items(), _COLOURS, strict=True):
        if found.fragility is not None:
            words = LIMIT_STATE_NAMES[state]
            axes.plot(found.fragility.median, found.annual_rate, "s", color=colour, label=canvas.say(words))
    label = canvas.say(phrase("limit of {clause}", clause=result.life_safety.governing))
    axes.axhline(result.life_safety.annual_pf, color=palette.INK, linestyle="--", linewidth=1.0, label=label)
    axes.legend(**LEGEND_BELOW)
