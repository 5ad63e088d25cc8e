"""The seismic masses of a structure, spread as its loads are: a body for each rigid floor or loose joint."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from assessment.building.earthquake import Earthquake
from assessment.building.space import SpaceLayout
from assessment.codes.ntc2008 import G_M_S2
from assessment.core.arrays import Array, Indices
from assessment.core.errors import InputError
from assessment.core.wording import phrase
from assessment.demand.levels import Levels, from_above
from assessment.demand.space.model import StructureModel
from assessment.mechanics.space import Masses

_PRESSURES = ("water", "earth-pressure")


class _Weights(NamedTuple):
    """Points in plan are complex numbers, x + iy."""

    joints: Indices
    at_m: NDArray[Any]
    kn: Array
    gyration_m2: Array
    """The square of each one's own radius of gyration."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Bodies:
    """Arrays have one value a body."""

    model: StructureModel
    joints: Indices
    centres_m: Array
    """(bodies, 2)."""
    weights_kn: Array
    gyration_m2: Array
    at_joints_kn: Array
    """(joints,): the same loads, where they bear. They do not follow `weights_kn` of the file."""

    @classmethod
    def of(cls, model: StructureModel, factors: Mapping[str, float]) -> Self:
        """With these factors on the actions. What rests on the foundation does not move."""
        frame = model.loading.frame
        joints, at_m, kn, gyration = map(np.concatenate, zip(*_weights(model, factors), strict=True))
        assert frame.floors is not None
        is_based = np.array([not joint.level for joint in model.layout.joints])
        is_based |= frame.restraints[:, :2].all(axis=1) & (frame.floors < 0)
        keys = np.where(frame.floors < 0, np.arange(len(is_based)), -1 - frame.floors)
        _, firsts, of_joints = np.unique(keys, return_index=True, return_inverse=True)

        def total(values: Array) -> Array:
            return np.bincount(of_joints[joints], kn * values, len(firsts)).astype(float)

        weights = total(np.ones(len(kn)))
        kept = (weights > 1e-9) & ~is_based[firsts]
        weights = np.where(kept, weights, 1.0)
        centres = (total(at_m.real) + 1j * total(at_m.imag)) / weights
        spread = total(gyration + np.abs(at_m - centres[of_joints[joints]]) ** 2) / weights
        return cls(
            model=model,
            joints=firsts[kept],
            centres_m=np.column_stack([centres.real, centres.imag])[kept],
            weights_kn=weights[kept],
            gyration_m2=np.where(spread > 1e-9, spread, 0.0)[kept],
            at_joints_kn=model.weights_kn(factors),
        )

    def as_stated(self, earthquake: Earthquake) -> Self:
        """With each level scaled to the file's `weights_kn`, if it has them."""
        if earthquake.weights_kn is None:
            return self
        stated, groups = np.array(earthquake.weights_kn), self._groups(earthquake)
        carried = np.bincount(groups, self.weights_kn, len(stated))
        if not carried.all():
            cause = phrase(
                "the structure has no load at the level of weight {n}, to spread it by",
                n=int(carried.argmin()) + 1,
            )
            raise InputError(cause, "earthquake.weights_kn")
        return replace(self, weights_kn=self.weights_kn * (stated / carried)[groups])

    @cached_property
    def levels(self) -> Indices:
        """From 0 at the structure's first level."""
        return np.array([self.model.layout.joints[joint].level - 1 for joint in self.joints], np.intp)

    @cached_property
    def elevations_m(self) -> Array:
        return self.model.loading.frame.coordinates_m[self.joints, 2]

    @cached_property
    def masses(self) -> Masses:
        masses_t = self.weights_kn / G_M_S2
        return Masses(
            joints=self.joints,
            arms_m=self.centres_m - self.model.loading.frame.coordinates_m[self.joints, :2],
            masses_t=np.outer(masses_t, (1, 1, 0)),
            inertias_t_m2=masses_t * self.gyration_m2,
        )

    @cached_property
    def level_centres_m(self) -> Array:
        """(levels, 2); zero at a level with no weight."""
        weights = np.maximum(self.by_level(self.weights_kn), 1e-30)
        return (self.by_level(self.centres_m.T * self.weights_kn) / weights).T

    def storeys(self, base_m: float | None = None) -> Levels:
        """The true storeys above a base, which is the lowest support unless it is given."""
        lowest_m = min(joint.z_m for joint in self.model.layout.joints if joint.is_support)
        return Levels.of(self.elevations_m, self.weights_kn, lowest_m if base_m is None else base_m)

    def by_level(self, values: Array) -> Array:
        """The last axis, summed from bodies to the structure's levels."""
        return values @ (self.levels[:, None] == np.arange(len(self.model.tables.levels_m)))

    def shears_kn(self, forces: Array, direction: Array) -> Array:
        """Below each level and along a direction, under `forces` (..., bodies, 4)."""
        return from_above(self.by_level(forces[..., :2] @ direction))

    def twisted(self, torques_knm: Array) -> Array:
        """(bodies, 4): a torque on each level, shared as the inertia of a rigid turn about its centre is."""
        x, y = (self.centres_m - self.level_centres_m[self.levels]).T
        inertias = self.by_level(self.weights_kn * (self.gyration_m2 + x**2 + y**2))
        turns = np.divide(torques_knm, inertias, out=np.zeros_like(inertias), where=inertias > 1e-9)
        return (np.array([-y, x, 0 * x, self.gyration_m2]) * self.weights_kn * turns[self.levels]).T

    def _groups(self, earthquake: Earthquake) -> Indices:
        """Which of the stated weights each body belongs to."""
        count, storeys = len(earthquake.weights_kn or ()), self.storeys()
        if earthquake.levels_m is not None:
            return np.abs(self.elevations_m[:, None] - earthquake.levels_m).argmin(axis=1)
        if count == len(self.model.tables.levels_m):
            return self.levels
        if count == len(storeys.storeys_m):
            return np.maximum(storeys.storey(self.elevations_m), 0)
        cause = phrase(
            "has {count} weights, and the structure has {other_count} levels; give one for each, or their "
            "`levels_m`",
            count=count,
            other_count=len(self.model.tables.levels_m),
        )
        raise InputError(cause, "earthquake.weights_kn")


