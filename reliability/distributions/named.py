"""A distribution from its name and any of the usual ways of giving it (DB-SE C.2.2.2)."""

import difflib
import inspect
import math
from collections.abc import Callable
from functools import partial

import numpy as np

from reliability.arrays import Values
from reliability.distributions.base import Distribution, deviation, finite
from reliability.distributions.bounded import Beta, Exponential, Gamma, Truncated, Uniform
from reliability.distributions.derived import Compound, ZeroInflated
from reliability.distributions.discrete import Discrete
from reliability.distributions.extreme import Frechet, GeneralisedExtreme, Gumbel, Weibull
from reliability.distributions.normal import (
    Constant,
    Lognormal,
    LogStudent,
    Normal,
    ShiftedLognormal,
    Student,
)
from reliability.errors import ModelError
from reliability.sentences import joined, sentence

Maker = Callable[..., Distribution]


def _uniform(mean: Values, std: Values | None = None, cov: Values | None = None) -> Distribution:
    mean = finite("mean", mean)
    half_width = math.sqrt(3) * deviation(mean, std, cov)
    return Uniform(mean - half_width, mean + half_width)


def _student(mean: Values, dof: Values, std: Values | None = None, cov: Values | None = None) -> Distribution:
    mean, dof = finite("mean", mean), finite("dof", dof)
    if np.any(dof <= 2):
        raise ModelError(
            sentence("a Student variable has a deviation only if dof is above 2: give location and scale")
        )
    return Student(mean, deviation(mean, std, cov) * np.sqrt(1 - 2 / dof), dof)


_MAKERS: dict[str, tuple[Maker, ...]] = {
    "normal": (Normal,),
    "lognormal": (Lognormal, Lognormal.from_log, ShiftedLognormal, ShiftedLognormal.from_log),
    "gumbel": (Gumbel, Gumbel.from_parameters),
    "frechet": (Frechet, Frechet.from_parameters),
    "weibull": (Weibull, Weibull.from_parameters),
    "gev": (GeneralisedExtreme, GeneralisedExtreme.from_parameters),
    "gamma": (Gamma, Gamma.from_parameters),
    "exponential": (Exponential, Exponential.from_parameters),
    "uniform": (Uniform, _uniform),
    "beta": (Beta, Beta.from_parameters),
    "student": (_student, Student),
    "logstudent": (LogStudent,),
    "discrete": (Discrete,),
    "constant": (Constant, lambda mean: Constant(mean)),
}
_PARAMETERS = {maker: inspect.signature(maker).parameters for makers in _MAKERS.values() for maker in makers}


def build(name: str, /, **parameters: Values) -> Distribution:
    """By `mean` with `std` or `cov`; by `characteristic` and `fractile` in place of the mean; or natively.

    `lower` and `upper` are the bounds of a uniform or beta variable. They truncate any other, whose
    parameters are then those before truncation. With `zero_probability` the variable is 0 that often, and
    the rest describes it when it is not. One or two parameters may themselves be distributions.
    """
    family = name.lower().replace("é", "e")
    if family not in _MAKERS:
        near = difflib.get_close_matches(family[:40], _MAKERS, n=1)
        hint = (
            sentence("did you mean '{name}'?", name=near[0])
            if near
            else sentence("known: {names}", names=", ".join(_MAKERS))
        )
        raise ModelError(sentence("unknown distribution '{name:.40}'; {hint}", name=name, hint=hint))
    if "zero_probability" in parameters:
        share = parameters.pop("zero_probability")
        return ZeroInflated(build(family, **parameters), share)
    if any(isinstance(value, Distribution) for value in parameters.values()):
        return Compound(partial(build, family), **parameters)
    if family not in ("uniform", "beta") and parameters.keys() & {"lower", "upper"}:
        lower, upper = parameters.pop("lower", None), parameters.pop("upper", None)
        return Truncated(build(family, **parameters), lower, upper)
    if parameters.keys() & {"characteristic", "fractile"}:
        return _from_characteristic(family, parameters)
    for maker in _MAKERS[family]:
        known = _PARAMETERS[maker]
        required = {key for key, parameter in known.items() if parameter.default is parameter.empty}
        if required <= parameters.keys() <= known.keys():
            return maker(**parameters)
    ways = joined(map(_describe, _MAKERS[family]), sentence("; or by "))
    raise ModelError(
        sentence(
            "a {family} variable is given by {ways}. Found: {known}",
            family=family,
            ways=ways,
            known=", ".join(parameters) or sentence("nothing"),
        )
    )


def _describe(maker: Maker) -> str:
    known = _PARAMETERS[maker]
    words = [
        sentence("std or cov")
        if key == "std"
        else key
        if parameter.default is parameter.empty
        else sentence("optionally {key}", key=key)
        for key, parameter in known.items()
        if key != "cov"
    ]
    return joined(words, ", ")


def _from_characteristic(family: str, parameters: dict[str, Values]) -> Distribution:
    """The mean is moved until the quantile is the characteristic value."""
    if "mean" in parameters or not parameters.keys() >= {"characteristic", "fractile"}:
        raise ModelError(sentence("characteristic and fractile go together, in place of the mean"))
    target = finite("characteristic", parameters.pop("characteristic"))
    fractile = finite("fractile", parameters.pop("fractile"))
    if np.any(fractile <= 0) or np.any(fractile >= 1):
        raise ModelError(sentence("fractile is a probability between 0 and 1, such as 0.05"))
    mean = target
    for _ in range(300):
        variable = build(family, mean=mean, **parameters)
        reached = variable.quantile(fractile)
        if np.all(np.abs(reached - target) <= 1e-10 * (np.abs(target) + variable.std)):
            return variable
        if "std" in parameters:
            mean = mean + target - reached
        elif np.all(reached * target > 0):
            mean = mean * target / reached
        else:
            break
    raise ModelError(sentence("no mean gives this characteristic value with so much scatter"))
