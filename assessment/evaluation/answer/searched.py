"""The admissible loads that the search found, and whether keeping to them is enough.

The search gives each floor a limit even where a member that does not carry it fails. So a limit, or today's
use, is said to be enough only once every failing member is known to carry a floor that it applies to.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from assessment.analyses.admissible import AdmissibleLoad, OtherUse
from assessment.analyses.admissible.part import rounded_down
from assessment.core.doubts import still_open
from assessment.core.text import Text
from assessment.core.verdicts import Verdict
from assessment.core.wording import phrase, tr
from assessment.evaluation.answer.grounds import Grounds
from assessment.evaluation.answer.reach import no_heavier_than, raised_side_by_side
from assessment.evaluation.answer.result import Finding, UseCheck
from assessment.evaluation.answer.uses import (
    Row,
    floor_use,
    no_heavier_than_today,
    use_name,
)
from assessment.evidence.as_built import owners

_WHOLE_BUILDING = ""
"""Stands among the failing members for stability, or for a footing that is given with its own forces."""


@dataclass(frozen=True)
class SearchedFloors:
    grounds: Grounds
    gravity: Finding

    @property
    def loads(self) -> Sequence[AdmissibleLoad]:
        return self.grounds.admissible_loads

    @cached_property
    def failing(self) -> set[str]:
        """Whatever does not pass under the file's normal loads, or is in doubt under them."""
        grounds = self.grounds
        checks = (check for check in grounds.verification.checks if check.situation == "persistent")
        found = {check.member for check in checks if check.verdict != "adequate"}
        footings = {check.footing for check in grounds.unmet("footings", "persistent")}
        is_apart = grounds.unmet("stability", "persistent") or footings - self._members[None]
        return found | footings | self._doubted | ({_WHOLE_BUILDING} if is_apart else set())

    @cached_property
    def _doubted(self) -> set[str]:
        """Loads are searched with a doubt open only where it is on the reactions of continuous joists."""
        doubts = (doubt for doubt in still_open(self.grounds.doubts) if doubt.situation == "persistent")
        return {member for doubt in doubts for member in doubt.figures}

    @cached_property
    def left_by_limits(self) -> set[str]:
        return self._left(load for load in self.loads if load.together_kn_m2)

    @cached_property
    def passes_today(self) -> bool:
        """Each use was checked with the other floors as in the file, so several must all be lighter."""
        today = [(load, use) for load in self.loads for use in load.uses if use.when == "today"]
        is_one_case = len({use for _, use in today}) == 1
        is_lighter = all(use.kn_m2 <= load.assessed_kn_m2 for load, use in today)
        passes = bool(today) and all(use.is_admissible for _, use in today) and (is_one_case or is_lighter)
        return passes and not self._left(load for load, _ in today)

    def searched(self) -> Iterator[Row]:
        for load in self.loads:
            others = [(use.when, self._other_use(load, use)) for use in load.uses]
            level = self.grounds.places.levels[load.panels[0]] if load.panels else None
            floor = floor_use(load.name, self._own_use(load), others, load.together_kn_m2 or None)
            if self._has_other_bearers(load):
                floor = no_heavier_than(floor, self._borne_kn_m2(load))
            yield level, no_heavier_than_today(floor) if "floor" in load.leaves_out else floor

    def remarks(self) -> Iterator[Text]:
        if left := self.left_by_limits:
            checks = self.grounds.verification.checks
            weak = [
                c
                for c in checks
                if c.member in left and c.situation == "persistent"
                if c.verdict != "adequate" or c.member in self._doubted
            ]
            what = self.grounds.places.words(weak) if weak else tr("the footings or the stability")
            yield phrase(
                "**A limit on the load is not enough.** It is not shown to remedy {what}.", what=what
            )
        if sum(bool(load.together_kn_m2) for load in self.loads) > 1:
            yield tr("The limits are for all the floors at once: each holds only if the others are kept.")
        if any(_differs(load, use) for load in self.loads for use in load.uses):
            yield _EACH_BY_ITSELF
        if any(self._has_other_bearers(load) and self._is_held_back(load) for load in self.loads):
            yield tr("The other members calculated may carry these floors, so they limit the load too.")
        doubts = [doubt for doubt in self.grounds.doubts if doubt.situation == "persistent"]
        is_capped = any(load.is_bound and load.kn_m2 == load.assessed_kn_m2 for load in self.loads)
        if is_capped and doubts and not still_open(doubts):
            yield tr("No heavier load was tried, because a written answer covers only the loads assessed.")
        if any("floor" in load.leaves_out for load in self.loads):
            yield _FLOORS_LEFT_OUT
        if any(load.covers != "structure" or "footings" in load.leaves_out for load in self.loads):
            yield _BEARERS_LEFT_OUT

    def _own_use(self, load: AdmissibleLoad) -> UseCheck:
        limit = load.together_kn_m2
        verdict: Verdict = "undetermined"
        if self.gravity.verdict == "adequate":
            verdict = "adequate"
        elif limit is not None and load.assessed_kn_m2 <= limit:
            verdict = self._unless_left(load, self.left_by_limits)
        elif self.gravity.verdict == "inadequate" and (limit is not None or load.kn_m2 is None):
            verdict = "inadequate"
        return UseCheck(name=Text.verbatim(load.action), kn_m2=load.assessed_kn_m2, verdict=verdict)

    def _other_use(self, load: AdmissibleLoad, use: OtherUse) -> UseCheck:
        verdict: Verdict
        if use.fails is not None:
            verdict = "undetermined" if use.fails.kind == "doubt" else "inadequate"
        elif use.when in self._side_by_side and use.kn_m2 > max(
            load.together_kn_m2 or 0, load.assessed_kn_m2
        ):
            verdict = "undetermined"
        elif use.when == "today" and self.passes_today:
            verdict = "adequate"
        else:
            verdict = self._unless_left(load, self._left_by_use[use])
        return UseCheck(name=use_name(use), kn_m2=use.kn_m2, verdict=verdict)

    def _unless_left(self, load: AdmissibleLoad, left: set[str]) -> Verdict:
        """Of two floors that are each given alone, neither carries the other."""
        if left and not load.panels and left <= self._of_lone_floors:
            left = left & self._members[load.where]
        return "undetermined" if left else "adequate"

    def _has_other_bearers(self, load: AdmissibleLoad) -> bool:
        """Whether the file has members that may carry this floor, and that its search left out."""
        return bool(self._beside_the_structure if load.panels else self._beside_the_lone_floors)

    def _borne_kn_m2(self, load: AdmissibleLoad) -> float:
        """Above the file's load, those members were tried only by one factor on every imposed load."""
        factor = self.grounds.imposed_load.factor if self.grounds.imposed_load else None
        return max(load.assessed_kn_m2, rounded_down(load.assessed_kn_m2 * (factor or 0)))

    def _is_held_back(self, load: AdmissibleLoad) -> bool:
        return (load.kn_m2 or 0) > self._borne_kn_m2(load)

    @cached_property
    def _beside_the_lone_floors(self) -> set[str]:
        alone = {entry.id for entry in self.grounds.building.footings if entry.id}
        return ({check.member for check in self.grounds.verification.checks} | alone) - self._of_lone_floors

    @cached_property
    def _beside_the_structure(self) -> set[str]:
        return self._beside_the_lone_floors - self._members[None]

    @cached_property
    def _side_by_side(self) -> set[str]:
        return raised_side_by_side(self.grounds.building)

    @cached_property
    def _of_lone_floors(self) -> set[str]:
        return {name for load in self.loads if not load.panels for name in self._members[load.where]}

    @cached_property
    def _left_by_use(self) -> dict[OtherUse, set[str]]:
        taking = defaultdict(list)
        for load in self.loads:
            for use in load.uses:
                taking[use].append(load)
        return {use: self._left(loads) for use, loads in taking.items()}

    def _left(self, loads: Iterable[AdmissibleLoad]) -> set[str]:
        """What fails, and was not counted in the search of any of these floors."""
        left = set(self.failing)
        for load in loads:
            left -= self._members[None if load.panels else load.where] - set(load.failing_elsewhere)
        return left

    @cached_property
    def _members(self) -> dict[str | None, set[str]]:
        """The ids of each floor or support that is given alone, and under None those of the structure."""
        structure = self.grounds.building.structure
        layout = structure.layout() if structure else None
        own = {each.id for part in (layout.members, layout.floors) for each in part} if layout else set()
        found: dict[str | None, set[str]] = defaultdict(set, {None: set(own)})
        for place in self.grounds.verification.demand.element_places:
            for owner in owners(place):
                found[None if owner in own else owner].add(place.member)
        return found


def _differs(load: AdmissibleLoad, use: OtherUse) -> bool:
    return load.together_kn_m2 is not None and use.is_admissible != (use.kn_m2 <= load.together_kn_m2)


_EACH_BY_ITSELF = tr(
    "Each other use was checked by itself, with its point loads and with the other floors as assessed, so it "
    "may differ from the limit."
)
_FLOORS_LEFT_OUT = phrase(
    "**Some floors were not calculated, only what bears them**, so nothing heavier than today's use is "
    "cleared there."
)
_BEARERS_LEFT_OUT = phrase(
    "**Not all that carries these loads down to the ground was calculated**, so it may admit less."
)
