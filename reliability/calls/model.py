"""A user's function as one analysis calls it: in batches, and without stopping where it raises."""

from collections.abc import Iterator, Sequence
from concurrent.futures import Executor, as_completed
from dataclasses import dataclass
from typing import Literal

import numpy as np

from reliability.arrays import Array, Indices
from reliability.calls.ledger import Ledger
from reliability.calls.store import Store
from reliability.errors import ModelError
from reliability.functions import Call, Function, is_domain_error

OnError = Literal["undefined", "failure", "raise"]
Outcome = tuple[Array, dict[int, Exception]]
"""The values, one column a point, and the exception of each point that raised."""

_TASKS = {True: 16, False: 256}
"""The most tasks for one batch, by whether the function takes arrays."""
_FAN_OUT = 32
_CONFIRMED_HITS = (1, 8)
"""These points of a store are evaluated again, to see that it is of this model."""
_CONFIRMED_FAILURES = (1, 4)
"""So are these of its failing points, since a model is often changed only near failure."""


@dataclass(frozen=True)
class Calling:
    """How an analysis calls its functions."""

    ledger: Ledger
    executor: Executor | None
    store: Store | None
    on_error: OnError
    is_sparing: bool
    """No call may be spent on finding out whether a function takes arrays."""


class Model(Function):
    def __init__(self, function: Function, component: str, calling: Calling) -> None:
        vars(self).update(vars(function))
        self._component, self._calling = component, calling
        self._has_answered, self._hits, self._failing_hits = False, 0, 0
        self.is_assumed_scalar = self.declared is None and calling.is_sparing
        if self.declared is None:
            self.vectorised = not calling.is_sparing and self.takes_arrays(calling.ledger.charge)

    def _evaluate(self, call: Call, points: Array) -> Array:
        values, errors = self._values(call, points)
        is_silent = not self._has_answered and len(errors) == points.shape[1] > 0
        if is_silent and not is_domain_error(errors[min(errors)]):
            return self._after_no_answer(call, points, errors)
        self._has_answered = True
        for column in sorted(errors):
            error = errors[column]
            self._calling.ledger.note_error(call.named(points[:, column]), _one_line(error))
        if self._calling.on_error == "failure":
            self._calling.ledger.undefined += int(np.isnan(values[0]).sum())
            values[0, np.isnan(values[0])] = -np.inf
        return values

    def _values(self, call: Call, points: Array) -> Outcome:
        calling, wanted = self._calling, np.arange(points.shape[1])
        if calling.store is None and calling.executor is None and wanted.size:
            values, errors = attempt(call, points, self.vectorised, calling.on_error == "raise")
        else:
            values = np.full((call.width, wanted.size), np.nan)
            wanted = self._from_store(call, points, values)
            errors = self._run(call, points, self._tasks(wanted), values) if wanted.size else {}
        if self.vectorised and errors:
            errors = self._isolated(call, points, wanted, values, errors)
        return values, errors

    def _after_no_answer(self, call: Call, points: Array, errors: dict[int, Exception]) -> Array:
        """A model that raises at all of its first points is broken, unless it wants arrays."""
        error = errors[min(errors)]
        if not (self.is_assumed_scalar and isinstance(error, AttributeError | IndexError | TypeError)):
            raise error
        self.is_assumed_scalar, self.vectorised = False, True
        self._calling.ledger.charge(points.shape[1])
        try:
            values = call.at_once(points)
        except Exception:
            raise error from None
        self._has_answered = True
        return values

    def _from_store(self, call: Call, points: Array, values: Array) -> Indices:
        """Fill in what is stored, and give the columns that are still to be evaluated."""
        store = self._calling.store
        if store is None:
            return np.arange(points.shape[1])
        wanted, doubted = [], []
        for column, point in enumerate(points.T):
            row = store.get(self._component, call.named(point))
            if row is None or len(row) < call.width:
                wanted.append(column)
                continue
            self._hits += 1
            self._failing_hits += row[0] < 0
            if self._hits in _CONFIRMED_HITS or (row[0] < 0 and self._failing_hits in _CONFIRMED_FAILURES):
                doubted.append(column)
            else:
                values[:, column] = row[: call.width]
                self._calling.ledger.reused += 1
        for column in doubted:
            # Before anything is written, so that another model never adds to the store.
            for task, (part, _) in self._outcomes(call, points, [np.array([column])]):
                values[:, task] = part
            store.confirm(self._component, call.named(points[:, column]), values[0, column])
        return np.array(wanted, dtype=np.intp)

    def _isolated(
        self, call: Call, points: Array, wanted: Indices, values: Array, errors: dict[int, Exception]
    ) -> dict[int, Exception]:
        """An exception spoils a whole array, so it is split until the points that raise are alone."""
        spoilt, errors = [wanted], errors if wanted.size == 1 else {}
        while spoilt := [part for part in spoilt if part.size > 1]:
            parts = [part for whole in spoilt for part in np.array_split(whole, min(whole.size, _FAN_OUT))]
            self._calling.ledger.charge(sum(part.size for part in parts))
            raised = self._run(call, points, parts, values)
            spoilt = [part for part in parts if part[0] in raised]
            errors |= {int(part[0]): raised[part[0]] for part in spoilt if part.size == 1}
            if not self._has_answered and len(spoilt) == len(parts):
                return dict.fromkeys(wanted.tolist(), raised[parts[0][0]])
        return errors

    def _tasks(self, wanted: Indices) -> list[Indices]:
        if self._calling.executor is not None:
            return np.array_split(wanted, min(wanted.size, _TASKS[self.vectorised]))
        is_kept_singly = self._calling.store is not None and not self.vectorised
        return np.array_split(wanted, wanted.size) if is_kept_singly else [wanted]

    def _run(
        self, call: Call, points: Array, tasks: Sequence[Indices], values: Array
    ) -> dict[int, Exception]:
        errors: dict[int, Exception] = {}
        for task, (part, raised) in self._outcomes(call, points, tasks):
            values[:, task] = part
            errors |= {int(task[place]): error for place, error in raised.items()}
            if self._calling.store is not None:
                named = [call.named(point) for point in points[:, task].T]
                self._calling.store.put(self._component, named, part.T.tolist())
        return errors

    def _outcomes(
        self, call: Call, points: Array, tasks: Sequence[Indices]
    ) -> Iterator[tuple[Indices, Outcome]]:
        executor, options = self._calling.executor, (self.vectorised, self._calling.on_error == "raise")
        if executor is None:
            yield from ((task, attempt(call, points[:, task], *options)) for task in tasks)
            return
        futures = {executor.submit(attempt, call, points[:, task], *options): task for task in tasks}
        try:
            for future in as_completed(futures):
                yield futures[future], future.result()
        finally:
            for future in futures:
                future.cancel()


def attempt(call: Call, points: Array, vectorised: bool, raises: bool) -> Outcome:
    """Evaluate one task, here or on a worker. An array that raises names its first point."""
    errors: dict[int, Exception] = {}

    def note(column: int, error: Exception) -> None:
        if isinstance(error, ModelError) or (raises and not is_domain_error(error)):
            raise error
        # Only the first keeps its traceback, which holds all of the model's own variables.
        errors[column] = error.with_traceback(None) if errors else error

    if not vectorised:
        return call.one_by_one(points, note), errors
    try:
        return call.at_once(points), errors
    except Exception as error:
        note(0, error)
    return np.full((call.width, points.shape[1]), np.nan), errors


def _one_line(error: Exception) -> str:
    return f"{type(error).__name__}: {' '.join(str(error).split()):.200}".removesuffix(": ")
