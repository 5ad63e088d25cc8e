"""The ways in which a station can fail, each as a plane that touches its resistance.

Over all its cases, the forces of a station lie in a box. The resistance is touched towards each face and edge
of that box, and again with each uncertain property of the section far in its tail. So a load reversal onto a
weak face has its plane, and so has a very weak concrete that few cores cannot rule out. A sign of a force is
left out only where no case gives it with every action anywhere within `RADIUS`.

The constants here choose where to look, and enter no β. After changing one, run studies/arrangements and
studies/yardstick, which search in other ways.
"""

from collections.abc import Iterator
from itertools import combinations, product
from typing import NamedTuple

import numpy as np

from assessment.core.arrays import Array, Indices, Mask
from assessment.demand.effects import FORCES
from assessment.evidence.corroding import LOSS, MODEL, RATE
from assessment.phases.limit_state import LimitState
from assessment.phases.planes.layout import (
    LOG_U,
    OWN,
    RADIUS,
    RIDGE,
    SLOPES,
    TABLE_END,
    TABLE_STEP,
    is_switch,
)
from assessment.phases.planes.space import Space
from reliability.distributions import Lognormal

_N = FORCES.index("N_kn")
_USUAL_STRENGTH = -1.0
"""In standard deviations. The worked example of docs/method.md has its steel at −1.1."""
_WEAK_DIMENSION = 4.0
_WEAK_STRENGTHS = {-5.0: 0.3, -6.5: 0.1, -8.0: 0.015}
"""Each with the least part of its median that it is given. Few tests give a tail that reaches nothing, where
the resistance has no slope to follow. A concrete may crush at the second and not yet at the first."""
_REVERSED = 0.3
"""Of the greatest size of a force: how far it is taken past zero, where only rare loads reverse it."""
_WEAKER, _LEVER = 1.002, 0.04
_SWITCH, _TIE = 0.5, 0.02
"""What a force counts in the choice of a case, beside the plane's 1: if it must change sign, and if not."""


class Ways(NamedTuple):
    """Some planes, each of a check."""

    row: Indices
    """Of its check, in the resistance."""
    planes: Array
    """(ways, 2, ...), as `Problems.solve` takes them."""
    points: Array
    """(ways, 2, ...): where they touch the resistance."""
    direction: Array
    """(ways, forces): the case that goes furthest this way fails first."""
    start: Array
    """(ways, variables): the section's variables there, in standard space, and NaN for the rest."""

    def take(self, which: Indices | Mask) -> "Ways":
        return Ways(*(each[which] for each in self))

    def joined(self, other: "Ways") -> "Ways":
        return Ways(*map(np.concatenate, zip(self, other, strict=True)))


class Ground(NamedTuple):
    """What the searches under one limit state start from."""

    space: Space
    ways: Ways


def moved_to(space: Space, ground: Ground) -> Ground:
    """The same ways under another limit state, such as that of the sections as they are drawn."""
    (old, ways), names = ground, space.state.names
    shared = [name for name in names if name in old.state.names]
    start = np.full((len(ways.row), len(names)), np.nan)
    start[:, [names.index(name) for name in shared]] = ways.start[
        :, [old.state.names.index(name) for name in shared]
    ]
    if space.sectional == old.sectional:
        return Ground(space, ways._replace(start=start))
    count, size = len(space.forces) + space.variables.strengths, len(space.forces) + len(space.sectional)
    points, planes = np.empty((len(start), 2, size)), np.zeros((len(start), 2, SLOPES + size))
    medians = space.variables.tables[
        space.variables.table_of[0, space.variables.of_section], space.variables.tables.shape[1] // 2
    ]
    points[..., len(space.forces) :], points[..., :count] = medians, ways.points[..., :count]
    planes[:, OWN], planes[:, RIDGE, : SLOPES + count] = (
        space.tangents(ways.row, points[:, OWN])[0],
        ways.planes[:, RIDGE, : SLOPES + count],
    )
    planes[~is_switch(planes[:, RIDGE]), RIDGE] = np.nan
    return Ground(space, Ways(ways.row, planes, points, ways.direction, start))


