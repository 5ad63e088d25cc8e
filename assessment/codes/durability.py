"""When corrosion starts, and how fast it then goes (Código Estructural, 2021, Anejo 12).

Its text was not available. The law of the square root of time is that of every such model; the rates are from
memory, and are not verified.
"""

import math
import statistics
from collections.abc import Sequence

RATES_UM_A_YEAR = {
    "XC1": 1.0,
    "XC2": 4.0,
    "XC3": 2.0,
    "XC4": 5.0,
    "XS1": 20.0,
    "XS2": 4.0,
    "XS3": 50.0,
    "XD1": 35.0,
    "XD2": 20.0,
    "XD3": 35.0,
}
"""The depth of steel that is lost once corrosion has started, by exposure class."""
CAUTION = 1.3
"""In standard deviations: corrosion is taken to start when it has reached a tenth of the bars. A choice."""
ASSUMED_COV = 0.2
"""Of a depth or a cover with fewer than three readings."""
_LEAST_COV = 0.1


def age_at_initiation_years(
    *, cover_mm: Sequence[float], depth_mm: Sequence[float], age_years: float
) -> float:
    """The age at which a front that is `depth_mm` deep at `age_years` reaches the bars: t·(c/x)².

    The front is that of carbonation, or of the critical content of chlorides under a constant diffusion. Both
    advance as √t. The ratio c/x is lognormal, from the scatter of the readings, and is taken low.
    """
    cover, depth = statistics.fmean(cover_mm), statistics.fmean(depth_mm)
    if depth == 0:
        return math.inf
    of_cover, of_depth = _log_variance(cover_mm), _log_variance(depth_mm)
    median = cover / depth * math.exp((of_depth - of_cover) / 2)
    # Scattered depths move their median down, which must never put off the start.
    cautious = min(median * math.exp(-CAUTION * math.sqrt(of_cover + of_depth)), cover / depth)
    return age_years * cautious**2


def _log_variance(readings: Sequence[float]) -> float:
    cov = statistics.stdev(readings) / statistics.fmean(readings) if len(readings) > 2 else ASSUMED_COV
    return math.log1p(max(cov, _LEAST_COV) ** 2)