def _weights(model: StructureModel, factors: Mapping[str, float]) -> Iterator[_Weights]:
    """Half of each bar goes to each of its joints, so half of a column goes to each level."""
    loading, layout, frame = model.loading, model.layout, model.loading.frame
    at_m, shares = frame.coordinates_m[:, :2] @ (1, 1j), loading.shares

    def counted(by_action: Mapping[str, Array], size: int) -> Array:
        total = np.zeros(size)
        for name in filter(by_action.__contains__, factors):
            # Water or ground that pushes upwards takes no mass away.
            least = 0.0 if model.building.actions[name].kind in _PRESSURES else -np.inf
            total += factors[name] * np.maximum(by_action[name], least)
        return total

    halves_kn = counted(loading.line_loads_kn_m, len(frame.ends)) * frame.lengths_m / 2
    assert frame.floors is not None
    # Between two loose joints a beam bends with them, and its mass is lumped at the joints themselves.
    reach = (frame.floors[frame.ends] >= 0).all(axis=1) / 4
    for own, other in (frame.ends.T, frame.ends.T[::-1]):
        chord = (at_m[other] - at_m[own]) * reach
        yield _Weights(own, at_m[own] + chord, halves_kn, np.abs(chord) ** 2 / 3)
    on_joints = {}
    for name in {entry.action for entry, _ in layout.loads}:
        cases = sorted({entry.case or "" for entry, _ in layout.loads if entry.action == name})
        on_joints[name] = max((-loading.point_loads_kn(name, case)[:, 2] for case in cases), key=np.sum)
    yield _Weights(np.arange(len(at_m)), at_m, counted(on_joints, len(at_m)), np.zeros(len(at_m)))
    if layout.floors:
        areas_m2, centres_m, gyration_m2 = _panel_moments(layout)
        edges_m = np.bincount(shares.panel, shares.totals * shares.is_of_edge, len(areas_m2))
        kn = counted(loading.floor_loads_kn_m2, len(areas_m2)) * areas_m2
        kn += counted(loading.edge_loads_kn_m, len(areas_m2)) * edges_m
        on_floor = {joint.level: index for index, joint in enumerate(layout.joints) if joint.is_on_floor}
        yield _Weights(np.array([on_floor[each.level] for each in layout.floors]), centres_m, kn, gyration_m2)


def _panel_moments(layout: SpaceLayout) -> tuple[Array, Array, Array]:
    """The area, the centroid and the squared polar radius of each panel, from a fan of triangles."""
    corners = max(len(panel.outline_m) for panel in layout.floors)
    padded = [(*each.outline_m, *each.outline_m[:1] * corners)[:corners] for each in layout.floors]
    points = np.array(padded) @ (1, 1j)
    a, b = points[:, 1:-1] - points[:, :1], points[:, 2:] - points[:, :1]
    triangles = (a.conj() * b).imag / 2
    areas = triangles.sum(axis=1)
    centres = (triangles * (a + b) / 3).sum(axis=1) / areas
    squares = (triangles * (np.abs(a) ** 2 + np.abs(b) ** 2 + (a.conj() * b).real) / 6).sum(axis=1) / areas
    return areas, points[:, 0] + centres, squares - np.abs(centres) ** 2
