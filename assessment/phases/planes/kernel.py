"""FORM where the resistance is a plane, compiled. No section is solved here.

The actions and the strengths keep their real distributions, which are read from tables. A problem has up to
four planes, and fails only beyond them all: its own, the other faces of a ridge, and the edge of its side.
The steps are those of Hasofer, Lind, Rackwitz and Fiessler (DB-SE C.6.2), with Anderson's acceleration.
"""

import math

import numpy as np

from assessment.core.arrays import Array, Indices
from assessment.mechanics.section.kernel.compiling import entry, inner
from assessment.phases.planes.layout import (
    HELP,
    LOG_U,
    OLDER,
    OWN,
    PUSH,
    RADIUS,
    RIDGE,
    SIDE,
    SLOPES,
    TABLE_END,
    TABLE_STEP,
    WORK_ROWS,
    Found,
    Loading,
    Variables,
)

VALUES, _SLOPES, SIZES, BY_SIZE, BY_FACTOR, _DISTANCES, _LAST_U, _LAST_STEP, _MOVE = range(9)
_NORMALS, _BY_FORCE, DIRECT, INDIRECT = range(9, WORK_ROWS, SIDE + 1)
"""The rows of the scratch space. Each of the last four starts a run of four, one for each plane."""

_REMOTE_TOLERANCE, _FAR_BEHIND = 0.5, 1.5
"""The last step of a search that ends beyond `RADIUS`, or so far beyond one of its row just before it."""
_MOST_STEPS, _FREE_STEPS, _LONGEST_STEP, _LEAST_SHARE = 60, 12, 4.0, 0.02
_PUSHING, _EVERYDAY = 2.5, 0.5
"""An action with no start begins at the first if it adds to the utilisation, or at the second beside a very
weak section. Any other begins at its median."""
_FAR = 20.0
"""No β is given as greater than this."""
_WELL_INSIDE = 0.2
"""Far more than the last step of a search can change."""
_UNEVEN = 0.02
"""Where what pushes or what holds is below this part of the other, their logarithm is too steep to follow."""


@entry
def nearest_failures(
    variables: Variables,
    loading: Loading,
    rows: Indices,
    planes: Array,
    ways: Indices,
    live: Indices,
    senses: Array,
    tolerance: float,
    found: Found,
    work: Array,
) -> None:
    """Solves the problems that are `live`. Each has one of the `rows` of `loading`, and one of the `ways` of
    `planes`.

    One whose sense is −1 fails at the origin, and the nearest point that is safe is sought. `tolerance` is
    the last step. `work` has `WORK_ROWS`, each longer than u, the actions and the forces.
    """
    row, least = -1, math.inf
    for problem in live:
        least = least if rows[problem] == row else math.inf
        row, own, sense = rows[problem], planes[ways[problem]], senses[problem]
        u, alpha, side = found.u[problem], found.alpha[problem], loading.sides[row]
        # The side seldom matters, so it is looked at only once the search without it has ended.
        count, has_side = len(own), sense > 0 and not math.isnan(side[LOG_U])
        while count > 1 and math.isnan(own[count - 1, LOG_U]):
            count -= 1
        beta, first, second, weight, other_weight, turn = math.nan, OWN, OWN, 0.0, 0.0, 0
        while turn < _MOST_STEPS:
            for which in range(count if turn == 0 else 0):
                work[_DISTANCES, which] = math.nan
                if which == SIDE or which < len(own):
                    weigh_actions(
                        variables, loading.effects[row], side if which == SIDE else own[which], which, work
                    )
            if math.isnan(beta):
                _start(variables, u, work)
            look_up(variables, loading, row, u, work)
            for which in range(count):
                if which == SIDE or (which < len(own) and not math.isnan(own[which, LOG_U])):
                    plane = side if which == SIDE else own[which]
                    work[_DISTANCES, which] = sense * _linearise(
                        variables, loading, row, plane, which, u, work
                    )
            distance, first, second, weight, other_weight = _nearest(work, count, len(u))
            beta, alpha = sense * distance, work[_NORMALS + first]
            if second != first:
                alpha = found.alpha[problem]
                for index in range(len(u)):
                    alpha[index] = (
                        weight * work[_NORMALS + first, index] + other_weight * work[_NORMALS + second, index]
                    )
            is_remote = abs(beta) > RADIUS or beta > least + _FAR_BEHIND
            if _stepped(variables, beta, alpha, turn, _REMOTE_TOLERANCE if is_remote else tolerance, u, work):
                turn += 1
            elif (
                has_side
                and count <= SIDE
                and beta < RADIUS
                and not _is_well_inside(variables, loading, row, work)
            ):
                count, turn = SIDE + 1, 0
            else:
                break
        found.beta[problem], least = beta, beta if 0 < beta < least else least
        if math.isnan(beta):
            continue
        ridge, length = first if first in (RIDGE, OLDER) else second if second != SIDE else OWN, 0.0
        found.ridge[problem] = ridge
        for index in range(len(u)):
            found.alpha[problem, index], u[index] = (
                alpha[index],
                -min(max(beta, -RADIUS), RADIUS) * alpha[index],
            )
            across = sense * (work[_NORMALS + ridge, index] - work[_NORMALS + OWN, index])
            found.across[problem, index], length = across, length + across * across
        for index in range(len(u) if length > 0 else 0):
            found.across[problem, index] /= math.sqrt(length)
        for force in range(found.normal.shape[1]):
            found.normal[problem, force] = (
                weight * work[_BY_FORCE + first, force] + other_weight * work[_BY_FORCE + second, force]
            )


