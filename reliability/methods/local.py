"""The first search for a design point, with the checks that a function from outside calls for."""

import numpy as np

from reliability.arrays import Array
from reliability.batch import hiding, local_search
from reliability.run import Run
from reliability.search import DesignPoints
from reliability.search.noise import COARSE, WIDE_STEP, Noise, central_differences, measure
from reliability.search.surface import generic_directions
from reliability.sentences import sentence
from reliability.space import StandardSpace
from reliability.status import Status

_ROW = np.zeros(1, dtype=np.intp)
_CHECK_STEP = 0.1
_SAME_DIRECTION = 0.03
_ON_THE_SURFACE = 0.02
_WORTH_MENTION = 1e-6
_LEAST_COARSE = 1e-3
"""Less than this along a long line may be the curvature of a smooth g."""
_GRADIENT_TOLERANCE = 0.03
_GRADIENT_UNUSED = (
    "the gradient does not agree with differences of the limit state, or led to no design point, so it "
    "was not used: it gives the derivative by each variable in its own unit"
)


def first_search(space: StandardSpace, run: Run, start: Array | None) -> tuple[StandardSpace, DesignPoints]:
    """The space with its noise, or without a gradient that is wrong; and the points found from `start`."""
    count, origin = 1 if start is None else start.shape[1], np.zeros((space.size, 1))
    if space.has_users_gradient:
        if _gradient_holds(space, 0.5 * generic_directions(space.size, 3)[:, 2:]):
            found = local_search(space, count, start)
            # One that leaves out yielding or second-order effects is right only near the medians.
            if found.converged.any() and _gradient_holds(space, found.u[:, [_nearest(found)]]):
                return space, found
        run.warnings.append(_GRADIENT_UNUSED)
        space = space.without_gradient()
    if not space.may_be_rough:
        return space, local_search(space, count, start)
    space = space.with_noise(measure(space.g, origin))
    found = local_search(space, count, start)
    if space.noise is None or not found.converged.any():
        space, found = _checked(space, found, start)
    if space.noise is not None and space.noise.distance > _WORTH_MENTION:
        run.warnings.append(
            sentence(
                "the limit state is noisy or rounded, by about {noise:.1g}: its slopes span {step:.2g} "
                "standard deviations, and FORM's beta is uncertain by about {value:.1g}",
                noise=space.noise.size,
                step=space.noise.step,
                value=2 * space.noise.distance,
            )
        )
    return space, found


def noise_near_origin(space: StandardSpace) -> Noise | None:
    """For methods that have no design point at which to look again for coarse rounding."""
    if not space.may_be_rough:
        return None
    origin = np.zeros((space.size, 1))
    if noise := measure(space.g, origin):
        return noise
    noise = measure(space.g, origin, COARSE)
    return noise if noise and noise.distance > _LEAST_COARSE else None


def _checked(
    space: StandardSpace, found: DesignPoints, start: Array | None
) -> tuple[StandardSpace, DesignPoints]:
    """Coarse rounding hides a variable from short differences. Search again if long ones tell otherwise."""
    best = _nearest(found)
    point, is_on_surface = np.nan_to_num(found.u[:, [best]]), False
    if found.converged[best]:
        with np.errstate(all="ignore"):
            g, gradient = central_differences(space.g, _CHECK_STEP)(point, _ROW)
            slope = np.hypot.reduce(gradient[:, 0], initial=0.0)
            is_on_surface = not abs(g[0]) > _ON_THE_SURFACE * slope
            turn = np.linalg.norm(gradient[:, 0] / slope - found.alpha[:, best])
        if is_on_surface and not turn > _SAME_DIRECTION and not hiding(space, found, np.array([best])).size:
            return space, found
    elif found.status[best] not in (Status.NOT_CONVERGED, Status.FLAT, Status.BEYOND_LIMIT):
        return space, found
    noise = measure(space.g, point, COARSE) or measure(space.g, point, 3 * COARSE)
    if noise is not None and noise.distance < WIDE_STEP:
        rough = space.with_noise(noise)
        again = local_search(rough, found.beta.size, start)
        # Differences also disagree on a true corner, but there no nearer point exists.
        is_nearer = not is_on_surface or abs(again.beta[best]) < abs(found.beta[best]) - noise.distance - 1e-3
        if again.converged[best] and is_nearer:
            return rough, again
    if found.converged[best] and not is_on_surface:
        found.status[best], found.beta[best] = Status.NOT_CONVERGED, np.nan
    return space, found


def _nearest(found: DesignPoints) -> int:
    return int(np.nan_to_num(np.abs(found.beta), nan=np.inf).argmin())


def _gradient_holds(space: StandardSpace, point: Array) -> bool:
    """Compare the user's gradient with a difference of g, along two lines through the point."""
    assert space.gradient is not None
    lines = generic_directions(space.size, 3)[:, :2]
    with np.errstate(all="ignore"):
        gradient = space.gradient(point, _ROW)[1][:, 0]
        ahead, behind = np.split(space.g(point + 0.05 * np.hstack([lines, -lines])), 2)
        misfit = np.abs((ahead - behind) / 0.1 - gradient @ lines).max()
    allowed = _GRADIENT_TOLERANCE * np.linalg.norm(gradient) / np.sqrt(space.size)
    return bool(np.isfinite(gradient).all() and not misfit > allowed)
