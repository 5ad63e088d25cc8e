"""Convex polygons in plan, as their corners in anticlockwise order. Lengths are in m."""

from collections.abc import Iterator, Sequence

Point = tuple[float, float]
Polygon = Sequence[Point]

NEAR_M = 0.025
"""A point this near a line lies on it. Plans are seldom measured more closely."""


def sides(polygon: Polygon) -> Iterator[tuple[Point, Point]]:
    return zip(polygon, (*polygon[1:], *polygon[:1]), strict=True)


def turn(a: Point, b: Point, c: Point) -> float:
    """Twice the area of the triangle: positive if `c` is to the left of the line from `a` to `b`."""
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])


def area_m2(polygon: Polygon) -> float:
    """Negative for a clockwise one."""
    return sum(turn(polygon[0], a, b) for a, b in sides(polygon)) / 2


def centroid(polygon: Polygon) -> Point:
    first, area = polygon[0], area_m2(polygon)
    x, y = (sum(turn(first, a, b) * (first[i] + a[i] + b[i]) for a, b in sides(polygon)) for i in (0, 1))
    return x / (6 * area), y / (6 * area)


def is_convex(polygon: Polygon) -> bool:
    return all(turn(a, b, c) > -1e-9 for a, b in sides(polygon) for c in polygon)


def where_positive(polygon: Polygon, values: Sequence[float]) -> list[Point]:
    """The part in which a linear function, given by its `values` at the corners, is not negative."""
    kept = []
    for (a, b), first, second in zip(sides(polygon), values, (*values[1:], *values[:1]), strict=True):
        if first >= 0:
            kept.append(a)
        if first * second < 0:
            part = first / (first - second)
            kept.append((a[0] + part * (b[0] - a[0]), a[1] + part * (b[1] - a[1])))
    return kept


def left_of(polygon: Polygon, a: Point, b: Point) -> list[Point]:
    return where_positive(polygon, [turn(a, b, corner) for corner in polygon])


def overlap(one: Polygon, other: Polygon) -> list[Point]:
    common = list(one)
    for a, b in sides(other):
        common = left_of(common, a, b)
    return common
