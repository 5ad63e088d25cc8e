"""The mean-value first-order second-moment method (DB-SE C.5.2 c)."""

import numpy as np

from reliability.arrays import Array
from reliability.dependence import pearson_matrix
from reliability.methods.form import CLAUSE
from reliability.methods.local import noise_near_origin
from reliability.problem import Problem
from reliability.results import Result
from reliability.run import Run
from reliability.sentences import sentence
from reliability.space import StandardSpace
from reliability.status import Status

_STEP = 1e-4


def fosm(problem: Problem, run: Run) -> Result:
    """Cornell's index: g at the means over the deviation of its tangent there."""
    space = problem._space
    means, stds = np.array([(x.mean, x.std) for x in space.variables.values()], dtype=float).T
    if not np.isfinite(means + stds).all():
        run.warnings.append(sentence("a variable has no finite mean or deviation, so FOSM does not apply"))
        return run.result("fosm", Status.NOT_APPLICABLE, clause=CLAUSE)
    step = _step(space, run)
    shifts = np.diag(step * stds)
    points = means[:, None] + np.hstack([np.zeros((space.size, 1)), shifts, -shifts])
    constants = {name: constant.mean for name, constant in space.constants.items()}
    g = space.evaluate(constants | dict(zip(space.names, points, strict=True)), points.shape[1])
    if not np.isfinite(g).all():
        return run.result("fosm", Status.NAN, clause=CLAUSE)
    ahead, behind = np.split(g[1:], 2)
    largest = np.abs(ahead - behind).max()
    if largest <= 1e-14 * abs(g[0]):
        return run.result("fosm", Status.FLAT, clause=CLAUSE)
    slopes = (ahead - behind) / largest
    beta = g[0] / largest * 2 * step / np.sqrt(slopes @ _correlations(space) @ slopes)
    run.steps.append(sentence("g was linearised at the means"))
    run.warnings.append(
        sentence(
            "FOSM ignores the shapes of the distributions and depends on how g is written; it is "
            "exact only for a linear g of normal variables"
        )
    )
    return run.result("fosm", Status.CONVERGED, beta=float(beta), clause=CLAUSE)


def _step(space: StandardSpace, run: Run) -> float:
    """In standard deviations: short, unless g is noisy or rounded."""
    noise = noise_near_origin(space)
    if noise is None:
        return _STEP
    run.steps.append(
        sentence(
            "g is noisy by about {noise:.1g}, so its slopes span {step:.2g} deviations",
            noise=noise.size,
            step=noise.step,
        )
    )
    return noise.step


def _correlations(space: StandardSpace) -> Array:
    matrix = np.eye(space.size)
    for link, axes in space.links:
        matrix[np.ix_(axes, axes)] = pearson_matrix(link, space.variables)
    return matrix
