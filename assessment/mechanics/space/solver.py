"""One sparse factorisation of a space frame's stiffness, which then solves any number of load cases."""

import numpy as np
from scipy import sparse
from scipy.linalg import eigh
from scipy.sparse.linalg import LinearOperator, eigsh

from assessment.core.arrays import Array
from assessment.core.wording import tr
from assessment.mechanics.factorisation import Factorisation, FreeMotionError, freest
from assessment.mechanics.frame import MechanismError
from assessment.mechanics.frame.solver import MOVE_ALONG
from assessment.mechanics.space.constraints import Constraints
from assessment.mechanics.space.loads import Loads
from assessment.mechanics.space.model import TWIST, SpaceFrame
from assessment.mechanics.space.solution import Solution

_MOTIONS = tuple(verb.format(axis=axis) for verb in (MOVE_ALONG, tr("rotate about {axis}")) for axis in "xyz")
_NEGLIGIBLE = 1e-9
"""Of the greatest load."""
_FEW_UNKNOWNS = 60
"""Up to this many, a dense eigenvalue problem is quicker than an iteration."""


class BucklingError(ValueError):
    """The axial forces are at or past those under which the frame buckles by sway."""


class Solver:
    """Refuses a mechanism whatever the loads, naming the joint that moves most.

    With `axial_kn`, one value a member and positive in tension, it adds their effect P·Δ.
    """

    def __init__(self, frame: SpaceFrame, axial_kn: Array | None = None) -> None:
        self.frame, self._constraints = frame, Constraints(frame)
        self._stiffness = stiffness = frame.stiffness_matrix()
        self._pins = self._constraints.pins(stiffness)
        if axial_kn is not None:
            self._stiffness = stiffness = stiffness + frame.geometric_stiffness(axial_kn)
        if self._pins.shape[1]:
            stiffness = stiffness + self._pins @ self._pins.T * max(stiffness.diagonal().max(), 1.0)
        self._reduced = self._on_unknowns(stiffness)
        try:
            self._factor = Factorisation(self._reduced)
        except FreeMotionError as error:
            if axial_kn is not None:
                raise BucklingError from None
            raise self._mechanism(self._constraints.motions @ error.motion) from None
        if axial_kn is not None and not self._factor.is_positive():
            raise BucklingError

    def solve(self, loads: Loads) -> Solution:
        frame, shape = self.frame, loads.on_joints.shape
        fixed = loads.fixed_end_forces(frame)
        if (spun := frame.releases[:, :, 0].all(axis=1) & fixed[:, :, TWIST].any(axis=(0, 2))).any():
            raise MechanismError(frame.joint_names[frame.ends[spun.argmax(), 0]], tr("twist its member"))
        forces = (loads.on_joints - frame.joint_forces(fixed)).reshape(len(fixed), frame.restraints.size).T
        displacements = self.displacements(forces)
        elastic = frame.local_stiffness @ (frame.to_local @ displacements)
        reactions = self._constraints.reactions(self._stiffness @ displacements - forces)
        if frame.springs is not None:
            reactions -= frame.springs.reshape(-1, 1) * displacements
        return Solution(
            frame=frame,
            loads=loads,
            displacements=displacements.T.reshape(shape),
            end_forces=fixed + elastic.T.reshape(fixed.shape),
            reactions=reactions.T.reshape(shape),
        )

    def displacements(self, forces: Array) -> Array:
        """Under forces on the joints. Both are (6·joints, cases)."""
        if self._pins.shape[1] and forces.size:
            turning = np.abs(self._pins.T @ forces).max(axis=1)
            if turning.max() > _NEGLIGIBLE * np.abs(forces).max():
                raise self._mechanism(self._pins @ (turning == turning.max()))
        motions = self._constraints.motions
        return motions @ self._factor.solve(motions.T @ forces)

    def second_order(self, axial_kn: Array) -> "Solver":
        """The solver with the effect P·Δ of these axial forces. It raises `BucklingError` past buckling."""
        return Solver(self.frame, axial_kn)

    def buckling_factor(self, axial_kn: Array) -> float:
        """The factor on these axial forces at which the effect P·Δ has no bound; infinite if none does."""
        softening = -self._on_unknowns(self.frame.geometric_stiffness(axial_kn))
        count = softening.shape[0]
        if not (axial_kn < 0).any() or not softening.count_nonzero():
            return np.inf
        if count <= _FEW_UNKNOWNS:
            greatest = eigh(softening.toarray(), self._reduced.toarray(), eigvals_only=True)[-1]
        else:
            inverse = LinearOperator(
                (count, count), lambda v: self._factor.solve(v.reshape(-1, 1)), dtype=float
            )
            start = 1 + np.sin(np.arange(count) ** 2.0)
            greatest = eigsh(softening, 1, self._reduced, Minv=inverse, which="LA", v0=start, tol=1e-8)[0][0]
        return 1 / float(greatest) if greatest > _NEGLIGIBLE else np.inf

    def _on_unknowns(self, matrix: sparse.csr_array) -> sparse.csc_array:
        motions = self._constraints.motions
        return (motions.T.tocsr() @ (matrix @ motions)).tocsc()

    def _mechanism(self, motion: Array) -> MechanismError:
        dof = freest(motion, np.arange(len(motion)) % 6 >= 3)
        return MechanismError(self.frame.joint_names[dof // 6], _MOTIONS[dof % 6])
