"""A frame seen as a stack of storeys: its weights, horizontal forces and drifts, level by level."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from assessment.core.arrays import Array
from assessment.core.errors import InputError
from assessment.core.wording import phrase
from assessment.demand.structure import Structure
from assessment.mechanics.frame import Loads


@dataclass(frozen=True)
class Storeys:
    """Arrays have one value for each of the frame's `levels_m`."""

    structure: Structure
    joint_levels: NDArray[np.intp]
    """0 at a column's base."""
    elevations_m: Array

    @classmethod
    def of(cls, structure: Structure) -> Self:
        levels = np.array([joint.level for joint in structure.layout.joints], np.intp)
        return cls(structure, levels, np.array(structure.frame.levels_m))

    @property
    def has_joints(self) -> NDArray[np.bool_]:
        return self.total(np.ones(len(self.joint_levels))) > 0

    @property
    def is_held(self) -> NDArray[np.bool_]:
        """Whether a support holds the level horizontally."""
        return self.total(self.structure.model.restraints[:, 0].astype(float)) > 0

    def total(self, at_joints: Array) -> Array:
        return np.bincount(self.joint_levels, at_joints, len(self.elevations_m) + 1)[1:].astype(float)

    def horizontal_forces(self, loads: Loads) -> Array:
        """Of one load case."""
        return self.total(loads.lumped(self.structure.model)[0, :, 0])

    def spread(self, forces_kn: Array, joint_weights_kn: Array) -> Loads:
        """Each level's force, shared among its joints as their weights are; equally if they have none."""
        weights = joint_weights_kn + 1e-9
        totals = self.total(weights)
        if (empty := np.flatnonzero((totals == 0) & (forces_kn != 0))).size:
            cause = phrase("level {empty} has no joint to take its seismic force", empty=empty[0] + 1)
            raise InputError(cause, self.structure.place)
        on_joints = np.zeros((len(weights), 3))
        on_joints[:, 0] = weights * np.append(0.0, forces_kn / np.maximum(totals, 1e-30))[self.joint_levels]
        return Loads.at_joints(self.structure.model, np.arange(len(weights)), on_joints)

    def mean_drifts(self, sway_m: Array) -> Array:
        """The mean drift over height of the columns below each level, from the sway of the joints."""
        model, count = self.structure.model, len(self.elevations_m) + 1
        foot, top = model.ends[self._columns].T
        ratios = (sway_m[top] - sway_m[foot]) / model.lengths_m[self._columns]
        columns = np.bincount(self.joint_levels[top], minlength=count)
        return (np.bincount(self.joint_levels[top], ratios, count) / np.maximum(columns, 1))[1:]

    @cached_property
    def _columns(self) -> NDArray[np.intp]:
        return np.flatnonzero([member.kind == "column" for member in self.structure.layout.members])
