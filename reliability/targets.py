"""How reliable is reliable enough: DB-SE C.3.2 and C.4."""

import math
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass
from types import MappingProxyType
from typing import Any, Literal, get_args

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_ndtr, ndtr, ndtri_exp

from reliability.arrays import Array
from reliability.errors import ModelError
from reliability.sentences import sentence

__all__ = [
    "RECOMMENDED_BETAS",
    "TABLE_C1",
    "TABLE_C2",
    "CostOptimum",
    "LifeSafety",
    "beta_over",
    "cost_optimum",
    "life_safety",
    "mean_annual_pf",
    "serviceability_degree",
    "target_beta",
]

Consequences = Literal["negligible", "small", "moderate", "large"]

TABLE_C1: Mapping[float, float] = MappingProxyType(
    {1e-1: 1.3, 1e-2: 2.3, 1e-3: 3.1, 1e-4: 3.7, 1e-5: 4.2, 1e-6: 4.7, 1e-7: 5.2}
)
"""β by Pf, as printed. C.9 gives 4.26 and 4.75 where it has 4.2 and 4.7; calculations use C.9."""

TABLE_C2: Mapping[str, Mapping[str, float]] = MappingProxyType(
    {
        cost: MappingProxyType(dict(zip(get_args(Consequences), row, strict=True)))
        for cost, row in (
            ("high", (0.0, 1.5, 2.3, 3.1)),
            ("moderate", (1.3, 2.3, 3.1, 3.8)),
            ("low", (2.3, 3.1, 3.8, 4.3)),
        )
    }
)
"""Required β over the whole service life, by relative cost of safety and then by consequences."""

RECOMMENDED_BETAS: Mapping[str, tuple[float, ...]] = MappingProxyType(
    {
        "reversible serviceability": (0.0,),
        "irreversible serviceability": (1.5,),
        "fatigue": (2.3, 3.1),
        "ultimate": (3.1, 3.8, 4.3),
    }
)
"""C.4.3.4, over the whole service life. Fatigue is a range, by how well the detail can be inspected."""

LEAST_ULTIMATE_BETA = min(RECOMMENDED_BETAS["ultimate"])

# DB-SE gives no figures for C.6: these two are the project's choice.
INDIVIDUAL_RISK = 1e-5
DEATH_GIVEN_FAILURE = 0.05
# The strict end of C.7's examples: A from 0.01 to 0.1, exponent from 1 to 2.
SOCIETAL_CONSTANT = 0.01
SOCIETAL_EXPONENT = 2.0

_COST_SCAN_POINTS = 401


def target_beta(consequences: str, cost_of_safety: str) -> float:
    """Table C.2: the required β over the whole service life.

    `consequences` is "negligible", "small", "moderate" or "large". `cost_of_safety` is "high", "moderate" or
    "low".
    """
    if cost_of_safety not in TABLE_C2:
        raise ModelError(
            sentence(
                "the cost of safety is {cost_of_safety!r}, not one of {known}",
                cost_of_safety=cost_of_safety,
                known=", ".join(TABLE_C2),
            )
        )
    row = TABLE_C2[cost_of_safety]
    if consequences not in row:
        raise ModelError(
            sentence(
                "the consequences are {consequences!r}, not one of {known}",
                consequences=consequences,
                known=", ".join(row),
            )
        )
    return row[consequences]


def mean_annual_pf(beta: ArrayLike, years: float) -> Array:
    """C.4.1.3: the constant annual Pf that adds up to Φ(−`beta`) over `years`; about Φ(−β)/years."""
    _require_positive(years=years)
    return -np.expm1(log_ndtr(np.asarray(beta, dtype=float)) / years)


def beta_over(annual_pf: ArrayLike, years: float) -> Array:
    """The β over `years` of a mean `annual_pf`: the inverse of `mean_annual_pf`."""
    _require_positive(years=years)
    annual = np.asarray(annual_pf, dtype=float)
    if not np.all((annual >= 0) & (annual <= 1)):
        raise ModelError("an annual Pf lies between 0 and 1")
    with np.errstate(divide="ignore"):
        return ndtri_exp(years * np.log1p(-annual))


@dataclass(frozen=True)
class LifeSafety:
    """The largest annual Pf that the limits on risk to life admit."""

    individual_pf: float
    """By C.6."""
    societal_pf: float | None
    """By C.7; None when no people were given."""

    @property
    def annual_pf(self) -> float:
        """The stricter of the two (C.4.1.5)."""
        return self.individual_pf if self.societal_pf is None else min(self.individual_pf, self.societal_pf)

    @property
    def governing(self) -> Literal["C.6", "C.7"]:
        return "C.6" if self.annual_pf == self.individual_pf else "C.7"

    def least_beta(self, years: float) -> float:
        """The β over `years` that just meets both limits; −inf if they admit any Pf."""
        return float(beta_over(self.annual_pf, years))

    def to_dict(self) -> dict[str, Any]:
        return asdict(self) | {"annual_pf": self.annual_pf, "governing": self.governing}


