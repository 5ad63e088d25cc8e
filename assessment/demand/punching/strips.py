"""The columns under a slab strip, or under a beam far wider than they are, in an analysed model."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from assessment.building import Building
from assessment.building.model import matching_members
from assessment.building.sections import Section
from assessment.building.slab_supports import SlabHead
from assessment.building.strips import Strip
from assessment.codes.punching import APPROXIMATE_BETA
from assessment.core.arrays import Array
from assessment.core.errors import InputError
from assessment.core.wording import names, phrase, tr
from assessment.demand.effects import Demand
from assessment.demand.element import Element
from assessment.demand.loaded_elements import LoadedElement
from assessment.demand.nodes import Arm, MemberForces, Node, nodes
from assessment.demand.notes import Notes
from assessment.demand.punching.given import APPROXIMATE
from assessment.demand.punching.plan import floor_reach_m, floors_around, notches
from assessment.demand.punching.support import Support, links, support_element

WIDE, SLAB = 2, 4
"""A beam is wide if it passes its column by this many effective depths, and a slab if u1 fits within it."""


@dataclass(frozen=True, kw_only=True)
class Head:
    """A node at which wide members bear on a support. Pairs are along the model's two axes, in mm."""

    node: Node
    id: str
    strips: tuple[Arm, ...]
    slab: Section
    """The section of the strip that resists least."""
    sides: tuple[float, float]
    is_round: bool = False
    is_of_a_slab: bool = False
    """Its strips are those of `[slabs]`."""
    stated: SlabHead = field(default_factory=SlabHead)

    @property
    def is_under_a_slab(self) -> bool:
        """Its strip is wide enough to hold a whole control perimeter."""
        return (
            self.is_of_a_slab
            or self.slab.b_mm > self.sides[1 - self.strips[0].axis] + SLAB * top_bars(self.slab)[0]
        )


def top_bars(section: Section) -> tuple[float, float]:
    """Their effective depth in mm, and their ratio over the column. Both are as drawn.

    Bars in a flange are spread over it, and lie twice as close over the column (Anejo 19, 9.4.1(2)).
    """
    top = [(area, depth) for area, depth, _, _ in section.layers_mm if depth < section.h_mm / 2]
    if not top:
        return max((depth for _, depth, _, _ in section.layers_mm), default=section.h_mm), 0.0
    area = sum(area for area, _ in top)
    d = section.h_mm - sum(area * depth for area, depth in top) / area
    return d, area / (d * _spread_mm(section))


def _spread_mm(section: Section) -> float:
    return max(section.b_mm, section.width_at_mm(0) / 2)


def weakest(sections: Iterable[Section]) -> Section:
    """In punching, as drawn."""
    return min(sections, key=lambda each: top_bars(each)[0] * top_bars(each)[1] ** (1 / 3))


def heads(building: Building, demand: Demand) -> list[Head]:
    """Those on a column."""
    found = {}
    for node in nodes(demand):
        if (column := node.below or node.above) is None or not (node.below or node.is_support):
            continue
        section = building.sections[column.section]
        # A circle is the square of the same perimeter.
        scale = math.pi / 4 if section.shape == "circle" else 1.0
        sides = (scale * section.h_mm, scale * section.b_mm)[:: 1 - 2 * column.axis]
        wide = [
            beam
            for beam in node.beams
            if beam.member in building.strips
            or (own := building.sections[beam.section]).b_mm
            > sides[1 - beam.axis] / scale + WIDE * top_bars(own)[0]
        ]
        if not wide:
            continue
        # Both frames of a flat slab carry its whole load, whatever their beams are.
        is_flat = any(panel.span == "flat" for panel in floors_around(node).values())
        axes = {0, 1} if is_flat else {each.axis for each in wide}
        head = Head(
            node=node,
            id=column.member,
            strips=(*wide, *(beam for beam in node.beams if beam.axis in axes and beam not in wide)),
            slab=weakest(building.sections[beam.section] for beam in wide),
            sides=(sides[0], sides[1]),
            is_round=section.shape == "circle",
        )
        slabs = [building.strips[beam.member].strip for beam in wide if beam.member in building.strips]
        found[head.id] = _of_a_slab(head, slabs) if slabs else _with_bars_across(building, head, wide)
    return _as_stated(building, found)


