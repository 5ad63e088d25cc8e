"""The screens once more, on the redistributed forces: a span that hinges have loaded has less to spare."""

from collections.abc import Callable, Iterator, Sequence
from itertools import chain

from assessment.core.doubts import Doubt
from assessment.demand import Demand, action_effects
from assessment.demand.element_sources import carried_to_elements
from assessment.evidence.basis import Basis
from assessment.phases.redistribution.attempt import Attempt
from assessment.phases.redistribution.carried import with_added_forces
from assessment.phases.results import Check
from assessment.phases.screening import SCREENS
from assessment.phases.screening.figures import worst_first
from assessment.phases.screening.patterns import pattern_doubt, without_patterns

Phase1 = Callable[[Demand, frozenset[str]], Sequence[Check]]
"""The persistent checks of some members under another demand, with their own redistribution."""


def doubts_after(
    basis: Basis, demand: Demand, attempts: Sequence[Attempt], phase1: Phase1
) -> Iterator[Doubt]:
    turned = demand
    for attempt in attempts:
        work = attempt.work
        shares = work.residual(attempt.hinges).by_action[:, None]
        turned = with_added_forces(turned, work.points, dict(zip(work.loads.actions, shares, strict=True)))
    turned = carried_to_elements(basis.building, demand, turned)
    for each in SCREENS:
        if each.needs != "seismic" and each.run is not without_patterns:
            yield from (doubt for doubt in each.run(basis, turned) if doubt.situation == "persistent")
    yield from _without_patterns(basis, demand, attempts, phase1)


def _without_patterns(
    basis: Basis, demand: Demand, attempts: Sequence[Attempt], phase1: Phase1
) -> Iterator[Doubt]:
    """Other hinges may form with some spans unloaded, so the whole redistribution is tried again."""
    building = basis.building
    imposed = {name for name, action in building.actions.items() if action.kind == "imposed"}
    if not imposed or all(
        each.with_patterns() is each for each in chain(*building.structural_models.values())
    ):
        return
    patterned = action_effects(building.with_each_model(lambda model: model.with_patterns()))
    members = frozenset(bar.id for attempt in attempts for bar in attempt.work.points.skeleton.members)
    tried, as_given = (
        [check for check in phase1(each, members) if not check.phase1.passes]
        for each in (patterned.with_imposed_load(imposed, demand.imposed_factor), demand)
    )
    before = worst_first((check.member, check.phase1.utilisation) for check in as_given)
    worse = [check for check in tried if check.phase1.utilisation > 1.01 * before.get(check.member, 0.0)]
    if worse:
        yield pattern_doubt(building, worst_first((each.member, each.phase1.utilisation) for each in worse))
