"""The planes of strain at which a section fails when bent one way, and the forces that they give.

They are those of EN 1992-1-1:2004 6.1, Figure 6.1, and one number t orders them. From 0 (pure tension) to 1
it is the depth of the neutral axis, with the ultimate strain at the top; from 1 to 2 (pure compression) the
plane turns about the fibre that is at the peak strain. Forces are in N, positive in tension.
"""

from dataclasses import dataclass

import numpy as np

from assessment.core.arrays import Array
from assessment.mechanics.section.concrete import Discs, Edges, Strips
from assessment.mechanics.section.model import Curve, Sections

PURE_COMPRESSION = 2.0


@dataclass(frozen=True)
class Bent:
    """Sections seen along their direction of bending, with depths and levers in units of their extent."""

    curve: Curve
    concrete: Strips | Discs | Edges
    centroid: Array
    bar_depth: Array
    bar_stiffness: Array
    bar_yield: Array
    bar_across: Array | None = None
    sheets: Array | None = None
    """Rows: stiffness, depth, initial strain and position across."""
    limits: Array | None = None
    """Rows: depth and strain."""

    def plane(self, t: Array) -> tuple[Array, Array]:
        """The depth at which the strain is the peak strain, and the curvature over the peak strain."""
        ratio = self.curve.peak / self.curve.ultimate
        axis = np.minimum(t, 1)
        knee = (1 - ratio) * axis
        k = np.maximum(np.minimum(PURE_COMPRESSION - t, 1), 1e-30) / (ratio * axis)
        if self.limits is not None:
            depth, strain = self.limits
            axis = knee + 1 / k
            radius = ((depth - axis) * (self.curve.peak / strain)).max(axis=0)
            limited = radius * k > 1
            knee, k = np.where(limited, axis - radius, knee), 1 / np.maximum(radius, 1 / k)
        return knee, k

    def forces(self, t: Array) -> tuple[Array, ...]:
        """N, M over the extent and, for oblique bending, the moment across."""
        knee, k = self.plane(t)
        push, push_moment, *push_across = self.concrete.resultants(knee, k, self.curve.exponent)
        pull = self._strain(self.bar_depth, knee, k)
        pull *= self.bar_stiffness
        np.maximum(np.minimum(pull, self.bar_yield, out=pull), -self.bar_yield, out=pull)
        N = pull.sum(axis=0) - push
        moment = np.einsum("ij,ij->j", pull, self.bar_depth) - push_moment
        across = []
        if self.bar_across is not None:
            across = [np.einsum("ij,ij->j", pull, self.bar_across) - part for part in push_across]
        if self.sheets is not None:
            stiffness, depth, initial_strain, position = self.sheets
            pull = stiffness * np.maximum(self._strain(depth, knee, k) - initial_strain, 0)
            N += pull.sum(axis=0)
            moment += (pull * depth).sum(axis=0)
            across = [part + (pull * position).sum(axis=0) for part in across]
        return N, moment - N * self.centroid, *across

    def has_yielded(self, t: Array) -> Array:
        """1 where some bar yields in tension, else 0."""
        pull = self._strain(self.bar_depth, *self.plane(np.maximum(t, 1e-30))) * self.bar_stiffness
        return ((pull >= self.bar_yield) & (self.bar_yield > 0)).any(axis=0).astype(float)

    def _strain(self, depth: Array, knee: Array, k: Array) -> Array:
        return (self.curve.peak * k) * depth - self.curve.peak * (1 + k * knee)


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


def bend_square(sections: Sections, sign: Array) -> Bent:
    """With the top face compressed where `sign` is 1, and the bottom face where it is −1."""
    blocks, bars, sheets, limits = sections.blocks, sections.bars, sections.sheets, sections.limits
    scale, origin = sign / sections.height, 0.5 - 0.5 * sign

    def along(depth: Array) -> Array:
        return origin + scale * depth

    weight = blocks.strength * blocks.width * sections.height
    concrete: Strips | Discs
    if sections.is_round:
        radius = 0.5 * blocks.width / sections.height
        concrete = Discs(radius, 2 * radius * weight)
    elif len(weight) == 1 and limits is None:
        # The knee is never above the top face, so the strip that ends there is empty.
        concrete = Strips(np.ones_like(weight), weight)
    else:
        weight = weight * sign
        concrete = Strips(along(np.vstack([blocks.bottom, blocks.top])), np.vstack([weight, -weight]))
    return Bent(
        sections.curve,
        concrete,
        along(sections.centroid),
        along(bars.depth),
        bars.area * bars.modulus,
        bars.area * bars.strength,
        sheets=None
        if sheets is None
        else np.stack([sheets.stiffness, along(sheets.depth), sheets.initial_strain, 0 * sheets.depth]),
        limits=None if limits is None else np.stack([along(limits.depth), limits.strain]),
    )


def bend_oblique(sections: Sections, cosine: Array, sine: Array) -> tuple[Bent, Array]:
    """Strain grows along cosine·depth/height + sine·offset/width. Also returns the extent that way."""
    blocks, bars, sheets, limits = sections.blocks, sections.bars, sections.sheets, sections.limits
    height, width, centroid = sections.height, sections.width, sections.centroid

    def turn(depth: Array, offset: Array | float) -> tuple[Array, Array]:
        down, right = (depth - centroid) / height, offset / width
        return cosine * down + sine * right, cosine * right - sine * down

    half = 0.5 * blocks.width
    v, w = turn(
        np.vstack([blocks.top, blocks.bottom, blocks.bottom, blocks.top]),
        np.vstack([half, half, -half, -half]),
    )
    nearest = v.min(axis=0)
    extent = v.max(axis=0) - nearest

    def place(depth: Array, offset: Array | float) -> tuple[Array, Array]:
        along, across = turn(depth, offset)
        return (along - nearest) / extent, across

    v = (v - nearest) / extent
    v_next, w_next = (np.roll(corner, -len(half), axis=0) for corner in (v, w))
    rise = v_next - v
    edges = Edges(
        np.minimum(v, v_next),
        np.maximum(v, v_next),
        np.where(rise > 0, w, w_next),
        (w_next - w) / np.where(rise == 0, np.inf, rise),
        np.sign(rise) * np.tile(blocks.strength * (height * width * extent), (4, 1)),
    )
    bar_depth, bar_across = place(bars.depth, bars.offset)
    sheet_rows = limit_rows = None
    if sheets is not None:
        depth, across = place(sheets.depth, 0.0)
        sheet_rows = np.stack([sheets.stiffness, depth, sheets.initial_strain, across])
    if limits is not None:
        limit_rows = np.stack([place(limits.depth, np.sign(sine) * limits.half_width)[0], limits.strain])
    bent = Bent(
        sections.curve,
        edges,
        -nearest / extent,
        bar_depth,
        bars.area * bars.modulus,
        bars.area * bars.strength,
        bar_across,
        sheet_rows,
        limit_rows,
    )
    return bent, extent
