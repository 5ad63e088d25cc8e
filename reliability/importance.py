"""Importance sampling around design points, for many problems at once (DB-SE C.5.2 d).

The mixture is fixed beforehand: `sample_around` counts failures, and `integrate` averages a conditional
probability in strata. `simulation.mixture` instead fits a mixture to a single problem. All use `weighting`.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from reliability import weighting
from reliability.arrays import Array, Indices, Mask
from reliability.errors import ModelError
from reliability.search import DesignPoints
from reliability.search.surface import StandardLimitState
from reliability.status import Status

Probability = Callable[[Array, Indices], Array]
"""The probability of the event given each column of the sampled variables, in the problem that it names."""

_BLOCK_COLUMNS = 2**16
_STRATIFIED_COLUMNS = 2**15
_REPLICATES = 8
_RIVAL_SHARE = 0.3


@dataclass(frozen=True)
class Estimates:
    """One value a problem; NaN unless its status is `CONVERGED`."""

    pf: Array
    """The probability of failure."""
    beta: Array
    """The reliability index."""
    cov: Array
    """Of pf."""
    status: NDArray[np.object_]
    """Whether there is an estimate, and if not, why."""
    evaluations: Indices
    """How often the limit state was evaluated."""


class Integral(NamedTuple):
    value: Array
    error: Array
    centroid: Array
    """Of the event: a better centre for the next round."""


def sample_around(
    g: StandardLimitState,
    design_points: DesignPoints | Sequence[DesignPoints],
    *,
    rows: ArrayLike | None = None,
    samples: int = 4000,
    seed: int = 0,
) -> Estimates:
    """Pf of each problem from unit normals centred on its design point, or on a mixture of several.

    `rows` gives the problem that g knows each column of the design points as (default 0, 1, ...). Every
    problem uses the same normals, so a difference between two β is far more precise than either, and a
    result does not depend on its batch. Where β < 0 the safe domain is the rare one, and is sampled.
    """
    if samples < 2:
        raise ModelError("importance sampling needs at least 2 samples")
    regions = [design_points] if isinstance(design_points, DesignPoints) else list(design_points)
    betas = np.array([region.beta for region in regions])
    centres = np.nan_to_num([region.u for region in regions])
    _, n_variables, n_problems = centres.shape
    problems = np.arange(n_problems) if rows is None else np.asarray(rows)
    origin_fails = np.fmin.reduce(betas, axis=0) < 0
    log_shares = np.where(origin_fails, np.where(betas < 0, 0.0, -np.inf), special.log_ndtr(-betas))
    log_shares[np.isnan(betas)] = -np.inf
    centred = np.flatnonzero(np.isfinite(betas).any(axis=0))
    sums = np.zeros((2, n_problems))
    generator = np.random.default_rng(seed)
    for first in range(0, samples, _BLOCK_COLUMNS):
        normals = generator.standard_normal((n_variables, min(_BLOCK_COLUMNS, samples - first)))
        picks: Array = generator.random(len(normals.T))
        size = _BLOCK_COLUMNS // picks.size
        for block in (centred[start : start + size] for start in range(0, centred.size, size)):
            own, shares = centres[:, :, block], special.softmax(log_shares[:, block], axis=0)
            u = _points(own, shares, normals, picks)
            weights = _weights(own, shares, u)
            with np.errstate(all="ignore"):
                values = g(u.reshape(n_variables, -1), np.repeat(problems[block], picks.size))
            values = np.reshape(values, weights.shape)
            weights *= np.where(np.isnan(values), np.nan, (values < 0) != origin_fails[block, None])
            sums[:, block] += weights.sum(axis=1), (weights**2).sum(axis=1)
    evaluations = np.zeros(n_problems, dtype=np.intp)
    evaluations[centred] = samples
    return _estimates(sums / samples, origin_fails, evaluations)


def integrate(probability: Probability, centres: Array, samples: int, seed: int) -> Integral:
    """The mean of `probability` over standard normals, for each problem.

    `centres` is (components, variables, problems), with NaN for a component that a problem lacks. All share
    their random numbers, so a result does not depend on its batch, and differences are precise.
    """
    _, n_variables, n_problems = centres.shape
    normals, along, picks = _stratified(n_variables, samples, seed)
    present = ~np.isnan(centres[:, 0])
    centres = np.nan_to_num(centres)
    shares = np.where(present, 1.0, 0.0)
    shares[1:] *= _RIVAL_SHARE
    shares /= shares.sum(axis=0)
    result = Integral(np.empty(n_problems), np.empty(n_problems), np.empty((n_variables, n_problems)))
    size = max(1, _STRATIFIED_COLUMNS // samples)
    for block in (np.arange(first, min(first + size, n_problems)) for first in range(0, n_problems, size)):
        own = centres[:, :, block]
        x = _points(own, shares[:, block], normals, picks)
        # Nearly all the variance lies along the line to the first centre, so that line has its own strata.
        line = own[0] / np.maximum(np.linalg.norm(own[0], axis=0), 1e-300)
        x += line[:, :, None] * (along - np.einsum("vp,vs->ps", line, normals))
        terms = probability(x.reshape(n_variables, -1), np.repeat(block, samples)).reshape(len(block), -1)
        terms *= _weights(own, shares[:, block], x)
        replicates = terms.reshape(len(block), _REPLICATES, -1).mean(axis=2)
        result.value[block] = replicates.mean(axis=1)
        result.error[block] = weighting.standard_error(0.0, replicates.var(axis=1), _REPLICATES)
        total = terms.sum(axis=1)
        centroid = np.einsum("vps,ps->vp", x, terms) / np.where(total > 0, total, 1.0)
        result.centroid[:, block] = np.where(total > 0, centroid, own[0])
    return result


@lru_cache(maxsize=16)
def _stratified(n_variables: int, samples: int, seed: int) -> tuple[Array, Array, Array]:
    """Independent Latin hypercubes, end to end: normals, one more normal, and a uniform to pick a centre."""
    generator = np.random.default_rng([seed, samples])
    size = samples // _REPLICATES
    strata = generator.permuted(np.tile(np.arange(size), (n_variables + 2, _REPLICATES, 1)), axis=2)
    uniforms = ((strata + generator.random(strata.shape)) / size).reshape(n_variables + 2, -1)
    return special.ndtri(uniforms[2:]), special.ndtri(uniforms[1]), uniforms[0]


def _points(centres: Array, shares: Array, normals: Array, picks: Array) -> Array:
    """Points (variables, problems, samples) of each problem's mixture of unit normals.

    `centres` is (components, variables, problems) and `shares` (components, problems). All problems use the
    same `normals` (variables, samples), and the same uniform `picks` to choose each sample's component.
    """
    if len(centres) == 1:
        return centres[0][:, :, None] + normals[:, None, :]
    chosen = (picks > np.cumsum(shares, axis=0)[:-1, :, None]).sum(axis=0)
    return centres.transpose(1, 0, 2)[:, chosen, np.arange(len(chosen))[:, None]] + normals[:, None, :]


def _weights(centres: Array, shares: Array, u: Array) -> Array:
    """The weights (problems, samples) of that mixture's points `u`."""
    by_problem = np.ascontiguousarray(centres.transpose(2, 0, 1))
    return weighting.weights(weighting.log_ratios(by_problem, shares.T, u.transpose(1, 0, 2)))


def _estimates(moments: Array, origin_fails: Mask, evaluations: Indices) -> Estimates:
    rare, square = moments
    status = np.empty(rare.size, dtype=object)
    status[:] = Status.CONVERGED
    status[rare == 0] = Status.NO_FAILURES
    status[(evaluations == 0) | (rare >= 1)] = Status.NOT_CONVERGED
    status[np.isnan(rare)] = Status.NAN
    rare = np.where(status == Status.CONVERGED, rare, np.nan)
    error = weighting.standard_error(rare, square, evaluations)
    pf = np.where(origin_fails, 1 - rare, rare)
    beta = np.where(origin_fails, -1.0, 1.0) * weighting.as_beta(rare, error)[0]
    return Estimates(pf, beta, error / pf, status, evaluations)
