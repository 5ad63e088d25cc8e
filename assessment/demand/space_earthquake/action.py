"""The seismic actions on a structure: their effects, and what the result says of them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from assessment.core.arrays import Array, Indices
from assessment.core.doubts import Doubt
from assessment.core.errors import InputError
from assessment.core.text import Text
from assessment.core.wording import tr
from assessment.demand.effects import SeismicDemand
from assessment.demand.masses import seismic_masses
from assessment.demand.notes import Notes
from assessment.demand.seismic_remarks import on_behaviour, on_hazard
from assessment.demand.shaken_structure import ShakenDirection, ShakenStructure
from assessment.demand.space.model import StructureModel
from assessment.demand.space_earthquake import doubts
from assessment.demand.space_earthquake.corners import ARRANGEMENTS
from assessment.demand.space_earthquake.infills import open_storeys
from assessment.demand.space_earthquake.remarks import on_method
from assessment.demand.space_earthquake.shaking import Shaking, shake


@dataclass(frozen=True, eq=False)
class SpaceEarthquake:
    model: StructureModel

    @cached_property
    def events(self) -> list[str]:
        return [name for name, action in self.model.building.actions.items() if action.kind == "seismic"]

    @cached_property
    def shaking(self) -> Shaking:
        shaking = shake(self.model)
        if shaking.site.spectrum is None:
            raise InputError(tr("its earthquake needs an `[earthquake.site]`"), "structure")
        if not (
            shaking.bodies.storeys(shaking.earthquake.base_m).elevations_m.size and shaking.bodies.joints.size
        ):
            raise InputError(tr("takes no seismic force: it has no weight above the base"), "structure")
        return shaking

    @property
    def arrangements(self) -> dict[str, tuple[Text, ...]]:
        return dict.fromkeys(self.events, ARRANGEMENTS)

    def effects_at(self, members: Indices, x_m: Array) -> dict[str, Array]:
        """By event, (arrangements, FORCES, points)."""
        return {event: self.shaking.effects_at(members, x_m) for event in self.events}

    def demands(self, notes: Notes, *, is_all_computed: bool) -> dict[str, SeismicDemand]:
        """`is_all_computed` is false where other members have given seismic forces."""
        shaking, earthquake, found = self.shaking, self.shaking.earthquake, self._found
        q, is_modal = earthquake.q_ductile, shaking.method == "modal"
        methods = [each.at_model_period if is_modal else each.lateral for each in shaking.components]
        governing = max(methods, key=lambda each: each.acceleration(q))
        years, ratios, is_assumed = shaking.site.hazard(governing.period_s, earthquake.hazard_slope)
        scale = max(each.brittle_scale(is_modal=is_modal) for each in shaking.components)
        demand = SeismicDemand(
            brittle_scale=scale if is_all_computed else q / earthquake.q_brittle,
            return_periods_years=years,
            sa_ratios=ratios,
            dispersion=earthquake.dispersion,
            design_return_period_years=shaking.site.return_period_years,
            hazard_is_assumed=is_assumed,
            q_ductile=q,
            q_brittle=earthquake.q_brittle,
            q_symbol=earthquake.q_symbol,
            spectrum=shaking.site.spectrum,
            period_s=governing.period_s,
            mass_factor=None if is_modal else governing.mass_factor,
            mass_fractions=seismic_masses(self.model.building),
            structure=found,
        )
        on_behaviour(earthquake, notes)
        on_hazard(earthquake, demand, notes)
        on_method(shaking, found, notes)
        notes.doubts += doubts.standing_doubts(shaking, found)
        return dict.fromkeys(self.events, demand)

    def possible_excesses(self) -> tuple[Doubt, ...]:
        return tuple(doubts.possible_excesses(self.shaking))

    @cached_property
    def _found(self) -> ShakenStructure:
        shaking, bodies = self.shaking, self.shaking.bodies
        drifts, directions = shaking.columns.drifts(shaking.solution.displacements), {}
        for axis, (each, used) in enumerate(zip(shaking.components, shaking.used, strict=True)):
            own = shaking.peaks(drifts @ each.direction)[axis].sizes
            directions["xy"[axis]] = ShakenDirection(
                period_s=each.period_s,
                formula_period_s=each.untested.period_s,
                base_shear_kn=float(used.shears_kn[0]),
                raised_by=used.raised_by,
                modal_masses=each.participation**2 / bodies.masses.masses_t[:, 0].sum(),
                shears_kn=used.shears_kn,
                torques_knm=each.torques_knm(used.pushes),
                drifts=each.displacement_factor() * shaking.columns.greatest(own),
                drift_sensitivity=shaking.thetas[axis],
                amplification=shaking.amplifications[axis],
            )
        return ShakenStructure(
            method=shaking.method,
            angle_deg=shaking.angle_deg,
            accidental_eccentricity=shaking.earthquake.accidental_eccentricity,
            elevations_m=np.array(self.model.tables.levels_m),
            weights_kn=bodies.by_level(bodies.weights_kn),
            centres_m=bodies.level_centres_m,
            periods_s=shaking.modes.periods_s,
            directions=directions,
            twist_sensitivity=shaking.twist_theta,
            irregular_in_height=tuple(each.words for each in shaking.regularity.in_height),
            irregular_in_plan=shaking.regularity.in_plan,
            open_storeys=tuple(open_storeys(shaking)),
        )
