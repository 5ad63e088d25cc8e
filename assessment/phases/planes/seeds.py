"""The first planes of each check: one for each way in which its section can fail.

Over all its stations and cases, the forces of a check lie in a box. The resistance is touched towards the
faces and edges of that box, and again with each uncertain property of the section far in its tail. So a load
reversal onto a weak face has its plane, and so has a very weak concrete that few cores cannot rule out. A
sign of a force is left out only where no case gives it with the actions anywhere within `RADIUS`. A check
that fails by partial factors is also touched at those forces, wherever they lie.

The constants here are tuned. They choose where to look, and enter no β; but a poor one can hide a design
point. After changing one, run studies/arrangements and studies/yardstick, which search in other ways.
"""

from functools import cache
from itertools import combinations, product

import numpy as np

from assessment.core.arrays import Array, Indices
from assessment.demand.effects import FORCES
from assessment.evidence.corroding import LOSS, MODEL, RATE
from assessment.phases.indexing import taken
from assessment.phases.limit_state import LimitState
from assessment.phases.planes.boxes import Tried, boxes_of, forces_of
from assessment.phases.planes.layout import (
    LOG_U,
    OWN,
    RADIUS,
    RIDGE,
    SIDE,
    SLOPES,
    TABLE_END,
    TABLE_STEP,
    node_at,
)
from assessment.phases.planes.space import Space
from assessment.phases.planes.ways import Ways
from reliability.distributions import Lognormal

_N = FORCES.index("N_kn")
USUAL_DEPTH, _WEAK_DIMENSION = 1.0, 4.0
"""In standard deviations. The worked example of docs/method.md has its steel at −1.1."""
_WEAK_STRENGTHS = {-5.0: 0.3, -6.5: 0.1, -8.0: 0.015}
"""Each with the least part of its median that it is given. Few tests give a tail that reaches nothing, where
the resistance has no slope to follow. A concrete may crush at one of these and not yet at the one before."""
_STEEL_LEFT = (0.5, 0.22, 0.1)
"""Corrosion is also tried where it leaves these parts of the steel. With none left there is no slope."""
_LEAST_TAIL, _SAME_TAIL = 1.5, 0.2
"""In standard deviations. A nearer tail is left to the usual plane, and two so close share one."""
_WEAKER = 1.002
"""One face is weaker than the other if its utilisation is so many times the other's."""
_LEVER = 0.04
"""A moment of so many metres times its shear is within d/2 of changing sign, in any beam. A slab's reaction
that is so small beside its moment is about to change sign too."""
_SWITCH, _TIE = 0.5, 0.02
"""What a force counts in the choice of a case, beside the plane's 1: if it must change sign, and if not."""


