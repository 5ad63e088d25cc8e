"""The check with partial factors, E_d ≤ R_d (DB-SE eq. 4.2): phases 1 and 2, and the strict design."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from assessment.core.arrays import Array, Indices
from assessment.demand import Demand
from assessment.demand.effects import FORCES
from assessment.evidence.basis import Basis, Knowledge
from assessment.evidence.estimate import Estimate
from assessment.phases.factors import Factors
from assessment.phases.groups import Group, worst_cases
from assessment.phases.results import FactorCheck
from assessment.phases.situations import Cases, Situation, load_cases
from assessment.phases.trace import TermTable

_LATERAL = [FORCES.index("V_lateral_kn"), FORCES.index("M_lateral_knm")]
ZERO_DEMAND = 1e-9
"""A utilisation below this is the rounding error of a force that is zero."""


@dataclass(frozen=True)
class Utilisations:
    """The worst combination of each of some checks."""

    value: Array
    station: Indices
    case: Indices
    forces: Array
    cases: Cases
    factors: dict[str, float]
    knowledge: Knowledge

    def take(self, which: Indices) -> "Utilisations":
        return replace(
            self,
            value=self.value[which],
            station=self.station[which],
            case=self.case[which],
            forces=self.forces[:, which],
        )

    def scales(self, seismic_scales: Array | None) -> Array:
        """Each check's own, from the factors on the earthquake's effects as (arrangements, stations)."""
        if seismic_scales is None:
            return np.ones(len(self.value))
        return seismic_scales[self.cases.arrangements[self.case, -1], self.station]

    def _terms(self, unscaled: Demand, kept: list[int], seismic_scale: Array) -> TermTable:
        """Of the forces in the rows `kept`."""
        cases = replace(self.cases, demand=unscaled)
        effects = [
            cases.unit_effects(column, self.station, self.case)[kept].T
            for column in range(len(cases.actions))
        ]
        scales = np.tile(load_scales(cases, self.knowledge.loads), (len(self.value), 1))
        scales[:, -1] *= seismic_scale  # An earthquake is the last action.
        return TermTable(
            actions=cases.actions,
            forces=tuple(FORCES[row] for row in kept),
            factors=cases.factors[self.case],
            scales=scales,
            characteristic=np.stack(effects, axis=1),
        )

    def as_checks(
        self, unscaled: Demand, seismic_scales: Array | None, c20_holds: list[bool | None] | None = None
    ) -> list[FactorCheck]:
        """`unscaled` is the demand of the cases before `seismic_scales` were applied to it."""
        cases = self.cases
        described = {
            case: (
                {
                    name: factor
                    for name, factor in zip(cases.actions, cases.factors[case].tolist(), strict=True)
                    if factor
                },
                cases.arrangement_names(case),
            )
            for case in set(self.case.tolist())
        }
        is_plane = not self.forces[_LATERAL].any()
        kept = [row for row in range(len(self.forces)) if not (is_plane and row in _LATERAL)]
        scales = self.scales(seismic_scales)
        table = self._terms(unscaled, kept, scales)
        return [
            FactorCheck(
                utilisation=value,
                factors=self.factors,
                combination=described[case][0],
                arrangements=described[case][1],
                x_m=x_m,
                forces=dict(zip(table.forces, forces, strict=True)),
                seismic_scale=scale,
                c20_holds=holds,
                term_table=table,
                term_row=row,
            )
            for row, value, case, x_m, forces, scale, holds in zip(
                range(len(self.value)),
                self.value.tolist(),
                self.case.tolist(),
                cases.demand.x_m[self.station].tolist(),
                self.forces[kept].T.tolist(),
                scales.tolist(),
                c20_holds or [None] * len(self.value),
                strict=True,
            )
        ]


def representative_strengths(knowledge: Knowledge) -> dict[str, float]:
    return {name: strength.representative for name, strength in knowledge.strengths.items()}


def load_scales(cases: Cases, loads: Mapping[str, Estimate]) -> list[float]:
    """Each action's representative value over its nominal one. Only a surveyed load's is not 1."""
    return [loads[name].representative if name in loads else 1.0 for name in cases.actions]


def design_effects(cases: Cases, knowledge: Knowledge, station: Indices, case: Indices) -> Array:
    """(forces, m), with each action at its representative value times its factor in the case."""
    forces = np.zeros((cases.demand.effects[cases.actions[0]].shape[1], len(station)))
    for column, scale in enumerate(load_scales(cases, knowledge.loads)):
        forces += cases.factors[case, column] * scale * cases.unit_effects(column, station, case)
    return forces


def utilisations(
    basis: Basis,
    demand: Demand,
    group: Group,
    situation: Situation,
    *,
    knowledge: Knowledge,
    factors: Factors,
    checks: Indices,
) -> Utilisations:
    cases = load_cases(basis.building, demand, situation, factors.actions)
    strengths, changes = representative_strengths(knowledge), knowledge.representative_changes

    def evaluate(item: Indices, station: Indices, case: Indices) -> Array:
        rows, forces = group.rows[checks[item]], design_effects(cases, knowledge, station, case)
        used = group.resistance.utilisation(rows, forces, strengths, gamma=factors.materials, changes=changes)
        return np.where(np.isnan(forces).any(axis=0), np.nan, used)

    worst = worst_cases(group, checks, len(cases), evaluate)
    action_factors = {
        name: factors.actions[name].unfavourable if situation.event is None else 1.0 for name in cases.actions
    }
    return Utilisations(
        np.where(worst.value < ZERO_DEMAND, 0.0, worst.value),
        worst.station,
        worst.case,
        design_effects(cases, knowledge, worst.station, worst.case),
        cases,
        factors.materials | action_factors,
        knowledge,
    )
