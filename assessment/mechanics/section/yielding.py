"""A section at its ultimate moment under a given axial force. Forces are in N and N·mm, lengths in mm."""

from dataclasses import dataclass

import numpy as np

from assessment.core.arrays import Array
from assessment.mechanics.section.model import Sections
from assessment.mechanics.section.states import ultimate_state

_TENSION_ZONE = 0.6
"""The bars beyond this part of the depth give d."""


@dataclass(frozen=True)
class Yielding:
    moment: Array
    """Positive in the sense in which the section is bent, and zero where it cannot carry N."""
    xu: Array
    """The depth of the neutral axis. It is the section's where that cannot carry N."""
    d: Array
    """The depth of the bars in tension. It is zero where there are none."""
    area: Array
    """Their area."""
    eps_y: Array
    """The greatest of their strains at yield."""
    height: Array


def yielding(sections: Sections, N: Array, sense: Array) -> Yielding:
    """`N` is positive in tension, and `sense` is 1 where the moment compresses the top face, or else −1."""
    state, bars = ultimate_state(sections, N, sense), sections.bars
    depth = np.where(sense > 0, bars.depth, sections.height - bars.depth)
    area = bars.area * (depth > _TENSION_ZONE * sections.height)
    return Yielding(
        moment=np.nan_to_num(sense * state.moment),
        xu=np.maximum(np.fmin(state.neutral_axis, sections.height), 1e-6),
        d=(area * depth).sum(axis=0) / np.maximum(area.sum(axis=0), 1e-9),
        area=area.sum(axis=0),
        eps_y=np.where(area > 0, bars.strength / bars.modulus, 0.0).max(axis=0),
        height=sections.height,
    )
