"""The rigid-plastic collapse of a model in bending, under the design loads and at the design strengths.

It takes no account of shear, of buckling, or of how far the hinges can turn, and so it decides nothing.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from assessment.core.arrays import Array, Indices, Mask
from assessment.demand import Demand
from assessment.demand.skeleton import Skeleton
from assessment.evidence.as_built import AsBuilt
from assessment.mechanics.plastic import Conditions, collapse
from assessment.mechanics.section.model import Sections, poles
from assessment.mechanics.section.states import ultimate_state
from assessment.phases.redistribution.points import M_LATERAL, M, N, Points
from assessment.phases.redistribution.sections import DesignSections
from assessment.phases.redistribution.shakedown import Shakedown

_LEVELS = 48
_DIAGONAL = 0.5 ** (1 / 1.5)
"""Of each moment, where a column bends equally about both axes: EN 1992-1-1:2004 eq. 5.39, a = 1.5."""
_MOST_MEMBERS = {True: 100, False: 40}
"""In a plane frame, and in a structure."""
_MEMBERS_TIMES_CASES, _MOST_CASES = 500, 12
_PART_OF_THE_WORK = 0.01


@dataclass(frozen=True, kw_only=True)
class MechanismHinge:
    member: str
    """The member's id."""
    x_m: float
    """The distance from its start, in m."""
    sense: str
    """`sagging` or `hogging`; `axial` where a column is crushed or pulled apart."""
    work: float
    """Its part of the work that the mechanism's hinges do."""


def plastic_collapse(demand: Demand, work: Shakedown) -> tuple[float, tuple[MechanismHinge, ...]]:
    """The least factor over the combinations that load some section most, and its mechanism."""
    points, skeleton = work.points, work.points.skeleton
    inside = _searched(work)
    point, normals, limits = _yield_conditions(points, work.sections, inside)
    member, ratio = points.member[point], points.ratio[point]
    # The forces of a member are N, M at each end, and the lateral moment at each end.
    values = np.column_stack(
        [normals[:, 0], *(normals[:, k] * part for k in (1, 2) for part in (1 - ratio, ratio))]
    )
    columns = 6 * member[:, None] + np.arange(5)
    equilibrium = skeleton.equilibrium()
    shape = len(point), equilibrium.shape[1]
    matrix = sparse.csr_array(
        (values.ravel(), (np.repeat(np.arange(len(point)), 5), columns.ravel())), shape=shape
    )
    matrix.eliminate_zeros()
    is_free = np.ones((len(skeleton.members), 6), dtype=bool)
    is_free[:, 1:3], is_free[:, 5] = ~skeleton.released, False
    is_free[:, 3:5] = [[bar.kind == "column" and not skeleton.is_plane] for bar in skeleton.members]
    kept = np.append(np.flatnonzero(is_free & inside[:, None]), np.arange(is_free.size, shape[1]))
    # The members that are left out are rigid, so they balance whatever reaches their joints.
    is_held = abs(equilibrium[:, np.flatnonzero(is_free & ~inside[:, None])]).sum(axis=1) > 1e-9
    equilibrium = equilibrium[np.flatnonzero(~is_held)]
    groups = (member * 3 + np.rint(2 * ratio).astype(np.intp)) * 2 + (normals[:, 1] < 0)
    # A coarse outline of every section's limits, so that the first answer is already near.
    face = np.arange(len(point)) - np.searchsorted(point, point)
    is_likely = np.where(points.is_column[point], face % 6 == 0, ~points.is_added[point] | (point % 6 == 0))
    conditions = Conditions(equilibrium[:, kept], matrix[:, kept], limits, groups)
    cases = [(normals * forces[:, point].T).sum(axis=1) for forces in _cases(demand, work)]
    worst = collapse(conditions, cases, np.flatnonzero(is_likely))
    hinges: dict[int, tuple[int, float]] = {}
    for row in np.flatnonzero(worst.work > 0).tolist():
        first, part = hinges.get(groups[row], (row, 0.0))
        hinges[groups[row]] = first, part + float(worst.work[row])
    mechanism = tuple(
        MechanismHinge(
            member=skeleton.members[member[row]].id,
            x_m=float(points.x_m[point[row]]),
            sense="axial" if abs(normals[row, 0]) > 0.7 else "sagging" if normals[row, 1] >= 0 else "hogging",
            work=part,
        )
        for row, part in hinges.values()
        if part > _PART_OF_THE_WORK * min(1, 10 / len(hinges))
    )
    return worst.factor, mechanism


def is_searched_whole(skeleton: Skeleton) -> bool:
    """The linear programme grows much faster than the model, so a large one is searched only in part."""
    return len(skeleton.members) <= _MOST_MEMBERS[skeleton.is_plane]


