"""A part of the building under trial loads, and which of its members carry each floor."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from assessment.analyses.admissible.as_assessed import Struts
from assessment.analyses.admissible.floors import LEAST_KN_M2, Floor, Loads, part_of, with_loads
from assessment.analyses.admissible.linear import LinearEffects
from assessment.analyses.admissible.results import Limit
from assessment.analyses.admissible.trials import Key, Standings, Trial, of_checks
from assessment.building import Building
from assessment.demand import Demand, action_effects
from assessment.evidence.as_built import owners
from assessment.evidence.basis import Basis
from assessment.phases import Verification
from assessment.phases.redistribution.procedure import may_redistribute
from assessment.phases.running import Runner

STEPS_A_KN_M2 = 20
_PROBE_KN_M2 = 3.0
_COLUMN_RESPONSE, _OTHER_RESPONSE = 0.005, 0.05
"""A member carries a floor if the probe's load changes its utilisation by this part."""
_TRIALS_KEPT = range(2, 9)
_BYTES_KEPT = 100e6
"""Of the effects of the trials that are kept. Each trial takes some four times its effects."""


def rounded_down(kn_m2: float) -> float:
    return math.floor(kn_m2 * STEPS_A_KN_M2 + 1e-9) / STEPS_A_KN_M2


def probe_kn_m2(floor: Floor) -> float:
    return rounded_down(floor.kn_m2 + _PROBE_KN_M2)


@dataclass(frozen=True)
class Part:
    """A joist floor, a slab's support or the structure, with the floors that load it."""

    verification: Verification
    floors: Sequence[Floor]
    _probes: dict[Floor, Standings] = field(default_factory=dict, kw_only=True)
    _trials: dict[tuple[object, ...], Trial] = field(default_factory=dict, kw_only=True)
    _carriers: dict[Floor, set[Key]] = field(default_factory=dict, kw_only=True)

    @cached_property
    def basis(self) -> Basis:
        return part_of(self.verification.basis, self.floors[0])

    @cached_property
    def base(self) -> Standings:
        own = {place.member for place in self._as_given.demand.all_places}
        checks = (check for check in self.verification.checks if check.member in own)
        return of_checks(checks) | self._as_given.without_beta

    @cached_property
    def _as_given(self) -> Trial:
        return self.trial({})

    @cached_property
    def known(self) -> list[Standings]:
        """`base`, and then what has been through every phase under other loads."""
        return [self.base]

    def trial(self, loads: Loads, category: str | None = None) -> Trial:
        """Analysed again."""
        return self._trial(loads, category, action_effects, is_real=True)

    def linear_trial(self, loads: Loads) -> Trial:
        return self._trial(loads, None, lambda _: self._linear.under(loads), is_real=False)

    def scaled_trial(self, loads: Loads, factor: float) -> Trial:
        """A forecast that needs no analysis, where `loads` are the file's times one factor."""

        def scaled(_: Building) -> Demand:
            actions = {floor.action for floor in loads}
            heavier = self._as_given.demand.with_imposed_load(actions, max(factor, LEAST_KN_M2))
            return replace(heavier, skeletons=(), structure=None)

        return self._trial(loads, None, scaled, is_real=False)

    @property
    def is_forecast_linearly(self) -> bool:
        """A floor on its own is quick to analyse, and hinges do not grow in proportion to the load."""
        return bool(self.floors[0].panels) and not may_redistribute(self.basis.building)

    def _trial(
        self, loads: Loads, category: str | None, analyse: Callable[[Building], Demand], *, is_real: bool
    ) -> Trial:
        key = *loads.items(), category, is_real
        if (trial := self._trials.pop(key, None)) is None:
            building, like = with_loads(self.basis.building, loads, category), self.verification
            trial = Trial(
                replace(self.basis, building=building),
                lambda: self._struts.kept_in(analyse(building)),
                Runner(last_phase=like.last_phase, seed=like.seed, confirm=is_real),
            )
        self._trials[key] = trial
        if len(self._trials) > self._trials_kept:
            # An old forecast goes first, as it is quick to make again. The last three may be compared.
            old = list(self._trials)[:-3] or list(self._trials)[:-1]
            del self._trials[min(old, key=lambda each: bool(each[-1]))]
        return trial

    @cached_property
    def _trials_kept(self) -> int:
        size = sum(each.nbytes for each in self.verification.demand.effects.values())
        return max((count for count in _TRIALS_KEPT if count * size < _BYTES_KEPT), default=_TRIALS_KEPT[0])

    @cached_property
    def _linear(self) -> LinearEffects:
        return LinearEffects(self.basis.building, self.floors)

    @cached_property
    def _struts(self) -> Struts:
        return Struts.of(self.verification)

    def probed(self, floor: Floor) -> Standings:
        """In phase 1 under the probe's load, what that floor reaches."""
        if floor not in self._probes:
            loads = {floor: probe_kn_m2(floor)}
            self._probes[floor] = (
                self.linear_trial(loads).in_phase_1(self._linear.reached_by(floor))
                if self.is_forecast_linearly
                else self.trial(loads).screened
            )
        return self._probes[floor]

    def carriers(self, floor: Floor) -> set[Key]:
        """The checks of the persistent situation whose members carry that floor."""
        persistent = {key for key in self.base if key[1] is None}
        if floor.level is None:
            return persistent
        if floor not in self._carriers:
            probed = self.probed(floor)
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
        level = self.levels.get(limit.member, floor.level)
        if level is not None and floor.level is not None and level > floor.level:
            return False
        if not math.isfinite(base + probed):
            return level == floor.level or self.is_shared(limit)
        return abs(probed - base) > max(base, 0.1) * (
            _COLUMN_RESPONSE if self.is_shared(limit) else _OTHER_RESPONSE
        )

    def is_shared(self, limit: Limit) -> bool:
        """Whether several floors bear on it."""
        return limit.kind != "check" or (limit.member, limit.place) in self._columns

    @cached_property
    def _columns(self) -> set[tuple[str, str]]:
        return {
            (place.member, place.name) for place in self.verification.demand.places if place.kind == "column"
        }

    @cached_property
    def levels(self) -> dict[str, int]:
        structure = self.basis.building.structure
        if structure is None:
            return {}
        layout = structure.layout()
        of_members = {member.id: member.level for member in layout.members}
        return of_members | {panel.id: panel.level for panel in layout.floors}
