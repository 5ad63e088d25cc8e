"""Cross-references. A sentence names a section by its anchor, and the page prints its number as a link."""

from dataclasses import dataclass
from typing import get_args

from assessment.building.particulars import Heading
from assessment.core.languages import Language
from assessment.core.text import Run, Text

HEADINGS = tuple(key for key in get_args(Heading) if key != "damage")
"""The anchors of the twelve headings of DB-SE D.7.1, in its order. The damage is part of the second."""


@dataclass(frozen=True, eq=False, repr=False)
class _Reference(Text):
    anchor: str

    def runs(self, language: Language) -> tuple[Run, ...]:
        # Outside a page only the twelve headings have a number.
        number = str(HEADINGS.index(self.anchor) + 1) if self.anchor in HEADINGS else self.anchor
        return (Run(number, "reference", self.anchor),)


def ref(anchor: str) -> Text:
    """The number of the section with that anchor, which the document must have: a value for `phrase`."""
    return _Reference(anchor)