@entry
def points_at(
    variables: Variables, loading: Loading, rows: Indices, u: Array, points: Array, work: Array
) -> None:
    """Fills each row of `points` with the forces at that row of `u`, and then the section's variables."""
    for problem in range(len(rows)):
        point_at(variables, loading, rows[problem], u[problem], points[problem], work)


@inner
def point_at(variables: Variables, loading: Loading, row: int, u: Array, point: Array, work: Array) -> None:
    values, force_count = work[VALUES], loading.effects.shape[2]
    look_up(variables, loading, row, u, work)
    for index in range(len(point)):
        point[index] = 0.0 if index < force_count else values[variables.of_section[index - force_count]]
    for action in range(len(variables.of_actions)):
        for force in range(force_count):
            point[force] += work[SIZES, action] * loading.effects[row, action, force]


@inner
def weigh_actions(variables: Variables, effects: Array, plane: Array, which: int, work: Array) -> None:
    """What a unit of each action adds along a plane: to the demand, and by taking from the resistance."""
    for action in range(0 if math.isnan(plane[LOG_U]) else len(effects)):
        direct = indirect = 0.0
        for force in range(effects.shape[1]):
            along = plane[SLOPES + force] * effects[action, force]
            direct, indirect = (
                (direct + along, indirect) if force < variables.resisted else (direct, indirect + along)
            )
        work[DIRECT + which, action], work[INDIRECT + which, action] = direct, indirect


@inner
def _is_well_inside(variables: Variables, loading: Loading, row: int, work: Array) -> bool:
    """Whether the actions at the last point add much more towards the row's side than they take away."""
    reach = extent = 0.0
    for action in range(len(variables.of_actions)):
        along = 0.0
        for force in range(loading.effects.shape[2]):
            along += loading.sides[row, SLOPES + force] * loading.effects[row, action, force]
        reach, extent = reach + along * work[SIZES, action], extent + abs(along * work[SIZES, action])
    return reach > _WELL_INSIDE * extent


@inner
def _start(variables: Variables, u: Array, work: Array) -> None:
    pushing = _PUSHING
    for index in range(len(u)):
        pushing = _EVERYDAY if abs(u[index]) > _PUSHING else pushing
    for action in range(len(variables.of_actions)):
        index = variables.of_actions[action, 0]
        if index and math.isnan(u[index]) and work[DIRECT + OWN, action] + work[INDIRECT + OWN, action] > 0:
            u[index] = pushing
    for index in range(len(u)):
        u[index] = 0.0 if math.isnan(u[index]) else u[index]


