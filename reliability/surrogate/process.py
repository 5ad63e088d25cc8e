"""OpenTURNS's Gaussian process, with its kernel, scales, noise and scale of g chosen by likelihood."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import openturns as ot
from scipy import linalg, optimize
from scipy.spatial.distance import cdist

from reliability.arrays import Array
from reliability.space import StandardSpace

_LOG_SCALES = (np.log(0.3), np.log(300.0))
_LOG_NUGGETS = (np.log(1e-11), np.log(0.3))
_USUAL_LOG_SCALE = np.log(8.0)
_PRIOR_SPREAD = 1.0
"""Of the logarithm of the scales, about their mean and of that mean. It steadies a fit to few points."""
_HEAVY_TAIL = 15.0
"""A variable that lies this many deviations out at a score of 5 is given to the process by its score."""
_UNUSABLE = 1e10


class Features:
    """What the process takes: the variables themselves, scaled, since g is simpler in them than in u."""

    def __init__(self, space: StandardSpace) -> None:
        self._space = space
        self._scaling = {}
        for axis, variable in enumerate(space.variables.values()):
            low, before, median, after, high = variable.from_standard(np.array([-5.0, -2.0, 0.0, 2.0, 5.0]))
            spread = (after - before) / 4 or (high - low) / 4
            if 0 < max(high - median, median - low) < _HEAVY_TAIL * spread:
                self._scaling[axis] = variable, median, spread

    def __call__(self, u: Array) -> Array:
        """One row a point, as OpenTURNS takes them."""
        features = self._space.scores(u).copy()
        with np.errstate(all="ignore"):
            for axis, (variable, median, spread) in self._scaling.items():
                features[axis] = (variable.from_standard(features[axis]) - median) / spread
        return np.ascontiguousarray(np.clip(np.nan_to_num(features), -100.0, 100.0).T)


@dataclass(frozen=True)
class Settings:
    log_scales: Array
    log_nugget: float = _LOG_NUGGETS[0]
    is_smooth: bool = True
    """A squared exponential kernel, and otherwise Matérn's 5/2, which allows for kinks."""
    is_warped: bool = False
    """Whether it is fitted to asinh(g), which has the sign of g and tames large values."""

    @classmethod
    def usual(cls, n_variables: int) -> "Settings":
        return cls(np.full(n_variables, _USUAL_LOG_SCALE))

    def warp(self, g: Array) -> Array:
        return np.arcsinh(2 * g) / 2 if self.is_warped else g

    def correlations(self, first: Array, second: Array) -> Array:
        scales = np.exp(self.log_scales)
        squares = cdist(first / scales, second / scales, "sqeuclidean")
        if self.is_smooth:
            return np.exp(-0.5 * squares)
        distances = np.sqrt(5 * squares)
        return (1 + distances + 5 / 3 * squares) * np.exp(-distances)

    def kernel(self) -> ot.CovarianceModel:
        scales = np.exp(self.log_scales)
        kernel = (
            ot.SquaredExponential(scales, [1.0]) if self.is_smooth else ot.MaternModel(scales, [1.0], 2.5)
        )
        kernel.setNuggetFactor(float(np.exp(self.log_nugget)))
        return kernel


class Process:
    """Fitted to the values `y`, already warped, at the rows `x`. Its trend is linear.

    OpenTURNS fits it. Predictions are made here from its factors, five times as fast; a test compares them.
    """

    def __init__(self, x: Array, y: Array, settings: Settings) -> None:
        fitter = _fitter(x, y, settings.kernel())
        fitter.setOptimizeParameters(False)
        fitter.run()
        fitted = fitter.getResult()
        self._settings, self._x, self._nugget = settings, x, float(np.exp(settings.log_nugget))
        self._factor = np.tril(fitted.getCholeskyFactor())
        self._trend, whitened = (
            np.array(fitted.getTrendCoefficients()),
            np.array(fitted.getStandardizedOutput()),
        )
        self._weights = linalg.solve_triangular(self._factor, whitened, lower=True, trans="T")
        self._basis, self._triangle = np.linalg.qr(self._whitened(_regressors(x)))
        # The kernel has a unit amplitude, so this is the unbiased estimate of the true one.
        self.variance = max(whitened @ whitened / max(1, len(y) - x.shape[1] - 1), 1e-14)
        self.noise = float(np.sqrt(self.variance * self._nugget))
        """The scatter of g that the process leaves unexplained."""

    def mean(self, x: Array) -> Array:
        return _regressors(x) @ self._trend + self._settings.correlations(x, self._x) @ self._weights

    def std(self, x: Array) -> Array:
        """Of the mean, without the noise."""
        explained, of_trend = self._parts(x)
        variances = 1 - np.square(explained).sum(axis=0) + np.square(of_trend).sum(axis=0)
        return np.sqrt(self.variance * np.maximum(variances, 0.01 * self._nugget))

    def covariance(self, x: Array) -> Array:
        explained, of_trend = self._parts(x)
        matrix = self._settings.correlations(x, x) - explained.T @ explained + of_trend.T @ of_trend
        np.fill_diagonal(matrix, np.maximum(matrix.diagonal(), 0.01 * self._nugget))
        return self.variance * matrix

    def _parts(self, x: Array) -> tuple[Array, Array]:
        """Roots of the covariance that the data explain, and of that which the trend's own error adds."""
        explained = self._whitened(self._settings.correlations(x, self._x).T)
        return explained, self._basis.T @ explained - np.linalg.pinv(self._triangle.T) @ _regressors(x).T

    def _whitened(self, columns: Array) -> Array:
        return linalg.solve_triangular(self._factor, columns, lower=True, check_finite=False)


