"""Event-to-event pushover of many frames in one set of array operations.

The unknowns are the plastic flows of the hinges at their limit, and the base shear. Their rates solve a
small linear complementarity problem, and stay constant until the next event, so each step is exact and there
is no step size. A problem is driven first by its gravity load and then by its control displacement; when a
hinge loses strength, the drive waits while the frame sheds the excess.
"""

from typing import NamedTuple

import numpy as np

from assessment.core.arrays import Array, Indices, Mask
from assessment.mechanics.pushover.hinges import Hinges
from assessment.mechanics.pushover.history import End, HingeRecord, History
from assessment.mechanics.pushover.influence import solve_influence
from assessment.mechanics.pushover.laws import Problems
from assessment.mechanics.pushover.lemke import complementary_set
from assessment.mechanics.pushover.structure import Structure

_HARDENING = 1e-8
"""Of a hinge's own stiffness. It shares out the flow where hinges alone would leave it undetermined."""
_BLOCK_PIVOTS = 5
"""Tries that switch every wrong hinge at once. Then Lemke's method chooses, which is sure but not batched."""
_SINGLE_PIVOTS = 30
"""Further tries, one hinge at a time, in case rounding has misled that method."""
_ITERATIONS_PER_HINGE = 60


def push(structure: Structure, problems: Problems, *, record_hinges: bool = False) -> History:
    """Load each frame with gravity, and push it until it collapses or reaches `problems.reach_m`."""
    run = _Run(structure, problems, record_hinges)
    for _ in range(_ITERATIONS_PER_HINGE * run.hinges.count):
        if not len(run.hinges.problem):
            break
        run.iterate()
    return run.history()


class _Equations(NamedTuple):
    """Their unknowns are the deformation of each of the `planes`, and then the base shear."""

    matrix: Array
    target: Array
    planes: Indices
    sign: Array
    """Zero where a problem has fewer planes than the batch's widest."""
    responses: Array
    imposed: Array


