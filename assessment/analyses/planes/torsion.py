"""What the twist of the floors adds to a plane model's displacement: the extended N2 method."""

import numpy as np

from assessment.demand.levels import LIGHT
from assessment.demand.space_earthquake.shaking import Shaking

_HELD = 0.1
"""A floor that moves less than this part of the one that moves most, as over a basement, does not count."""


def torsion_factor(shaking: Shaking, axis: int) -> float:
    """The greatest sway of a column's head over that of its floor's centre of mass, and at least 1.

    Both come from the elastic analysis by response spectrum, with the two components joined by their root sum
    of squares (EN 1998-1:2004 4.3.3.4.2.7; Fajfar, Marušić and Peruš, 2005). Only the column's has the
    accidental torsion (4.3.3.3.3). With no spectrum there is no target to raise.
    """
    if shaking.site.spectrum is None:
        return 1.0
    bodies, layout, direction = shaking.bodies, shaking.model.layout, shaking.components[axis].direction
    moved = shaking.solution.displacements
    of_centres = shaking.peaks(bodies.masses.motions(shaking.solver.frame, moved)[..., :2] @ direction)
    weights = np.maximum(bodies.by_level(bodies.weights_kn), 1e-30)
    centres = (
        bodies.by_level(bodies.weights_kn * np.hypot(*(each.magnitudes for each in of_centres))) / weights
    )
    heads = [member.end for member in layout.members if member.kind == "column"]
    sways = np.hypot(*(each.sizes for each in shaking.peaks(moved[:, heads, :2] @ direction)))
    edges = np.zeros(len(centres))
    np.maximum.at(edges, [layout.joints[joint].level - 1 for joint in heads], sways)
    counts = (weights >= LIGHT * weights.max()) & (centres > max(_HELD * centres.max(), 1e-12))
    return float((edges[counts] / centres[counts]).max(initial=1.0))
