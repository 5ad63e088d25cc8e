"""The diagonal cracking of a joint with no ties: Circolare 2019 C8.7.2.3.5. Units are N, mm and MPa."""

import numpy as np

from assessment.core.arrays import Array


def cracking_stress(*, fc: float, sigma: Array) -> Array:
    """The shear stress in MPa at which the principal tension is 0.3·√f_c (Circolare 2019 C8.7.2.3.5).

    `sigma` is the compression of the column above, in MPa.
    """
    tension = 0.3 * np.sqrt(fc)
    return np.sqrt(tension * np.maximum(tension + sigma, 0.0))