def _searched(work: Shakedown) -> Mask:
    """The members that may have a hinge: all, or those most used both ways with their neighbours."""
    skeleton, segments, elastic = work.points.skeleton, work.segments, work.elastic
    inside = np.full(len(skeleton.members), is_searched_whole(skeleton))
    used = np.zeros((len(inside), 2))
    hogs = (segments.sense[elastic.segment] < 0).astype(np.intp)
    np.maximum.at(used, (segments.member[elastic.segment], hogs), elastic.utilisation)
    for member in np.argsort(-(used.sum(axis=1) + used.max(axis=1)), kind="stable").tolist():
        if inside.sum() >= _MOST_MEMBERS[skeleton.is_plane]:
            break
        inside |= np.isin(skeleton.joints, skeleton.joints[member]).any(axis=1)
    return inside


def _cases(demand: Demand, work: Shakedown) -> Iterator[Array]:
    """(N, M and lateral M, points): every span loaded, and then what loads the worst sections most."""
    points, loads = work.points, work.loads
    found = points.skeleton.first_order_at(points.member, points.x_m)
    effects = []
    for name in loads.actions:
        own = found.get(name, np.zeros((1, M_LATERAL + 1, len(points))))
        own = np.pad(own, ((0, 0), (0, max(M_LATERAL + 1 - own.shape[1], 0)), (0, 0)))
        effects.append(own[:, [N, M, M_LATERAL]] * demand.scales.get(name, 1.0))
    sizes = np.array([np.abs(each[0, 1]).sum() for each in effects])
    cases = {(tuple(loads.worst_factors(sizes)), (0,) * len(effects)): None}
    most = int(np.clip(_MEMBERS_TIMES_CASES // len(points.skeleton.members), 3, _MOST_CASES))
    elastic = work.elastic
    for row in np.argsort(-elastic.utilisation).tolist():
        moments = [np.sign(elastic.forces[M, row]) * each[:, 1, elastic.point[row]] for each in effects]
        factors = tuple(loads.worst_factors(np.array([each.max() for each in moments])))
        rows = tuple(int(each.argmax()) if on else 0 for each, on in zip(moments, factors, strict=True))
        cases[factors, rows] = None
        if len(cases) == most:
            break
    for factors, rows in cases:
        yield np.tensordot(factors, [e[r] for e, r in zip(effects, rows, strict=True)], 1)


def _yield_conditions(points: Points, sections: DesignSections, inside: Mask) -> tuple[Indices, Array, Array]:
    """The point of each condition, its weights on N, M and the lateral M, and its limit."""
    parts = []
    for is_column in (False, True):
        which = np.flatnonzero(inside[points.member] & ~points.is_shifted & (points.is_column == is_column))
        for built, rows in sections.by_section(points.place[which]):
            faces = (
                _column_faces(sections, built, points.skeleton.is_plane)
                if is_column
                else _beam_faces(sections, built)
            )
            faces[:, 3] *= sections.stack(built).monolithic[0]
            parts.append(
                np.column_stack([np.repeat(which[rows], len(faces)), np.tile(faces, (len(rows), 1))])
            )
    table = np.vstack(parts)
    table = table[np.argsort(table[:, 0], kind="stable")]
    return table[:, 0].astype(np.intp), table[:, 1:4], table[:, 4]


def _moments_knm(section: Sections, N_n: Array, sense: float) -> Array:
    """A section whose CFRP comes off still has its bars."""
    senses = np.full(len(N_n), sense)
    found = [sense * ultimate_state(each, N_n, senses).moment for each in (section, section.without_sheets())]
    return np.asarray(sense * np.nan_to_num(np.fmax(*found)) / 1e6)


def _beam_faces(sections: DesignSections, built: AsBuilt) -> Array:
    """With no credit for the axial force."""
    one = sections.copies(built, 1)
    return np.array([[0, s, 0, max(s * _moments_knm(one, np.zeros(1), s)[0], 0.0)] for s in (1.0, -1.0)])


def _column_faces(sections: DesignSections, built: AsBuilt, is_plane: bool) -> Array:
    """The faces of a polyhedron within the diagram of interaction. N counts at a lever of one depth."""
    from scipy.spatial import ConvexHull

    copies = sections.copies(built, _LEVELS if is_plane else _LEVELS // 4)
    pull, _, push, _ = poles(copies)[:, 0]
    N_n = np.interp(np.linspace(1e-6, 1 - 1e-6, len(copies.height)), (0, 1), (pull, push))
    lever_m = built.h_mm / 1e3
    level, moments = lever_m * N_n / 1e3, [_moments_knm(copies, N_n, sense) for sense in (1.0, -1.0)]
    if is_plane:
        faces = np.insert(
            ConvexHull(np.hstack([[level, each] for each in moments]).T).equations, 2, 0.0, axis=1
        )
        faces = faces[np.argsort(np.arctan2(faces[:, 0], faces[:, 1]))]
    else:
        turned = copies if copies.is_round else sections.copies(built, len(N_n), by_bar=True).turned()
        across = _moments_knm(turned, N_n, 1.0)
        parts = ((1, 0), (_DIAGONAL, _DIAGONAL), (_DIAGONAL, -_DIAGONAL), (0, 1), (0, -1))
        corners = np.hstack([[level, a * each, b * across] for each in moments for a, b in parts])
        faces = np.unique(ConvexHull(corners.T).equations.round(9), axis=0)
    return np.asarray(faces * [lever_m, 1, 1, -1])
