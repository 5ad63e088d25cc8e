"""Several views on one figure. It is one set of axes in cm, and like shapes are one path, which is quick."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np

from assessment.core.arrays import Array
from assessment.core.text import Words
from assessment.core.wording import number
from assessment.report import palette
from assessment.report.figures import Canvas
from assessment.report.plans.views import Point, Shape, View, bounds_m

if TYPE_CHECKING:
    from matplotlib.path import Path

WIDTH_CM = 17.0
SMALL_PT = 7.0
LINE_CM = 0.36
LETTER_CM = 0.125
"""The mean width of a letter of `SMALL_PT`."""
_TITLE_CM, _LEFT_CM, _RIGHT_CM, _NAMES_CM = 0.5, 0.6, 0.35, 0.55
FRAME_CM = _TITLE_CM + _NAMES_CM + 0.1
"""The height that a view takes besides its drawing."""
LARGE_PLAN = 300
"""Past this many members, a plan needs half the page's width to be read."""
_LARGEST_CM_PER_M = 0.5
_NAME_LETTERS = 4
_NAMES_APART_CM = 0.26
_HATCH_APART_CM, _HATCH_PT = 0.2, 0.45


class Sheet:
    """Positions are in cm from the bottom left corner of the figure."""

    def __init__(self, canvas: Canvas, height_cm: float) -> None:
        canvas.figure.set_layout_engine("none")
        self.canvas = canvas
        self.axes = canvas.figure.add_axes((0, 0, 1, 1), xlim=(0, WIDTH_CM), ylim=(0, height_cm))
        self.axes.set_axis_off()

    def write(self, at: Iterable[float], words: Words, room_cm: float = WIDTH_CM, **style: Any) -> None:
        style = {"fontsize": SMALL_PT, "ha": "center", "va": "center_baseline", **style}
        letters = int(room_cm / LETTER_CM * SMALL_PT / style["fontsize"])
        self.axes.text(*at, self.canvas.say(words, max(letters, 2)), **style)

    def stroke(self, lines: Sequence[Array], colour: str, width_pt: float, **style: Any) -> None:
        self._path(lines, False, fill=False, edgecolor=colour, linewidth=width_pt, **style)

    def fill(self, polygons: Sequence[Array], colour: str, edge: str = "none", **style: Any) -> None:
        self._path(polygons, True, facecolor=colour, edgecolor=edge, **{"linewidth": 0.4} | style)

    def hatch(self, polygons: Sequence[Array], colour: str, **style: Any) -> None:
        """With real lines. A browser prints a pattern as a coarse picture, in which they fade."""
        if not len(polygons):
            return
        corners = np.vstack(polygons)
        (left, bottom), (right, top) = corners.min(axis=0), corners.max(axis=0)
        feet = np.arange(left - (top - bottom), right, _HATCH_APART_CM)
        lines = [np.array([(x, bottom), (x + top - bottom, top)]) for x in feet]
        self.stroke(lines, colour, _HATCH_PT, label="hatch", **style)
        self.axes.patches[-1].set_clip_path(_path_of(polygons, is_closed=True), self.axes.transData)

    def dots(self, points: Sequence[Array], marker: str, size_pt: float, **style: Any) -> None:
        if len(points):
            x, y = np.transpose(points)
            self.axes.plot(x, y, linestyle="none", marker=marker, markersize=size_pt, zorder=3, **style)

    def _path(self, shapes: Sequence[Array], is_closed: bool, **style: Any) -> None:
        from matplotlib.patches import PathPatch

        if len(shapes):
            # `add_patch` would walk the path, to find limits that are already set.
            self.axes.add_artist(PathPatch(_path_of(shapes, is_closed=is_closed), **style))


def _path_of(shapes: Sequence[Array], *, is_closed: bool) -> "Path":
    from matplotlib.path import Path

    parts = [np.vstack([shape, shape[:1]]) for shape in shapes] if is_closed else shapes
    sizes = np.array([len(part) for part in parts])
    codes = np.full(sizes.sum(), Path.LINETO, dtype=Path.code_type)
    codes[np.cumsum(sizes) - sizes] = Path.MOVETO
    if is_closed:
        codes[np.cumsum(sizes) - 1] = Path.CLOSEPOLY
    return Path(np.vstack(parts), codes)


@dataclass(frozen=True, kw_only=True)
class Box:
    """The room of each view of a figure. All its plans share a scale and an origin."""

    width_cm: float
    tallest_cm: float
    """Of the drawing alone."""
    margin_cm: float = 0.0
    """For dimensions, to the right of the drawing and under it."""

    def scale(self, bounds: Array) -> float:
        """In cm a metre."""
        room = np.array([self.width_cm - _LEFT_CM - _RIGHT_CM - self.margin_cm, self.tallest_cm])
        return float(min(*room / np.maximum(bounds[1] - bounds[0], 1e-3), _LARGEST_CM_PER_M))

    def drawn_width_cm(self, bounds: Array) -> float:
        return _LEFT_CM + float(np.ptp(bounds[:, 0])) * self.scale(bounds) + _RIGHT_CM + self.margin_cm

    def height_cm(self, bounds: Array) -> float:
        return (
            _TITLE_CM + float(bounds[1, 1] - bounds[0, 1]) * self.scale(bounds) + _NAMES_CM + self.margin_cm
        )


