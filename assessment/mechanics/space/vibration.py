"""The modes of a space frame with lumped masses, in t, kN, m and s."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import sparse
from scipy.linalg import orth
from scipy.sparse.linalg import LinearOperator, eigsh

from assessment.core.arrays import Array, Indices
from assessment.mechanics.space.loads import Loads
from assessment.mechanics.space.model import SpaceFrame
from assessment.mechanics.space.solver import Solver

MOST_MODES = 120
"""Those of forty rigid floors. Past it, what is left of the mass moves as one more mode in each direction."""
_HELD = 1e-13
"""Of the greatest flexibility. A mass with less is held by a support."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Masses:
    """Bodies that move with joints. One body stands for a whole rigid floor."""

    joints: Indices
    """(bodies,): the joint that each moves with."""
    arms_m: Array
    """(bodies, 2): from that joint to the body's centre, along x and y, in m."""
    masses_t: Array
    """(bodies, 3): the mass that moves along x, y and z, in t."""
    inertias_t_m2: Array
    """(bodies,): the rotary inertia about the vertical through the centre, in t·m²."""

    def to_joints(self, frame: SpaceFrame) -> sparse.csr_array:
        """(6·joints, 4·bodies): from three forces and a torque at each centre to the joints' loads."""
        (x, y), ones = self.arms_m.T, np.ones(len(self.joints))
        values = np.stack([ones, ones, ones, ones, -y, x, y, -x], axis=1)
        rows = 6 * self.joints[:, None] + [0, 1, 2, 5, 5, 5, 3, 4]
        columns = 4 * np.arange(len(ones))[:, None] + [0, 1, 2, 3, 0, 1, 2, 2]
        shape = (frame.restraints.size, 4 * len(ones))
        return sparse.csr_array((values.ravel(), (rows.ravel(), columns.ravel())), shape=shape)

    def loads(self, frame: SpaceFrame, forces: Array) -> Loads:
        """A load case for each row of `forces` (cases, bodies, 4)."""
        on_joints = self.to_joints(frame) @ forces.reshape(len(forces), 4 * len(self.joints)).T
        return Loads.of_joints(on_joints.T.reshape(len(forces), *frame.restraints.shape))

    def motions(self, frame: SpaceFrame, displacements: Array) -> Array:
        """(cases, bodies, 4): how the centres move, from the joints' displacements (cases, joints, 6)."""
        cases = len(displacements)
        moved = self.to_joints(frame).T @ displacements.reshape(cases, frame.restraints.size).T
        return moved.T.reshape(cases, len(self.joints), 4)


@dataclass(frozen=True, kw_only=True, eq=False)
class Modes:
    """From the longest period. Between them they move all the mass that no support holds."""

    periods_s: Array
    inertia: Array
    """(modes, bodies, 4): M·φ, with φᵀ·M·φ = 1. Times Γ and an acceleration, it gives a mode's forces."""

    @classmethod
    def of(cls, solver: Solver, masses: Masses, most: int = MOST_MODES) -> Self:
        """Whatever has no mass follows statically, so the problem is only as large as the bodies are many."""
        weights = np.column_stack([masses.masses_t, masses.inertias_t_m2]).ravel()
        massive = np.flatnonzero(weights > 0)
        root = np.sqrt(weights[massive])
        pushes = masses.to_joints(solver.frame)[:, massive] @ sparse.diags_array(root)

        def flexibility(vectors: Array) -> Array:
            return pushes.T @ solver.displacements(pushes @ vectors.reshape(len(root), -1))

        if len(root) <= most + 3:
            basis = np.eye(len(root))
        else:
            operator = LinearOperator((len(root), len(root)), flexibility, dtype=float)
            longest = eigsh(operator, most, v0=1 + np.sin(np.arange(len(root)) ** 2.0), tol=1e-9)[1]
            with_the_ground = root[:, None] * (massive[:, None] % 4 == np.arange(3))
            basis = orth(np.column_stack([longest, with_the_ground]), 1e-9)
        values, vectors = np.linalg.eigh(basis.T @ flexibility(basis) if root.size else basis)
        moving = np.flatnonzero(values > _HELD * values.max(initial=0.0))[::-1]
        inertia = np.zeros((len(moving), len(weights)))
        inertia[:, massive] = (basis @ vectors[:, moving]).T * root
        shape = (len(moving), len(masses.joints), 4)
        return cls(periods_s=2 * np.pi * np.sqrt(values[moving]), inertia=inertia.reshape(shape))

    @property
    def participation(self) -> Array:
        """(modes, 3): Γ along x, y and z. Its square is the mode's effective mass, in t."""
        return self.inertia[:, :, :3].sum(axis=1)
