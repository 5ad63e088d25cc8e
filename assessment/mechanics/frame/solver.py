"""One sparse factorisation of a frame's stiffness, which then solves any number of load cases."""

import numpy as np

from assessment.core.text import Text
from assessment.core.wording import phrase, tr
from assessment.mechanics.factorisation import Factorisation, FreeMotionError, freest
from assessment.mechanics.frame.loads import Loads
from assessment.mechanics.frame.model import PlaneFrame
from assessment.mechanics.frame.solution import Solution

MOVE_ALONG = tr("move along {axis}")
_MOTIONS = (MOVE_ALONG.format(axis="x"), MOVE_ALONG.format(axis="z"), tr("rotate"))


class MechanismError(ValueError):
    """The frame can move without straining any member."""

    def __init__(self, joint: str, motion: Text) -> None:
        super().__init__(joint, motion)
        self.joint = joint
        self.motion = motion

    @property
    def why(self) -> Text:
        return phrase(
            "the frame is a mechanism: joint {joint} is free to {motion}",
            joint=self.joint,
            motion=self.motion,
        )

    def __str__(self) -> str:
        return self.why.en


class Solver:
    """Refuses a mechanism whatever the loads, naming the joint that moves most."""

    def __init__(self, frame: PlaneFrame) -> None:
        self.frame = frame
        stiffness = frame.stiffness_matrix()
        diagonal, free = stiffness.diagonal(), ~frame.restraints.ravel()
        # Where every member is hinged the joint's own rotation means nothing, unless a moment acts on it.
        self._pins = free & (diagonal == 0) & (np.arange(len(free)) % 3 == 2)
        self._free = np.flatnonzero(free & ~self._pins)
        try:
            self._factor = Factorisation(stiffness[self._free][:, self._free])
        except FreeMotionError as error:
            raise self._mechanism(self._free[freest(error.motion, self._free % 3 == 2)]) from None

    def solve(self, loads: Loads) -> Solution:
        frame = self.frame
        fixed = loads.fixed_end_forces(frame)
        if (turned := np.flatnonzero(self._pins & loads.on_joints.any(axis=0).ravel())).size:
            raise self._mechanism(turned[0])
        forces = (loads.on_joints - frame.joint_forces(fixed)).reshape(loads.n_cases, -1)
        displacements = np.zeros_like(forces)
        displacements[:, self._free] = self._factor.solve(forces[:, self._free].T).T
        from_global = frame.local_stiffness @ frame.rotations
        elastic = from_global @ displacements.T[frame.dofs]
        return Solution(
            frame=frame,
            loads=loads,
            displacements=displacements.reshape(loads.on_joints.shape),
            end_forces=fixed + elastic.transpose(2, 0, 1),
        )

    def _mechanism(self, dof: int) -> MechanismError:
        return MechanismError(self.frame.joint_names[dof // 3], _MOTIONS[dof % 3])
