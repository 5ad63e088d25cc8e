"""A batch of sections as arrays. The last axis of every array runs over the batch."""

from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np

from assessment.core.arrays import Array, Indices

BatchT = TypeVar("BatchT")


def take(batch: BatchT, index: Indices) -> BatchT:
    """Some columns of a dataclass of arrays, which may hold others like it."""
    parts: dict[str, Any] = dict(vars(batch))
    for name, part in parts.items():
        if isinstance(part, np.ndarray):
            parts[name] = part.take(index, axis=-1)
        elif hasattr(part, "__dataclass_fields__") and not isinstance(part, Curve):
            parts[name] = take(part, index)
    return type(batch)(**parts)


@dataclass(frozen=True)
class Curve:
    """The parabola-rectangle of EN 1992-1-1:2004 3.1.7, eq. 3.17, with strains positive in compression.

    The stress is f·[1 − (1 − ε/peak)^exponent] up to `peak`, and then f up to `ultimate`.
    """

    peak: float = 0.002
    ultimate: float = 0.0035
    exponent: float = 2.0


@dataclass(frozen=True)
class Blocks:
    """Rectangles on the section's vertical axis, or the discs inscribed in them. Arrays are (blocks, m).

    Blocks add up where they overlap, so a core inside a jacket has the difference of the two strengths.
    """

    width: Array
    """The width of each block, in mm."""
    top: Array
    """The depth of its top, in mm."""
    bottom: Array
    """The depth of its bottom, in mm."""
    strength: Array
    """Its greatest compressive stress, in MPa."""


@dataclass(frozen=True)
class Bars:
    """Elastic-plastic points with no strain limit, as in EN 1992-1-1:2004 3.2.7(2) b: (bars, m).

    They are symmetric about the vertical axis.
    """

    area: Array
    """The area of each, in mm²."""
    depth: Array
    """Its distance from the top face, in mm."""
    offset: Array
    """Its distance from the vertical axis, in mm, with a sign."""
    strength: Array
    """Its yield stress, in MPa."""
    modulus: Array
    """Its modulus of elasticity, in MPa."""


@dataclass(frozen=True)
class Sheets:
    """Elastic in tension alone, from the strain at which they were bonded: (sheets, m)."""

    stiffness: Array
    """The area of each times its modulus, in N."""
    depth: Array
    """Its distance from the top face, in mm."""
    initial_strain: Array
    """The strain of the concrete when it was bonded, positive in tension."""


@dataclass(frozen=True)
class Limits:
    """Horizontal lines whose tensile strain may not pass a value: (limits, m)."""

    depth: Array
    half_width: Array
    strain: Array


@dataclass(frozen=True)
class Sections:
    """Lengths are in mm. Depths are from the top face, and moments are about the depth `centroid`."""

    curve: Curve
    is_round: bool
    height: Array
    width: Array
    centroid: Array
    blocks: Blocks
    bars: Bars
    sheets: Sheets | None = None
    limits: Limits | None = None

    def without_sheets(self) -> "Sections":
        return self if self.sheets is self.limits is None else replace(self, sheets=None, limits=None)

    def turned(self) -> "Sections":
        """A quarter turn of rectangles that are symmetric about both axes."""
        blocks, middle = self.blocks, self.width / 2
        half = blocks.width / 2
        return replace(
            self,
            height=self.width,
            width=self.height,
            centroid=middle,
            blocks=Blocks(blocks.bottom - blocks.top, middle - half, middle + half, blocks.strength),
            bars=replace(self.bars, depth=middle + self.bars.offset, offset=self.bars.depth - self.centroid),
        )


def poles(sections: Sections) -> Array:
    """N and M/h in pure tension, then in pure compression: (4, m)."""
    bars, blocks, centroid = sections.bars, sections.blocks, sections.centroid
    lever = bars.depth - centroid
    pull = bars.area * bars.strength
    push = bars.area * np.minimum(bars.strength, bars.modulus * sections.curve.peak)
    squash = blocks.strength * blocks.width * (blocks.bottom - blocks.top)
    if sections.is_round:
        squash *= np.pi / 4
    squash_moment = (squash * (0.5 * (blocks.top + blocks.bottom) - centroid)).sum(axis=0)
    return np.stack(
        [
            pull.sum(axis=0),
            (pull * lever).sum(axis=0) / sections.height,
            -push.sum(axis=0) - squash.sum(axis=0),
            -((push * lever).sum(axis=0) + squash_moment) / sections.height,
        ]
    )
