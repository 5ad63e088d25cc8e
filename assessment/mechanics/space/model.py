"""The geometry and stiffness of a frame in three dimensions, as arrays over its members."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from assessment.core.arrays import Array, Indices, Mask
from assessment.mechanics.frame import PlaneFrame

MAIN, LATERAL = np.array([1, 2, 7, 8]), np.array([3, 4, 9, 10])
"""Among a member's twelve local values, the shear and moment at each end in each plane of bending."""
AXIAL, TWIST = np.array([0, 6]), np.array([5, 11])
BENDING_IN_A_PLANE = np.array([1, 2, 4, 5])
"""The same four among the six values of a plane frame's member."""
_BAR = np.array([[1.0, -1.0], [-1.0, 1.0]])


@dataclass(frozen=True, kw_only=True, eq=False)
class SpaceFrame:
    """Joint j has the degrees of freedom 6j to 6j + 5: along x, y and z, and about them.

    Each end of a member has six local values, in the order of its forces: along x, along z, the turn from x
    towards z, along y, the turn from x towards y, and the twist. So each plane of bending is a plane frame's.
    """

    joint_names: tuple[str, ...]
    """The name of each joint, for messages."""
    coordinates_m: Array
    """(joints, 3), in m."""
    restraints: Mask
    """(joints, 6): whether a support holds each degree of freedom."""
    springs: Array | None = None
    """(joints, 6): the stiffness of each spring to the ground, in kN/m and kN·m/rad."""
    floors: Indices | None = None
    """(joints,): the floor, rigid in its horizontal plane, that each joint moves with; −1 for none."""
    ends: Indices
    """(members, 2): the start and end joints."""
    axes: Array
    """(members, 3, 3): the local x, y and z axes, as rows."""
    releases: Mask
    """(members, 2, 3): at the start and at the end, whether no T, no M and no lateral M passes."""
    offsets_m: Array | None = None
    """(members, 2, 3): a rigid arm from each joint to the member's end, in global axes and m."""
    EA_kn: Array
    """(members,): the axial stiffness, in kN."""
    GJ_knm2: Array
    """(members,): the stiffness in torsion, in kN·m²."""
    EI_knm2: Array
    """(members, 2): the stiffness in the main plane of bending and in the lateral one, in kN·m²."""
    GAs_kn: Array
    """(members, 2): the stiffness in shear in those planes, in kN; infinite for no shear deformation."""

    @cached_property
    def lengths_m(self) -> Array:
        """Between the ends of the rigid arms."""
        tips = self.coordinates_m[self.ends] + (0.0 if self.offsets_m is None else self.offsets_m)
        return np.linalg.norm(tips[:, 1] - tips[:, 0], axis=1)

    @cached_property
    def planes(self) -> tuple[PlaneFrame, PlaneFrame]:
        """The members laid out apart along x, as they bend in their main plane and in their lateral one."""
        count = len(self.ends)
        coordinates = np.zeros((2 * count, 2))
        coordinates[1::2, 0] = self.lengths_m
        main, lateral = (
            PlaneFrame(
                joint_names=(),
                coordinates_m=coordinates,
                restraints=np.ones((2 * count, 3), bool),
                ends=np.arange(2 * count).reshape(count, 2),
                hinges=self.releases[:, :, 1 + plane],
                EA_kn=self.EA_kn,
                EI_knm2=self.EI_knm2[:, plane],
                GAs_kn=self.GAs_kn[:, plane],
            )
            for plane in (0, 1)
        )
        return main, lateral

    @cached_property
    def to_local(self) -> sparse.csr_array:
        """(12·members, 6·joints): from the joints' displacements to those of the members' ends."""
        x, y, z = self.axes.transpose(1, 0, 2)
        blocks = np.zeros((len(self.ends), 2, 6, 6))
        blocks[:, :, [0, 1, 3], :3] = along = np.stack([x, z, y], axis=1)[:, None]
        blocks[:, :, [2, 4, 5], 3:] = np.stack([-y, z, x], axis=1)[:, None]
        if self.offsets_m is not None:
            blocks[:, :, [0, 1, 3], 3:] = np.cross(self.offsets_m[:, :, None], along)
        return _blocks(blocks.reshape(-1, 6, 6), self.ends.ravel(), self.restraints.size)

    @cached_property
    def local_stiffness(self) -> sparse.csr_array:
        """(12·members, 12·members), with the releases condensed out."""
        blocks, L = np.zeros((len(self.ends), 12, 12)), self.lengths_m
        for own, plane in zip((MAIN, LATERAL), self.planes, strict=True):
            blocks[:, own[:, None], own] = plane.local_stiffness[
                :, BENDING_IN_A_PLANE[:, None], BENDING_IN_A_PLANE
            ]
        twisting = self.GJ_knm2 * ~self.releases[:, :, 0].any(axis=1)
        for own, rigidity in ((AXIAL, self.EA_kn), (TWIST, twisting)):
            blocks[:, own[:, None], own] = (rigidity / L)[:, None, None] * _BAR
        return _blocks(blocks, np.arange(len(L)), 12 * len(L))

    def geometric_stiffness(self, axial_kn: Array) -> sparse.csr_array:
        """Over every degree of freedom: N/L across each member's chord, with N positive in tension.

        That is the effect P·Δ of sway. A member's own bow, and the turn of a rigid arm, are left out.
        """
        blocks = np.zeros((len(self.ends), 12, 12))
        for own in (MAIN[::2], LATERAL[::2]):
            blocks[:, own[:, None], own] = (axial_kn / self.lengths_m)[:, None, None] * _BAR
        return self.to_local.T @ _blocks(blocks, np.arange(len(blocks)), 12 * len(blocks)) @ self.to_local

    def stiffness_matrix(self) -> sparse.csr_array:
        """Of the members and springs, over every degree of freedom, with no floor and no restraint."""
        members = self.to_local.T.tocsr() @ (self.local_stiffness @ self.to_local)
        return members if self.springs is None else members + sparse.diags_array(self.springs.ravel())

    def joint_forces(self, end_forces: Array) -> Array:
        """Local end forces (cases, members, 12) summed at the joints, in global axes: (cases, joints, 6)."""
        cases = len(end_forces)
        sums = self.to_local.T @ end_forces.reshape(cases, self.to_local.shape[0]).T
        return sums.T.reshape(cases, *self.restraints.shape)


def member_axes(chords_m: Array, towards_top: ArrayLike) -> Array:
    """(members, 3, 3): the local axes of members along these vectors, with z nearest to `towards_top`."""
    x = chords_m / np.linalg.norm(chords_m, axis=1, keepdims=True)
    y = np.cross(np.asarray(towards_top, float), x)
    y /= np.linalg.norm(y, axis=1, keepdims=True)
    return np.stack([x, y, np.cross(x, y)], axis=1)


def _blocks(blocks: Array, columns: Indices, width: int) -> sparse.csr_array:
    """Square blocks, one under another, each in its own column of blocks."""
    count, size, _ = blocks.shape
    matrix = sparse.bsr_array((blocks, columns, np.arange(count + 1)), shape=(count * size, width)).tocsr()
    matrix.eliminate_zeros()
    return matrix
