"""Drawings of a plane frame: its members, a value on each, and a diagram along each."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from assessment.building.layout import FrameMember, Layout
from assessment.core.text import Text, Words
from assessment.core.wording import phrase
from assessment.demand.effects import SolvedFrame
from assessment.report import palette
from assessment.report.figures import Canvas

Points = NDArray[np.float64]

MEMBERS_LABELLED = 60
MEMBERS_DRAWN = 800
_FARTHEST_STEPS = 25
_LONG_AND_LOW = 2.2
_LARGEST_SCALE_M_CM = 0.8
_TEXT_WIDTH_CM, _TITLE_CM, _LOWEST_CM = 14.5, 1.3, 3.2
_ABOVE_CM = 0.75
"""Room for a panel's title."""
_LABEL_POINTS = 6.5
_LABEL_LETTERS = 12
_ALIGNMENTS = {"column": {"ha": "left"}, "beam": {"va": "baseline"}}
_GAP = np.full((1, 2), np.nan)


def ends_m(layout: Layout, member: FrameMember) -> Points:
    """x and z of the start, and of the end."""
    start, end = layout.joints[member.start], layout.joints[member.end]
    return np.array([[start.x_m, start.z_m], [end.x_m, end.z_m]])


def neighbourhood(layout: Layout, member_id: str | None, size: int = MEMBERS_LABELLED) -> list[FrameMember]:
    """The whole frame if it is small, or else up to `size` members around one: as much as can be read."""
    if len(layout.members) <= MEMBERS_LABELLED:
        return list(layout.members)
    grid = np.array([(joint.x_m, joint.z_m) for joint in layout.joints])
    steps = np.column_stack([np.unique(axis, return_inverse=True)[1] for axis in grid.T])
    middles = steps[[(member.start, member.end) for member in layout.members]].mean(axis=1)
    centre = next((n for n, member in enumerate(layout.members) if member.id == member_id), 0)
    distances = np.abs(middles - middles[centre]).max(axis=1)
    beyond = np.sort(distances)[size] if size < len(distances) else np.inf
    return [layout.members[index] for index in np.flatnonzero(distances < min(beyond, _FARTHEST_STEPS))]


@dataclass(frozen=True)
class View:
    """The part of a frame that a figure shows, in one panel or several."""

    frame: SolvedFrame
    members: list[FrameMember]
    around: str
    panels: int
    tallest_cm: float

    @classmethod
    def of(
        cls,
        frame: SolvedFrame,
        around: str,
        *,
        panels: int = 1,
        size: int = MEMBERS_DRAWN,
        tallest_cm: float = 8.5,
    ) -> "View":
        return cls(frame, neighbourhood(frame.layout, around, size), around, panels, tallest_cm)

    @property
    def name(self) -> Text:
        if len(self.members) == len(self.frame.layout.members):
            return phrase("Frame {name}", name=self.frame.name)
        return phrase("Frame {name}, around {member}", name=self.frame.name, member=self.around)

    @cached_property
    def corners_m(self) -> Points:
        """The least x and z, and the greatest."""
        ends = np.vstack([ends_m(self.frame.layout, member) for member in self.members])
        return np.array([ends.min(axis=0), ends.max(axis=0)])

    @cached_property
    def rows(self) -> int:
        """The panels of a long, low frame go one above another."""
        width, height = np.ptp(self.corners_m, axis=0)
        return self.panels if width > _LONG_AND_LOW * height else 1

    @cached_property
    def metres_per_cm(self) -> float:
        room = _TEXT_WIDTH_CM * self.rows / self.panels, self.tallest_cm - _TITLE_CM
        return float(max(*np.ptp(self.corners_m, axis=0) / room, _LARGEST_SCALE_M_CM))

    @property
    def height_cm(self) -> float:
        drawn = float(np.ptp(self.corners_m[:, 1])) / self.metres_per_cm
        return self.rows * max(drawn + _TITLE_CM, _LOWEST_CM)

    def draw(self, canvas: Canvas, panel: int = 1, *, key_cm: float = 0.0, **options: Any) -> Any:
        """`key_cm` is left free under the panel, which is placed by hand: an automatic layout is slow."""
        across = self.panels // self.rows
        axes = draw_frame(
            canvas, self.frame.layout, members=self.members, at=(self.rows, across, panel), **options
        )
        canvas.figure.set_layout_engine("none")
        row, column = divmod(panel - 1, across)
        height_cm = 2.54 * canvas.figure.get_figheight()
        below, above = key_cm / height_cm, (_ABOVE_CM if options.get("title") else 0.3) / height_cm
        bottom = 1 - (row + 1) / self.rows + below
        axes.set_position(((column + 0.02) / across, bottom, 0.96 / across, 1 / self.rows - below - above))
        return axes


