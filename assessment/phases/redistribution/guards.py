"""What must hold of a redistributed model besides its checks: it stays upright, and it shakes down."""

from collections.abc import Iterator

import numpy as np

from assessment.core.arrays import Array, Mask
from assessment.core.text import Text
from assessment.core.wording import phrase
from assessment.demand.effects import FORCES
from assessment.demand.sway import LARGEST_THETA
from assessment.evidence.basis import Basis
from assessment.phases.design_loads import DesignLoads
from assessment.phases.groups import Group
from assessment.phases.partial_factors import representative_strengths
from assessment.phases.redistribution.fields import Field, Stations
from assessment.phases.redistribution.points import N
from assessment.phases.redistribution.segments import SPAN
from assessment.phases.redistribution.shakedown import Hinges, Shakedown

COLUMN_THETA = 0.2
"""With a hinge in a column. It is a choice: EN 1998-1 4.4.2.2 trusts an amplified analysis so far."""
_LEVERS_M = (0.15, -0.05)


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


def with_the_whole_residual(basis: Basis, loads: DesignLoads, field: Field, group: Group) -> Array:
    """The design utilisation of each of the group's checks when the hinges keep their whole rotation.

    A hinge does not turn back when the load that turned it has gone, so one set of residual forces must serve
    every combination. That is shakedown.
    """
    of_place = {each.number: each for each in field.stations}
    columns = [np.hstack(list(_trials(loads, of_place[number], group))) for number in group.places.tolist()]
    counts = [each.shape[1] for each in columns]
    used = group.resistance.utilisation(
        np.repeat(group.rows, counts),
        np.hstack(columns)[: len(group.failure_mode.components)],
        representative_strengths(group.updated),
        gamma={name: basis.building.materials[name].gamma for name in group.resistance.materials},
        changes=group.updated.representative_changes,
    )
    return np.asarray(np.maximum.reduceat(used, np.cumsum(counts) - counts))


def _trials(loads: DesignLoads, stations: Stations, group: Group) -> Iterator[Array]:
    """(FORCES, m): every combination at every station, in the arrangements that push each force each way."""
    weights = group.failure_mode.forces
    for name in group.failure_mode.resisted:
        row = FORCES.index(name)
        if not stations.whole[row].any():
            continue
        for sense in (1, -1):
            for lever in _LEVERS_M if weights.get("N_kn") and row != N else (0.0,):
                arranged = []
                for effects in map(stations.elastic.__getitem__, loads.actions):
                    best = (sense * effects[:, row] + lever * effects[:, N]).argmax(axis=0)
                    arranged.append(np.take_along_axis(effects, best[None, None], axis=0)[0])
                yield np.hstack(list(np.tensordot(loads.factors, arranged, 1) + stations.whole))
    yield np.zeros((len(FORCES), 1))
