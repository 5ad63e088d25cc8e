"""The geometry and stiffness of a plane frame, as arrays over its members."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from assessment.core.arrays import Array, Indices


@dataclass(frozen=True, kw_only=True, eq=False)
class PlaneFrame:
    """Joint j has the degrees of freedom 3j, 3j + 1 and 3j + 2: x, z and rotation."""

    joint_names: tuple[str, ...]
    """The name of each joint, for messages."""
    coordinates_m: Array
    """(joints, 2): x and z, in m."""
    restraints: NDArray[np.bool_]
    """(joints, 3): whether a support holds each degree of freedom."""
    ends: Indices
    """(members, 2): the start and end joints."""
    hinges: NDArray[np.bool_]
    """(members, 2): no moment passes at the start, at the end."""
    EA_kn: Array
    """(members,): the axial stiffness, in kN."""
    EI_knm2: Array
    """(members,): the stiffness in bending, in kN·m²."""
    GAs_kn: Array
    """(members,): the stiffness in shear, in kN. It is infinite for no shear deformation."""

    @cached_property
    def lengths_m(self) -> Array:
        return np.hypot(*self._chords.T)

    @cached_property
    def axes(self) -> Array:
        """(members, 2, 2): the local x and y axes, as rows."""
        cos, sin = self._chords.T / self.lengths_m
        return np.array([[cos, sin], [-sin, cos]]).transpose(2, 0, 1)

    @cached_property
    def rotations(self) -> Array:
        """(members, 6, 6): from global to local end displacements."""
        matrices = np.zeros((len(self.ends), 6, 6))
        matrices[:, :2, :2] = matrices[:, 3:5, 3:5] = self.axes
        matrices[:, 2, 2] = matrices[:, 5, 5] = 1
        return matrices

    @cached_property
    def dofs(self) -> Indices:
        """(members, 6)."""
        return (3 * self.ends[:, :, None] + np.arange(3)).reshape(-1, 6)

    @cached_property
    def compatibility(self) -> Array:
        """(members, 3, 6): from local end displacements to the elongation and the turns off the chord."""
        matrices = np.zeros((len(self.ends), 3, 6))
        matrices[:, 0, 0] = -1
        matrices[:, 0, 3] = matrices[:, 1, 2] = matrices[:, 2, 5] = 1
        matrices[:, 1:, 1] = 1 / self.lengths_m[:, None]
        matrices[:, 1:, 4] = -1 / self.lengths_m[:, None]
        return matrices

    @cached_property
    def basic_stiffness(self) -> Array:
        """(members, 3, 3): from those three deformations to N and the anticlockwise end moments."""
        L = self.lengths_m
        shear = 1 / (self.GAs_kn * L)
        direct, cross = L / (3 * self.EI_knm2) + shear, shear - L / (6 * self.EI_knm2)
        rigid = ~self.hinges
        cross = cross * rigid.all(axis=1)
        determinant = direct**2 - cross**2
        matrices = np.zeros((len(L), 3, 3))
        matrices[:, 0, 0] = self.EA_kn / L
        matrices[:, [1, 2], [1, 2]] = rigid * (direct / determinant)[:, None]
        matrices[:, 1, 2] = matrices[:, 2, 1] = -cross / determinant
        return matrices

    @cached_property
    def local_stiffness(self) -> Array:
        """(members, 6, 6), with the hinges condensed out."""
        return self.compatibility.mT @ self.basic_stiffness @ self.compatibility

    def stiffness_matrix(self) -> sparse.csc_array:
        """Over every degree of freedom, the restrained ones too."""
        blocks = self.rotations.mT @ self.local_stiffness @ self.rotations
        rows, columns = np.repeat(self.dofs, 6, axis=1), np.tile(self.dofs, 6)
        size = self.restraints.size
        return sparse.csc_array((blocks.ravel(), (rows.ravel(), columns.ravel())), shape=(size, size))

    def joint_forces(self, end_forces: Array) -> Array:
        """Local end forces (cases, members, 6) summed at the joints, in global axes: (cases, joints, 3)."""
        in_global = np.einsum("mij,cmi->cmj", self.rotations, end_forces)
        size = self.restraints.size
        sums = [np.bincount(self.dofs.ravel(), case.ravel(), size) for case in in_global]
        return np.reshape(sums, (len(end_forces), len(self.restraints), 3))

    @property
    def _chords(self) -> Array:
        return self.coordinates_m[self.ends[:, 1]] - self.coordinates_m[self.ends[:, 0]]
