"""A calibration, checked and ready to be evaluated for any factors."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import get_args

import numpy as np

from reliability.arrays import Array, Mask
from reliability.calibration.checked import CheckedGroup
from reliability.calibration.deviation import Deviation, Measure
from reliability.calibration.members import Members
from reliability.calibration.model import MAX_FREE_FACTORS, Factor, FormatError, Group, require_few_enough
from reliability.calibration.solution import Solution
from reliability.sentences import sentence

_TARGET_RANGE = (-8.0, 8.0)


@dataclass(frozen=True, eq=False)
class Trial:
    """Every member sized with one set of factors, and analysed."""

    factors: Mapping[str, float]
    solutions: Sequence[Solution]
    betas: Array
    deviation: float
    """NaN if a member that counts has no β."""


class CalibrationProblem:
    def __init__(
        self,
        groups: Group | Sequence[Group],
        factors: Mapping[str, Factor | float],
        target_beta: float,
        measure: Measure,
        shortfall_weight: float,
    ) -> None:
        self.factors = {name: f if isinstance(f, Factor) else Factor(f) for name, f in factors.items()}
        self.free = {name: factor for name, factor in self.factors.items() if factor.free}
        self._check_factors()
        if measure not in get_args(Measure):
            raise FormatError(
                sentence(
                    "is {measure!r}, not one of {known}", measure=measure, known=", ".join(get_args(Measure))
                ),
                "measure",
            )
        if not 1 <= shortfall_weight < math.inf:
            raise FormatError(
                sentence(
                    "is at least 1 (DB-SE C.7.2.3), not {shortfall_weight}", shortfall_weight=shortfall_weight
                ),
                "shortfall_weight",
            )
        self.models = [
            CheckedGroup(g, self.factors) for g in ([groups] if isinstance(groups, Group) else groups)
        ]
        if not self.models:
            raise FormatError(sentence("a calibration needs at least one group of members"), "members")
        require_few_enough(sum(model.size for model in self.models))
        self.members = Members.of(self.models, target_beta)
        low, high = _TARGET_RANGE
        if not np.all((low <= self.members.targets) & (self.members.targets <= high)):
            raise FormatError(
                sentence("must lie between {low:g} and {high:g}", low=low, high=high), "target_beta"
            )
        if not self.members.weights.any():
            raise FormatError(sentence("every member has a weight of 0"), "weights")
        self.deviation = Deviation(self.members.targets, self.members.weights, measure, shortfall_weight)

    @property
    def start(self) -> Array:
        return np.array([factor.value for factor in self.free.values()], dtype=float)

    @property
    def bounds(self) -> tuple[Array, Array]:
        lower, upper = np.array(
            [(factor.lower, factor.upper) for factor in self.free.values()], dtype=float
        ).T
        return lower, upper

    def trial(self, free_values: Array) -> Trial:
        factors = {name: float(factor.value) for name, factor in self.factors.items()}
        factors |= zip(self.free, free_values.tolist(), strict=True)
        solutions = [Solution(model, factors) for model in self.models]
        betas = np.concatenate([solution.beta for solution in solutions])
        return Trial(factors, solutions, betas, self.deviation(betas))

    def free_values(self, trial: Trial) -> Array:
        return np.array([trial.factors[name] for name in self.free])

    def slopes(self, trial: Trial) -> Array:
        """dβ/dγ, (members, free factors); 0 for a member with no β."""
        return np.vstack([solution.slopes(list(self.free)) for solution in trial.solutions])

    def missing(self, trial: Trial) -> Mask:
        """The members that count and have no β."""
        return np.isnan(trial.betas) & (self.members.weights > 0)

    def _check_factors(self) -> None:
        if len(self.free) > MAX_FREE_FACTORS:
            raise FormatError(
                sentence(
                    "{count} are free, and the limit is {limit}", count=len(self.free), limit=MAX_FREE_FACTORS
                ),
                "factors",
            )
        for name, factor in self.free.items():
            if not factor.lower <= factor.value <= factor.upper:
                cause = sentence(
                    "starts at {value:g}, outside its bounds {lower:g} to {upper:g}",
                    value=factor.value,
                    lower=factor.lower,
                    upper=factor.upper,
                )
                raise FormatError(cause, f"factors.{name}")
