"""FORM where the resistance is a plane, compiled. No section is solved here.

The actions and the strengths keep their real distributions, which are read from tables. A problem has up to
three planes, and fails only beyond them all: its own, the other face of a ridge, and the edge of its side.
The steps are those of Hasofer, Lind, Rackwitz and Fiessler (DB-SE C.6.2), with Anderson's acceleration.
"""

import math

from assessment.core.arrays import Array, Indices
from assessment.mechanics.section.kernel.compiling import entry, inner
from assessment.phases.planes.layout import (
    HELP,
    LOG_U,
    OWN,
    PUSH,
    RADIUS,
    RIDGE,
    SIDE,
    SLOPES,
    TABLE_END,
    TABLE_STEP,
    Found,
    Loading,
    Variables,
)

_TOLERANCE, _ROUGH_TOLERANCE = 4e-3, 0.3
"""The last step within `RADIUS`, and at it."""
_MOST_STEPS, _FREE_STEPS, _LONGEST_STEP = 60, 12, 4.0
_PUSHING, _EVERYDAY = 2.5, 0.5
"""An action with no start begins at the first if it adds to the utilisation, or at the second beside a very
weak section. Any other begins at its median."""
_FAR, _UNEVEN = 20.0, 0.02


@entry
def nearest_failures(
    variables: Variables,
    loading: Loading,
    rows: Indices,
    planes: Array,
    senses: Array,
    found: Found,
    work: Array,
) -> None:
    """A problem whose sense is −1 fails at the origin, and the nearest point that is safe is sought.

    `work` is scratch space: 12 rows, each longer than u, the actions and the forces.
    """
    size, force_count = found.u.shape[1], found.normal.shape[1]
    values, slopes, distances = work[0], work[1], work[2]
    last_u, last_step, normals, by_force = work[3], work[4], work[5:8], work[8:11]
    move = work[11]
    for problem in range(len(rows)):
        row, own, sense, u = rows[problem], planes[problem], senses[problem], found.u[problem]
        effects, shifts, alpha = loading.effects[row], loading.shifts[row], found.alpha[problem]
        _start(variables.of_actions, effects, own[OWN], u)
        count = SIDE + 1 if sense > 0 else SIDE
        beta, first, second, weight, other_weight = math.nan, OWN, OWN, 0.0, 0.0
        for turn in range(_MOST_STEPS):
            _look_up(variables, loading.zone[row], u, values, slopes)
            for plane in range(count):
                distances[plane] = math.nan
                if not math.isnan(own[plane, LOG_U]):
                    distances[plane] = sense * _linearise(
                        variables, effects, shifts, loading.models[row], own[plane], u, values, slopes,
                        normals[plane], by_force[plane],
                    )  # fmt: skip
            beta, first, second, weight, other_weight = _nearest(normals, distances, count, size)
            if math.isnan(beta):
                break
            beta *= sense
            length = moved = turned = along = 0.0
            radius = min(max(beta, -RADIUS), RADIUS)
            for index in range(size):
                alpha[index] = weight * normals[first, index] + other_weight * normals[second, index]
                step = -radius * alpha[index] - u[index]
                change = step - last_step[index]
                length, moved = length + step * step, moved + change * (u[index] - last_u[index])
                turned, along = turned + change * change, along + change * step
            length = math.sqrt(length)
            if length < (_TOLERANCE if radius == beta else _ROUGH_TOLERANCE):
                break
            # Where the steps contract, a secant goes straight to their end. At a kink they only get shorter.
            is_free = turn < _FREE_STEPS
            secant = (
                max(along / turned, -3.0) if is_free and turn > 0 and moved < 0 and along < turned else 0.0
            )
            share = min(_LONGEST_STEP / length, 1.0 if is_free else 3.0 / (turn - _FREE_STEPS + 6))
            for index in range(size):
                step = -radius * alpha[index] - u[index]
                move[index] = step - secant * (u[index] - last_u[index] + step - last_step[index])
                last_u[index], last_step[index] = u[index], step
            # In a Student's tail, a short step can take a strength from next to nothing to its usual value.
            for number in range(variables.strengths):
                index = variables.of_section[number]
                share = min(share, max(abs(values[index] / (slopes[index] * move[index])), 0.02))
            for index in range(size):
                u[index] += share * move[index]
        found.beta[problem] = beta
        if math.isnan(beta):
            continue
        is_ridge, length = (first == OWN and second == RIDGE) or first == RIDGE, 0.0
        for index in range(size):
            u[index] = -min(max(beta, -RADIUS), RADIUS) * alpha[index]
            length += (normals[RIDGE, index] - normals[OWN, index]) ** 2 if is_ridge else 0.0
        for index in range(size if length > 0 else 0):
            found.across[problem, index] = (
                sense * (normals[RIDGE, index] - normals[OWN, index]) / math.sqrt(length)
            )
        for force in range(force_count):
            found.normal[problem, force] = (
                weight * by_force[first, force] + other_weight * by_force[second, force]
            )


