"""The stages of an assessment, and how long a run still has to go."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple, TypeVar

from assessment.core.wording import translatable

Item = TypeVar("Item")
Progress = Callable[[str, float], None]
"""Told what is being done, and the fraction of it that is finished."""

CHECKING = translatable("Checking members")
ANALYSING = translatable("Running the other analyses")
SEARCHING = translatable("Looking for measures")
DRAWING = translatable("Writing the report")
STORING = translatable("Writing the results")


def unreported(_stage: str, _fraction: float) -> None:
    """The progress that nobody watches."""


def within(progress: Progress, start: float, end: float) -> Progress:
    """That of a step which takes its stage from the fraction `start` to `end`."""
    return lambda stage, fraction: progress(stage, min(start + fraction * (end - start), end))


def reported(items: Iterable[Item], count: int, stage: str, progress: Progress) -> Iterator[Item]:
    """The `items`, of which there are about `count`, with a report at each hundredth of them."""
    every = max(count // 100, 1)
    for number, item in enumerate(items):
        if number % every == 0:
            progress(stage, min(number / max(count, 1), 1.0))
        yield item


class Stage(NamedTuple):
    """A stage is expected to take some seconds, and also a multiple of the time of the run's first stage."""

    name: str
    seconds: float = 0.0
    multiple: float = 0.0

    def expected(self, first_took: float) -> float:
        return self.seconds + self.multiple * first_took


def stages_of_an_assessment(*, has_retrofit: bool, members: int = 0) -> list[Stage]:
    """With its report. The times are rough figures from the benchmark's buildings, on two cores."""
    return [
        Stage(CHECKING, 2.0 + 0.013 * members),
        *[Stage(CHECKING, multiple=1.0)] * has_retrofit,
        Stage(ANALYSING, 0.5, 0.15),
        Stage(SEARCHING, 1.0, 0.2),
        Stage(DRAWING, 2.0, 0.1),
        Stage(STORING, 0.1, 0.05),
    ]


class Countdown:
    """The time that is left of some `stages`. With none, it is that of whichever stage was reported last."""

    def __init__(self, stages: Sequence[Stage], now: float) -> None:
        self._is_planned, self._stages = bool(stages), list(stages) or [Stage("")]
        self._position, self._fraction = 0, 0.0
        self._began = self._reported = now
        self._first_took: float | None = None

    def report(self, name: str, fraction: float, now: float) -> None:
        """A name that the stages lack is a part of the current one, and tells nothing about its length."""
        is_new = name != self._stages[self._position].name or fraction < self._fraction
        if is_new and not self._is_planned:
            self._stages, self._began = [Stage(name)], self._reported if fraction else now
        elif is_new:
            later = [stage.name for stage in self._stages[self._position + 1 :]]
            if name not in later:
                return
            if self._position == 0:
                self._first_took = now - self._began
            self._position, self._began = self._position + 1 + later.index(name), now
        self._fraction, self._reported = fraction, now

    def seconds_left(self, now: float) -> float | None:
        """None until the first stage has shown its pace, unless its time is expected."""
        spent, fraction, guess = self._reported - self._began, self._fraction, self._stages[0].seconds

        def rest_of(expected: float) -> float:
            """The further a stage has gone, the more its own pace counts against what was expected of it."""
            return (1 - fraction) * (spent + (1 - fraction) * expected)

        if self._first_took is None:
            if not guess and not fraction:
                return None
            rest = rest_of(guess or spent / fraction)
            first = spent + rest
        else:
            first = self._first_took
            rest = rest_of(self._stages[self._position].expected(first))
        later = sum(stage.expected(first) for stage in self._stages[self._position + 1 :])
        return max(rest - (now - self._reported), 0.0) + later
