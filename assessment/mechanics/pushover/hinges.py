"""The state of every hinge of a batch: its strength, how far its next event is, and what the event does.

Each sense of a hinge is a *plane*: the positive ones come first. Arrays are (running problems, planes).
"""

import numpy as np

from assessment.core.arrays import Array, Indices, Mask
from assessment.mechanics.pushover.laws import HingeLaws
from assessment.mechanics.pushover.structure import Force, Stations

TOLERANCE = 1e-8
"""A force within this fraction of a hinge's largest strength is at its limit."""
_REACHED = 1e-11
_LEAST_DEFORMATION = 1e-8
"""Stands for no ductility, as a hinge has to yield before it fails."""


class Hinges:
    """Mutable: one belongs to one run of the solver, which drops the problems that finish."""

    _PER_PROBLEM = (
        "problem", "force", "deformation", "excess", "active", "engaged", "degraded", "retained",
        "softening", "threshold", "segment", "near", "intercept", "slope", "knot_below", "knot_above",
    )  # fmt: skip

    def __init__(self, stations: Stations, laws: HingeLaws) -> None:
        problems, _, self.count, knots = laws.strength.shape
        planes = (problems, 2 * self.count)
        self.hinge = np.tile(np.arange(self.count), 2)
        self.sign = np.repeat([1.0, -1.0], self.count)
        self.member = stations.member[self.hinge]
        self.member_axial = stations.axial
        self.axial = self.member_axial[self.member]
        self.brittle = stations.force[self.hinge] == Force.SHEAR
        self._knots = laws.axial_kn
        self._table = laws.strength.reshape(*planes, knots)
        self._residual = laws.residual.reshape(planes)
        self._ultimate = np.maximum(laws.ultimate.reshape(planes), _LEAST_DEFORMATION)

        self.problem = np.arange(problems)
        self.force = np.zeros((problems, self.count))
        self.deformation = np.zeros(planes)
        # What a hinge that has lost strength still carries above it, until the solver sheds it.
        self.excess = np.zeros(planes)
        self.active = np.zeros(planes, dtype=bool)
        # A hinge takes on its neighbours' rotation, but answers for it only once it has turned itself.
        self.engaged = np.tile(self.brittle, (problems, 1))
        self.degraded = np.zeros(planes, dtype=bool)
        self.retained = np.ones(planes)
        self.softening = laws.softening.reshape(planes).copy()
        self.threshold = np.maximum(laws.plateau.reshape(planes), _LEAST_DEFORMATION)
        self.near = TOLERANCE * self._table.max(axis=-1)
        self.segment = np.empty(self._knots.shape[:2], dtype=np.intp)
        self.intercept, self.slope = np.empty(planes), np.empty(planes)
        self.knot_below, self.knot_above = (
            np.full(self.segment.shape, -np.inf),
            np.full(self.segment.shape, np.inf),
        )
        # Softening that has run its course, by problem: it stays lost until the hinge fails.
        self._spent = np.zeros(planes)

    def start_from(self, force: Array) -> Mask:
        """Take `force` where it leaves every hinge elastic, which is returned, and no force elsewhere."""
        elastic = np.ones(len(force), dtype=bool)
        for _ in range(2):
            self.force = force * elastic[:, None]
            self.segment = (self._knots[..., 1:-1] <= self.force[:, self.member_axial, None]).sum(axis=-1)
            self._read_tables(np.ones(self.segment.shape, dtype=bool))
            elastic &= (self.gap() > self.near).all(axis=1)
            if elastic.all():
                break
        return elastic

    def keep(self, rows: Mask) -> None:
        for name in self._PER_PROBLEM:
            setattr(self, name, getattr(self, name)[rows])

    def gap(self) -> Array:
        """What each plane can still take."""
        strength = self.intercept + self.slope * self.force.take(self.axial, axis=1)
        return strength - self.softening * self.deformation + self.excess - self._signed(self.force)

    def closing_rate(self, force_rate: Array, deformation_rate: Array) -> Array:
        """How fast each gap closes, for one unit of progress in which all excess is shed."""
        closing = self._signed(force_rate) - self.slope * force_rate.take(self.axial, axis=1)
        return closing + self.softening * deformation_rate + self.excess

    def next_event(self, gap: Array, closing: Array, force_rate: Array, deformation_rate: Array) -> Array:
        """The progress at which a plane is reached, a deformation limit is met or a table changes slope."""
        axial, axial_rate = self.force[:, self.member_axial], force_rate[:, self.member_axial]
        # Rates over distances: the largest is the nearest event, and a zero rate needs no care.
        to_plane = closing * (gap > self.near) / np.maximum(gap, self.near)
        to_limit = self.engaged * deformation_rate / np.maximum(self.threshold - self.deformation, _REACHED)
        to_knot = np.where(axial_rate > 0, self.knot_above - axial, axial - self.knot_below)
        urgency = np.maximum(to_plane, to_limit).max(axis=1)
        urgency = np.maximum(urgency, (np.abs(axial_rate) / np.maximum(to_knot, _REACHED)).max(axis=1))
        return 1 / np.maximum(urgency, 1e-300)

    def advance(self, step: Array, force_rate: Array, deformation_rate: Array) -> None:
        self.force += step[:, None] * force_rate
        self.deformation += step[:, None] * deformation_rate
        self.excess *= 1 - np.minimum(step, 1.0)[:, None]
        axial = self.force[:, self.member_axial]
        rate = force_rate[:, self.member_axial] * (step > 0)[:, None]
        up = (rate > 0) & (axial >= self.knot_above - 1e-7)
        down = (rate < 0) & (axial <= self.knot_below + 1e-7)
        self.segment += up.astype(np.intp) - down
        self._read_tables(up | down)

    def react(self) -> tuple[Array, Mask, Mask]:
        """Act on the events just reached. Gives the gaps, the planes that failed and those that are lost."""
        gap = self.gap()
        reached = self.engaged & (self.deformation >= self.threshold - _REACHED)
        failed = ~self.degraded & ((self.brittle & (gap <= self.near)) | (~self.brittle & reached))
        lost = reached & self.degraded
        rows = np.flatnonzero((failed | reached).any(axis=1))
        if len(rows):
            self._degrade(rows, failed[rows], reached[rows])
            gap = self.gap()
            overloaded = np.maximum(-gap[rows], 0.0) * (gap[rows] < -self.near[rows]) * self.degraded[rows]
            self.excess[rows] += overloaded
            gap[rows] += overloaded
            lost |= failed & (self.deformation >= self.threshold - _REACHED)
        return gap, failed, lost

    def _degrade(self, rows: Indices, failed: Mask, reached: Mask) -> None:
        problem = self.problem[rows]
        exhausted = reached & self.brittle & ~self.degraded[rows]
        spent = self._spent[problem] + exhausted * self.softening[rows] * self.deformation[rows]
        self._spent[problem] = np.where(failed, 0.0, spent)
        self.softening[rows] *= ~(failed | exhausted)
        threshold = np.where(exhausted, np.inf, self.threshold[rows])
        self.threshold[rows] = np.where(failed, self._ultimate[problem], threshold)
        self.retained[rows] = np.where(failed, self._residual[problem], self.retained[rows])
        self.degraded[rows] |= failed
        changed = np.zeros(self.segment.shape, dtype=bool)
        row, plane = np.nonzero(failed | exhausted)
        changed[rows[row], self.member[plane]] = True
        self._read_tables(changed)

    def _read_tables(self, changed: Mask) -> None:
        """Take the straight line of each strength table on which the member's axial force now lies.

        `changed` is (running problems, members). At one event, few of them are.
        """
        rows, planes = np.divmod(np.flatnonzero(changed.take(self.member, axis=1)), len(self.member))
        problem, member = self.problem[rows], self.member[planes]
        segment = self.segment[rows, member]
        below, above = self._knots[problem, member, segment], self._knots[problem, member, segment + 1]
        self.knot_below[rows, member] = np.where(segment > 0, below, -np.inf)
        self.knot_above[rows, member] = np.where(segment < self._knots.shape[2] - 2, above, np.inf)
        first, second = self._table[problem, planes, segment], self._table[problem, planes, segment + 1]
        slope, retained = (second - first) / (above - below), self.retained[rows, planes]
        self.slope[rows, planes] = retained * slope
        self.intercept[rows, planes] = retained * (first - slope * below) - self._spent[problem, planes]

    def _signed(self, force: Array) -> Array:
        return np.concatenate([force, -force], axis=1)
