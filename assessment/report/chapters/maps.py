"""Where the weak members are: frames coloured by result, or a ranking where there is no frame."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache, partial

from assessment.core.text import Words
from assessment.core.wording import join, phrase, tr
from assessment.demand.effects import SolvedFrame
from assessment.demand.space.solved import SolvedStructure
from assessment.demand.space_effects.grid_frames import grid_frames
from assessment.phases.results import Check
from assessment.phases.situations import Situation
from assessment.phases.unshaken import unshaken_members
from assessment.report import palette, terms
from assessment.report.cells import beta_words, utilisation_words
from assessment.report.document import Block, Figure
from assessment.report.figures import Canvas
from assessment.report.findings import Findings
from assessment.report.frames import View, draw_key

_SCALE = ("#9cc3e0", palette.BLUE, "#f0a53a", palette.BAD)
"""From ample margin to far short. The two blues pass, and the two warm colours fail."""
_UNKNOWN = "#9b7bb8"
_UTILISATION_STEPS = (0.8, 1.0, 1.25)
_UTILISATION_KEY = [
    tr("≤ 0.8"),
    tr("0.8 to 1"),
    tr("1 to 1.25"),
    tr("> 1.25"),
]
_AMPLE_MARGIN = 1.0
_MARGIN_KEY = [
    tr("passes, margin ≥ 1"),
    tr("passes"),
    tr("fails"),
    tr("fails, shortfall ≥ 1"),
]
_FRAMES = 3
_MEMBERS_RANKED = 20
_LONGEST_LABEL = 24


def worst_frames(findings: Findings, ranked: Iterable[Check], count: int) -> list[tuple[SolvedFrame, str]]:
    """The frames that hold the first checks, each with its worst member.

    A structure's frames are its lines of beams. A column goes with the one in which it bends most.
    """
    frames, lines = {frame.name: frame for frame in findings.demand.frames}, _lines(findings.demand.structure)
    worst: dict[int, tuple[SolvedFrame, str]] = {}
    for check in ranked:
        own = [frames[check.frame]] if check.frame in frames else lines.get(check.member, [])
        if own:
            frame = max(own, key=partial(_moment_in_plane, check))
            worst.setdefault(id(frame), (frame, check.member))
        if len(worst) == count:
            break
    return list(worst.values())


@lru_cache(maxsize=1)
def _lines(structure: SolvedStructure | None) -> dict[str, list[SolvedFrame]]:
    """Those that each member is in."""
    lines = defaultdict(list)
    for line in grid_frames(structure) if structure else ():
        for member in line.frame.layout.members:
            lines[member.id].append(line.frame)
    return lines


def _moment_in_plane(check: Check, frame: SolvedFrame) -> float:
    own, lateral = frame.planes.get(check.member, (1.0, 0.0))
    return abs(
        own * check.phase1.forces.get("M_knm", 0.0) + lateral * check.phase1.forces.get("M_lateral_knm", 0.0)
    )


def situation_figures(findings: Findings, situation: Situation) -> list[Block]:
    """Utilisation and β of each member in one situation."""
    members, unshaken = findings.members[situation], unshaken_members(findings.verification)
    loaded = [check for check in members.values() if (check.event, check.member) not in unshaken]
    utilisations: dict[str, float] = {}
    for check in findings.by_situation[situation]:
        value = check.phase1.utilisation
        if not value <= utilisations.get(check.member, -1.0):
            utilisations[check.member] = value
    figures: list[Block] = [
        _frame_map(View.of(*worst, panels=2 if findings.last_phase == 3 else 1), members, utilisations)
        for worst in worst_frames(findings, loaded, _FRAMES)
    ]
    loose = [check for check in loaded if check.frame is None]
    if len(loose) > 1:
        is_all = len(loose) == len(loaded)
        caption = tr("The worst members.") if is_all else tr("The worst of the members that are in no frame.")
        figures.append(_ranking(caption, loose[:_MEMBERS_RANKED], utilisations, findings.last_phase))
    return figures


def _utilisation_colour(utilisation: float) -> str:
    return _UNKNOWN if math.isnan(utilisation) else _SCALE[bisect_left(_UTILISATION_STEPS, utilisation)]


def _margin_colour(check: Check) -> str:
    """The verdict picks the side, as a check can fail with a β above the required one."""
    if check.verdict == "undetermined" or check.phase3 is None:
        return _UNKNOWN
    margin = check.phase3.margin
    is_far = margin is None or abs(margin) >= _AMPLE_MARGIN
    if check.verdict == "adequate":
        return _SCALE[0 if is_far else 1]
    return _SCALE[3 if is_far and (margin is None or margin < 0) else 2]


def _frame_map(view: View, worst: Mapping[str, Check], utilisations: Mapping[str, float]) -> Figure:
    checks = {member.id: worst[member.id] for member in view.members}
    columns = 2 if view.panels > view.rows else 5
    key_cm = 1.4 if columns == 2 else 0.8

    def draw(canvas: Canvas) -> None:
        axes = view.draw(
            canvas,
            colours={member: _utilisation_colour(utilisations[member]) for member in checks},
            labels={member: utilisation_words(utilisations[member]) for member in checks},
            title=tr("Utilisation in phase 1"),
            key_cm=key_cm,
        )
        draw_key(canvas, axes, list(zip(_SCALE, _UTILISATION_KEY, strict=True)), columns)
        if view.panels == 2:
            colours = {member: _margin_colour(check) for member, check in checks.items()}
            labels = {
                member: beta_words(check.phase3.beta) for member, check in checks.items() if check.phase3
            }
            title = tr("Reliability index β")
            axes = view.draw(canvas, 2, colours=colours, labels=labels, title=title, key_cm=key_cm)
            key: list[tuple[str, Words]] = list(zip(_SCALE, _MARGIN_KEY, strict=True))
            if _UNKNOWN in colours.values():
                key.append((_UNKNOWN, terms.VERDICTS["undetermined"]))
            draw_key(canvas, axes, key, columns)

    beta = phrase(", and β of its worst check, coloured by β − β~req~")
    caption = phrase(
        "{frame}: largest E~d~/R~d~ of each member{beta}.",
        frame=view.name,
        beta=beta if view.panels == 2 else "",
    )
    return Figure(caption, draw, height_cm=view.height_cm + (key_cm - 0.4) * view.rows)


def _ranking(
    caption: Words, checks: Sequence[Check], utilisations: Mapping[str, float], last_phase: int
) -> Figure:
    panels = 2 if last_phase == 3 else 1
    rows = range(len(checks))

    def draw(canvas: Canvas) -> None:
        values = [utilisations[check.member] for check in checks]
        longest = 1.05 * max([1.0, *filter(math.isfinite, values)])
        axes = canvas.axes(tr("Utilisation in phase 1"), at=(1, panels, 1))
        colours = [_utilisation_colour(value) for value in values]
        axes.barh(rows, [value if value < longest else longest for value in values], 0.7, color=colours)
        axes.axvline(1, color=palette.INK, linewidth=1)
        axes.set_yticks(rows, [canvas.say(check.member, _LONGEST_LABEL) for check in checks])
        axes.set(xlim=(0, longest), ylim=(len(checks) - 0.4, -0.6))
        axes.grid(False, axis="y")
        if last_phase < 3:
            return
        axes = canvas.axes(tr("Reliability index β"), at=(1, 2, 2), yticks=[])
        phases = [check.phase3 for check in checks if check.phase3]
        axes.barh(rows, [phase.beta or 0.0 for phase in phases], 0.7, color=list(map(_margin_colour, checks)))
        required = [math.nan if phase.beta_required is None else phase.beta_required for phase in phases]
        axes.plot(required, rows, "D", color=palette.INK, markerfacecolor="white", markersize=4)
        axes.set_ylim(len(checks) - 0.4, -0.6)

    sentences = [
        caption,
        tr("A diamond marks the required β."),
    ]
    return Figure(join(sentences[:panels], " "), draw, height_cm=1.6 + 0.42 * len(checks))
