"""A note as data: an id that a program can look for, and the values that its sentence was filled with."""

import hashlib
import math
import re
import string
from collections.abc import Mapping
from numbers import Integral
from typing import Any

from assessment.core.text import Capitalised, Filled, Joined, Message, Text, Value

OWN_WORDS = "own-words"
"""The id of a note that is a user's words, such as a caveat."""
_WORDS_IN_ID = 6
_CHECKSUM_DIGITS = 4


def note_to_dict(kind: str, text: Text) -> dict[str, Any]:
    """An entry of `notes[]`. `kind` is the key of the list that also has its sentence."""
    message, values = _first_sentence(text) or (None, {})
    return {
        "kind": kind,
        "id": OWN_WORDS if message is None else message.note_id or note_id(message.english),
        "text": text.en,
        "values": {name: _plain(value) for name, value in values.items()},
    }


def note_id(template: str) -> str:
    """The first words of an English template, and a checksum of all its words and of its values' names.

    Punctuation, capitals and the formats of numbers do not count.
    """
    pieces = list(string.Formatter().parse(template))
    words = re.findall(r"\w+", " ".join(literal for literal, *_ in pieces).lower())
    names = [name for _, name, *_ in pieces if name]
    checksum = hashlib.sha256(" ".join([*words, *names]).encode()).hexdigest()[:_CHECKSUM_DIGITS]
    return "-".join([*[word for word in words if word.isascii()][:_WORDS_IN_ID], checksum])


def _first_sentence(text: Value) -> tuple[Message, Mapping[str, Value]] | None:
    """The first entry of the catalogue in a text, and its values."""
    match text:
        case Message():
            return text, {}
        case Filled(Message() as message, values):
            return message, values
        case Filled(_, values):
            # A formula such as "{name}: {note}" only labels a sentence, so the label is one more value.
            for name, value in values.items():
                if found := _first_sentence(value):
                    return found[0], {**{key: values[key] for key in values if key != name}, **found[1]}
        case Joined(parts):
            return next(filter(None, map(_first_sentence, parts)), None)
        case Capitalised(inner):
            return _first_sentence(inner)
    return None


def _plain(value: Value) -> str | float | None:
    if isinstance(value, Text | str):
        return str(value)
    if value is None or not math.isfinite(value):
        return None
    return int(value) if isinstance(value, Integral) else float(value)
