"""Plane frames in the scene, each at its place in plan."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from assessment.building import Building
from assessment.building.frame_tables import Load
from assessment.building.frames import Frame
from assessment.building.layout import FrameMember, Joint, Layout
from assessment.core.wording import names, phrase
from assessment.report.view.scene import (
    ALONG_X,
    ALONG_Y,
    DOWN,
    DrawnMember,
    DrawnSupport,
    GridLine,
    LineLoad,
    PointLoad,
    Scene,
    Vector,
    support_kind,
)

_GAP_M = 5.0
"""Between frames that the file gives no position."""


def add_frames(scene: Scene, building: Building) -> None:
    frames = building.frames
    # Frames may have different levels, and beside a structure they follow its own.
    known = set(scene.levels_m.values())
    others = sorted({z for frame in frames for z in frame.levels_m} - known)
    scene.levels_m |= dict(enumerate(others, start=len(known) + 1))
    level_at = {z: level for level, z in scene.levels_m.items()}
    for frame, position_m in zip(frames, _positions_m(frames), strict=True):
        _PlacedFrame(frame, position_m, [level_at[z] for z in frame.levels_m]).add_to(scene)
    if len(frames) > 1 and (loose := [frame.name for frame in frames if frame.position_m is None]):
        scene.remarks.append(
            phrase("{frames}: with no `position_m`, the place in plan is arbitrary.", frames=names(loose))
        )


def _positions_m(frames: tuple[Frame, ...]) -> Iterator[float]:
    """A frame with no position stands clear of everything else, so that it seems to share no column."""
    placed: Counter[str] = Counter()
    for frame in frames:
        if frame.position_m is not None:
            yield frame.position_m
            continue
        taken = [each.position_m for each in frames if each.direction == frame.direction]
        taken += [max(each.lines_m.values()) for each in frames if each.direction != frame.direction]
        placed[frame.direction] += 1
        yield max((at for at in taken if at is not None), default=-_GAP_M) + _GAP_M * placed[frame.direction]


@dataclass(frozen=True)
class _PlacedFrame:
    frame: Frame
    position_m: float
    levels: list[int]
    """The scene's number for each of its own."""

    def add_to(self, scene: Scene) -> None:
        layout, axis = self._layout, "xy".index(self.frame.direction)
        line_loads: dict[int, list[LineLoad]] = defaultdict(list)
        for applied in layout.loads:
            for target in applied.targets:
                if applied.load.is_distributed:
                    line_loads[target] += self._line_loads(applied.load, layout.members[target])
                else:
                    scene.point_loads += self._point_loads(applied.load, target)
        scene.members += (
            self._member(member, tuple(line_loads[number])) for number, member in enumerate(layout.members)
        )
        scene.supports += (
            DrawnSupport(
                id=joint.id, at=self._at(joint), level=self._level(joint), kind=support_kind(joint.restraints)
            )
            for joint in layout.joints
            if any(joint.restraints)
        )
        named = {(line.axis, line.position_m) for line in scene.grid}
        lines = [GridLine(name=name, axis=axis, position_m=at) for name, at in self.frame.lines_m.items()]
        own = GridLine(name=self.frame.name, axis=1 - axis, position_m=self.position_m)
        lines.append(replace(own, is_arbitrary=self.frame.position_m is None))
        scene.grid += (line for line in lines if (line.axis, line.position_m) not in named)

    @cached_property
    def _layout(self) -> Layout:
        return self.frame.layout()

    @property
    def _along(self) -> Vector:
        return ALONG_X if self.frame.direction == "x" else ALONG_Y

    def _level(self, part: Joint | FrameMember) -> int:
        return self.levels[max(part.level, 1) - 1]

    def _at(self, joint: Joint) -> Vector:
        if self.frame.direction == "x":
            return joint.x_m, self.position_m, joint.z_m
        return self.position_m, joint.x_m, joint.z_m

    def _member(self, member: FrameMember, loads: tuple[LineLoad, ...]) -> DrawnMember:
        x, y, _ = self._along
        return DrawnMember(
            id=member.id,
            kind=member.kind,
            level=self._level(member),
            start=self._at(self._layout.joints[member.start]),
            end=self._at(self._layout.joints[member.end]),
            top=(0.0, 0.0, 1.0) if member.kind == "beam" else (-x, -y, 0.0),
            sections=member.sections,
            support_zone=member.support_zone,
            hinges=member.hinges,
            loads=loads,
        )

    def _line_loads(self, load: Load, member: FrameMember) -> Iterator[LineLoad]:
        for values, towards in ((load.q_kn_m, DOWN), (load.h_kn_m, self._along)):
            if values:
                yield LineLoad(
                    action=load.action,
                    case=load.case,
                    from_m=load.from_m or 0.0,
                    to_m=member.length_m if load.to_m is None else load.to_m,
                    kn_m=(values[0], values[-1]),
                    towards=towards,
                )

    def _point_loads(self, load: Load, target: int) -> Iterator[PointLoad]:
        on: Joint | FrameMember
        if load.x_m is None:
            on = self._layout.joints[target]
            x, y, z = self._at(on)
        else:
            on = self._layout.members[target]
            start, end = (self._at(self._layout.joints[joint]) for joint in (on.start, on.end))
            x, y, z = (a + (b - a) * load.x_m / on.length_m for a, b in zip(start, end, strict=True))
        for value, towards in ((load.P_kn, DOWN), (load.H_kn, self._along), (load.M_knm, None)):
            if value:
                yield PointLoad(
                    action=load.action,
                    case=load.case,
                    on=on.id,
                    at=(x, y, z),
                    level=self._level(on),
                    value=value,
                    towards=towards,
                )
