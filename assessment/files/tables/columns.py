"""A heading, taken apart into a name and a unit."""

import re
import unicodedata
from dataclasses import dataclass

from assessment.core.text import Words
from assessment.core.wording import phrase
from assessment.files.units import is_unit

_BRACKETED = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_LAST_WORDS = re.compile(r"[\s_,;:/-]+(?:(?:en|in)\s+)?")
_SYMBOLS = str.maketrans(
    {"ø": "diam", "φ": "diam", "ϕ": "diam", "⌀": "diam", "∅": "diam", "σ": "sigma", "ƒ": "f"}
)
_LONGEST_HEADING = 300


def plain_words(text: str) -> list[str]:
    """The words and numbers of `text` in lower case, without accents or apostrophes."""
    decomposed = unicodedata.normalize("NFKD", re.sub("['’´`′]", "", text.casefold()).translate(_SYMBOLS))
    return re.findall(r"[^\W_]+", "".join(char for char in decomposed if not unicodedata.combining(char)))


def fold(text: str) -> str:
    """`text` without case, accents, spaces or punctuation: the form in which headings are compared."""
    return "".join(plain_words(text))


@dataclass(frozen=True)
class Column:
    index: int
    name: str
    """As written. Empty where the table has no heading."""
    key: str
    """The folded name, without what stands in brackets."""
    stem: str
    """The name without its unit, wherever that stands."""
    unit: str | None
    """As written: in brackets, at the end of the name, in a row of units or after each value."""
    group: str = ""
    """The words above its heading, which it may share with its neighbours."""

    @classmethod
    def from_heading(cls, index: int, heading: str, unit: str | None = None) -> "Column":
        name = " ".join(heading.split())[:_LONGEST_HEADING]
        bracketed = [text.strip() for text in _BRACKETED.findall(name)]
        bare = _BRACKETED.sub(" ", name).strip()
        stem, suffix = _split_unit(bare)
        written = [text for text in (unit, *reversed(bracketed), suffix) if text]
        # Brackets hold other things too, as in "Depth (h) [in]" and "fc (28 d) MPa".
        known = [found for text in written if (found := text if is_unit(text) else _split_unit(text)[1])]
        return cls(index, name, fold(bare), stem, next(iter(known + written), None))

    @property
    def spellings(self) -> set[str]:
        """The folded forms that the column answers to."""
        return {self.key, fold(self.stem), fold(self.name), fold(self.stem + (self.unit or ""))} - {""}

    @property
    def label(self) -> Words:
        return repr(self.name) if self.name else phrase("column {n}", n=self.index + 1)


def _split_unit(name: str) -> tuple[str, str | None]:
    if "/" in name and is_unit(name):
        return name, name
    for gap in _LAST_WORDS.finditer(name):
        if gap.start() and is_unit(name[gap.end() :]):
            return name[: gap.start()], name[gap.end() :]
    return name, None
