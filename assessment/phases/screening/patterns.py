"""Models whose file turns off the imposed load on alternate spans."""

from collections.abc import Iterator, Mapping
from itertools import chain

from assessment.building import Building
from assessment.core.doubts import Doubt
from assessment.core.wording import names, phrase
from assessment.demand import Demand, action_effects
from assessment.evidence.basis import Basis
from assessment.modes import MODES
from assessment.phases.screening.figures import worst_first
from assessment.phases.screening.trials import newly_failing, utilisations


def without_patterns(basis: Basis, demand: Demand) -> Iterator[Doubt]:
    """Members that would fail phase 1 with some spans unloaded (Anejo 19, 5.1.3)."""
    building = basis.building
    imposed = {name for name, action in building.actions.items() if action.kind == "imposed"}
    models = chain(*building.structural_models.values())
    without = [model for model in models if model.with_patterns() is not model]
    if not imposed or not without:
        return
    patterned = action_effects(building.with_each_model(lambda model: model.with_patterns()))
    members = frozenset(member.id for model in without for member in model.listed_members())
    members |= {place.member for place in demand.places if place.frame is not None}
    tried, as_given = (
        utilisations(basis, each, members, MODES, "persistent")
        for each in (patterned.with_imposed_load(imposed, demand.imposed_factor), demand)
    )
    figures = worst_first((member, value) for (_, member), value in newly_failing(tried, as_given).items())
    if figures:
        yield pattern_doubt(building, figures)


def pattern_doubt(building: Building, figures: Mapping[str, float]) -> Doubt:
    return Doubt(
        kind="span-patterns",
        situation="persistent",
        finding=phrase(
            "The file puts the imposed load on every span at once. On alternate spans, {members} would "
            "fail, with a utilisation of up to {worst:.2f}.",
            members=names(figures),
            worst=max(figures.values()),
        ),
        remedy=phrase(
            "Remove `patterns = false`, or show that no span can be unloaded ({clause}).",
            clause=building.evaluation.code.cite("5.1.3"),
        ),
        figures=figures,
    )
