"""The beams and walls of one level, and the shares of a floor's load that they take."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from assessment.building.space import Panel, SpaceLayout
from assessment.building.space.polygons import NEAR_M, Point
from assessment.core.arrays import Array, Indices, Mask
from assessment.core.errors import InputError
from assessment.core.text import Text
from assessment.core.wording import phrase


class Share(NamedTuple):
    """What 1 kN/m² on a panel puts on a stretch of a bar: a load, in kN/m, that varies linearly."""

    panel: int
    bar: int
    from_m: float
    to_m: float
    first: float
    last: float
    torque: float = 0.0
    """In kNm/m, about the bar's axis."""
    is_of_edge: bool = False
    """It is the share of 1 kN/m on a cantilever's free edge instead."""
    joint: int = -1
    """If not −1, the stretch's whole load acts on this joint, and not on the bar."""

    @property
    def total(self) -> float:
        return (self.first + self.last) / 2 * (self.to_m - self.from_m)

    def scaled(self, factor: float) -> Self:
        return self._replace(first=factor * self.first, last=factor * self.last, torque=factor * self.torque)


@dataclass(frozen=True, eq=False)
class Shares:
    """Every `Share` of a structure, with one array for each of its fields."""

    panel: Indices
    """The index of the panel that is loaded."""
    bar: Indices
    """That of the bar which takes the share."""
    from_m: Array
    """Where the share starts, in m from the bar's start."""
    to_m: Array
    """Where it stops."""
    first: Array
    """Its load at the start, in kN/m for each kN/m²."""
    last: Array
    """Its load at the end."""
    torque: Array
    """Its torque about the bar's axis, in kNm/m for each kN/m²."""
    is_of_edge: Mask
    """It is the share of 1 kN/m on a cantilever's free edge instead."""
    joint: Indices
    """If not −1, the joint on which its whole load acts."""

    @classmethod
    def of(cls, shares: Sequence[Share]) -> Self:
        panel, bar, from_m, to_m, first, last, torque, edge, joint = np.reshape(shares, (-1, 9)).T
        panels, bars, joints = (each.astype(np.intp) for each in (panel, bar, joint))
        return cls(panels, bars, from_m, to_m, first, last, torque, edge > 0, joints)

    @property
    def totals(self) -> Array:
        return (self.first + self.last) / 2 * (self.to_m - self.from_m)

    @property
    def is_relief(self) -> Mask:
        """A cantilever lifts the far end of the span behind it."""
        return (self.totals < 0) & (self.joint < 0)


class Bearers:
    """Points in plan are complex numbers, x + iy, so that a product turns them."""

    def __init__(self, layout: SpaceLayout, level: int) -> None:
        self.layout = layout
        flat = {i: bar for i, bar in enumerate(layout.bars) if bar.level == level and not bar.axes[0][2]}
        # The foot of a wall may lie on a beam, which then bears the floor.
        self.bars = sorted({(bar.start, bar.end): i for i, bar in reversed(flat.items())}.values())
        joints = [(layout.joints[flat[i].start], layout.joints[flat[i].end]) for i in self.bars]
        self.ends = np.array([[complex(at.x_m, at.y_m) for at in pair] for pair in joints]).reshape(-1, 2)
        self.lengths_m = np.abs(self.ends[:, 1] - self.ends[:, 0])

    def along(self, a: Point, b: Point) -> list[tuple[int, float, float]]:
        """The bars under a side, each with the distances of its start and end from `a`.

        There are none unless they carry the whole side.
        """
        side = complex(*b) - complex(*a)
        length_m = abs(side)
        local = (self.ends - complex(*a)) * side.conjugate() / length_m
        covered_m = np.ptp(np.clip(local.real, 0, length_m), axis=1)
        under = np.flatnonzero((np.abs(local.imag).max(axis=1) < 2 * NEAR_M) & (covered_m > 1e-6))
        if covered_m[under].sum() < length_m - 2 * NEAR_M:
            return []
        return [(self.bars[row], float(local[row, 0].real), float(local[row, 1].real)) for row in under]


def on_side(
    panel: int, under: Sequence[tuple[int, float, float]], at_m: Point, values: Point
) -> Iterator[Share]:
    """A load that varies between two distances along a side, on the bars that `Bearers.along` found."""
    slope = (values[1] - values[0]) / (at_m[1] - at_m[0])
    for bar, start_m, end_m in under:
        low, high = max(at_m[0], min(start_m, end_m)), min(at_m[1], max(start_m, end_m))
        if high - low > 1e-9:
            ends = sorted((abs(x_m - start_m), values[0] + slope * (x_m - at_m[0])) for x_m in (low, high))
            yield Share(panel, bar, ends[0][0], ends[1][0], ends[0][1], ends[1][1])


def adding_up(shares: Sequence[Share], panel: Panel) -> list[Share]:
    """Scaled to the panel's whole area, so that a sliver that reaches no beam is not lost."""
    factor = panel.area_m2 / sum(share.total for share in shares if not share.is_of_edge)
    return [share if share.is_of_edge else share.scaled(factor) for share in shares]


def refusal(panel: Panel, cause: Text) -> InputError:
    return InputError(phrase("floor {id} {cause}", id=panel.id, cause=cause), "structure.floors")
