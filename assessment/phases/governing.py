"""The result of each check in phase 3, from its governing side."""

from collections.abc import Iterable
from itertools import repeat
from typing import Any

import numpy as np
from scipy import special

from assessment.core.arrays import Array, Indices, Mask
from assessment.core.compact import from_columns
from assessment.core.text import Text
from assessment.phases.comparison import BetaPair
from assessment.phases.found_points import FoundPoints
from assessment.phases.indexing import least_of_each
from assessment.phases.judgement import Judgement
from assessment.phases.limit_state import LimitState, Rows, exposure_years
from assessment.phases.results import BETA_BOUND, ReliabilityCheck, Simulation
from reliability.targets import mean_annual_pf


def results_of(judged: Judgement) -> dict[int, ReliabilityCheck]:
    """By the number of the check. One whose governing side is undetermined has none."""
    comparison, form = judged.comparison, judged.comparison.form
    state, check, shown = form.real.state, form.sides.rows.check, judged.beta.clip(-BETA_BOUND, BETA_BOUND)
    side, weakest = judged.governing(), least_of_each(shown, check)
    has_numbers = ((judged.passes | judged.fails) & ~np.isnan(judged.beta + judged.required))[side]
    side, weakest = side[has_numbers], weakest[has_numbers]
    best, beta, least = form.real.best.take(side), shown[side], shown[weakest]
    years, has_form = exposure_years(state.situation, state.knowledge), ~np.isnan(best.alpha[0])
    method = np.where(
        (comparison.simulation_decides | form.real.is_simulated)[side], "importance sampling", "form"
    )
    arrays = {
        "verdict": np.where(judged.passes[side], "adequate", "inadequate"),
        "status": np.where(np.abs(beta) < BETA_BOUND, "converged", "bound"),
        "method": np.where(judged.by_test[side], "load test", method),
        "beta": beta,
        "pf": special.ndtr(-beta),
        "beta_admissible": judged.admissible[side],
        "beta_required": judged.required[side],
        "least_beta": least,
        "x_m": state.cases.demand.x_m[best.rows.station],
        "is_reversal": form.sides.scale[side] == 0,
        "fails_life_safety": judged.fails_life_safety[side],
        "fails_overload": judged.fails_overload[side],
    }
    if state.situation.kind != "accidental":
        arrays["annual_pf"] = mean_annual_pf(least, years)
    found = FoundPoints(
        station=best.rows.station, case=best.rows.case, side=form.sides.direction[:, side].T, u=best.u.T
    )
    alphas = state.named_alphas(form.real.best.alpha, form.real.best.rows)
    of_weakest = np.where(np.isnan(alphas[:, weakest]), 0.0, alphas[:, weakest])
    form_betas = zip(best.beta.clip(-BETA_BOUND, BETA_BOUND).tolist(), has_form.tolist(), strict=True)
    columns: dict[str, Iterable[Any]] = {
        "alpha": [each or {} for each in _by_name(state, alphas[:, side], has_form)],
        "design_point": [
            each or {} for each in _by_name(state, state.design_points(best.u, best.rows), has_form)
        ],
        "alpha_of_least": _by_name(state, of_weakest, least < beta),
        "case": _described(state, best.rows),
        "form_beta": [value if is_given else None for value, is_given in form_betas],
        "simulation": _simulations(comparison, side),
        "years": repeat(years),
        "_found": zip(repeat(found), range(len(side))),
    }
    columns |= {name: each.tolist() for name, each in arrays.items()}
    return dict(zip(check[side].tolist(), from_columns(ReliabilityCheck, len(side), columns), strict=True))


def _by_name(state: LimitState, values: Array, is_given: Mask) -> list[dict[str, float] | None]:
    names, columns = state.names, zip(values.T.tolist(), is_given.tolist(), strict=True)
    return [dict(zip(names, column, strict=False)) if has_one else None for column, has_one in columns]


def _described(state: LimitState, rows: Rows) -> list[Text]:
    keys = state.cases.keys(rows.station, rows.case)
    distinct = {key: item for item, key in enumerate(keys)}
    cases = {key: state.describe(rows.station[item], rows.case[item]) for key, item in distinct.items()}
    return [cases[key] for key in keys]


def _simulations(comparison: BetaPair, side: Indices) -> list[Simulation | None]:
    found: list[Simulation | None] = [None] * len(side)
    values = np.array([comparison.simulated, comparison.simulated_admissible, comparison.cov])[:, side]
    for item in np.flatnonzero(~np.isnan(values[0] + values[1])).tolist():
        beta, admissible, cov = values[:, item].tolist()
        found[item] = Simulation(beta=beta, beta_admissible=admissible, cov=cov)
    return found
