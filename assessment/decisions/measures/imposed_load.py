"""The largest imposed load that is adequate (DB-SE D.8.2)."""

import math
from bisect import bisect_left
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace

from assessment.core.doubts import Doubt, still_open
from assessment.core.verdicts import Verdict
from assessment.decisions.measures.heavier_load import is_in_doubt_under, with_imposed_load
from assessment.phases import Check, Verification, verify
from assessment.phases.reliance import may_rely
from assessment.phases.results import SituationKind

STEPS = 100
"""The factor is found in hundredths, rounded down."""
LARGEST_FACTOR = 3.0
_NO_LOAD = 1e-6
_WATCHED = 3
_USUAL_SLOPE = -0.02
_SECANT_TRIALS = 6
_BETA_A_UTILISATION = 6.0
_CLEAR_MARGIN = 0.25


@dataclass(frozen=True, kw_only=True)
class ImposedLoadLimit:
    """In the persistent situation. Past the file's load, it also fails no accidental check that passes."""

    factor: float | None
    """On every imposed action of the file. None if the building is inadequate even without them."""
    governing_member: str | None
    """The id of the member that sets the limit, if a member does."""
    is_bound: bool
    """The search stopped at `factor`, which is still adequate."""
    stability_governs: bool = False
    """Whether the building's stability sets the limit, and not a member."""


def largest_imposed_load(
    verification: Verification,
    is_stable: Callable[[float], bool] = lambda _factor: True,
    doubts: Collection[Doubt] = (),
    at_one_load: Collection[Verdict] = (),
) -> ImposedLoadLimit | None:
    """None where there is no imposed load, or while a doubt on the persistent situation is open.

    `is_stable` says whether the building keeps its equilibrium under a factor on the imposed loads.
    `doubts` are those of other analyses, beside the verification's own. `at_one_load` are the verdicts of
    analyses known only under the file's load. They admit no heavier load, and none at all unless they pass.
    """
    building = verification.basis.building
    checks = [check for check in verification.checks if check.situation == "persistent"]
    persistent = [doubt for doubt in (*verification.doubts, *doubts) if doubt.situation == "persistent"]
    if not checks or still_open(persistent) or set(at_one_load) - {"adequate"}:
        return None
    if not any(action.kind == "imposed" for action in building.actions.values()):
        return None
    failing = _not_adequate(checks)
    # Under a smaller load only the members that fail, or nearly do, need checking again.
    concerned = {check.member for check in checks if not _is_clear(check)} if failing else None
    watched = _worst_members(checks)
    # An answer to a doubt covers its figures under the file's loads, and no more.
    largest = STEPS if persistent or at_one_load else round(LARGEST_FACTOR * STEPS)
    low, high = (-1, STEPS) if failing else (STEPS, largest + 1)
    governing = failing[0].member if failing else None
    trial = STEPS, _least_margin(checks)
    while True:
        step, member = _last_adequate(verification, watched, low, high, [trial])
        governing = member or governing
        if step == low:
            break
        others = _not_adequate(_checks_under(verification, step, concerned))
        if not others:
            break
        watched, high, governing = _worst_members(others), step, others[0].member
        trial = step, _least_margin(others)
    if step > STEPS and is_in_doubt_under(verification, step / STEPS):
        heavier = range(STEPS + 1, step)
        step = STEPS + bisect_left(heavier, True, key=lambda at: is_in_doubt_under(verification, at / STEPS))
        governing = None
    if step > STEPS and (struck := _lost_in_an_accident(verification, step)):
        heavier = range(STEPS + 1, step)
        step = STEPS + bisect_left(heavier, True, key=lambda at: bool(_lost_in_an_accident(verification, at)))
        governing = (_lost_in_an_accident(verification, step + 1) or struck)[0].member
    if step != STEPS and step >= 0 and _rests_on_a_relief(verification, step):
        lighter = range(STEPS + 1 if step > STEPS else 0, step)
        kept = bisect_left(lighter, True, key=lambda at: bool(_rests_on_a_relief(verification, at)))
        step = lighter.start + kept - 1
        governing = next(iter(_rests_on_a_relief(verification, step + 1)), governing)
    overturns = step >= 0 and not is_stable(step / STEPS)
    if overturns:
        step, governing = bisect_left(range(step), True, key=lambda at: not is_stable(at / STEPS)) - 1, None
    return ImposedLoadLimit(
        factor=None if step < 0 else step / STEPS,
        governing_member=governing,
        is_bound=governing is None and not overturns,
        stability_governs=overturns,
    )


