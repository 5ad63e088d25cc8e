"""The effects of every action on a structure, at the stations of its members."""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from assessment.building.sections import Section
from assessment.building.space import SpaceLayout
from assessment.core.arrays import Array, Indices
from assessment.core.text import Text
from assessment.core.wording import join
from assessment.demand.arrangements import AS_GIVEN, CENTRE_LINES, PLUMB, SHORTENED, out_of_plumb
from assessment.demand.effects import Demand, EffectsAt, Outline
from assessment.demand.faces import ClearSpan, checked_effects
from assessment.demand.space.model import FRAME
from assessment.demand.space.short_columns import Shortened
from assessment.demand.space.solved import SolvedStructure
from assessment.demand.space.sway import SpaceSway
from assessment.demand.survey import design_factors

NOISE_KN = 1e-7
"""Rounding leaves up to this in a force that is zero, which would make a beam's check a biaxial one."""


@dataclass(frozen=True)
class Effects:
    """Of some actions, anywhere along the members."""

    arrangements: Mapping[str, tuple[Text, ...]]
    at: EffectsAt
    """Gives (arrangements, FORCES, points), by action."""

    @classmethod
    def first_order(cls, solved: SolvedStructure) -> Self:
        return cls({action: tuple(own) for action, own in solved.cases.items()}, solved.effects_at)

    def beside(self, other: "Effects") -> "Effects":
        """With the effects of other actions."""
        return Effects(
            {**self.arrangements, **other.arrangements},
            lambda members, x_m: {**self.at(members, x_m), **other.at(members, x_m)},
        )

    def changed(self, change: Callable[[str, Array, Indices, Array], Array]) -> "Effects":
        """`change` is given an action, its effects, the members and the distances."""

        def at(members: Indices, x_m: Array) -> dict[str, Array]:
            return {name: change(name, each, members, x_m) for name, each in self.at(members, x_m).items()}

        return replace(self, at=at)


def with_sway(solved: SolvedStructure, sway: SpaceSway | None) -> Effects:
    """The static effects: of the second order where sway counts, and out of plumb where that counts."""
    effects = Effects.first_order(solved)
    if sway is None:
        return effects
    if sway.is_amplified.any():
        amplified = sway.amplified(solved.solution)
        effects = replace(effects, at=lambda members, x_m: solved.by_action(amplified(members, x_m)))
    return _out_of_plumb(effects, sway) if sway.leans.any() else effects


def _out_of_plumb(plumb: Effects, sway: SpaceSway) -> Effects:
    """The imperfection of all the loads rides on the heaviest permanent one, as more arrangements of it."""
    model = sway.model
    factors = design_factors(model.building)
    carrier = max(
        (name for name in plumb.arrangements if name in factors),
        key=lambda name: (model.building.actions[name].is_permanent, model.weights_kn({name: 1.0}).sum()),
        default=None,
    )
    if carrier is None:
        return plumb
    axes = np.flatnonzero(sway.leans).tolist()
    leaning = [sway.effects_of(sway.out_of_plumb(axis).combine([[1 / factors[carrier]]])) for axis in axes]

    def leant(name: str, effects: Array, members: Indices, x_m: Array) -> Array:
        if name != carrier:
            return effects
        added = [each(members, x_m) for each in leaning]
        return np.concatenate([effects, *(effects + sense * each for each in added for sense in (1, -1))])

    sides = [out_of_plumb(sense, "xy"[axis]) for axis in axes for sense in "+−"]
    own = plumb.arrangements[carrier]
    names = (PLUMB, *sides) if own == (AS_GIVEN,) else (*own, *(join([n, s]) for s in sides for n in own))
    return Effects({**plumb.arrangements, carrier: names}, plumb.changed(leant).at)


def with_short_columns(bare: Effects, held: Effects, short: Shortened, actions: list[str]) -> Effects:
    """`held` are the effects on the model of `short`. They are more arrangements of those `actions`."""

    def at(members: Indices, x_m: Array) -> dict[str, Array]:
        effects, more = dict(bare.at(members, x_m)), held.at(members, short.distances_m(members, x_m))
        return effects | {name: np.concatenate([effects[name], more[name]]) for name in actions}

    arrangements = {
        action: (
            *(CENTRE_LINES if name == AS_GIVEN else name for name in bare.arrangements[action]),
            *(
                SHORTENED if name == AS_GIVEN else join([name, SHORTENED])
                for name in held.arrangements[action]
            ),
        )
        for action in actions
    }
    return Effects({**bare.arrangements, **arrangements}, at)


def at_stations(solved: SolvedStructure, outlines: list[Outline], effects: Effects) -> Demand:
    model = solved.model
    spans = clear_spans(model.layout, model.building.sections) if model.tables.at_faces else []
    part = checked_effects(model.building, outlines, effects.at, effects.arrangements, spans)
    for each in (*part.effects.values(), *part.torques.values()):
        each[np.abs(each) < NOISE_KN] = 0.0
    torques = {name: each for name, each in part.torques.items() if each.any()}
    return replace(part, torques=torques, structure=solved)


def clear_spans(layout: SpaceLayout, sections: Mapping[str, Section]) -> list[ClearSpan]:
    """A support is monolithic where a column is below, and neither member is hinged."""

    def face_m(index: int, end: int, joint: int) -> float:
        column = layout.column_below(joint)
        if column is None or column.hinges[1] or layout.members[index].hinges[end]:
            return 0.0
        # A round column counts as the square of its area.
        is_round = sections[column.sections[2]].shape == "circle"
        return layout.face_m(index, end, sections) * (math.sqrt(math.pi) / 2 if is_round else 1.0)

    return [
        ClearSpan(
            members=span.members,
            faces_m=(face_m(span.members[0], 0, span.start), face_m(span.members[-1], 1, span.end)),
            is_cantilever=span.is_cantilever,
        )
        for span in layout.spans
    ]


def member_outlines(solved: SolvedStructure, sway: SpaceSway | None) -> list[Outline]:
    loads, members = solved.loads, solved.layout.members
    acts = loads.intensities.any(axis=(0, 2))
    loaded, knots = set(loads.members[acts].tolist()), defaultdict(set)
    is_inside = (
        acts & (loads.start_m > 1e-6) & (loads.start_m < solved.model.frame.lengths_m[loads.members] - 1e-6)
    )
    for member, x_m in zip(loads.members[is_inside].tolist(), loads.start_m[is_inside].tolist(), strict=True):
        knots[member].add(round(x_m, 6))
    lengths_m = [] if sway is None else sway.buckling_lengths_m().tolist()
    return [
        Outline(
            id=member.id,
            kind=member.kind,
            frame=FRAME,
            length_m=member.length_m,
            from_m=0.0,
            to_m=member.length_m,
            sections=member.sections,
            support_zone=member.support_zone,
            buckling_length_m=lengths_m[index][0] if member.kind == "column" else None,
            buckling_length_lateral_m=lengths_m[index][1] if member.kind == "column" else None,
            # A column has no load but its own weight, along its axis.
            is_loaded=member.kind == "beam" and index in loaded,
            knots_m=sorted(knots.get(index, ())),
        )
        for index, member in enumerate(members)
    ]
