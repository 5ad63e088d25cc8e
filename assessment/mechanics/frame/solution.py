"""Displacements and forces of a solved frame, at its joints and anywhere along its members."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from assessment.core.arrays import Array, Indices
from assessment.mechanics.frame.loads import Loads
from assessment.mechanics.frame.model import PlaneFrame


@dataclass(frozen=True, kw_only=True, eq=False)
class Solution:
    frame: PlaneFrame
    """The frame that was solved."""
    loads: Loads
    """The load cases that it was solved for."""
    displacements: Array
    """(cases, joints, 3): along x and z in m, and the anticlockwise rotation in rad."""
    end_forces: Array
    """(cases, members, 6): what the joints exert on each member, in its local axes, in kN and kN·m."""

    @property
    def reactions(self) -> Array:
        """(cases, joints, 3): what the supports exert on the frame."""
        return (self.frame.joint_forces(self.end_forces) - self.loads.on_joints) * self.frame.restraints

    def combine(self, factors: ArrayLike) -> Self:
        """New cases, one for each row of `factors` (new cases, cases)."""
        return replace(
            self,
            loads=self.loads.combine(factors),
            displacements=np.tensordot(np.asarray(factors), self.displacements, 1),
            end_forces=np.tensordot(np.asarray(factors), self.end_forces, 1),
        )

    def forces(self, members: ArrayLike, x_m: ArrayLike) -> Array:
        """(cases, 3, points): N, V and M at `x_m` from the start of `members`."""
        on, x = _points(members, x_m)
        along, across, moment = self.loads.integrals(self.frame, on, x, [(0, 1), (1, 1), (1, 2)])
        axial, shear, turning = (self.end_forces[:, :, index][:, on] for index in range(3))
        return np.stack([-axial - along, shear + across, shear * x - turning + moment], axis=1)

    def deflections(self, members: ArrayLike, x_m: ArrayLike) -> Array:
        """(cases, 2, points): the global x and z displacements of the members' axes."""
        on, x = _points(members, x_m)
        frame = self.frame
        ratio = x / frame.lengths_m[on]
        local = self._deformation(on, x) - ratio * self._deformation(on, frame.lengths_m[on])
        start, end = (self.displacements[:, frame.ends[on, side], :2].mT for side in (0, 1))
        return start + ratio * (end - start) + np.einsum("pij,cip->cjp", frame.axes[on], local)

    def _deformation(self, on: Indices, x: Array) -> Array:
        """Local displacements from the strains alone, which need no end rotation and so hold at a hinge."""
        frame = self.frame
        along_2, across_2, across_4 = self.loads.integrals(frame, on, x, [(0, 2), (1, 2), (1, 4)])
        axial, shear, turning = (self.end_forces[:, :, index][:, on] for index in range(3))
        bending = (shear * x**3 / 6 - turning * x**2 / 2 + across_4) / frame.EI_knm2[on]
        sliding = (shear * x + across_2) / frame.GAs_kn[on]
        return np.stack([-(axial * x + along_2) / frame.EA_kn[on], bending - sliding], axis=1)


def _points(members: ArrayLike, x_m: ArrayLike) -> tuple[Indices, Array]:
    on, x = np.broadcast_arrays(np.asarray(members, np.intp), np.asarray(x_m, float))
    return on.ravel(), x.ravel()
