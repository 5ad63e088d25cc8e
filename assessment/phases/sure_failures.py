"""Points that fail on the real resistance, and are nearer than every design point that was found.

They rest on no plane, so each is a bound on β.
"""

import numpy as np

from assessment.core.arrays import Array, Indices
from assessment.phases.indexing import least_by, least_of_each
from assessment.phases.limit_state import THETA_E, bounded_log
from assessment.phases.planes.descent import STRAYED, Descent
from assessment.phases.planes.layout import SLOPES
from assessment.phases.planes.problems import Problems
from assessment.phases.search import BETA_LIMIT, Solutions

_ON_THE_WAY = np.array([0.15, 0.35, 0.6, 0.9])
"""Parts of the way from a promised design point out to the distance of the one that was found."""
_ALONE = np.array([0.75, 0.97])
"""Parts of that distance at which each action is tried by itself."""
_IN_AN_EARTHQUAKE = 0.25
"""The angle from the hazard towards its model factor at which their product is about greatest."""


async def sure_failures(descent: Descent, of_row: Indices, known: Array) -> Solutions | None:
    """The nearest of each row, if any is nearer than every β that is `known` of it.

    The searches may have passed some, and a few trials look for more.
    """
    problems, to_beat = descent.problems, descent.to_beat
    beta = least_by(of_row, known, len(problems.rows.check))
    beta = np.minimum(beta, BETA_LIMIT if to_beat is None else np.minimum(to_beat, BETA_LIMIT))
    row, u = _on_the_way(descent, beta)
    if to_beat is None:
        of_actions, far = _under_one_action(problems, beta)
        row, u = np.concatenate([row, of_actions]), np.concatenate([u, far])
    (passed, witnesses), (row, u) = descent.failures_within(beta), await _reached(problems, row, u, beta)
    if not (passed.size or row.size):
        return None
    row, u = np.concatenate([passed, row]), np.concatenate([witnesses, u])
    nearest = least_of_each(distance := np.linalg.norm(u, axis=1), row)
    rows, points, distance = problems.rows.take(row[nearest]), u[nearest].T, distance[nearest]
    return Solutions.without_normals(
        rows, distance, -points / np.maximum(distance, 1e-300), points, problems.state
    )


def _on_the_way(descent: Descent, beta: Array) -> tuple[Indices, Array]:
    """Points nearer than each row's `beta`, on the way out from the failures that its first planes promised.

    A face may begin only past its plane's design point, so that a search meets another there and follows it.
    """
    row, u = descent.promised_within(beta)
    if not row.size:
        return row, u
    stretches = 1 + np.outer(beta[row] / np.linalg.norm(u, axis=1) - 1, _ON_THE_WAY)
    return row.repeat(len(_ON_THE_WAY)), (u[:, None] * stretches[..., None]).reshape(-1, u.shape[1])


def _under_one_action(problems: Problems, beta: Array) -> tuple[Indices, Array]:
    """Points nearer than each row's `beta` with one action far out, and all else is usual."""
    variable, size, (row,) = problems.space.variable_actions, len(problems.state.names), (beta > 0).nonzero()
    angle = _IN_AN_EARTHQUAKE if problems.state.situation.kind == "seismic" else np.pi / 4
    unit = np.zeros((len(variable), size))
    unit[np.arange(len(variable))[:, None], variable] = np.cos(angle), np.sin(angle)
    u = np.multiply.outer(beta[row, None] * _ALONE, unit)
    return row.repeat(len(_ALONE) * len(unit)), u.reshape(-1, size)


async def _reached(problems: Problems, row: Indices, u: Array, beta: Array) -> tuple[Indices, Array]:
    """From any point, θ_R and θ_E alone reach failure at a known distance. These are within `beta`."""
    if not row.size:
        return row, u
    models, points = problems.loading.models.take(row, 0), problems.points(row, u)
    utilisations = await problems.space.utilisations(problems.of_resistance[row], points)
    lacking = np.maximum(models[:, 0] - bounded_log(utilisations), 0.0)
    u[:, : THETA_E + 1] = -models[:, 1:] * (lacking / (models[:, 1] ** 2 + models[:, 2] ** 2))[:, None]
    if (nearer := np.flatnonzero(np.sqrt((u * u).sum(axis=1)) < beta[row] - STRAYED)).size:
        nearer = nearer[~((problems.loading.sides[row[nearer], SLOPES:] * points[nearer]).sum(axis=1) < 0)]
    return row[nearer], u[nearer]
