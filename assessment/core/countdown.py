"""How long a run still has to go."""

from collections.abc import Sequence
from typing import NamedTuple

from assessment.core.progress import ANALYSING, CHECKING, DRAWING, LOADING_FLOORS, SEARCHING, SOLVING, STORING

_TRUSTED_SECONDS = 2.0
"""The expected times count as much as this long of the run's own pace."""
_TRUSTED_PART = 0.25
"""What is expected of a stage counts as much as this part of it."""
_PHASES_PART = {1: 0.15, 2: 0.25, 3: 1.0}
"""Of the time of all three phases."""
_MEMBERS_A_WORKER = 1000
"""With fewer, a further worker gains little: it must start, and the batches are few."""
_FLOORS_TIMES_MEMBERS = 2000


class Stage(NamedTuple):
    name: str
    seconds: float = 0.0
    """Expected of it. The run's own pace scales the times of all its stages."""


def stages_of_an_assessment(
    *, has_retrofit: bool, members: int = 0, floors: int = 0, last_phase: int = 3, workers: int = 1
) -> list[Stage]:
    """With its report. `floors` are the loaded levels of a `[structure]`.

    The times are rough figures from the benchmark's buildings.
    """
    # The members of a structure bend about both axes.
    checks = 1.0 + (0.04 if floors else 0.014) * members * _PHASES_PART.get(last_phase, 1.0)
    shared = checks / min(workers, 1 + members / _MEMBERS_A_WORKER)
    # Where a search for each floor would take too long, they all share one.
    searches = floors + 1 if floors * members <= _FLOORS_TIMES_MEMBERS else 2
    return [
        *[Stage(SOLVING, 0.5 + 0.001 * members), Stage(CHECKING, shared)] * (2 if has_retrofit else 1),
        Stage(ANALYSING, 0.5 + 0.0005 * members),
        *[Stage(LOADING_FLOORS, 0.27 * searches * checks)] * bool(floors),
        Stage(SEARCHING, 2.0 + 0.0006 * members + 0.25 * shared),
        Stage(DRAWING, 2.5 + 0.0007 * members),
        Stage(STORING, 0.1 + 0.0004 * members),
    ]


class Countdown:
    """The time that is left of some `stages`. With none, it is that of whichever stage was reported last."""

    def __init__(self, stages: Sequence[Stage], now: float) -> None:
        self._is_planned, self._stages = bool(stages), list(stages) or [Stage("")]
        self._position, self._fraction = 0, 0.0
        self._began = self._reported = now
        self._taken = self._expected = _TRUSTED_SECONDS
        """Of the stages that are over."""
        self._has_other_work = False

    def report(self, name: str, fraction: float, now: float) -> None:
        """A name that the stages lack is further work in the current one, which then tells no pace."""
        current = self._stages[self._position]
        is_new = name != current.name or fraction < self._fraction
        if is_new and not self._is_planned:
            self._stages, self._began = [Stage(name)], self._reported if fraction else now
        elif is_new:
            later = [stage.name for stage in self._stages[self._position + 1 :]]
            if name not in later:
                self._has_other_work = True
                return
            if not self._has_other_work:
                self._taken += now - self._began
                self._expected += current.seconds
            self._position, self._began = self._position + 1 + later.index(name), now
            self._has_other_work = False
        self._fraction, self._reported = fraction, now

    def seconds_left(self, now: float) -> float | None:
        """With no stages, it is None until the one that was reported has shown its pace."""
        spent, waited, fraction = self._reported - self._began, now - self._reported, self._fraction
        if not self._is_planned:
            return max(spent / fraction - spent - waited, 0.0) if fraction else None
        seconds, taken, expected = self._stages[self._position].seconds, self._taken, self._expected
        # The further a stage has gone, the more its own pace counts against that of the earlier ones.
        whole = (spent + _TRUSTED_PART * seconds * taken / expected) / (fraction + _TRUSTED_PART)
        if not self._has_other_work:
            known = fraction + _TRUSTED_PART
            taken, expected = taken + known * whole, expected + known * seconds
        later = sum(stage.seconds for stage in self._stages[self._position + 1 :])
        return max((1 - fraction) * whole - waited, 0.0) + later * taken / expected
