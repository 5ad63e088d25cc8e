"""Shear at d from the face of a support, where the struts are far from crushing (CE Anejo 19, 6.2.1(8))."""

from collections import defaultdict
from dataclasses import replace
from functools import cache

import numpy as np

from assessment.codes.en1992.shear import LEVER_ARM, nu
from assessment.demand import Demand, Place
from assessment.demand.effects import COMPONENTS
from assessment.evidence.as_built import AsBuilt, AsBuiltSections
from assessment.evidence.basis import Basis
from assessment.phases.screening.design_values import combinations
from assessment.phases.situations import design_situations

_V = COMPONENTS.index("V_kn")
_CLEAR_OF_CRUSHING = 0.8
"""Of V_Rd,max. The phases do not see the shear at the face, so it must be well below that."""


def with_shear_at_d(basis: Basis, demand: Demand) -> Demand:
    """`demand` with the shear at d from a face in place of that nearer to it.

    The clause still asks for V_Rd,max at the face. A beam that is near it keeps its whole shear.
    """
    places_of: dict[str, list[Place]] = defaultdict(list)
    for place in demand.places:
        if place.shear_between_m is not None:
            places_of[place.member].append(place)
    if not places_of:
        return demand
    shears = {name: each[:, _V] for name, each in demand.effects.items()}
    loads = [combinations(basis, demand, each) for each in design_situations(basis.building)]
    greatest = np.max([each.bound(shears) for each in loads], axis=0)
    sections, source = AsBuiltSections(basis, demand.places), np.arange(len(demand.x_m))
    crushing_kn = cache(_crushing_kn)
    for places in places_of.values():
        limits = (_CLEAR_OF_CRUSHING * crushing_kn(sections.at(place)) for place in places)
        if all(greatest[each.stations].max() <= limit for each, limit in zip(places, limits, strict=True)):
            stations = np.concatenate(
                [np.arange(place.stations.start, place.stations.stop) for place in places]
            )
            x_m, (low, high) = demand.x_m[stations], places[0].shear_between_m or (0.0, 0.0)
            source[stations[x_m < low]] = stations[np.argmax(x_m == low)]
            source[stations[x_m > high]] = stations[np.argmax(x_m == high)]
    effects = {name: each.copy() for name, each in demand.effects.items()}
    for name, each in effects.items():
        each[:, _V] = shears[name][:, source]
    return replace(demand, effects=effects)


def _crushing_kn(built: AsBuilt) -> float:
    """V_Rd,max of eq. 6.9 with the flattest struts that the code admits, on the lesser d of the two faces."""
    cot = built.basis.building.evaluation.code.shear.greatest_cot_theta
    edges = [edge for _, _, edge, _ in built.layers() if edge <= built.h_mm / 4]
    d, fck = built.h_mm - max(edges, default=built.h_mm / 4), built.concrete["fck"]
    stress = float(nu(np.array(fck))) * fck / built.concrete["gamma_c"]
    return built.b_mm * LEVER_ARM * d * stress / (cot + 1 / cot) / 1e3
