"""FORM on many problems of one form at once (DB-SE C.5.2 c, C.6.2)."""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from reliability.arrays import Array, Indices, Mask
from reliability.problem import Problem
from reliability.search import DesignPoints, find_design_points
from reliability.search.noise import COARSE, FINE, WIDE_STEP, Noise, measure
from reliability.search.surface import generic_directions
from reliability.space import StandardSpace
from reliability.status import Status

BETA_LIMIT = 20.0
_FARTHEST = 37.0
"""The normal tail beyond this is not a floating-point number."""


@dataclass(frozen=True)
class BatchResult:
    """One value a problem. Where its status is not `CONVERGED`, its numbers are NaN."""

    beta: Array
    """FORM's reliability index."""
    pf: Array
    """Φ(−β)."""
    alpha: Mapping[str, Array]
    """By variable; positive for a resistance (DB-SE C.15)."""
    design_point: Mapping[str, Array]
    """By variable, in its own unit."""
    status: NDArray[np.object_]
    """The `Status` of each search."""
    evaluations: Indices
    """How often each search evaluated the limit state."""

    @property
    def converged(self) -> Mask:
        return ~np.isnan(self.beta)

    def to_dict(self) -> dict[str, Any]:
        return dict(vars(self))

    def to_dataset(self) -> Any:
        """An `xarray.Dataset` over `problem` and `variable`."""
        import xarray

        by_problem = {"beta": self.beta, "pf": self.pf, "status": self.status.astype(str)}
        by_variable = {"alpha": self.alpha, "design_point": self.design_point}
        return xarray.Dataset(
            {name: ("problem", values) for name, values in by_problem.items()}
            | {
                name: (("variable", "problem"), list(values.values())) for name, values in by_variable.items()
            },
            coords={"variable": list(self.alpha)},
        )


