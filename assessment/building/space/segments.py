"""Beams and walls' edges in plan, divided at the joints that lie on them."""

import math
from collections.abc import Collection, Mapping, Sequence

import numpy as np

from assessment.building.space.plan import PLACE
from assessment.building.space.polygons import NEAR_M, Point
from assessment.core.errors import InputError
from assessment.core.wording import phrase

Segment = tuple[str, str]
_AT_ONCE = 200


def divided(
    segments: Sequence[Segment], points: Collection[str], xy_m: Mapping[str, Point]
) -> dict[Segment, list[str]]:
    """Each segment's points in order, from its start to its end."""
    names = sorted(points)
    at = np.array([xy_m[name] for name in names]).reshape(-1, 2)
    chains = {segment: [segment[0]] for segment in segments}
    for first in range(0, len(segments), _AT_ONCE):
        some = segments[first : first + _AT_ONCE]
        along, across, lengths = _seen_from(some, at, xy_m)
        rows, columns = np.nonzero((np.abs(across) < NEAR_M) & (along > NEAR_M) & (along < lengths - NEAR_M))
        for index in np.argsort(along[rows, columns]).tolist():
            chains[some[rows[index]]].append(names[columns[index]])
    return {segment: [*chain, segment[1]] for segment, chain in chains.items()}


def refuse_crossings(
    odd: Sequence[Segment], segments: Sequence[Segment], level: int, xy_m: Mapping[str, Point]
) -> None:
    """Those of the plain grid cannot cross one another, so only the `odd` ones are tried against all."""
    starts, ends = (np.array([xy_m[segment[end]] for segment in segments]) for end in (0, 1))
    for first in range(0, len(odd), _AT_ONCE):
        some = odd[first : first + _AT_ONCE]
        along, before, lengths = _seen_from(some, starts, xy_m)
        further, after, _ = _seen_from(some, ends, xy_m)
        straddles = (before * after < 0) & (np.minimum(np.abs(before), np.abs(after)) > NEAR_M)
        at = along + (further - along) * before / np.where(straddles, before - after, 1.0)
        for row, column in np.argwhere(straddles & (at > NEAR_M) & (at < lengths - NEAR_M))[:1].tolist():
            one, other = (f"{'-'.join(each)}.{level}" for each in (some[row], segments[column]))
            cause = phrase(
                "{one} crosses {other} with no joint; name the crossing in `points_m`, and end one there",
                one=one,
                other=other,
            )
            raise InputError(cause, f"{PLACE}.beams")


def refuse_coincident(points: Collection[str], level: int, xy_m: Mapping[str, Point]) -> None:
    """Two joints at one spot would look joined, and not be."""
    names = sorted(points, key=lambda name: (xy_m[name], name))
    for index, name in enumerate(names):
        for later in range(index + 1, len(names)):
            other = names[later]
            if xy_m[other][0] - xy_m[name][0] > NEAR_M:
                break
            if math.dist(xy_m[name], xy_m[other]) <= NEAR_M:
                cause = phrase(
                    "the points {name} and {other} coincide at level {level}; use one name for both",
                    name=name,
                    other=other,
                    level=level,
                )
                raise InputError(cause, f"{PLACE}.points_m")


def _seen_from(
    segments: Sequence[Segment], points: np.ndarray, xy_m: Mapping[str, Point]
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each point's distance along each segment and to its left, (segments, points), and the lengths."""
    start, end = (
        np.array([complex(*xy_m[segment[side]]) for segment in segments])[:, None] for side in (0, 1)
    )
    lengths = np.maximum(np.abs(end - start), 1e-12)
    local = (points[:, 0] + 1j * points[:, 1] - start) * np.conj(end - start) / lengths
    return local.real, local.imag, lengths
