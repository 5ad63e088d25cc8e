"""The sway of a structure under its design loads, and what it adds (Anejo 19, 5.2, 5.8 and Appendix H).

The rules are a plane frame's, in each direction. A column takes the second-order effect of its own load
through its buckling lengths. Beams, and columns as far as they steady others, take the forces of P-Δ.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from assessment.codes.frame_stability import NEGLIGIBLE_THETA, inclination
from assessment.core.arrays import Array, Indices, Mask
from assessment.demand.space.free_lengths import SpaceRestraints
from assessment.demand.space.model import StructureModel
from assessment.demand.space.solved import forces_in_blocks
from assessment.demand.space.storeys import Sensitivity, Stretches
from assessment.demand.sway import CRACKED, LARGEST_THETA
from assessment.mechanics.space import Loads, Solution

_LEAST_LOAD_KN = 1e-6
_TOLERANCE, _MOST_STEPS = 1e-6, 60


@dataclass(frozen=True, eq=False)
class SpaceSway:
    """Pairs of values are along x and along y."""

    model: StructureModel
    stretches: Stretches

    @classmethod
    def of(cls, model: StructureModel, factors: Mapping[str, float]) -> Self | None:
        """Under every vertical load at once, each times its factor. None for a structure with no columns."""
        restraints = SpaceRestraints(model.layout, model.frame)
        if not restraints.count:
            return None
        weights = np.outer(model.weights_kn(factors), (0, 0, -1, 0, 0, 0))
        pressed = model.solve(Loads.of_joints(weights[None])).end_forces[0, : restraints.count, 0]
        unloaded = Stretches(restraints, np.zeros(0))
        return cls(model, replace(unloaded, loads_kn=np.maximum(unloaded.along(pressed), _LEAST_LOAD_KN)))

    @property
    def thetas(self) -> Array:
        """The greatest load of a storey over its buckling load, with the stiffness of the file."""
        return np.asarray(self._elastic.along_axes.max(axis=0))

    @property
    def cracked_thetas(self) -> Array:
        return np.asarray(self._cracked.along_axes.max(axis=0))

    @property
    def sways(self) -> Mask:
        return self.thetas > NEGLIGIBLE_THETA

    @cached_property
    def is_amplified(self) -> Mask:
        """Whether sway adds over a tenth to the forces once the members crack (5.8.2(2) and (6))."""
        may_be = self.thetas * max(self.model.stiffness_factors().max() / CRACKED, 1.0) > NEGLIGIBLE_THETA
        return self.sways | (may_be & (self.cracked_thetas > NEGLIGIBLE_THETA)) if may_be.any() else may_be

    @property
    def leans(self) -> Mask:
        """Whether it is checked out of plumb: where it sways, and where walls brace it (5.2(6))."""
        return self.sways | any(member.is_wall for member in self.model.layout.members)

    def level(self, axis: int) -> int:
        """The one above the storey that sways most."""
        return self.model.layout.joints[self.stretches.ends[self._softest(axis), 1]].level

    def inclination(self, axis: int) -> float:
        own = self.stretches
        height_m = float(np.ptp(self.model.frame.coordinates_m[own.ends, 2]))
        # 5.2(6) counts the columns that bring a horizontal force, which a nearly unloaded one does not.
        worst = own.loads_kn[own.storeys == own.storeys[self._softest(axis)]]
        return inclination(height_m=height_m, columns=int((worst >= worst.mean() / 2).sum()))

    def out_of_plumb(self, axis: int) -> Loads:
        """The forces of the design loads on the structure when it leans along an axis, to second order."""
        lean = self.stretches.leaning(self.inclination(axis) * self.stretches.leans[axis : axis + 1])
        return Loads.total([lean, self.second_order(lean)]) if self.is_amplified.any() else lean

    def second_order(self, loads: Loads) -> Loads:
        """The horizontal forces that the vertical loads add on the cracked model, once `loads` sway it (H.2).

        Past `LARGEST_THETA` they are those at that value, and so only a lower bound.
        """
        own, solver = self.stretches, self._cracked.solver
        counted = self.is_amplified * LARGEST_THETA / np.maximum(self.cracked_thetas, LARGEST_THETA)
        drifts = step = own.drifts(self.model.solve(loads, solver).displacements)
        for _ in range(_MOST_STEPS):
            forces = own.leaning(counted * self._elastic.bows[:2].T * step).on_joints
            step = own.drifts(solver.displacements(forces.reshape(len(forces), -1).T).T.reshape(forces.shape))
            drifts = drifts + step
            if np.abs(step).max() <= _TOLERANCE * np.abs(drifts).max():
                break
        return own.leaning(counted * drifts)

    def buckling_lengths_m(self) -> Array:
        """(columns, planes). By eq. 5.17 where the storey sways or stands on cantilevers.

        A column that steadies others takes the length that it would have without them.
        """
        restraints = self.stretches.restraints
        EI = self.model.frame.EI_knm2[: restraints.count]
        swaying = math.pi * np.sqrt(EI * self._in_planes / self._steadied_kn)
        return np.asarray(np.maximum(restraints.braced_lengths_m(), swaying * self._takes_sway_length))

    def effects_of(self, loads: Loads) -> Callable[[Indices, Array], Array]:
        """The forces of sway or of a lean, less the moments that a column's buckling lengths cover."""
        solution = self.model.solve(loads)
        return lambda members, x_m: solution.forces(members, x_m) * (1 - self._covered[:, members])

    def amplified(self, first_order: Solution) -> Callable[[Indices, Array], Array]:
        """Its forces with the `effects_of` their `second_order`."""
        added = self.model.solve(self.second_order(first_order.loads))
        both = replace(first_order, end_forces=first_order.end_forces + added.end_forces)

        def forces(members: Indices, x_m: Array) -> Array:
            found, some = forces_in_blocks(both, members, x_m), self._covered[:, members].max(axis=0) > 0
            if some.any():
                found[..., some] -= added.forces(members[some], x_m[some]) * self._covered[:, members[some]]
            return found

        return forces

    @cached_property
    def _covered(self) -> Array:
        """(FORCES, bars): the part of each force of sway that a buckling length accounts for."""
        restraints, covered = self.stretches.restraints, np.zeros((6, len(self.model.layout.bars)))
        own_kn = self.stretches.loads_kn[restraints.stretches, None]
        covered[[2, 4], : restraints.count] = (self._takes_sway_length * own_kn / self._steadied_kn).T
        return covered

    def _softest(self, axis: int) -> int:
        return int(self._elastic.along_axes[:, axis].argmax())

    @cached_property
    def _elastic(self) -> Sensitivity:
        return Sensitivity(self.stretches, self.model.solver)

    @cached_property
    def _cracked(self) -> Sensitivity:
        return Sensitivity(self.stretches, self.model.solver_with(1.0, most=CRACKED))

    @cached_property
    def _in_planes(self) -> Array:
        return self._elastic.along(self.stretches.restraints.directions, self.stretches.restraints.stretches)

    @cached_property
    def _steadied_kn(self) -> Array:
        return self._elastic.steadied_kn()

    @cached_property
    def _takes_sway_length(self) -> Mask:
        restraints = self.stretches.restraints
        is_cantilever = self.stretches.stands_on_cantilevers(restraints.directions, restraints.stretches)
        return is_cantilever | (self._in_planes > NEGLIGIBLE_THETA)
