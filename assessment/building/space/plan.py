"""The named points of a structure's plan, and the ranges that select them."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from assessment.building.layout import SHORTEST_MEMBER_M
from assessment.building.quantities import require_known
from assessment.building.space.polygons import NEAR_M, Point, turn
from assessment.building.space.surprises import Surprises
from assessment.building.space.tables import Axis, StructureTables
from assessment.core.errors import InputError
from assessment.core.wording import phrase, tr

PLACE = "structure"


class Plan:
    def __init__(self, tables: StructureTables) -> None:
        self.tables = tables
        self._rows = [[x + y for x in tables.x_m] for y in tables.y_m]
        self.cells: dict[str, tuple[int, int]] = {}
        """The numbers of each grid point's two lines."""
        for j, row in enumerate(self._rows):
            for i, name in enumerate(row):
                if self.cells.setdefault(name, (i, j)) != (i, j):
                    raise InputError(
                        phrase("two points are named '{name}'; rename a line", name=name), f"{PLACE}.x_m"
                    )
        self._on_the_grid = {
            x + y: (at_x, at_y) for x, at_x in tables.x_m.items() for y, at_y in tables.y_m.items()
        }
        self.xy_m: dict[str, Point] = self._on_the_grid | tables.points_m
        self.surprises: dict[str, Surprises] = {}
        """By table, once its entries are merged."""
        self.wall_ends: dict[str, tuple[str, ...]] = {}
        """The two ends of each wall, by the name of the point at its middle."""
        self.on_wall_axes: dict[str, str] = {}
        """By the same name, the point of the plan that lies there, if one does. They share their joints."""
        for name in self.xy_m:
            if ":" in name:
                raise InputError(
                    phrase("the point '{name}' has a colon, which makes a range", name=name), PLACE
                )

    def middle(self, ends: tuple[str, ...]) -> str:
        """The name of a wall's axis, which is from then on a point of the plan."""
        name, (first, second) = "+".join(ends), map(self.xy_m.__getitem__, ends)
        if name in self.wall_ends:
            return name
        self.wall_ends[name] = ends
        at_m = ((first[0] + second[0]) / 2, (first[1] + second[1]) / 2)
        others = (point for point in self.xy_m if point not in self.wall_ends and point not in ends)
        for point in (point for point in others if math.dist(self.xy_m[point], at_m) < SHORTEST_MEMBER_M):
            if abs(turn(first, second, self.xy_m[point])) < NEAR_M * math.dist(first, second):
                self.on_wall_axes[name], at_m = point, self.xy_m[point]
                break
        self.xy_m[name] = at_m
        return name

    def inside(self, text: str | None, place: str) -> set[str]:
        """The points of a range. One that was moved is still selected by its lines."""
        if text is None:
            return self.xy_m.keys() - self.wall_ends.keys()
        ends = [name.strip() for name in text.split(":")]
        if len(ends) > 2:
            raise InputError(
                phrase('should be a point or a range such as "A1:C3", not {text}', text=repr(text)), place
            )
        for name in ends:
            require_known(name, self.xy_m if len(ends) == 1 else self.cells, tr("point"), place)
        if len(ends) == 1:
            return set(ends)
        (left, right), (low, high) = map(sorted, zip(*map(self._on_the_grid.__getitem__, ends), strict=True))
        return {
            name
            for name, (x, y) in (self.tables.points_m | self._on_the_grid).items()
            if left <= x <= right and low <= y <= high
        }

    def drawn_m(self, name: str) -> Point:
        """Where a point is on the grid, before it is moved."""
        return self._on_the_grid.get(name, self.xy_m[name])

    def known(self, names: Sequence[str], place: str) -> tuple[str, ...]:
        for name in names:
            require_known(name, self.xy_m, tr("point"), place)
        if any(first == second for first, second in pairwise(names)):
            raise InputError(tr("names a point twice in a row"), place)
        return tuple(names)

    def levels(self, levels: Sequence[int] | None, place: str) -> list[int]:
        top = len(self.tables.levels_m)
        if levels is not None and max(levels) > top:
            cause = phrase("there is no level {level}; `levels_m` has {top}", level=max(levels), top=top)
            raise InputError(cause, f"{place}.levels")
        return list(dict.fromkeys(levels or range(1, top + 1)))

    def bays(self) -> Iterator[tuple[str, str]]:
        """Each pair of neighbours on a grid line."""
        for line in (*self._rows, *zip(*self._rows, strict=True)):
            yield from pairwise(line)

    def panels(self) -> Iterator[tuple[str, str, str, str]]:
        """The corners of each cell of the grid, anticlockwise from its first."""
        for low, high in pairwise(self._rows):
            for i in range(len(low) - 1):
                yield low[i], low[i + 1], high[i + 1], high[i]

    def along(self, first: str, second: str) -> Axis:
        """The direction of their grid line, or else the one that is nearer to theirs."""
        dx, dy = self._step(first, second)
        return "x" if abs(dx) >= abs(dy) else "y"

    def in_order(self, first: str, second: str) -> tuple[str, str]:
        """Towards +x or +y."""
        return (first, second) if max(self._step(first, second), key=abs) > 0 else (second, first)

    def _step(self, first: str, second: str) -> Point:
        one, other = self.cells.get(first), self.cells.get(second)
        is_on_a_line = one is not None and other is not None and (one[0] == other[0] or one[1] == other[1])
        a, b = ((self._on_the_grid if is_on_a_line else self.xy_m)[name] for name in (first, second))
        return b[0] - a[0], b[1] - a[1]
