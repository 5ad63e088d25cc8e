"""Loss of bar section by corrosion at a constant current (DB-SE D.4.4 asks for a model and prints none)."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

MM_A_YEAR = 0.0116
"""Faraday's law for iron: the mean depth of steel lost under 1 µA/cm²."""


def diameter_loss_mm(rate_ua_cm2: ArrayLike, years: float, attack_factor: float) -> NDArray[np.float64]:
    """The diameter that a bar loses in `years`, in mm, under a current density in µA/cm².

    This is Faraday's law, and no clause of a code. `attack_factor` is 2 for uniform corrosion, which takes
    both sides of the bar, and more for pitting.
    """
    return attack_factor * MM_A_YEAR * max(years, 0.0) * np.asarray(rate_ua_cm2, dtype=float)


def remaining_area(area_loss: ArrayLike, diameter_ratio_lost: ArrayLike) -> NDArray[np.float64]:
    """The fraction left of a bar that has lost `area_loss`, and then a further part of its first diameter."""
    diameter = np.sqrt(np.maximum(1 - np.asarray(area_loss, dtype=float), 0.0)) - diameter_ratio_lost
    return np.maximum(diameter, 0.0) ** 2
