"""Numerical integration of DB-SE C.11 (C.5.2 b): exact along radii, and by lattice rules across them."""

from dataclasses import replace

import numpy as np
from scipy import special

from reliability.arrays import Array
from reliability.calls.ledger import BudgetSpent
from reliability.errors import ModelError
from reliability.methods.estimates import conclude, describe, has_much_nan
from reliability.problem import Problem
from reliability.results import Result
from reliability.run import Run
from reliability.sentences import sentence
from reliability.simulation.rays import RaySampler
from reliability.simulation.streaming import Tally

MAX_DIMENSIONS = 6
_TOLERANCE = 1e-3
_COPIES = 8
"""Shifted copies of the rule, whose scatter measures its error."""


def integration(problem: Problem, run: Run) -> Result:
    space = problem._space
    if space.size > MAX_DIMENSIONS:
        raise ModelError(
            sentence(
                "integration takes up to {limit} random variables, not {count}",
                limit=MAX_DIMENSIONS,
                count=space.size,
            )
        )
    sampler = RaySampler(space, step=0.1)
    shifts = np.random.default_rng(0).random((_COPIES, space.size, 1))
    size = 1 if space.size == 1 else int(np.clip(run.budget // (8 * _COPIES * sampler.cost), 2, 256))
    tally = Tally()
    while True:
        try:
            copies = [_rule(sampler, _directions(size, shift)) for shift in shifts]
        except BudgetSpent:
            size //= 2
            break
        spent = sum(copy.evaluations for copy in copies)
        means, undefined = np.array([(copy.mean, copy.undefined / size) for copy in copies]).T
        tally = Tally.of(means, _COPIES, undefined.sum(), spent)
        run.report(
            sentence("integrating"), max(run.spent / run.budget, _TOLERANCE / max(tally.cov, _TOLERANCE))
        )
        if (
            tally.cov <= min(_TOLERANCE, run.cov)
            or 2 * spent > run.left
            or space.size == 1
            or has_much_nan(tally)
        ):
            break
        size *= 2
    run.steps.append(describe(sentence("integration on {count:,} rays", count=2 * _COPIES * size), tally))
    # The copies can agree to more digits than the roots along the rays have.
    tally = replace(tally, squares=tally.squares + _COPIES**2 * (1e-4 * min(tally.mean, 1 - tally.mean)) ** 2)
    return conclude("integration", tally, run, clause="DB-SE C.5.2 b")


def _rule(sampler: RaySampler, directions: Array) -> Tally:
    blocks = range(0, directions.shape[1], sampler.block)
    return sum((sampler.along(directions[:, first : first + sampler.block]) for first in blocks), Tally())


def _directions(size: int, shift: Array) -> Array:
    """Equal angles in the plane; otherwise a Kronecker lattice, on the generalised golden ratio."""
    n = len(shift)
    if n == 2:
        angles = np.pi * (np.arange(size) + shift[0]) / size
        return np.array([np.cos(angles), np.sin(angles)])
    ratio = 2.0
    for _ in range(40):
        ratio = (1 + ratio) ** (1 / (n + 1))
    return special.ndtri((shift + np.outer(ratio ** -np.arange(1.0, n + 1), np.arange(size))) % 1)
