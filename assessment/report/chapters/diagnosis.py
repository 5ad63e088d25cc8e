"""What the checks say of the building, and what they leave unsaid."""

from collections.abc import Iterable

from assessment.core.text import Text
from assessment.core.wording import formula, join, names, phrase, tr
from assessment.phases.results import Check
from assessment.phases.situations import Situation
from assessment.report import parts
from assessment.report.cells import situation_title
from assessment.report.chapters.sensitivity import sensitivity
from assessment.report.chapters.summary import verdict_banner
from assessment.report.document import Annexed, Block, Bullets, Note
from assessment.report.doubts import doubts_section
from assessment.report.findings import Findings, worst_of_each_member
from assessment.report.page import NOT_CHECKED, WARNINGS, listed

_NAMED = 5
"""The plans and the tables of the verification show the rest."""


def diagnosis(findings: Findings) -> list[Block]:
    points = [_in_situation(findings, situation) for situation in findings.members]
    points += [*_from_the_start(findings), *parts.verdicts_in_brief(findings.assessment)]
    later = _later_phases(findings)
    return [
        verdict_banner(findings),
        *([Note(join(findings.assessment.caveats, " "))] if findings.assessment.caveats else []),
        *([Bullets(points)] if points else []),
        Annexed("results", tr("What passes only in a later phase"), [Bullets(later)] if later else []),
        *doubts_section(findings.assessment.doubts),
        *listed(WARNINGS, findings.assessment.other_warnings, anchor="warnings"),
        *listed(NOT_CHECKED, findings.assessment.not_checked, anchor="not_checked"),
        *sensitivity(findings),
    ]


def _members(checks: Iterable[Check]) -> list[str]:
    return list(worst_of_each_member(checks))


def _in_situation(findings: Findings, situation: Situation) -> Text:
    checks, total = findings.by_situation[situation], len(findings.members[situation])
    failing = [check for check in checks if check.verdict == "inadequate"]
    sentences = [formula("**{title}.**", title=situation_title(situation, list(findings.members)))]
    if members := _members(failing):
        sentences.append(
            phrase(
                "Inadequate members, {count:,} of {total:,}: {members}.",
                count=len(members),
                total=total,
                members=names(members, _NAMED),
            )
        )
        sentences.append(
            _warning_of_failure(_members(check for check in failing if not check.ductile), members)
        )
    if unknown := _members(check for check in checks if check.verdict == "undetermined"):
        sentences.append(
            phrase(
                "No trustworthy result was reached for {members}, which cannot be taken as adequate.",
                members=names(unknown),
            )
        )
    if not members and not unknown:
        sentences.append(
            phrase("Every check passes; the closest to its limit is in {member}.", member=checks[0].member)
        )
    if doubted := _members(one for one in findings.members[situation].values() if findings.is_doubted(one)):
        sentences.append(phrase("In doubt: {members}.", members=names(doubted, _NAMED)))
    return join(sentences, " ")


def _warning_of_failure(brittle: list[str], failing: list[str]) -> Text:
    """D.5.1.2."""
    if not brittle:
        return tr("Failure would be ductile: large deformations would precede it (D.5.1).")
    if len(brittle) == len(failing):
        return tr("Failure could be brittle, with no warning (D.5.1).")
    return phrase(
        "Failure could be brittle, with no warning, in {members} (D.5.1).", members=names(brittle, _NAMED)
    )


def _later_phases(findings: Findings) -> list[Text]:
    """D.2.2. Phases that disagree the other way, passing what the last one fails, are among the warnings."""
    points = []
    for phase in range(2, findings.last_phase + 1):
        late = (
            one for one in findings.ranked if one.verdict == "adequate" and one.first_passing_phase == phase
        )
        if members := _members(late):
            points.append(
                phrase(
                    "**Phase {phase}.** In {members}, a check that fails with the code's partial factors "
                    "first passes in phase {phase}.",
                    members=names(members),
                    phase=phase,
                )
            )
    return points


def _from_the_start(findings: Findings) -> list[Text]:
    """Whether a pass needs the later phases."""
    found = {(check.verdict, check.first_passing_phase) for check in findings.ranked}
    if found == {("adequate", 1)}:
        return [tr("Every check already passes in phase 1, with the code's partial factors.")]
    if {verdict for verdict, _ in found} == {"adequate"}:
        return [tr("Some checks fail with the code's partial factors, and pass only in a later phase.")]
    return []