def _of_a_slab(head: Head, strips: Sequence[Strip]) -> Head:
    """`[slabs]` gives the bars of both directions, and the frame says whether it runs along the edge."""
    slab = weakest(each.over_column for each in strips)
    strip = next(each for each in strips if each.over_column is slab)
    if strip.slab.ribs and strip.slab.ribs.head_mm < max(head.sides) + SLAB * top_bars(slab)[0]:
        cause = phrase(
            "the head of column {column} does not reach 2d past it, so its control perimeter is not solid",
            column=head.id,
        )
        raise InputError(cause, f"slabs.{strip.name}.ribs.head_mm")
    stated = {"rho_across_percent": 100 * strip.rho_across, "along_edge": not all(strip.panels_m)}
    return replace(head, slab=slab, is_of_a_slab=True, stated=head.stated.model_copy(update=stated))


def _with_bars_across(building: Building, head: Head, wide: Sequence[Arm]) -> Head:
    """Where wide beams cross, those of the other direction give them."""
    own = next(beam.axis for beam in wide if building.sections[beam.section] is head.slab)
    across = [top_bars(building.sections[beam.section])[1] for beam in wide if beam.axis != own]
    stated = {"rho_across_percent": 100 * max(min(across), 1e-6)} if across else {}
    return replace(head, stated=head.stated.model_copy(update=stated))


def _as_stated(building: Building, found: dict[str, Head]) -> list[Head]:
    for number, entry in enumerate(building.slab_heads, start=1):
        place = f"slab_heads[{number}].columns"
        if not found:
            raise InputError(tr("no column bears a slab, or a beam far wider than it is"), place)
        keys = {key: getattr(entry, key) for key in entry.model_fields_set}
        for name in matching_members(entry.columns, found, place):
            found[name] = replace(found[name], stated=found[name].stated.model_copy(update=keys))
    return [
        replace(head, sides=capital, is_round=False) if (capital := head.stated.capital_mm) else head
        for head in found.values()
    ]


def supports_of_strips(building: Building, demand: Demand, notes: Notes) -> list[LoadedElement]:
    found = heads(building, demand)
    if plane := [head.id for head in found if head.node.is_plane]:
        notes.assumptions.append(APPROXIMATE.format(names=names(plane)))
    if unknown := [head.id for head in found if head.stated.rho_across_percent is None]:
        notes.assumptions.append(
            phrase(
                "In punching at {names}, the top bars across the strip are taken to be as those along it. "
                "`[[slab_heads]]` gives them, with any opening, capital or punching reinforcement.",
                names=names(unknown),
            )
        )
    return list(loaded_heads(demand, found))


def loaded_heads(demand: Demand, found: Sequence[Head]) -> Iterator[LoadedElement]:
    by_frame: dict[str, list[Head]] = defaultdict(list)
    for head in found:
        by_frame[head.node.frame].append(head)
    member_forces = MemberForces(demand)
    for frame, own in by_frame.items():
        at_ends = member_forces.at(frame, [(arm.member, arm.x_m()) for head in own for arm in head.strips])
        lifts = {} if own[0].node.is_plane else member_forces.lifts([head.strips[0] for head in own])
        first = 0
        for number, head in enumerate(own):
            element, axes, inwards = _element(head)
            ends = slice(first, first := first + len(head.strips))
            forces = {
                action: _passed(head, effects[:, :, ends], axes, inwards)
                for action, effects in at_ends.items()
            }
            for action, lift in lifts.items():
                forces[action]["V_kn"] -= lift[:, [number]]
            yield LoadedElement(
                id=head.id,
                place="slab",
                element=element,
                forces=forces,
                frame=frame,
                section=head.strips[0].section,
            )


