"""The box of each check's forces over all its stations and cases, and the forces that are tried in it.

As in `seeds`, the constants are tuned.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from assessment.core.arrays import Array, Indices, Mask
from assessment.demand.effects import FORCES
from assessment.phases.groups import every_station
from assessment.phases.indexing import taken
from assessment.phases.planes.space import Space

_N = FORCES.index("N_kn")
_REVERSED = 0.3
"""Of the greatest size of a force: how far it is taken past zero, where only rare loads reverse it."""
_APART = 0.2
"""Of the greatest size of N. One that is nearer than this to an end of its box needs no plane of its own."""


class Boxes(NamedTuple):
    """The least and the greatest of each force, (2, checks, forces), under each of the `Multipliers`."""

    usual: Array
    rare: Array
    furthest: Array

    @property
    def sizes(self) -> Array:
        """(checks, forces), under usual loads."""
        return np.maximum(np.abs(self.usual).max(axis=0), 1e-9)


class Tried(NamedTuple):
    """Some forces, each with its aim and the position of its check."""

    aim: Indices
    item: Indices
    forces: Array

    def joined(*parts: "Tried") -> "Tried":
        return Tried._make(map(np.concatenate, zip(*parts, strict=True)))


def boxes_of(space: Space, checks: Indices) -> Boxes:
    columns, (item, station) = space.state.cases.columns, every_station(space.state.group, checks)
    effects = columns.table[space.forces, columns.position[station, None]]
    least, greatest = (
        each.reduceat(effects, columns.first_slots, axis=2) for each in (np.minimum, np.maximum)
    )
    starts, gains = item.searchsorted(np.arange(len(checks))), np.array([-least, greatest])
    (low, high), flat = np.transpose(space.multipliers, (1, 0, 3, 2)), gains.reshape(-1, gains.shape[3]).T
    reach = (high @ np.maximum(flat, 0) + low @ np.minimum(flat, 0)).max(axis=1).reshape(-1, *gains.shape[:3])
    ends = np.maximum.reduceat(reach, starts, axis=2)
    ends[:, 0] *= -1
    return Boxes(*ends)


def forces_of(space: Space, aims: Array, is_weak: Mask, boxes: Boxes) -> Tried:
    """For each aim and check that can happen. A weak section is tried under usual loads only."""
    signs, is_main = np.array([-1.0, 1.0])[:, None, None], (space.weights > 0) & (space.forces != _N)
    usual = boxes.usual
    can_have_sign, has_sign = ~(signs * boxes.furthest <= 0), ~(signs * usual <= 0)
    is_turned = can_have_sign & ((space.weights > 0) | (space.forces != _N))
    ends = np.where(is_turned, signs * np.maximum(signs * usual, _REVERSED * boxes.sizes), usual)
    # A check is barred from an aim if one of its main forces lacks that sign.
    wanted = np.concatenate([aims < 0, aims > 0], axis=1) * np.concatenate([is_main, is_main]).astype(float)
    usually, ever = (wanted @ np.concatenate(~each, axis=1).T for each in (has_sign, can_have_sign))
    aim, item = (np.where(is_weak[:, None], usually, ever) == 0).nonzero()
    # A force that is not aimed at stays in the middle, or as near nothing as it can be if no main one is.
    options = np.array([*ends, np.minimum(np.maximum(usual[0], 0.0), usual[1]), (usual[0] + usual[1]) / 2])
    option = np.where(aims == 0, 2 + wanted.any(axis=1, keepdims=True), aims > 0)
    tried = Tried(aim, item, options[option[aim], item[:, None], np.arange(len(is_main))])
    aims = aims * ~is_weak[:, None]
    more = [*_at_other_axial_forces(space, aims, tried, boxes), *_by_themselves(space, aims, tried)]
    return tried.joined(*more) if more else tried


def _by_themselves(space: Space, aims: Array, tried: Tried) -> Iterator[Tried]:
    """The other aims again, with none of a force that the mode `changes_face_with`.

    A small moment may cost a slab nothing beside its reaction, and a plane there shows no great one.
    """
    for column, row in enumerate(space.forces.tolist()):
        if FORCES[row] in space.state.group.failure_mode.changes_face_with:
            again = Tried(*taken(tried, (aims.any(axis=1) & (aims[:, column] == 0))[tried.aim]))
            again.forces[:, column] = 0.0
            yield again


def _at_other_axial_forces(space: Space, aims: Array, tried: Tried, boxes: Boxes) -> Iterator[Tried]:
    """Where N only changes the resistance, its aims again: with no N at all, and under a rare compression.

    Shear gains nothing from more compression past a point, and has no resistance left in some tension. If
    the box ends in those two, neither plane shows the slope between them.
    """
    for column in np.flatnonzero((space.forces == _N) & (space.weights == 0)).tolist():
        usual, rare, furthest = (box[..., column] for box in boxes)
        nil, pressed = np.clip(0.0, *furthest), np.clip(2 * usual[0], rare[0], usual[0])
        for sign, N in ((1, nil), (-1, pressed)):
            is_apart = np.abs(usual - N).min(axis=0) > _APART * boxes.sizes[:, column]
            is_apart |= (sign > 0) & (usual[0] < 0) & (usual[1] > 0)
            again = Tried(*taken(tried, is_apart[tried.item] & (aims[tried.aim, column] == sign)))
            again.forces[:, column] = N[again.item]
            yield again
