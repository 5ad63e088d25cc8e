"""EN 13791:2019: the in-situ strength of concrete, in MPa, positive in compression.

The standard was seen in secondary sources only, so no clause is cited.
"""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from assessment.codes.en1990 import k_n, predictive_factor

LEAST_CORES = 8
"""The fewest cores from which `fck_is` may be found."""
LEAST_SMALL_CORES = 12
"""The same for cores thinner than `SMALL_DIAMETER_MM`."""
SMALL_DIAMETER_MM = 75
"""Below it, `LEAST_SMALL_CORES` are needed."""
SHORT_CORE_FACTOR = 0.82
"""The strength of a 2:1 core over that of a 1:1 core."""
_LEAST_COV = 0.08
_LEAST_RESIDUAL_MPA = 2.0
_SMALL_REGION_RANGE = 0.15


def length_factor(slenderness: float, short: float = SHORT_CORE_FACTOR) -> float | None:
    """EN 13791:2019: the factor that gives the strength of a 2:1 core, from length over diameter.

    It is `short` for a 1:1 core, and None for one that is neither 2:1 nor 1:1.
    """
    if 1.95 <= round(slenderness, 2) <= 2.05:
        return 1.0
    return short if 0.90 <= round(slenderness, 2) <= 1.10 else None


def margin(lowest: float) -> float:
    """EN 13791:2019: the margin M in MPa, by which f_ck,is may exceed the `lowest` core."""
    return 1.0 + (lowest >= 12) + (lowest >= 16) + (lowest >= 20)


def deviation(mean: float, s: float) -> float:
    """EN 13791:2019: the standard deviation to use, in MPa: the cores' `s`, or 8% of the mean if more."""
    return max(s, _LEAST_COV * mean)


def fck_is(n: int, mean: float, s: float, lowest: float) -> float:
    """EN 13791:2019: the characteristic in-situ strength in MPa, from `n` cores, eight or more.

    `mean`, `s` and `lowest` are their mean, standard deviation and least value.
    """
    return min(mean - k_n(n) * deviation(mean, s), lowest + margin(lowest))


def fck_is_small_region(cores: Sequence[float]) -> float | None:
    """EN 13791:2019: the strength in MPa of up to three members and 10 m³, which is the lowest core.

    It is None if the cores are fewer than three, or their range is over 15% of their mean.
    """
    spread = (max(cores) - min(cores)) * len(cores) / sum(cores)
    return min(cores) if len(cores) >= 3 and spread <= _SMALL_REGION_RANGE else None


def fck_is_indirect(readings: NDArray[np.float64], cores: NDArray[np.float64]) -> float:
    """EN 13791:2019: the characteristic in-situ strength in MPa, from indirect tests and some cores.

    A straight line is fitted through the cores. `readings` has a value for every place, in any unit, and
    `cores` has NaN where no core was taken.
    """
    paired = ~np.isnan(cores)
    n, m = int(paired.sum()), len(cores)
    predicted = np.polyval(np.polyfit(readings[paired], cores[paired], 1), readings)
    s_c2 = max(float(np.square(cores - predicted)[paired].sum()) / (n - 2), _LEAST_RESIDUAL_MPA**2)
    s_e2 = float(predicted.var(ddof=1))
    n_eff = (s_c2 + s_e2) ** 2 / (s_c2**2 / (n - 2) + s_e2**2 / (m - 1))
    lowest = float(min(cores[paired].min(), predicted.min()))
    by_scatter = float(predicted.mean()) - predictive_factor(n_eff + 1) * math.sqrt(s_c2 + s_e2)
    return min(by_scatter, lowest + margin(lowest))
