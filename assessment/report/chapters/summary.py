"""The two pages that come first, for the owner: the answer and what to do, and then what was found."""

from collections.abc import Sequence
from dataclasses import replace

from assessment.core.doubts import still_open
from assessment.core.text import Filled, Joined, Text, Words
from assessment.core.verdicts import Verdict
from assessment.core.wording import capitalised, join, names, phrase, plural, tr
from assessment.evaluation.answer.reservations import shortest
from assessment.evaluation.answer.result import Answer, Finding
from assessment.evaluation.answer.usability import HEADLINES, QUESTION
from assessment.evaluation.result import Assessment
from assessment.report import parts, terms
from assessment.report.chapters.owner_loads import load_blocks
from assessment.report.chapters.owner_plans import owner_plans
from assessment.report.chapters.owner_room import FIRST_PAGE_CM, SECOND_PAGE_CM, height_cm
from assessment.report.document import (
    Banner,
    Block,
    Bullets,
    Cell,
    Note,
    PageBreak,
    Paragraph,
    Section,
    Table,
    Tone,
)
from assessment.report.findings import Findings
from assessment.report.references import ref

_MOST_STEPS, _MOST_ROWS = 7, 12
_QUESTION_LETTERS = 250
_CAVEAT_LETTERS = 700
"""About six lines. The section of the diagnosis prints them all."""
_RESULTS: dict[Verdict | None, Cell] = {
    "adequate": Cell(tr("passes"), "good"),
    "inadequate": Cell(tr("fails"), "bad"),
    "undetermined": Cell(tr("in doubt"), "warning"),
    None: Cell(tr("not examined"), "warning"),
}


def summary(findings: Findings) -> list[Block]:
    return [*_first_page(findings.assessment), PageBreak(), *_second_page(findings.assessment), PageBreak()]


def _first_page(assessment: Assessment) -> list[Block]:
    """The table of loads takes as many rows as fit."""
    answer = assessment.answer
    for rows in range(_MOST_ROWS, 1, -1):
        loads = load_blocks(
            answer.loads,
            has_other_uses=bool(assessment.building.uses),
            is_clear=answer.usable == "yes" and not answer.has_reservations and assessment.retrofit is None,
            is_retrofitted=assessment.retrofit is not None,
            rows_shown=rows,
        )
        page = [
            *_question(assessment.building.report.objectives),
            _banner(assessment),
            *_caveats(assessment.caveats),
            _part(tr("What is urgent"), [Paragraph(join(answer.urgent, " "))]),
            *([_part(tr("Under what load"), loads)] if loads else []),
            _part(tr("What to do"), _steps(answer)),
        ]
        if height_cm(page) <= FIRST_PAGE_CM:
            break
    return page


def _second_page(assessment: Assessment) -> list[Block]:
    """The plans take the room that is left."""
    answer = assessment.answer
    found = _part(tr("What was found"), [*_covered(assessment), _findings_table(answer.findings)])
    left_out = _part(
        tr("What was not examined"), [Bullets(answer.not_examined), _further_reading(assessment)]
    )
    plans = owner_plans(assessment, SECOND_PAGE_CM - height_cm([found, left_out]))
    return [replace(found, blocks=[*found.blocks, *plans]), left_out]


def _question(objectives: Text | None) -> list[Block]:
    """The engineer's own words on why the building was assessed, if they are short."""
    shown = shortest([objectives] if objectives and objectives.en.strip() else [], _QUESTION_LETTERS)
    return [Paragraph(phrase("**Purpose of this report.** {words}", words=words)) for words in shown]


def _part(title: Text, blocks: Sequence[Block]) -> Section:
    return Section(title, blocks, numbered=False)


def _banner(assessment: Assessment) -> Banner:
    """Where the file is not of a whole structure, what it covers is part of the answer."""
    scope = assessment.scope
    sentences = [QUESTION, *assessment.answer.use]
    if assessment.building.structure is None and scope.covers is not None:
        sentences.append(phrase("Only this was calculated: {covers}.", covers=scope.covers))
    return Banner(assessment.answer.headline, join([*sentences, scope.limits], " "), _tone(assessment))