def form_batch(problem: Problem) -> BatchResult:
    """One local search from the medians for each problem; a problem that fails touches no other.

    Nothing checks that the point found is the only one, or that the limit state is nearly plane there: run
    `analyse` on a few members of the batch. `problem` holds the batch: its array parameters have one value a
    problem.
    """
    for caution in problem._cautions:
        warnings.warn(caution, stacklevel=2)
    space, count = problem._space, problem.shape[0] if problem.shape else 1
    trials = np.zeros(count, dtype=np.intp)
    is_rough = space.may_be_rough and not space.has_users_gradient and count > 0
    if is_rough:
        space = space.with_noise(_noise_of_batch(space, trials, {0, count // 2, count - 1}, FINE))
    found = local_search(space, count)
    if is_rough and space.noise is None:
        _allow_for_coarse_rounding(space, found, trials)
    found.evaluations[:] += trials
    alpha, design_point = by_name(problem, found)
    return BatchResult(found.beta, found.pf, alpha, design_point, found.status, found.evaluations)


def hiding(space: StandardSpace, found: DesignPoints, rows: Indices, is_batch: bool = False) -> Indices:
    """Those of the `rows` at whose design point a variable has no slope, though a long step changes g.

    In a batch, each row is a problem of its own. The trials are added to the `evaluations` of `found`.
    """
    axes, places = np.nonzero(found.alpha[:, rows] == 0)
    if not places.size:
        return rows[:0]
    rows = rows[places]
    u, step = found.u[:, rows], 2 * WIDE_STEP * np.eye(space.size)[:, axes]
    ahead, behind = np.split(space.g(np.hstack([u + step, u - step]), np.tile(rows * is_batch, 2)), 2)
    np.add.at(found.evaluations, rows, 2)
    return np.unique(rows[ahead != behind])


def _allow_for_coarse_rounding(space: StandardSpace, found: DesignPoints, trials: Indices) -> None:
    """Search again with long differences where short ones saw no slope, and keep the nearer point."""
    rows = hiding(space, found, np.flatnonzero(found.converged), is_batch=True)
    if not rows.size:
        return
    some = {int(rows[0]), int(rows[rows.size // 2]), int(rows[-1])}
    noise = _noise_of_batch(space, trials, some, COARSE) or _noise_of_batch(space, trials, some, 3 * COARSE)
    if noise is None or noise.distance >= WIDE_STEP:
        return
    again = local_search(space.with_noise(noise), found.beta.size)
    trials += again.evaluations
    # Where the long search fails, the short one's point is still known to be doubtful.
    rows = rows[~(np.abs(again.beta[rows]) > np.abs(found.beta[rows]) - noise.distance - 1e-3)]
    for name in ("beta", "alpha", "u", "status"):
        getattr(found, name)[..., rows] = getattr(again, name)[..., rows]


def _noise_of_batch(
    space: StandardSpace, evaluations: Indices, rows: set[int], spacing: float
) -> Noise | None:
    """The largest noise of these problems. It adds to their `evaluations`."""

    def noise_of(row: int) -> Noise | None:
        def g(u: Array) -> Array:
            evaluations[row] += u.shape[1]
            return space.g(u, np.full(u.shape[1], row))

        return measure(g, np.zeros((space.size, 1)), spacing)

    found = map(noise_of, rows)
    return max(filter(None, found), key=lambda noise: noise.distance, default=None)


def local_search(space: StandardSpace, count: int, start: Array | None = None) -> DesignPoints:
    """Design points, with a status that tells a failed search from a limit state that is never met."""
    search = partial(
        find_design_points,
        space.g,
        space.size,
        count,
        start=start,
        gradient=space.gradient,
        beta_limit=BETA_LIMIT,
    )
    if (noise := space.noise) is None:
        found = search()
    else:
        # The search for corners looks no closer than 30 of these steps, which is where the noise begins.
        found = search(tolerance=noise.tolerance(space.size), difference_step=noise.step / 30, patience=20)
        found.evaluations[:] = 1 + (found.evaluations - 1) * (2 * space.size + 1)
        _confirm_on_surface(space, found, noise)
    lost = np.flatnonzero(~(np.abs(found.beta) < BETA_LIMIT))
    if lost.size:
        if start is None:
            _name_empty_domains(space, found, lost[found.status[lost] != Status.NAN])
        found.beta[lost] = found.alpha[:, lost] = found.u[:, lost] = np.nan
    return found


def _confirm_on_surface(space: StandardSpace, found: DesignPoints, noise: Noise) -> None:
    """A loose tolerance must not let a point pass at which g is not 0, as beside a jump."""
    rows = np.flatnonzero(found.converged)
    if rows.size:
        u, along = found.u[:, rows], WIDE_STEP * found.alpha[:, rows]
        g, ahead, behind = np.split(space.g(np.hstack([u, u + along, u - along]), np.tile(rows, 3)), 3)
        found.evaluations[rows] += 3
        with np.errstate(invalid="ignore"):
            allowed = (0.02 + 4 * noise.distance) * (ahead - behind) / (2 * WIDE_STEP)
        off = rows[~(np.abs(g) <= allowed)]
        found.status[off], found.beta[off] = Status.NOT_CONVERGED, np.nan


def _name_empty_domains(space: StandardSpace, found: DesignPoints, rows: Indices) -> None:
    if not rows.size:
        return
    origin = np.zeros((space.size, rows.size))
    origin_fails = space.g(origin, rows) < 0
    # The far corner that the search was heading for comes first: it is the worst point of a monotonic g.
    headings = [np.sign(np.nan_to_num(found.u[:, rows])), *generic_directions(space.size, 12).T[:, :, None]]
    crosses = np.zeros(rows.size, dtype=bool)
    for heading in headings:
        for point in (3 * heading, -3 * heading, _FARTHEST * np.sign(heading), -_FARTHEST * np.sign(heading)):
            g = space.g(origin + point, rows)
            crosses |= np.where(origin_fails, g >= 0, g < 0)
            found.evaluations[rows] += 1
    found.status[rows[~crosses & ~origin_fails]] = Status.NO_FAILURE_DOMAIN
    found.status[rows[~crosses & origin_fails]] = Status.NO_SAFE_DOMAIN


def by_name(problem: Problem, found: DesignPoints) -> tuple[dict[str, Array], dict[str, Array]]:
    """α and the design value of every variable, in the user's order. An unused one stays at its median."""
    space, zero = problem._space, 0.0 * np.abs(found.beta)
    with np.errstate(all="ignore"):
        alpha = dict(zip(space.names, space.importance(found.alpha, found.u), strict=True))
        values = space.physical(found.u)
    values |= {name: variable.median for name, variable in problem.variables.items() if name not in values}
    return (
        {name: alpha.get(name, 0.0) + zero for name in problem.variables},
        {name: values[name] + zero for name in problem.variables},
    )
