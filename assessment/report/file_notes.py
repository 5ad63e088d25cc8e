"""The one place where a report shows the building file's own keys, for whoever has to edit it."""

import json
from collections.abc import Iterator, Sequence

from assessment.core.doubts import Doubt
from assessment.core.text import Words
from assessment.core.wording import phrase, tr
from assessment.report.document import Annexed, Banner, Block, Bullets, Facts, Note, Paragraph, Section, Table
from assessment.report.file_keys import key_name, keys_in

_OPENING = tr("This part is for whoever edits the building file. It is no part of the assessment.")


def file_notes(blocks: Sequence[Block], doubts: Sequence[Doubt] = ()) -> list[Block]:
    """The keys of the data that `blocks` cite by name, and those under which to answer the doubts."""
    cited = dict.fromkeys(key for words in _prose(blocks) for key in keys_in(words))
    rows: list[list[Words]] = [
        [
            phrase("Answer to doubt {n}, under {table}", n=number, table="[justified]"),
            f'{json.dumps(doubt.id, ensure_ascii=False)} = "..."',
        ]
        for number, doubt in enumerate(doubts, start=1)
        if doubt.answerable
    ]
    rows += [[key_name(key) or key, key] for key in cited]
    header = [tr("In this report"), tr("In the file")]
    table = Table(tr("Keys of the building file."), header, rows, limit=len(rows))
    return [Paragraph(_OPENING), table] if rows else []


def _prose(blocks: Sequence[Block]) -> Iterator[Words]:
    """Wherever a note can stand."""
    for block in blocks:
        match block:
            case Section() | Annexed():
                yield from _prose(block.blocks)
            case Paragraph() | Note() | Banner():
                yield block.words
            case Bullets():
                yield from block.items
            case Facts():
                yield from (value for _, value in block.pairs)
            case Table():
                yield from block.footnotes()
