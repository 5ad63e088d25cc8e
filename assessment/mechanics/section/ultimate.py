"""Resistance to N and one or two moments that grow together, along their load ray.

This is the method of EN 1992-1-1:2004 and Anejo 19 (2021), 6.1. N is in newtons, positive in tension. Moments
are in N·mm, and M is positive where it compresses the top face.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from assessment.core.arrays import Array, Indices, Mask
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


class Members:
    """Sections, each with no bow, a bow in the plane of M, or one each way, ready for many questions."""

    def __init__(self, sections: Sections, bows: Sequence[Bow] = ()) -> None:
        self._tables, self._layout = packed(sections)
        self._sizes = np.array([sections.height, sections.width])
        shapes = np.array([bow.shape() for bow in bows], dtype=float)
        self._bows = shapes.reshape(len(bows), len(BowShape._fields), len(sections.height)).transpose(2, 0, 1)

    def failure(
        self, N: Array, M: Array, M_lateral: Array, rows: Indices | None = None, **of_bows: Array
    ) -> Failure:
        """Of the members in `rows`, which may repeat them, or else of each. The moments are first-order ones.

        `of_bows` replace fields of their `BowShape`, each as (bows, rows).
        """
        # Numba takes a third of a second to import, which a command that solves no section is spared.
        from assessment.mechanics.section.kernel.rays import meet_rays

        # The kernel would be compiled once more for an array with gaps.
        rows = np.arange(len(N)) if rows is None else np.ascontiguousarray(rows)
        bows, sizes = np.ascontiguousarray(self._bows[rows]), self._sizes.take(rows, axis=1)
        for name, values in of_bows.items():
            bows[..., BowShape._fields.index(name)] = values.T
        # The kernel's moments are over the depth, so the sign of a bow is too.
        bows[..., 0] /= sizes[: bows.shape[1]].T
        demands, found = np.array([N, M / sizes[0], np.abs(M_lateral) / sizes[1]]), np.empty((2, len(rows)))
        meet_rays(self._tables, self._layout, rows, bows, demands, found)
        return Failure(found[0], found[1] > 0)


def uniaxial_failure(sections: Sections, N: Array, M: Array, bow: Bow | None = None) -> Failure:
    """Failure under N and M that grow together. With a `bow`, M is the first-order moment."""
    return Members(sections, () if bow is None else (bow,)).failure(N, M, np.zeros_like(M))


def biaxial_failure(
    sections: Sections, N: Array, M: Array, M_lateral: Array, bows: tuple[Bow, Bow] | None = None
) -> Failure:
    """Failure of rectangles or Ts under N and two moments that grow together.

    A second moment only lowers the load at failure. So with no lateral moment, a member that has not bowed
    sideways by the load that fails it in its plane never does, and that failure is the answer.
    """
    return Members(sections, bows or ()).failure(N, M, M_lateral)
