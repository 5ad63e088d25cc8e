"""The searches that follow the checks. They do not depend on each other, so workers may run them."""

import gc
import pickle
from collections.abc import Callable, Collection
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import cache, cached_property, partial
from typing import Any, Self, TypeVar

from assessment.core.doubts import Doubt
from assessment.core.execution import dismiss_workers, return_freed_memory
from assessment.core.progress import Progress, unreported
from assessment.core.verdicts import Verdict
from assessment.phases import Verification
from assessment.phases.load_limits import admits_a_load, limiting_doubts, to_be_searched
from assessment.phases.redistribution.procedure import may_redistribute
from assessment.phases.running import is_worth_sharing

ResultT = TypeVar("ResultT")

_MOST_SENT = 12_000
"""With more checks, a copy of them all would take too much of a worker's memory."""


@dataclass(frozen=True)
class Errands:
    verification: Verification
    executor: Executor | None

    def spare_memory(self) -> None:
        """In a very large building, idle workers and what the last step left behind only hold memory."""
        if self._is_very_large:
            dismiss_workers(self.executor)
            gc.collect()  # The trials of a search refer to each other, and each holds a whole analysis.
            return_freed_memory()

    def ready_for_loads(self, doubts: Collection[Doubt], at_one_load: Collection[Verdict]) -> Self:
        """With the checks that both searches for a load start from, so that neither makes them again."""
        if admits_a_load(limiting_doubts(doubts, checks_footings=True), at_one_load):
            executor = None if self._is_very_large else self.executor
            if to_be_searched(self.verification, doubts, executor) is not self.verification:
                return replace(self)  # A worker's copy is made anew, and has them.
        return self

    @property
    def _is_very_large(self) -> bool:
        return len(self.verification.checks) > _MOST_SENT

    @property
    def _are_sent(self) -> bool:
        """Only if the checks have started the workers. A copy has no skeletons, and cannot redistribute."""
        count = len(self.verification.checks)
        is_elastic = not may_redistribute(self.verification.basis.building)
        return is_elastic and is_worth_sharing(count) and count <= _MOST_SENT

    @property
    def own_executor(self) -> Executor | None:
        """What a search may share its checks out on. One that runs in a worker has none."""
        return None if self._are_sent else self.executor

    def own_progress(self, progress: Progress) -> Progress:
        """What a search may tell how far it has gone. One that runs in a worker tells nobody."""
        return unreported if self.executor is not None and self._are_sent else progress

    def start(self, search: Callable[..., ResultT], *arguments: Any) -> Callable[[], ResultT]:
        """What gives `search(verification, *arguments)`: it waits for a worker, or else runs it then."""
        if self.executor is None or not self._are_sent:
            return cache(partial(search, self.verification, *arguments))
        return self.executor.submit(_run, self._pickled, pickle.dumps((search, arguments))).result

    @cached_property
    def _pickled(self) -> bytes:
        """Now, since an executor would do it in another thread while this one fills the caches."""
        return pickle.dumps(self.verification)


def _run(verification: bytes, call: bytes) -> Any:
    search, arguments = pickle.loads(call)
    return search(pickle.loads(verification), *arguments)
