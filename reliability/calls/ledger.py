"""The account of one analysis: every evaluation is entered here before it is made."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field

import numpy as np

from reliability.arrays import Array

MOST_ERRORS_KEPT = 100


class BudgetSpent(Exception):
    """The next evaluations would pass the budget, so none of them was made."""


@dataclass(frozen=True)
class FailedCall:
    """A point at which the limit state raised an exception."""

    values: Mapping[str, float]
    """Its arguments, each in its own unit."""
    error: str
    """The exception's class and message."""

    def __str__(self) -> str:
        place = ", ".join(f"{name} = {value:.6g}" for name, value in list(self.values.items())[:12])
        return f"{place}{', ...' * (len(self.values) > 12)} ({self.error})"


@dataclass
class Ledger:
    limit: int
    count: int = 0
    reused: int = 0
    """How many of the `count` were read from a store."""
    was_refused: bool = False
    errors: list[FailedCall] = field(default_factory=list)
    error_count: int = 0
    undefined: int = 0
    """How many points gave NaN or raised, and were counted as failures."""
    zeros: int = 0
    has_negative: bool = False

    @property
    def left(self) -> int:
        return self.limit - self.count

    def charge(self, evaluations: int) -> None:
        if evaluations > self.left:
            self.was_refused = True
            raise BudgetSpent
        self.count += evaluations

    def observe(self, g: Array) -> None:
        if not self.has_negative:
            self.zeros += int(np.count_nonzero(g == 0))
            self.has_negative = bool(np.any(g < 0))

    def note_error(self, values: Mapping[str, float], error: str) -> None:
        self.error_count += 1
        if len(self.errors) < MOST_ERRORS_KEPT:
            self.errors.append(FailedCall(values, error))

    @contextmanager
    def at_most(self, evaluations: int) -> Iterator[None]:
        """A tighter budget for one stage."""
        whole = self.limit
        self.limit = min(whole, self.count + evaluations)
        try:
            yield
        finally:
            self.limit = whole
