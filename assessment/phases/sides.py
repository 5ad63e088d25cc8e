"""What phase 3 compares: each station, case and side of a check, with a strict design of its own."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from itertools import product

import numpy as np

from assessment.core.arrays import Array, Indices, Mask
from assessment.demand.effects import FORCES
from assessment.evidence.basis import Knowledge
from assessment.phases.batch import Batch
from assessment.phases.cases.turns import HIGH, LOW
from assessment.phases.groups import blocks
from assessment.phases.indexing import taken
from assessment.phases.limit_state import LimitState, Rows
from assessment.phases.partial_factors import ZERO_DEMAND, load_scales, representative_strengths
from assessment.phases.usual import usual_point

_N = FORCES.index("N_kn")
_FEW_PERMANENT = 6
_NEAR_THE_EDGE = 0.4
"""The sine of an angle. The other side of such forces fails soon after, and may have less margin."""


@dataclass(frozen=True)
class Sides:
    """Rows, each on one side of its section.

    A row's first side is that of its worst design forces, and holds all forces within a right angle of them.
    The second holds the rest. So a side depends on no other row, nor on the sign of a force that vanishes.
    """

    rows: Rows
    direction: Array
    """(5, m). Its product with the forces, their reach, is positive on the side."""
    scale: Array
    """The strict design's resistance over the real one; zero where no design combination loads the side."""
    design_reach: Array
    """The reach of the design forces that give that scale."""

    def __len__(self) -> int:
        return len(self.scale)

    def take(self, which: Indices | Mask) -> "Sides":
        return Sides(
            self.rows.take(which), *taken((self.direction, self.scale, self.design_reach), which, -1)
        )

    def joined(self, other: "Sides") -> "Sides":
        return Sides(
            self.rows.joined(other.rows),
            np.hstack([self.direction, other.direction]),
            np.concatenate([self.scale, other.scale]),
            np.concatenate([self.design_reach, other.design_reach]),
        )

    @property
    def own_rows(self) -> Rows:
        """For the limit states of `real` and `strict`, in which each side is a check."""
        return self.rows._replace(check=np.arange(len(self)))

    def real(self, state: LimitState) -> LimitState:
        return state.on_sides(self.rows.check, self.direction)

    def strict(self, state: LimitState) -> LimitState:
        """D.5.2.3 a. A side with no strict design keeps its real resistance."""
        return state.on_sides(self.rows.check, self.direction, np.where(self.scale > 0, self.scale, 1.0))


def both_sides(batch: Batch, rows: Rows) -> Sides:
    """The first side of every row, and then the second, sized on the documented values."""
    parts = [_both_sides(batch, rows.take(block)) for block in blocks(len(rows.check))]
    direction, scale, reach = (np.concatenate(column, axis=-1) for column in zip(*parts, strict=True))
    return Sides(rows.joined(rows), np.hstack([direction, -direction]), scale.ravel(), reach.ravel())


def facing(batch: Batch, rows: Rows, forces: Array) -> tuple[Sides, Indices]:
    """Each row on the side that its column of `forces` loads, or on both if those lie near the edge.

    The position of each side's row comes second.
    """
    distinct, row = rows.numbered()
    sides, weights = both_sides(batch, distinct), batch.group.failure_mode.side_weights
    first = sides.direction[:, row] / np.where(weights > 0, weights, 1.0)
    lengths = np.linalg.norm(first, axis=0) * np.linalg.norm(forces * weights, axis=0)
    side, own = np.nonzero([[1], [-1]] * (first * forces * weights).sum(axis=0) >= -_NEAR_THE_EDGE * lengths)
    return sides.take(row[own] + len(distinct.check) * side), own


def design_forces_along(batch: Batch, rows: Rows, direction: Array) -> Array:
    """With the permanent factors that go furthest along `direction`, on the documented values."""
    unfavourable, reliefs = _design_forces(batch, batch.group.documented, rows)
    return unfavourable + (reliefs * (np.einsum("fam,fm->am", reliefs, direction) > 0)).sum(axis=1)


def rough_scales(batch: Batch, rows: Rows, direction: Array) -> Array:
    """About the scale of each row on the side of `direction`, from one choice of the permanent factors."""
    forces = design_forces_along(batch, rows, direction)
    utilisation = _utilisations(batch, batch.group.documented, rows, forces[None])[0]
    return utilisation * ((forces * direction).sum(axis=0) > 0)


