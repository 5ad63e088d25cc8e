"""Phase 3's limit state in standard space: g = ln θ_R − ln θ_E − ln u(X), so failure is θ_E·u > θ_R.

The logarithm makes g nearly linear in the standard normal variables, and FORM converges in a few steps.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from assessment.core.arrays import Array, Indices, Mask
from assessment.core.text import Text
from assessment.core.wording import formula, join, tr
from assessment.evidence.basis import Basis, Knowledge
from assessment.evidence.models import REFERENCE_YEARS
from assessment.phases.cases.extremes import distinct_rows, row_keys
from assessment.phases.cases.space import Cases
from assessment.phases.cases.turns import LEADS
from assessment.phases.factors import turkstra_shift
from assessment.phases.groups import Group, every_row
from assessment.phases.indexing import numbered, taken
from assessment.phases.situations import Situation
from reliability.distributions import Distribution, HazardMaximum, Lognormal

THETA_R, THETA_E = 0, 1
"""Their rows in u. The other variables follow."""

_STEP = 1e-5
_UTILISATION_RANGE = (1e-15, 1e15)
STRENGTH_RANGE_MPA = (1e-6, 1e4)


class Rows(NamedTuple):
    """Reliability problems: a check of the group, at one station, in one case."""

    check: Indices
    station: Indices
    case: Indices
    """(m, columns), as `Cases` takes it."""

    def take(self, which: Indices | Mask) -> "Rows":
        return Rows(*taken(self, which))

    @property
    def keys(self) -> Indices:
        """Equal only for equal rows."""
        return row_keys(np.column_stack(self))

    def distinct(self) -> "Rows":
        return self.take(distinct_rows(np.column_stack(self)))

    def numbered(self) -> tuple["Rows", Indices]:
        """The different rows, and the position of each row among them."""
        first, position = numbered(self.keys)
        return self.take(first), position

    def joined(*parts: "Rows") -> "Rows":
        return Rows(*(np.concatenate(column) for column in zip(*parts, strict=True)))


def exposure_years(situation: Situation, knowledge: Knowledge) -> float:
    """A short life earns nothing against an earthquake, or a member at twice its capacity would pass."""
    return knowledge.years if situation.event is None else max(knowledge.years, REFERENCE_YEARS)


def model_factor_name(action: str) -> str:
    return f"theta_Q_{action}"


@dataclass(frozen=True, kw_only=True)
class LimitState:
    """In a case, an action's multiplier is `scale · (X + shift) · θ`, with 1 for what is no variable."""

    group: Group
    situation: Situation
    knowledge: Knowledge
    cases: Cases
    variables: Mapping[str, Distribution]
    """All but θ_R and θ_E."""
    concretes: frozenset[str]
    scales: Array
    """(actions, roles)."""
    shifts: Array
    """(actions, leaders): beside each leading action, then with none, and last where the action itself
    leads."""
    log_offset: Array
    """For each check, g at the median θ_R and θ_E with u = 1."""
    theta_R_log_std: Array
    theta_R_median: Array
    theta_E: Lognormal
    sides: Array | None = None
    """For each check, a column whose product with the forces is positive on the only side that can fail."""

    @cached_property
    def names(self) -> tuple[str, ...]:
        return ("theta_R", "theta_E", *self.variables)

    def on_sides(
        self, checks: Indices, sides: Array | None, resistance_scale: Array | None = None
    ) -> "LimitState":
        """A limit state whose checks are these, each on one side. A scale makes it the strict design."""
        with np.errstate(divide="ignore"):
            log_scale = 0.0 if resistance_scale is None else np.log(resistance_scale)
        return replace(
            self,
            group=self.group.take(checks),
            log_offset=self.log_offset[checks] + log_scale,
            theta_R_log_std=self.theta_R_log_std[checks],
            theta_R_median=self.theta_R_median[checks],
            sides=sides,
        )

    def every_row(self, checks: Indices) -> Rows:
        """For when the cases are few."""
        item, station, number = every_row(self.group, checks, len(self.cases.listed))
        return Rows(checks[item], station, self.cases.listed[number])

    @cached_property
    def carriers(self) -> list[int]:
        """For each action, the one whose variables size it: the first part of its family, or else itself."""
        first = {part: parts[0] for parts in self.cases.families for part in parts}
        return [first.get(action, action) for action in range(len(self.cases.actions))]

    def values(self, u: Array, check: Indices) -> dict[str, Array]:
        """The last axis of `u` runs over `check`."""
        return self.values_of_others(u[THETA_E + 1 :], check)

    def values_of_others(self, x: Array, check: Indices) -> dict[str, Array]:
        """`x` is u without the rows of θ_R and θ_E."""
        by_zone = self.knowledge.by_zone
        return {
            name: by_zone[name].from_standard(row, self.group.rows[check])
            if name in by_zone
            else np.asarray(distribution.from_standard(row))
            for (name, distribution), row in zip(self.variables.items(), x, strict=True)
        }

    def action_values(self, u: Array) -> dict[str, Array]:
        """Without the section's variables, which the forces do not need."""
        sectional = {*self.knowledge.strengths, *self.knowledge.geometry.variables}
        return {
            name: np.asarray(distribution.from_standard(row))
            for (name, distribution), row in zip(self.variables.items(), u[THETA_E + 1 :], strict=True)
            if name not in sectional
        }

    def model_std(self, check: Indices) -> Array:
        """Of ln θ_R − ln θ_E."""
        return np.hypot(self.theta_R_log_std[check], self.theta_E.log_std)

    def model_margin(self, u: Array, check: Indices) -> Array:
        """The part of g that θ_R and θ_E give."""
        return (
            self.log_offset[check]
            + self.theta_R_log_std[check] * u[THETA_R]
            - self.theta_E.log_std * u[THETA_E]
        )

    def scale(self, case: Indices) -> Array:
        """(actions, m). Zero where the action is absent."""
        return self.cases.by_role(self.scales, case)

    def multipliers(self, values: Mapping[str, Array], case: Indices) -> Array:
        """(actions, m)."""
        sizes, factors = self._carried(values, len(case))
        return self.scale(case) * _shifted(sizes, self.shift(case)) * factors

    def multipliers_by_role(self, values: Mapping[str, Array], case: Indices) -> Array:
        """(actions, roles, m): what they would be in each role, beside the same leading action."""
        sizes, factors = self._carried(values, len(case))
        shifts = np.repeat(self.shifts[:, None, self.cases.leaders(case)], self.scales.shape[1], axis=1)
        shifts[:, LEADS] = self.shifts[:, -1:]
        return self.scales[..., None] * _shifted(sizes[:, None], shifts) * factors[:, None]

    def _carried(self, values: Mapping[str, Array], shape: int | tuple[int, ...]) -> Array:
        """X and θ of each action, as (2, actions, *shape)."""
        found = np.ones((2, len(self.carriers), *np.atleast_1d(shape)))
        for action, carrier in enumerate(self.carriers):
            name = self.cases.actions[carrier]
            for kind, variable in enumerate((name, model_factor_name(name))):
                if variable in values:
                    found[kind, action] = values[variable]
        return found

    def shift(self, case: Indices) -> Array:
        """(actions, m), or one column for all."""
        if not np.count_nonzero(self.shifts):
            return np.zeros((len(self.shifts), 1))
        beside_the_leader = self.shifts.take(self.cases.leaders(case), 1)
        return np.where(self.cases.roles(case) == LEADS, self.shifts[:, -1:], beside_the_leader)

    def forces(self, multipliers: Array, rows: Rows) -> Array:
        return self.cases.forces(multipliers, rows.station, rows.case)

    def forces_at(self, u: Array, rows: Rows) -> Array:
        return self.forces(self.multipliers(self.action_values(u), rows.case), rows)

    def side_of(self, forces: Array) -> Array:
        """The side that the forces load: a column whose product with them is 1, or zeros for no force."""
        weighted = forces * self.group.failure_mode.side_weights**2
        return weighted / np.maximum((weighted * forces).sum(axis=0), 1e-300)

    def reach(self, u: Array, rows: Rows) -> Array:
        """How far the forces go towards each check's side; negative where they load the other."""
        assert self.sides is not None
        return (self.forces_at(u, rows) * self.sides[:, rows.check]).sum(axis=0)

    def _is_off_side(self, forces: Array, check: Indices) -> Mask:
        if self.sides is None:
            return np.zeros(len(check), dtype=bool)
        return (forces * self.sides[:, check]).sum(axis=0) < 0

    def utilisation(
        self, values: Mapping[str, Array], forces: Array, check: Indices, years: float | None = None
    ) -> Array:
        """Of the section as it will be in `years`, by default at the end of the period."""
        strengths = {name: np.clip(values[name], *STRENGTH_RANGE_MPA) for name in self.knowledge.strengths}
        changes = self.knowledge.geometry.changes(values, self.knowledge.years if years is None else years)
        return self.group.resistance.utilisation(self.group.rows[check], forces, strengths, changes=changes)

    def log_utilisation(
        self, values: Mapping[str, Array], forces: Array, check: Indices, years: float | None = None
    ) -> Array:
        return bounded_log(self.utilisation(values, forces, check, years))

    def demand_margin(self, values: Mapping[str, Array], rows: Rows) -> Array:
        """The rest of g: −ln u. It is infinite off the check's side, which makes a search turn back."""
        forces = self.forces(self.multipliers(values, rows.case), rows)
        is_loaded = ~self._is_off_side(forces, rows.check)
        if is_loaded.all():
            return -self.log_utilisation(values, forces, rows.check)
        margin = np.full(len(is_loaded), np.inf)
        values = {name: value[is_loaded] for name, value in values.items()}
        margin[is_loaded] = -self.log_utilisation(values, forces[:, is_loaded], rows.check[is_loaded])
        return margin

    def margin(self, u: Array, rows: Rows) -> Array:
        return self.model_margin(u, rows.check) + self.demand_margin(self.values(u, rows.check), rows)

    def gradient(self, u: Array, rows: Rows) -> tuple[Array, Array]:
        """g and dg/du, with one evaluation of the section for each material, dimension and force."""
        # Each variable at u, and a step further.
        pairs = self.values(u[:, None] + np.array([[0.0], [_STEP]]), rows.check)
        sizes, factors = self._carried(pairs, (2, len(rows.check)))
        sizes, scale = _shifted(sizes, self.shift(rows.case)[:, None]), self.scale(rows.case)
        effects = self.cases.effects(rows.station, rows.case)
        forces = np.einsum("fam,am->fm", effects, scale * sizes[:, 0] * factors[:, 0])
        log_u, by_name, by_action = self._slopes(pairs, forces, effects, rows.check)

        by_action *= scale / _STEP
        by_size = by_action * (sizes[:, 1] - sizes[:, 0]) * factors[:, 0]
        by_factor = by_action * sizes[:, 0] * (factors[:, 1] - factors[:, 0])
        for action, carrier in enumerate(self.carriers):
            name = self.cases.actions[carrier]
            for variable, slope in ((name, by_size), (model_factor_name(name), by_factor)):
                by_name[variable] = by_name.get(variable, 0.0) + slope[action]
        gradient = np.empty_like(u)
        gradient[THETA_R], gradient[THETA_E] = self.theta_R_log_std[rows.check], -self.theta_E.log_std
        for row, name in enumerate(self.variables, start=THETA_E + 1):
            gradient[row] = by_name.get(name, 0.0)
        g = self.model_margin(u, rows.check) - log_u
        g[self._is_off_side(forces, rows.check)] = np.inf
        return g, gradient

    def _slopes(
        self, pairs: Mapping[str, Array], forces: Array, effects: Array, check: Indices
    ) -> tuple[Array, dict[str, Array], Array]:
        """ln u, the slope of g by each variable of the section, and its slope by each action's multiplier."""
        sectional = [*self.knowledge.strengths, *self.knowledge.geometry.variables]
        read = [row for row in self.group.failure_mode.pushed if self.cases.columns.is_acting[row]]
        count, extents = 1 + len(sectional) + len(read), np.abs(effects[read]).sum(axis=1)
        # The trials of one row follow each other, so that a section's search starts from the first one's end.
        trial_forces = np.repeat(forces[:, :, None], count, axis=2)
        trial_forces[read, :, np.arange(1 + len(sectional), count)] += _STEP * extents
        trial_values = {
            name: pairs[name][(np.arange(count) == trial).astype(np.intp)].T.ravel()
            for trial, name in enumerate(sectional, start=1)
        }
        log_u = self.log_utilisation(
            trial_values, trial_forces.reshape(len(forces), -1), np.repeat(check, count)
        )
        log_u = log_u.reshape(-1, count).T
        slopes = (log_u[0] - log_u[1:]) / _STEP
        by_force = slopes[len(sectional) :] / np.where(extents > 0, extents, np.inf)
        return (
            log_u[0],
            dict(zip(sectional, slopes, strict=False)),
            np.einsum("fm,fam->am", by_force, effects[read]),
        )

    def design_points(self, u: Array, rows: Rows) -> Array:
        """The variables in their own units, in the order of `names`. An absent action is zero."""
        values = self.values(u, rows.check)
        sizes, factors = self._carried(values, len(rows.check))
        sizes = _shifted(sizes, self.shift(rows.case)) * (self.scale(rows.case) != 0)
        for action, name in enumerate(self.cases.actions):
            of_action = {name: sizes[action], model_factor_name(name): factors[action]}
            values |= {variable: value for variable, value in of_action.items() if variable in values}
        theta_R = self.theta_R_median[rows.check] * np.exp(self.theta_R_log_std[rows.check] * u[THETA_R])
        return np.array([theta_R, self.theta_E.from_standard(u[THETA_E]), *values.values()])

    def named_alphas(self, alpha: Array, rows: Rows) -> Array:
        """With the α of a family under the name of its first part that is present."""
        alpha, each = alpha.copy(), np.arange(len(rows.check))
        for parts in self.cases.families:
            first = (self.scale(rows.case)[list(parts)] != 0).argmax(axis=0)
            names = [self.cases.actions[part] for part in parts]
            for variables in (names, [model_factor_name(name) for name in names]):
                own = np.array([self.names.index(name) for name in variables])
                alpha[own[0]], alpha[own[first], each] = alpha[own[first], each], alpha[own[0]].copy()
        return alpha

    def describe(self, station: int, case: Indices) -> Text:
        """The actions that are present in a case, beside the permanent ones."""
        arrangements = self.cases.arrangement_names(station, case)
        parts = []
        for name, factor in zip(
            self.cases.actions, self.cases.factors(case[None])[:, 0].tolist(), strict=True
        ):
            if factor and name not in self.knowledge.loads:
                notes = [arrangements[name]] if name in arrangements else []
                if factor != 1:
                    is_random = name in self.variables
                    notes.append(tr("accompanying") if is_random else formula("× {factor:g}", factor=factor))
                parts.append(
                    formula("{name} ({notes})", name=name, notes=join(notes))
                    if notes
                    else Text.verbatim(name)
                )
        if not parts:
            return tr("permanent actions alone")
        return join(parts, " + ")


