"""A plane frame, or a continuous beam, as redistribution sees it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from assessment.core.arrays import Array, Indices, Mask
from assessment.core.text import Text
from assessment.demand.effects import FORCES, Outline
from assessment.demand.skeleton import EffectsAt, Kinked, Skeleton
from assessment.demand.sway import Sway
from assessment.mechanics.frame import Loads, MechanismError, Solver
from assessment.mechanics.frame.kinks import self_equilibrium, solve_kinks


@dataclass(frozen=True, kw_only=True, eq=False)
class PlaneSkeleton(Skeleton):
    solver: Solver
    sway: Sway | None = None
    """None in a frame with no columns."""

    def kinked(self, members: Indices) -> Kinked:
        solution = solve_kinks(self.solver, members)
        if self.sway is None:
            return Kinked(self._at_ends(solution.end_forces))
        stretches, moved = self.sway.restraints.stretches, solution.displacements[..., 0]
        drifts = np.array([(moved[:, each.top] - moved[:, each.foot]) / each.length_m for each in stretches])
        lean = self.sway.leaning(drifts.T)
        leant = self.solver.solve(Loads.total([lean, self.sway.second_order(lean)]))
        return Kinked(self._at_ends(solution.end_forces), self._at_ends(leant.end_forces))

    def sway_with(self, pins: Mask) -> float:
        if self.sway is None:
            return 0.0
        try:
            solver = Solver(replace(self.solver.frame, hinges=self.released | pins))
        except MechanismError:
            return math.inf
        restraints = replace(self.sway.restraints, model=solver.frame)
        structure = replace(self.sway.structure, solver=solver)
        return replace(self.sway, structure=structure, restraints=restraints).cracked_theta

    def equilibrium(self) -> sparse.csr_array:
        plane = self_equilibrium(self.solver.frame).tocoo()
        member, force = np.divmod(plane.col, 3)
        shape = plane.shape[0], 6 * len(self.members)
        return sparse.csr_array((plane.data, (plane.row, 6 * member + force)), shape=shape)

    def _at_ends(self, end_forces: Array) -> Array:
        forces = np.zeros((len(end_forces), len(FORCES), len(self.members), 2))
        forces[:, 0], forces[:, 1] = -end_forces[..., [0]], end_forces[..., [1]]
        forces[:, 2] = end_forces[..., [2, 5]] * [-1, 1]
        return forces.reshape(-1, 2, *forces.shape[1:])


def plane_skeleton(
    name: str,
    solver: Solver,
    outlines: Sequence[Outline],
    effects_at: EffectsAt,
    arrangements: Mapping[str, tuple[Text, ...]],
    *,
    first_order_at: EffectsAt | None = None,
    sway: Sway | None = None,
) -> Skeleton:
    """`outlines` are the members of the solver's frame, in its order."""
    return PlaneSkeleton(
        name=name,
        members=tuple(outlines),
        joints=solver.frame.ends,
        released=solver.frame.hinges,
        EI_knm2=solver.frame.EI_knm2,
        arrangements=arrangements,
        effects_at=effects_at,
        first_order_at=first_order_at or effects_at,
        solver=solver,
        sway=sway,
    )
