"""Where one variable action, growing by itself, reaches a plane. Compiled.

An action that is slight at usual values may still have a tail that fails the section. FORM feels no slope
towards that failure, and ends at another. So it starts once more from there.
"""

import math

from assessment.core.arrays import Array, Indices
from assessment.mechanics.section.kernel.compiling import entry, inner
from assessment.phases.planes.kernel import (
    BY_FACTOR,
    BY_SIZE,
    DIRECT,
    INDIRECT,
    SIZES,
    VALUES,
    look_up,
    weigh_actions,
)
from assessment.phases.planes.layout import HELP, LOG_U, OWN, PUSH, RADIUS, SLOPES, Found, Loading, Variables

_RESTS_ON = 0.6
"""Of its distance. A design point so far out in an action is already the failure that the action brings."""
_WEAKER = 1.0
"""In standard deviations of θ_R and θ_E. So a failure a little further out is tried too."""
_STEP = 0.5


@entry
def far_starts(
    variables: Variables,
    loading: Loading,
    rows: Indices,
    planes: Array,
    ways: Indices,
    found: Found,
    problems: Indices,
    starts: Array,
    work: Array,
) -> int:
    """Fills `starts` with such points, no further than what was `found`, and `problems` with whose they are.

    It returns how many. A problem has one at most: that of the action which reaches its plane first.
    """
    count = 0
    for problem in range(len(rows)):
        row, plane, u = rows[problem], planes[ways[problem], OWN], found.u[problem]
        if not (found.beta[problem] > 0 and math.isfinite(plane[LOG_U])):
            continue
        start, square = starts[count], min(found.beta[problem], RADIUS) ** 2
        for index in variables.of_section:
            square -= u[index] ** 2
        radius, nearest = math.sqrt(max(square, 0.0)), (0, 0, 0.0)
        weigh_actions(variables, loading.effects[row], plane, OWN, work)
        for action in range(len(variables.of_actions)):
            size, factor = variables.of_actions[action]
            if not factor or not (work[DIRECT, action] > 0 or work[INDIRECT, action] > 0):
                continue
            if math.hypot(max(u[size], 0.0), max(u[factor], 0.0)) > _RESTS_ON * math.sqrt(max(square, 0.0)):
                continue
            _place(variables, u, size, factor, radius, math.pi / 4, start)
            look_up(variables, loading, row, start, work)
            angle = math.atan2(work[BY_FACTOR, action], work[BY_SIZE, action])
            while radius > 0:
                _place(variables, u, size, factor, radius, angle, start)
                if not _fails(variables, loading, row, plane, start, work):
                    break
                radius, nearest = radius - _STEP, (size, factor, angle)
        if nearest[0]:
            _place(variables, u, nearest[0], nearest[1], radius + _STEP, nearest[2], start)
            problems[count], count = problem, count + 1
    return count


@inner
def _place(
    variables: Variables, u: Array, size: int, factor: int, radius: float, angle: float, start: Array
) -> None:
    """The section as at `u`, one action far out, and the rest at its median."""
    for index in range(len(start)):
        start[index] = 0.0
    for index in variables.of_section:
        start[index] = u[index]
    start[size], start[factor] = radius * math.cos(angle), radius * math.sin(angle)


@inner
def _fails(variables: Variables, loading: Loading, row: int, plane: Array, u: Array, work: Array) -> bool:
    look_up(variables, loading, row, u, work)
    models, push, helped = loading.models[row], plane[PUSH], plane[HELP]
    for number, index in enumerate(variables.of_section):
        helped -= plane[SLOPES + loading.effects.shape[2] + number] * work[VALUES, index]
    for action in range(len(variables.of_actions)):
        push += work[DIRECT, action] * work[SIZES, action]
        helped -= work[INDIRECT, action] * work[SIZES, action]
    margin = models[0] - _WEAKER * math.hypot(models[1], models[2]) - plane[LOG_U]
    return bool(push > math.exp(margin) * helped)
