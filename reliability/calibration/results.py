"""What a calibration gives."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtr

from reliability.arrays import Array, Indices
from reliability.calibration.dataset import FORMAT, unused
from reliability.calibration.deviation import Measure
from reliability.calibration.findings import Finding
from reliability.calibration.members import Members
from reliability.calibration.model import Factor
from reliability.calibration.problem import CalibrationProblem, Trial
from reliability.status import Status

if TYPE_CHECKING:
    import xarray


@dataclass(frozen=True, kw_only=True, eq=False)
class Evaluation:
    """The members as one set of factors sizes them. Arrays hold one value a member: NaN where it has none."""

    factors: Mapping[str, float]
    """The value of each factor, free or fixed."""
    deviation: float
    """D of C.34. NaN, never a partial sum, if a member that counts has no β."""
    betas: Array = field(repr=False)
    """By FORM."""
    mean_beta: float
    """Weighted, as `std_beta` is. These and the extremes are over the members that count."""
    std_beta: float
    """The standard deviation of the β."""
    min_beta: float
    """The least."""
    max_beta: float
    """The greatest."""
    parameters: Array = field(repr=False)
    """The roots of the design equation."""
    equations: Indices = field(repr=False)
    """Which design equation governs, from 1; 0 where none has a root."""
    alphas: Mapping[str, Array] = field(repr=False)
    """By variable; positive for a resistance."""
    design_points: Mapping[str, Array] = field(repr=False)
    """By variable, in its own unit."""
    status: NDArray[np.object_] = field(repr=False)
    """Whether each member has a β, and if not, why."""

    @classmethod
    def of(cls, problem: CalibrationProblem, trial: Trial) -> "Evaluation":
        solutions, counted = trial.solutions, problem.members.weights > 0
        betas, weights = trial.betas[counted], problem.members.weights[counted]
        mean = float(np.average(betas, weights=weights))
        sizes = [model.size for model in problem.models]
        alphas, design_points = zip(*(solution.by_name() for solution in solutions), strict=True)
        return cls(
            factors=trial.factors,
            deviation=trial.deviation,
            betas=trial.betas,
            mean_beta=mean,
            std_beta=float(np.sqrt(np.average(np.square(betas - mean), weights=weights))),
            min_beta=float(betas.min()),
            max_beta=float(betas.max()),
            parameters=np.concatenate([solution.parameter for solution in solutions]),
            equations=np.concatenate([solution.governing_equation() for solution in solutions]),
            alphas=_joined(alphas, sizes),
            design_points=_joined(design_points, sizes),
            status=np.concatenate([solution.status for solution in solutions]),
        )

    @property
    def failed(self) -> Indices:
        """The positions of the members with no β."""
        return np.flatnonzero(np.isnan(self.betas))

    def to_dict(self, members: Members) -> dict[str, Any]:
        return {
            "factors": dict(self.factors),
            "deviation": self.deviation,
            "betas": self.betas.tolist(),
            "mean_beta": self.mean_beta,
            "std_beta": self.std_beta,
            "min_beta": self.min_beta,
            "max_beta": self.max_beta,
            "parameters": self.parameters.tolist(),
            "failures": [
                {"member": index + 1, "name": members.name(index), "cause": str(self.status[index])}
                for index in self.failed.tolist()
            ],
        }


def _joined(parts: Sequence[Mapping[str, Array]], sizes: Sequence[int]) -> dict[str, Array]:
    return {
        name: np.concatenate(
            [part.get(name, np.full(n, np.nan)) for part, n in zip(parts, sizes, strict=True)]
        )
        for name in dict.fromkeys(name for part in parts for name in part)
    }


@dataclass(frozen=True, eq=False)
class SimulationCheck:
    """FORM against importance sampling, for some of the members at the optimum."""

    members: Indices
    """Their positions."""
    form_betas: Array
    """Their β by FORM."""
    sampled_betas: Array
    """Their β by importance sampling."""

    def to_dict(self) -> dict[str, Any]:
        return {
            "members": (self.members + 1).tolist(),
            "form_betas": self.form_betas.tolist(),
            "sampled_betas": self.sampled_betas.tolist(),
        }


@dataclass(frozen=True, kw_only=True, eq=False)
class Calibration:
    """DB-SE C.7.2. With no free factor, `optimum` is `initial`."""

    factors: Mapping[str, Factor]
    """As given, with their initial values and bounds."""
    members: Members = field(repr=False)
    """Each member's group, numbers, weight and target, in the order of the evaluations' arrays."""
    target_beta: float
    """The target of the groups that have none of their own."""
    measure: Measure
    """How a difference from the target counts in D."""
    shortfall_weight: float
    """How many times a β below the target counts."""
    rounding: float | None
    """The step to which the free factors were rounded, if any."""
    initial: Evaluation
    """With the factors as given."""
    optimum: Evaluation | None
    """None when a member has no β or the search reached no minimum; `warnings` say why."""
    rounded: Evaluation | None
    """With the free factors at multiples of `rounding`; None if they were not rounded."""
    simulation: SimulationCheck | None = field(repr=False)
    """FORM against importance sampling at the optimum; None without one."""
    warnings: tuple[Finding, ...]
    """Reasons to doubt the optimum, or why there is none."""

    @property
    def status(self) -> Status:
        return Status.NOT_CONVERGED if self.optimum is None else Status.CONVERGED

    @property
    def free(self) -> tuple[str, ...]:
        return tuple(name for name, factor in self.factors.items() if factor.free)

    @property
    def rounding_cost(self) -> float | None:
        """How much D rises when the optimum is rounded."""
        if self.optimum is None or self.rounded is None:
            return None
        return max(self.rounded.deviation - self.optimum.deviation, 0.0)

    @property
    def stages(self) -> dict[str, Evaluation]:
        """Those of initial, optimum and rounded that exist."""
        stages = {"initial": self.initial, "optimum": self.optimum, "rounded": self.rounded}
        return {name: stage for name, stage in stages.items() if stage is not None}

    def to_dict(self) -> dict[str, Any]:
        return {
            "status": str(self.status),
            "method": "form",
            "clause": "DB-SE C.7.2",
            "target_beta": self.target_beta,
            "measure": self.measure,
            "shortfall_weight": self.shortfall_weight,
            "free": list(self.free),
            **dict.fromkeys(("initial", "optimum", "rounded")),
            **{name: stage.to_dict(self.members) for name, stage in self.stages.items()},
            "rounding": self.rounding,
            "rounding_cost": self.rounding_cost,
            "simulation": None if self.simulation is None else self.simulation.to_dict(),
            "members": self.members.to_dict(),
            "warnings": [str(warning) for warning in self.warnings],
        }

    def to_dataset(self) -> "xarray.Dataset":
        """Every member's results by stage, with the members' own numbers as coordinates.

        `beta`, `pf`, `parameter`, `status` and `equation`, which is the governing one from 1, are by `stage`
        and `member`. `alpha` and `design_point` are also by `variable`. `factors` is by `stage` and `factor`,
        and `deviation` by `stage`. Members count from 1, and have a `group`, `label`, `weight` and
        `target_beta`.
        """
        return _dataset(self)


def _dataset(calibration: Calibration) -> "xarray.Dataset":
    """In types that NetCDF can hold."""
    import xarray

    members, stages = calibration.members, list(calibration.stages.values())
    variables = list(calibration.initial.alphas)
    each, by_variable = ("stage", "member"), ("stage", "variable", "member")
    betas = np.array([stage.betas for stage in stages])
    factors = np.array([list(stage.factors.values()) for stage in stages], dtype=float)
    dataset = xarray.Dataset(
        {
            "beta": (each, betas, {"long_name": "reliability index by FORM"}),
            "pf": (each, ndtr(-betas), {"long_name": "probability of failure, DB-SE C.9"}),
            "parameter": (each, [s.parameters for s in stages], {"long_name": "root of the design equation"}),
            "equation": (each, [s.equations for s in stages], {"long_name": "governing design equation"}),
            "status": (each, np.array([s.status for s in stages]).astype(str)),
            "alpha": (by_variable, [[s.alphas[name] for name in variables] for s in stages]),
            "design_point": (by_variable, [[s.design_points[name] for name in variables] for s in stages]),
            "factors": (("stage", "factor"), factors),
            "deviation": ("stage", [s.deviation for s in stages], {"long_name": "D, DB-SE C.34"}),
        },
        coords={
            "stage": list(calibration.stages),
            "member": np.arange(1, len(members) + 1),
            "variable": variables,
            "factor": np.array(list(calibration.factors), dtype=str),
            "group": ("member", np.array(members.groups)[members.group]),
            "label": ("member", np.array(members.labels)),
            "weight": ("member", members.weights),
            "target_beta": ("member", members.targets),
        },
        attrs={
            "format": FORMAT,
            "status": str(calibration.status),
            "measure": calibration.measure,
            "shortfall_weight": calibration.shortfall_weight,
            "warnings": "\n".join(map(str, calibration.warnings)),
        },
    )
    for name, values in members.values.items():
        dataset.coords[unused(name, dataset.variables)] = ("member", values)
    return dataset
