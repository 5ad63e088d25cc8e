"""Footings that pass only because beams take half of each span of continuous joists."""

from collections.abc import Iterator, Sequence

from assessment.analyses.footings.checks import check_footings
from assessment.analyses.footings.results import FootingCheck, FootingsResult
from assessment.core.doubts import Doubt
from assessment.phases.joist_reactions import ON_FOOTINGS, GreaterReactions, is_clear, reaction_doubts


def footing_doubts(found: FootingsResult | None, greater: GreaterReactions) -> Iterator[Doubt]:
    if found is None or not greater.excess:
        return
    failing = {(check.situation, check.footing) for check in found.checks if check.verdict != "adequate"}
    passing = [check for check in found.checks if (check.situation, check.footing) not in failing]
    if not any(greater.could_exhaust(check.utilisation) for check in passing) and not _may_lift(
        passing, greater
    ):
        return
    again = check_footings(greater.basis.building, greater.demand)
    yield from reaction_doubts(
        ON_FOOTINGS,
        (
            (check.situation, check.footing, check.utilisation)
            for check in (again.checks if again else ())
            if check.verdict != "adequate" and (check.situation, check.footing) not in failing
        ),
    )


def _may_lift(passing: Sequence[FootingCheck], greater: GreaterReactions) -> bool:
    """Whether less weight may take one of those footings near any of its limits."""
    subjects = {(check.situation, check.footing) for check in passing}
    forecast = check_footings(greater.given_basis.building, greater.relief().demand) if subjects else None
    return forecast is not None and any(
        (check.situation, check.footing) in subjects and not is_clear(check.utilisation)
        for check in forecast.checks
    )
