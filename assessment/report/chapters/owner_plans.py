"""The owner's figure: where each result lies, in the room that the words leave on the page."""

import math
from collections.abc import Iterable, Iterator

from assessment.core.languages import LANGUAGES
from assessment.core.text import Words
from assessment.core.wording import join, say, tr
from assessment.evaluation.answer.situations import TOPICS
from assessment.evaluation.result import Assessment
from assessment.phases import Verification
from assessment.report.document import Block, Bullets, Paragraph, Table
from assessment.report.plans.results import Marks, marked_figure, member_marks
from assessment.report.plans.views import views_of
from assessment.report.view.marks import doubted_members

# Measured on the Word file, which takes more room than the printed page.
_FREE_CM = 19.5
"""A page, less its two headings and the captions."""
_LINE_CM, _GAP_CM = 0.43, 0.2
_LINE_LETTERS, _CELL_LETTERS = 105, (22, 12, 68)
_TITLES = {"persistent": tr("Normal loads"), "seismic": tr("Earthquake"), "accidental": tr("Accident")}


def room_left_cm(blocks: Iterable[Block]) -> float:
    """About how much height these blocks leave on their page, in the wordiest language."""
    lines: list[int] = []
    for block in blocks:
        if isinstance(block, Table):
            rows = block.cells()
            lines += (max(map(_lines, (cell.words for cell in row), _CELL_LETTERS)) for row in rows)
        elif isinstance(block, Bullets):
            lines += (_lines(item, _LINE_LETTERS) for item in block.items)
        elif isinstance(block, Paragraph):
            lines.append(_lines(block.words, _LINE_LETTERS))
    return _FREE_CM - _LINE_CM * sum(lines) - _GAP_CM * len(lines)


def _lines(words: Words, letters: int) -> int:
    return max(math.ceil(len(say(words, language)) / letters) for language in LANGUAGES)


def owner_plans(assessment: Assessment, room_cm: float) -> list[Block]:
    """The building as it stands, under normal loads and under the worst of its events."""
    today = assessment.retrofit.before if assessment.retrofit else assessment.verification
    every = list(_marks(assessment, today))
    if len(every) > 2:
        every.remove(min(every[1:], key=lambda marks: list(marks.members.values()).count("inadequate")))
    views = views_of(today.basis.building) if every else []
    caption = [tr("Where each result lies.")]
    if assessment.retrofit is not None:
        caption = [tr("Where each result lies, as the building stands.")]
    if any(use.when == "today" for use in assessment.building.uses):
        caption.append(tr("The loads are those of the proposed use."))
    if any(view.level is not None for view in views):
        caption.append(tr("Each floor is seen from above, with the columns that are under it."))
    if any(view.level is None for view in views):
        caption.append(tr("A frame is a row of columns with its beams, seen from the side."))
    return marked_figure(join(caption, " "), views, every, rows=1, room_cm=room_cm)


def _marks(assessment: Assessment, today: Verification) -> Iterator[Marks]:
    footings = getattr(assessment.analyses.get("footings"), "checks", ())
    for kind, topic in TOPICS.items():
        situations = [each for each in today.ranking.members if each.kind == kind]
        finding = assessment.answer.finding(topic)
        if not situations or finding is None or finding.as_it_stands.verdict is None:
            continue
        doubts = [doubt for doubt in assessment.doubts if doubt.situation == kind]
        doubted = [members for _, members in doubted_members(today.checks, doubts)] if doubts else []
        weak = {each.footing for each in footings if each.situation == kind and each.verdict != "adequate"}
        yield Marks(_TITLES[kind], member_marks(today, situations, set().union(*doubted)), weak)
