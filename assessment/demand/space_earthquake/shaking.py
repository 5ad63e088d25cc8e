"""A structure under both components of the design earthquake: the method, and the response anywhere."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from assessment.building.earthquake import Earthquake
from assessment.building.seismic_codes.code import SiteAction
from assessment.codes.en1998 import CRACKED_STIFFNESS
from assessment.core.arrays import Array, Indices
from assessment.core.text import Text
from assessment.core.wording import phrase, tr
from assessment.demand.masses import seismic_masses
from assessment.demand.seismic import second_order_factor
from assessment.demand.shaken_structure import Method
from assessment.demand.shaking import MODAL_TOLERANCE
from assessment.demand.space.model import StructureModel
from assessment.demand.space.plan_axes import directions, level_points_m, plan_angle_deg
from assessment.demand.space_earthquake.components import Component
from assessment.demand.space_earthquake.corners import ARRANGEMENTS, Peaks, both_components, enclosing_forces
from assessment.demand.space_earthquake.masses import Bodies
from assessment.demand.space_earthquake.regularity import Regularity
from assessment.demand.space_earthquake.second_order import Columns
from assessment.mechanics.space import Modes, Solution, Solver

_POINTS_AT_ONCE = 4000


class Used(NamedTuple):
    """The first-order forces of one component, by the method that is used."""

    shears_kn: Array
    pushes: Array
    """(bodies, 4): the lateral forces, which in a modal analysis serve only for the torques."""
    raised_by: float


@dataclass(frozen=True, eq=False)
class Shaking:
    """Pairs of values are of the components x and y, which are turned by `angle_deg`."""

    model: StructureModel
    angle_deg: float
    least_stiffness: float = 0.0

    @cached_property
    def earthquake(self) -> Earthquake:
        return self.model.building.earthquake or Earthquake()

    @cached_property
    def site(self) -> SiteAction:
        return self.earthquake.site_action()

    @cached_property
    def solver(self) -> Solver:
        return self.model.solver_with(CRACKED_STIFFNESS, least=self.least_stiffness)

    @cached_property
    def carried(self) -> Bodies:
        """The masses of the loads, whatever `weights_kn` says."""
        return Bodies.of(self.model, seismic_masses(self.model.building))

    @cached_property
    def bodies(self) -> Bodies:
        return self.carried.as_stated(self.earthquake)

    @cached_property
    def modes(self) -> Modes:
        return Modes.of(self.solver, self.bodies.masses)

    @cached_property
    def components(self) -> list[Component]:
        axes, points = (
            directions(self.angle_deg),
            level_points_m(self.model.layout, len(self.model.tables.levels_m)),
        )
        widths_m = np.array([np.ptp(own @ axes.T, axis=0) if len(own) else np.zeros(2) for own in points])
        assert self.site.spectrum is not None
        return [
            Component(
                earthquake=self.earthquake,
                spectrum=self.site.spectrum,
                bodies=self.bodies,
                modes=self.modes,
                direction=axes[axis],
                widths_m=widths_m[:, 1 - axis],
            )
            for axis in (0, 1)
        ]

    @cached_property
    def regularity(self) -> Regularity:
        return Regularity(self.bodies, self.solver, directions(self.angle_deg))

    @cached_property
    def against_lateral_forces(self) -> tuple[Text, ...]:
        """Why the lateral-force method would not serve (EN 1998-1:2004 4.3.3.2.1). Empty if it would."""
        regularity, base_m = self.regularity, self.earthquake.base_m
        reasons = [each.words for each in regularity.in_height]
        reasons += [tr("the file says so")] * (self.earthquake.regular_in_height is False)
        reasons += filter(None, (regularity.eccentric, regularity.flexible))
        for each in self.components:
            reasons += each.lateral.limits_passed(each.period_s)
            if base_m is not None and (~each.is_held & (self.bodies.elevations_m <= base_m)).any():
                reasons.append(tr("no support holds the weight at or below `base_m`"))
        if not reasons:
            ratios = (each.modal_shears_kn / (each.lateral_shears_kn + 1e-6) for each in self.components)
            if (ratio := max(float(each.max()) for each in ratios)) > MODAL_TOLERANCE:
                reasons.append(
                    phrase(
                        "its modes give a storey {ratio:.2f} times the shear of the lateral forces",
                        ratio=ratio,
                    )
                )
        return tuple(dict.fromkeys(reasons))

    @cached_property
    def method(self) -> Method:
        is_static = self.earthquake.method == "lateral-forces" and not self.against_lateral_forces
        return "lateral-forces" if is_static else "modal"

    @cached_property
    def used(self) -> list[Used]:
        if self.method == "lateral-forces":
            return [Used(each.lateral_shears_kn, each.lateral_forces, 1.0) for each in self.components]
        found = []
        for each in self.components:
            factor, base_shear_kn = each.for_the_stated_period, each.modal_shears_kn[0]
            if self.earthquake.method == "lateral-forces" and each.period_s is not None and base_shear_kn:
                moving_kn = (each.lateral_forces[~each.is_held, :2] @ each.direction).sum()
                factor = max(factor, float(moving_kn / base_shear_kn))
            found.append(
                Used(factor * each.modal_shears_kn, each.modal_pushes(factor * base_shear_kn), factor)
            )
        return found

    @cached_property
    def columns(self) -> Columns:
        return Columns(self.bodies)

    @cached_property
    def thetas(self) -> list[Array]:
        """Below each level."""
        return [
            self.columns.sensitivity(forces, each.direction, each.displacement_factor())
            for each, forces in zip(self.components, self._static_forces, strict=True)
        ]

    @cached_property
    def twist_theta(self) -> float:
        inertias = self.bodies.by_level(self.regularity.pushes) * sum(c.widths_m**2 for c in self.components)
        factor = max(each.displacement_factor() for each in self.components)
        return self.columns.twist_sensitivity(self.bodies.twisted(inertias), factor)

    @cached_property
    def amplifications(self) -> list[float]:
        """Where sway and twist are coupled, the greater θ of the two counts."""
        least = self.twist_theta if self.regularity.eccentric else 0.0
        return [second_order_factor(max(float(each.max()), least)) for each in self.thetas]

    @cached_property
    def solution(self) -> Solution:
        """The modes under a unit acceleration, if used; then both lateral forces, and both torques."""
        twists = [
            self.bodies.twisted(c.torques_knm(u.pushes))
            for c, u in zip(self.components, self.used, strict=True)
        ]
        modes = self.modes.inertia[: None if self.method == "modal" else 0]
        forces = np.concatenate([modes, [each.pushes for each in self.used], twists])
        return self.model.solve(self.bodies.masses.loads(self.solver.frame, forces), self.solver)

    def peaks(self, of_cases: Array, *, second_order: bool = False) -> list[Peaks]:
        """Of any effect, from its value in each case of `solution`, along the first axis."""
        found = []
        for axis, (parts, sway) in enumerate(self._weights):
            factor = self.amplifications[axis] if second_order else 1.0
            on_torsion = max(factor, second_order_factor(self.twist_theta)) if second_order else 1.0
            own = np.tensordot(factor * parts, of_cases, 1)
            found.append(Peaks(own, on_torsion * of_cases[axis - 2], np.tensordot(sway, of_cases, 1)))
        return found

    def envelope(self, effect: Callable[[Solution], Array]) -> Array:
        """The design peak, with no sign, of an effect that is linear in the loads, such as the reactions."""
        return both_components(*self.peaks(effect(self.solution), second_order=True)).max(axis=0)

    def effects_at(self, members: Indices, x_m: Array) -> Array:
        """(ARRANGEMENTS, FORCES, points), of the second order."""
        effects = np.empty((len(ARRANGEMENTS), 6, len(members)))
        for first in range(0, len(members), _POINTS_AT_ONCE):
            block = slice(first, first + _POINTS_AT_ONCE)
            x, y = self.peaks(self.solution.forces(members[block], x_m[block]), second_order=True)
            effects[..., block] = enclosing_forces(x, y, self._sides_m[:, members[block]])
        return effects

    @cached_property
    def _static_forces(self) -> Array:
        """(2, bodies, 4): the differences of each component's storey shears, spread as the weights are."""
        bodies, forces = self.bodies, []
        shares = bodies.weights_kn / bodies.by_level(bodies.weights_kn)[bodies.levels]
        for each, used in zip(self.components, self.used, strict=True):
            at_levels = -np.diff(used.shears_kn, append=0.0)
            forces.append(np.outer(shares * at_levels[bodies.levels], [*each.direction, 0, 0]))
        return np.array(forces)

    @cached_property
    def _weights(self) -> list[tuple[Array, Array]]:
        """For each component, the factors on the cases of `solution` that give its `parts` and its `sway`."""
        if self.method == "lateral-forces":
            return [(own[None], own) for own in np.eye(4)[:2]]
        rho = self.components[0].correlations
        values, vectors = np.linalg.eigh(rho)
        root, found = (vectors * np.sqrt(np.maximum(values, 0.0))).T, []
        for each, used in zip(self.components, self.used, strict=True):
            scales = used.raised_by * each.accelerations
            sway = scales * (rho @ (scales * each.participation))
            found.append((np.pad(root * scales, ((0, 0), (0, 4))), np.pad(sway, (0, 4))))
        return found

    @cached_property
    def _sides_m(self) -> Array:
        sections = (self.model.building.sections[each.sections[1]] for each in self.model.layout.members)
        return np.array([(each.h_mm, each.b_mm or each.h_mm) for each in sections]).T / 1e3


@lru_cache(maxsize=2)
def shake(model: StructureModel) -> Shaking:
    """Along the directions of the structure's own beams."""
    return Shaking(model, plan_angle_deg(model.layout))
