"""Strengths that are more likely to be a wrong unit or a slip than a result."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from assessment.core.text import Text
from assessment.core.wording import phrase


class Range(NamedTuple):
    each: tuple[float, float]
    median: tuple[float, float]
    median_without_unit: tuple[float, float]
    """Narrower: 90 is strong concrete in MPa, and very weak concrete in kg/cm²."""


_STEEL = Range((80, 2500), (150, 2000), (150, 1000))
RANGES = {
    "concrete": Range((0.5, 200), (3, 130), (5, 70)),
    "rebar": _STEEL,
    "steel": _STEEL,
    "cfrp": Range((100, 10_000), (300, 7000), (300, 7000)),
}


def doubt_about(
    strengths_mpa: NDArray[np.float64], kind: str, unit: str | None
) -> tuple[int | None, Text] | None:
    """The position of the result at fault, or None for them all, and the cause."""
    limits, median = RANGES[kind], float(np.nanmedian(strengths_mpa))
    if (empty := np.flatnonzero(strengths_mpa <= 0)).size:
        return int(empty[0]), phrase(
            "a strength must be positive, not {value:g}", value=strengths_mpa[empty[0]]
        )
    low, high = limits.median if unit else limits.median_without_unit
    if not low <= median <= high:
        read = (
            phrase("read in {unit}, the results are about {median:.4g} MPa", unit=unit, median=median)
            if unit
            else phrase("no unit is given, and the results are about {median:.4g}", median=median)
        )
        return None, phrase(
            "{read}, outside the plausible {low:g} to {high:g} MPa for {kind}",
            read=read,
            low=low,
            high=high,
            kind=kind,
        )
    low, high = limits.each
    if (outside := np.flatnonzero((strengths_mpa < low) | (strengths_mpa > high))).size:
        value = strengths_mpa[outside[0]]
        return int(outside[0]), phrase(
            "{value:.4g} MPa is outside the plausible {low:g} to {high:g} MPa",
            value=value,
            low=low,
            high=high,
        )
    return None


def with_remedy(index: int | None, cause: Text) -> Text:
    """A doubt about a file's results, with the option that settles it. A list of results has no options."""
    if index is None:
        return phrase("{cause}; name their unit with `unit` (MPa, kg/cm2, psi)", cause=cause)
    return phrase("{cause}; mend it, or leave it out with `exclude`", cause=cause)
