"""The doubts that stop a pass, and those that the engineer has answered."""

from collections.abc import Sequence

from assessment.core.doubts import Doubt, still_open
from assessment.core.text import Text, Words
from assessment.core.wording import formula, phrase, tr
from assessment.report.document import Block, Facts, Paragraph, Section

_MEANING = tr(
    "A doubt is something that the data themselves put in question. Safety is not shown while one is open."
)
_COMPUTED = tr("None is accepted, since this is a computed failure.")


def doubts_section(doubts: Sequence[Doubt], *, numbered: bool = True) -> list[Block]:
    """Each doubt with the way to settle it, or with the engineer's answer. Nothing where there is none."""
    if not doubts:
        return []
    blocks: list[Block] = [Paragraph(_MEANING)] if still_open(doubts) else []
    for number, doubt in enumerate(doubts, start=1):
        pairs: list[tuple[Words, Words]] = [(tr("Finding"), doubt.finding)]
        if doubt.answer is None:
            pairs.append((tr("To settle it"), doubt.remedy))
        if doubt.answer is not None or not doubt.answerable:
            pairs.append((tr("The engineer's answer"), doubt.answer or _COMPUTED))
        blocks += [Paragraph(formula("**{title}**", title=_title(number, doubt))), Facts(pairs)]
    return [Section(tr("Doubts"), blocks, numbered=numbered, anchor="doubts")]


def _title(number: int, doubt: Doubt) -> Text:
    if doubt.justified:
        return phrase("Doubt {n}, answered by the engineer", n=number)
    return phrase("Doubt {n}, open", n=number)