@inner
def look_up(variables: Variables, loading: Loading, row: int, u: Array, work: Array) -> None:
    """Each variable and its slope, by Catmull and Rom's cubic, and then each action's. No variable is 1."""
    work[VALUES, 0], work[_SLOPES, 0], table_of = 1.0, 0.0, variables.table_of[loading.zone[row]]
    last = variables.tables.shape[1] - 3.0
    for index in range(2, len(u)):
        position = (u[index] + TABLE_END) / TABLE_STEP
        position = last if position > last else position if position > 1.0 else 1.0
        table, cell = variables.tables[_at(table_of[index])], int(position)
        before, low, high = table[_at(cell - 1)], table[_at(cell)], table[_at(cell + 1)]
        after, x = table[_at(cell + 2)], position - cell
        linear, cubic = 0.5 * (high - before), 0.5 * (after - before) + 1.5 * (low - high)
        square = high - low - linear - cubic
        work[VALUES, index] = low + x * (linear + x * (square + x * cubic))
        work[_SLOPES, index] = (linear + x * (2 * square + 3 * x * cubic)) / TABLE_STEP
    for action in range(len(variables.of_actions)):
        of_size, of_factor = _at(variables.of_actions[action, 0]), _at(variables.of_actions[action, 1])
        shift, factor = loading.shifts[row, action], work[VALUES, of_factor]
        size = work[VALUES, of_size] + shift
        # Shifted to a short period, the lower tail of a maximum passes zero. A load does not reverse.
        size = 0.0 if shift < 0 and size < 0 else size
        work[SIZES, action], work[BY_FACTOR, action] = size * factor, size * work[_SLOPES, of_factor]
        work[BY_SIZE, action] = factor * work[_SLOPES, of_size] if size != 0 else 0.0


@inner
def _at(index: int) -> np.uintp:
    """Without a sign, an index is not tested for counting from the end."""
    return np.uintp(index)


@inner
def _linearise(
    variables: Variables, loading: Loading, row: int, plane: Array, which: int, u: Array, work: Array
) -> float:
    """β of the tangent at `u` to one of the planes. Its α, and how fast β falls with each force, go to
    `work`.

    g is the logarithm of what holds over what pushes, and an action that relieves counts with what holds. So
    g stays nearly linear where the forces reverse, and has a slope even with no resistance.
    """
    values, slopes, normal = work[VALUES], work[_SLOPES], work[_NORMALS + which]
    direct, indirect, models = work[DIRECT + which], work[INDIRECT + which], loading.models[row]
    force_count, of_actions, of_section = loading.effects.shape[2], variables.of_actions, variables.of_section
    strength, helped = math.exp(models[0] + models[1] * u[0] + models[2] * u[1] - plane[LOG_U]), plane[HELP]
    pushes, holds = max(plane[PUSH], 0.0), max(-plane[PUSH], 0.0)
    for number in range(len(of_section)):
        helped -= plane[_at(SLOPES + force_count + number)] * values[_at(of_section[number])]
    for action in range(len(of_actions)):
        helped -= indirect[action] * work[SIZES, action]
        push = direct[action] * work[SIZES, action]
        pushes, holds = pushes + max(push, 0.0), holds + max(-push, 0.0)
    pushes, holds = pushes + max(-strength * helped, 0.0), holds + max(strength * helped, 0.0)
    is_even = min(pushes, holds) > _UNEVEN * max(pushes, holds)
    g, per_push, per_hold = (
        (math.log(holds / pushes), 1 / pushes, 1 / holds) if is_even else (holds - pushes, 1.0, 1.0)
    )

    per_help = strength * (per_hold if helped > 0 else per_push)
    for index in range(len(u)):
        normal[index] = 0.0
    for action in range(len(of_actions)):
        per_direct = per_push if direct[action] * work[SIZES, action] > 0 else per_hold
        weight = direct[action] * per_direct + indirect[action] * per_help
        if weight != 0:
            normal[_at(of_actions[action, 0])] -= weight * work[BY_SIZE, action]
            normal[_at(of_actions[action, 1])] -= weight * work[BY_FACTOR, action]
    normal[0], normal[1] = per_help * helped * models[1], per_help * helped * models[2]
    for number in range(len(of_section)):
        own = _at(of_section[number])
        normal[own] = -per_help * plane[_at(SLOPES + force_count + number)] * slopes[own]

    slope = at_u = 0.0
    for index in range(len(u)):
        slope, at_u = slope + normal[index] * normal[index], at_u + normal[index] * u[index]
    per_slope = 1 / math.sqrt(slope) if slope != 0 else 0.0
    for index in range(len(u)):
        normal[index] *= per_slope
    for force in range(force_count):
        work[_BY_FORCE + which, force] = (
            plane[SLOPES + force] * (per_push if force < variables.resisted else per_help) * per_slope
        )
    beta = (g - at_u) * per_slope if slope != 0 else math.copysign(_FAR, g)
    return _FAR if beta > _FAR else -_FAR if beta < -_FAR else beta


