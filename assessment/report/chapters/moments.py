"""Envelopes of the design bending moment on the frames."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from assessment.core.arrays import Array
from assessment.core.wording import number, phrase, tr
from assessment.demand.effects import SolvedFrame
from assessment.phases.diagrams import Envelope, moment_envelopes
from assessment.report import palette
from assessment.report.cells import situation_title
from assessment.report.chapters.maps import worst_frames
from assessment.report.document import Annexed, Block, Figure
from assessment.report.figures import Canvas
from assessment.report.findings import Findings
from assessment.report.frames import MEMBERS_LABELLED, View, draw_label, ends_m

_PANELS, _FRAMES = 2, 2
_REACH = 0.27
"""The largest moment is drawn this share of a usual member's length from its axis."""
_REACH_CM = 1.3
_INKS = {"beam": palette.BLUE, "column": palette.WARNING}
_FILLS = {"beam": f"{palette.SKY}66", "column": f"{palette.AMBER}44"}
_LABELLED_SHARE = 0.2
_LABEL_GAP_CM = np.array([0.6, 0.3])


def moments(findings: Findings) -> list[Block]:
    figures = [_figure(findings, *worst) for worst in worst_frames(findings, findings.ranked, _FRAMES)]
    return [Annexed("analysis", tr("Bending moments"), figures)]


def _figure(findings: Findings, frame: SolvedFrame, worst: str) -> Figure:
    every = list(findings.by_situation)
    # The persistent situation, and the worst of the others.
    ranked = sorted(every, key=lambda one: (one.event is not None, findings.by_situation[one][0].severity))
    situations = ranked[:_PANELS]
    view = View.of(
        frame, worst, panels=len(situations), size=MEMBERS_LABELLED // len(situations), tallest_cm=9
    )

    def draw(canvas: Canvas) -> None:
        for panel, situation in enumerate(situations, start=1):
            axes = view.draw(canvas, panel, title=situation_title(situation, every), width=1.1)
            _draw_envelopes(
                canvas,
                axes,
                view,
                moment_envelopes(
                    findings.basis,
                    findings.demand,
                    situation,
                    [member.id for member in view.members],
                    frame.planes,
                ),
            )

    caption = phrase(
        "{frame}: envelopes of M~d~ in phase 1, in kN·m, drawn on the tension side.", frame=view.name
    )
    if any(each.applied and each.frame == frame.name for each in findings.verification.redistribution.frames):
        caption = phrase("{caption} They are the elastic ones, before redistribution.", caption=caption)
    if len(situations) > 1:
        caption = phrase("{caption} Each has its own scale.", caption=caption)
    return Figure(caption, draw, height_cm=view.height_cm + 1.5 * view.rows)


def _subdivided(values: Array) -> Array:
    """More points between the stations, so that a curve meets the axis where its moment changes sign."""
    stations = np.arange(len(values))
    return np.interp(np.linspace(0, stations[-1], 4 * stations[-1] + 1), stations, values)


def _draw_envelopes(canvas: Canvas, axes: Any, view: View, found: Mapping[str, Envelope]) -> None:
    from matplotlib.collections import PolyCollection

    layout, members = view.frame.layout, view.members
    largest = max(np.abs([least, greatest]).max() for _, least, greatest in found.values())
    if largest < 1e-6:
        return
    scale = (
        min(_REACH * np.median([member.length_m for member in members]), _REACH_CM * view.metres_per_cm)
        / largest
    )
    outlines, kinds, peaks = [], [], []
    for member in members:
        x_m, least, greatest = map(_subdivided, found[member.id])
        start, end = ends_m(layout, member)
        along = (end - start) / member.length_m
        to_bottom = np.array([along[1], -along[0]])
        axis = start + x_m[:, None] * along
        for sense, moment in ((1, np.maximum(greatest, 0)), (-1, np.minimum(least, 0))):
            curve = axis + scale * moment[:, None] * to_bottom
            outlines.append(np.vstack([axis[0], curve, axis[-1]]))
            kinds.append(member.kind)
            ends = (0, len(moment) - 1)
            for index in {int(np.abs(moment).argmax()), *(ends if member.kind == "beam" else ())}:
                inwards = np.sign(member.length_m / 2 - x_m[index]) * (index in ends)
                shift = sense * to_bottom * [0.27, 0.16] + inwards * along * [0.3, 0.27]
                peaks.append((abs(moment[index]), curve[index], shift, _INKS[member.kind]))
    fills, inks = [_FILLS[kind] for kind in kinds], [_INKS[kind] for kind in kinds]
    axes.add_collection(PolyCollection(outlines, facecolors=fills, edgecolors=inks, linewidth=0.4))
    # The same room around every panel, so that the frame has one size in them all.
    axes.update_datalim(view.corners_m + scale * largest * np.array([[-1], [1]]))
    axes.margins(0.06, 0.02)
    axes.autoscale_view()

    # The larger moment keeps its label where two would overlap.
    placed: list[Array] = []
    for value, point, shift, ink in sorted(peaks, key=lambda peak: -peak[0]):
        at = point + view.metres_per_cm * shift
        is_clear = all((np.abs(at - other) > view.metres_per_cm * _LABEL_GAP_CM).any() for other in placed)
        if value >= _LABELLED_SHARE * largest and is_clear:
            placed.append(at)
            draw_label(
                axes,
                at[0],
                at[1],
                canvas.say(number(float(value), ".0f" if largest > 20 else ".1f")),
                color=ink,
            )
