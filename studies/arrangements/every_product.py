"""The phases by trying every product of factors and arrangements, listed here from DB-SE 4.2.2."""

from itertools import product

import numpy as np

from assessment.phases.batch import Batch
from assessment.phases.form import grounds_of, solve_sides
from assessment.phases.indexing import least_by
from assessment.phases.limit_state import Rows
from assessment.phases.planes.problems import Problems
from assessment.phases.planes.seeds import first_ways
from assessment.phases.planes.sharing import completed
from assessment.phases.planes.space import Space
from assessment.phases.planes.ways import Ground, moved_to
from assessment.phases.results import BETA_BOUND
from assessment.phases.sides import both_sides
from assessment.phases.starts import started
from assessment.phases.survey import survey

LOW, HIGH, LEADS = range(3)


def _factors(batch: Batch, name: str, gamma: dict | None) -> list[float | None]:
    """In each role, or None if it has no such role. With no `gamma`, those of phase 3."""
    action, kind = batch.basis.building.actions[name], batch.situation.kind
    if action.is_variable:
        psi = action.psi
        if kind == "persistent":
            return [0, 1, 1] if gamma is None else [0, gamma[name] * psi.combination, gamma[name]]
        return [0, psi.quasi_permanent, psi.frequent if kind == "accidental" else None]
    if gamma is None or kind == "seismic" or not action.is_permanent:
        return [None, 1, None]
    return [action.gamma.favourable, gamma[name], None] if kind == "persistent" else [0, 1, None]


def _is_allowed(batch: Batch, roles: dict[str, int]) -> bool:
    actions = batch.basis.building.actions
    present = {name: actions[name] for name, role in roles.items() if role and actions[name].is_variable}
    if any(other in present for action in present.values() for other in action.excludes):
        return False
    family = {n: n if each.independent else (each.kind, each.category) for n, each in present.items()}
    leading = {family[name] for name in present if roles[name] == LEADS}
    if not leading:
        return not present or batch.situation.kind == "seismic"
    return len(leading) == 1 and all(roles[name] == LEADS for name in present if family[name] in leading)


def products(batch: Batch, gamma: dict | None) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The role, the factor and the arrangement of each action in every case, each as (actions, cases)."""
    names, found = batch.cases.actions, []
    factors = [_factors(batch, name, gamma) for name in names]
    for roles in product(*([role for role in range(3) if each[role] is not None] for each in factors)):
        if _is_allowed(batch, dict(zip(names, roles, strict=True))):
            own = np.array([each[role] for each, role in zip(factors, roles, strict=True)], dtype=float)
            arranged = np.indices(np.where(own > 0, batch.cases.columns.counts, 1)).reshape(len(names), -1)
            same = np.ones(arranged.shape[1], dtype=int)
            found.append((np.outer(roles * (own > 0), same), np.outer(own, same), arranged))
    return tuple(np.hstack(each) for each in zip(*found, strict=True))


def utilisation(batch: Batch, check: int, listed: tuple, partial_factors: dict) -> float:
    """Of phase 1 or 2, with the `products` for its factors."""
    group, (_, factors, arranged), knowledge = batch.group, listed, batch.group.updated
    stations, forces = group.take(np.array([check])).stations, 0.0
    for name, factor, arrangement in zip(batch.cases.actions, factors, arranged, strict=True):
        size = knowledge.loads[name].representative if name in knowledge.loads else 1.0
        forces += size * factor[:, None, None] * batch.acting.effects[name][..., stations][arrangement]
    forces = np.hstack(list(forces.T))
    strengths = {name: each.representative for name, each in knowledge.strengths.items()}
    rows, changes = np.full(forces.shape[1], group.rows[check]), knowledge.representative_changes
    return group.resistance.utilisation(rows, forces, strengths, gamma=partial_factors, changes=changes).max()


def _first(space: Space, check: int) -> Ground:
    return Ground(space, completed(first_ways(space, np.array([check])))[0])


def reliability(batch: Batch, check: int, listed: tuple, within: float) -> tuple[float, float, float]:
    """The least margin, its β and the least β, by FORM on each side of every row that may fail `within`."""
    cases = np.unique(batch.random_cases.case_of(listed[0], listed[2]), axis=0)
    stations = batch.group.take(np.array([check])).stations
    station = np.repeat(stations, len(cases))
    sides = both_sides(batch, Rows(np.full(len(station), check), station, np.tile(cases, (len(stations), 1))))
    sides = sides.take(np.isfinite(sides.scale) & sides.direction.any(axis=0))
    grounds = grounds_of(
        batch, completed(survey(Space(batch.real), checks := np.array([check]))).ground, checks
    )
    grounds = [
        each._replace(ways=each.ways.joined(moved_to(each.space, _first(grounds[0].space, check)).ways))
        for each in grounds
    ]
    searches = started(Problems(grounds[0].space, sides.real(batch.real), sides.own_rows), grounds[0])
    sides = sides.take(least_by(searches.row, searches.found.beta, len(sides)) < within + 1)
    if not len(sides):
        return np.inf, BETA_BOUND, BETA_BOUND
    form = completed(solve_sides(batch, sides, None, 0, grounds))
    beta = form.real.best.beta
    margin = np.where(beta < BETA_BOUND, np.nan_to_num(form.margin, nan=np.inf), np.inf)
    return margin.min(), min(beta[margin.argmin()], BETA_BOUND), min(np.nanmin(beta), BETA_BOUND)
