"""The checks whose verdict a campaign could change, with their design points and the β that each lacks."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from assessment.core.arrays import Array
from assessment.demand import Demand
from assessment.phases import Check, Verification
from assessment.phases.batch import Batch
from assessment.phases.face_shear import with_shear_at_d
from assessment.phases.form import solve_sides
from assessment.phases.groups import check_groups
from assessment.phases.life_safety import is_relieved, life_safety_shortfall
from assessment.phases.limit_state import LimitState, Rows, limit_state
from assessment.phases.planes.sharing import completed
from assessment.phases.search import Solutions
from assessment.phases.sides import both_sides
from assessment.phases.situations import design_situations

MAX_CHECKS = 400
_AT_RISK = 0.75
"""A check that passes by more β than this is taken to pass after any campaign."""
_SLACK = 0.3
"""In β, for what α does not show, such as the mass that an earthquake moves."""


@dataclass(frozen=True)
class Examined:
    """Checks that share a limit state."""

    checks: list[Check]
    state: LimitState
    points: Solutions
    shortfall: Array
    """Negative for a check that passes."""


def choose_checks(verification: Verification) -> tuple[list[Check], int, bool]:
    """Those to examine, how many more a campaign might change, and whether some fail beyond all hope."""
    measurable = {*verification.basis.materials, *verification.basis.loads}
    near, hopeless = [], []
    for check in verification.checks:
        found = check.phase3
        if found is None or found.margin is None or found.beta is None:
            continue
        shares = [abs(alpha) for name, alpha in found.alpha.items() if name in measurable]
        # From its design value to three deviations on the other side of its median, every variable at once.
        reach = sum(share * (share * abs(found.beta) + 3) for share in shares) + _SLACK
        if found.margin < -reach and found.alpha:
            hopeless.append((found.margin, check))
        elif found.margin < min(reach, _AT_RISK) or check.verdict != "adequate":
            near.append((found.margin, check))
    near.sort(key=lambda entry: entry[0])
    # The worst decide the verdict, and those nearest their limit are the likeliest to change.
    worst, others = near[: MAX_CHECKS // 2], sorted(near[MAX_CHECKS // 2 :], key=lambda entry: abs(entry[0]))
    closest = sorted(hopeless, key=lambda entry: entry[0])[-1:]
    chosen = [check for _, check in worst + others[: MAX_CHECKS // 2] + closest]
    return chosen, max(len(near) - MAX_CHECKS, 0), bool(hopeless)


def examine(verification: Verification, checks: Sequence[Check]) -> Iterator[Examined]:
    """From the design points that phase 3 found, on the effects that each check was made on."""
    demands: dict[int, Demand] = {}
    made_on: dict[int, dict[tuple[object, ...], Check]] = defaultdict(dict)
    for check in checks:
        demand = verification.demand_of(check)
        demands[id(demand)] = demand
        made_on[id(demand)][check.member, check.place, check.mode, check.situation, check.event] = check
    basis = verification.basis
    for number, by_key in made_on.items():
        demand = demands[number]
        groups = check_groups(basis, demand, frozenset(check.member for check in by_key.values()))
        effects = with_shear_at_d(basis, demand) if demand is verification.demand else demand
        for group, situation in product(groups, design_situations(basis.building)):
            places = Batch(basis, effects, group, situation).places
            keys = [(p.member, p.name, group.mode, situation.kind, situation.event) for p in places]
            if rows := [row for row, key in enumerate(keys) if key in by_key]:
                batch = Batch(basis, effects, group.take(np.array(rows)), situation)
                yield _examined(batch, [by_key[keys[row]] for row in rows], verification.seed)


def _examined(batch: Batch, checks: list[Check], seed: int) -> Examined:
    """Each check stands or falls with its governing side."""
    results = [check.phase3 for check in checks if check.phase3]
    kept = [result._found for result in results if result._found]
    station, case, side, u = (
        np.array([getattr(found, name)[row] for found, row in kept])
        for name in ("station", "case", "side", "u")
    )
    rows = Rows(np.arange(len(checks)), station, case)
    state = limit_state(
        batch.basis,
        batch.random_cases,
        batch.group,
        batch.situation,
        knowledge=batch.group.updated,
        resistance_models=[check.resistance_model for check in checks],
    )
    alpha = np.array([[result.alpha.get(name, np.nan) for result in results] for name in state.names])
    beta = np.array([result.form_beta for result in results], dtype=float)
    points = Solutions.without_normals(rows, beta, alpha, u.T, state)
    shortfall = -np.array([result.margin for result in results], dtype=float)
    if is_relieved(batch):
        shortfall = np.fmax(shortfall, _life_shortfall(batch, points, side.T, seed))
    passes = np.array([check.verdict == "adequate" for check in checks])
    shortfall = np.where(passes, np.minimum(shortfall, 0.0), np.maximum(shortfall, 1e-6))
    return Examined(checks, state.on_sides(rows.check, side.T), points, shortfall)


def _life_shortfall(batch: Batch, points: Solutions, side: Array, seed: int) -> Array:
    """What C.6 and C.7 ask of those sides. Phase 3 finds that only for the sides that pass otherwise."""
    sides, each = both_sides(batch, points.rows), points.rows.check
    sides = sides.take(each + len(each) * ((side * sides.direction[:, each]).sum(axis=0) < 0))
    form = completed(solve_sides(batch, sides, points, seed))
    return life_safety_shortfall(form, form.real.best.beta, form.admissible, np.isfinite(form.margin))
