"""The joints along one push. They stay rigid, and the first that passes its strength is a brittle limit.

That strength counts on the ties and transverse beams that the file does not rule out, so that a missing datum
does not hide what the members can take. A joint that needs them is a doubt.
"""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from assessment.analyses.nonlinear.reading import Reading
from assessment.analyses.nonlinear.results import JointState, Limit
from assessment.building.pushover import LimitState
from assessment.codes.circolare_joints import cracking_stress
from assessment.core.arrays import Array
from assessment.phases.joints import FrameJoint, JointShear

JOINTS_AT_TARGET = "pushover-joint-shear"


class _Sheared(NamedTuple):
    joint: FrameJoint
    shear_kn: Array


def _shears(reading: Reading, forces: Array) -> Iterator[_Sheared]:
    """At each point of `forces`, which are (points, hinges)."""
    members = reading.model.members
    moment_at, shear_at = members.placement.end_hinges(members.assembly)
    for joint in members.joints:
        moments = [forces[:, moment_at[end.member.id, end.is_left]] for end in joint.beams]
        above = joint.connection.above
        yield _Sheared(joint, joint.shear_kn(moments, forces[:, shear_at[above.id]] if above else 0.0))


def joint_shears(reading: Reading, displacement_m: float) -> Iterator[JointShear]:
    """The greatest shear of each joint in one push, up to a displacement."""
    for joint, shear in _shears(reading, reading.forces_until(displacement_m)):
        yield JointShear(joint, float(shear.max()))


def joint_states(reading: Reading) -> tuple[JointState, ...]:
    """Over the whole push. Those that fail come first, in that order, and then the most loaded."""
    members, forces = reading.model.members, reading.forces_until(np.inf)
    displacement_m = reading.history.displacement_m[:, 0]
    axial_at = dict(
        zip((each.id for each in members.assembly.members), members.placement.stations.axial, strict=True)
    )
    found = []
    for joint, shear in _shears(reading, forces):
        strength, cracks_at_m = joint.best_strength_kn, None
        if not joint.has_ties:
            above = joint.connection.above
            sigma = -1e3 * forces[:, axial_at[above.id]] / max(joint.area_mm2, 1.0) if above else 0 * shear
            cracking_kn = cracking_stress(fc=joint.fc_mpa, sigma=sigma) * joint.area_mm2 / 1e3
            cracks_at_m = _first_past(shear - cracking_kn, displacement_m)
        found.append(
            JointState(
                joint=joint.id,
                strength_kn=strength,
                shear_kn=float(shear.max()),
                has_ties=joint.has_ties,
                cracks_at_m=cracks_at_m,
                fails_at_m=_first_past(shear - strength, displacement_m),
            )
        )

    def order(state: JointState) -> tuple[float, float]:
        at = np.inf if state.fails_at_m is None else state.fails_at_m
        return at, -state.shear_kn / max(state.strength_kn, 1e-9)

    return tuple(sorted(found, key=order))


def _first_past(excess: Array, displacement_m: Array) -> float | None:
    """Where `excess` first passes zero, if it does."""
    if not (excess > 0).any():
        return None
    after = int((excess > 0).argmax())
    step = slice(max(after - 1, 0), after + 1)
    return float(np.interp(0.0, excess[step], displacement_m[step]))


def with_joints(limits: Mapping[LimitState, Limit], joints: Iterable[JointState]) -> dict[LimitState, Limit]:
    """A joint that fails passes every limit state, as a member in shear does. One that cracks is damaged."""
    found = dict(limits)
    for joint in joints:
        for state, limit in found.items():
            passed = (
                joint.fails_at_m,
                joint.cracks_at_m if state == "damage" and joint.has_ties is False else None,
            )
            if (
                at := min((each for each in passed if each is not None), default=np.inf)
            ) < limit.displacement_m:
                found[state] = Limit(displacement_m=at, cause="member", member=joint.joint, mode="joint")
    return found
