"""The plans of what the file describes: grid, dimensions, members, floors and their loads."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping, Sequence
from functools import partial

import numpy as np

from assessment.core.arrays import Array
from assessment.core.text import Text, Words
from assessment.core.wording import formula, join, names, phrase, tr
from assessment.evaluation.answer.places import floor_words
from assessment.report import palette
from assessment.report.document import Block, Figure
from assessment.report.figures import Canvas
from assessment.report.findings import Findings
from assessment.report.plans.sheet import LARGE_PLAN, LINE_CM, WIDTH_CM, Box, Panel, Sheet
from assessment.report.plans.views import View, alike, bounds_m, drawn_with, title_of, views_of
from assessment.report.view.scene import DrawnFloor

Loads = tuple[tuple[str, float], ...]

_PLANS_A_FIGURE, _MOST_PLANS = 4, 12
_LOADS_LISTED = 4
_MOST_FLOORS_LETTERED = 60
_LEAST_MARKED_CM = 0.28
_LEAST_COLUMN_CM = 0.07
_SHADES = ("#eef3f8", "#fbefd5", "#dcecdf", "#e9dff0")
_SPANS = {"x": tr("spans along x"), "y": tr("spans along y")}
_BOTH_WAYS = tr("spans both ways")
_BEAM = "#b9c6d3"


def floor_plans(findings: Findings) -> list[Block]:
    """Floors that are alike share a plan. Nothing where the file places no member in plan."""
    groups = alike((view for view in views_of(findings.building) if view.level is not None), _likeness)
    shown, rest = groups[:_MOST_PLANS], [view.level or 0 for group in groups[_MOST_PLANS:] for view in group]
    if not shown:
        return []
    bounds = bounds_m(group[0] for group in shown)
    figures: list[Block] = []
    for start in range(0, len(shown), _PLANS_A_FIGURE):
        own = shown[start : start + _PLANS_A_FIGURE]
        caption = [tr("Plans of the floors, each with the columns under it. Dimensions are in m.")]
        if any(group[0].floors for group in own):
            caption.append(tr("An arrow shows which way a floor spans, and a cross marks an opening."))
        if any(len({frozenset(view.posts.values()) for view in group}) > 1 for group in own):
            caption.append(tr("Where floors share a plan, its columns have the size of the lowest."))
        if rest and start + _PLANS_A_FIGURE >= len(shown):
            caption.append(phrase("Not drawn: {floors}.", floors=floor_words(rest)))
        figures.append(_figure(join(caption, " "), own, bounds))
    return figures


def _likeness(view: View) -> Hashable:
    floors = {floor.id: (floor.span, _loads(floor)) for floor in view.floors}
    return drawn_with(view, {**view.widths_m, **floors})


def _loads(floor: DrawnFloor) -> Loads:
    return tuple((action, round(load, 2)) for action, load in floor.loads_kn_m2.items())


def _load_types(view: View) -> list[Loads]:
    """The commonest first."""
    return [loads for loads, _ in Counter(map(_loads, view.floors)).most_common()]


def _figure(caption: Text, groups: Sequence[Sequence[View]], bounds: Array) -> Figure:
    across = min(len(groups), 2)
    tallest_cm = (6.0 if len(groups) == 1 else 4.4) * (1.6 if len(groups[0][0].shapes) > LARGE_PLAN else 1)
    box = Box(width_cm=WIDTH_CM / across, tallest_cm=tallest_cm, margin_cm=0.6)
    listed = max(min(len(_load_types(group[0])), _LOADS_LISTED + 1) for group in groups)
    # A lone plan stands in the middle.
    left_cm = max(WIDTH_CM - box.drawn_width_cm(bounds), 0) / 2 if across == 1 else 0.0
    row_cm = box.height_cm(bounds) + LINE_CM * listed + 0.3
    height_cm = row_cm * -(-len(groups) // across)

    def draw(canvas: Canvas) -> None:
        sheet = Sheet(canvas, height_cm)
        for position, group in enumerate(groups):
            row, column = divmod(position, across)
            panel = Panel(
                sheet, group[0], box, bounds, (left_cm + column * box.width_cm, height_cm - row * row_cm)
            )
            panel.title(title_of(group))
            panel.grid()
            panel.dimensions()
            _draw_floors(panel)
            _draw_members(panel)

    return Figure(caption, draw, height_cm=height_cm)


def _draw_members(panel: Panel) -> None:
    view, sheet = panel.view, panel.sheet
    beams = [panel.at(_band(view.lines[name], width_m)) for name, width_m in view.widths_m.items()]
    sheet.fill(beams, _BEAM, palette.BLUE, linewidth=0.25)
    strips = [panel.at(ends) for name, ends in view.lines.items() if name not in view.widths_m]
    sheet.stroke(strips, palette.MUTED, 0.5, linestyle=(0, (4, 3)))
    posts = [panel.at(outline) for outline in view.posts.values()]
    is_tiny = any(np.ptp(post, axis=0).max() < _LEAST_COLUMN_CM for post in posts)
    sheet.fill(posts, palette.INK, palette.INK, linewidth=1.0 if is_tiny else 0.3)


def _band(ends: Sequence[Sequence[float]], width_m: float) -> Array:
    start, end = np.array(ends)
    side = (end - start)[::-1] * (-1, 1) * width_m / 2 / np.hypot(*end - start)
    return np.array([start - side, end - side, end + side, start + side])


def _draw_floors(panel: Panel) -> None:
    view, sheet = panel.view, panel.sheet
    types = {loads: position for position, loads in enumerate(_load_types(view))}
    outlines = {name: panel.at(outline) for name, outline in view.areas.items()}
    for position, shade in enumerate((*_SHADES, "white")):
        own = (each for each in view.floors if min(types[_loads(each)], _LOADS_LISTED) == position)
        sheet.fill([outlines[each.id] for each in own], shade, palette.MUTED, linewidth=0.3, zorder=0.4)
    arrows: list[Array] = []
    unmarked: dict[Loads, list[Text]] = defaultdict(list)
    is_lettered = len(types) > 1
    for floor in view.floors:
        centre, size = outlines[floor.id].mean(axis=0), np.ptp(outlines[floor.id], axis=0)
        if size.min() < _LEAST_MARKED_CM:
            unmarked[_loads(floor)].append(_SPANS.get(floor.span, _BOTH_WAYS))
            continue
        axes = {"x": [0], "y": [1]}.get(floor.span, [0, 1])
        arrows += (_arrow(centre, axis, min(0.28 * size[axis], 0.35)) for axis in axes)
        position = types[_loads(floor)]
        # In a large plan only the floors that differ from the usual one are lettered.
        if is_lettered and position < _LOADS_LISTED and (position or len(outlines) <= _MOST_FLOORS_LETTERED):
            shift = np.minimum(size / 4, 0.2) * (floor.span != "x", floor.span != "y")
            sheet.write(centre + shift, _letter(position), fontsize=6.5)
    sheet.stroke(arrows, palette.MUTED, 0.5)
    crosses = [panel.at(diagonal) for diagonal in _openings(view)]
    sheet.stroke(crosses, palette.MUTED, 0.4, zorder=0.6)
    _list_loads(panel, types, unmarked)


def _letter(position: int) -> str:
    return "abcd"[position]


def _arrow(centre: Array, axis: int, half_cm: float) -> Array:
    """With a barb at each end, as floors are marked on a drawing."""
    barb = min(0.09, half_cm / 2)
    points = np.array([(barb - half_cm, barb), (-half_cm, 0), (half_cm, 0), (half_cm - barb, -barb)])
    arrow: Array = centre + (points[:, ::-1] if axis else points)
    return arrow


def _openings(view: View) -> list[Array]:
    """The diagonals of each cell of the grid that has no floor, and has floors on its four sides."""
    xs, ys = (np.unique([line.position_m for line in view.grid if line.axis == axis]) for axis in (0, 1))
    covered = np.zeros((max(len(xs) - 1, 0), max(len(ys) - 1, 0)), dtype=bool)
    for outline in view.areas.values():
        low, high = np.min(outline, axis=0) + 1e-6, np.max(outline, axis=0) - 1e-6
        cells = (
            slice(max(np.searchsorted(lines, low[axis]) - 1, 0), np.searchsorted(lines, high[axis]))
            for axis, lines in enumerate((xs, ys))
        )
        covered[tuple(cells)] = True
    is_open = ~covered
    for axis in (0, 1):
        passed = partial(np.logical_or.accumulate, axis=axis)
        is_open &= passed(covered) & np.flip(passed(np.flip(covered, axis)), axis)
    return [
        np.array([(xs[i], ys[j + side]), (xs[i + 1], ys[j + 1 - side])])
        for i, j in np.argwhere(is_open)
        for side in (0, 1)
    ]


def _list_loads(panel: Panel, types: Mapping[Loads, int], unmarked: Mapping[Loads, Sequence[Text]]) -> None:
    """With the spans of the floors that are too small for an arrow."""
    left, top = panel.corner_cm
    top -= panel.box.height_cm(panel.bounds) + LINE_CM / 2
    for loads, position in list(types.items())[: _LOADS_LISTED + 1]:
        words: Words = tr("White floors have other loads.")
        if position < _LOADS_LISTED:
            terms = [formula("{action} {load:g}", action=action, load=load) for action, load in loads]
            words = formula("kN/m²: {terms}", terms=join(terms, "; ")) if terms else tr("No load of its own.")
            if loads in unmarked:
                words = formula("{loads} ({spans})", loads=words, spans=names(unmarked[loads]))
        at = np.array([left + 0.75, top - position * LINE_CM])
        swatch = at + np.array([(-0.17, -0.14), (0.17, -0.14), (0.17, 0.14), (-0.17, 0.14)])
        panel.sheet.fill([swatch], (*_SHADES, "white")[position], palette.MUTED)
        if len(types) > 1 and position < _LOADS_LISTED:
            panel.sheet.write(at, _letter(position), fontsize=6.5)
        panel.sheet.write(
            (at[0] + 0.3, at[1]), words, min(panel.box.width_cm, WIDTH_CM - left) - 1.1, ha="left"
        )
