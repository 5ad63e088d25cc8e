"""How near each storey of a structure is to buckling by sway: θ, its load over its buckling load.

As in a plane frame, θ is Rayleigh's quotient of the drift under a lean of the storey. Here there are three
leans: along x, along y, and a twist about the centre of the load.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from assessment.core.arrays import Array, Indices, Mask
from assessment.demand.space.free_lengths import SpaceRestraints, first_and_last
from assessment.mechanics.space import Loads, Solution, Solver

_CASES = 8
"""Storeys this far apart lean in one load case."""
_TINY = 1e-200
_BOW_OF_A_CANTILEVER = 12 / math.pi**2
_CUBIC = 1.2
"""The mean square of a cantilever's slope over that of its chord. It is made to give Euler's load exactly."""


@dataclass(frozen=True, eq=False)
class Stretches:
    """The stretches of a structure's columns, by storey. Most arrays have one value a stretch."""

    restraints: SpaceRestraints
    loads_kn: Array
    """The design compression."""

    @cached_property
    def ends(self) -> Indices:
        """(stretches, 2): the joints at the foot and at the top."""
        firsts, lasts = first_and_last(self.restraints.stretches)
        return np.column_stack([self.restraints.frame.ends[firsts, 0], self.restraints.frame.ends[lasts, 1]])

    @cached_property
    def lengths_m(self) -> Array:
        return np.diff(self.restraints.frame.coordinates_m[self.ends, 2])[:, 0]

    @cached_property
    def storeys(self) -> Indices:
        """Stretches between the same two floors share a number. All that is braced is one floor."""
        bodies = np.where(self.restraints.is_braced.all(axis=1), -1, self.restraints.bodies)
        return np.unique(bodies[self.ends[:, ::-1]], axis=0, return_inverse=True)[1].ravel()

    @cached_property
    def leans(self) -> Array:
        """(3, stretches, 2): the drift of each lean, whose mean square is 1."""
        xy = self.restraints.frame.coordinates_m[self.ends[:, 1], :2]
        arms = xy - self.storey_mean(xy)
        radius = np.sqrt(self.storey_mean((arms**2).sum(axis=1, keepdims=True)))
        twist = arms[:, ::-1] * (-1, 1) / np.where(radius > 1e-3, radius, np.inf)
        return np.stack([np.broadcast_to(each, xy.shape) for each in ((1.0, 0.0), (0.0, 1.0), twist)])

    def storey_mean(self, values: Array) -> Array:
        """Over each stretch's storey, weighed by load times length. The first axis is the stretches."""
        work = self.loads_kn * self.lengths_m
        weights = work / np.bincount(self.storeys, work)[self.storeys]
        sums = np.zeros((self.storeys.max() + 1, *values.shape[1:]))
        np.add.at(sums, self.storeys, (values.T * weights).T)
        return sums[self.storeys]

    def along(self, of_columns: Array) -> Array:
        """The mean over each stretch's length. The last axis is the columns, and then the stretches."""
        weighted = of_columns * self.restraints.frame.lengths_m[: self.restraints.count]
        firsts, _ = first_and_last(self.restraints.stretches)
        return np.asarray(np.add.reduceat(weighted, firsts, axis=-1) / self.lengths_m)

    def stands_on_cantilevers(self, directions: Array, of: Indices) -> Mask:
        """Whether a storey is unbraced, with no column fixed at both ends, in (rows, n, 2) directions.

        `of` has the stretch of each row.
        """
        restraints = self.restraints
        firsts, lasts = first_and_last(restraints.stretches)
        k, own = restraints.flexibilities, restraints.directions[firsts]
        is_fixed = np.isfinite(k[firsts, :, 0] + k[lasts, :, 1]) & restraints.is_held[self.ends].all(
            axis=1, keepdims=True
        )
        framing = np.zeros((self.storeys.max() + 1, 2, 2))
        np.add.at(framing, self.storeys, np.einsum("sp,spi,spj->sij", is_fixed, own, own))
        framing = framing[self.storeys] + restraints.is_braced[self.ends].all(axis=1, keepdims=True) * np.eye(
            2
        )
        return np.asarray(np.einsum("sni,sij,snj->sn", directions, framing[of], directions) < 0.25)

    def leaning(self, radians: Array) -> Loads:
        """Eq. 5.4: the horizontal forces that stand for drifts of the columns, (cases, stretches, 2)."""
        shears = (radians * self.loads_kn[:, None]).swapaxes(0, 1)
        on_joints = np.zeros((len(self.restraints.bodies), len(radians), 6))
        np.add.at(on_joints[..., :2], self.ends[:, 1], shears)
        np.add.at(on_joints[..., :2], self.ends[:, 0], -shears)
        return Loads.of_joints(on_joints.swapaxes(0, 1))

    def drifts(self, displacements: Array) -> Array:
        """(cases, stretches, 2), in radians."""
        return np.diff(displacements[:, self.ends, :2], axis=2)[:, :, 0] / self.lengths_m[:, None]