async def first_ways(
    space: Space, checks: Indices, *, depth: Array | None = None, failing: Array | None = None
) -> tuple[Ways, Indices]:
    """Those of `checks`, and the position of the check of each.

    No variable of a check's section is taken further from its median than its `depth`. `failing` has a column
    for each check: forces under which it fails by partial factors, or else NaN.
    """
    aims, tails = _aims(space)
    boxes, furthest = boxes_of(space, checks), np.abs(tails).max(axis=1)
    tried = forces_of(space, aims, furthest > USUAL_DEPTH, boxes)
    if depth is not None:
        tried = Tried(*taken(tried, furthest[tried.aim] <= depth[tried.item]))
    if failing is not None and (own := np.flatnonzero(~np.isnan(failing[0]))).size:
        tried = tried.joined(Tried(np.full(len(own), len(aims)), own, failing[space.forces].T[own]))
        aims, tails = np.concatenate([aims, 0 * aims[:1]]), np.concatenate([tails, tails[:1]])
    aim, item, forces = tried
    rows = space.state.group.rows[checks[item]]
    start = np.full((len(item), len(space.state.names)), np.nan)
    start[:, space.variables.of_section], section = _section_at(space, space.zones(rows), tails[aim])
    points = np.concatenate([forces, section], axis=1)
    tangents, utilisation = await space.tangents(rows, points)

    pushed = aims[aim]
    switch = _weaker_faces(space, pushed, forces, utilisation, aim, item)
    switch += _turning(space, pushed, boxes.furthest, item)
    # What only changes the resistance counts for more where the demand is far below it.
    weights = np.where(space.weights > 0, 1.0, 1 / np.clip(utilisation, 0.05, 1.0)[:, None])
    direction = tangents[:, SLOPES : SLOPES + len(space.forces)] * weights
    direction += (_TIE * pushed + _SWITCH * switch) / boxes.sizes[item]

    # The resistance passes from one face's to the other's just before the sign changes, or just after it.
    is_loaded, has_switch = ~np.isnan(tangents[:, LOG_U]), switch.any(axis=1)
    (plain,), (switched,) = (is_loaded & ~has_switch).nonzero(), (is_loaded & has_switch).nonzero()
    chosen = np.concatenate([plain, switched, switched])
    planes = np.full((len(chosen), SIDE, tangents.shape[1]), np.nan)
    planes[:, OWN] = tangents.take(chosen, 0)
    if switched.size:
        pushed, switch = pushed[switched], switch[switched]
        beside = _LEVER * pushed * (space.weights > 0) * (switch == 0)
        planes[len(plain) :, RIDGE] = space.switches(np.concatenate([switch + beside, switch - beside]))
    rows, points, direction, start, item = taken((rows, points, direction, start, item), chosen)
    return Ways(rows, planes, points[:, None].repeat(SIDE, axis=1), direction, start), item


def _weaker_faces(
    space: Space, pushed: Array, forces: Array, utilisation: Array, aim: Indices, item: Indices
) -> Array:
    """The sign that each force must have for a plane to hold, or else 0.

    In shear, other bars count once the moment changes sign. The plane of the weaker face holds only there.
    """
    if not (len(aim) and (changes_bars := (space.weights == 0) & (space.forces != _N)).any()):
        return np.zeros(pushed.shape)
    of_aims = np.zeros((aim.max() + 2, item.max() + 1))
    # An aim that comes twice counts with its first forces.
    of_aims[aim[::-1], item[::-1]] = utilisation[::-1]
    # The two senses of a force follow each other among the aims.
    is_weaker = ~(utilisation <= _WEAKER * of_aims[aim ^ 1, item])
    return np.asarray(pushed * (changes_bars & (pushed * forces > 0) & is_weaker[:, None]))


def _turning(space: Space, pushed: Array, box: Array, item: Indices) -> Array | float:
    """The same for a force that the mode `changes_face_with`, if it can change sign beside another."""
    if not (names := space.state.group.failure_mode.changes_face_with):
        return 0.0
    turns = np.array([FORCES[row] in names for row in space.forces])
    return pushed * (
        turns & ((box[0] < 0) & (box[1] > 0))[item] & pushed[:, ~turns].any(axis=1, keepdims=True)
    )


def usual_strengths(space: Space) -> Array:
    """(zones, strengths): those at which the first planes of a usual section are taken."""
    variables, node = space.variables, node_at(np.array(-USUAL_DEPTH))
    return variables.tables[variables.table_of[:, variables.of_section[: variables.strengths]], node]


def _aims(space: Space) -> tuple[Array, Array]:
    """The sign in which each force is pushed, and how far each variable of the section is from its median."""
    is_axial, turns = space.forces == _N, bool(space.state.group.failure_mode.changes_face_with)
    kinds = tuple(zip(is_axial.tolist(), (space.weights > 0).tolist(), strict=True))
    every, shallow, deep = _directions(kinds, turns)
    usual = [-USUAL_DEPTH * (name in space.state.knowledge.strengths) for name in space.sectional]
    aims, tails = [every], [usual] * len(every)
    for number, name in enumerate(space.sectional):
        for rank, tail in enumerate(_harmful_tails(space.state, name)):
            aims.append(deep if rank else shallow)
            tails += [[*usual[:number], tail, *usual[number + 1 :]]] * len(aims[-1])
    return np.concatenate(aims), np.array(tails)


