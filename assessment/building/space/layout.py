"""What a structure's tables stand for: plain joints, members, spans and panels of floor."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from assessment.building.members import MemberKind
from assessment.building.sections import Section
from assessment.building.space.polygons import Point, area_m2
from assessment.building.space.surprises import Surprises
from assessment.building.space.tables import Axis, Floors, PointLoads
from assessment.building.structural import SectionNames

Vector = tuple[float, float, float]
Axes = tuple[Vector, Vector, Vector]
FREE = (False,) * 6
FIXED = (True,) * 6


@dataclass(frozen=True, slots=True, kw_only=True)
class SpaceJoint:
    id: str
    """Its point and its level, such as B2.1."""
    point: str
    """The name of its point in plan."""
    level: int
    """0 at a column's base, unless beams meet it there."""
    x_m: float
    """Its x, in m."""
    y_m: float
    """Its y, in m."""
    z_m: float
    """Its elevation, in m."""
    restraints: tuple[bool, ...] = FREE
    """Movement along x, y and z, and rotation about them."""
    springs: tuple[float, ...] = (0.0,) * 6
    """In the same order, in kN/m and kNm/rad."""
    touches_floor: bool = False
    """It lies in a panel of floor, or on the edge of one."""
    is_on_floor: bool = False
    """It moves with the rigid floor of its level, which it touches or which its beams reach."""

    def holds(self, motion: int) -> bool:
        """Whether a restraint or a spring resists that one of its six motions."""
        return self.restraints[motion] or self.springs[motion] > 0

    @property
    def is_support(self) -> bool:
        return any(self.restraints) or any(self.springs)


@dataclass(frozen=True, slots=True, kw_only=True)
class Bar:
    """A straight bar between two joints."""

    id: str
    """Such as B2.1 for a column, or A1-B1.2 for a beam."""
    level: int
    """A column lies below its level."""
    start: int
    """The index of its first joint in `SpaceLayout.joints`."""
    end: int
    """That of its last joint."""
    length_m: float
    """Between its joints, in m."""
    axes: Axes
    """Along it, along its section's width, and towards its top face."""
    loads_kn_m: Mapping[str, float] = field(default_factory=dict)
    """The uniform loads that the file puts on it, in kN/m, by action."""


@dataclass(frozen=True, slots=True, kw_only=True)
class SpaceMember(Bar):
    kind: MemberKind
    """A wall is a column."""
    sections: SectionNames
    """The names of its sections at the start, in the span and at the end."""
    support_zone: float
    """The fraction of the length, at each end, that has the end's section."""
    hinges: tuple[bool, bool]
    """Whether no bending moment passes at the start, and at the end."""
    stiffness_factor: float | None
    """None where the file leaves it to the situation."""
    along: Axis | None = None
    """A beam's direction."""
    buckling_factors: tuple[float, float] = (1.0, 1.0)
    """A column's, as the file states them: in the plane of M, and across it."""
    wall_length_m: float | None = None
    """A wall's length in plan, in m; None for any other member."""

    @property
    def is_wall(self) -> bool:
        return self.wall_length_m is not None


@dataclass(frozen=True, slots=True, kw_only=True)
class Link(Bar):
    """Part of the rigid edge of a wall, which joins its axis to what meets it. It is not checked."""

    wall: int
    """An index into `SpaceLayout.members`."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Span:
    """Beams in line, from one support to the next or to a free end. A support may be another beam."""

    members: tuple[int, ...]
    """Indices into `SpaceLayout.members`, in order along it."""
    start: int
    """The index of its first joint."""
    end: int
    """That of its last joint."""
    level: int
    """Its level, from 1."""
    along: Axis
    """Its direction, or the nearer one."""
    length_m: float
    """Between the axes of its supports, in m."""
    bays: tuple[int, int]
    """Its number along its line, from the first end and from the last.

    Neighbours alternate, and a level that is set back keeps in step with the one below.
    """
    is_cantilever: bool
    """Nothing carries one of its ends."""
    bears_on: tuple[int, ...]
    """The beams that carry its ends, as indices into `SpaceLayout.members`."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Panel:
    """A convex piece of floor."""

    id: str
    """Its range or its corners, and its level, such as A1:B2.1."""
    level: int
    """Its level, from 1."""
    corners: tuple[str, ...]
    """The names of its points, anticlockwise."""
    outline_m: tuple[Point, ...]
    """Their x and y, in m."""
    cell: tuple[int, int] | None
    """The numbers of the grid lines at its first corner, unless it has its own `corners`."""
    entry: Floors
    """Its keys, merged from the file's entries."""

    @property
    def area_m2(self) -> float:
        return area_m2(self.outline_m)

    @property
    def span(self) -> str:
        return str(self.entry.span)

    @property
    def is_cantilever(self) -> bool:
        return self.entry.cantilever


