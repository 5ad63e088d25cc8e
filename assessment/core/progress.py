"""The stages of an assessment, and how a run reports on them."""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

from assessment.core.wording import translatable

Item = TypeVar("Item")
Progress = Callable[[str, float], None]
"""Told what is being done, and the fraction of it that is finished."""

READING = translatable("Reading the file")
SOLVING = translatable("Analysing the structure")
CHECKING = translatable("Checking members")
ANALYSING = translatable("Running the other analyses")
LOADING_FLOORS = translatable("Finding the admissible load of each floor")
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
