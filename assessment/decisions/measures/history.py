"""β of corroding members over the remaining life (DB-SE D.4.4)."""

import math
from dataclasses import dataclass, replace

import numpy as np

from assessment.evidence.as_built import corroding
from assessment.phases import Check, Verification, verify

_POINTS = 9


@dataclass(frozen=True, kw_only=True)
class BetaHistory:
    """β of a corroding member's worst check if its life ended in each year."""

    member: str
    """The member's id."""
    years: tuple[float, ...]
    """The times at which β was found, in years from now."""
    betas: tuple[float | None, ...]
    """β at each of those times. None where no number can be trusted."""
    required: tuple[float | None, ...]
    """The β that is required at each of those times."""
    year_below_required: float | None
    """The first whole year, from now, at whose end β is too low.

    0 if it is too low already; None if it holds through the remaining life.
    """


def corrosion_histories(verification: Verification) -> tuple[BetaHistory, ...]:
    """One for each member with a corrosion rate, the first to fall short first."""
    building, life = verification.basis.building, verification.basis.years
    entries = [entry for entry in building.corrosion if entry.is_progressive]
    if not entries or verification.last_phase < 3:
        return ()
    members = set(corroding(building, verification.demand.all_places, entries))
    members &= {check.member for check in verification.checks}
    worst: dict[str, dict[float, Check]] = {member: {} for member in sorted(members)}

    def record(year: float, checks: tuple[Check, ...]) -> None:
        for check in sorted(checks, key=lambda check: check.severity):
            if check.member in worst:
                worst[check.member].setdefault(year, check)

    def evaluate(year: float, chosen: set[str]) -> None:
        basis = replace(verification.basis, years=year)
        result = verify(
            building, seed=verification.seed, members=chosen, basis=basis, demand=verification.demand
        )
        record(year, result.checks)

    record(life, verification.checks)
    for year in sorted({*np.linspace(1, life, _POINTS).round()[:-1].tolist()} - {life}):
        if year < life:
            evaluate(year, members)
    while trials := {member: year for member, checks in worst.items() if (year := _next_trial(checks))}:
        for year in set(trials.values()):
            evaluate(year, {member for member, trial in trials.items() if trial == year})
    histories = [_history(member, checks) for member, checks in worst.items()]
    return tuple(
        sorted(histories, key=lambda h: math.inf if h.year_below_required is None else h.year_below_required)
    )


def _first_shortfall(checks: dict[float, Check]) -> float | None:
    short = [
        year
        for year, check in checks.items()
        if check.verdict != "adequate" and not (check.phase3 and check.phase3.fails_life_safety)
    ]
    return min(short, default=None)


def _next_trial(checks: dict[float, Check]) -> float | None:
    """The whole year halfway between the last that holds and the first that does not."""
    high = _first_shortfall(checks)
    low = None if high is None else max((year for year in checks if year < high), default=None)
    if high is None or low is None or high - low <= 1:
        return None
    return float(math.ceil((low + high) / 2))


def _history(member: str, checks: dict[float, Check]) -> BetaHistory:
    years = tuple(sorted(checks))
    results = [checks[year].phase3 for year in years]
    first = _first_shortfall(checks)
    return BetaHistory(
        member=member,
        years=years,
        betas=tuple(None if result is None else result.beta for result in results),
        required=tuple(None if result is None else result.beta_required for result in results),
        year_below_required=0.0 if first == years[0] else first,
    )
