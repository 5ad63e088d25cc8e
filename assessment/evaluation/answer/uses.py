"""The rows of the owner's table of loads: today's use of each floor, and those proposed."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from assessment.analyses.admissible import OtherUse
from assessment.analyses.admissible.floors import floors_of, is_checked
from assessment.building import Building
from assessment.building.uses import Use
from assessment.core.text import Text
from assessment.core.verdicts import Verdict
from assessment.core.wording import names, phrase, tr
from assessment.evaluation.answer.grounds import Grounds
from assessment.evaluation.answer.places import floor_words
from assessment.evaluation.answer.reach import no_heavier_than
from assessment.evaluation.answer.result import Finding, FloorUse, UseCheck

Row = tuple[int | None, FloorUse]
"""One floor, with its level if it is of a structure."""

_FLOORS_NAMED = 2
_CATEGORIES = {
    "A1": tr("dwellings"),
    "A2": tr("storerooms"),
    "B": tr("offices"),
    "C1": tr("tables and chairs"),
    "C2": tr("fixed seats"),
    "C3": tr("halls open to the public"),
    "C4": tr("gym or physical activity"),
    "C5": tr("crowds"),
    "D1": tr("shops"),
    "D2": tr("supermarket"),
    "E": tr("light vehicles"),
    "G1": tr("upkeep of the roof"),
    "G2": tr("upkeep of the roof"),
}
"""The rows of DB-SE-AE Table 3.1, in short."""


def use_name(use: Use | OtherUse) -> Text:
    return use.name or _CATEGORIES.get(use.category or "", tr("another load"))


def floor_use(
    name: Text, own: UseCheck, others: Sequence[tuple[str, UseCheck]], limit_kn_m2: float | None
) -> FloorUse:
    """The file's `own` use is today's, unless one of the `others` is."""
    today, proposed = (tuple(use for when, use in others if when == each) for each in ("today", "proposed"))
    return FloorUse(
        name=name,
        today=today or (own,),
        proposed=(own, *proposed) if today else proposed,
        limit_kn_m2=limit_kn_m2,
    )


def no_heavier_than_today(floor: FloorUse) -> FloorUse:
    """For a floor that is not checked itself: it may well give way before what bears it."""
    return no_heavier_than(floor, max(use.kn_m2 for use in floor.today))


def unsearched(grounds: Grounds, gravity: Finding) -> Iterator[Row]:
    """With no search for the admissible loads: the file's pass if everything does, and no other was tried."""
    verdict: Verdict = "adequate" if gravity.verdict == "adequate" else "undetermined"
    for floor in floors_of(grounds.building):
        own = UseCheck(name=Text.verbatim(floor.action), kn_m2=floor.kn_m2, verdict=verdict)
        others = [
            (use.when, UseCheck(name=use_name(use), kn_m2=use.uniform_kn_m2, verdict="undetermined"))
            for use in grounds.building.uses
            if floor.takes(use)
        ]
        row = floor_use(floor.name, own, others, None)
        is_whole = all(is_checked(grounds.building, panel) for panel in floor.panels)
        yield floor.level, row if is_whole else no_heavier_than_today(row)


def roof_level(building: Building) -> int | None:
    """The top level of a structure, if its only uses are those of a roof (DB-SE-AE Table 3.1, F and G)."""
    top = len(building.structure.levels_m) if building.structure else None
    uses = {building.actions[each.action].category for each in floors_of(building) if each.level == top}
    return top if uses and uses <= {"F", "G"} else None


def gathered(rows: Iterable[Row], roof: int | None) -> tuple[FloorUse, ...]:
    """Floors with the same uses and limit share a row."""
    alike: dict[object, list[Row]] = defaultdict(list)
    for level, floor in rows:
        alike[level is None, level == roof, floor.today, floor.proposed, floor.limit_kn_m2].append(
            (level, floor)
        )
    return tuple(replace(own[0][1], name=_name(own, roof)) for own in alike.values())


def _name(rows: Sequence[Row], roof: int | None) -> Text:
    levels = [level for level, _ in rows if level is not None]
    if set(levels) == {roof}:
        return phrase("roof ({floor})", floor=floor_words(levels))
    return floor_words(levels) if levels else names((floor.name for _, floor in rows), _FLOORS_NAMED)
