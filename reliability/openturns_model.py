"""A problem as OpenTURNS's own objects."""

from typing import Any

import numpy as np
import openturns as ot

from reliability import distributions as ours
from reliability.dependence import GaussianLink
from reliability.distributions.foreign import FromOpenTurns
from reliability.expressions import Expression
from reliability.space import StandardSpace


def failure_event(
    space: StandardSpace, unit: float = 1.0, step: float = 1e-5, *, is_own: bool = False
) -> Any:
    """g/unit < 0. Dependent variables come first, since OpenTURNS joins copulas end to end.

    `step` is that of its differences, in standard deviations. An event that `is_own` is for the second
    opinion alone: there a variable that OpenTURNS lacks is given by its normal score.
    """
    names = [name for link, _ in space.links for name in link.names]
    copulas = [
        ot.NormalCopula(ot.CorrelationMatrix(link.matrix)) if isinstance(link, GaussianLink) else link.copula
        for link, _ in space.links
    ]
    if free := [name for name in space.names if name not in names]:
        names += free
        copulas.append(ot.IndependentCopula(len(free)))
    copula = copulas[0] if len(copulas) == 1 else ot.BlockIndependentCopula(copulas)
    scored = by_scores(space) if is_own else set()
    marginals = [ot.Normal() if name in scored else _marginal(space.variables[name]) for name in names]
    joint = ot.JointDistribution(marginals, copula)
    joint.setDescription(names)
    margin = ot.CompositeRandomVector(_function(space, names, scored, unit, step), ot.RandomVector(joint))
    return ot.ThresholdEvent(margin, ot.Less(), 0.0)


def by_scores(space: StandardSpace) -> set[str]:
    """The variables that OpenTURNS cannot transform to standard space, or not accurately."""
    return {name for name, x in space.variables.items() if x.has_atoms or _native(x) is None}


def _function(space: StandardSpace, names: list[str], scored: set[str], unit: float, step: float) -> Any:
    g = space.limit_state
    constants = {name: constant.mean for name, constant in space.constants.items()}
    if isinstance(g, Expression) and space.ledger is None and not scored and not space.undefined_fails:
        # Its parser has reserved words and reads only ASCII.
        inputs = {name: f"x{axis}" for axis, name in enumerate(names)}
        spellings = inputs | {name: f"({value!r})" for name, value in constants.items()}
        program = g.symbolic(spellings, "var margin") + f" g := margin / {unit!r};"
        function = ot.SymbolicFunction(list(inputs.values()), ["g"], program)
    else:

        def on_sample(sample: Any) -> Any:
            columns = dict(zip(names, np.array(sample).T, strict=True))
            columns |= {name: space.variables[name].from_standard(columns[name]) for name in scored}
            values = space.evaluate(constants | columns, len(sample))
            if np.isnan(values).any():
                raise FloatingPointError("the limit state is nan")
            return np.clip(values / unit, -1e300, 1e300)[:, None]

        function = ot.PythonFunction(len(names), 1, func_sample=on_sample)
    # Its default steps are absolute, and so depend on the variables' units.
    spreads = np.array(
        [np.ptp(space.variables[name].from_standard(np.array([-0.5, 0.5]))) or 1.0 for name in names]
    )
    spreads[[name in scored for name in names]] = 1.0
    function.setGradient(ot.CenteredFiniteDifferenceGradient(step * spreads, function.getEvaluation()))
    function.setHessian(
        ot.CenteredFiniteDifferenceHessian(
            min(100 * step, max(step, 0.3)) * spreads, function.getEvaluation()
        )
    )
    function.setInputDescription(names)
    return function


def _marginal(x: ours.Distribution) -> Any:
    native = _native(x)
    return ot.Distribution(_Adapter(x)) if native is None else native


def _native(x: ours.Distribution) -> Any:
    match x:
        case ours.Normal():
            return ot.Normal(x.location, x.scale)
        case ours.Lognormal():
            return ot.LogNormal(x.log_mean, x.log_std)
        case ours.Gumbel():
            return ot.Gumbel(x.scale, x.location)
        case ours.Frechet():
            return ot.Frechet(x.scale, x.exponent, x.location)
        case ours.Weibull():
            return ot.WeibullMin(x.scale, x.exponent, x.location)
        case ours.Gamma():
            return ot.Gamma(x.order, 1 / x.scale, x.location)
        case ours.Exponential():
            return ot.Exponential(1 / x.scale, x.location)
        case ours.Uniform():
            return ot.Uniform(x.lower, x.upper)
        case ours.Beta():
            return ot.Beta(x.a, x.b, x.lower, x.upper)
        case ours.Student():
            return ot.Student(x.dof, x.location, x.scale)
        case ours.Discrete():
            return ot.FiniteDiscreteDistribution(np.reshape(x.values, (-1, 1)), x.probabilities)
        case FromOpenTurns() if not x._inverts:
            return x.source
    return None


class _Adapter(ot.PythonDistribution):
    """Any other distribution, through our own functions."""

    def __init__(self, variable: ours.Distribution) -> None:
        super().__init__(1)
        self._variable = variable

    def getRange(self) -> Any:
        return ot.Interval(*(float(self._variable.from_standard(u)) for u in (-8.5, 8.5)))

    def getRealization(self) -> list[float]:
        return [float(self._variable.from_standard(ot.DistFunc.rNormal()))]

    def getSample(self, size: int) -> Any:
        return self._variable.from_standard(np.array(ot.Normal().getSample(size)))

    def getMean(self) -> list[float]:
        return [float(self._variable.mean)]

    def getStandardDeviation(self) -> list[float]:
        return [float(self._variable.std)]

    def computeCDF(self, point: Any) -> float:
        return float(self._variable.cdf(point[0]))

    def computePDF(self, point: Any) -> float:
        return float(self._variable.pdf(point[0]))

    def computeQuantile(self, probability: float, tail: bool = False) -> list[float]:
        score = ot.DistFunc.qNormal(probability, tail)
        return [float(self._variable.from_standard(score))]

    def computeScalarQuantile(self, probability: float, tail: bool = False) -> float:
        # OpenTURNS's own search has a tolerance in proportion to the range, which a heavy tail makes vast.
        return self.computeQuantile(probability, tail)[0]

    def isContinuous(self) -> bool:
        return True
