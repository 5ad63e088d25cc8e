"""The largest imposed load that is adequate (DB-SE D.8.2)."""

import heapq
import math
from bisect import bisect_left
from collections.abc import Callable, Collection, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass

from assessment.core.doubts import Doubt, still_open
from assessment.core.progress import SEARCHING, Progress, unreported
from assessment.core.verdicts import Verdict
from assessment.decisions.measures.heavier_load import imposed_actions, is_in_doubt_under
from assessment.decisions.measures.load_trials import STEPS, LoadTrials, margin_of
from assessment.phases import Check, Verification
from assessment.phases.load_limits import admits_a_load, limiting_doubts, to_be_searched
from assessment.phases.redistribution.procedure import may_redistribute
from assessment.phases.reliance import may_rely

LARGEST_FACTOR = 3.0
_WATCHED = 3
"""The search follows this many members, and only its answer is tried on the others."""
_FORECAST_CHECKS = 500
_SECANT_TRIALS = 6
_CLEAR_MARGIN = 0.25
_YIELDED = 0.98


@dataclass(frozen=True, kw_only=True)
class ImposedLoadLimit:
    """In the persistent situation. Past the file's load, it also fails no accidental check that passes."""

    factor: float | None
    """On the imposed actions, in hundredths rounded down. None if it fails even without them."""
    governing_member: str | None
    """The id of the member that sets the limit, if a member does."""
    is_bound: bool
    """The search stopped at `factor`, which is still adequate."""
    stability_governs: bool = False
    """Whether the building's stability sets the limit, and not a member."""
    governing_place: str | None = None
    """The place of the check that sets the limit, if a check does."""
    governing_mode: str | None = None
    """The failure mode of that check."""


def largest_imposed_load(
    verification: Verification,
    is_stable: Callable[[float], bool] = lambda _factor: True,
    doubts: Collection[Doubt] = (),
    at_one_load: Collection[Verdict] = (),
    *,
    actions: Collection[str] | None = None,
    members: Collection[str] | None = None,
    executor: Executor | None = None,
    progress: Progress = unreported,
) -> ImposedLoadLimit | None:
    """None where there is no imposed load, or while a doubt on the persistent situation is open.

    `is_stable` says whether the building keeps its equilibrium under a factor on the imposed loads.
    `doubts` are those of other analyses, beside the verification's own. `at_one_load` are the verdicts of
    analyses known only under the file's load. They admit no heavier load, and none at all unless they pass.

    The factor is on the imposed `actions`, and it must suit `members`. Left out, each means all of them.
    """
    doubts = (*verification.doubts, *doubts)
    persistent = limiting_doubts(doubts, checks_footings=False)
    if not admits_a_load(persistent, at_one_load):
        return None
    verification = to_be_searched(verification, doubts, executor)
    trials = LoadTrials(
        verification,
        frozenset(imposed_actions(verification.basis.building) if actions is None else actions),
        executor,
    )
    checks = _in_situation(verification, "persistent", members)
    if not checks or not trials.actions:
        return None
    # An answer to a doubt covers its figures under the file's loads, and no more.
    largest = STEPS if persistent or at_one_load else round(LARGEST_FACTOR * STEPS)
    step, check = _by_resistance(trials, checks, members, largest, progress)

    def is_in_doubt(at: int) -> bool:
        if is_in_doubt_under(verification, at / STEPS, trials.actions):
            return True
        if not may_redistribute(verification.basis.building):
            return False
        # A heavier load that is carried by redistribution has other forces to be screened.
        heavier = trials.under(at, members)
        doubted = heavier.is_redistributed and still_open(heavier.doubts)
        return any(doubt.situation == "persistent" for doubt in doubted or ())

    if step > STEPS and is_in_doubt(step):
        step, check = _last_before(is_in_doubt, STEPS + 1, step), None
    if step > STEPS and _lost_in_an_accident(trials, step, members):
        step = _last_before(lambda at: _lost_in_an_accident(trials, at, members), STEPS + 1, step)
        check = _lost_in_an_accident(trials, step + 1, members)[0]
    member = check.member if check else None
    if step != STEPS and step >= 0 and _rests_on_a_relief(trials, step, members):
        lightest = STEPS + 1 if step > STEPS else 0
        step = _last_before(lambda at: _rests_on_a_relief(trials, at, members), lightest, step)
        member, check = _rests_on_a_relief(trials, step + 1, members)[0], None
    if overturns := step >= 0 and not is_stable(step / STEPS):
        step, member, check = _last_before(lambda at: not is_stable(at / STEPS), 0, step), None, None
    return ImposedLoadLimit(
        factor=None if step < 0 else step / STEPS,
        governing_member=member,
        is_bound=member is None and not overturns,
        stability_governs=overturns,
        governing_place=check.place if check else None,
        governing_mode=check.mode if check else None,
    )