def updated_utilisations(batch: Batch, sides: Sides) -> Array:
    """Of phase 1 on each side, with the factors of the strict design."""
    documented = batch.group.documented.representative_values
    if all(part.updated.representative_values == documented for part in batch.group.parts or [batch.group]):
        return sides.scale
    forces, utilisation = _design_checks(batch, batch.group.updated, sides.rows)
    return np.where((forces * sides.direction).sum(axis=1) > 0, utilisation, 0.0).max(axis=0)


def _both_sides(batch: Batch, rows: Rows) -> tuple[Array, Array, Array]:
    state, each = batch.real, np.arange(len(rows.check))
    forces, utilisation = _design_checks(batch, batch.group.documented, rows)
    worst = forces[utilisation.argmax(axis=0), :, each].T
    # An action with ψ0 = 0 is in no design combination that it accompanies, but may still act.
    if (idle := np.flatnonzero(utilisation.max(axis=0) == 0)).size:
        worst[:, idle] = state.forces_at(np.tile(usual_point(state)[:, None], idle.size), rows.take(idle))
    direction = state.side_of(worst)
    reach = (forces * direction).sum(axis=1) * np.array([1, -1])[:, None, None]
    on_side = np.where(reach <= 0, 0.0, utilisation)
    scale = on_side.max(axis=1)
    return direction, scale, reach[[[0], [1]], on_side.argmax(axis=1), each] * (scale > 0)


def _design_checks(batch: Batch, knowledge: Knowledge, rows: Rows) -> tuple[Array, Array]:
    """Forces (choices, 5, m) and utilisations (choices, m) for the choices of the permanent factors.

    Past a few permanent actions, the choices are those met while climbing to the worst on each side.
    """
    unfavourable, reliefs = _design_forces(batch, knowledge, rows)

    def tried(is_favourable: Mask) -> tuple[Array, Array]:
        forces = unfavourable + np.einsum("kam,fam->kfm", is_favourable, reliefs)
        return forces, _utilisations(batch, knowledge, rows, forces)

    if (count := reliefs.shape[1]) <= _FEW_PERMANENT:
        return tried(_choices(count))
    side = batch.real.side_of(unfavourable + reliefs.sum(axis=1) / 2)
    along = np.einsum("fam,fm->am", reliefs, side)
    climbs = [_climbed(tried, start) for start in (along > 0, along < 0, reliefs[_N] > 0, reliefs[_N] < 0)]
    # The starts stay, as a climb may cross to the other side.
    return tried(np.array([*climbs, along > 0, along < 0]))


@cache
def _choices(count: int) -> Mask:
    """(choices, actions, 1): whether each action is favourable."""
    return np.array(list(product((True, False), repeat=count)), dtype=bool).reshape(2**count, count, 1)


def _design_forces(batch: Batch, knowledge: Knowledge, rows: Rows) -> tuple[Array, Array]:
    """With every permanent action unfavourable, and what each adds if favourable, as (5, actions, m)."""
    cases, loads = batch.random_cases, np.array(load_scales(batch.cases, knowledge.loads))
    effects, levels = cases.effects(rows.station, rows.case), batch.cases.levels * loads[:, None]
    relief = levels[:, LOW] - levels[:, HIGH]
    varied = [
        number for number, name in enumerate(cases.actions) if name in knowledge.loads and relief[number]
    ]
    unfavourable = np.einsum("fam,am->fm", effects, cases.by_role(levels, rows.case))
    return unfavourable, effects[:, varied] * relief[varied, None]


def _utilisations(batch: Batch, knowledge: Knowledge, rows: Rows, forces: Array) -> Array:
    """With the factors of the strict design, under (choices, 5, m)."""
    own = np.concatenate([batch.group.rows[rows.check]] * len(forces))
    utilisation = batch.group.resistance.utilisation(
        own,
        np.concatenate(forces, axis=1),
        representative_strengths(knowledge, own),
        gamma=batch.strict_factors,
        changes=knowledge.representative_changes,
    ).reshape(len(forces), -1)
    return np.where(utilisation < ZERO_DEMAND, 0.0, utilisation)


def _climbed(tried: Callable[[Mask], tuple[Array, Array]], start: Mask) -> Mask:
    """From (actions, m), the choice that no change of one action makes worse."""
    flips, each = np.eye(len(start) + 1, len(start), -1, dtype=bool)[:, :, None], np.arange(start.shape[1])
    for _ in range(len(start)):
        worst = tried(start ^ flips)[1].argmax(axis=0)
        if not worst.any():
            break
        start = (start ^ flips)[worst, :, each].T
    return start
