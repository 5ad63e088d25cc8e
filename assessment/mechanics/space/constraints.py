"""What supports and rigid floors leave free to move, and the forces that the supports exert."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.linalg import null_space

from assessment.core.arrays import Array, Indices
from assessment.mechanics.space.model import SpaceFrame

_IN_PLAN = np.array([0, 1, 5])
_ROUNDING = 1e-12


@dataclass(frozen=True)
class _Floor:
    dofs: Indices
    """Those of its joints that lie in its plane."""
    motions: Array
    """(dofs, 3): how they move when the floor shifts along x or y, or turns."""


class Constraints:
    def __init__(self, frame: SpaceFrame) -> None:
        self._frame, self._held = frame, frame.restraints.ravel()
        floors = np.full(len(frame.restraints), -1) if frame.floors is None else frame.floors
        self._floors = [
            self._floor(np.flatnonzero(floors == each)) for each in np.unique(floors[floors >= 0])
        ]
        self._is_own = ~self._held
        for floor in self._floors:
            self._is_own[floor.dofs] = False

    @cached_property
    def motions(self) -> sparse.csr_array:
        """(6·joints, unknowns): the displacements that each independent unknown gives."""
        own = np.flatnonzero(self._is_own)
        rows, columns, values, count = [own], [np.arange(len(own))], [np.ones(len(own))], len(own)
        for floor in self._floors:
            is_held, motions = self._held[floor.dofs], floor.motions
            if is_held.any():
                motions = motions @ null_space(motions[is_held]) * ~is_held[:, None]
            row, column = np.nonzero(motions)
            rows.append(floor.dofs[row])
            columns.append(count + column)
            values.append(motions[row, column])
            count += motions.shape[1]
        entries = (np.concatenate(values), (np.concatenate(rows), np.concatenate(columns)))
        return sparse.csr_array(entries, shape=(len(self._held), count))

    def pins(self, stiffness: sparse.csr_array) -> sparse.csr_array:
        """(6·joints, pins): the rotations that nothing resists, as where every member is hinged.

        They mean nothing unless a moment acts on them, and their axes need not be the global ones.
        """
        is_free = self._is_own.reshape(-1, 6)[:, 3:]
        blocks = np.zeros((len(is_free), 3, 3))
        for row, column in zip(*np.triu_indices(3), strict=True):
            blocks[:, column, row] = stiffness.diagonal(column - row)[3 + row :: 6]
        size = np.maximum(np.abs(blocks).max(axis=(1, 2)), 1.0)[:, None, None]
        blocks = blocks / size * is_free[:, None] * is_free[:, :, None] + np.eye(3) * ~is_free[:, None]
        values, axes = np.linalg.eigh(blocks)
        joints, which = np.nonzero(values < _ROUNDING)
        rows = (6 * joints[:, None] + [3, 4, 5]).ravel()
        entries = (axes[joints, :, which].ravel(), (rows, np.repeat(np.arange(len(joints)), 3)))
        return sparse.csr_array(entries, shape=(len(self._held), len(joints)))

    def reactions(self, unbalanced: Array) -> Array:
        """What the rigid supports exert, from what the joints lack for equilibrium. Both are (dofs, cases).

        Several supports of one rigid floor share its force as equal springs would.
        """
        reactions = unbalanced * self._held[:, None]
        for floor in self._floors:
            if (is_held := self._held[floor.dofs]).any():
                on_floor = floor.motions.T @ unbalanced[floor.dofs]
                reactions[floor.dofs[is_held]] = np.linalg.lstsq(floor.motions[is_held].T, on_floor)[0]
        return reactions

    def _floor(self, joints: Indices) -> _Floor:
        plan = self._frame.coordinates_m[joints, :2]
        x, y = (plan - plan.mean(axis=0)).T
        motions = np.tile(np.eye(3), (len(joints), 1, 1))
        motions[:, 0, 2], motions[:, 1, 2] = -y, x
        return _Floor((6 * joints[:, None] + _IN_PLAN).ravel(), motions.reshape(-1, 3))
