"""Systems of linearised components (DB-SE C.3.1.5, C.10).

Component i fails when β_i + α_i·u < 0. A column of α may be shorter than 1: the rest of that component's
scatter is its own, independent of everything else.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from reliability.arrays import Array, Values
from reliability.errors import ModelError
from reliability.search.corner import nearest_beyond

__all__ = ["SystemReliability", "cut_set_system", "parallel_system", "series_system"]

_TARGET_COV = 0.01
_BLOCK_VALUES = 2**18
_MOST_VALUES = 2**24
_LEADERS = 100
_NEGLIGIBLE = 1e-4
_CERTAIN_BETA = 37.0
_LEAST_BLUR = 0.05
"""The scatter that smooths a component with none of its own, only to search for a centre."""
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(32)


@dataclass(frozen=True)
class SystemReliability:
    """A sampled estimate, and bounds that are exact for the linearised components."""

    pf: float
    """The system's probability of failure, kept within the bounds."""
    cov: float
    """Of `pf`; 0 where the bounds left nothing to sample."""
    pf_bounds: tuple[float, float]
    """The lower and the upper."""

    @property
    def beta(self) -> float:
        return float(-special.ndtri(self.pf))

    @property
    def beta_bounds(self) -> tuple[float, float]:
        return float(-special.ndtri(self.pf_bounds[1])), float(-special.ndtri(self.pf_bounds[0]))

    def to_dict(self) -> dict[str, Any]:
        return {"beta": self.beta, **vars(self), "beta_bounds": self.beta_bounds}


def series_system(
    betas: ArrayLike, alphas: Any, *, seed: int = 0, cov: float = _TARGET_COV
) -> SystemReliability:
    """The probability that any component fails, with Ditlevsen's bounds; the work grows linearly.

    `betas` has one β a component: an infinite one is allowed, NaN is not. `alphas` is (variables,
    components), dense or `scipy.sparse`. Sampling stops at a CoV of `cov`, or after a fixed amount of work.
    `seed` fixes the random numbers.
    """
    beta, alpha = _components(betas, alphas)
    order = np.argsort(beta, kind="stable")
    pf = special.ndtr(-beta[order])
    remainder = np.append(np.cumsum(pf[::-1])[::-1], 0.0)
    kept = order[: max(1, np.count_nonzero(remainder > _NEGLIGIBLE * min(pf[0], 1 - pf[0])))]
    beta, alpha = beta[kept], alpha[:, kept]
    lower, upper = _ditlevsen(beta, alpha)
    bounds = lower, min(1.0, upper + remainder[kept.size])
    if upper - lower <= _NEGLIGIBLE * min(lower, 1 - upper) or beta[0] <= -8 or beta[0] >= _CERTAIN_BETA:
        return _within(bounds, (lower + upper) / 2, 0.0)
    if lower > 0.5:
        safe, error = _average(_SurvivalSampler(beta, alpha), max(alpha.shape), seed, cov)
        return _within(bounds, 1 - safe, error * safe / (1 - safe) if 0 < safe < 1 else math.inf)
    return _within(bounds, *_average(_UnionSampler(beta, alpha), max(alpha.shape), seed, cov))


def parallel_system(
    betas: ArrayLike, alphas: Any, *, seed: int = 0, cov: float = _TARGET_COV
) -> SystemReliability:
    """The probability that all components fail.

    `betas`, `alphas`, `seed` and `cov` are as in `series_system`.
    """
    return cut_set_system(betas, alphas, [range(np.size(betas))], seed=seed, cov=cov)


def cut_set_system(
    betas: ArrayLike,
    alphas: Any,
    cut_sets: Sequence[Sequence[int]],
    *,
    seed: int = 0,
    cov: float = _TARGET_COV,
) -> SystemReliability:
    """The probability that all components of some cut set fail. `cut_sets` list columns of `alphas`.

    `betas`, `alphas`, `seed` and `cov` are as in `series_system`.
    """
    beta, alpha = _components(betas, alphas)
    cuts = [sorted(set(cut)) for cut in cut_sets]
    if not cuts or not all(cut and 0 <= cut[0] <= cut[-1] < beta.size for cut in cuts):
        raise ModelError(f"each cut set lists one or more components, from 0 to {beta.size - 1}")
    if all(len(cut) == 1 for cut in cuts):
        columns = sorted({cut[0] for cut in cuts})
        return series_system(beta[columns], alpha[:, columns], seed=seed, cov=cov)
    own = _own_scatter(alpha)
    alpha = np.vstack([_dense(alpha), np.diag(own)[own > 0]])
    lower, upper = np.transpose([_intersection_bounds(beta[cut], alpha[:, cut]) for cut in cuts])
    bounds = lower.max(), min(1.0, upper.sum())
    if bounds[1] - bounds[0] <= _NEGLIGIBLE * min(bounds[0], 1 - bounds[1]):
        return _within(bounds, bounds[0], 0.0)
    return _within(
        bounds, *_average(_CutSetSampler(beta, alpha, cuts), max(*alpha.shape, len(cuts)), seed, cov)
    )


