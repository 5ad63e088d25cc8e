"""The probability of failure given what was observed (DB-SE D.3.2): P(F | I) = P(F ∩ I) / P(I).

A measurement becomes an inequality with one more variable, after Straub (2011): a standard exponential
variable exceeds −ln(likelihood) with a probability that is the likelihood itself.
"""

import inspect
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy import special

from reliability import limit_states
from reliability.conduct import Plan, Solver, conduct
from reliability.distributions import Weibull
from reliability.distributions.base import finite, positive
from reliability.errors import ModelError
from reliability.expressions import Expression
from reliability.limit_states import Definition, System
from reliability.problem import Problem
from reliability.results import Result
from reliability.simulation.failures import Failures
from reliability.status import Status

_METHODS = ("auto", "mc", "importance", "subset", "directional", "integration", "surrogate")
_SLACK = "likelihood_slack"
_RADIUS = Weibull.from_parameters(math.sqrt(2), 2.0)
"""√(2E) for a standard exponential E, which is compared with the measurements' misfit in deviations."""


@dataclass(frozen=True)
class Inequality:
    """It was seen that `margin` is positive: "R - 120" for a member that carried a proof load of 120.

    `margin` is an expression, or a function that takes variables by name.
    """

    margin: Definition


@dataclass(frozen=True)
class Measurement:
    """The `quantity` was measured as `value`, with an independent normal error whose deviation is `std`.

    `quantity` is a variable's name, an expression, or a function that takes variables by name.
    """

    quantity: Definition
    value: float
    std: float

    def __post_init__(self) -> None:
        if np.ndim(finite("the measured value", self.value)) or np.ndim(
            positive("the error's std", self.std)
        ):
            raise ModelError("a measurement has one value and one std: list several measurements")


Observation = Inequality | Measurement


