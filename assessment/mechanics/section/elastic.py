"""Sections of linear materials: before they crack, and in service."""

from dataclasses import dataclass

import numpy as np

from assessment.core.arrays import Array
from assessment.mechanics.section.model import Sections


@dataclass(frozen=True)
class Transformed:
    """Strips of concrete and points of steel. Widths and areas are already times their modular ratio."""

    width: Array
    top: Array
    bottom: Array
    depth: Array
    area_in_concrete: Array
    """Less the concrete that the bar displaces."""
    area_in_crack: Array

    def uncracked(self) -> tuple[float, float]:
        """The depth of the neutral axis in mm, and the second moment of area in mm⁴."""
        axis = self._moment(0.0, 1, cracked=False) / self._moment(0.0, 0, cracked=False)
        return axis, self._moment(axis, 2, cracked=False)

    def cracked(self) -> tuple[float, float]:
        """The same with the top face compressed and no tension in the concrete."""
        axis = self.uncracked()[0]
        # Newton's method; the first moment is concave, so it closes in from one side.
        for _ in range(100):
            area = self._moment(axis, 0, cracked=True)
            step = self._moment(axis, 1, cracked=True) / area if area > 0 else 0.0
            axis += step
            if abs(step) < 1e-10:
                break
        return axis, self._moment(axis, 2, cracked=True)

    def _moment(self, axis: float, order: int, *, cracked: bool) -> float:
        reach = 0.0 if cracked else np.inf
        top, bottom = np.minimum(self.top - axis, reach), np.minimum(self.bottom - axis, reach)
        concrete = self.width @ (bottom ** (order + 1) - top ** (order + 1)) / (order + 1)
        lever = self.depth - axis
        return float(
            concrete + np.where(lever > reach, self.area_in_crack, self.area_in_concrete) @ lever**order
        )


def greatest_tension(sections: Sections, blocks: int, N: Array, M: Array, M_lateral: Array) -> Array:
    """The greatest elastic stress, in MPa, on the gross outline that the first `blocks` blocks make.

    N is in newtons and the moments in N·mm. The stress and N are positive in tension.
    """
    if sections.is_round:
        area = np.pi * sections.height**2 / 4
        return (N + 8 * np.hypot(M, M_lateral) / sections.height) / area
    width = sections.blocks.width[:blocks]
    top, bottom = (
        edge[:blocks] - sections.centroid for edge in (sections.blocks.top, sections.blocks.bottom)
    )
    area = (width * (bottom - top)).sum(axis=0)
    inertia = (width * (bottom**3 - top**3)).sum(axis=0) / 3
    lateral_inertia = (width**3 * (bottom - top)).sum(axis=0) / 12
    at_corners = np.maximum(M * top, M * bottom) / inertia + np.abs(M_lateral) * width / 2 / lateral_inertia
    return N / area + at_corners.max(axis=0)
