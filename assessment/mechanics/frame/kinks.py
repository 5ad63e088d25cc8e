"""Forces that a plane frame can hold with no load on it."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from assessment.core.arrays import Indices
from assessment.mechanics.frame.loads import Loads
from assessment.mechanics.frame.model import PlaneFrame
from assessment.mechanics.frame.solution import Solution
from assessment.mechanics.frame.solver import Solver

_SAGGING = np.array([-1.0, 1.0])
"""The anticlockwise turn off the chord, or end moment, that goes with sagging at the start and at the end."""


def solve_kinks(solver: Solver, members: Indices) -> Solution:
    """A case for each end of each of `members`: a sagging rotation of one radian, imposed just inside it."""
    frame = solver.frame
    undo = frame.basic_stiffness[members, 1:, 1:] @ frame.compatibility[members, 1:]
    fixed = np.zeros((2 * len(members), len(frame.ends), 6))
    fixed[np.arange(len(fixed)), np.repeat(members, 2)] = (-_SAGGING[:, None] * undo).reshape(-1, 6)
    loads = Loads(on_joints=-frame.joint_forces(fixed), intensities=np.zeros((len(fixed), 0, 2)))
    solution = solver.solve(loads)
    return replace(solution, end_forces=solution.end_forces + fixed)


def self_equilibrium(frame: PlaneFrame) -> sparse.csr_array:
    """The force at each free degree of freedom, from each member's N and its sagging moment at both ends."""
    blocks = frame.rotations.mT @ frame.compatibility.mT * np.array([1.0, *_SAGGING])
    rows = np.repeat(frame.dofs, 3, axis=1)
    columns = np.tile(3 * np.arange(len(frame.ends))[:, None] + np.arange(3), 6)
    shape = frame.restraints.size, 3 * len(frame.ends)
    matrix = sparse.csr_array((blocks.ravel(), (rows.ravel(), columns.ravel())), shape=shape)
    return matrix[np.flatnonzero(~frame.restraints.ravel())]
