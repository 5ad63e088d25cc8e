"""The verdict in words: what it is, what it covers, and why."""

from collections import Counter
from collections.abc import Sequence

from assessment.core.doubts import Doubt, still_open
from assessment.core.text import Text
from assessment.core.verdicts import Verdict
from assessment.core.wording import formula, join, names, phrase, plural, tr
from assessment.evaluation.scope import Scope
from assessment.evidence.basis import CODE_BETA
from assessment.phases import Verification

_OPENINGS = {
    "adequate": tr("Adequate"),
    "inadequate": tr("Inadequate"),
    "undetermined": tr("Undetermined", context="of safety"),
}
_STATES = {
    "adequate": tr("adequate"),
    "inadequate": tr("inadequate"),
    "undetermined": tr("undetermined"),
}
_UNDER = {
    "persistent": tr("{count} under normal loads"),
    "accidental": tr("{count} in an accident"),
    "seismic": tr("{count} under the earthquake"),
}


def headline(
    verdict: Verdict, verification: Verification, scope: Scope, reasons: Text, *, is_retrofitted: bool
) -> Text:
    opening = _OPENINGS[verdict]
    if is_retrofitted:
        opening = phrase("{verdict} with the retrofit built", verdict=opening)
    if verification.last_phase < 3 and verification.checks:
        opening = phrase(
            "{verdict} (phase {phase}, unconfirmed)", verdict=opening, phase=verification.last_phase
        )
    if scope.covers is not None:
        opening = phrase("{verdict} for {covers}", verdict=opening, covers=scope.covers)
    return formula("{opening}: {reasons}. {limits}", opening=opening, reasons=reasons, limits=scope.limits)


def reasons(
    verdict: Verdict,
    verification: Verification,
    *,
    objections: Sequence[Text],
    doubts: Sequence[Doubt],
    without_retrofit: Verdict | None,
    is_cleared: bool,
) -> Text:
    """`objections` come from the other analyses. `is_cleared` if the members, or else D.6, pass."""
    found = [*_member_findings(verification, is_cleared), *objections, *_doubt_findings(verdict, doubts)]
    if without_retrofit is not None:
        state = _STATES[without_retrofit]
        found.append(phrase("without the retrofit it is {state}", state=state))
    return join(found, "; ")


def _member_findings(verification: Verification, is_cleared: bool) -> list[Text]:
    checks = verification.checks
    if not checks:
        if is_cleared and verification.basis.building.qualitative is not None:
            return [tr("by the qualitative evaluation of D.6, without calculation")]
        return [tr("no member was calculated")]
    total = len({check.member for check in checks})
    failing = {check.member for check in checks if check.verdict == "inadequate"}
    unknown = {check.member for check in checks if check.verdict == "undetermined"} - failing
    findings = []
    if failing:
        finding = phrase("it fails in {count} of {total} members", count=len(failing), total=total)
        if total == 1:
            finding = tr("the member fails")
        pairs = {(check.situation, check.member) for check in checks if check.verdict == "inadequate"}
        counts = Counter[str](situation for situation, _ in pairs)
        if set(counts) == {"seismic"}:
            finding = phrase("{finding}, only under the earthquake", finding=finding)
        elif len(counts) > 1 and total > 1:
            apart = (words.format(count=counts[each]) for each, words in _UNDER.items() if each in counts)
            finding = formula("{finding} ({counts})", finding=finding, counts=join(apart))
        findings.append(finding)
    if unknown:
        findings.append(
            phrase("no trustworthy number in {count} of {total} members", count=len(unknown), total=total)
        )
    if not findings:
        findings.append(
            phrase(
                "every member checked meets the requirement for a remaining life of {years:g} years",
                years=verification.basis.years,
            )
        )
        if (target := verification.basis.target_beta) < CODE_BETA and verification.last_phase > 1:
            findings.append(
                phrase(
                    "the target β is {target:g}, below the usual {usual:g}", target=target, usual=CODE_BETA
                )
            )
    if verification.is_redistributed:
        findings.append(tr("moments are redistributed in the persistent situation"))
    return findings


def _doubt_findings(verdict: Verdict, doubts: Sequence[Doubt]) -> list[Text]:
    if unanswered := still_open(doubts):
        concerned = unanswered
        words = plural("a doubt is open ({kinds})", "{count} doubts are open ({kinds})", len(concerned))
    elif doubts and verdict == "adequate":
        concerned = list(doubts)
        words = plural(
            "the pass rests on the engineer's justification of a doubt ({kinds})",
            "the pass rests on the engineer's justification of {count} doubts ({kinds})",
            len(concerned),
        )
    else:
        return []
    return [words.format(count=len(concerned), kinds=names(doubt.kind for doubt in concerned))]
