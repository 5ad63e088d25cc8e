"""The one language of a run: that of `--lang`, or else of FIABLE_LANG, or else English."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar

from assessment.core.borrowed import text_of
from assessment.core.errors import InputError
from assessment.core.labels import Labels, labelled
from assessment.core.languages import LANGUAGES, SOURCE_LANGUAGE, Language
from assessment.core.text import Text
from assessment.core.wording import phrase

FLAG = "--lang"
VARIABLE = "FIABLE_LANG"
_chosen: ContextVar[Language | None] = ContextVar("language", default=None)
_labels: ContextVar[Labels | None] = ContextVar("labels", default=None)


def language(default: Language = SOURCE_LANGUAGE) -> Language:
    """The language of this run, which is `default` where the user chose none."""
    return _chosen.get() or default


def said(words: object) -> str:
    """A `Text` or a message of `reliability`, in the language of the run. A user's words stay."""
    if not isinstance(words, str | Text):
        return str(words)
    shown = labelled(words, _labels.get() or {})
    return (text_of(shown) if isinstance(shown, str) else shown).say(language())


def use_labels(labels: Labels) -> None:
    """For the rest of the enclosing `speaking`, show a file's names by the labels that it gives them."""
    _labels.set(labels)


@contextmanager
def speaking(chosen: Language | None) -> Iterator[None]:
    token, labels_token = _chosen.set(chosen), _labels.set(None)
    try:
        yield
    finally:
        _chosen.reset(token)
        _labels.reset(labels_token)


def choose_language(arguments: Sequence[str]) -> list[str]:
    """Set the language of the enclosing `speaking`, and return the command line without `--lang`.

    It is read ahead of the rest, wherever it stands, so that help and usage errors are in that language too.
    """
    rest, asked = _without_flag(arguments)
    preset = os.environ.get(VARIABLE, "").strip()
    # A locale's name, such as es_ES.UTF-8, begins with its language.
    preset_code = preset.lower().replace("-", "_").partition("_")[0]
    if preset_code in LANGUAGES:
        _chosen.set(preset_code)
    elif preset and not asked:
        raise _unknown(preset, VARIABLE)
    for code in asked:
        if code.lower() not in LANGUAGES:
            raise _unknown(code, FLAG)
        _chosen.set(code.lower())
    return rest


def _without_flag(arguments: Sequence[str]) -> tuple[list[str], list[str]]:
    """The other words, and each value that the flag was given."""
    rest, asked = list[str](), list[str]()
    words = iter(arguments)
    for word in words:
        name, equals, value = word.partition("=")
        if word == "--":
            rest += [word, *words]
        elif name == FLAG:
            asked.append(value if equals else next(words, ""))
        else:
            rest.append(word)
    return rest, asked


def _unknown(code: str, place: str) -> InputError:
    cause = phrase("should be one of {known}, not '{given}'", known=", ".join(sorted(LANGUAGES)), given=code)
    return InputError(cause, place)
