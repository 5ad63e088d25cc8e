"""The same problem solved by OpenTURNS's algorithms, with their results in our form."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
import openturns as ot

from reliability.errors import ModelError
from reliability.methods.estimates import ACCEPTABLE_COV, binomial_interval
from reliability.methods.local import noise_near_origin
from reliability.openturns_model import by_scores, failure_event
from reliability.problem import Problem
from reliability.results import DesignPoint, Result
from reliability.run import Run
from reliability.sentences import sentence
from reliability.status import Status

_MOST_RAYS = 50_000
_ROOM_FOR_ALL_RAYS = 400 * _MOST_RAYS

Outcome = tuple[Status, dict[str, Any]]


def by_openturns(method: str, problem: Problem, run: Run) -> Result:
    """`auto` is its subset sampling, the most robust of its methods. Its global state is left as it was."""
    method = "subset" if method == "auto" else method
    if method not in _METHODS:
        raise ModelError(
            sentence(
                "the engine openturns offers auto, {known}; not {method}",
                known=", ".join(_METHODS),
                method=method,
            )
        )
    space = problem._space
    # Its tolerances on g are absolute, and only Monte Carlo has none.
    sample = np.ones(1) if method == "mc" else space.evaluate(space.draw(np.random.default_rng(0), 16), 16)
    sample = np.abs(sample[np.isfinite(sample)])
    noise = noise_near_origin(space) if method in ("form", "sorm", "importance") else None
    # Its rays are followed point by point, which is slow through Python. They cannot pass such a budget.
    is_direct = method == "directional" and run.budget >= _ROOM_FOR_ALL_RAYS and not space.calls_functions
    event = failure_event(
        space.with_ledger(None) if is_direct else space,
        float(np.median(sample) if sample.size else 0.0) or 1.0,
        noise.step if noise else 1e-5,
        is_own=True,
    )
    state, flags = ot.RandomGenerator.GetState(), ot.Log.Flags()
    ot.RandomGenerator.SetSeed(run.seed % 2**32)
    ot.Log.Show(ot.Log.NONE)
    run.steps.append(
        sentence("OpenTURNS {version} ran its own {method}", version=ot.__version__, method=method)
    )
    try:
        status, fields = _METHODS[method](problem, event, run)
    except (FloatingPointError, RuntimeError, TypeError, ValueError) as error:
        message = " ".join(str(error).split())
        if run.ledger.was_refused:
            return run.result(method, Status.BUDGET_SPENT, engine="openturns")
        run.warnings.append(sentence("OpenTURNS stopped: {message:.200}", message=message))
        is_nan = "limit state is nan" in message or "Cannot evaluate" in message
        status, fields = Status.NAN if is_nan else Status.NOT_CONVERGED, {}
    finally:
        ot.RandomGenerator.SetState(state)
        ot.Log.Show(flags)
    if is_direct:
        run.ledger.charge(event.getFunction().getEvaluationCallsNumber())
    if run.ledger.was_refused and status is Status.CONVERGED and method in ("form", "sorm"):
        status, fields = Status.BUDGET_SPENT, {}
    if (
        "design_points" in fields
        and method != "importance"
        and any(x.has_atoms for x in space.variables.values())
    ):
        run.warnings.append(
            sentence("a discrete variable has no slope for a design point: use the method auto")
        )
        status = Status.UNCONFIRMED
    return run.result(method, status, engine="openturns", **fields)


def _analytical(algorithm: Callable[..., Any], problem: Problem, event: Any, run: Run) -> Any:
    run.warnings.append(sentence("OpenTURNS looks for one design point and does not check it"))
    scored, names = by_scores(problem._space), event.getFunction().getInputDescription()
    medians = [0.0 if name in scored else problem.variables[name].median for name in names]
    for solver in (ot.AbdoRackwitz(), ot.Cobyla()):
        solver.setMaximumCallsNumber(100_000)
        solver.setMaximumIterationNumber(500)
        solver.setStartingPoint(medians)
        analysis = algorithm(solver, event)
        try:
            analysis.run()
        except RuntimeError:
            if isinstance(solver, ot.Cobyla):
                raise
        else:
            break
    return analysis.getResult()


def _design_point(problem: Problem, event: Any, found: Any) -> tuple[DesignPoint]:
    space = problem._space
    beta = found.getHasoferReliabilityIndex() * (-1 if found.getIsStandardPointOriginInFailureSpace() else 1)
    values = {name: float(x.median) for name, x in problem.variables.items()}
    values |= zip(event.getFunction().getInputDescription(), found.getPhysicalSpaceDesignPoint(), strict=True)
    values |= {name: float(space.variables[name].from_standard(values[name])) for name in by_scores(space)}
    u = np.array([[space.variables[name].to_standard(values[name])] for name in space.names])
    for link, axes in space.links:
        u[axes] = link.independent(u[axes])
    with np.errstate(all="ignore"):
        normal = -np.sign(beta) * u / np.linalg.norm(u)
        alpha = dict(zip(space.names, space.importance(normal, u)[:, 0].tolist(), strict=True))
    return (DesignPoint(beta, dict.fromkeys(values, 0.0) | alpha, values, tuple(normal[:, 0].tolist())),)


def _form(problem: Problem, event: Any, run: Run) -> Outcome:
    found = _analytical(ot.FORM, problem, event, run)
    fields = {"beta": found.getGeneralisedReliabilityIndex(), "pf": found.getEventProbability()}
    return Status.CONVERGED, fields | {"design_points": _design_point(problem, event, found)}


def _sorm(problem: Problem, event: Any, run: Run) -> Outcome:
    found = _analytical(ot.SORM, problem, event, run)
    points = _design_point(problem, event, found)
    return Status.CONVERGED, {"pf": found.getEventProbabilityHohenbichler(), "design_points": points}


def _simulate(algorithm: Any, run: Run, block: int, samples: int) -> Any:
    if not samples:
        run.ledger.charge(1)
    # It takes whole blocks only, so they are sized to leave little of the budget over.
    block = samples // math.ceil(samples / block)
    algorithm.setBlockSize(block)
    algorithm.setMaximumOuterSampling(max(1, samples // block))
    algorithm.setMaximumCoefficientOfVariation(run.cov)
    algorithm.setProgressCallback(lambda percent: run.report("OpenTURNS", percent / 100))
    algorithm.run()
    return algorithm.getResult()


def _estimate(found: Any, run: Run) -> Outcome:
    pf, cov = found.getProbabilityEstimate(), found.getCoefficientOfVariation()
    if not 0 < pf < 1:
        run.warnings.append(sentence("there is no estimate, since the samples were all safe or all failed"))
        return Status.NO_SURVIVALS if pf > 0 else Status.NO_FAILURES, {}
    interval = max(0.0, pf * (1 - 1.96 * cov)), min(1.0, pf * (1 + 1.96 * cov))
    fields = {"pf": pf, "cov": cov, "pf_interval": interval}
    if 0 <= cov <= max(run.cov, ACCEPTABLE_COV):
        return Status.CONVERGED, fields
    run.warnings.append(sentence("OpenTURNS stopped at a CoV of {cov:.1%}", cov=cov))
    return Status.UNCONFIRMED, fields


def _monte_carlo(problem: Problem, event: Any, run: Run) -> Outcome:
    found = _simulate(
        ot.ProbabilitySimulationAlgorithm(event, ot.MonteCarloExperiment()), run, 10_000, run.left
    )
    status, fields = _estimate(found, run)
    count = found.getOuterSampling() * found.getBlockSize()
    return status, fields | {
        "pf_interval": binomial_interval(round(found.getProbabilityEstimate() * count), count)
    }


def _importance(problem: Problem, event: Any, run: Run) -> Outcome:
    first_order = _analytical(ot.FORM, problem, event, run)
    found = _simulate(ot.PostAnalyticalImportanceSampling(first_order), run, 10_000, min(run.left, 10**6))
    status, fields = _estimate(found, run)
    return status, fields | {"design_points": _design_point(problem, event, first_order)}


def _subset(problem: Problem, event: Any, run: Run) -> Outcome:
    """It keeps each level in memory, and has no stopping rule: a level is sized for the target CoV."""
    level = min(100 / max(run.cov, 1e-3) ** 2, run.budget / 10, 1e7 / problem._space.size)
    block = 1000 if level > 10_000 else 10
    algorithm = ot.SubsetSampling(event)
    algorithm.setStopCallback(lambda: event.getFunction().getEvaluationCallsNumber() > 25 * max(level, 100))
    found = _simulate(algorithm, run, block, max(100, int(level) // (10 * block) * 10 * block))
    if algorithm.getThresholdPerStep()[-1] > 0:
        run.warnings.append(sentence("there is no estimate, since its levels never reached failure"))
        return Status.NO_FAILURES, {}
    run.warnings.append(
        sentence("its CoV ignores the dependence between levels, and a failure region can be missed")
    )
    return _estimate(found, run)


def _directional(problem: Problem, event: Any, run: Run) -> Outcome:
    algorithm = ot.DirectionalSampling(event, ot.SafeAndSlow(), ot.RandomDirection())
    return _estimate(_simulate(algorithm, run, 500, max(1, min(run.left // 50, _MOST_RAYS))), run)


_METHODS = {
    "form": _form,
    "sorm": _sorm,
    "mc": _monte_carlo,
    "importance": _importance,
    "subset": _subset,
    "directional": _directional,
}
