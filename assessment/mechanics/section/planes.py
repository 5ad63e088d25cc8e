"""The plane of strain at which one section fails, in the terms in which a checker repeats it by hand.

The kernel gives a resistance and not its plane. This finds the plane again, with its own integration, for the
few checks that a report works through. Forces are in N, positive in tension, and lengths in mm.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from assessment.core.arrays import Array
from assessment.mechanics.section.model import Sections
from assessment.mechanics.section.states import ultimate_state

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(4)
_STRIPS_OF_A_DISC = 60
_SAME = 1e-3
"""A plane is accepted if it gives the moments to within this part of them."""
_ASIDE = 1e-9
"""Keeps an angle or a depth off the ends of its range, where they would divide by zero."""


class Resultant(NamedTuple):
    """A force, with its distances below the centroid and to the right of the axis."""

    force: float
    down: float
    right: float


@dataclass(frozen=True)
class Plane:
    """Strain grows, towards tension, along the direction at `angle` from straight down."""

    sections: Sections
    """A batch of one."""
    angle: float
    axis: float
    """The depth of the neutral axis from the most compressed fibre."""
    strain: float
    """Of that fibre, positive."""

    def depth_of(self, depth: Array, offset: Array | float) -> Array:
        """From the most compressed fibre, of points given from the top face and the vertical axis."""
        along = math.cos(self.angle) * depth + math.sin(self.angle) * offset
        return np.asarray(along - _extent(self.sections, self.angle)[0])

    def strain_at(self, depth: Array) -> Array:
        return self.strain * (depth - self.axis) / self.axis

    def concrete(self) -> Resultant:
        """The parabola-rectangle over the compressed area, by Gauss's rule between its corners."""
        blocks, curve, totals = self.sections.blocks, self.sections.curve, np.zeros(3)
        cosine, sine, nearest = (
            math.cos(self.angle),
            math.sin(self.angle),
            _extent(self.sections, self.angle)[0],
        )
        knee = self.axis * (1 - curve.peak / self.strain)
        for width, top, bottom, strength in np.hstack(
            [blocks.width, blocks.top, blocks.bottom, blocks.strength]
        ):
            if self.sections.is_round:
                turns = np.cos(np.linspace(0, np.pi, _STRIPS_OF_A_DISC))
                corners = cosine * (top + bottom) / 2 + turns * width / 2 - nearest
            else:
                corners = (
                    np.add.outer(
                        [cosine * top, cosine * bottom], [sine * width / 2, -sine * width / 2]
                    ).ravel()
                    - nearest
                )
            cuts = np.sort(
                np.clip([*corners, knee], corners.min(), max(min(corners.max(), self.axis), corners.min()))
            )
            half = np.diff(cuts)[:, None] / 2
            depth = cuts[:-1, None] + half * (1 + _NODES)
            along = depth + nearest
            low, high = self._chord(along, width / 2, top, bottom)
            softness = np.clip(1 + self.strain_at(depth) / curve.peak, 0, 1)
            push = strength * (1 - softness**curve.exponent) * np.maximum(high - low, 0) * half * _WEIGHTS
            across = (low + high) / 2
            totals += [
                np.sum(push * each)
                for each in (1, cosine * along - sine * across, sine * along + cosine * across)
            ]
        force, down, right = totals.tolist()
        if not force:
            return Resultant(0.0, 0.0, 0.0)
        return Resultant(-force, down / force - self.sections.centroid.item(), right / force)

    def _chord(self, along: Array, half_width: float, top: float, bottom: float) -> tuple[Array, Array]:
        """The ends of a block's width on lines parallel to the neutral axis."""
        cosine, sine = math.cos(self.angle), math.sin(self.angle) or _ASIDE
        if self.sections.is_round:
            half = np.sqrt(np.maximum(half_width**2 - (along - cosine * (top + bottom) / 2) ** 2, 0))
            return -half, half
        sides = (-half_width - sine * along) / cosine, (half_width - sine * along) / cosine
        faces = (cosine * along - bottom) / sine, (cosine * along - top) / sine
        return np.maximum(np.minimum(*sides), faces[0]), np.minimum(np.maximum(*sides), faces[1])

    def forces(self) -> Array:
        """N, M and the lateral moment."""
        bars, centroid, concrete = self.sections.bars, self.sections.centroid, self.concrete()
        stress = bars.modulus * self.strain_at(self.depth_of(bars.depth, bars.offset))
        pull = bars.area * np.clip(stress, -bars.strength, bars.strength)
        total = concrete.force * np.array([1, concrete.down, concrete.right])
        total += [np.sum(pull * each) for each in (1, bars.depth - centroid, bars.offset)]
        if (sheets := self.sections.sheets) is not None:
            stretch = self.strain_at(self.depth_of(sheets.depth, 0.0)) - sheets.initial_strain
            pull = sheets.stiffness * np.maximum(stretch, 0)
            total[:2] += [np.sum(pull), np.sum(pull * (sheets.depth - centroid))]
        return total