class _Run:
    def __init__(self, structure: Structure, problems: Problems, record: bool) -> None:
        self.influence = solve_influence(structure, problems)
        self.hinges = hinges = Hinges(structure.hinges, problems.laws)
        self.tally = structure.tally
        size = len(problems.lateral)
        self.reach = problems.reach_m
        self.sense = np.sign(self.influence.unit[:, -1, hinges.count])
        self.limits = problems.laws.limits.reshape(*problems.laws.limits.shape[:2], 2 * hinges.count)
        self.limit_reached = np.full(self.limits.shape[:2], np.inf)
        self.gravity = 1.0 * hinges.start_from(self.influence.gravity[:, : hinges.count])
        self.shear = np.zeros(size)
        self.gauges = np.zeros((size, len(structure.gauges)))
        self.pivots = np.zeros(size, dtype=np.intp)
        self.end = np.where(self.influence.stable, End.RUNNING, End.GRAVITY)
        self.record = record
        self.points: list[tuple[Indices, list[np.ndarray]]] = []
        self.first_point = np.zeros(size, dtype=np.intp)
        self.gap = hinges.gap()
        self._note(hinges.problem)
        hinges.keep(self.influence.stable)
        self.gap = self.gap[self.influence.stable]

    def iterate(self) -> None:
        """Each problem either corrects its set of yielding hinges or, if that is right, takes a step."""
        hinges, live = self.hinges, self.hinges.problem
        shedding = np.asarray(hinges.excess.any(axis=1))
        loading = self.gravity[live] < 1
        for row in np.flatnonzero(self.pivots[live] == _BLOCK_PIVOTS):
            self._choose_active(np.array([row]), loading[[row]], shedding[[row]])
        flow, shear_rate, response = self._rates(loading, shedding)
        force_rate, gauge_rate = response[:, : hinges.count], response[:, hinges.count :]
        deformation_rate = np.ascontiguousarray((self.tally @ np.maximum(flow, 0.0).T).T)
        closing = hinges.closing_rate(force_rate, deformation_rate)
        settled = self._pivot(flow, closing)
        hinges.engaged |= (flow > 0) & settled[:, None]

        remaining = np.where(loading, 1 - self.gravity[live], self.reach - self.gauges[live, 0])
        step = np.where(shedding, 1.0, remaining)
        step = np.minimum(step, hinges.next_event(self.gap, closing, force_rate, deformation_rate))
        spent = ~loading & (self.shear[live] + step * shear_rate <= 0) & (shear_rate < 0) & settled
        step[spent] = -self.shear[live[spent]] / shear_rate[spent]
        step *= settled

        hinges.advance(step, force_rate, deformation_rate)
        driven = settled & ~shedding
        finished = driven & (step >= remaining)
        self.gravity[live] = np.where(finished, 1.0, self.gravity[live] + step * (loading & driven))
        self.shear[live] = np.where(spent, 0.0, self.shear[live] + step * shear_rate)
        gauge_step = (step * ~loading * self.sense[live])[:, None] * gauge_rate
        gauge_step[:, 0] = step * (driven & ~loading)
        self.gauges[live] += gauge_step

        was_clear = self.gap > hinges.near
        self.gap, failed, lost = hinges.react()
        hinges.active |= (was_clear | (hinges.excess > 0)) & (self.gap <= hinges.near) & settled[:, None]
        hinges.active &= (self.gap <= hinges.near) & ~(hinges.brittle & ~hinges.degraded)
        self._watch_limits(step[:, None] * deformation_rate, gauge_step[:, 0], failed)
        self.first_point[live[loading]] = len(self.points)
        self._note(live)

        stuck = self.pivots[live] > _BLOCK_PIVOTS + _SINGLE_PIVOTS
        causes = [lost.any(axis=1), spent, stuck, finished & ~loading]
        end = np.select(causes, [End.HINGE_LOST, End.NO_STRENGTH, End.UNSTABLE, End.REACH], End.RUNNING)
        self.end[live] = np.where(loading & (end != End.RUNNING), End.GRAVITY, end)
        if end.any():
            hinges.keep(end == End.RUNNING)
            self.gap = self.gap[end == End.RUNNING]

    def _rates(self, loading: Mask, shedding: Mask) -> tuple[Array, Array, Array]:
        """Flow, base shear and response per unit of progress, if the active hinges stay at their limits."""
        active = self.hinges.active
        rows = np.arange(len(active))
        system = self._equations(rows, active, loading, shedding)
        solution = np.asarray(np.linalg.solve(system.matrix, system.target[..., None]), float)
        flow = np.zeros(active.shape)
        flow[rows[:, None], system.planes] = solution[:, :-1, 0] * system.sign
        return flow, solution[:, -1, 0], system.imposed + (solution.mT @ system.responses)[:, 0]

    def _choose_active(self, row: Indices, loading: Mask, shedding: Mask) -> None:
        hinges = self.hinges
        system = self._equations(row, self.gap[row] <= hinges.near[row], loading, shedding)
        matrix, target, planes = system.matrix[0], system.target[0], system.planes[0]
        by_shear = matrix[:-1, -1] / matrix[-1, -1]
        opening = (matrix[:-1, :-1] - np.outer(by_shear, matrix[-1, :-1])) * system.sign[0]
        scale = self.influence.own_stiffness[hinges.hinge[planes]] ** -0.5
        free = complementary_set(
            scale[:, None] * opening * scale, scale * (by_shear * target[-1] - target[:-1])
        )
        if free is not None:
            hinges.active[row[0], planes] = free

    def _equations(self, running: Indices, active: Mask, loading: Mask, shedding: Mask) -> _Equations:
        """For those running problems: each active plane stays at its limit, and the drive goes on."""
        hinges, live, count = self.hinges, self.hinges.problem[running], self.hinges.count
        rows, width = np.arange(len(live))[:, None], int(active.sum(axis=1).max())
        planes = np.argsort(~active, axis=1, kind="stable")[:, :width]
        used = active[rows, planes]
        sign, slope = hinges.sign[planes] * used, hinges.slope[running[:, None], planes] * used
        hinge, axial = hinges.hinge[planes], hinges.axial[planes]

        cause = np.concatenate([hinge, np.full((len(live), 1), count)], axis=1)
        responses = self.influence.unit[live[:, None], cause]
        imposed = self.influence.gravity[live] * (loading & ~shedding)[:, None]

        # Where each response starts, as (problems, 1, causes): one flat index is the quickest way in.
        starts = np.arange(0, responses.size, responses.shape[2]).reshape(len(live), 1, -1)
        on_axial, on_hinge = (responses.take(starts + effect[..., None]) for effect in (axial, hinge))
        matrix = np.empty((len(live), width + 1, width + 1))
        matrix[:, :-1] = slope[..., None] * on_axial - sign[..., None] * on_hinge
        matrix[:, -1] = responses[..., count] * (self.sense[live] * ~loading)[:, None]
        matrix[:, -1, -1] += loading
        diagonal = np.arange(width)
        matrix[:, diagonal, diagonal] += _HARDENING * self.influence.own_stiffness[hinge] * sign + ~used
        target = np.empty((len(live), width + 1))
        target[:, :-1] = sign * imposed[rows, hinge] - slope * imposed[rows, axial]
        target[:, :-1] += hinges.excess[running[:, None], planes] * used
        target[:, -1] = ~loading & ~shedding
        return _Equations(matrix, target, planes, sign, responses, imposed)

    def _pivot(self, flow: Array, closing: Array) -> Mask:
        """Release hinges that would flow backwards, engage those that would be overloaded; true if none."""
        hinges, live = self.hinges, self.hinges.problem
        backwards = flow < -1e-7 * np.abs(flow).max(axis=1, keepdims=True)
        overloaded = ~hinges.active & (self.gap <= hinges.near) & (closing > 10 * hinges.near)
        wrong = backwards | overloaded
        settled = ~wrong.any(axis=1)
        careful = np.flatnonzero(~settled & (self.pivots[live] >= _BLOCK_PIVOTS))
        wrong[careful] &= wrong[careful].cumsum(axis=1) == 1
        hinges.active ^= wrong
        self.pivots[live] = (self.pivots[live] + 1) * ~settled
        return settled

    def _watch_limits(self, growth: Array, travel: Array, failed: Mask) -> None:
        hinges, live = self.hinges, self.hinges.problem
        # Few hinges have moved or failed, so only they are looked at.
        rows, planes = np.divmod(np.flatnonzero((growth > 0) | failed), failed.shape[1])
        counts = np.where(hinges.brittle[planes], hinges.degraded[rows, planes], hinges.engaged[rows, planes])
        rows, planes = rows[counts], planes[counts]
        beyond = hinges.deformation[rows, planes, None] - self.limits[live[rows], :, planes]
        sudden = (failed[rows, planes] & hinges.brittle[planes])[:, None]
        entry, level = np.nonzero((beyond > 0) | (sudden & (beyond == 0)))
        overshoot = beyond[entry, level] / np.maximum(growth[rows, planes][entry], 1e-100)
        rows = rows[entry]
        passed_at = self.gauges[live[rows], 0] - np.minimum(overshoot, 1.0) * ~sudden[entry, 0] * travel[rows]
        np.minimum.at(self.limit_reached, (live[rows], level), passed_at)

    def _note(self, live: Indices) -> None:
        values = [self.shear[live], self.gauges[live]]
        if self.record:
            hinges = self.hinges
            by_sense = (hinges.deformation, hinges.engaged, hinges.degraded, self.gap)
            values += [hinges.force.copy(), *(state.reshape(len(live), 2, -1).copy() for state in by_sense)]
        self.points.append((live, values))

    def history(self) -> History:
        size = len(self.end)
        last_point = np.zeros(size, dtype=np.intp)
        tracks = [np.empty((len(self.points), *value.shape), value.dtype) for value in self.points[0][1]]
        for index, (live, values) in enumerate(self.points):
            last_point[live] = index
            for track, value in zip(tracks, values, strict=True):
                track[index, live] = value
        length = max(int((last_point - self.first_point).max()), 1) + 1
        point = np.minimum(self.first_point + np.arange(length)[:, None], last_point)
        shear, gauges, *hinges = (track[point, np.arange(size)] for track in tracks)
        record = HingeRecord(*hinges) if hinges else None
        return History(
            base_shear_kn=shear,
            gauges_m=gauges,
            limit_reached_m=self.limit_reached,
            end=np.where(self.end == End.RUNNING, End.EVENT_LIMIT, self.end),
            hinges=record,
        )
