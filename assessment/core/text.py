"""Words that reach the report. They are put into a language only when they are printed."""

import re
import string
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Literal, NamedTuple

from assessment.core.digits import digits
from assessment.core.languages import LANGUAGES, SOURCE_LANGUAGE, Language, translations

_MARKS = re.compile(r"(\*\*|~)")
_NAMED_AFTER = re.compile(r"([^\W\d_]{4,})[ _-]?[\dA-Z]")
"""A name that starts by saying what it is, as "Zona B" does."""
_FRAMES = {"frame", "pórtico", "portico"}


class Run(NamedTuple):
    """A stretch of a sentence in one type style."""

    words: str
    style: Literal["plain", "bold", "subscript", "reference"] = "plain"
    anchor: str = ""
    """Of the section whose number a reference is."""


class Text(ABC):
    """A sentence, or a part of one, in any language. The console and JSON use the English one."""

    @staticmethod
    def verbatim(words: str) -> "Text":
        """A user's own words, or a symbol: the same in every language, and never read as markup."""
        return Versions({SOURCE_LANGUAGE: words})

    @abstractmethod
    def runs(self, language: Language) -> tuple[Run, ...]:
        """The words with their type styles."""

    def say(self, language: Language) -> str:
        """The words as plain text, with an underscore before a subscript."""
        letters, style = [], "plain"
        for run in self.runs(language):
            letters.append("_" + run.words if run.style == "subscript" != style else run.words)
            style = run.style
        return "".join(letters)

    def format(self, /, **values: "Value") -> "Text":
        """Fill a template that `tr` gave. Users' words are only ever values, so any other text refuses."""
        raise TypeError(f"{self!r} is not a template")

    def with_id(self, note_id: str, /) -> "Text":
        """A reworded sentence, which as a note keeps the id that it was released with."""
        raise TypeError(f"{self!r} is not a sentence of the catalogue")

    def versions(self) -> dict[str, str]:
        """The plain text in every language, from which `Versions` makes it again."""
        return {language: self.say(language) for language in sorted(LANGUAGES)}

    @cached_property
    def en(self) -> str:
        return self.say("en")

    @property
    def es(self) -> str:
        return self.say("es")

    def __str__(self) -> str:
        return self.en

    def __repr__(self) -> str:
        return f"Text({self.en!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Text) and self.en == other.en

    def __hash__(self) -> int:
        return hash(self.en)


Words = Text | str
"""A `str` is a user's own words or a symbol: never translated, and never read as markup."""
Value = Words | float | None


def runs(words: Words, language: Language) -> tuple[Run, ...]:
    return (Run(words),) if isinstance(words, str) else words.runs(language)


@dataclass(frozen=True, eq=False, repr=False)
class Versions(Text):
    """Words that are given in some languages. English stands in for the others."""

    by_language: Mapping[str, str]

    def runs(self, language: Language) -> tuple[Run, ...]:
        return (Run(self.by_language.get(language, self.by_language[SOURCE_LANGUAGE])),)


@dataclass(frozen=True, eq=False, repr=False)
class Message(Text):
    """An entry of the catalogue."""

    english: str
    context: str | None = None
    plural: tuple[str, int] | None = None
    """The English for more than one, and how many there are."""
    note_id: str | None = None
    """Its id as a note, where that is not the one that its words give."""

    def runs(self, language: Language) -> tuple[Run, ...]:
        catalogue = translations(language)
        if self.plural is not None:
            return (Run(catalogue.ngettext(self.english, *self.plural)),)
        if self.context is not None:
            return (Run(catalogue.pgettext(self.context, self.english)),)
        return (Run(catalogue.gettext(self.english)),)

    def format(self, /, **values: Value) -> Text:
        return Filled(self, values)

    def with_id(self, note_id: str, /) -> "Message":
        return replace(self, note_id=note_id)


@dataclass(frozen=True, eq=False, repr=False)
class Filled(Text):
    """A template with its values. `~ck~` is a subscript and `**words**` is bold, in the template alone."""

    template: Message | str
    values: Mapping[str, Value]

    def runs(self, language: Language) -> tuple[Run, ...]:
        # A formula is a value of the next one, and would be set again in each.
        if language not in (known := self.__dict__.setdefault("_runs", {})):
            known[language] = _merged(self._pieces(language))
        return known[language]

    def with_id(self, note_id: str, /) -> Text:
        if isinstance(self.template, str):
            return super().with_id(note_id)
        return replace(self, template=self.template.with_id(note_id))

    def _pieces(self, language: Language) -> list[Run]:
        template = self.template if isinstance(self.template, str) else self.template.say(language)
        pieces: list[Run] = []
        for piece, name, spec in _parsed(template):
            if name is None:
                pieces.append(piece)
                continue
            value = self.values[name]
            own = runs(value if isinstance(value, Text | str) else digits(value, spec, language), language)
            if pieces and own and (noun := _NAMED_AFTER.match(own[0].words)):
                pieces[-1] = _without_last_word(pieces[-1], noun[1])
            pieces += (
                Run(run.words, piece.style) if run.style == "plain" != piece.style else run for run in own
            )
        return pieces


def _without_last_word(run: Run, noun: str) -> Run:
    """A frame that is called "Pórtico 2" is not "el pórtico Pórtico 2"."""
    before, _, last = run.words.removesuffix(" ").rpartition(" ")
    nouns = {last.lower(), noun.lower()}
    is_repeated = run.words.endswith(" ") and (len(nouns) == 1 or nouns <= _FRAMES)
    return run._replace(words=f"{before} " if before else "") if is_repeated else run


@lru_cache(maxsize=4096)
def _parsed(template: str) -> tuple[tuple[Run, str | None, str], ...]:
    """Each stretch of a template's own words, and each value's style, name and format."""
    pieces: list[tuple[Run, str | None, str]] = []
    current = Run("")
    for literal, name, spec, _ in string.Formatter().parse(template):
        for piece in _MARKS.split(literal):
            if piece in ("**", "~"):
                marked = Run("", "bold" if piece == "**" else "subscript")
                current = Run("") if current == marked else marked
            elif piece:
                pieces.append((current._replace(words=piece), None, ""))
        if name is not None:
            pieces.append((current, name, spec or ""))
    return tuple(pieces)


@dataclass(frozen=True, eq=False, repr=False)
class Joined(Text):
    parts: tuple[Words, ...]
    separator: str

    def runs(self, language: Language) -> tuple[Run, ...]:
        pieces: list[Run] = []
        for position, part in enumerate(self.parts):
            pieces += [Run(self.separator)] if position else []
            pieces += runs(part, language)
        return _merged(pieces)


@dataclass(frozen=True, eq=False, repr=False)
class Capitalised(Text):
    """With its first letter in capitals, in the languages where it comes first."""

    text: Text

    def runs(self, language: Language) -> tuple[Run, ...]:
        first, *rest = self.text.runs(language)
        return first._replace(words=first.words[:1].upper() + first.words[1:]), *rest


def _merged(pieces: list[Run]) -> tuple[Run, ...]:
    """A sentence with no marks is one run."""
    if all(run.style == "plain" for run in pieces):
        return (Run("".join(run.words for run in pieces)),)
    return tuple(pieces)
