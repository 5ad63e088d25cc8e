"""A strength's posterior for ArviZ and as a NetCDF file. The draws are Bayes' own, before any caution."""

import tempfile
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from assessment.core.errors import InputError
from assessment.core.system_errors import system_cause
from assessment.core.wording import phrase
from assessment.evidence.insitu.sampled import SampledModel
from assessment.files.toml import FORMAT
from reliability.distributions.base import LOG_SQRT_2PI
from reliability.updating.checks import predictive_check, replicate
from reliability.updating.fractiles import Z_FRACTILE

MAX_CORES = 5_000
"""Each is replicated in every draw."""
_DRAWN = ("chain", "draw")


@dataclass(frozen=True)
class Diagnostics:
    r_hat: float
    """The largest, over the parameters."""
    ess_bulk: float
    """The least effective sample size, and likewise in the tails."""
    ess_tail: float
    predictive_p: dict[str, float]
    """The share of replicated campaigns whose statistic is below that of the cores."""

    @property
    def misfits(self) -> list[str]:
        """The statistics that the model would hardly have produced."""
        return [name for name, share in self.predictive_p.items() if not 0.025 < share < 0.975]


def posterior_groups(model: SampledModel) -> dict[str, Any]:
    """An xarray dataset for each of ArviZ's groups."""
    import xarray

    campaign = model.campaign
    if campaign.cored.sum() > MAX_CORES:
        raise InputError(
            phrase("a posterior is exported for {limit:,} cores at most", limit=MAX_CORES), "tests"
        )
    draws = model.sample()
    by_zone, by_core = (*_DRAWN, "zone"), (*_DRAWN, "core")
    posterior = {
        "median_mpa": (by_zone, np.exp(draws.zone_means)),
        "fractile_mpa": (by_zone, np.exp(draws.zone_means - Z_FRACTILE * draws.std[..., None])),
        "log_std": (_DRAWN, draws.std),
    }
    labels: dict[str, Any] = {
        name: np.arange(size) for name, size in zip(_DRAWN, draws.std.shape, strict=True)
    }
    cores = {"core": np.arange(campaign.cored.sum())}
    names = {"zone": [zone or "all" for zone in model.zones]}
    if len(model.zones) > 1:
        posterior["log_std_between_zones"] = (_DRAWN, draws.between_std)
    if campaign.readings:
        names["reading"] = list(campaign.readings)
        scales = [scale for _, scale in model.reading_scales.values()]
        posterior["exponent"] = ((*_DRAWN, "reading"), draws.slopes / scales)
        posterior["log_std_residual"] = (_DRAWN, draws.residual_std)
    observed, (means, stds) = draws.results[campaign.cored], draws.expected_results()
    density = -0.5 * ((observed - means) / stds) ** 2 - np.log(stds) - LOG_SQRT_2PI - observed
    replicas = np.exp(replicate(draws, model.seed))
    about_cores = {
        name: ("core", np.array(texts)[campaign.cored])
        for name, texts in (("core_name", campaign.names), ("core_zone", campaign.zones))
    }
    attributes = {"format": FORMAT, "inference_library": "fiable", "seed": model.seed}
    return {
        "posterior": xarray.Dataset(posterior, labels | names, attributes),
        "posterior_predictive": xarray.Dataset({"strength_mpa": (by_core, replicas)}, labels | cores),
        "log_likelihood": xarray.Dataset({"strength_mpa": (by_core, density)}, labels | cores),
        "observed_data": xarray.Dataset({"strength_mpa": ("core", np.exp(observed))}, cores),
        "constant_data": xarray.Dataset(about_cores, cores),
    }


def as_arviz(groups: dict[str, Any]) -> Any:
    """An `InferenceData` under ArviZ 0.x; under 1.x, the xarray `DataTree` that took its place."""
    import xarray

    arviz = _arviz()
    return (
        arviz.InferenceData(**groups)
        if arviz.__version__.startswith("0.")
        else xarray.DataTree.from_dict(groups)
    )


def diagnose(groups: dict[str, Any]) -> Diagnostics:
    arviz, posterior = _arviz(), groups["posterior"]

    def values(found: Any) -> np.ndarray:
        return np.concatenate([np.ravel(found[name]) for name in posterior.data_vars])

    logs = (np.log(groups[name]["strength_mpa"].values) for name in ("observed_data", "posterior_predictive"))
    return Diagnostics(
        float(values(arviz.rhat(posterior)).max()),
        float(values(arviz.ess(posterior, method="bulk")).min()),
        float(values(arviz.ess(posterior, method="tail", prob=(0.05, 0.95))).min()),
        predictive_check(*logs),
    )


def netcdf_bytes(groups: dict[str, Any]) -> bytes:
    import xarray

    try:
        with tempfile.TemporaryDirectory() as folder:
            draft = Path(folder) / "posterior.nc"
            xarray.DataTree.from_dict(groups).to_netcdf(draft, engine="h5netcdf")
            return draft.read_bytes()
    except OSError as error:
        raise InputError(
            phrase("the posterior cannot be written ({cause})", cause=system_cause(error))
        ) from None


def _arviz() -> Any:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", FutureWarning)  # 0.23 announces 1.x on import
        import arviz
    return arviz
