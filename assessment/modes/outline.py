"""Where the concrete and the steel of one section lie. Every number here is linear in each change."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from assessment.building.bars import Layer
from assessment.building.sections import Section
from assessment.evidence.changes import AS_DRAWN, Changes

POINTS_OF_A_PLAIN_LAYER = 4


class Size(NamedTuple):
    width: float
    """The greatest."""
    web: float
    height: float
    centroid: float


class Block(NamedTuple):
    width: float
    top: float
    bottom: float


class Point(NamedTuple):
    area: float
    depth: float
    offset: float
    material: str


def size(section: Section, changes: Changes) -> Size:
    """The outer dimensions."""
    across, down = _scales(section, AS_DRAWN if section.core else changes)
    widest = max(width for width, _, _ in section.strips_mm)
    return Size(widest * across, section.b_mm * across, section.h_mm * down, section.centroid_mm * down)


def blocks(section: Section, changes: Changes) -> list[Block]:
    """The rectangles of the outline, and then the core's."""
    found = []
    for part, own, top in _parts(section, changes):
        across, down = _scales(part, own)
        found += [Block(b * across, top + start * down, top + end * down) for b, start, end in part.strips_mm]
    return found


def layers(section: Section, changes: Changes, turn: float = 0.0) -> list[Point]:
    """The steel as bending in the plane sees it: one point a layer, and rings bar by bar."""
    found = []
    for part, own, top in _parts(section, changes):
        for layer in part.bars:
            depths = [layer.depth_mm] if layer.depth_mm is not None else part.ring_depths_mm(layer, turn)
            area, steel = layer.area_mm2 / len(depths), part.steel_of(layer)
            found += [
                Point(
                    area * own.bar_factor(depth, part.h_mm), top + _depth(part, layer, depth, own), 0.0, steel
                )
                for depth in depths
            ]
    return found + [
        angle._replace(area=2 * angle.area, offset=0.0) for angle in _angles(section, changes)[::2]
    ]


def points(section: Section, changes: Changes) -> list[Point]:
    """The steel of a rectangle or a T, bar by bar."""
    found = []
    for part, own, top in _parts(section, changes):
        for layer in part.bars:
            assert layer.depth_mm is not None
            depth, steel = top + _depth(part, layer, layer.depth_mm, own), part.steel_of(layer)
            reach = _reach(part, layer, own)
            found += [
                Point(area * own.bar_factor(layer.depth_mm, part.h_mm), depth, position * reach, steel)
                for area, position in _spread(layer)
            ]
    return found + _angles(section, changes)


def _parts(section: Section, changes: Changes) -> Iterator[tuple[Section, Changes, float]]:
    """The section and its core, each with its own changes and the depth of its top face."""
    if section.core is None:
        yield section, changes, 0.0
    else:
        yield section, AS_DRAWN, 0.0
        yield section.core, changes, (section.h_mm - section.core.h_mm * changes.height_factor) / 2


def _scales(part: Section, changes: Changes) -> tuple[float, float]:
    return changes.height_factor if part.shape == "circle" else changes.width_factor, changes.height_factor


def _depth(part: Section, layer: Layer, depth: float, changes: Changes) -> float:
    h = part.h_mm
    edge = layer.edge_mm if part.shape == "circle" and layer.edge_mm else h / 3
    # 0 for a bar that follows the top face, and 1 for one that follows the bottom.
    side = min(max((depth - edge) / (h - 2 * edge), 0), 1)
    return depth + (changes.height_factor - 1) * h * side + changes.cover_shift_mm * (1 - 2 * side)


def _reach(part: Section, layer: Layer, changes: Changes) -> float:
    """How far a layer's outer bars are from the vertical axis."""
    if layer.edge_mm is not None:
        width, edge = part.width_at_mm(layer.depth_mm or 0), layer.edge_mm
    else:
        cover = min(min(other.depth_mm, part.h_mm - other.depth_mm) for other in part.bars if other.depth_mm)
        width, edge = part.b_mm, min(cover, part.b_mm / 2)
    return width * changes.width_factor / 2 - edge - changes.cover_shift_mm


def _spread(layer: Layer) -> list[tuple[float, float]]:
    """Area and position, from −1 to 1, of evenly spaced bars: symmetric, with the thickest outside."""
    groups = sorted(layer.groups, key=lambda group: -group.diameter_mm)
    areas = [math.pi * group.diameter_mm**2 / 4 for group in groups for _ in range(group.count)]
    areas = areas or [layer.area_mm2 / POINTS_OF_A_PLAIN_LAYER] * POINTS_OF_A_PLAIN_LAYER
    found = [(areas[-1], 0.0)] if len(areas) % 2 else []
    for pair in range(len(areas) // 2):
        area, position = (areas[2 * pair] + areas[2 * pair + 1]) / 2, 1 - 2 * pair / (len(areas) - 1)
        found += [(area, position), (area, -position)]
    return found


def _angles(section: Section, changes: Changes) -> list[Point]:
    angles = section.angles
    if angles is None or not angles.anchored:
        return []
    outer, inset = size(section, changes), angles.inset_mm
    return [
        Point(angles.area_mm2, depth, side * (outer.width / 2 - inset), angles.steel)
        for depth in (inset, outer.height - inset)
        for side in (1, -1)
    ]
