"""The station and case of each check that are worst at a given point of standard space."""

import numpy as np

from assessment.core.arrays import Array, Indices
from assessment.phases.cases.worst import worst_case
from assessment.phases.limit_state import LimitState, Rows, bounded_log, model_factor_name

# In standard deviations. The worked example's design point has the imposed load at 1.6, the permanent loads
# at 0.1 and 1.5, and the strengths at −0.2 and −1.1.
_USUAL_VARIABLE_ACTION, _USUAL_PERMANENT_LOAD, _USUAL_STRENGTH = 2.0, 0.5, -0.7


def usual_point(state: LimitState) -> Array:
    """High variable actions on a somewhat weak section: where most design points lie."""
    point = np.zeros(len(state.names))
    for row, name in enumerate(state.names):
        if name in state.knowledge.strengths:
            point[row] = _USUAL_STRENGTH
        elif name in state.cases.actions:
            point[row] = _USUAL_PERMANENT_LOAD if name in state.knowledge.loads else _USUAL_VARIABLE_ACTION
    return point


def worst_rows(
    state: LimitState, checks: Indices, points: Array, below: Array | None = None
) -> tuple[Rows, Array]:
    """For each check at its column of `points`, the row with the least g, and that g.

    Where no row has a g `below` the check's value, any is returned. `state` has no sides.
    """
    values, by_models = state.values(points, checks), state.model_margin(points, checks)
    of_actions = {name for action in state.cases.actions for name in (action, model_factor_name(action))}

    def multipliers(item: Indices, case: Indices) -> Array:
        return state.multipliers({name: values[name][item] for name in of_actions & values.keys()}, case)

    def utilisation(item: Indices, forces: Array) -> Array:
        of_section = {name: values[name][item] for name in values.keys() - of_actions}
        return state.utilisation(of_section, forces, checks[item])

    above = None if below is None else np.exp(by_models - below)
    worst = worst_case(state.group, checks, state.cases, multipliers, utilisation, above=above)
    return Rows(checks, worst.station, worst.case), by_models - bounded_log(worst.value)


def usual_rows(state: LimitState, checks: Indices) -> Rows:
    """The worst row of each check at the usual point."""
    return worst_rows(state, checks, np.tile(usual_point(state)[:, None], len(checks)))[0]