def life_safety(
    *,
    people: float | None = None,
    individual_risk: float = INDIVIDUAL_RISK,
    death_given_failure: float = DEATH_GIVEN_FAILURE,
    societal_constant: float = SOCIETAL_CONSTANT,
    societal_exponent: float = SOCIETAL_EXPONENT,
) -> LifeSafety:
    """C.6, Pf·P(d|f) ≤ r_adm, and C.7, Pf ≤ A·N^−α, both a year.

    `people` is C.7's N, the deaths supposed in a collapse; with None or 0, C.7 is not applied. r_adm is
    `individual_risk`, P(d|f) is `death_given_failure`, A is `societal_constant` and α is `societal_exponent`.
    """
    _require_positive(
        individual_risk=individual_risk,
        death_given_failure=death_given_failure,
        societal_constant=societal_constant,
        societal_exponent=societal_exponent,
    )
    if individual_risk > 1 or death_given_failure > 1:
        raise ModelError(sentence("individual_risk and death_given_failure are probabilities, so at most 1"))
    individual = min(individual_risk / death_given_failure, 1.0)
    if people is None or people == 0:
        return LifeSafety(individual, None)
    _require_positive(people=people)
    log_societal = math.log(societal_constant) - societal_exponent * math.log(people)
    return LifeSafety(individual, math.exp(min(log_societal, 0.0)))


@dataclass(frozen=True)
class CostOptimum:
    """The β over the service life of least total cost, with and without the limits on risk to life."""

    beta: float
    """Within the limits."""
    pf: float
    """Φ(−β)."""
    total_cost: float
    """C.8 at `beta`, in the unit of the costs given."""
    economic_beta: float
    """With no limits."""
    economic_cost: float
    """C.8 at `economic_beta`."""
    governing: Literal["C.8", "C.6", "C.7"]
    """The clause that sets `beta`: cost, individual risk or societal risk."""
    at_search_limit: bool
    """The cost still falls at an end of `beta_range`, so `beta` is that end and no true optimum."""

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)


def cost_optimum(
    building_cost: Callable[[float], float],
    failure_cost: float,
    *,
    years: float = 50.0,
    limits: LifeSafety | None = None,
    discount_rate: float = 0.0,
    beta_range: tuple[float, float] = (0.0, 8.0),
) -> CostOptimum:
    """C.8: minimise C_b + C_m + Pf·C_f over β in `beta_range`, within `limits` (C.4.2.3).

    `building_cost` gives C_b + C_m for a β over the service life of `years`. `failure_cost` is C_f, in the
    same unit. A `discount_rate` (a year, continuous) brings the cost of a failure, taken as equally likely at
    any time, to the present; C.8 itself has none.
    """
    _require_positive(failure_cost=failure_cost, years=years)
    if not 0 <= discount_rate < math.inf:
        raise ModelError(
            sentence(
                "discount_rate must be zero or positive, not {discount_rate}", discount_rate=discount_rate
            )
        )
    low, high = beta_range
    if not -math.inf < low < high < math.inf:
        raise ModelError(f"beta_range must run from a lower to a higher β, not {beta_range}")
    decay = discount_rate * years
    present_cost = failure_cost * (-math.expm1(-decay) / decay if decay else 1.0)

    def total(beta: float) -> float:
        return float(building_cost(beta) + ndtr(-beta) * present_cost)

    economic = beta = _least(total, low, high)
    governing: Literal["C.8", "C.6", "C.7"] = "C.8"
    if limits is not None and (floor := limits.least_beta(years)) > economic:
        if floor >= high:
            raise ModelError(
                sentence(
                    "{governing} needs a beta of {floor:.2f}, beyond the range searched",
                    governing=limits.governing,
                    floor=floor,
                )
            )
        beta, governing = _least(total, floor, high), limits.governing
    return CostOptimum(
        beta, float(ndtr(-beta)), total(beta), economic, total(economic), governing, beta in (low, high)
    )


def _least(cost: Callable[[float], float], low: float, high: float) -> float:
    """A scan first, because real costs go in steps and have several minima."""
    from scipy.optimize import minimize_scalar

    betas = np.linspace(low, high, _COST_SCAN_POINTS)
    costs = np.array([cost(beta) for beta in betas])
    if not np.isfinite(costs).all():
        raise ModelError(
            sentence(
                "the total cost is not a finite number at beta = {value:g}",
                value=betas[~np.isfinite(costs)][0],
            )
        )
    best = int(costs.argmin())
    bounds = betas[max(best - 1, 0)], betas[min(best + 1, betas.size - 1)]
    refined = minimize_scalar(cost, bounds=bounds, method="bounded", options={"xatol": 1e-8})
    return float(refined.x if refined.fun < costs[best] else betas[best])


def serviceability_degree(value: ArrayLike, unrestricted: float, unusable: float) -> Array:
    """C.5: μ is 1 up to λ₁ (`unrestricted`) and 0 from λ₂ (`unusable`); here it is linear between them.

    λ₂ may be below λ₁, as for a natural frequency. `value` is the λ at which μ is wanted, such as a
    deflection, in the unit of the two limits.
    """
    if not (math.isfinite(unrestricted) and math.isfinite(unusable)) or unrestricted == unusable:
        raise ModelError(
            sentence("the limits of unrestricted use and of no use must be two different numbers")
        )
    return np.clip((unusable - np.asarray(value, dtype=float)) / (unusable - unrestricted), 0.0, 1.0) + 0.0


def _require_positive(**values: float) -> None:
    for name, value in values.items():
        if not 0 < value < math.inf:
            raise ModelError(
                sentence("{name} must be a positive number, not {value}", name=name, value=value)
            )
