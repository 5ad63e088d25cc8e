"""One analysis in progress: its options, what it has spent, and what it has to say."""

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy import special

from reliability.calls.ledger import Ledger
from reliability.results import Result
from reliability.sentences import sentence
from reliability.status import Status

Progress = Callable[[str, float], None]

SMALL_BUDGET = 10_000
"""Up to this many evaluations, each one is taken to be costly."""
_MOST_EFFORT = 100_000
_EFFORT_AT_UNIT_COV = 250
"""The effort falls with the square of the target CoV, once that is above 5%."""
_TRUSTED_BETA = 8.0
_REASONS = {
    Status.BEYOND_LIMIT: sentence(
        "the limit state is not reached within beta = 20, so |beta| is larger than that"
    ),
    Status.NOT_CONVERGED: sentence("the search for a design point did not converge"),
    Status.NAN: sentence(
        "the limit state is not a number (NaN) for values that matter: look for the root or "
        "logarithm of a negative number, or 0/0"
    ),
    Status.BUDGET_SPENT: sentence("the budget of evaluations ran out before there was an estimate"),
    Status.FLAT: sentence("the limit state has no slope to follow"),
    Status.NO_FAILURE_DOMAIN: sentence(
        "no failure domain was found, so there is no design point: the limit state was not "
        "negative anywhere, out to the ends of the variables' ranges"
    ),
    Status.NO_SAFE_DOMAIN: sentence(
        "no safe domain was found, so there is no design point: the limit state was negative "
        "everywhere, out to the ends of the variables' ranges"
    ),
}


@dataclass
class Run:
    seed: int
    cov: float
    budget: int
    global_search: bool = True
    progress: Progress | None = None
    executor: Executor | None = None
    batch: int | None = None
    ledger: Ledger = field(init=False)
    steps: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    _streams: int = 0

    def __post_init__(self) -> None:
        self.ledger = Ledger(self.budget)

    @property
    def spent(self) -> int:
        return self.ledger.count

    @property
    def left(self) -> int:
        return self.ledger.left

    @property
    def is_sparing(self) -> bool:
        return self.budget <= SMALL_BUDGET

    @property
    def effort(self) -> int:
        """The evaluations that one preparatory stage may take."""
        return min(_MOST_EFFORT, self.budget // 20, round(_EFFORT_AT_UNIT_COV / max(self.cov, 0.05) ** 2))

    def new_stream(self) -> tuple[int, int]:
        """The key of random numbers that no earlier stage has used."""
        self._streams += 1
        return self.seed, self._streams

    def generator(self) -> np.random.Generator:
        return generator_of(self.new_stream(), 0)

    def report(self, stage: str, fraction: float) -> None:
        if self.progress is not None:
            self.progress(stage, min(1.0, fraction))

    def result(self, method: str, status: Status, **fields: Any) -> Result:
        """Give `beta` or `pf`, or both where one would lose digits."""
        if "beta" in fields:
            fields.setdefault("pf", float(special.ndtr(-fields["beta"])))
        elif "pf" in fields:
            fields["beta"] = float(0.0 - special.ndtri(fields["pf"]))
        warnings = [_REASONS[status], *self.warnings] if status in _REASONS else list(self.warnings)
        if abs(fields.get("beta", 0.0)) > _TRUSTED_BETA:
            warnings.append(
                sentence("|beta| is above 8, where no data supports the tails: read it as 'above 8'")
            )
        return Result(
            method=method,
            status=status,
            evaluations=int(self.spent),
            reused=self.ledger.reused,
            errors=tuple(self.ledger.errors),
            steps=tuple(self.steps),
            warnings=tuple(dict.fromkeys(warnings)),
            **fields,
        )


def generator_of(stream: tuple[int, int], block: int) -> np.random.Generator:
    """Each block has its own numbers, so it does not matter where or when it is computed."""
    sequence = np.random.SeedSequence(stream[0], spawn_key=(stream[1], block))
    return np.random.Generator(np.random.SFC64(sequence))
