"""A rectangular or T column under N alone, off centre towards each face in turn.

However small its moments are, a column must carry N at the least eccentricity of EN 1992-1-1:2004 6.1(4), or
at its bow if that is greater. Forces are in N and N·mm, with N negative in compression.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from assessment.core.arrays import Array, Mask
from assessment.mechanics.section.model import Sections, take
from assessment.mechanics.section.ultimate import Failure, biaxial_failure, uniaxial_failure
from assessment.modes.bows import ColumnBow
from assessment.modes.columns import Columns
from assessment.modes.stack import Stack
from assessment.modes.table import SectionValues

_SURE_STRESS = 0.75
"""A part of f_cd that is safely below the mean stress of the parabola-rectangle, 0.81 up to C50."""


def off_centre_utilisation(
    stack: Stack,
    columns: Columns,
    forces: Array,
    batch: SectionValues,
    sections: Sections,
    bows: tuple[ColumnBow, ColumnBow],
    *,
    to_beat: Array,
) -> Array:
    """The greatest utilisation of each compressed row over the faces, with no help from CFRP.

    `bows` are its positive ones, in the plane of M and across it. `to_beat` is its utilisation under N with
    its moments. A face that cannot be worse than that is not solved, and a row with no other face gets zero.
    """
    N, M, sections = forces[0], forces[2], sections.without_sheets()
    is_symmetric, worst = stack.is_symmetric[batch.sections], np.zeros(len(N))
    is_uneven = ~is_symmetric & (N < 0)
    fcd = np.minimum(batch.design(stack.concrete), sections.blocks.strength.sum(axis=0))
    resisted = -N / np.where(to_beat > 0, to_beat, np.inf)

    def solve(chosen: Mask, failure: Callable[..., Failure], *bows: ColumnBow) -> None:
        if (some := np.flatnonzero(chosen)).size:
            found = failure(take(sections, some), N[some], *(take(bow, some) for bow in bows))
            worst[some] = np.maximum(worst[some], found.utilisation)

    # For a section that is the same upside down, one side and one face are enough.
    sideways = replace(bows[1], least=columns.least_eccentricity(sections.width))
    may_govern = _surely_carried(sections, fcd, sideways, sections.width) < resisted
    # A lateral bow past the least eccentricity has already been checked, together with M.
    may_govern &= sideways.eccentricity(resisted) <= sideways.least
    solve(is_symmetric & may_govern, _across, sideways)
    # So has the plane of M, if M itself is past the least eccentricity.
    is_centred = np.abs(M) < -N * columns.least_eccentricity(sections.height)
    if not (is_uneven | is_centred).any():
        return worst
    upwards = replace(bows[0], least=columns.least_eccentricity(sections.height))
    may_govern = _surely_carried(sections, fcd, upwards, sections.height) < resisted
    solve(is_uneven | (is_centred & may_govern), _in_plane, upwards)

    # Any other section also goes towards its other face, and to one side, where its neutral axis tilts.
    solve(is_uneven, _in_plane, replace(upwards, sign=-upwards.sign))
    solve(is_uneven, _tilted, replace(upwards, sign=0 * N), sideways)
    return worst


def _surely_carried(sections: Sections, fcd: Array, bow: ColumnBow, depth: Array) -> Array:
    """A compression that a rectangle carries on its concrete alone, at the bow's greatest eccentricity."""
    share = np.maximum(1 - 2 * np.maximum(bow.least, bow.imperfection + bow.deflection) / depth, 0)
    return _SURE_STRESS * share * fcd * sections.width * sections.height


def _in_plane(sections: Sections, N: Array, bow: ColumnBow) -> Failure:
    return uniaxial_failure(sections, N, 0 * N, bow)


def _across(sections: Sections, N: Array, bow: ColumnBow) -> Failure:
    return uniaxial_failure(sections.turned(), N, 0 * N, bow)


def _tilted(sections: Sections, N: Array, in_plane: ColumnBow, lateral: ColumnBow) -> Failure:
    return biaxial_failure(sections, N, 0 * N, 0 * N, (in_plane, lateral))
