"""Displacements and forces of a solved space frame, at its joints and anywhere along its members."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from assessment.core.arrays import Array, Indices
from assessment.mechanics.space.loads import ALONG, IN_EACH_PLANE, SIDEWAYS, TORQUE, UPWARDS, Loads
from assessment.mechanics.space.model import SpaceFrame

_START_SIGNS = np.array([-1.0, 1.0, -1.0, 1.0, -1.0, -1.0])[:, None]
"""From what its joint exerts on the start of a member to the member's forces there."""
_FROM_LOADS = [(ALONG, 1), (UPWARDS, 1), (UPWARDS, 2), (SIDEWAYS, 1), (SIDEWAYS, 2), (TORQUE, 1)]
_LOAD_SIGNS = (-1, 1, 1, 1, 1, -1)


@dataclass(frozen=True, kw_only=True, eq=False)
class Solution:
    frame: SpaceFrame
    """The frame that was solved."""
    loads: Loads
    """The load cases that it was solved for."""
    displacements: Array
    """(cases, joints, 6): along x, y and z in m, and about them in rad."""
    end_forces: Array
    """(cases, members, 12): what the joints exert on each member, in its local axes, in kN and kN·m."""
    reactions: Array
    """(cases, joints, 6): what the supports and springs exert on the frame, in kN and kN·m."""

    def combine(self, factors: ArrayLike) -> Self:
        """New cases, one for each row of `factors` (new cases, cases)."""
        displacements, end_forces, reactions = (
            np.tensordot(np.asarray(factors), each, 1)
            for each in (self.displacements, self.end_forces, self.reactions)
        )
        loads = self.loads.combine(factors)
        return replace(
            self, loads=loads, displacements=displacements, end_forces=end_forces, reactions=reactions
        )

    def forces(self, members: ArrayLike, x_m: ArrayLike) -> Array:
        """(cases, 6, points): N, V, M, lateral V, lateral M and T at `x_m` from the start of `members`."""
        on, x = _points(members, x_m)
        forces = np.multiply(self.end_forces[:, on, :6].mT, _START_SIGNS, order="C")
        forces[:, [2, 4]] += forces[:, [1, 3]] * x
        if self.loads.members.size:
            for row, integral in enumerate(self.loads.integrals(self.frame, on, x, _FROM_LOADS)):
                forces[:, row] += _LOAD_SIGNS[row] * integral
        return forces

    def deflections(self, members: ArrayLike, x_m: ArrayLike) -> Array:
        """(cases, 3, points): the global x, y and z displacements of the members' axes, in m."""
        on, x = _points(members, x_m)
        frame, cases = self.frame, len(self.displacements)
        ratio = x / frame.lengths_m[on]
        at_ends = (
            (frame.to_local @ self.displacements.reshape(cases, -1).T).T.reshape(cases, -1, 12)[:, on].mT
        )
        start, end = at_ends[:, [0, 3, 1]], at_ends[:, [6, 9, 7]]
        local = self._deformation(on, x) - ratio * self._deformation(on, frame.lengths_m[on])
        return np.einsum("pij,cip->cjp", frame.axes[on], local + start + ratio * (end - start))

    def _deformation(self, on: Indices, x: Array) -> Array:
        """Along the local x, y and z, from the strains alone, which hold at a hinge too."""
        frame, at_start = self.frame, self.end_forces[:, on].mT
        (along,) = self.loads.integrals(frame, on, x, [(ALONG, 2)])
        across = []
        for plane, (load, kink) in enumerate(IN_EACH_PLANE):
            load_2, load_4, kinks = self.loads.integrals(frame, on, x, [(load, 2), (load, 4), (kink, 2)])
            shear, turning = at_start[:, 1 + 2 * plane], at_start[:, 2 + 2 * plane]
            bending = (shear * x**3 / 6 - turning * x**2 / 2 + load_4) / frame.EI_knm2[on, plane]
            across.append(bending + kinks - (shear * x + load_2) / frame.GAs_kn[on, plane])
        return np.stack([-(at_start[:, 0] * x + along) / frame.EA_kn[on], *reversed(across)], axis=1)


def _points(members: ArrayLike, x_m: ArrayLike) -> tuple[Indices, Array]:
    on, x = np.broadcast_arrays(np.asarray(members, np.intp), np.asarray(x_m, float))
    return on.ravel(), x.ravel()
