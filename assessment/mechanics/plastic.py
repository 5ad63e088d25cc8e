"""Plastic hinges in an elastic structure, and its collapse once it is rigid and plastic."""

from dataclasses import dataclass

import numpy as np
from scipy import linalg, sparse
from scipy.optimize import linprog, nnls

from assessment.core.arrays import Array

_HARDENING = 1e-8
"""Of each hinge's own stiffness. It keeps the rotations finite in a mechanism, and so shows that there is one."""
_OVERLOAD = 1e-6
"""A hinge whose hardening carries this part of its resistance has turned a hundred times too far."""
_FIRST_STEP, _GROWTH, _MOST_STEPS = 1e-3, 1.15, 70
_GREATEST_FACTOR = 1e3


def least_rotations(stiffness: Array, excess: Array) -> Array:
    """The rotations θ ≥ 0 that take every excess moment away, each only where its hinge then just yields.

    `stiffness[i, j]` is the moment that a unit rotation of hinge j takes from hinge i. These rotations leave
    the least residual energy, which is the state that an elastic and perfectly plastic structure reaches.
    """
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


def collapse(
    equilibrium: sparse.csr_array, conditions: sparse.csr_array, loads: Array, limits: Array
) -> Collapse:
    """The static theorem: the greatest λ with λ·`loads` + `conditions`·s ≤ `limits` and `equilibrium`·s = 0."""
    count = conditions.shape[1]
    found = linprog(
        np.append(np.zeros(count), -1.0),
        A_ub=sparse.hstack([conditions, loads[:, None]]),
        b_ub=limits,
        A_eq=sparse.hstack([equilibrium, sparse.csr_array((equilibrium.shape[0], 1))]),
        b_eq=np.zeros(equilibrium.shape[0]),
        bounds=[(None, None)] * count + [(0, _GREATEST_FACTOR)],
        method="highs",
    )
    if not found.success:
        return Collapse(np.nan, np.zeros(len(limits)))
    work = -found.ineqlin.marginals * np.maximum(limits, 1e-9)
    factor = float(found.x[-1])
    return Collapse(factor if factor < _GREATEST_FACTOR else np.inf, work / max(work.sum(), 1e-300))
