"""Resistance to N and one or two moments that grow together, along their load ray.

This is the method of EN 1992-1-1:2004 and Anejo 19 (2021), 6.1. N is in newtons, positive in tension. Moments
are in N·mm, and M is positive where it compresses the top face.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from assessment.core.arrays import Array, Mask
from assessment.mechanics.section.model import Sections
from assessment.mechanics.section.packing import packed


class BowShape(NamedTuple):
    """An eccentricity in mm that depends on the compression in N, and is linear between the given ones.

    It is sign·max(least, min(most, k₁·(imperfection + k₂·deflection))). k₁ rises from 0 at `onset` to 1 at
    `slender`, and k₂ falls from 1 at `balanced` to 0 at `squash`.
    """

    sign: Array
    least: Array
    most: Array
    imperfection: Array
    deflection: Array
    onset: Array
    slender: Array
    balanced: Array
    squash: Array


class Bow(Protocol):
    """How far a member's axis has moved off the line of its load."""

    def shape(self) -> BowShape: ...


@dataclass(frozen=True)
class Failure:
    utilisation: Array
    """The demand over the resistance on its ray: 0 for no demand, inf for no resistance."""
    steel_yields: Mask


def uniaxial_failure(sections: Sections, N: Array, M: Array, bow: Bow | None = None) -> Failure:
    """Failure under N and M that grow together. With a `bow`, M is the first-order moment."""
    return _failure(sections, N, M, np.zeros_like(M), () if bow is None else (bow,))


def biaxial_failure(
    sections: Sections, N: Array, M: Array, M_lateral: Array, bows: tuple[Bow, Bow] | None = None
) -> Failure:
    """Failure of rectangles or Ts under N and two moments that grow together.

    A second moment only lowers the load at failure. So with no lateral moment, a member that has not bowed
    sideways by the load that fails it in its plane never does, and that failure is the answer.
    """
    return _failure(sections, N, M, M_lateral, bows or ())


def _failure(sections: Sections, N: Array, M: Array, M_lateral: Array, bows: Sequence[Bow]) -> Failure:
    # Numba takes a third of a second to import, which a command that solves no section is spared.
    from assessment.mechanics.section.kernel.rays import meet_rays

    shapes, found = np.empty((len(N), len(bows), len(BowShape._fields))), np.empty((2, len(N)))
    for way, (bow, depth) in enumerate(zip(bows, (sections.height, sections.width), strict=False)):
        shape = bow.shape()
        # The kernel's moments are over the depth.
        for column, values in enumerate(shape._replace(sign=shape.sign / depth)):
            shapes[:, way, column] = values
    demands = np.array([N, M / sections.height, np.abs(M_lateral) / sections.width])
    meet_rays(*packed(sections), shapes, demands, found)
    return Failure(found[0], found[1] > 0)