def shared_bounds_m(views: Sequence[View]) -> dict[View, Array]:
    plans = [view for view in views if view.level is not None]
    of_plans = bounds_m(plans) if plans else None
    return {view: bounds_m([view]) if view.level is None or of_plans is None else of_plans for view in views}


@dataclass(frozen=True)
class Panel:
    """One view at its place on a sheet."""

    sheet: Sheet
    view: View
    box: Box
    bounds: Array
    corner_cm: Point
    """The top left corner of its box."""

    @property
    def scale(self) -> float:
        return self.box.scale(self.bounds)

    def at(self, points_m: Shape | Point | Array) -> Array:
        top_left_m = np.array([self.bounds[0, 0], self.bounds[1, 1]])
        top_left_cm = np.add(self.corner_cm, (_LEFT_CM, -_TITLE_CM - 0.1))
        placed: Array = top_left_cm + (np.asarray(points_m) - top_left_m) * self.scale
        return placed

    def title(self, words: Words) -> None:
        left, top = self.corner_cm
        style = {"ha": "left", "fontsize": 8, "fontweight": "bold"}
        self.sheet.write((left + 0.1, top - 0.2), words, self.box.width_cm - 0.4, **style)

    def grid(self) -> None:
        """The lines with their names, below and to the left, leaving out the names that would overlap."""
        (low, high), strokes = self.at(self.bounds), []
        # Across an elevation a line would pass for a member.
        reach = low if self.view.level is None else high
        for axis in (0, 1):
            named: list[float] = []
            for along, name, _ in self._columns_first(axis):
                ends = np.full((2, 2), along)
                ends[:, 1 - axis] = low[1 - axis] - 0.14, reach[1 - axis]
                strokes.append(ends)
                name = name if len(name) <= _NAME_LETTERS else name[: _NAME_LETTERS - 1] + "…"
                apart_cm = max(_NAMES_APART_CM, (len(name) + 1) * LETTER_CM * (axis == 0))
                if all(abs(along - other) >= apart_cm for other in named):
                    named.append(along)
                    ends = ends - 0.17 * np.eye(2)[1 - axis]
                    self.sheet.axes.text(*ends[0], name, **_GRID_NAME)
        self.sheet.stroke(strokes, palette.RULE, 0.4, zorder=0.5)

    def dimensions(self) -> None:
        """Between the lines, below and to the right; or the whole length, where those would not fit."""
        (low, high), strokes = self.at(self.bounds), []
        for axis, across in ((0, low[1] - 0.85), (1, high[0] + 0.5)):
            lines = self._lines(axis)
            gaps_cm = np.diff([along for along, *_ in lines])
            if len(lines) > 2 and np.median(gaps_cm) < 5 * LETTER_CM:
                lines = [lines[0], lines[-1]]
            for (start, _, from_m), (end, _, to_m) in pairwise(lines):
                tick = np.array([[0, -0.06], [0, 0.06], [0, 0]])
                line = np.vstack([np.add(tick, (start, across)), np.add(tick[::-1], (end, across))])
                strokes.append(line[:, ::-1] if axis else line)
                if end - start > 2.5 * LETTER_CM:
                    at = (start + end) / 2, across + (-0.16 if axis else 0.16)
                    style: dict[str, Any] = {
                        "rotation": 90 * axis,
                        "rotation_mode": "anchor",
                        "fontsize": 6.5,
                    }
                    self.sheet.write(at[::-1] if axis else at, number(to_m - from_m), **style)
        self.sheet.stroke(strokes, palette.MUTED, 0.4)

    def _columns_first(self, axis: int) -> list[tuple[float, str, float]]:
        """A line of columns keeps its name before one beside it, such as a balcony's edge."""
        posts = ([corner[axis] for corner in shape] for shape in self.view.posts.values())
        spans_m = {(min(own), max(own)) for own in posts}
        return sorted(
            self._lines(axis), key=lambda line: not any(low <= line[2] <= high for low, high in spans_m)
        )

    def _lines(self, axis: int) -> list[tuple[float, str, float]]:
        """Those that cross the drawing: the position of each in cm, its name, and its position in m."""
        low_m, high_m = self.bounds[:, axis]
        own = {
            line.position_m: line.name
            for line in reversed(self.view.grid)
            if line.axis == axis and low_m - 1e-6 <= line.position_m <= high_m + 1e-6
        }
        return [(float(self.at((at_m, at_m))[axis]), own[at_m], at_m) for at_m in sorted(own)]


_GRID_NAME = {"fontsize": SMALL_PT, "ha": "center", "va": "center_baseline", "color": palette.MUTED}
