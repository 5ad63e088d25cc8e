"""How far the code's span patterns fall short of the worst way of loading the spans."""

from dataclasses import replace

import numpy as np

from assessment.building import Building
from assessment.core.arrays import Array
from assessment.core.wording import phrase
from assessment.demand.arrangements import FULL, span_by_span
from assessment.demand.effects import COMPONENTS, Demand
from assessment.demand.notes import Notes
from assessment.demand.structure import Structure
from assessment.demand.survey import design_factors

MOST_SPANS = 100
"""A larger frame is not measured: the work grows with the square of its spans."""
_DECIMALS = 3
_M = COMPONENTS.index("M_knm")
_NEGLIGIBLE_KNM = 1.0


def with_missed_patterns(building: Building, structure: Structure, part: Demand, notes: Notes) -> Demand:
    """`part`, which holds this frame's effects alone, with the `missed_share` of each place."""
    patterned = [name for name, own in structure.loads.items() if FULL in own and len(own) > 1]
    if not patterned or structure.frame.full_envelope:
        return part
    if len(structure.layout.spans()) <= MOST_SPANS:
        shares = _shortfalls(building, structure, part, patterned).round(_DECIMALS).tolist()
        if not any(shares):
            return part
        places = (
            replace(place, missed_share=share) for place, share in zip(part.places, shares, strict=True)
        )
        part = replace(part, places=tuple(places))
    other_patterns = phrase(
        "Arrangements of the imposed load other than all spans, alternate spans and adjacent pairs "
        "({clause}). Some give greater moments, above all over supports.",
        clause=building.evaluation.code.cite("5.1.3"),
    )
    if other_patterns not in notes.not_checked:
        notes.not_checked.append(other_patterns)
    return part


def _shortfalls(building: Building, structure: Structure, part: Demand, patterned: list[str]) -> Array:
    """At each place, what the full envelope adds to the greatest design moment, as a part of that moment."""
    number = {member.id: index for index, member in enumerate(structure.layout.members)}
    starts = np.array([place.stations.start for place in part.places])
    members = np.repeat(
        [number[place.member] for place in part.places], np.diff(starts, append=len(part.x_m))
    )
    senses = np.array([1.0, -1.0])[:, None, None]
    checked, missed = np.zeros((2, 2, len(part.x_m)))
    for name, factor in design_factors(building).items():
        if name not in part.effects:
            continue
        worst = (senses * part.effects[name][:, _M]).max(axis=1)
        if building.actions[name].is_variable:
            worst = np.maximum(worst, 0.0)
        checked += factor * worst
        if name in patterned:
            solution = structure.solve(span_by_span(structure.layout, structure.loads[name][FULL]))
            moments = senses * solution.forces(members, part.x_m)[:, _M]
            possible = np.maximum(moments[:, :-1], 0.0).sum(axis=1) + moments[:, -1]
            missed += factor * np.maximum(possible - worst, 0.0)
    before, after = (np.maximum.reduceat(each.max(axis=0), starts) for each in (checked, checked + missed))
    return (after - before) / np.maximum(before, _NEGLIGIBLE_KNM)