@dataclass(frozen=True, kw_only=True, eq=False)
class SpaceLayout:
    joints: tuple[SpaceJoint, ...]
    """Level by level."""
    members: tuple[SpaceMember, ...]
    """The columns and walls, point by point and upwards, and then the beams, level by level."""
    links: tuple[Link, ...]
    """The rigid edges of the walls."""
    spans: tuple[Span, ...]
    """Every beam is in one."""
    floors: tuple[Panel, ...]
    """Level by level."""
    loads: tuple[tuple[PointLoads, tuple[int, ...]], ...]
    """Each entry of `loads`, with its joints."""
    surprises: Mapping[str, Surprises] = field(default_factory=dict)
    """By table, what its later entries do that may not be meant."""

    @cached_property
    def bars(self) -> tuple[Bar, ...]:
        """The members and then the links, as the solver numbers them."""
        return (*self.members, *self.links)

    @cached_property
    def number(self) -> dict[str, int]:
        """Of each member, by its id."""
        return {member.id: index for index, member in enumerate(self.members)}

    @cached_property
    def at_joints(self) -> list[list[tuple[int, int]]]:
        """For each joint, its members, each with 0 if it starts there and 1 if it ends there."""
        meeting: list[list[tuple[int, int]]] = [[] for _ in self.joints]
        for index, member in enumerate(self.members):
            meeting[member.start].append((index, 0))
            meeting[member.end].append((index, 1))
        return meeting

    def column_below(self, joint: int) -> SpaceMember | None:
        ending = (self.members[index] for index, end in self.at_joints[joint] if end)
        return next((member for member in ending if member.kind == "column"), None)

    def face_m(self, member: int, end: int, sections: Mapping[str, Section]) -> float:
        """From the joint at the start (0) or end (1) of a member to the face at which the member leaves it.

        A beam leaves the column below the joint, and a column leaves the deepest beam.
        """
        own = self.members[member]
        joint = own.end if end else own.start
        if own.kind == "column":
            meeting = ((self.members[index], at) for index, at in self.at_joints[joint])
            depths = (sections[each.sections[2 * at]].h_mm for each, at in meeting if each.kind == "beam")
            return max(depths, default=0.0) / 2e3
        if (column := self.column_below(joint)) is None:
            return 0.0
        section = sections[column.sections[2]]
        if section.shape == "circle":
            return section.h_mm / 2e3
        cosines = (abs(own.axes[0][0] * x + own.axes[0][1] * y) for x, y, _ in column.axes[1:])
        sizes = zip((section.b_mm, section.h_mm), cosines, strict=True)
        return min(size / cosine for size, cosine in sizes if cosine > 1e-9) / 2e3


def axes_of(direction: Point, *, is_upright: bool) -> Axes:
    """Of a beam that runs in that direction in plan, or of a column whose bottom face looks that way."""
    length = math.hypot(*direction)
    cos, sin = (round(each / length, 15) + 0.0 for each in direction)
    if is_upright:
        return (0.0, 0.0, 1.0), (-sin, cos, 0.0), (-cos, -sin, 0.0)
    return (cos, sin, 0.0), (-sin, cos, 0.0), (0.0, 0.0, 1.0)
