"""What must hold of a redistributed model besides its checks: it stays upright, and it shakes down."""

from collections.abc import Callable, Iterator

import numpy as np

from assessment.core.arrays import Array, Indices, Mask
from assessment.core.text import Text
from assessment.core.wording import phrase
from assessment.demand.effects import FORCES
from assessment.demand.sway import LARGEST_THETA
from assessment.evidence.basis import Basis
from assessment.modes import FailureMode
from assessment.phases.cases.bounds import bound
from assessment.phases.design_loads import DesignLoads
from assessment.phases.groups import Group, parts_of
from assessment.phases.partial_factors import representative_strengths
from assessment.phases.redistribution.fields import Field, Stations
from assessment.phases.redistribution.hinges import Hinges
from assessment.phases.redistribution.points import N
from assessment.phases.redistribution.segments import SPAN
from assessment.phases.redistribution.shakedown import Shakedown

COLUMN_THETA = 0.2
"""With a hinge in a column. It is a choice: EN 1998-1 4.4.2.2 trusts an amplified analysis so far."""
_LEVERS_M = (0.15, -0.05)
_TRIALS_AT_ONCE = 50_000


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
    of_place = {each.number: each for each in field.stations}
    mode, fails = group.failure_mode, np.zeros(len(group), dtype=bool)
    gamma = {name: basis.building.materials[name].gamma for name in group.resistance.materials}
    strengths, changes = representative_strengths(group.updated), group.updated.representative_changes

    def utilisation(check: Indices, forces: Array) -> Array:
        own = forces[: len(mode.components)]
        return group.resistance.utilisation(group.rows[check], own, strengths, gamma=gamma, changes=changes)

    sizes = np.array([len(of_place[number].x_m) for number in group.places.tolist()]) * len(loads.factors)
    for part in parts_of(sizes, _TRIALS_AT_ONCE):
        sets = [
            (check, each) for check in part for each in _trials(loads, of_place[group.places[check]], group)
        ]
        if sets:
            check = np.concatenate([np.full(each.shape[1], check) for check, each in sets])
            forces = np.concatenate([each for _, each in sets], axis=1)
            row, trial = np.nonzero(~(_upper_bounds(mode, utilisation, check, forces) <= limits[check, None]))
            used = utilisation(check[row], forces[:, row, trial])
            fails[check[row][~(used <= limits[check[row]])]] = True
    return fails


def _upper_bounds(
    mode: FailureMode, utilisation: Callable[[Indices, Array], Array], check: Indices, forces: Array
) -> Array:
    """Of the utilisation under (FORCES, sets, combinations), from the corners of the box around each set."""
    read = np.array([row for row in mode.pushed if forces[row].any()] or mode.pushed[:1])

    def evaluate(box: Indices, some: Array) -> Array:
        every = np.zeros((len(FORCES), len(box)))
        every[read] = some
        return utilisation(check[box], every)

    own = forces[read]
    found = bound(evaluate, own.min(axis=2), own.max(axis=2), mode.side_weights[read, 0] > 0, read == N)
    return np.fmin(found.top[:, None], np.einsum("fsc,fs->sc", own, found.normal) + found.excess[:, None])


def _trials(loads: DesignLoads, stations: Stations, group: Group) -> Iterator[Array]:
    """(FORCES, stations, combinations), in the arrangements that push each force each way."""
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
                yield np.tensordot(arranged, loads.factors, (0, 1)) + stations.whole[..., None]
