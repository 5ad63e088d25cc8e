"""The stretches of a model in each of which one hinge may form, and their worst design forces."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from assessment.core.arrays import Array, Indices, Mask
from assessment.phases.design_loads import DesignLoads
from assessment.phases.indexing import least_of_each
from assessment.phases.redistribution.points import M, N, Points
from assessment.phases.redistribution.sections import DesignSections

START, SPAN, END = range(3)
SENSES = (1, -1)
_NEAR_AN_END = 0.1
_LEVERS = (0.4, -0.15)
"""In depths. The worst case has the least compression with its moment, or in a heavy column the most."""
_NEGLIGIBLE_KNM = 1e-6


@dataclass(frozen=True)
class Residual:
    """Forces in equilibrium with no load, at every point."""

    whole: Array
    """(FORCES, points)."""
    by_action: Array
    """(actions, FORCES, points): each action's share, as a characteristic effect."""


@dataclass(frozen=True)
class Worst:
    """Of each segment that is bent in its sense."""

    segment: Indices
    point: Indices
    forces: Array
    utilisation: Array


class Segments:
    """A segment is the part of a place that is near one end of its member, or in its span, bent one way."""

    def __init__(self, points: Points, loads: DesignLoads, sections: DesignSections) -> None:
        self.points, self.loads = points, loads
        self._depth_m = sections.depths_m[points.place]
        is_loaded = np.array([bar.is_loaded for bar in points.skeleton.members])[points.member]
        nearer = np.where(points.ratio < 0.5, START, END)
        sags = is_loaded & ~points.is_column & (np.abs(points.ratio - 0.5) < 0.5 - _NEAR_AN_END)
        regions = np.array([np.where(sags, SPAN, nearer), nearer])
        keys, of_point = np.unique((points.place * 3 + regions) * 2 + [[0], [1]], return_inverse=True)
        self.of_point: Indices = of_point.reshape(2, -1)
        """(senses, points)."""
        self.place, self.region, self.sense = keys // 6, keys // 2 % 3, 1.0 - 2 * (keys % 2)
        self.member = points.member[[own[0] for own in points.of_place]][self.place]
        self.site = (self.member * 3 + self.region) * 2 + keys % 2
        """Segments with the same site share one hinge."""

    def arranged(self, sense: int, lever: float = 0.0) -> Array:
        """(actions, FORCES, points): each action in the arrangement that is worst for that sense."""
        picked = []
        for name in self.loads.actions:
            effects = self.points.effects[name]
            best = (sense * effects[:, M] + lever * self._depth_m * effects[:, N]).argmax(axis=0)
            picked.append(np.take_along_axis(effects, best[None, None], axis=0)[0])
        return np.array(picked)

    @cached_property
    def _arranged(self) -> dict[tuple[int, float], Array]:
        return {(sense, lever): self.arranged(sense, lever) for sense in SENSES for lever in _LEVERS}

    @cached_property
    def action_moments(self) -> Array:
        """(senses, actions, points): each action's greatest moment in that sense."""
        return np.array([sense * self.arranged(sense)[:, M] for sense in SENSES])

    def envelope(self, residual: Residual | None = None) -> Array:
        """(senses, points): the greatest design moments, with each action's share of `residual`."""
        shares = 0.0 if residual is None else np.multiply.outer(SENSES, residual.by_action[:, M])
        return self.loads.greatest((self.action_moments + shares).swapaxes(0, 1))

    def shares(self, point: Indices, sense: Array) -> Array:
        """(hinges, actions): the part of a hinge's rotation that each characteristic action makes.

        Every action loses the same part of its moment there, and the worst combination makes the whole
        rotation.
        """
        moments = self.action_moments[(sense < 0).astype(np.intp), :, point]
        moments = np.where(self.loads.may_be_absent, np.maximum(moments, 0), moments)
        return np.asarray(moments / self.loads.greatest(moments.T)[:, None])

    def worst(self, sections: DesignSections, residual: Residual | None, counts: Mask) -> Worst:
        """Over the points that count, with the whole of `residual` or with the actions' shares of it."""
        points, loads, found = self.points, self.loads, []
        which = np.flatnonzero(counts)
        for (sense, lever), elastic in self._arranged.items():
            fields = [(elastic, np.zeros_like(elastic[0]))]
            if residual is not None:
                fields = [(elastic, residual.whole), (elastic + residual.by_action, fields[0][1])]
            segment = self.of_point[SENSES.index(sense), which]
            for by_action, fixed in fields:
                weights = np.array([np.full(len(points), sense), lever * self._depth_m])
                parts = (by_action[:, [M, N]] * weights).sum(axis=1)
                values = loads.greatest(parts) + (fixed[[M, N]] * weights).sum(axis=0)
                best = least_of_each(-values[which], segment)
                point = which[best]
                factors = loads.worst_factors(parts[:, point])
                forces = np.einsum("pa,afp->fp", factors, by_action[..., point]) + fixed[:, point]
                is_bent = sense * forces[M] > _NEGLIGIBLE_KNM
                found.append(np.vstack([segment[best], point, forces])[:, is_bent])
        rows = np.unique(np.hstack(found).round(9), axis=1)
        segment, point, forces = rows[0].astype(np.intp), rows[1].astype(np.intp), rows[2:]
        utilisation = sections.utilisation(self.place[segment], forces)
        kept = least_of_each(-utilisation, segment)
        return Worst(segment[kept], point[kept], forces[:, kept], utilisation[kept])
