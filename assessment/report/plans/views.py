"""A building as flat views: a plan of each floor, or an elevation of each frame. Lengths are in m."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from assessment.building import Building
from assessment.building.frames import Frame
from assessment.core.arrays import Array
from assessment.core.text import Text
from assessment.core.wording import capitalised, formula, phrase
from assessment.demand.flat_slabs import is_of_a_slab
from assessment.evaluation.answer.places import floor_words, levels_m
from assessment.report.view.drawing import scene_of
from assessment.report.view.scene import DrawnFloor, DrawnMember, GridLine, Scene

Point = tuple[float, float]
Shape = tuple[Point, ...]


@dataclass(frozen=True, kw_only=True, eq=False)
class View:
    """Each shape is under the id of its member."""

    level: int | None = None
    """None for an elevation."""
    elevation_m: float = 0.0
    frame: str = ""
    lines: dict[str, Shape] = field(default_factory=dict)
    """The two ends of a beam, or of a column in an elevation."""
    widths_m: dict[str, float] = field(default_factory=dict)
    """Of the beams of a plan. A slab's strips have none."""
    posts: dict[str, Shape] = field(default_factory=dict)
    """The outline of each column or wall under the floor."""
    floors: list[DrawnFloor] = field(default_factory=list)
    slab_panels: set[str] = field(default_factory=set)
    """The floors whose strips are checked in their place."""
    feet: dict[str, Point] = field(default_factory=dict)
    """Where each column of an elevation starts."""
    grid: Sequence[GridLine] = ()

    @cached_property
    def areas(self) -> dict[str, Shape]:
        return {floor.id: tuple(corner[:2] for corner in floor.outline) for floor in self.floors}

    @cached_property
    def shapes(self) -> dict[str, Shape]:
        return self.lines | self.posts | self.areas


def views_of(building: Building) -> list[View]:
    """Plans, from the lowest floor up, and the elevations of the frames that have no place in them."""
    loose = [frame for frame in building.frames if frame.position_m is None]
    if building.structure is None and (loose or len(building.frames) < 2):
        return _elevations(building, building.frames)
    elevations, scene = _elevations(building, loose), scene_of(building)
    apart, names = {name for view in elevations for name in view.lines}, {frame.name for frame in loose}
    scene.members = [member for member in scene.members if member.id not in apart]
    scene.grid = [line for line in scene.grid if line.name not in names]
    return [*_plans(building, scene), *elevations]


def _plans(building: Building, scene: Scene) -> list[View]:
    views = {
        level: View(level=level, elevation_m=z_m, grid=scene.grid) for level, z_m in scene.levels_m.items()
    }
    for member in scene.members:
        view = views[member.level]
        if member.kind != "beam":
            view.posts[member.id] = _outline(building, member)
            continue
        view.lines[member.id] = (member.start[:2], member.end[:2])
        if member.id not in building.strips:
            view.widths_m[member.id] = building.sections[member.sections[1]].b_mm / 1000
    for floor in scene.floors:
        views[floor.level].floors.append(floor)
    for panel in building.structure.layout().floors if building.structure else ():
        if is_of_a_slab(building, panel):
            views[panel.level].slab_panels.add(panel.id)
    return sorted((view for view in views.values() if view.shapes), key=lambda view: view.elevation_m)


def _outline(building: Building, member: DrawnMember) -> Shape:
    section, centre = building.sections[member.sections[1]], complex(*member.end[:2])
    b_m, h_m, turn = section.b_mm / 1000, section.h_mm / 1000, complex(*member.top[:2])
    if section.shape == "circle":
        corners = h_m / 2 * np.exp(2j * np.pi * np.arange(12) / 12)
    else:
        corners = np.array([h_m + b_m * 1j, -h_m + b_m * 1j, -h_m - b_m * 1j, h_m - b_m * 1j]) / 2
    return tuple((corner.real, corner.imag) for corner in (centre + corners * turn).tolist())


def _elevations(building: Building, frames: Iterable[Frame]) -> list[View]:
    views = []
    levels = {z_m: level for level, z_m in levels_m(building).items()}
    for frame in frames:
        layout = frame.layout()
        at = [(joint.x_m, joint.z_m) for joint in layout.joints]
        grid = [GridLine(name=name, axis=0, position_m=x_m) for name, x_m in frame.lines_m.items()]
        grid += (GridLine(name=str(levels[z_m]), axis=1, position_m=z_m) for z_m in frame.levels_m)
        lines: dict[str, Shape] = {each.id: (at[each.start], at[each.end]) for each in layout.members}
        feet = {each.id: at[each.start] for each in layout.members if each.kind != "beam"}
        views.append(View(frame=frame.name, lines=lines, feet=feet, grid=grid))
    return views


def alike(views: Iterable[View], likeness: Callable[[View], Hashable]) -> list[list[View]]:
    """The plans that would be drawn the same, together. Each elevation stands alone."""
    groups: dict[Hashable, list[View]] = defaultdict(list)
    for view in views:
        groups[view if view.level is None else likeness(view)].append(view)
    return list(groups.values())


def drawn_with(view: View, marks: Mapping[str, Hashable]) -> Hashable:
    """What a drawing shows, apart from the ids and from the size of the columns."""
    centres = {name: (tuple(np.mean(shape, axis=0).round(3)),) for name, shape in view.posts.items()}
    return frozenset(
        (shape, marks.get(name), name in view.slab_panels) for name, shape in (view.shapes | centres).items()
    )


def title_of(group: Sequence[View]) -> Text:
    first = group[0]
    if first.level is None:
        return phrase("Frame {name}", name=first.frame)
    floors = capitalised(floor_words([view.level or 0 for view in group]))
    return floors if len(group) > 1 else formula("{name} ({z:+.2f} m)", name=floors, z=first.elevation_m)


def bounds_m(views: Iterable[View]) -> Array:
    """The least x and y of these views, and the greatest."""
    points = np.array([point for view in views for shape in view.shapes.values() for point in shape])
    return np.array([points.min(axis=0), points.max(axis=0)])
