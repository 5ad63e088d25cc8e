"""Each line of a structure's beams, with its columns, as a plane frame that has the structure's own forces.

What the rest of the structure does to a line stands as loads on its joints, so each frame is in equilibrium.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

import numpy as np

from assessment.building.layout import FrameMember, Joint, Layout
from assessment.building.space import SpaceLayout
from assessment.building.space.plan import Plan
from assessment.core.arrays import Array, Indices
from assessment.demand.effects import SolvedFrame
from assessment.demand.space.solved import SolvedStructure
from assessment.mechanics.frame import Loads, PlaneFrame, Solution

_ALIGNED = math.cos(math.radians(1))


@dataclass(frozen=True, kw_only=True)
class GridFrame:
    frame: SolvedFrame
    """With the static actions alone, to first order. Its members and joints keep their ids."""
    turned_columns: frozenset[str]
    """Those whose bottom face does not look along the line, so that their section is not the frame's."""
    direction: Array
    """The unit vector in plan, from its first point to its last."""
    joints: Indices
    """The structure's number for each of its joints."""


def grid_frames(solved: SolvedStructure) -> list[GridFrame]:
    """Every beam is in one of them. A column is in each that passes its point, and a wall in none."""
    plan, layout, lines = Plan(solved.model.tables), solved.layout, defaultdict(list)
    plan.xy_m |= {joint.point: (joint.x_m, joint.y_m) for joint in layout.joints}
    for index, member in enumerate(layout.members):
        if member.kind == "beam":
            a, b = (
                complex(*plan.drawn_m(layout.joints[joint].point)) for joint in (member.start, member.end)
            )
            along = (b - a) / abs(b - a)
            lines[round(along.real, 3), round(along.imag, 3), round((a / along).imag, 2)].append(index)
    return [_of_line(solved, plan, complex(cos, sin), beams) for (cos, sin, _), beams in lines.items()]


def upright_frame(solved: SolvedStructure, columns: Sequence[int], direction: Array) -> GridFrame:
    """The columns or walls of one point, with no beam, as a frame along a direction in plan."""
    whole = solved.layout
    point = whole.joints[whole.members[columns[0]].end].point
    at_m = {
        whole.joints[j].point: 0.0 for i in columns for j in (whole.members[i].start, whole.members[i].end)
    }
    return _of_members(solved, point, list(columns), [], at_m, complex(*direction))


def _of_line(solved: SolvedStructure, plan: Plan, along: complex, beams: list[int]) -> GridFrame:
    whole = solved.layout
    on_it = {whole.joints[j].point for i in beams for j in (whole.members[i].start, whole.members[i].end)}
    points = sorted(on_it, key=lambda name: (complex(*plan.drawn_m(name)) / along).real)
    steps = (math.dist(plan.xy_m[a], plan.xy_m[b]) for a, b in pairwise(points))
    at_m = dict(zip(points, accumulate(steps, initial=0.0), strict=True))
    uprights = (i for i, each in enumerate(whole.members) if each.kind == "column" and not each.is_wall)
    columns = [i for i in uprights if whole.joints[whole.members[i].end].point in at_m]
    columns.sort(key=lambda i: (at_m[whole.joints[whole.members[i].end].point], whole.members[i].level))
    beams = sorted(
        beams, key=lambda i: (whole.members[i].level, at_m[whole.joints[whole.members[i].start].point])
    )
    chord = complex(*plan.xy_m[points[-1]]) - complex(*plan.xy_m[points[0]])
    return _of_members(solved, f"{points[0]}:{points[-1]}", columns, beams, at_m, chord)


def _of_members(
    solved: SolvedStructure,
    name: str,
    columns: list[int],
    beams: list[int],
    at_m: dict[str, float],
    chord: complex,
) -> GridFrame:
    whole, members = solved.layout, [*columns, *beams]
    used = {joint for i in members for joint in (whole.members[i].start, whole.members[i].end)}
    joints = sorted(used, key=lambda j: (whole.joints[j].level, at_m[whole.joints[j].point]))
    layout = _layout(whole, joints, members, at_m)
    direction = np.array([chord.real, chord.imag, 0.0]) / abs(chord)
    # The parts of each member's two planes of bending that lie in the frame's.
    parts = np.array([(1.0, 0.0)] * len(members))
    parts[: len(columns)] = -solved.model.frame.axes[columns][:, [2, 1]] @ direction
    solution = _solution(solved, layout, joints, members, parts, direction)
    return GridFrame(
        frame=SolvedFrame(
            name=name,
            direction=str(whole.members[beams[0]].along)
            if beams
            else "xy"[abs(chord.imag) > abs(chord.real)],
            layout=layout,
            model=solution.frame,
            loads=solution.loads,
            solution=solution,
            cases=solved.cases,
            planes={whole.members[i].id: (a, b) for i, (a, b) in zip(columns, parts.tolist(), strict=False)},
        ),
        turned_columns=frozenset(
            each.id for each, (own, _) in zip(layout.members, parts, strict=True) if own < _ALIGNED
        ),
        direction=direction[:2],
        joints=np.array(joints, np.intp),
    )