def both_fail(first: Values, second: Values, correlation: Values) -> Array:
    """Φ₂(−β₁, −β₂; ρ) as Plackett's integral over the correlation, which stays accurate in the tails."""
    a, b, rho = (x[..., None] for x in np.broadcast_arrays(first, second, np.clip(correlation, -1, 1)))
    # A negative correlation is integrated from −1, so that nothing cancels.
    apart = np.maximum(special.ndtr(-np.maximum(a, b)) - special.ndtr(np.minimum(a, b)), 0.0)
    start = np.where(rho < 0, -np.pi / 2, 0.0)
    half = (np.arcsin(rho) - start) / 2
    sine = np.sin(start + half * (1 + _NODES))
    density = np.exp(-((a - b * sine) ** 2) / (2 * np.maximum(1 - sine**2, 1e-300)) - b**2 / 2)
    joint = np.where(rho < 0, apart, special.ndtr(-a) * special.ndtr(-b))
    joint += half / (2 * np.pi) * (density @ _WEIGHTS)[..., None]
    single = special.ndtr(-np.maximum(a, b))
    return np.where(rho > 1 - 1e-12, single, np.minimum(joint, single))[..., 0]


def _components(betas: ArrayLike, alphas: Any) -> tuple[Array, Any]:
    beta = np.asarray(betas, dtype=float)
    if hasattr(alphas, "tocsc"):
        from scipy.sparse import csc_array

        alpha: Any = csc_array(alphas)
    else:
        alpha = np.asarray(alphas, dtype=float)
    if beta.ndim != 1 or not beta.size or alpha.ndim != 2 or alpha.shape[1] != beta.size:
        raise ModelError("a system needs one beta and one column of alphas for each component")
    if np.isnan(beta).any() or not np.all((alpha * alpha).sum(axis=0) < 1 + 1e-6):
        raise ModelError("every beta must be a number, and every column of alphas no longer than 1")
    return np.clip(beta, -_CERTAIN_BETA, _CERTAIN_BETA), alpha


def _dense(matrix: Any) -> Array:
    return matrix.toarray() if hasattr(matrix, "toarray") else matrix


def _own_scatter(alpha: Any) -> Array:
    variance = 1 - (alpha * alpha).sum(axis=0)
    return np.sqrt(np.where(variance > 1e-12, variance, 0.0))


def _ditlevsen(beta: Array, alpha: Any) -> tuple[float, float]:
    """For components in rising order of β. Past the leaders, each is paired with its closest leader only."""
    count = min(_LEADERS, beta.size)
    pf = special.ndtr(-beta)
    correlation = _dense(alpha.T @ alpha[:, :count])
    later, earlier = np.tril_indices(count, -1)
    pairs = np.zeros((count, count))
    pairs[later, earlier] = both_fail(beta[later], beta[earlier], correlation[later, earlier])
    closest = correlation[count:].argmax(axis=1)
    overlap = both_fail(beta[count:], beta[closest], correlation[count:].max(axis=1))
    lower = np.maximum(pf[:count] - pairs.sum(axis=1), 0.0).sum()
    upper = pf.sum() - pairs.max(axis=1).sum() - overlap.sum()
    return float(lower), float(min(1.0, max(lower, upper)))


def _intersection_bounds(beta: Array, alpha: Array) -> tuple[float, float]:
    """No more than any pair; no less than Fréchet's bound, or Slepian's if no correlation is negative."""
    correlation = alpha.T @ alpha
    upper = float(both_fail(beta[:, None], beta, correlation).min())
    if beta.size <= 2:
        return upper, upper
    independent = special.ndtr(-beta).prod() if correlation.min() >= 0 else 0.0
    return min(upper, max(independent, 1 - special.ndtr(beta).sum())), upper


