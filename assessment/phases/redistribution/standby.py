"""Sections that yield only while some of the hinges stay elastic. They are hinges too, on standby."""

import numpy as np

from assessment.core.arrays import Array, Indices
from assessment.mechanics.plastic import least_rotations
from assessment.phases.redistribution.envelope import extreme_rotations
from assessment.phases.redistribution.hinges import Hinges
from assessment.phases.redistribution.points import M
from assessment.phases.redistribution.sections import DesignSections
from assessment.phases.redistribution.segments import Segments, Worst

_FAINT = 1e-3
"""Of a section's moment. Hinges that change it by less are ignored."""


def at_their_worst(segments: Segments, sections: DesignSections, elastic: Worst, turning: Hinges) -> Worst:
    """The sections that may be on standby, with their forces. None of them turns in the hinges' own field."""
    points = segments.points
    is_open = np.isfinite(elastic.utilisation)
    is_open &= ~np.isin(segments.site[elastic.segment], segments.site[turning.segment])
    is_column = points.is_column[elastic.point]
    columns = np.flatnonzero(is_open & is_column & points.skeleton.is_plane)
    beams = np.flatnonzero(is_open & ~is_column & (elastic.utilisation > 1))
    rows = np.concatenate([columns, beams])
    forces = np.hstack(
        [
            _in_the_envelope(segments, elastic, turning, columns),
            _under_own_loads(segments, elastic, turning, beams),
        ]
    )
    segment = elastic.segment[rows]
    used = sections.utilisation(segments.place[segment], forces) if rows.size else np.zeros(0)
    # A beam needs no hinge until it yields, since its bending is checked in the hinges' field.
    kept = is_column[rows] | (used > 1)
    return Worst(segment[kept], elastic.point[rows[kept]], forces[:, kept], used[kept])


def _in_the_envelope(segments: Segments, elastic: Worst, turning: Hinges, rows: Indices) -> Array:
    """The ends of columns, with each hinge yielding or staying elastic, whichever is worse."""
    forces, influence = (
        elastic.forces[:, rows],
        segments.points.along(turning.kinks.total, elastic.point[rows]),
    )
    for row, sense in enumerate(segments.sense[elastic.segment[rows]].tolist()):
        own, towards = influence[..., [row]], sense * np.eye(len(forces))[[M]]
        if np.abs(own[:, M, 0]) @ turning.rotations > _FAINT * abs(forces[M, row]):
            rotations = extreme_rotations(turning.kinks.stiffness, turning.rotations, own, towards)
            forces[:, row] += rotations.ravel() @ own[..., 0]
    return forces


def _under_own_loads(segments: Segments, elastic: Worst, turning: Hinges, rows: Indices) -> Array:
    """Sections of beams if their worst loads come first, so that only the hinges that those turn help them.

    One hinge relieves both corners of a portal. But the wind may first blow from the other side.
    """
    points, loads = segments.points, segments.loads
    forces, influence = elastic.forces[:, rows], points.along(turning.kinks.total, elastic.point[rows])
    moments = [points.effects[name][:, M] for name in loads.actions]
    for row, (segment, point) in enumerate(zip(elastic.segment[rows], elastic.point[rows], strict=True)):
        sense, at = segments.sense[segment], np.append(point, turning.point)
        arranged = np.array([each[(sense * each[:, point]).argmax(), at] for each in moments])
        design = loads.worst_factors(sense * arranged[:, 0]) @ arranged[:, 1:]
        excess = turning.kinks.sense * design - turning.resisted_knm
        rotations = least_rotations(turning.kinks.stiffness, excess)
        forces[:, row] += rotations @ influence[..., row]
    return forces
