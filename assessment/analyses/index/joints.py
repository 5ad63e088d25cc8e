"""The index counts on each column's full strength, which it has only if the joints at its ends hold."""

from collections.abc import Iterator, Sequence

import numpy as np

from assessment.analyses.index.mechanism import Mechanism
from assessment.analyses.index.result import StoreyIndex
from assessment.analyses.index.storeys import Storeys
from assessment.core.doubts import Doubt
from assessment.core.wording import tr
from assessment.phases.joints import FrameJoint, JointShear, frame_joints, joint_doubt

_WHEN = tr("At the strength that the index counts on")


def joint_doubts(storeys: Storeys, mechanism: Mechanism, rated: Sequence[StoreyIndex]) -> Iterator[Doubt]:
    models = mechanism.models
    confined = {plane.direction: plane.confined for plane in storeys.planes.along} if storeys.planes else {}
    by_storey = {(each.storey, each.direction): each for each in rated}
    shears = []
    joints = (
        (way, joint)
        for way in "xy"
        for joint in frame_joints(
            models.building,
            (frame.layout for frame in storeys.frames if frame.direction == way),
            models.strengths.of,
            confined.get(way),
        )
    )
    for way, joint in joints:
        if storey := by_storey.get((storeys.number(joint.connection.joint.z_m), way)):
            # A storey whose strength alone gives more than Iso does not yield.
            used = min(storey.F * storey.Iso / max(storey.Is, 1e-9), 1.0)
            shears += [JointShear(joint, used * _at_yield(joint, mechanism, sense)) for sense in (1, -1)]
    if doubt := joint_doubt("index-joint-shear", _WHEN, shears):
        yield doubt


def _at_yield(joint: FrameJoint, mechanism: Mechanism, sense: int) -> float:
    """The joint's shear once its beams or its columns yield, whichever are weaker."""
    beams, columns = mechanism.moments_knm(joint.connection, sense)
    total = min(sum(beams), sum(columns))
    share = total / max(sum(beams), 1e-9)
    moments = [
        np.asarray(sense * (-1 if end.is_left else 1) * share * moment)
        for end, moment in zip(joint.beams, beams, strict=True)
    ]
    below, above = joint.connection.below, joint.connection.above
    column_shear = 2 * total / (below.length_m + above.length_m) if below and above else 0.0
    return float(joint.shear_kn(moments, sense * column_shear))
