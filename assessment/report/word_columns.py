"""The widths of a table's columns in Word, which does not fit them to their words as a browser does."""

from collections.abc import Sequence

from assessment.core.languages import Language
from assessment.core.wording import say
from assessment.report.document import Cell

_BOLD = 1.2
"""The width of a letter in a heading, over that of one in a cell."""
_LETTERS_ACROSS = 112
"""Of a table's type, in the width of the text."""


def column_widths(rows: Sequence[Sequence[Cell]], language: Language) -> list[float]:
    """In letters. Each column has room for its longest word, and the rest is shared by need."""
    least, wanted = [], []
    for column in zip(*rows, strict=True):
        lines = [say(cell.words, language).replace("_", "") for cell in column]
        word = max((len(word) for line in lines for word in line.split(" ")), default=0)
        heading = _BOLD * max(map(len, lines[0].split(" ")))
        least.append(2.0 + min(max(word, heading), 30))
        wanted.append(max(2.4 + min(max(map(len, lines[1:]), default=0), 80) - least[-1], 0.0))
    share = min(max(_LETTERS_ACROSS - sum(least), 0.0) / (sum(wanted) or 1.0), 1.0)
    return [own + share * more for own, more in zip(least, wanted, strict=True)]
