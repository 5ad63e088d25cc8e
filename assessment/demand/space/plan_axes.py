"""The two directions along which wind and earthquakes act: those in which most of the beams run."""

import numpy as np

from assessment.building.space import SpaceLayout
from assessment.core.arrays import Array

_SAME_DEG = 0.01


def plan_angle_deg(layout: SpaceLayout) -> float:
    """From −45° to 45°, anticlockwise from x. It turns with the plan.

    So no verdict depends on how the plan is drawn. With no beams, the columns' faces give it.
    """
    flat = [(bar.axes[0], bar.length_m) for bar in layout.bars if not bar.axes[0][2]]
    axes, lengths = zip(*(flat or [(bar.axes[1], 1.0) for bar in layout.members]), strict=True)
    x, y, _ = np.transpose(axes)
    angles = (np.degrees(np.arctan2(y, x)) + 45 + _SAME_DEG / 2) % 90 - 45 - _SAME_DEG / 2
    steps, first, group = np.unique(np.round(angles / _SAME_DEG), return_index=True, return_inverse=True)
    most = np.lexsort((np.abs(steps), -np.bincount(group, lengths).round(6)))[0]
    return float(angles[first[most]]) if steps[most] else 0.0


def directions(angle_deg: float) -> Array:
    """(2, 2): the unit vectors of the two directions, as rows."""
    cos, sin = np.cos(np.radians(angle_deg)), np.sin(np.radians(angle_deg))
    return np.array([[cos, sin], [-sin, cos]])


def level_points_m(layout: SpaceLayout, levels: int) -> list[Array]:
    """For each level from the first, (points, 2): its joints, and the corners of its floors."""
    points: list[list[tuple[float, float]]] = [[] for _ in range(levels + 1)]
    for joint in layout.joints:
        points[joint.level].append((joint.x_m, joint.y_m))
    for panel in layout.floors:
        points[panel.level] += panel.outline_m
    return [np.reshape(own, (-1, 2)) for own in points[1:]]
