"""Each floor's admissible load with the others as they are, then all of them at once, then the other uses.

A check counts for a floor if it passes under the file's loads, or if its member carries that floor. So a roof
column that fails by itself does not take away the answer for the first floor, and is listed beside it.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

from assessment.analyses.admissible.floors import Floor, Loads, floors_of, is_checked, part_of, with_loads
from assessment.analyses.admissible.results import AdmissibleLoad, Limit, OtherUse
from assessment.analyses.admissible.search import Search, first_failure
from assessment.analyses.admissible.trials import Key, Standings, Trial, of_checks
from assessment.analyses.footings.loads import pads_of
from assessment.analyses.serviceability import check_serviceability
from assessment.analyses.serviceability.deflection import CRITERIA
from assessment.analyses.serviceability.results import ServiceCheck
from assessment.building.uses import Use
from assessment.core.doubts import Doubt, still_open
from assessment.core.verdicts import Verdict
from assessment.evidence.as_built import owners
from assessment.evidence.basis import Basis
from assessment.phases import Verification

STEPS_A_KN_M2 = 20
LARGEST_KN_M2 = 20.0
_PROBE_KN_M2 = 3.0
_COLUMN_RESPONSE, _OTHER_RESPONSE = 0.005, 0.05
"""A member carries a floor if the probe's load changes its utilisation by this part."""
_JOINT_STEPS = 40
_MOST_SEARCHED = 2_000
"""Of floors times members. Past it, a floor has its own search only if `[[uses]]` names it."""
_TRIALS_KEPT = 4


def admissible_loads(
    verification: Verification, doubts: Collection[Doubt] = (), at_one_load: Collection[Verdict] = ()
) -> tuple[AdmissibleLoad, ...]:
    """There are none while a doubt on the persistent situation is open.

    `doubts` are those of other analyses. `at_one_load` are the verdicts of analyses known only under the
    file's loads. They admit no heavier load, and none at all unless they pass.
    """
    persistent = [doubt for doubt in (*verification.doubts, *doubts) if doubt.situation == "persistent"]
    if still_open(persistent) or set(at_one_load) - {"adequate"}:
        return ()
    groups: dict[str, list[Floor]] = defaultdict(list)
    for floor in floors_of(verification.basis.building):
        groups["" if floor.panels else floor.where].append(floor)
    # An answer to a doubt covers the file's loads, and no more.
    is_capped = bool(persistent or at_one_load)
    return tuple(
        each for floors in groups.values() for each in _Part(verification, floors, is_capped).loads()
    )


def _rounded_down(kn_m2: float) -> float:
    return math.floor(kn_m2 * STEPS_A_KN_M2 + 1e-9) / STEPS_A_KN_M2


