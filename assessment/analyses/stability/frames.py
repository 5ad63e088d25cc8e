"""A plane frame as a rigid body, which may turn about its first or its last support."""

from collections.abc import Iterator

import numpy as np

from assessment.analyses.stability.bodies import Body, Parts, split_moments
from assessment.building.frames import Frame
from assessment.core.arrays import Array
from assessment.core.text import Text
from assessment.core.wording import phrase
from assessment.demand.effects import SolvedFrame


def frame_body(frame: Frame, solved: SolvedFrame, weight: str | None) -> Body:
    joints, footings_kn = solved.layout.joints, _footings_kn(frame, solved)
    pulls = -solved.solution.reactions[..., 1]
    return Body(
        name=solved.name,
        joints=[joint.id for joint in joints],
        footings_kn=footings_kn,
        lacks_footings=not footings_kn.any() and any(j.level == 0 and j.restraints[1] for j in joints),
        pulls_kn={action: pulls[list(own.values())].max(axis=0) for action, own in solved.cases.items()},
        overturnings=dict(_overturnings(solved, footings_kn, weight)) if _stands_alone(solved) else {},
    )


def _footings_kn(frame: Frame, solved: SolvedFrame) -> Array:
    """At the lowest support of each line."""
    weights, remaining = np.zeros(len(solved.layout.joints)), dict(frame.footings_kn)
    for index, joint in enumerate(solved.layout.joints):
        if joint.restraints[1]:
            weights[index] = remaining.pop(joint.line, 0.0)
    return weights


def _stands_alone(solved: SolvedFrame) -> bool:
    joints = solved.layout.joints
    is_braced = any(joint.restraints[0] and not joint.restraints[1] for joint in joints)
    return not is_braced and len({joint.x_m for joint in joints if joint.restraints[1]}) > 1


def _overturnings(
    solved: SolvedFrame, footings_kn: Array, weight: str | None
) -> Iterator[tuple[Text, Parts]]:
    loads = solved.loads.lumped(solved.model)
    supports = sorted((joint for joint in solved.layout.joints if joint.restraints[1]), key=lambda j: j.z_m)
    for sense in (1, -1):
        pivot = min(supports, key=lambda joint: sense * joint.x_m)
        x, z = (solved.model.coordinates_m - (pivot.x_m, pivot.z_m)).T
        moments = sense * np.concatenate([-z * loads[..., 0], x * loads[..., 1], loads[..., 2]], axis=1)
        name = phrase("Overturning of {name} about {id}", name=solved.name, id=pivot.id)
        yield name, split_moments(moments, solved.cases, weight, footings_kn @ np.abs(x))
