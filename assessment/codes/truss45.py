"""The 45° truss of NTC 2008 4.1.2.1.3.2 as Mariotti's thesis applies it: no concrete term. N, mm and MPa."""

import numpy as np

from assessment.core.arrays import Array
from assessment.core.working import step


def VRsd(*, d: Array, Asw_fywd_per_s: Array) -> Array:
    """NTC 2008 eq. 4.1.18: the resistance of the stirrups in N, from their design force in N/mm."""
    return step("V~Rsd~", 0.9 * d * Asw_fywd_per_s, "N", "4.1.2.1.3.2")


def VRcd(*, fcd: Array, bw: Array, d: Array, sigma_cp: Array | float = 0.0) -> Array:
    """NTC 2008 eq. 4.1.19: the resistance of the struts, in N.

    `sigma_cp` is the mean stress on the gross section, positive in compression.
    """
    return step("V~Rcd~", 0.9 * d * bw * alpha_c(sigma_cp / fcd) * 0.5 * fcd / 2, "N", "4.1.2.1.3.2")


def alpha_c(ratio: Array) -> Array:
    """NTC 2008 4.1.2.1.3.2: α_c by σ_cp/f_cd. It is 1 with no compression, 1.25 from 0.25 to 0.5, 0 at 1."""
    rising_then_falling = np.minimum(1 + np.maximum(ratio, 0), 2.5 * (1 - ratio))
    return step("α~c~", np.clip(rising_then_falling, 0, 1.25), "", "4.1.2.1.3.2")