@entry
def points_at(
    variables: Variables, loading: Loading, rows: Indices, u: Array, points: Array, work: Array
) -> None:
    """Fills each row of `points` with the forces at that row of `u`, and then the section's variables."""
    values, slopes, force_count = work[0], work[1], loading.effects.shape[2]
    for problem in range(len(rows)):
        row = rows[problem]
        _look_up(variables, loading.zone[row], u[problem], values, slopes)
        for action in range(len(variables.of_actions)):
            size = _shifted(values[variables.of_actions[action, 0]], loading.shifts[row, action])
            size *= values[variables.of_actions[action, 1]]
            for force in range(force_count):
                points[problem, force] += size * loading.effects[row, action, force]
        for number in range(len(variables.of_section)):
            points[problem, force_count + number] = values[variables.of_section[number]]


@inner
def _start(of_actions: Indices, effects: Array, plane: Array, u: Array) -> None:
    pushing = _PUSHING
    for index in range(len(u)):
        pushing = _EVERYDAY if abs(u[index]) > _PUSHING else pushing
    for action in range(len(of_actions)):
        along = 0.0
        for force in range(effects.shape[1]):
            along += plane[SLOPES + force] * effects[action, force]
        if along > 0 and math.isnan(u[of_actions[action, 0]]):
            u[of_actions[action, 0]] = pushing
    for index in range(len(u)):
        u[index] = 0.0 if math.isnan(u[index]) else u[index]


@inner
def _look_up(variables: Variables, zone: int, u: Array, values: Array, slopes: Array) -> None:
    """Each variable and its slope, by Catmull and Rom's cubic. What is no variable is 1."""
    values[0], slopes[0], tables = 1.0, 0.0, variables.tables
    for index in range(2, len(u)):
        position = min(max((u[index] + TABLE_END) / TABLE_STEP, 1.0), tables.shape[1] - 3.0)
        table, cell = variables.table_of[zone, index], int(position)
        before, low, high = tables[table, cell - 1], tables[table, cell], tables[table, cell + 1]
        after, x = tables[table, cell + 2], position - cell
        linear, cubic = 0.5 * (high - before), 0.5 * (after - before) + 1.5 * (low - high)
        square = high - low - linear - cubic
        values[index] = low + x * (linear + x * (square + x * cubic))
        slopes[index] = (linear + x * (2 * square + 3 * x * cubic)) / TABLE_STEP


@inner
def _shifted(size: float, shift: float) -> float:
    return 0.0 if shift < 0 and size + shift < 0 else size + shift


