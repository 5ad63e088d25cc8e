"""The direction in standard space in which the actions raise a force fastest.

A force is a sum of actions times their effects, so that direction needs no evaluation of the section.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from assessment.core.arrays import Array
from assessment.phases.limit_state import THETA_E, THETA_R, LimitState, Rows, model_factor_name

STRENGTH_SCATTER = 0.05
"""About what each material adds to the deviation of ln R: all of a beam's, a third of a column's."""
_AIM_SECANT = 4.0
"""In standard deviations. So long a secant stands for the tangent at a usual design point, near 2."""


class Driver(NamedTuple):
    """A variable that sizes an action: the action itself, or its model uncertainty."""

    column: int
    """Of the action, in the cases."""
    row: int
    """Of the variable, in u."""
    upward: float
    """Its rise for each standard deviation above the median."""
    downward: float
    """Its fall for each one below. The two differ, as the tails of actions are far from symmetric."""


def action_drivers(state: LimitState, secant: float) -> Iterator[Driver]:
    """Every driver, with its slopes taken over `secant` standard deviations on each side of the median."""
    steps = np.array([-secant, 0.0, secant])
    for column in sorted(set(state.carriers)):
        action = state.cases.actions[column]
        for name in (action, model_factor_name(action)):
            if name in state.variables:
                low, median, high = np.asarray(state.variables[name].from_standard(steps))
                upward, downward = (high - median) / secant, (median - low) / secant
                yield Driver(column, state.names.index(name), upward, downward)


def towards(state: LimitState, rows: Rows, direction: Array) -> Array:
    """(actions, m): how far a unit of each action's variables moves the forces along `direction`."""
    effects = state.cases.effects(rows.station, rows.case)
    return np.einsum("fam,fm->am", effects, direction) * state.scale(rows.case)


def force_slopes(state: LimitState, drivers: list[Driver], effects: Array) -> Array:
    """How far a unit step of each variable raises a force, (variables, rows); negative if it must fall.

    `effects` is what `towards` gives.
    """
    if state.cases.families:
        effects = np.equal.outer(np.arange(len(effects)), state.carriers) @ effects
    slopes = np.zeros((len(state.names), effects.shape[1]))
    if drivers:
        column, row, upward, downward = (np.array(each) for each in zip(*drivers, strict=True))
        own = effects[column]
        slopes[row] = own * np.where(own > 0, upward[:, None], downward[:, None])
    return slopes


def lengths(vectors: Array) -> Array:
    """Of each column."""
    return np.sqrt((vectors**2).sum(axis=0))


def aims(state: LimitState, rows: Rows, design_reach: Array) -> tuple[Array, Array]:
    """A guess at the direction of each row's design point on its side, and the scatter of its reach.

    A reach is how far the forces go towards that side, and `design_reach` is that of the design forces. The
    guess is FORM's first step on resistance less reach, with a resistance of about the design reach.
    """
    assert state.sides is not None
    towards_side = towards(state, rows, state.sides[:, rows.check])
    aim = force_slopes(state, list(action_drivers(state, _AIM_SECANT)), towards_side)
    scatter = lengths(aim)
    aim[THETA_R] = -state.theta_R_log_std[rows.check] * design_reach
    aim[THETA_E] = state.theta_E.log_std * design_reach
    for name in state.knowledge.strengths:
        aim[state.names.index(name)] = -STRENGTH_SCATTER * design_reach
    return aim / np.maximum(lengths(aim), 1e-300), scatter
