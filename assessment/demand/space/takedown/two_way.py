"""Slabs. On beams, each point loads the nearest side, so that a rectangle is divided by lines at 45°."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

import numpy as np

from assessment.building.space import Panel, polygons
from assessment.building.space.polygons import NEAR_M, Point, Polygon, sides, turn
from assessment.core.wording import phrase, tr
from assessment.demand.space.takedown.bearers import Bearers, Share, adding_up, on_side, refusal

_Side = tuple[Point, Point]
_OPPOSITE = -math.cos(math.radians(30))


def two_way_shares(panels: Mapping[int, Panel], bearers: Bearers) -> Iterator[Share]:
    slabs = {number: panel for number, panel in panels.items() if panel.span == "both"}
    for numbers, outline in _joined(slabs, bearers):
        first = slabs[numbers[0]]
        regions = [
            each for face in _faces(outline, bearers, first) for each in _regions(face, bearers, first)
        ]
        for number in numbers:
            panel = slabs[number]
            shares = [
                share
                for side, under, region in regions
                for at_m, depths in _depths(polygons.overlap(region, panel.outline_m), side)
                for share in on_side(number, under, at_m, depths)
            ]
            yield from adding_up(shares, panel)


def flat_shares(panels: Mapping[int, Panel], bearers: Bearers) -> Iterator[Share]:
    """By equivalent frames, the strips of each direction carry the whole load (Anejo 19, I.1.2).

    Half of what each strip takes is lifted off its ends again, so that the columns carry the load once.
    """
    bars = bearers.layout.bars
    for number, panel in panels.items():
        if panel.span != "flat":
            continue
        if len(panel.corners) != 4:
            raise refusal(panel, tr("is a flat slab, so it needs four corners"))
        for (a, b), names in zip(sides(panel.outline_m), pairwise(panel.corners * 2), strict=False):
            if not (under := bearers.along(a, b)):
                cause = phrase(
                    "has nothing to bear on along {names}; give its strips as beams on all sides",
                    names="-".join(names),
                )
                raise refusal(panel, cause)
            length_m = math.dist(a, b)
            shares = list(on_side(number, under, (0.0, length_m), (panel.area_m2 / 2 / length_m,) * 2))
            yield from shares
            ends = [
                (at, bar, j)
                for bar, *both in under
                for at, j in zip(both, (bars[bar].start, bars[bar].end), strict=True)
            ]
            for _, bar, joint in (min(ends), max(ends)):
                lift = -sum(share.total for share in shares) / 4
                yield Share(number, bar, 0.0, 1.0, lift, lift, joint=joint)


def _joined(slabs: Mapping[int, Panel], bearers: Bearers) -> Iterator[tuple[list[int], list[Point]]]:
    """Panels with no beam between them are one slab. Each slab comes with its outline."""
    owners = {side: number for number, panel in slabs.items() for side in sides(panel.outline_m)}
    waiting = dict.fromkeys(slabs)
    while waiting:
        numbers, boundary = [waiting.popitem()[0]], []
        for number in numbers:
            for a, b in sides(slabs[number].outline_m):
                if (b, a) not in owners or bearers.along(a, b):
                    boundary.append((a, b))
                elif owners[b, a] in waiting:
                    del waiting[owners[b, a]]
                    numbers.append(owners[b, a])
        following, outline = dict(boundary), [boundary[0][0]]
        while len(outline) <= len(boundary) and following[outline[-1]] != outline[0]:
            outline.append(following[outline[-1]])
        if len(outline) != len(boundary) or not polygons.is_convex(outline):
            cause = tr(
                "runs on into its neighbours, with no beam between, and together they are not convex; "
                "give the beams that frame its opening or its corner"
            )
            raise refusal(slabs[min(numbers)], cause)
        yield sorted(numbers), outline


def _faces(outline: Polygon, bearers: Bearers, panel: Panel) -> Iterator[Polygon]:
    """The parts into which the beams inside a slab cut it."""
    corners = np.array([complex(*corner) for corner in outline])[:, None]
    steps = np.roll(corners, -1, axis=0) - corners
    depths = ((bearers.ends.mean(axis=1) - corners) * steps.conj()).imag
    inside = bearers.ends[(depths >= 2 * NEAR_M * np.abs(steps)).all(axis=0)].tolist()
    if not inside:
        yield outline
        return
    for start, end in inside:
        a, b = (start.real, start.imag), (end.real, end.imag)
        left = polygons.left_of(outline, a, b)
        cut = sorted(corner for corner in left if abs(turn(a, b, corner)) < 1e-6)
        if bearers.along(cut[0], cut[-1]):
            yield from _faces(left, bearers, panel)
            yield from _faces(polygons.left_of(outline, b, a), bearers, panel)
            return
    raise refusal(
        panel, tr("has a beam that ends inside it; carry the beam across, or give the slab in parts")
    )


def _regions(
    face: Polygon, bearers: Bearers, panel: Panel
) -> Iterator[tuple[_Side, list[tuple[int, float, float]], Polygon]]:
    """Each side that is borne, with its bars and the part of the face that is nearest to it."""
    corners = [b for a, b in sides(face) if math.dist(a, b) > 1e-6]
    corners = [
        b for (a, b), (_, c) in pairwise([*sides(corners), (corners[0], corners[1])]) if turn(a, b, c) > 1e-6
    ]
    borne = {side: under for side in sides(corners) if (under := bearers.along(*side))}
    directions = [(complex(*b) - complex(*a)) / math.dist(a, b) for a, b in borne]
    is_opposite = len(borne) == 2 and (directions[0] * directions[1].conjugate()).real < _OPPOSITE
    if len(borne) < 3 and not is_opposite:
        cause = tr(
            "has nothing to bear on: a slab needs beams or walls along three sides, or two opposite "
            'ones; one on columns alone has `span = "flat"`'
        )
        raise refusal(panel, cause)
    for side, under in borne.items():
        region = corners
        for other in borne.keys() - {side}:
            region = polygons.where_positive(region, [_depth(other, p) - _depth(side, p) for p in region])
        yield side, under, region


def _depth(side: _Side, point: Point) -> float:
    return turn(*side, point) / math.dist(*side)


def _depths(region: Sequence[Point], side: _Side) -> Iterator[tuple[Point, Point]]:
    """Pairs of distances along a side, and how deep a convex region is there. It is linear between them."""
    start, step = complex(*side[0]), complex(*side[1]) - complex(*side[0])
    local = [(complex(*corner) - start) * step.conjugate() / abs(step) for corner in region]
    edges = [(a, b) for a, b in pairwise([*local, *local[:1]]) if abs(b.real - a.real) > 1e-6]
    for low, high in pairwise(sorted(corner.real for corner in local)):
        if high - low > 1e-6:
            over = [(a, b) for a, b in edges if (a.real - (low + high) / 2) * (b.real - (low + high) / 2) < 0]
            first, last = (
                float(np.ptp([a.imag + (b - a).imag * (u - a.real) / (b - a).real for a, b in over] or [0]))
                for u in (low, high)
            )
            yield (low, high), (first, last)
