"""ACI 214.4R: from a core's strength to that of the concrete in place. Every value here is unverified."""

from collections.abc import Mapping

import numpy as np

FACTORS = {
    "slenderness_as_received": 0.130,
    "slenderness_soaked": 0.117,
    "slenderness_air_dried": 0.144,
    "slenderness_per_mpa": 4.3e-4,
    "moisture_as_received": 1.00,
    "moisture_soaked": 1.09,
    "moisture_air_dried": 0.96,
    "diameter_50": 1.06,
    "diameter_100": 1.00,
    "diameter_150": 0.98,
    "drilling": 1.06,
}
SLENDERNESS_RANGE = (0.95, 2.1)
DIAMETER_RANGE_MM = (45, 160)


def core_factor(
    f_core: float, diameter_mm: float, length_mm: float, moisture: str, factors: Mapping[str, float] = FACTORS
) -> float:
    """The factor F_l/d·F_dia·F_mc·F_d on a core's strength `f_core`, in MPa.

    ACI 214.4R (unverified: its edition and clause were not seen). `moisture` is "as-received", "soaked" or
    "air-dried".
    """
    state, sizes = moisture.replace("-", "_"), (50, 100, 150)
    loss = max(factors[f"slenderness_{state}"] - factors["slenderness_per_mpa"] * f_core, 0.0)
    F_ld = 1 - loss * max(2 - length_mm / diameter_mm, 0.0) ** 2
    F_dia = float(np.interp(diameter_mm, sizes, [factors[f"diameter_{size}"] for size in sizes]))
    return F_ld * F_dia * factors[f"moisture_{state}"] * factors["drilling"]
