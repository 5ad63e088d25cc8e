"""Load cases on a plane frame."""

from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from assessment.core.arrays import Array
from assessment.mechanics.frame.model import PlaneFrame
from assessment.mechanics.macaulay import LoadCases


@dataclass(frozen=True, kw_only=True, eq=False)
class Loads(LoadCases[PlaneFrame]):
    """Several load cases at once. Every load is in global axes: x, z and, on joints, a moment.

    Moments are anticlockwise.
    """

    COMPONENTS: ClassVar[int] = 2
    """Along x and along z."""

    def fixed_end_forces(self, frame: PlaneFrame) -> Array:
        """(cases, members, 6): the local forces that immovable joints would exert on the loaded members."""
        L, EI = frame.lengths_m, frame.EI_knm2
        # Just past the end, so that a point load at the very end is counted.
        along, along_2, across, across_2, across_3, across_4 = self.integrals(
            frame, np.arange(len(L)), L * (1 + 1e-14), [(0, 1), (0, 2), (1, 1), (1, 2), (1, 3), (1, 4)]
        )
        forces = np.zeros((self.n_cases, len(L), 6))
        forces[..., 0] = -along_2 / L
        forces[..., 3] = along_2 / L - along
        forces[..., 1] = shear = -across_2 / L
        forces[..., 4] = -shear - across
        # The end rotations of the simply supported member, which the end moments then undo.
        first = -(shear * L**3 / 6 + across_4) / (EI * L)
        turns = np.stack([first, first + (shear * L**2 / 2 + across_3) / EI], axis=-1)
        undo = frame.basic_stiffness[:, 1:, 1:] @ frame.compatibility[:, 1:]
        return forces - np.einsum("cmi,mij->cmj", turns, undo)

    def lumped(self, frame: PlaneFrame) -> Array:
        """(cases, joints, 3): each member's loads go to its two ends, as if it were simply supported."""
        pinned = replace(frame, hinges=np.ones_like(frame.hinges))
        return self.on_joints - pinned.joint_forces(self.fixed_end_forces(pinned))

    def _in_local_axes(self, frame: PlaneFrame) -> Array:
        # Written out, since `einsum` is several times slower over so short an axis.
        axes, (along_x, along_z) = frame.axes[self.members].T[..., None], self.intensities.T.copy()
        return axes[0] * along_x + axes[1] * along_z
