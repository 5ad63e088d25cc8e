"""Where the floors of a structure lie around a column."""

from itertools import product

from assessment.building.slab_supports import Opening
from assessment.building.space import Panel, polygons
from assessment.demand.nodes import Node

_NEAR_M = 0.05
_WHOLE_QUADRANT_MM = 20_000.0


def floors_around(node: Node) -> dict[tuple[int, int], Panel]:
    """The floor in each quadrant that has one, by the signs of x and y."""
    found = {}
    for signs in product((-1, 1), repeat=2) if node.floors else ():
        point = node.point_m[0] + signs[0] * _NEAR_M, node.point_m[1] + signs[1] * _NEAR_M
        for panel in node.floors:
            if all(polygons.turn(a, b, point) >= 0 for a, b in polygons.sides(panel.outline_m)):
                found[signs[0], signs[1]] = panel
                break
    return found


def floor_reach_m(node: Node, axis: int, side: int) -> float:
    """How far the panels next to the node go along that axis, on that side."""
    panels = [panel for signs, panel in floors_around(node).items() if signs[axis] == side]
    reaches = (side * (corner[axis] - node.point_m[axis]) for panel in panels for corner in panel.outline_m)
    return max(reaches, default=0.0)


def notches(node: Node, sides_mm: tuple[float, float]) -> list[Opening]:
    """Each quadrant with no floor that no edge accounts for, as at a stairwell or an inner corner."""
    around, size = floors_around(node), _WHOLE_QUADRANT_MM
    return [
        Opening.model_construct(
            centre_mm=(x * (size + sides_mm[0]) / 2, y * (size + sides_mm[1]) / 2), size_mm=(size, size)
        )
        for x, y in product((-1, 1), repeat=2)
        if (x, y) not in around and (x, -y) in around and (-x, y) in around
    ]
