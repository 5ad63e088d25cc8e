"""A whole structure as redistribution sees it."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from assessment.core.arrays import Array, Indices, Mask
from assessment.demand.effects import Outline
from assessment.demand.skeleton import Kinked, Skeleton
from assessment.demand.space.model import FRAME, StructureModel
from assessment.demand.space.solved import SolvedStructure
from assessment.demand.space.storeys import Sensitivity
from assessment.demand.space.sway import SpaceSway
from assessment.demand.space_effects.effects import Effects
from assessment.demand.sway import CRACKED
from assessment.mechanics.space import Loads, MechanismError, Solution, Solver
from assessment.mechanics.space.constraints import Constraints


@dataclass(frozen=True, kw_only=True, eq=False)
class SpaceSkeleton(Skeleton):
    model: StructureModel
    sway: SpaceSway | None

    @property
    def is_plane(self) -> bool:
        return False

    def kinked(self, members: Indices) -> Kinked:
        frame = self.model.frame
        ends = [(index, x_m) for index in members.tolist() for x_m in (0.0, frame.lengths_m[index])]
        solution = self.model.solve(Loads.stack([Loads.turned(frame, [index], x, 1.0) for index, x in ends]))
        if self.sway is None:
            return Kinked(self._at_ends(solution))
        stretches = self.sway.stretches
        lean = stretches.leaning(stretches.drifts(solution.displacements))
        if self.sway.is_amplified.any():
            lean = Loads.total([lean, self.sway.second_order(lean)])
        return Kinked(self._at_ends(solution), self._at_ends(self.model.solve(lean)))

    def sway_with(self, pins: Mask) -> float:
        if self.sway is None:
            return 0.0
        cracked = self.model.solver_with(1.0, most=CRACKED).frame
        releases = cracked.releases.copy()
        releases[: len(pins), :, 1] |= pins
        try:
            solver = Solver(replace(cracked, releases=releases))
        except MechanismError:
            return math.inf
        return float(Sensitivity(self.sway.stretches, solver).along_axes.max())

    def equilibrium(self) -> sparse.csr_array:
        frame = self.model.frame
        blocks, across = np.zeros((len(frame.ends), 12, 6)), np.outer(1 / frame.lengths_m, (-1, 1))
        blocks[:, [0, 2, 4, 5], [0, 1, 3, 5]], blocks[:, [6, 8, 10, 11], [0, 2, 4, 5]] = -1, 1
        for shear, moments in ((1, slice(1, 3)), (3, slice(3, 5))):
            blocks[:, shear, moments], blocks[:, shear + 6, moments] = across, -across
        on_joints = frame.to_local.T @ sparse.block_diag(list(blocks), format="csr")
        # A spring can give any reaction.
        springs = np.flatnonzero(np.zeros(1) if frame.springs is None else frame.springs.ravel())
        reactions = sparse.eye_array(frame.restraints.size, format="csc")[:, springs]
        matrix = sparse.csr_array(Constraints(frame).motions.T @ sparse.hstack([on_joints, reactions]))
        matrix.eliminate_zeros()
        return matrix

    def spans_at(self, member: int) -> tuple[float, list[float]]:
        spans = self.model.layout.spans
        own = next(span for span in spans if member in span.members)
        in_line = (span for span in spans if span.along == own.along)
        return own.length_m, [
            span.length_m for span in in_line if span.end == own.start or span.start == own.end
        ]

    def _at_ends(self, solution: Solution) -> Array:
        count = len(self.members)
        forces = solution.end_forces[:, :count].reshape(-1, 2, count, 2, 6)
        signs = np.array([[-1, 1, -1, 1, -1, -1], [1, -1, 1, -1, 1, 1]])
        return np.moveaxis(forces * signs, -1, 2)


def space_skeleton(
    solved: SolvedStructure, outlines: list[Outline], effects: Effects, sway: SpaceSway | None
) -> Skeleton:
    frame, count = solved.model.frame, len(outlines)
    return SpaceSkeleton(
        name=FRAME,
        members=tuple(outlines),
        joints=frame.ends[:count],
        released=frame.releases[:count, :, 1],
        EI_knm2=frame.EI_knm2[:count, 0],
        arrangements=effects.arrangements,
        effects_at=effects.at,
        first_order_at=solved.effects_at,
        model=solved.model,
        sway=sway,
    )