@cache
def _directions(kinds: tuple[tuple[bool, bool], ...], turns: bool) -> tuple[Array, Array, Array]:
    """Those of a usual section, of a variable's first tail, and of its others.

    `kinds` has whether each force is N, and whether it is resisted. With `turns`, one changes the face.
    """
    (is_axial, is_resisted), unit = np.array(kinds).T, np.eye(len(kinds))
    is_main, nil = is_resisted & ~is_axial, np.zeros(len(unit))
    main, others = ([sign * axis for axis in unit[each] for sign in (1, -1)] for each in (is_main, ~is_main))
    or_none = [*main, nil] if is_resisted[is_axial].any() else main
    every = [first + second for first, second in product(or_none, others or [nil])]
    for count in (2, 3) if turns else (2,):
        corners = (np.sum(each, axis=0) for each in combinations(main, count))
        every += [corner for corner in corners if np.count_nonzero(corner) == count]
    return np.array(every), np.array(or_none) - is_axial, np.array(main or or_none) - is_axial


def _harmful_tails(state: LimitState, name: str) -> tuple[float, ...]:
    """Where a variable can undo the section by itself."""
    if name.startswith((LOSS, RATE)):
        return _corroded_tails(state, name)
    if name.startswith(MODEL):
        return (-_WEAK_DIMENSION,)
    if name in state.knowledge.geometry.variables:
        # A bar that lies deeper helps one face and harms the other.
        return (_WEAK_DIMENSION, -_WEAK_DIMENSION)
    # An untested steel is a narrow lognormal. Few tests give a Student's tail, which reaches far lower.
    if isinstance(state.variables[name], Lognormal):
        return (max(_WEAK_STRENGTHS),) if name in state.concretes else ()
    return tuple(_WEAK_STRENGTHS)


def _corroded_tails(state: LimitState, name: str) -> tuple[float, ...]:
    """A wide scatter may take all the steel well before the usual tail, or hardly any until well past it."""
    geometry, u = state.knowledge.geometry, np.arange(_LEAST_TAIL, RADIUS, TABLE_STEP)
    values = {each: state.variables[each].from_standard(u * (each == name)) for each in geometry.variables}
    changes, tails = geometry.changes(values, state.knowledge.years), [_WEAK_DIMENSION]
    assert changes is not None
    for left, part in product((changes.least_bar_factor, changes.stirrup_area_factor), _STEEL_LEFT):
        count = np.count_nonzero(np.broadcast_to(left, u.shape) > part)
        if 0 < count < len(u) and all(abs(tail - u[count - 1]) > _SAME_TAIL for tail in tails):
            tails.append(float(u[count - 1]))
    return tuple(tails)


def _section_at(space: Space, zone: Indices, u: Array) -> tuple[Array, Array]:
    """The section's variables near `u`, in standard space and as in a point."""
    tables, strengths = space.variables.tables, space.variables.strengths
    table = space.variables.table_of[zone[:, None], space.variables.of_section]
    node = node_at(u)
    (point, strength), middle = (u[:, :strengths] < -_WEAK_DIMENSION).nonzero(), tables.shape[1] // 2
    tails, shares = np.array([*_WEAK_STRENGTHS.items()]).T
    too_weak = (tables[:, None, :middle] < tables[:, middle, None, None] * shares[:, None]).sum(axis=2)
    least = too_weak[table[point, strength], (u[point, strength, None] < tails).sum(axis=1)]
    node[point, strength] = np.maximum(node[point, strength], least)
    return node * TABLE_STEP - TABLE_END, tables[table, node]
