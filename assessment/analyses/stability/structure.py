"""A whole structure as a rigid body, which may turn about any side of the polygon round its supports."""

from collections.abc import Iterator, Sequence
from fnmatch import fnmatchcase
from functools import partial
from typing import NamedTuple

import numpy as np

from assessment.analyses.stability.bodies import Body, split_moments
from assessment.building import Building
from assessment.building.space import SpaceLayout
from assessment.building.space.polygons import turn
from assessment.core.arrays import Array
from assessment.core.wording import phrase
from assessment.demand import Demand
from assessment.demand.space.model import FRAME
from assessment.demand.space.solved import SolvedStructure
from assessment.demand.space_earthquake.shaking import shake
from assessment.mechanics.space import Solution

_IN_LINE_M2 = 1e-3


class _Corner(NamedTuple):
    xy_m: tuple[float, float]
    z_m: float
    name: str


def structure_body(building: Building, demand: Demand, solved: SolvedStructure, weight: str | None) -> Body:
    """The earthquake has no sign, so all of its peak overturns, and lifts."""
    layout, at_m = solved.layout, solved.model.frame.coordinates_m
    footings_kn = _footings_kn(building, layout)
    loads, pulls = solved.loads.lumped(solved.model.frame), -solved.solution.reactions[..., 2]
    pulls_kn = {action: each.max(axis=0) for action, each in solved.by_action(pulls).items()}
    shaking = shake(solved.model) if demand.seismic else None
    if shaking is not None:
        lift_kn = demand.seismic_factor * shaking.envelope(lambda solution: solution.reactions[..., 2])
        pulls_kn |= dict.fromkeys(demand.seismic, lift_kn)
    is_braced = any((joint.holds(0) or joint.holds(1)) and not joint.holds(2) for joint in layout.joints)
    overturnings = {}
    for first, second in () if is_braced else _sides(list(_supports(layout))):
        along = np.subtract(second.xy_m, first.xy_m)
        axis = np.append(along / np.hypot(*along), 0.0)
        arms_m = at_m - (*first.xy_m, min(first.z_m, second.z_m))
        footings_knm = float(footings_kn @ np.cross(axis, arms_m)[:, 2])
        parts = split_moments(_moments(loads, arms_m, axis), solved.cases, weight, footings_knm)
        if shaking is not None:
            peak_knm = demand.seismic_factor * float(shaking.envelope(partial(_total, arms_m, axis))[0])
            parts |= dict.fromkeys(demand.seismic, np.array([[peak_knm, 0.0]]))
        name = phrase("Overturning of the structure about {a}–{b}", a=first.name, b=second.name)
        overturnings[name] = parts
    return Body(
        name=FRAME,
        joints=[joint.id for joint in layout.joints],
        footings_kn=footings_kn,
        lacks_footings=any(
            each.kind == "column" and layout.joints[each.start].holds(2) and not footings_kn[each.start]
            for each in layout.members
        ),
        pulls_kn=pulls_kn,
        overturnings=overturnings,
    )


def _moments(on_joints: Array, arms_m: Array, axis: Array) -> Array:
    """(cases, 3 × joints): of the horizontal forces, the vertical ones and the couples.

    The sides run anticlockwise, so what tips the body outwards turns about a side's `axis`.
    """
    forces = on_joints[..., :3] * np.cross(axis, arms_m)
    return np.hstack([forces[..., :2].sum(axis=2), forces[..., 2], on_joints[..., 3:] @ axis])


def _total(arms_m: Array, axis: Array, solution: Solution) -> Array:
    return _moments(solution.loads.on_joints, arms_m, axis).sum(axis=1, keepdims=True)


def _footings_kn(building: Building, layout: SpaceLayout) -> Array:
    """At the foot of each column that stands on the ground. The last entry for it counts."""
    weights = np.zeros(len(layout.joints))
    founded = [
        each for each in layout.members if each.kind == "column" and layout.joints[each.start].holds(2)
    ]
    for footing in building.footings:
        for column in founded:
            if any(name == column.id or fnmatchcase(column.id, name) for name in footing.under or ()):
                weights[column.start] = footing.weight_kn
    return weights


def _supports(layout: SpaceLayout) -> Iterator[_Corner]:
    """A wall stands on its whole length."""
    for joint in layout.joints:
        if joint.holds(2):
            yield _Corner((joint.x_m, joint.y_m), joint.z_m, joint.point)
    for wall in layout.members:
        foot = layout.joints[wall.start]
        if wall.wall_length_m and foot.holds(2):
            for sense, name in zip((1, -1), foot.point.partition("+")[::2], strict=True):
                x, y, _ = sense * wall.wall_length_m / 2 * np.array(wall.axes[2])
                yield _Corner((foot.x_m + x, foot.y_m + y), foot.z_m, name)


def _sides(supports: Sequence[_Corner]) -> list[tuple[_Corner, _Corner]]:
    """Of their convex hull, anticlockwise, by Andrew's chain. There is none if they are in one line."""
    lowest = {
        (round(each.xy_m[0], 6), round(each.xy_m[1], 6)): each
        for each in sorted(supports, key=lambda c: -c.z_m)
    }
    ordered = [lowest[key] for key in sorted(lowest)]
    hull: list[_Corner] = []
    for half in (ordered, ordered[::-1]):
        chain: list[_Corner] = []
        for corner in half:
            while len(chain) > 1 and turn(chain[-2].xy_m, chain[-1].xy_m, corner.xy_m) < _IN_LINE_M2:
                chain.pop()
            chain.append(corner)
        hull += chain[:-1]
    return list(zip(hull, [*hull[1:], *hull[:1]], strict=True)) if len(hull) > 2 else []
