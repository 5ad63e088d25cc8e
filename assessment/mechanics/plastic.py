"""Plastic hinges in an elastic structure, and its collapse once it is rigid and plastic."""

from dataclasses import dataclass

import numpy as np
from scipy import linalg, sparse

from assessment.core.arrays import Array, Indices

_HARDENING = 1e-8
"""Of each hinge's own stiffness. It keeps the rotations of a mechanism finite."""
_OVERLOAD = 1e-6
"""A hinge whose hardening carries this part of its resistance has turned a hundred times too far."""
_FIRST_STEP, _GROWTH, _MOST_STEPS = 1e-3, 1.15, 70
_GREATEST_FACTOR, _GREATEST_FORCE = 1e3, 1e8
_ALL_AT_ONCE, _MOST_ROUNDS = 4000, 60
_BROKEN, _NEARLY_BROKEN = 2e-3, 0.05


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
            return rotations, levels
        levels[runs_away] += step
        step *= _GROWTH
    return np.zeros(len(moments)), levels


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


def collapse(conditions: Conditions, loads: Array) -> Collapse:
    """The static theorem: the greatest factor on `loads` that some residual forces make admissible.

    Few conditions bind, so the programme starts with one of each group, and adds those that its answer
    breaks.
    """
    from scipy.optimize import linprog

    matrix, limits = sparse.hstack([conditions.matrix, loads[:, None]], format="csr"), conditions.limits
    count = conditions.equilibrium.shape[0]
    balance = sparse.hstack([conditions.equilibrium, sparse.csr_array((count, 1))])
    cost = np.append(np.zeros(matrix.shape[1] - 1), -1.0)
    bounds = [(-_GREATEST_FORCE, _GREATEST_FORCE)] * (len(cost) - 1) + [(0, _GREATEST_FACTOR)]
    sizes = np.maximum(limits, 1e-3 * limits.mean() + 1e-9)
    rows = (
        np.arange(len(limits))
        if len(limits) <= _ALL_AT_ONCE
        else _worst_of_each(loads / sizes, conditions.groups)
    )
    for _ in range(_MOST_ROUNDS):
        found = linprog(cost, matrix[rows], limits[rows], balance, np.zeros(count), bounds, method="highs")
        if not found.success:
            break
        excess = (matrix @ found.x - limits) / sizes
        if excess.max() < _BROKEN:
            work, factor = np.zeros(len(limits)), float(found.x[-1])
            work[rows] = -found.ineqlin.marginals * sizes[rows]
            return Collapse(factor if factor < _GREATEST_FACTOR else np.inf, work / max(work.sum(), 1e-300))
        worst = _worst_of_each(excess, conditions.groups)
        rows = np.union1d(rows, worst[excess[worst] > -_NEARLY_BROKEN])
    return Collapse(np.nan, np.zeros(len(limits)))


def _worst_of_each(values: Array, groups: Indices) -> Indices:
    order = np.lexsort((-values, groups))
    return order[np.unique(groups[order], return_index=True)[1]]
