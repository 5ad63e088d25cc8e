"""The JCSS Probabilistic Model Code, part 3, in its web edition: priors for materials and dimensions."""

import math

import numpy as np

# Grade: m′, n′ and s′ of the logarithm of standard cylinders at 28 days, in MPa (3.1).
READY_MIXED = {15: (3.40, 3, 0.14), 25: (3.65, 3, 0.12), 35: (3.85, 3, 0.09), 45: (3.98, 3, 0.07)}
PRECAST = {25: (3.80, 3, 0.09), 35: (3.95, 3, 0.08), 45: (4.08, 4, 0.07), 55: (4.15, 4, 0.05)}
CONCRETE_DOF = 10
YIELD_STD_MPA = 30.0
"""Of reinforcement, whose mean is two of them above the nominal value (3.2)."""
BAR_AREA_COV = 0.02
"""The coefficient of variation of a bar's area (3.2)."""
COVER_STD_MM = 10.0
"""The standard deviation of the cover, in mm (3.10)."""
_LAMBDA = 0.96
_PLACING_COV = 0.06


def concrete_in_situ(
    fck: float, *, precast: bool = False, age_days: float = 28
) -> tuple[float, float, float]:
    """JCSS 3.1: m′, n′ and s′ of the logarithm of the strength in place, in MPa, for a grade `fck`.

    The strength is f_c = a₂·f_c0^λ·Y₁, and the prior is linear between the grades. a₁, the loss under
    sustained load, is left out: a core's test does not show it.
    """
    table = PRECAST if precast else READY_MIXED
    m, n, s = (float(np.interp(fck, list(table), column)) for column in zip(*table.values(), strict=True))
    a2, placing = 0.6 + 0.12 * math.log(age_days), math.log1p(_PLACING_COV**2)
    return _LAMBDA * m + math.log(a2) - placing / 2, n, math.sqrt((_LAMBDA * s) ** 2 + placing)


def size_std_mm(size_mm: float) -> float:
    """JCSS 3.10: the ordinary standard deviation of an external dimension, both in mm."""
    return min(4 + 0.006 * size_mm, 10.0)
