"""The loads in service, as representative values and as random variables."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from assessment.analyses.serviceability.margin import Margin
from assessment.building.actions import concurrence
from assessment.building.serviceability import Serviceability
from assessment.codes.dbse import serviceability as code
from assessment.codes.dbse.concurrence import Concurrence, Turn
from assessment.codes.dbse.factors import Psi
from assessment.core.arrays import Array, Indices
from assessment.evidence.basis import Basis
from assessment.phases.factors import turkstra_shift
from assessment.phases.results import BETA_BOUND
from reliability.distributions import Distribution, Gumbel, Lognormal
from reliability.search import find_design_points
from reliability.targets import RECOMMENDED_BETAS

Factors = Mapping[str, float | Array]
"""On each action's characteristic effect. An array has one value for each row."""


@dataclass(frozen=True, kw_only=True)
class State:
    """One history of loading."""

    peak: Factors
    """The characteristic combination, eq. 4.6."""
    permanent: Factors
    lasting: Factors
    """The quasi-permanent combination, eq. 4.8."""
    early: Factors
    """What was there before the partitions."""
    cracking: float | Array = 1.0
    """On the cracking moment."""


@dataclass(frozen=True)
class Service:
    basis: Basis
    terms: Serviceability

    @cached_property
    def psi(self) -> dict[str, Psi]:
        return {
            name: action.psi for name, action in self.basis.building.actions.items() if action.is_variable
        }

    @cached_property
    def permanent(self) -> dict[str, float]:
        """The updated representative values (D.5.3.1)."""
        return {name: load.representative for name, load in self.basis.loads.items()}

    @cached_property
    def limits(self) -> dict[str, float]:
        return code.limits(self.terms.partitions) | {str(key): n for key, n in self.terms.limits.items()}

    @cached_property
    def concurrence(self) -> Concurrence:
        return concurrence(self.basis.building.actions)

    @cached_property
    def leaders(self) -> list[Turn]:
        return self.concurrence.turns(self.psi)

    @property
    def beta_required(self) -> float:
        """C.4.3.4."""
        given = self.terms.target_beta
        return RECOMMENDED_BETAS["irreversible serviceability"][0] if given is None else given

    def state(self, leader: Turn) -> State:
        return self._state(self.permanent, code.characteristic(self.psi, leader), 1.0)

    def betas(self, utilisation: Callable[[State, Indices], Array], count: int) -> Array:
        """β of `utilisation(state, rows)` reaching 1 in the remaining life, the least over leading actions.

        It is NaN where a search fails.
        """
        return np.stack([self._betas(utilisation, count, leader) for leader in self.leaders]).min(axis=0)

    def _betas(self, utilisation: Callable[[State, Indices], Array], count: int, leader: Turn) -> Array:
        maxima = self._maxima(leader)

        def utilisation_at(factors: Array, rows: Indices) -> Array:
            values = iter(factors)
            cracking, permanent = next(values), {name: next(values) for name in self.basis.loads}
            peaks = {name: peak for parts, peak in zip(maxima, values, strict=True) for name in parts}
            return utilisation(self._state(permanent, peaks, cracking), rows)

        margin = Margin(
            model=Lognormal(1.0, cov=self.terms.model_cov),
            factors=[
                (Lognormal(1.0, cov=self.terms.cracking_cov),),
                *((load.distribution,) for load in self.basis.loads.values()),
                *maxima.values(),
            ],
            utilisation=utilisation_at,
        )
        # Where even far-off values of every variable pass, no search is needed, and none would find a slope.
        far = np.full((len(margin.variables), count), BETA_BOUND)
        far[1] = -BETA_BOUND
        rows = np.arange(count)
        relieved = far.copy()
        relieved[2 : 2 + len(self.basis.loads)] = -BETA_BOUND
        near = rows[np.minimum(margin.at(far, rows), margin.at(relieved, rows)) < 0]
        betas = np.full(count, BETA_BOUND)
        if near.size:
            betas[near] = find_design_points(
                lambda u, chosen: margin.at(u, near[chosen]),
                len(margin.variables),
                near.size,
                gradient=lambda u, chosen: margin.linearised(u, near[chosen]),
                beta_limit=BETA_BOUND,
                tolerance=1e-2,
            ).beta
        return betas

    def _maxima(self, leader: Turn) -> dict[tuple[str, ...], tuple[Distribution, Distribution]]:
        """Each variable action's maximum while `leader` leads, and its model uncertainty."""
        if not leader.leading:
            return {}
        actions, rows, years = self.basis.building.actions, self.basis.models.rows, self.basis.years
        basic = rows[actions[leader.leading[0]].kind].basic_period_years
        present = [name for name in self.psi if name in (*leader.leading, *leader.accompanying)]
        maxima = {}
        for parts in self.concurrence.as_one(present):
            kind = actions[parts[0]].kind
            row = rows[kind]
            mean = row.bias + turkstra_shift(row, years, leads=parts == leader.leading, leading_period=basic)
            maxima[parts] = (Gumbel(mean, std=row.bias * row.cov), rows[f"theta_Q_{kind}"].ratio)
        return dict(maxima)

    def _state(self, permanent: Factors, peaks: Factors, cracking: float | Array) -> State:
        early = self.terms.before_partitions
        if early is None:
            actions = self.basis.building.actions
            early = tuple(name for name in permanent if actions[name].kind in ("self-weight", "prestress"))
        return State(
            peak={**permanent, **peaks},
            permanent=permanent,
            lasting={**permanent, **code.quasi_permanent(self.psi)},
            early={name: permanent[name] for name in early},
            cracking=cracking,
        )


def superposed(effects: Mapping[str, Array], factors: Factors, rows: Indices) -> Array:
    """The sum of `effects`, each (all rows, points), at `rows`."""
    total = np.zeros((len(rows), next(iter(effects.values())).shape[1]))
    for name, factor in factors.items():
        if name in effects:
            total += np.asarray(factor)[..., None] * effects[name].take(rows, axis=0)
    return total


def found(beta: float) -> float | None:
    return None if np.isnan(beta) else float(beta)
