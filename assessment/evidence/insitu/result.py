"""What the tests say of one material."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any

from assessment.core.errors import InputError
from assessment.core.outcome import PlainlyNoted
from assessment.core.wording import tr
from assessment.evidence.insitu import posterior
from assessment.evidence.insitu.classical import Rule
from assessment.evidence.insitu.estimates import StrengthEstimate
from assessment.evidence.insitu.readings import Calibration
from assessment.evidence.insitu.sampled import SampledModel
from assessment.evidence.insitu.sheet import Source
from assessment.files.output import plain, write_files
from assessment.files.toml import FORMAT
from reliability.updating import Belief, Sample


@dataclass(frozen=True)
class Outlier:
    name: str
    """The label of the specimen."""
    strength_mpa: float
    """Its strength, in MPa."""


@dataclass(frozen=True, kw_only=True, eq=False)
class MaterialUpdate(PlainlyNoted):
    """A material's strength after its tests. With no tests it is the grade, with the implicit model."""

    kind: str
    """One of "concrete", "rebar" or "steel"."""
    grade_mpa: float | None
    """The documented characteristic strength in MPa, if there is one."""
    whole: StrengthEstimate
    """Of all the places as one population."""
    by_zone: Mapping[str, StrengthEstimate] = field(default_factory=dict)
    """The strength of each zone, in MPa."""
    weak_zone: str | None = None
    """The weakest zone, if it is credibly weaker than the others and below `whole`."""
    cores_alone: StrengthEstimate | None = field(default=None, repr=False)
    """`whole` without the indirect readings."""
    prior_kind: str = "none"
    """Which prior the tests updated."""
    model: SampledModel | None = field(default=None, repr=False)
    """The sampled model of zones and readings behind the estimates."""
    rules: Mapping[str, Rule] = field(default_factory=dict, repr=False)
    """The characteristic strength by each classical rule, in MPa."""
    design_mpa: float | None = None
    """R_d of DB-SE eq. 5.1."""
    table_mpa: float | None = None
    """DB-SE Table 5.1 on the tests alone, with the conversion and γ_Rd of the adopted value."""
    calibrations: Mapping[str, Calibration] = field(default_factory=dict)
    """How each kind of indirect reading was related to the strength."""
    outliers: tuple[Outlier, ...] = ()
    """The results that stand apart from the rest."""

    @property
    def zones(self) -> tuple[str, ...]:
        return tuple(self.by_zone)

    @property
    def results_mpa(self) -> tuple[float, ...]:
        return () if self.model is None else tuple(self.model.campaign.results_mpa.tolist())

    @property
    def sources(self) -> tuple[Source, ...]:
        """The column and unit read from each file, and the rows left out."""
        return () if self.model is None else self.model.campaign.sources

    @property
    def prior(self) -> Belief | None:
        """About the logarithm of the strength in MPa."""
        return None if self.model is None else self.model.prior

    @property
    def documented_mpa(self) -> float:
        """The grade; with none, the tested characteristic strength."""
        return self.grade_mpa or self.estimate().characteristic_mpa

    def estimate(self, zone: str | None = None) -> StrengthEstimate:
        """For a member in `zone`. One in no tested zone may be in the weak one, and takes its strength."""
        if zone is not None and zone in self.by_zone:
            return self.by_zone[zone]
        return self.whole if self.weak_zone is None else self.by_zone[self.weak_zone]

    def to_arviz(self) -> Any:
        """Draws of the posterior, with replicated cores and the likelihood of each.

        Its variables are each zone's `median_mpa` and `fractile_mpa`, the scatters `log_std`,
        `log_std_between_zones` and `log_std_residual`, and the curve's `exponent`.
        """
        return posterior.as_arviz(self._groups)

    def diagnostics(self) -> posterior.Diagnostics:
        """R-hat and effective sample sizes by ArviZ, and a posterior predictive check."""
        return posterior.diagnose(self._groups)

    def to_netcdf(self, path: str | PathLike[str]) -> None:
        """Save the groups of `to_arviz`, for `arviz.from_netcdf`."""
        write_files({Path(path): posterior.netcdf_bytes(self._groups)})

    def to_dict(self) -> dict[str, Any]:
        document: dict[str, Any] = {"format": FORMAT, "kind": self.kind, "grade_mpa": self.grade_mpa}
        document["n"] = len(self.results_mpa)
        if self.model is not None and self.cores_alone is not None:
            sample, rule = Sample.of(self.results_mpa), self.rules["dbse"]
            document |= {
                "mean_mpa": sample.mean,
                "std_mpa": sample.std if sample.n > 1 else None,
                "k_sigma": rule.k,
                "fck_mpa": rule.fck_mpa,
                "design_mpa": self.design_mpa,
                "rules": self.rules,
                "bayes": {
                    **self.whole.to_dict(),
                    "cores_alone_mpa": self.cores_alone.characteristic_mpa,
                    "prior": {"kind": self.prior_kind, **vars(self.model.prior)},
                },
                "zones": self.by_zone,
                "weak_zone": self.weak_zone,
                "calibrations": self.calibrations,
                "results_mpa": self.results_mpa,
                "corrections": self.model.campaign.corrections,
                "outliers": self.outliers,
                "sources": self.sources,
            }
        adopted = self.estimate().characteristic_mpa
        return plain({**document, "adopted_mpa": adopted, **self.notes_to_dict()})

    @cached_property
    def _groups(self) -> dict[str, Any]:
        if self.model is None:
            raise InputError(tr("a material with no `tests` has no posterior"))
        return posterior.posterior_groups(self.model)