def _regressors(x: Array) -> Array:
    return np.column_stack([np.ones(len(x)), x])


def tuned(x: Array, g: Array, start: Settings) -> Settings:
    """The most likely settings: a coarse search over their kinds, and then a local one in the best."""
    design = _regressors(x)
    if np.abs(g - design @ np.linalg.lstsq(design, g)[0]).max() < 1e-9:
        return Settings.usual(x.shape[1])
    trials = []
    for is_smooth, is_warped in itertools.product((True, False), repeat=2):
        kind = replace(start, is_smooth=is_smooth, is_warped=is_warped)
        misfit = _misfit(x, g, kind)
        stretches, nuggets = (-1.0, 0.0, 1.0), (_LOG_NUGGETS[0], -18.0, -13.0, -9.0, -5.0)
        # Equal scales are tried again each time, since an early fit may have ended in a poor optimum.
        shapes = (start.log_scales, np.full(x.shape[1], _USUAL_LOG_SCALE))
        starts = (np.append(shape + stretch, start.log_nugget) for shape in shapes for stretch in stretches)
        point = min(starts, key=misfit)
        point = min((np.append(point[:-1], nugget) for nugget in (point[-1], *nuggets)), key=misfit)
        trials.append((misfit(point), point, kind, misfit))
    bounds = [*[_LOG_SCALES] * x.shape[1], _LOG_NUGGETS]
    best = []
    for _, point, kind, misfit in sorted(trials, key=lambda trial: trial[0])[:2]:
        options = {"maxiter": 8, "eps": 0.02, "ftol": 1e-3, "maxls": 5}
        found = optimize.minimize(
            misfit, np.clip(point, *np.transpose(bounds)), method="L-BFGS-B", bounds=bounds, options=options
        )
        best.append((found.fun, replace(kind, log_scales=found.x[:-1], log_nugget=float(found.x[-1]))))
    return min(best, key=lambda each: each[0])[1]


def _fitter(x: Array, y: Array, kernel: ot.CovarianceModel) -> ot.GaussianProcessFitter:
    return ot.GaussianProcessFitter(
        ot.Sample(x), ot.Sample(y[:, None]), kernel, ot.LinearBasisFactory(x.shape[1]).build()
    )


def _misfit(x: Array, g: Array, kind: Settings) -> Callable[[Array], float]:
    """Minus the logarithm of the posterior density, by the logarithms of the scales and of the nugget."""
    kernel = kind.kernel()
    kernel.setActiveParameter(list(range(x.shape[1] + 2)))
    fitter = _fitter(x, kind.warp(g), kernel)
    likelihood = fitter.getReducedLogLikelihoodFunction()
    stretching = -np.log1p(4 * g**2).sum() / 2 if kind.is_warped else 0.0

    def misfit(point: Array, owner: object = fitter) -> float:
        # `owner` keeps the fitter alive, since its likelihood points into it.
        scales = point[:-1]
        prior = np.square(scales - scales.mean()).sum() + (scales.mean() - _USUAL_LOG_SCALE) ** 2
        try:
            value = prior / (2 * _PRIOR_SPREAD**2) - likelihood(np.exp(point))[0] - stretching
        except (RuntimeError, TypeError):
            return _UNUSABLE
        return value if np.isfinite(value) else _UNUSABLE

    return misfit
