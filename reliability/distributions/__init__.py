"""Distributions of basic variables (DB-SE C.2.3)."""

from reliability.distributions.base import Distribution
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
from reliability.distributions.tabulated import HazardMaximum, Tabulated

__all__ = [
    "Beta",
    "Compound",
    "Constant",
    "Discrete",
    "Distribution",
    "Exponential",
    "Frechet",
    "Gamma",
    "GeneralisedExtreme",
    "Gumbel",
    "HazardMaximum",
    "LogStudent",
    "Lognormal",
    "Normal",
    "ShiftedLognormal",
    "Student",
    "Tabulated",
    "Truncated",
    "Uniform",
    "Weibull",
    "ZeroInflated",
]
