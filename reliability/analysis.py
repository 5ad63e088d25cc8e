"""One call for every method of DB-SE C.5.2."""

from concurrent.futures import Executor
from numbers import Integral, Real

from reliability.errors import ModelError
from reliability.methods import sampling
from reliability.methods.auto import auto
from reliability.methods.form import form
from reliability.methods.fosm import fosm
from reliability.methods.integration import integration
from reliability.methods.sorm import sorm
from reliability.problem import Problem
from reliability.results import Result
from reliability.run import Progress, Run

METHODS = {
    "auto": auto,
    "fosm": fosm,
    "integration": integration,
    "form": form,
    "sorm": sorm,
    "mc": sampling.monte_carlo,
    "importance": sampling.importance,
    "subset": sampling.subset,
    "directional": sampling.directional,
}
ENGINES = ("fiable", "openturns")
MAX_EVALUATIONS = 10**11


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
) -> Result:
    """The probability of failure, with its standing: read `converged` before `pf`.

    Simulation stops at a CoV of `cov` or at `max_evaluations` of the limit state, whose default is 50 million
    for a small expression and half a million for a function that is not vectorised. The search for design
    points is never cut short; without `global_search` it is one local search from the medians.
    The result is the same on any `executor`.

    `problem` is a single one, and no batch. `method` is "auto", "fosm", "form", "sorm", "integration", "mc",
    "importance", "subset" or "directional". An `engine` of "openturns" gives a second opinion. `seed` fixes
    the random numbers. `progress` is called with the name of a stage and the fraction done.
    """
    problem._require_single()
    if method not in METHODS:
        raise ModelError(f"unknown method {method!r:.40}; known: {', '.join(METHODS)}")
    if engine not in ENGINES:
        raise ModelError(f"unknown engine {engine!r:.40}; known: {', '.join(ENGINES)}")
    if not isinstance(seed, Integral) or seed < 0:
        raise ModelError("the seed is a whole number, 0 or more")
    if not isinstance(cov, Real) or not 0 <= cov <= 0.5:
        raise ModelError("the target cov lies between 0 and 0.5, such as 0.02 for 2%")
    if max_evaluations is None:
        max_evaluations = problem._space.budget
    if not isinstance(max_evaluations, Real) or not 1 <= max_evaluations <= MAX_EVALUATIONS:
        raise ModelError(f"the number of evaluations lies between 1 and the limit of {MAX_EVALUATIONS:,}")
    run = Run(int(seed), cov, int(max_evaluations), global_search, progress, executor)
    if engine == "openturns":
        from reliability.second_opinion import by_openturns

        return by_openturns(problem, method, run)
    return METHODS[method](problem, run)