def failure_plane(sections: Sections, N: float, M: float, M_lateral: float) -> Plane | None:
    """That of a section which fails under just these forces, or None if it does not."""
    size = math.hypot(M, M_lateral)
    if not size:
        return None
    if M_lateral and not sections.bars.offset.any() and len(sections.bars.area):
        return None
    try:
        if M_lateral:
            plane = _turned(sections, N, M, abs(M_lateral))
        elif sections.sheets is not None:
            plane = _with_sheets(sections, N, M)
        else:
            plane = _balanced(sections, N, 0.0 if M > 0 else math.pi)
    except ValueError:
        # No plane carries that N.
        return None
    found_N, found, lateral = plane.forces()
    apart = math.hypot(
        found - M, lateral - abs(M_lateral) if M_lateral else 0.0, (found_N - N) * sections.height.item()
    )
    return plane if apart <= _SAME * size else None


def _extent(sections: Sections, angle: float) -> tuple[float, float]:
    """The least and the greatest distance of the concrete along that direction."""
    blocks, cosine = sections.blocks, math.cos(angle)
    ends, side = cosine * np.hstack([blocks.top, blocks.bottom]), abs(math.sin(angle)) * blocks.width / 2
    return float((ends - side).min()), float((ends + side).max())


def _root(function: Callable[[float], float], end: float, tolerance: float) -> float:
    """Between 0 and `end`. Raises `ValueError` if there is none."""
    from scipy.optimize import brentq

    return float(brentq(function, _ASIDE, end - _ASIDE, xtol=tolerance))


def _balanced(sections: Sections, N: float, angle: float) -> Plane:
    """Among the planes of EN 1992-1-1:2004 Figure 6.1, ordered from 0 to 2 as the kernel orders them."""
    nearest, furthest = _extent(sections, angle)
    height, curve = furthest - nearest, sections.curve

    def plane(t: float) -> Plane:
        if t <= 1:
            return Plane(sections, angle, t * height, curve.ultimate)
        radius = curve.peak / curve.ultimate * height / (2 - t)
        axis = (1 - curve.peak / curve.ultimate) * height + radius
        return Plane(sections, angle, axis, curve.peak * axis / radius)

    return plane(_root(lambda t: float(plane(t).forces()[0] - N), 2.0, 1e-8))


def _turned(sections: Sections, N: float, M: float, M_lateral: float) -> Plane:
    def across(angle: float) -> float:
        _, found, lateral = _balanced(sections, N, angle).forces()
        return float(lateral * M - found * M_lateral)

    return _balanced(sections, N, _root(across, math.pi, 1e-6))


def _with_sheets(sections: Sections, N: float, M: float) -> Plane:
    """A sheet may come off before the concrete crushes."""
    state = ultimate_state(sections, np.array([N]), np.array([math.copysign(1.0, M)]))
    axis = state.neutral_axis.item()
    if not axis > 0:
        raise ValueError
    return Plane(sections, 0.0 if M > 0 else math.pi, axis, state.curvature.item() * axis)
