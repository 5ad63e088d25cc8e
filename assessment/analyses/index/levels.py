"""From a storey's members to its C and F, at the first and second levels."""

from collections.abc import Callable
from dataclasses import dataclass
from math import sqrt

import numpy as np

from assessment.analyses.index.columns import ColumnModels, StandingColumn
from assessment.analyses.index.result import ResistingMember
from assessment.analyses.index.storeys import StoreyContents
from assessment.building.index import Walls
from assessment.codes import jbdpa
from reliability.sentences import sentence

_MAX_GROUPS = 3
_MAX_STEPS = 60
"""Of a C–F curve. Among more values of F than this, the evenly spread ones are tried."""


@dataclass(frozen=True)
class Capacity:
    """What a storey resists. E0 is φ·(`strength_kn`/ΣW)·`F`."""

    strength_kn: float
    F: float
    curve: tuple[tuple[float, float], ...]
    """F, with the storey shear there."""
    F_limit: float
    """At which the first vital member fails."""
    members: tuple[ResistingMember, ...] = ()


def first_level(storey: StoreyContents, models: ColumnModels) -> Capacity:
    c = models.constants
    members = _weakest_of_each_line(storey, models.first_level, lambda each: (each.F, each.strength_kn))
    members += [*map(models.wall, storey.walls), *_given(storey, models)]

    def total(*modes: str) -> float:
        return sum(each.strength_kn for each in members if _shape(each) in modes)

    walls, columns, short = total("wall"), total("column"), total("short column")
    curve = [(1.0, walls + (c.alpha_columns_with_walls if walls else 1.0) * columns)]
    shorts = [each for each in members if _shape(each) == "short column"]
    if shorts:
        brittle = (
            c.F_brittle,
            short + c.alpha_walls_with_short * walls + c.alpha_columns_with_short * columns,
        )
        curve = [brittle] if any(each.vital for each in shorts) else [brittle, *curve]
    F, strength = max(curve, key=lambda point: point[0] * point[1])
    return Capacity(strength, F, tuple(curve), curve[-1][0], tuple(members))


def second_level(storey: StoreyContents, models: ColumnModels) -> Capacity:
    """The greater of the strength-dominant and the ductility-dominant index."""
    members = _weakest_of_each_line(storey, models.second_level, lambda each: (each.strength_kn, each.F))
    members += [*map(models.wall, storey.walls), *_given(storey, models)]
    if not members:
        return Capacity(0.0, 1.0, ((1.0, 0.0),), np.inf)
    limit = min((each.F for each in members if each.vital), default=np.inf)
    steps = np.unique([min(each.F, limit) for each in members])
    steps = steps[np.unique(np.linspace(0, len(steps) - 1, _MAX_STEPS).round().astype(int))]
    acting = np.array(
        [[acting_strength(each, F, models.constants) for each in members] for F in steps.tolist()]
    )
    curve = tuple(zip(steps.tolist(), acting.sum(axis=1).tolist(), strict=True))
    F, strength = max(curve, key=lambda point: point[0] * point[1])
    combined, highest = _ductility_dominant(steps, acting, np.array([each.F for each in members]))
    if combined > F * strength * (1 + 1e-9):
        F, strength = highest, combined / highest
    return Capacity(strength, F, curve, limit, tuple(members))


def acting_strength(member: ResistingMember, F: float, constants: jbdpa.Constants) -> float:
    """What a member gives when the storey reaches F: nothing once it has failed."""
    if member.F <= F:
        return member.strength_kn * (member.F == F)
    if member.yield_drift is None:
        return member.strength_kn * jbdpa.wall_share(F, constants)
    overstrength = member.Qmu_kn / member.Qsu_kn if member.Qmu_kn and member.Qsu_kn else 1.0
    return member.strength_kn * jbdpa.column_share(F, member.yield_drift, max(overstrength, 1.0), constants)


def _weakest_of_each_line(
    storey: StoreyContents,
    evaluate: Callable[[StandingColumn], ResistingMember | None],
    weakness: Callable[[ResistingMember], tuple[float, float]],
) -> list[ResistingMember]:
    """Columns that stand on one another carry the same shear, so their strengths do not add up."""
    lines: dict[object, list[ResistingMember]] = {}
    for position, column in enumerate(storey.columns):
        if (element := evaluate(column)) is not None:
            lines.setdefault(column.line or position, []).append(element)
    return [min(line, key=weakness) for line in lines.values()]


def _ductility_dominant(steps: np.ndarray, acting: np.ndarray, member_F: np.ndarray) -> tuple[float, float]:
    """The greatest √Σ(Q·F)² of up to three groups, each at its least F; and the last group's F."""
    usable = np.flatnonzero(steps >= 1).tolist()

    def term(first: int, following: int | None) -> float:
        inside = member_F < (np.inf if following is None else steps[following])
        return float(steps[first] * acting[first, inside].sum()) ** 2

    best = {first: (term(first, None), float(steps[first])) for first in usable}
    for _ in range(_MAX_GROUPS - 1):
        best = {
            first: max(
                [
                    best[first],
                    *(
                        (term(first, later) + best[later][0], best[later][1])
                        for later in usable
                        if later > first
                    ),
                ]
            )
            for first in usable
        }
    total, highest = max(best.values(), default=(0.0, 1.0))
    return sqrt(total), highest


def _shape(member: ResistingMember) -> str:
    """As the first level sorts members."""
    if member.mode != "given":
        return member.mode
    return "short column" if member.F < 1 else "wall" if member.yield_drift is None else "column"


def _given(storey: StoreyContents, models: ColumnModels) -> list[ResistingMember]:
    if storey.given is None:
        return []
    groups = [
        ResistingMember(
            name=sentence("group {number}", number=number),
            mode="given",
            strength_kn=group.strength_kn,
            F=group.F,
            vital=group.vital,
            yield_drift=jbdpa.R150 if group.kind == "columns" else None,
        )
        for number, group in enumerate(storey.given.groups, start=1)
    ]
    return groups + [
        _wall(f"wall {number}", each, models) for number, each in enumerate(storey.given.walls, start=1)
    ]


def _wall(name: str, walls: Walls, models: ColumnModels) -> ResistingMember:
    """With the first level's stress, and failing in shear."""
    c, fc = models.constants, models.strengths.of()[walls.concrete]
    stress = jbdpa.wall_stress(walls.boundary_columns, c) * jbdpa.concrete_factor(fc, c)
    strength = walls.count * stress * walls.thickness_mm * walls.length_m
    return ResistingMember(
        name=name, mode="wall", strength_kn=strength, F=1.0, vital=walls.vital, count=walls.count
    )