def _passed(head: Head, at_ends: Array, axes: Sequence[int], inwards: Sequence[int]) -> dict[str, Any]:
    """From the strips to the column. A hogging strip moves the reaction towards its own side."""
    sides, along = np.array([(arm.side, arm.axis) for arm in head.strips]).T
    moments = (-inwards[axis] * at_ends[:, 2] @ (sides * (along == axis))[:, None] for axis in axes)
    return dict(
        zip(("V_kn", "M_knm", "M_lateral_knm"), (at_ends[:, 1] @ sides[:, None], *moments), strict=True)
    )


def _edges(head: Head, axis: int) -> tuple[float, int]:
    """How far the slab goes past the column on that axis's shorter side, and the other side's sign."""
    if head.node.is_plane and axis == 1:
        return (0.0 if head.stated.along_edge else math.inf), 1
    reach = dict.fromkeys((-1, 1), 0.0) | {arm.side: 1e3 * arm.length_m for arm in head.node.along(axis)}
    if head.node.floors:
        reach = {side: 1e3 * floor_reach_m(head.node, axis, side) for side in (-1, 1)}
    inwards = max(reach, key=reach.__getitem__)
    return max(reach[-inwards] - head.sides[axis] / 2, 0.0), inwards


def _element(head: Head) -> tuple[Element, list[int], list[int]]:
    """With the model's axes in the order of c1 and c2, and the sign of the inward sense along each axis."""
    slab, stated, (d, rho) = head.slab, head.stated, top_bars(head.slab)
    beyond, inwards = zip(*(_edges(head, axis) for axis in (0, 1)), strict=True)
    perimeter_at_edge = [head.sides[axis] + 2 * beyond[axis] for axis in (0, 1)]
    axes = [0, 1] if perimeter_at_edge[0] <= perimeter_at_edge[1] else [1, 0]
    support = Support(
        position="corner",
        c1=head.sides[axes[0]],
        c2=head.sides[axes[1]],
        is_round=head.is_round,
        beyond=(min(beyond[axes[0]], 1e6), min(beyond[axes[1]], 1e6)),
        rho_scale=slab.b_mm / _spread_mm(slab),
        rho_across=stated.rho_across_percent and stated.rho_across_percent / 100,
    ).within_edges(d)
    if support.position == "interior":
        support = replace(support, c1=head.sides[0], c2=head.sides[1])
        axes, inwards = [0, 1], (1, 1)
    if head.node.is_plane:
        support = replace(support, least_beta=APPROXIMATE_BETA[support.position])
    if stated.reinforcement is None:
        support = replace(support, leg_share=_share_of_stirrups(head, d))
    else:
        support = support.with_bars(stated.reinforcement, d)
        slab = slab.model_copy(update={"stirrups": links(stated.reinforcement, d)})
    openings = [
        each.model_copy(
            update={
                "centre_mm": tuple(inwards[axis] * each.centre_mm[axis] for axis in axes),
                "size_mm": tuple(each.size_mm[axis] for axis in axes),
            }
        )
        for each in (*stated.openings, *notches(head.node, head.sides))
    ]
    support = support.with_openings(openings, d, f"slab_heads[{head.id!r}]")
    rho = math.sqrt(rho * (support.rho_across or rho))
    hosts = tuple(arm.member for arm in head.strips)
    return support_element(support, slab, d=d, rho=rho, hosts=hosts), axes, list(inwards)


def _share_of_stirrups(head: Head, d: float) -> float:
    """The strips' legs within d of the column cross the cone, on each side on which a strip goes on."""
    if head.slab.stirrups is None:
        return 0.0
    axis = head.strips[0].axis
    ends = sum(1e3 * arm.length_m > head.sides[axis] / 2 + 2 * d for arm in head.node.along(axis))
    across = head.sides[1 - axis] + d + min(_edges(head, 1 - axis)[0], d)
    crossing = min(max(4 * (1 - head.slab.stirrups.spacing_mm / d), 0.0), 1.0)
    return ends * min(across / head.slab.b_mm, 1.0) * crossing
