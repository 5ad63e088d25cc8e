"""The lines of joists in a structure: through each floor, where its joists are longest.

A level is seen turned so that its joists run along the real axis, s. The imaginary one, t, runs across them.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from assessment.building import Building
from assessment.building.space import Panel
from assessment.building.space.polygons import NEAR_M, sides
from assessment.building.space.tables import BY_THE_CODE
from assessment.codes.dbse import imposed
from assessment.core.errors import InputError
from assessment.core.wording import phrase
from assessment.demand.joists.lines import JoistLine, JoistSpan
from assessment.demand.space.model import StructureModel
from assessment.demand.space.takedown.bearers import Bearers
from assessment.demand.space.takedown.one_way import crossings, joist_direction

_TRIED = (0.5, 0.01, 0.99)
"""The parts of a panel's width at which its joists are measured."""


class _Chord(NamedTuple):
    start_m: float
    end_m: float
    panel: Panel
    loads_kn_m2: dict[str, float]


def _area_loads_kn_m2(building: Building) -> dict[str, dict[str, float]]:
    """By panel and action. An imposed load that is left to the code is its uniform one alone."""
    loading = StructureModel.of(building).loading
    found: dict[str, dict[str, float]] = defaultdict(dict)
    for name, loads in loading.floor_loads_kn_m2.items():
        for panel, load in zip(loading.layout.floors, loads.tolist(), strict=True):
            if panel.entry.loads_kn_m2.get(name) == BY_THE_CODE:
                found[panel.id][name] = imposed.LOADS[loading.row_of(name)].uniform_kn_m2
            elif load or name in panel.entry.loads_kn_m2:
                found[panel.id][name] = load
    return found


def lines_in_structure(building: Building) -> Iterator[JoistLine]:
    if building.structure is None:
        return
    layout, alike = building.structure.layout(), defaultdict(list)
    for panel in layout.floors:
        if panel.entry.joists is not None and panel.span in ("x", "y"):
            alike[panel.level, joist_direction(panel)].append(panel)
    times: Counter[str] = Counter()
    loads = _area_loads_kn_m2(building) if alike else {}
    for (level, direction), panels in alike.items():
        turn = direction.conjugate()
        bars = Bearers(layout, level).ends * turn
        outlines = {
            each.id: np.array([(complex(*a), complex(*b)) for a, b in sides(each.outline_m)]) * turn
            for each in panels
        }
        checked_m: dict[str, float] = defaultdict(float)
        for panel in panels:
            t_m, length_m = _longest_joist(outlines[panel.id], bars)
            if length_m <= checked_m[panel.id] + NEAR_M:
                continue
            run = _run(
                panel,
                [
                    _Chord(s.min(), s.max(), each, loads[each.id])
                    for each in panels
                    if (s := crossings(outlines[each.id], t_m)[1]).size
                ],
            )
            line = _line(run, crossings(bars, t_m)[1])
            for chord in run:
                checked_m[chord.panel.id] = max(
                    checked_m[chord.panel.id], _span_m(outlines[chord.panel.id], bars, t_m)
                )
            yield _with_own_ids(line, times)


def _longest_joist(outline: np.ndarray, bars: np.ndarray) -> tuple[float, float]:
    """Its t, and its span. The one in the middle is taken unless another is longer."""
    low, high = outline.imag.min(), outline.imag.max()
    tried = [(t_m, _span_m(outline, bars, t_m)) for t_m in low + (high - low) * np.array(_TRIED)]
    longest = max(tried, key=lambda pair: pair[1])
    return longest if longest[1] > tried[0][1] + NEAR_M else tried[0]


def _span_m(outline: np.ndarray, bars: np.ndarray, t_m: float) -> float:
    """The longest stretch of the panel at that t which no beam crosses."""
    ends, beams = crossings(outline, t_m)[1], crossings(bars, t_m)[1]
    return float(np.diff(np.sort(np.append(ends, np.clip(beams, ends.min(), ends.max())))).max())


def _run(panel: Panel, chords: Sequence[_Chord]) -> list[_Chord]:
    """The chords that follow one another through that panel, and whose joists can be one beam."""
    runs: list[list[_Chord]] = []
    for chord in sorted(chords, key=lambda chord: chord.start_m):
        last = runs[-1][-1] if runs else None
        if last is not None and chord.start_m - last.end_m < NEAR_M and _kind(last) == _kind(chord):
            runs[-1].append(chord)
        else:
            runs.append([chord])
    return next(run for run in runs if any(chord.panel is panel for chord in run))


def _kind(chord: _Chord) -> tuple[float, bool]:
    joists = chord.panel.entry.joists
    assert joists is not None
    return joists.spacing_m, joists.catalogue is None


def _line(run: Sequence[_Chord], beams_m: np.ndarray) -> JoistLine:
    first, last = float(run[0].start_m), float(run[-1].end_m)
    crossed = np.sort(beams_m[(beams_m > first - NEAR_M) & (beams_m < last + NEAR_M)])
    supports = crossed[np.diff(crossed, prepend=-np.inf) > NEAR_M].tolist()
    overhangs = (not supports or supports[0] > first + NEAR_M, not supports or supports[-1] < last - NEAR_M)
    for projects, chord in zip(overhangs, (run[0], run[-1]), strict=True):
        if projects and not (supports and chord.panel.is_cantilever):
            cause = phrase(
                "the joists of floor {id} run on into a floor that has other `joists`, or none, with no "
                "beam between them",
                id=chord.panel.id,
            )
            raise InputError(cause, "structure.floors")
    bounds = [first] * overhangs[0] + supports + [last] * overhangs[1]
    spans = [_span(run, *pair) for pair in pairwise(bounds)]
    for number, chord in ((0, run[0]), (-1, run[-1])):
        if overhangs[number]:
            tip_m = 0.0 if number == 0 else spans[number].length_m
            edge = tuple((name, load, tip_m) for name, load in chord.panel.entry.edge_loads_kn_m.items())
            spans[number] = replace(spans[number], line_loads=edge)
    return JoistLine(name=spans[0].id, spans=tuple(spans), overhangs=overhangs, axis=run[0].panel.span)


def _span(run: Sequence[_Chord], start_m: float, end_m: float) -> JoistSpan:
    """A span through several panels takes the joists of the longest, and the heaviest of each load."""
    overlaps = [(min(chord.end_m, end_m) - max(chord.start_m, start_m), chord) for chord in run]
    longest = max(overlaps, key=lambda pair: pair[0])[1].panel
    chords = [chord for overlap_m, chord in overlaps if overlap_m > NEAR_M or chord.panel is longest]
    loads: dict[str, float] = {}
    for chord in chords:
        for name, load in chord.loads_kn_m2.items():
            loads[name] = max(load, loads.get(name, 0.0), key=abs)
    assert longest.entry.joists is not None
    return JoistSpan(
        id=longest.id,
        hosts=tuple(chord.panel.id for chord in chords),
        length_m=end_m - start_m,
        joists=longest.entry.joists,
        loads_kn_m2=loads,
    )


def _with_own_ids(line: JoistLine, times: Counter[str]) -> JoistLine:
    """A panel's second span is numbered after it."""
    spans = []
    for span in line.spans:
        times[span.id] += 1
        spans.append(span if times[span.id] == 1 else replace(span, id=f"{span.id}/{times[span.id]}"))
    return replace(line, name=spans[0].id, spans=tuple(spans))
