"""Under what load the building may be used, and whether keeping to that load is enough."""

from collections.abc import Iterator

from assessment.core.text import Text
from assessment.core.wording import phrase, tr
from assessment.demand.joists.kinds import has_joists
from assessment.evaluation.answer.grounds import Grounds
from assessment.evaluation.answer.result import Finding, Loads
from assessment.evaluation.answer.searched import SearchedFloors
from assessment.evaluation.answer.uses import (
    gathered,
    roof_level,
    unsearched,
)


def loads_of(grounds: Grounds, gravity: Finding) -> Loads:
    if gravity.verdict is None or not grounds.verification.checks:
        return Loads()
    roof = roof_level(grounds.building)
    if grounds.admissible_loads:
        found = SearchedFloors(grounds, gravity)
        return Loads(
            floors=gathered(found.searched(), roof),
            remarks=(*found.remarks(), *_conditions(grounds)),
            limits_suffice=gravity.verdict != "adequate" and not found.left_by_limits,
            today_suffices=gravity.verdict != "adequate" and found.passes_today,
        )
    limit = grounds.imposed_load
    factor = limit.factor if limit else None
    # The factor would lower the joists' concentrated loads too, which no limit on the use does.
    suffices = factor is not None and 0 < factor < 1 and not has_joists(grounds.verification.demand)
    remarks = [_NO_SAFE_LOAD if grounds.before is None else _NO_SAFE_LOAD_WITH_RETROFIT]
    if suffices:
        remarks = [_LOWER.format(factor=factor), *_conditions(grounds)]
    elif gravity.verdict == "adequate":
        remarks = [_NO_HEAVIER, *([_MARGIN.format(factor=factor)] if factor and factor > 1 else [])]
        remarks += [_WITH_RETROFIT] * (grounds.before is not None)
    floors = gathered(unsearched(grounds, gravity), roof)
    return Loads(floors=floors, remarks=tuple(remarks), limits_suffice=suffices)


def _conditions(grounds: Grounds) -> Iterator[Text]:
    if grounds.before is not None:
        yield _WITH_RETROFIT
    if any(entry.is_progressive for entry in grounds.building.corrosion):
        yield tr("This allows for the corrosion to go on.")
    accidental = (check for check in grounds.verification.checks if check.situation == "accidental")
    if any(check.verdict != "adequate" for check in accidental):
        yield phrase("**This is no remedy for what does not pass in the accident.**")
    if "seismic" in grounds.acting.values():
        yield phrase(
            "**This leaves out the earthquake**, which must be assessed again before any heavier use."
        )


_WITH_RETROFIT = phrase("**This holds only once the retrofit is built.**")
_NO_HEAVIER = tr("The result holds for the loads that were assessed, and for no heavier ones.")
_NO_SAFE_LOAD = tr("No load is shown to be safe.")
_NO_SAFE_LOAD_WITH_RETROFIT = tr("With the proposed retrofit, no load is shown to be safe.")
_LOWER = tr(
    "The loads of use, such as people and furniture, must be kept to **{factor:.0%}** of those assessed. "
    "They were not given per square metre, so ask the engineer what that means for each floor."
)
_MARGIN = tr(
    "Apart from an earthquake, the parts calculated would carry {factor:.0%} of those loads of use. That is "
    "no permission to add load, since other parts may carry less."
)