def _by_resistance(
    trials: LoadTrials,
    checks: Sequence[Check],
    members: Collection[str] | None,
    largest: int,
    progress: Progress,
) -> tuple[int, Check | None]:
    """The last step at which the members are adequate, or −1, and the check that fails at the next."""
    failing, step = _not_adequate(checks), STEPS
    low, high = (-1, STEPS) if failing else (STEPS, largest + 1)
    while True:
        if failing:
            # Under a smaller load only the members that fail, or nearly do, need checking again.
            # Redistribution may load the others more, though.
            high = step
            if not may_redistribute(trials.verification.basis.building):
                members = {check.member for check in checks if not _is_clear(check)}
        step, governing = _last_adequate(trials, failing or checks, step, low, high)
        if step > low:
            checks = trials.under(step, members, progress=lambda _, done: progress(SEARCHING, done)).checks
        if step == low or not _not_adequate(checks):
            return step, governing or next(iter(failing), None)
        failing = _not_adequate(checks)


def _last_adequate(
    trials: LoadTrials, checks: Sequence[Check], step: int, low: int, high: int
) -> tuple[int, Check | None]:
    """The last step before `high` that suits the members which should fail first, and what then fails.

    `checks` were made at `step`. Each trial is dear, so the first is forecast and the others go by secants.
    """
    worst = heapq.nsmallest(_FORECAST_CHECKS, _telling(checks), key=lambda check: check.severity)
    worst.sort(key=lambda check: trials.forecast(check, step))
    watched = set(list(dict.fromkeys(check.member for check in worst))[:_WATCHED])
    guess, tried, governing = trials.forecast(worst[0], step), [(step, margin_of(worst[0]))], None
    while high - low > 1:
        step = (low + high) // 2 if math.isnan(guess) else math.floor(min(max(guess, low + 1), high - 1))
        checks = trials.under(step, watched).checks
        if failing := _not_adequate(checks):
            high, governing = step, failing[0]
        else:
            low = step
        margin = margin_of(min(_telling(checks), key=lambda check: check.severity))
        slope = (margin - tried[-1][1]) / (step - tried[-1][0])
        guess = step - margin / slope if slope < 0 and len(tried) < _SECANT_TRIALS else math.nan
        tried.append((step, margin))
    return low, governing


def _telling(checks: Sequence[Check]) -> Sequence[Check]:
    """A section that has yielded stays at its limit whatever the load, so its margin is no guide."""
    others = [
        check
        for check in checks
        if not (
            check.elastic
            and check.ductile
            and check.verdict == "adequate"
            and check.phase1.utilisation > _YIELDED
        )
    ]
    return others or checks


def _last_before(fails: Callable[[int], object], first: int, failing: int) -> int:
    """The last step that does not fail, from `first` up to one that does; `first` − 1 if there is none."""
    return first - 1 + bisect_left(range(first, failing), True, key=lambda step: bool(fails(step)))


def _lost_in_an_accident(trials: LoadTrials, step: int, members: Collection[str] | None) -> list[Check]:
    """The checks that do not pass under that load, of members that pass every accident under the file's."""
    checks = _in_situation(trials.verification, "accidental", members)
    passing = {check.member for check in checks} - {check.member for check in _not_adequate(checks)}
    return _not_adequate(trials.under(step, passing, "accidental").checks) if passing else []


def _rests_on_a_relief(trials: LoadTrials, step: int, members: Collection[str] | None) -> list[str]:
    """The members whose pass under that load would be doubted, for the file's own models or factors."""
    if not may_rely(trials.verification.basis, trials.verification.last_phase):
        return []
    doubts = still_open(trials.under(step, members).doubts)
    return [member for doubt in doubts if doubt.kind in ("models", "relief") for member in doubt.figures]


def _in_situation(verification: Verification, situation: str, members: Collection[str] | None) -> list[Check]:
    return [
        check
        for check in verification.checks
        if check.situation == situation and (members is None or check.member in members)
    ]


def _not_adequate(checks: Collection[Check]) -> list[Check]:
    return sorted(
        (check for check in checks if check.verdict != "adequate"), key=lambda check: check.severity
    )


def _is_clear(check: Check) -> bool:
    margin = None if check.phase3 is None else check.phase3.margin
    return check.verdict == "adequate" and (math.inf if margin is None else margin) > _CLEAR_MARGIN
