"""How a check's β answers to one variable, whatever distribution that variable is given.

FORM is run with the variable held at each of a few values, which gives β(x). Under a distribution x(u) the
design point is then the nearest of those found: β² = min over u of u² + β(x(u))². No search is repeated for
an outcome, and a second design point, such as crushing of a very weak concrete, is not missed.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from assessment.core.arrays import Array, Indices
from assessment.decisions.planning.earthquake import Masses
from assessment.decisions.planning.examined import Examined
from assessment.decisions.planning.outcomes import Subject
from assessment.phases.limit_state import LimitState
from assessment.phases.search import BETA_LIMIT, Solutions
from reliability.distributions import Constant
from reliability.search import find_design_points
from reliability.updating import Belief

# In deviations of the variable. A strength's lower tail is long, and a load may be favourable.
_STRENGTH_KNOTS = np.array([-14, -10, -7.5, -5.5, -4, -2.5, -1.25, 0, 1.5, 4])
_LOAD_KNOTS = np.array([-8, -4, -2, 0, 2, 4, 8])
_STRENGTH_U = np.linspace(-5.5, 0, 23)
_LOAD_U = np.linspace(-4, 4, 33)
_TOLERANCE = 0.02
"""A distance in standard space: the error of β goes with its square."""


@dataclass(frozen=True)
class Response:
    """Of some checks to one subject."""

    u: Array
    """The standard normal values among which the design point is sought."""
    today: Array
    """The subject's value at each, as the assessment has it now."""
    knots: Array
    betas: Array
    """(check, knot)."""
    mass_slopes: Array
    mean_today: float

    def gains(self, posteriors: Sequence[Belief]) -> Array:
        """The change of β, as (check, outcome)."""
        means, stds = np.array([(belief.mean, belief.std) for belief in posteriors]).T
        unit = replace(posteriors[0], mean=0.0, std=1.0).predictive()
        values = means[:, None] + np.outer(stds, unit.from_standard(self.u))
        by_mass = np.outer(self.mass_slopes, means - self.mean_today)
        return self._beta(values) - self._beta(self.today[None]) + by_mass

    def _beta(self, values: Array) -> Array:
        """`values` are (outcome, u). β is linear between the knots, so a product of matrices gives it."""
        left = np.clip(np.searchsorted(self.knots, values.T) - 1, 0, len(self.knots) - 2)
        share = (values.T - self.knots[left]) / np.diff(self.knots)[left]
        each = np.arange(len(self.knots))[:, None]
        nearest = np.full((len(self.betas), len(values)), np.inf)
        for number, u in enumerate(self.u):
            held = self.betas @ (
                (each == left[number]) * (1 - share[number]) + (each == left[number] + 1) * share[number]
            )
            if number == np.abs(self.u).argmin():
                at_median = held
            distance = np.maximum(held, 0)
            distance *= distance
            distance += u**2
            np.minimum(nearest, distance, out=nearest)
        return np.where(at_median > 0, np.sqrt(nearest), at_median)


def response_to(subject: Subject, parts: list[Examined], masses: Masses) -> Response:
    """For the checks of `parts`, in their order."""
    distribution = parts[0].state.variables[subject.name]

    def values(u: Array) -> Array:
        x = np.asarray(distribution.from_standard(u))
        return np.log(x) if subject.is_strength else x

    low, middle, high = values(np.array([-1.0, 0.0, 1.0]))
    knots = middle + (high - low) / 2 * (_STRENGTH_KNOTS if subject.is_strength else _LOAD_KNOTS)
    held = np.exp(knots) if subject.is_strength else knots
    betas = np.vstack([_held_at(part.state, part.points, subject.name, held) for part in parts])
    for row in betas:
        found = ~np.isnan(row)
        row[:] = np.interp(knots, knots[found], row[found]) if found.any() else BETA_LIMIT
    if subject.is_strength:
        return Response(_STRENGTH_U, values(_STRENGTH_U), knots, betas, np.zeros(len(betas)), 0.0)
    slopes = np.concatenate([masses.slopes(subject.name, part) for part in parts])
    mean = masses.verification.basis.loads[subject.name]
    return Response(_LOAD_U, values(_LOAD_U), knots, betas, slopes, mean.representative)


def _held_at(state: LimitState, points: Solutions, name: str, values: Array) -> Array:
    item = np.repeat(np.arange(len(points.beta)), len(values))
    rows, held = points.rows.take(item), np.tile(values, len(points.beta))
    start = points.u[:, item]
    start[state.names.index(name)] = 0.0

    def holding(which: Indices) -> LimitState:
        return replace(state, variables={**state.variables, name: Constant(held[which])})

    found = find_design_points(
        lambda u, which: holding(which).margin(u, rows.take(which)),
        len(start),
        len(item),
        start=start,
        gradient=lambda u, which: holding(which).gradient(u, rows.take(which)),
        beta_limit=BETA_LIMIT,
        tolerance=_TOLERANCE,
    )
    return np.clip(found.beta, -BETA_LIMIT, BETA_LIMIT).reshape(-1, len(values))
