"""The keys of `[[frames]]`: a grid of lines and levels, and the members, supports and loads on it."""

import re
from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, StrictBool, model_validator

from assessment.building.members import SUPPORT_ZONE, Force, SupportZone
from assessment.building.quantities import Count, Fraction, Name, plausible
from assessment.core.wording import phrase, tr
from assessment.files.toml import Number, Schema

MAX_LEVELS = 500
MAX_LINES = 5_000


def _as_list(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


def _as_levels(value: Any) -> Any:
    if not isinstance(value, str):
        return _as_list(value)
    match = re.fullmatch(r"\s*(\d{1,3})\s*(?:-\s*(\d{1,3})\s*)?", value)
    if match is None or int(match[2] or match[1]) < int(match[1]):
        raise ValueError(
            phrase(
                'should be a level, a list of levels or a range such as "1-3", not {value}',
                value=repr(value)[:40],
            )
        )
    return list(range(int(match[1]), int(match[2] or match[1]) + 1))


Names = Annotated[
    tuple[Name, ...], Field(min_length=1), BeforeValidator(_as_list, json_schema_input_type=str | list[str])
]
Levels = Annotated[
    tuple[Count, ...],
    Field(min_length=1),
    BeforeValidator(_as_levels, json_schema_input_type=int | str | list[int]),
]
Shares = Annotated[
    tuple[Fraction, ...], BeforeValidator(_as_list, json_schema_input_type=float | list[float])
]
Coordinate = Annotated[Number, plausible(-50_000, 50_000, "m")]
LineLoad = Annotated[Number, plausible(-5_000, 5_000, "kN/m")]
LineLoads = Annotated[
    tuple[LineLoad, ...],
    Field(min_length=1, max_length=2),
    BeforeValidator(_as_list, json_schema_input_type=float | list[float]),
]
Distance = Annotated[Number, Field(ge=0)]
BucklingFactor = Annotated[Number, Field(ge=0.5, le=10)]

SlabSpan = Annotated[Number, plausible(0, 30, "m")]


class _Members(Schema):
    """Members at some levels (all, if none is given). A later entry changes the keys that it gives."""

    levels: Levels | None = None
    """The levels, from 1: a number, a list or a range such as "1-3". Left out, all."""
    section: Name | None = None
    """The name of the section, which a new member needs. It gives its stiffness and weight."""
    support_section: Name | None = None
    """The name of the section at both ends. Left out, it is `section`."""
    start_section: Name | None = None
    """The name of the section at the start, in place of `support_section`."""
    end_section: Name | None = None
    """The name of the section at the end, in place of `support_section`."""
    support_zone: SupportZone = SUPPORT_ZONE
    """The fraction of the length, at each end, that has the end's section."""
    hinges: Literal["none", "start", "end", "both"] = "none"
    """The ends that carry no moment. A member runs upwards, or towards the last line."""
    stiffness_factor: Annotated[Number, Field(ge=0.05, le=1)] = 1.0
    """Cracked over gross stiffness, in bending and shear."""


class Columns(_Members):
    """The columns below `levels` on `lines`."""

    lines: Names | None = None
    """The lines on which the columns stand. Left out, all."""
    buckling_factor: BucklingFactor = 1.0
    """The buckling length in the frame's plane over the length. The model may give a longer one."""
    buckling_factor_lateral: BucklingFactor = 1.0
    """The buckling length across the frame over the length. The model may give a longer one."""
    held_laterally: StrictBool = False
    """A beam or a floor across the frame holds its top, though no beam of this frame does."""


class Beams(_Members):
    bays: Names | None = None
    """The bays that the beams span, each named by its two lines, such as AB. Left out, all."""


class Support(Schema):
    """A restraint at joints above the column bases: a `roller` holds z and a `brace` holds x."""

    kind: Literal["fixed", "pinned", "roller", "brace"]
    """What it holds: `fixed` everything, `pinned` x and z, `roller` z, and `brace` x."""
    lines: Names | None = None
    """The lines of the supported joints. Left out, all."""
    levels: Levels | None = None
    """The levels of the supported joints, from 1. Left out, all."""


class Load(Schema):
    """Characteristic loads on beams (`bays`), columns (`columns`) or joints (`lines`).

    Vertical ones are positive downwards, horizontal ones towards the last line, moments anticlockwise.
    """

    action: Name
    """The action that the load belongs to."""
    case: Name | None = None
    """The load's case. An action's cases are alternatives, and a load with none is in all of them."""
    levels: Levels | None = None
    """The loaded levels, from 1: a number, a list or a range such as "1-3". Left out, all."""
    bays: Names | None = None
    """The bays of the loaded beams, such as AB. Left out, a load on members is on every beam."""
    columns: Names | None = None
    """The lines of the loaded columns."""
    lines: Names | None = None
    """The lines of the loaded joints. Left out, a load on joints is on all those of its levels."""
    q_kn_m: LineLoads | None = None
    """A distributed load, in kN/m, positive downwards. Two values vary linearly."""
    h_kn_m: LineLoads | None = None
    """A distributed load, in kN/m, positive towards the last line. Two values vary linearly."""
    from_m: Distance | None = None
    """Where a distributed load starts, in m from the member's start. Left out, at its start."""
    to_m: Distance | None = None
    """Where a distributed load stops, in m from the member's start. Left out, at its end."""
    P_kn: Force | None = None
    """A point load, in kN, positive downwards."""
    H_kn: Force | None = None
    """A point load, in kN, positive towards the last line."""
    M_knm: Force | None = None
    """A moment on joints, in kNm, positive anticlockwise."""
    x_m: Distance | None = None
    """Where a point load acts, in m from the member's start. Left out, it acts on joints."""

    @property
    def is_distributed(self) -> bool:
        return self.q_kn_m is not None or self.h_kn_m is not None

    @property
    def is_on_joints(self) -> bool:
        return not self.is_distributed and self.x_m is None

    @model_validator(mode="after")
    def _is_one_kind_of_load(self) -> Self:
        concentrated = any(value is not None for value in (self.P_kn, self.H_kn, self.M_knm))
        if self.is_distributed == concentrated:
            raise ValueError(tr("give either a distributed load (q_kn_m, h_kn_m) or P_kn, H_kn, M_knm"))
        if sum(target is not None for target in (self.bays, self.columns, self.lines)) > 1:
            raise ValueError(tr("give only one of `bays`, `columns` and `lines`"))
        if self.is_distributed and (self.x_m is not None or self.lines):
            raise ValueError(
                tr("a distributed load goes on `bays` or `columns`, between `from_m` and `to_m`")
            )
        if concentrated and (self.from_m is not None or self.to_m is not None):
            raise ValueError(tr("`from_m` and `to_m` are for a distributed load; a point load takes `x_m`"))
        if self.is_on_joints and (self.bays or self.columns):
            raise ValueError(tr("a point load on a member needs `x_m`; one on joints takes `lines`"))
        if self.x_m is not None and (self.lines or self.M_knm is not None):
            raise ValueError(
                tr("`x_m` places P_kn or H_kn on `bays` or `columns`; M_knm acts only on joints")
            )
        return self


class FrameTables(Schema):
    name: Name
    """The frame's name."""
    direction: Literal["x", "y"] = "x"
    """The direction in plan along which the frame runs."""
    position_m: Coordinate | None = None
    """Where it stands in plan, in m: the y of a frame along x, or the x of one along y."""
    prefix: Annotated[str, Field(max_length=50)] = ""
    """Starts every member's id, which must be unique in the building."""
    lines_m: Annotated[dict[Name, Coordinate], Field(min_length=1, max_length=MAX_LINES)]
    """The coordinate of each vertical line, in m, by its name. They increase, and are not spans."""
    levels_m: Annotated[tuple[Coordinate, ...], Field(min_length=1, max_length=MAX_LEVELS)]
    """The elevation of each level, in m. They increase, and are not storey heights."""
    bases_m: dict[Name, Coordinate] = Field(default_factory=dict)
    """The elevation of the foundation, in m, by line, where it is not 0."""
    footings_kn: dict[Name, Annotated[Number, plausible(0, 1e5, "kN")]] = Field(default_factory=dict)
    """The foundation's weight, in kN, by line. It counts against overturning and uplift."""
    columns: tuple[Columns, ...] = ()
    """The columns. A later entry changes the keys that it gives."""
    beams: tuple[Beams, ...] = ()
    """The beams. A later entry changes the keys that it gives."""
    supports: tuple[Support, ...] = ()
    """Restraints at joints, besides the columns' bases, which are fixed."""
    loads: tuple[Load, ...] = ()
    """The characteristic loads."""
    slab_spans_m: tuple[SlabSpan, SlabSpan] | None = None
    """Where its beams are a slab: the spans across the frame on its two sides, in m, with 0 at an edge."""
    self_weight: StrictBool = True
    """Whether the members' weight is added to the first action of kind `self-weight`."""
    patterns: StrictBool = True
    """Whether imposed load is put on alternate spans. If not, a failure under them is a doubt."""
    full_envelope: StrictBool = False
    """Whether imposed load may be on any spans and off any others, beyond the code's patterns."""
    at_faces: StrictBool = False
    """Whether beams are checked at the faces of their columns, and in shear at d from them."""
    shear_deformation: StrictBool = True
    """Whether the members deform in shear too."""
    seismic_share: Shares | None = None
    """This frame's part of the building's storey forces: one value, or one for each level."""
    torsion_factor: Annotated[Number, Field(ge=1, le=3)] = 1.0
    """The factor on the frame's computed seismic forces, for torsion in plan."""

    @model_validator(mode="after")
    def _grid_is_in_order(self) -> Self:
        for key, values in (("lines_m", list(self.lines_m.values())), ("levels_m", self.levels_m)):
            if any(second <= first for first, second in pairwise(values)):
                raise ValueError(
                    phrase(
                        "`{key}` must increase: they are coordinates, not spans or storey heights", key=key
                    )
                )
        if not self.columns and not self.beams:
            raise ValueError(tr("has no `columns` and no `beams`"))
        if self.seismic_share is not None and len(self.seismic_share) not in (1, len(self.levels_m)):
            raise ValueError(
                phrase(
                    "`seismic_share` needs one value, or {count}: one for each level",
                    count=len(self.levels_m),
                )
            )
        return self
