"""The lines of a structure along each of its two directions, with every column and wall in just one."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from assessment.analyses.planes.sections import Turn, turn_of, turned
from assessment.building import Building
from assessment.building.layout import Joint
from assessment.building.sections import Section
from assessment.core.arrays import Array, Indices
from assessment.demand import Demand
from assessment.demand.effects import SolvedFrame
from assessment.demand.joints import are_confining
from assessment.demand.levels import Levels
from assessment.demand.nodes import nodes
from assessment.demand.space.plan_axes import directions
from assessment.demand.space.solved import SolvedStructure
from assessment.demand.space_earthquake.shaking import Shaking, shake
from assessment.demand.space_effects.grid_frames import GridFrame, grid_frames, upright_frame


@dataclass(frozen=True, kw_only=True, eq=False)
class Plane:
    """One direction. Arrays have a value for each joint of `frames`, one frame after another."""

    direction: str
    building: Building
    """It also has the turned sections that the frames name."""
    originals: Mapping[str, tuple[str, Turn]]
    """By turned section, the file's and its turn."""
    frames: tuple[SolvedFrame, ...]
    """Under the structure's own forces. A wall, or a column with no beam this way, is a frame by itself."""
    left_out: tuple[str, ...]
    """The beams of lines that share a column with a straighter one, or that run against the others."""
    floors: Indices
    """The level of the rigid floor that each joint moves with, or −1."""
    weights_kn: Array
    """They add up to the seismic weight of the whole structure."""
    levels: Levels
    confined: Mapping[str, bool]
    """By joint, whether the beams across this direction confine it."""


@dataclass(frozen=True, eq=False)
class Planes:
    shaking: Shaking
    along: tuple[Plane, ...]

    @property
    def building(self) -> Building:
        return self.along[0].building


def planes_of(building: Building, demand: Demand) -> Planes | None:
    """None without a structure, or where the file also has frames: the methods then take those."""
    if demand.structure is None or building.frames:
        return None
    solved, shaking = demand.structure, shake(demand.structure.model)
    if not any(member.kind == "column" for member in solved.layout.members):
        return None
    originals = {
        name + turn.value: (name, turn)
        for member in solved.layout.members
        if member.kind == "column"
        for name in member.sections
        for turn in (Turn.QUARTER, Turn.HALF)
    }
    sections = {key: turned(building.sections[name], turn) for key, (name, turn) in originals.items()}
    oriented = building.model_copy(update={"sections": {**building.sections, **sections}})
    lines, axes, meeting = grid_frames(solved), directions(shaking.angle_deg), list(nodes(demand))
    planes = []
    for axis, name in enumerate("xy"):
        own = [line for line in lines if np.abs(axes @ line.direction).round(9).argmax() == axis]
        kept, left_out = _each_column_once(solved, own, axes[axis])
        joints = np.concatenate([line.joints for line in kept])
        planes.append(
            Plane(
                direction=name,
                building=oriented,
                originals=originals,
                frames=tuple(_in_its_plane(solved, building.sections, line, name) for line in kept),
                left_out=left_out,
                floors=np.array(
                    [each.level if each.is_on_floor else -1 for each in solved.layout.joints], np.intp
                )[joints],
                weights_kn=_weights_kn(shaking, joints),
                levels=shaking.bodies.storeys(shaking.earthquake.base_m),
                confined={node.id: are_confining(building, node, 1 - axis) for node in meeting if node.below},
            )
        )
    return Planes(shaking, tuple(planes))


def _each_column_once(
    solved: SolvedStructure, lines: list[GridFrame], direction: Array
) -> tuple[list[GridFrame], tuple[str, ...]]:
    """A line with no column resists no sway. Its load reaches the others as the structure's does."""
    layout, kept, left_out, taken = solved.layout, [], [], set[str]()
    standing = [line for line in lines if line.frame.layout.members[0].kind == "column"]
    if sum(len(line.joints) * (line.direction @ direction) for line in standing) < 0:
        direction = -direction
    for line in sorted(standing, key=lambda line: -round(float(line.direction @ direction), 6)):
        members = line.frame.layout.members
        columns = {member.id for member in members if member.kind == "column"}
        if columns & taken or line.direction @ direction < 0:
            left_out += [member.id for member in members if member.kind == "beam"]
        else:
            kept.append(line)
            taken |= columns
    alone = defaultdict(list)
    for index, member in enumerate(layout.members):
        if member.kind == "column" and member.id not in taken:
            alone[layout.joints[member.end].point].append(index)
    return [*kept, *(upright_frame(solved, own, direction) for own in alone.values())], tuple(left_out)


def _in_its_plane(
    solved: SolvedStructure, sections: Mapping[str, Section], line: GridFrame, direction: str
) -> SolvedFrame:
    """With its columns' sections turned to face along it, and free to sway."""
    whole, frame, members = solved.layout, line.frame, []
    for member in frame.layout.members:
        if member.kind == "column":
            column = whole.members[whole.number[member.id]]
            start, span, end = (
                name + turn_of(column, sections[name], line.direction.tolist()).value
                for name in member.sections
            )
            members.append(replace(member, sections=(start, span, end)))
        else:
            members.append(member)
    joints = tuple(_joints(solved, line))
    model = replace(frame.model, restraints=np.array([joint.restraints for joint in joints]))
    loads = replace(frame.loads, on_joints=model.joint_forces(frame.solution.end_forces) * ~model.restraints)
    return replace(
        frame,
        direction=direction,
        layout=replace(frame.layout, joints=joints, members=tuple(members)),
        model=model,
        loads=loads,
        solution=replace(frame.solution, frame=model, loads=loads),
    )


def _joints(solved: SolvedStructure, line: GridFrame) -> Iterator[Joint]:
    """What carries a joint from outside the line holds it up, and a wall also keeps it from turning."""
    whole, layout = solved.layout, line.frame.layout
    on_walls = {joint for link in whole.links for joint in (link.start, link.end)}
    heads = {member.end for member in layout.members if member.kind == "column"}
    on_beams = {at for member in layout.members if member.kind == "beam" for at in (member.start, member.end)}
    along = int(np.abs(line.direction).argmax())
    for number, (joint, index) in enumerate(zip(layout.joints, line.joints.tolist(), strict=True)):
        own, is_loose = whole.joints[index], number not in heads
        is_built_in = is_loose and not own.holds(2) and (index in on_walls or number not in on_beams)
        is_carried = own.holds(2) or is_built_in or (is_loose and joint.restraints[1])
        yield replace(joint, restraints=(own.holds(along), is_carried, own.holds(4 - along) or is_built_in))


def _weights_kn(shaking: Shaking, joints: Indices) -> Array:
    """Each level's whole weight, and no less than its loads, shared among `joints` as the loads are."""
    bodies, every = shaking.bodies, shaking.model.layout.joints
    levels = np.array([every[joint].level - 1 for joint in joints])
    is_free = np.array([not (every[joint].holds(0) and every[joint].holds(1)) for joint in joints])
    shares = (bodies.at_joints_kn[joints] + 1e-9) * np.where(is_free, 1.0, 1e-12)
    present, weights = np.unique(levels[levels >= 0]), np.zeros(len(joints))
    for level, weight in enumerate(
        bodies.by_level(np.maximum(bodies.weights_kn, shaking.carried.weights_kn))
    ):
        own = shares * (levels == present[np.abs(present - level).argmin()])
        weights += weight * own / own.sum()
    return weights
