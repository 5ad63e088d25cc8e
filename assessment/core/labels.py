"""The labels that a file gives to its own names, put in their place in a sentence."""

from collections.abc import Mapping
from dataclasses import replace

from assessment.core.text import Capitalised, Filled, Joined, Text, Versions, Words

Labels = Mapping[str, Text]
"""By the name that each one stands for."""


def labelled(words: Words, labels: Labels) -> Words:
    """`words` with each value that is exactly one of the names replaced. The rest of a sentence stays."""
    if not labels:
        return words
    match words:
        case str():
            return labels.get(words, words)
        case Versions() if len(words.by_language) == 1:
            return labels.get(words.en, words)
        case Filled():
            values = {
                key: labelled(value, labels) if isinstance(value, str | Text) else value
                for key, value in words.values.items()
            }
            return replace(words, values=values)
        case Joined():
            return replace(words, parts=tuple(labelled(part, labels) for part in words.parts))
        case Capitalised():
            inner = labelled(words.text, labels)
            return Capitalised(inner) if isinstance(inner, Text) else inner
    return words
