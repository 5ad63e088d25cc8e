"""The numbers of an error are as a file has them: -5 and 1e+06, where a report has −5 and 1×10⁶."""

import string
from dataclasses import dataclass

from assessment.core.digits import keyboard_digits
from assessment.core.languages import Language
from assessment.core.text import Filled, Joined, Run, Text, Words
from assessment.core.wording import say


@dataclass(frozen=True, eq=False, repr=False)
class _KeyboardFilled(Filled):
    def runs(self, language: Language) -> tuple[Run, ...]:
        specs = {name: spec for _, name, spec, _ in string.Formatter().parse(say(self.template, language))}
        values = {
            name: with_keyboard_numbers(value)
            if isinstance(value, Text | str)
            else keyboard_digits(value, specs.get(name) or "", language)
            for name, value in self.values.items()
        }
        return Filled(self.template, values).runs(language)


def with_keyboard_numbers(words: Words) -> Words:
    """The same words, whose numbers keep each language's decimal mark but have no typographic sign."""
    match words:
        case Filled(template, values):
            return _KeyboardFilled(template, values)
        case Joined(parts, separator):
            return Joined(tuple(map(with_keyboard_numbers, parts)), separator)
    return words
