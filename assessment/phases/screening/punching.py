"""What the mode `punching` cannot know of a slab: where its edge runs, and what it bears on.

Each is tried with that mode, in phase 1.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from assessment.building import Building
from assessment.codes.punching import APPROXIMATE_BETA
from assessment.core.doubts import Doubt
from assessment.core.text import Text
from assessment.core.wording import names, tr
from assessment.demand import Demand, Place
from assessment.demand.loaded_elements import LoadedElement, members_only, with_elements
from assessment.demand.nodes import nodes
from assessment.demand.punching.strips import Head, heads, loaded_heads, top_bars, weakest
from assessment.demand.punching.support import Support, support_element
from assessment.evidence.basis import Basis
from assessment.modes.punching import PUNCHING
from assessment.phases.results import SituationKind
from assessment.phases.screening.figures import worst_first
from assessment.phases.screening.trials import Utilisations, utilisations

_SLAB_ASPECT = 5
"""5.3.1(4): a slab is wider than this many depths."""
_UNKNOWN_SUPPORT_MM = 250.0
"""The side of a support that the file does not describe: that of the smallest usual column."""


def punching_doubts(basis: Basis, demand: Demand) -> Iterator[Doubt]:
    building = basis.building
    unknown_edge = [
        head
        for head in heads(building, demand)
        if head.node.is_plane and head.stated.along_edge is None and head.is_under_a_slab
    ]
    along_edge = [
        replace(head, stated=head.stated.model_copy(update={"along_edge": True})) for head in unknown_edge
    ]
    as_checked = _tried(basis, demand, loaded_heads(demand, unknown_edge))
    at_an_edge = _tried(basis, demand, loaded_heads(demand, along_edge))
    # A support that fails as it is needs no doubt.
    yield from _doubts(
        {key: as_checked[key] for key, value in at_an_edge.items() if as_checked[key] <= 1 < value},
        tr(
            "The slab resists punching at {supports} only if it goes on at both sides of the frame. The "
            "utilisation is then up to {u:.2f}; along the slab's edge it would fail (Anejo 19, 6.4)."
        ),
        tr("State `along_edge` in `[[slab_heads]]`."),
    )
    undescribed = [
        *loaded_heads(demand, list(_on_supports(building, demand))),
        *_outside_frames(building, demand),
    ]
    yield from _doubts(
        {key: value for key, value in _tried(basis, demand, undescribed).items() if not value <= 1},
        tr(
            "The file does not say what the slab bears on at {supports}. On a column of 250 mm it would "
            "punch, with a utilisation of up to {u:.2f} (Anejo 19, 6.4)."
        ),
        tr(
            "Give its columns, in the frame or in `[[slab_supports]]`, or show that it bears on walls or "
            "beams."
        ),
    )


def _tried(basis: Basis, demand: Demand, supports: Iterable[LoadedElement]) -> Utilisations:
    if not (loaded := list(supports)):
        return {}
    trial = with_elements(basis.building, members_only(demand), loaded)
    return utilisations(basis, trial, frozenset(each.id for each in loaded), [PUNCHING])


def _doubts(found: Utilisations, finding: Text, remedy: Text) -> Iterator[Doubt]:
    by_situation: dict[SituationKind, list[tuple[str, float]]] = defaultdict(list)
    for (situation, name), value in found.items():
        by_situation[situation].append((name, value))
    for situation, own in by_situation.items():
        figures = worst_first(own)
        words = finding.format(supports=names(figures), u=max(figures.values()))
        yield Doubt(kind="punching", situation=situation, finding=words, remedy=remedy, figures=figures)


def _is_slab(building: Building, section: str) -> bool:
    return building.sections[section].b_mm > _SLAB_ASPECT * building.sections[section].h_mm


def _on_supports(building: Building, demand: Demand) -> Iterator[Head]:
    """Slabs that the file holds up with a support, and no column."""
    for node in nodes(demand):
        slabs = [building.sections[arm.section] for arm in node.beams if _is_slab(building, arm.section)]
        if slabs and node.is_support and not (node.below or node.above):
            sides = _UNKNOWN_SUPPORT_MM, _UNKNOWN_SUPPORT_MM
            yield Head(node=node, id=node.id, strips=node.beams, slab=weakest(slabs), sides=sides)


def _outside_frames(building: Building, demand: Demand) -> Iterator[LoadedElement]:
    """A slab with given forces goes on alike past a small column, unless the file lists its supports."""
    places: dict[str, list[Place]] = defaultdict(list)
    for place in () if building.slab_supports else demand.places:
        if place.frame is None and place.kind == "beam" and _is_slab(building, place.section):
            places[place.member].append(place)
    for member, own in places.items():
        for name, place, station in (
            ("start", own[0], own[0].stations.start),
            ("end", own[-1], own[-1].stations.stop - 1),
        ):
            section = building.sections[place.section]
            d, rho = top_bars(section)
            support = Support(
                position="interior",
                c1=_UNKNOWN_SUPPORT_MM,
                c2=_UNKNOWN_SUPPORT_MM,
                least_beta=APPROXIMATE_BETA["interior"],
                rho_scale=section.b_mm / max(section.b_mm, section.width_at_mm(0) / 2),
                leg_share=2 * min((_UNKNOWN_SUPPORT_MM + 2 * d) / section.b_mm, 1.0),
            )
            shears = {action: effects[:, 1, [station]] for action, effects in demand.effects.items()}
            # The sign of a given shear does not say which way the slab is pushed, so gravity's counts.
            sense = math.copysign(2.0, np.sum([each[0] for each in shears.values()]))
            yield LoadedElement(
                id=member,
                place=name,
                element=support_element(support, section, d=d, rho=rho, hosts=(member,)),
                forces={action: {"V_kn": sense * each} for action, each in shears.items()},
            )
