"""Load cases on a frame in three dimensions."""

from dataclasses import dataclass, replace
from typing import ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike

from assessment.core.arrays import Array
from assessment.mechanics.macaulay import LoadCases
from assessment.mechanics.space.model import AXIAL, BENDING_IN_A_PLANE, LATERAL, MAIN, TWIST, SpaceFrame

ALONG, SIDEWAYS, UPWARDS, TORQUE, KINK, LATERAL_KINK = range(6)
"""The local components of a term."""
IN_EACH_PLANE = ((UPWARDS, KINK), (SIDEWAYS, LATERAL_KINK))


@dataclass(frozen=True, kw_only=True, eq=False)
class Loads(LoadCases[SpaceFrame]):
    """Several load cases at once.

    A term's components are a force along the global x, y and z, a torque about the member's axis, and an
    imposed rotation in each of its planes. `concentrated` and `distributed` need only the first three.
    """

    COMPONENTS: ClassVar[int] = 6
    """Three forces, a torque and two imposed rotations."""

    @classmethod
    def of_joints(cls, on_joints: Array) -> Self:
        """From (cases, joints, 6), with no load along any member."""
        return cls(on_joints=on_joints, intensities=np.zeros((len(on_joints), 0, cls.COMPONENTS)))

    @classmethod
    def twisted(
        cls,
        frame: SpaceFrame,
        members: ArrayLike,
        t_knm_m: ArrayLike,
        from_m: ArrayLike = 0.0,
        to_m: ArrayLike | None = None,
    ) -> Self:
        """One case: a uniform torque, right-handed about the local x of `members`."""
        return cls.distributed(frame, members, _only(TORQUE, t_knm_m), from_m=from_m, to_m=to_m)

    @classmethod
    def turned(
        cls, frame: SpaceFrame, members: ArrayLike, x_m: ArrayLike, rad: ArrayLike, *, lateral: bool = False
    ) -> Self:
        """One case: the rotation of a hinge at `x_m`, positive in the sense of a positive moment."""
        return cls.concentrated(frame, members, x_m, _only(LATERAL_KINK if lateral else KINK, rad))

    def fixed_end_forces(self, frame: SpaceFrame) -> Array:
        """(cases, members, 12): the local forces that immovable joints would exert on the loaded members."""
        L = frame.lengths_m
        # With the cases last, each value of each member is one row.
        forces = np.zeros((len(L), 12, self.n_cases))
        if not self.members.size:
            return forces.transpose(2, 0, 1)
        wanted = [(component, times) for component in range(6) for times in (1, 2)]
        wanted += [(component, times) for component in (SIDEWAYS, UPWARDS) for times in (3, 4)]
        # Just past the end, so that a point load at the very end is counted.
        values = self.integrals(frame, np.arange(len(L)), L * (1 + 1e-14), wanted)
        found, L = {key: each.T for key, each in zip(wanted, values, strict=True)}, L[:, None]
        for (start, end), component in (
            (AXIAL, ALONG), (TWIST, TORQUE), (MAIN[::2], UPWARDS), (LATERAL[::2], SIDEWAYS),
        ):  # fmt: skip
            forces[:, start] = -found[component, 2] / L
            forces[:, end] = -forces[:, start] - found[component, 1]
        for free, other in ((0, 1), (1, 0)):
            is_free = frame.releases[:, free, 0] & ~frame.releases[:, other, 0]
            forces[is_free, TWIST[other]] += forces[is_free, TWIST[free]]
            forces[is_free, TWIST[free]] = 0.0
        for own, plane, (across, kink) in zip((MAIN, LATERAL), frame.planes, IN_EACH_PLANE, strict=True):
            # The end rotations of the simply supported member, which the end moments then undo.
            shear, EI = forces[:, own[0]], plane.EI_knm2[:, None]
            first = -((shear * L**3 / 6 + found[across, 4]) / EI + found[kink, 2]) / L
            last = first + (shear * L**2 / 2 + found[across, 3]) / EI + found[kink, 1]
            undo = plane.basic_stiffness[:, 1:, 1:] @ plane.compatibility[:, 1:, BENDING_IN_A_PLANE]
            forces[:, own] -= undo.mT @ np.stack([first, last], axis=1)
        return forces.transpose(2, 0, 1)

    def lumped(self, frame: SpaceFrame) -> Array:
        """(cases, joints, 6): each member's loads go to its two ends, as if it were simply supported."""
        pinned = replace(frame, releases=frame.releases | [False, True, True])
        return self.on_joints - pinned.joint_forces(self.fixed_end_forces(pinned))

    def _in_local_axes(self, frame: SpaceFrame) -> Array:
        local = self.intensities.transpose(2, 1, 0).copy()
        local[:3] = (frame.axes[self.members] @ local[:3].swapaxes(0, 1)).swapaxes(0, 1)
        return local


def _only(component: int, values: ArrayLike) -> Array:
    return np.asarray(values, float)[..., None] * np.eye(Loads.COMPONENTS)[component]
