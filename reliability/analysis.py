"""One call for every method of DB-SE C.5.2."""

from collections.abc import Sequence
from concurrent.futures import Executor
from functools import partial
from numbers import Integral, Real
from os import PathLike

from reliability.calls.model import OnError
from reliability.conduct import Plan, Solver, conduct
from reliability.errors import ModelError
from reliability.methods import sampling
from reliability.methods.auto import auto
from reliability.methods.form import form
from reliability.methods.fosm import fosm
from reliability.methods.integration import integration
from reliability.methods.sorm import sorm
from reliability.observations import Observation, analyse_given
from reliability.problem import Problem
from reliability.results import Result
from reliability.run import Progress, Run
from reliability.sentences import sentence


def _surrogate(problem: Problem, run: Run) -> Result:
    # It imports OpenTURNS, which takes a while.
    from reliability.methods.surrogate import surrogate

    return surrogate(problem, run)


METHODS: dict[str, Solver] = {
    "auto": auto,
    "fosm": fosm,
    "integration": integration,
    "form": form,
    "sorm": sorm,
    "mc": sampling.monte_carlo,
    "importance": sampling.importance,
    "subset": sampling.subset,
    "line": sampling.line,
    "surrogate": _surrogate,
    "directional": sampling.directional,
}
ENGINES = ("fiable", "openturns")
MAX_EVALUATIONS = 10**11
SURROGATE_BUDGET = 500
_LARGEST_BATCH = 100


def analyse(
    problem: Problem,
    method: str = "auto",
    *,
    seed: int = 0,
    cov: float = 0.02,
    max_evaluations: int | None = None,
    global_search: bool = True,
    engine: str = "fiable",
    progress: Progress | None = None,
    executor: Executor | None = None,
    batch: int | None = None,
    store: str | PathLike[str] | None = None,
    on_error: OnError = "undefined",
    given: Sequence[Observation] = (),
) -> Result:
    """The probability of failure, with its standing: read `converged` before `pf`.

    `problem` is a single one, and no batch. `method` is "auto", "fosm", "form", "sorm", "integration", "mc",
    "importance", "subset", "line", "directional" or "surrogate". An `engine` of "openturns" gives a second
    opinion. `seed` fixes the random numbers. `progress` is called with a stage's name and the fraction done.

    Simulation stops at a CoV of `cov`. No method passes `max_evaluations` of the limit state, whose default
    is 50 million for a small expression, half a million for a function that is not vectorised, and 500 for
    `surrogate`. Without `global_search`, the search for design points is one local search from the medians.

    The result is the same on any `executor`. A surrogate asks for at least `batch` points at a time: give
    the number of workers. A function's values are kept in the file `store`, from which a later run resumes.

    Where a function raises, `on_error` says whether the point is "undefined", as NaN is, or a "failure", as
    NaN then is too; "raise" stops at once. `given` lists observations on which Pf is conditional.
    """
    problem._require_single()
    if method not in METHODS:
        raise ModelError(
            sentence("unknown method {method!r:.40}; known: {known}", method=method, known=", ".join(METHODS))
        )
    if engine not in ENGINES:
        raise ModelError(
            sentence("unknown engine {engine!r:.40}; known: {known}", engine=engine, known=", ".join(ENGINES))
        )
    if not isinstance(seed, Integral) or seed < 0:
        raise ModelError(sentence("the seed is a whole number, 0 or more"))
    if not isinstance(cov, Real) or not 0 <= cov <= 0.5:
        raise ModelError(sentence("the target cov lies between 0 and 0.5, such as 0.02 for 2%"))
    if max_evaluations is not None and not (
        isinstance(max_evaluations, Real) and 1 <= max_evaluations <= MAX_EVALUATIONS
    ):
        raise ModelError(
            sentence(
                "the number of evaluations lies between 1 and the limit of {limit:,}", limit=MAX_EVALUATIONS
            )
        )
    if batch is not None and not (isinstance(batch, Integral) and 1 <= batch <= _LARGEST_BATCH):
        raise ModelError(f"the batch is a whole number from 1 to {_LARGEST_BATCH}")
    if method == "surrogate" and max_evaluations is None:
        max_evaluations = SURROGATE_BUDGET
    solve = METHODS[method]
    if engine == "openturns":
        from reliability.second_opinion import by_openturns

        solve = partial(by_openturns, method)
    plan = Plan(int(seed), cov, max_evaluations, global_search, progress, executor, batch, store, on_error)
    if given:
        return analyse_given(problem, given, method, solve, plan)
    return conduct(problem, method, solve, plan, engine)
