"""The joints whose ties or transverse beams the file does not state, and the engineer vouches for in writing.

The mode `joint` then counts on them, and this doubt is what the answer must cover.
"""

from collections.abc import Iterator

import numpy as np

from assessment.core.arrays import Array
from assessment.core.doubts import Doubt
from assessment.core.wording import phrase
from assessment.demand import Demand
from assessment.demand.effects import SolvedFrame
from assessment.demand.joints import DOUBT, is_answered
from assessment.evidence.as_built import Strengths
from assessment.evidence.basis import Basis
from assessment.phases.joints import FrameJoint, JointShear, frame_joints, joint_doubt

KIND = DOUBT


def joint_shear(basis: Basis, demand: Demand) -> Iterator[Doubt]:
    if demand.seismic and demand.frames and is_answered(basis.building):
        q = max(each.q_brittle for each in demand.seismic.values())
        when = phrase("Under the earthquake with q = {q:g}", q=q)
        if doubt := joint_doubt(KIND, when, joint_shears(basis, demand)):
            yield doubt


def joint_shears(basis: Basis, demand: Demand) -> Iterator[JointShear]:
    """The greatest shear of each joint in each earthquake, and its strength with the characteristic f_c."""
    building = basis.building
    strengths = Strengths(building, demand.places, basis)
    joints = frame_joints(building, (frame.layout for frame in demand.frames), strengths.of)
    by_id = {joint.id: joint for joint in joints}
    for frame in demand.frames:
        own = [by_id[joint.id] for joint in frame.layout.joints if joint.id in by_id]
        factors = _combinations(basis, demand, frame)
        if own and len(factors):
            yield from _in_frame(frame, own, factors)


def _combinations(basis: Basis, demand: Demand, frame: SolvedFrame) -> Array:
    """(combinations, load cases): each sense of each earthquake, with and without the variable loads."""
    permanent = {name: load.representative for name, load in basis.loads.items()}
    actions = basis.building.actions.items()
    lasting = {name: action.psi.quasi_permanent for name, action in actions if action.is_variable}
    return np.array(
        [
            frame.case_factors(gravity | {event: shaking.brittle_scale}, {event: sense})
            for event, shaking in demand.seismic.items()
            for sense in frame.cases.get(event, ())
            for gravity in (permanent, permanent | lasting)
        ]
    )


def _in_frame(frame: SolvedFrame, joints: list[FrameJoint], factors: Array) -> Iterator[JointShear]:
    number = {member.id: index for index, member in enumerate(frame.layout.members)}
    solution = frame.solution.combine(factors)
    ends = [beam for joint in joints for beam in joint.beams]
    moments = iter(
        solution.forces([number[end.member.id] for end in ends], [end.face_m for end in ends])[:, 2].T
    )
    shears = solution.forces(np.arange(len(number)), np.zeros(len(number)))[:, 1]
    for joint in joints:
        above = joint.connection.above
        shear = joint.shear_kn(
            [next(moments) for _ in joint.beams], shears[:, number[above.id]] if above else 0.0
        )
        yield JointShear(joint, float(shear.max()))
