"""One redistribution of one model, from its hinges to the checks that it leaves."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from assessment.demand import Demand
from assessment.evidence.basis import Basis
from assessment.modes.bending import BENDING
from assessment.modes.rotation import ROTATION
from assessment.phases.groups import Group, check_groups
from assessment.phases.redistribution.capacity import HingeState, hinge_states
from assessment.phases.redistribution.carried import on_elements
from assessment.phases.redistribution.fields import Field, FieldMaker, rotation_demand
from assessment.phases.redistribution.guards import fails_with_the_whole_residual
from assessment.phases.redistribution.hinges import Hinges
from assessment.phases.redistribution.segments import Worst
from assessment.phases.redistribution.shakedown import Shakedown
from assessment.phases.results import Check

Key = tuple[str, str, str]
"""The member, the place and the mode of a check in the persistent situation."""
RunPhases = Callable[[Basis, Demand, Sequence[Group]], Sequence[Check]]
"""The checks of some groups in the persistent situation."""

_ROUNDING = 1.002
_ROOM = 0.9


def key_of(check: Check) -> Key:
    return check.member, check.place, check.mode


@dataclass(frozen=True, eq=False)
class Attempt:
    basis: Basis
    demand: Demand
    work: Shakedown
    hinges: Hinges
    worst: Worst
    elastic: Sequence[Check]
    """The model's checks in the persistent situation."""
    members: Collection[str] | None = None
    """Those that are to be checked, if not all are."""

    @cached_property
    def states(self) -> list[HingeState]:
        return hinge_states(self.work, self.hinges, self.worst)

    @cached_property
    def fields(self) -> tuple[Field, Field]:
        """For bending, and for the other modes."""
        tight = (
            each for each in self.elastic if each.verdict != "adequate" or each.phase1.utilisation > _ROOM
        )
        near_limit = {(check.member, check.place) for check in tight}
        maker = FieldMaker(self.work, self.hinges, self.worst, near_limit)
        influence = on_elements(self.basis.building, self.demand, self.work, self.hinges)
        elements = [] if influence is None else list(maker.elements(self.demand, influence))
        bending, others = (
            Field.of(self.demand.without_stations, [*maker.members(is_bending=each), *elements])
            for each in (True, False)
        )
        return bending, others

    @cached_property
    def demands(self) -> dict[str | None, Demand]:
        """By the name of the mode that takes it. None stands for all the others."""
        bending, others = self.fields
        rotation = rotation_demand(self.demand.without_stations, self.work, self.hinges, self.states)
        return {BENDING.name: bending.demand, ROTATION.name: rotation, None: others.demand}

    @cached_property
    def groups(self) -> list[tuple[Demand, list[Group]]]:
        """The checks that it changes or adds."""
        changed, found = self.fields[0].stations, []
        own = frozenset(each.place.member for each in changed)
        own = own if self.members is None else own & frozenset(self.members)
        for mode, demand in self.demands.items():
            groups = []
            for group in check_groups(self.basis, demand, own):
                is_wanted = (group.mode if group.mode in self.demands else None) == mode
                rows = np.isin(group.places, [each.number for each in changed]) | (mode == ROTATION.name)
                if is_wanted and rows.any() and "persistent" in group.failure_mode.situations:
                    groups.append(group.take(np.flatnonzero(rows)))
            found.append((demand, groups))
        return found

    def checks(self, run: RunPhases) -> dict[Key, Check]:
        """A load test counts for none of them: nobody knows which hinges turned while it lasted."""
        building = self.basis.building.model_copy(update={"load_tests": ()})
        basis = replace(self.basis, building=building)
        return {key_of(check): check for each in self.groups for check in run(basis, *each)}

    def unsettled(self, checks: Mapping[Key, Check]) -> list[str]:
        """The members that pass, and would not under some combination with the whole residual forces."""
        found = []
        for demand, groups in self.groups:
            for field in (each for each in self.fields if each.demand is demand):
                for group in groups:
                    own = [demand.all_places[number] for number in group.places.tolist()]
                    made = [checks[place.member, place.name, group.mode] for place in own]
                    passing = np.flatnonzero([check.verdict == "adequate" for check in made])
                    limits = np.maximum(1.0, [_ROUNDING * made[row].phase1.utilisation for row in passing])
                    fails = fails_with_the_whole_residual(
                        self.basis, self.work.loads, field, group.take(passing), limits
                    )
                    found += [own[row].member for row in passing[fails]]
        return list(dict.fromkeys(found))
