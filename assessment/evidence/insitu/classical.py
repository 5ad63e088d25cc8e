"""The characteristic strength by each standard's own rule, side by side."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from assessment.codes import en1990, en13791
from assessment.core.text import Text
from assessment.core.wording import formula, phrase, tr
from assessment.evidence.insitu.campaign import Campaign
from assessment.evidence.insitu.readings import READING_NAMES
from reliability.updating import Sample, tolerance_factor

LEAST_RESULTS = 3
_TOO_FEW = tr("Needs three results.")
_NOT_POSITIVE = tr("No value: with this scatter a normal distribution gives a negative strength.")
_TOLERANCE = tr("Below the 5% fractile with 75% confidence.")
_PREDICTION = tr("The 5% fractile of one more result: a prediction, with no stated confidence.")
_ON_LOGARITHMS = tr("The same on the logarithms, so it cannot be negative.")


@dataclass(frozen=True)
class Rule:
    """The outcome of one rule. Where it gives no value, `remark` says why."""

    name: Text
    """The rule, with its standard."""
    k: float | None
    """How many standard deviations below the mean the value lies. None in a rule that has no such factor."""
    fck_mpa: float | None
    """The characteristic strength, in MPa, or None where the rule gives none."""
    remark: Text
    """How the value was found, or why there is none."""


def apply_rules(campaign: Campaign, kind: str, sigma_mpa: float | None) -> dict[str, Rule]:
    """By key: `dbse`, `dbse_lognormal`, `en1990`, `en1990_lognormal` and, for concrete, `en13791`."""
    results = campaign.results_mpa
    plain, logs, known = Sample.of(results), Sample.of(np.log(results)), sigma_mpa is not None
    std = plain.std if sigma_mpa is None else sigma_mpa
    log_std = math.sqrt(math.log1p((std / plain.mean) ** 2)) if known else logs.std
    enough = known or plain.n >= LEAST_RESULTS
    standards = {
        "dbse": (
            tr("DB-SE eq. 5.3") if known else tr("DB-SE eq. 5.2"),
            tolerance_factor(plain.n, math.inf if known else None) if enough else None,
            _TOLERANCE,
        ),
        "en1990": (
            Text.verbatim("EN 1990 D7.2"),
            en1990.k_n(plain.n, known=known) if enough else None,
            _PREDICTION,
        ),
    }
    rules = {}
    for key, (name, k, remark) in standards.items():
        on_logs = formula("{name}, lognormal", name=name)
        if k is None:
            rules[key], rules[f"{key}_lognormal"] = (
                Rule(each, k, None, _TOO_FEW) for each in (name, on_logs)
            )
        else:
            rules[key] = _positive(name, k, plain.mean - k * std, remark)
            rules[f"{key}_lognormal"] = Rule(on_logs, k, math.exp(logs.mean - k * log_std), _ON_LOGARITHMS)
    if kind == "concrete":
        rules["en13791"] = _en13791(results, campaign.least_diameter_mm)
        for reading, values in campaign.readings.items():
            if rule := _en13791_indirect(reading, values, campaign.strengths_mpa):
                rules[f"en13791_{reading}"] = rule
    return rules


def _positive(name: Text, k: float | None, value: float, remark: Text) -> Rule:
    return Rule(name, k, value, remark) if value > 0 else Rule(name, k, None, _NOT_POSITIVE)


def _en13791(results: NDArray[np.float64], diameter_mm: float | None) -> Rule:
    name, sample, lowest = Text.verbatim("EN 13791"), Sample.of(results), float(results.min())
    is_thin = diameter_mm is not None and diameter_mm < en13791.SMALL_DIAMETER_MM
    needed = en13791.LEAST_SMALL_CORES if is_thin else en13791.LEAST_CORES
    if sample.n >= needed:
        remark = phrase(
            "EN 1990's k, a deviation of at least 8% of the mean, and at most the lowest core plus {M:g} "
            "MPa.",
            M=en13791.margin(lowest),
        )
        return _positive(
            name, en1990.k_n(sample.n), en13791.fck_is(sample.n, sample.mean, sample.std, lowest), remark
        )
    if not is_thin and (value := en13791.fck_is_small_region(results.tolist())):
        remark = tr("The lowest core; only for up to three members and 10 m³.")
        return Rule(name, None, value, remark)
    return Rule(name, None, None, phrase("Needs {n} cores.", n=needed))


def _en13791_indirect(reading: str, values: NDArray[np.float64], cores: NDArray[np.float64]) -> Rule | None:
    read = ~np.isnan(values)
    paired = values[read & ~np.isnan(cores)]
    if paired.size < en13791.LEAST_CORES or np.ptp(paired) == 0:
        return None
    name = formula("EN 13791, {reading}", reading=READING_NAMES[reading])
    remark = tr("A straight line from reading to strength, applied at every place.")
    return _positive(name, None, en13791.fck_is_indirect(values[read], cores[read]), remark)
