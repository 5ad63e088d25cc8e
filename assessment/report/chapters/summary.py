"""The first page: the verdict, the members that govern it, and what to do next."""

from assessment.core.text import Words
from assessment.core.wording import capitalised, join, phrase, tr
from assessment.report import parts, terms
from assessment.report.cells import counted
from assessment.report.chapters.maps import overview
from assessment.report.chapters.members import member_table
from assessment.report.document import Banner, Block, Bullets, Note, Paragraph, Section, Table
from assessment.report.doubts import doubts_in_brief
from assessment.report.findings import Findings

_HEADLINES = {
    "adequate": tr("Structural safety is adequate"),
    "inadequate": tr("Structural safety is not adequate"),
    "undetermined": tr("Structural safety is undetermined"),
}


def summary(findings: Findings) -> list[Block]:
    assessment = findings.assessment
    blocks: list[Block] = [verdict_banner(findings)]
    blocks += doubts_in_brief(assessment.doubts)
    if assessment.caveats:
        blocks.append(Note(join(assessment.caveats, " ")))
    if findings.governing:
        title = tr("Governing members")
        if assessment.retrofit is not None:
            title = phrase("{title}, with the retrofit", title=title)
        blocks.append(Section(title, [*overview(findings), _governing(findings)], numbered=False))
    blocks += map(Paragraph, parts.verdicts_in_brief(assessment))
    steps = [Bullets(assessment.measures.next_steps, numbered=True), *_scope(findings)]
    blocks.append(Section(tr("What to do next"), steps, numbered=False))
    return blocks


def verdict_banner(findings: Findings) -> Banner:
    """A condition of the verdict stands in the large type, where it cannot be missed."""
    assessment = findings.assessment
    headline: list[Words] = [_HEADLINES[assessment.verdict]]
    tone = terms.VERDICT_TONES[assessment.verdict]
    if assessment.retrofit is not None:
        headline.append(tr("with the proposed retrofit"))
    if assessment.verdict != "undetermined":
        if not findings.ranked and assessment.verdict == "adequate" and assessment.qualitative:
            headline.append(tr("by qualitative evaluation"))
        elif findings.ranked and findings.last_phase < 3:
            headline.append(tr("not confirmed in phase 3"))
    if assessment.rests_on_justification:
        headline.append(tr("on the engineer's justification"))
    if tone == "good" and (len(headline) > 1 or set(parts.verdicts(assessment).values()) - {"adequate"}):
        tone = "warning"
    reasons = capitalised(join([assessment.reasons, "."], ""))
    sentences = [reasons, assessment.scope.limits]
    if (covers := assessment.scope.covers) is not None:
        sentences.insert(1, phrase("The verdict covers {covers}.", covers=covers))
    return Banner(join(headline), join(sentences, " "), tone)


def _governing(findings: Findings) -> Table:
    notes = [
        phrase("E~d~/R~d~ is the utilisation, which should not exceed 1."),
        phrase("The reliability index β decides: it must reach β~req~."),
    ]
    caption = tr("The worst members, worked through in Annex A.")
    return member_table(findings, caption, findings.governing, notes=notes[: 1 + (findings.last_phase == 3)])


def _scope(findings: Findings) -> list[Block]:
    assessment = findings.assessment
    parts = []
    if assessment.not_checked:
        one = tr("matter that was not checked")
        many = tr("matters that were not checked")
        parts.append(counted(len(set(assessment.not_checked)), one, many))
    if assessment.other_warnings:
        count = len(set(assessment.other_warnings))
        parts.append(counted(count, tr("warning"), tr("warnings")))
    if not parts:
        return []
    listed = parts[0] if len(parts) == 1 else phrase("{a} and {b}", a=parts[0], b=parts[1])
    return [
        Paragraph(
            phrase("**The verdict covers only what was checked.** Section 10 lists {listed}.", listed=listed)
        )
    ]
