"""Footings that pass only because beams take half of each span of continuous joists."""

from collections.abc import Iterator

from assessment.analyses.footings.checks import check_footings
from assessment.analyses.footings.results import FootingsResult
from assessment.core.doubts import Doubt
from assessment.core.text import Text
from assessment.core.wording import tr
from assessment.phases.joist_reactions import ON_FOOTINGS, GreaterReactions, reaction_doubts


def relief_left_out(found: FootingsResult | None, greater: GreaterReactions) -> Iterator[Text]:
    """The greater reactions relieve no beam, which is not on the safe side where weight holds a footing."""
    if found is not None and greater.excess and any(check.criterion != "pressure" for check in found.checks):
        yield tr(
            "The relief that continuous joists give to the outer columns. With less weight on them, their "
            "footings would lift, slide or overturn sooner."
        )


def footing_doubts(found: FootingsResult | None, greater: GreaterReactions) -> Iterator[Doubt]:
    if found is None:
        return
    failing = {(check.situation, check.footing) for check in found.checks if check.verdict != "adequate"}
    passing = (check for check in found.checks if (check.situation, check.footing) not in failing)
    if not any(greater.could_exhaust(check.utilisation) for check in passing):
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
