"""The building file's keys, which notes cite for the console and JSON, in the plain words of a report."""

import re
from collections.abc import Iterator
from functools import lru_cache

from assessment.core.languages import Language
from assessment.core.text import Capitalised, Filled, Joined, Message, Run, Text, Value, Words, runs
from assessment.core.wording import formula, phrase
from assessment.report.key_names import KEY_NAMES

_KEY = re.compile(r"`([^`]+)`|(\[(?:justified|labels|qualitative)\])")
_ENTRY = re.compile(r"(.+)\[(\d+)\]")


def keys_in(words: Value) -> Iterator[str]:
    """Those that fiable's own sentences cite, and that have a name. A user's words cite none."""
    match words:
        case Message():
            yield from filter(key_name, _cited(words.english))
        case Filled(template, values):
            cited = _cited(template if isinstance(template, str) else template.english)
            yield from filter(key_name, (key.format(**values) for key in cited))
            for value in values.values():
                yield from keys_in(value)
        case Joined(parts):
            for part in parts:
                yield from keys_in(part)
        case Capitalised(inner):
            yield from keys_in(inner)


@lru_cache(maxsize=4096)
def _cited(template: str) -> tuple[str, ...]:
    return tuple(quoted or bare for quoted, bare in _KEY.findall(template))


def key_name(key: str) -> Text | None:
    if (entry := _ENTRY.fullmatch(key)) and entry[1] in KEY_NAMES:
        return formula("{table} {number}", table=KEY_NAMES[entry[1]], number=entry[2])
    return KEY_NAMES.get(key)


def in_plain_words(words: Words, language: Language) -> tuple[Run, ...]:
    """The runs of `words`, with each key's name in its place."""
    parts = runs(words, language)
    if not any("`" in part.words or "[" in part.words for part in parts):
        return parts
    names = {key: phrase("'{name}'", name=key_name(key)).say(language) for key in keys_in(words)}
    return tuple(
        part._replace(words=_KEY.sub(lambda found: names.get(found[1] or found[2], found[0]), part.words))
        for part in parts
    )
