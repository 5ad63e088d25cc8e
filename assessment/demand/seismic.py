"""The seismic action on a building: its site, and the forces that stand for it on each frame."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from assessment.building import Building
from assessment.building.earthquake import Earthquake
from assessment.building.seismic_codes.code import SiteAction
from assessment.codes import en1998
from assessment.core.arrays import Array
from assessment.core.errors import InputError
from assessment.core.wording import phrase, tr
from assessment.demand.arrangements import AS_GIVEN
from assessment.demand.effects import LateralForces, SeismicDemand
from assessment.demand.lateral import LateralMethod
from assessment.demand.masses import joint_weights_kn, seismic_masses
from assessment.demand.shaking import Shaking
from assessment.demand.storeys import Storeys
from assessment.demand.structure import Structure
from assessment.demand.weights import SeismicWeights, seismic_weights
from assessment.mechanics.frame import Loads

# 1/(1 − θ) has no bound. Far below this there is already a doubt.
_LARGEST_THETA_USED = 0.5


@dataclass(frozen=True, kw_only=True)
class SeismicAction:
    building: Building
    earthquake: Earthquake
    site: SiteAction
    weights: SeismicWeights
    directions: Mapping[str, Shaking]
    """Those that have frames with columns."""

    @cached_property
    def events(self) -> list[str]:
        return [name for name, action in self.building.actions.items() if action.kind == "seismic"]

    def events_on(self, structure: Structure) -> list[str]:
        """The seismic actions that load a frame: those that the file gives it, or else all."""
        if given := [event for event in self.events if event in structure.loads]:
            return given
        if self.site.spectrum is None:
            cause = phrase(
                "has no loads of '{event}'; give them, or an `[earthquake.site]` to compute them from",
                event=self.events[0],
            )
            raise InputError(cause, structure.place)
        frame = structure.frame
        if frame.name not in self.weights.frames_kn:
            return []
        if self.directions[frame.direction].shears_kn[frame.name].any():
            return self.events
        if frame.seismic_share is None or any(frame.seismic_share):
            cause = tr("takes no seismic force: it has no weight above the base, or no `seismic_share`")
            raise InputError(cause, structure.place)
        return []

    def forces_kn(self, structure: Structure, event: str) -> Array:
        """At each of the frame's levels, to first order: the file's own, or else the code's."""
        if event in structure.loads:
            return Storeys.of(structure).horizontal_forces(structure.loads[event][AS_GIVEN])
        frame = structure.frame
        shears = self.directions[frame.direction].shears_kn[frame.name] * frame.torsion_factor
        return (shears - np.append(shears[1:], 0.0)) * Storeys.of(structure).has_joints

    def on_direction(self, direction: str, event: str) -> dict[str, Array]:
        """The forces of every frame that the event loads along a direction, all in the positive sense."""
        structures = (each.structure for each in self.directions[direction].frames)
        forces = {
            each.frame.name: self.forces_kn(each, event)
            for each in structures
            if event in self.events_on(each)
        }
        return {name: own if own.sum() >= 0 else -own for name, own in forces.items()}

    def on_frame(self, structure: Structure, event: str) -> tuple[Loads, LateralForces]:
        """The action's loads in the positive direction, with their second-order effects."""
        frame, storeys, forces = structure.frame, Storeys.of(structure), self.forces_kn(structure, event)
        at_joints = joint_weights_kn(self.building, structure, seismic_masses(self.building))
        is_computed = event not in structure.loads
        loads = storeys.spread(forces, at_joints) if is_computed else structure.loads[event][AS_GIVEN]
        theta = self._sensitivities[event].get(frame.name, np.zeros(len(forces)))
        amplification = second_order_factor(float(theta.max()))
        return loads.combine([[amplification]]), LateralForces(
            frame=frame.name,
            elevations_m=storeys.elevations_m,
            weights_kn=self.weights.frames_kn.get(frame.name, storeys.total(at_joints)),
            forces_kn=forces,
            computed=is_computed,
            drift_sensitivity=theta,
            amplification=amplification,
            sources=self.directions[frame.direction].sources(frame.name) if is_computed else (),
        )

    def demand(self, frames: Mapping[str, LateralForces], *, is_all_computed: bool) -> SeismicDemand:
        earthquake, whole, method = self.earthquake, self.weights.whole_kn, self._governing
        # Given forces may hold any mode of vibration, so they take the largest ratio that a spectrum has.
        scale = earthquake.q_ductile / earthquake.q_brittle
        if is_all_computed and self.site.spectrum is not None and self.directions:
            scale = max(shaking.brittle_scale() for shaking in self.directions.values())
        years, ratios, is_assumed = self.site.hazard(method.period_s, earthquake.hazard_slope)
        has_forces = whole is not None and self.site.spectrum is not None
        return SeismicDemand(
            brittle_scale=scale,
            return_periods_years=years,
            sa_ratios=ratios,
            dispersion=earthquake.dispersion,
            design_return_period_years=self.site.return_period_years,
            hazard_is_assumed=is_assumed,
            q_ductile=earthquake.q_ductile,
            q_brittle=earthquake.q_brittle,
            q_symbol=earthquake.q_symbol,
            spectrum=self.site.spectrum,
            period_s=method.period_s,
            mass_factor=method.mass_factor,
            elevations_m=None if whole is None else self.weights.levels.elevations_m,
            weights_kn=whole,
            forces_kn=method.forces_kn(earthquake.q_ductile) if has_forces else None,
            frames=frames,
            directions={key: shaking.demand() for key, shaking in self.directions.items()},
            mass_fractions=seismic_masses(self.building) if self.directions else {},
        )

    @cached_property
    def _sensitivities(self) -> dict[str, dict[str, Array]]:
        """θ by event and frame."""
        return {
            event: {
                frame: theta
                for key, shaking in self.directions.items()
                for frame, theta in shaking.sensitivity(self.on_direction(key, event)).items()
            }
            for event in self.events
        }

    @cached_property
    def _governing(self) -> LateralMethod:
        """Of the direction with the greater acceleration; of the file's weights where there is no frame."""
        methods = [shaking.method for shaking in self.directions.values()]
        if methods:
            q = self.earthquake.q_ductile
            return max(methods, key=lambda each: (each.acceleration(q), -(each.period_s or np.inf)))
        levels, whole = self.weights.levels, self.weights.whole_kn
        weights = np.zeros(len(levels.elevations_m)) if whole is None else whole
        return LateralMethod.of(self.earthquake, self.site.spectrum, levels, weights, np.zeros(0))


def second_order_factor(theta: float) -> float:
    """EN 1998-1 4.4.2.2(3): 1/(1 − θ), where θ is above 0.1."""
    return 1 / (1 - min(theta, _LARGEST_THETA_USED)) if theta > en1998.NEGLIGIBLE_THETA else 1.0


def seismic_action(building: Building, structures: Sequence[Structure]) -> SeismicAction:
    earthquake = building.earthquake or Earthquake()
    site, weights = earthquake.site_action(), seismic_weights(building, structures)
    directions = {
        key: Shaking(direction=key, earthquake=earthquake, spectrum=site.spectrum, weights=weights)
        for key in weights.carried
    }
    return SeismicAction(
        building=building, earthquake=earthquake, site=site, weights=weights, directions=directions
    )
