"""A `[structure]` in the scene."""

from collections.abc import Iterator, Mapping

from assessment.building import Building
from assessment.building.space import SpaceLayout
from assessment.building.space.layout import SpaceJoint, SpaceMember
from assessment.core.arrays import Array
from assessment.demand.space.loading import Loading
from assessment.demand.space.model import StructureModel
from assessment.report.view.scene import (
    ALONG_X,
    ALONG_Y,
    DOWN,
    DrawnFloor,
    DrawnMember,
    DrawnSupport,
    GridLine,
    LineLoad,
    PointLoad,
    Scene,
    Vector,
    support_kind,
)


def add_structure(scene: Scene, building: Building) -> None:
    structure = building.structure
    assert structure is not None
    layout = structure.layout()
    scene.levels_m |= dict(enumerate(structure.levels_m, start=1))
    scene.members += (_member(layout, member) for member in layout.members)
    loading = StructureModel.of(building).loading
    scene.floors += (
        _floor(loading, number, structure.levels_m[panel.level - 1])
        for number, panel in enumerate(layout.floors)
    )
    scene.supports += (
        _support(layout, number) for number, joint in enumerate(layout.joints) if joint.is_support
    )
    scene.point_loads += _point_loads(layout)
    for axis, lines in enumerate((structure.x_m, structure.y_m)):
        scene.grid += (GridLine(name=name, axis=axis, position_m=at) for name, at in lines.items())


def _at(joint: SpaceJoint) -> Vector:
    return joint.x_m, joint.y_m, joint.z_m


def _member(layout: SpaceLayout, member: SpaceMember) -> DrawnMember:
    return DrawnMember(
        id=member.id,
        kind="wall" if member.is_wall else member.kind,
        level=member.level,
        start=_at(layout.joints[member.start]),
        end=_at(layout.joints[member.end]),
        top=member.axes[2],
        sections=member.sections,
        support_zone=member.support_zone,
        hinges=member.hinges,
        loads=tuple(
            LineLoad(action=action, from_m=0.0, to_m=member.length_m, kn_m=(load, load))
            for action, load in member.loads_kn_m.items()
        ),
    )


def _floor(loading: Loading, number: int, z_m: float) -> DrawnFloor:
    def own(by_action: Mapping[str, Array]) -> dict[str, float]:
        return {action: float(loads[number]) for action, loads in by_action.items() if loads[number]}

    panel = loading.layout.floors[number]
    return DrawnFloor(
        id=panel.id,
        level=panel.level,
        outline=tuple((x, y, z_m) for x, y in panel.outline_m),
        span=panel.span,
        is_cantilever=panel.is_cantilever,
        loads_kn_m2=own(loading.floor_loads_kn_m2),
        edge_loads_kn_m=own(loading.edge_loads_kn_m),
    )


def _support(layout: SpaceLayout, number: int) -> DrawnSupport:
    joint = layout.joints[number]
    held = joint.restraints
    carried = (layout.members[member].level for member, _ in layout.at_joints[number])
    return DrawnSupport(
        id=joint.id,
        at=_at(joint),
        level=joint.level or min(carried, default=1),
        kind="spring" if any(joint.springs) else support_kind((any(held[:2]), held[2], any(held[3:5]))),
    )


def _point_loads(layout: SpaceLayout) -> Iterator[PointLoad]:
    for entry, numbers in layout.loads:
        for value, towards in ((entry.P_kn, DOWN), (entry.Hx_kn, ALONG_X), (entry.Hy_kn, ALONG_Y)):
            for joint in (layout.joints[number] for number in numbers if value):
                yield PointLoad(
                    action=entry.action,
                    case=entry.case,
                    on=joint.id,
                    at=_at(joint),
                    level=max(joint.level, 1),
                    value=value,
                    towards=towards,
                )