def _last_adequate(
    verification: Verification, members: set[str], low: int, high: int, trials: list[tuple[int, float]]
) -> tuple[int, str | None]:
    """The last step before `high` at which `members` are adequate, and the one that then fails.

    `trials` holds a step already tried, with its margin. Each trial is dear, so the next is found by secant.
    """
    governing = None
    while high - low > 1:
        step, margin = trials[-1]
        slope = _USUAL_SLOPE if len(trials) == 1 else (margin - trials[-2][1]) / (step - trials[-2][0])
        guess = step - margin / slope if slope < 0 and len(trials) <= _SECANT_TRIALS else math.nan
        step = min(max(math.floor(guess), low + 1), high - 1) if math.isfinite(guess) else (low + high) // 2
        checks = _checks_under(verification, step, members)
        trials.append((step, _least_margin(checks)))
        if failing := _not_adequate(checks):
            high, governing = step, failing[0].member
        else:
            low = step
    return low, governing


def _least_margin(checks: Collection[Check]) -> float:
    """In β or, without phase 3, its rough equal in utilisation."""
    worst = min(checks, key=lambda check: check.severity)
    if worst.phase3 is None:
        return _BETA_A_UTILISATION * (1 - (worst.phase2 or worst.phase1).utilisation)
    return math.nan if worst.phase3.margin is None else worst.phase3.margin


def _lost_in_an_accident(verification: Verification, step: int) -> list[Check]:
    """The checks that do not pass under that load, of members that pass every accident under the file's."""
    checks = [check for check in verification.checks if check.situation == "accidental"]
    members = {check.member for check in checks} - {check.member for check in _not_adequate(checks)}
    return _not_adequate(_verified_under(verification, step, members, "accidental").checks) if members else []


def _rests_on_a_relief(verification: Verification, step: int) -> list[str]:
    """The members whose pass under that load would be doubted, for the file's own models or factors."""
    if not may_rely(verification.basis, verification.last_phase):
        return []
    doubts = still_open(_verified_under(verification, step, None).doubts)
    return [member for doubt in doubts if doubt.kind in ("models", "relief") for member in doubt.figures]


def _checks_under(
    verification: Verification, step: int, members: Collection[str] | None
) -> tuple[Check, ...]:
    return _verified_under(verification, step, members).checks


def _verified_under(
    verification: Verification,
    step: int,
    members: Collection[str] | None,
    situation: SituationKind = "persistent",
) -> Verification:
    basis, demand, factor = verification.basis, verification.demand, max(step / STEPS, _NO_LOAD)
    imposed = {name for name, action in basis.building.actions.items() if action.kind == "imposed"}
    # A test load is given over the file's characteristic load, and must stay the same load.
    load_tests = tuple(
        test.model_copy(update={"load_factor": test.load_factor / factor}) if test.action in imposed else test
        for test in basis.building.load_tests
        if test.status == "survived"
    )
    building = basis.building.model_copy(update={"load_tests": load_tests})
    return verify(
        building,
        last_phase=verification.last_phase,
        seed=verification.seed,
        members=members,
        situations=[situation],
        basis=replace(basis, building=building),
        demand=with_imposed_load(building, demand, factor),
    )


def _not_adequate(checks: Collection[Check]) -> list[Check]:
    return sorted(
        (check for check in checks if check.verdict != "adequate"), key=lambda check: check.severity
    )


def _is_clear(check: Check) -> bool:
    margin = None if check.phase3 is None else check.phase3.margin
    return check.verdict == "adequate" and (math.inf if margin is None else margin) > _CLEAR_MARGIN


def _worst_members(checks: Collection[Check]) -> set[str]:
    ranked = dict.fromkeys(check.member for check in sorted(checks, key=lambda check: check.severity))
    return set(list(ranked)[:_WATCHED])
