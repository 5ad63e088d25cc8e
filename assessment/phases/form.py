"""FORM on some sides and on their strict designs."""

from dataclasses import replace

import numpy as np

from assessment.core.arrays import Array, Indices
from assessment.phases.batch import Batch
from assessment.phases.comparison import Form, Least, least_beta
from assessment.phases.design_points import finished, followed
from assessment.phases.indexing import among, least_by
from assessment.phases.planes.descent import MAY_BE_NEARER, REACH, Descent
from assessment.phases.planes.layout import Searches
from assessment.phases.planes.problems import Problems
from assessment.phases.planes.seeds import USUAL_DEPTH, first_ways, usual_strengths
from assessment.phases.planes.sharing import completed, together
from assessment.phases.planes.space import Space
from assessment.phases.planes.ways import Ground, moved_to
from assessment.phases.requirement import reaches, required_beta, unloaded_cap
from assessment.phases.search import BETA_LIMIT, Solutions
from assessment.phases.sides import Sides
from assessment.phases.starts import hinted, started
from assessment.phases.survey import survey

_NEAR_THE_LIMIT = (-0.3, 0.8)
"""A little wider than the margins that a simulation confirms."""
_NEARER = 5e-3
"""A smaller fall of β is within the error of a plane that was taken at other strengths."""
_SAME_WAY = 0.05
"""Of β: the distance between two design points that fail in the same way."""
_STRONGER = 1.1


def grounds_of(batch: Batch, real: Ground, checks: Indices) -> list[Ground]:
    """What searches start from: in the real sections, and then as documented under each set of models."""
    return [real, *(_as_documented(Space(each), real, checks) for each in batch.documented)]


def _as_documented(space: Space, real: Ground, checks: Indices) -> Ground:
    """The real section's ways, and after them its own if its concrete is stronger beside its steel.

    A weak concrete may crush in every real way, where the documented one lets the bars yield.
    """
    ground, gains = moved_to(space, real), usual_strengths(space) / usual_strengths(real.space)
    is_concrete = [name in space.state.concretes for name in space.state.knowledge.strengths]
    if not (gains[:, is_concrete] > _STRONGER * gains.min(axis=1, keepdims=True, initial=np.inf)).any():
        return ground
    own, _ = completed(first_ways(space, checks, depth=np.full(len(checks), USUAL_DEPTH)))
    return ground._replace(ways=ground.ways.joined(own))


async def solve_sides(
    batch: Batch, sides: Sides, hints: Solutions | None, seed: int, grounds: list[Ground] | None = None
) -> Form:
    """`hints` are points near which the real sections may fail."""
    if grounds is None:
        checks = np.unique(sides.rows.check)
        grounds = grounds_of(batch, (await survey(Space(batch.real), checks)).ground, checks)
    number = np.flatnonzero(sides.scale > 0)
    loaded = sides.take(number)
    problems = [Problems(grounds[0].space, sides.real(batch.real), sides.own_rows)]
    problems += [Problems(space, loaded.strict(space.state), loaded.own_rows) for space, *_ in grounds[1:]]
    starts = list(map(started, problems, grounds))
    if hints is not None:
        starts[0] = starts[0].joined(hinted(problems[0], hints))
    reach = _reaches(batch, number, starts, len(sides))
    descents = list(map(Descent, problems, starts, [reach, *[reach[number]] * len(starts[1:])]))
    found = await together(map(finished, descents))

    # A slender column may fail about either axis at much the same β. If a side and its strict design each
    # found one of the two, their margin would compare different failures. So each also tries the other's
    # planes.
    among_loaded = np.where(sides.scale > 0, np.cumsum(sides.scale > 0) - 1, -1)
    for strict in range(1, len(grounds)):
        again = {
            0: _on_planes_of(descents[strict], number, problems[0], found[0]),
            strict: _on_planes_of(descents[0], among_loaded, problems[strict], found[strict]),
        }
        tries = {own: followed(descent) for own, descent in again.items() if descent is not None}
        for own, nearer in zip(tries, await together(tries.values()), strict=True):
            found[own] = found[own].joined(nearer)

    real, *designs = (least_beta(each.state, own, seed) for each, own in zip(problems, found, strict=True))
    admissible = np.empty(len(sides))
    admissible[number] = np.max([each.best.beta for each in designs], axis=0)
    if len(number) < len(sides):
        admissible[sides.scale == 0] = _unloaded_beta(batch, sides.take(sides.scale == 0), grounds[1:])
        if (stuck := np.flatnonzero(real.is_doubtful & (sides.scale == 0))).size:
            real = _cleared(batch, real, sides, stuck, admissible[stuck], seed)
    return Form(batch, sides, real, designs, admissible)


def _cleared(batch: Batch, real: Least, sides: Sides, stuck: Indices, admissible: Array, seed: int) -> Least:
    """Without the doubt of those `stuck` sides whose forces reverse too seldom for any failure to count.

    No design combination loads them, and a search there often gives no β because there is nothing to find.
    """
    own, found = sides.take(stuck), real.found
    reversal = Problems(Space(batch.real), batch.real, own.rows).reversals(own.direction)
    cleared = stuck[reaches(reversal, required_beta(batch, admissible), own.scale)]
    beta = np.where(
        np.isnan(found.beta) & among(found.rows.check, cleared, len(sides)), BETA_LIMIT, found.beta
    )
    return least_beta(real.state, replace(found, beta=beta), seed)


def _reaches(batch: Batch, loaded: Indices, starts: list[Searches], count: int) -> Array:
    """How far past its nearest design point each side is searched: further where it may be simulated."""
    real, *strict = (least_by(each.row, each.found.beta, count) for each in starts)
    with np.errstate(invalid="ignore"):
        margin = real[loaded] - required_beta(batch, np.max(strict, axis=0)[: len(loaded)])
    reach = np.full(count, MAY_BE_NEARER)
    reach[loaded[(margin > _NEAR_THE_LIMIT[0]) & (margin < _NEAR_THE_LIMIT[1])]] = REACH
    return reach


def _on_planes_of(other: Descent, row_of: Indices, problems: Problems, found: Solutions) -> Descent | None:
    """The searches that seem to end nearer than `found`, on the planes of the nearest of `other`.

    `row_of` has the row in `problems` for each of the other's, or −1 where there is none.
    """
    theirs = other.nearest(row_of >= 0)
    ways = moved_to(problems.space, other.problems.ground_of(theirs)).ways
    row, way = row_of[theirs.row], np.arange(len(theirs.row))
    estimated = problems.estimated(row, ways, way)
    to_beat = least_by(found.rows.check, found.beta, len(problems.rows.check)) - _NEARER
    if (nearer := np.flatnonzero((estimated.beta < to_beat[row]) & (to_beat[row] > 0))).size:
        # One that ends where its row's nearest does is that same failure.
        apart = np.linalg.norm(estimated.u[nearer] - found.least().u.T[row[nearer]], axis=1)
        nearer = nearer[~(apart < _SAME_WAY * to_beat[row[nearer]])]
    if not nearer.size:
        return None
    return Descent(problems, Searches(row, ways.planes, ways.points, estimated).take(nearer), to_beat=to_beat)


def _unloaded_beta(batch: Batch, sides: Sides, documented: list[Ground]) -> Array:
    """β_admissible of sides that no design combination loads: their β with no resistance, up to a usual
    one."""
    betas = [Problems(space, space.state, sides.rows).reversals(sides.direction) for space, *_ in documented]
    return np.clip(np.max(betas, axis=0), -BETA_LIMIT, unloaded_cap(batch))
