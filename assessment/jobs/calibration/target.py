"""One required β from DB-SE C.4: Table C.2, the least total cost, and the limits on risk to life."""

import math
from dataclasses import dataclass
from typing import Any

from scipy.special import ndtr, ndtri

from assessment.core.errors import InputError, words_of
from assessment.core.wording import phrase, tr
from reliability import targets
from reliability.errors import ModelError
from reliability.sentences import sentence

_BETA_RANGE = (-8.0, 8.0)


@dataclass(frozen=True, kw_only=True)
class Target:
    """Every β is over `years`."""

    beta: float
    """The nominal β, raised if the limits on risk to life ask for more."""
    governing: str
    """What sets `beta`: the `source`, or the clause on risk to life."""
    nominal_beta: float
    """The β before the limits on risk to life."""
    source: str
    """Where `nominal_beta` comes from: "Table C.2", "C.8" or "given"."""
    years: float
    """The reference period, in years."""
    life_safety: targets.LifeSafety | None
    """The limits of C.6 and C.7, or None if nobody is at risk."""
    cost_optimum: targets.CostOptimum | None
    """The optimum of C.8, where costs were given."""
    warnings: tuple[str, ...]
    """What a reader must know before adopting the target."""

    @property
    def pf(self) -> float:
        return float(ndtr(-self.beta))

    @property
    def annual_pf(self) -> float:
        return float(targets.mean_annual_pf(self.beta, self.years))

    def to_dict(self) -> dict[str, Any]:
        limits = self.life_safety
        return vars(self) | {
            "pf": self.pf,
            "annual_pf": self.annual_pf,
            "annual_beta": float(-ndtri(self.annual_pf)),
            "life_safety": limits and limits.to_dict() | {"beta": limits.least_beta(self.years)},
            "cost_optimum": self.cost_optimum and self.cost_optimum.to_dict(),
        }


def choose_target(
    *,
    consequences: str | None = None,
    cost_of_safety: str | None = None,
    beta: float | None = None,
    pf: float | None = None,
    failure_cost: float | None = None,
    cost_per_beta: float | None = None,
    discount_rate: float = 0.0,
    years: float = 50.0,
    limits: targets.LifeSafety | None = targets.life_safety(),  # noqa: B008 (frozen)
) -> Target:
    """The β to require over `years`, no lower than `limits` (C.6, C.7) admit; None if nobody is at risk.

    The nominal β is given as `beta` or `pf`; or is the optimum of C.8 for a cost that rises by
    `cost_per_beta` with each unit of β; or else is that of Table C.2, by default for large consequences and a
    moderate cost of safety.

    `consequences` and `cost_of_safety` name the classes of Table C.2. `beta` and `pf` are over `years`.
    `failure_cost` and `cost_per_beta` are in any one currency, and `discount_rate` is a continuous rate
    a year.
    """
    by_table = consequences is not None or cost_of_safety is not None
    by_cost = failure_cost is not None or cost_per_beta is not None or discount_rate != 0
    if by_table + by_cost + (beta is not None) + (pf is not None) > 1:
        raise InputError(
            tr("give one source of the target: the classes of Table C.2, a beta, a Pf, or the costs")
        )
    if not 0 < years < math.inf:
        raise InputError(phrase("must be positive, not {value:g}", value=years), "years")
    optimum = None
    try:
        if by_cost:
            optimum = _cost_optimum(failure_cost, cost_per_beta, discount_rate, years, limits)
            nominal, source = optimum.economic_beta, "C.8"
        elif pf is not None:
            if not 0 < pf < 1:
                raise InputError(phrase("must lie between 0 and 1, not {value:g}", value=pf), "pf")
            nominal, source = 0.0 - float(ndtri(pf)), "given"
        elif beta is not None:
            if not _BETA_RANGE[0] <= beta <= _BETA_RANGE[1]:
                raise InputError(
                    phrase("must lie between {low:g} and {high:g}", low=_BETA_RANGE[0], high=_BETA_RANGE[1]),
                    "beta",
                )
            nominal, source = beta, "given"
        else:
            nominal = targets.target_beta(consequences or "large", cost_of_safety or "moderate")
            source = "Table C.2"
    except ModelError as error:
        raise InputError(words_of(error)) from None
    required, governing = nominal, source
    if limits is not None and (floor := limits.least_beta(years)) > nominal:
        required, governing = floor, limits.governing
    return Target(
        beta=required,
        governing=governing,
        nominal_beta=nominal,
        source=source,
        years=years,
        life_safety=limits,
        cost_optimum=optimum,
        warnings=tuple(_warnings(required, limits, optimum)),
    )


def _cost_optimum(
    failure_cost: float | None,
    cost_per_beta: float | None,
    discount_rate: float,
    years: float,
    limits: targets.LifeSafety | None,
) -> targets.CostOptimum:
    if failure_cost is None or cost_per_beta is None:
        raise InputError(
            tr("the cost optimum needs both the cost of a failure and the cost per unit of beta")
        )
    if not 0 < cost_per_beta < math.inf:
        raise InputError(
            phrase("the cost per unit of beta must be positive, not {value:g}", value=cost_per_beta)
        )
    return targets.cost_optimum(
        lambda beta: cost_per_beta * beta,
        failure_cost,
        years=years,
        limits=limits,
        discount_rate=discount_rate,
    )


def _warnings(
    beta: float, limits: targets.LifeSafety | None, optimum: targets.CostOptimum | None
) -> list[str]:
    warnings: list[str] = []
    if limits is not None and beta < targets.LEAST_ULTIMATE_BETA:
        warnings.append(
            sentence(
                "beta is below {least}, the least that DB-SE C.4.3.4 c recommends for an ultimate "
                "limit state.",
                least=targets.LEAST_ULTIMATE_BETA,
            )
        )
    if limits is not None and limits.societal_pf is None:
        warnings.append(sentence("C.7 (societal risk) was not checked: the number of people is not given."))
    if optimum is not None and optimum.at_search_limit:
        warnings.append(
            sentence("The total cost has no minimum between beta 0 and 8, so an end of that range is given.")
        )
    return warnings
