"""One-way floors: each joist is a simple span between the beams that it crosses, or a cantilever.

A panel is seen turned so that its joists run along the real axis, s. The imaginary one, t, runs across them.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from assessment.building.space import Panel
from assessment.building.space.polygons import NEAR_M, sides
from assessment.core.arrays import Array, Indices
from assessment.core.wording import phrase, tr
from assessment.demand.space.takedown.bearers import Bearers, Share, adding_up, refusal

LONGEST_JOIST_M = 8.0
"""Past a grid line with no beam. A longer span there is more likely a beam that was left out."""
_LARGEST_WEDGE = 0.25
"""The part of a panel that may lie beside its joists, along a skew side with no beam."""
_GAUSS = np.array([-1.0, 1.0]) / math.sqrt(3)
_THINNEST_M = 1e-6


class _Joist(NamedTuple):
    """What carries the part of a joist that lies in one panel."""

    bearers: tuple[int, ...]
    """Rows of `Bearers`, in order along it."""
    overhangs: tuple[bool, bool]
    """Whether it projects before the first, and past the last."""
    free_edges: tuple[bool, bool]
    """Whether the floor ends there too."""


def one_way_shares(panels: Mapping[int, Panel], bearers: Bearers) -> Iterator[Share]:
    alike = defaultdict(list)
    for number, panel in panels.items():
        if panel.span in ("x", "y"):
            alike[panel.span, panel.is_cantilever, joist_direction(panel)].append(number)
    for (span, is_cantilever, direction), numbers in alike.items():
        # A cantilever's bars may also be anchored in a slab.
        running = (span, "both", "flat") if is_cantilever else (span,)
        view = _View(direction, bearers, [panel for panel in panels.values() if panel.span in running])
        for number in numbers:
            yield from view.shares(number, panels[number])


def joist_direction(panel: Panel) -> complex:
    """A unit vector in plan. In a cell of the grid it follows the two sides, even if they were moved."""
    if panel.cell is None:
        return 1 + 0j if panel.span == "x" else 1j
    a, b, c, d = (complex(*corner) for corner in panel.outline_m)
    both = b - a + c - d if panel.span == "x" else d - a + c - b
    return complex(round(both.real / abs(both), 12), round(both.imag / abs(both), 12))


class _View:
    """A level, seen along one direction of joists."""

    def __init__(self, direction: complex, bearers: Bearers, floors: list[Panel]) -> None:
        self.turn, self.bearers = direction.conjugate(), bearers
        self.bars = bearers.ends * self.turn
        self.sides = np.concatenate([self._sides(panel) for panel in floors])
        self.owners = np.repeat(np.arange(len(floors)), [len(panel.outline_m) for panel in floors])
        self.breaks_m = np.unique(np.append(self.bars.imag, self.sides.imag))

    def shares(self, number: int, panel: Panel) -> list[Share]:
        own = self._sides(panel)
        shares: list[Share] = []
        lost_m2, projects = 0.0, False
        for low, high, joist in self._strips(panel, own):
            t_m = (low + high) / 2 + (high - low) / 2 * _GAUSS
            extents = np.array([np.sort(crossings(own, t)[1])[[0, -1]] for t in t_m])
            if joist.bearers and (panel.is_cantilever or not any(joist.overhangs)):
                shares += self._on_strip(number, joist, (low, high), t_m, extents)
                projects |= any(joist.overhangs)
                continue
            lengths_m = _at_the_ends(extents[:, 1] - extents[:, 0])
            lost_m2 += lengths_m.mean() * (high - low)
            is_sliver = high - low < NEAR_M or lengths_m.min() < NEAR_M
            if not is_sliver or lost_m2 > _LARGEST_WEDGE * panel.area_m2:
                raise _unborne(panel, joist)
        if not shares:
            raise _unborne(panel, _Joist((), (True, True), (True, True)))
        if panel.is_cantilever and not projects:
            raise refusal(
                panel, tr("is a `cantilever`, but has a beam at both ends; remove the key, or a beam")
            )
        return adding_up(shares, panel)

    def _sides(self, panel: Panel) -> np.ndarray:
        return np.array([(complex(*a), complex(*b)) for a, b in sides(panel.outline_m)]) * self.turn

    def _strips(self, panel: Panel, own: np.ndarray) -> Iterator[tuple[float, float, _Joist]]:
        """Stretches of t between the panel's corners, over which the joists have the same bearers."""
        for low, high in pairwise(np.unique(own.imag).tolist()):
            inner = self.breaks_m[(self.breaks_m > low) & (self.breaks_m < high)].tolist()
            thin = (pair for pair in pairwise([low, *inner, high]) if pair[1] - pair[0] > _THINNEST_M)
            for joist, same in groupby(thin, key=lambda pair: self._joist(panel, own, sum(pair) / 2)):
                pairs = list(same)
                yield pairs[0][0], pairs[-1][1], joist

    def _joist(self, panel: Panel, own: np.ndarray, t_m: float) -> _Joist:
        start, end = np.sort(crossings(own, t_m)[1])[[0, -1]].tolist()
        first, last = self._floored(t_m, start, end)
        rows, s_m = crossings(self.bars, t_m)
        order = [i for i in np.argsort(s_m).tolist() if first - NEAR_M <= s_m[i] <= last + NEAR_M]
        order = [i for i, before in zip(order, [None, *order], strict=False) if _is_apart(s_m, before, i)]
        before = [n for n, i in enumerate(order) if s_m[i] <= start + NEAR_M]
        after = [n for n, i in enumerate(order) if s_m[i] >= end - NEAR_M]
        low, high = (before[-1] if before else 0), (after[0] if after else len(order) - 1)
        if high <= low:
            # The span behind a cantilever holds it down, if there is one.
            low, high = (max(high - 1, 0), high) if before else (low, low + 1)
        chosen = order[low : high + 1]
        if before and after and len(chosen) == 2:
            near, far = s_m[chosen].tolist()
            if far - near > max(LONGEST_JOIST_M, end - start + 2 * NEAR_M):
                cause = phrase(
                    "has nothing to bear on at one end, and its joists would run on for {far:.1f} m; "
                    "give the beam, or give the whole span as one panel with `corners`",
                    far=far - near,
                )
                raise refusal(panel, cause)
        free_edges = (not before and start - first < NEAR_M, not after and last - end < NEAR_M)
        return _Joist(tuple(rows[chosen].tolist()), (not before, not after), free_edges)

    def _floored(self, t_m: float, start: float, end: float) -> tuple[float, float]:
        """How far the joists run on either side of a panel, through others that span the same way."""
        rows, s_m = crossings(self.sides, t_m)
        extents = defaultdict(list)
        for owner, s in zip(self.owners[rows].tolist(), s_m.tolist(), strict=True):
            extents[owner].append(s)
        pieces = sorted((min(each), max(each)) for each in extents.values())
        for low, high in pieces:
            end = max(end, high) if low <= end + NEAR_M else end
        for low, high in reversed(pieces):
            start = min(start, low) if high >= start - NEAR_M else start
        return start, end

    def _on_strip(
        self, panel: int, joist: _Joist, bounds: tuple[float, float], t_m: Array, extents: Array
    ) -> Iterator[Share]:
        """From the joists at the strip's two Gauss points, which give its load and its moment exactly."""
        bars = self.bars[list(joist.bearers)]
        steps = bars[:, 1] - bars[:, 0]
        at_m = bars[:, 0].real + (t_m[:, None] - bars[:, 0].imag) * steps.real / steps.imag
        on_area = [_reactions(own, _pieces(own, *extent)) for own, extent in zip(at_m, extents, strict=True)]
        cases = {False: on_area}
        if any(joist.free_edges):
            tips = extents[:, list(joist.free_edges)]
            # The load is by the metre of edge, which may be skew.
            per_t = np.hypot(1.0, (tips[1] - tips[0]) / (t_m[1] - t_m[0]))
            cases[True] = [
                _reactions(own, list(zip(per_t, s, strict=True))) for own, s in zip(at_m, tips, strict=True)
            ]
        for is_of_edge, (one, other) in cases.items():
            for n, row in enumerate(joist.bearers):
                length_m, rise = self.bearers.lengths_m[row], steps[n].imag
                x_m = np.clip((np.array(bounds) - bars[n, 0].imag) / rise, 0, 1) * length_m
                loads = _at_the_ends(np.array([one[0][n], other[0][n]])) * abs(rise) / length_m
                torque = (one[1] + other[1]) / 2 * rise * abs(rise) / length_m**2
                (from_m, first), (to_m, last) = sorted(zip(x_m.tolist(), loads.tolist(), strict=True))
                yield Share(panel, self.bearers.bars[row], from_m, to_m, first, last, torque, is_of_edge)


