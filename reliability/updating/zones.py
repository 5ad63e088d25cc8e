"""A normal variable that differs between zones, measured directly at some places and indirectly at others.

    result  = mean + slopes·readings + offset[zone] + e
    readings = their mean + their own offset[zone] + their scatter

The result is regressed on the readings, so the places tested directly may be chosen by their readings. With
one zone and no readings this is `Belief.update`.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from reliability.arrays import Array, Indices
from reliability.errors import ModelError
from reliability.sentences import sentence
from reliability.updating.conjugate import Belief
from reliability.updating.mixed import MixedDraws, MixedPrior, draw_mixed

CHAINS = 8
MAX_ZONES = 500
MAX_PLACES_WITH_GAPS = 5_000
SLOPE_WORTH = 1 / 9
"""A slope's prior deviation is three residual deviations for each deviation of the reading."""
_WARM_UP = 200
_THINNING = 2


@dataclass(frozen=True, kw_only=True, eq=False)
class ZonePosterior:
    """Draws, whose first axes are (chain, draw), and the places that they rest on."""

    zone_means: Array
    """The mean of the variable in each zone."""
    std: Array
    """Of the variable within a zone."""
    between_std: Array
    """Of the zones' means."""
    intercepts: Array
    """Each zone's calibration line, at readings of 0."""
    slopes: Array
    """Of the calibration line, one for each kind of reading."""
    residual_std: Array
    """Of the results about their zone's line."""
    results: Array
    """One a place; NaN where it was not tested directly."""
    zones: Indices
    """The zone of each place."""
    readings: Array
    """A row for each place, with NaN in the gaps."""
    expected_readings: Array
    """`readings`, with the posterior mean in each gap."""

    @property
    def is_exact(self) -> bool:
        """The draws are independent unless readings were missing, which takes a Markov chain."""
        return not np.isnan(self.readings).any()

    def expected_results(self) -> tuple[Array, Array]:
        """Each direct result's mean and deviation in each draw, given its readings if it has them all."""
        direct = ~np.isnan(self.results)
        readings, zones = self.readings[direct], self.zones[direct]
        on_line = self.intercepts[..., zones] + self.slopes @ readings.T
        has_gap = np.isnan(readings).any(axis=1)
        return (
            np.where(has_gap, self.zone_means[..., zones], on_line),
            np.where(has_gap, self.std[..., None], self.residual_std[..., None]),
        )


def reading_prior(count: int) -> MixedPrior:
    """Vague, for readings scaled to a mean near 0 and a deviation near 1."""
    return MixedPrior(np.zeros((1, count)), np.array([0.1]), 0.5 * np.eye(count), count + 1)


def sample_zones(
    results: ArrayLike,
    zones: ArrayLike | None = None,
    readings: ArrayLike | None = None,
    *,
    prior: Belief | None = None,
    draws: int = 500,
    seed: int = 0,
) -> ZonePosterior:
    """The posterior of the zones' means and scatter: `draws` in each of eight chains.

    Each place has one of the `results`, one of the `zones`, numbered from 0, and a row of `readings`; NaN is
    what was not measured. Scale the readings to a mean near 0 and a deviation near 1. `prior` is about the
    mean, and the scatter that the zones and readings leave unexplained. `seed` fixes the random numbers.
    """
    prior = prior or Belief()
    y, zone, z = _checked(results, zones, readings, prior)
    order = np.argsort(zone, kind="stable")
    model = _Model(y[order], zone[order], z[order], prior, np.random.default_rng(seed))
    if np.isnan(z).any():
        quantities, expected = model.run_chains(draws)
    else:
        independent = model.quantities(*model.draw(z[order][None], CHAINS * draws))
        quantities = {name: x.reshape(CHAINS, draws, *x.shape[2:]) for name, x in independent.items()}
        expected = z[order]
    return ZonePosterior(
        **quantities, results=y, zones=zone, readings=z, expected_readings=expected[np.argsort(order)]
    )


def _checked(
    results: ArrayLike, zones: ArrayLike | None, readings: ArrayLike | None, prior: Belief
) -> tuple[Array, Indices, Array]:
    y = np.array(results, dtype=float, ndmin=1)
    zone = np.zeros(len(y), dtype=np.intp) if zones is None else np.array(zones, ndmin=1)
    z = np.empty((len(y), 0)) if readings is None else np.array(readings, dtype=float, ndmin=1)
    z = z[:, None] if z.ndim == 1 else z
    if y.ndim != 1 or z.ndim != 2 or zone.shape != y.shape or len(z) != len(y):
        raise ModelError("give one result, one zone and one row of readings for each place")
    if np.isinf(y).any() or np.isinf(z).any():
        raise ModelError("results and readings must be finite, or NaN where they were not measured")
    if np.count_nonzero(~np.isnan(y)) < (1 if prior.dof else 3):
        raise ModelError(sentence("three results are needed, or one and a prior"))
    if zone.dtype.kind not in "iu" or not 0 <= zone.min() <= zone.max() < MAX_ZONES:
        raise ModelError(
            sentence("zones are whole numbers from 0, and there may be {limit} at most", limit=MAX_ZONES)
        )
    if np.isnan(z).any() and len(y) > MAX_PLACES_WITH_GAPS:
        raise ModelError(
            sentence("with readings missing, the limit is {limit:,} places", limit=MAX_PLACES_WITH_GAPS)
        )
    return y, zone.astype(np.intp), z