class _UnionSampler:
    """Makes one component fail, and counts the others that fail with it (Owen, Maximov and Chertkov)."""

    def __init__(self, beta: Array, alpha: Any) -> None:
        self._beta, self._alpha, self._own = beta, alpha, _own_scatter(alpha)
        self._pf = special.ndtr(-beta)

    def __call__(self, generator: np.random.Generator, size: int) -> Array:
        n, m = self._alpha.shape
        u = generator.standard_normal((n, size))
        own = generator.standard_normal((m, size)) * self._own[:, None]
        if self._pf[0] > 0.2:
            return (self._alpha.T @ u + own < -self._beta[:, None]).any(axis=0).astype(float)
        chosen, samples = generator.choice(m, size, p=self._pf / self._pf.sum()), np.arange(size)
        directions = _dense(self._alpha[:, chosen])
        target = special.ndtri(self._pf[chosen] * (1 - generator.random(size)))
        u += directions * (target - (directions * u).sum(axis=0) - own[chosen, samples])
        fails = self._alpha.T @ u + own < -self._beta[:, None]
        fails[chosen, samples] = True
        return self._pf.sum() / fails.sum(axis=0)


class _SurvivalSampler:
    """The probability that no component fails, which is what fixes β where failure is likely.

    Each component's own scatter is integrated exactly. The shared variables are drawn around their likeliest
    values in a system that survives.
    """

    def __init__(self, beta: Array, alpha: Any) -> None:
        from scipy.optimize import minimize

        self._beta, self._alpha, self._own = beta, alpha, np.maximum(_own_scatter(alpha), 1e-12)
        blur = np.maximum(self._own, _LEAST_BLUR)

        def unlikelihood(u: Array) -> tuple[float, Array]:
            z = (beta + alpha.T @ u) / blur
            slopes = math.sqrt(2 / math.pi) / special.erfcx(-z / math.sqrt(2))  # φ(z)/Φ(z)
            return u @ u / 2 - special.log_ndtr(z).sum(), u - alpha @ (slopes / blur)

        # Any centre gives an unbiased estimate, so the search need not converge.
        start = np.zeros(alpha.shape[0])
        self._centre = minimize(unlikelihood, start, jac=True, method="L-BFGS-B").x if start.size else start

    def __call__(self, generator: np.random.Generator, size: int) -> Array:
        centre = self._centre
        u = centre[:, None] + generator.standard_normal((centre.size, size))
        survives = special.log_ndtr((self._beta[:, None] + self._alpha.T @ u) / self._own[:, None]).sum(
            axis=0
        )
        return np.asarray(np.exp(survives + centre @ centre / 2 - centre @ u))


class _CutSetSampler:
    """Importance sampling around the nearest point of each cut set."""

    def __init__(self, beta: Array, alpha: Array, cuts: Sequence[Sequence[int]]) -> None:
        self._beta, self._alpha, self._cuts = beta, alpha, cuts
        self._centres = np.nan_to_num([nearest_beyond(-alpha[:, cut], beta[cut]) for cut in cuts])
        self._half_squares = (self._centres**2).sum(axis=1) / 2
        self._shares = 0.8 * special.softmax(-self._half_squares) + 0.2 / len(cuts)

    def __call__(self, generator: np.random.Generator, size: int) -> Array:
        u = self._centres[generator.choice(len(self._cuts), size, p=self._shares)].T
        u = u + generator.standard_normal(u.shape)
        fails = self._alpha.T @ u < -self._beta[:, None]
        u = u[:, np.any([fails[cut].all(axis=0) for cut in self._cuts], axis=0)]
        ratios = special.logsumexp(self._centres @ u - self._half_squares[:, None], 0, self._shares[:, None])
        return np.append(np.exp(-ratios), np.zeros(size - ratios.size))


def _average(
    sampler: Callable[[np.random.Generator, int], Array], values_each: int, seed: int, target: float
) -> tuple[float, float]:
    """The mean and its CoV, from as many samples as reach the target within a fixed amount of work.

    The target is on the smaller of the mean and its complement, since that one fixes β. The CoV is infinite
    while every sample has the same outcome.
    """
    generator = np.random.default_rng(seed)
    size = min(10_000, max(50, _BLOCK_VALUES // values_each))
    count, total, squares, cov, of_smaller = 0, 0.0, 0.0, math.inf, math.inf
    while count < 500 or (of_smaller > target and count * values_each < _MOST_VALUES):
        values = sampler(generator, size)
        count, total, squares = count + size, total + values.sum(), squares + float(values @ values)
        if 0 < total < count:
            cov = math.sqrt(max(squares / total / total - 1 / count, 0.0))
            of_smaller = cov * max(1.0, total / (count - total))
        else:
            cov = of_smaller = math.inf
    return total / count, cov


def _within(bounds: tuple[float, float], pf: float, cov: float) -> SystemReliability:
    """With no failed sample the estimate is the upper bound, which errs on the safe side."""
    lower, upper = float(bounds[0]), float(bounds[1])
    return SystemReliability(float(min(max(pf, lower), upper)) if pf else upper, cov, (lower, upper))
