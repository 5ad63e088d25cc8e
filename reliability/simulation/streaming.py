"""Sampling in blocks until a CoV or a budget is reached, in bounded memory and on any number of workers.

Blocks are added up in their own order and the stopping rule is tried after each, so workers that run ahead
change nothing. That is for expressions only: a function is called for no point that is not counted.
"""

import math
import os
from collections import deque
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import closing, suppress
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Any, Protocol

import numpy as np
from scipy import special

from reliability.arrays import Array
from reliability.calls.ledger import BudgetSpent
from reliability.results import Interim
from reliability.run import Run, generator_of
from reliability.simulation.failures import Failures, joined
from reliability.space import StandardSpace
from reliability.weighting import standard_error

_FEWEST_SAMPLES = 20
_HISTORY_GROWTH = 1.2
_MOST_THREADS = 8
_MOST_TASKS = 64
_LONGEST_TASK = 32


@dataclass(frozen=True)
class Tally:
    """Sums over independent, unbiased estimates of one probability."""

    count: int = 0
    total: float = 0.0
    squares: float = 0.0
    largest: float = 0.0
    undefined: float = 0.0
    """The part of `total` that comes from points where g is NaN."""
    evaluations: int = 0
    doubtful: float = 0.0
    """The part of `total` for which the sampler's own assumptions were seen to fail."""
    failures: Failures | None = field(default=None, compare=False)
    history: tuple[Interim, ...] = field(default=(), compare=False)

    @classmethod
    def of(cls, values: Array, count: int, undefined: float, evaluations: int) -> "Tally":
        """`values` may leave out those that are zero."""
        sums = values.sum(), np.square(values).sum(), values.max(initial=0.0), undefined
        return cls(count, float(sums[0]), float(sums[1]), float(sums[2]), float(sums[3]), evaluations)

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(
            self.count + other.count,
            self.total + other.total,
            self.squares + other.squares,
            max(self.largest, other.largest),
            self.undefined + other.undefined,
            self.evaluations + other.evaluations,
            self.doubtful + other.doubtful,
            joined(self.failures, other.failures),
        )

    @property
    def mean(self) -> float:
        return self.total / max(self.count, 1)

    @property
    def error(self) -> float:
        if self.count < 2:
            return math.inf
        return float(standard_error(self.mean, self.squares / self.count, self.count))

    @property
    def cov(self) -> float:
        """Of the probability or of its complement, whichever is smaller: β depends on that one."""
        rarer = min(self.mean, 1 - self.mean)
        return self.error / rarer if rarer > 0 else math.inf

    def is_precise(self, cov: float) -> bool:
        """A CoV that rests on a few large values is itself too uncertain to stop on."""
        return self.cov <= cov and self.largest - self.mean <= cov / 3 * self.total

    def interval(self) -> tuple[float, float]:
        """95%, by Student's t on the logit, which allows for the skew of a small positive estimate."""
        mean = self.mean
        spread = special.stdtrit(max(self.count - 1, 1), 0.975) * self.error / (mean * (1 - mean))
        return float(special.expit(special.logit(mean) - spread)), float(
            special.expit(special.logit(mean) + spread)
        )


class Sampler(Protocol):
    @property
    def space(self) -> StandardSpace: ...

    @property
    def block(self) -> int:
        """Samples in a block."""

    @property
    def cost(self) -> int:
        """The fewest evaluations that one sample takes."""

    def __call__(self, generator: np.random.Generator, size: int) -> Tally: ...


def stream(
    sampler: Sampler, run: Run, stage: str, budget: int, *, least: int = 0, block: int | None = None
) -> Tally:
    """Sample to the run's CoV, with at least `least` samples, or until `budget` evaluations are spent.

    `block` is for blocks smaller than the sampler's own. One that would pass the run's budget is left out.
    """
    tally, most, size = Tally(), max(1, budget // sampler.cost), min(block or sampler.block, sampler.block)
    blocks = ((index, min(size, most - first)) for index, first in enumerate(range(0, most, size)))
    history: list[Interim] = []
    counted = 0
    with closing(_entered(sampler, run, blocks)) as tallies, suppress(BudgetSpent):
        for part in tallies:
            tally += part
            if tally.count > max(1, _HISTORY_GROWTH * counted) and 0 < tally.mean < 1:
                history.append(Interim(run.spent, tally.mean, *tally.interval()))
                counted = tally.count
            run.report(stage, max(tally.evaluations / max(budget, 1), (run.cov / max(tally.cov, 1e-9)) ** 2))
            is_enough = tally.count >= max(least, _FEWEST_SAMPLES)
            # Too much NaN is as final as a precise answer.
            if is_enough and (tally.is_precise(run.cov) or tally.undefined > 100 * tally.largest > 0):
                break
            next_cost = tally.evaluations / tally.count * min(size, most - tally.count)
            if tally.evaluations + next_cost > budget:
                break
    return replace(tally, history=tuple(history))


def _entered(sampler: Any, run: Run, blocks: Iterator[tuple[int, int]]) -> Generator[Tally, None, None]:
    """A function's calls are entered as they are made. An expression's workers have no ledger to enter."""
    key = run.new_stream()
    if sampler.space.calls_functions:
        for block in blocks:
            yield from _compute(sampler, key, [block])
        return
    space = sampler.space.with_ledger(None)
    changes = (
        {"event": replace(sampler.event, space=space)} if hasattr(sampler, "event") else {"space": space}
    )
    with closing(_tallies(replace(sampler, **changes), key, blocks, run.executor)) as tallies:
        for tally in tallies:
            run.ledger.charge(tally.evaluations)
            yield tally


def _compute(sampler: Sampler, key: tuple[int, int], blocks: Sequence[tuple[int, int]]) -> list[Tally]:
    return [sampler(generator_of(key, index), size) for index, size in blocks]


def _tallies(
    sampler: Sampler, key: tuple[int, int], blocks: Iterator[tuple[int, int]], executor: Executor | None
) -> Generator[Tally, None, None]:
    if executor is not None:
        yield from _on_executor(sampler, key, blocks, executor, _MOST_TASKS)
        return
    # NumPy lets go of the interpreter on large blocks.
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    threads = min(cores, _MOST_THREADS) if sampler.space.is_thread_safe and sampler.block > 1 else 1
    for block in islice(blocks, 4 if threads > 1 else None):
        yield from _compute(sampler, key, [block])
    if threads > 1:
        with ThreadPoolExecutor(threads) as pool:
            yield from _on_executor(sampler, key, blocks, pool, 2 * threads)


def _on_executor(
    sampler: Sampler, key: tuple[int, int], blocks: Iterator[tuple[int, int]], executor: Executor, most: int
) -> Iterator[Tally]:
    """Tasks grow longer and more numerous as the run does, so a short run wastes little."""
    pending: deque[Future[list[Tally]]] = deque()
    done = 0
    try:
        while True:
            while len(pending) < min(most, 4 + done // 4) and (
                task := list(islice(blocks, min(_LONGEST_TASK, 1 + done // (4 * most))))
            ):
                pending.append(executor.submit(_compute, sampler, key, task))
            if not pending:
                return
            for tally in pending.popleft().result():
                done += 1
                yield tally
    finally:
        for future in pending:
            future.cancel()
