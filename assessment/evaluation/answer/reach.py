"""How far the search for the admissible loads reaches. What it did not try is not cleared."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from assessment.analyses.admissible.floors import floors_of
from assessment.building import Building
from assessment.evaluation.answer.result import FloorUse, UseCheck


def no_heavier_than(floor: FloorUse, most_kn_m2: float) -> FloorUse:
    """With no use above that load called admissible, and no limit above it."""

    def cleared(uses: Iterable[UseCheck]) -> Iterator[UseCheck]:
        for use in uses:
            is_beyond = use.verdict == "adequate" and use.kn_m2 > most_kn_m2
            yield replace(use, verdict="undetermined") if is_beyond else use

    return replace(
        floor,
        today=tuple(cleared(floor.today)),
        proposed=tuple(cleared(floor.proposed)),
        limit_kn_m2=floor.limit_kn_m2 and min(floor.limit_kn_m2, most_kn_m2),
    )


def raised_side_by_side(building: Building) -> set[str]:
    """Which of "today" and "proposed" have heavier uses on different floors of the structure.

    Each of those was checked by itself, but they share the columns and the footings.
    """
    floors = [floor for floor in floors_of(building) if floor.panels] if len(building.uses) > 1 else []
    raised = [
        (use.when, {floor for floor in floors if floor.takes(use) and use.uniform_kn_m2 > floor.kn_m2})
        for use in building.uses
    ]
    return {
        when
        for when, first in raised
        for other, second in raised
        if when == other and first and second and first.isdisjoint(second)
    }
