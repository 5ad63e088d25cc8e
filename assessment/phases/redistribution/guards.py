"""What must hold of a redistributed model besides its checks: it stays upright, and it shakes down."""

from dataclasses import replace

import numpy as np

from assessment.core.arrays import Array, Indices, Mask
from assessment.core.text import Text
from assessment.core.wording import phrase
from assessment.demand.arrangements import AS_GIVEN
from assessment.demand.sway import LARGEST_THETA
from assessment.evidence.basis import Basis
from assessment.phases.cases.space import Cases, Columns
from assessment.phases.cases.turns import HIGH, Turns
from assessment.phases.cases.worst import worst_case
from assessment.phases.design_loads import DesignLoads
from assessment.phases.groups import Group
from assessment.phases.partial_factors import representative_strengths
from assessment.phases.redistribution.fields import Field
from assessment.phases.redistribution.hinges import Hinges
from assessment.phases.redistribution.segments import SPAN
from assessment.phases.redistribution.shakedown import Shakedown

COLUMN_THETA = 0.2
"""With a hinge in a column. It is a choice: EN 1998-1 4.4.2.2 trusts an amplified analysis so far."""
_RESIDUAL = ""
"""No action of a file has this name."""


def too_much_sway(work: Shakedown, hinges: Hinges) -> Text | None:
    """Why the storeys are not stable with every hinge as a pin, or None if they are."""
    # A beam's section on standby yields instead of another hinge, and not with it.
    hinges = hinges.take(np.flatnonzero((hinges.rotations > 0) | work.points.is_column[hinges.point]))
    skeleton, kinks = work.points.skeleton, hinges.kinks
    in_span = work.segments.region[hinges.segment] == SPAN
    pins: Mask = np.zeros_like(skeleton.released)
    pins[kinks.member[~in_span], kinks.ratio[~in_span].round().astype(np.intp)] = True
    # With a hinge in its span and another at one end, a beam restrains neither end.
    spans = kinks.member[in_span]
    pins[spans] |= (pins | skeleton.released)[spans].any(axis=1, keepdims=True)
    theta = work.points.growth * skeleton.sway_with(pins)
    limit = COLUMN_THETA if work.points.is_column[hinges.point].any() else LARGEST_THETA
    if theta <= limit:
        return None
    return phrase(
        "with its hinges it would carry θ = {theta:.2f} of its buckling load in sway, and the limit is "
        "{limit:g}",
        theta=theta,
        limit=limit,
    )


def fails_with_the_whole_residual(
    basis: Basis, loads: DesignLoads, field: Field, group: Group, limits: Array
) -> Mask:
    """Whether each check's design utilisation passes its limit when the hinges keep their whole rotation.

    A hinge does not turn back when the load that turned it has gone, so one set of residual forces must serve
    every combination. That is shakedown.
    """
    if not len(group):
        return np.zeros(0, dtype=bool)
    cases = _with_the_whole_residual(loads.every.cases, field, group)
    gamma = {name: basis.building.materials[name].gamma for name in group.resistance.materials}
    strengths, changes = representative_strengths(group.updated), group.updated.representative_changes

    def utilisation(check: Indices, forces: Array) -> Array:
        return group.resistance.utilisation(
            group.rows[check], forces, strengths, gamma=gamma, changes=changes
        )

    worst = worst_case(
        group, np.arange(len(group)), cases, lambda _, case: cases.factors(case), utilisation, above=limits
    )
    return ~(worst.value <= limits)


def _with_the_whole_residual(design: Cases, field: Field, group: Group) -> Cases:
    """On the elastic effects, with the residual forces as one more action whose factor is always 1."""
    read, count = len(group.failure_mode.components), len(design.turns.roles)
    effects = {
        name: np.concatenate([each.elastic[name][:, :read] for each in field.stations], axis=2)
        for name in design.actions
    }
    effects[_RESIDUAL] = np.concatenate([each.whole[None, :read] for each in field.stations], axis=2)
    arrangements = {**field.demand.arrangements, _RESIDUAL: (AS_GIVEN,)}
    demand = replace(field.demand, effects=effects, arrangements=arrangements)
    return Cases(
        tuple(effects),
        np.vstack([design.levels, np.ones(design.levels.shape[1])]),
        Turns(
            np.column_stack([design.turns.roles, np.full(count, HIGH)]),
            np.column_stack([design.turns.is_fixed, np.ones(count, dtype=bool)]),
        ),
        Columns.of(demand, {name: len(each) for name, each in effects.items()}, np.unique(group.stations)),
        demand,
    )
