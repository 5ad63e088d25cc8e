"""What a report says, apart from its language and from whether it is a web page or a Word file."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any, Literal

from assessment.core.languages import Language
from assessment.core.text import Run, Words
from assessment.core.wording import formula, phrase, tr
from assessment.report.figures import Figure as Figure
from assessment.report.file_keys import in_plain_words

Tone = Literal["plain", "good", "bad", "warning", "muted"]
"""Colour only repeats what the words say: a report is also read in black and white."""

ROWS_SHOWN = 60
FIGURE = tr("Figure")
TABLE = tr("Table")
PHOTOGRAPH = tr("Photograph")
ANNEX = tr("Annex")
CONTENTS = tr("Contents")

_PHOTO_WIDTH_CM, _PHOTO_HEIGHT_CM = 8.2, 7.0
_KEPT_TOGETHER = re.compile(r" (?=[=≤≥] )|(?<=[=≤≥]) ")
_NUMBER = re.compile(r"[<>≤≥≈]? ?[-−+]?(\d[\d.,]*(×10\S+)?|∞|—) ?%?\*?|")


def typeset(words: Words, language: Language, numbers: Mapping[str, str]) -> tuple[Run, ...]:
    """The runs to print, with the `numbers` of the sections referred to, and no key of the building file.

    In a sentence with symbols, no line breaks at an equals sign.
    """
    parts = in_plain_words(words, language)
    if len(parts) == 1 and not parts[0].anchor:
        return parts
    return tuple(
        part._replace(words=numbers[part.anchor] if part.anchor else _KEPT_TOGETHER.sub("\u00a0", part.words))
        for part in parts
    )


@dataclass(frozen=True)
class Paragraph:
    """Line breaks in the words are kept."""

    words: Words
    tone: Tone = "plain"


@dataclass(frozen=True)
class Bullets:
    items: Sequence[Words]
    numbered: bool = False


@dataclass(frozen=True)
class Note:
    """A box for what the reader must not miss."""

    words: Words
    tone: Tone = "warning"


@dataclass(frozen=True)
class Banner:
    """A conclusion in large type, with the sentence that supports it."""

    headline: Words
    words: Words
    tone: Tone


@dataclass(frozen=True)
class Facts:
    """Labels and their values, in two columns."""

    pairs: Sequence[tuple[Words, Words]]


@dataclass(frozen=True)
class Cell:
    """A table cell with a tone, or with a link to the `anchor` of a section."""

    words: Words
    tone: Tone = "plain"
    link: str | None = None


@dataclass(frozen=True)
class Table:
    """Only the first `limit` rows are shown, and the table says so: put the worst first."""

    caption: Words
    header: Sequence[Words]
    rows: Sequence[Sequence[Words | Cell]]
    _: KW_ONLY
    note: Words | None = None
    limit: int = ROWS_SHOWN
    total: int | None = None
    """How many rows there are in all, when `rows` holds only the first."""

    def cells(self) -> list[list[Cell]]:
        return [
            [cell if isinstance(cell, Cell) else Cell(cell) for _, cell in zip(self.header, row, strict=True)]
            for row in self.rows[: self.limit]
        ]

    def numeric_columns(self) -> list[bool]:
        columns = list(zip(*self.cells(), strict=True)) or [() for _ in self.header]
        return [all(_NUMBER.fullmatch(str(cell.words)) for cell in column) for column in columns]

    def footnotes(self) -> list[Words]:
        notes = [] if self.note is None else [self.note]
        shown, total = min(self.limit, len(self.rows)), self.total or len(self.rows)
        if shown < total:
            notes.append(phrase("The first {shown} of {total:,} rows are shown.", shown=shown, total=total))
        return notes


@dataclass(frozen=True)
class Formulas:
    """A calculation, one line after another, each with its clause or with nothing."""

    lines: Sequence[tuple[Words, Words]]


@dataclass(frozen=True)
class Photo:
    caption: Words
    content: bytes
    media_type: str
    """Such as image/jpeg."""
    width_px: int
    height_px: int

    @property
    def width_cm(self) -> float:
        """At which it fits half of a row."""
        return min(_PHOTO_WIDTH_CM, _PHOTO_HEIGHT_CM * self.width_px / self.height_px)


@dataclass(frozen=True)
class Photographs:
    """Laid out two to a row, and numbered apart from the figures."""

    photos: Sequence[Photo]


@dataclass(frozen=True)
class PageBreak:
    """On paper, the next block starts a page."""


@dataclass(frozen=True)
class Signature:
    """Lines to fill in by hand, each under a label, with the value where it is known."""

    fields: Sequence[tuple[Words, Words]]


@dataclass(frozen=True)
class Explorer:
    """The building, to turn and click. A web page has at most one, and a Word file leaves it out."""

    caption: Words
    data: Callable[[Language], Mapping[str, Any]]
    """What its script reads."""
    _: KW_ONLY
    is_alone: bool = False
    """It is the whole page, and fills the window."""


@dataclass(frozen=True)
class Contents:
    """The list of the document's numbered sections."""


