"""The drift of a structure's columns, and its sensitivity θ in an earthquake (EN 1998-1:2004 4.4.2.2)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from assessment.codes import en1998
from assessment.core.arrays import Array, Indices
from assessment.demand.levels import from_above
from assessment.demand.space_earthquake.masses import Bodies
from assessment.mechanics.space import Loads, Solver


@dataclass(frozen=True, eq=False)
class Columns:
    """The columns and walls under the seismic weight, with every member cracked."""

    bodies: Bodies

    def drifts(self, displacements: Array) -> Array:
        """(cases, columns, 2): over each column's length, from the joints' displacements."""
        frame = self.bodies.model.loading.frame
        moved = displacements[:, frame.ends[self._numbers], :2]
        return (moved[:, :, 1] - moved[:, :, 0]) / frame.lengths_m[self._numbers, None]

    def greatest(self, of_columns: Array) -> Array:
        """Below each level."""
        found = np.zeros(len(self.bodies.model.tables.levels_m))
        np.maximum.at(found, self._levels, of_columns)
        return found

    def sensitivity(self, forces: Array, direction: Array, displacement_factor: float) -> Array:
        """θ below each level under `forces` (bodies, 4). Each column leans by its own drift."""
        drifts = np.abs(self.drifts(self._displacements(forces))[0] @ direction)
        carried = self._total(self._loads_kn)
        return en1998.drift_sensitivity(
            P=carried,
            dr=displacement_factor * self._total(self._loads_kn * drifts) / np.maximum(carried, 1e-30),
            V=self.bodies.shears_kn(forces, direction),
            h=np.ones(len(carried)),
        )

    def twist_sensitivity(self, forces: Array, displacement_factor: float) -> float:
        """The same for torques: the work of the weights on the columns' lean over that of the torques."""
        frame, displacements = self._solver.frame, self._displacements(forces)
        work = float((self.bodies.masses.motions(frame, displacements)[0] * forces).sum())
        leans = (self.drifts(displacements)[0] ** 2).sum(axis=1) * frame.lengths_m[self._numbers]
        return displacement_factor * float(self._loads_kn @ leans) / work if work > 1e-18 else 0.0

    @cached_property
    def _solver(self) -> Solver:
        return self.bodies.model.solver_with(en1998.CRACKED_STIFFNESS, most=en1998.CRACKED_STIFFNESS)

    @cached_property
    def _numbers(self) -> Indices:
        return np.flatnonzero([member.kind == "column" for member in self.bodies.model.layout.members])

    @cached_property
    def _levels(self) -> Indices:
        return np.array([self.bodies.model.layout.members[each].level - 1 for each in self._numbers], np.intp)

    @cached_property
    def _loads_kn(self) -> Array:
        """The compression of each, raised where the file's weights are above the loads."""
        bodies = self.bodies
        weights = Loads.of_joints(np.outer(bodies.at_joints_kn, (0, 0, -1, 0, 0, 0))[None])
        pressed = np.maximum(bodies.model.solve(weights, self._solver).end_forces[0, self._numbers, 0], 0.0)
        levels = np.array([joint.level for joint in bodies.model.layout.joints])
        moving = from_above(bodies.by_level(bodies.weights_kn))
        carried = from_above(np.bincount(levels, bodies.at_joints_kn, len(moving) + 1)[1:].astype(float))
        return pressed * np.maximum(moving / np.maximum(carried, 1e-30), 1.0)[self._levels]

    def _total(self, of_columns: Array) -> Array:
        return np.bincount(self._levels, of_columns, len(self.bodies.model.tables.levels_m)).astype(float)

    def _displacements(self, forces: Array) -> Array:
        loads = self.bodies.masses.loads(self._solver.frame, forces[None])
        return self.bodies.model.solve(loads, self._solver).displacements
