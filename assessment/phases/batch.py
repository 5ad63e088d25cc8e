"""One group of checks in one design situation: what its three phases share."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from assessment.core.arrays import Array, Indices
from assessment.demand import Demand, Place
from assessment.evidence.basis import Basis, Knowledge
from assessment.phases.behaviour import forces_at_failure, scaled, seismic_scales
from assessment.phases.cases.space import Cases
from assessment.phases.cases.turns import HIGH
from assessment.phases.cases.worst import FEW_CASES
from assessment.phases.factors import Factors, code_factors, code_gamma, particularised_factors
from assessment.phases.groups import Group
from assessment.phases.limit_state import THETA_E, THETA_R, LimitState, Rows, limit_state
from assessment.phases.partial_factors import Utilisations, representative_strengths, utilisations
from assessment.phases.results import FactorCheck
from assessment.phases.situations import Situation, load_cases
from assessment.phases.usual import usual_rows
from reliability.design_values import standard_alphas_hold

COMPRESSION_THRESHOLD = 0.1
"""Past this share of A_c·f_ck, a section's resistance model is that of a member in compression."""


@dataclass(frozen=True)
class Batch:
    basis: Basis
    demand: Demand
    group: Group
    situation: Situation

    def cut_out(self) -> "Batch":
        """The same checks, with only their own part of the demand: its station n is `group.stations[n]`.

        It is what a worker is sent, and it keeps a batch's time and memory apart from the building's size.
        """
        # One more at the end stands for the station of a check that has none.
        group, demand = self.group, self.demand.at_stations(np.append(self.group.stations, 0))
        group = replace(group, first_station=np.cumsum(group.station_count) - group.station_count)
        if not self.basis.building.load_tests:  # Which may name any member.
            demand = replace(demand, places=tuple(self.places), element_places=())
            group = replace(group, places=np.arange(len(group)))
        return Batch(self.basis, demand, group, self.situation)

    @cached_property
    def code_factors(self) -> Factors:
        return code_factors(self.basis, self.group, self.situation)

    @cached_property
    def places(self) -> list[Place]:
        return [self.demand.all_places[index] for index in self.group.places.tolist()]

    @cached_property
    def phase1(self) -> Utilisations:
        """D.5.2.1: updated representative values, with the code's factors."""
        return self._utilisations(self.group.updated, self.code_factors)

    @cached_property
    def _unscaled(self) -> Demand:
        return self.group.failure_mode.acting(self.demand)

    @cached_property
    def seismic_scales(self) -> Array | None:
        return seismic_scales(self.basis, self._unscaled, self.group, self.situation)

    @cached_property
    def acting(self) -> Demand:
        """The effects that every phase takes: the earthquake's are scaled where the failure is brittle."""
        if self.seismic_scales is None or self.situation.event is None:
            return self._unscaled
        return scaled(self._unscaled, self.situation.event, self.seismic_scales)

    @cached_property
    def cases(self) -> Cases:
        """With the code's factors."""
        return self._cases_with(self.code_factors)

    def _cases_with(self, factors: Factors) -> Cases:
        building, stations = self.basis.building, self.group.stations
        return load_cases(building, self.acting, self.situation, factors.actions, stations=stations)

    @cached_property
    def random_cases(self) -> Cases:
        """Those of phase 3."""
        building, stations = self.basis.building, self.group.stations
        return load_cases(building, self.acting, self.situation, {}, vary_permanent=False, stations=stations)

    @cached_property
    def strict_factors(self) -> dict[str, float]:
        """Of the materials. A lowered γ would weaken the strict design, so it is not taken."""
        return {
            name: max(gamma, code_gamma(self.basis.building, name, self.situation))
            for name, gamma in self.code_factors.materials.items()
        }

    @cached_property
    def strict_utilisation(self) -> Array:
        """Phase 1 with those factors."""
        factors = self.code_factors
        if self.strict_factors == factors.materials:
            return self.phase1.value
        return self._utilisations(self.group.updated, replace(factors, materials=self.strict_factors)).value

    @cached_property
    def resistance_models(self) -> list[str]:
        """The row of the model set that gives each check's θ_R."""
        mode = self.group.failure_mode
        if mode.compressed_model is None:
            return self.group.resistance.models(self.group.rows, mode.resistance_model)
        ratio = self.group.resistance.compression_ratio(self.group.rows, self.phase1.forces, self._strengths)
        return np.where(ratio > COMPRESSION_THRESHOLD, mode.compressed_model, mode.resistance_model).tolist()

    @cached_property
    def ductile(self) -> list[bool]:
        """Under phase 1's worst combination (D.5.1.2), and never where it took the brittle q."""
        group, worst, gamma = self.group, self.phase1, self.code_factors.materials
        if group.failure_mode.is_brittle:
            return [False] * len(group)
        is_shaken = self.situation.kind == "seismic" and not group.is_brittle
        is_ductile = group.resistance.ductile(
            group.rows,
            forces_at_failure(group, gamma, worst) if is_shaken else worst.forces,
            self._strengths,
            gamma=gamma,
            changes=group.updated.representative_changes,
        )
        return (is_ductile & (worst.scales(self.seismic_scales) == 1)).tolist()

    @property
    def _strengths(self) -> dict[str, Any]:
        return representative_strengths(self.group.updated, self.group.rows)

    @cached_property
    def loaded(self) -> Indices:
        """The checks with both a demand and a resistance."""
        return np.flatnonzero((self.phase1.value > 0) & np.isfinite(self.phase1.value))

    @cached_property
    def real(self) -> LimitState:
        return self.limit_state(self.group.updated)

    @cached_property
    def documented(self) -> list[LimitState]:
        """The section as documented, over 50 years (D.5.2.3 b), with `[models]` and also without them."""
        states = [self.limit_state(self.group.documented)]
        if (plain := self.basis.without_overrides) is not self.basis:
            states.append(self.limit_state(plain.documented(self.group.resistance.materials), plain))
        return states

    @cached_property
    def usual_rows(self) -> Rows:
        """Of each loaded check: a first guess at the row with the least β."""
        if self.random_cases.count > FEW_CASES:
            worst = self.phase1.take(self.loaded)
            return Rows(self.loaded, worst.station, self.as_random(worst.case))
        return usual_rows(self.real, self.loaded)

    def as_random(self, case: Indices) -> Indices:
        """Some cases of phase 1 as those of phase 3, where a permanent action has one role."""
        options, cases = self.cases.options, self.random_cases
        is_permanent = np.array([name in self.basis.loads for name in cases.actions])[cases.columns.owners]
        role = np.where(is_permanent[:, None], HIGH, options.role[case.T])
        return cases.case_of(role, options.arrangement[case.T])

    def limit_state(self, knowledge: Knowledge, basis: Basis | None = None) -> LimitState:
        return limit_state(
            basis or self.basis,
            self.random_cases,
            self.group,
            self.situation,
            knowledge=knowledge,
            resistance_models=self.resistance_models,
        )

    def real_over(self, years: float) -> LimitState:
        return self.limit_state(replace(self.group.updated, years=years))

    def preliminary(self) -> list[FactorCheck]:
        return self.phase1.as_checks(self.seismic_scales)

    def phase2(self) -> list[FactorCheck]:
        """D.5.2.2: the same check with particularised factors, which depend on the resistance model."""
        parts = []
        for factors, checks in self._particularised():
            if factors == self.code_factors:
                parts.append((checks, self.phase1.take(checks)))
            else:
                parts.append((checks, self._utilisations(self.group.updated, factors, checks)))
        value = np.empty(len(self.group))
        for checks, part in parts:
            value[checks] = part.value
        c20 = self._c20_holds(value)
        results = {
            check: result
            for checks, part in parts
            for check, result in zip(
                checks.tolist(),
                part.as_checks(self.seismic_scales, [c20.get(i) for i in checks.tolist()]),
                strict=True,
            )
        }
        return [results[check] for check in range(len(self.group))]

    def _particularised(self) -> list[tuple[Factors, Indices]]:
        """Each set of factors, with the checks that take it."""
        group, models = self.group, np.array(self.resistance_models)
        found: list[tuple[Factors, Indices]] = []
        for number, model in sorted(set(zip(group.part_of.tolist(), self.resistance_models, strict=True))):
            checks = np.flatnonzero((group.part_of == number) & (models == model))
            part = (group.parts or [group])[number]
            found.append((particularised_factors(self.basis, part, self.situation, model), checks))
        return found

    def _c20_holds(self, utilisation: Array) -> dict[int, bool]:
        """Eq. C.20, at the median, for each member as it would be if it just met the check."""
        if self.situation.event is not None or not self.loaded.size:
            return {}
        state = self.real
        margin, gradient = state.gradient(np.zeros((len(state.names), self.loaded.size)), self.usual_rows)
        sectional = {*state.knowledge.strengths, *state.knowledge.geometry.variables}
        resists = np.array([name in sectional for name in state.names])
        resists[THETA_R], resists[THETA_E] = True, False
        action_std = np.abs(gradient[~resists]).max(axis=0) * np.exp(-margin)
        resistance_std = np.abs(gradient[resists]).max(axis=0) * utilisation[self.loaded]
        return dict(
            zip(self.loaded.tolist(), standard_alphas_hold(action_std, resistance_std).tolist(), strict=True)
        )

    def _utilisations(
        self, knowledge: Knowledge, factors: Factors, checks: Indices | None = None
    ) -> Utilisations:
        return utilisations(
            self.cases if factors.actions == self.code_factors.actions else self._cases_with(factors),
            self.group,
            self.situation,
            knowledge=knowledge,
            factors=factors,
            checks=np.arange(len(self.group)) if checks is None else checks,
        )