@inner
def _nearest(work: Array, count: int, size: int) -> tuple[float, int, int, float, float]:
    """The distance to the nearest point beyond the tangents, the two on which it lies, and their weights in
    α.

    It is the furthest of the points that one tangent or two give. If the origin is beyond them all, it is the
    negative distance to the first.
    """
    distances = work[_DISTANCES]
    found = distances[OWN], OWN, OWN, 1.0, 0.0
    for one in range(count):
        if distances[one] > found[0] and distances[one] > 0:
            found = distances[one], one, one, 1.0, 0.0
        for other in range(one + 1, count):
            if math.isnan(distances[one] + distances[other]):
                continue
            cosine = 0.0
            for index in range(size):
                cosine += work[_NORMALS + one, index] * work[_NORMALS + other, index]
            first, second = (
                distances[one] - cosine * distances[other],
                distances[other] - cosine * distances[one],
            )
            if first > 0 and second > 0 and cosine < 1 - 1e-9:
                sine2 = max(1 - cosine * cosine, 1e-12)
                distance = math.sqrt((first * distances[one] + second * distances[other]) / sine2)
                if distance > found[0]:
                    found = (
                        min(distance, _FAR),
                        one,
                        other,
                        first / sine2 / distance,
                        second / sine2 / distance,
                    )
    return found


@inner
def _stepped(
    variables: Variables, beta: float, alpha: Array, turn: int, tolerance: float, u: Array, work: Array
) -> bool:
    """Moves `u` towards the design point of the tangents, unless it is there already."""
    last_u, last_step, move = work[_LAST_U], work[_LAST_STEP], work[_MOVE]
    radius, length, moved, turned, along = min(max(beta, -RADIUS), RADIUS), 0.0, 0.0, 0.0, 0.0
    for index in range(len(u)):
        move[index] = step = -radius * alpha[index] - u[index]
        change = step - last_step[index]
        length, moved = length + step * step, moved + change * (u[index] - last_u[index])
        turned, along = turned + change * change, along + change * step
    length = math.sqrt(length)
    if math.isnan(beta) or length < tolerance:
        return False
    # Where the steps contract, a secant goes straight to their end. At a kink they only get shorter.
    secant = max(along / turned, -3.0) if 0 < turn < _FREE_STEPS and moved < 0 and along < turned else 0.0
    share = min(_LONGEST_STEP / length, 1.0 if turn < _FREE_STEPS else 3.0 / (turn - _FREE_STEPS + 6))
    for index in range(len(u)):
        step = move[index]
        move[index] -= secant * (u[index] - last_u[index] + step - last_step[index])
        last_u[index], last_step[index] = u[index], step
    # In a Student's tail, a short step can take a strength from next to nothing to its usual value.
    for number in range(variables.strengths):
        index = variables.of_section[number]
        change = abs(work[_SLOPES, index] * move[index])
        if change * share > abs(work[VALUES, index]):
            share = min(share, max(abs(work[VALUES, index]) / change, _LEAST_SHARE))
    for index in range(len(u)):
        u[index] += share * move[index]
    return True