def ways_to_fail(space: Space, checks: Indices) -> tuple[Ways, Indices]:
    """Those of `checks`, and the position of the check of each."""
    state, count = space.state, len(space.forces)
    usual, furthest = _boxes(space, checks)
    # (2, checks, forces): the end of each force downwards and upwards, and whether it can have that sign.
    signs, sizes = np.array([-1.0, 1.0])[:, None, None], np.maximum(np.abs(usual).max(axis=0), 1e-9)
    has_sign = ~(signs * furthest <= 0)
    is_turned = has_sign & ((space.weights > 0) | (space.forces != _N))
    ends = np.where(is_turned, signs * np.maximum(signs * usual, _REVERSED * sizes), usual)

    aims, tails = map(np.array, zip(*_aims(space), strict=True))
    is_main = (space.weights > 0) & (space.forces != _N)
    is_possible = np.where(aims[:, None] > 0, has_sign[1], has_sign[0]) | (aims == 0)[:, None] | ~is_main
    aim, item = np.nonzero(is_possible.all(axis=2))
    pushed = aims[aim]
    # A force that is not aimed at stays in the middle, or as near nothing as it can be if none is aimed at.
    idle = np.where(
        (pushed * is_main).any(axis=1, keepdims=True), usual.mean(axis=0)[item], np.clip(0.0, *usual)[item]
    )
    forces = np.where(pushed > 0, ends[1, item], np.where(pushed < 0, ends[0, item], idle))

    rows = state.group.rows[checks[item]]
    start = np.full((len(item), len(state.names)), np.nan)
    start[:, space.variables.of_section], section = _section_at(space, space.zones(rows), tails[aim])
    points = np.hstack([forces, section])
    planes = np.full((len(item), 2, SLOPES + points.shape[1]), np.nan)
    planes[:, OWN], utilisation = space.tangents(rows, points)
    # In shear, other bars count once the moment changes sign. The plane of the weaker face holds only there.
    switch = pushed * ((space.weights == 0) & (pushed * forces > 0) & (space.forces != _N))
    of_aims = np.zeros(is_possible.shape[:2])
    of_aims[aim, item] = utilisation
    switch *= (utilisation > _WEAKER * of_aims[aim ^ 1, item] if switch.any() else utilisation > 0)[:, None]
    # What changes the resistance counts for more where the demand is far below it.
    weights = np.where(space.weights > 0, 1.0, 1 / np.clip(utilisation, 0.05, 1.0)[:, None])
    direction = (
        planes[:, OWN, SLOPES : SLOPES + count] * weights + (_TIE * pushed + _SWITCH * switch) / sizes[item]
    )
    is_loaded = ~np.isnan(planes[:, OWN, LOG_U])
    # The resistance passes from one face's to the other's just before the sign changes, or just after it.
    switched = np.flatnonzero(is_loaded & switch.any(axis=1))
    chosen = np.concatenate([np.flatnonzero(is_loaded & ~switch.any(axis=1)), switched, switched])
    ways = Ways(rows, planes, np.stack([points, points], axis=1), direction, start).take(chosen)
    edges = [switch[switched] + sign * _LEVER * (pushed * is_main)[switched] for sign in (1, -1)]
    ways.planes[len(chosen) - 2 * len(switched) :, RIDGE] = space.switches(np.vstack(edges))
    return ways, item[chosen]


def _boxes(space: Space, checks: Indices) -> tuple[Array, Array]:
    """The least and the greatest of each force, (2, checks, forces): under usual loads, and under any."""
    columns, group = space.state.cases.columns, space.state.group.take(checks)
    effects = columns.table[space.forces[:, None], columns.position[group.stations]].transpose(1, 0, 2)
    least, greatest = (
        each.reduceat(effects, columns.first_slots, axis=2) for each in (np.minimum, np.maximum)
    )
    starts, boxes = np.cumsum(group.station_count) - group.station_count, []
    for low, high in (space.usual_multipliers, space.multipliers(RADIUS)):
        ends = [
            (np.maximum(each, 0) @ high + np.minimum(each, 0) @ low).max(axis=2)
            for each in (-least, greatest)
        ]
        boxes.append(np.maximum.reduceat(ends, starts, axis=1) * [[[-1]], [[1]]])
    return boxes[0], boxes[1]


def _aims(space: Space) -> Iterator[tuple[Array, Array]]:
    """The sign in which each force is pushed, and how far each variable of the section is from its median."""
    unit, is_axial = np.eye(len(space.forces)), space.forces == _N
    is_main = (space.weights > 0) & ~is_axial
    nil = np.zeros(len(unit))
    main, others = ([sign * axis for axis in unit[each] for sign in (1, -1)] for each in (is_main, ~is_main))
    if space.weights[is_axial].any():
        main.append(nil)
    knowledge = space.state.knowledge
    usual = np.array([_USUAL_STRENGTH * (name in knowledge.strengths) for name in space.sectional])
    for first, second in product(main, others or [nil]):
        yield first + second, usual
    for first, second in combinations(main, 2):
        if first.any() and second.any() and not first @ second:
            yield first + second, usual
    for number, name in enumerate(space.sectional):
        for tail, first in product(_harmful_tails(space.state, name), main):
            yield first - is_axial, np.where(np.arange(len(usual)) == number, tail, usual)


def _harmful_tails(state: LimitState, name: str) -> tuple[float, ...]:
    """Where a variable can undo the section by itself."""
    if name.startswith((LOSS, RATE)):
        return (_WEAK_DIMENSION,)
    if name.startswith(MODEL):
        return (-_WEAK_DIMENSION,)
    if name in state.knowledge.geometry.variables:
        # A bar that lies deeper helps one face and harms the other.
        return (_WEAK_DIMENSION, -_WEAK_DIMENSION)
    # An untested steel is a narrow lognormal. Few tests give a Student's tail, which reaches far lower.
    if isinstance(state.variables[name], Lognormal):
        return (max(_WEAK_STRENGTHS),) if name in state.concretes else ()
    return tuple(_WEAK_STRENGTHS)


def _section_at(space: Space, zone: Indices, u: Array) -> tuple[Array, Array]:
    """The section's variables near `u`, in standard space and as in a point."""
    tables, strengths = space.variables.tables, len(space.state.knowledge.strengths)
    table = space.variables.table_of[zone[:, None], space.variables.of_section]
    node = np.rint((u + TABLE_END) / TABLE_STEP).astype(np.intp)
    for tail, share in _WEAK_STRENGTHS.items():
        too_weak = (tables < tables[:, [tables.shape[1] // 2]] * share).sum(axis=1)
        node[:, :strengths] = np.where(u == tail, np.maximum(node, too_weak[table]), node)[:, :strengths]
    return node * TABLE_STEP - TABLE_END, tables[table, node]
