"""The least rotations of its hinges with which a model carries every design combination."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from assessment.core.arrays import Array, Indices, Mask
from assessment.core.text import Text
from assessment.core.wording import tr
from assessment.demand import Demand
from assessment.evidence.basis import Basis
from assessment.mechanics.plastic import shake_down
from assessment.phases.design_loads import DesignLoads
from assessment.phases.indexing import least_of_each
from assessment.phases.redistribution.hinges import Hinges
from assessment.phases.redistribution.kinks import KinkSolver
from assessment.phases.redistribution.points import M, N, Points, V
from assessment.phases.redistribution.sections import DesignSections, with_a_pinned_end
from assessment.phases.redistribution.segments import Residual, Segments, Worst
from assessment.phases.redistribution.standby import at_their_worst
from assessment.phases.situations import Situation
from assessment.phases.struts import shear_at_45_degrees_kn

MOST_HINGES = 600
_NEARLY = 0.9
"""A section within this part of yielding takes part in a step, since the others may load it."""
_LEAST_ELASTIC_SHARE = 0.25
"""Of its resistance. With less elastic moment, a hinge has no ratio of reduction for the actions to share."""
_TOLERANCE, _MOST_STEPS = 1e-3, 10
_STANDBY = 0.97
_TWINS, _BOTH_YIELD = 0.999, 0.98

DETERMINATE = tr("it is statically determinate")
_WITHIN_A_COLUMN = tr("a column has a hinge only at its ends")
_IN_SPACE = tr("a column of a structure has no hinge")
_BARELY_BENT = tr("it is bent by other hinges and hardly by the loads")


class Shakedown:
    """Works on design values alone. `level` is the part of its resistance that a hinge is left with."""

    def __init__(
        self, basis: Basis, demand: Demand, points: Points, assumed_class: str | None = None
    ) -> None:
        self.points, self.loads = points, DesignLoads.of(basis, demand, Situation("persistent"))
        self._basis, self._demand, self._assumed_class = basis, demand, assumed_class
        self.scales = demand.scales
        self.sections = DesignSections(basis, demand, points.places, assumed_class)
        self.segments = Segments(points, self.loads, self.sections)
        self._kinks = KinkSolver(points, self.sections)
        self.counts: Mask = points.past_cot == 0
        """The points that bear on their place. Greater shears flatten the struts, and add some."""
        self.objections: dict[int, Text | None] = {}
        """Why a segment may not be a hinge, or None if it may."""
        self.elastic = self.segments.worst(self.sections, None, self.counts)
        self.elastic_knm = self.segments.envelope()

    def solve(self, level: float) -> tuple[Hinges, Worst] | None:
        """The hinges that yield, and what every segment is left with. None if none yields."""
        residual, hinges, worst = None, None, self.elastic
        for _ in range(_MOST_STEPS):
            if (found := self._candidates(worst, level, hinges)) is None:
                return None
            first_order = (
                0.0 if hinges is None else hinges.kinks.moments(hinges.rotations, self.points, found.point)
            )
            moments = found.kinks.sense * (found.forces[M] - first_order)
            rotations, levels = shake_down(found.kinks.stiffness, moments, found.resisted_knm, level)
            slack = np.abs(found.forces[M]) / found.resisted_knm - levels
            if (
                hinges is not None
                and slack.max() < _TOLERANCE
                and (slack[rotations > 0] > -3 * _TOLERANCE).all()
            ):
                break
            if not rotations.any():
                return None
            hinges = replace(found, rotations=rotations)
            residual = self.residual(hinges)
            self._follow(hinges, residual)
            worst = self.segments.worst(self.sections, residual, self.counts)
        assert hinges is not None
        turning = self._settled(hinges, worst)
        if (standby := self._on_standby(turning)) is None:
            return turning, worst
        self._pin(standby.point)
        return turning.joined(standby), worst

    def residual(self, hinges: Hinges) -> Residual:
        weights = np.vstack([hinges.rotations, hinges.shares.T * hinges.rotations])
        found = self.points.along(np.tensordot(weights, hinges.kinks.total, 1))
        return Residual(found[0], found[1:])

    def judge(self, worst: Worst, rows: Indices) -> None:
        """Records whether these segments may be hinges. An objection, once found, stands."""
        segment, point, forces = worst.segment[rows], worst.point[rows], worst.forces[:, rows]
        least_N_kn = np.minimum(forces[N], -self._compressions_kn[point])
        found = self.sections.objections(self.segments.place[segment], forces, least_N_kn)
        for key, at, objection in zip(segment.tolist(), point.tolist(), found, strict=True):
            if self.points.is_column[at] and not self.points.skeleton.is_plane:
                objection = _IN_SPACE
            elif self.points.is_column[at] and 0 < self.points.ratio[at] < 1:
                objection = _WITHIN_A_COLUMN
            self.objections[key] = self.objections.get(key) or objection

    @cached_property
    def _compressions_kn(self) -> Array:
        pushes = np.array([(-self.points.effects[name][:, N]).max(axis=0) for name in self.loads.actions])
        return self.loads.greatest(pushes)

    def _candidates(self, worst: Worst, level: float, earlier: Hinges | None) -> Hinges | None:
        """At each site, the permitted segment that is furthest past yielding, or nearest to it."""
        segments = self.segments
        is_near = (worst.utilisation > _NEARLY * level) & np.isfinite(worst.utilisation)
        if earlier is not None:
            is_near |= np.isin(worst.segment, earlier.segment[earlier.rotations > 0])
        if not (rows := np.flatnonzero(is_near)).size:
            return None
        self.judge(worst, rows)
        rows = rows[[self.objections[key] is None for key in worst.segment[rows].tolist()]]
        if not rows.size:
            return None
        segment, forces = worst.segment[rows], worst.forces[:, rows]
        resisted = self.sections.resisted_knm(segments.place[segment], forces, worst.utilisation[rows])
        kept = least_of_each(level * resisted - np.abs(forces[M]), segments.site[segment])
        kept = kept[np.argsort(-worst.utilisation[rows[kept]], kind="stable")[:MOST_HINGES]]
        segment, point, sense = segment[kept], worst.point[rows[kept]], segments.sense[segment[kept]]
        kinks = self._kinks.at(point, sense)
        is_bent = self.elastic_knm[(sense < 0).astype(np.intp), point] > _LEAST_ELASTIC_SHARE * resisted[kept]
        for fails, objection in ((~is_bent, _BARELY_BENT), (~kinks.is_redundant, DETERMINATE)):
            alike = np.flatnonzero(np.isin(segments.site, segments.site[segment[fails]]))
            self.objections |= dict.fromkeys(alike.tolist(), objection)
        if not (able := np.flatnonzero(kinks.is_redundant & is_bent)).size:
            return None
        return Hinges(
            segment=segment[able],
            point=point[able],
            kinks=kinks.take(able),
            rotations=np.zeros(len(able)),
            shares=segments.shares(point[able], sense[able]),
            forces=forces[:, kept[able]],
            resisted_knm=resisted[kept[able]],
        )

    def _follow(self, hinges: Hinges, residual: Residual) -> None:
        """Flattens the struts as the new shears need, and pins the columns that have a hinge."""
        points = self.points
        if not self.counts.all():
            shears = {
                name: points.effects[name][:, V] + share[V]
                for name, share in zip(self.loads.actions, residual.by_action, strict=True)
            }
            with np.errstate(divide="ignore", invalid="ignore"):
                cot = self.loads.greatest_size(shears) / self._shears_at_45_kn[points.place]
            needed = np.zeros(len(points.skeleton.members))
            is_own = ~points.is_shifted & ~points.is_added
            np.fmax.at(needed, points.member[is_own], cot[is_own])
            self.counts |= points.past_cot < needed[points.member]
        self._pin(hinges.point[hinges.rotations > 0])

    def _pin(self, turning: Indices) -> None:
        points = self.points
        pinned = {points.places[place].member for place in points.place[turning[points.is_column[turning]]]}
        places = [with_a_pinned_end(each) if each.member in pinned else each for each in self.sections.places]
        if places != list(self.sections.places):
            self.sections = DesignSections(self._basis, self._demand, places, self._assumed_class)

    @cached_property
    def _shears_at_45_kn(self) -> Array:
        of_section = {built: shear_at_45_degrees_kn(built) for built in set(self.sections.built)}
        return np.array([of_section[built] for built in self.sections.built])

    def _settled(self, hinges: Hinges, worst: Worst) -> Hinges:
        """Those that turn, with their last forces."""
        forces = hinges.forces.copy()
        _, own, rows = np.intersect1d(hinges.segment, worst.segment, return_indices=True)
        forces[:, own] = worst.forces[:, rows]
        hinges = replace(hinges, forces=forces)
        rotations = self.evened(hinges, hinges.rotations)
        return replace(hinges, rotations=rotations).take(np.flatnonzero(rotations))

    def evened(self, hinges: Hinges, rotations: Array) -> Array:
        """Two hinges that yield back to back over a support are one, and each side turns alike."""
        used, stiffness = np.abs(hinges.forces[M]) / hinges.resisted_knm, hinges.kinks.stiffness
        joints = self.points.skeleton.joints[hinges.kinks.member, hinges.kinks.ratio.round().astype(np.intp)]
        are_twins = stiffness > _TWINS * np.maximum.outer(stiffness.diagonal(), stiffness.diagonal())
        rotations = rotations.copy()
        for one, other in zip(*np.nonzero(np.triu(are_twins & (joints == joints[:, None]), 1)), strict=True):
            if min(used[one], used[other]) > _BOTH_YIELD * max(used[one], used[other]):
                rotations[[one, other]] = rotations[[one, other]].mean()
        return rotations

    def _on_standby(self, turning: Hinges) -> Hinges | None:
        worst = at_their_worst(self.segments, self.sections, self.elastic, turning)
        # Those that come near are taken too, since the check tries other combinations than this one.
        return self._candidates(worst, _STANDBY / _NEARLY, None)
