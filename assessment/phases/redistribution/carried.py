"""What hinges do at the demand's own stations, and so to the elements that its members load."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from assessment.building import Building
from assessment.core.arrays import Array
from assessment.demand import Demand
from assessment.demand.effects import COMPONENTS, FORCES
from assessment.demand.element_sources import carried_to_elements
from assessment.modes import MODES
from assessment.phases.redistribution.hinges import Hinges
from assessment.phases.redistribution.points import Points, T
from assessment.phases.redistribution.shakedown import Shakedown


def with_added_forces(demand: Demand, points: Points, added: Mapping[str, Array]) -> Demand:
    """`demand` with more forces at the model's stations: (arrangements or 1, FORCES, points), by action."""
    own = ~points.is_added
    effects = {name: each.copy() for name, each in demand.with_torque_row().effects.items()}
    for name, forces in added.items():
        effects[name][..., points.station[own]] += forces[..., own]
    return replace(
        demand,
        effects={name: each[:, : len(COMPONENTS)] for name, each in effects.items()},
        torques={name: each[:, T] for name, each in effects.items() if each[:, T].any()},
    )


def on_elements(building: Building, demand: Demand, work: Shakedown, hinges: Hinges) -> Array | None:
    """(hinges, FORCES, the elements' stations), for a unit rotation. None if the model loads no element."""
    points = work.points
    modes = [mode for mode in MODES if "persistent" in mode.situations]
    hosted = (each for each in demand.element_places if each.element and each.element.hosts)
    if not any(
        each.frame == points.skeleton.name and mode.is_checked_at(each) for each in hosted for mode in modes
    ):
        return None
    first, before = demand.member_station_count, demand.with_torque_row().effects
    # An element's forces are linear in its members', so each arrangement can carry another hinge's.
    carriers = [(name, row) for name in work.loads.actions for row in range(len(demand.effects[name]))]
    influence = np.zeros((len(hinges), len(FORCES), len(demand.x_m) - first))
    turning = np.flatnonzero(hinges.rotations)
    for start in range(0, len(turning), len(carriers)):
        pairs = list(zip(turning[start:].tolist(), carriers, strict=False))
        added = {name: np.zeros((len(before[name]), len(FORCES), len(points))) for _, (name, _) in pairs}
        for hinge, (name, row) in pairs:
            added[name][row] = hinges.rotations[hinge] * points.along(hinges.kinks.total[hinge])
        after = carried_to_elements(
            building, demand, with_added_forces(demand, points, added)
        ).with_torque_row()
        for hinge, (name, row) in pairs:
            influence[hinge] = (after.effects[name][row] - before[name][row])[:, first:] / hinges.rotations[
                hinge
            ]
    return influence
