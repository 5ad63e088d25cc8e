"""Strength by zone and from indirect readings: the campaign as a sampled model."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from assessment.core.errors import InputError, NoResultError, words_of
from assessment.core.wording import phrase, tr
from assessment.evidence.insitu.campaign import Campaign
from assessment.evidence.insitu.estimates import StrengthEstimate
from reliability.errors import ModelError
from reliability.updating import Belief, ZonePosterior, estimate_zones, sample_zones
from reliability.updating.checks import split_r_hat
from reliability.updating.zones import MAX_ZONES

_WORST_R_HAT = 1.05
_DRAWS = (500, 2500)


@dataclass(frozen=True, kw_only=True, eq=False)
class SampledModel:
    """Of the logarithm of the strength. Nothing is drawn until `sample` is called."""

    campaign: Campaign
    """The results of the tests."""
    prior: Belief
    """What was believed about the logarithm of the strength before them."""
    conversion: float
    """The factor that every result is multiplied by."""
    least_std: float
    """The least standard deviation of the logarithm that an estimate may have."""
    seed: int
    """The seed of the sampler."""

    @property
    def zones(self) -> list[str]:
        return list(dict.fromkeys(self.campaign.zones))

    @property
    def reading_scales(self) -> Mapping[str, tuple[float, float]]:
        """The centre and deviation of each reading's logarithm, by which the model scales it.

        The centre is that of the cored places. Elsewhere, the prior on the mean would tilt the calibration.
        """
        logs = {name: np.log(values) for name, values in self.campaign.readings.items()}
        return {
            name: (float(np.nanmean(x[self.campaign.cored])), float(np.nanstd(x))) for name, x in logs.items()
        }

    def pooled(self) -> "SampledModel":
        return replace(self, campaign=replace(self.campaign, zones=("",) * len(self.campaign.zones)))

    def sample(self) -> ZonePosterior:
        campaign, number = self.campaign, {zone: index for index, zone in enumerate(self.zones)}
        if len(number) > MAX_ZONES:
            cause = phrase(
                "there are {count:,} zones; the limit is {limit}. Choose another `zone_column`",
                count=len(number),
                limit=MAX_ZONES,
            )
            raise InputError(cause, "tests")
        scaled = [(np.log(campaign.readings[name]) - m) / s for name, (m, s) in self.reading_scales.items()]
        for draws in _DRAWS:
            try:
                posterior = sample_zones(
                    np.log(self.conversion * campaign.strengths_mpa),
                    [number[zone] for zone in campaign.zones],
                    np.column_stack(scaled) if scaled else None,
                    prior=self.prior,
                    draws=draws,
                    seed=self.seed,
                )
            except ModelError as error:
                raise InputError(
                    phrase("{cause}; choose the readings with `indirect`", cause=words_of(error)), "tests"
                ) from None
            watched = np.dstack([posterior.zone_means, np.log(posterior.std)])
            if posterior.is_exact or split_r_hat(watched) <= _WORST_R_HAT:
                return posterior
        raise NoResultError(
            tr(
                "so many indirect readings are missing that the sampler did not converge; use one kind of "
                "reading, or none, with `indirect`"
            )
        )

    def _sample_cautiously(self) -> ZonePosterior:
        """As `Belief.update_cautiously`: a prior below the cores lowers the means and widens nothing."""
        logs = np.log(self.conversion * self.campaign.results_mpa)
        gap = max(float(logs.mean()) - self.prior.mean, 0.0) if self.prior.n else 0.0
        posterior = replace(self, prior=replace(self.prior, mean=self.prior.mean + gap)).sample()
        pull = gap * self.prior.n / (self.prior.n + len(logs))
        return replace(posterior, zone_means=posterior.zone_means - pull)

    def estimates(self) -> tuple[dict[str, StrengthEstimate], dict[str, float]]:
        """By zone: the strength, and the probability that the zone is weaker than the average."""
        posterior = self._sample_cautiously()
        found = dict(zip(self.zones, estimate_zones(posterior, least_std=self.least_std), strict=True))
        places, cores = np.bincount(posterior.zones), np.bincount(posterior.zones, self.campaign.cored)
        strengths = {
            zone: StrengthEstimate(
                characteristic_mpa=math.exp(estimate.characteristic),
                distribution=estimate.belief.log_predictive(),
                belief=estimate.belief,
                cores=int(cores[index]),
                places=int(places[index]),
            )
            for index, (zone, estimate) in enumerate(found.items())
        }
        return strengths, {zone: estimate.weaker for zone, estimate in found.items()}
