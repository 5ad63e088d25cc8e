"""Whether a structure is regular in height and in plan, from its own masses, outline and stiffness."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.spatial import ConvexHull

from assessment.codes import en1998
from assessment.core.arrays import Array, Indices
from assessment.core.text import Text
from assessment.core.wording import phrase
from assessment.demand.levels import LIGHT, Levels, from_above
from assessment.demand.regularity import FREE_TOP_FROM, Irregularity, in_stiffness, in_weight, in_width
from assessment.demand.space_earthquake.masses import Bodies
from assessment.mechanics.space import Solver

_STILL = 1e-6
"""Of the greatest motion. A floor that moves less is held."""


class Twist(NamedTuple):
    """Of one floor, against the sway along one direction (EN 1998-1:2004 4.2.3.2). Lengths are in m."""

    level: int
    eccentricity_m: float
    """e_0, from the centre of stiffness to that of mass."""
    radius_m: float
    """r, the root of the stiffness in twist over that in sway."""
    gyration_m: float
    """l_s, of the floor's mass."""


@dataclass(frozen=True, eq=False)
class Regularity:
    bodies: Bodies
    solver: Solver
    directions: Array

    @cached_property
    def in_height(self) -> tuple[Irregularity, ...]:
        """The worst case of each kind, by the limits of a plane frame."""
        levels, bodies, worst = self._levels, self.bodies, dict[str, Irregularity]()
        weights = levels.by_storey(bodies.elevations_m, bodies.weights_kn)
        for axis, direction in enumerate(self.directions):
            sways = levels.by_storey(
                bodies.elevations_m, bodies.weights_kn * (self._motions[axis, :, :2] @ direction)
            )
            sways = np.divide(sways, weights, out=np.zeros_like(sways), where=weights > 0)
            storeys = np.flatnonzero(sways > _STILL * sways.max(initial=0.0))
            if len(storeys) < 2:
                continue
            numbers, own = (storeys + 1).tolist(), weights[storeys]
            shears = from_above(levels.by_storey(bodies.elevations_m, self.pushes))[storeys]
            is_top_free = len(storeys) >= FREE_TOP_FROM or own[-1] < LIGHT * own[-2]
            for each in (
                *in_weight(numbers, own),
                *in_width(numbers, self._widths_m(direction)[storeys[:-1] if is_top_free else storeys]),
                *in_stiffness(numbers, np.abs(np.diff(sways[storeys], prepend=0.0)) / shears),
            ):
                worst[each.kind] = max(worst.get(each.kind, each), each, key=lambda one: one.ratio)
        return tuple(worst.values())

    @cached_property
    def soft_ratio(self) -> float:
        return max((each.ratio for each in self.in_height if each.kind == "stiffness"), default=1.0)

    @cached_property
    def twists(self) -> list[Twist]:
        """By pushing and by twisting every floor at once, with loads in proportion to weight and height."""
        found, turns = [], self._motions[2, :, 3]
        for body in self._floors[turns[self._floors] > _STILL * turns.max(initial=0.0)].tolist():
            for motion, direction in zip(self._motions[:2, body], self.directions, strict=True):
                eccentricity = motion[3] / turns[body]
                radius = np.sqrt(max(motion[:2] @ direction / turns[body] - eccentricity**2, 0.0))
                gyration = np.sqrt(self.bodies.gyration_m2[body])
                if radius > _STILL * gyration:
                    found.append(
                        Twist(int(self.bodies.levels[body]) + 1, abs(eccentricity), radius, gyration)
                    )
        return found

    @cached_property
    def flexible(self) -> Text | None:
        """Why it is torsionally flexible, if it is (eq. 4.1b)."""
        worst = min(self.twists, key=lambda each: each.radius_m / each.gyration_m, default=None)
        if worst is None or worst.radius_m >= worst.gyration_m:
            return None
        return phrase(
            "level {level} twists easily (r = {r:.2f} m < l~s~ = {ls:.2f} m)",
            level=worst.level,
            r=worst.radius_m,
            ls=worst.gyration_m,
        )

    @cached_property
    def eccentric(self) -> Text | None:
        """Why its mass is too far from its centre of stiffness, if it is (eq. 4.1a)."""
        worst = max(self.twists, key=lambda each: each.eccentricity_m / each.radius_m, default=None)
        if worst is None or worst.eccentricity_m <= en1998.LARGEST_ECCENTRICITY * worst.radius_m:
            return None
        return phrase(
            "the mass of level {level} is {e:.1f} m from its centre of stiffness (0.3·r = {most:.1f} m)",
            level=worst.level,
            e=worst.eccentricity_m,
            most=en1998.LARGEST_ECCENTRICITY * worst.radius_m,
        )

    @cached_property
    def in_plan(self) -> tuple[Text, ...]:
        return (*filter(None, (self.eccentric, self.flexible)), *self._of_the_outline())

    def _of_the_outline(self) -> Iterator[Text]:
        """Balconies do not count."""
        slender, recessed = [(0.0, 0)], [(0.0, 0)]
        for level in (self.bodies.levels[self._floors] + 1).tolist():
            panels = [p for p in self.bodies.model.layout.floors if p.level == level and not p.is_cantilever]
            if panels:
                corners = np.unique([corner for panel in panels for corner in panel.outline_m], axis=0)
                sides = np.ptp(corners @ self.directions.T, axis=0)
                slender.append((round(sides.max() / sides.min(), 6), -level))
                area_m2 = sum(panel.area_m2 for panel in panels)
                recessed.append((round(ConvexHull(corners).volume / area_m2 - 1, 6), -level))
        ratio, level = max(slender)
        if ratio > en1998.LARGEST_PLAN_SLENDERNESS:
            yield phrase("level {level} is {ratio:.1f} times as long as wide", level=-level, ratio=ratio)
        ratio, level = max(recessed)
        if ratio > en1998.LARGEST_RECESS:
            yield phrase(
                "the recesses and openings of level {level} are {ratio:.0%} of its floor",
                level=-level,
                ratio=ratio,
            )

    @cached_property
    def _levels(self) -> Levels:
        return self.bodies.storeys()

    @cached_property
    def _floors(self) -> Indices:
        """The bodies that are rigid floors, less landings and the roofs of stair towers."""
        weights = self.bodies.weights_kn
        return np.flatnonzero((self.bodies.gyration_m2 > 0) & (weights >= LIGHT * weights.max(initial=0.0)))

    @cached_property
    def pushes(self) -> Array:
        return self.bodies.weights_kn * np.maximum(self.bodies.elevations_m - self._levels.base_m, 0.0)

    @cached_property
    def _motions(self) -> Array:
        """(3, bodies, 4): under the pushes along each direction, and under torques of a metre times them."""
        bodies, frame = self.bodies, self.solver.frame
        forces = np.zeros((3, len(self.pushes), 4))
        forces[:2, :, :2] = self.directions[:, None] * self.pushes[:, None]
        forces[2] = bodies.twisted(bodies.by_level(self.pushes))
        solution = bodies.model.solve(bodies.masses.loads(frame, forces), self.solver)
        return bodies.masses.motions(frame, solution.displacements)

    def _widths_m(self, direction: Array) -> Array:
        """Of each storey, between its outer columns."""
        layout = self.bodies.model.layout
        heads = self.solver.frame.coordinates_m[
            [each.end for each in layout.members if each.kind == "column"]
        ]
        storeys, along = self._levels.storey(heads[:, 2]), heads[:, :2] @ direction
        widths = np.zeros(len(self._levels.storeys_m))
        for storey in np.unique(storeys[storeys >= 0]):
            widths[storey] = np.ptp(along[storeys == storey])
        return widths