class _Model:
    def __init__(self, y: Array, zone: Indices, z: Array, prior: Belief, rng: np.random.Generator) -> None:
        self.zone, self.z, self.rng, self.n_zones = zone, z, rng, int(zone.max()) + 1
        self.centre, self.direct, p = float(np.nanmean(y)), ~np.isnan(y), z.shape[1]
        self.y = y - self.centre
        self.prior = MixedPrior(
            np.array([prior.mean - self.centre, *[0.0] * p])[:, None],
            np.array([prior.n, *[SLOPE_WORTH] * p]),
            np.array([[prior.dof * prior.std**2]]),
            prior.dof,
        )
        self.reading_prior = reading_prior(p)

    def draw(self, z: Array, size: int) -> tuple[MixedDraws, MixedDraws]:
        """The calibration and the readings' law, given sets of readings with no gap."""
        ones = np.ones((*z.shape[:2], 1))
        x = np.concatenate([ones, z], axis=-1)[:, self.direct]
        y = np.broadcast_to(self.y[self.direct, None], (*x.shape[:2], 1))
        return (
            draw_mixed(self.rng, x, y, self.zone[self.direct], self.n_zones, self.prior, size),
            draw_mixed(self.rng, ones, z, self.zone, self.n_zones, self.reading_prior, size),
        )

    def quantities(self, line: MixedDraws, law: MixedDraws) -> dict[str, Array]:
        slopes, residual = line.coefficients[..., 1:, :], line.root[..., 0, 0]
        intercepts = self.centre + (line.coefficients[..., :1, :] + line.offsets)[..., 0]
        explained = np.linalg.norm(law.root.mT @ slopes, axis=(-2, -1)) if slopes.size else 0.0
        return {
            "zone_means": intercepts + ((law.coefficients + law.offsets) @ slopes)[..., 0],
            "std": np.hypot(residual, explained),
            "between_std": np.hypot(line.ratio * residual, law.ratio * explained),
            "intercepts": intercepts,
            "slopes": slopes[..., 0],
            "residual_std": residual,
        }

    def run_chains(self, draws: int) -> tuple[dict[str, Array], Array]:
        """Gibbs's sampler: the parameters exactly, then the missing readings."""
        z = np.where(np.isnan(self.z), self.rng.standard_normal((CHAINS, *self.z.shape)), self.z)
        observed = np.column_stack([self.z, self.y])
        patterns, pattern_of = np.unique(np.isnan(observed), axis=0, return_inverse=True)
        gaps = [
            (gap, np.flatnonzero(pattern_of.ravel() == k)) for k, gap in enumerate(patterns) if gap[:-1].any()
        ]
        kept, total = [], np.zeros_like(self.z)
        for step in range(-_WARM_UP, draws * _THINNING):
            line, law = self.draw(z, 1)
            means, root = _joint_law(line, law)
            for gap, rows in gaps:
                filled = _conditional(self.rng, means[:, self.zone[rows]], root, observed[rows], ~gap)
                z[:, rows] = filled[..., :-1]
            if step >= 0 and step % _THINNING == 0:
                kept.append(self.quantities(line, law))
                total += z.mean(axis=0)
        return {
            name: np.concatenate([each[name] for each in kept], axis=1) for name in kept[0]
        }, total / draws


def _joint_law(line: MixedDraws, law: MixedDraws) -> tuple[Array, Array]:
    """Of (readings, result) in each chain: the means by zone, and a root of the covariance."""
    slopes, readings = line.coefficients[:, 0, 1:], (law.coefficients + law.offsets)[:, 0]
    result = line.coefficients[:, 0, :1] + line.offsets[:, 0] + readings @ slopes
    root = np.zeros((len(slopes), slopes.shape[1] + 1, slopes.shape[1] + 1))
    root[:, :-1, :-1], root[:, -1:, :-1] = law.root[:, 0], slopes.mT @ law.root[:, 0]
    root[:, -1, -1] = line.root[:, 0, 0, 0]
    return np.concatenate([readings, result], axis=-1), root


def _conditional(
    rng: np.random.Generator, means: Array, root: Array, observed: Array, seen: NDArray[np.bool_]
) -> Array:
    """A free draw, moved by regression so that it passes through what was seen."""
    free = means + rng.standard_normal(means.shape) @ root.mT
    covariance = (root @ root.mT)[:, seen]
    return free + (observed[:, seen] - free[..., seen]) @ np.linalg.solve(covariance[..., seen], covariance)
