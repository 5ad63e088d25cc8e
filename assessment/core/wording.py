"""Making sentences. The English that `tr`, `plural` and `phrase` take must be a literal, to be catalogued."""

from collections.abc import Iterable
from functools import reduce

from assessment.core.languages import Language
from assessment.core.text import Capitalised, Filled, Joined, Message, Text, Value, Words

_NAMES_SHOWN = 12


def tr(english: str, /, *, context: str | None = None) -> Text:
    """Words to translate. A `context` tells apart two senses of the same English."""
    return Message(english, context)


def translatable(english: str, /) -> str:
    """English that stays a plain string, such as a stage's name, and is looked up when it is shown."""
    return english


def plural(one: str, many: str, count: int, /) -> Text:
    """The form that each language takes for `count` things."""
    return Message(one, plural=(many, count))


def phrase(english: str, /, **values: Value) -> Text:
    """A template to translate, and its values: `phrase("f~ck~ is {f:.1f} MPa", f=22.4)`.

    `~ck~` is a subscript and `**words**` is bold. Marks count only in the template, so users' words go in
    `values`.
    """
    return Filled(Message(english), values)


def formula(template: str, /, **values: Value) -> Text:
    """As `phrase`, for symbols and punctuation that serve every language."""
    return Filled(template, values)


def number(value: float | None, spec: str = ".2f") -> Text:
    """`value` by a Python format spec, with a decimal comma in Spanish and 1.2×10⁻⁵ for exponents."""
    return Filled(f"{{value:{spec}}}", {"value": value})


def join(parts: Iterable[Words], separator: str = ", ") -> Text:
    return Joined(tuple(parts), separator)


def capitalised(text: Text) -> Text:
    return Capitalised(text)


def names(words: Iterable[Words], shown: int = _NAMES_SHOWN) -> Text:
    """`A, B and C`, each once, or the first ones and how many more."""
    items = list(dict.fromkeys(words))
    if len(items) > shown + 1:
        return phrase("{first} and {more:,} more", first=join(items[:shown]), more=len(items) - shown)
    if len(items) < 2:
        return join(items)
    if items[-1] == "y":
        # Spanish has another conjunction before this axis.
        return phrase("{first} and y", first=join(items[:-1]))
    return phrase("{first} and {last}", first=join(items[:-1]), last=items[-1])


def all_of(words: Iterable[Words]) -> Text:
    """`A and B and C`, where each may hold commas or be a whole clause."""
    return reduce(lambda first, last: phrase("{first} and {last}", first=first, last=last), _texts(words))


def either(words: Iterable[Words]) -> Text:
    """`A or B or C`."""
    return reduce(lambda first, last: phrase("{first} or {last}", first=first, last=last), _texts(words))


def _texts(words: Iterable[Words]) -> list[Text]:
    return [join([each]) for each in words] or [join([])]


def listed(words: Iterable[str], shown: int = _NAMES_SHOWN) -> str:
    """`A, B, C (+2)`: as `names`, but the same in every language, and empty where there are none."""
    items = list(dict.fromkeys(words))
    more = len(items) - shown
    return ", ".join(items[:shown]) + (f" (+{more:,})" if more > 0 else "")


def say(words: Words, language: Language) -> str:
    return words if isinstance(words, str) else words.say(language)
