"""The messages of `reliability`, which knows no language but English, as texts in every language."""

import string
from dataclasses import dataclass
from numbers import Real
from typing import Any

from assessment.core.digits import digits
from assessment.core.languages import SOURCE_LANGUAGE, Language
from assessment.core.text import Message, Run, Text


def text_of(message: str) -> Text:
    """A `reliability.sentences.Sentence` is translated, and any other string stays as it is."""
    return _Borrowed(message)


@dataclass(frozen=True, eq=False, repr=False)
class _Borrowed(Text):
    message: Any

    def runs(self, language: Language) -> tuple[Run, ...]:
        # It is known by its attribute, since importing `reliability` would slow every command down.
        if language == SOURCE_LANGUAGE or not hasattr(self.message, "template"):
            return (Run(str(self.message)),)
        template = Message(self.message.template).say(language) if self.message.template else ""
        return (Run(_Formatter(language).format(template, **self.message.values)),)


class _Formatter(string.Formatter):
    def __init__(self, language: Language) -> None:
        self._language = language

    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, Real):
            return digits(value, format_spec, self._language)  # type: ignore[arg-type]
        words = value if isinstance(value, Text) else text_of(value)
        return format(words.say(self._language), format_spec)