def draw_frame(
    canvas: Canvas,
    layout: Layout,
    *,
    members: Sequence[FrameMember] | None = None,
    colours: Mapping[str, str] | None = None,
    labels: Mapping[str, Words] | None = None,
    title: Words = "",
    width: float = 2.6,
    at: tuple[int, int, int] = (1, 1, 1),
) -> Any:
    """Axes with the frame to scale. `colours` and `labels` go by member; too many labels are left out."""
    from matplotlib.transforms import ScaledTranslation

    axes = canvas.axes(at=at, xticks=[], yticks=[], aspect="equal", adjustable="datalim")
    axes.set_axis_off()
    axes.set_title(canvas.say(title, 40), loc="center", pad=9)
    members = layout.members if members is None else members
    width *= float(np.clip((MEMBERS_LABELLED / len(members)) ** 0.3, 0.25, 1))
    lines = defaultdict(list)
    for member in members:
        lines[(colours or {}).get(member.id, palette.MUTED)].append(ends_m(layout, member))
    for colour, segments in lines.items():
        draw_lines(axes, segments, color=colour, linewidth=width, solid_capstyle="butt")
    _draw_supports(axes, layout, members, width)
    labelled = [member for member in members if member.id in (labels or {})]
    if labels and len(labelled) <= MEMBERS_LABELLED:
        gap = (width / 2 + 1) / 72
        beside = {
            kind: axes.transData + ScaledTranslation(*offset, canvas.figure.dpi_scale_trans)
            for kind, offset in (("column", (gap, 0.0)), ("beam", (0.0, 1.4 * gap)))
        }
        for member in labelled:
            x, z = ends_m(layout, member).mean(axis=0)
            words = canvas.say(labels[member.id], _LABEL_LETTERS)
            draw_label(axes, x, z, words, transform=beside[member.kind], **_ALIGNMENTS[member.kind])
    axes.margins(0.09, 0.05)
    return axes


def draw_lines(axes: Any, lines: Iterable[Points], **style: Any) -> None:
    """Many lines as one path, which keeps the picture of a large frame small."""
    axes.plot(*np.concatenate([part for line in lines for part in (line, _GAP)]).T, **style)


def draw_label(axes: Any, x: float, z: float, words: str, **style: Any) -> None:
    style = {"ha": "center", "va": "center", "fontsize": _LABEL_POINTS, **style}
    axes.text(x, z, words, in_layout=False, **style)


def draw_key(canvas: Canvas, axes: Any, entries: Sequence[tuple[str, Words]], columns: int) -> None:
    """What the colours mean, under one frame; or under the whole figure, with `axes` None."""
    from matplotlib.lines import Line2D

    handles = [Line2D([], [], color=colour, linewidth=3.5) for colour, _ in entries]
    words = [canvas.say(meaning) for _, meaning in entries]
    style = {"ncols": columns, "fontsize": 7.5, "handlelength": 1.0, "columnspacing": 1.2}
    if axes is None:
        canvas.figure.legend(handles, words, loc="lower center", borderaxespad=0, **style)
    else:
        axes.legend(handles, words, loc="upper center", bbox_to_anchor=(0.5, 0), **style)


def _draw_supports(axes: Any, layout: Layout, members: Sequence[FrameMember], width: float) -> None:
    supports = defaultdict(list)
    for index in sorted({joint for member in members for joint in (member.start, member.end)}):
        joint = layout.joints[index]
        if any(joint.restraints):
            marker = "_" if joint.restraints[2] else "^" if all(joint.restraints[:2]) else "o"
            supports[marker].append((joint.x_m, joint.z_m))
    scale = 1.0 if len(members) <= MEMBERS_LABELLED else min(width / 2, 1.0)
    for marker, points in supports.items():
        size, edge = (11, 2.2) if marker == "_" else (6, 1.0)
        axes.plot(
            *np.transpose(points),
            linestyle="none",
            marker=marker,
            markersize=size * scale,
            markeredgewidth=edge * scale,
            color=palette.INK,
            markerfacecolor="white",
        )
