"""Small groups that differ only in their zone, merged into one.

A batch makes thousands of array operations, however few its checks. So five zones in one batch take little
longer than one of them alone.
"""

from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np

from assessment.evidence.estimate import ByZone
from assessment.phases.groups import Group

_MOST_CHECKS = 800
"""Past about this many, a batch's time goes with its checks, and separate ones are easier to share out."""


def merge_zones(groups: Sequence[Group]) -> list[Group]:
    """The same checks, in as few groups as are worth making."""
    runs: list[list[Group]] = []
    growing: dict[Hashable, list[Group]] = {}
    for group in groups:
        run = growing.get(kind := _kind(group))
        if run is None or sum(map(len, run)) + len(group) > _MOST_CHECKS:
            runs.append(run := [])
            growing[kind] = run
        run.append(group)
    return [_merged(run) if len(run) > 1 else run[0] for run in runs]


def _kind(group: Group) -> Hashable:
    """The first planes of phase 3 depend on the family of each distribution, so that must be the same too."""
    geometry = group.updated.geometry
    families = tuple(type(each.distribution) for each in group.updated.strengths.values())
    return id(group.resistance), id(geometry) if geometry.variables or geometry.corroding else None, families


def _merged(parts: Sequence[Group]) -> Group:
    first = parts[0]
    rows = np.concatenate([part.rows for part in parts])
    of_row = np.zeros(rows.max() + 1, dtype=np.intp)
    of_row[rows] = np.repeat(np.arange(len(parts)), [len(part) for part in parts])
    by_zone = {
        name: ByZone(tuple(part.updated.strengths[name] for part in parts), of_row)
        for name, estimate in first.updated.strengths.items()
        if any(part.updated.strengths[name] is not estimate for part in parts)
    }
    return replace(
        first,
        rows=rows,
        places=np.concatenate([part.places for part in parts]),
        first_station=np.concatenate([part.first_station for part in parts]),
        station_count=np.concatenate([part.station_count for part in parts]),
        updated=replace(first.updated, by_zone=by_zone),
        parts=tuple(parts),
    )
