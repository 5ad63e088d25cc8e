"""The detailed level (the guide's 4.4.2): C and F from each storey's curve in the pushover."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from assessment.analyses.index.levels import Capacity
from assessment.analyses.index.result import ResistingMember
from assessment.analyses.index.storeys import StoreyContents, Storeys
from assessment.codes import jbdpa
from assessment.core.errors import InputError
from assessment.core.wording import tr
from reliability.sentences import sentence

if TYPE_CHECKING:
    from assessment.analyses.nonlinear import PushoverResult
    from assessment.analyses.nonlinear.results import Push, Storey


class PushedStorey(NamedTuple):
    contents: StoreyContents
    capacity: Capacity
    failure_mode: str
    is_lower_bound: bool


def pushed_storeys(
    pushed: "PushoverResult", storeys: Storeys, constants: jbdpa.Constants
) -> Iterator[list[PushedStorey]]:
    """Each storey's capacity at collapse prevention, in each sense of sway."""

    def index_of(storey: "Storey") -> float:
        return storey.shear_kn * min(storey.ductility, constants.F_max)

    def in_one_sense(direction: str, pushes: Sequence["Push"], position: int) -> PushedStorey:
        ended = [push.storeys[position] for push in pushes if _ends_at(push, position)]
        # Where a storey ends no push, the most that it was seen to take is the best bound on it.
        found = (
            min(ended, key=index_of) if ended else max((p.storeys[position] for p in pushes), key=index_of)
        )
        F, shear = min(found.ductility, constants.F_max), found.shear_kn
        whole = ResistingMember(
            name=sentence("storey"), mode="given", strength_kn=shear, F=F, vital=True, yield_drift=jbdpa.R150
        )
        return PushedStorey(
            StoreyContents(storeys.number(found.top_m), direction, found.weight_above_kn),
            Capacity(shear, F, ((F, shear),), F, (whole,)),
            found.failure_mode,
            is_lower_bound=not ended,
        )

    for direction in pushed.directions:
        if not all(push.storeys for push in direction.pushes):
            cause = tr("the detailed level needs each storey's curve, which an imported capacity curve lacks")
            raise InputError(cause, "index.level")
        by_sense = [[push for push in direction.pushes if push.sense == sense] for sense in (1, -1)]
        for position in range(len(direction.pushes[0].storeys)):
            yield [in_one_sense(direction.name, pushes, position) for pushes in by_sense]


def _ends_at(push: "Push", position: int) -> bool:
    """A push that stops with nothing failed shows the capacity of no storey."""
    return push.storeys[position].governs and push.limits["collapse"].cause != "end of the curve"