def _layout(
    whole: SpaceLayout, joints: Sequence[int], members: Sequence[int], at_m: dict[str, float]
) -> Layout:
    """A wall stands as a fixed support, and a beam that carries the line as a roller."""
    number, own = {joint: index for index, joint in enumerate(joints)}, set(members)
    on_walls = {joint for link in whole.links for joint in (link.start, link.end)}
    on_beams = {
        joint
        for span in whole.spans
        if span.members[0] in own
        for joint in (span.start, span.end)
        if any(index in span.bears_on for index, _ in whole.at_joints[joint])
    }

    def joint_of(index: int) -> Joint:
        joint, is_on_wall = whole.joints[index], index in on_walls
        along, across = (0, 4) if whole.members[members[-1]].along == "x" else (1, 3)
        held = (joint.holds(along), joint.holds(2) or index in on_beams, joint.holds(across))
        restraints = (True, True, True) if is_on_wall else held
        return Joint(
            id=joint.id,
            line=joint.point,
            level=joint.level,
            x_m=at_m[joint.point],
            z_m=joint.z_m,
            restraints=restraints,
        )

    def member_of(index: int) -> FrameMember:
        member = whole.members[index]
        lengths_m = [
            member.length_m * f if member.kind == "column" else None for f in member.buckling_factors
        ]
        return FrameMember(
            id=member.id,
            kind=member.kind,
            grid=member.id.rpartition(".")[0],
            level=member.level,
            start=number[member.start],
            end=number[member.end],
            length_m=member.length_m,
            sections=member.sections,
            support_zone=member.support_zone,
            hinges=member.hinges,
            stiffness_factor=member.stiffness_factor or 1.0,
            buckling_length_m=lengths_m[0],
            buckling_length_lateral_m=lengths_m[1],
        )

    return Layout(joints=tuple(map(joint_of, joints)), members=tuple(map(member_of, members)), loads=())


def _solution(
    solved: SolvedStructure,
    layout: Layout,
    joints: list[int],
    members: list[int],
    parts: Array,
    direction: Array,
) -> Solution:
    space, whole = solved.model.frame, solved.solution
    frame = PlaneFrame(
        joint_names=tuple(joint.id for joint in layout.joints),
        coordinates_m=np.array([(joint.x_m, joint.z_m) for joint in layout.joints]),
        restraints=np.array([joint.restraints for joint in layout.joints]),
        ends=np.array([(member.start, member.end) for member in layout.members], np.intp),
        hinges=np.array([member.hinges for member in layout.members]),
        EA_kn=space.EA_kn[members],
        EI_knm2=1 / (parts**2 / space.EI_knm2[members]).sum(axis=1),
        GAs_kn=space.GAs_kn[members, (parts**2).argmax(axis=1)],
    )
    local = whole.end_forces[:, members].reshape(-1, len(members), 2, 6)
    bending = local[..., 1:3] * parts[:, None, :1] + local[..., 3:5] * parts[:, None, 1:]
    end_forces = np.concatenate([local[..., :1], bending], axis=-1).reshape(-1, len(members), 6)
    to_plane = np.zeros((6, 3))
    to_plane[:3, 0], to_plane[2, 1], to_plane[3:, 2] = direction, 1.0, np.cross(direction, (0, 0, 1))
    number = np.full(len(space.ends), -1)
    number[members] = np.arange(len(members))
    terms = number[whole.loads.members] >= 0
    loads = Loads(
        on_joints=frame.joint_forces(end_forces) * ~frame.restraints,
        members=number[whole.loads.members[terms]],
        start_m=whole.loads.start_m[terms],
        orders=whole.loads.orders[terms],
        intensities=whole.loads.intensities[:, terms, :3] @ to_plane[:3, :2],
    )
    return Solution(
        frame=frame,
        loads=loads,
        displacements=whole.displacements[:, joints] @ to_plane,
        end_forces=end_forces,
    )
