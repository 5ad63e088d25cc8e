"""The struts that a beam's stirrups need, which set how far its tension force is shifted (9.2.1.3(2))."""

import math
from bisect import bisect_left
from collections import defaultdict
from dataclasses import replace

import numpy as np

from assessment.codes.en1992.shear import LEVER_ARM
from assessment.demand import Demand
from assessment.evidence.as_built import AsBuilt, AsBuiltSections
from assessment.evidence.basis import Basis
from assessment.phases.factors import usual_gamma
from assessment.phases.screening.design_values import combinations
from assessment.phases.situations import design_situations

_WIDEST_SPACING = 0.75
"""Of d (eq. 9.6)."""


def with_steepest_struts(basis: Basis, demand: Demand) -> Demand:
    """`demand` with each beam shifted only as far as the steepest struts that carry all its design shears."""
    members = {place.member for place in demand.places if place.shifted_past_cot}
    if not members:
        return demand
    own = [place for place in demand.places if place.member in members]
    shears = {name: effects[:, 1] for name, effects in demand.effects.items()}
    situations = design_situations(basis.building)
    greatest = np.max([combinations(basis, demand, each).bound(shears) for each in situations], axis=0)
    sections, needed = AsBuiltSections(basis, demand.places), defaultdict[str, float](float)
    resistances: dict[AsBuilt, float] = {}
    for place in own:
        built = sections.of(place.member, place.section)
        if built not in resistances:
            resistances[built] = shear_at_45_degrees_kn(built)
        V_kn = float(greatest[place.stations].max())
        cot = V_kn / resistances[built] if resistances[built] else math.inf
        needed[place.member] = max(needed[place.member], cot, 1.0)
    places = (
        replace(place, shifted_count=bisect_left(place.shifted_past_cot, needed[place.member]))
        if place.shifted_past_cot
        else place
        for place in demand.places
    )
    return replace(demand, places=tuple(places))


def shear_at_45_degrees_kn(built: AsBuilt) -> float:
    """Eq. 6.8 with cot θ = 1, on the lesser d of the two faces. Nil where that plain truss does not apply."""
    section, h = built.section, built.h_mm
    if section.stirrups is None or section.core or section.shape == "circle":
        return 0.0
    edges: dict[bool, list[float]] = defaultdict(list)
    for _, depth, edge, _ in built.layers():
        edges[depth < section.h_mm / 2].append(edge)
    # The bars in the outer quarter give d, or else those in the half.
    inner = (max([edge for edge in face if edge <= h / 4] or face) for face in edges.values())
    d = h - max(inner, default=h)
    if section.stirrups.spacing_mm > _WIDEST_SPACING * d:
        return 0.0
    area_per_s, fywd = built.stirrup_leg()
    steel = built.basis.building.materials[section.steel_of(section.stirrups)]
    unrelieved = min(steel.gamma / usual_gamma(steel), 1.0)
    return section.stirrups.legs * area_per_s * fywd * unrelieved * LEVER_ARM * d / 1e3
