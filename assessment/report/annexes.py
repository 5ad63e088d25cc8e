"""Moving what the chapters mark as `Annexed` out of the body, to annexes that can be left out."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace

from assessment.core.errors import InputError
from assessment.core.text import Words
from assessment.core.wording import formula, join, phrase, tr
from assessment.report.document import Annexed, Block, PageBreak, Paragraph, Section, Table
from assessment.report.references import ref

ANNEXES = {
    "worked": tr("The governing checks in detail"),
    "checks": tr("List of checks"),
    "data": tr("Geometry, loads and tests in detail"),
    "analysis": tr("The analysis in detail"),
    "results": tr("The results in detail"),
    "further": tr("Further analyses in detail"),
    "file": tr("For whoever edits the building file"),
}
"""By the name that chooses each, in their order."""
_NUMERALS = ("I", "II", "III", "IV", "V", "VI", "VII")
"""With letters, section D.2 of the report would be taken for that of DB-SE."""
_SPARE_ROWS = 2


def chosen(annexes: bool | Collection[str]) -> list[str]:
    """The names of all the annexes, of none, or of those given."""
    if isinstance(annexes, bool):
        return list(ANNEXES) if annexes else []
    names = [annexes] if isinstance(annexes, str) else list(annexes)
    for name in names:
        if name not in ANNEXES:
            cause = phrase("there is no annex '{name}'; they are {all}", name=str(name), all=join(ANNEXES))
            raise InputError(cause, "annexes")
    return [name for name in ANNEXES if name in names]


def shortened(table: Table, rows: int, annex: str, title: Words) -> list[Block]:
    """The first `rows` of a table, with all of it in an annex. One that is hardly longer stays whole."""
    if len(table.rows) <= rows + _SPARE_ROWS:
        return [table]
    return [replace(table, limit=rows), Annexed(annex, title, [table])]


def with_annexes(blocks: Sequence[Block], kept: Collection[str]) -> list[Block]:
    """The body, and then the `kept` annexes that have something. The body points only to those."""
    shelves = {name: _Shelf(name) for name in ANNEXES if name in kept}
    body = _lifted(blocks, shelves)
    filled = [shelf for shelf in shelves.values() if shelf.parts]
    annexes = [shelf.annex(numeral) for numeral, shelf in zip(_NUMERALS, filled, strict=False)]
    return [*body, PageBreak(), *annexes] if annexes else body


@dataclass
class _Shelf:
    """What is bound for one annex, by its title there."""

    name: str
    parts: dict[Words | None, list[Block]] = field(default_factory=dict)

    def put(self, annexed: Annexed) -> Words:
        """Returns the words that point to it."""
        self.parts.setdefault(annexed.title, []).extend(annexed.blocks)
        title = annexed.title or ANNEXES[self.name]
        return formula("{number} {title}", number=ref(self._anchor(annexed.title)), title=title)

    def annex(self, numeral: str) -> Section:
        titled = [
            Section(title, blocks, anchor=self._anchor(title))
            for title, blocks in self.parts.items()
            if title is not None
        ]
        blocks = [*self.parts.get(None, []), *titled]
        return Section(ANNEXES[self.name], blocks, anchor=self._anchor(None), annex=numeral)

    def _anchor(self, title: Words | None) -> str:
        return f"annex_{self.name}" + ("" if title is None else f"_{list(self.parts).index(title)}")


def _lifted(blocks: Sequence[Block], shelves: dict[str, _Shelf]) -> list[Block]:
    """One line points to all that left a section. It stands after the section's own blocks."""
    own: list[Block] = []
    pointers: dict[Words, str] = {}

    def point() -> None:
        if pointers:
            parts = sorted(pointers, key=lambda words: list(ANNEXES).index(pointers[words]))
            own.append(Paragraph(phrase("In the annexes: {parts}.", parts=join(parts, "; ")), "muted"))
        pointers.clear()

    for block in blocks:
        if isinstance(block, Section):
            point()
            own.append(replace(block, blocks=_lifted(block.blocks, shelves)))
        elif not isinstance(block, Annexed):
            own.append(block)
        elif block.blocks and block.annex in shelves:
            pointers[shelves[block.annex].put(block)] = block.annex
    point()
    return own
