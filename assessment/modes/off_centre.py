"""A rectangular or T column under N alone, off centre towards each face in turn.

However small its moments are, a column must carry N at the least eccentricity of EN 1992-1-1:2004 6.1(4), or
at its bow if that is greater. Forces are in N and N·mm, with N negative in compression.
"""

import numpy as np

from assessment.core.arrays import Array
from assessment.mechanics.section.model import Sections
from assessment.mechanics.section.ultimate import Members
from assessment.modes.bows import ColumnBow
from assessment.modes.columns import Columns
from assessment.modes.stack import Stack
from assessment.modes.table import SectionValues

_SURE_STRESS = 0.75
"""A part of f_cd that is safely below the mean stress of the parabola-rectangle, 0.81 up to C50."""
_FACES = np.array([[1.0, 0.0], [-1.0, 0.0], [0.0, 1.0]])
"""The signs of the two bows towards the top face, the bottom face and a side."""


def off_centre_utilisation(
    stack: Stack,
    columns: Columns,
    forces: Array,
    batch: SectionValues,
    sections: Sections,
    members: Members,
    bows: tuple[ColumnBow, ColumnBow],
    *,
    to_beat: Array,
) -> Array:
    """The greatest utilisation of each compressed row over the faces, with no help from CFRP.

    `members` are the `sections` with their positive `bows`. `to_beat` is the utilisation under N with its
    moments. A face that cannot be worse than that is not solved, and a row with no other face gets zero.
    """
    N, M, sizes = forces[0], forces[2], np.array([sections.height, sections.width])
    least, resisted = columns.least_eccentricity(sizes), -N / np.where(to_beat > 0, to_beat, np.inf)
    fcd = np.minimum(batch.design(stack.concrete), sections.blocks.strength.sum(axis=0))

    # A rectangle surely carries this much on its concrete alone, at a bow's greatest eccentricity.
    greatest = np.maximum(least, [bow.imperfection + bow.deflection for bow in bows])
    upwards, sideways = (
        _SURE_STRESS * np.maximum(1 - 2 * greatest / sizes, 0) * fcd * sizes[0] * sizes[1] < resisted
    )
    # The plane of M has been checked if M is past the least eccentricity, and so has a lateral bow that is.
    upwards &= np.abs(M) < -N * least[0]
    sideways &= bows[1].eccentricity(resisted) <= least[1]

    # For a section that is the same upside down, one face and one side are enough.
    is_uneven = ~stack.is_symmetric[batch.sections] & (N < 0)
    face, rows = np.nonzero([upwards | is_uneven, is_uneven, sideways | is_uneven])
    worst = np.zeros((len(_FACES), len(N)))
    if rows.size:
        nil = np.zeros(len(rows))
        found = members.failure(N[rows], nil, nil, rows, sign=_FACES[face].T, least=least[:, rows])
        worst[face, rows] = found.utilisation
    return worst.max(axis=0)
