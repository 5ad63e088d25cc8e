"""ACI 440.2R-08, bonded FRP in bending. Units are mm and MPa."""

import numpy as np

from assessment.core.arrays import Array


def debonding_strain(*, fc: Array, Ef: Array, thickness: Array, eps_fu: Array) -> Array:
    """The tensile strain at which FRP debonds, as a positive number (ACI 440.2R-08 eq. 10-2).

    `fc` and `Ef` are in MPa. `thickness` is that of all the plies, in mm, and `eps_fu` the strain at rupture.
    """
    return np.minimum(0.41 * np.sqrt(fc / (Ef * thickness)), 0.9 * eps_fu)
