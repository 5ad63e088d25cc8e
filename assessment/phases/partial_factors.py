"""The check with partial factors, E_d ≤ R_d (DB-SE eq. 4.2): phases 1 and 2, and the strict design."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from assessment.core.arrays import Array, Indices
from assessment.demand.effects import FORCES
from assessment.evidence.basis import Knowledge
from assessment.evidence.estimate import Estimate
from assessment.phases.cases.space import Cases
from assessment.phases.cases.worst import worst_case
from assessment.phases.factors import Factors
from assessment.phases.groups import Group
from assessment.phases.results import FactorCheck
from assessment.phases.situations import Situation
from assessment.phases.trace import TermTable

_LATERAL = [FORCES.index("V_lateral_kn"), FORCES.index("M_lateral_knm")]
ZERO_DEMAND = 1e-9
"""A utilisation below this is the rounding error of a force that is zero."""
_BELOW_ANY_CAP = 1e-6
"""So small a part of a force that nothing yields under it."""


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
    held: tuple[str, ...] = ()
    uncapped: Array | None = None
    """In a mode whose demand is capped, `value` without the cap."""

    def take(self, which: Indices) -> "Utilisations":
        return replace(
            self,
            value=self.value[which],
            station=self.station[which],
            case=self.case[which],
            forces=self.forces[:, which],
            uncapped=None if self.uncapped is None else self.uncapped[which],
        )

    def scales(self, seismic_scales: Array | None) -> Array:
        """Each check's own, from the factors on the earthquake's effects as (arrangements, stations)."""
        if seismic_scales is None:
            return np.ones(len(self.value))
        return seismic_scales[self.cases.arrangements(self.case)[-1], self.station]

    def _terms(self, kept: list[int], seismic_scale: Array) -> TermTable:
        """Of the forces in the rows `kept`."""
        cases, scales = (
            self.cases,
            np.tile(load_scales(self.cases, self.knowledge.loads), (len(self.value), 1)),
        )
        effects = cases.effects(self.station, self.case)[kept].T
        # An earthquake is the last action. The cases hold its effects already scaled.
        scales[:, -1] *= seismic_scale
        effects[:, -1] /= seismic_scale[:, None]
        return TermTable(
            actions=cases.actions,
            forces=tuple(FORCES[row] for row in kept),
            factors=cases.factors(self.case).T,
            scales=scales,
            characteristic=effects,
        )

    def as_checks(
        self, seismic_scales: Array | None, c20_holds: list[bool | None] | None = None
    ) -> list[FactorCheck]:
        cases, keys = self.cases, self.cases.keys(self.station, self.case)
        factors = cases.factors(self.case).T
        described = {
            key: (
                {
                    name: factor
                    for name, factor in zip(cases.actions, factors[row].tolist(), strict=True)
                    if factor
                },
                cases.arrangement_names(self.station[row], self.case[row]),
            )
            for key, row in {key: row for row, key in enumerate(keys)}.items()
        }
        is_plane = not self.forces[_LATERAL].any()
        kept = [row for row in range(len(self.forces)) if not (is_plane and row in _LATERAL)]
        scales = self.scales(seismic_scales)
        table = self._terms(kept, scales)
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
                _held=self.held,
                _uncapped=uncapped,
            )
            for row, value, case, x_m, forces, scale, holds, uncapped in zip(
                range(len(self.value)),
                self.value.tolist(),
                keys,
                cases.demand.x_m[self.station].tolist(),
                self.forces[kept].T.tolist(),
                scales.tolist(),
                c20_holds or [None] * len(self.value),
                [None] * len(self.value) if self.uncapped is None else self.uncapped.tolist(),
                strict=True,
            )
        ]


def representative_strengths(knowledge: Knowledge, rows: Indices | None = None) -> dict[str, Any]:
    """Where they differ by zone, `rows` of the resistance are needed, and each has its own value."""
    strengths: dict[str, Any] = {name: each.representative for name, each in knowledge.strengths.items()}
    for name, each in knowledge.by_zone.items():
        assert rows is not None
        strengths[name] = each.representative(rows)
    return strengths


def load_scales(cases: Cases, loads: Mapping[str, Estimate]) -> list[float]:
    """Each action's representative value over its nominal one. Only a surveyed load's is not 1."""
    return [loads[name].representative if name in loads else 1.0 for name in cases.actions]


def design_multipliers(cases: Cases, loads: Mapping[str, Estimate], case: Indices) -> Array:
    """(actions, m): each action's representative value over its nominal one, times its factor in the case."""
    return cases.factors(case) * np.array(load_scales(cases, loads))[:, None]


def design_effects(cases: Cases, knowledge: Knowledge, station: Indices, case: Indices) -> Array:
    """(forces, m)."""
    return cases.forces(design_multipliers(cases, knowledge.loads, case), station, case)


def utilisations(
    cases: Cases,
    group: Group,
    situation: Situation,
    *,
    knowledge: Knowledge,
    factors: Factors,
    checks: Indices,
) -> Utilisations:
    """`cases` have the factors of the actions in `factors`."""
    changes = knowledge.representative_changes

    def utilisation(item: Indices, forces: Array) -> Array:
        rows = group.rows[checks[item]]
        strengths = representative_strengths(knowledge, rows)
        return group.resistance.utilisation(rows, forces, strengths, gamma=factors.materials, changes=changes)

    worst = worst_case(
        group, checks, cases, lambda _, case: design_multipliers(cases, knowledge.loads, case), utilisation
    )
    action_factors = {
        name: factors.actions[name].unfavourable if situation.event is None else 1.0 for name in cases.actions
    }
    forces, uncapped = design_effects(cases, knowledge, worst.station, worst.case), None
    if group.failure_mode.is_capped:
        uncapped = utilisation(np.arange(len(checks)), _BELOW_ANY_CAP * forces) / _BELOW_ANY_CAP
    return Utilisations(
        np.where(worst.value < ZERO_DEMAND, 0.0, worst.value),
        worst.station,
        worst.case,
        forces,
        cases,
        factors.materials | action_factors,
        knowledge,
        group.failure_mode.held,
        uncapped,
    )
