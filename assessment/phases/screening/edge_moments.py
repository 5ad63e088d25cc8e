"""Columns at a slab's edge to which the analysis gives more moment than the slab can pass."""

from collections.abc import Iterator

import numpy as np

from assessment.codes import punching
from assessment.core.doubts import Doubt
from assessment.core.wording import names, phrase, tr
from assessment.demand import Demand
from assessment.demand.effects import COMPONENTS
from assessment.demand.punching.strips import heads, top_bars
from assessment.demand.punching.support import SLAB_SUPPORT, Support
from assessment.evidence.as_built import AsBuiltSections
from assessment.evidence.basis import Basis
from assessment.phases.screening.design_values import combinations
from assessment.phases.screening.figures import worst_first
from assessment.phases.situations import design_situations

_ROWS = COMPONENTS.index("M_knm"), COMPONENTS.index("M_lateral_knm")


def edge_moment_doubts(basis: Basis, demand: Demand) -> Iterator[Doubt]:
    """The rest goes to the span, and so the frame's forces are not those that were checked."""
    supports = [
        place for place in demand.element_places if place.element and place.element.kind == SLAB_SUPPORT
    ]
    if not supports:
        return
    under_slabs = {head.id for head in heads(basis.building, demand) if head.is_under_a_slab}
    under_slabs |= {entry.id for entry in basis.building.slab_supports}
    sections, limits = AsBuiltSections(basis, demand.places), []
    for place in supports:
        if place.element is not None and place.member in under_slabs:
            built = sections.at(place)
            concrete = {"d": top_bars(built.section)[0], "fck": built.concrete["fck"]}
            limits += [
                (place, row, punching.Mt_max(be=width, **concrete) / 1e6)
                for row, width in zip(_ROWS, _widths(place.element.details), strict=False)
            ]
    for situation in design_situations(basis.building) if limits else ():
        rows, stations = np.array([(row, place.stations.start) for place, row, _ in limits]).T
        moments = {name: each[:, rows, stations] for name, each in demand.effects.items()}
        greatest = combinations(basis, demand, situation).bound(moments).tolist()
        ratios = ((place.member, M / limit) for (place, _, limit), M in zip(limits, greatest, strict=True))
        if figures := worst_first((name, ratio) for name, ratio in ratios if not ratio <= 1):
            yield Doubt(
                kind="slab-edge-moment",
                situation=situation.kind,
                finding=phrase(
                    "At the slab's edge, {columns} take up to {ratio:.2f} times the moment that it can pass "
                    "to them (EN 1992-1-1 I.1.2(5), unverified). The spans then take more than was checked.",
                    columns=names(figures),
                    ratio=max(figures.values()),
                ),
                remedy=tr(
                    "Analyse again with a lower `stiffness_factor` on those columns, until the moment is "
                    "within the limit, or show that an edge beam carries the rest in torsion."
                ),
                figures=figures,
            )


def _widths(support: Support) -> tuple[float, ...]:
    """b_e of EN 1992-1-1 Figure 9.9, in mm, for each moment that acts across an edge."""
    first, second = support.c1 + support.beyond[0], support.c2 + support.beyond[1]
    if support.position == "corner":
        return second + first / 2, first + second / 2
    return (support.c2 + first,) if support.position == "edge" else ()