@inner
def _linearise(
    variables: Variables, effects: Array, shifts: Array, models: Array, plane: Array, u: Array, values: Array,
    slopes: Array, normal: Array, by_force: Array,
) -> float:  # fmt: skip
    """β and α of the tangent at `u`, and how fast that β falls with each force.

    g is the logarithm of what holds over what pushes, and an action that relieves counts with what holds. So
    g stays nearly linear where the forces reverse, and has a slope even with no resistance.
    """
    force_count, of_actions, of_section = effects.shape[1], variables.of_actions, variables.of_section
    strength, helped = math.exp(models[0] + models[1] * u[0] + models[2] * u[1] - plane[LOG_U]), plane[HELP]
    for number in range(len(of_section)):
        helped -= plane[SLOPES + force_count + number] * values[of_section[number]]
    pushes, holds = max(plane[PUSH], 0.0), max(-plane[PUSH], 0.0)
    for index in range(len(u)):
        normal[index] = 0.0
    for force in range(force_count):
        by_force[force] = plane[SLOPES + force] * (1.0 if force < variables.resisted else strength)
    # The first round adds up what pushes and what holds, and the second weighs each action by its own sum.
    per_push, per_hold, resistance, is_even = 0.0, 0.0, 0.0, False
    for is_summed in range(2):
        for action in range(len(of_actions)):
            direct = indirect = 0.0
            for force in range(force_count):
                if force < variables.resisted:
                    direct += plane[SLOPES + force] * effects[action, force]
                else:
                    indirect += plane[SLOPES + force] * effects[action, force]
            of_size, of_factor = of_actions[action, 0], of_actions[action, 1]
            size, factor = _shifted(values[of_size], shifts[action]), values[of_factor]
            term = direct * size * factor
            if not is_summed:
                helped -= indirect * size * factor
                pushes, holds = pushes + max(term, 0.0), holds + max(-term, 0.0)
            elif size != 0:
                weight = direct * (per_push if term > 0 else per_hold)
                weight += indirect * strength * (per_hold if resistance > 0 else per_push)
                normal[of_size] -= weight * factor * slopes[of_size]
                normal[of_factor] -= weight * size * slopes[of_factor]
        if not is_summed:
            resistance = strength * helped
            pushes, holds = pushes + max(-resistance, 0.0), holds + max(resistance, 0.0)
            # With next to nothing on one side the logarithm is too steep, and the difference serves.
            is_even = min(pushes, holds) > _UNEVEN * max(pushes, holds)
            per_push, per_hold = (1 / pushes, 1 / holds) if is_even else (1.0, 1.0)
    g = math.log(holds / pushes) if is_even else holds - pushes
    share = strength * (per_hold if resistance > 0 else per_push)
    normal[0], normal[1] = share * helped * models[1], share * helped * models[2]
    for number in range(len(of_section)):
        normal[of_section[number]] = (
            -share * plane[SLOPES + force_count + number] * slopes[of_section[number]]
        )

    slope = at_u = 0.0
    for index in range(len(u)):
        slope, at_u = slope + normal[index] ** 2, at_u + normal[index] * u[index]
    if slope == 0:
        return _FAR if g >= 0 else -_FAR
    slope = math.sqrt(slope)
    for index in range(len(u)):
        normal[index] /= slope
    for force in range(force_count):
        by_force[force] *= per_push / slope
    return min(max((g - at_u) / slope, -_FAR), _FAR)


@inner
def _nearest(normals: Array, distances: Array, count: int, size: int) -> tuple[float, int, int, float, float]:
    """The distance to the nearest point beyond the tangents, the two on which it lies, and their weights in
    α.

    It is the furthest of the points that one tangent or two give. If the origin is beyond them all, it is the
    negative distance to the first.
    """
    found = distances[OWN], OWN, OWN, 1.0, 0.0
    for one in range(count):
        if distances[one] > max(found[0], 0.0):
            found = distances[one], one, one, 1.0, 0.0
        for other in range(one + 1, count):
            if math.isnan(distances[one] + distances[other]):
                continue
            cosine = 0.0
            for index in range(size):
                cosine += normals[one, index] * normals[other, index]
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
