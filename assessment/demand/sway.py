"""The sway of a frame under its design loads, and what it adds (Anejo 19, 5.2, 5.8 and Appendix H).

Each second-order effect counts once. A column takes that of its own load through its buckling length, in its
own check. Beams, and columns as far as they steady others, take the forces of a P-Δ analysis.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import compress
from typing import Self

import numpy as np

from assessment.codes.frame_stability import NEGLIGIBLE_THETA, inclination
from assessment.core.arrays import Array, Indices, Mask
from assessment.demand.free_lengths import Restraints
from assessment.demand.structure import Structure
from assessment.mechanics.frame import Loads, Solution, Solver

CRACKED = 0.5
"""Of the gross stiffness: midway between the 0.4 and 0.8 of H.1.2(3), which are on E_cm/1.2."""
LARGEST_THETA = 0.5
"""With cracked members. Past it the forces more than double, and hang on a stiffness that is only a guess."""

_POINTS = 9
_CASES = 8
_TINY = 1e-200
_BOW_OF_A_CANTILEVER = 12 / math.pi**2
"""Its P·d/(V·h) is PL²/3EI, and this times that is P over Euler's load."""
_LEAST_LOAD_KN = 1e-6
_TOLERANCE, _MOST_STEPS = 1e-6, 60


@dataclass(frozen=True, kw_only=True)
class Sway:
    """Arrays have one value for each stretch of column."""

    structure: Structure
    restraints: Restraints
    loads_kn: Array
    """The design compression."""

    @classmethod
    def of(cls, structure: Structure, factors: dict[str, float]) -> Self | None:
        """Under every vertical load at once, each times its factor. None for a frame with no columns."""
        model = structure.model
        restraints = Restraints(structure.layout, model)
        if not restraints.stretches:
            return None
        weights = np.outer(structure.weights_kn(factors), (0.0, -1.0, 0.0))
        solution = structure.solve(Loads.at_joints(model, np.arange(len(weights)), weights))
        pressed = _along_stretches(restraints, solution.end_forces[0, :, 0])
        return cls(structure=structure, restraints=restraints, loads_kn=np.maximum(pressed, _LEAST_LOAD_KN))

    @cached_property
    def thetas(self) -> Array:
        """The load of each stretch's storey over its buckling load, with the stiffness of the file."""
        return self._thetas_of(self._leant)

    @property
    def theta(self) -> float:
        return float(self.thetas.max())

    @property
    def sways(self) -> bool:
        return self.theta > NEGLIGIBLE_THETA

    @property
    def is_amplified(self) -> bool:
        """Whether sway adds over a tenth to the forces once the members crack (5.8.2(2) and (6))."""
        most_growth = max(self.structure.stiffness_factors.max() / CRACKED, 1.0)
        return self.sways or (
            self.theta * most_growth > NEGLIGIBLE_THETA and self.cracked_theta > NEGLIGIBLE_THETA
        )

    @cached_property
    def cracked_theta(self) -> float:
        return float(self._thetas_of(self._cracked.solve(self._leant.loads)).max())

    @property
    def level(self) -> int:
        """The one above the storey that sways most."""
        return self.structure.layout.joints[self._tops[self.thetas.argmax()]].level

    @property
    def inclination(self) -> float:
        joints = self.structure.layout.joints
        height_m = max(joints[top].z_m for top in self._tops) - min(joints[foot].z_m for foot in self._feet)
        # 5.2(6) counts the columns that bring a horizontal force, which a nearly unloaded one does not.
        worst = self.loads_kn[self._storeys == self._storeys[self.thetas.argmax()]]
        return inclination(height_m=height_m, columns=int((worst >= worst.mean() / 2).sum()))

    def leaning(self, radians: float | Array) -> Loads:
        """Eq. 5.4: the horizontal forces that stand for a lean of the columns. A row of angles is a case."""
        shears = np.atleast_2d(radians * self.loads_kn)
        on_joints = np.zeros((len(shears), len(self.structure.layout.joints), 3))
        np.add.at(on_joints[..., 0].T, self._tops, shears.T)
        np.add.at(on_joints[..., 0].T, self._feet, -shears.T)
        return Loads(on_joints=on_joints, intensities=np.zeros((len(shears), 0, 2)))

    def second_order(self, loads: Loads) -> Loads:
        """The horizontal forces that the vertical loads add on the cracked frame, once `loads` sway it (H.2).

        Past `LARGEST_THETA` they are those at that value, and so only a lower bound.
        """
        within_range = LARGEST_THETA / max(self.cracked_theta, LARGEST_THETA)
        drifts = step = self._drifts(self._cracked.solve(loads))
        for _ in range(_MOST_STEPS):
            step = self._drifts(self._cracked.solve(self.leaning(within_range * self._bows * step)))
            drifts = drifts + step
            if np.abs(step).max() <= _TOLERANCE * np.abs(drifts).max():
                break
        return self.leaning(within_range * drifts)

    def buckling_lengths_m(self) -> dict[int, float]:
        """Eq. 5.17, for each column whose storey sways or stands on cantilevers.

        A column that steadies others takes the length that it would have without them.
        """
        EI = self.structure.model.EI_knm2
        over_buckling_load = self.thetas / self._steadied_kn
        return {
            index: math.pi * math.sqrt(EI[index] * over_buckling_load[number])
            for number in np.flatnonzero(self._takes_sway_length).tolist()
            for index in self.restraints.stretches[number].members
        }

    def effects_of(self, loads: Loads) -> Callable[[Indices, Array], Array]:
        """N, V and M under forces that stand for sway or a lean, less the M that a buckling length covers."""
        solution = self.structure.solve(loads)
        covered = self._takes_sway_length * self.loads_kn / self._steadied_kn
        shares = np.ones((3, len(self.structure.layout.members)))
        for stretch, part in zip(self.restraints.stretches, covered, strict=True):
            shares[2, list(stretch.members)] = 1 - part
        return lambda members, x_m: solution.forces(members, x_m) * shares[:, members]

    @cached_property
    def _feet(self) -> Indices:
        return np.array([stretch.foot for stretch in self.restraints.stretches], np.intp)

    @cached_property
    def _tops(self) -> Indices:
        return np.array([stretch.top for stretch in self.restraints.stretches], np.intp)

    @cached_property
    def _lengths_m(self) -> Array:
        return np.array([stretch.length_m for stretch in self.restraints.stretches])

    @cached_property
    def _moving_ends(self) -> Indices:
        """A stretch sways at its top, unless nothing holds its foot."""
        return np.where(self.restraints.is_held[self._feet], self._tops, self._feet)

    @cached_property
    def _storeys(self) -> Indices:
        """Stretches between the same two floors share a number. All that is braced is one floor."""
        floors = np.where(self.restraints.is_braced, -1, self.restraints.floors)
        pairs = np.column_stack([floors[self._tops], floors[self._feet]])
        return np.unique(pairs, axis=0, return_inverse=True)[1].ravel()

    @cached_property
    def _is_cantilever(self) -> Mask:
        """In an unbraced storey where no column is held against rotation at both ends."""
        fixed = [self.restraints.is_fixed_at_both_ends(stretch) for stretch in self.restraints.stretches]
        is_framed = self._over_storeys(np.array(fixed) & self.restraints.is_held[self._moving_ends]) > 0
        return ~is_framed & ~self.restraints.is_braced[self._moving_ends]

    @property
    def _takes_sway_length(self) -> Mask:
        return self._is_cantilever | (self.thetas > NEGLIGIBLE_THETA)

    @cached_property
    def _cases(self) -> Indices:
        """The case of `_leant` in which each stretch leans. Storeys far apart share one."""
        return np.unique(self._storeys % _CASES + _CASES * self._is_cantilever, return_inverse=True)[1]

    @cached_property
    def _leant(self) -> Solution:
        """Under a lean of one radian, a storey at a time."""
        return self.structure.solve(self.leaning(np.eye(self._cases.max() + 1)[:, self._cases]))

    @cached_property
    def _steadied_kn(self) -> Array:
        """A stretch's own load or, if greater, the part of its storey's that its stiffness holds upright."""
        shears = np.array([_along_stretches(self.restraints, each[:, 1]) for each in self._leant.end_forces])
        return np.maximum(self.loads_kn, self._in_own_case(shears))

    @cached_property
    def _bows(self) -> Array:
        """How much more work the load does on a bent column than on its chord: 1 to 12/π²."""
        model, along = self.structure.model, np.linspace(0, 1, _POINTS)
        squares = np.zeros(len(model.ends))
        for case, only in enumerate(np.eye(self._leant.loads.n_cases)):
            stretches = compress(self.restraints.stretches, self._cases == case)
            members = np.array([index for stretch in stretches for index in stretch.members])
            x_m = model.lengths_m[members, None] * along
            shapes = self._leant.combine([only]).deflections(members[:, None], x_m)[0, 0].reshape(x_m.shape)
            squares[members] = ((np.diff(shapes) / np.diff(x_m)) ** 2).mean(axis=-1)
        chords = self._in_own_case(self._drifts(self._leant))
        ratios = _along_stretches(self.restraints, squares) / np.maximum(chords**2, _TINY)
        # The chords of a cantilever's cubic give this ratio, which is made to give Euler's load exactly.
        cantilever = ((np.diff(1.5 * along**2 - 0.5 * along**3) * (_POINTS - 1)) ** 2).mean()
        return np.interp(ratios, (1.0, cantilever), (1.0, _BOW_OF_A_CANTILEVER))

    @cached_property
    def _cracked(self) -> Solver:
        return self.structure.solver_within(most=CRACKED)

    def _drifts(self, solution: Solution) -> Array:
        """(cases, stretches), in radians."""
        sway = solution.displacements[..., 0]
        return (sway[:, self._tops] - sway[:, self._feet]) / self._lengths_m

    def _thetas_of(self, leant: Solution) -> Array:
        """Rayleigh's quotient of each storey: P·d/(V·h), with the columns' bow.

        The other storeys lean whichever way is worse, since under a brace they buckle in opposite senses. A
        light cantilever on a roof turns with the frame below, which says nothing of its own buckling.
        """
        of_cantilevers = np.bincount(self._cases, self._is_cantilever) > 0
        floors = self.restraints.floors
        is_on_a_roof = self._is_cantilever & ~np.isin(floors[self._tops], floors[self._feet])
        counts = of_cantilevers[:, None] | ~is_on_a_roof
        drifts = np.abs(counts * self._drifts(leant)).sum(axis=0)
        work = self.loads_kn * self._lengths_m * drifts
        return self._over_storeys(self._bows * work * drifts) / (self._over_storeys(work) + _TINY)

    def _in_own_case(self, values: Array) -> Array:
        return values[self._cases, np.arange(len(self._cases))]

    def _over_storeys(self, values: Array | Mask) -> Array:
        return np.bincount(self._storeys, values)[self._storeys].astype(float)


def _along_stretches(restraints: Restraints, of_members: Array) -> Array:
    """The mean over the length of each stretch."""
    weighted = (of_members * restraints.model.lengths_m).tolist()
    return np.array([sum(weighted[i] for i in each.members) / each.length_m for each in restraints.stretches])
