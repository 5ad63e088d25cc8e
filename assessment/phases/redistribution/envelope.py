"""The residual forces that a check without a hinge must bear: with each hinge yielding or staying elastic.

Bars may be stronger than their design value. A symmetric joint gives its column no moment while both beams
are elastic, nor once both have yielded, but it does when one yields first.
"""

from itertools import product

import numpy as np

from assessment.core.arrays import Array, Indices
from assessment.demand.effects import FORCES
from assessment.phases.redistribution.points import M_LATERAL, V_LATERAL, M, N, T, V

_NEAREST = 6
"""So many hinges are tried in every combination. Each of the others yields or not, whichever is worse."""
_FAINT = 0.05
_REGULARISATION = 1e-6


def directions(*, is_bending: bool, is_column: bool, is_spatial: bool) -> Array:
    """(directions, FORCES): the sums of forces whose extremes are sought."""
    unit = np.eye(len(FORCES))
    if is_bending:
        own = [unit[M], *([unit[N]] if is_column else [])]
        own += [unit[M_LATERAL], unit[M] + unit[M_LATERAL], unit[M] - unit[M_LATERAL]] * is_spatial
    else:
        own = [unit[V], *([unit[V_LATERAL], unit[T]] if is_spatial else [])]
    return np.vstack([own, np.negative(own)])


def any_direction() -> Array:
    """For an element, whose mode may read any force."""
    both = [directions(is_bending=each, is_column=True, is_spatial=True) for each in (True, False)]
    return np.vstack(both)


def extreme_rotations(stiffness: Array, rotations: Array, influence: Array, sums: Array) -> Array:
    """(directions, points, hinges): the rotations that make each of `sums` greatest at each point.

    `influence` is (hinges, FORCES, points), for a unit rotation.
    """
    effect = np.einsum("df,hfp->dph", sums, influence)
    sizes = np.abs(effect).max(axis=(0, 1)) * rotations
    near = np.argsort(-sizes, kind="stable")[:_NEAREST]
    near = near[sizes[near] > _FAINT * sizes.max()]
    found = np.where(effect > 0, rotations, 0.0)
    if near.size:
        subsets = _yielding_alone(stiffness, rotations, near)
        found[..., near] = subsets[(effect[..., near] @ subsets.T).argmax(axis=-1)]
    return found


def _yielding_alone(stiffness: Array, rotations: Array, near: Indices) -> Array:
    """(subsets, near): when some stay elastic, the others turn as far as keeps their own moments."""
    yields = np.array(list(product((1.0, 0.0), repeat=len(near))))
    own, whole = stiffness[np.ix_(near, near)], rotations[near]
    held = yields * (((1 - yields) * whole) @ own.T)
    matrices = yields[:, :, None] * own * yields[:, None]
    matrices += np.eye(len(near)) * own.diagonal() * (_REGULARISATION + 1 - yields)[:, None]
    return np.asarray(yields * np.maximum(whole + np.linalg.solve(matrices, held[..., None])[..., 0], 0))
