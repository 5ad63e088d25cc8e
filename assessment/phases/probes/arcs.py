"""Second design points close beside the first, where a force that is not resisted changes the resistance.

In shear, other bars count once the moment changes sign, and the struts give way under a great axial force.
The failure region then has a lobe so near the first design point that a probe's failure seems explained. So g
is also tried along arcs at the distance β, from the design point towards where each such force grows or
falls.
"""

import numpy as np

from assessment.core.arrays import Array, Mask
from assessment.phases.cases.extremes import axes_of
from assessment.phases.limit_state import THETA_R, LimitState, Rows
from assessment.phases.probes.drivers import action_drivers, force_slopes, lengths, towards

_ANGLES = np.radians([10, 22, 38, 58, 76])
_SECANT = 3.0
_NOTICEABLE = 0.02
_OF_THE_PLANE = 0.6
"""A smooth surface that bends towards the origin still keeps this part of the tangent plane's margin."""
_BELOW_THE_PLANE, _NEAR_FAILURE = 0.03, 0.35
"""In β. A point hints at a lobe if it is so far below that, and so near failure."""


def lobes(state: LimitState, rows: Rows, beta: Array, alpha: Array) -> tuple[Rows, Array]:
    """The point of each arc that hints most at a lobe, if any does. `beta` and `alpha` are of `rows`."""
    mode = state.group.failure_mode
    axes = [axis for axis in axes_of(state.cases, mode) if not axis @ mode.side_weights[:, 0]]
    own = np.flatnonzero((beta > 0) & (alpha[THETA_R] > 0))
    if not axes or not own.size:
        return rows.take(own[:0]), alpha[:, :0]
    rows, beta, alpha, drivers = (
        rows.take(own),
        beta[own],
        alpha[:, own],
        list(action_drivers(state, _SECANT)),
    )
    ways = [
        force_slopes(state, drivers, towards(state, rows, axis[:, None] * np.ones(own.size))) for axis in axes
    ]
    ways.append(-1.0 * np.isin(state.names, list(state.concretes))[:, None] * np.ones(own.size))
    across, each = np.hstack(ways), np.tile(np.arange(own.size), len(ways))
    across -= alpha[:, each] * (alpha[:, each] * across).sum(axis=0)
    across /= np.maximum(lengths(across), 1e-300)
    # (variables, angles, arcs)
    points = beta[each] * (
        np.sin(_ANGLES)[:, None] * across[:, None] - np.cos(_ANGLES)[:, None] * alpha[:, None, each]
    )
    g = state.margin(points.reshape(len(alpha), -1), rows.take(np.tile(each, len(_ANGLES)))).reshape(
        len(_ANGLES), -1
    )
    distance = g * (alpha[THETA_R] / state.theta_R_log_std[rows.check])[each]
    by_plane = (1 - np.cos(_ANGLES))[:, None] * beta[each]
    distance[~((distance < by_plane * _OF_THE_PLANE - _BELOW_THE_PLANE) & (distance < _NEAR_FAILURE))] = (
        np.inf
    )
    arcs = np.flatnonzero(distance.min(axis=0) < np.inf)
    return rows.take(each[arcs]), points[:, distance.argmin(axis=0)[arcs], arcs]


def has_steps(state: LimitState, rows: Rows, u: Array) -> Mask:
    """Whether the utilisation at `u` changes noticeably on reversing the forces that are not resisted."""
    weights = state.group.failure_mode.side_weights
    if all(weights[row, 0] for row in state.group.failure_mode.pushed):
        return np.zeros(len(rows.check), dtype=bool)
    values, forces = state.values(u, rows.check), state.forces_at(u, rows)
    before, after = (
        state.log_utilisation(values, each, rows.check)
        for each in (forces, np.where(weights > 0, forces, -forces))
    )
    return np.abs(after - before) > _NOTICEABLE
