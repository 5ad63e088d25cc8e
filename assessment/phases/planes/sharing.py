"""Searches that run side by side, so that their sections are solved in one call.

A call to a resistance costs as much as some hundred sections do, and most rounds of a search have only a few.
So a search awaits its sections. There is no event loop and no thread: `together` takes each search to its
next question, and `completed` answers them all.
"""

from collections import defaultdict
from collections.abc import Callable, Coroutine, Generator, Hashable, Iterable
from itertools import islice
from types import coroutine
from typing import Any, NamedTuple, TypeVar

import numpy as np

from assessment.core.arrays import Array, Indices

ResultT = TypeVar("ResultT")


class Question(NamedTuple):
    """`solve(rows, trials)` gives a utilisation for each row, whose trial is a column."""

    kind: Hashable
    """Equal where the `solve` of one will do for the other."""
    solve: Callable[[Indices, Array], Array]
    rows: Indices
    trials: Array


@coroutine
def answers_to(questions: list[Question]) -> Generator[list[Question], list[Array], list[Array]]:
    return (yield questions)


async def together(searches: Iterable[Coroutine[Any, Any, ResultT]]) -> list[ResultT]:
    """The result of each."""
    searches, results = list(searches), {}
    waiting: dict[int, list[Array] | None] = dict.fromkeys(range(len(searches)))
    try:
        while waiting:
            asked = {}
            for number, own in waiting.items():
                try:
                    asked[number] = searches[number].send(own)
                except StopIteration as end:
                    results[number] = end.value
            answers = iter(await answers_to([one for own in asked.values() for one in own]) if asked else ())
            waiting = {number: list(islice(answers, len(own))) for number, own in asked.items()}
    finally:
        for each in searches:
            each.close()
    return [results[number] for number in range(len(searches))]


def completed(search: Coroutine[Any, Any, ResultT]) -> ResultT:
    answers = None
    while True:
        try:
            questions = search.send(answers)
        except StopIteration as end:
            result: ResultT = end.value
            return result
        answers = _answered(questions)


def _answered(questions: list[Question]) -> list[Array]:
    of_kind, answers = defaultdict(list), {}
    for number, question in enumerate(questions):
        of_kind[question.kind].append(number)
    for numbers in of_kind.values():
        _, solves, rows, trials = zip(*(questions[number] for number in numbers), strict=True)
        found = solves[0](np.concatenate(rows), np.concatenate(trials, axis=1))
        for number, own in zip(numbers, rows, strict=True):
            answers[number], found = found[: len(own)], found[len(own) :]
    return [answers[number] for number in range(len(questions))]
