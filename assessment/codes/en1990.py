"""EN 1990:2002 Annex D: a characteristic value from tests. Table D1 was seen in secondary sources only."""

import math

from scipy import special

_KNOWN = {1: 2.31, 2: 2.01, 3: 1.89, 4: 1.83, 5: 1.80, 6: 1.77, 8: 1.74, 10: 1.72, 20: 1.68, 30: 1.67}
_UNKNOWN = {3: 3.37, 4: 2.63, 5: 2.33, 6: 2.18, 8: 2.00, 10: 1.92, 20: 1.76, 30: 1.73}


def predictive_factor(n: float, *, known: bool = False) -> float:
    """The formula behind EN 1990:2002 Table D1, for `n` results. It has no unit.

    One more result is below mean − k·s with a probability of 5%. `known` says that the scatter is known
    beforehand, and not estimated from the results.
    """
    quantile = special.ndtri(0.95) if known else special.stdtrit(n - 1, 0.95)
    return float(quantile) * math.sqrt(1 + 1 / n)


def k_n(n: int, *, known: bool = False) -> float:
    """EN 1990:2002 D7.2, Table D1: the factor k_n of the 5% characteristic value, from `n` results.

    The coefficient of variation is `known`, or else estimated. An `n` that the table lacks takes the formula.
    """
    return (_KNOWN if known else _UNKNOWN).get(n) or predictive_factor(n, known=known)
