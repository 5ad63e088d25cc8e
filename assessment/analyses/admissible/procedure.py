"""Each floor's admissible load with the others as they are, then all of them at once, then the other uses.

A check counts for a floor if it passes under the file's loads, or if its member carries that floor. So a roof
column that fails by itself does not take away the answer for the first floor, and is listed beside it.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Literal

from assessment.analyses.admissible.clearance import OTHER_USE
from assessment.analyses.admissible.floors import Floor, Loads, floors_of, is_checked
from assessment.analyses.admissible.part import STEPS_A_KN_M2, Part, probe_kn_m2, rounded_down
from assessment.analyses.admissible.results import AdmissibleLoad, Limit, OtherUse
from assessment.analyses.admissible.search import Judge, Search
from assessment.analyses.admissible.trials import Key, Standings, Trial
from assessment.analyses.footings.loads import pads_of
from assessment.analyses.serviceability import worst_deflection
from assessment.analyses.serviceability.results import ServiceCheck
from assessment.building.uses import Use
from assessment.core.doubts import Doubt
from assessment.core.progress import LOADING_FLOORS, Progress, unreported, within
from assessment.core.verdicts import Verdict
from assessment.phases import Verification
from assessment.phases.load_limits import admits_a_load, limiting_doubts, to_be_searched

LARGEST_KN_M2 = 20.0
_JOINT_STEPS = 40
_LIKELIEST = 4
_MOST_SEARCHED = 2_000
"""Of floors times members. Past it, a floor has its own search only if `[[uses]]` names it."""
_PREPARED, _ALONE, _BEFORE_USES = 0.2, 0.8, 0.94
"""For the progress: what the floors' own searches share, where they end, and where that of them all does."""


def admissible_loads(
    verification: Verification,
    doubts: Collection[Doubt] = (),
    at_one_load: Collection[Verdict] = (),
    progress: Progress = unreported,
) -> tuple[AdmissibleLoad, ...]:
    """There are none while a doubt on the persistent situation is open.

    `doubts` are those of other analyses. `at_one_load` are the verdicts of analyses known only under the
    file's loads. They admit no heavier load, and none at all unless they pass.
    """
    doubts = (*verification.doubts, *doubts)
    persistent = limiting_doubts(doubts, checks_footings=True)
    if not admits_a_load(persistent, at_one_load):
        return ()
    verification = to_be_searched(verification, doubts)
    groups: dict[str, list[Floor]] = defaultdict(list)
    for floor in floors_of(verification.basis.building):
        groups["" if floor.panels else floor.where].append(floor)
    # An answer to a doubt covers the file's loads, and no more.
    is_capped = bool(persistent or at_one_load)
    # A floor on its own takes a moment, beside those of the structure.
    return tuple(
        each
        for floors in groups.values()
        for each in _Searches(verification, floors, is_capped).loads(
            progress if floors[0].panels else unreported
        )
    )