@dataclass(frozen=True, eq=False)
class Sensitivity:
    """θ with one stiffness of the members."""

    stretches: Stretches
    solver: Solver

    def along(self, directions: Array, of: Indices) -> Array:
        """θ for (rows, n, 2) directions, where `of` has the stretch of each row.

        Where a storey buckles soonest by twisting, each column has that θ as far as it then moves.
        """
        squares, works = (each[of, :2, :2] for each in self._quotient)
        direct = [np.einsum("rni,rij,rnj->rn", directions, each, directions) for each in (squares, works)]
        theta, shape = self._softest
        part = np.minimum(np.einsum("rni,ri->rn", directions, shape[of]) ** 2, 1.0)
        return np.asarray(np.maximum(_ratio(*direct), theta[of, None] * part))

    @cached_property
    def along_axes(self) -> Array:
        """(stretches, 2): θ along x and along y."""
        count = len(self.stretches.ends)
        return self.along(np.broadcast_to(np.eye(2), (count, 2, 2)), np.arange(count))

    @cached_property
    def bows(self) -> Array:
        """(3, stretches): how much more work the load does on a bent column than on its chord."""
        own, frame = self.stretches, self.solver.frame
        columns = np.arange(own.restraints.count)
        cases, L = self._own_cases[:, own.restraints.stretches], frame.lengths_m[columns]
        moved = self._leant.displacements[cases[..., None], frame.ends[columns], :2]
        squares = ((moved[:, :, 1] - moved[:, :, 0]) ** 2).sum(axis=2) / L**2
        forces = self._leant.end_forces[cases, columns]
        for plane, (start, end) in enumerate(((2, 8), (4, 10))):
            # The mean square of the slope off the chord, under moments at the two ends.
            M1, M2 = forces[..., start], forces[..., end]
            squares += (L / frame.EI_knm2[columns, plane]) ** 2 * (4 * M1**2 - 7 * M1 * M2 + 4 * M2**2) / 180
        chords = (self._drifts[self._own_cases, np.arange(len(own.ends))] ** 2).sum(axis=2)
        ratios = own.along(squares) / np.maximum(chords, _TINY)
        return np.asarray(np.interp(ratios, (1.0, _CUBIC), (1.0, _BOW_OF_A_CANTILEVER)))

    def steadied_kn(self) -> Array:
        """(columns, planes): its own load or, if greater, the part of its storey's that it holds upright."""
        restraints = self.stretches.restraints
        columns, of = np.arange(restraints.count), restraints.stretches
        shears = -self._leant.end_forces[self._own_cases[:2, of], columns][..., [1, 3]]
        held = np.einsum("icp,cpi->cp", shears, restraints.directions)
        return np.asarray(np.maximum(self.stretches.loads_kn[of, None], held))

    @cached_property
    def _is_cantilever(self) -> Mask:
        """(3, stretches), in each lean."""
        axes = self.stretches.leans[:2].swapaxes(0, 1)
        own = self.stretches.stands_on_cantilevers(axes, np.arange(len(axes))).T
        return np.vstack([own, own.any(axis=0)])

    @cached_property
    def _own_cases(self) -> Indices:
        """(3, stretches): the load case of `_leant` in which each stretch takes each lean."""
        keys = self.stretches.storeys % _CASES + _CASES * (self._is_cantilever + 2 * np.arange(3)[:, None])
        return np.unique(keys, return_inverse=True)[1].reshape(keys.shape)

    @cached_property
    def _leant(self) -> Solution:
        radians = np.zeros((self._own_cases.max() + 1, *self.stretches.leans.shape[1:]))
        radians[self._own_cases, np.arange(radians.shape[1])] = self.stretches.leans
        return self.solver.solve(self.stretches.leaning(radians))

    @cached_property
    def _drifts(self) -> Array:
        return self.stretches.drifts(self._leant.displacements)

    @cached_property
    def _total_drifts(self) -> Array:
        """(stretches, 3, 2), with the other storeys leaning whichever way is worse.

        A light cantilever on a roof turns with the frame below, which says nothing of its own buckling.
        """
        own, bodies = self.stretches, self.stretches.restraints.bodies[self.stretches.ends]
        is_on_top = ~np.isin(bodies[:, 1], bodies[:, 0])
        total = np.zeros((len(own.ends), 3, 2))
        for lean, (cases, is_cantilever) in enumerate(zip(self._own_cases, self._is_cantilever, strict=True)):
            for case in np.unique(cases).tolist():
                sense = np.sign(own.storey_mean((self._drifts[case] * own.leans[lean]).sum(axis=1)))
                counts = is_cantilever[cases == case].any() | ~(is_cantilever & is_on_top)
                total[:, lean] += (counts * sense)[:, None] * self._drifts[case]
        return total

    @cached_property
    def _quotient(self) -> tuple[Array, Array]:
        """(stretches, 3, 3) each: the storey's mean square drift, with the bows, and the work of the lean."""
        own, drifts = self.stretches, self._total_drifts
        bent = drifts * np.sqrt(self.bows.T)[:, :, None]
        return own.storey_mean(bent @ bent.mT), own.storey_mean(drifts @ own.leans.transpose(1, 2, 0))

    @cached_property
    def _softest(self) -> tuple[Array, Array]:
        """θ of the mix of leans that drifts most, and each stretch's drift in it over the storey's mean."""
        squares, works = self._quotient
        values, vectors = np.linalg.eigh(squares)
        greatest, mix = np.maximum(values[:, -1], 0.0), vectors[:, :, -1]
        shape = np.einsum("sl,sli->si", mix, self._total_drifts)
        size = np.sqrt(self.stretches.storey_mean((shape**2).sum(axis=1)))
        return _ratio(greatest, np.einsum("si,sij,sj->s", mix, works, mix)), shape / (size + _TINY)[:, None]


def _ratio(squares: Array, works: Array) -> Array:
    """Where a lean does almost no work, the drift is not its own, and a quotient would have no bound."""
    squares = np.maximum(squares, 0.0)
    return np.asarray(squares / (np.maximum(works, np.sqrt(squares) / 4) + _TINY))
