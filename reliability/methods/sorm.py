"""The second-order reliability method (DB-SE C.5.2 c)."""

import numpy as np
from scipy import special

from reliability.arrays import Array
from reliability.methods.form import CLAUSE, INCOMPLETE, beyond_any, first_order, standing
from reliability.problem import Problem
from reliability.results import Result
from reliability.run import Run
from reliability.search.surface import Surface
from reliability.sentences import sentence
from reliability.space import StandardSpace
from reliability.status import Status

_STEPS = (0.01, 0.2)
_LARGE_CORRECTION = 3.0


def sorm(problem: Problem, run: Run) -> Result:
    """The exact probability beyond the osculating paraboloid at each design point, joined as a series."""
    found, fields = first_order(problem, run)
    if found.status is not Status.CONVERGED:
        return run.result("sorm", found.status, clause=CLAUSE, **fields)
    side = -1.0 if found.points.beta[0] < 0 else 1.0
    tails, space = [], found.space or problem._space
    steps = _STEPS if space.noise is None else (space.noise.step, 2 * space.noise.step)
    for beta, alpha in zip(found.points.beta, found.points.alpha.T, strict=True):
        fine, coarse = (
            beyond_paraboloid(abs(beta), side * _curvatures(space, beta, alpha, step)) for step in steps
        )
        if not abs(special.ndtri(fine) - special.ndtri(coarse)) < 0.05:
            run.warnings.append(
                sentence(
                    "the limit state has no steady curvature at a design point, as on a corner, so SORM does "
                    "not apply: use the method auto"
                )
            )
            return run.result("sorm", Status.NOT_APPLICABLE, clause=CLAUSE, **fields)
        tails.append(fine)
    betas = -side * special.ndtri(tails)
    ratio = tails[0] / special.ndtr(-abs(found.points.beta[0]))
    run.steps.append(
        sentence(
            "the curvatures at the nearest design point multiply its probability by {ratio:.3g}", ratio=ratio
        )
    )
    if len(tails) > 1 or not 1 / _LARGE_CORRECTION < ratio < _LARGE_CORRECTION:
        run.warnings.append(
            sentence("the limit state is far from plane, so SORM may be off: check it with the method auto")
        )
    elif found.is_incomplete:
        run.warnings.append(INCOMPLETE)
    status = standing(problem, found, run)
    if len(tails) > 1:
        return run.result(
            "sorm", status, pf=beyond_any(betas, found.points.alpha).pf, clause=CLAUSE, **fields
        )
    return run.result("sorm", status, beta=float(betas[0]), clause=CLAUSE, **fields)


def _curvatures(space: StandardSpace, beta: float, alpha: Array, step: float) -> Array:
    """Principal curvatures, positive where the surface bends into the failure domain."""
    surface = Surface(space.g, space.gradient, space.size, 1e-5)
    tangents = np.linalg.qr(alpha[:, None], mode="complete")[0][:, 1:]
    points = -beta * alpha[:, None] + step * np.hstack([np.zeros((space.size, 1)), tangents, -tangents])
    parts = np.array_split(points, 1 + points.size * surface.cost // 2**21, axis=1)
    with np.errstate(all="ignore"):
        gradients = np.hstack(
            [surface.linearise(u, np.zeros(u.shape[1], np.intp))[1] for u in parts if u.size]
        )
        gradients /= alpha @ gradients[:, 0]
    ahead, behind = np.hsplit(gradients[:, 1:], 2)
    hessian = tangents.T @ (ahead - behind) / (2 * step)
    return np.linalg.eigvalsh((hessian + hessian.T) / 2) if np.isfinite(hessian).all() else np.array([np.nan])


def beyond_paraboloid(distance: float, curvatures: Array) -> float:
    """P(v > distance + ½Σκᵢuᵢ²), by inverting its Laplace transform through the saddle point (Tvedt, 1990).

    Unlike Breitung's formula, it holds for a small β and for any curvatures.
    """
    if np.isnan(curvatures).any():
        return np.nan

    def exponent(s: Array) -> Array:
        return s * (s / 2 - distance) - np.log1p(np.outer(s, curvatures)).sum(axis=1) / 2 - np.log(s)

    pole = 1 / max(-curvatures.min(initial=0.0), 1e-3)
    abscissas = np.geomspace(1e-3, 0.97, 400) * min(pole, 3 * distance + 20)
    saddle = abscissas[exponent(abscissas).argmin()]
    step = max(min(saddle, pole - saddle, 1.0) / 6, 1e-3)
    path = saddle + 1j * np.arange(step / 2, 10, step)
    return float(np.exp(exponent(path)).real.sum() * step / np.pi)
