"""What to do next."""

from collections import defaultdict
from collections.abc import Sequence

from assessment.analyses.admissible import AdmissibleLoad
from assessment.core.doubts import Doubt
from assessment.core.text import Text
from assessment.core.verdicts import Verdict
from assessment.core.wording import join, names, phrase, tr
from assessment.decisions.measures import BetaHistory, ImposedLoadLimit, UrgentMember
from assessment.demand.joists.kinds import has_joists
from assessment.evaluation.floor_loads import WITH_RETROFIT, answers, clears_todays_use
from assessment.evaluation.parts import Parts
from assessment.phases import Verification
from assessment.phases.joist_reactions import would_not_pass

_USEFUL_SHARE = 0.05
_TEST_RISK = 0.01


def next_steps(
    verdict: Verdict,
    verification: Verification,
    urgent: Sequence[UrgentMember],
    imposed_load: ImposedLoadLimit | None,
    histories: Sequence[BetaHistory],
    parts: Parts,
    *,
    without_retrofit: Verdict | None,
    doubts: Sequence[Doubt],
    floor_loads: Sequence[AdmissibleLoad] = (),
) -> list[Text]:
    """The most pressing first."""
    ranked = sorted(verification.checks, key=lambda check: check.severity)
    failing = [check for check in ranked if check.verdict == "inadequate"]
    brittle = dict.fromkeys(check.member for check in failing if not check.ductile)
    groups = [
        (_PROP, [member.member for member in urgent if member.situation == "persistent"]),
        (_SEISMIC_PRIORITY, [member.member for member in urgent if member.situation == "seismic"]),
        (_STRENGTHEN_BRITTLE, list(brittle)),
        (_STRENGTHEN_DUCTILE, [check.member for check in failing if check.member not in brittle]),
        (_STRENGTHEN_DOUBTED, list(would_not_pass(doubts)) if failing else []),
        (_RESOLVE, [check.member for check in ranked if check.verdict == "undetermined"]),
    ]
    steps = [words.format(members=names(members)) for words, members in groups if members]
    if without_retrofit not in (None, "adequate"):
        steps.insert(
            len({member.situation for member in urgent}),
            _BUILD_RETROFIT if verdict == "adequate" else _EXTEND_RETROFIT,
        )
    steps += [
        phrase("Settle doubt {n}. {remedy}", n=number, remedy=doubt.remedy)
        for number, doubt in enumerate(doubts, start=1)
        if not doubt.justified
    ]
    steps += parts.remedies()
    if verdict == "undetermined" and parts.verdict_of("pushover") == "inadequate":
        steps.append(_RECONCILE)
    steps += answers(floor_loads, verification.basis.building, is_retrofitted=without_retrofit is not None)
    # The factor would lower the joists' concentrated loads too, which no limit on the use does.
    if imposed_load and 0 < (imposed_load.factor or 0) < 1 and not has_joists(verification.demand):
        limit = _LIMIT_LOAD.format(factor=imposed_load.factor)
        steps.append(limit if without_retrofit is None else join([limit, WITH_RETROFIT], " "))
    if falling := [history for history in histories if history.year_below_required]:
        members = names(history.member for history in falling)
        repair = _REPAIR if len({history.member for history in falling}) > 1 else _REPAIR_ONE
        steps.append(repair.format(members=members, year=falling[0].year_below_required))
    steps += _measurements(verification) + _planned_tests(verification)
    is_judged = verification.checks or verification.basis.building.qualitative
    if verification.last_phase < 3 and verification.checks:
        steps.append(_CONFIRM)
    elif verdict == "adequate" and is_judged and without_retrofit in (None, "adequate"):
        is_cleared = clears_todays_use(floor_loads, is_retrofitted=without_retrofit is not None)
        steps.append(_KEEP_USING if is_cleared else _NOT_TODAY)
    elif not verification.checks:
        steps.append(_CALCULATE)
    return steps


def _measurements(verification: Verification) -> list[Text]:
    """The measurement with the greatest share of the variance in the checks that nearly pass."""
    shares: dict[str, float] = defaultdict(float)
    close = [
        check.phase3
        for check in verification.checks
        if check.verdict == "inadequate" and check.phase3 is not None and (check.phase3.margin or -1) > -0.5
    ]
    for result in close:
        for name, alpha in result.alpha.items():
            info = verification.variables[name]
            if info.measurement is not None and info.role != "model":
                shares[name] += alpha**2 / len(close)
    if not shares or (best := max(shares.items(), key=lambda share: share[1]))[1] < _USEFUL_SHARE:
        return []
    info = verification.variables[best[0]]
    return [_MEASURE.format(label=info.label, share=best[1], measurement=info.measurement)]


def risky_tests(verification: Verification) -> list[str]:
    """The members that may well fail under a planned load test."""
    planned = [test for test in verification.load_tests if test.status == "planned"]
    return [test.member for test in planned if test.pf_during_test > _TEST_RISK]


def _planned_tests(verification: Verification) -> list[Text]:
    risky = risky_tests(verification)
    return [_RISKY_TEST.format(members=names(risky), risk=_TEST_RISK)] if risky else []


_PROP = tr(
    "Now: prop or unload {members}, or close the area. Under everyday loads their annual risk is past C.6 "
    "(D.8.1)."
)
_SEISMIC_PRIORITY = tr(
    "The annual seismic risk is past C.6 in {members}: consider restricting the use until they are "
    "strengthened (D.8.1)."
)
_STRENGTHEN_BRITTLE = tr("Strengthen first what would fail without warning: {members} (D.8.3).")
_STRENGTHEN_DUCTILE = tr("Strengthen or unload what would fail in a ductile way: {members} (D.8.3).")
_STRENGTHEN_DOUBTED = tr(
    "Strengthen also what is in doubt, unless the doubt is cleared: {members} would not pass under the "
    "reactions of continuous joists (D.8.3)."
)
_BUILD_RETROFIT = tr(
    "Design and build the retrofit (D.8.3). Until then the building is not shown to be adequate."
)
_EXTEND_RETROFIT = tr("The proposed retrofit is not shown to be enough: extend it before it is built.")
_RECONCILE = tr(
    "The pushover fails where the linear analysis passes: lower the behaviour factor, or strengthen what "
    "fails first."
)
_RESOLVE = tr("Review the data of {members}, and treat them as inadequate until they have a result.")
_LIMIT_LOAD = tr(
    "Limiting the imposed load to {factor:.0%} of that assessed makes the persistent situation adequate "
    "(D.8.2)."
)
_REPAIR = tr("Stop the corrosion of {members}: the first falls below the required β in year {year:g}.")
_REPAIR_ONE = tr("Stop the corrosion of {members}: it falls below the required β in year {year:g}.").with_id(
    "stop-the-corrosion-of-the-first-bfc5"
)
_MEASURE = tr(
    "In the checks that nearly pass, {share:.0%} of the variance comes from the {label}. It would help: "
    "{measurement}."
)
_RISKY_TEST = tr(
    "The planned load test has a Pf above {risk:.0%} in {members}: clear the area and set props just below "
    "them."
)
_CONFIRM = tr("Run phase 3 before relying on this result.")
_NOT_TODAY = tr(
    "The verdict is for the proposed use. Today's is not shown to be admissible as the building stands."
)
_KEEP_USING = tr(
    "The building can stay in use under the conditions assessed, with the programme of inspection (D.7.2). "
    "Read what was not checked."
)
_CALCULATE = tr("Describe the members and their actions, and assess them by calculation (D.5).")