@dataclass(frozen=True)
class _Part:
    """A joist floor, a slab's support or the structure, with the floors that load it."""

    verification: Verification
    floors: Sequence[Floor]
    is_capped: bool
    _trials: dict[tuple[object, ...], Trial] = field(default_factory=dict)
    _carriers: dict[Floor, set[Key]] = field(default_factory=dict)

    @cached_property
    def basis(self) -> Basis:
        return part_of(self.verification.basis, self.floors[0])

    @cached_property
    def base(self) -> Standings:
        as_given = self.trial({})
        own = {place.member for place in as_given.demand.all_places}
        return (
            of_checks(check for check in self.verification.checks if check.member in own)
            | as_given.without_beta
        )

    def trial(self, loads: Loads, category: str | None = None) -> Trial:
        key = *loads.items(), category
        if key not in self._trials:
            if len(self._trials) >= _TRIALS_KEPT:
                del self._trials[next(iter(self._trials))]
            building = with_loads(self.basis.building, loads, category)
            self._trials[key] = Trial.of(building, self.basis, self.verification)
        return self._trials[key]

    def loads(self) -> Iterator[AdmissibleLoad]:
        if len(self.floors) * len({limit.member for limit, _ in self.base}) > _MOST_SEARCHED:
            alone = self._all_by_one_factor()
            for floor in self.floors:
                if any(map(floor.takes, self.verification.basis.building.uses)):
                    alone[floor] = replace(self._alone(floor), together_kn_m2=alone[floor].together_kn_m2)
        else:
            alone = {floor: self._alone(floor) for floor in self.floors}
            together = (
                self._together(alone) if len(alone) > 1 else {floor: alone[floor].kn_m2 for floor in alone}
            )
            alone = {
                floor: replace(each, together_kn_m2=together.get(floor)) for floor, each in alone.items()
            }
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
    ) -> Search:
        return Search(
            trial=lambda step: self.trial(loads(step)),
            last=last,
            base=self.base,
            base_step=base_step,
            probe_step=probe_step,
            carriers=carriers,
        )

    def _alone(self, floor: Floor) -> AdmissibleLoad:
        most = _rounded_down(floor.kn_m2 if self.is_capped else max(LARGEST_KN_M2, floor.kn_m2))
        step, governing = self._search(
            lambda step: {floor: step / STEPS_A_KN_M2},
            round(most * STEPS_A_KN_M2),
            floor.kn_m2 * STEPS_A_KN_M2,
            round(_probe_kn_m2(floor) * STEPS_A_KN_M2),
            self.carriers(floor),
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
            if each.kn_m2 is not None or (each.governing is not None and self._is_shared(each.governing))
        }

        def loads(step: int) -> Loads:
            rise, gain = min(step / _JOINT_STEPS, 1), max(step / _JOINT_STEPS - 1, 0)
            return {
                floor: _rounded_down(rise * min(floor.kn_m2, top) + gain * max(top - floor.kn_m2, 0))
                for floor, top in most.items()
            }

        if not most:
            return {}
        carriers = {key for floor in most for key in self.carriers(floor)}
        last = 2 * _JOINT_STEPS
        step, _ = self._search(loads, last, _JOINT_STEPS, last, carriers).last_adequate()
        return {} if step < 0 else dict(loads(step))

    def _all_by_one_factor(self) -> dict[Floor, AdmissibleLoad]:
        def loads(step: int) -> Loads:
            return {floor: _rounded_down(floor.kn_m2 * step / _JOINT_STEPS) for floor in self.floors}

        carriers = {key for key in self.base if key[1] is None}
        last = _JOINT_STEPS * (1 if self.is_capped else 3)
        step, governing = self._search(loads, last, _JOINT_STEPS, 2 * _JOINT_STEPS, carriers).last_adequate()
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
        fails = first_failure(self.base, carriers, self.trial(loads, use.category))
        if fails is None and self.is_capped and any(load > floor.kn_m2 for floor, load in loads.items()):
            fails = Limit(kind="doubt", member="", mode="justified")
        return OtherUse(
            when=use.when, name=use.name, category=use.category, kn_m2=use.uniform_kn_m2, fails=fails
        )

    def carriers(self, floor: Floor) -> set[Key]:
        """The checks of the persistent situation whose members carry that floor."""
        persistent = {key for key in self.base if key[1] is None}
        if floor.level is None:
            return persistent
        if floor not in self._carriers:
            probed = self.trial({floor: _probe_kn_m2(floor)}).screened
            carrying = {
                key[0].member
                for key in persistent
                if key in probed and self._responds(floor, key, probed[key].utilisation)
            }
            # A floor's own joists count even where the concentrated load governs them.
            panels = {panel.id for panel in floor.panels}
            places = self.verification.demand.element_places
            carrying |= {place.member for place in places if not panels.isdisjoint(owners(place))}
            self._carriers[floor] = {key for key in persistent if key[0].member in carrying}
        return self._carriers[floor]

    def _responds(self, floor: Floor, key: Key, probed: float) -> bool:
        limit, base = key[0], self.base[key].utilisation
        level = self._levels.get(limit.member, floor.level)
        if level is not None and floor.level is not None and level > floor.level:
            return False
        if not math.isfinite(base + probed):
            return level == floor.level or self._is_shared(limit)
        return abs(probed - base) > max(base, 0.1) * (
            _COLUMN_RESPONSE if self._is_shared(limit) else _OTHER_RESPONSE
        )

    def _is_shared(self, limit: Limit) -> bool:
        """Whether several floors bear on it."""
        return limit.kind != "check" or (limit.member, limit.place) in self._columns

    @cached_property
    def _columns(self) -> set[tuple[str, str]]:
        return {
            (place.member, place.name) for place in self.verification.demand.places if place.kind == "column"
        }

    @cached_property
    def _levels(self) -> dict[str, int]:
        structure = self.basis.building.structure
        parts = () if structure is None else (*structure.layout().members, *structure.layout().floors)
        return {part.id: part.level for part in parts}

    def _deflection(self, floor: Floor, trial: Trial) -> ServiceCheck | None:
        result = check_serviceability(trial.basis.building, trial.demand, basis=trial.basis)
        own = {
            limit.member
            for limit, _ in self.carriers(floor)
            if self._levels.get(limit.member, floor.level) == floor.level
        }
        checks = (check for check in (result.checks if result else ()) if check.criterion in CRITERIA)
        return next((check for check in checks if not own.isdisjoint(check.member.split("+"))), None)


def _probe_kn_m2(floor: Floor) -> float:
    return _rounded_down(floor.kn_m2 + _PROBE_KN_M2)