def crossings(segments: np.ndarray, t_m: float) -> tuple[Indices, Array]:
    """The segments that the joist at `t_m` crosses, and where."""
    heights = segments.imag - t_m
    rows = np.flatnonzero((heights[:, 0] <= 0) != (heights[:, 1] <= 0))
    (first, second), (before, after) = segments.real[rows].T, heights[rows].T
    return rows, first + (second - first) * before / (before - after)


def _is_apart(s_m: Array, before: int | None, index: int) -> bool:
    return before is None or s_m[index] - s_m[before] > NEAR_M


def _at_the_ends(at_gauss_points: Array) -> Array:
    one, other = at_gauss_points
    return np.asarray((one + other) / 2 + (other - one) / 2 / _GAUSS)


def _pieces(bearers_m: Array, start: float, end: float) -> list[tuple[float, float]]:
    """A unit load from `start` to `end`, as a force and its position between each two bearers."""
    cuts = [start, *(s for s in bearers_m.tolist() if start < s < end), end]
    return [(high - low, (low + high) / 2) for low, high in pairwise(cuts)]


def _reactions(bearers_m: Array, forces: list[tuple[float, float]]) -> tuple[Array, float]:
    """By the lever rule. A bearer that is alone also takes the moment, which is the second value."""
    reactions = np.zeros(len(bearers_m))
    if len(bearers_m) == 1:
        return reactions + sum(f for f, _ in forces), sum(f * (s - bearers_m[0]) for f, s in forces)
    for force, s in forces:
        left = min(max(int(np.searchsorted(bearers_m, s)) - 1, 0), len(bearers_m) - 2)
        part = (s - bearers_m[left]) / max(bearers_m[left + 1] - bearers_m[left], _THINNEST_M)
        reactions[left : left + 2] += force * (1 - part), force * part
    return reactions, 0.0


def _unborne(panel: Panel, joist: _Joist) -> Exception:
    if all(joist.overhangs) or not joist.bearers:
        where = tr("either end")
    else:
        where = (tr("its lower {axis}") if joist.overhangs[0] else tr("its upper {axis}")).format(
            axis=panel.span
        )
    cause = phrase(
        "spans along {span}, and has nothing to bear on at {where}; give it a beam, change its `span`, "
        "remove it with `absent = true`",
        span=panel.span,
        where=where,
    )
    return refusal(
        panel, phrase("{cause}, or set `cantilever = true`", cause=cause) if joist.bearers else cause
    )
