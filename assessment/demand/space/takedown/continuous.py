"""What the continuity of joists adds to the reactions of simple spans, by the equation of three moments.

The joists have one stiffness, and bear on knife edges. As in `one_way`, they run along the real axis, s.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from assessment.building.space import Panel, SpaceLayout
from assessment.building.space.polygons import NEAR_M, sides
from assessment.core.arrays import Array
from assessment.demand.space.takedown.bearers import Bearers, Share, Shares
from assessment.demand.space.takedown.one_way import crossings, joist_direction


class _Chord(NamedTuple):
    """The part of a joist that lies in one panel."""

    start_m: float
    end_m: float
    panel: int
    is_cantilever: bool


@lru_cache(maxsize=2)
def continuity_shares(layout: SpaceLayout, continuous: frozenset[str]) -> Shares:
    """For the one-way panels with those ids. Each panel's add up to nothing."""
    shares: list[Share] = []
    alike: dict[Hashable, list[Share]] = {}
    numbered = (pair for pair in enumerate(layout.floors) if pair[1].id in continuous)
    for level, own in groupby(numbered, key=lambda pair: pair[1].level):
        panels, bearers = dict(own), Bearers(layout, level)
        numbers = list(panels)
        plan = (
            bearers.ends.tobytes(),
            *((p.outline_m, p.cell, p.span, p.is_cantilever) for p in panels.values()),
        )
        if plan not in alike:
            alike[plan] = list(_of_plan(list(panels.values()), bearers))
        shares += (
            each._replace(panel=numbers[each.panel], bar=bearers.bars[each.bar]) for each in alike[plan]
        )
    return Shares.of(shares)


def _of_plan(panels: Sequence[Panel], bearers: Bearers) -> Iterator[Share]:
    """Each share has a position in `panels` and a row of `bearers`."""
    by_direction: dict[complex, dict[int, Panel]] = defaultdict(dict)
    for number, panel in enumerate(panels):
        by_direction[joist_direction(panel)][number] = panel
    for direction, own in by_direction.items():
        turn = direction.conjugate()
        bars = bearers.ends * turn
        outlines = {
            number: np.array([(complex(*a), complex(*b)) for a, b in sides(panel.outline_m)]) * turn
            for number, panel in own.items()
        }
        breaks_m = np.unique(np.concatenate([bars, *outlines.values()]).imag).tolist()
        for strip in (pair for pair in pairwise(breaks_m) if pair[1] - pair[0] > NEAR_M):
            for run in _runs(own, outlines, sum(strip) / 2):
                yield from _on_strip(run, bars, bearers.lengths_m, strip)


def _runs(panels: Mapping[int, Panel], outlines: Mapping[int, np.ndarray], t_m: float) -> list[list[_Chord]]:
    """The joists at that t, each as the chords that follow one another."""
    chords = [
        _Chord(float(s_m.min()), float(s_m.max()), number, panels[number].is_cantilever)
        for number, outline in outlines.items()
        if (s_m := crossings(outline, t_m)[1]).size
    ]
    runs: list[list[_Chord]] = []
    for chord in sorted(chords):
        if not runs or chord.start_m - runs[-1][-1].end_m >= NEAR_M:
            runs.append([])
        runs[-1].append(chord)
    return runs


def _on_strip(
    run: Sequence[_Chord], bars: np.ndarray, lengths_m: Array, strip: tuple[float, float]
) -> Iterator[Share]:
    """The joist in the middle of the strip stands for all of it."""
    rows, s_m = crossings(bars, sum(strip) / 2)
    order = np.argsort(s_m)
    order = order[(s_m[order] > run[0].start_m - NEAR_M) & (s_m[order] < run[-1].end_m + NEAR_M)]
    order = order[np.diff(s_m[order], prepend=-np.inf) > NEAR_M]
    rows, supports_m = rows[order], s_m[order]
    if len(rows) < 3:
        return
    rise = (bars[rows, 1] - bars[rows, 0]).imag
    x_m = np.sort(np.clip((np.array(strip)[:, None] - bars[rows, 0].imag) / rise, 0, 1), axis=0)
    stretches = (x_m * lengths_m[rows]).T.tolist()
    for chord in run:
        for is_of_edge, terms in _load_terms(chord, supports_m, run).items():
            loads = _added_reactions(np.diff(supports_m), terms) * np.abs(rise) / lengths_m[rows]
            for row, (from_m, to_m), load in zip(rows.tolist(), stretches, loads.tolist(), strict=True):
                yield Share(chord.panel, row, from_m, to_m, load, load, is_of_edge=is_of_edge)


def _load_terms(chord: _Chord, supports_m: Array, run: Sequence[_Chord]) -> dict[bool, Array]:
    """6EI times the kink that simple spans would have over each inner support.

    They are of a unit load on the chord and, under the key True, of one on its free edge.
    """
    spans_m = np.diff(supports_m)
    covered_m = np.clip(np.array([[chord.start_m], [chord.end_m]]) - supports_m[:-1], 0, spans_m)

    def at_the_far_end(x_m: Array) -> Array:
        return np.asarray(np.ptp(spans_m * x_m**2 / 2 - x_m**4 / (4 * spans_m), axis=0))

    terms = {False: at_the_far_end(covered_m)[:-1] + at_the_far_end(spans_m - covered_m)[1:]}
    for end, sense in ((0, -1), (-1, 1)) if chord.is_cantilever else ():
        near_m, far_m = np.sort(np.maximum(sense * (np.array(chord[:2]) - supports_m[end]), 0))
        # A cantilever's moment turns the other end of the span behind it.
        terms[False][end] -= (far_m**2 - near_m**2) / 2 * spans_m[end]
        if chord is run[end] and far_m > NEAR_M:
            terms.setdefault(True, np.zeros(len(spans_m) - 1))[end] -= far_m * spans_m[end]
    return terms


def _added_reactions(spans_m: Array, terms: Array) -> Array:
    """At every support: M₀·L₁ + 2M₁·(L₁ + L₂) + M₂·L₂ = −term, at each inner one (Clapeyron)."""
    shared = np.diag(spans_m[1:-1], 1)
    moments = np.linalg.solve(np.diag(2 * (spans_m[:-1] + spans_m[1:])) + shared + shared.T, -terms)
    return np.diff(np.diff(moments, prepend=0.0, append=0.0) / spans_m, prepend=0.0, append=0.0)
