"""Plans and elevations with each member's result. A symbol repeats each colour, for black and white."""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from assessment.core.arrays import Array
from assessment.core.text import Text
from assessment.core.verdicts import Verdict, worst_verdict
from assessment.core.wording import join, phrase, plural, tr
from assessment.evaluation.answer.places import drawn_ids
from assessment.phases import Verification
from assessment.phases.situations import Situation
from assessment.phases.unshaken import unshaken_members
from assessment.report import palette
from assessment.report.cells import situation_title
from assessment.report.document import Block, Figure
from assessment.report.figures import Canvas
from assessment.report.findings import Findings
from assessment.report.plans.sheet import (
    FRAME_CM,
    LARGE_PLAN,
    LETTER_CM,
    WIDTH_CM,
    Box,
    Panel,
    Sheet,
    shared_bounds_m,
)
from assessment.report.plans.views import View, alike, drawn_with, title_of, views_of
from assessment.report.view.marks import doubted_members

_PT_A_CM = 72 / 2.54
_HEADING_CM, _KEY_CM, _NOTE_CM = 0.5, 0.5, 0.5
_LEAST_CM, _TALLEST_CM, _BODY_CM = 1.8, 4.8, 14.0
_RARE = 0.05


@dataclass(frozen=True)
class _Style:
    words: Text
    colour: str
    wash: str
    weight: float
    marker: str | None


_STYLES: dict[Verdict | None, _Style] = {
    None: _Style(tr("with no check"), "#c3c9cf", palette.WASH, 0.5, None),
    "adequate": _Style(tr("passes"), "#6fa3cc", "#e1edf7", 0.7, None),
    "undetermined": _Style(tr("in doubt"), palette.AMBER, "#fbe9bd", 1.2, "o"),
    "inadequate": _Style(tr("fails"), palette.BAD, "#f6c9c4", 1.2, "X"),
}
"""In the order of drawing, so that the worst lies on top."""
_UNCHECKED_FLOOR = tr("floor not checked")
_HATCH_COLOUR = "#66717c"


@dataclass(frozen=True)
class Marks:
    """One result for each member, by the id under which it is drawn."""

    title: Text | None
    members: Mapping[str, Verdict]
    footings: Collection[str] = ()
    """The columns whose footing fails."""


def member_marks(
    verification: Verification, situations: Iterable[Situation], doubted: Collection[str]
) -> dict[str, Verdict]:
    """A member that passes is in doubt if it is among the `doubted`. It takes its elements' results too."""
    marks: dict[str, Verdict] = {}
    ids, unshaken = drawn_ids(verification), unshaken_members(verification)
    for situation in situations:
        for member, check in verification.ranking.members[situation].items():
            if (check.event, member) in unshaken:
                continue
            verdict = "undetermined" if check.verdict == "adequate" and member in doubted else check.verdict
            for name in ids.get(member, (member,)):
                marks[name] = worst_verdict([verdict, marks.get(name, verdict)])
    return marks


def result_plans(findings: Findings, situation: Situation) -> list[Block]:
    """One figure, or none where the file places no member in plan."""
    plans = [view for view in views_of(findings.building) if view.level is not None]
    doubts = [doubt for doubt in findings.assessment.doubts if doubt.situation == situation.kind]
    doubted = {name for _, members in doubted_members(findings.ranked, doubts) for name in members}
    marks = Marks(None, member_marks(findings.verification, [situation], doubted))
    caption = phrase(
        "{situation}: result of each member. Each floor is drawn with the columns under it, and a column "
        "takes the result of the joint or the slab at its head if that is worse.",
        situation=situation_title(situation, list(findings.members)),
    )
    return marked_figure(caption, plans, [marks], rows=2, room_cm=_BODY_CM)


