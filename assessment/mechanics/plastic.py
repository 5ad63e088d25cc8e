"""Plastic hinges in an elastic structure, and its collapse once it is rigid and plastic."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import linalg, sparse

from assessment.core.arrays import Array, Indices

_HARDENING = 1e-8
"""Of each hinge's own stiffness. It keeps the rotations of a mechanism finite."""
_OVERLOAD = 1e-6
"""A hinge whose hardening carries this part of its resistance has turned a hundred times too far."""
_AT_REST = 1e-6
"""Of the greatest rotation in a mechanism. A hinge that turns less has no part in it."""
_FIRST_STEP, _GROWTH, _MOST_STEPS = 1e-3, 1.15, 70
_GREATEST_FACTOR = 1e3
_MOST_ROUNDS, _MOST_PIVOTS = 60, 20_000
_BROKEN = 2e-3


def least_rotations(stiffness: Array, excess: Array) -> Array:
    """The rotations θ ≥ 0 that take every excess moment away, each only where its hinge then just yields.

    `stiffness[i, j]` is the moment that a unit rotation of hinge j takes from hinge i. These rotations leave
    the least residual energy, which is the state that an elastic and perfectly plastic structure reaches.
    """
    from scipy.optimize import nnls

    scale = np.sqrt(stiffness.diagonal())
    unit = (stiffness + stiffness.T) / (2 * np.outer(scale, scale))
    lower = linalg.cholesky(unit + _HARDENING * np.eye(len(unit)), lower=True)
    target = linalg.solve_triangular(lower, excess / scale, lower=True)
    return np.asarray(nnls(lower.T, target, maxiter=30 * len(unit))[0] / scale)


def shake_down(stiffness: Array, moments: Array, resistances: Array, level: float) -> tuple[Array, Array]:
    """The least rotations that bring `moments` down to `level` times `resistances`, and each hinge's level.

    Where hinges would form a mechanism, no rotation can do so. Their level is raised until it no longer
    forms.
    """
    levels, step = np.full(len(moments), level), _FIRST_STEP
    for _ in range(_MOST_STEPS):
        rotations = least_rotations(stiffness, moments - levels * resistances)
        runs_away = _HARDENING * stiffness.diagonal() * rotations > _OVERLOAD * resistances
        if not runs_away.any():
            return _in_fewest_hinges(stiffness, rotations), levels
        levels[runs_away] += step
        step *= _GROWTH
    return np.zeros(len(moments)), levels


def _in_fewest_hinges(stiffness: Array, rotations: Array) -> Array:
    """Rotations with the same moments, whose hinges would form no mechanism as pins.

    Hinges that tie, as the corners of a symmetric portal do, may share a rotation in any proportion. The
    slightest imperfection gives all of it to one, and the other unloads.
    """
    turning = np.flatnonzero(rotations)
    if turning.size < 2:
        return rotations
    own, scale = stiffness[np.ix_(turning, turning)], np.sqrt(stiffness.diagonal()[turning])
    values, vectors = np.linalg.eigh((own + own.T) / (2 * np.outer(scale, scale)))
    motions, scaled = vectors[:, values < _HARDENING].T, rotations[turning] * scale
    while len(motions):
        motion, motions = motions[0] / np.abs(motions[0]).max(), motions[1:]
        moving = np.flatnonzero(np.abs(motion) > _AT_REST)
        closed = moving[np.abs(scaled[moving] / motion[moving]).argmin()]
        scaled = np.maximum(scaled - motion * scaled[closed] / motion[closed], 0.0)
        scaled[closed] = 0.0
        motions = motions - np.outer(motions[:, closed], motion / motion[closed])
        # Rounding must not open again a hinge that is closed.
        motions[:, closed] = 0.0
    found = np.zeros(len(rotations))
    found[turning] = scaled / scale
    return found


@dataclass(frozen=True)
class Collapse:
    factor: float
    """On the loads. It is infinite if no mechanism forms."""
    work: Array
    """The part of the mechanism's work that each condition of yield does."""


@dataclass(frozen=True)
class Conditions:
    """Residual forces s with `equilibrium`·s = 0 are admissible while the loads + `matrix`·s ≤ `limits`."""

    equilibrium: sparse.csr_array
    matrix: sparse.csr_array
    limits: Array
    groups: Indices
    """Conditions of one group are alike, so only the worst of them need be added at a time."""


def collapse(conditions: Conditions, cases: Sequence[Array], outline: Indices) -> Collapse:
    """The static theorem: the greatest factor on the worst of `cases` that residual forces make admissible.

    Each case gives the loads' part in every condition. The conditions of `outline` rank the cases. The worst
    is then solved in full, by adding those that its answer breaks, since few of them bind.
    """
    sizes = np.maximum(conditions.limits, 1e-3 * conditions.limits.mean() + 1e-9)
    rough = [_within(conditions, loads, outline) for loads in cases]
    worst = int(np.argmin([each[0] for each in rough]))
    rows, (factor, used, marginals) = outline, rough[worst]
    for _ in range(_MOST_ROUNDS):
        excess = (used - conditions.limits) / sizes
        if not excess.max() >= _BROKEN:
            work = np.zeros(len(sizes))
            work[rows] = -marginals * sizes[rows]
            return Collapse(np.inf if factor >= _GREATEST_FACTOR else factor, work / max(work.sum(), 1e-300))
        broken = _worst_of_each(excess, conditions.groups)
        rows = np.union1d(rows, broken[excess[broken] > 0])
        factor, used, marginals = _within(conditions, cases[worst], rows)
    return Collapse(np.nan, np.zeros(len(sizes)))


def _within(conditions: Conditions, loads: Array, rows: Indices) -> tuple[float, Array, Array]:
    """The greatest factor that these rows admit, what it asks of every condition, and the rows' prices."""
    from scipy.optimize import linprog

    count, unknowns = conditions.equilibrium.shape
    found = linprog(
        np.append(np.zeros(unknowns), -1.0),
        sparse.hstack([conditions.matrix[rows], loads[rows, None]]),
        conditions.limits[rows],
        sparse.hstack([conditions.equilibrium, sparse.csr_array((count, 1))]),
        np.zeros(count),
        np.vstack([np.tile([-np.inf, np.inf], (unknowns, 1)), [0, _GREATEST_FACTOR]]),
        method="highs",
        options={"maxiter": _MOST_PIVOTS},
    )
    if not found.success:
        return np.nan, np.full(len(loads), np.nan), np.zeros(len(rows))
    return float(found.x[-1]), conditions.matrix @ found.x[:-1] + found.x[-1] * loads, found.ineqlin.marginals


def _worst_of_each(values: Array, groups: Indices) -> Indices:
    order = np.lexsort((-values, groups))
    return order[np.unique(groups[order], return_index=True)[1]]
