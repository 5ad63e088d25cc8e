"""One feature's chapter as a page of its own, and the reservations that every page carries."""

from collections.abc import Iterable, Sequence

from assessment.core.doubts import Doubt
from assessment.core.labels import Labels
from assessment.core.languages import Language
from assessment.core.text import Words
from assessment.core.wording import phrase, tr
from assessment.report.annexes import ANNEXES
from assessment.report.document import Block, Bullets, Document, Note, Section
from assessment.report.doubts import doubts_section
from assessment.report.file_notes import file_notes
from assessment.report.html import render_html
from assessment.report.labels import relabelled

WARNINGS = tr("Warnings")
NOT_CHECKED = tr("What was not checked")
_ITEMS_SHOWN = 80


def listed(
    title: Words, items: Iterable[Words], *, numbered: bool = True, anchor: str | None = None
) -> list[Block]:
    """A section that lists each item once, or nothing when there is none."""
    distinct = list(dict.fromkeys(items))
    if (more := len(distinct) - _ITEMS_SHOWN) > 0:
        distinct[_ITEMS_SHOWN:] = [phrase("And {more:,} more, in the result file.", more=more)]
    return [Section(title, [Bullets(distinct)], numbered=numbered, anchor=anchor)] if distinct else []


def chapter_page(
    name: Words,
    chapter: Section,
    language: Language,
    *,
    caveats: Sequence[Words] = (),
    doubts: Sequence[Doubt] = (),
    warnings: Sequence[Words] = (),
    not_checked: Sequence[Words] = (),
    labels: Labels | None = None,
) -> str:
    """The HTML that a verb writes for the building called `name`."""
    blocks: list[Block] = [
        *(Note(caveat) for caveat in caveats),
        *chapter.blocks,
        *doubts_section(doubts),
        *listed(WARNINGS, warnings),
        *listed(NOT_CHECKED, not_checked),
    ]
    if keys := file_notes(blocks, doubts):
        blocks.append(Section(ANNEXES["file"], keys, annex="I"))
    return render_html(relabelled(Document(name, blocks, kind=chapter.title), labels or {}), language)