@dataclass(frozen=True)
class Section:
    """A heading and what stands under it. Its level and number follow from where it is placed."""

    title: Words
    blocks: Sequence["Block"]
    _: KW_ONLY
    anchor: str | None = None
    """Letters, digits and underscores: the target of a cell's link."""
    numbered: bool = True
    annex: str | None = None
    """Its numeral. Its sections are I.1, I.2 and so on."""


@dataclass(frozen=True)
class Annexed:
    """Detail, marked where it belongs. A report moves it to an annex; any other page prints it in place."""

    annex: str
    """One of `annexes.ANNEXES`."""
    title: Words | None
    """Of its section in that annex. With none, the blocks open the annex."""
    blocks: Sequence["Block"]


Prose = Paragraph | Bullets | Note | Banner | Facts | Formulas
Content = Prose | Table | Figure | Photographs | Explorer | Signature | Contents | PageBreak
Block = Content | Section | Annexed


@dataclass(frozen=True)
class Document:
    title: Words
    blocks: Sequence[Block]
    _: KW_ONLY
    kind: Words = ""
    """What sort of document this is, shown above the title."""
    subtitle: Words = ""


@dataclass(frozen=True)
class Heading:
    """A section's heading once it has its place."""

    title: Words
    level: int
    number: str
    anchor: str
    in_annex: bool


Placed = Heading | Content


def flatten(blocks: Sequence[Block]) -> list[Placed]:
    """The blocks in reading order, each section giving way to its numbered heading and its content."""
    return list(_flatten(blocks, "", "s", 1))


def contents(placed: Sequence[Placed]) -> list[Heading]:
    headings = (block for block in placed if isinstance(block, Heading) and block.number)
    return [heading for heading in headings if heading.level <= (1 if heading.in_annex else 2)]


def section_numbers(placed: Sequence[Placed]) -> dict[str, str]:
    """By anchor."""
    return {block.anchor: block.number for block in placed if isinstance(block, Heading)}


def _in_place(blocks: Sequence[Block]) -> Iterator[Content | Section]:
    for block in blocks:
        yield from _in_place(block.blocks) if isinstance(block, Annexed) else [block]


def _sentence(caption: Words) -> Words:
    """Captions end alike, whichever chapter wrote them."""
    return caption if str(caption).endswith(".") else formula("{caption}.", caption=caption)


def _flatten(blocks: Sequence[Block], prefix: str | None, path: str, level: int) -> Iterator[Placed]:
    count = 0
    for position, block in enumerate(_in_place(blocks)):
        if not isinstance(block, Section):
            yield (
                replace(block, caption=_sentence(block.caption))
                if isinstance(block, Table | Figure)
                else block
            )
            continue
        numbered = block.numbered and prefix is not None and block.annex is None
        count += numbered
        number, place = block.annex or (f"{prefix}{count}" if numbered else ""), f"{path}_{position}"
        yield Heading(block.title, level, number, block.anchor or place, number[:1].isalpha())
        yield from _flatten(block.blocks, f"{number}." if number else None, place, level + 1)
