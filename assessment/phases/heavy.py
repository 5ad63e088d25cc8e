"""The rows that phase 1 loads most. Their strict design may have so high a β that they fail far from
failure."""

from itertools import combinations

import numpy as np

from assessment.core.arrays import Array, Indices, Mask
from assessment.phases.batch import Batch
from assessment.phases.cases.extremes import axes_of, extreme_cases
from assessment.phases.groups import every_station
from assessment.phases.indexing import least_of_each
from assessment.phases.limit_state import Rows
from assessment.phases.partial_factors import design_effects

_NEAR_THE_LIMIT = 0.7
"""A utilisation in phase 1."""


def failing_forces(batch: Batch, checks: Indices) -> Array:
    """A column for each check: its design forces if it fails phase 1, or else NaN."""
    return np.where(batch.phase1.value[checks] > 1, batch.phase1.forces[:, checks], np.nan)


def heavy_rows(batch: Batch, checks: Indices, is_wanted: Mask) -> tuple[Rows, Array]:
    """With their design forces: the case of phase 1 where it is above 1, or where the check `is_wanted`.

    Eq. 4.4 leaves out a favourable weight, so in an accident the design forces may lie far from any likely
    failure. There, a check near its limit also has the extreme design case in every direction.
    """
    worst, cases, mode = batch.phase1.take(checks), batch.cases, batch.group.failure_mode
    rows = Rows(checks, worst.station, worst.case).take(is_wanted | (worst.value > 1))
    near = checks[worst.value > _NEAR_THE_LIMIT]
    if batch.situation.kind == "accidental" and near.size:
        item, station = every_station(batch.group, near)
        axes = [axis for axis in axes_of(cases, mode) * mode.side_weights.T if axis.any()]
        for direction in axes + [one + other for one, other in combinations(axes, 2) if not one @ other]:
            each, case = extreme_cases(cases, station, direction[None, :, None] * np.ones(len(station)))
            best = least_of_each(
                -direction @ design_effects(cases, worst.knowledge, station[each], case), item[each]
            )
            rows = rows.joined(Rows(near, station[each[best]], case[best]))
    forces = design_effects(cases, worst.knowledge, rows.station, rows.case)
    return rows._replace(case=batch.as_random(rows.case)), forces