@dataclass(frozen=True)
class _Searches(Part):
    is_capped: bool
    """Whether no load above the file's may be admitted."""

    def loads(self, progress: Progress) -> Iterator[AdmissibleLoad]:
        progress(LOADING_FLOORS, 0.0)
        if len(self.floors) * len({limit.member for limit, _ in self.base}) > _MOST_SEARCHED:
            alone = self._all_by_one_factor()
            for floor in self.floors:
                if any(map(floor.takes, self.verification.basis.building.uses)):
                    alone[floor] = replace(self._alone(floor), together_kn_m2=alone[floor].together_kn_m2)
        else:
            alone, of_floors = {}, within(progress, _PREPARED, _ALONE)
            for floor in self.floors:
                alone[floor] = self._alone(floor)
                of_floors(LOADING_FLOORS, len(alone) / len(self.floors))
            together = (
                self._together(alone) if len(alone) > 1 else {floor: alone[floor].kn_m2 for floor in alone}
            )
            alone = {
                floor: replace(each, together_kn_m2=together.get(floor)) for floor, each in alone.items()
            }
        progress(LOADING_FLOORS, _BEFORE_USES)
        uses = [
            (use, self._other_use(use))
            for use in self.verification.basis.building.uses
            if any(each.takes(use) for each in self.floors)
        ]
        for floor, each in alone.items():
            yield replace(each, uses=tuple(found for use, found in uses if floor.takes(use)))

    def _search(
        self,
        loads: Callable[[int], Loads],
        last: int,
        base_step: float,
        probe_step: int,
        carriers: Collection[Key],
        probed: Standings | None = None,
        *,
        is_in_proportion: bool = False,
    ) -> Search:
        def linear(step: int) -> Trial:
            if is_in_proportion:
                return self.scaled_trial(loads(step), step / base_step)
            return self.linear_trial(loads(step))

        def trial(step: int) -> Trial:
            return self.trial(loads(step))

        is_linear = self.is_forecast_linearly
        return Search(
            trial=trial,
            linear=linear if is_linear else None,
            last=last,
            judge=Judge(known=self.known, carriers=carriers),
            base_step=base_step,
            probe_step=probe_step,
            probed=(linear if is_linear else trial)(probe_step).screened if probed is None else probed,
        )

    def _alone(self, floor: Floor) -> AdmissibleLoad:
        most = rounded_down(floor.kn_m2 if self.is_capped else max(LARGEST_KN_M2, floor.kn_m2))
        step, governing = self._search(
            lambda step: {floor: step / STEPS_A_KN_M2},
            round(most * STEPS_A_KN_M2),
            floor.kn_m2 * STEPS_A_KN_M2,
            round(probe_kn_m2(floor) * STEPS_A_KN_M2),
            self.carriers(floor),
            self.probed(floor),
        ).last_adequate()
        kn_m2 = None if step < 0 else step / STEPS_A_KN_M2
        return replace(
            self._blank(floor, self.carriers(floor)),
            kn_m2=kn_m2,
            is_bound=governing is None,
            governing=governing,
            deflection=None if kn_m2 is None else self._deflection(floor, self.trial({floor: kn_m2})),
        )

    def _blank(self, floor: Floor, carriers: Collection[Key]) -> AdmissibleLoad:
        failing = (key for key, each in self.base.items() if not each.passes and key not in carriers)
        return AdmissibleLoad(
            action=floor.action,
            where=floor.where,
            name=floor.name,
            kn_m2=None,
            together_kn_m2=None,
            is_bound=False,
            governing=None,
            assessed_kn_m2=floor.kn_m2,
            covers=floor.covers,
            panels=tuple(panel.id for panel in floor.panels),
            leaves_out=tuple(self._left_out(floor)),
            failing_elsewhere=tuple(dict.fromkeys(limit.member for limit, event in failing if event is None)),
        )

    def _left_out(self, floor: Floor) -> Iterator[Literal["floor", "footings"]]:
        building = self.verification.basis.building
        if not all(is_checked(building, panel) for panel in floor.panels):
            yield "floor"
        if floor.panels and (not building.footings or pads_of(building, self.verification.demand).unfounded):
            yield "footings"

    def _together(self, alone: Mapping[Floor, AdmissibleLoad]) -> dict[Floor, float | None]:
        """Up to the file's loads in proportion, and from there each floor gets the same part of its gain.

        A floor whose own members fail under any load keeps the file's load, and gets no figure.
        """
        most = {
            floor: floor.kn_m2 if each.kn_m2 is None else each.kn_m2
            for floor, each in alone.items()
            if each.kn_m2 is not None or (each.governing is not None and self.is_shared(each.governing))
        }

        def loads(step: int) -> Loads:
            rise, gain = min(step / _JOINT_STEPS, 1), max(step / _JOINT_STEPS - 1, 0)
            return {
                floor: rounded_down(rise * min(floor.kn_m2, top) + gain * max(top - floor.kn_m2, 0))
                for floor, top in most.items()
            }

        if not most:
            return {}
        carriers = {key for floor in most for key in self.carriers(floor)}
        last = 2 * _JOINT_STEPS
        suspects = {(alone[floor].governing, None) for floor in most}
        search = self._search(loads, last, _JOINT_STEPS, last, carriers)
        search = replace(search, suspects=[key for key in self.base if key in suspects], first_guess=last)
        step, _ = search.last_adequate()
        return {} if step < 0 else dict(loads(step))

    def _all_by_one_factor(self) -> dict[Floor, AdmissibleLoad]:
        def loads(step: int) -> Loads:
            return {floor: rounded_down(floor.kn_m2 * step / _JOINT_STEPS) for floor in self.floors}

        carriers = {key for key in self.base if key[1] is None}
        last = _JOINT_STEPS * (1 if self.is_capped else 3)
        search = self._search(loads, last, _JOINT_STEPS, 2 * _JOINT_STEPS, carriers, is_in_proportion=True)
        step, governing = search.last_adequate()
        found = {} if step < 0 else loads(step)
        return {
            floor: replace(
                self._blank(floor, carriers),
                kn_m2=found.get(floor),
                together_kn_m2=found.get(floor),
                is_bound=step >= 0,
                governing=governing,
            )
            for floor in self.floors
        }

    def _other_use(self, use: Use) -> OtherUse:
        loads = {floor: use.uniform_kn_m2 for floor in self.floors if floor.takes(use)}
        carriers = {key for floor in loads for key in self.carriers(floor)}
        judge, trial = Judge(known=self.known, carriers=carriers), self.trial(loads, use.category)
        screened = judge.counted(trial.screened)
        likeliest = sorted(screened, key=lambda key: -screened[key].utilisation)[:_LIKELIEST]
        failing = judge.failing(trial, likeliest, OTHER_USE)
        fails = failing[0][0] if failing else trial.doubt
        if fails is None and self.is_capped and any(load > floor.kn_m2 for floor, load in loads.items()):
            fails = Limit(kind="doubt", member="", mode="justified")
        return OtherUse(
            when=use.when, name=use.name, category=use.category, kn_m2=use.uniform_kn_m2, fails=fails
        )

    def _deflection(self, floor: Floor, trial: Trial) -> ServiceCheck | None:
        own = {
            limit.member
            for limit, _ in self.carriers(floor)
            if self.levels.get(limit.member, floor.level) == floor.level
        }
        return worst_deflection(trial.basis, trial.demand, own)
