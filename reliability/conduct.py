"""One analysis from start to end: its budget is opened, its method run, and what its calls showed is told."""

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from os import PathLike
from typing import get_args

import numpy as np

from reliability.calls.ledger import BudgetSpent
from reliability.calls.model import Calling, OnError
from reliability.calls.store import Store
from reliability.errors import ModelError
from reliability.expressions import Expression
from reliability.problem import Problem
from reliability.results import Result
from reliability.run import SMALL_BUDGET, Progress, Run
from reliability.sentences import sentence
from reliability.space import StandardSpace
from reliability.status import Status

Solver = Callable[[Problem, Run], Result]

_POINTS_NAMED = 3
_PLATEAU_MAKERS = ("min", "max", "where", "sign", "floor", "ceil", "abs", "<", "<=", ">", ">=", "==", "!=")


@dataclass(frozen=True)
class Plan:
    """The options of `analyse`."""

    seed: int
    cov: float
    budget: float | None
    global_search: bool = True
    progress: Progress | None = None
    executor: Executor | None = None
    batch: int | None = None
    store: str | PathLike[str] | None = None
    on_error: OnError = "undefined"

    def __post_init__(self) -> None:
        if self.on_error not in get_args(OnError):
            raise ModelError(f"on_error is one of {', '.join(get_args(OnError))}; not {self.on_error!r:.40}")


def begin(problem: Problem, plan: Plan) -> tuple[Problem, Run]:
    """The problem whose evaluations are entered in the run's ledger, and that run."""
    if plan.store is not None and not problem._space.calls_functions:
        raise ModelError("a store keeps the values of Python functions, and this limit state has none")
    run = Run(
        plan.seed, plan.cov, int(plan.budget or 2**62), plan.global_search, plan.progress, plan.executor
    )
    # A model whose values are worth storing is too costly for a trial on arrays.
    is_sparing = plan.store is not None or run.budget <= SMALL_BUDGET
    store = None if plan.store is None else Store(plan.store)
    called = problem._called(Calling(run.ledger, plan.executor, store, plan.on_error, is_sparing))
    if plan.budget is None:
        run.budget = run.ledger.limit = called._space.budget
    run.batch = plan.batch
    return called, run


def conduct(problem: Problem, method: str, solve: Solver, plan: Plan, engine: str = "fiable") -> Result:
    called, run = begin(problem, plan)
    try:
        result = solve(called, run)
    except BudgetSpent:
        result = run.result(method, Status.BUDGET_SPENT, engine=engine)
    remarks = [*problem._cautions, *about_errors(run, result.status), *_about_zeros(problem._space, run)]
    steps = [f"{run.ledger.reused:,} of the values were read from the store"] * bool(run.ledger.reused)
    return replace(result, warnings=(*result.warnings, *remarks), steps=(*result.steps, *steps))


def about_errors(run: Run, status: Status) -> list[str]:
    ledger, remarks = run.ledger, []
    if ledger.errors:
        named = "; ".join(map(str, ledger.errors[:_POINTS_NAMED]))
        remarks.append(f"the limit state raised at {ledger.error_count:,} of its points, first at {named}")
    if ledger.undefined:
        remarks.append(f"{ledger.undefined:,} points that gave no number were counted as failures")
    elif ledger.errors and status is Status.NAN:
        remarks.append('if the model raises because the structure fails, give on_error="failure"')
    return remarks


def _about_zeros(space: StandardSpace, run: Run) -> list[str]:
    """Failure is g < 0, so whatever is exactly 0 counts as safe, though it is often meant to fail."""
    has_zeros, has_negative = run.ledger.zeros > 0 and not run.ledger.has_negative, run.ledger.has_negative
    g = space.limit_state
    if isinstance(g, Expression) and (
        g.uses(*_PLATEAU_MAKERS) or any(x.has_atoms for x in space.variables.values())
    ):
        # The formula is looked at, apart from the analysis, since its workers report no single values.
        values = space.g(
            np.random.default_rng(0).standard_normal((space.size, 256)) * np.tile([1, 2, 3, 5], 64)
        )
        has_zeros, has_negative = bool(np.any(values == 0)), has_negative or bool(np.any(values < 0))
    if not has_zeros:
        return []
    if has_negative:
        return [
            sentence(
                "the limit state is exactly 0 for some values, which count as safe since failure is g < 0"
            )
        ]
    return [
        sentence(
            "the limit state reaches exactly 0 and is never negative, as when it is cut off by max(g, "
            "0): 0 counts as safe, so return the margin itself"
        )
    ]
