"""The ways in which a section can fail, each as a plane that touches its resistance."""

from typing import NamedTuple

import numpy as np

from assessment.core.arrays import Array, Indices, Mask
from assessment.phases.indexing import taken
from assessment.phases.planes.layout import OLDER, OWN, RIDGE, SIDE, SLOPES, is_switch
from assessment.phases.planes.sharing import completed
from assessment.phases.planes.space import Space

_FAR_IN_A_TAIL = 3.5
"""In standard deviations."""


class Ways(NamedTuple):
    """Some planes, each of a check."""

    row: Indices
    """Of its check, in the resistance."""
    planes: Array
    """(ways, 3, ...): its own, the other face of a ridge or else NaN, and room for an older one."""
    points: Array
    """(ways, 3, ...): where they touch the resistance."""
    direction: Array
    """(ways, forces): the case that goes furthest this way fails first."""
    start: Array
    """(ways, variables): the section's variables there, in standard space, and NaN for the rest."""

    @property
    def is_weak(self) -> Mask:
        """Whether some property of the section is far in its tail."""
        return np.asarray((np.abs(self.start) > _FAR_IN_A_TAIL).any(axis=1))

    def take(self, which: Indices | Mask) -> "Ways":
        return Ways(*taken(self, which))

    def joined(self, other: "Ways") -> "Ways":
        return Ways._make(map(np.concatenate, zip(self, other, strict=True)))


class Ground(NamedTuple):
    """What the searches under one limit state start from."""

    space: Space
    ways: Ways
    is_settled: bool = False
    """Whether they touch the resistance near their design points, whose forces then tell their side."""


def moved_to(space: Space, ground: Ground) -> Ground:
    """The same ways under another limit state, such as that of the sections as they are drawn."""
    old, ways, names = ground.space, ground.ways, space.state.names
    if names == old.state.names:
        return ground._replace(space=space)
    source = np.array([old.state.names.index(name) if name in old.state.names else -1 for name in names])
    start = np.where(source < 0, np.nan, ways.start[:, source])
    if space.sectional == old.sectional:
        return Ground(space, ways._replace(start=start), ground.is_settled)
    # Only the forces and the strengths are shared. The planes are taken anew, with the rest at its median.
    variables, forces = space.variables, len(space.forces)
    shared, size = forces + variables.strengths, forces + len(space.sectional)
    points, planes = np.empty((len(start), SIDE, size)), np.zeros((len(start), SIDE, SLOPES + size))
    points[..., forces:] = variables.tables[
        variables.table_of[0, variables.of_section], variables.tables.shape[1] // 2
    ]
    points[..., :shared] = ways.points[..., :shared]
    planes[:, OWN] = completed(space.tangents(ways.row, points[:, OWN]))[0]
    planes[:, RIDGE, : SLOPES + shared] = ways.planes[:, RIDGE, : SLOPES + shared]
    planes[~is_switch(planes[:, RIDGE]), RIDGE] = planes[:, OLDER] = np.nan
    return Ground(space, Ways(ways.row, planes, points, ways.direction, start), ground.is_settled)