def _tone(assessment: Assessment) -> Tone:
    """Green is kept for a pass with no condition, of which nothing else that was examined falls short."""
    answer = assessment.answer
    stands = [finding.as_it_stands for finding in answer.findings]
    if any(finding.decides and finding.verdict == "inadequate" for finding in stands):
        return "bad"
    is_clear = answer.usable == "yes" and answer.headline == HEADLINES["adequate"]
    is_clear &= not answer.has_reservations
    verdicts = {each.verdict for each in stands} | {use.verdict for use in answer.loads.proposed}
    return "good" if is_clear and verdicts <= {None, "adequate"} else "warning"


def _caveats(caveats: Sequence[Text]) -> list[Block]:
    shown = shortest(caveats, _CAVEAT_LETTERS)
    if rest := len(caveats) - len(shown):
        words = plural(
            "**Read the reservation about the data that is left for section {section}.**",
            "**Read the {count} reservations about the data that are left for section {section}.**",
            rest,
        )
        shown.append(words.format(count=rest, section=ref("diagnosis")))
    return [Note(join(shown, " "))] if shown else []


def _steps(answer: Answer) -> list[Block]:
    steps = list(answer.steps)
    if len(steps) > _MOST_STEPS:
        steps[_MOST_STEPS - 1 :] = [
            phrase(
                "Go through the other measures of section {section} with the engineer.",
                section=ref("recommendations"),
            )
        ]
    return [Bullets(steps, numbered=True)]


def _covered(assessment: Assessment) -> list[Block]:
    covers = assessment.scope.covers
    meaning = tr(
        "To fail is to have less safety than the building code requires, even with no damage to see."
    )
    sentences = [] if covers is None else [phrase("The verdict covers {covers}.", covers=covers)]
    if any(each.as_it_stands.failing or each.failing for each in assessment.answer.findings):
        sentences.append(meaning)
    return [Paragraph(join(sentences, " "))] if sentences else []


def _findings_table(findings: Sequence[Finding]) -> Table:
    has_retrofit = any(finding.before for finding in findings)
    rows: list[list[Words | Cell]] = []
    for finding in findings:
        if finding.before is not None and finding.before.verdict is not None:
            rows.append(_row(phrase("{title}, as it stands", title=finding.title), finding.before))
        is_retrofitted = has_retrofit and finding.verdict is not None
        title = phrase("{title}, with the retrofit", title=finding.title) if is_retrofitted else finding.title
        rows.append(_row(title, finding))
    return Table(
        tr("The result on each subject"),
        [tr("Subject"), tr("Result"), tr("In short")],
        rows,
    )


def _row(title: Text, finding: Finding) -> list[Words | Cell]:
    return [title, _RESULTS[finding.verdict], finding.words]


def _further_reading(assessment: Assessment) -> Paragraph:
    warnings, doubts = len(set(assessment.other_warnings)), len(still_open(assessment.doubts))
    notes = [phrase("the engineer's warnings ({count})", count=warnings)] if warnings else []
    notes += [phrase("the open doubts ({count})", count=doubts)] if doubts else []
    return Paragraph(
        phrase(
            "**These pages say nothing about what was not examined.** Section {section} has the whole "
            "list{notes}. The rest of this report is technical.",
            section=ref("diagnosis"),
            notes=phrase(", with {these}", these=names(notes)) if notes else "",
        )
    )


def _without_kinds(reasons: Text) -> Text:
    """The doubts' kinds are for the console and the file. A reader is sent to their section."""
    if isinstance(reasons, Joined):
        own = (part if isinstance(part, str) else _without_kinds(part) for part in reasons.parts)
        return replace(reasons, parts=tuple(own))
    if isinstance(reasons, Filled) and reasons.values.keys() == {"count", "kinds"}:
        return replace(reasons, values={**reasons.values, "kinds": phrase("section {n}", n=ref("doubts"))})
    return reasons


def verdict_banner(findings: Findings) -> Banner:
    """A condition of the verdict stands in the large type, where it cannot be missed."""
    assessment = findings.assessment
    headline: list[Words] = [HEADLINES[assessment.verdict]]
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
    reasons = capitalised(join([_without_kinds(assessment.reasons), "."], ""))
    sentences = [reasons, assessment.scope.limits]
    if (covers := assessment.scope.covers) is not None:
        sentences.insert(1, phrase("The verdict covers {covers}.", covers=covers))
    return Banner(join(headline), join(sentences, " "), tone)
