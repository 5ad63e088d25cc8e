"""The engineer's own texts, such as the caveats, where there is room for only some."""

from collections.abc import Sequence

from assessment.core.text import Text


def shortest(texts: Sequence[Text], letters: int) -> list[Text]:
    """As many as fit in that many letters of any language, in the file's order."""
    lengths = [max(map(_room, text.versions().values())) for text in texts]
    kept = []
    for position in sorted(range(len(texts)), key=lengths.__getitem__):
        letters -= lengths[position]
        if letters >= 0:
            kept.append(position)
    return [texts[position] for position in sorted(kept)]


def _room(words: str) -> int:
    """A line break may waste a whole line."""
    return len(words) + 1 + 100 * words.count("\n")
