"""Points that fail on the real resistance, and are nearer than every design point that was found.

They rest on no plane, so each is a bound on β.
"""

import numpy as np

from assessment.core.arrays import Array, Indices
from assessment.phases.limit_state import THETA_E, bounded_log
from assessment.phases.planes.descent import STRAYED, Descent
from assessment.phases.planes.layout import SLOPES
from assessment.phases.planes.problems import Problems
from assessment.phases.search import BETA_LIMIT

_ON_THE_WAY = np.array([0.15, 0.35, 0.6, 0.9])
"""Parts of the way from a promised design point out to the distance of the one that was found."""
_ALONE = np.array([0.75, 0.97])
"""Parts of that distance at which each action is tried by itself."""
_IN_AN_EARTHQUAKE = 0.25
"""The angle from the hazard towards its model factor at which their product is about greatest."""


def sure_failures(descent: Descent, beta: Array) -> tuple[Indices, Array]:
    """Those nearer than each row's `beta`, after their rows. Searches passed some, and trials meet more."""
    problems, (row, u) = descent.problems, _on_the_way(descent, beta)
    if descent.to_beat is None and not problems.space.weights.all():
        of_actions, far = _under_one_action(problems, beta)
        row, u = np.concatenate([row, of_actions]), np.concatenate([u, far])
    (passed, points), (row, u) = descent.failures_within(beta), _completed(problems, row, u, beta)
    return np.concatenate([passed, row]), np.concatenate([points, u])


def _on_the_way(descent: Descent, beta: Array) -> tuple[Indices, Array]:
    """Points nearer than each row's `beta`, on the way out from the failures that its first planes promised.

    A face may begin only past its plane's design point, so that a search meets another there and follows it.
    """
    row, u = descent.promised_within(beta)
    if not row.size:
        return row, u
    limit, distance = np.minimum(beta[row], BETA_LIMIT), np.linalg.norm(u, axis=1)
    stretches = 1 + np.outer(limit / distance - 1, _ON_THE_WAY)
    return row.repeat(len(_ON_THE_WAY)), (u[:, None] * stretches[..., None]).reshape(-1, u.shape[1])


def _under_one_action(problems: Problems, beta: Array) -> tuple[Indices, Array]:
    """Points nearer than each row's `beta` at which one variable action is far out, and all else is usual.

    They are for a resistance that falls away under a force that it does not resist, like shear in tension.
    """
    variable, size, (row,) = problems.space.variable_actions, len(problems.state.names), (beta > 0).nonzero()
    angle = _IN_AN_EARTHQUAKE if problems.state.situation.kind == "seismic" else np.pi / 4
    unit = np.zeros((len(variable), size))
    unit[np.arange(len(variable))[:, None], variable] = np.cos(angle), np.sin(angle)
    u = np.multiply.outer(np.outer(np.minimum(beta[row], BETA_LIMIT), _ALONE), unit)
    return row.repeat(len(_ALONE) * len(unit)), u.reshape(-1, size)


def _completed(problems: Problems, row: Indices, u: Array, beta: Array) -> tuple[Indices, Array]:
    """From any point, θ_R and θ_E alone reach failure at a known distance. These are within `beta`."""
    if not row.size:
        return row, u
    models, points = problems.loading.models.take(row, 0), problems.points(row, u)
    utilisation = problems.space.utilisations(problems.of_resistance[row], points)
    lacking = np.maximum(models[:, 0] - bounded_log(utilisation), 0.0)
    u[:, : THETA_E + 1] = -models[:, 1:] * (lacking / (models[:, 1:] ** 2).sum(axis=1))[:, None]
    is_on_side = ~((problems.loading.sides[row, SLOPES:] * points).sum(axis=1) < 0)
    is_nearer = is_on_side & (np.linalg.norm(u, axis=1) < np.minimum(beta[row], BETA_LIMIT) - STRAYED)
    return row[is_nearer], u[is_nearer]