def marked_figure(
    caption: Text, views: Sequence[View], every: Sequence[Marks], *, rows: int, room_cm: float
) -> list[Block]:
    """At most `rows` of views for each set of marks, in about that height. The weakest views are kept."""
    drawn = {name for view in views for name in view.shapes}
    placeless = _placeless(every, drawn)
    every = [marks for marks in every if not drawn.isdisjoint(marks.members)]
    if not every:
        return []
    grouped = [_groups(views, marks) for marks in every]
    is_large = max(len(view.shapes) for view in views) > LARGE_PLAN
    across = min(max(2, *map(len, grouped)), 2 if is_large else 4)
    chosen = [_worst(groups, marks, across * rows) for groups, marks in zip(grouped, every, strict=True)]
    notes = [note for each in zip(grouped, chosen, every, strict=True) if (note := _left_out(*each))]
    notes += placeless
    # Two sets of one view each stand side by side.
    is_one_row = [len(groups) for groups in chosen] == [1, 1]
    counts = [math.ceil(len(groups) / across) for groups in chosen]
    drawn_cm = (
        (room_cm - _KEY_CM - _NOTE_CM * len(notes)) / (1 if is_one_row else sum(counts))
        - _HEADING_CM
        - FRAME_CM
    )
    tallest_cm = float(np.clip(drawn_cm, _LEAST_CM, _TALLEST_CM * (1.4 if is_large else 1)))
    box, bounds = Box(width_cm=WIDTH_CM / across, tallest_cm=tallest_cm), shared_bounds_m(views)
    row_cm = max(box.height_cm(bounds[group[0]]) for groups in chosen for group in groups) + 0.1
    heights = [
        _HEADING_CM * (marks.title is not None) + row_cm * count
        for count, marks in zip(counts, every, strict=True)
    ]
    height_cm = (max(heights) if is_one_row else sum(heights)) + _KEY_CM

    def draw(canvas: Canvas) -> None:
        sheet, seen, has_unchecked = Sheet(canvas, height_cm), set[Verdict | None](), False
        for number, (groups, marks) in enumerate(zip(chosen, every, strict=True)):
            left, top = (
                (number * box.width_cm, height_cm) if is_one_row else (0, height_cm - sum(heights[:number]))
            )
            if marks.title is not None:
                at = left + 0.1, top - 0.22
                sheet.write(at, marks.title, ha="left", fontsize=8.5, fontweight="bold", color=palette.BLUE)
                top -= _HEADING_CM
            for position, group in enumerate(groups):
                row, column = divmod(position, across)
                corner = left + column * box.width_cm, top - row * row_cm
                panel = Panel(sheet, group[0], box, bounds[group[0]], corner)
                panel.title(title_of(group))
                panel.grid()
                seen |= _draw_marks(panel, marks)
                has_unchecked |= bool(_unchecked_floors(group[0], marks))
        _draw_key(
            sheet, seen, has_unchecked=has_unchecked, has_footings=any(marks.footings for marks in every)
        )

    return [Figure(join([caption, *notes], " "), draw, height_cm=height_cm)]


def _groups(views: Sequence[View], marks: Marks) -> list[list[View]]:
    both = {name: (verdict, name in marks.footings) for name, verdict in marks.members.items()}
    return alike(views, lambda view: drawn_with(view, both))


def _weak(view: View, marks: Marks) -> tuple[int, int]:
    """How many of its members fail, and how many are in doubt."""
    found = ["inadequate" if name in marks.footings else marks.members.get(name) for name in view.shapes]
    return found.count("inadequate"), found.count("undetermined")


def _worst(groups: list[list[View]], marks: Marks, count: int) -> list[list[View]]:
    kept = sorted(groups, key=lambda group: _weak(group[0], marks), reverse=True)[:count]
    return [group for group in groups if group in kept]


def _placeless(every: Sequence[Marks], drawn: set[str]) -> list[Text]:
    """A plan on which all passes must not hide a listed member, or a floor given alone, that does not."""
    weak = {name for marks in every for name, verdict in marks.members.items() if verdict != "adequate"}
    count = len(weak.union(*(marks.footings for marks in every)) - drawn)
    words = plural(
        "**One more member does not pass, and has no place in these drawings.**",
        "**Another {count:,} members do not pass, and have no place in these drawings.**",
        count,
    )
    return [words.format(count=count)] if count else []


def _left_out(groups: list[list[View]], chosen: list[list[View]], marks: Marks) -> Text | None:
    """What is drawn must not be read as the whole building's result."""
    rest = [view for group in groups if group not in chosen for view in group]
    if not rest:
        return None
    weak = sum(any(_weak(view, marks)) for view in rest)
    words = plural(
        "One more floor or frame is not drawn", "{count} more floors or frames are not drawn", len(rest)
    ).format(count=len(rest))
    if weak:
        words = phrase("{omitted}, of which {weak} with members that do not pass", omitted=words, weak=weak)
    return join([words, "."] if marks.title is None else [marks.title, ". ", words, "."], "")


def _unchecked_floors(view: View, marks: Marks) -> set[str]:
    """A flat slab's panel has no result of its own, and is checked through its strips."""
    return view.areas.keys() - marks.members.keys() - view.slab_panels