def analyse_given(
    problem: Problem, given: Sequence[Observation], method: str, solve: Solver, plan: Plan
) -> Result:
    if not isinstance(given, Sequence) or not all(isinstance(item, Observation) for item in given):
        raise ModelError("given is a list of Inequality and Measurement")
    if method not in _METHODS:
        raise ModelError(f"observations need a method that samples: {', '.join(_METHODS)}; not {method}")
    seen, both = _events(problem, given)
    half = plan.budget and max(1, plan.budget // 2)
    part = replace(plan, cov=plan.cov / math.sqrt(2), budget=half)
    store = plan.store if seen._space.calls_functions else None
    # To "fail" here is to agree with the observations, which a point without a value does not.
    on_error = "undefined" if plan.on_error == "failure" else plan.on_error
    evidence = conduct(seen, method, solve, replace(part, store=store, on_error=on_error))
    if evidence.status is Status.NAN:
        cause = "an observation has no value where it matters: return a number there, whatever on_error is"
        named = (remark for remark in evidence.warnings if "on_error" not in remark)
        return replace(evidence, warnings=(cause, *named), design_points=(), components={}, system=None)
    if math.isnan(evidence.pf) or (plan.budget and evidence.evaluations >= plan.budget):
        cause = (
            "the probability of the observations was not found: they may contradict the model or each other"
        )
        status = (
            Status.BUDGET_SPENT
            if Status.BUDGET_SPENT is evidence.status or evidence.pf > 0
            else Status.NOT_CONVERGED
        )
        return Result(
            method=evidence.method,
            status=status,
            evaluations=evidence.evaluations,
            warnings=(cause, *evidence.warnings),
        )
    left = plan.budget and plan.budget - evidence.evaluations
    joint = conduct(both, method, solve, replace(part, seed=plan.seed + 1, budget=left))
    return _ratio(joint, evidence, plan.cov)


def _events(problem: Problem, given: Sequence[Observation]) -> tuple[Problem, Problem]:
    """The problems that "fail" where the observations hold, and where they hold and the structure fails."""
    if _SLACK in problem.variables:
        raise ModelError(f"the name '{_SLACK}' is taken when there are observations")
    variables: dict[str, Any] = dict(problem.variables)
    conditions: dict[str, Definition] = {}
    for number, item in enumerate(given, start=1):
        if isinstance(item, Inequality):
            conditions[f"observation {number}"] = _Combined.of([item.margin], variables, None)
    if measurements := [item for item in given if isinstance(item, Measurement)]:
        variables[_SLACK] = _RADIUS
        conditions["the measurements"] = _Combined.of(
            [m.quantity for m in measurements], variables, measurements
        )
    g = problem.limit_state
    if callable(g) and problem._gradient is True:
        raise ModelError("with observations, give the gradient as a function of its own, or leave it out")
    system = g if isinstance(g, System) else System({"failure": g}, [["failure"]])
    joint = System({**system.components, **conditions}, [[*cut, *conditions] for cut in system.cut_sets])
    seen, both = (
        Problem(variables, event, dependence=problem.dependence, vectorised=problem._vectorised)
        for event in (System.parallel(conditions), joint)
    )
    return seen, both


class _Combined:
    """A margin that is negative where an inequality holds, or where measurements fit, as a function."""

    def __init__(self, parts: Sequence[Any], measurements: Sequence[Measurement] | None) -> None:
        self._parts = [
            (part if isinstance(part, Expression) else part._call.function, part.names) for part in parts
        ]
        self._measurements = measurements
        names = {name for part in parts for name in part.names} | ({_SLACK} if measurements else set())
        self._names = sorted(names)

    @property
    def __signature__(self) -> inspect.Signature:
        return inspect.Signature([inspect.Parameter(n, inspect.Parameter.KEYWORD_ONLY) for n in self._names])

    @classmethod
    def of(
        cls,
        quantities: Sequence[Definition],
        variables: Mapping[str, Any],
        measurements: Sequence[Measurement] | None,
    ) -> Definition:
        """An expression if all its quantities are, since that is far quicker to solve."""
        parts = [limit_states.prepare(quantity, variables, None) for quantity in quantities]
        texts = [part.text for part in parts if isinstance(part, Expression)]
        if len(texts) < len(parts):
            return cls(parts, measurements)
        if measurements is None:
            return f"-({texts[0]})"
        terms = [
            f"((({text}) - ({float(m.value)!r}))/{float(m.std)!r})**2"
            for text, m in zip(texts, measurements, strict=True)
        ]
        return f"sqrt({' + '.join(terms)}) - {_SLACK}"

    def __call__(self, **values: Any) -> Any:
        results = [function(**{name: values[name] for name in names}) for function, names in self._parts]
        if self._measurements is None:
            return -results[0]
        misfits = [(x - m.value) / m.std for x, m in zip(results, self._measurements, strict=True)]
        return np.sqrt(sum(misfit**2 for misfit in misfits)) - values[_SLACK]


def _ratio(joint: Result, evidence: Result, cov: float) -> Result:
    steps = [
        *(f"observations: {step}" for step in evidence.steps),
        *(f"failure with the observations: {step}" for step in joint.steps),
    ]
    result = replace(
        joint,
        evaluations=joint.evaluations + evidence.evaluations,
        reused=joint.reused + evidence.reused,
        errors=(*evidence.errors, *joint.errors),
        steps=tuple(steps),
        warnings=tuple(dict.fromkeys([*joint.warnings, *evidence.warnings])),
        design_points=(),
        components={},
        system=None,
        history=(),
        clause="DB-SE D.3.2",
    )
    if math.isnan(joint.pf):
        bound = joint.pf_interval and evidence.pf_interval and joint.pf_interval[1] / evidence.pf_interval[0]
        return replace(result, pf_interval=(0.0, min(1.0, bound)) if bound else None)
    pf, error = joint.pf / evidence.pf, math.hypot(joint.cov or 0.0, evidence.cov or 0.0)
    spread = math.hypot(
        *(math.log(each.pf_interval[1] / each.pf) for each in (joint, evidence) if each.pf_interval)
    )
    # Near Pf = 1 the error of a ratio is large beside the probability of survival, on which β depends.
    is_precise = error * pf <= 1.5 * max(cov, 0.05) * min(pf, 1 - pf)
    if not is_precise and pf > 0.5:
        result = replace(result, warnings=(*result.warnings, "failure is so likely that beta is imprecise"))
    failures = joint._failures and Failures(
        {name: x for name, x in joint._failures.values.items() if name != _SLACK}, joint._failures.weights
    )
    return replace(
        result,
        status=Status.CONVERGED
        if joint.converged and evidence.converged and is_precise
        else Status.UNCONFIRMED,
        pf=min(pf, 1.0),
        beta=float(-special.ndtri(min(pf, 1.0))),
        cov=error,
        pf_interval=(min(1.0, pf * math.exp(-spread)), min(1.0, pf * math.exp(spread))),
        steps=(*steps, f"Pf = {joint.pf:.4g} / {evidence.pf:.4g}"),
        _failures=failures,
    )
