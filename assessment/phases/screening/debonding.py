"""What is left of a member if its CFRP comes off, in a fire, by a blow or by debonding."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import compress

import numpy as np

from assessment.building.sections import Section
from assessment.core.arrays import Array, Indices
from assessment.core.doubts import Doubt
from assessment.core.wording import names, phrase, tr
from assessment.demand import Demand, Place
from assessment.evidence.basis import Basis
from assessment.phases.cases.worst import worst_case
from assessment.phases.groups import Group, check_groups
from assessment.phases.screening.design_values import quasi_permanent
from assessment.phases.screening.figures import worst_first


def cfrp_doubts(basis: Basis, demand: Demand) -> Iterator[Doubt]:
    figures = {member: value for member, value in bare_utilisations(basis, demand).items() if not value <= 1}
    if not figures:
        return
    worst = next(iter(figures))
    yield Doubt(
        kind="cfrp-loss",
        situation="persistent",
        finding=phrase(
            "Without their CFRP, {members} cannot carry the quasi-permanent load, so a fire, a blow or "
            "debonding would bring them down. In {worst} that load is {u:.2f} times the resistance of the "
            "bare section, with no safety factor.",
            members=names(figures),
            worst=worst,
            u=figures[worst],
        ),
        remedy=tr(
            "Strengthen them in another way, or show that the CFRP is anchored and protected from fire and "
            "impact, or that the load has another path."
        ),
        figures=figures,
    )


def bare_utilisations(basis: Basis, demand: Demand) -> dict[str, float]:
    """Of each member without its CFRP: DB-SE eq. 4.8 against the characteristic resistance in bending."""
    sections, places = basis.building.sections, demand.all_places
    is_bonded = [bool(place.section_among(sections).laminates) for place in places]
    members = frozenset(place.member for place in compress(places, is_bonded))
    if not members:
        return {}
    stripped = {name: _bare(section) for name, section in sections.items()}
    bare = replace(basis, building=basis.building.model_copy(update={"sections": stripped}))
    demand = replace(demand, element_places=tuple(map(_with_bare_element, demand.element_places)))
    return worst_first(
        (places[index].member, value)
        for group in check_groups(bare, demand, members)
        if group.mode == "bending"
        for index, value in zip(group.places.tolist(), _utilisations(basis, demand, group), strict=True)
        if is_bonded[index]
    )


def _bare(section: Section) -> Section:
    return section.model_copy(update={"laminates": ()})


def _with_bare_element(place: Place) -> Place:
    """An element, such as a joist, carries its own section."""
    if place.element is None or not place.element.section.laminates:
        return place
    return replace(place, element=replace(place.element, section=_bare(place.element.section)))


def _utilisations(basis: Basis, demand: Demand, group: Group) -> Array:
    cases = quasi_permanent(basis, demand, group.stations)
    strengths = {name: strength.representative for name, strength in group.updated.strengths.items()}
    changes = group.updated.representative_changes

    def utilisation(check: Indices, forces: Array) -> Array:
        return group.resistance.utilisation(group.rows[check], forces, strengths, changes=changes)

    return worst_case(
        group, np.arange(len(group)), cases, lambda _, case: cases.factors(case), utilisation
    ).value
