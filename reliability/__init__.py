"""Structural reliability: DB-SE Annex C. Describe a `Problem`, then `analyse` it."""

from reliability.analysis import analyse
from reliability.batch import BatchResult, form_batch
from reliability.dependence import Copula, Correlation
from reliability.design import Design, design_for
from reliability.errors import ModelError
from reliability.fields import correlation_matrix, random_field
from reliability.limit_states import System
from reliability.observations import Inequality, Measurement
from reliability.problem import Problem
from reliability.results import DesignPoint, Result
from reliability.sensitivity import Sensitivity, sensitivities
from reliability.sobol import SobolIndices, sobol_indices
from reliability.status import Status

__all__ = [
    "BatchResult",
    "Copula",
    "Correlation",
    "Design",
    "DesignPoint",
    "Inequality",
    "Measurement",
    "ModelError",
    "Problem",
    "Result",
    "Sensitivity",
    "SobolIndices",
    "Status",
    "System",
    "analyse",
    "correlation_matrix",
    "design_for",
    "form_batch",
    "random_field",
    "sensitivities",
    "sobol_indices",
]
