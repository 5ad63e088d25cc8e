"""Torques of compatibility that a member cannot resist, and on which the analysis still relies."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from assessment.core.doubts import Doubt
from assessment.core.wording import names, phrase, tr
from assessment.demand import Demand, Place
from assessment.demand.space.model import FRAME
from assessment.evidence.basis import Basis
from assessment.modes.torsion import TORSION
from assessment.phases.results import SituationKind
from assessment.phases.screening.figures import worst_first
from assessment.phases.screening.trials import utilisations

_CRACKED = 0.1
"""A structure with at most this part of its torsional stiffness has already shed its torques."""


def torsion_doubts(basis: Basis, demand: Demand) -> Iterator[Doubt]:
    """Such a member cracks and sheds its torque, so that the others take more than the analysis gave them."""
    structure = basis.building.structure
    is_cracked = structure is not None and structure.torsion_stiffness <= _CRACKED

    def is_relied_on(place: Place) -> bool:
        has_shed = place.member in basis.building.strips or (is_cracked and place.frame == FRAME)
        return place.torsion == "compatibility" and not has_shed

    if not (members := frozenset(place.member for place in demand.places if is_relied_on(place))):
        return
    places = tuple(
        replace(place, torsion="equilibrium" if is_relied_on(place) else None) for place in demand.places
    )
    failing: dict[SituationKind, list[tuple[str, float]]] = defaultdict(list)
    for (situation, member), value in utilisations(
        basis, replace(demand, places=places), members, [TORSION]
    ).items():
        if not value <= 1:
            failing[situation].append((member, value))
    for situation, found in failing.items():
        figures = worst_first(found)
        yield Doubt(
            kind="torsion",
            situation=situation,
            finding=phrase(
                "{members} need not resist their torque, and would not: the utilisation is up to {u:.2f} "
                "(Anejo 19, 6.3.2). The analysis counts on that torque, so other members take more "
                "than it says.",
                members=names(figures),
                u=max(figures.values()),
            ),
            remedy=tr(
                "Analyse again with a cracked torsional stiffness, or show that the other members carry what "
                "these shed."
            ),
            figures=figures,
        )