def bounded_log(utilisation: Array) -> Array:
    """ln u, finite with no demand and with no resistance."""
    return np.log(np.clip(utilisation, *_UTILISATION_RANGE))


def _shifted(size: Array, shift: Array) -> Array:
    """Shifted to a short period, the lower tail of a maximum passes zero. A load does not reverse."""
    return np.where(shift < 0, np.maximum(size + shift, 0.0), size + shift)


def limit_state(
    basis: Basis,
    cases: Cases,
    group: Group,
    situation: Situation,
    *,
    knowledge: Knowledge,
    resistance_models: list[str],
) -> LimitState:
    actions, rows = basis.building.actions, basis.models.rows
    estimates = {**knowledge.strengths, **knowledge.geometry.variables}
    estimates |= {name: load for name, load in knowledge.loads.items() if name in cases.actions}
    variables = {name: estimate.distribution for name, estimate in estimates.items()}
    count = len(cases.actions)
    scales, shifts = cases.levels.copy(), np.zeros((count, count + 2))
    if situation.event is None:
        variable = {column: name for column, name in enumerate(cases.actions) if actions[name].is_variable}
        periods = {column: rows[actions[name].kind].basic_period_years for column, name in variable.items()}
        for column, name in variable.items():
            row = rows[actions[name].kind]
            variables |= {
                name: row.ratio,
                model_factor_name(name): rows[f"theta_Q_{actions[name].kind}"].ratio,
            }
            for leader, period in periods.items():
                shifts[column, leader] = turkstra_shift(
                    row, knowledge.years, leads=False, leading_period=period
                )
            shifts[column, -1] = turkstra_shift(row, knowledge.years, leads=True, leading_period=None)
            scales[column] = cases.levels[column] != 0
    elif situation.kind == "seismic":
        hazard = cases.demand.seismic[situation.event]
        rates = 1 / np.asarray(hazard.return_periods_years, dtype=float)
        variables[situation.event] = HazardMaximum(
            hazard.sa_ratios, rates, exposure_years(situation, knowledge)
        )
        variables[model_factor_name(situation.event)] = Lognormal.from_log(0.0, hazard.dispersion)

    theta_E = rows["theta_E"].lognormal
    theta_R = {name: rows[name].lognormal for name in set(resistance_models)}
    log_mean = np.array([theta_R[name].log_mean for name in resistance_models], dtype=float)
    return LimitState(
        group=group,
        situation=situation,
        knowledge=knowledge,
        cases=cases,
        variables=variables,
        concretes=frozenset(
            name for name in knowledge.strengths if basis.building.materials[name].kind == "concrete"
        ),
        scales=scales,
        shifts=shifts,
        log_offset=log_mean - theta_E.log_mean,
        theta_R_log_std=np.array([theta_R[name].log_std for name in resistance_models], dtype=float),
        theta_R_median=np.exp(log_mean),
        theta_E=theta_E,
    )
