"""What is left of a member if its CFRP comes off, in a fire, by a blow or by debonding."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from assessment.core.arrays import Array, Indices
from assessment.core.doubts import Doubt
from assessment.core.wording import names, phrase, tr
from assessment.demand import Demand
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
    sections = basis.building.sections
    members = frozenset(place.member for place in demand.places if sections[place.section].laminates)
    if not members:
        return {}
    stripped = {name: section.model_copy(update={"laminates": ()}) for name, section in sections.items()}
    bare = replace(basis, building=basis.building.model_copy(update={"sections": stripped}))
    return worst_first(
        (demand.places[index].member, value)
        for group in check_groups(bare, demand, members)
        if group.mode == "bending"
        for index, value in zip(group.places.tolist(), _utilisations(basis, demand, group), strict=True)
        if sections[demand.places[index].section].laminates
    )


def _utilisations(basis: Basis, demand: Demand, group: Group) -> Array:
    cases = quasi_permanent(basis, demand, group.stations)
    strengths = {name: strength.representative for name, strength in group.updated.strengths.items()}
    changes = group.updated.representative_changes

    def utilisation(check: Indices, forces: Array) -> Array:
        return group.resistance.utilisation(group.rows[check], forces, strengths, changes=changes)

    return worst_case(
        group, np.arange(len(group)), cases, lambda _, case: cases.factors(case), utilisation
    ).value
