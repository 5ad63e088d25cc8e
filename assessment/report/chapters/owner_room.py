"""About how much height blocks take, so that the owner's pages stay two. It is measured on the Word file."""

import math
from collections.abc import Iterable, Iterator

from assessment.core.languages import LANGUAGES
from assessment.core.text import Words
from assessment.core.wording import say
from assessment.report.document import Banner, Block, Bullets, Note, Paragraph, Section, Table

FIRST_PAGE_CM, SECOND_PAGE_CM = 20.5, 23.6
"""What the report's title, and the captions, leave of each."""
_LINE_CM, _GAP_CM, _HEADING_CM = 0.43, 0.15, 1.1
_LINE_LETTERS, _HEADLINE_LETTERS = 105, 55


def height_cm(blocks: Iterable[Block]) -> float:
    """In the wordiest language. Figures are not counted."""
    return sum(height for block in blocks for height in _heights_cm(block))


def _heights_cm(block: Block) -> Iterator[float]:
    match block:
        case Section():
            yield _HEADING_CM + height_cm(block.blocks)
        case Banner():
            yield 1.5 * _text_cm(block.headline, _HEADLINE_LETTERS) + _text_cm(block.words)
        case Paragraph() | Note():
            yield _text_cm(block.words)
        case Bullets():
            yield from (_text_cm(item) - _GAP_CM for item in block.items)
        case Table():
            # A table's type is smaller, and its wordiest column takes about half the width.
            yield from (
                max(_text_cm(cell.words, _LINE_LETTERS // 2) for cell in row) for row in block.cells()
            )


def _text_cm(words: Words, letters: int = _LINE_LETTERS) -> float:
    return _GAP_CM + _LINE_CM * max(math.ceil(len(say(words, each)) / letters) for each in LANGUAGES)
