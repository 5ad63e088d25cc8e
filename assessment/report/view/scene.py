"""What there is to draw of a building, taken from its file with no calculation. Lengths are in m."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from assessment.building.structural import SectionNames
from assessment.core.text import Text

Vector = tuple[float, float, float]
DOWN: Vector = (0.0, 0.0, -1.0)
ALONG_X: Vector = (1.0, 0.0, 0.0)
ALONG_Y: Vector = (0.0, 1.0, 0.0)


@dataclass(frozen=True, slots=True, kw_only=True)
class LineLoad:
    action: str
    case: str | None = None
    from_m: float
    to_m: float
    kn_m: tuple[float, float]
    """Where it starts and where it stops."""
    towards: Vector = DOWN


@dataclass(frozen=True, slots=True, kw_only=True)
class PointLoad:
    action: str
    case: str | None = None
    on: str
    """The id of its joint or member."""
    at: Vector
    level: int
    value: float
    """In kN, or in kNm for a moment."""
    towards: Vector | None
    """None for a moment."""


@dataclass(frozen=True, slots=True, kw_only=True)
class DrawnMember:
    id: str
    kind: str
    """`beam`, `column` or `wall`."""
    level: int
    start: Vector
    end: Vector
    top: Vector
    """The direction in which its top face looks."""
    sections: SectionNames
    support_zone: float
    """The part of its length, at each end, that has the end's section."""
    hinges: tuple[bool, bool]
    loads: tuple[LineLoad, ...] = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class DrawnFloor:
    id: str
    level: int
    outline: tuple[Vector, ...]
    span: str
    """`x`, `y`, `both` or `flat`."""
    is_cantilever: bool
    loads_kn_m2: Mapping[str, float]
    edge_loads_kn_m: Mapping[str, float]


@dataclass(frozen=True, slots=True, kw_only=True)
class DrawnSupport:
    id: str
    at: Vector
    level: int
    """That of the storey which it carries."""
    kind: str
    """`fixed`, `pinned`, `roller`, `brace` or `spring`."""


@dataclass(frozen=True, slots=True, kw_only=True)
class GridLine:
    name: str
    axis: int
    """0 for a line at a given x, and 1 for one at a given y."""
    position_m: float
    is_arbitrary: bool = False
    """The file does not give its position, so no distance to it is shown."""


@dataclass(kw_only=True)
class Scene:
    members: list[DrawnMember] = field(default_factory=list)
    floors: list[DrawnFloor] = field(default_factory=list)
    supports: list[DrawnSupport] = field(default_factory=list)
    point_loads: list[PointLoad] = field(default_factory=list)
    grid: list[GridLine] = field(default_factory=list)
    levels_m: dict[int, float] = field(default_factory=dict)
    """The elevation of each level, by its number."""
    remarks: list[Text] = field(default_factory=list)
    """What the drawing shows otherwise than it is, or leaves out."""


def support_kind(held: tuple[bool, bool, bool]) -> str:
    """From whether it holds a sideways movement, a vertical one and a rotation."""
    sideways, vertical, rotation = held
    if not vertical:
        return "brace"
    return "fixed" if rotation else "pinned" if sideways else "roller"