def _draw_marks(panel: Panel, marks: Marks) -> set[Verdict | None]:
    view, sheet = panel.view, panel.sheet
    lines, areas = (
        {name: panel.at(shape) for name, shape in own.items()} for own in (view.lines, view.areas)
    )
    posts = {name: panel.at(shape) for name, shape in view.posts.items()}
    _hatch(sheet, [areas.pop(name) for name in sorted(_unchecked_floors(view, marks))])
    is_slab = view.level is not None and not view.widths_m
    lengths = [float(np.hypot(*np.subtract(*ends))) for ends in lines.values()] or [1.0]
    size_pt = float(np.clip(0.22 * np.median(lengths) * _PT_A_CM, 1.6, 5.5))
    seen = set()
    for verdict, style in _STYLES.items():
        own_lines, own_areas, own_posts = (
            [shape for name, shape in shapes.items() if marks.members.get(name) == verdict]
            for shapes in (lines, areas, posts)
        )
        sheet.fill(own_areas, style.wash, palette.RULE, zorder=0.4)
        sheet.stroke(own_lines, style.colour, style.weight * size_pt / (7 if is_slab else 3.5))
        sheet.fill(own_posts, style.colour, style.colour, zorder=2)
        if style.marker is None:
            sheet.dots(_centres(own_posts), "s", 0.55 * size_pt, color=style.colour, markeredgewidth=0)
        else:
            # A few marks among many members have room to be seen.
            is_rare = len(own_lines) + len(own_areas) + len(own_posts) < _RARE * len(view.shapes)
            mark_pt = max(size_pt, 4.5) if is_rare else size_pt
            _symbols(sheet, _centres([*own_lines, *own_areas]), style, 0.85 * mark_pt)
            _symbols(sheet, _centres(own_posts), style, 1.15 * mark_pt)
        if own_lines or own_posts or (own_areas and verdict):
            seen.add(verdict)
    feet = {name: shape.mean(axis=0) for name, shape in posts.items()}
    feet |= {name: panel.at(point) for name, point in view.feet.items()}
    _footings(sheet, [at for name, at in feet.items() if name in marks.footings], 2 * size_pt)
    return seen


def _hatch(sheet: Sheet, outlines: Sequence[Array]) -> None:
    sheet.fill(outlines, "white", _HATCH_COLOUR, zorder=0.4)
    sheet.hatch(outlines, _HATCH_COLOUR, zorder=0.45)


def _centres(shapes: Iterable[Array]) -> list[Array]:
    return [shape.mean(axis=0) for shape in shapes]


def _symbols(sheet: Sheet, points: Sequence[Array], style: _Style, size_pt: float) -> None:
    if style.marker == "o":
        ring = {"markerfacecolor": "white", "markeredgewidth": size_pt / 6}
        sheet.dots(points, "o", 0.75 * size_pt, color=palette.WARNING, **ring)
    elif style.marker is not None:
        sheet.dots(points, style.marker, 1.15 * size_pt, color="#7d1510", markeredgewidth=0)


def _footings(sheet: Sheet, points: Sequence[Array], size_pt: float) -> None:
    sheet.dots(points, "s", size_pt, color=palette.BAD, markerfacecolor="none", markeredgewidth=0.9)


def _draw_key(
    sheet: Sheet, seen: Collection[Verdict | None], *, has_unchecked: bool, has_footings: bool
) -> None:
    at = np.array([0.5, _KEY_CM / 2])
    for verdict, style in reversed(_STYLES.items()):
        # The row has no room for two entries on what was not checked, so they share one.
        if verdict is None and has_unchecked:
            _hatch(sheet, [at + np.array([(-0.35, -0.15), (0.35, -0.15), (0.35, 0.15), (-0.35, 0.15)])])
            at = at if None in seen else _key_words(sheet, at, _UNCHECKED_FLOOR)
        if verdict in seen:
            sheet.stroke([at + np.array([(-0.35, 0), (0.35, 0)])], style.colour, 1.5 * style.weight)
            _symbols(sheet, [at], style, 5.5)
            at = _key_words(sheet, at, style.words)
    if has_footings:
        _footings(sheet, [at], 8)
        sheet.write(np.add(at, (0.35, 0)), tr("the footing fails"), ha="left", fontsize=8)


def _key_words(sheet: Sheet, at: Array, words: Text) -> Array:
    """Writes them beside the sample that is at that point, and returns the place of the next."""
    sheet.write(np.add(at, (0.5, 0)), words, ha="left", fontsize=8)
    return np.add(at, (1.4 + 1.15 * LETTER_CM * len(sheet.canvas.say(words)), 0))
