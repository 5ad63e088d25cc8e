"""The pushover's plots: capacity curves with their events, the Sa–Sd diagram, and the hinges on a frame."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from assessment.analyses.nonlinear.assembly import GRAVITY_M_S2
from assessment.analyses.nonlinear.notes import LIMIT_STATE_NAMES, push_name
from assessment.analyses.nonlinear.results import Drawing, Push, State
from assessment.analyses.nonlinear.targets import atc40_spectrum
from assessment.building.layout import Layout
from assessment.building.pushover import LimitState
from assessment.codes.spectrum import Spectrum
from assessment.core.text import Text
from assessment.core.wording import formula, phrase, tr
from assessment.report import palette
from assessment.report.figures import Canvas
from assessment.report.frames import draw_frame, ends_m

METHOD_NAMES = {
    "n2": Text.verbatim("N2"),
    "coefficient": tr("Coefficients"),
    "capacity_spectrum": Text.verbatim("FEMA 440"),
    "capacity_spectrum_atc40": Text.verbatim("ATC-40"),
}
STATE_NAMES: dict[State, Text] = {
    "elastic": tr("elastic"),
    "yielded": tr("yielded"),
    "past damage": tr("past damage"),
    "past life_safety": tr("past life safety"),
    "past collapse": tr("past collapse"),
}

# Sizes grow with the state, for a page printed in black and white.
_STATE_STYLES: dict[State, tuple[str, float]] = {
    "yielded": (palette.SKY, 4.5),
    "past damage": (palette.GOOD, 6.0),
    "past life_safety": (palette.AMBER, 8.0),
    "past collapse": (palette.BAD, 10.0),
}
_MODE_MARKERS = {
    "bending": ("o", tr("bending")),
    "shear": ("X", tr("shear")),
    "axial": ("D", tr("axial force")),
}
_LIMIT_COLOURS: dict[LimitState, str] = {
    "damage": palette.GOOD,
    "life_safety": palette.AMBER,
    "collapse": palette.BAD,
}
_METHOD_STYLES = {
    "n2": ("s", palette.GOOD),
    "coefficient": ("^", palette.SERIES[3]),
    "capacity_spectrum": ("o", palette.AMBER),
    "capacity_spectrum_atc40": ("D", palette.SKY),
}
_DASHES = ("--", ":", "-.")
_EVENTS_NAMED = 6
_MEMBERS_NAMED = 20
_INSET_M = 0.35
_PERIODS_S = np.geomspace(0.01, 10, 240)
LEGEND_BELOW = {
    "loc": "upper center",
    "bbox_to_anchor": (0.5, -0.18),
    "ncols": 2,
    "fontsize": 7,
    "columnspacing": 1.0,
}


def draw_curves(canvas: Canvas, push: Push, others: Sequence[Push], before: Push | None, panels: int) -> None:
    axes = canvas.axes(
        tr("Control displacement (mm)"),
        tr("Base shear (kN)"),
        at=(1, panels, 1),
    )

    def curve(each: Push, label: Text, **style: Any) -> None:
        axes.plot(1e3 * each.displacement_m, each.base_shear_kn, label=canvas.say(label), **style)

    curve(push, push_name(push), color=palette.BLUE, linewidth=2, zorder=3)
    for other, dashes in zip(others, _DASHES, strict=False):
        curve(other, push_name(other), color=palette.MUTED, linewidth=0.9, linestyle=dashes)
    if before is not None:
        curve(before, tr("before retrofit"), color=palette.SERIES[3], linewidth=1.2)
    _draw_events(canvas, axes, push)
    for height, (state, limit) in zip((0.03, 0.08, 0.13), push.limits.items(), strict=False):
        label = canvas.say(phrase("limit of {state}", state=LIMIT_STATE_NAMES[state]))
        at, colour = 1e3 * limit.displacement_m, _LIMIT_COLOURS[state]
        axes.axvline(at, color=colour, linewidth=0.7, zorder=1)
        axes.plot(
            at, height, "v", color=colour, transform=axes.get_xaxis_transform(), label=label, clip_on=False
        )
    if push.target_m is not None:
        label = canvas.say(tr("target"))
        axes.axvline(1e3 * push.target_m, color=palette.INK, linewidth=1.2, linestyle="--", label=label)
    axes.margins(y=0.1)
    axes.set(xlim=(0, None), ylim=(0, None))
    axes.legend(**LEGEND_BELOW)


def _draw_events(canvas: Canvas, axes: Any, push: Push) -> None:
    drops = [event for event in push.events if event.kind == "drop"]
    groups = (
        ([e for e in push.events if e.kind == "yield"], tr("yield"), "o", "white", 3.5),
        (
            [e for e in drops if e.mode != "shear"],
            tr("strength drops"),
            "s",
            palette.AMBER,
            5,
        ),
        (
            [e for e in drops if e.mode == "shear"],
            tr("shear failure"),
            "X",
            palette.BAD,
            7,
        ),
        (
            [e for e in push.events if e.kind == "loss"],
            tr("member lost"),
            "D",
            palette.INK,
            5,
        ),
    )
    for events, label, marker, colour, size in groups:
        if events:
            points = np.transpose([(1e3 * event.displacement_m, event.base_shear_kn) for event in events])
            style = {"markerfacecolor": colour, "markersize": size, "markeredgewidth": 0.6, "zorder": 4}
            axes.plot(*points, marker, color=palette.INK, label=canvas.say(label), clip_on=False, **style)
    named: list[np.ndarray] = []
    scale = np.array([max(push.displacement_m[-1], 1e-9), max(push.peak_kn, 1e-9)])
    for event in [event for event in push.events if event.kind != "yield"]:
        place = np.array([event.displacement_m, event.base_shear_kn]) / scale
        if len(named) < _EVENTS_NAMED and all(np.abs(place - other).max() > 0.09 for other in named):
            named.append(place)
            at, style = (1e3 * event.displacement_m, event.base_shear_kn), {"ha": "right", "fontsize": 7}
            axes.annotate(canvas.say(event.member, 12), at, (-2, 5), textcoords="offset points", **style)


def draw_spectral(canvas: Canvas, push: Push, spectrum: Spectrum) -> None:
    """The second of two panels. Demands carry the torsion factor, as the targets do."""
    axes = canvas.axes(Text.verbatim("Sd (mm)"), Text.verbatim("Sa (g)"), at=(1, 2, 2))
    system = push.oscillator
    Sd = 1e3 * push.displacement_m / system.participation
    Sa = push.base_shear_kn / (system.participation * system.mass_t * GRAVITY_M_S2)
    axes.plot(Sd, Sa, color=palette.BLUE, linewidth=2, label=canvas.say(tr("capacity")), zorder=3)

    def demand(accelerations: np.ndarray, label: Text, colour: str, *, M: float = 1.0) -> None:
        accelerations = system.torsion_factor * accelerations
        displacements = 1e3 * accelerations * (_PERIODS_S / (2 * np.pi)) ** 2
        axes.plot(
            displacements,
            M * accelerations / GRAVITY_M_S2,
            color=colour,
            linewidth=1,
            label=canvas.say(label),
        )

    elastic = spectrum.elastic(_PERIODS_S)
    fema, atc = push.targets["capacity_spectrum"].terms, push.targets["capacity_spectrum_atc40"].terms
    demand(elastic, tr("elastic demand"), palette.INK)
    for method, terms, reduced, M in (
        ("capacity_spectrum", fema, elastic / fema["B"], fema["M"]),
        ("capacity_spectrum_atc40", atc, atc40_spectrum(spectrum, _PERIODS_S, atc["SRA"], atc["SRV"]), 1.0),
    ):
        label = formula(
            "{name}, β = {beta:.0%}", name=METHOD_NAMES[method], beta=terms["damping_percent"] / 100
        )
        demand(reduced, label, _METHOD_STYLES[method][1], M=M)
    farthest = Sd[-1]
    for method, target in push.targets.items():
        if target.displacement_m is not None:
            at, (marker, colour) = 1e3 * target.displacement_m / system.participation, _METHOD_STYLES[method]
            height = np.interp(at, Sd, Sa) if target.on_curve else 0.0
            label = phrase("target, {name}", name=METHOD_NAMES[method])
            style = {"markeredgecolor": palette.INK, "markeredgewidth": 0.5, "zorder": 4, "clip_on": False}
            axes.plot(at, height, marker, color=colour, label=canvas.say(label), **style)
            farthest = max(farthest, at)
    top = max(system.torsion_factor * elastic.max() / GRAVITY_M_S2, Sa.max())
    axes.set(xlim=(0, 1.25 * farthest), ylim=(0, 1.08 * top))
    axes.legend(**LEGEND_BELOW)


def frame_layout(drawing: Drawing, frame: str) -> Layout:
    """One of the frames that were pushed together."""
    own = [index for index, name in enumerate(drawing.frame_of_joint) if name == frame]
    members = tuple(
        replace(member, start=member.start - own[0], end=member.end - own[0])
        for member in drawing.members
        if drawing.frame_of_joint[member.start] == frame
    )
    return Layout(joints=drawing.joints[own[0] : own[-1] + 1], members=members, loads=())


def draw_hinges(canvas: Canvas, layout: Layout, pushes: Sequence[Push]) -> None:
    from matplotlib.lines import Line2D

    members = {member.id: member for member in layout.members}
    modes = set()
    for panel, push in enumerate(pushes, start=1):
        hinges = [hinge for hinge in push.hinges if hinge.member in members]
        title = phrase("{push}, at {d:.0f} mm", push=push_name(push), d=1e3 * (push.checked_at_m or 0))
        axes = draw_frame(canvas, layout, title=title, width=1.3, at=(1, len(pushes), panel))
        failed = [each.member for each in push.members if each.acceptable is False and each.member in members]
        for name in failed[:_MEMBERS_NAMED]:
            middle = ends_m(layout, members[name]).mean(axis=0)
            axes.annotate(
                canvas.say(name, 12), middle, (7, 3), textcoords="offset points", fontsize=7, zorder=20
            )
        points: dict[tuple[State, str], list[np.ndarray]] = {}
        for hinge in hinges:
            member = members[hinge.member]
            start, end = ends_m(layout, member)
            # Kept off the joints, so that one can tell whose hinge it is.
            inset = min(_INSET_M / member.length_m, 0.4)
            along = np.clip(hinge.x_m / member.length_m, inset, 1 - inset) if hinge.mode == "bending" else 0.5
            points.setdefault((hinge.state, hinge.mode), []).append(start + along * (end - start))
        shrink = min((40 / len(members)) ** 0.4, 1.0)
        for (state, mode), found in points.items():
            colour, size = _STATE_STYLES[state]
            style = {"markersize": shrink * size, "markeredgecolor": palette.INK, "markeredgewidth": 0.4}
            axes.plot(*np.transpose(found), _MODE_MARKERS[mode][0], color=colour, zorder=3 + size, **style)
            modes.add(mode)
    key = [("o", colour, size, STATE_NAMES[state]) for state, (colour, size) in _STATE_STYLES.items()]
    key += [
        (marker, "white", 6.0, name) for mode, (marker, name) in _MODE_MARKERS.items() if modes - {"bending"}
    ]
    style = {"linestyle": "none", "markeredgecolor": palette.INK, "markeredgewidth": 0.4}
    handles = [
        Line2D([], [], marker=marker, color=colour, markersize=size, **style)
        for marker, colour, size, _ in key
    ]
    words = [canvas.say(entry[-1]) for entry in key]
    canvas.figure.legend(
        handles,
        words,
        loc="outside lower center",
        ncols=len(key),
        fontsize=7,
        columnspacing=0.8,
        handletextpad=0.2,
    )
